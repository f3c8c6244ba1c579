"""The files of one well's result."""

from pathlib import Path

from chartgen.drawing.output import save_pages
from chartgen.field.pay import write_pay
from chartgen.field.tables import Studied, write_zones
from chartgen.fluids.salinity.page import water_page
from chartgen.logs import write
from chartgen.plots.log_output import LogPlot
from chartgen.plots.water_page import sheet_of
from chartgen.wells.interpretation import Interpretation
from chartgen.wells.interpreting.plan import Plan
from chartgen.wells.invert import bed_table_path, write_bed_table
from chartgen.wells.picture import as_soundings


def outputs(folder: Path, stem: str) -> dict[str, Path]:
    """Every file that a run may write, but for the well file."""
    las = folder / f"{stem}.las"
    pictures = {kind: folder / f"{stem}.{kind}" for kind in ("html", "pdf")}
    return {
        "las": las,
        "beds": bed_table_path(las),
        **pictures,
        "water": folder / f"{stem}_water.pdf",
        **{kind: folder / f"{stem}_{kind}.csv" for kind in ("zones", "pay")},
    }


def studied(result: Interpretation) -> Studied:
    water = result.salinity.wells[0] if result.salinity else None
    return Studied.of(result._as_log(), result.zones, water)


def write_files(result: Interpretation, plan: Plan, folder: Path, stem: str) -> None:
    paths, log = outputs(folder, stem), result._as_log()
    write.write_log(log, paths["las"])
    write_bed_table(result, paths["beds"], log.lengths)
    if result.zones:
        write_zones([studied(result)], paths["zones"])
    if result._pay is not None:
        write_pay(paths["pay"], log.name or Path(log.source).stem, log, result._pay)
    if plan.plots and result._picture:
        picture, soundings = result._picture(), as_soundings(result)
        for kind in plan.plots:
            LogPlot(paths[kind], kind, plan.layout).write(picture, soundings)
    if result.salinity:
        title = plan.title or log.name or Path(log.source).stem
        page = water_page(log, result.salinity, plan.fluids.water, title, result._waters)
        save_pages(
            [sheet_of(page, "Letter" if plan.layout.paper == "Letter" else "A4")], paths["water"]
        )
