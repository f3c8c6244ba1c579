"""The first family of wells, for tuning and for calibrating intervals. It is meant to be broad."""

from collections.abc import Callable, Iterator
from functools import partial

from scipy.ndimage import gaussian_filter1d

from ..geology import STEP, Well
from .column import Column, Unit
from .dice import Dice
from .first_rocks import Country
from .leaky_cable import spontaneous_potential

_GAMMA_BLUR = 0.2
"""Metres."""
_NOISE_REACH = 1.5
_SLOW_REACH = 60
"""Samples over which the logs' noise, and the SP's slow wander, are smoothed."""


def _succession(dice: Dice, weights: dict[Callable[[], Unit], float]) -> Iterator[Unit]:
    """Units drawn by their weights, never two of a sort in a row."""
    last = None
    while True:
        last = dice.weighted({sort: weight for sort, weight in weights.items() if sort is not last})
        yield last()


def _logged(
    country: Country, units: Iterator[Unit], start: float, length: float, sp_wander: float = 0.7
) -> Well:
    """The well with its SP and gamma ray. `sp_wander` is in millivolts."""
    dice = country.dice
    column = Column(units, start, length, country.hole, country.rm)
    count = len(column.cells)

    shale_line = dice.uniform(-40, 40) + dice.uniform(-0.1, 0.1) * (column.cells - start)
    sp = spontaneous_potential(column) + shale_line
    sp += sp_wander * dice.wander(count, _SLOW_REACH)
    sp += dice.uniform(0.4, 1.2) * dice.wander(count, _NOISE_REACH)

    gamma = gaussian_filter1d(column.of_cells("gamma"), _GAMMA_BLUR / STEP)
    counting_noise = dice.uniform(0.3, 0.55) * gamma**0.5
    gamma += counting_noise * dice.wander(count, _NOISE_REACH)
    return column.well(sp, gamma.clip(min=0), dice)


def _carbonate_well(dice: Dice, length: float, rm: float, rw: float, densest: float) -> Well:
    """Shale, with tight and porous limestone. `densest` is the most ohm·m of tight rock."""
    country = Country(
        dice,
        hole=dice.one_of(0.156, 0.2, 0.2, 0.216, 0.222, 0.251),
        rm=rm,
        rw=rw,
        shale_rt=dice.between(3, 15),
        shale_anisotropy=dice.uniform(1.15, 1.9),
        clean_gamma=dice.uniform(10, 30),
        shale_gamma=dice.uniform(90, 150),
        unevenness=dice.uniform(0.3, 1.3),
        membrane=dice.uniform(0.7, 1),
    )
    porosity = dice.uniform(0.07, 0.19)
    factor = porosity ** -dice.uniform(1.9, 2.15)
    di_d0 = dice.between(3, 8)
    shale = partial(country.shale, (0.8, 10), silt=0.15, hot=0.1)
    limestone = partial(country.tight, (2, 22), (densest / 20, densest))
    streak = partial(country.tight, (0.5, 3), (50, 400), gamma_index=(0.05, 0.35))
    porous = partial(country.permeable, (1, 10), factor, di_d0, oil=0.3, most_clay=0.15)
    weights = {shale: dice.between(0.4, 1.5), limestone: 1, streak: 0.2, porous: 0.8}
    return _logged(country, _succession(dice, weights), 1200, length)


def carbonate(length: float, seed: int) -> Well:
    dice = Dice("first carbonate", seed)
    rm = dice.between(0.4, 3.5)
    rw = rm / dice.between(2.5, 25)
    return _carbonate_well(dice, length, rm, rw, densest=dice.between(800, 3000))


def salt(length: float, seed: int) -> Well:
    """Carbonate drilled with a mud about as salty as its water."""
    dice = Dice("first salt", seed)
    rm = dice.between(0.03, 0.15)
    rw = dice.between(0.025, 0.1)
    return _carbonate_well(dice, length, rm, rw, densest=dice.between(1000, 5000))


def brine(length: float, seed: int) -> Well:
    """Sands of brine or oil, deeply invaded by a fresh mud."""
    dice = Dice("first brine", seed)
    rm = dice.between(0.5, 4)
    country = Country(
        dice,
        hole=dice.one_of(0.2, 0.216, 0.216, 0.251),
        rm=rm,
        rw=max(rm / dice.between(12, 50), 0.025),
        shale_rt=dice.between(2, 10),
        shale_anisotropy=dice.uniform(1.15, 1.9),
        clean_gamma=dice.uniform(15, 45),
        shale_gamma=dice.uniform(95, 150),
        unevenness=dice.uniform(0.3, 1.3),
        membrane=dice.uniform(0.8, 1),
    )
    porosity = dice.uniform(0.16, 0.3)
    factor = 0.81 / porosity**2
    di_d0 = dice.between(4, 11)
    shale = partial(country.shale, (2, 14), silt=0.2, hot=0.03)
    sand = partial(country.permeable, (1.5, 14), factor, di_d0, oil=0.35)
    streak = partial(country.tight, (0.3, 1.5), (30, 200))
    weights = {shale: 1, sand: 1, streak: 0.15}
    return _logged(country, _succession(dice, weights), 1500, length)


def crystalline(length: float, seed: int) -> Well:
    """Intact rock of any gamma ray, cut by thin fractured zones, in a hole full of water."""
    dice = Dice("first crystalline", seed)
    water = dice.between(3, 200)
    country = Country(
        dice,
        hole=dice.one_of(0.076, 0.096, 0.115, 0.14, 0.16),
        rm=water,
        rw=water,
        shale_rt=float("nan"),
        shale_anisotropy=1.0,
        clean_gamma=dice.between(10, 120),
        shale_gamma=dice.uniform(140, 300),
        unevenness=dice.uniform(0.3, 1.3),
    )
    usual_rt = min(max(water * dice.between(100, 1200), 2500), 40_000)
    usual_index = dice.uniform(0, 0.8)
    contacts = dice.uniform(0, 0.5)

    def units() -> Iterator[Unit]:
        while True:
            is_other_rock = dice.chance(contacts)
            index = (0, 1) if is_other_rock else (usual_index, usual_index + 0.1)
            intact = country.tight((2.5, 25), (usual_rt / 2.5, usual_rt * 2.5), index)
            yield intact
            if dice.chance(0.85):
                yield country.fractured((0.3, 4), host=intact[-1])

    return _logged(country, units(), 100, length, sp_wander=dice.between(1, 8))


def alluvium(length: float, seed: int) -> Well:
    """Clay, sand and gravel with fresh water, in a wide hole."""
    dice = Dice("first alluvium", seed)
    rm = dice.between(2, 20)
    country = Country(
        dice,
        hole=dice.between(0.15, 0.6),
        rm=rm,
        rw=min(max(rm * dice.between(0.6, 3), 5), 50),
        shale_rt=dice.between(5, 26),
        shale_anisotropy=dice.uniform(1.05, 1.5),
        clean_gamma=dice.uniform(20, 60),
        shale_gamma=dice.uniform(90, 140),
        unevenness=dice.uniform(0.2, 1.1),
        membrane=dice.uniform(0.3, 0.9),
    )
    di_d0 = dice.between(1.3, 2.8)
    clay = partial(country.shale, (1.5, 14), silt=0.25)
    sand = partial(country.permeable, (1.2, 12), dice.uniform(3.5, 5.5), di_d0)
    gravel = partial(country.permeable, (1.5, 12), dice.uniform(6, 9), di_d0, most_clay=0.12)
    weights = {clay: 2, sand: 1, gravel: dice.uniform(0.1, 1)}
    return _logged(country, _succession(dice, weights), 40, length)


def coal(length: float, seed: int) -> Well:
    """Shale, silt, sandstone and seams of coal, in a slim hole."""
    dice = Dice("first coal", seed)
    rm = dice.between(2, 15)
    country = Country(
        dice,
        hole=dice.one_of(0.076, 0.096, 0.12, 0.14, 0.16),
        rm=rm,
        rw=rm * dice.between(0.25, 1.5),
        shale_rt=dice.between(10, 45),
        shale_anisotropy=dice.uniform(1.1, 1.7),
        clean_gamma=dice.uniform(12, 35),
        shale_gamma=dice.uniform(100, 170),
        unevenness=dice.uniform(0.2, 1.1),
        membrane=dice.uniform(0.5, 1),
    )
    factor = dice.between(12, 42)
    di_d0 = dice.between(1.5, 4)
    shale = partial(country.shale, (2, 14), silt=0.35)
    sandstone = partial(country.permeable, (1.5, 12), factor, di_d0, most_clay=0.35)
    seam = partial(country.tight, (0.4, 5), (150, 1200), gamma_index=(0, 0.1))
    weights = {shale: 2.5, sandstone: 1, seam: dice.uniform(0.5, 1.2)}
    return _logged(country, _succession(dice, weights), 150, length)


CASES: dict[str, Callable[[float, int], Well]] = {
    "carbonate": carbonate,
    "salt": salt,
    "brine": brine,
    "crystalline": crystalline,
    "alluvium": alluvium,
    "coal": coal,
}
