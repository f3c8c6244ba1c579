from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import options
from chartgen.cli.options import quantity, resistivity
from chartgen.cli.terminal import print_json, print_rows
from chartgen.support import units


def _ratio(text: str) -> float:
    water, _, oil = text.partition("/")
    return units.positive_number(water) / units.positive_number(oil or 1)


def command(
    filtrate: Annotated[
        float, quantity("--filtrate", units.length, "Q", "Volume through unit area of wall: 25cm.")
    ],
    porosity: Annotated[float, quantity("--porosity", units.fraction, "P", "Like 0.25 or 25%.")],
    hole: options.Hole,
    rw: Annotated[float, resistivity("--rw", "Formation water")],
    rmf: Annotated[float, resistivity("--rmf", "Mud filtrate")],
    swi: Annotated[
        float | None, quantity("--swi", units.fraction, "S", "Water saturation before invasion.")
    ] = None,
    sor: Annotated[float | None, quantity("--sor", units.fraction, "S", "Residual oil.")] = None,
    viscosity_ratio: Annotated[
        float | None, quantity("--viscosity-ratio", _ratio, "WATER/OIL", "Like 0.5 or 1/2.")
    ] = None,
    exponents: Annotated[
        Any, quantity("--exponents", options.pair, "WATER:OIL", "Of Corey's curves.")
    ] = "2:2",
    end_points: Annotated[
        Any, quantity("--end-points", options.pair, "WATER:OIL", "Of Corey's curves.")
    ] = "1:1",
    permeabilities: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A CSV of sw,krw,kro, in place of Corey.")
    ] = None,
    retention: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A CSV of volume,retained, to march (7-1).")
    ] = None,
    rm: Annotated[float | None, resistivity("--rm", "Mud, if not Rmf/0.75")] = None,
    m: options.Cementation = 1.6,
    n: options.SaturationExponent = 2.0,
    solids_n: Annotated[float | None, resistivity("--solids-n", "De Witte's N")] = None,
    rf: options.Solids = 0.3,
    sonde: Annotated[
        list[str] | None, typer.Option(metavar="S", help="A formula or a preset. Default: es.")
    ] = None,
    mandrel: options.Mandrel = None,
    plot: options.Plot = None,
    json: options.Json = False,
) -> None:
    """Model the invaded zone, and what sondes read in it."""
    given = dict(locals())
    del given["sonde"], given["json"]

    found = chartgen.invasion_profile(**given, sondes=options.sondes(sonde or ["es"]))
    step = found.step
    if json:
        print_json(vars(found) | {"step": step._asdict(), "rt_error": found.rt_error})
        return
    rows = [
        ("Front", f"radius {found.front_radius:.4g} m, Sw {found.front_saturation:.4f}"),
        ("Filtrate", f"radius {found.filtrate_radius:.4g} m"),
        ("Invaded zone", f"{found.resistivity.min():.4g} to {found.resistivity.max():.4g} ohm·m"),
        ("Rt", f"{found.rt:.4g} ohm·m"),
        ("Rm", f"{found.rm:.4g} ohm·m" + ", taken as Rmf/0.75" * (rm is None)),
        *((name, f"reads {reading:.4g} ohm·m") for name, reading in found.readings.items()),
        (
            "Equivalent step",
            f"Ri {step.ri:.4g} ohm·m, di {step.di:.3g} m, misfit {step.misfit:.2%}",
        ),
        ("Its Rt", f"{step.rt:.4g} ohm·m, an error of {found.rt_error:+.1%}"),
    ]
    print_rows(rows)
