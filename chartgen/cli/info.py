from pathlib import Path
from typing import Annotated, Any

import typer

from chartgen.cli import library, options
from chartgen.cli.terminal import print_json, print_rows


def command(
    file: Annotated[Path, typer.Argument(help="A tables file or a log.")],
    sheet: options.Sheet = None,
    with_logs: options.With = None,
    json: options.Json = False,
    depth_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="Like ft. It overrules the log's own.")
    ] = None,
) -> None:
    """Say what a tables file or a log holds."""

    if library.is_hdf5(file):
        _tables(file, json)
    else:
        _log(file, sheet, with_logs or [], depth_unit, json)


def _log(
    file: Path, sheet: str | None, with_logs: list[Path], unit: str | None, json: bool
) -> None:
    title, curves, header, account = library.describe_log(file, sheet, with_logs, unit)
    if json:
        keys = ("name", "unit", "values", "range", "taken_as")
        listed = [dict(zip(keys, row, strict=True)) | {"values": int(row[2])} for row in curves[1:]]
        lines = [{"name": name, "value": value.strip()} for name, value in header]
        print_json(
            {
                "file": str(file),
                "title": title,
                "curves": listed,
                "header": lines,
                "account": account,
            }
        )
        return
    print(title)
    print_rows(curves, "  ")
    print_rows(header)
    print(*account, sep="\n")


def _tables_as_json(file: Path, contents: Any) -> dict[str, Any]:
    def of_tables(tables: dict[Any, Any]) -> dict[str, Any]:
        return {
            str(name): {
                a.name: {"low": a.low, "high": a.high, "points": a.points} for a in table.axes
            }
            for name, table in tables.items()
        }

    names = ("format_version", "chartgen_version", "mandrel", "error_p99", "error_max")
    return {
        "file": str(file),
        **{name: contents.attributes[name] for name in names},
        "anisotropy": contents.anisotropy,
        "masters": of_tables(contents.masters),
        "sondes": of_tables(contents.sondes),
        "finite_beds": list(dict.fromkeys(path.split("/")[1] for path in contents.finite_beds)),
        "thin": of_tables(contents.thin),
    }


def _tables(file: Path, json: bool) -> None:
    contents = library.read_tables(file)
    if json:
        print_json(_tables_as_json(file, contents))
        return
    about = contents.attributes
    print(
        f"{file}: tables of format version {about['format_version']}, "
        f"from chartgen {about['chartgen_version']}"
    )
    print(f"Mandrel: {about['mandrel'] * 1000:g} mm" if about["mandrel"] else "Mandrel: none")
    print(f"Anisotropy: {contents.anisotropy:g}")
    print(f"Lookup error: 99% within {about['error_p99']:.4%}, all within {about['error_max']:.4%}")
    thick: list[Any] = [("Master tables", contents.masters), ("Sondes", contents.sondes)]
    thin = [(f"Thin beds, hole {t.setting.hole:g} m", {t.tool: t}) for t in contents.thin.values()]
    for heading, tables in thick + thin:
        if tables:
            print(f"{heading}: {', '.join(map(str, tables))}")
            axes = next(iter(tables.values())).axes
            print_rows(
                [
                    (
                        a.name,
                        f"{a.low:g} to {a.high:g}{' m' * (a.name in ('hole', 'thickness'))}",
                        f"{a.points} points",
                    )
                    for a in axes
                ],
                indent="  ",
            )
    if groups := dict.fromkeys(path.split("/")[1] for path in contents.finite_beds):
        print(f"Finite beds, for each sonde: {', '.join(groups)}")
