from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import library, options
from chartgen.cli.options import quantity
from chartgen.cli.terminal import print_json, print_rows, progress_bars, remark
from chartgen.support import units
from chartgen.support.keeping import written_as

Text = str | None
Number = float | None
Texts = list[str] | None


def _value(name: str, metavar: str, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, help=meaning)


def _number(name: str, metavar: str, meaning: str) -> Any:
    return quantity(name, units.number, metavar, meaning)


def command(
    logs: Annotated[
        list[Path] | None, typer.Argument(metavar="[LOG]...", help="As invert writes, or a folder.")
    ] = None,
    out: Annotated[Path | None, _value("--out", "FILE_OR_DIR", "A .las, .csv or folder.")] = None,
    method: Annotated[
        Text, _value("--method", "NAME", "archie, ratio, sp, dewitte, shaly-sand or dual-water.")
    ] = None,
    rt: Annotated[Text, _value("--rt", "R", "True resistivity. Default: the curve RT.")] = None,
    rt_low: Annotated[Text, _value("--rt-low", "R", "Lower end of Rt's interval.")] = None,
    rt_high: Annotated[Text, _value("--rt-high", "R", "Its upper end.")] = None,
    porosity: Annotated[
        Text, _value("--porosity", "P|P:P|CURVE", "Like 0.3, the 95% range 0.25:0.35, or DPHI:%.")
    ] = None,
    porosity_error: Annotated[
        Number, quantity("--porosity-error", units.fraction, "P", "The ± of a porosity curve.")
    ] = None,
    m: Annotated[Text, _value("--m", "M|M:M", "In F = a/φ^m, or its 95% range.")] = None,
    a: Annotated[float, _number("--a", "A", "In F = a/φ^m.")] = 1.0,
    formation_factor: Annotated[Text, _value("--formation-factor", "F", "If known.")] = None,
    temperature: options.Temperature = None,
    gradient: options.Gradient = None,
    ct: Annotated[
        Text, _value("--ct", "C|C:C", "TDS over conductance, or its range. Default: NaCl.")
    ] = None,
    samples: Annotated[
        Path | None, _value("--samples", "FILE", "well, top, bottom, and tds or conductance.")
    ] = None,
    ri: Annotated[Text, _value("--ri", "R", "Invaded zone. Default: the curve RI.")] = None,
    rmf: Annotated[Text, _value("--rmf", "R|R@TEMP", "Mud filtrate. Default: the header.")] = None,
    ssp: Annotated[Text, _value("--ssp", "MV", "Static SP. Default: from the SP curve.")] = None,
    solids_n: Annotated[Text, _value("--solids-n", "N", "De Witte's N, ohm·m.")] = None,
    rf: options.Solids = 0.3,
    rcl: Annotated[Text, _value("--rcl", "R", "Clay's resistivity.")] = None,
    clay: Annotated[Text, _value("--clay", "V", "Clay volume. Default: by gamma ray.")] = None,
    gr: Annotated[Text, _value("--gr", "CURVE", "The gamma ray.")] = None,
    gr_sand: Annotated[Number, _number("--gr-sand", "GR", "In sand.")] = None,
    gr_clay: Annotated[Number, _number("--gr-clay", "GR", "In clay.")] = None,
    gr_cutoff: Annotated[Number, _number("--gr-cutoff", "GR", "Above this is shale.")] = None,
    sp_shale: Annotated[Number, _number("--sp-shale", "MV", "The SP of shale.")] = None,
    sp_cutoff: Annotated[Number, _number("--sp-cutoff", "MV", "A sand's least deflection.")] = None,
    sand: Annotated[Texts, _value("--sand", "Z:Z|all", "An aquifer, like 980ft:1050ft.")] = None,
    shale: Annotated[Texts, _value("--shale", "Z:Z", "Depths that are no aquifer.")] = None,
    density: Annotated[Text, _value("--density", "RHO", "For a method of porosity.")] = None,
    nphi: Annotated[Text, _value("--nphi", "P", "Neutron porosity, likewise.")] = None,
    plot: options.LogPlot = None,
    scale: options.Scale = None,
    paper: options.Paper = None,
    json: options.Json = False,
) -> None:
    """Find the salinity of the water in aquifers. With a LOG, a value may be a curve's name."""
    given = dict(locals())
    del given["json"]
    given |= {name: given[name] or () for name in ("temperature", "sand", "shale")}
    with progress_bars() as progress:
        found = chartgen.water_salinity(**given, progress=progress)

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
