from typing import Annotated

import typer

from chartgen.cli import library


def command(
    source: Annotated[
        str | None, typer.Argument(help="A log, a well file, a tables file or a preset.")
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="Default: any that is free.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Slide master curves and move beds by hand, in a browser."""
    library.serve(source, port, opens_browser=not no_browser)
