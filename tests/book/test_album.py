from itertools import combinations
from math import log10

import numpy as np
import pytest
from matplotlib.path import Path
from pypdf import PdfReader

from chartgen import ChartgenError, build, chart
from chartgen.book import config
from chartgen.book.album import chart_sheet, front_sheets
from chartgen.book.catalogue import catalogue
from chartgen.drawing import labels
from chartgen.drawing.sheet import Text

TITLE = "Скважина №7: $5 or 100% of R_t"


@pytest.fixture(scope="module")
def album(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("album")
    text = (data / "format_1.toml").read_text().replace("Format 1", TITLE)
    (folder / "mine.toml").write_text(text, encoding="utf-8")
    return PdfReader(build(folder / "mine.toml", folder).album)


def test_the_title_prints_as_typed(album):
    assert TITLE in " ".join(album.pages[0].extract_text().split())
    assert album.metadata.title == TITLE


def test_pages_are_vector_with_embedded_fonts(album):
    for page in album.pages:
        assert (page.mediabox.width, page.mediabox.height) == pytest.approx((612, 792))
        assert not page.images
    for font in album.pages[0]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    assert album.viewer_preferences.print_scaling == "/None"


def test_links_and_bookmarks_lead_to_their_charts(album):
    contents = [page["/Annots"] for page in album.pages if page.annotations]
    targets = [album.get_page_number(a["/Dest"][0].get_object()) for page in contents for a in page]
    assert targets == list(range(1 + len(contents), len(album.pages)))
    charts = [item for section in album.outline if isinstance(section, list) for item in section]
    assert len(charts) == len(targets) - 2
    for item in charts:
        page = album.pages[album.get_destination_page_number(item)]
        assert item.title.split()[0] in page.extract_text()


def assert_tidy(sheet, name):
    """No text leaves the page or touches another."""
    texts = [mark for mark in sheet.marks if isinstance(mark, Text) and mark.text.strip()]
    low = np.array([text.outline.min(axis=0) for text in texts])
    high = np.array([text.outline.max(axis=0) for text in texts])
    assert (low > 5).all() and (high < (sheet.width - 5, sheet.height - 5)).all(), name
    near = (low[:, None] < high[None]).all(axis=2)
    for i, j in combinations(range(len(texts)), 2):
        if near[i, j] and near[j, i]:
            touch = Path(texts[i].outline).intersects_path(Path(texts[j].outline))
            assert not touch, (name, texts[i].text, texts[j].text)


@pytest.mark.parametrize(
    ("preset", "paper"),
    [("dewitte", "A4"), ("es", "Letter"), ("bkz", "A4"), ("slimhole", "A3"), ("penetration", "A4")],
)
def test_every_page_of_a_preset_is_tidy(preset, paper, monkeypatch):
    settings = config.parse(config.load(preset).text.replace('paper = "A4"', f'paper = "{paper}"'))
    entries, place, unnamed = catalogue(settings), labels.place, []

    def watched(paths, texts, frame, *rest):
        placed = place(paths, texts, frame, *rest)
        x, y = np.moveaxis(paths, -1, 0)
        # A curve that only runs along the frame has no room for a label, and is not drawn.
        inside = (x > frame.left) & (x < frame.right) & (y > frame.bottom + 2) & (y < frame.top - 2)
        length = np.nansum(np.hypot(np.diff(x), np.diff(y)) * inside[:, 1:], axis=1)
        named = {curve for label in placed for curve in label.curves}
        unnamed.extend(texts[c] for c in np.flatnonzero(length > 45) if c not in named)
        return placed

    monkeypatch.setattr(labels, "place", watched)
    opening = front_sheets(settings, entries)
    assert 40 <= len(opening) + len(entries) <= 150
    for index, sheet in enumerate(opening):
        assert_tidy(sheet, index)
    for entry in entries:
        assert_tidy(chart_sheet(settings, entry, 1), entry.number)
        assert not unnamed, entry.number


def test_a_figure_has_the_true_decade_on_both_axes():
    figure = chart("bkz", "bkz-1")
    (axes,) = figure.axes
    width, height = axes.get_position().size * figure.get_size_inches() * 25.4
    for length, (low, high) in ((width, axes.get_xlim()), (height, axes.get_ylim())):
        assert length / log10(high / low) == pytest.approx(62.5)


def test_an_unknown_chart_lists_the_numbers():
    with pytest.raises(ChartgenError, match="Dep-1 to Dep-26"):
        chart("es", "Dep-99")
