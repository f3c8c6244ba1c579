import csv
import multiprocessing
import os
import shutil
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import distributed
import pytest

from chartgen import Beds, ChartgenError, ChartgenWarning, invert_archive, simulate
from chartgen.wells.archive import cluster

ES = ["A16inM", "A64inM", "A208inM32inN"]


@pytest.fixture
def wells(data, tmp_path):
    folder = tmp_path / "wells"
    folder.mkdir()
    for name in ("clean.las", "upward.las", "gap_stars.las", "semicolons.csv", "well_007.las"):
        shutil.copy(data / "awkward" / name, folder)
    return folder


def results(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def test_a_bad_file_is_reported_and_the_rest_go_on(run, wells):
    (wells / "=bad.las").write_text("~Version\nnonsense")
    done = run("invert", wells, "--out out --jobs 2")
    assert done.refuses("=bad.las") and "5 inverted" in done.out
    with open("out/summary.csv") as file:
        rows = {Path(row["file"]).name: row for row in csv.DictReader(file)}
    assert rows["=bad.las"]["status"] == "refused"
    assert rows["well_007.las"]["well"] == "007"
    assert float(rows["clean.las"]["misfit (%)"]) < 1
    assert run("invert", wells / "clean.las", "--out alone.las").status == 0
    assert Path("alone.las").read_bytes() == Path("out/clean.las").read_bytes()


@pytest.mark.filterwarnings("ignore:.*so it is kept")
def test_a_rerun_does_only_what_has_changed(wells, tmp_path):
    def redone(**options):
        found = invert_archive(wells, tmp_path / "out", jobs=1, **options)
        return {Path(well.file).name for well in found if not well.skipped}

    assert len(redone()) == 5 and redone() == set()
    (wells / "clean.las").write_text((wells / "clean.las").read_text() + "\n")
    (tmp_path / "out" / "upward.las").write_text("cut short")
    (tmp_path / "out" / ".chartgen" / "gap_stars.json").write_text("{")
    assert redone() == {"clean.las", "upward.las", "gap_stars.las"}
    assert (tmp_path / "out" / "upward.las").read_text() == "cut short"
    assert "upward_new.las" in (tmp_path / "out" / "summary.csv").read_text()
    assert redone() == set() and len(redone(error=0.03)) == 5


def test_a_stopped_run_keeps_its_finished_wells(wells, tmp_path):
    def stop(stage, done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        invert_archive(wells, tmp_path / "out", jobs=1, progress=stop)
    assert (tmp_path / "out" / "summary.csv").read_text().count("waiting") == 3
    assert sum(well.skipped for well in invert_archive(wells, tmp_path / "out", jobs=1)) == 2


def test_wells_of_one_name_keep_apart_across_runs(data, tmp_path):
    for folder, name in (("a", "clean"), ("b", "upward")):
        (tmp_path / folder).mkdir()
        shutil.copy(data / "awkward" / f"{name}.las", tmp_path / folder / "summary.las")
        invert_archive(tmp_path / folder, tmp_path / "out")
    assert set(results(tmp_path / "out")) == {"a_summary.las", "b_summary.las", "summary.csv"}
    assert (tmp_path / "out" / "summary.csv").read_text().count(",done,") == 2


def test_refusals(run, wells):
    before = results(wells)
    assert run("invert", wells, "--out", wells).refuses("is an input")
    assert run("invert", wells, "--out one.las").refuses("folder")
    assert run("invert", wells, "--out out --with lost.las").refuses("lost.las")
    assert results(wells) == before


def test_a_cluster_that_loses_a_worker_gives_the_serial_results(tmp_path):
    """Two workers take four files at once, so the last is sent after the loss."""
    (wells := tmp_path / "wells").mkdir()
    for name, rt in (("a.las", 12), ("z.las", 8)):
        beds = Beds(top=[300, 304.5], bottom=[304.5, 310], rt=[4, rt], hole=0.2032, rm=1.2)
        simulate(beds, ES, [303.5, 304, 304.5, 305, 305.5], out=wells / name)
    for number in range(4):
        (wells / f"bad_{number}.las").write_text("~Version\nnonsense")
    (tmp_path / "beds.csv").write_text("top,bottom\n300,304.5\n304.5,310")
    options = {"beds": tmp_path / "beds.csv"}
    # In a new process, as the workers are. Kernels and tables that this one made for itself can
    # differ in their last bit from those in the caches.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as alone:
        run = alone.submit(invert_archive, wells, tmp_path / "serial", jobs=1, **options)
        serial = run.result()
    assert [well.beds for well in serial if well.status == "done"] == [2, 2]
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as local,
        distributed.Client(local) as client,
    ):
        processes, killed = client.run(os.getpid), []

        def kill_a_busy_worker(stage, done, total):
            busy = [address for address, tasks in client.processing().items() if tasks]
            if done >= 1 and busy and not killed:
                killed.append(processes[busy[0]])
                os.kill(killed[0], signal.SIGKILL)

        address = local.scheduler_address
        invert_archive(
            wells, tmp_path / "cluster", scheduler=address, progress=kill_a_busy_worker, **options
        )
    assert killed
    assert results(tmp_path / "cluster") == results(tmp_path / "serial")


def test_hidden_files_are_no_logs(wells, tmp_path):
    for name in ("._clean.las", "~$book.xlsx"):
        (wells / name).write_bytes(b"\0\5\26\7")
    assert [well.status for well in invert_archive(wells, tmp_path / "out", jobs=1)] == ["done"] * 5


def test_a_cluster_that_cannot_do_the_work_says_why(wells, tmp_path, monkeypatch):
    def run():
        invert_archive(wells, tmp_path / "out", scheduler=local.scheduler_address)

    monkeypatch.setattr(cluster, "PATIENCE", 1)
    place = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=0, **place) as local,
        distributed.Client(local) as client,
    ):
        with pytest.warns(ChartgenWarning), pytest.raises(ChartgenError, match="no workers"):
            run()
        local.scale(1)
        client.wait_for_workers(1)
        client.run(lambda: setattr(__import__("chartgen"), "__version__", "0.0"))
        with pytest.raises(ChartgenError, match=r"worker .* has chartgen 0\.0"):
            run()
        monkeypatch.setitem(sys.modules, "chartgen", None)
        with pytest.raises(ChartgenError, match=r"scheduler .* has no chartgen"):
            list(cluster.on_cluster([None], local.scheduler_address))
