from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import library, options
from chartgen.cli.terminal import progress_bars, stop_if_any_failed
from chartgen.errors import blaming
from chartgen.model.rocks import SETTINGS
from chartgen.support.keeping import written_as


def command(
    logs: Annotated[
        list[Path],
        typer.Argument(metavar="LOG...", help="LAS, text, Excel or DLIS, or a folder of them."),
    ],
    out: Annotated[
        Path,
        typer.Option(metavar="FILE_OR_DIR", help="A .las or .csv, or a folder for many wells."),
    ],
    with_logs: options.With = None,
    curve: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=S", help="A curve's sonde, or NAME=none to leave it out."),
    ] = None,
    sondes_only: Annotated[
        bool, typer.Option("--sondes-only", help="Leave out induction and guard curves.")
    ] = False,
    corrected: Annotated[
        list[str] | None,
        typer.Option(metavar="CURVE", help="A curve that is corrected for the hole already."),
    ] = None,
    hold_out: Annotated[
        str | None, typer.Option(metavar="CURVE", help="Do not fit this curve, but predict it.")
    ] = None,
    hole: Annotated[
        str | None, typer.Option(metavar="D|CURVE", help="Like 8in, CALI or CALI:mm.")
    ] = None,
    rm: Annotated[
        str | None, typer.Option(metavar="R|R@TEMP|CURVE", help="Mud, like 1.2, 1.2@75F or COND.")
    ] = None,
    temperature: options.Temperature = None,
    gradient: options.Gradient = None,
    fit_rm: Annotated[bool, typer.Option("--fit-rm", help="Fit one factor for the mud.")] = False,
    mandrel: options.Mandrel = None,
    error: options.ReadingError = 0.05,
    ri: options.Invaded = None,
    di: options.InvasionDiameter = None,
    top: options.FirstDepth = None,
    bottom: options.LastDepth = None,
    casing: Annotated[
        str | None,
        typer.Option(metavar="Z|none", help="The shoe's depth. Default: as stated or detected."),
    ] = None,
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="[CURVE=]Z:Z", help="Depths to leave out, like LAT=980ft:1050ft."),
    ] = None,
    sheet: options.Sheet = None,
    tables: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Tables from build. Default: the cache.")
    ] = None,
    beds: Annotated[
        str | None,
        typer.Option(metavar="auto|FILE", help="Model the beds: find them, or read top,bottom."),
    ] = None,
    fit_shifts: Annotated[
        bool, typer.Option("--fit-shifts", help="With --beds, fit each curve's depth shift.")
    ] = False,
    fit_gains: Annotated[bool, typer.Option(help="With --beds, fit each curve's gain.")] = True,
    setting: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"With --beds, the country rock: {', '.join(SETTINGS)}."),
    ] = None,
    anisotropy: options.Anisotropy = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A .pdf, .html, .png or .svg. For a folder, the ending."),
    ] = None,
    scale: options.Scale = None,
    paper: options.Paper = None,
    draw: Annotated[
        list[str] | None, typer.Option(metavar="CURVE", help="Another curve for one log's picture.")
    ] = None,
    depth_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="Like ft. It overrules the log's own.")
    ] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Invert logs for Rt, Ri and di, exactly as told."""

    with blaming("--curve"):
        curves = dict(options.split(text, "=", "GZB=N0.5M2.0A") for text in curve or [])
    settings: dict[str, Any] = {
        "with_logs": with_logs or [],
        "curves": curves,
        "sondes_only": sondes_only,
        "corrected": corrected or [],
        "hold_out": hold_out,
        "hole": hole,
        "rm": rm,
        "temperature": temperature or [],
        "gradient": gradient,
        "fit_rm": fit_rm,
        "mandrel": mandrel,
        "error": error,
        "ri": ri,
        "di": di,
        "top": top,
        "bottom": bottom,
        "casing": casing,
        "exclude": exclude or [],
        "sheet": sheet,
        "depth_unit": depth_unit,
        "tables": tables,
        "beds": "auto" if beds and beds.lower() == "auto" else beds,
        "fit_shifts": fit_shifts,
        "fit_gains": fit_gains,
        "setting": setting,
        "anisotropy": anisotropy,
        "scale": scale,
        "paper": paper,
    }
    if len(logs) == 1 and not (logs[0].is_dir() or scheduler or out.is_dir() or not out.suffix):
        with progress_bars() as progress:
            result = chartgen.invert_log(
                logs[0], out, plot=plot, draw=draw or (), progress=progress, **settings
            )
        print(result.summary())
        if beds:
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
