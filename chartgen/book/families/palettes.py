"""BKZ palettes: lateral departure curves, to be matched with a sounding on tracing paper."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from chartgen.book.families.departure import describe, invasion_parameters
from chartgen.book.family import Chart, Family
from chartgen.book.schema import Config
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import WARM, Box
from chartgen.plots.palette import Invasion, draw_curves


def _draw(config: Config, invasion: Invasion, page: Page) -> None:
    page.parameters(
        {"Sonde": "Ideal lateral", **invasion_parameters(invasion), "On the curves": "R_t/R_m"}
    )
    page.notes(
        "Plot R_a against AO on tracing paper at this length per decade, and mark the point "
        "(d_0, R_m). Lay that mark on the cross, keep the axes parallel, and read R_t/R_m from "
        "the curve that the points follow. For a thick bed."
    )
    grid = page.log_grid(
        ("Sonde length, AO/d_0  (L/d)", 0.5, 500, 10),
        ("Apparent resistivity, R_a/R_m  (ρ_k/ρ_c)", 0.1, 3000, 22),
    )
    x, y = grid.points(1.0, 1.0)
    grid.reserve(Box(x - 4, y - 4, x + 4, y + 4))
    draw_curves(grid, "gradient", config.album.rt_rm, invasion, config.anisotropy)
    cross = [[(x - 4, y), (x + 4, y)], [(x, y - 4), (x, y + 4)]]
    page.sheet.lines(cross, WARM, 1.8, clip=grid.box)


def chart(config: Config, invasion: Invasion) -> Chart:
    title = f"{'Three' if invasion else 'Two'}-layer BKZ palette"
    return Chart(title, describe(invasion), partial(_draw, config, invasion))


def _charts(config: Config) -> Iterator[Chart]:
    settings = config.album.palettes
    for invasion in (None, *product(settings.ri_rm, settings.di_d0)):
        yield chart(config, invasion)


FAMILY = Family("BKZ palettes", "BKZ", _charts)
