"""Options that several commands share, and their conversion to metres and ohm·m."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from chartgen.cli import declared, library
from chartgen.errors import ChartgenError, blaming, option
from chartgen.options.table import EVERY_KEY
from chartgen.support import units


def quantity(name: str, parse: Callable[[str], Any], metavar: str, help: str, **more: Any) -> Any:
    """An option whose text is parsed by `parse`."""

    def parser(text: Any) -> Any:
        try:
            return parse(text) if isinstance(text, str) else text
        except ChartgenError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(name, parser=parser, metavar=metavar, help=help, **more)


def resistivity(name: str, meaning: str) -> Any:
    return quantity(name, EVERY_KEY["rt"].amount, "R", f"{meaning}, ohm·m.")


def of_table(name: str, help: str = "") -> Any:
    """One number, which is read and bounded as the table of options says."""
    key = EVERY_KEY[name]
    metavar = key.metavar.partition("|")[0]
    return quantity(option(name), key.amount, metavar, help or key.meaning)


def as_text(name: str, *aliases: str, **more: Any) -> Any:
    key = EVERY_KEY[name]
    return typer.Option(option(name), *aliases, metavar=key.metavar, help=key.meaning, **more)


def split(text: str, separator: str, example: str) -> tuple[str, str]:
    before, found, after = text.rpartition(separator)
    if not (found and before.strip() and after.strip()):
        raise ChartgenError(f"'{text}' must be written like {example}")
    return before.strip(), after.strip()


def pair(text: str) -> tuple[float, float]:
    first, second = split(text, ":", "1.5:20")
    return units.number(first), units.number(second)


ConfigName = Annotated[
    str, typer.Argument(metavar="CONFIG_OR_PRESET", help="A TOML file or a preset.")
]
FormulasOrSp = Annotated[
    list[str],
    typer.Option(
        "--sonde", metavar="S", help="A formula like A16inM, a preset's name, or SP. Repeat it."
    ),
]
Hole = Annotated[float, of_table("hole", "Hole diameter, like 8in or 216mm.")]
Mud = Annotated[float, resistivity("--rm", "Mud resistivity")]
Invaded = Annotated[float | None, resistivity("--ri", "Resistivity of the invaded zone")]
Shoulder = Annotated[
    float | None, resistivity("--shoulder", "Resistivity of the rock above and below a thin bed")
]
Mandrel = Annotated[
    float | None,
    of_table("mandrel"),
]
Anisotropy = Annotated[
    float | None,
    of_table("anisotropy", "√(Rv/Rh) of the rock, like 1.5."),
]
ReadingError = Annotated[float, of_table("error", "Standard error of a reading: 0.05 or 5%.")]
Sheet = Annotated[str | None, as_text("sheet", "--frame")]
Cementation = Annotated[float, of_table("m", "In F = φ^−m.")]
SaturationExponent = Annotated[float, of_table("n", "The saturation exponent.")]
Solids = Annotated[float, resistivity("--rf", "Conductive solids")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="A .pdf, .png or .svg.")]
LogPlot = Annotated[
    Path | None,
    typer.Option(
        "--plot",
        metavar="FILE",
        help="A .pdf print, an .html report, a .png or a .svg.",
        rich_help_panel=declared.PICTURES,
    ),
]
Scale = Annotated[str | None, as_text("scale", rich_help_panel=declared.PICTURES)]
Paper = Annotated[str | None, as_text("paper", rich_help_panel=declared.PICTURES)]
Jobs = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        min=1,
        help="Wells at once. Default: one a core.",
        rich_help_panel=declared.SEVERAL_WELLS,
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS",
        help="Run the wells on this Dask cluster.",
        rich_help_panel=declared.SEVERAL_WELLS,
    ),
]
With = Annotated[list[Path] | None, as_text("with")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
READ_RI = EVERY_KEY["ri"]._replace(
    help="The invaded zone's resistivity. Default: the curve RI.",
    takes_curve=True,
    section=EVERY_KEY["rt"].section,
)
"""To salinity and saturation, Ri is a result of the fit and not something told to it."""


def sondes_or_sp(formulas: list[str]) -> dict[str, Any]:
    """As `sondes`, but the SP may be among them. It stands for itself."""
    found: dict[str, Any] = {}
    for text in formulas:
        found |= {text: text} if library.is_sp(text) else sondes([text])
    return found


def sondes(formulas: list[str]) -> dict[str, Any]:
    """The sondes by the names they were given. A preset's name stands for all of its sondes."""

    found: dict[str, Any] = {}
    for text in formulas:
        if text.lower() in library.presets():
            found |= {
                str(sonde): sonde for sonde in library.load(library.preset_path(text)).config.sondes
            }
        else:
            with blaming("--sonde"):
                found[text] = library.as_tool(text)
    return found
