import numpy as np
import pytest

from chartgen.drawing.grid import Scale


@pytest.mark.parametrize("decade", [20, 40, 60, 100, 200, 500])
def test_each_number_on_an_axis_has_its_line(decade):
    lines, numbers = Scale("", 1, 10).ticks(decade)
    assert np.isclose(numbers[:, None], np.concatenate(lines)).any(axis=1).all()
