"""Files of one well are joined, and files of two are not."""

import numpy as np
import pytest

from chartgen import ChartgenWarning
from chartgen.logs.results import Origin
from chartgen.wells.interpreting.joining import wells_among
from chartgen.wells.settings import Settings
from chartgen.wells.survey import gather, whole_log


@pytest.fixture
def las(tmp_path):
    def write(stem, header="", top=100, curve="R16.OHMM", seed=0, scale=1, well="MW-1"):
        values = scale * np.repeat(np.random.default_rng(seed).uniform(2, 50, 20), 5)
        rows = "\n".join(f"{top + n / 2} {value:.3f}" for n, value in enumerate(values))
        lines = "".join(f"{line} :\n" for line in [f"WELL. {well}", *header.split(";")] if line)
        path = tmp_path / f"{stem}.las"
        path.write_text(f"~V\nVERS. 2.0 :\n~W\n{lines}~C\nDEPT.M :\n{curve} :\n~A\n{rows}\n")
        return str(path)

    return write


@pytest.mark.parametrize(
    ("one", "other", "why"),
    [
        ("CNTY. Kern", "CNTY. Inyo", "Inyo and Kern"),
        ("STAT. KS", "STATE. Texas", "state differs"),
        ("LATI. 35.10;LONG. -119", "LATI. 35.20;LONG. -119", "11.1 km"),
        ("UWI. 1500100001", "API. 1500100002", "UWIs differ"),
    ],
)
def test_a_name_is_not_enough(las, one, other, why):
    paths = [las("a", one), las("b", other)]
    with pytest.warns(ChartgenWarning, match=why):
        assert wells_among(paths) == [[path] for path in paths]
    assert Origin.read(paths[0]).rules_out(paths[1])


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("CNTY. Kern;STAT. CA", "CNTY. KERN COUNTY;STAT. California"),
        ("CNTY. Kern", "CNTY. UNKNOWN"),
        ("LATI. 35.1;LONG. 119.02", "LATI. 35.1234;LONG. -119.0213"),
        ("UWI. 1500100001;CNTY. Kern", "UWI. 1500100001;CNTY. Inyo"),
    ],
)
def test_one_place_may_be_written_in_two_ways(las, one, other):
    assert len(wells_among([las("a", one), las("b", other)])) == 1


def test_other_beds_are_another_well_and_another_mud_is_not(las):
    assert len(wells_among([las("a"), las("b", top=101, scale=1.5)])) == 1
    with pytest.warns(ChartgenWarning, match="different readings"):
        assert len(wells_among([las("a"), las("b", seed=1)])) == 2


def test_a_file_in_doubt_stands_alone(las, tmp_path):
    (tmp_path / "bad.las").write_text("~V\n")
    paths = [las("g", curve="GR.GAPI"), las("a", "CNTY. Kern"), las("b", "CNTY. Inyo")]
    paths += [las("u", well="UNKNOWN"), str(tmp_path / "bad.las")]
    with pytest.warns(ChartgenWarning, match="kept apart"):
        assert wells_among(paths) == [[path] for path in paths]


@pytest.mark.parametrize("top", [140, 150, 170])
def test_runs_are_spliced_each_with_its_mud(las, top):
    paths = [las("b", "RM.OHMM 1", top, seed=1), las("a", "RM.OHMM 4")]
    paths += [las("c", curve="R64.OHMM"), las("d", top=top, curve="R64.OHMM", seed=1)]
    settings = Settings(hole=0.2, with_logs=paths[1:])
    survey = gather(whole_log(paths[0], settings), settings)
    assert survey.log.depth[[0, -1]].tolist() == [100, top + 49.5]
    assert survey.rm[[0, -1]] == pytest.approx([4, 1])
    assert survey.names == ["R16", "R64"] and np.isfinite(survey.readings).all()
    if top > 140:  # these made-up runs differ where they overlap
        assert wells_among(paths) == [paths]
