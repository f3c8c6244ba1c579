"""What a sonde reads in one bed, thick or thin: the checked face of the kernel."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.errors import ChartgenError
from chartgen.forward import thin_bed
from chartgen.model.tool import Tool, body
from chartgen.physics.thick import radial
from chartgen.physics.tools import as_tool, thick_bed_readings
from chartgen.support.arrays import Array, broadcast, check_anisotropy, positive, require_nested
from chartgen.support.keywords import spellchecked

Zones = Iterable[tuple[ArrayLike, ArrayLike]]

GREATEST_CONTRAST = 1e12


@spellchecked
def apparent_resistivity(
    sonde: str | Tool,
    *,
    hole: ArrayLike,
    rm: ArrayLike,
    rt: ArrayLike,
    ri: ArrayLike | None = None,
    di: ArrayLike | None = None,
    zones: Zones | None = None,
    mandrel: ArrayLike | None = None,
    anisotropy: ArrayLike = 1.0,
    thickness: ArrayLike | None = None,
    shoulder: ArrayLike | None = None,
) -> Any:
    """The reading of a centred sonde in one bed, in ohm·m. Arrays broadcast; NaN gives NaN.

    sonde: a formula such as "A2.0M0.5N", or a tool such as "6FF40", "LL3" or "BK3".
    hole: the hole's diameter, m.
    rm, rt: the resistivities of the mud and the formation, ohm·m.
    ri, di: the invaded zone's resistivity, ohm·m, and outer diameter, m.
    zones: in place of `ri` and `di`, any number of (ohm·m, outer diameter in m), inside out.
    mandrel: the diameter of an insulating tool body that carries ring electrodes, m.
    anisotropy: λ = √(Rv/Rh) of all the rock. `rt`, `ri` and `zones` are then horizontal values.
    thickness, shoulder: of a thin bed, m, and the resistivity of the uninvaded rock above and
        below it, ohm·m. A lateral's reading is then its peak, and any other's is at the middle.

    >>> ra = apparent_resistivity("A2.0M0.5N", hole=0.2, rm=1.0, rt=55.0, ri=11.0, di=1.0)
    >>> print(f"{ra:.2f}")
    56.51
    """
    readings = sounding(
        [as_tool(sonde)],
        hole=hole,
        rm=rm,
        rt=rt,
        ri=ri,
        di=di,
        zones=zones,
        mandrel=mandrel,
        anisotropy=anisotropy,
        thickness=thickness,
        shoulder=shoulder,
    )
    return readings[..., 0][()]


def sounding(
    sondes: Sequence[Tool],
    *,
    hole: ArrayLike,
    rm: ArrayLike,
    rt: ArrayLike,
    ri: ArrayLike | None = None,
    di: ArrayLike | None = None,
    zones: Zones | None = None,
    mandrel: ArrayLike | None = None,
    anisotropy: ArrayLike = 1.0,
    thickness: ArrayLike | None = None,
    shoulder: ArrayLike | None = None,
) -> Array:
    """`apparent_resistivity` for several sondes at once, along a new last axis."""
    zone_resistivities, zone_diameters = named_zones(ri, di, zones)
    resistivities = {"rm": rm, **zone_resistivities, "rt": rt}
    diameters = {"hole": hole, **zone_diameters}
    if mandrel is not None and np.any(mandrel):
        diameters = {"mandrel": mandrel, **diameters}
    checked = {name: positive(name, value) for name, value in (resistivities | diameters).items()}
    checked["anisotropy"] = check_anisotropy(anisotropy)
    checked |= thin_bed.checked(thickness, shoulder)
    columns = dict(zip(checked, broadcast(**checked), strict=True))
    for inner, outer in pairwise(diameters):
        require_nested(inner, checked[inner], outer, checked[outer])

    require_room(sondes, checked["hole"])

    def stacked(names: Iterable[str]) -> Array:
        """[model, name]."""
        return np.column_stack([columns[name].ravel() for name in names])

    known = ~np.isnan(stacked(checked).sum(axis=1))
    resistivity = stacked(resistivities)
    diameter = stacked(["hole", *zone_diameters])
    bodies = columns["mandrel"].ravel() if "mandrel" in diameters else np.zeros(len(known))
    beds = radial.Zones(resistivity, diameter, columns["anisotropy"].ravel())

    result = np.full((len(known), len(sondes)), np.nan)
    if thickness is None:
        require_contrast(list(resistivities), resistivity, GREATEST_CONTRAST)
        for size in np.unique(bodies[known]):
            rows = known & (bodies == size)
            result[rows] = thick_bed_readings(sondes, _only(beds, rows), float(size))
    else:
        names = [*resistivities, "shoulder"]
        require_contrast(names, stacked(names), thin_bed.GREATEST_CONTRAST)
        thin = stacked(["thickness", "shoulder"])[known].T
        result[known] = thin_bed.readings(sondes, _only(beds, known), bodies[known], *thin)
    return result.reshape(*columns["rt"].shape, len(sondes))


def _only(beds: radial.Zones, rows: Array) -> radial.Zones:
    return radial.Zones(*(np.asarray(values)[rows] for values in beds))


def require_contrast(names: Sequence[str], resistivity: Array, limit: float) -> None:
    if (resistivity.max(axis=1) > limit * resistivity.min(axis=1)).any():
        raise ChartgenError(
            f"the resistivities ({', '.join(names)}) differ by more than "
            f"the limit of {limit:g} times"
        )


def require_room(tools: Sequence[Tool], hole: ArrayLike) -> None:
    for tool in tools:
        require_nested(f"the body of {tool}", body(tool), "the hole", hole)


def require_both(ri: object, di: object) -> None:
    if (ri is None) != (di is None):
        raise ChartgenError("ri and di go together: give both, or neither for no invasion")


def named_zones(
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
