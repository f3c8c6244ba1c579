"""Programs and files of a released main keep working.

data/release_1 is from commit 718f203, data/release_2 from 6e20f06, and data/release_3 from 3e12327.
"""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

import chartgen
from chartgen.logs.read import read_log
from scripts import reference

RELEASE = Path(__file__).parent / "data" / "release_1"


@pytest.fixture(scope="module", params=["release_1", "release_2", "release_3"])
def released(request):
    return json.loads(
        (RELEASE.with_name(request.param) / "surface.json").read_text(encoding="utf-8")
    )


@pytest.fixture(scope="module")
def today():
    return runpy.run_path(str(Path(__file__).with_name("surface.py")))["surface"]()


def test_released_calls_still_bind(released, today):
    for path, old in released["signatures"].items():
        new = today["signatures"][path]
        positional = [p for p in old if p[1] == "POSITIONAL_OR_KEYWORD"]
        assert new[: len(positional)] == positional, path
        assert all(parameter in new for parameter in old), path
        assert all(parameter in old for parameter in new if parameter[2] == "required"), path


def test_released_members_and_flags_remain(released, today):
    for path, names in released["members"].items():
        assert set(names) <= set(today["members"][path]), path
    for path, values in released["flags"].items():
        assert values.items() <= today["flags"][path].items()


def test_released_keywords_and_result_fields_remain():
    kinds = {kind.__name__: kind for kind in reference.OPTIONS + reference.RESULTS}
    for name, old in json.loads((RELEASE / "fields.json").read_text()).items():
        kind = kinds[name]
        assert set(old) <= {*kind.__annotations__, *dir(kind)}, name
        if issubclass(kind, tuple):  # a program may unpack it
            assert list(kind._fields) == old


def test_released_commands_and_options_remain(released, today):
    for command, old in released["options"].items():
        new = today["options"][command]
        assert old.keys() <= new.keys()
        assert all(old.get(option) for option, required in new.items() if required)


def test_released_charts_keep_their_numbers_and_titles(released, today):
    for preset, charts in released["charts"].items():
        assert charts.items() <= today["charts"][preset].items()


@pytest.mark.parametrize("name", ["result.las", "result.csv"])
def test_a_released_result_opens_whole_and_its_columns_keep_their_order(name, tmp_path):
    old = read_log(RELEASE / name)
    names = [curve.name for curve in old.curves]
    assert (len(names), len(old.depth)) == (18, 41)
    rt = old.curve("RT").values
    saturation = chartgen.water_saturation(RELEASE / name, r0=1.0, rw=0.1)
    np.testing.assert_allclose(saturation.sw, rt**-0.5)

    chartgen.invert_log(RELEASE / "log.las", tmp_path / name, beds="auto")
    new = [curve.name for curve in read_log(tmp_path / name).curves]
    assert new[: len(names)] == names


def test_a_result_and_a_bed_file_of_release_2_open_and_keep_their_order(tmp_path):
    folder = RELEASE.with_name("release_2")
    old = read_log(folder / "result.las")
    logs = chartgen.simulate(folder / "result_beds.csv", "A16inM", old.depth)
    np.testing.assert_allclose(logs["A16inM"], old.curve("A16inM_FIT").values, rtol=0.01)

    chartgen.invert_log(RELEASE / "log.las", tmp_path / "new.las", beds="auto")
    names = [curve.name for curve in old.curves]
    assert [curve.name for curve in read_log(tmp_path / "new.las").curves][: len(names)] == names
    heading = (folder / "result_beds.csv").read_text().splitlines()[0]
    assert (tmp_path / "new_beds.csv").read_text().startswith(heading)


def test_a_folder_of_release_3_is_run_again_and_keeps_its_order(tmp_path):
    """It has a result, a bed file, a well file and a kept fit."""
    folder = shutil.copytree(RELEASE.with_name("release_3"), tmp_path / "release_3")
    shutil.copytree(RELEASE, tmp_path / "release_1")
    old = read_log(folder / "log.las")
    heading = (folder / "log_beds.csv").read_text().splitlines()[0]
    logs = chartgen.simulate(folder / "log_beds.csv", "A16inM", old.depth)
    np.testing.assert_allclose(logs["A16inM"], old.curve("A16inM_FIT").values, rtol=0.01)

    chartgen.interpret(folder / "log.toml")
    names = [curve.name for curve in old.curves]
    assert [curve.name for curve in read_log(folder / "log.las").curves][: len(names)] == names
    assert (folder / "log_beds.csv").read_text().startswith(heading)


def test_a_released_bed_table_simulates_the_logs_that_it_was_fitted_to(tmp_path):
    result = read_log(RELEASE / "result.las")
    logs = chartgen.simulate(RELEASE / "result_beds.csv", "A16inM", result.depth)
    np.testing.assert_allclose(logs["A16inM"], result.curve("A16inM_FIT").values, rtol=0.01)

    chartgen.invert_log(RELEASE / "log.las", tmp_path / "new.las", beds=RELEASE / "result_beds.csv")
    old_heading = (RELEASE / "result_beds.csv").read_text().splitlines()[0]
    assert (tmp_path / "new_beds.csv").read_text().startswith(old_heading)


@pytest.mark.parametrize(
    "preset", sorted((RELEASE / "configs").glob("*.toml")), ids=lambda p: p.stem
)
def test_a_released_config_gives_its_charts(preset):
    released = json.loads((RELEASE / "surface.json").read_text(encoding="utf-8"))
    assert released["charts"][preset.stem].items() <= chartgen.list_charts(preset).items()


def test_a_scan_file_of_format_1_gives_its_curves(data):
    traced = chartgen.digitize(data / "scan_format_1.toml")
    feet = traced.depth / 0.3048
    sn, lat = traced.curves["SN"], traced.curves["LAT"]
    assert np.isnan(sn[(feet > 2040.5) & (feet < 2044.5)]).all()
    assert np.isnan(lat[(feet < 2004) | (feet > 2096)]).all()
    assert np.mean(abs(sn - 10 - 6 * np.sin(feet / 5)) < 0.4) > 0.92
    assert np.mean(abs(np.log(lat / 10 / 3 ** np.cos(feet / 7))) < 0.09) > 0.88
