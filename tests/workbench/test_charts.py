import json

import numpy as np
import pytest

from chartgen import apparent_resistivity, solve
from chartgen.book.config import load
from chartgen.workbench.charts.view import FAMILIES, View

TWINS = {"A16inM": "6.97836", "A64inM": "11.64219", "A208inM32inN": "13.71529"}
CONTROLS = {"family": "normal", "sonde": "A16inM", "rt_rm": "12", "ri_rm": "7.3", "di_d0": "3.3"}
CONTROLS |= {"hole": "8in", "rm": "1", "anisotropy": "1", "readings": TWINS}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_chart_is_drawn_at_any_values(family):
    view = View(load("es").config, CONTROLS | {"family": family})
    drawn = json.loads(json.dumps(view.drawn(), allow_nan=False))
    exact = apparent_resistivity("A16inM", hole=0.2032, rm=1, rt=12, ri=7.3, di=3.3 * 0.2032)
    assert drawn["modelled"]["A16inM"] == pytest.approx(exact)
    if family in ("normal", "apparent"):
        at = np.log(drawn["marks"]["x"][0])
        assert np.interp(at, np.log(drawn["x"]), drawn["own"]) == pytest.approx(exact, rel=0.002)
    assert view.pdf().startswith(b"%PDF") and b"di/d0 = 3.3" in view.csv()


def test_fit_is_solve_and_its_map_is_lowest_at_the_solutions():
    found = View(load("es").config, CONTROLS).fitted()
    solved = solve({name: float(text) for name, text in TWINS.items()}, hole=0.2032, rm=1)
    assert found["solutions"][0]["rt"] == solved.rt
    assert found["solutions"][1:] == solved.alternatives != []
    misfit, rt = np.array(found["map"]["misfit"]), np.array(found["map"]["rt"])
    assert misfit[:, abs(rt - solved.rt).argmin()].min() < 0.01 and misfit[0, 0] > 0.5
