import pytest

from chartgen import ChartgenError, ChartgenWarning, list_charts
from chartgen.book import config

BASE = 'sondes = ["A16inM"]\nholes = ["8in"]\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('sonds = ["A16inM"]\nholes = ["8in"]', "unknown key 'sonds'. Did you mean 'sondes'"),
        (BASE + "[album]\npapr = 'A4'", "album.papr.*'paper'"),
        (BASE + "album.units = 'feet'", "album.units: must be 'field' or 'metric', not 'feet'"),
        (BASE + "paper = 'A4'", r"belongs under \[album\]"),
        (BASE + "[album]\nrt_rm = [-5]", "album.rt_rm: must be positive"),
        (BASE + "[album.apparent]\ndi_d0 = [0.5]", "di_d0.*under the hole size"),
        (BASE + 'mandrel = "9in"', "smaller than mandrel"),
        ('sondes = ["A16X"]\nholes = ["8in"]', "sondes: 'A16X' is not a sonde formula"),
        ('sondes = ["A16inM"]\nholes = [8]', "holes.*Did you mean 8in"),
        ('sondes = ["A16inM"]\nholes = [8in]', "straight quotes"),
        (BASE + "[tables]\nrt_rm = {points = 2000}\nri_rm = {points = 2000}", "past the limit"),
        (BASE + "[tables]\nrt_rm = {min = 5, max = 2}", "tables.rt_rm: min"),
        (BASE + "[album]\nfamilies = ['departur']", "Did you mean 'departure'"),
    ],
)
def test_a_bad_config_is_refused_by_key(text, words):
    with pytest.raises(ChartgenError, match=words):
        config.parse(text)


def test_too_many_pages(tmp_path):
    values = list(range(2, 60))
    (tmp_path / "big.toml").write_text(f"{BASE}[album.departure]\nri_rm={values}\ndi_d0={values}")
    with pytest.raises(ChartgenError, match="limit of 1000 charts"):
        list_charts(tmp_path / "big.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"])
@pytest.mark.filterwarnings("ignore:.*not valid UTF-8")
def test_a_config_as_windows_saves_it(tmp_path, encoding):
    title = "Палетки месторождения, 5% of $R_t$"
    text = f'title = "{title}"\n{BASE}'.replace("\n", "\r\n")
    (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
    assert config.load(tmp_path / "mine.toml").config.title == title


def test_the_config_of_format_1_still_opens(data):
    settings = config.load(data / "format_1.toml").config
    assert [str(sonde) for sonde in settings.sondes] == ["A16inM", "A2.0M0.5N"]
    assert (settings.mandrel, settings.album.paper) == (0.042, "Letter")


def test_the_finite_beds_are_for_one_of_the_users_holes(tmp_path):
    text = config.preset_path("es").read_text()
    text = text.replace('holes = ["6in", "8in",', 'holes = ["3in", "5in"] #', 1)
    (path := tmp_path / "mine.toml").write_text(text)
    assert config.load(path).config.hole == pytest.approx(5 * 0.0254)
    path.write_text(text.replace("usual_hole_near =", "usual_hole ="))
    with pytest.warns(ChartgenWarning, match="usual_hole is 8 in"):
        config.load(path)
