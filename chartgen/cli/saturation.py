from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import declared, library, options
from chartgen.cli.terminal import print_json, print_rows, remark
from chartgen.options import table

_KEYS = declared.chosen(
    table.READING,
    table.WATER,
    table.SATURATION,
    also="rm temperature gradient porosity_error scale paper",
    but="a sand shale gr_cutoff sp_shale sp_cutoff least_porosity",  # it tells no sands
    usual="rt rw porosity m n temperature",
)
_KEYS["ri"] = options.READ_RI
_KEYS["rm"] = _KEYS["rm"]._replace(
    metavar="R|R@TEMP", help="A salt mud, to take Rmf as 0.75 Rm.", section=_KEYS["rmf"].section
)
_KEYS["m"] = _KEYS["m"]._replace(help=f"{_KEYS['m'].help} Default: 1.6.")


@declared.taking(_KEYS.values())
def command(
    log: Annotated[Path | None, typer.Argument(metavar="LOG", help="As invert writes.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A .las or .csv, for a LOG.", rich_help_panel=declared.USUAL
        ),
    ] = None,
    plot: options.LogPlot = None,
    json: options.Json = False,
    **given: Any,
) -> None:
    """Find water saturation and porosity. With a LOG, a value may be a curve's name."""
    found = chartgen.water_saturation(log, out, plot=plot, **declared.as_keywords(_KEYS, given))
    if json:
        names = [
            str(flag.name).lower()
            for flag in chartgen.SaturationFlag(0 if log else int(found.flags))
        ]
        print_json(asdict(found) | ({} if log else {"flags": names}))
        return
    _describe(found, log is not None)
    if log and not out:
        remark("Add --out FILE to keep the curves.")


def _describe(found: Any, is_log: bool) -> None:
    for line in (*found.account, *[f"Model: {found.method}"] * bool(found.method)):
        if line.removeprefix("Warning: ") not in found.warnings:
            print(line)
    rows = [("", "median", "depths", "")] if is_log else []
    for name, middle, count, meaning in library.medians(found):
        rows.append((name, f"{middle:.4g}" if count else "none", str(count) * is_log, meaning))
    print_rows(rows)
    for name, value in found.correlations.items():
        print(f"Correlation of the synthetic log ({name}) with the measured one: {value:.3f}")
    for flag, meaning in library.SATURATION_MEANINGS.items():
        if count := (found.flags & flag.value > 0).sum():
            print(f"{count:>8}  {meaning}" if is_log else f"Flag: {meaning}")
