import numpy as np
import pytest
from PIL import Image, ImageDraw

import chartgen
from chartgen.scans import scan_file
from chartgen.scans.digitize import Digitizer
from chartgen.scans.paper import Paper
from chartgen.scans.scan_file import Curve, Scale
from chartgen.scans.tracer import Tracer
from scripts.benchmarks.drawn_scans import Style, Survey
from scripts.benchmarks.scans import scores

WIDTH, MARGIN, PITCH = 400, 16, 25
DEPTH = np.arange(60 * PITCH) / PITCH
MAIN, BACK_UP = Scale(track=1, left=0, right=20), Scale(track=1, left=0, right=200)
SHORT, LONG = 9 + 5 * np.sin(DEPTH / 3), 10 + 7 * np.cos(DEPTH / 4.3)
IS_DASH = DEPTH % 0.8 < 0.5


def paper(*lines, colours=None, pieces=()):
    """Each line is its share of the track by row, and NaN lifts the pen."""
    image = Image.new("RGB", (WIDTH + 2 * MARGIN, len(DEPTH)), "white")
    draw = ImageDraw.Draw(image)
    for x in range(MARGIN, WIDTH + MARGIN + 1, WIDTH // 10):
        draw.line([x, 0, x, image.height], "black")
    for y in range(0, image.height, 2 * PITCH):
        draw.line([MARGIN, y, MARGIN + WIDTH, y], "black")
    for y in pieces:
        draw.line([MARGIN + WIDTH // 2, y, MARGIN + WIDTH, y], "black", 2)
    for share, colour in zip(lines, colours or ["black"] * len(lines), strict=True):
        x = MARGIN + WIDTH * np.where(share <= 1, share, np.nan)
        for row in np.flatnonzero(np.isfinite(x[:-1] + x[1:])):
            draw.line([round(x[row]), row, round(x[row + 1]), row + 1], colour, 3)
    pixels = np.array(image if colours else image.convert("L"))
    share = (np.arange(image.width) - MARGIN) / WIDTH
    return Paper(DEPTH, share, pixels, None, ruled=tuple(DEPTH[::PITCH]))


def curve(name, values, scales=(MAIN,), at=(5,), **more):
    points = tuple((depth, float(np.interp(depth, DEPTH, values))) for depth in at)
    return Curve.model_construct(name=name, scales=scales, points=points, **more)


def near(traced, values, within=0.4):
    return np.mean(abs(traced.value - values) < within)


def only(holds, values):
    return np.where(holds, values, np.nan)


def test_a_solid_and_a_dashed_curve_keep_apart_where_they_cross():
    drawn = paper(SHORT / 20, only(IS_DASH, LONG / 20))
    traced = Tracer().trace([drawn], [curve("LN", LONG, line="dashed"), curve("SN", SHORT)])
    assert near(traced["SN"], SHORT) > 0.99
    assert near(traced["LN"], LONG) > 0.97


def test_colour_tells_two_solid_curves_apart():
    drawn = paper(SHORT / 20, LONG / 20, colours=["red", "blue"])
    curves = [curve("SN", SHORT, at=(), colour="red"), curve("LN", LONG)]
    traced = Tracer().trace([drawn], curves)
    assert min(near(traced["SN"], SHORT), near(traced["LN"], LONG)) > 0.98


def test_a_curve_that_leaves_its_track_is_read_on_the_back_up_scale():
    values = 8 + 90 * np.exp(-(((DEPTH - 30) / 5) ** 2))
    drawn = paper(values / 20, only(values > 20, values / 200))
    traced = Tracer().trace([drawn], [curve("SN", values, (MAIN, BACK_UP))])["SN"]
    assert near(traced, values, 0.05 * values) > 0.98
    assert traced.scale[[0, 30 * PITCH]].tolist() == [0, 1]


def test_an_amplified_trace_sharpens_the_values():
    values = 2.6 + 0.9 * np.sin(DEPTH / 2)
    scales = MAIN, Scale(track=1, left=0, right=4)
    traced = Tracer().trace([paper(values / 20, values / 4)], [curve("SN", values, scales)])
    assert near(traced["SN"], values, 0.03) > 0.95


def test_a_scale_changes_at_a_depth():
    above = Scale.model_construct(track=1, left=0, right=20, bottom=30)
    below = Scale.model_construct(track=1, left=0, right=50, top=30)
    drawn = paper(only(DEPTH < 30, SHORT / 20), only(DEPTH >= 30, SHORT / 50))
    assert near(Tracer().trace([drawn], [curve("SN", SHORT, (above, below))])["SN"], SHORT) > 0.98


def test_missing_ink_is_null_and_listed():
    is_gone = (DEPTH > 20) & (DEPTH < 26)
    traced = Tracer().trace([paper(only(~is_gone, SHORT / 20))], [curve("SN", SHORT)])["SN"]
    assert np.isnan(traced.value[abs(DEPTH - 23) < 2.7]).all()
    assert np.isfinite(traced.value[abs(DEPTH - 23) > 3.3]).all()
    [doubt] = traced.doubts
    assert (doubt.top, doubt.bottom) == pytest.approx((20, 26), abs=0.5)
    assert doubt.why == "no ink was found"


def test_a_curve_that_lies_on_a_grid_line_is_kept():
    values = 8 + 5 * np.clip(np.sin(DEPTH / 4), 0, 1)
    traced = Tracer().trace([paper(values / 20)], [curve("SP", values)])["SP"]
    assert near(traced, values) > 0.99


def test_two_like_lines_give_a_null_until_a_point_chooses_one():
    parting = 3 * np.sin(np.pi * np.clip((DEPTH - 20) / 20, 0, 1))
    left, right = 11 - parting, 11 + parting
    drawn, middle, tracer = paper(left / 20, right / 20), abs(DEPTH - 30) < 5, Tracer()
    unsure = tracer.trace([drawn], [curve("SN", left)])["SN"]
    assert np.isnan(unsure.value[middle]).all()
    assert any(doubt.top < 30 < doubt.bottom for doubt in unsure.doubts)
    for values in left, right:
        curves = [curve("SN", values, at=(5, 30))]
        clicked, afresh = (one.trace([drawn], curves)["SN"] for one in (tracer, Tracer()))
        assert (abs(clicked.value - values)[middle] < 0.4).all()
        np.testing.assert_array_equal(clicked.value, afresh.value)


def test_a_piece_of_a_depth_line_makes_no_spike():
    drawn = paper(SHORT / 20, pieces=range(PITCH, len(DEPTH), 2 * PITCH))
    assert near(Tracer().trace([drawn], [curve("SN", SHORT)])["SN"], SHORT) == 1


def test_blank_paper_gives_no_values():
    assert np.isnan(Tracer().trace([paper()], [curve("SN", SHORT, at=())])["SN"].value).all()


def test_a_worn_survey_meets_the_targets(tmp_path):
    survey = Survey(200, Style(length=60, lettered=True))
    found = chartgen.digitize(survey.save(tmp_path, "drawn"))
    for name, values in found.curves.items():
        share_near, share_far = scores(survey, name, found.depth, values)
        assert share_near > 0.92
        assert share_far < 0.025


def test_lines_two_feet_apart_are_not_taken_for_half_metres(tmp_path):
    scan = scan_file.read(Survey(100, Style(length=30)).save(tmp_path, "drawn"))
    for track in Digitizer().papers(scan):
        assert not track.warnings
        assert np.diff(track.ruled) == pytest.approx(2 * 0.3048)
