"""What the tests in a real browser share."""

from contextlib import contextmanager

from selenium.webdriver import Keys

from scripts import browser

TEXT = "document.getElementById('{}').textContent".format
errors = browser.errors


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
    box = find(driver, selector)
    box.send_keys(Keys.CONTROL, "a")  # apart, since Firefox would keep the key down
    box.send_keys(text, Keys.ENTER)


def cut_off(driver):
    """The verdicts, headings and labels whose text does not fit in its box, or in the window."""
    return driver.execute_script(
        """const all = document.querySelectorAll("#verdict, h1, h2, legend, label > span, button");
        const overflows = (one) =>
          getComputedStyle(one).overflow != "visible" &&
          (one.scrollWidth > one.clientWidth + 1 || one.scrollHeight > one.clientHeight + 1);
        const sticksOut = (one) => one.getBoundingClientRect().right > innerWidth;
        return [...all]
          .filter((one) => one.checkVisibility({ visibilityProperty: true }))
          .filter((one) => overflows(one) || sticksOut(one))
          .map((one) => one.textContent);"""
    )
