"""The numbered steps of the guide, which speak only of the book's own tools and charts."""

from collections.abc import Callable, Collection, Sequence

from chartgen.book.catalogue import Entry
from chartgen.book.family import distinct
from chartgen.book.names import usual_name
from chartgen.book.schema import Config
from chartgen.drawing.lettering import number
from chartgen.model.tool import investigation

Prefixes = Collection[str]
"""Of the charts that the album prints, such as `Thk`."""

_DE_WITTES_DI_D0 = 6
_UNKNOWNS = 3
"""Rt, Ri and di."""


def steps(config: Config, entries: Sequence[Entry]) -> list[str]:
    printed = {entry.number.partition("-")[0] for entry in entries}
    return [text for step in _STEPS if (text := step(config, printed))]


def first_di_d0(config: Config) -> float:
    """The one to try first, of those that have apparent-resistivity charts."""
    return min(config.album.apparent.di_d0, key=lambda ratio: abs(ratio - _DE_WITTES_DI_D0))


def _printing(config: Config, printed: Prefixes) -> str:
    return (
        "Print at 100%. A chart with a bar at its foot has that length to a decade on both axes, "
        "so one tracing fits all of those. Check the bar with a ruler."
    )


def _reading(config: Config, printed: Prefixes) -> str:
    if not config.has_mud:
        return "Read R_a in the middle of the bed. The hole's diameter d_0 is that of the tool."
    return (
        "Read R_a in the middle of the bed, take d_0 from the caliper, and bring R_m to the bed's "
        "temperature. Divide each reading by R_m."
    )


def _thickness(config: Config, printed: Prefixes) -> str:
    text = "Most charts are for a thick bed. A resistive bed can need tens of spacings to be one."
    if "Thk" in printed:
        text += " Yours is thick where the curves of the bed-thickness charts (Thk) level off."
    if "Thn" in printed:
        text += " For a bed that is both thin and invaded, use the thin-bed charts (Thn)."
    return text


def _no_invasion(config: Config, printed: Prefixes) -> str:
    if "Cor" not in printed:
        return ""
    return "With no invasion, one reading and its borehole-correction chart (Cor) give R_t."


def _invasion(config: Config, printed: Prefixes) -> str:
    sentences = ["With invasion, it takes three readings to find R_t, R_i and d_i."]
    if len(distinct(config.sondes)) < _UNKNOWNS:
        sentences.append("With fewer, take d_i or R_i from elsewhere, and try more than one value.")
    curves = " or ".join(prefix for prefix in ("BKZ", "Dep") if prefix in printed)
    if curves and len(distinct(config.electrode_sondes)) >= _UNKNOWNS:
        sentences.append(f"Plot them against spacing, and match a departure curve ({curves}).")
        if config.mandrel:
            sentences.append("Those curves leave out the mandrel.")
    if "Tor" in printed:
        sentences.append("The tornado charts (Tor) give R_t from the ratios of three readings.")
    return " ".join(sentences)


def _de_witte(config: Config, printed: Prefixes) -> str:
    sondes = sorted((sonde for sonde, _ in distinct(config.electrode_sondes)), key=investigation)
    if "App" not in printed or len(sondes) < 2:
        return ""
    shallow, middle, deep = (usual_name(sondes[at]) for at in (0, len(sondes) // 2, -1))
    text = (
        "Or follow de Witte, on the apparent-resistivity charts (App). "
        f"Assume d_i = {number(first_di_d0(config))} d_0, and take the reading of the {shallow} "
        f"as a first R_i. Find R_t on the chart of the {deep}, and with it a better R_i on that "
        f"of the {shallow}. Repeat until both settle."
    )
    if len(sondes) >= _UNKNOWNS:
        text += f" If the chart of the {middle} then disagrees with its reading, try another d_i."
    return text


def _sp(config: Config, printed: Prefixes) -> str:
    if "SP" not in printed:
        return ""
    return (
        "A thin, resistive or deeply invaded bed shows only a share of its static SP. Read that "
        "share on the SP charts, and divide the SP by it before you take R_w: −40 mV at a share "
        "of 0.8 is −50 mV. Across tight rock, a deflection is no sign that the rock is permeable."
    )


_STEPS: tuple[Callable[[Config, Prefixes], str], ...] = (
    _printing,
    _reading,
    _thickness,
    _no_invasion,
    _invasion,
    _de_witte,
    _sp,
)
"""Each gives its paragraph, or nothing where the book has no use for it."""
