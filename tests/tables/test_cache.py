import pytest

from chartgen import Sonde
from chartgen.tables import cache


def test_tables_are_kept_and_a_damaged_copy_is_rebuilt(tmp_path, monkeypatch):
    monkeypatch.setenv("CHARTGEN_CACHE", str(tmp_path))
    stages = []

    def reading():
        cache._opened.cache_clear()
        stages.clear()
        tables = cache.cached_tables(
            [Sonde("A16inM")], 0.21, 0.22, 0.0, lambda *s: stages.append(s)
        )
        return tables.lookup("A16inM", hole=0.21, rm=2.0, rt=2.0)

    assert reading() == pytest.approx(2, rel=1e-4) and stages
    assert reading() == pytest.approx(2, rel=1e-4) and not stages
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:5000])
    assert reading() == pytest.approx(2, rel=1e-4) and stages


def test_tables_are_made_though_no_file_can_be_written(tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setenv("CHARTGEN_CACHE", str(tmp_path))
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        tables = cache.cached_tables([Sonde("A16inM")], 0.21, 0.22)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert tables.lookup("A16inM", hole=0.21, rm=2.0, rt=2.0) == pytest.approx(2, rel=1e-4)
    assert not list(tmp_path.iterdir())
