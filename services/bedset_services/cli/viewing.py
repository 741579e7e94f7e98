"""The command that opens a study in a browser."""

from pathlib import Path
from typing import Annotated

import typer

from bedset_services.cli.connecting import Endpoint, Quiet, connect
from bedset_services.cli.studies import Data

app = typer.Typer()


@app.command()
def view(
    study: Annotated[
        Path | None,
        typer.Argument(metavar="[STUDY.toml]", help="The study file. With none, stored studies."),
    ] = None,
    data: Data = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write each run's results here.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="By default 8417, or else any free one.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the link, as well as print it.")] = True,
    endpoint: Endpoint = None,
    quiet: Quiet = False,
) -> None:
    """Look at a study in a browser, correct it, and see the answer change."""
    from bedset_services.viewer.saving.on_disk import StudyOnDisk
    from bedset_services.viewer.serving import listen, serve_to_owner

    if study is None and (data or out):
        raise typer.BadParameter("--data and --out need a study file.")
    with listen(port) as listener, connect(endpoint, quiet) as client:
        on_disk = StudyOnDisk(study, data, out, client) if study else None
        if on_disk:
            on_disk.run(not quiet)
        serve_to_owner(listener, client, on_disk, open_browser=browser)
