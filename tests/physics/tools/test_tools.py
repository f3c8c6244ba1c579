"""Induction tools and guards, from the kernel to the inversion."""

import csv

import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose

from chartgen import (
    Beds,
    ChartgenError,
    ChartgenWarning,
    apparent_resistivity,
    build,
    invert_log,
    list_charts,
    open_tables,
    read_beds,
    simulate,
    solve,
)
from chartgen.logs.read import read_log
from chartgen.physics.doll import geometric_factors
from chartgen.physics.layered import sensitivity
from chartgen.physics.layered.mesh import DRAFT
from chartgen.physics.layered.stack import Layers
from chartgen.physics.tools import as_tool, kinds_among
from scripts.benchmarks.models import well_inside

TOLERANCES = {"6FF40": 0.002, "LL3": 0.015, "BK3": 0.015}
MINE = ["COILS_T0.5x1_R-0.5x1_R-0.2x-0.2", "GUARD_6in_0.5in_6ft_2in"]
ROUGH = {"hole": 0.216, "rm": 0.5}
HOLE = 0.216
"""Its tables span one rung of the cache's ladder of holes, and those of 0.2 span two."""


def test_the_reference_thick_beds(data):
    with open(data / "tools.csv") as file:
        for row in csv.DictReader(file):
            tool, ra = row.pop("sonde"), float(row.pop("ra"))
            bed = {name: float(value) for name, value in row.items() if value}
            assert apparent_resistivity(tool, **bed) == pytest.approx(ra, rel=TOLERANCES[tool])


@pytest.mark.parametrize("tool", TOLERANCES)
def test_the_reference_logs(data, tool):
    exact = read_log(data / "rough_exact.csv")
    log = simulate(data / "rough_model.csv", tool, exact.depth, **ROUGH)[tool]
    assert_allclose(log, exact.curve(tool).values, rtol=TOLERANCES[tool])


@pytest.mark.parametrize("tool", [*TOLERANCES, *MINE])
def test_a_uniform_medium_and_identical_beds(tool):
    assert apparent_resistivity(tool, hole=0.2, rm=7, rt=7) == pytest.approx(7, rel=1e-6)
    rock = {"hole": 0.2, "rm": 0.1, "rt": 40, "anisotropy": 1.5}
    thick = apparent_resistivity(tool, zones=[(5, 0.5), (2, 0.9)], **rock)
    beds = Beds(top=[0, 1], bottom=[1, 2], ri=5, di=0.5, outer_zones=[(2, 0.9)], **rock)
    assert_allclose(simulate(beds, tool, [-3, 0.9, 1])[tool], thick, rtol=0.003)


@pytest.mark.parametrize("tool", ["6FF40", MINE[0]])
def test_the_weights_of_an_array_sum_to_one(tool):
    factors = geometric_factors(as_tool(tool))
    assert factors.beyond_and_above(np.zeros(1), np.full(1, 1e9)) == pytest.approx(1, abs=1e-4)
    assert sum(weight for *_, weight in as_tool(tool).pairs) == pytest.approx(1)


@pytest.mark.parametrize("name", ["6FF40", "BK3"])
def test_sensitivities_against_differences(name):
    tool, depth = as_tool(name), np.array([-1, 0.1, 0.7, 1.5])
    ((kind, _),) = kinds_among([tool])

    def response(step):
        mud, ri, rt, di, _, anisotropy = np.exp(step)
        resistivity = np.array([[0.5, 3, 3], [0.5, 12 * ri, 40 * rt], [0.5, 20, 5]]) * [mud, 1, 1]
        diameter = np.array([[0.2, 0.6], [0.2, 0.8 * di], [0.2, 0.5]])
        faces = np.array([step[sensitivity.TOP], 1.3])
        layers = Layers(faces, resistivity, diameter, np.array([1.5, 1.1 * anisotropy, 1]))
        return kind.response([tool], layers, 0, DRAFT)

    slopes = response(np.zeros(6)).sensitivities(depth, np.zeros(1), 8).slopes
    for unknown, step in enumerate(0.005 * np.eye(6)):
        up, down = (response(s).readings(depth, np.zeros(1))[:, 0] for s in (step, -step))
        found = slopes[..., unknown].sum(axis=1) if unknown == 0 else slopes[:, 1, unknown]
        assert_allclose(found, np.log(up / down) / 0.01, rtol=0.04, atol=0.02)


def test_what_is_no_tool_is_refused():
    for text, cause in {
        "GUARD_1_0.1_1_0.1": "nothing for the two guards",
        "GUARD_12in": "whole length",
        "COILS_T1x1": "receiver",
        "COILS_T0x1_R1x1_R-1x-1": "cancel",
    }.items():
        with pytest.raises(ChartgenError, match=cause):
            as_tool(text)
    with pytest.raises(ChartgenError, match="body of LL3"):
        apparent_resistivity("LL3", hole=0.08, rm=1, rt=5)


def test_a_book_of_mixed_tools(data, tmp_path):
    book = build(data / "format_2_tools.toml", tmp_path, tables_only=True)
    assert book.error_p99 < 5e-4 and book.error_max < 5e-3
    bed = {"hole": 0.2, "rm": 1, "rt": 8, "ri": 20, "di": 0.7}
    for tables in map(open_tables, (book.tables, data / "format_2_tools.h5")):
        readings = {tool: apparent_resistivity(tool, **bed) for tool in tables.sondes}
        assert_allclose([tables.lookup(t, **bed) for t in readings], [*readings.values()], 5e-4)
        assert tables.invert(readings, hole=0.2, rm=1, error=0.005).rt == pytest.approx(8, rel=0.02)
    assert {"Cor-3", "Thk-7", "Rad-1", "Tor-1"} <= list_charts(data / "format_2_tools.toml").keys()


def test_induction_counts_for_little_in_resistive_rock():
    exact = {
        t: apparent_resistivity(t, hole=HOLE, rm=1, rt=500) for t in ("A16inM", "A64inM", "LL3")
    }
    bed = solve(exact | {"6FF40": -2000.0}, hole=HOLE, rm=1)
    assert bed.rt == pytest.approx(500, rel=0.03) and "poor_fit" not in bed.flags


@pytest.fixture
def survey(data, tmp_path):
    """An induction-electric survey of the rough beds, with the induction log in both forms."""
    truth, depth = read_beds(data / "rough_model.csv"), np.arange(0, 40, 0.2)
    logs = simulate(truth, ["A16inM", "6FF40", "A64inM"], depth, **ROUGH)
    noise = np.exp(0.02 * np.random.default_rng(3).standard_normal((3, len(depth))))
    short, deep, long = list(logs.values()) * noise
    table = np.column_stack([depth, short, 1000 / deep, deep, deep, long])
    table[108, 2] = -1  # in a tight streak
    path = tmp_path / "ies.csv"
    heading = "depth,SN,CILD (mS/m),RILD,RILM,LN"
    np.savetxt(path, table, "%.6g", ",", header=heading, comments="")
    bed, inside = well_inside(truth, depth)
    return path, truth.rt[bed], inside & np.isfinite(truth.ri[bed])


def test_a_normal_and_an_induction_log_give_rt_and_predict_another_curve(survey, tmp_path):
    path, rt, sand = survey
    result = invert_log(path, tmp_path / "rt.las", beds="auto", hold_out="LN", **ROUGH)
    fit, said = result.fit, result.summary()
    assert np.median(abs(fit.rt / rt - 1)[sand]) < 0.1
    assert ((fit.rt_low < rt) & (rt < fit.rt_high)).mean() >= 0.9
    assert result._survey.readings[108, 1] == -1000 and len(result._survey.channels) == 2
    assert result.held_out.error < 0.1 and result.held_out.correlation > 0.9
    assert lasio.read(tmp_path / "rt.las").keys()[-1] == "LN_FIT"
    for words in ("6FF40 (assumed", "--sondes-only", "RILD (it repeats CILD", "RILM (another"):
        assert words in said


def test_the_old_choice_of_curves(survey, run):
    said = run("invert --hole 216mm --rm 0.5 --out o.las --sondes-only", survey[0]).out
    assert "CILD (--sondes-only)" in said and "Sonde CILD" not in said
    assert run("invert --hole 216mm --rm 0.5 --out o.las --hold-out RILM", survey[0]).refuses(
        "--curve"
    )


def test_a_curve_that_is_corrected_for_the_hole(tmp_path):
    (tmp_path / "log.csv").write_text("depth,LL3,ILD\n1,50,50\n2,50,50")
    given = {"hole": 0.3, "rm": 0.05, "error": 0.01}
    fit = invert_log(tmp_path / "log.csv", corrected=["LL3", "ILD"], **given).fit
    assert fit.rt == pytest.approx(50, rel=0.002) and (fit.misfit < 0.002).all()


def test_a_tool_of_the_users_survives_a_las_file(data, tmp_path):
    out = tmp_path / "mine.las"
    simulate(data / "rough_model.csv", MINE, [0.0, 0.5], out=out, **ROUGH)
    assert [str(tool) for tool in invert_log(out)._survey.sondes] == MINE


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@pytest.mark.parametrize(
    "name", ["kansas_induction_a", "kansas_induction_b", "alberta_normal_induction"]
)
def test_real_shales_read_as_the_induction_log(shared, name):
    result = invert_log(shared / "logs" / "real" / f"{name}.las")
    log = result._survey.log
    induction = log.curve("RILD" if name.endswith("_a") else "ILD").positives()
    gamma = log.curve("GR").numbers()
    shale = gamma > np.nanpercentile(gamma, 70)
    assert np.nanmedian(abs(np.log(result.fit.rt / induction))[shale]) < 0.1


def test_a_junk_curve_is_reported(shared):
    log = read_log(shared / "field" / "wells" / "400.las")
    top = np.median(log.depth)
    part = log.rows((top < log.depth) & (log.depth < top + 10))
    with pytest.warns(ChartgenWarning, match="LLD does not fit"):
        invert_log(part, hole=0.216, curves={"LLD": "BK3"}, beds="auto", fit_rm=True)


def test_a_junk_curve_is_reported_among_thin_beds_depth_by_depth(tmp_path):
    rng = np.random.default_rng(3)
    edges = np.cumsum(rng.uniform(0.5, 2, 41))
    beds = Beds(top=edges[:-1], bottom=edges[1:], rt=np.exp(rng.uniform(0.5, 3, 40)))
    depth = np.arange(5, 45, 0.2)
    logs = simulate(beds, ["A8inM", "A16inM", "A32inM", "LL3"], depth, hole=HOLE, rm=1)
    logs["LL3"] = 30 / logs["LL3"]  # a conductivity, taken for a resistivity
    table, path = np.column_stack([depth, *logs.values()]), tmp_path / "log.csv"
    np.savetxt(path, table, delimiter=",", header="depth,A8inM,A16inM,A32inM,LL3", comments="")
    with pytest.warns(ChartgenWarning, match="LL3 does not fit"):
        invert_log(path, hole=HOLE, rm=1)
