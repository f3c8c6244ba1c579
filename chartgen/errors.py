"""The exception and the warning that chartgen raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class ChartgenError(ValueError):
    """Bad input. The message names the cause."""


class ChartgenWarning(UserWarning):
    """The work went on, but part of the result is missing or rests on an assumption."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a misspelt word, or else lists them all."""
    spellings = {choice.casefold(): choice for choice in choices}
    if close := get_close_matches(word.casefold(), spellings, n=1):
        return f"Did you mean '{spellings[close[0]]}'?"
    return f"The choices are {', '.join(spellings.values())}."


@contextmanager
def blaming(culprit: object) -> Iterator[None]:
    """Put the name of an option, key or file in front of any complaint raised inside."""
    try:
        yield
    except ChartgenError as error:
        raise ChartgenError(f"{culprit}: {error}") from None
