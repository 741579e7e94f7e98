"""The commands that move files in and out."""

import json
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bedset.core.errors import InvalidInput
from bedset_services.cli.connecting import Endpoint, Json, Quiet, connect

if TYPE_CHECKING:
    from bedset.v1.ingest_pb2 import FileReport

app = typer.Typer()

FieldName = Annotated[str, typer.Argument(metavar="FIELD", help="The field's name.")]
Output = Annotated[
    Path, typer.Argument(metavar="OUTPUT", help="The file to write. Its ending picks the format.")
]
Kind = Annotated[
    str | None,
    typer.Option(
        help="logs, wells, tops, core, surveys, checkshots, pressures, horizon, polygons or "
        "volume. By default it is told from the file."
    ),
]
Well = Annotated[str | None, typer.Option(help="The well, for a file that does not name it.")]
DepthUnit = Annotated[str | None, typer.Option(help="The true unit of depth, such as m or ft.")]
Feet = Annotated[bool, typer.Option("--feet", help="Write depths and thicknesses in feet.")]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Any other option of a file in a study: units.NPHI=%, columns.md_m=Prof, sheet=Tops, "
        "headings=MD,GR, domain=depth, encoding=cp1251, decimal_mark=, or segy.inline_byte=9. "
        "May be repeated.",
    ),
]


@app.command()
def convert(
    source: Annotated[
        Path, typer.Argument(metavar="INPUT", help="A log, a table, a horizon or SEG-Y.")
    ],
    target: Output,
    kind: Kind = None,
    well: Well = None,
    depth_unit: DepthUnit = None,
    settings: Settings = None,
    feet: Feet = False,
    endpoint: Annotated[
        str | None,
        typer.Option(help="Has no effect: the file is converted here, and no server keeps a copy."),
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Convert a file to canonical units and another format, which OUTPUT's ending picks."""
    from bedset.client.transfers import format_of

    format_of(target.suffix)
    if target.exists() and source.exists() and target.samefile(source):
        raise InvalidInput(f"{target} is the input, and would be lost. Choose another output.")
    # Only logs can become LAS, so a table that could be logs or core is read as logs.
    kind = kind or ("logs" if target.suffix.lower() == ".las" else None)
    options = _options(settings, kind=kind, well=well, depth_unit=depth_unit)
    with (
        tempfile.TemporaryDirectory(prefix="bedset-") as store,
        connect(None, quiet or not sys.stderr.isatty(), Path(store)) as client,
    ):
        field = client.field("convert", isolated=True)
        [report] = field.ingest.upload(source, settings={}, add_wells=True, **options)
        field.ingest.export(report.resources, target, feet=feet)
    print_notes([report], quiet)
    print(target)


@app.command()
def ingest(
    field: FieldName,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Logs, tables or SEG-Y.")],
    kind: Kind = None,
    well: Well = None,
    depth_unit: DepthUnit = None,
    settings: Settings = None,
    add_wells: Annotated[
        bool, typer.Option("--add-wells", help="Create the wells that tables name and no log does.")
    ] = False,
    endpoint: Endpoint = None,
    quiet: Quiet = False,
    as_json: Json = False,
) -> None:
    """Store files in a field, all or none, and print the quality report of each."""
    from bedset.wire.reading import to_data

    options = _options(settings, kind=kind, well=well, depth_unit=depth_unit)
    with connect(endpoint, quiet or as_json) as client:
        reports = client.field(field).ingest.upload(*files, add_wells=add_wells, **options)
    if as_json:
        print(json.dumps(list(map(to_data, reports)), indent=1, ensure_ascii=False))
        return
    print_notes(reports, quiet)
    for report in reports:
        print(*report.resources, sep="\n")


@app.command()
def export(
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME",
            help="A resource, as `bedset ls` lists it: a log, table, map or volume; a well, for "
            "its logs and results; or a field, for a LAS file of each well in the folder OUTPUT.",
        ),
    ],
    target: Output,
    feet: Feet = False,
    endpoint: Endpoint = None,
) -> None:
    """Write what a field holds as a file, whose ending picks the format."""
    name = name if name.startswith("fields/") else f"fields/{name}"
    collections = name.rstrip("/").split("/")[2::2]
    with connect(endpoint) as client:
        calls = client.field(name.rstrip("/")).ingest
        if not collections:
            written = calls.export_wells(target, feet=feet)
        elif collections == ["wells"] and name.count("/") == 3:
            ending = target.suffix.lstrip(".")
            written = calls.export_wells(lambda well: target, name, ending, feet=feet)
        else:
            written = [calls.export(name, target, feet=feet)]
    print(*written, sep="\n")


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of files.")] = Path(),
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="By default, study.toml in the folder.")
    ] = None,
) -> None:
    """Look at a folder of files, and write a commented study file for them."""
    from bedset.study.starter import starter_study

    target = out or folder / "study.toml"
    if target.exists():
        raise InvalidInput(f"{target} already exists. Remove it, or give --out.")
    text = starter_study(folder, target.parent)
    target.write_text(text, encoding="utf-8")
    print(f"Wrote {target}. Look it over, and then:\n\n    bedset run {target} --out results")


def _options(settings: list[str] | None, **named: str | None) -> dict[str, Any]:
    options: dict[str, Any] = dict(named)
    for setting in settings or ():
        key, equals, value = setting.partition("=")
        group, _, member = key.partition(".")
        if not equals or group == "path":
            raise InvalidInput(f"--set takes an option as KEY=VALUE, not '{setting}'.")
        if member:
            options.setdefault(group, {})[member] = _number(value) if group == "segy" else value
        else:
            options[key] = value.split(",") if key == "headings" else value
    return options


def _number(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def print_notes(reports: "Iterable[FileReport]", quiet: bool) -> None:
    from bedset.core.notes import Severity
    from bedset.wire.notes import note_of

    for note in (note_of(note) for report in reports for note in report.notes):
        if not quiet or note.severity != Severity.INFO:
            print(f"{note.severity.capitalize()}: {note}", file=sys.stderr)
