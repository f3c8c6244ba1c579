from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import declared, library, options
from chartgen.cli.terminal import progress_bars, stop_if_any_failed
from chartgen.options import table
from chartgen.support.keeping import written_as

_KEYS = declared.chosen(table.WELL, table.INVERSION, also="scale paper draw")
_KEYS["beds"] = _KEYS["beds"]._replace(
    metavar="auto|FILE",
    help="Model the beds: find them, or read top,bottom.",
    section=declared.USUAL,
)


@declared.taking(_KEYS.values())
def command(
    logs: Annotated[
        list[Path],
        typer.Argument(metavar="LOG...", help="LAS, text, Excel or DLIS, or a folder of them."),
    ],
    out: Annotated[
        Path,
        typer.Option(
            metavar="FILE_OR_DIR",
            help="A .las or .csv, or a folder for many wells.",
            rich_help_panel=declared.USUAL,
        ),
    ],
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A .pdf, .html, .png or .svg. For a folder, the ending.",
            rich_help_panel=declared.PICTURES,
        ),
    ] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    **given: Any,
) -> None:
    """Invert logs for Rt, Ri and di, exactly as told."""
    settings = declared.as_keywords(_KEYS, given)
    draw = settings.pop("draw", ())
    if settings.get("beds", "").lower() == "auto":
        settings["beds"] = "auto"
    if len(logs) == 1 and not (logs[0].is_dir() or scheduler or out.is_dir() or not out.suffix):
        with progress_bars() as progress:
            result = chartgen.invert_log(
                logs[0], out, plot=plot, draw=draw, progress=progress, **settings
            )
        print(result.summary())
        if settings.get("beds"):
            print(f"Bed table: {result.files[1]}")
        return

    kind = (plot.suffix or plot.name).lstrip(".") if plot else None
    with progress_bars() as progress:
        wells = chartgen.invert_archive(
            logs, out, plot=kind, jobs=jobs, scheduler=scheduler, progress=progress, **settings
        )
    failed = [well for well in wells if well.status != "done"]
    overview = library.INDEX if kind == "html" else library.SUMMARY
    skipped = sum(well.skipped for well in wells)
    print(
        f"{len(wells) - len(failed) - skipped} inverted, {skipped} skipped as finished, "
        f"{len(failed)} failed; see {written_as(out, overview, library.SUMMARY)}"
    )
    stop_if_any_failed(wells)
