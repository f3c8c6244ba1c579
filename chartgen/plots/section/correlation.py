"""Which zone of a well is joined to which of the next."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from chartgen.plots.section.picture import Band


def joined(left: Sequence[Band], right: Sequence[Band]) -> Iterator[tuple[Band, Band]]:
    """Namesakes, in an order that both wells have, so that no two lines cross.

    A zone that one well lacks between two that they share thins to nothing at that well.
    """
    names = [band.name for band in left], [band.name for band in right]
    matcher = SequenceMatcher(None, *names, autojunk=False)
    for kind, left_from, left_to, right_from, right_to in matcher.get_opcodes():
        of_left, of_right = left[left_from:left_to], right[right_from:right_to]
        is_between = (
            min(left_from, right_from) > 0 and left_to < len(left) and right_to < len(right)
        )
        if kind == "equal":
            yield from zip(of_left, of_right, strict=True)
        elif kind == "delete" and is_between:
            yield from ((band, _absent(band, right[right_to].top)) for band in of_left)
        elif kind == "insert" and is_between:
            yield from ((_absent(band, left[left_to].top), band) for band in of_right)


def _absent(band: Band, level: float) -> Band:
    return Band(band.name, level, level, is_absent=True)


def in_order(wells: Sequence[Sequence[Band]]) -> list[str]:
    """Every zone's name from the top down, as far as the wells agree."""
    names: list[str] = []
    for bands in sorted(wells, key=len, reverse=True):
        place = 0
        for band in bands:
            if band.name not in names:
                names.insert(place, band.name)
            place = max(place, names.index(band.name) + 1)
    return names
