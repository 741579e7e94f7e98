"""The options by which a command reaches services."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bedset_services import embedded

if TYPE_CHECKING:
    from bedset.client import Client

Endpoint = Annotated[
    str | None,
    typer.Option(
        envvar="BEDSET_ENDPOINT",
        metavar="HOST:PORT",
        help="Use a running deployment. Otherwise the services start in this process, over the "
        "store that BEDSET_STORE names (by default .bedset).",
    ),
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress bars.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def connect(endpoint: str | None, quiet: bool = True, store: Path | None = None) -> "Client":
    from bedset.client import Client

    return Client(endpoint, progress=not quiet) if endpoint else embedded(store, progress=not quiet)
