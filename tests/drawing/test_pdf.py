import pytest
from pypdf import PdfReader

from chartgen import ChartgenWarning
from chartgen.drawing.output import save
from chartgen.drawing.sheet import Box, Sheet


def saved(sheet, path):
    save(sheet, path / "page.pdf")
    (page,) = PdfReader(path / "page.pdf", strict=True).pages
    return page


def test_a_character_that_no_font_has_is_named_and_the_rest_is_set(tmp_path):
    sheet = Sheet(100, 50)
    with pytest.warns(ChartgenWarning, match="井"):
        sheet.text(10, 20, "Åçé Скважина 井")
    assert "Åçé Скважина" in saved(sheet, tmp_path).extract_text()


def test_a_shape_lies_where_it_was_put_and_keeps_its_opacity(tmp_path):
    sheet = Sheet(100, 50)
    sheet.box(Box(25.4, 0, 50.8, 25.4), fill="#ff000033")
    page = saved(sheet, tmp_path)
    steps = page.get_contents().operations
    corners = {tuple(point) for point, operator in steps if operator in (b"m", b"l")}
    assert corners == {(72, 0), (144, 0), (144, 72), (72, 72)}
    assert [state["/ca"] for state in page["/Resources"]["/ExtGState"].values()] == [0.2]
