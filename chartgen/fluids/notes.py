"""What a result rests on, as lines of a LAS header."""

from string import ascii_uppercase

from chartgen.logs.log import Item


def note_items(
    curve: str, ranges: list[str], assumed: list[str], warnings: list[str]
) -> list[Item]:
    """Their names begin like `TDSNOTE`. A header's value cannot hold a colon."""
    notes = [(", ".join(ranges), f"What the interval of {curve} allows for")] * bool(ranges)
    notes += [(text, f"An assumption of {curve}") for text in assumed]
    notes += [(text, f"A warning about {curve}") for text in warnings]
    return [
        Item(f"{curve}NOTE_{letter}", "", _plain(text), meaning)
        for letter, (text, meaning) in zip(ascii_uppercase, notes, strict=False)
    ]


def _plain(text: str) -> str:
    return text.replace(": ", "; ").replace(":", " in ").replace("·", " ").replace("°", "")
