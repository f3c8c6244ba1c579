import sys
from typing import Annotated

import typer


def command(
    preset: Annotated[str, typer.Argument(help="dewitte, es, bkz, slimhole or penetration.")],
) -> None:
    """Print a commented config to edit."""
    from chartgen.config import preset_path

    sys.stdout.write(preset_path(preset).read_text(encoding="utf-8"))
