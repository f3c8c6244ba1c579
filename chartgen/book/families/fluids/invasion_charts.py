"""Invasion that is not a step (de Witte, Parts V and VII)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from chartgen.book.family import Chart
from chartgen.book.lengths import BookUnits
from chartgen.book.schema import Config
from chartgen.drawing.grid import Scale
from chartgen.drawing.lettering import number
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, WARM
from chartgen.fluids.invasion_profile import resistivities
from chartgen.physics.rocks import invasion
from chartgen.physics.rocks.waters import mixed_water
from chartgen.physics.thick.curves import departure_curves
from chartgen.plots.invaded_zone import SATURATION, outline, shade_hole
from chartgen.plots.palette import SONDES, ratio_axis
from chartgen.support.units import INCH, METRES_PER

_RT_RM = np.array([0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000])
_SWI, _SOR, _POROSITY, _WALL, _FRESHER = 0.35, 0.08, 0.25, 0.1, 10.0


def _departure(config: Config, kind: str, annulus: bool, page: Page) -> None:
    ri, di = config.album.fluids.ri_rm, config.album.fluids.di_d0
    if annulus:
        zones = [(ri, di), (_RT_RM / 4, 1.4 * di)]
        shape = {"Annulus": f"R_t/4, out to {number(1.4 * di)} d_0"}
        words = "Formation water, pushed ahead of the filtrate, makes a conductive ring."
    else:  # the filtrate's share falls in step with area, so its volume is that of the step
        spread = 0.7 * (di**2 - 1)
        edges = np.sqrt(di**2 + spread * np.linspace(-1, 1, 25))
        shares = 1 - (np.arange(24) + 0.5) / 24
        zones = [
            (ri, edges[0]),
            *zip(mixed_water(shares[:, None], ri, _RT_RM), edges[1:], strict=True),
        ]
        shape = {"Transition": f"From {number(edges[0], 2)} to {number(edges[-1], 2)} d_0"}
        words = "The filtrate thins out over a transition zone, and has the step's volume."
    name, spacing = SONDES[kind]
    page.parameters(
        {
            "Sonde": f"Ideal {name}",
            "Flushed zone": f"R_i/R_m = {number(ri)}",
            "Step": f"d_i/d_0 = {number(di)}",
            **shape,
            "On the curves": "R_t/R_m",
        }
    )
    page.notes(
        f"{words} The dashed curves are for the plain step, and each joins its solid curve at both "
        "ends. The gap between the two is what a chart for a step gets wrong. The bed is thick "
        "and isotropic."
    )
    grid = page.log_grid(
        (f"Spacing over hole diameter, {spacing}/d_0", 0.2, 500, 10), ratio_axis("R_a", 0.1, 3000)
    )
    x = grid.x.samples()
    for rt, curve in zip(_RT_RM, departure_curves(kind, x, _RT_RM, [(ri, di)]), strict=True):
        grid.plot(x, curve, WARM, 0.7, name=f"{rt:g}, dashed", dashes=DASHED)
    grid.curves(x, departure_curves(kind, x, _RT_RM, zones), _RT_RM.tolist(), prefer=0.95)


def _profiles(
    units: BookUnits,
    floods: dict[str, tuple[float, float]],
    varied: str,
    fixed: dict[str, str],
    page: Page,
) -> None:
    """`floods` are the filtrate's volume and the ratio of viscosities, by their labels."""
    page.parameters(
        {
            "Hole": units.diameter(2 * _WALL),
            "Rock": f"φ = {_POROSITY}, S_wi = {_SWI}, S_or = {_SOR}",
            "Waters": f"R_mf/R_w = {_FRESHER:g}",
            **fixed,
            "On the curves": varied,
        }
    )
    page.notes(
        "Buckley-Leverett flow into an oil sand, with Corey exponents of 2. The filtrate is the "
        "volume that has passed a unit area of the wall. Formation water is pushed ahead of it and "
        "makes the conductive annulus. Archie's exponent is 2."
    )
    unit, metres, end = ("in", INCH, 50.0) if units.is_field else ("m", 1.0, 1.3)
    upper, lower = page.stacked_grids(
        Scale(f"Radius, {unit}", 0, end, log=False), SATURATION, Scale("Resistivity, R/R_t", 0.1, 5)
    )
    shade_hole([upper, lower], _WALL / metres)
    labels = []
    for label, (filtrate, ratio) in floods.items():

        def flow(sw: np.ndarray, ratio: float = ratio) -> np.ndarray:
            return invasion.fractional_flow(*invasion.corey(sw, _SWI, _SOR), ratio)

        rings = invasion.buckley_leverett(flow, _SWI, _SOR, _WALL, filtrate, _POROSITY)
        resistivity, rt = resistivities(rings, _SWI, 1, 1, _FRESHER)
        radius = rings.radius / metres
        for grid, values, beyond, at in (
            (
                upper,
                rings.sw,
                _SWI,
                (rings.front_radius / metres, rings.front_saturation - 0.028),
            ),
            (lower, resistivity / rt, 1, (radius[-20], resistivity[-20] / rt)),
        ):
            grid.plot(*outline(radius, values, beyond, end), name=label)
            labels.append((grid, grid.points(*at), label))
    for grid, (x, y), label in labels:
        grid.note(x, y, label, 7.5, align=0.5)


def charts(config: Config) -> Iterator[Chart]:
    for annulus, shape in ((False, "a transition zone"), (True, "an annulus")):
        for kind, (name, _) in SONDES.items():
            draw = partial(_departure, config, kind, annulus)
            yield Chart(
                f"Departure curves with {shape}", f"ideal {name}", draw, name in config.kinds
            )
    title = "Saturation and resistivity profiles"
    unit = "in" if config.units.is_field else "cm"
    profiles = partial(_profiles, config.units)

    def spelt(filtrate: float) -> str:
        return number(filtrate / METRES_PER[unit], 2)

    volumes = {spelt(filtrate): (filtrate, 0.5) for filtrate in (0.02, 0.1, 0.25, 0.6)}
    draw = partial(profiles, volumes, f"Filtrate, {unit}", {"Viscosity": "μ_w/μ_o = 0.5"})
    yield Chart(title, "by volume of filtrate", draw)
    oils = {f"{ratio:g}": (0.25, ratio) for ratio in (0.02, 0.1, 0.5, 5)}
    draw = partial(profiles, oils, "μ_w/μ_o", {"Filtrate": f"{spelt(0.25)} {unit}"})
    yield Chart(title, "by viscosity", draw)
