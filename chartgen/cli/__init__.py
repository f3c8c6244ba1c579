"""The `chartgen` command. Each command parses, calls the library and prints."""

import atexit
import gc
import os
import signal
import sys
import warnings
from functools import partial
from importlib import import_module
from typing import Annotated

import typer

from chartgen.cli.declared import InSections
from chartgen.errors import ChartgenError, ChartgenWarning, Voice, speaking
from chartgen.support.compiled import when_compiling
from chartgen.version import __version__

COMMANDS = """interpret section info digitize init build chart forward solve invert simulate design
    profile saturation salinity export workbench"""
_OBJECTS_BETWEEN_SWEEPS = 100_000
"""The libraries make many objects as they load, and none of those is garbage."""
_COMPILING = "Compiling, once after an install. It takes some seconds."

app = typer.Typer(
    help="Departure charts, tables and inversion for electric well logs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _name in COMMANDS.split():
    app.command(_name, cls=InSections)(import_module(f"chartgen.cli.{_name}").command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"chartgen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print it.")
    ] = False,
) -> None:
    pass


def _show_once(shown: set[str], message: Warning | str, *_: object, **__: object) -> None:
    if str(message) not in shown:
        shown.add(str(message))
        print(f"Warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Exit with 0 when done, 2 on bad input and 1 on any other failure."""
    # Leaving by an exception lets half-written scratch files be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    atexit.register(gc.freeze)  # or Python would sweep every loaded library once more
    when_compiling(lambda: print(_COMPILING, file=sys.stderr, flush=True))
    with warnings.catch_warnings():
        warnings.simplefilter("always", ChartgenWarning)
        warnings.showwarning = partial(_show_once, set())
        try:
            with speaking(Voice()):
                app(arguments, prog_name="chartgen")
        except Exception as error:
            if os.environ.get("CHARTGEN_TRACEBACK"):
                raise
            expected = isinstance(error, ChartgenError | OSError)
            print(f"Error: {error if expected else repr(error)}", file=sys.stderr)
            sys.exit(2 if expected and not isinstance(error, OSError) else 1)
