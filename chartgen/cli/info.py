from pathlib import Path
from typing import Annotated

import typer

from chartgen.cli.terminal import print_rows


def command(file: Annotated[Path, typer.Argument(help="A tables file or a log.")]) -> None:
    """Say what a tables file or a log holds."""
    from chartgen.tables import store

    (_tables if store.is_hdf5(file) else _log)(file)


def _log(file: Path) -> None:
    import numpy as np

    from chartgen.logs import recognise
    from chartgen.logs.read import read_log

    log = read_log(file)
    depth, *curves = log.curves
    print(
        f"{file}: {f'well {log.name}, ' if log.name else ''}{len(depth.values)} depths from "
        f"{depth.values[0]:g} to {depth.values[-1]:g} {depth.unit}".rstrip()
    )
    kinds = {c.name: kind for kind in recognise.KINDS if (c := recognise.find(kind, curves))}
    rows = [("Curve", "Unit", "Values", "Range", "Taken as")]
    for curve in curves:
        known = np.empty(0) if curve.is_text else curve.numbers()
        known = known[np.isfinite(known)]
        span = f"{known.min():.4g} to {known.max():.4g}" if len(known) else ""
        sonde, why = recognise.sonde_of(curve)
        role = f"sonde {sonde} ({why})" if sonde else kinds.get(curve.name, "")
        rows.append((curve.name, curve.unit, str(len(known)), span, role))
    print_rows(rows, "  ")
    print_rows([(item.name, f"{item.value} {item.unit}") for item in log.parameters if item.value])


def _tables(file: Path) -> None:
    from chartgen.tables import store

    contents = store.read(file)
    about = contents.attributes
    print(
        f"{file}: tables of format version {about['format_version']}, "
        f"from chartgen {about['chartgen_version']}"
    )
    print(f"Mandrel: {about['mandrel'] * 1000:g} mm" if about["mandrel"] else "Mandrel: none")
    print(f"Lookup error: 99% within {about['error_p99']:.4%}, all within {about['error_max']:.4%}")
    for heading, tables in (("Master tables", contents.masters), ("Sondes", contents.sondes)):
        if tables:
            print(f"{heading}: {', '.join(map(str, tables))}")
            axes = next(iter(tables.values())).axes
            print_rows(
                [
                    (
                        a.name,
                        f"{a.low:g} to {a.high:g}{' m' * (a.name == 'hole')}",
                        f"{a.points} points",
                    )
                    for a in axes
                ],
                indent="  ",
            )
    if groups := dict.fromkeys(path.split("/")[1] for path in contents.finite_beds):
        print(f"Finite beds, for each sonde: {', '.join(groups)}")
