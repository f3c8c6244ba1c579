"""A new kind of tool, log format or chart family is one module and one line that lists it."""

import sys
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest

import chartgen
from chartgen.book import families, schema
from chartgen.book.family import Chart, Family
from chartgen.logs import formats
from chartgen.logs.log import Curve, Log
from chartgen.model.tool import Tool
from chartgen.physics import tools
from chartgen.physics.tools.kind import Kind


@pytest.fixture
def add(monkeypatch):
    def module(package, listing, **contents):
        monkeypatch.setitem(sys.modules, f"{package.__name__}.toy", SimpleNamespace(**contents))
        monkeypatch.setattr(package, listing, ("toy", *getattr(package, listing)))
        forget()

    def forget():
        tools._kinds.cache_clear()
        formats.formats.cache_clear()

    yield module
    forget()


@dataclass(frozen=True)
class Oracle(Tool):
    formula = "ORACLE"
    kind = "oracle"
    spacing = 1.0


def test_a_kind_of_tool(add):
    def thick_bed(oracles, zones, mandrel):
        return zones.resistivity[:, -1:]

    def layered(oracles, layers, depth, mandrel, progress):
        return layers.resistivity[np.searchsorted(layers.boundaries, depth), -1:]

    parse = {"ORACLE": Oracle()}.get
    add(tools, "KINDS", KIND=Kind(Oracle, parse, thick_bed, layered))
    assert chartgen.apparent_resistivity("ORACLE", hole=0.2, rm=1, rt=7) == 7
    beds = chartgen.Beds(top=[0, 5], bottom=[5, 9], rt=[2, 30], hole=0.2, rm=1)
    assert chartgen.simulate(beds, ["A16inM", "ORACLE"], [4, 6])["ORACLE"].tolist() == [2, 30]
    assert chartgen.solve({"ORACLE": 7}, hole=0.2, rm=1).rt == pytest.approx(7, rel=1e-3)


def test_a_log_format(add, tmp_path):
    def read(source):
        ra = np.frombuffer(source.content[3:], np.uint8).astype(float)
        depth = np.arange(len(ra), dtype=float)
        return Log(source.name, [Curve("DEPT", "M", depth), Curve("A64inM", "OHMM", ra)])

    toy = formats.Format((".toy",), lambda source: source.content.startswith(b"TOY"), read)
    add(formats, "FORMATS", FORMAT=toy)
    (tmp_path / "a.toy").write_bytes(b"TOY\5\5\5")
    (well,) = chartgen.invert_archive(tmp_path, tmp_path / "out", hole=0.2, rm=5)
    assert (well.status, well.solved) == ("done", 3)


def test_a_chart_family(add, monkeypatch, tmp_path):
    chart = Chart("A toy", "", lambda page: page.notes("Nothing to see."))
    add(families, "FAMILIES", FAMILY=Family("Toys", "Toy", lambda config: iter([chart])))
    monkeypatch.setattr(schema, "FAMILIES", families.FAMILIES)
    config = tmp_path / "toy.toml"
    config.write_text('sondes = "A16inM"\nholes = "8in"\nalbum.families = "toy"')
    assert chartgen.list_charts(config) == {"Toy-1": "A toy"}
