from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import chartgen
from chartgen.cli import library, options
from chartgen.cli.options import quantity
from chartgen.cli.terminal import print_json, print_rows, remark
from chartgen.errors import blaming
from chartgen.support import units

Text = str | None


def _value(name: str, metavar: str, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, help=meaning)


def command(
    log: Annotated[Path | None, typer.Argument(metavar="LOG", help="As invert writes.")] = None,
    out: Annotated[Path | None, _value("--out", "FILE", "A .las or .csv, for a LOG.")] = None,
    model: Annotated[Text, _value("--model", "NAME", "archie, dewitte or dual-water.")] = None,
    rt: Annotated[Text, _value("--rt", "R", "True resistivity. Default: the curve RT.")] = None,
    rt_low: Annotated[Text, _value("--rt-low", "R", "Lower end of Rt's interval.")] = None,
    rt_high: Annotated[Text, _value("--rt-high", "R", "Its upper end.")] = None,
    ri: Annotated[Text, _value("--ri", "R", "Invaded zone. Default: the curve RI.")] = None,
    rw: Annotated[
        Text, _value("--rw", "R|R:R[@TEMP]", "Formation water, or its 95% range.")
    ] = None,
    rmf: Annotated[Text, _value("--rmf", "R|R@TEMP", "Mud filtrate.")] = None,
    rm: Annotated[Text, _value("--rm", "R|R@TEMP", "A salt mud, to take Rmf as 0.75 Rm.")] = None,
    ssp: Annotated[Text, _value("--ssp", "MV", "Static SP, or an SP curve, to find Rw.")] = None,
    temperature: options.Temperature = None,
    gradient: options.Gradient = None,
    porosity: Annotated[
        Text,
        _value(
            "--porosity",
            "P|P:P|CURVE|METHOD",
            "Like 0.2, 0.15:0.25 or DPHI:%. Or neutron, density-neutron, larionov, frydecki, "
            "szewczyk.",
        ),
    ] = None,
    porosity_error: Annotated[
        float | None,
        quantity("--porosity-error", units.fraction, "P", "The ± of a porosity curve."),
    ] = None,
    formation_factor: Annotated[Text, _value("--formation-factor", "F", "If known.")] = None,
    r0: Annotated[Text, _value("--r0", "R", "The same rock full of water.")] = None,
    m: Annotated[str, _value("--m", "M|M:M", "In F = a/φ^m, or its 95% range.")] = "1.6",
    n: options.SaturationExponent = 2.0,
    flushing: Annotated[
        float, quantity("--flushing", units.number, "K", "Swi = Sw^(1/K): 2, or 3 for light oil.")
    ] = 2.0,
    solids_n: Annotated[Text, _value("--solids-n", "N", "De Witte's N, ohm·m.")] = None,
    rf: options.Solids = 0.3,
    core: Annotated[
        list[str] | None, _value("--core", "RW:R0", "A core in one water. Give two or more.")
    ] = None,
    water_leg: Annotated[
        Any, quantity("--water-leg", options.pair, "RT:RI", "A water zone in the same rock.")
    ] = None,
    clay: Annotated[Text, _value("--clay", "V", "Clay volume, if known.")] = None,
    gr: Annotated[Text, _value("--gr", "GR", "Gamma ray.")] = None,
    gr_sand: Annotated[float | None, quantity("--gr-sand", units.number, "GR", "In sand.")] = None,
    gr_clay: Annotated[float | None, quantity("--gr-clay", units.number, "GR", "In clay.")] = None,
    clay_curve: Annotated[Path | None, _value("--clay-curve", "FILE", "CSV of index,clay.")] = None,
    rcl: Annotated[Text, _value("--rcl", "R", "Clay's resistivity; adds Drahos's logs.")] = None,
    nphi: Annotated[Text, _value("--nphi", "P", "Neutron porosity.")] = None,
    density: Annotated[Text, _value("--density", "RHO", "Bulk density, g/cm³.")] = None,
    neutron: Annotated[Text, _value("--neutron", "I", "A raw neutron reading.")] = None,
    marker: Annotated[
        list[str] | None,
        _value("--marker", "I[:P]", "A bed's neutron reading and porosity. Twice."),
    ] = None,
    double_layer: Annotated[
        Any, quantity("--double-layer", options.pair, "XI:R", "For Vendel'shtein's true F.")
    ] = None,
    constants: Annotated[
        list[str] | None, _value("--set", "NAME=X", "A regional constant, like nphi_clay=0.4.")
    ] = None,
    plot: options.LogPlot = None,
    scale: options.Scale = None,
    paper: options.Paper = None,
    json: options.Json = False,
) -> None:
    """Find water saturation and porosity. With a LOG, a value may be a curve's name."""
    given = dict(locals())
    del given["marker"], given["json"]

    with blaming("--core"):
        given["core"] = [options.pair(text) for text in core or []]
    with blaming("--marker"):
        given["markers"] = [options.pair(t if ":" in t else f"{t}:0") for t in marker or []]
    with blaming("--set"):
        pairs = [options.split(text, "=", "nphi_clay=0.4") for text in constants or []]
        given["constants"] = {name: units.number(value) for name, value in pairs}
    given["temperature"] = temperature or ()
    found = chartgen.water_saturation(**given)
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
