"""Makes examples/synthetic.las from examples/beds.csv, and the pictures in docs/images."""

import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from chartgen import chart, invert_log, simulate
from chartgen.logs.log import Curve, Item, Log
from chartgen.logs.write import write_log

SONDES = {"SN": "A16inM", "LN": "A64inM", "LAT": "A208inM32inN"}


def example_log() -> None:
    depth, rng = np.linspace(1000, 1060, 301).round(1), np.random.default_rng(1950)
    logs = simulate("examples/beds.csv", SONDES.values(), depth, hole=0.2032, rm=1.2)
    curves = [
        Curve(name, "OHMM", logs[sonde] * rng.normal(1, 0.02, len(depth)), sonde, digits=4)
        for name, sonde in SONDES.items()
    ]
    log = Log(
        "example",
        [Curve("DEPT", "M", depth, "Depth"), *curves],
        [Item("WELL", "", "SYNTHETIC EXAMPLE", "Not a real well")],
        [Item("BS", "IN", "8", "Bit size"), Item("RM", "OHMM", "1.2", "Mud resistivity")],
        [
            "Synthetic: simulated from beds.csv, with 2% noise.",
            "The sands have Rw 0.1 and Rmf 0.9.",
        ],
    )
    write_log(log, "examples/synthetic.las")


def shrink(source: Path, name: str, width: int) -> None:
    picture = Image.open(source).convert("RGB")
    picture.thumbnail((width, 10 * width), Image.Resampling.LANCZOS)
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(f"docs/images/{name}.png", optimize=True)


example_log()
with tempfile.TemporaryDirectory() as folder:
    drawn = Path(folder, "drawn.png")
    chart("es", "Dep-20").savefig(drawn, dpi=240)
    shrink(drawn, "page", 1000)
    invert_log("examples/synthetic.las", beds="auto", plot=drawn)
    shrink(drawn, "log", 1400)
