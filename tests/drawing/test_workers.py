import os
import subprocess
import sys

import psutil
import pytest

from chartgen.drawing import figures, workers
from chartgen.drawing.binding import bound
from chartgen.drawing.sheet import Sheet

NUMBERS = [str(number) for number in range(9)]
SCRIPT = """
from chartgen.drawing import binding, sheet, workers
import sys
print("started")
workers._PAGES_FOR_A_WORKER = 4
sheets = [sheet.Sheet(50, 50) for _ in range(9)]
for number, one in enumerate(sheets):
    one.text(10, 10, str(number))
print(*(page.extract_text() for page in binding.bound(sheets, 9).pages))
print("painted here:", "chartgen.drawing.figures" in sys.modules)
"""


def numbered_sheets():
    for number in NUMBERS:
        sheet = Sheet(50, 50)
        sheet.text(10, 10, number)
        yield sheet


@pytest.fixture(autouse=True)
def two_workers(monkeypatch):
    monkeypatch.setenv("CHARTGEN_THREADS", "2")
    monkeypatch.setattr(workers, "_PAGES_FOR_A_WORKER", 4)


def test_workers_paint_in_order_for_a_script_with_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    home = os.path.dirname(os.path.dirname(os.path.dirname(workers.__file__)))
    environment = os.environ | {"PYTHONPATH": home}
    command = [sys.executable, tmp_path / "script.py"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.stdout.splitlines() == ["started", " ".join(NUMBERS), "painted here: False"]
    assert not done.stderr


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [(workers, "_PROGRAM", "raise SystemExit(1)"), (sys, "executable", "/missing/python")],
)
def test_the_caller_paints_what_workers_cannot(owner, name, value, monkeypatch):
    monkeypatch.setattr(owner, name, value)
    assert [page.extract_text() for page in bound(numbered_sheets(), 9).pages] == NUMBERS


def test_one_thread_means_no_worker(monkeypatch):
    monkeypatch.setenv("CHARTGEN_THREADS", "1")
    monkeypatch.setattr(workers, "_Worker", None)
    done = []
    bound(numbered_sheets(), 9, progress=lambda stage, step, total: done.append(step))
    assert done == sorted(done) and set(done) == set(range(10))


def test_an_interrupt_stops_the_workers(monkeypatch):
    monkeypatch.setattr(figures, "pdf_documents", None)
    before, started = set(psutil.Process().children()), set()

    def interrupted():
        yield from numbered_sheets()
        started.update(set(psutil.Process().children()) - before)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bound(interrupted(), 9)
    assert len(started) == 2 and not any(worker.is_running() for worker in started)
