"""Screenshots of the workbench, for the manual."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scripts import browser

SIZE = 1440, 810
OIL_SAND = 1018.0
_SCAN = Path(__file__).parents[1] / "examples" / "scan.toml"
_READINGS = {"A16inM": "14", "A64inM": "30", "A208inM32inN": "40"}


def screenshots(well_file: Path, picture: Path) -> Iterator[str]:
    """Writes each to `picture` in turn, and gives its name."""
    scenes = {"workbench": _moved_boundary, "workbench_charts": _fit, "workbench_start": _start}
    with (
        browser.workbench(well_file.parent, well_file) as (address, _),
        browser.chromium() as driver,
    ):
        browser.resize(driver, *SIZE)
        browser.open_workbench(driver, address)
        for name, stage in scenes.items():
            stage(driver)
            _take(driver, picture)
            yield name
        with browser.workbench(well_file.parent, _SCAN) as (of_scan, _):
            driver.get(of_scan)
            _find(driver, "#sheet[data-drawn]")
            _find(driver, '[data-curve="2"] summary').click()
            _take(driver, picture)
            yield "workbench_scan"


def _take(driver: Any, picture: Path) -> None:
    driver.execute_async_script("setTimeout(arguments[0], 2000)")  # until it is painted
    driver.save_screenshot(str(picture))


def _moved_boundary(driver: Any) -> None:
    edges = browser.until(driver, "chartgen.model('edges').data.at")
    base = min(depth for depth in edges if depth > OIL_SAND + 3)
    browser.drag(driver, base, base + 0.2)
    browser.until(driver, "!document.getElementById('undo').disabled")
    driver.execute_script(f"chartgen.tap({OIL_SAND})")


def _fit(driver: Any) -> None:
    _start(driver)
    _find(driver, "[data-open=es]").click()
    browser.until(driver, "document.body.dataset.charts")
    for sonde, reading in _READINGS.items():
        _find(driver, f"[data-reading={sonde}]").send_keys(reading)
    _find(driver, "#fit").click()
    _find(driver, "#solutions button")


def _start(driver: Any) -> None:
    driver.get(_find(driver, "#start").get_attribute("href"))
    _find(driver, "#offers")


def _find(driver: Any, selector: str) -> Any:
    found = f"document.readyState == 'complete' && document.querySelector('{selector}')"
    return browser.until(driver, found)
