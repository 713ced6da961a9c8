"""The serve command."""

from typing import Annotated

import typer

from cadmodels.cli.terminal import guarded


@guarded
def serve(
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="Default: 8765, or any free port if that is taken.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address, and open no browser.")
    ] = False,
) -> None:
    """Open the designer in a browser. Only this computer can reach it."""
    from cadmodels.designer.server import run

    run(
        port,
        browser=not no_browser,
        announce=lambda url: typer.echo(f"The designer is at {url} (Ctrl-C stops it)."),
    )
