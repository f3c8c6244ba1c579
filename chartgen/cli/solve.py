from dataclasses import asdict
from typing import Annotated

import typer

import chartgen
from chartgen.cli import library, one_bed, options
from chartgen.cli.terminal import print_json
from chartgen.errors import ChartgenError, blaming
from chartgen.support import units
from chartgen.support.compiled import small_job

_TERMS = {
    "unresolved": "U is (Ri - Rt)/Rm × ln(di/d0). Invaded zones with the same U read much alike.",
    "floor_only": 'RT_LO is the value after "at least" above.',
}
"""What the meaning of a flag leaves unexplained where there is no log."""


@small_job()
def command(
    reading: Annotated[
        list[str], typer.Option(metavar="S=RA", help="A sonde and its reading in ohm·m. Repeat it.")
    ],
    hole: one_bed.Hole,
    rm: options.Mud,
    error: options.ReadingError = 0.05,
    ri: options.Invaded = None,
    di: one_bed.InvasionDiameter = None,
    mandrel: one_bed.Mandrel = None,
    method: Annotated[str, typer.Option(metavar="NAME", help="search or dewitte.")] = "search",
    thickness: one_bed.Thickness = None,
    shoulder: options.Shoulder = None,
    plot: options.Plot = None,
    json: options.Json = False,
) -> None:
    """Find Rt, Ri and di of one bed from its readings: a thick bed, or one between shoulders."""

    with blaming("--reading"):
        pairs = [options.split(text, "=", "A16inM=12.5") for text in reading]
        readings = {library.as_tool(formula): units.number(value) for formula, value in pairs}
        if len(readings) < len(pairs):
            raise ChartgenError("a sonde is given twice")
    lengths = {"thickness": thickness, "hole": hole, "di": di, "mandrel": mandrel}
    one_bed.tell(lengths, {"Rm": rm, "Ri": ri, "shoulders": shoulder}, json)
    found = chartgen.solve(
        readings,
        hole=hole.metres,
        rm=rm,
        error=error,
        ri=ri,
        di=one_bed.metres(di),
        mandrel=one_bed.metres(mandrel),
        method=method,
        plot=plot,
        thickness=one_bed.metres(thickness),
        shoulder=shoulder,
    )
    if json:
        pairwise = [{"sondes": [str(a), str(b)], "resistivity": r} for a, b, r in found.pairs]
        print_json(asdict(found) | {"pairs": pairwise})
        return
    for step in found.steps:
        print(step)
    if "not_converged" in found.flags:
        print("Leave out --method to search all models instead.")
        return
    if "floor_only" in found.flags:
        print(f"Rt      at least {found.rt_low:.4g} ohm·m, at 95%; the readings set no upper limit")
        print(f"Fitted  Rt {found.rt:.4g} ohm·m")
    else:
        interval = f"95% interval {found.rt_low:.4g} to {found.rt_high:.4g}"
        print(f"Rt      {found.rt:.4g} ohm·m; {interval}")
    if found.ri == found.rt:
        print("No invasion")
    else:
        print(f"Ri      {found.ri:.4g} ohm·m")
        print(f"di      {found.di:.3g} m = {found.di / hole.metres:.3g} d0")
        print(f"U       {found.u:.4g}")
    print(f"Misfit  {found.misfit:.2%}")
    for other in found.alternatives:
        print("Also fits: Rt {rt:.4g}, Ri {ri:.4g}, di {di:.3g} m".format(**other))
    for shorter, longer, resistivity in found.pairs:
        print(f"Frydecki's pair {shorter} and {longer}: {resistivity:.4g} ohm·m")
    for name in found.flags:
        print(f"Flag: {library.MEANINGS[chartgen.Flag[name.upper()]]}")
    for name in found.flags:
        if name in _TERMS:
            print(_TERMS[name])
