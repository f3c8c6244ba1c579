"""The second family of wells. It is only for checking: tune and calibrate nothing on it.

Most of its wells are of plain uniform beds, and many have isotropic shales.
"""

from collections.abc import Callable

from ..geology import SAND, TIGHT, Well
from .column import Column
from .dice import Dice
from .second_logs import gamma_ray, spontaneous_potential
from .second_rocks import Chain, Deposition, Impermeable, Permeable, Range, around, shale

_GRADED_WELLS = 0.35
_ANISOTROPIC_WELLS = 0.5
_WELLS_WHOSE_SP_FOLLOWS_CONTRAST = 0.35
_MILLIVOLTS_A_DECADE = (62.0, 85.0)


def _deposition(
    dice: Dice, hole: float, rm: float, clay_rt: float, clay_gamma: float
) -> Deposition:
    return Deposition(
        dice,
        hole=hole,
        rm=rm,
        clay_rt=clay_rt,
        clay_gamma=clay_gamma,
        is_graded=dice.chance(_GRADED_WELLS),
        is_anisotropic=dice.chance(_ANISOTROPIC_WELLS),
        millivolts_a_decade=dice.uniform(*_MILLIVOLTS_A_DECADE),
        sp_follows_contrast=dice.chance(_WELLS_WHOSE_SP_FOLLOWS_CONTRAST),
    )


def _logged(site: Deposition, chain: Chain, start: float, length: float) -> Well:
    column = Column(site.succession(chain), start, length, site.hole, site.rm)
    sp = spontaneous_potential(column, site.dice)
    return column.well(sp, gamma_ray(column, site.dice), site.dice)


def _platform(
    dice: Dice, length: float, rm: float, rw: Range, dense_rt: Range, dense_share: float
) -> Well:
    """Shale, dense limestone, and limestone of 6 to 20% porosity.

    `dense_share` is the chance that dense limestone lies below either of the others.
    """
    hole = dice.one_of(0.171, 0.2, 0.216, 0.216, 0.244)
    site = _deposition(dice, hole, rm, dice.uniform(4, 9), dice.uniform(85, 135))
    mudstone = shale((1, 11), around(site.clay_rt, 1.8), site.clay_gamma)
    dense = Impermeable(TIGHT, (2, 15), dense_rt, (10, 26))
    porous = Permeable((1.5, 10), (25, 280), rw, (2.5, 6), (12, 26), clay=(0, 0.03), oil=0.25)
    rest = 1 - dense_share
    chain: Chain = {
        "shale": (mudstone, {"dense": dense_share, "porous": 0.75 * rest, "shale": 0.25 * rest}),
        "dense": (dense, {"shale": 0.45, "porous": 0.45, "dense": 0.1}),
        "porous": (porous, {"dense": dense_share, "shale": 0.7 * rest, "porous": 0.3 * rest}),
    }
    return _logged(site, chain, 900, length)


def carbonate(length: float, seed: int) -> Well:
    dice = Dice("second carbonate", seed)
    rm = dice.between(0.35, 2.5)
    rw = around(rm / dice.between(1.2, 9), 1.6)
    return _platform(dice, length, rm, rw, (dice.between(60, 300), 2500), dense_share=0.45)


def salt(length: float, seed: int) -> Well:
    """Carbonate in a salt mud. Its water may be much fresher, which reverses the SP."""
    dice = Dice("second salt", seed)
    rm = dice.between(0.03, 0.1)
    rw = around(dice.between(0.06, 0.7), 1.6)
    return _platform(dice, length, rm, rw, (dice.between(150, 600), 4000), dense_share=0.65)


def _sands(site: Deposition, sand: Permeable, streaks: float, length: float) -> Well:
    """Sand and shale. `streaks` is the weight of a cemented streak below either."""
    mudstone = shale((1.5, 12), around(site.clay_rt, 1.45), site.clay_gamma)
    streak = Impermeable(TIGHT, (0.4, 2), (25, 150), (18, 40))
    chain: Chain = {
        "shale": (mudstone, {"sand": 0.9, "shale": 0.1, "streak": streaks}),
        "sand": (sand, {"shale": 0.9, "sand": 0.1, "streak": streaks}),
        "streak": (streak, {"shale": 0.6, "sand": 0.4}),
    }
    return _logged(site, chain, 1800, length)


def basin(length: float, seed: int) -> Well:
    """Sand and shale with moderate invasion, and water from salty to fresher than the mud."""
    dice = Dice("second basin", seed)
    rm = dice.between(0.3, 4)
    hole = dice.one_of(0.2, 0.216, 0.251, 0.311)
    site = _deposition(dice, hole, rm, dice.between(2.5, 8), dice.uniform(90, 140))
    rw = around(rm * dice.between(0.12, 2), 1.5)
    sand = Permeable((1, 11), (9, 35), rw, (1.8, 5.5), (18, 40), clay=(0, 0.2), oil=0.25)
    return _sands(site, sand, 0.15, length)


def brine(length: float, seed: int) -> Well:
    """Sands of brine or oil, where a water sand has an Ri/Rt of about 10 to 30."""
    dice = Dice("second brine", seed)
    rm = dice.between(0.6, 3)
    hole = dice.one_of(0.2, 0.216, 0.244)
    site = _deposition(dice, hole, rm, dice.between(2, 7), dice.uniform(95, 135))
    rw = around(rm / dice.uniform(13, 32), 1.2)
    sand = Permeable((2, 13), (9, 32), rw, (3, 12), (18, 34), clay=(0, 0.06), oil=0.35)
    return _sands(site, sand, 0.04, length)


def crystalline(length: float, seed: int) -> Well:
    """Granite or gneiss, with dark dykes and fractured zones. The SP shows nothing."""
    dice = Dice("second crystalline", seed)
    water = dice.between(1, 60)
    hole = dice.one_of(0.076, 0.101, 0.122, 0.152)
    usual_rt = dice.between(7000, 35_000)
    usual_gamma = dice.between(30, 200)
    site = _deposition(dice, hole, water, usual_rt, usual_gamma)
    host = Impermeable(TIGHT, (3, 20), around(usual_rt, 3), around(usual_gamma, 1.2), (1, 1.15))
    dyke = Impermeable(TIGHT, (1, 8), around(usual_rt, 2), (12, 40))
    fractured = Impermeable(SAND, (0.4, 4), around(usual_rt / 14, 2.2), around(usual_gamma, 1.3))
    chain: Chain = {
        "host": (host, {"fractured": 0.65, "host": 0.25, "dyke": 0.1}),
        "fractured": (fractured, {"host": 0.95, "dyke": 0.05}),
        "dyke": (dyke, {"host": 0.7, "fractured": 0.3}),
    }
    return _logged(site, chain, 60, length)


def alluvium(length: float, seed: int) -> Well:
    """Channels of gravel and sand in the clay of a flood plain."""
    dice = Dice("second alluvium", seed)
    rm = dice.between(2.5, 20)
    hole = dice.one_of(0.15, 0.2, 0.25, 0.31, 0.445, 0.56)
    site = _deposition(dice, hole, rm, dice.between(7, 20), dice.uniform(75, 125))
    rw = around(dice.between(7, 35), 1.25)
    clay = shale((1.5, 12), around(site.clay_rt, 1.5), site.clay_gamma, most_anisotropy=1.3)
    sand = Permeable((1.5, 11), (3, 6.5), rw, (1.3, 3), (22, 42), clay=(0, 0.12))
    gravel = Permeable((1.5, 9), (5.5, 10), rw, (1.3, 3), (18, 36), clay=(0, 0.04))
    chain: Chain = {
        "clay": (clay, {"sand": 0.65, "gravel": 0.25, "clay": 0.1}),
        "sand": (sand, {"clay": 0.7, "gravel": 0.3}),
        "gravel": (gravel, {"clay": 0.9, "sand": 0.1}),
    }
    return _logged(site, chain, 25, length)


def coal(length: float, seed: int) -> Well:
    """Cyclothems: shale over coal over its seat earth, on siltstone or sandstone."""
    dice = Dice("second coal", seed)
    rm = dice.between(2, 15)
    hole = dice.one_of(0.076, 0.1, 0.123, 0.15)
    site = _deposition(dice, hole, rm, dice.between(14, 32), dice.uniform(105, 150))
    rw = around(rm * dice.between(0.35, 1.6), 1.25)
    mudstone = shale((1.5, 13), around(site.clay_rt, 1.4), site.clay_gamma, most_anisotropy=1.4)
    siltstone = shale((1, 8), around(1.5 * site.clay_rt, 1.25), 0.82 * site.clay_gamma, 1.25)
    sandstone = Permeable((1.5, 11), (10, 50), rw, (1.4, 3.5), (25, 45), clay=(0, 0.1))
    seam = Impermeable(TIGHT, (0.5, 4), (150, 900), (10, 30))
    chain: Chain = {
        "shale": (mudstone, {"coal": 0.5, "sandstone": 0.35, "siltstone": 0.15}),
        "coal": (seam, {"shale": 0.6, "siltstone": 0.4}),
        "siltstone": (siltstone, {"sandstone": 0.55, "shale": 0.45}),
        "sandstone": (sandstone, {"shale": 0.85, "coal": 0.15}),
    }
    return _logged(site, chain, 220, length)


CASES: dict[str, Callable[[float, int], Well]] = {
    "carbonate": carbonate,
    "salt": salt,
    "brine": brine,
    "crystalline": crystalline,
    "alluvium": alluvium,
    "coal": coal,
    "basin": basin,
}
