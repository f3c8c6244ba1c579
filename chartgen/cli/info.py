from pathlib import Path
from typing import Annotated

import typer

from chartgen.cli import library, options
from chartgen.cli.terminal import print_rows


def command(
    file: Annotated[Path, typer.Argument(help="A tables file or a log.")],
    sheet: options.Sheet = None,
) -> None:
    """Say what a tables file or a log holds."""

    if library.is_hdf5(file):
        _tables(file)
    else:
        _log(file, sheet)


def _log(file: Path, sheet: str | None) -> None:
    title, curves, header, account = library.describe_log(file, sheet)
    print(title)
    print_rows(curves, "  ")
    print_rows(header)
    print(*account, sep="\n")


def _tables(file: Path) -> None:

    contents = library.read_tables(file)
    about = contents.attributes
    print(
        f"{file}: tables of format version {about['format_version']}, "
        f"from chartgen {about['chartgen_version']}"
    )
    print(f"Mandrel: {about['mandrel'] * 1000:g} mm" if about["mandrel"] else "Mandrel: none")
    print(f"Anisotropy: {contents.anisotropy:g}")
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
