import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import chartgen
from chartgen import apparent_resistivity
from chartgen.book import config

FORWARD = "forward --sonde A16inM --hole 8in --rm 1 --rt 20"


def test_forward_prints_json(run):
    found = run(FORWARD, "--sonde a2,0m0,5n --zone 30:0.6 --zone 3:80cm --mandrel 73mm --json").json
    model = {"hole": 0.2032, "rm": 1, "rt": 20, "zones": [(30, 0.6), (3, 0.8)], "mandrel": 0.073}
    expected = {sonde: apparent_resistivity(sonde, **model) for sonde in ("A16inM", "a2,0m0,5n")}
    assert found == {"readings": pytest.approx(expected)}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--hole 8", ["--hole", "8in"]),
        ("--rt -3", ["--rt", "positive"]),
        ("--ri 4 --di 4in", ["di", "smaller than hole"]),
        ("--mandrel 9in", ["mandrel"]),
        ("--sonde A16", ["--sonde", "not a sonde formula"]),
        ("--zone 30", ["--zone", "30:0.6m"]),
    ],
)
def test_forward_refuses(run, options, words):
    assert run(FORWARD, options).refuses(*words)


def test_init_prints_a_config_that_loads(run):
    assert config.parse(run("init bkz").out) == config.load("bkz").config
    assert run("init bkx").refuses("Did you mean 'bkz'")


def test_build_then_info(run, data):
    built = run("build", data / "format_1.toml", "--out book")
    assert "99% within" in built.out
    assert sorted(os.listdir("book")) == ["format_1.h5", "format_1.pdf"]
    assert "Sondes: A16inM, A2.0M0.5N" in run("info book/format_1.h5").out


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml")])
def test_one_chart_as_a_picture(run, name, start):
    assert run("chart es Cor-1 --out", name).status == 0
    assert Path(name).read_bytes().startswith(start)


def test_it_runs_with_nowhere_to_write(tmp_path):
    """Files stand where the cache folders would go, which stops even the superuser."""
    package = tmp_path / "chartgen"
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(chartgen.__file__).parent, package, ignore=ignore)
    for marker in package.rglob("__init__.py"):
        (marker.parent / "__pycache__").touch()
    shutil.copytree(config.preset_path("es").parent, package / "presets", dirs_exist_ok=True)
    done = subprocess.run(
        [sys.executable, "-m", "chartgen", *FORWARD.split()],
        cwd=tmp_path,
        env={"HOME": os.devnull},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert f"{apparent_resistivity('A16inM', hole=0.2032, rm=1, rt=20):.6g}" in done.stdout
