from typing import Annotated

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
    sonde: options.Formulas,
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

    sondes = options.sondes(sonde)
    with blaming("--zone"):
        zones = [_zone(text) for text in zone or []]
    readings = library.sounding(
        list(sondes.values()),
        hole=hole,
        rm=rm,
        rt=rt,
        ri=ri,
        di=di,
        zones=zones,
        mandrel=mandrel,
        anisotropy=anisotropy or 1.0,
        thickness=thickness,
        shoulder=shoulder,
    )
    if json:
        print_json({"readings": dict(zip(sondes, readings, strict=True))})
    else:
        print_rows([(name, f"{ra:.6g} ohm·m") for name, ra in zip(sondes, readings, strict=True)])
