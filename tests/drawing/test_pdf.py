import io
import re

import matplotlib
import pytest
from pypdf import PdfReader

from chartgen import ChartgenWarning
from chartgen.drawing import fonts, lettering
from chartgen.drawing.output import as_pdf, save
from chartgen.drawing.sheet import Box, Sheet
from chartgen.support.untouched import is_our_pdf


def saved(sheet, path):
    save(sheet, path / "page.pdf")
    (page,) = PdfReader(path / "page.pdf", strict=True).pages
    return page


def sheet_of(text):
    sheet = Sheet(100, 50)
    sheet.text(10, 20, text)
    return sheet


@pytest.fixture
def machine_fonts(monkeypatch):
    """Set which of matplotlib's own fonts stand for all of the machine's."""

    def forget():
        for cached in (fonts._installed, fonts.glyph, lettering._glyph, lettering.typeset):
            cached.cache_clear()

    def install(*paths):
        monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: map(str, paths))
        forget()

    yield install
    forget()


@pytest.mark.parametrize("kind", ["pdf", "png", "svg"])
def test_characters_that_no_font_has_are_named_once_a_file(kind, tmp_path, machine_fonts):
    machine_fonts(fonts.font_path("LastResortHE-Regular"))
    for _ in range(2):
        with pytest.warns(ChartgenWarning, match="井水") as given:
            save(sheet_of("Åçé Скважина 水井"), path := tmp_path / f"page.{kind}")
        assert len(given) == 1
    if kind == "pdf":
        assert "Åçé Скважина" in PdfReader(path).pages[0].extract_text()


@pytest.mark.filterwarnings("error")
def test_a_character_that_our_fonts_lack_comes_from_the_machine(tmp_path, machine_fonts):
    (tmp_path / "broken.ttf").write_text("no font")
    machine_fonts(tmp_path / "broken.ttf", fonts.font_path("DejaVuSansMono"))
    page = saved(sheet_of("Well ⍝"), tmp_path)
    assert "⍝" in page.extract_text()
    assert any("Mono" in font["/BaseFont"] for font in page["/Resources"]["/Font"].values())


def test_a_page_is_searchable_and_ours_whatever_the_users_settings(tmp_path):
    theirs = {"pdf.use14corefonts": True, "savefig.bbox": "tight", "text.usetex": True}
    with matplotlib.rc_context(theirs):
        page = saved(sheet_of("AVAToffice $5 fit$"), tmp_path)
    assert page.extract_text() == "AVAToffice $5 fit$"
    assert page.mediabox.width * lettering.POINT == pytest.approx(100)
    (font,) = page["/Resources"]["/Font"].values()
    assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    assert is_our_pdf(tmp_path / "page.pdf")


def test_only_pages_with_postscript_outlines_get_the_other_kind_of_font(monkeypatch):
    monkeypatch.setattr(fonts, "is_truetype", lambda font: font != "DejaVuSans")
    pages = PdfReader(io.BytesIO(as_pdf(map(sheet_of, ["one", "two Ա"])))).pages
    kinds = [{font["/Subtype"] for font in p["/Resources"]["/Font"].values()} for p in pages]
    assert kinds == [{"/Type0"}, {"/Type3"}]
    assert re.fullmatch(r"two\s+Ա", pages[1].extract_text())


def test_a_shape_lies_where_it_was_put_and_keeps_its_opacity(tmp_path):
    sheet = Sheet(100, 50)
    sheet.box(Box(25.4, 0, 50.8, 25.4), fill="#ff000033")
    page = saved(sheet, tmp_path)
    steps = page.get_contents().operations
    corners = {tuple(point) for point, operator in steps if operator in (b"m", b"l")}
    assert corners == {(72, 0), (144, 0), (144, 72), (72, 72)}
    (used,) = [operands[0] for operands, operator in steps if operator == b"gs"][-1:]
    assert page["/Resources"]["/ExtGState"][used]["/ca"] == 0.2
