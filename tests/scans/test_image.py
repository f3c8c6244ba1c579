import struct
import zlib

import numpy as np
import pytest
from PIL import ExifTags, Image, TiffImagePlugin

from chartgen import ChartgenError, ChartgenWarning
from chartgen.scans import limits, pdf
from chartgen.scans.image import open_image


@pytest.fixture(scope="module")
def ink(data):
    """Its width is no whole number of bytes."""
    with Image.open(data / "scan_format_1.png") as image:
        return image.crop((0, 0, 203, 150))


def grey_of(path, page=None):
    picture = open_image(path, page)
    return np.atleast_3d(picture.region(0, 0, picture.width, picture.height)).mean(axis=2)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("a.tif", "1", {"compression": "group4"}),
        ("a.tif", "1", {"compression": "group3"}),
        ("a.tif", "1", {"compression": "packbits"}),
        ("a.tif", "1", {"compression": "group4", "tiffinfo": {262: 0}}),
        ("a.tif", "L", {"compression": "tiff_lzw"}),
        ("a.tif", "L", {"big_tiff": True}),
        ("a.tif", "P", {}),
        ("a.tif", "RGB", {"compression": "jpeg"}),
        ("a.tif", "CMYK", {"compression": "tiff_adobe_deflate"}),
        ("a.png", "1", {}),
        ("a.png", "LA", {}),
        ("a.png", "RGBA", {}),
        ("a.jpg", "L", {"progressive": True}),
        ("a.jpg", "CMYK", {}),
        ("a.pdf", "1", {"resolution": 200}),
        ("a.pdf", "RGB", {"resolution": 150}),
    ],
)
def test_each_kind_of_image_gives_the_same_ink(ink, tmp_path, name, mode, options):
    if name.endswith("pdf"):
        pytest.importorskip("pypdfium2")
    ink.convert(mode).save(tmp_path / name, **options)
    np.testing.assert_array_equal(grey_of(tmp_path / name) > 127, ink)


@pytest.mark.parametrize("white", [4095, 65535])
def test_sixteen_bits_are_narrowed_and_not_clipped(tmp_path, white):
    levels = np.array([[0, 0.5, 1, 1, 1]] * 4) * white
    Image.fromarray(levels.astype(np.uint16)).save(tmp_path / "a.tif")
    assert grey_of(tmp_path / "a.tif")[0, :3] == pytest.approx([0, 127.5, 255], abs=1)


def test_colour_is_kept_and_what_is_clear_is_paper(tmp_path):
    image = Image.new("RGBA", (9, 9), (0, 0, 0, 0))
    image.putpixel((0, 0), (200, 0, 0, 255))
    image.save(tmp_path / "a.png")
    corner = open_image(tmp_path / "a.png").region(-1, 0, 2, 1)
    assert corner.tolist() == [[[255] * 3, [200, 0, 0], [255] * 3]]


def test_a_photograph_is_turned_as_a_viewer_shows_it(ink, tmp_path):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    ink.convert("L").rotate(90, expand=True).save(tmp_path / "a.jpg", exif=exif)
    np.testing.assert_array_equal(grey_of(tmp_path / "a.jpg") > 127, ink)


def test_a_negative_is_read_as_one(ink, tmp_path):
    Image.fromarray(~np.asarray(ink)).save(tmp_path / "a.png")
    with pytest.warns(ChartgenWarning, match="negative"):
        np.testing.assert_array_equal(grey_of(tmp_path / "a.png") > 127, ink)


@pytest.mark.parametrize("name", ["a.tif", "a.pdf"])
def test_pages_are_stacked_unless_one_is_chosen(ink, tmp_path, name):
    if name.endswith("pdf"):
        pytest.importorskip("pypdfium2")
    first, second = ink.crop((0, 0, 203, 70)), ink.crop((0, 70, 203, 150))
    first.save(tmp_path / name, save_all=True, append_images=[second])
    np.testing.assert_array_equal(grey_of(tmp_path / name) > 127, ink)
    np.testing.assert_array_equal(grey_of(tmp_path / name, 2) > 127, second)
    with pytest.raises(ChartgenError, match="no page 3: it has 2"):
        open_image(tmp_path / name, 3)


def test_pages_of_two_resolutions_are_warned_of(ink, tmp_path):
    with TiffImagePlugin.AppendingTiffWriter(tmp_path / "a.tif", new=True) as file:
        for dpi in (200, 300):
            ink.save(file, "TIFF", dpi=(dpi, dpi))
            file.newFrame()
    with pytest.warns(ChartgenWarning, match="from 200 to 300 dpi"):
        open_image(tmp_path / "a.tif")


def test_a_huge_image_is_refused_by_its_header(ink, tmp_path):
    ink.save(tmp_path / "a.png")
    content = bytearray((tmp_path / "a.png").read_bytes())
    content[16:24] = struct.pack(">II", 100_000, 100_000)
    content[29:33] = struct.pack(">I", zlib.crc32(content[12:29]))
    (tmp_path / "a.png").write_bytes(content)
    with pytest.raises(ChartgenError, match="100,000 by 100,000 pixels, past the limit"):
        open_image(tmp_path / "a.png")
    assert limits.MOST_PIXELS > 2 * 2700 * 450_000


@pytest.mark.parametrize("name", ["a.tif", "a.png", "a.jpg", "a.pdf"])
@pytest.mark.parametrize("kept", [0.02, 0.5, 0.8])
def test_an_image_that_is_cut_short_is_refused(ink, tmp_path, name, kept):
    if name.endswith("pdf"):
        pytest.importorskip("pypdfium2")
    ink.convert("L").save(path := tmp_path / name)
    content = path.read_bytes()
    path.write_bytes(content[: int(kept * len(content))])
    with pytest.raises(ChartgenError, match=f"{name}.* cut short"):
        open_image(path)


def test_a_fax_that_would_decode_into_noise_is_refused(ink, tmp_path):
    ink.save(path := tmp_path / "a.tif", compression="group4")
    content = bytearray(path.read_bytes())
    content[100:130] = b"\x02\x00\x81" * 10
    path.write_bytes(content)
    with pytest.raises(ChartgenError, match="damaged"):
        open_image(path)


def test_a_png_with_a_wrong_checksum_is_refused(ink, tmp_path):
    ink.save(path := tmp_path / "a.png")
    content = bytearray(path.read_bytes())
    content[content.rindex(b"IEND") - 5] ^= 1
    path.write_bytes(content)
    with pytest.raises(ChartgenError, match=r"damaged.*checksum"):
        open_image(path)


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (b"<html>", "not a TIFF")])
def test_what_is_no_image_is_named(tmp_path, content, cause):
    (tmp_path / "a.tif").write_bytes(content)
    with pytest.raises(ChartgenError, match=cause):
        open_image(tmp_path / "a.tif")


def test_a_pdf_without_the_extra_says_how_to_get_it(ink, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda name: None)
    ink.save(tmp_path / "a.pdf")
    with pytest.raises(ChartgenError, match=r"chartgen\[pdf\]"):
        open_image(tmp_path / "a.pdf")
