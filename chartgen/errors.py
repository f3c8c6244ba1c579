"""The exception and the warning that chartgen raises."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class ChartgenError(ValueError):
    """Bad input. The message names the cause.

    >>> try:
    ...     apparent_resistivity("A16inM", hole=0.2, rm=1.0, rt=-5.0)
    ... except ChartgenError as error:
    ...     print(error)
    rt must be positive and finite, not -5
    """


class ChartgenWarning(UserWarning):
    """The work went on, but part of the result is missing or rests on an assumption.

    To make it an error: `warnings.simplefilter("error", ChartgenWarning)`.

    >>> issubclass(ChartgenWarning, UserWarning)
    True
    """


def warn(message: str) -> None:
    """Issue a `ChartgenWarning`, from the line of the user's program that called chartgen."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ChartgenWarning, stacklevel=level)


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
