import re

import pytest

from chartgen import ChartgenError
from chartgen.scans import checks, scan_file


@pytest.fixture(scope="module")
def text(data):
    return (data / "scan_format_1.toml").read_text("utf-8")


def test_depths_become_metres_and_their_unit_is_remembered(text):
    scan = scan_file.parse(text, "scans")
    assert scan.image.parts == ("scans", "scan_format_1.png")
    assert scan.depth_unit == "ft"
    assert [edge.depth for edge in scan.tracks[0].edges] == pytest.approx([609.6, 624.84, 640.08])
    lateral = scan.curves[1]
    assert scan.span(lateral, lateral.scales[0]) == pytest.approx((611.124, 638.556))
    assert lateral.scales[0].share(10) == pytest.approx(0.5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_is_the_same(text, tmp_path, encoding):
    (tmp_path / "a.toml").write_text(text, encoding, newline="\r\n")
    assert scan_file.read(tmp_path / "a.toml") == scan_file.parse(text, tmp_path)


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ("format = 1", "format = 2", 2, "upgrade chartgen"),
        ('"7 7/8 in"', "8", 6, "Did you mean 8in"),
        ('"2.4@75F"', '"2.4@75"', 7, "not a temperature"),
        ('"2100ft"', '"1900ft"', 11, "depths are in the wrong order"),
        ('"2100ft"', '"640m"', 11, "both in one unit"),
        ('"2100ft"', '"2,100ft"', 11, "no comma"),
        ("[30, 40], right = [330, 40]", "[330, 40], right = [30, 40]", 10, "swapped"),
        ("[30, 40], right = [330, 40]", "[40, 30], right = [40, 330]", 10, "not side by side"),
        ("[30, 640], right = [330, 640]", "[30, 9], right = [330, 9]", 11, "wrong order"),
        ("[30, 40]", "[30]", 10, "[x, y]"),
        ("colour", "color", 23, "Did you mean 'colour'"),
        ('"solid"', '"wavy"', 22, '"dashed"'),
        ('"2010ft", 9.3', "2010, 9.3", 25, "needs its unit"),
        ('"2010ft", 9.3', '"2010m", 9.3', 25, "outside the curve's depths"),
        ('"2010ft", 9.3', '"2010ft", 93', 25, "off every scale"),
        ('"LAT"', '"sn"', 29, "is taken"),
        ("track = 2", "track = 3", 32, "no track 3"),
        ("left = 1,", "left = 0,", 32, "cannot reach zero"),
        ("left = 1,", "left = nan,", 32, "finite"),
        ('top = "2005ft"', 'rm = "2"', 33, "belongs above"),
    ],
)
def test_a_slip_is_named_with_its_line(text, right, wrong, line, cause):
    with pytest.raises(ChartgenError, match=f"a.toml, line {line}: .*{re.escape(cause)}"):
        scan_file.parse(text.replace(right, wrong, 1), ".", "a.toml")


def test_tracks_that_give_one_line_two_depths_are_doubted(text):
    assert not list(checks.disagreements(scan_file.parse(text, ".")))
    slipped = text.replace('"2100ft", left = [370', '"2200ft", left = [370')
    ((_, fault),) = checks.disagreements(scan_file.parse(slipped, "."))
    assert fault == "track 2 has 2200 ft on the line where track 1 has 2100 ft"
    shifted = slipped.replace('"2000ft", left = [370', '"2004ft", left = [370')
    ((_, fault),) = checks.disagreements(scan_file.parse(shifted, "."))
    assert fault == "track 2 has 2004 ft on the line where track 1 has 2000 ft"
