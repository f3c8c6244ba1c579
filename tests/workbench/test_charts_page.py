"""The Charts view in a real browser."""

from selenium.webdriver import ActionChains

from scripts.browser import until
from tests.workbench.pages import TEXT, errors, find, type_into, workbench

READY = "document.body.dataset.charts"


def test_a_fit_follows_its_inputs_and_outlasts_a_reload(driver, tmp_path):
    with workbench(driver, tmp_path) as address:
        driver.get(address)
        find(driver, "[data-open=es]").click()
        until(driver, READY)
        assert float(find(driver, "[data-modelled=A16inM]").text) > 1
        before = until(driver, TEXT("chart-title"))
        slider = find(driver, "[data-slides=di_d0]")
        ActionChains(driver).drag_and_drop_by_offset(slider, 40, 0).perform()
        until(driver, f"{TEXT('chart-title')} != '{before}'")

        for sonde, reading in {"A16inM": "14", "A64inM": "30", "A208inM32inN": "40"}.items():
            type_into(driver, f"[data-reading={sonde}]", reading)
        type_into(driver, "[name=hole]", "0.2")
        find(driver, "#fit").click()
        until(driver, f"/Rt 3[23]/.test({TEXT('bed-values')})")
        best, bed = find(driver, "#solutions button").text, find(driver, "#bed-values").text
        assert bed.startswith(best.removeprefix("Best: "))

        driver.refresh()
        until(driver, READY)
        assert find(driver, "#solutions button").text == best
        assert find(driver, "#bed-values").text == bed

        for name, changed, first in (("rm", "2", "1"), ("thickness", "6", "thick")):
            type_into(driver, f"[name={name}]", changed)
            assert not find(driver, "#solutions").get_attribute("textContent")
            until(driver, f"{TEXT('bed-values')} != '{bed}'")
            type_into(driver, f"[name={name}]", first)
            until(driver, f"{TEXT('bed-values')} == '{bed}'")
        assert not [error for error in errors(driver) if "400" not in str(error)]
