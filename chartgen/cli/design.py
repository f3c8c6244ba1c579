from typing import Annotated

import typer

import chartgen
from chartgen.cli import options
from chartgen.cli.terminal import print_json, print_rows
from chartgen.support import units

_HIS = {"lateral": 2.75, "normal": 5.0}


def command(
    sonde: Annotated[
        list[str] | None,
        typer.Option(metavar="S", help="Rate this set instead: formulas or a preset's name."),
    ] = None,
    hole: options.Hole = 8 * units.INCH,
    error: options.ReadingError = 0.02,
    tolerance: Annotated[
        float, options.quantity("--tolerance", units.fraction, "E", "RMS error of a fair Rt.")
    ] = 0.25,
    mandrel: options.Mandrel = None,
    json: options.Json = False,
) -> None:
    """Search for de Witte's best spacings, or rate a set of sondes."""

    formulas, result = list(options.sondes(sonde or [])), {}
    if not formulas:
        best = chartgen.best_spacings(tolerance)
        am, mn, long = (f"{n * hole:.4g}" for n in (best.lateral_am, 0.5, best.normal_am))
        formulas, result = [f"A{am}M{mn}N", f"A{am}M", f"A{long}M"], best._asdict()
    rating = chartgen.rate_sondes(formulas, hole=hole, error=error, mandrel=mandrel)
    if json:
        print_json(result | {"sondes": formulas, "rating": rating._asdict()})
        return
    if result:
        rows = [("", "AM/d0", "RMS error", "de Witte's AM/d0", "RMS error")]
        for kind, wanted in (("lateral", "Ri"), ("normal", "Rt")):
            errors, found, his = result[f"{kind}_errors"], result[f"{kind}_am"], _HIS[kind]
            cells = (f"{found:g}", f"{errors[found]:.1%}", f"{his:g}", f"{errors[his]:.1%}")
            rows.append((f"{kind.capitalize()} for {wanted}", *cells))
        print_rows(rows)
        print()
    print(f"{', '.join(formulas)} in a hole of {units.format_diameter(hole)}")
    print(f"Median standard deviation over random beds, for a reading error of {100 * error:g}%:")
    print_rows(
        [(f"ln {n}", f"{v:.3g}") for n, v in zip(("Rt", "Ri", "di"), rating, strict=False)], "  "
    )
    print(f"Rt is within ±10%, at 95%, in {rating.rt_within_10_percent:.0%} of the beds.")
