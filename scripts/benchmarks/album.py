"""Drawing album pages."""

import io
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from benchmarks.measure import report, seconds
from chartgen.book import config
from chartgen.book.album import write_album
from chartgen.book.catalogue import catalogue
from chartgen.physics.thick.curves import departure_curves


def main() -> None:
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
