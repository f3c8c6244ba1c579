from typing import Annotated, Any

import typer

from chartgen.cli import library, one_bed, options
from chartgen.cli.terminal import print_json, print_rows
from chartgen.errors import blaming
from chartgen.support import units
from chartgen.support.compiled import small_job


def _zone(text: str) -> tuple[float, one_bed.Length]:
    resistivity, diameter = options.split(text, ":", "30:0.6m (resistivity:outer diameter)")
    return units.positive_number(resistivity), one_bed.Length.parsed(units.length, diameter)


@small_job()
def command(
    sonde: options.FormulasOrSp,
    hole: one_bed.Hole,
    rm: options.Mud,
    rt: Annotated[float, options.resistivity("--rt", "True resistivity")],
    ri: options.Invaded = None,
    di: one_bed.InvasionDiameter = None,
    zone: Annotated[
        list[str] | None,
        typer.Option(
            metavar="R:D", help="A zone's resistivity and outer diameter. Repeat outward."
        ),
    ] = None,
    mandrel: one_bed.Mandrel = None,
    anisotropy: options.Anisotropy = None,
    thickness: one_bed.Thickness = None,
    shoulder: options.Shoulder = None,
    json: options.Json = False,
) -> None:
    """Compute what sondes read in one bed: a thick one, or one between two shoulders."""

    sondes = options.sondes_or_sp(sonde)
    with blaming("--zone"):
        zones = [_zone(text) for text in zone or []]
    lengths = {"thickness": thickness, "hole": hole, "di": di, "mandrel": mandrel}
    resistivities = {"Rm": rm, "Rt": rt, "Ri": ri, "shoulders": shoulder}
    for place, (resistivity, diameter) in enumerate(zones, 1):
        lengths[f"zone {place}'s diameter"] = diameter
        resistivities[f"zone {place}"] = resistivity
    one_bed.tell(lengths, resistivities, json)
    bed: dict[str, Any] = {
        "hole": hole.metres,
        "rm": rm,
        "rt": rt,
        "ri": ri,
        "di": one_bed.metres(di),
        "zones": [(resistivity, diameter.metres) for resistivity, diameter in zones],
        "mandrel": one_bed.metres(mandrel),
        "anisotropy": anisotropy or 1.0,
        "thickness": one_bed.metres(thickness),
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
