"""The Scan view in a real browser, from a bare image to its well."""

import tomllib

import lasio
import numpy as np
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder

from scripts import browser
from tests.workbench.pages import TEXT, cut_off, errors, find, type_into, workbench
from tests.workbench.paper import draw, place, share_at

ON_SCREEN = """const [place, done] = arguments;
const { src } = document.querySelector("script[type=module]");
import(new URL("scan_sheet.js", src)).then(({ canvas, showBox, toScreen }) => {
  showBox([...place, ...place]);
  const [box, [x, y]] = [canvas.getBoundingClientRect(), toScreen(place)];
  done([box.left + x, box.top + y].map(Math.round));
});"""
LOOKED_AT = "document.querySelector('[aria-current=true]').textContent"
COUNT = "document.querySelectorAll('{}').length".format


def press(driver, at, by=None):
    """A click at a place of the scan, or a drag by so many pixels of the screen."""
    actions = ActionBuilder(driver, duration=0)
    actions.pointer_action.move_to_location(*driver.execute_async_script(ON_SCREEN, at))
    actions.pointer_action.pointer_down()
    if by:
        actions.pointer_action.move_by(*by)
    actions.pointer_action.pointer_up()
    actions.perform()


def fill(driver, form, **values):
    for name, text in values.items():
        find(driver, f"{form} [name={name}]").send_keys(text)


def test_from_an_image_to_its_well(chromium, tmp_path):
    def until(script):
        return browser.until(driver, script, 60)

    driver = chromium
    browser.resize(driver, *browser.SMALL_LAPTOP)
    with workbench(driver, tmp_path, draw(tmp_path / "paper.png").name) as address:
        driver.get(address)
        until("document.getElementById('sheet').dataset.drawn")
        for depth, share in (100, 1), (130, 0), (100, 0):
            press(driver, place(2, depth, share))
        fill(driver, "#new-track", top="100")
        driver.refresh()
        until("document.getElementById('sheet').dataset.drawn")
        press(driver, place(2, 130, 1))
        type_into(driver, "#new-track [name=bottom]", "130m")
        until(f"{TEXT('message')}.includes('need their unit')")
        type_into(driver, "#new-track [name=top]", "100m")
        until(COUNT(".track"))

        press(driver, place(2, 100, 0), by=(-30, 0))
        until("!document.getElementById('fault').hidden")
        find(driver, "#undo").click()
        until("document.getElementById('fault').hidden")

        fill(driver, "#paper", hole="8in", rm="1.2")
        find(driver, "[data-opens=curves]").click()
        fill(driver, "#new-curve", name="SN", unit="ohm.m", tool="A16inM", left="0", right="20\n")
        until(COUNT("details[open]"))
        press(driver, place(1, 110, 0.5))
        until(f"{TEXT('message')}.includes('on no scale of SN')")
        for depth in 110, 120:
            press(driver, place(2, depth, share_at(depth)))
        until(f"{COUNT('.chips button')} == 2")
        press(driver, place(2, 120, share_at(120)))
        until(f"{COUNT('.chips button')} == 1")
        assert not cut_off(driver)
        find(driver, "#next").click()
        until(f"{TEXT('hint')}.startsWith('SN: ')")
        assert "SN, 10" in driver.execute_script(f"return {LOOKED_AT}")

        fill(driver, "[data-action=add_blank]", top="125", bottom="127")
        ActionChains(driver).key_down(Keys.CONTROL).send_keys("s").key_up(Keys.CONTROL).perform()
        until(f"{TEXT('files')}.includes('paper.las')")
        saved = tomllib.loads((tmp_path / "paper.toml").read_text())
        assert saved["rm"] == "1.2" and saved["curve"][0]["blank"] == [["125m", "127m"]]
        log = lasio.read(tmp_path / "paper.las")
        assert np.nanmedian(abs(log["SN"] - 20 * share_at(log.index))) < 0.15

        assert all("400" in error["message"] for error in errors(driver))
        find(driver, "#open-well").click()
        until("document.getElementById('bench').dataset.on == 2")
