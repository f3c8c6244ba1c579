"""Options that several commands share, and their conversion to metres and ohm·m."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from chartgen.cli import library
from chartgen.errors import ChartgenError, blaming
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
    return quantity(name, units.positive_number, "R", f"{meaning}, ohm·m.")


def tool_diameter(text: str) -> float:
    return 0.0 if text == "0" else units.diameter(text)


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
Formulas = Annotated[
    list[str],
    typer.Option(
        "--sonde", metavar="S", help="A formula like A16inM, or a preset's name. Repeat it."
    ),
]
FormulasOrSp = Annotated[
    list[str],
    typer.Option(
        "--sonde", metavar="S", help="A formula like A16inM, a preset's name, or SP. Repeat it."
    ),
]
Hole = Annotated[
    float, quantity("--hole", units.diameter, "D", "Hole diameter, like 8in or 216mm.")
]
Mud = Annotated[float, resistivity("--rm", "Mud resistivity")]
Invaded = Annotated[float | None, resistivity("--ri", "Resistivity of the invaded zone")]
InvasionDiameter = Annotated[
    float | None, quantity("--di", units.length, "D", "Diameter of the invaded zone.")
]
Shoulder = Annotated[
    float | None, resistivity("--shoulder", "Resistivity of the rock above and below a thin bed")
]
Mandrel = Annotated[
    float | None,
    quantity("--mandrel", tool_diameter, "D", "Diameter of the insulating tool body."),
]
Anisotropy = Annotated[
    float | None,
    quantity("--anisotropy", units.positive_number, "λ", "√(Rv/Rh) of the rock, like 1.5."),
]
ReadingError = Annotated[
    float, quantity("--error", units.fraction, "E", "Standard error of a reading: 0.05 or 5%.")
]
Top = Annotated[
    float | None, quantity("--top", units.signed_length, "Z", "First depth: 300 or 980ft.")
]
Bottom = Annotated[float | None, quantity("--bottom", units.signed_length, "Z", "Last depth.")]
FirstDepth = Annotated[
    str | None, typer.Option("--top", metavar="Z", help="First depth: 300 or 980ft.")
]
LastDepth = Annotated[str | None, typer.Option("--bottom", metavar="Z", help="Last depth.")]
Sheet = Annotated[
    str | None,
    typer.Option("--sheet", "--frame", metavar="NAME", help="Of a file that holds several logs."),
]
Temperature = Annotated[
    list[str] | None,
    typer.Option(metavar="T|T@Z|CURVE", help="The well's, like 60C@1500. Repeat for a line."),
]
Gradient = Annotated[
    str | None, typer.Option(metavar="G", help="Of temperature, like 30C/km or 1.5F/100ft.")
]
Cementation = Annotated[float, quantity("--m", units.positive_number, "M", "In F = φ^−m.")]
SaturationExponent = Annotated[
    float, quantity("--n", units.positive_number, "N", "The saturation exponent.")
]
Solids = Annotated[float, resistivity("--rf", "Conductive solids")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="A .pdf, .png or .svg.")]
LogPlot = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", help="A .pdf print, an .html report, a .png or a .svg."),
]
Scale = Annotated[
    str | None, typer.Option("--scale", metavar="1:N", help="Of the print: 1:500 or 5in=100ft.")
]
Paper = Annotated[
    str | None, typer.Option("--paper", metavar="NAME", help="A4, A3, Letter, or one strip.")
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Wells at once. Default: one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run the wells on this Dask cluster.")
]
With = Annotated[
    list[Path] | None,
    typer.Option("--with", metavar="LOG", help="A file of more curves, such as a caliper."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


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
