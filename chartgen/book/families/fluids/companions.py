"""Temperature, and porosity in shaly rock."""

from collections.abc import Iterator

import numpy as np

from chartgen.book.family import Chart
from chartgen.book.schema import Config
from chartgen.drawing.grid import Scale
from chartgen.drawing.page import Page
from chartgen.drawing.sheet import DASHED, WARM
from chartgen.physics.rocks import clay, waters
from chartgen.support.units import celsius


def _temperature(page: Page) -> None:
    page.parameters(
        {
            "Fluid": "Salt water or mud",
            "Rule": "Arps's",
            "On the curves": "Resistivity at 75 °F (24 °C), ohm·m",
        }
    )
    page.notes(
        "Find the measured resistivity at its temperature, and follow the curves to the "
        "temperature of the bed. For example, 0.153 ohm·m at 75 °F is 0.080 ohm·m at 150 °F."
    )
    grid = page.grid(
        Scale("Temperature, °C", 0, 200, log=False), Scale("Resistivity, ohm·m", 0.01, 20)
    )
    for fahrenheit in range(50, 400, 50):
        x = grid.points(celsius(fahrenheit), 1)[0]
        page.sheet.line((x, grid.box.top), (x, grid.box.top - 2), colour=WARM)
        grid.note(x, grid.box.top - 4, f"{fahrenheit} °F", 8, align=0.5, colour=WARM)
    values = np.array([0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 20, 50])
    heat = grid.x.samples()
    grid.curves(heat, waters.arps(values[:, None], waters.ROOM, heat), values.tolist(), prefer=0.8)


def _frydecki(page: Page) -> None:
    page.parameters(
        {"Constants": "a = f = 40, b = −1.2, c = 1", "On the curves": "Gamma-ray index, I_g"}
    )
    page.notes(
        "An index is a reading's place between the lowest and the highest of two marker beds. "
        "Enter with the neutron-gamma index, go up to the gamma-ray index, and read the porosity. "
        "Frydecki's equation (7), with the constants of his region: check them against cores."
    )
    grid = page.grid(
        Scale("Neutron-gamma index, I_ng", 0, 1, log=False), Scale("Porosity, %", 2, 40)
    )
    neutron = grid.x.samples(400)
    gamma = np.array([0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8])
    porosity = 100 * clay.frydecki_porosity(neutron, gamma[:, None])
    porosity[porosity <= 0] = np.nan
    grid.curves(neutron, porosity, [f"{value:g}" for value in gamma], prefer=0.9)


def _cross_plot(page: Page) -> None:
    ends = {"Quartz": clay.QUARTZ, "Clay": clay.CLAY, "Water": clay.WATER}
    page.parameters(
        {name: f"{point[0]:g} g/cm³, φ_N = {100 * point[1]:g}%" for name, point in ends.items()}
    )
    page.notes(
        "Plot the density against the neutron porosity. Read the porosity in percent on the solid "
        "lines, and the clay volume on the dashed ones. A point left of the clean line has gas, or "
        "lighter grains than quartz. The end points are Szewczyk's."
    )
    grid = page.grid(
        Scale("Neutron porosity, φ_N, %", -5, 75, log=False),
        Scale("Bulk density, g/cm³", 2.7, 1.8, log=False),
    )

    def line(porosity: np.ndarray, volume: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shares = np.stack(np.broadcast_arrays(1 - porosity - volume, volume, porosity), -1)
        density, nphi = np.moveaxis(shares @ list(ends.values()), -1, 0)
        return 100 * nphi, density

    for name, (density, nphi) in list(ends.items())[:2]:
        x, y = grid.points(100 * nphi, density)
        page.sheet.dot(x, y, 1.0)
        grid.note(x + 1.5, y - 4, name, 9, style="bold")
    along, pores, volumes = np.linspace(0, 1, 110), np.arange(0, 41, 5), np.arange(0, 91, 10)
    for volume in volumes / 100:
        top = min(0.425, 1 - volume)
        share = f"{100 * volume:.0f}% clay"
        grid.plot(*line(top * along, np.array(volume)), WARM, 0.7, name=share, dashes=DASHED)
        x, y = grid.points(*line(np.array(top - 0.025 * (top < 0.425)), np.array(volume)))
        grid.note(x, y + 2 * (top == 0.425), share, 7.5, align=0.5, colour=WARM)
    grid.plot(*line(0.4 * along, 1 - 0.4 * along), weight=0.5)
    porosity = pores[:, None] / 100
    grid.curves(*line(porosity, along * (1 - porosity)), [f"{p}" for p in pores], prefer=0.06)


def charts(_: Config) -> Iterator[Chart]:
    yield Chart("Resistivity against temperature", "", _temperature)
    yield Chart("Porosity from neutron-gamma and gamma ray", "Frydecki's nomogram", _frydecki)
    yield Chart("Density-neutron cross-plot", "shaly sand", _cross_plot)
