"""The commands that run a study."""

import json
import os
import tempfile
from pathlib import Path
from typing import Annotated, Any

import typer

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset_services.cli.connecting import Endpoint, Json, Quiet, connect

app = typer.Typer()

StudyPath = Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study file.")]
Data = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Look here first for the study's files.")
]


@app.command()
def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where it all goes.")] = Path("demo"),
    endpoint: Endpoint = None,
    quiet: Quiet = False,
) -> None:
    """Model a field, run a whole study on it, and score that against the truth."""
    from bedset.study.demo.running import run_demo

    store = None if os.environ.get("BEDSET_STORE") else out / "store"
    with connect(endpoint, quiet, store) as client:
        _summarise(run_demo(client, out), out)


@app.command()
def run(
    study: StudyPath,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the report and results go.")],
    data: Data = None,
    endpoint: Endpoint = None,
    quiet: Quiet = False,
) -> None:
    """Run a study. A second run recomputes only what has changed."""
    from bedset.study import read_study, run_study

    study_file = read_study(study, data)
    with connect(endpoint, quiet) as client:
        _summarise(run_study(study_file, client, out), out)


@app.command()
def plot(
    study: StudyPath,
    figure: Annotated[
        str | None, typer.Argument(help="The name under it in the report. With none, list them.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A .png, .svg or .pdf.")] = None,
    data: Data = None,
    endpoint: Endpoint = None,
) -> None:
    """Draw any figure of a study, among them those that the report leaves out."""
    from bedset.study import read_study
    from bedset.study.plots.style import save, styled
    from bedset.study.runner import run_stages
    from bedset.study.sections import Picture

    target = out or Path(f"{(figure or '').replace('/', '-')}.png")
    if figure and target.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InvalidInput(f"{target} must end in .png, .svg or .pdf.")
    study_file = read_study(study, data)
    with connect(endpoint) as client, tempfile.TemporaryDirectory() as scratch:
        _, sections = run_stages(study_file, client, Path(scratch), picture_files=False)
        blocks = (block for section in sections.values() for block in section.blocks)
        pictures = {block.name: block for block in blocks if isinstance(block, Picture)}
        if figure is None:
            print("\n".join(f"{name:<40} {one.caption}" for name, one in pictures.items()))
            return
        if figure not in pictures:
            raise NotFound(f"The study has no figure '{figure}'. {suggestion(figure, pictures)}")
        with styled():
            save(pictures[figure].draw(), target)
    print(target)


@app.command()
def compare(
    name: Annotated[str, typer.Argument(help="Such as troll/studies/study, for its latest run.")],
    earlier: Annotated[
        str, typer.Argument(help="Such as troll/studies/study/run@2. By default, the run before.")
    ] = "",
    as_json: Json = False,
    endpoint: Endpoint = None,
) -> None:
    """Say what changed in a study's inputs between two runs, and what it did to the totals."""
    from bedset.wire.reading import to_data

    name, earlier = (text and f"fields/{text.removeprefix('fields/')}" for text in (name, earlier))
    with connect(endpoint) as client:
        found = client.field(name).studies.compare(name, earlier)
    if as_json:
        print(json.dumps(to_data(found), indent=1, ensure_ascii=False))
        return
    print(f"From {found.earlier} to {found.later}:")
    for one in found.inputs:
        print(f"  {one.what}: {one.before or 'none'} -> {one.after or 'none'}")
    print("Totals:" if found.totals else "No total changed.")
    for total in map(to_data, found.totals):
        place = ", ".join(filter(None, (total["well"], total["zone"]))) or "all wells"
        before, after = (
            f"{total[key]:.4g}" if key in total else "none" for key in ("before", "after")
        )
        print(f"  {place}: {total['quantity']} {before} -> {after}")


def _summarise(results: dict[str, Any], out: Path) -> None:
    print()
    for finding in results["findings"]:
        print(f"- {finding}")
    count = len(results["warnings"])
    warned = f", with {count} warning{'s' * (count != 1)}" if count else ""
    print(f"\nThe report is {out / 'report.html'}{warned}.")
