import numpy as np
import pytest
from PIL import Image, ImageDraw

from chartgen.errors import ChartgenError
from chartgen.scans.image import Picture
from chartgen.scans.paper import straightened
from chartgen.scans.scan_file import Track

LEFT, WIDTH, PITCH = 120, 400, 14
TOP, BOTTOM = 100, 200
LINEAR = np.linspace(0, 1, 11)
LOGARITHMIC = np.r_[np.log10(np.outer([1, 10, 100], range(1, 10))).ravel() / 3, 1]


def place(depth, share):
    """Askew, drifting by more than half a division, and with a pitch that varies by 8%."""
    down = np.asarray(depth, float) - TOP
    x = LEFT + WIDTH * share + 0.1 * down + 25 * np.sin(down / 32)
    y = 80 + PITCH * (down + 0.8 * np.sin(down / 10)) + 5 * share * np.cos(down / 40)
    return np.stack([x, y], axis=-1)


def printed(verticals=LINEAR, lines=range(TOP - 3, BOTTOM + 4)):
    image = Image.new("L", (2 * 680, 2 * 1560), 255)
    draw = ImageDraw.Draw(image)

    def stroke(points, width):
        draw.line((2 * points + 1).ravel().tolist(), 0, width)

    depth = np.linspace(TOP - 3, BOTTOM + 3, 500)
    for share in verticals:
        stroke(place(depth, share), 5 if share in (0, 1) else 3)
    for line in lines:
        stroke(place(line, np.array([0, 1])), 7 if line % 25 == 0 else 5 if line % 5 == 0 else 3)
    stroke(place(depth, 0.45 + 0.3 * np.sin(depth / 3) * np.cos(depth / 7)), 7)
    return np.asarray(image.reduce(2))


@pytest.fixture(scope="module")
def linear():
    return printed()


def marked(top=TOP, bottom=BOTTOM, moved=0, typed=None, at=place):
    """Corners that are clicked a little off, and then `moved`."""
    corners = at(np.array([top, top, bottom, bottom]), np.array([0, 1, 0, 1]))
    corners = (corners + np.array([[2, -2], [-3, 1], [-1, 2], [2, 2]]) + moved).tolist()
    return Track.model_validate(
        {
            "top": {"depth": f"{top}m", "left": corners[0], "right": corners[1]},
            "bottom": {"depth": f"{typed or bottom}m", "left": corners[2], "right": corners[3]},
        }
    )


def worst_pixels(paper, at=place, but=np.inf):
    depth = np.repeat(paper.depth[abs(paper.depth - but) > 1], 2)
    share = np.resize([0.0, 1.0], len(depth))
    return abs(np.transpose(paper.to_image(depth, share)) - at(depth, share)).max()


@pytest.mark.parametrize("verticals", [LINEAR, LOGARITHMIC], ids=["linear", "logarithmic"])
def test_the_grid_is_followed_through_skew_drift_and_stretch(verticals):
    paper = straightened(Picture(printed(verticals)), marked())
    assert worst_pixels(paper) < 2
    assert paper.warnings == ()
    columns = np.searchsorted(paper.share, verticals - 0.5 / WIDTH)
    assert paper.pixels[:, columns].mean(axis=0).max() < 150


def test_places_map_both_ways(linear):
    paper = straightened(Picture(linear), marked())
    depth, share = paper.from_image(*paper.to_image([101.3, 188.8], [0.9, 0.2]))
    assert depth == pytest.approx([101.3, 188.8], abs=0.01)
    assert share == pytest.approx([0.9, 0.2], abs=0.001)


def test_tinted_paper_comes_out_white(linear):
    tinted = (linear[..., None] * [0.9, 0.8, 0.6]).astype(np.uint8)
    paper = straightened(Picture(tinted), marked())
    assert worst_pixels(paper) < 2
    assert np.median(paper.pixels, axis=(0, 1)).min() > 250


def test_marks_need_not_be_on_depth_lines(linear):
    paper = straightened(Picture(linear), marked(102.3, 198.6))
    assert worst_pixels(paper) < 2
    assert paper.warnings == ()


def test_an_edge_that_has_faded_is_placed_by_the_other_lines():
    paper = straightened(Picture(printed(LINEAR[:-1])), marked(moved=[[0, 0], [4, 0]] * 2))
    assert worst_pixels(paper) < 2
    assert paper.warnings == ()


@pytest.mark.parametrize(("gap", "slip", "said"), [(200, 0, "blank strip"), (0, 30, "sideways")])
def test_pages_are_joined(linear, gap, slip, said):
    cut = 790
    pixels = np.vstack([linear[:cut], np.full((gap, 680), 255), np.roll(linear[cut:], slip, 1)])

    def at(depth, share):
        whole = place(depth, share)
        return whole + (whole[..., 1:] > cut) * [slip, gap]

    paper = straightened(Picture(pixels.astype(np.uint8)), marked(at=at))
    (doubt,) = paper.unsure
    assert said in doubt.why
    assert doubt.top < 151.3 < doubt.bottom < doubt.top + 15
    assert worst_pixels(paper, at, but=151.3) < 3


@pytest.mark.parametrize("typed", [201, 210, 233])
def test_a_depth_that_the_lines_contradict_is_doubted_once(linear, typed):
    (warning,) = straightened(Picture(linear), marked(typed=typed), 2).warnings
    assert warning.startswith("track 2: from ")
    assert "depth lines" in warning


def test_paper_without_depth_lines_is_interpolated_with_a_warning():
    (warning,) = straightened(Picture(printed(lines=[])), marked()).warnings
    assert "only interpolated" in warning


def test_corners_a_division_out_are_doubted(linear):
    (warning,) = straightened(Picture(linear), marked(moved=[40, 0])).warnings
    assert "no line runs down the right edge" in warning


@pytest.mark.parametrize(
    ("moved", "said"),
    [
        ([20, 0], "top left corner.* misses the grid"),
        ([[0, 0], [20, 0]] * 2, "top right corner.* misses the grid"),
        ([[0, 0], [0, 0], [40, 0], [40, 0]], "left corner, so one of them misses the grid"),
        ([[0, 0], [0, 0], [0, 0], [0, -28]], "bottom right .* higher than the left one"),
        ([[0, 0], [0, 0], [0, 900], [0, 900]], "outside the image, which is 680 by 1560"),
    ],
)
def test_corners_that_miss_the_grid_are_refused(linear, moved, said):
    with pytest.raises(ChartgenError, match=f"track 3: .*{said}"):
        straightened(Picture(linear), marked(moved=moved), 3)


def test_blank_paper_is_refused(linear):
    with pytest.raises(ChartgenError, match="no vertical lines"):
        straightened(Picture(np.full_like(linear, 255)), marked())
