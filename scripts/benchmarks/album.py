"""Drawing album pages, and a first build with its album."""

import io
import os
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from benchmarks.measure import command_seconds, report, seconds
from chartgen.book import config
from chartgen.book.album import write_album
from chartgen.book.catalogue import catalogue
from chartgen.physics.thick.curves import departure_curves

BEFORE = os.environ.get("CHARTGEN_BEFORE")
"""A checkout of commit 3e12327, to compare with."""
RUNS = 3


def first_build(preset: str, **environment: str) -> tuple[float, float]:
    """Seconds on the clock, and of all its processes' CPU time, to build into an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        start = os.times()
        clock = command_seconds("build", preset, "--out", ".", folder=folder, **environment)
        end = os.times()
    in_user = end.children_user - start.children_user
    return clock, in_user + end.children_system - start.children_system


def building(preset: str) -> None:
    """The two take turns, and the shortest of each counts, which leaves out compiling."""
    ours, before = [], []
    for _ in range(RUNS):
        ours.append(first_build(preset))
        if BEFORE:
            before.append(first_build(preset, PYTHONPATH=BEFORE))
    shortest = np.min(ours, axis=0)
    report(f"a first build of {preset}, s", shortest[0])
    if BEFORE:
        on_clock, in_cpu = shortest / np.min(before, axis=0)
        report("over commit 3e12327's", on_clock, most=2)
        report("the same in CPU time", in_cpu)


def painting() -> None:
    """Our time includes the curves, the labels' places and the binding; the plain one does not."""
    settings = config.load("dewitte").config
    entries = [e for e in catalogue(settings) if e.number.startswith(("Dep", "App"))]
    spacings, values = np.geomspace(0.2, 500, 110), settings.album.rt_rm
    curves = departure_curves("gradient", spacings, np.array(values), [(11.0, 5.0)])

    def plain(pages: int = 20) -> None:
        with PdfPages(io.BytesIO()) as pdf:
            for _ in range(pages):
                figure = Figure((8.27, 11.69))
                axes = figure.add_subplot(title="Departure curves", xlabel="AO/d0", ylabel="Ra/Rm")
                for value, curve in zip(values, curves, strict=True):
                    axes.loglog(spacings, curve, "k")
                    axes.text(spacings[-8], curve[-8], f"{value:g}")
                axes.grid(which="both")
                pdf.savefig(figure)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "album.pdf")
        pages = write_album(path, settings, entries)
        ours = seconds(lambda: write_album(path, settings, entries), 2) / pages
    report("an album page, ms", 1000 * ours)
    report("times plain loglog pages with PdfPages", seconds(plain, 2) / 20 / ours, least=2)


def main() -> None:
    painting()
    for preset in ("dewitte", "es"):
        building(preset)
