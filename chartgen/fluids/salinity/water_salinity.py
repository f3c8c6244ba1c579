"""The salinity of one bed, of a log that `invert` wrote, or of a folder of them."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from chartgen.errors import ChartgenError, ChartgenWarning, in_flags
from chartgen.fluids.pictures import salinity_picture
from chartgen.fluids.rock import Values
from chartgen.fluids.salinity import bases, outputs
from chartgen.fluids.salinity.along_log import Aquifer
from chartgen.fluids.salinity.calibration import Logged, calibrate, calibration_account
from chartgen.fluids.salinity.folder import SurveyFolder
from chartgen.fluids.salinity.results import Calibration, Salinity, WellWater
from chartgen.fluids.salinity.samples import require_within
from chartgen.fluids.salinity.screens import screen_line, screens
from chartgen.fluids.salinity.settings import SalinityOptions, Settings
from chartgen.fluids.salinity.words import base_lines
from chartgen.logs import memory, write
from chartgen.logs.listing import listed_logs
from chartgen.logs.location import location
from chartgen.logs.log import Log, unique_names
from chartgen.logs.memory import LogLike
from chartgen.logs.read import read_log
from chartgen.logs.results import is_a_table, without_superseded
from chartgen.options.keywords import taking_options
from chartgen.plots.log_output import LogPlot
from chartgen.plots.shown import attach
from chartgen.support import files
from chartgen.support.progress import Progress, silent

ONE_WELL_ONLY = (
    "--sample is of one well, and these are several. List the samples with their wells in a "
    "table, and give it as --samples"
)


@taking_options
def water_salinity(
    logs: Iterable[files.PathLike] | LogLike | None = None,
    out: files.PathLike | None = None,
    *,
    plot: files.PathLike | None = None,
    scale: float | str | None = None,
    paper: str | None = None,
    depth_unit: str | None = None,
    progress: Progress = silent,
    **options: Unpack[SalinityOptions],
) -> Salinity:
    """Rw, conductance, dissolved solids and the class of the water in aquifers.

    Oil and gas look like fresh water, and Archie's rule fails in very fresh water.

    logs: a log that `invert_log` wrote, or several, or a folder. With none, the options are a bed.
        One log may be a result or a DataFrame. `depth_unit` is as for `invert_log`.
    out: a .las or .csv file for one log, or else a folder, which also gets salinity.csv.
    plot, scale, paper: as for `invert_log`, or for a folder as for `invert_archive`.
    options: see `SalinityOptions`.

    >>> water = water_salinity(rt=10.0, porosity=0.3, m=1.75, temperature="100F", ct=0.55)
    >>> print(f"{water.tds:.3g} mg/L, {water.water_class}")
    3.55e+03 mg/L, moderately saline
    """
    settings = Settings(**options)
    given: Any = logs
    is_one = files.is_path(logs) or memory.is_in_memory(logs)
    named = [given] if is_one else list(given or [])
    if not named:
        if out or plot or settings.samples:
            raise ChartgenError("--out, --plot and --samples need a LOG")
        if settings.sample or settings.screen or settings.least_porosity:
            raise ChartgenError("--sample, --screen and --least-porosity need a LOG")
        return Aquifer(None, settings).salinity(None)
    is_a_folder = out and (Path(out).is_dir() or not Path(out).suffix)
    if not memory.is_in_memory(logs) and (len(named) > 1 or Path(named[0]).is_dir() or is_a_folder):
        ending = plot and f"NAME.{Path(plot).suffix.lstrip('.') or plot}"
        pictures = LogPlot.of(ending, scale, paper)
        return _of_survey(named, out, pictures, settings, depth_unit, progress)

    picture = LogPlot.of(plot, scale, paper)
    if out:
        write.check_format(out)
    files.refuse_overwrite([out, plot], [named[0], settings.samples])
    return salinity_along(read_log(named[0], depth_unit=depth_unit), settings, out, picture)


def salinity_along(
    log: Log, settings: Settings, out: files.PathLike | None = None, picture: LogPlot | None = None
) -> Salinity:
    require_within(log, settings)
    aquifer, calibration = Aquifer(log, settings), None
    if settings.has_samples:
        calibration = calibrate([Logged.of(log, aquifer.rw25, aquifer.rt_spread)], settings)
    return _of_well(log, aquifer, calibration, out, picture, settings)


def _of_well(
    log: Log,
    aquifer: Aquifer,
    calibration: Calibration | None,
    out: files.PathLike | None,
    picture: LogPlot | None,
    settings: Settings,
) -> Salinity:
    found = aquifer.salinity(calibration)
    if calibration:
        found.account.append(calibration_account(calibration, settings))
    result = summed_up(log, found, aquifer.values, settings)
    with files.together():
        if out:
            write.write_log(result._as_log(), out)
        if picture and result._picture:
            picture.write(result._picture())
    return result


def summed_up(log: Log, found: Salinity, values: Values, settings: Settings) -> Salinity:
    """With the well's bases and screens, its curves and its picture."""
    well = WellWater(
        log.source,
        "done",
        log.name,
        **location(log)._asdict(),
        bases=bases.bases(found, log),
        net_sand=bases.net_sand(found),
        depth_unit=log.lengths.of_depth,
        verdict=found.verdict,
        assumed=" ".join(found.assumed),
    )
    lines = base_lines(well.bases, well.net_sand, log, well.elevation)
    blends = screens(found, settings)
    lines += [screen_line(screen, log.lengths) for screen in blends]
    result = replace(found, wells=[well], screens=blends, account=found.account + lines)
    attach(result, outputs.as_log(log, found), partial(salinity_picture, log, values, found, lines))
    return result


def _of_survey(
    named: list[files.PathLike],
    out: files.PathLike | None,
    picture: LogPlot | None,
    settings: Settings,
    depth_unit: str | None,
    progress: Progress,
) -> Salinity:
    sources = _results_among(named, settings, depth_unit)
    if len(sources) > 1 and (settings.sample or settings.screen):
        raise ChartgenError(
            ONE_WELL_ONLY if settings.sample else "--screen is of one well, and these are several"
        )
    if picture and not out:
        raise ChartgenError("--plot needs --out for several logs")
    folder = Path(out or "")
    if folder.is_file() or (folder.suffix.lower() in (".las", ".csv") and not folder.is_dir()):
        raise ChartgenError(f"--out must be a folder for these logs, and {out} names a file")
    stems = unique_names(
        [Path(source).stem for source in sources], (Path(outputs.SALINITY_TABLE).stem,)
    )
    targets = [
        folder / (stem + (".csv" if source.lower().endswith(".csv") else ".las"))
        for stem, source in zip(stems, sources, strict=True)
    ]
    if out:
        files.refuse_overwrite(
            [*targets, folder / outputs.SALINITY_TABLE], [*sources, settings.samples]
        )
    calibration = (
        calibrate(list(_logged(sources, settings, depth_unit)), settings)
        if settings.has_samples
        else None
    )

    survey, home = Salinity(calibration=calibration), SurveyFolder(folder, targets)
    for done, (source, target) in enumerate(zip(sources, targets, strict=True), 1):
        own_picture = picture and picture._replace(path=target.with_suffix(f".{picture.kind}"))
        with _remarks() as remarks:
            well = WellWater(source, "refused")
            try:
                log = read_log(source, depth_unit=depth_unit)
                well = WellWater(source, "refused", log.name, **location(log)._asdict())
                aquifer = Aquifer(log, settings)
                with home.well(log, target) if out else nullcontext():
                    found = _of_well(
                        log, aquifer, calibration, out and target, own_picture, settings
                    )
                (well,) = found.wells
                survey.method, survey.tds_method = found.method, found.tds_method
            except ChartgenError as error:
                well = replace(well, message=str(error))
            except Exception as error:
                well = replace(well, status="failed", message=repr(error))
        survey.wells.append(replace(well, message=well.message or "; ".join(remarks)))
        progress("Wells", done, len(sources))
    if out:
        with home.table():
            outputs.write_survey(survey.wells, folder)
    if survey.method:
        survey.account += [f"Rw: by {survey.method}", f"TDS: {survey.tds_method}"]
    survey.assumed = [f"{well.file}: {well.assumed}" for well in survey.wells if well.assumed]
    survey.account += survey.assumed
    if calibration:
        survey.account.append(calibration_account(calibration, settings))
    return survey


def _results_among(
    named: list[files.PathLike], settings: Settings, depth_unit: str | None
) -> list[str]:
    samples = os.path.realpath(settings.samples or "")
    sources = [
        source
        for source in listed_logs(named)
        if not is_a_table(Path(source)) and os.path.realpath(source) != samples
    ]
    if not sources:
        raise ChartgenError("there is no log here that `invert` wrote")
    by_name = set(map(Path, named))
    in_folders = set(without_superseded([s for s in sources if Path(s) not in by_name], depth_unit))
    return [source for source in sources if Path(source) in by_name or source in in_folders]


def _logged(sources: list[str], settings: Settings, depth_unit: str | None) -> Iterator[Logged]:
    """A well's faults are reported when its turn comes."""
    for source in sources:
        logged = None
        with _remarks(), suppress(ChartgenError):
            log = read_log(source, depth_unit=depth_unit)
            aquifer = Aquifer(log, settings)
            logged = Logged.of(log, aquifer.rw25, aquifer.rt_spread)
        if logged:
            yield logged


@contextmanager
def _remarks() -> Iterator[list[str]]:
    """Our warnings, as a list that is filled on leaving."""
    remarks: list[str] = []
    with in_flags(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ChartgenWarning)
        yield remarks
    remarks += dict.fromkeys(str(w.message) for w in caught if w.category is ChartgenWarning)
