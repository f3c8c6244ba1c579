"""The Charts view in a real browser."""

from selenium.webdriver import ActionChains

from scripts.browser import until
from tests.workbench.pages import TEXT, find, type_into, workbench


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
