"""Makes the example logs again, and the pictures in docs/images."""

import tempfile
from pathlib import Path

from PIL import Image

from chartgen import chart, interpret, invert_log
from scripts import browser, examples

OIL_SAND = 1018.0


def shrink(source: Path, name: str, width: int) -> None:
    picture = Image.open(source).convert("RGB")
    picture.thumbnail((width, 10 * width), Image.Resampling.LANCZOS)
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(f"docs/images/{name}.png", optimize=True)


def photograph(report: Path, picture: Path) -> None:
    with browser.chromium() as driver:
        browser.open_report(driver, report)
        driver.execute_script(f"chartgen.tap({OIL_SAND})")
        driver.execute_async_script("setTimeout(arguments[0], 1000)")  # until it is painted
        driver.save_screenshot(str(picture))


def photograph_workbench(well_file: Path, picture: Path) -> None:
    with (
        browser.workbench(well_file.parent, well_file) as (address, _),
        browser.chromium() as driver,
    ):
        browser.resize(driver, 1920, 1080)
        browser.open_workbench(driver, address)
        edges = browser.until(driver, "chartgen.model('edges').data.at")
        base = min(depth for depth in edges if depth > OIL_SAND + 3)
        browser.drag(driver, base, base + 0.2)
        browser.until(driver, "!document.getElementById('undo').disabled")
        driver.execute_script(f"chartgen.tap({OIL_SAND})")
        driver.execute_async_script("setTimeout(arguments[0], 1000)")
        driver.save_screenshot(str(picture))


examples.main()
with tempfile.TemporaryDirectory() as folder:
    drawn = Path(folder, "drawn.png")
    chart("es", "Dep-20").savefig(drawn, dpi=240)
    shrink(drawn, "page", 1000)
    invert_log("examples/synthetic.las", beds="auto", plot=drawn, scale="1:500")
    shrink(drawn, "log", 1400)
    interpret("examples/synthetic.las", folder)
    photograph(Path(folder, "synthetic.html"), drawn)
    shrink(drawn, "report", 1440)
    photograph_workbench(Path(folder, "synthetic.toml"), drawn)
    shrink(drawn, "workbench", 1920)
