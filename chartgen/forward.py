"""What a sonde reads in a thick bed: the checked face of the kernel."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Array, broadcast, positive, require_nested
from chartgen.errors import ChartgenError
from chartgen.sonde import Sonde, as_sonde

Zones = Iterable[tuple[ArrayLike, ArrayLike]]

GREATEST_CONTRAST = 1e12


def apparent_resistivity(
    sonde: str | Sonde,
    *,
    hole: ArrayLike,
    rm: ArrayLike,
    rt: ArrayLike,
    ri: ArrayLike | None = None,
    di: ArrayLike | None = None,
    zones: Zones | None = None,
    mandrel: ArrayLike | None = None,
) -> Any:
    """The reading of a centred sonde in a thick bed, in ohm·m. Arrays broadcast; NaN gives NaN.

    sonde: a formula such as "A2.0M0.5N".
    hole: the hole's diameter, m.
    rm, rt: the resistivities of the mud and the formation, ohm·m.
    ri, di: the invaded zone's resistivity, ohm·m, and outer diameter, m.
    zones: in place of `ri` and `di`, any number of (resistivity, outer diameter), inside out.
    mandrel: the diameter of an insulating tool body that carries ring electrodes, m.
    """
    readings = sounding(
        [as_sonde(sonde)], hole=hole, rm=rm, rt=rt, ri=ri, di=di, zones=zones, mandrel=mandrel
    )
    return readings[..., 0][()]


def sounding(
    sondes: Sequence[Sonde],
    *,
    hole: ArrayLike,
    rm: ArrayLike,
    rt: ArrayLike,
    ri: ArrayLike | None = None,
    di: ArrayLike | None = None,
    zones: Zones | None = None,
    mandrel: ArrayLike | None = None,
) -> Array:
    """`apparent_resistivity` for several sondes at once, along a new last axis."""
    zone_resistivities, zone_diameters = _named_zones(ri, di, zones)
    resistivities = {"rm": rm, **zone_resistivities, "rt": rt}
    diameters = {"hole": hole, **zone_diameters}
    if mandrel is not None and np.any(mandrel):
        diameters = {"mandrel": mandrel, **diameters}
    checked = {name: positive(name, value) for name, value in (resistivities | diameters).items()}
    columns = broadcast(**checked)
    for inner, outer in pairwise(diameters):
        require_nested(inner, checked[inner], outer, checked[outer])

    models = np.stack(columns, axis=-1).reshape(-1, len(columns))
    known = ~np.isnan(models).any(axis=1)
    resistivity = models[:, : len(resistivities)]
    diameter = models[:, -1 - len(zone_diameters) :]
    tool = models[:, len(resistivities)] if "mandrel" in diameters else np.zeros(len(models))
    if (resistivity.max(axis=1) > GREATEST_CONTRAST * resistivity.min(axis=1)).any():
        raise ChartgenError(
            f"the resistivities ({', '.join(resistivities)}) differ by more than "
            f"the limit of {GREATEST_CONTRAST:g} times"
        )

    from chartgen.physics import radial  # late, so that a refusal does not wait for numba

    result = np.full((len(models), len(sondes)), np.nan)
    for size in np.unique(tool[known]):
        rows = known & (tool == size)
        result[rows] = radial.readings(sondes, resistivity[rows], diameter[rows], float(size))
    return result.reshape(*columns[0].shape, len(sondes))


def require_both(ri: object, di: object) -> None:
    if (ri is None) != (di is None):
        raise ChartgenError("ri and di go together: give both, or neither for no invasion")


def _named_zones(
    ri: ArrayLike | None, di: ArrayLike | None, zones: Zones | None
) -> tuple[dict[str, ArrayLike], dict[str, ArrayLike]]:
    """The zones' resistivities and diameters, each under the name that a message should use."""
    require_both(ri, di)
    try:
        listed = [(r, d) for r, d in (() if zones is None else zones)]
    except (TypeError, ValueError):
        raise ChartgenError("zones must be a list of (resistivity, outer diameter)") from None
    if ri is not None and di is not None:
        if listed:
            raise ChartgenError("give either ri and di or zones, not both")
        return {"ri": ri}, {"di": di}
    return (
        {f"the resistivity of zone {n}": r for n, (r, _) in enumerate(listed, 1)},
        {f"the diameter of zone {n}": d for n, (_, d) in enumerate(listed, 1)},
    )


def departure_curves(
    kind: str, spacing_d0: Array, rt_rm: ArrayLike, zones: Sequence[tuple[ArrayLike, ArrayLike]]
) -> Array:
    """Ra/Rm [model, spacing] of the ideal `normal` or `gradient`. Zones are (R/Rm, d/d0)."""
    from chartgen.physics import quadrature, radial

    columns = np.broadcast_arrays(1.0, *(r for r, _ in zones), rt_rm, 1.0, *(d for _, d in zones))
    resistivity, diameter = np.split(np.column_stack(columns), [len(zones) + 2], axis=1)
    reach = quadrature.reach(diameter.max() / 2, resistivity.max() / resistivity.min())
    return radial.ratios(
        quadrature.ideal_rule(kind, spacing_d0, 0.5, reach), resistivity, diameter / 2
    )


def reading_plane(
    sonde: Sonde, rt_rm: Array, ri_rm: Array, hole: float, di: float, mandrel: float
) -> Array:
    """Ra/Rm [rt, ri] for one geometry, which is far quicker than as many separate models."""
    from chartgen.physics import quadrature, radial

    contrast = max(rt_rm.max(), ri_rm.max(), 1.0) / min(ri_rm.min(), 1.0)
    rule = quadrature.sonde_rule([sonde], hole / 2, quadrature.reach(di / 2, contrast), mandrel / 2)
    plane = np.empty((len(rt_rm), len(ri_rm), 1))
    radial.fill_plane(rule, rt_rm, ri_rm, hole / 2, di / 2, plane)
    return plane[..., 0]
