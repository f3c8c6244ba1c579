"""What a log holds, and what `invert` would take from it, in words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.errors import ChartgenError
from chartgen.logs import recognise, second_look
from chartgen.logs.hole import hole_diameter
from chartgen.logs.log import Log
from chartgen.logs.sondes import sondes_of
from chartgen.logs.temperature import Heat
from chartgen.support.files import PathLike
from chartgen.wells.borehole import find_mud, hole_account, mud_account
from chartgen.wells.channels import Channel
from chartgen.wells.settings import Settings
from chartgen.wells.survey import whole_log
from chartgen.wells.unusable import closed_hole

_NAMED_KINDS = ("bit", "temperature", "sp", "gamma", "neutron", "density")


class Description(NamedTuple):
    title: str
    curves: list[tuple[str, ...]]
    """A row of headings, then a row for each curve."""
    header: list[tuple[str, str]]
    account: list[str]


def describe_log(
    file: PathLike,
    sheet: str | None = None,
    with_logs: Sequence[PathLike] = (),
    depth_unit: str | None = None,
) -> Description:
    settings = Settings(sheet=sheet, with_logs=with_logs, depth_unit=depth_unit)
    log = second_look.with_true_units(whole_log(file, settings))
    depth, *curves = log.curves
    title = (
        f"{file}: {f'well {log.name}, ' if log.name else ''}{len(depth.values)} depths from "
        f"{depth.values[0]:g} to {depth.values[-1]:g} {depth.unit}".rstrip()
    )
    verdicts = sondes_of(log)
    roles = {
        name: f"sonde {sonde} ({why})" if sonde else f"left out ({why})"
        for name, (sonde, why) in verdicts.items()
    }
    for kind in _NAMED_KINDS:
        if curve := recognise.find(kind, curves):
            roles[curve.name] = kind
    channels = [
        Channel(log.curve(name), sonde, why) for name, (sonde, why) in verdicts.items() if sonde
    ]
    account = [*log.remarks, *(channel.account() for channel in channels)]
    account += _borehole(log, channels, roles)

    rows: list[tuple[str, ...]] = [("Curve", "Unit", "Values", "Range", "Taken as")]
    for curve in curves:
        known = np.empty(0) if curve.is_text else curve.numbers()
        known = known[np.isfinite(known)]
        span = f"{known.min():.4g} to {known.max():.4g}" if len(known) else ""
        rows.append((curve.name, curve.unit, str(len(known)), span, roles[curve.name]))
    header = [(item.name, f"{item.value} {item.unit}") for item in log.parameters if item.value]
    return Description(title, rows, header, account)


def _borehole(log: Log, channels: list[Channel], roles: dict[str, str]) -> Iterator[str]:
    """The hole, the mud and the casing, or why they are not known. Their curves get `roles`."""
    try:
        hole = hole_diameter(log, None)
        roles |= {curve.name: "hole" for curve in hole.curves}
        yield hole_account(log, hole) if np.isfinite(hole.values).any() else "Hole: no values"
    except ChartgenError as error:
        yield f"Hole: {error}"
    rm = np.full(len(log.depth), np.nan)
    try:
        mud, refused = find_mud(log, None, Heat(), channels)
        roles |= {name: f"left out ({why})" for name, why in refused.items()}
        roles |= {c.name: "mud" for c in mud.curves if roles[c.name] != "temperature"}
        rm = mud.values
        yield mud_account(mud) if np.isfinite(rm).any() else "Mud: no values"
    except ChartgenError as error:
        yield f"Mud: {error}"
    if channels:
        yield from closed_hole(log, channels, rm, None).account
