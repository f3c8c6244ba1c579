"""The Well view in a real browser, with real drags and typing, one after another on one page."""

import lasio
import numpy as np
import pytest
from selenium.common import JavascriptException
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.support.wait import WebDriverWait

from chartgen import interpret
from scripts import browser
from tests.workbench.pages import TEXT, errors, find, type_into, workbench

EDGES = "chartgen.model('edges').data.at"
TRACKS = "document.getElementById('tracks')"
VALUE = "document.querySelector('{}').value".format
CUT_OFF = """return [...document.querySelectorAll(
    "#verdict, #editor, #editor > section, #editor label > span, .trace label span")]
  .filter((one) => one.scrollHeight > one.clientHeight + 1 || one.scrollWidth > one.clientWidth + 1)
  .map((one) => one.textContent)"""
FROM_ANOTHER_TAB = """const [values, done] = arguments;
const ask = (name, asked) =>
  window.fetch(`/api/${name}${location.search}`, { method: "POST", body: JSON.stringify(asked) })
    .then((response) => response.json());
ask("bed", { at: 1022 })
  .then(({ version }) => ask("well", { action: "hold", at: 1022, values, version }))
  .then((answer) => done(answer.unsaved));"""
CANCEL_NEXT_EDIT = """const real = window.fetch;
window.fetch = async (address, ...more) => {
  if (!String(address).includes("/api/well")) return real(address, ...more);
  window.fetch = real;
  return Response.json({ cancelled: true });
};"""
IN_HEADERS = "[...document.querySelectorAll('output[data-column]')].map((one) => one.textContent)"


def until(driver, script, seconds=60):
    """The page may be drawn anew meanwhile."""
    wait = WebDriverWait(driver, seconds, 0.1, ignored_exceptions=[JavascriptException])
    return wait.until(lambda _: driver.execute_script(f"return {script}"))


def is_shown(driver, name, words):
    assert until(driver, f"{TEXT(name)}.includes({words!r})", seconds=30)


def has_edge(driver, depth):
    return until(driver, f"{EDGES}.find((at) => Math.abs(at - {depth}) < 0.2)", seconds=20)


def drag_and_lose_the_pointer(driver, start, end):
    actions = ActionBuilder(driver, duration=30)
    actions.pointer_action.move_to_location(*browser.row_of(driver, start)).pointer_down()
    actions.pointer_action.move_to_location(*browser.row_of(driver, end))
    actions.perform()
    has_edge(driver, end)
    driver.execute_script(f"{TRACKS}.dispatchEvent(new PointerEvent('pointercancel'))")
    actions = ActionBuilder(driver, duration=30)
    actions.pointer_action.pointer_up()
    actions.perform()


def test_a_well_is_edited_and_saved_as_interpret_repeats_it(driver, log):
    well_file = log.parent / "well_rt" / "well.toml"
    well_file.parent.mkdir()
    well_file.write_text('log = "../well.las"\nplot = "none"\n')
    browser.resize(driver, 1366, 768)
    with workbench(driver, log.parent, well_file) as address:
        driver.get(address)
        until(driver, "document.body.dataset.charts", seconds=300)
        moves = [(1012, 1014), (1032, 1035), (1024, 1025), (1035, 1033)]
        for start, end in moves:
            browser.drag(driver, has_edge(driver, start), end)
        drag_and_lose_the_pointer(driver, 1048, 1045)
        type_into(driver, "#go", "1028")
        until(driver, f"Math.abs({VALUE('#ends [name=bottom]')} - 1033) < 0.2")
        edges = [edge for edge in until(driver, EDGES) if edge > 1001]
        assert edges == pytest.approx([1014, 1025, 1033, 1040, 1041.2, 1048, 1051], abs=0.2)
        assert not driver.execute_script("return String(getSelection())")
        assert driver.execute_script(CUT_OFF) == []

        driver.execute_script("chartgen.mousemove(1028)")
        find(driver, "#hold [name=rt]").send_keys("1.5")  # it goes to this bed, not to the next
        type_into(driver, "#go", "1022")
        until(driver, f"{IN_HEADERS}.includes('1.5')")
        until(driver, f"Math.abs({VALUE('#ends [name=top]')} - 1014) < 0.2")
        find(driver, "#refit").click()
        until(driver, f"!{TEXT('status')}.includes('refit')")
        leaving = "window.dispatchEvent(new Event('beforeunload', {cancelable: true}))"
        assert until(driver, f"document.body.dataset.charts && !{leaving}", seconds=20)
        assert errors(driver) == []

        assert driver.execute_async_script(FROM_ANOTHER_TAB, {"rt": "30"})
        type_into(driver, "#hold [name=rt]", "26")
        is_shown(driver, "facts", "Rt, ohm·m30")
        is_shown(driver, "message", "rt is 30 there, and 26 here")
        until(driver, f"{VALUE('#hold [name=rt]')} == 26")

        well_file.write_text(well_file.read_text() + 'paper = "A3"  # theirs\n')
        find(driver, "#hold [name=rt]").send_keys(Keys.CONTROL, "s")
        is_shown(driver, "message", "Nothing was saved")
        find(driver, "#load").click()
        is_shown(driver, "message", "kept your edits")
        find(driver, "[data-opens=stretches]").click()
        find(driver, "#exclude [name=top]").send_keys("1055")
        find(driver, "#save").click()
        is_shown(driver, "message", "needs both of its ends")
        find(driver, "#exclude [name=top]").send_keys(Keys.ESCAPE)
        find(driver, "[data-opens=options]").click()
        assert driver.execute_script(CUT_OFF) == []
        driver.execute_script(CANCEL_NEXT_EDIT)
        type_into(driver, "#settings [name=rm]", "2")
        until(driver, f"{VALUE('#settings [name=rm]')} === ''", seconds=20)
        find(driver, "#settings [name=bottom]").send_keys("1058")
        find(driver, "#save").click()
        until(driver, "document.body.dataset.ready && chartgen.model('depths').bounds[1] < 1059")
        is_shown(driver, "files", "well.toml")
        shown = until(driver, EDGES)
    assert "# theirs" in well_file.read_text() and "rm =" not in well_file.read_text()
    saved = lasio.read(well_file.with_suffix(".las"))["RT"]
    again = interpret(well_file)
    assert again.fit.rt == pytest.approx(saved, rel=1e-3)
    assert again.beds.top[1:] == pytest.approx(shown, abs=1e-3)
    assert np.interp([1022, 1028], again.depth, again.fit.rt) == pytest.approx([26, 1.5])
