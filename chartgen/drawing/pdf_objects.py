"""Plain values as the objects of a PDF."""

from typing import Any

from pypdf import PdfWriter, generic

_COMPRESSION = 3


def stream(writer: PdfWriter, content: bytes, **entries: Any) -> generic.IndirectObject:
    plain = generic.DecodedStreamObject()
    plain.set_data(content)
    plain.update(as_pdf(entries))
    return writer._add_object(plain.flate_encode(_COMPRESSION))


def stored(writer: PdfWriter, entries: dict[str, Any]) -> generic.IndirectObject:
    return writer._add_object(as_pdf(entries))


def as_pdf(value: Any) -> Any:
    """Text that begins with a slash is a name."""
    match value:
        case generic.IndirectObject():
            return value
        case dict():
            entries = {generic.NameObject(f"/{key}"): as_pdf(one) for key, one in value.items()}
            return generic.DictionaryObject(entries)
        case list():
            return generic.ArrayObject(map(as_pdf, value))
        case str() if value.startswith("/"):
            return generic.NameObject(value)
        case str():
            return generic.TextStringObject(value)
        case float():
            return generic.FloatObject(round(value, 3))
    return generic.NumberObject(value)
