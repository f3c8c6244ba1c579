from typing import Annotated, Any

import typer

from chartgen.cli import library, options
from chartgen.cli.terminal import print_json, print_rows
from chartgen.errors import blaming
from chartgen.support import units
from chartgen.support.compiled import small_job


def _zone(text: str) -> tuple[float, float]:
    resistivity, diameter = options.split(text, ":", "30:0.6m (resistivity:outer diameter)")
    return units.positive_number(resistivity), units.length(diameter)


@small_job()
def command(
    sonde: options.FormulasOrSp,
    hole: options.Hole,
    rm: options.Mud,
    rt: Annotated[float, options.resistivity("--rt", "True resistivity")],
    ri: options.Invaded = None,
    di: options.InvasionDiameter = None,
    zone: Annotated[
        list[str] | None,
        typer.Option(
            metavar="R:D", help="A zone's resistivity and outer diameter. Repeat outward."
        ),
    ] = None,
    mandrel: options.Mandrel = None,
    anisotropy: options.Anisotropy = None,
    thickness: options.Thickness = None,
    shoulder: options.Shoulder = None,
    json: options.Json = False,
) -> None:
    """Compute what sondes read in one bed: a thick one, or one between two shoulders."""

    sondes = options.sondes_or_sp(sonde)
    with blaming("--zone"):
        zones = [_zone(text) for text in zone or []]
    bed: dict[str, Any] = {
        "hole": hole,
        "rm": rm,
        "rt": rt,
        "ri": ri,
        "di": di,
        "zones": zones,
        "mandrel": mandrel,
        "anisotropy": anisotropy or 1.0,
        "thickness": thickness,
        "shoulder": shoulder,
    }
    tools = {name: tool for name, tool in sondes.items() if not library.is_sp(name)}
    of_tools = iter(library.sounding(list(tools.values()), **bed) if tools else ())
    readings = {
        name: next(of_tools) if name in tools else library.share_in_bed(**bed) for name in sondes
    }
    if json:
        print_json({"readings": readings})
    else:
        print_rows([(name, _spelt(value, name in tools)) for name, value in readings.items()])


def _spelt(reading: float, is_resistivity: bool) -> str:
    return f"{reading:.6g} ohm·m" if is_resistivity else f"{reading:.4f} of the static SP"
