import numpy as np
import pytest

from chartgen import list_charts, sp_share
from chartgen.book import config
from chartgen.book.album import chart_sheet
from chartgen.book.catalogue import catalogue

OWN = 'sondes = "A0.4M"\nholes = "216mm"\n'


def test_the_family_is_in_es_and_in_configs_that_name_it():
    assert {f"SP-{n}" for n in range(1, 6)} <= list_charts("es").keys()
    assert "sp" not in config.parse(OWN).families


@pytest.mark.parametrize(("units", "metres"), [("metric", 1.0), ("field", 0.3048)])
def test_a_correction_chart_reads_as_sp_share(units, metres, tidy):
    settings = config.parse(f'{OWN}album.families = ["sp"]\nalbum.units = "{units}"')
    tidy(sheet := chart_sheet(settings, catalogue(settings)[1], 1), "SP-2")
    for grid, zone in ((sheet.grids[0], {}), (sheet.grids[5], {"ri": 20, "di": 5 * 0.216})):
        (line,) = (line for line in grid.lines if line.name == 20)
        bed = {"hole": 0.216, "rm": 1, "rt": 100 if zone else 20, "shoulder": 5, **zone}
        assert line.y[::9] == pytest.approx(
            sp_share(**bed, thickness=line.x[::9] * metres), abs=0.004
        )


def test_the_sp_is_straight_across_tight_rock():
    settings = config.parse(f'{OWN}album.families = ["sp"]')
    _, log = chart_sheet(settings, catalogue(settings)[-1]).grids[0].lines
    slope = np.gradient(log.x, log.y)[abs(log.y / 0.216 - 35) < 12]
    assert slope == pytest.approx(slope.mean(), rel=0.15) and slope.mean() < -5


def test_a_share_is_numbered_in_tenths_and_the_page_tells_how_to_interpolate():
    settings = config.parse(f'{OWN}album.families = ["sp"]')
    sheet = chart_sheet(settings, catalogue(settings)[0])
    texts = [getattr(mark, "text", "") for mark in sheet.marks]
    assert texts.count("0.7") == 6 and "interpolate" in " ".join(texts)
