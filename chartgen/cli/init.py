import sys
from typing import Annotated

import typer

from chartgen.cli import library


def command(
    preset: Annotated[str, typer.Argument(help="dewitte, es, bkz, slimhole or penetration.")],
) -> None:
    """Print a commented config to edit."""

    sys.stdout.write(library.preset_path(preset).read_text(encoding="utf-8"))
