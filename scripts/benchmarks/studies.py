"""De Witte's tables and rules of thumb against exact values, as Markdown tables for the docs."""

import csv
from pathlib import Path

import numpy as np

from benchmarks.models import BKZ, HOLE, RM
from chartgen import Beds, Sonde, apparent_resistivity, invasion_profile, simulate

DATA = Path(__file__).parents[2] / "tests" / "data"


def table(headings: list[str], rows: list[list[str]]) -> None:
    print()
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(row)} |".replace(" -", " −").replace("−--", "---"))


def printed_tables() -> None:
    rows = []
    with open(DATA / "de_witte_tables.csv") as file:
        for row in csv.DictReader(file):
            am, an, di, ri, rt, printed = (float(value or 0) for value in list(row.values())[1:7])
            sonde = f"A{am}M" + f"{an - am}N" * bool(an)
            exact = apparent_resistivity(sonde, hole=1, rm=1, rt=rt, ri=ri, di=di)
            numbers = [f"{value:g}" if value else "" for value in (am, an, ri, rt, printed)]
            rows.append([row["table"], *numbers, f"{exact:.2f}", f"{printed / exact - 1:+.0%}"])
    table(["Table", "AM/d0", "AN/d0", "Ri/Rm", "Rt/Rm", "Printed", "Exact", "Difference"], rows)


def five_spacings() -> None:
    rows, sizes = [], [2, 5, 10, 20]
    for formula in ("A16inM", "A64inM", "A2.0M0.5N", "A208inM32inN"):
        for rt, rs in ((20, 5), (50, 5), (200, 2), (1, 10)):
            thick, cells = apparent_resistivity(formula, hole=HOLE, rm=RM, rt=rt), []
            for half in Sonde(formula).spacing * np.array(sizes) / 2:
                beds = Beds(top=[-1e3, -half, half], bottom=[-half, half, 1e3], rt=[rs, rt, rs])
                middle = simulate(beds, formula, 0, hole=HOLE, rm=RM)[formula]
                cells.append(f"{middle / thick - 1:+.0%}")
            rows.append([f"`{formula}`", f"{rt}", f"{rs}", *cells])
    table(["Sonde", "Rt/Rm", "Rs/Rm", *(f"{size} spacings" for size in sizes)], rows)


def constant_ri() -> None:
    rows, oil = [], {"swi": 0.35, "sor": 0.08, "viscosity_ratio": 0.5}
    for rmf in (0.1, 0.3, 1.0, 5.0):
        for filtrate in (0.05, 0.25, 1.0):
            bed = {"filtrate": filtrate, "porosity": 0.25, "hole": HOLE, "rw": 0.1, "rmf": rmf}
            es, bkz = invasion_profile(**bed, **oil), invasion_profile(**bed, **oil, sondes=BKZ)
            cells = [f"{p.rt_error:+.1%} ({p.step.misfit:.1%})" for p in (es, bkz)]
            rows.append([f"{rmf / 0.1:g}", f"{100 * filtrate:g} cm", *cells])
    table(["Rmf/Rw", "Filtrate", "`es`", "`bkz`"], rows)


def main() -> None:
    printed_tables()
    five_spacings()
    constant_ri()
