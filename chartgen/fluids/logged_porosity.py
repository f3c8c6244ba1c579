"""The porosity that a well's own logs give: by its sonic, and to check a stated one by."""

from numbers import Real
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError, MissingError
from chartgen.fluids.ranges import ends_of, is_range
from chartgen.fluids.rock import Values
from chartgen.logs import porosity_logs
from chartgen.logs.depth_lines import depths_in, line_of
from chartgen.logs.log import Item, Log
from chartgen.logs.porosity_logs import LIMESTONE, SANDSTONE
from chartgen.physics.rocks.clay import wyllie_porosity
from chartgen.support import units
from chartgen.support.arrays import Array, running_median, span, window

_CARBONATE = "CARBONATE"
CONTRADICTED = "the well's own logs contradict the stated porosity"
_LEAST_GAP = 0.04
_LEAST_RELATIVE_GAP = 0.25
"""A log contradicts a stated porosity if it is off by both of these. A wrong matrix does less."""
_STEADY_OVER = 1.0
"""In metres. The edge of a bed contradicts nothing."""
_MUCH = 0.25
"""A share of the permeable rock that the logs cover."""


class Logged(NamedTuple):
    curves: list[str]
    each: Array
    """[log, depth], as fractions."""

    @property
    def likely(self) -> Array:
        """Their mean, in which gas, clay and a wrong matrix partly cancel."""
        count = np.isfinite(self.each).sum(axis=0)
        return np.nansum(self.each, axis=0) / np.where(count, count, np.nan)

    def __str__(self) -> str:
        return f"the curve{'s' * (len(self.curves) > 1)} {' and '.join(self.curves)}"


def carbonate_line(log: Log, is_carbonate: Array) -> list[Item]:
    """The header's line that gives the porosity logs their matrix."""
    return line_of(log, _CARBONATE, is_carbonate, "Where the setting is carbonate")


def _is_limestone(log: Log) -> Array:
    """Elsewhere the matrix is sandstone. An earlier release has only the whole well's setting."""
    if log.item(_CARBONATE) or not (setting := log.item("SETTING")):
        return depths_in(log, _CARBONATE)
    return np.full(len(log.depth), setting.value == "carbonate")


def logged_porosity(log: Log) -> Logged | None:
    """By the density and the neutron, or else by the sonic."""
    found = porosity_logs.porosity_logs(log.curves[1:])
    kinds = sorted(found.keys() & {"density", "neutron"} or found.keys() & {"sonic"})
    if not kinds:
        return None

    def porosity(kind: str) -> Array:
        either = (
            porosity_logs.in_matrix(kind, found[kind].values, m) for m in (LIMESTONE, SANDSTONE)
        )
        return np.where(_is_limestone(log), *either)

    each = [porosity(kind) for kind in kinds]
    return Logged([found[kind].curves[0].name for kind in kinds], np.array(each))


def sonic_porosity(values: Values) -> Array:
    if not (log := values.log):
        raise ChartgenError("--porosity sonic needs a log with a sonic curve")
    if not (reading := porosity_logs.porosity_logs(log.curves[1:]).get("sonic")):
        raise MissingError(
            f"--porosity sonic needs a sonic curve, and {log.source} has none", "sonic"
        )
    rock, is_limestone = values.rock, _is_limestone(log)
    usual = np.where(is_limestone, LIMESTONE.slowness, SANDSTONE.slowness)
    grains = np.asarray(rock.constants.get("sonic_matrix", usual))
    fluid, compaction = rock.constant("sonic_fluid"), rock.constant("sonic_compaction")
    if grains.min() <= 0 or grains.max() >= fluid or compaction < 1:
        raise ChartgenError(
            "--set: sonic_matrix must be under sonic_fluid, in µs/ft, and sonic_compaction must "
            "be at least 1"
        )
    values.account.append(
        f"Porosity: from the sonic curve {reading.curves[0].name} by Wyllie's time average, with "
        f"{span(grains)} µs/ft in the matrix and {fluid:g} in the fluid"
    )
    if "sonic_matrix" not in rock.constants:
        matrix = LIMESTONE.name if is_limestone.any() else SANDSTONE.name
        if is_limestone.any() and not is_limestone.all():
            matrix += f" {log.stretches(is_limestone)}, and else {SANDSTONE.name}"
        values.assume(
            f"The matrix for the sonic porosity is assumed to be {matrix}. "
            "For another, give --set sonic_matrix= in µs/ft."
        )
    return wyllie_porosity(porosity_logs.slowness(reading.values), grains, fluid) / compaction


def contradiction(log: Log, stated: tuple[float, float], is_permeable: Array) -> str | None:
    """The warning, if every porosity log is well outside a stated range in much of that rock."""
    if not (logged := logged_porosity(log)):
        return None
    rows = np.flatnonzero(is_permeable & np.isfinite(logged.each).all(axis=0))
    if len(rows) < 2:
        return None
    step = float(np.median(abs(np.diff(log.depth))))
    size = min(window(_STEADY_OVER, step), 2 * (len(rows) // 2) - 1)
    each = np.array([running_median(one[rows], size) for one in logged.each])
    low, high = stated
    is_lower = (each < low - max(_LEAST_GAP, _LEAST_RELATIVE_GAP * low)).all(axis=0)
    is_higher = (each > high + max(_LEAST_GAP, _LEAST_RELATIVE_GAP * high)).all(axis=0)
    if (is_lower | is_higher).mean() < _MUCH:
        return None
    worse = rows[max(is_lower, is_higher, key=np.sum)]
    place = log.lengths.depths(log.depth[worse].min(), log.depth[worse].max())
    said = f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}"
    return (
        f"{CONTRADICTED} of {said}: by {logged} it is about "
        f"{max(np.median(logged.likely[worse]), 0):.2f} in {len(worse) / len(rows):.0%} of the "
        f"permeable rock, from {place}. "
        "Check --porosity, take it from a log, or give each zone its own"
    )


def stated_ends(given: object) -> tuple[float, float] | None:
    """Of a porosity that is one number or a range, and None of a curve or a method."""
    if is_range(given):
        ends = ends_of("porosity", given)
        return ends[0], ends[-1]
    if isinstance(given, str | Real) and units.is_quantity(given):
        return (units.fraction(str(given)),) * 2
    return None
