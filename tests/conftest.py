import gc
import json
import os
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import settings
from matplotlib.path import Path as Outline

from chartgen import Beds, build, open_tables
from chartgen.cli import main
from chartgen.drawing.sheet import Text
from chartgen.support.threads import serial_blas, thread_count

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")
gc.set_threshold(50_000)  # at the usual 700, a tenth of a short run goes on looking for cycles


@pytest.fixture(scope="session")
def common(tmp_path_factory):
    """A folder for this run of the tests, which its processes share."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session", autouse=True)
def private_cache(common):
    os.environ["CHARTGEN_CACHE"] = str(common / "cache")


@pytest.fixture(scope="session", autouse=True)
def each_process_leaves_the_others_their_cores():
    if workers := os.environ.get("PYTEST_XDIST_WORKER_COUNT"):
        os.environ["CHARTGEN_THREADS"] = str(max(1, thread_count() // int(workers)))
    with serial_blas():
        yield


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def shared():
    """Other people's logs, which are not part of the repository."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "logs" / "real").is_dir():
        pytest.skip("the third-party logs are not here")
    return folder


@pytest.fixture(scope="session")
def built(common):
    """The tables file of a preset, built once."""
    folder = common / "books"

    def path(preset):
        if not (folder / f"{preset}.h5").exists():
            build(preset, folder, tables_only=True)
        return folder / f"{preset}.h5"

    return path


@pytest.fixture(scope="session")
def es(built):
    return open_tables(built("es"))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def refuses(self, *words):
        assert self.status == 2, self
        assert all(word in self.err for word in words), self.err
        return True


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run the command in an empty folder. Text is split at spaces; a path is one argument."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CHARTGEN_TRACEBACK", raising=False)

    def command(*parts):
        words = [w for p in parts for w in (p.split() if isinstance(p, str) else [str(p)])]
        with pytest.raises(SystemExit) as stop:
            main(words)
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return command


@pytest.fixture(scope="session")
def remo3d(shared):
    """ReMo3D's example: beds, the hole's depth, diameter and mud, and logs by formula."""
    folder = shared / "reference" / "remo3d"
    beds, borehole, logs = (
        np.loadtxt(folder / f"{name}.txt", skiprows=2).T
        for name in ("formation", "borehole", "logs")
    )
    formulas = (folder / "logs.txt").read_text().split("\n")[0].split()[1:]
    return SimpleNamespace(
        beds=Beds(top=beds[0], bottom=beds[1], di=2 * beds[2], ri=beds[3], rt=beds[4]),
        borehole=(borehole[0], borehole[1] / 1000, borehole[2]),
        depth=logs[0],
        logs=dict(zip(formulas, logs[1:], strict=True)),
        folder=folder,
    )


def assert_tidy(sheet, name):
    """No text leaves the page or touches another."""
    texts = [mark for mark in sheet.marks if isinstance(mark, Text) and mark.text.strip()]
    low = np.array([text.outline.min(axis=0) for text in texts])
    high = np.array([text.outline.max(axis=0) for text in texts])
    assert (low > 5).all() and (high < (sheet.width - 5, sheet.height - 5)).all(), name
    near = (low[:, None] < high[None]).all(axis=2)
    for i, j in combinations(range(len(texts)), 2):
        if near[i, j] and near[j, i]:
            touch = Outline(texts[i].outline).intersects_path(Outline(texts[j].outline))
            assert not touch, (name, texts[i].text, texts[j].text)


@pytest.fixture(scope="session")
def tidy():
    return assert_tidy
