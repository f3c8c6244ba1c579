"""From the start page to a question, a well, a book and back, in a real browser."""

from scripts import browser
from scripts.browser import until
from tests.workbench.logs import workbook
from tests.workbench.pages import TEXT, cut_off, errors, find, type_into, workbench


def has(driver, selector):
    until(driver, f'document.readyState == "complete" && document.querySelector("{selector}")')
    assert cut_off(driver) == []
    return find(driver, selector)


def test_there_is_always_a_way_on_and_a_way_back(driver, tmp_path):
    browser.resize(driver, *browser.SMALL_LAPTOP)
    with workbench(driver, tmp_path) as address:
        driver.get(address)
        has(driver, "#file").send_keys(str(workbook(tmp_path / "two.xlsx")))
        has(driver, "[value=Lower]").click()
        find(driver, "#answer").click()
        has(driver, "[data-curve=P1]").send_keys("A16inM")
        type_into(driver, "[data-curve=P2]", "A64inM")
        until(driver, "document.body.dataset.charts", seconds=300)
        well = driver.current_url

        has(driver, "#start").click()
        has(driver, "[data-open=es]").click()
        until(driver, "document.body.dataset.charts")
        has(driver, "#start").click()
        assert "two.xlsx" in has(driver, ".cards .unsaved").find_element("xpath", "..").text
        find(driver, ".cards a").click()
        until(driver, f"document.body.dataset.charts && {TEXT('status')}.includes('unsaved')")
        assert driver.current_url == well and errors(driver) == []
