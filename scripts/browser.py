"""Headless browsers, for the tests and the pictures of the report and the workbench."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.support.wait import WebDriverWait

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("chrome")
DRIVER = shutil.which("chromedriver")
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
GECKODRIVER = shutil.which("geckodriver") or shutil.which(f"{sys.prefix}/gecko/bin/geckodriver")
WINDOW = 1440, 900
SMALL_LAPTOP = 1366, 650
"""What a browser leaves of a screen of 1366×768."""
QUIET = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1440,900"""
QUIET_FIREFOX = {
    "network.dns.disabled": True,  # so it reaches nothing but an address in figures
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.trr.mode": 5,
    "app.normandy.enabled": False,
    "browser.region.network.url": "",
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


@contextmanager
def chromium() -> Iterator[Any]:
    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in QUIET.split() + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as driver:
        yield driver


@contextmanager
def firefox() -> Iterator[Any]:
    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("--headless")
    options.enable_bidi = True
    options.set_capability("unhandledPromptBehavior", {"beforeUnload": "accept"})
    for name, value in QUIET_FIREFOX.items():
        options.set_preference(name, value)
    with webdriver.Firefox(options, webdriver.FirefoxService(GECKODRIVER)) as driver:
        driver.uncaught = []
        driver.script.add_javascript_error_handler(driver.uncaught.append)
        resize(driver, *WINDOW)
        yield driver


def errors(driver: Any) -> list[Any]:
    """What has gone wrong in the pages since this was last asked."""
    if driver.name != "firefox":
        return [entry for entry in driver.get_log("browser") if entry["level"] != "INFO"]
    found, driver.uncaught[:] = driver.uncaught[:], []
    return found


def until(driver: Any, script: str, seconds: float = 120) -> Any:
    """The expression's value, once it is true on a page that has been read to its end."""
    asked = f"if (document.readyState != 'loading') return {script}"
    return WebDriverWait(driver, seconds, 0.05).until(lambda _: driver.execute_script(asked))


def open_report(driver: Any, path: Path) -> None:
    driver.get(path.as_uri())
    until(driver, "document.body.dataset.ready")


@contextmanager
def workbench(folder: Path, *arguments: object) -> Iterator[tuple[str, Any]]:
    """The address and the process of a workbench that runs in a folder."""
    command = [sys.executable, "-m", "chartgen", "workbench", *map(str, arguments), "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip(), server
        finally:
            server.terminate()


def open_workbench(driver: Any, address: str) -> None:
    driver.get(address)
    until(driver, "document.body.dataset.charts", seconds=300)


def row_of(driver: Any, depth: float) -> tuple[int, int]:
    """Where a depth lies in the window, in the second track."""
    return driver.execute_script(
        """const box = document.querySelectorAll("#tracks .plot")[2].getBoundingClientRect();
        const { start, end } = chartgen.model("depths");
        const y = box.top + (box.height * (arguments[0] - end)) / (start - end);
        return [box.left + box.width / 2, y].map(Math.round);""",
        depth,
    )


def drag(driver: Any, start: float, end: float) -> None:
    """With the mouse, from one depth to another."""
    actions = ActionBuilder(driver, duration=30)
    actions.pointer_action.move_to_location(*row_of(driver, start)).pointer_down()
    actions.pointer_action.move_to_location(*row_of(driver, end)).pointer_up()
    actions.perform()


def resize(driver: Any, width: int, height: int) -> None:
    """The page, without the window's frame."""
    size = {"width": width, "height": height}
    if driver.name == "firefox":
        driver.browsing_context.set_viewport(context=driver.current_window_handle, viewport=size)
    else:
        screen = size | {"deviceScaleFactor": 1, "mobile": False}
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
