"""The report and the index, in a real browser."""

import json
import os
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

from chartgen import invert_archive
from chartgen.plots.log_output import LogPlot
from chartgen.wells.picture import as_picture, as_soundings
from scripts import browser
from scripts.browser import open_report, until
from tests.made_results import dressed_result

NAME = "</script><b>$$x$$"
MODEL = "Bokeh.documents[0].get_model_by_name('{}')".format
pytestmark = pytest.mark.skipif(
    not ((browser.BROWSER and browser.DRIVER) or os.environ.get("CHARTGEN_NEEDS_BROWSER")),
    reason="Chromium and chromedriver are not installed",
)


@pytest.fixture(scope="module")
def folder(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    text = (Path(__file__).parents[2] / "examples" / "synthetic.las").read_text()
    (folder / "a #1.las").write_text(text.replace("SYNTHETIC EXAMPLE", NAME))
    (folder / "bad.las").write_text("~Version\nnonsense")
    logs = [folder, data / "cased" / "steel_stated.las"]
    invert_archive(logs, folder / "out", plot="html", beds="auto", jobs=1)
    return folder / "out"


@pytest.fixture(scope="module")
def driver():
    with browser.chromium() as driver:
        yield driver


@pytest.fixture(scope="module")
def dressed():
    return dressed_result()


def find(driver, selector):
    return driver.find_elements("css selector", selector)


def assert_quiet(driver):
    assert [entry for entry in driver.get_log("browser") if entry["level"] != "INFO"] == []
    events = [json.loads(entry["message"])["message"] for entry in driver.get_log("performance")]
    sent = [e["params"]["request"]["url"] for e in events if e["method"].endswith("WillBeSent")]
    assert not [
        url for url in sent if not url.startswith(("data:", "chrome")) and not url.endswith(".html")
    ]


def test_a_zoom_and_a_click(driver, folder):
    open_report(driver, folder / "a #1.html")
    assert find(driver, "h1")[0].text == NAME and not find(driver, "b")
    track = find(driver, ".plot")[2]
    ActionChains(driver).scroll_from_origin(ScrollOrigin.from_element(track), 0, -300).perform()
    until(driver, f"{MODEL('view')}.data.depth.length < 250")
    top, bottom = (driver.execute_script(f"return {MODEL('depths')}.{e}") for e in ("end", "start"))
    assert 1005 < top < bottom < 1055

    above_middle = int(track.size["height"] * ((1018 - top) / (bottom - top) - 0.5))
    ActionChains(driver).move_to_element_with_offset(track, 0, above_middle).click().perform()
    until(driver, "/At 101[78]/.test(document.getElementById('at').textContent)")
    assert float(find(driver, "#facts dd")[0].text) == pytest.approx(21, rel=0.1)  # the oil sand
    assert float(find(driver, "#depth")[0].text) == pytest.approx(1018, abs=0.5)
    assert driver.execute_script(f"return {MODEL('marks')}.data.measured.length") == 3
    assert len(find(driver, "#beds tbody tr")) > 3

    switch = find(driver, "[data-curve]")[0]
    switch.click()
    assert not driver.execute_script(f"return {MODEL(switch.get_attribute('data-curve'))}.visible")
    assert_quiet(driver)


def test_stretches_floors_and_assumed_values_are_told(driver, dressed, tmp_path):
    LogPlot.of(tmp_path / "well.html", None, None).write(as_picture(dressed), as_soundings(dressed))
    open_report(driver, tmp_path / "well.html")
    rows = find(driver, "#stretches tr")
    assert [row.text.split()[4] for row in rows] == ["sound", "doubtful", "sound"]
    rows[1].click()
    assert "doubtful" in find(driver, "#facts")[0].text
    assert "solver's limit" in find(driver, "#flags")[0].text
    assert "doubtful" in driver.execute_script(f"return {MODEL('parts')}.data.word")

    driver.execute_script("chartgen.tap(1015)")
    facts = [fact.text for fact in find(driver, "#facts dd")]
    assert facts[:5] == ["at least 800", "800", "open", "40", "(0.9) assumed"]
    assert facts[-2:] == ["sound", "carbonate"]
    assert_quiet(driver)


def test_a_depth_with_no_model(driver, folder):
    open_report(driver, folder / "steel_stated.html")
    driver.execute_script("chartgen.tap(50)")
    assert "not open hole" in find(driver, "#flags")[0].text
    assert_quiet(driver)


def test_the_index_sorts_and_leads_to_the_reports(driver, folder):
    driver.get((folder / "index.html").as_uri())
    status, misfit = find(driver, "th")[2:4]
    status.click()
    status.click()
    assert find(driver, "tbody td")[2].text == "refused"
    misfit.click()
    assert [link.text for link in find(driver, "a")] == ["TEST 1", NAME]
    find(driver, "a")[1].click()
    until(driver, "document.body.dataset.ready")
    assert_quiet(driver)
