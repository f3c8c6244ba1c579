"""The Charts view in a real browser."""

from selenium.webdriver import ActionChains

from chartgen import apparent_resistivity
from scripts.browser import SMALL_LAPTOP, open_workbench, resize, until
from tests.workbench.pages import TEXT, cut_off, errors, find, type_into, workbench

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
        assert not [error for error in errors(driver) if "400" not in str(error)]  # half-typed


def test_a_thin_bed_settles_on_its_exact_readings_after_a_drag(chromium, tmp_path):
    with workbench(chromium, tmp_path, "es") as address:
        open_workbench(chromium, address)
        resize(chromium, *SMALL_LAPTOP)
        type_into(chromium, "[name=hole]", "10in")
        for name, pixels in (("thickness", -15), ("di_d0", 25)):
            slider = find(chromium, f"[data-slides={name}]")
            ActionChains(chromium).drag_and_drop_by_offset(slider, pixels, 0).perform()
        feet, di_d0 = (
            float(find(chromium, f"[name={name}]").get_attribute("value").removesuffix("ft"))
            for name in ("thickness", "di_d0")
        )
        bed = {"rt": 20, "ri": 10, "di": di_d0 * 0.254, "thickness": feet * 0.3048, "shoulder": 3}
        exact = apparent_resistivity("A64inM", hole=0.254, rm=1, **bed)
        until(
            chromium, f"document.querySelector('[data-modelled=A64inM]').value == {exact:.3g}", 20
        )
        assert cut_off(chromium) == errors(chromium) == []
