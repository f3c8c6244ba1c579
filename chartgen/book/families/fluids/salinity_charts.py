"""From Rt and the formation factor to the salinity of the water."""

from collections.abc import Iterator

import numpy as np

from chartgen.book.family import Chart
from chartgen.book.schema import Config
from chartgen.drawing.grid import Scale
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, WARM
from chartgen.physics.rocks import salinity

_CT = 0.55
_FACTORS = (2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100)


def _draw(page: Page) -> None:
    page.parameters(
        {
            "Rock": "Clean, full of water",
            "Water": f"ct = {_CT:g}",
            "On the curves": "Formation factor, F",
        }
    )
    page.notes(
        "Bring R_t to 25 °C: multiply it by (T + 21.5)/46.5, with T in °C. Enter below, go up to "
        "the formation factor, and read the dissolved solids. For another ct, multiply by "
        f"ct/{_CT:g}. Oil and gas look like fresh water, and in very fresh water the true figure "
        "is lower."
    )
    grid = page.grid(
        Scale("R_t at 25 °C, ohm·m", 0.3, 300), Scale("Total dissolved solids, mg/L", 100, 100_000)
    )
    lower_ends = (grid.y.start, *salinity.CLASS_LIMITS)
    for name, limit in zip(salinity.CLASSES, lower_ends, strict=True):
        grid.plot([grid.x.start, grid.x.end], limit, WARM, 1.0, dashes=DASHED)
        y = grid.points(grid.x.start, limit)[1]
        is_fresher = limit < salinity.CLASS_LIMITS[2]  # then the curves are on the right
        x = grid.box.left + 2 if is_fresher else grid.box.right - 2
        grid.note(
            x, y + 3, name.capitalize(), 10, align=float(not is_fresher), style="bold", colour=WARM
        )
    rt = grid.x.samples()
    conductance = salinity.specific_conductance(rt / np.array(_FACTORS)[:, None])
    grid.curves(rt, salinity.tds_from_conductance(conductance, _CT), _FACTORS, prefer=0.55)


def charts(_: Config) -> Iterator[Chart]:
    yield Chart("Salinity of the water", "from R_t and the formation factor", _draw)
