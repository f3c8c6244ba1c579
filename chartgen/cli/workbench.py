from typing import Annotated, Any

import typer

from chartgen.cli import declared, library
from chartgen.wells.interpreting.keys import KEYS


@declared.taking(KEYS.values())
def command(
    source: Annotated[
        str | None,
        typer.Argument(
            help="A log, a well file, a scan or its scan file, a tables file or a preset."
        ),
    ] = None,
    port: Annotated[
        int,
        typer.Option(
            metavar="N",
            min=0,
            max=65535,
            help="Default: any that is free.",
            rich_help_panel="Options",
        ),
    ] = 0,
    no_browser: Annotated[
        bool,
        typer.Option("--no-browser", help="Only print the address.", rich_help_panel="Options"),
    ] = False,
    **given: Any,
) -> None:
    """Slide master curves, move beds and trace scans, in a browser.

    A log or a well file takes the options of interpret.
    """
    library.serve(source, port, opens_browser=not no_browser, options=given)
