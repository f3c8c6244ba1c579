"""The SP opposite one bed between like shoulders: the checked face of its solver."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.forward import thin_bed
from chartgen.forward.thick_bed import Zones, named_zones, require_contrast
from chartgen.physics.layered import sp
from chartgen.physics.layered.single_bed import Family, Setting
from chartgen.support.arrays import Array, broadcast, check_anisotropy, positive, require_nested
from chartgen.support.keywords import spellchecked
from chartgen.support.threads import thread_map

SP = "SP"


def is_sp(name: object) -> bool:
    """Whether the name of a sonde asks for the SP."""
    return isinstance(name, str) and name.strip().upper() == SP


@spellchecked
def sp_share(
    *,
    hole: ArrayLike,
    rm: ArrayLike,
    rt: ArrayLike,
    thickness: ArrayLike,
    shoulder: ArrayLike,
    ri: ArrayLike | None = None,
    di: ArrayLike | None = None,
) -> Any:
    """The SP at a permeable bed's middle, over its static SP. Arrays broadcast; NaN gives NaN.

    hole: the hole's diameter, m.
    rm, rt: the resistivities of the mud and the bed, ohm·m.
    thickness, shoulder: of the bed, m, and the resistivity of the shale above and below, ohm·m.
    ri, di: the invaded zone's resistivity, ohm·m, and outer diameter, m.

    >>> print(f"{sp_share(hole=0.2, rm=1.0, rt=20.0, thickness=1.5, shoulder=1.0):.2f}")
    0.71
    """
    positive("thickness", thickness)
    return share_in_bed(
        hole=hole, rm=rm, rt=rt, thickness=thickness, shoulder=shoulder, ri=ri, di=di
    )


def share_in_bed(
    *,
    hole: ArrayLike,
    rm: ArrayLike,
    rt: ArrayLike,
    ri: ArrayLike | None = None,
    di: ArrayLike | None = None,
    zones: Zones | None = None,
    mandrel: float | None = None,
    anisotropy: float = 1.0,
    thickness: ArrayLike | None = None,
    shoulder: ArrayLike | None = None,
) -> Any:
    """`sp_share` in any bed that `apparent_resistivity` takes. A thick one has all of its SP."""
    in_zones, of_zones = named_zones(ri, di, zones)
    rock = {**in_zones, "rt": rt}
    diameters = {"hole": hole, **of_zones}
    checked = {name: positive(name, v) for name, v in ({"rm": rm} | rock | diameters).items()}
    checked |= thin_bed.checked(thickness, shoulder)
    columns = dict(zip(checked, broadcast(**checked), strict=True))
    body = float(positive("mandrel", mandrel)) if mandrel else 0.0
    fabric = float(check_anisotropy(anisotropy))
    require_nested("mandrel", body, "hole", checked["hole"])
    for inner, outer in pairwise(diameters):
        require_nested(inner, checked[inner], outer, checked[outer])

    known = ~np.isnan(sum(columns.values()))
    found = np.where(known, 1.0, np.nan)
    if thickness is None or not known.any():
        return found[()]
    names = ["rm", "shoulder", *rock]
    resistivity = np.column_stack([columns[name][known] for name in names])
    require_contrast(names, resistivity, thin_bed.GREATEST_CONTRAST)
    diameter = np.column_stack([columns[name][known] for name in diameters])
    over_rm = resistivity[:, 1:] / resistivity[:, :1]
    found[known] = _shares(over_rm, diameter, columns["thickness"][known], body, fabric)
    return found[()]


def _shares(
    over_rm: Array, diameter: Array, thickness: Array, mandrel: float, anisotropy: float
) -> Array:
    """`over_rm` is the shoulder and then the zones. Beds of like rock share their modes."""
    _, kinds = np.unique(np.hstack([over_rm, diameter]), axis=0, return_inverse=True)
    order = np.argsort(kinds.ravel(), kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(kinds.ravel()[order])) + 1)

    def of_group(rows: Array) -> Array:
        shoulder, bed = np.split(over_rm[rows[0]], [1])
        hole, fronts = np.split(diameter[rows[0]], [1])
        setting = Setting(hole.item(), mandrel, anisotropy)
        family = Family(setting, shoulder, bed[None], fronts, thickness[rows], sp.ONE_BED)
        return sp.shares(family)[0, 0]

    return np.concatenate(thread_map(of_group, groups))[np.argsort(order)].clip(0, 1)
