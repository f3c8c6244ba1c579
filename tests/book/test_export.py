import re
import shutil
import subprocess
from os import environ
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from chartgen import apparent_resistivity, open_tables
from chartgen.book.album import write_album
from chartgen.book.catalogue import catalogue
from chartgen.book.config import load
from chartgen.book.export import chart_listing
from chartgen.drawing import figures, thinning

MANUAL = (Path(__file__).parents[2] / "docs" / "tables.md").read_text("utf-8")
POINTS = [(55, 11, 5, 0.2), (0.3, 140, 1.07, 0.31), (800, 0.7, 22, 0.16)]


def test_a_charts_curves_in_both_formats(run):
    assert run("export es App-1 --out a.csv").status == run("export es app-1 --out a.xlsx").status
    heading = [line for line in Path("a.csv").read_text("utf-8-sig").splitlines() if line[0] == "#"]
    assert "# Sonde: A16inM" in heading and "# Hole, d0: 6 in (152 mm)" in heading
    rows = pd.read_csv("a.csv", comment="#")
    exact = apparent_resistivity("A16inM", hole=0.1524, rm=1, rt=rows.x, ri=rows.curve, di=0.3048)
    assert rows.y.to_numpy() == pytest.approx(exact, rel=1e-5)
    assert np.allclose(pd.read_excel("a.xlsx", skiprows=len(heading)), rows)


def test_every_kind_of_chart_has_curves_in_each_panel():
    for preset in ("es", "ies"):
        config = load(preset).config
        for entry in {entry.chart.title: entry for entry in catalogue(config)}.values():
            listing = chart_listing(config, entry)
            panels = sum(line.startswith("Panel") for line in listing.heading)
            assert len({row[0] for row in listing.rows}) == panels > 0, entry.number


def test_a_sondes_table_in_long_form(run, built, es):
    assert run("export", built("es"), "--sonde a64inm --every 9 --out t.csv").status == 0
    rows = pd.read_csv("t.csv", comment="#")
    assert list(rows) == ["hole_m", "rt_rm", "ri_rm", "di_d0", "ra_rm"]
    assert (rows.di_d0.min(), rows.di_d0.max(), rows.ri_rm.max()) == (1, 30, 1000)
    bed = {"hole": rows.hole_m, "rt": rows.rt_rm, "ri": rows.ri_rm, "di": rows.di_d0 * rows.hole_m}
    assert rows.ra_rm.to_numpy() == pytest.approx(es.lookup("A64inM", rm=1, **bed), rel=1e-4)

    assert run("export", built("es"), "--sonde A64inM --out t.xlsx").refuses("--every 2")
    assert run("export", built("es"), "--sonde A8inM --out t.csv").refuses("no sonde")
    assert run("export", built("es"), "--sonde A64inM --every 0 --out t.csv").refuses("--every")
    assert run("export es Dep-1 --out t.txt").refuses(".csv or .xlsx")
    assert run("export es --out t.csv").refuses("--sonde")


def example(language, word, path):
    blocks = re.findall(f"```{language}\n(.*?)```", MANUAL, re.DOTALL)
    return next(b for b in blocks if word in b).replace("charts_out/es.h5", path.as_posix())


def looked_up(path):
    rt, ri, di, hole = np.transpose(POINTS)
    return open_tables(path).lookup("A16inM", hole=hole, rm=1, rt=rt, ri=ri, di=di * hole)


def test_the_manuals_scipy_example_is_as_exact_as_lookup(built):
    exec(example("python", "NdBSpline", built("es")), names := {})
    found = [names["ra_rm"](*point) for point in POINTS]
    assert found == pytest.approx(looked_up(built("es")), rel=1e-5)


@pytest.mark.skipif(
    not (shutil.which("octave-cli") or environ.get("CHARTGEN_NEEDS_OCTAVE")), reason="no Octave"
)
def test_the_manuals_octave_example_is_as_exact_as_lookup(built, tmp_path):
    calls = "".join(f'printf("= %.9g\\n", ra_rm({list(point)}));\n' for point in POINTS)
    (tmp_path / "example.m").write_text(example("matlab", "spline", built("es")) + calls)
    done = subprocess.run(["octave-cli", "example.m"], cwd=tmp_path, capture_output=True, text=True)
    found = [float(value) for value in re.findall(r"^= (\S+)", done.stdout, re.MULTILINE)]
    assert found == pytest.approx(looked_up(built("es")), rel=1e-5), done.stderr


def test_a_rebuild_draws_only_the_pages_that_changed(tmp_path, monkeypatch):
    config, path, drawn = load("es").config, tmp_path / "album.pdf", []
    entries, paint = catalogue(config)[:3], figures.pdf_documents
    monkeypatch.setattr(
        figures, "pdf_documents", lambda sheets: drawn.extend(sheets) or paint(drawn)
    )

    def pages_drawn(charts):
        drawn.clear()
        write_album(path, config, charts, earlier=path)
        return len(drawn)

    pages = pages_drawn(entries)
    assert pages > 3 and pages_drawn(entries) == 0
    other = entries[2]._replace(chart=entries[2].chart._replace(draw=entries[1].chart.draw))
    assert pages_drawn([*entries[:2], other]) == 1
    path.write_bytes(path.read_bytes()[:5000])
    assert pages_drawn(entries) == pages


def test_a_curve_ends_only_in_the_ink_of_another():
    x = np.linspace(0, 100, 110)
    paths = np.stack([np.column_stack([x, y]) for y in (0 * x, 20 * np.exp(-x / 10))])
    first, second = thinning.thinned(paths, [0, 1], upright=False)
    last = second[np.isfinite(second[:, 1])][-1]
    assert np.isfinite(first).all() and last[0] < 100 and last[1] < 0.15
