"""Options that come as the keywords of a public function."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from chartgen.errors import ChartgenError, blaming, option, speaking, voices_in_force
from chartgen.options.key import LIST, ImpossibleError, Key, in_shape
from chartgen.options.table import BY_KEYWORD
from chartgen.options.voices import AsKeywords
from chartgen.support.keywords import keywords_of, spellchecked

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def taking_options(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Refuse an unknown keyword or an impossible value, and have messages name keywords."""
    as_keywords = AsKeywords(keywords_of(function))

    @wraps(function)
    def checked(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        if not voices_in_force():  # so the caller is a program, and not a command or the page
            with speaking(as_keywords):
                return checked(*arguments, **keywords)
        for keyword, value in keywords.items():
            if keyword in BY_KEYWORD:
                _refuse_impossible(BY_KEYWORD[keyword], value)
        return function(*arguments, **keywords)

    return spellchecked(checked)


def _refuse_impossible(key: Key, value: Any) -> None:
    """Any other fault is left to the function, which may take arrays where the key does not."""
    with blaming(option(key.name)):
        for one in in_shape(key, value) if key.shape == LIST else [value]:
            try:
                if isinstance(one, str | int | float | tuple):
                    key.parse(one)
            except ImpossibleError:
                raise
            except ChartgenError:
                continue
