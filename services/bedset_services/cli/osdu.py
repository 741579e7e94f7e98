"""The commands that exchange files of records with OSDU."""

from pathlib import Path
from typing import Annotated

import typer

from bedset.core.errors import InvalidInput
from bedset_services.cli.connecting import Endpoint, Quiet, connect
from bedset_services.cli.files import FieldName, print_notes

app = typer.Typer(name="osdu", no_args_is_help=True, help="Exchange files of records with OSDU.")


@app.command()
def ingest(
    field: FieldName,
    records: Annotated[
        list[Path],
        typer.Argument(metavar="JSON...", help="Manifests or records, beside their data."),
    ],
    endpoint: Endpoint = None,
    quiet: Quiet = False,
) -> None:
    """Store wellbores, logs, markers and trajectories, with each record's id and version."""
    with connect(endpoint, quiet) as client:
        reports = client.field(field).osdu.ingest(*records)
    print_notes(reports, quiet)
    for report in reports:
        print(*report.resources, sep="\n")


@app.command()
def export(
    name: Annotated[str, typer.Argument(help="A field, or FIELD/studies/STUDY for its last run.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the files go.")],
    partition: Annotated[str, typer.Option(help="The data partition.")],
    owner: Annotated[list[str], typer.Option(help="A group that owns the records.")],
    viewer: Annotated[list[str], typer.Option(help="A group that may view them.")],
    legal_tag: Annotated[list[str], typer.Option(help="A legal tag of the partition.")],
    country: Annotated[list[str], typer.Option(help="A country whose law applies, such as NO.")],
    endpoint: Endpoint = None,
) -> None:
    """Write wells, logs with their results, tops and paths as a load manifest and its files."""
    field, _, study = name.removeprefix("fields/").strip("/").partition("/studies/")
    if "/" in field + study:
        raise InvalidInput(f"Give a field, or FIELD/studies/STUDY, and not {name}.")
    with connect(endpoint) as client:
        manifest = client.field(field).osdu.export(
            folder,
            partition=partition,
            owners=owner,
            viewers=viewer,
            legal_tags=legal_tag,
            countries=country,
            study=study,
        )
    print(manifest)
