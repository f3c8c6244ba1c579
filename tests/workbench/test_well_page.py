"""The Well view in a real browser, with real drags and typing."""

import lasio
import numpy as np
import pytest

from chartgen import interpret
from scripts import browser
from scripts.browser import until
from tests.workbench.pages import TEXT, find, type_into, workbench

EDGES = "chartgen.model('edges').data.at"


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
