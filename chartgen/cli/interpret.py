import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import declared, library, options
from chartgen.cli.terminal import print_json, progress_bars, remark, stop_if_any_failed
from chartgen.errors import quietly, speaking, spoken
from chartgen.options.voices import AsKeys
from chartgen.support.keeping import written_as
from chartgen.wells.interpreting.keys import KEYS, OTHER_NAMES


@declared.taking(KEYS.values())
def command(
    logs: Annotated[
        list[Path], typer.Argument(metavar="LOG...", help="Logs, a folder of them, or a well file.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            help="For the results. Default: well_rt for a log well.las, the folder of a well "
            "file, or a folder named interpreted for several wells.",
            rich_help_panel=declared.USUAL,
        ),
    ] = None,
    defaults: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A well file of defaults for every well.",
            rich_help_panel=declared.SEVERAL_WELLS,
        ),
    ] = None,
    join: Annotated[
        bool,
        typer.Option(
            "--join",
            help="Take the files that name one well as one log.",
            rich_help_panel=declared.SEVERAL_WELLS,
        ),
    ] = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    json: options.Json = False,
    **given: Any,
) -> None:
    """Find the best Rt that a log allows, with its beds, print and report.

    Given the options of salinity or saturation, it carries on to them.

    \b
    Examples:
      chartgen interpret well.las
      chartgen interpret well.las --hole 8in --rm 1.2@75F --top 300ft
      chartgen interpret logs --out results
    """
    with quietly():  # `interpret` gives the same warnings
        named = library.named(logs, join)
    folder = out or named.usual_folder
    for log, companions, _ in named.wells:
        if companions:
            (remark if json else print)(f"Joined as one well: {', '.join([str(log), *companions])}")
    # Whoever runs a well file is told what to write there, unless they typed the flag.
    flags = {OTHER_NAMES.get(keyword, keyword) for keyword in given}
    with speaking(AsKeys(KEYS.keys() - flags if named.home else ())):
        with progress_bars() as progress:
            found = chartgen.interpret(
                logs,
                folder,
                defaults=defaults,
                join=join,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
                **given,
            )
        (_tell_of_several if isinstance(found, list) else _tell_of_one)(found, folder, json)


def _tell_of_one(result: Any, _: Path, json: bool) -> None:
    water = result.salinity
    for caution in library.CAUTIONS if water else ():
        remark(f"Warning: {caution}")
    if json:
        names = ("verdict", "reasons", "assumed", "left_out", "median_misfit", "rm_factor")
        found = {name: getattr(result, name) for name in names}
        found["files"] = [str(path) for path in result.files]
        found["stretches"] = [asdict(stretch) for stretch in result.stretches]
        found["corrections"] = [asdict(correction) for correction in result.corrections]
        found["setting"] = result.setting
        found["country"] = [asdict(country) for country in result.country]
        found["assumed"] = [*result.assumed, *library.water_notes(result, "assumed")]
        found["water_warnings"] = library.water_notes(result, "warnings")
        if water:
            found["bases"] = {name: asdict(base) for name, base in water.wells[0].bases.items()}
            found["elevation"] = water.wells[0].elevation
            found["calibration"] = water.calibration and asdict(water.calibration)
            found["screens"] = [asdict(screen) for screen in water.screens]
        found["zones"] = [asdict(zone) for zone in result.zones]
        print_json(found)
    else:
        _print_summary(result)
    sys.stdout.flush()
    for caution in result._cautions:  # last, where a long summary cannot scroll it away
        remark(f"Warning: {spoken(caution)}")


def _print_summary(result: Any) -> None:
    print(spoken(result.summary()))
    accounts = [one.account for one in (result.salinity, result.saturation) if one]
    said = {f"Verdict: {result.verdict}", *result.reasons, *result.assumed}
    said |= {*library.water_notes(result, "assumed")}
    said |= {f"Warning: {text}" for text in library.water_notes(result, "warnings")}
    for line in dict.fromkeys(line for account in accounts for line in account if line not in said):
        if not line.startswith(("--rt", "--ri")):  # here they are the fit's, and no options
            print(spoken(line))
    for line in library.zone_lines(result):
        print(line)
    print("Written:", *result.files, sep="\n  ")


def _tell_of_several(wells: list[Any], folder: Path, json: bool) -> None:
    summary, tables = written_as(folder, library.SUMMARY), library.tables_in(folder)
    words = ("sound", "doubtful", "unusable")
    counts = {word: sum(well.verdict == word for well in wells) for word in words}
    worst = next((word for word in reversed(words) if counts[word]), "unusable")
    if json:
        listed = [asdict(well) for well in wells]
        print_json({"verdict": worst, "wells": listed, "files": [*map(str, (summary, *tables))]})
    else:
        failed = sum(well.status != "done" for well in wells)
        skipped = sum(well.skipped for well in wells)
        print(
            f"{', '.join(f'{count} {word}' for word, count in counts.items())}; {failed} failed, "
            f"{skipped} were finished already. See {summary}"
        )
        if tables:
            print("Tables of all the wells:", *tables, sep="\n  ")
    stop_if_any_failed(wells)
