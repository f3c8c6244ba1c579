"""The workbench in a real browser, with real drags and typing."""

import os
from contextlib import contextmanager

import lasio
import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys

from chartgen import interpret
from scripts import browser
from scripts.browser import until

pytestmark = pytest.mark.skipif(
    not ((browser.BROWSER and browser.DRIVER) or os.environ.get("CHARTGEN_NEEDS_BROWSER")),
    reason="Chromium and chromedriver are not installed",
)
EDGES = "chartgen.model('edges').data.at"
TEXT = "document.getElementById('{}').textContent".format


@pytest.fixture
def driver():
    with browser.chromium() as driver:
        yield driver


@contextmanager
def workbench(driver, folder, *arguments):
    """Its address. The page is left before the server stops, so none of its requests is cut off."""
    with browser.workbench(folder, *arguments) as (address, _):
        try:
            yield address
        finally:
            driver.get("about:blank")


def find(driver, selector):
    return driver.find_element("css selector", selector)


def type_into(driver, selector, text):
    find(driver, selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)


def test_a_well_is_edited_and_saved_as_interpret_repeats_it(driver, log):
    with workbench(driver, log.parent, log) as address:
        browser.open_workbench(driver, address)
        edge = min(until(driver, EDGES), key=lambda depth: abs(depth - 1024))
        browser.drag(driver, edge, edge + 1)
        until(driver, f"{TEXT('status')}.includes('not refitted')")
        moved = min(until(driver, EDGES), key=lambda depth: abs(depth - 1025))
        assert moved == pytest.approx(edge + 1, abs=0.2)

        type_into(driver, "#go", "1022")
        until(driver, f"+document.getElementById('bottom').value == {moved}")
        type_into(driver, "#hold [name=rt]", "26")
        until(driver, f"{TEXT('facts')}.includes('Rt, ohm·m26')")
        find(driver, "#refit").click()
        until(driver, f"!{TEXT('status')}.includes('not refitted')")
        leaving = "dispatchEvent(new Event('beforeunload', {cancelable: true}))"
        assert not driver.execute_script(f"return {leaving}")

        browser.open_workbench(driver, address)
        shown = until(driver, EDGES)
        assert moved in shown
        find(driver, "#save").click()
        until(driver, f"{TEXT('files')}.includes('well.toml')")
        assert until(driver, EDGES) == shown
        assert [entry for entry in driver.get_log("browser") if entry["level"] != "INFO"] == []
    folder = log.parent / "well_rt"
    again = interpret(folder / "well.toml", log.parent / "elsewhere")
    assert again.beds.top[1:] == pytest.approx(shown, abs=1e-3)
    assert again.fit.rt == pytest.approx(lasio.read(folder / "well.las")["RT"], rel=1e-3)
    assert np.interp(1022, again.depth, again.fit.rt) == pytest.approx(26)


def test_the_curves_follow_a_slider_and_a_fit(driver, tmp_path):
    with workbench(driver, tmp_path) as address:
        driver.get(address)
        find(driver, "[data-open=es]").click()
        until(driver, "document.body.dataset.charts")
        before = until(driver, TEXT("chart-title"))
        slider = find(driver, "[data-slides=di_d0]")
        ActionChains(driver).drag_and_drop_by_offset(slider, 60, 0).perform()
        until(driver, f"{TEXT('chart-title')} != '{before}'")
        for sonde, reading in {"A16inM": "14", "A64inM": "30", "A208inM32inN": "40"}.items():
            type_into(driver, f"[data-reading={sonde}]", reading)
        type_into(driver, "[name=hole]", "0.2")
        find(driver, "#fit").click()
        until(driver, f"/Rt 3[23]/.test({TEXT('bed-values')})")
        assert "Best: Rt 3" in until(driver, TEXT("solutions"))
