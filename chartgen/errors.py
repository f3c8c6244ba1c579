"""The exception and the warning that chartgen raises."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches


class ChartgenError(ValueError):
    """Bad input. The message names the cause.

    >>> try:
    ...     apparent_resistivity("A16inM", hole=0.2, rm=1.0, rt=-5.0)
    ... except ChartgenError as error:
    ...     print(error)
    rt must be positive and finite, not -5
    """

    _named: tuple[str, ...] = ()


class ChartgenWarning(UserWarning):
    """The work went on, but part of the result is missing or rests on an assumption.

    To make it an error: `warnings.simplefilter("error", ChartgenWarning)`.

    >>> issubclass(ChartgenWarning, UserWarning)
    True
    """


class Voice:
    """A way to name the options in a message. Messages are written with flags, so this one, which
    is the command line's, changes nothing. `options/voices.py` has the others."""

    shows_lines = True
    """Whether the user wrote the well file, and so can use the number of a line."""

    def __call__(self, text: str) -> str:
        return text

    def named(self, text: str) -> list[str]:
        """The options that a message names."""
        return []


_IS_QUIET = ContextVar("is_quiet", default=False)
_VOICES: ContextVar[tuple[Voice, ...]] = ContextVar("voices", default=())


@contextmanager
def speaking(voice: Voice) -> Iterator[None]:
    """Put this thread's errors and warnings in a voice. An inner one has the first say."""
    token = _VOICES.set((voice, *_VOICES.get()))
    try:
        yield
    except ChartgenError as error:
        error._named += tuple(voice.named(str(error)))
        error.args = (voice(str(error)),)
        raise
    finally:
        _VOICES.reset(token)


@contextmanager
def in_flags() -> Iterator[None]:
    """Leave messages as they are written, where they go into a file, whoever asked for it."""
    token = _VOICES.set((Voice(),))
    try:
        yield
    finally:
        _VOICES.reset(token)


def voices_in_force() -> tuple[Voice, ...]:
    """From the innermost."""
    return _VOICES.get()


def spoken(text: str) -> str:
    for voice in voices_in_force():
        text = voice(text)
    return text


def options_named(error: ChartgenError) -> tuple[str, ...]:
    """Those of an error that came out of `speaking`, in the order of its message."""
    return error._named


@contextmanager
def quietly(is_quiet: bool = True) -> Iterator[None]:
    """Drop this thread's warnings, where the same work will be done again and give them."""
    token = _IS_QUIET.set(is_quiet)
    try:
        yield
    finally:
        _IS_QUIET.reset(token)


def warn(message: str) -> None:
    """Issue a `ChartgenWarning`, from the line of the user's program that called chartgen."""
    if _IS_QUIET.get():
        return
    package = os.path.dirname(__file__) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(spoken(message), ChartgenWarning, stacklevel=level)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a misspelt word, or else lists them all."""
    spellings = {choice.casefold(): choice for choice in choices}
    if close := get_close_matches(word.casefold(), spellings, n=1):
        return f"Did you mean '{spellings[close[0]]}'?"
    return f"The choices are {', '.join(spellings.values())}."


def option(name: str) -> str:
    """A keyword as the command line spells it."""
    return "--" + name.replace("_", "-")


@contextmanager
def blaming(culprit: object) -> Iterator[None]:
    """Put the name of an option, key or file in front of any complaint raised inside."""
    try:
        yield
    except ChartgenError as error:
        error.args = (f"{culprit}: {error}",)
        raise error from None


class MissingError(ChartgenError):
    """Something is not stated, and these options would state it."""

    def __init__(self, message: str, *options: str) -> None:
        super().__init__(message)
        self.options = options
