from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import declared, library, options
from chartgen.cli.terminal import print_json, print_rows, progress_bars, remark
from chartgen.options import table
from chartgen.support import units
from chartgen.support.keeping import written_as

_KEYS = declared.chosen(
    table.READING,
    table.WATER,
    table.SALINITY,
    also="temperature gradient density nphi scale paper",
    usual="porosity m ct temperature",
)
_KEYS["ri"] = options.READ_RI


@declared.taking(_KEYS.values())
def command(
    logs: Annotated[
        list[Path] | None, typer.Argument(metavar="[LOG]...", help="As invert writes, or a folder.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE_OR_DIR", help="A .las, .csv or folder.", rich_help_panel=declared.USUAL
        ),
    ] = None,
    plot: options.LogPlot = None,
    json: options.Json = False,
    **given: Any,
) -> None:
    """Find the salinity of the water in aquifers. With a LOG, a value may be a curve's name."""
    keywords = declared.as_keywords(_KEYS, given)
    with progress_bars() as progress:
        found = chartgen.water_salinity(logs, out, plot=plot, progress=progress, **keywords)

    for caution in library.CAUTIONS:
        remark(f"Warning: {caution}")
    for well in found.wells:
        if well.message:
            kind = "Warning" if well.status == "done" else "Error"
            remark(f"{kind}: {'' if well.file in well.message else well.file + ': '}{well.message}")
    if json:
        print_json(_as_json(found))
    else:
        _describe(found, out)
    if failed := [well for well in found.wells if well.status != "done"]:
        raise typer.Exit(2 if all(well.status == "refused" for well in failed) else 1)


def _raised(found: Any) -> list[Any]:
    return [flag for flag in library.SALINITY_MEANINGS if (found.flags & flag.value).any()]


def _as_json(found: Any) -> dict[str, Any]:
    result = {"class" if key == "water_class" else key: v for key, v in asdict(found).items()}
    if not found.wells:
        result["flags"] = [flag.name.lower() for flag in _raised(found)]
    return result


def _describe(found: Any, out: Path | None) -> None:
    for line in found.account:
        if line.removeprefix("Warning: ") not in found.warnings:
            print(line)
    if not found.wells:
        _describe_bed(found)
    elif found.depth is not None:
        for flag in _raised(found):
            print(f"{(found.flags & flag.value > 0).sum():>8}  {library.SALINITY_MEANINGS[flag]}")
    else:
        _describe_survey(found.wells)
        if out:
            print(f"Table: {written_as(out, library.SALINITY_TABLE)}")
    if found.wells and not out:
        remark("Add --out to keep the results.")


def _describe_bed(found: Any) -> None:
    if found.water_class:
        rows = [
            ("Rw", f"{found.rw:.4g} ohm·m; {found.rw25:.4g} at 25 °C"),
            ("Conductance", f"{found.conductance:,.0f} µS/cm at 25 °C"),
            ("TDS", f"{found.tds:,.0f} mg/L"),
            ("Class", found.water_class),
        ]
        if found.tds_low < found.tds_high:
            chances = [f"{name} {p:.0%}" for name, p in found.probabilities.items() if p >= 0.005]
            rows.insert(3, ("95% interval", f"{found.tds_low:,.0f} to {found.tds_high:,.0f} mg/L"))
            rows.append(("Probability", ", ".join(chances)))
        print_rows(rows)
    for flag in _raised(found):
        print(f"Flag: {library.SALINITY_MEANINGS[flag]}")


def _describe_survey(wells: list[Any]) -> None:
    def spelt(base: Any, unit: str) -> str:
        if base.depth is None:
            return str(base.where)
        return f"{base.depth / units.METRES_PER[unit]:.1f} {unit}"

    rows = [("Well", "Base of fresh", "Of slightly saline", "Of moderately saline")]
    for well in wells:
        depths = [spelt(base, well.depth_unit) for base in well.bases.values()]
        fresh, slight, moderate = depths or (well.status, "", "")
        rows.append((well.well or Path(well.file).name, fresh, slight, moderate))
    print_rows(rows)
