"""A curve that an option names, perhaps with its unit."""

from dataclasses import replace

from chartgen.logs.log import Curve, Log


def named_curve(log: Log, text: str) -> tuple[Curve, bool]:
    """From `DPHI` or `DPHI:%`, and whether a unit was stated. That unit replaces the file's."""
    name, _, unit = (part.strip() for part in text.rpartition(":"))
    own_names = {own.casefold() for curve in log.curves for own in (curve.name, curve.heading)}
    if not (name and unit) or text.casefold() in own_names:
        return log.curve(text), False
    return replace(log.curve(name), unit=unit), True
