"""Summing up a zone of a well: its thicknesses, its means and its pay."""

from collections.abc import Iterator

import numpy as np

from chartgen.field.means import mean, mean_saturation
from chartgen.field.pay import pay_of
from chartgen.field.profile import Profile
from chartgen.field.zone import WHOLE_LOG, Zone
from chartgen.field.zoning import Span
from chartgen.support.arrays import Array
from chartgen.support.units import Lengths

_WORTH_A_NOTE = 0.05
"""A share of the logged rock, or of the net."""


def summed_up(profile: Profile, span: Span, elevation: float | None, lengths: Lengths) -> Zone:
    """`elevation` is that of the depths' zero."""
    thickness = profile.thickness(span)
    logged = thickness * np.isfinite(profile.rt.value)
    net = thickness * profile.is_net
    end_of_log = float(profile.depth[-1])
    bottom = end_of_log if span.bottom is None and span.top < end_of_log else span.bottom
    is_borrowed = _is_its_neighbours(profile, thickness)
    own = net * (not is_borrowed)
    rt, tds, sw = mean(profile.rt, own), mean(profile.tds, own), mean_saturation(profile, own)
    pay = pay_of(profile, span)

    def above_sea(depth: float | None) -> float | None:
        return None if elevation is None or depth is None else elevation - depth

    gross = None if bottom is None else bottom - span.top
    notes = [
        *_of_cover(profile, span, gross, logged.sum(), lengths),
        *_of_net(profile, own, lengths),
        *["Its net rock is only the edge of the next zone's, so it has no means."] * is_borrowed,
    ]
    return Zone(
        name=span.name,
        top=span.top,
        bottom=bottom,
        top_elevation=above_sea(span.top),
        bottom_elevation=above_sea(bottom),
        gross=gross,
        logged=float(logged.sum()),
        net=float(net.sum()) if logged.any() else None,
        rt=rt.value,
        rt_low=rt.low,
        rt_high=rt.high,
        tds=tds.value,
        tds_low=tds.low,
        tds_high=tds.high,
        sw=sw.value,
        sw_low=sw.low,
        sw_high=sw.high,
        pay=pay.likely,
        pay_low=pay.low,
        pay_high=pay.high,
        pay_intervals=pay.intervals,
        verdict=profile.verdict_over(thickness) if logged.any() else "",
        note=" ".join(notes),
    )


def _is_its_neighbours(profile: Profile, thickness: Array) -> bool:
    """Whether all of a zone's net rock is sand that reaches a little over its top or bottom."""
    rows = np.flatnonzero(thickness > 0)
    if not profile.is_net[rows].any() or profile.is_net[rows].all():
        return False
    is_edge = np.zeros(len(thickness), bool)
    for inward, outside in ((rows, rows[0] - 1), (rows[::-1], rows[-1] + 1)):
        sand = inward[: np.argmin(profile.is_net[inward])]
        goes_on = 0 <= outside < len(thickness) and profile.is_net[outside]
        is_edge[sand] = goes_on and thickness[sand].sum() <= profile.boundary_error
    return bool((is_edge == profile.is_net)[rows].all())


def _of_cover(
    profile: Profile, span: Span, gross: float | None, logged: float, lengths: Lengths
) -> Iterator[str]:
    if gross == 0:
        yield "It has no thickness here: the next top is at the same depth."
        return
    if gross is None or not logged:
        yield "Not logged: no depth of this zone has an Rt."
        return
    if gross - logged > profile.step:
        share = f"{lengths.depth(logged, '.1f')} of its {lengths.depth(gross, '.1f')}"
        yield f"Only partly logged: the numbers are of {share}."
    if profile.thickness(span)[profile.is_guessed].sum() > _WORTH_A_NOTE * logged:
        yield "No SP or gamma ray tells the rock, so the net may miss sands that are not invaded."
    if span.bottom is None and span.name != WHOLE_LOG:
        yield "Perhaps only partly logged: it has no bottom, and is cut at the last depth."


def _of_net(profile: Profile, net: Array, lengths: Lengths) -> Iterator[str]:
    def much(where: Array) -> str:
        """The net rock `where`, in words, or nothing if it is little."""
        part = net[where].sum()
        is_much = part > _WORTH_A_NOTE * net.sum()
        return f"{lengths.depth(part, '.1f')} of the net rock" if is_much else ""

    if part := much(profile.is_floor):
        yield f"In {part} the logs give only the least Rt, so the mean may be higher."
    for name, curve in (("TDS", profile.tds), ("Sw", profile.sw)):
        has_none = np.isnan(curve.value)
        if net[~has_none].any() and (part := much(has_none)):
            yield f"The mean {name} leaves out {part}, which has none."
    if part := much(profile.sw.low > 1):
        yield f"Sw is well over 1 in {part}, and counts as 1: check Rw, the porosity and m."
