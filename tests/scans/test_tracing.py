import shutil

import numpy as np
from PIL import Image

from chartgen.scans import scan_file
from chartgen.scans.digitize import Digitizer
from chartgen.scans.tracer import Traced
from chartgen.scans.tracing import resampled


def test_resampling_bridges_no_null_no_change_of_scale_and_no_end():
    value = np.array([1, 2, np.nan, 4, 50, 60])
    traced = Traced(np.arange(6.0), value, np.ones(6), np.array([0, 0, -1, 0, 1, 1]))
    found = resampled(traced, np.array([-2, 0.5, 1.25, 1.75, 2.25, 3.25, 3.75, 4.5, 7]))
    nan = np.nan
    np.testing.assert_array_equal(found.value, [nan, 1.5, 2, nan, nan, 4, 50, 55, nan])
    assert found.scale.tolist() == [-1, 0, 0, -1, -1, 0, 1, 1, -1]


def test_only_what_an_edit_changes_is_done_again(data, tmp_path):
    image = shutil.copy(data / "scan_format_1.png", tmp_path)
    text = (data / "scan_format_1.toml").read_text("utf-8")
    digitizer, scan = Digitizer(), scan_file.parse(text, tmp_path)
    first, second = digitizer.papers(scan)

    moved = digitizer.papers(scan_file.parse(text.replace("[370, 40]", "[371, 40]"), tmp_path))
    assert moved[0] is first
    assert moved[1] is not second

    with Image.open(data / "scan_format_1.png") as original:
        original.convert("L").save(image)
    assert digitizer.papers(scan)[0] is not first
