"""What a user's editor, type checker and first import see."""

import doctest
import inspect
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import chartgen
from chartgen import relations
from chartgen.cli import library
from scripts import reference

ROOT = Path(__file__).parents[1]
FUNCTIONS = [f for m in (chartgen, relations) for f in reference.public(m) if inspect.isfunction(f)]
SCRIPT = """\
import chartgen
from chartgen import apparent_resistivity, invert_log, relations, water_saturation

invert_log("a.las", fit_rm=True, temperature="60C", hole="8in").summary()
water_saturation(rt=4.0, porosity="neutron")
invert_log("a.las", fit_rn=True)
apparent_resistivity("A16inM", hole=0.2, rm=1.0, rt=2.0, rtt=2.0)
water_saturation(porosty=0.2)
chartgen.invert_archive("logs", "out", error="5%")
chartgen.solve({"A16inM": 2.0}, hole=0.2, rm=1.0).rtt
relations.arps(1.0, 20.0, temprature=50.0)
chartgen.no_such_name
"""
SLOW_TO_CHECK = """\
[mypy]
[mypy-bokeh.*,matplotlib.*,numba.*,distributed.*,dask.*,rich.*,typer.*,pypdf.*]
follow_imports = skip
follow_imports_for_stubs = true
"""


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """An environment in which chartgen comes from a wheel, unpacked outside the checkout."""
    folder = tmp_path_factory.mktemp("wheel")
    python("-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT, check=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "site")
    return os.environ | {"PYTHONPATH": str(folder / "site")}


def test_the_wheel_carries_its_presets(wheel, tmp_path):
    program = "import chartgen; print(chartgen.__file__, len(chartgen.list_charts('es')))"
    home, charts = python("-c", program, env=wheel, cwd=tmp_path, check=True).stdout.rsplit(" ", 1)
    assert home.startswith(wheel["PYTHONPATH"])
    assert int(charts) == len(chartgen.list_charts("es"))


def test_mypy_finds_each_mistake_in_a_users_script(wheel, tmp_path):
    (tmp_path / "mine.py").write_text(SCRIPT)
    (tmp_path / "mypy.ini").write_text(SLOW_TO_CHECK)
    report = python("-m", "mypy", "mine.py", env=wheel, cwd=tmp_path).stdout
    lines = {int(line.split(":")[1]) for line in report.splitlines() if ": error:" in line}
    assert lines == set(range(6, 13)), report


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_an_unknown_keyword_gets_advice(function):
    with pytest.raises(TypeError, match=r"unexpected keyword argument 'zzz'\. The choices"):
        function(zzz=1)


def test_a_misspelt_keyword_names_the_right_one(es):
    for call, meant in (
        (lambda: chartgen.invert_log("a.las", fit_rn=True), "fit_rm"),
        (lambda: chartgen.apparent_resistivity("A16inM", hole=0.2, rm=1, rtt=2), "rt"),
        (lambda: chartgen.Beds(top=0, botom=1, rt=1), "bottom"),
        (lambda: es.invert({}, holes=0.2, rm=1), "hole"),
    ):
        with pytest.raises(TypeError, match=f"Did you mean '{meant}'"):
            call()


@pytest.mark.parametrize("module", [chartgen, library])
def test_each_lazy_name_is_the_one_that_type_checkers_see(module):
    for name in set(module.__all__) - {"__version__"}:
        assert getattr(module, name) is not None
        assert f"{name}" in inspect.getsource(module).split("\nelse:")[0]


def test_help_loads_no_heavy_library():
    loaded = python("-X", "importtime", "-m", "chartgen", "invert", "--help").stderr
    assert not [name for name in ("numpy", "numba", "matplotlib") if f" {name}\n" in loaded]


def test_the_examples_of_the_reference_run(built, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copy(built("es"), tmp_path)
    monkeypatch.chdir(tmp_path)
    things = reference.public(chartgen) + reference.public(relations)
    assert not [thing.__name__ for thing in things if ">>>" not in thing.__doc__]
    text = reference.page().replace("\n```\n", "\n\n")
    names = {thing.__name__: thing for thing in things}
    examples = doctest.DocTestParser().get_doctest(text, names, "reference", None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0
