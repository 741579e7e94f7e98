"""The commands for those who deploy the services or call them."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def serve(
    services: Annotated[
        list[str] | None,
        typer.Argument(
            help="ingest, conditioning, facies, petrophysics, mapping, seismic or study; "
            "or, by itself, viewer."
        ),
    ] = None,
    host: Annotated[str | None, typer.Option(help="Instead of BEDSET_HOST (127.0.0.1).")] = None,
    port: Annotated[int | None, typer.Option(help="Instead of BEDSET_PORT (50051).")] = None,
) -> None:
    """Serve the services named, or all. BEDSET_* variables hold the settings."""
    from bedset_services.runtime.host.settings import load_settings

    settings = load_settings(host=host, port=port)
    if services == ["viewer"]:
        from bedset_services.viewer.serving import serve_to_all

        serve_to_all(settings)
    else:
        from bedset_services import hosting

        hosting.serve(services or (), settings)


@app.command()
def protos(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where they go.")]) -> None:
    """Write the .proto files with their imports, for a client in another language."""
    from bedset.contracts import write_protos

    print(*write_protos(folder), sep="\n")
