"""Departure curves: the reading against the spacing (de Witte, Figs. II-1 to II-3)."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from chartgen.book.family import Chart, Family
from chartgen.book.schema import Config
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.plots.palette import SONDES, Invasion, draw_curves, ratio_axis


def describe(invasion: Invasion) -> str:
    if invasion is None:
        return "no invasion"
    return f"R_i/R_m = {number(invasion[0])}, d_i/d_0 = {number(invasion[1])}"


def invasion_parameters(invasion: Invasion) -> dict[str, str]:
    if invasion is None:
        return {"Invasion": "None"}
    return {
        "Invaded zone": f"R_i/R_m = {number(invasion[0])}",
        "Invasion diameter": f"d_i/d_0 = {number(invasion[1])}",
    }


def _draw(config: Config, kind: str, invasion: Invasion, page: Page) -> None:
    name, spacing = SONDES[kind]
    page.parameters(
        {
            "Sonde": f"Ideal {name}",
            **invasion_parameters(invasion),
            "Bed": "Thick",
            "On the curves": "R_t/R_m",
        }
    )
    page.notes(
        f"Enter with {spacing}/d_0 and R_a/R_m, and read R_t/R_m between the curves. Short "
        f"spacings read the mud and long ones the formation; in between, a {name} can read more "
        "than either. Point electrodes on the axis of the hole, with "
        + (
            "B and N at infinity."
            if kind == "normal"
            else "MN vanishingly short and B at infinity."
        )
    )
    grid = page.log_grid(
        (f"Spacing over hole diameter, {spacing}/d_0", 0.2, 500, 10),
        ratio_axis("R_a", min(config.album.rt_rm[0] * 0.7, 1), max(config.album.rt_rm[-1] * 3, 30)),
    )
    draw_curves(grid, kind, config.album.rt_rm, invasion, config.anisotropy)


def chart(config: Config, kind: str, invasion: Invasion) -> Chart:
    title = f"Departure curves for the {SONDES[kind][0]}"
    draw = partial(_draw, config, kind, invasion)
    return Chart(title, describe(invasion), draw, in_album=SONDES[kind][0] in config.kinds)


def _charts(config: Config) -> Iterator[Chart]:
    settings = config.album.departure
    for kind in SONDES:
        for invasion in (None, *product(settings.ri_rm, settings.di_d0)):
            yield chart(config, kind, invasion)


FAMILY = Family("Departure curves", "Dep", _charts)
