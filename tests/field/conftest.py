from pathlib import Path

import pytest

from chartgen import interpret

EXAMPLES = Path(__file__).parents[2] / "examples"
OPTIONS = {
    "tops": EXAMPLES / "tops.csv",
    "wells": EXAMPLES / "wells.csv",
    "porosity": "0.27:0.33",
    "m": 1.75,
    "plot": "none",
}


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """The folder of the drawn field's results. A test that changes it takes a copy."""
    folder = tmp_path_factory.mktemp("study")
    interpret(EXAMPLES / "field", folder, jobs=1, **OPTIONS)
    return folder
