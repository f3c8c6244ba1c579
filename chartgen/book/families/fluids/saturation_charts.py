"""Water saturation by Archie's model and by de Witte's (Part VI)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from chartgen.book.family import Chart
from chartgen.book.schema import Config, Fluids
from chartgen.drawing.grid import Grid, Scale
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.physics.rocks.resistivity import formation_factor, rock_resistivity

_SW = np.geomspace(0.05, 1, 110)


def _grid(page: Page, title: str, low: float, high: float) -> Grid:
    return page.grid(Scale("Water saturation, S_w", _SW[0], 1), Scale(title, low, high))


def _archie(rock: Fluids, page: Page) -> None:
    page.parameters(
        {"Rock": "Clean", "Exponents": f"m = {rock.m:g}, n = 2", "On the curves": "Porosity, %"}
    )
    page.notes(
        "Enter with R_t/R_w, go across to the porosity, and read S_w below. At S_w = 1 the ratio "
        "is the formation factor F. De Witte's equation (6-11)."
    )
    percent = np.array([2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40])
    ratios = rock_resistivity(formation_factor(percent[:, None] / 100, rock.m), 1, _SW)
    _grid(page, "R_t/R_w", 2, 2e4).curves(_SW, ratios, percent.tolist(), prefer=0.85)


def _solids(rock: Fluids) -> dict[str, str]:
    return {
        "Conductive solids": f"N = {number(rock.solids_n)} ohm·m, R_f = {number(rock.rf)} ohm·m"
    }


def _index(rock: Fluids, page: Page) -> None:
    page.parameters({**_solids(rock), "On the curves": "R_w, ohm·m"})
    page.notes(
        "Enter with R_t over the resistivity of the same rock full of water, go across to R_w, "
        "and read S_w below. The fresher the water, the more of the current the solids carry, and "
        "the less oil raises the resistivity. The curve for R_w = R_f is Archie's. De Witte's "
        "equation (6-14)."
    )
    waters = np.array([0.02, 0.3, 1, 2, 5, 10, 20, 100])
    rt, r0 = (rock_resistivity(1, waters[:, None], sw, rock.solids_n, rock.rf) for sw in (_SW, 1))
    _grid(page, "Resistivity index, R_t/R_0", 1, 1000).curves(
        _SW, rt / r0, waters.tolist(), prefer=0.1
    )


def _ratio(rock: Fluids, clean: bool, page: Page) -> None:
    fixed = (
        {"Rock": "Clean"} if clean else {**_solids(rock), "Water": f"R_w = {number(rock.rw)} ohm·m"}
    )
    page.parameters({**fixed, "Invaded zone": "S_wi = √S_w", "On the curves": "R_mf/R_w"})
    page.notes(
        "Enter with R_t/R_i, go across to R_mf/R_w, and read S_w below. No porosity is needed. "
        "The relation of the two saturations is for oil heavier than 30° API. De Witte's "
        "equations (6-21) and (6-22)."
    )
    ratios = np.array([0.5, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100])
    solids = (np.inf if clean else rock.solids_n, rock.rf)
    rt = rock_resistivity(1, rock.rw, _SW, *solids)
    ri = rock_resistivity(1, rock.rw * ratios[:, None], np.sqrt(_SW), *solids)
    _grid(page, "R_t/R_i", 0.01, 50).curves(_SW, rt / ri, ratios.tolist(), prefer=0.8)


def _apparent_factor(rock: Fluids, page: Page) -> None:
    page.parameters(
        {
            "Rock": "Full of water",
            "Conductive solids": f"R_f = {number(rock.rf)} ohm·m",
            "On the curves": "N, ohm·m",
        }
    )
    page.notes(
        "The apparent formation factor is R_0/R_w. Enter with R_w, go up to N, and divide the "
        "apparent factor by the value at the left to get the true one. A small N is a shaly rock. "
        "De Witte's equation (6-8); Vendel'shtein ascribes the same fall to the double layer."
    )
    grid = page.grid(
        Scale("Water resistivity, R_w, ohm·m", 0.01, 100),
        Scale("Apparent over true factor", 0.1, 2),
    )
    rw, solids_n = grid.x.samples(), np.array([0.5, 1, 2, 5, 10, 20, 50, 100, 200, 1000])
    grid.curves(rw, rock_resistivity(1, rw, 1, solids_n[:, None], rock.rf) / rw, solids_n.tolist())


def charts(config: Config) -> Iterator[Chart]:
    rock = config.album.fluids
    yield Chart("Saturation by Archie's model", "from porosity", partial(_archie, rock))
    yield Chart("Saturation by Archie's model", "from R_t and R_i", partial(_ratio, rock, True))
    yield Chart("Saturation by de Witte's model", "from R_0", partial(_index, rock))
    yield Chart("Saturation by de Witte's model", "from R_t and R_i", partial(_ratio, rock, False))
    yield Chart("Apparent formation factor", "against R_w", partial(_apparent_factor, rock))
