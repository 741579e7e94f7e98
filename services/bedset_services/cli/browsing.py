"""The commands that look through the store and tidy it."""

import json
import sys
from collections.abc import Sequence
from datetime import timedelta
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bedset.core.errors import NotFound
from bedset.core.wording import counted, some
from bedset_services.cli.connecting import Endpoint, Json, connect

if TYPE_CHECKING:
    from bedset.client import Client, Field
    from bedset.v1.resources_pb2 import Resource

app = typer.Typer()

Name = Annotated[
    str, typer.Argument(help="Such as troll/wells/31-2-7/logs/facies, with @REVISION if wanted.")
]


@app.command()
def ls(
    name: Annotated[str | None, typer.Argument(help="Such as troll, or troll/maps.")] = None,
    as_json: Json = False,
    endpoint: Endpoint = None,
) -> None:
    """List the fields, or the resources at and below a name, and say which are stale."""
    with connect(endpoint) as client:
        if name is None:
            fields = client.fields()
            print(json.dumps(fields) if as_json else "\n".join(fields) or "There are no fields.")
        else:
            field, inside = _located(client, name)
            _print(field.resources(inside), as_json)


@app.command()
def show(name: Name, endpoint: Endpoint = None) -> None:
    """Describe a resource, how it was made and whether it is fresh, as JSON."""
    with connect(endpoint) as client:
        field, inside = _located(client, name)
        print(json.dumps(_data(field.resource(inside)), indent=1, ensure_ascii=False))


@app.command()
def lineage(name: Name, as_json: Json = False, endpoint: Endpoint = None) -> None:
    """List all that a resource was made from, back to the uploaded files."""
    with connect(endpoint) as client:
        field, inside = _located(client, name)
        _print(field.lineage(inside), as_json)


@app.command()
def rm(name: Name, endpoint: Endpoint = None) -> None:
    """Delete a resource and all below it. Its revisions stay readable until `bedset gc`."""
    with connect(endpoint) as client:
        field, inside = _located(client, name)
        field.delete(inside)


@app.command()
def gc(
    field: Annotated[str, typer.Argument(help="The field.")],
    grace_hours: Annotated[
        float, typer.Option(min=0, help="Leave what is younger. It must exceed the longest write.")
    ] = 24,
    old_revisions: Annotated[
        bool,
        typer.Option(
            "--old-revisions",
            help="Drop replaced revisions too, but for what the latest ones, the models and the "
            "kept runs were made from.",
        ),
    ] = False,
    keep_runs: Annotated[
        int | None, typer.Option(min=1, help="With --old-revisions, runs to keep of a study (2).")
    ] = None,
    endpoint: Endpoint = None,
) -> None:
    """Free the space of deleted resources and interrupted writes."""
    with connect(endpoint) as client:
        done = client.field(field).collect_garbage(
            timedelta(hours=grace_hours), old_revisions=old_revisions, keep_runs=keep_runs or 0
        )
    print(
        f"Removed {done.removed_bytes / 1e6:.1f} MB, and set aside {done.trashed_bytes / 1e6:.1f} "
        "MB for a collection after another grace period."
        + f" Dropped {counted(done.revisions, 'revision')}."
        * bool(done.revisions)
    )


@app.command()
def verify(
    field: Annotated[str | None, typer.Argument(help="The field. By default, all.")] = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Only look whether each object is there.")
    ] = False,
    endpoint: Endpoint = None,
) -> None:
    """Check what is stored against its checksums, and say how to mend what is lost or damaged."""
    faults = 0
    with connect(endpoint, quiet=not sys.stderr.isatty()) as client:
        names = [field] if field else client.fields()
        if not names:
            raise NotFound("There are no fields to check. Is BEDSET_STORE or --endpoint right?")
        for one in map(client.field, names):
            done = one.verify(quick=quick)
            for fault in done.faults:
                needed = f", needed by {some(fault.resources)}" if fault.resources else ""
                print(
                    f"{'Lost' if fault.lost else 'Damaged'}: {fault.key}{needed}. {fault.remedy}."
                )
            print(
                f"{one.name}: {counted(len(done.faults), 'fault')} in "
                f"{counted(done.objects, 'object')} of {counted(done.revisions, 'revision')}; "
                f"{done.read_bytes / 1e6:.1f} MB read."
            )
            faults += len(done.faults)
    if faults:
        raise typer.Exit(1)


def _located(client: "Client", name: str) -> tuple["Field", str]:
    field, _, inside = name.removeprefix("fields/").strip("/").partition("/")
    return client.field(field), inside


def _data(resource: "Resource") -> dict[str, Any]:
    from google.protobuf.json_format import MessageToDict

    return MessageToDict(resource, preserving_proto_field_name=True)


def _print(resources: Sequence["Resource"], as_json: bool) -> None:
    if as_json:
        print(json.dumps([_data(resource) for resource in resources], indent=1, ensure_ascii=False))
        return
    names = [f"{resource.name}@{resource.revision}" for resource in resources]
    width = max(map(len, names), default=0)
    for name, resource in zip(names, resources, strict=True):
        written = f"{resource.create_time.ToDatetime():%Y-%m-%d %H:%M}"
        stale = f"  stale: {resource.cause}" * bool(resource.cause)
        print(f"{name:<{width}}  {resource.kind:<6}  {written}  {resource.lineage.task}{stale}")
