from math import log10

import numpy as np
import pytest
from pypdf import PdfReader
from scipy.spatial import KDTree

from chartgen import ChartgenError, build, chart
from chartgen.book import config
from chartgen.book.album import chart_sheet, front_sheets
from chartgen.book.catalogue import catalogue
from chartgen.drawing import labels
from chartgen.drawing.sheet import INK, Shape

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


def curve_points(sheet, grid):
    """Points every 0.25 mm along the curves on a grid, and the stroke that each belongs to."""
    strokes = [
        stroke[np.isfinite(stroke).all(axis=1)]
        for mark in sheet.marks
        if isinstance(mark, Shape) and mark.clip == grid.box and mark.colour == INK
        for stroke in np.split(mark.points, np.flatnonzero(np.isnan(mark.points).any(axis=1)))
    ]
    points, owners = [], []
    for index, stroke in enumerate(s for s in strokes if len(s) > 1):
        along = np.append(0, np.hypot(*np.diff(stroke, axis=0).T).cumsum())
        even = np.arange(0, along[-1], 0.25)
        points.append(np.column_stack([np.interp(even, along, axis) for axis in stroke.T]))
        owners.append(np.full(len(even), index))
    points, owners = np.vstack(points), np.hstack(owners)
    inside = ((points > grid.box[:2]) & (points < grid.box[2:])).all(axis=1)
    return points[inside], owners[inside]


def assert_clear_and_full(sheet, name):
    """Few curves touch, they span their grid, and the grid takes up its page."""
    if len(sheet.grids) != 1:
        return
    (grid,) = sheet.grids
    points, owners = curve_points(sheet, grid)
    tree = KDTree(points, balanced_tree=False, compact_nodes=False)  # quicker to build
    assert not len(loose_ends(grid, tree, owners)), name
    first, second = tree.query_pairs(0.4, output_type="ndarray").T
    touching = np.unique(first[owners[first] != owners[second]])
    assert len(touching) < 0.08 * len(points), name
    assert np.ptp(points, axis=0).prod() > 0.6 * grid.box.width * grid.box.height, name
    assert grid.box.width * grid.box.height > 0.3 * sheet.width * sheet.height, name


def loose_ends(grid, tree, owners):
    """The ends of curves that touch neither the frame nor another curve, and are not the data's."""
    points = tree.data
    ends = np.flatnonzero(np.diff(owners, prepend=-1) | np.diff(owners, append=-1))
    to_frame = abs(np.tile(points[ends], 2) - grid.box).min(axis=1)
    near = tree.query_ball_point(points[ends], 0.5)
    is_joined = np.array([len(set(owners[around])) > 1 for around in near])
    data = [grid.points(line.x, line.y) for line in grid.lines]
    last = np.vstack([path[np.isfinite(path).all(axis=1)][[0, -1]] for path in data])
    return points[ends][(to_frame > 0.5) & ~is_joined & (KDTree(last).query(points[ends])[0] > 1)]


def labels_between_curves(paths, placed):
    """Those with no leader, and with a curve that they do not name under their middle."""
    steps = np.linspace(0, 1, 8)[:, None, None, None]
    x, y = (paths[:, :-1] + steps * np.diff(paths, axis=1)).T.copy()  # [sample, curve, step]
    for label in placed:
        near = abs(x - label.x) < 1.2
        is_under = np.hypot(x[near] - label.x, y[near] - label.y) < 1.2
        if not label.anchor and set(np.nonzero(near)[1][is_under]) - set(label.curves):
            yield label.text


@pytest.mark.parametrize(
    ("preset", "paper"),
    [
        ("dewitte", "A4"),
        ("es", "Letter"),
        ("bkz", "A4"),
        ("slimhole", "A3"),
        ("penetration", "A4"),
        ("ies", "A4"),
    ],
)
def test_every_page_of_a_preset_is_tidy(preset, paper, monkeypatch, tidy):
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
        unnamed.extend(labels_between_curves(paths, placed))
        return placed

    monkeypatch.setattr(labels, "place", watched)
    opening = front_sheets(settings, entries)
    released = [entry for entry in entries if not entry.number.startswith(("Thn", "SP"))]
    assert 40 <= len(opening) + len(released) <= 150
    for index, sheet in enumerate(opening):
        tidy(sheet, index)
    for entry in entries:
        tidy(sheet := chart_sheet(settings, entry, 1), entry.number)
        assert_clear_and_full(sheet, entry.number)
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


def test_a_users_own_config_gets_good_pages_too(tidy):
    settings = config.parse(
        """
        sondes = ["A0.25M", "N0.3M6A", "BK3", "COILS_T0.4x1_R-0.4x1"]
        holes = ["120mm"]
        album.families = ["apparent", "ambiguity", "correction", "thickness", "radial", "tornado"]
        album.apparent.di_d0 = [1.5, 25]
        album.ri_rm = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30]
        album.thickness = { rs_rm = [3], rt_rm = [1, 2, 5, 10] }
        """
    )
    for entry in catalogue(settings):
        tidy(sheet := chart_sheet(settings, entry, 1), entry.number)
        assert_clear_and_full(sheet, entry.number)
