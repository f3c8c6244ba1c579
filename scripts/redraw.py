"""Makes the example logs again, and the pictures in docs/images."""

import tempfile
from pathlib import Path

from PIL import Image

from chartgen import chart, digitize, interpret, invert_log, section
from scripts import browser, examples
from scripts.workbench_pictures import OIL_SAND, screenshots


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


examples.main()
with tempfile.TemporaryDirectory() as folder:
    drawn = Path(folder, "drawn.png")
    chart("es", "Dep-20").savefig(drawn, dpi=240)
    shrink(drawn, "page", 1000)
    invert_log("examples/synthetic.las", beds="auto", plot=drawn, scale="1:500")
    shrink(drawn, "log", 1400)
    digitize("examples/scan.toml", plot=drawn)
    shrink(drawn, "scan", 1000)
    study = Path(folder, "study")
    tables = {name: f"examples/{name}.csv" for name in ("tops", "wells")}
    interpret("examples/field", study, **tables, porosity="0.27:0.33", m=1.75, plot="none", jobs=1)
    section(study, out=drawn)
    shrink(drawn, "section", 1400)
    interpret("examples/synthetic.las", folder)
    photograph(Path(folder, "synthetic.html"), drawn)
    shrink(drawn, "report", 1440)
    for name in screenshots(Path(folder, "synthetic.toml"), drawn):
        shrink(drawn, name, 1440)
