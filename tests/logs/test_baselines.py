import numpy as np
import pytest

from chartgen.logs.baselines import gamma_lines, shaliness_of, sp_deflection

STEP = 0.2
DEPTH = np.arange(0, 150, STEP)
NOISE = np.random.default_rng(0).standard_normal(len(DEPTH))


@pytest.mark.parametrize("unit", [1, 0.1])
@pytest.mark.parametrize(
    "beds",
    [[12, 25, 12, 28, 110, 25, 12, 26, 14, 24], [25, 110, 110, 25, 110, 260, 110, 25, 25, 110]],
    ids=["scarce shale", "a hot shale"],
)
def test_the_shale_line_of_the_gamma_ray(beds, unit):
    gamma = unit * (np.repeat(beds, len(DEPTH) // len(beds)) + 2 * NOISE)
    assert gamma_lines(gamma, STEP)[1] == pytest.approx(110 * unit, rel=0.05)


def deflection(sp, rt):
    shaliness, conductive = shaliness_of(np.log(rt), np.nan * rt, 0.0, STEP)
    return sp_deflection(sp, shaliness, STEP, conductive)


def test_the_shale_line_keeps_above_thick_permeable_rock_with_no_shale_near():
    rt = np.select([DEPTH < 25, DEPTH < 80], [8.0, 120.0], 9.0)
    static = np.interp(DEPTH, [25, 80], [0, -60])
    assert deflection(static + 30 + NOISE, rt)[[60, -60]] == pytest.approx([0, -60], abs=6)


def test_a_fresh_sand_is_above_the_shale_line():
    is_sand = DEPTH % 30 > 12
    found = deflection(25 * is_sand + 0.1 * DEPTH + NOISE, np.where(is_sand, 70.0, 10.0))
    assert [np.median(found[~is_sand]), np.median(found[is_sand])] == pytest.approx([0, 25], abs=3)
