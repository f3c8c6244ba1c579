"""The well file, the files beside it, and what a rerun does to them."""

import csv
import shutil
import tomllib
from pathlib import Path

import lasio
import numpy as np
import pytest
from pypdf import PdfReader

from chartgen import ChartgenWarning, interpret, invert_log, read_beds
from chartgen.wells import whole_well
from chartgen.wells.interpreting.plan import plan_of
from chartgen.wells.interpreting.well_file import read_well_file
from scripts.benchmarks.geology import HOLE, geological_well

EXAMPLES = Path(__file__).parents[3] / "examples"
WATER = "--porosity 0.27:0.33 --m 1.75 --ct 0.55"


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    shutil.copy(EXAMPLES / "synthetic.las", folder / "oil.las")
    interpret(folder / "oil.las", folder / "oil_rt", plot="none")
    return folder


@pytest.fixture(scope="module")
def short_well(tmp_path_factory):
    """The file of 15 m of an electric survey in sand and shale, and its hole and mud."""
    truth = geological_well(15, seed=32)
    logs = truth.logs(["A16inM", "A64inM", "A208inM32inN"])
    path = truth.save(tmp_path_factory.mktemp("short") / "log.csv", logs)
    return path, {"hole": HOLE, "rm": truth.stated_rm}


@pytest.fixture
def toml(first_run, tmp_path, run):
    """The well file of a run that has been moved to another folder."""
    shutil.copytree(first_run, tmp_path, dirs_exist_ok=True)
    return Path("oil_rt", "oil.toml")


def add(toml, text):
    toml.write_text(toml.read_text() + text)


def bed_at(depth, path="oil_rt/oil_beds.csv"):
    beds = read_beds(path)
    return beds.to_frame().iloc[np.searchsorted(beds.top, depth) - 1]


def test_one_command_writes_it_all(run):
    found = run("interpret", EXAMPLES / "water_well.las", WATER, "--json").json
    endings = [".las", "_beds.csv", ".html", ".pdf", "_water.pdf", ".toml"]
    assert found["files"] == [str(Path("water_well_rt", f"water_well{e}")) for e in endings]
    assert (found["verdict"], found["assumed"], found["left_out"]) == ("sound", [], {})

    las = lasio.read("water_well_rt/water_well.las")
    names = las.keys()
    assert names[names.index("ANISO") :][:3] == ["ANISO", "P_SAND", "RW"]
    tds = [np.nanmedian(las["TDS"][abs(las.index - z) < 8]) for z in (145, 206, 257, 320)]
    assert tds == pytest.approx([700, 1800, 5500, 16_000], rel=0.05)
    heading = Path("water_well_rt/water_well_beds.csv").read_text()
    assert heading.startswith("top (ft),bottom (ft),rt,ri,di (in),hole (in),rm,rt_low,")

    (page,) = PdfReader("water_well_rt/water_well_water.pdf").pages
    words = " ".join(page.extract_text().split())
    for text in ("Verdict: sound", "Base of fresh water: 165 ft", "0.27 to 0.33", "1.75", "77 °F"):
        assert text in words
    printed = " ".join(p.extract_text() for p in PdfReader("water_well_rt/water_well.pdf").pages)
    assert printed.index("Verdict") < printed.index("Used") and "di, in" in printed
    assert " m " not in printed and " mm" not in printed


def test_a_refusal_lists_all_that_is_missing(run):
    done = run("interpret", EXAMPLES / "synthetic.las", "--ct 0.55 --n 2")
    assert done.refuses("--temperature", "--porosity", "--m", "--rw")
    assert not Path("synthetic_rt").exists()


def test_one_temperature_and_one_set_of_sands_serve_both(short_well):
    log, borehole = short_well
    water = {"temperature": 40, "porosity": 0.25, "m": 2, "ct": 0.6, "rw": "0.2@20C"}
    result = interpret(log, **borehole, **water)
    assert 0.1 < np.mean(result.p_sand > 0.5) < 0.9
    assert np.array_equal(np.isnan(result.salinity.tds), np.isnan(result.saturation.sw))
    assert np.array_equal(np.isnan(result.salinity.tds), result.p_sand <= 0.5)


def test_what_was_given_is_a_key_and_what_was_assumed_is_a_comment(run, data):
    log = data / "layouts" / "bare_units_row.csv"
    done = run("interpret", log, "--hole 8in --top 304 --plot none --curve LAT=none --out w")
    assert done.status == 0 and "taken as metres" in done.err
    text = Path("w/bare_units_row.toml").read_text()
    stated = tomllib.loads(text)
    assert Path("w", stated.pop("log")).resolve() == log.resolve()
    assert stated == {
        "format": 1,
        "curve": {"LAT": "none"},
        "hole": "8in",
        "top": "304m",
        "plot": "none",
    }
    assert "# The mud is assumed" in text and "\n# rm = " in text


def test_a_rerun_gives_the_same_and_changes_nothing(run, toml):
    before = {path: path.read_bytes() for path in toml.parent.glob("oil*")}
    shutil.rmtree(toml.parent / ".chartgen")
    assert run("interpret", toml).status == 0
    assert {path: path.read_bytes() for path in toml.parent.glob("oil*")} == before


def test_a_new_option_is_saved_beside_the_users_comments_and_costs_no_fit(run, toml, monkeypatch):
    toml.write_bytes(b"# mine\r\n" + toml.read_bytes().replace(b"\n", b"\r\n"))
    before = toml.read_bytes().splitlines(keepends=True)
    monkeypatch.setattr(whole_well, "fit", None)
    done = run("interpret oil.las --title Smith --porosity 0.2 --rw 0.1")
    assert done.status == 0 and "using the well file" in done.err
    after = toml.read_bytes().splitlines(keepends=True)
    assert [line for line in after if line in before] == before
    assert b'title = "Smith"\r\n' in after and "SW" in lasio.read("oil_rt/oil.las").keys()  # noqa: SIM118


def test_another_logs_well_file_is_not_used(run, toml):
    Path("other").mkdir()
    shutil.copy(EXAMPLES / "water_well.las", "other/oil.las")
    assert run("interpret other/oil.las").refuses("another log")


def test_what_is_known_is_kept_and_the_rest_is_found(run, toml):
    far = bed_at(1045)
    add(
        toml,
        'boundaries = ["1005m"]\n[[bed]]\ntop = "1012m"\nbottom = "1024m"\nrock = "sand"\nrt = '
        '21.5\ndi = "30in"\n',
    )
    found = run("interpret", toml, "--json").json
    bed = bed_at(1018)
    assert (bed.top, bed.bottom, bed.rt, bed.di) == pytest.approx((1012, 1024, 21.5, 0.762))
    assert bed_at(1005.01).top == 1005 and bed_at(1045).rt == far.rt
    assert not any("Rt is stated" in reason for reason in found["reasons"])


def test_a_range_is_weighed_and_a_contradiction_is_told(run, toml):
    add(toml, '[[bed]]\ntop = "1012m"\nbottom = "1024m"\nrt = "55:65"\n')
    found = run("interpret", toml, "--json").json
    assert found["verdict"] != "sound" and bed_at(1018).rt < 55
    (reason,) = [text for text in found["reasons"] if "stated" in text]
    assert "1012 to 1024 m" in reason and "2.6 times" in reason


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('holle = "8in"', 1, "Did you mean 'hole'"),
        ('hole = "8"', 1, "too wide"),
        ("top = 1005", 1, "needs its unit"),
        ('exclude = ["1005:1008m"]', 1, "needs its unit"),
        ('boundaries = ["50m"]', 1, "outside the log"),
        ('curve = { XX = "none" }', 1, "no curve 'XX'"),
        ("hole = 8in", 1, "straight quotes"),
        ('[[bed]]\ntop = "1005m"\nbottom = "9000ft"', 3, "outside the log"),
        ('[[bed]]\ntop = "1005m"\nbottom = "1008m"\nrtt = 3', 4, "Did you mean 'rt'"),
        ('[[bed]]\ntop = "1005m"\nbottom = "1008m"\nrm = 3', 4, "above the first"),
        ('[[bed]]\ntop = "1005m"\nbottom = "1008m"\ndi = "3in"', 4, "smaller than the hole"),
        (
            '[[bed]]\ntop="1005m"\nbottom="1008m"\n[[bed]]\ntop="1007m"\nbottom="1009m"',
            5,
            "overlaps",
        ),
    ],
)
def test_a_mistake_is_refused_with_its_line(run, toml, text, line, words):
    toml.write_text(f'log = "../oil.las"\n{text}\n')
    assert run("interpret", toml).refuses(f"line {line + 1}", words)


def test_a_newer_format_is_refused(run, toml):
    toml.write_text('log = "../oil.las"\nformat = 2\nnovelty = 1\n')
    assert run("interpret", toml).refuses("line 2", "upgrade")


def test_format_1_opens_whole(data):
    plan = plan_of(read_well_file(data / "well_format_1.toml").said)
    (bed,) = plan.beds
    assert (bed.top, bed.rock, bed.rt, bed.di) == (1012, "sand", (15, 25), (0.762, 0.762))
    assert plan.boundaries == (1005.84,) and plan.settings.curves == {"LN": "A64inM176inN"}
    assert plan.fluids.wants_salinity and plan.fluids.water.m == 1.75
    assert plan.title.startswith("Smith 1")


def test_an_archive_takes_defaults_under_each_wells_own(run, data):
    Path("wells").mkdir()
    for name in ("layouts/bare_units_row.csv", "awkward/clean.las", "awkward/refuse_short_row.las"):
        shutil.copy(data / name, "wells")
    Path("field.toml").write_text('hole = "8in"\nrm = 1.2\nplot = "none"\n')
    assert run("interpret wells --defaults field.toml --jobs 1").refuses("refuse_short_row")
    with open("interpreted/summary.csv") as file:
        assert [row["verdict"] for row in csv.DictReader(file)] == ["doubtful", "doubtful", ""]
    right = lasio.read("interpreted/bare_units_row.las")["RT"]
    assert right == pytest.approx([4, 12, 30, 60, 8, 2.5], rel=0.01)

    Path("field.toml").write_text('hole = "12in"\nrm = 5\nplot = "none"\n')
    add(Path("interpreted/bare_units_row.toml"), 'hole = "8in"\nrm = 1.2\n')
    run("interpret field.toml wells --jobs 1")
    for name in ("bare_units_row", "clean"):
        assert lasio.read(f"interpreted/{name}.las")["RT"] == pytest.approx(right, rel=0.01)


def test_files_of_one_curve_each_are_joined(run, data):
    whole = lasio.read(data / "awkward" / "clean.las")
    Path("parts").mkdir()
    for name in ("CALI", "SN", "LN", "LAT"):
        part = lasio.read(data / "awkward" / "clean.las")
        for other in set(whole.keys()[1:]) - {name}:
            part.delete_curve(other)
        part.write(f"parts/{name}.las", version=2)
    found = run("interpret parts --join --out w --plot none --json").json
    assert lasio.read(found["files"][0])["RT"] == pytest.approx([4, 12, 30, 60, 8, 2.5], rel=0.01)
    shown = run("info parts/SN.las --with parts/CALI.las --json").json
    assert [curve["taken_as"].split()[0] for curve in shown["curves"]] == ["sonde", "hole"]


@pytest.mark.parametrize("logs", ["oil_rt/oil.toml", "oil.las oil.csv --out oil_rt --jobs 1"])
def test_an_edited_bed_file_is_kept(run, toml, data, logs):
    shutil.copy(data / "awkward" / "semicolons.csv", "oil.csv")
    path = Path("oil_rt/oil_beds.csv")
    path.write_text(edited := path.read_text().replace("shale", "clay", 1))
    assert "oil_new_beds.csv" in run("interpret", logs).err
    assert path.read_text() == edited and Path("oil_rt/oil_new_beds.csv").exists()


def test_a_bed_file_gives_back_its_rt_and_a_top_can_be_moved(short_well, tmp_path):
    log, borehole = short_well
    options = borehole | {"fit_rm": True, "fit_shifts": True}
    first = invert_log(log, tmp_path / "rt.las", beds="auto", **options)
    beds = tmp_path / "rt_beds.csv"
    again = invert_log(log, beds=beds, **options)
    assert again.fit.rt == pytest.approx(first.fit.rt, rel=1e-6)
    assert "only the boundaries" in again.summary() and "[[bed]]" in again.summary()

    top = first.beds.top[8]
    beds.write_text(edited := beds.read_text().replace(f"\n{top:.9g},", f"\n{top + 0.05:.9g},"))
    assert invert_log(log, beds=beds, **options).beds.bottom[7] == pytest.approx(top + 0.05)
    with pytest.warns(ChartgenWarning, match="is kept"):
        invert_log(log, tmp_path / "rt.las", beds=first.beds, **options)
    assert beds.read_text() == edited


def test_a_moved_boundary_is_blamed_as_a_boundary(run, toml):
    add(toml, '[[bed]]\ntop = "1012m"\nbottom = "1028m"\n')
    reasons = " ".join(run("interpret", toml, "--json").json["reasons"])
    assert "contradict the boundary stated at 1028" in reasons
    assert "bed stated" not in reasons and "stated beds" not in reasons
