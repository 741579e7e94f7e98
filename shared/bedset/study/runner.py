"""Runs a study's stages in order, and writes its results and report."""

import math
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from google.protobuf.message import Message

from bedset import __version__
from bedset.client import Client, Field
from bedset.client.progress import progress_bar
from bedset.client.scope import method_of, scope_of
from bedset.core.errors import BedsetError
from bedset.core.notes import Note, Severity
from bedset.study.gallery import Gallery
from bedset.study.outputs import Outputs
from bedset.study.run import Run
from bedset.study.sections import Section, answer_first
from bedset.study.study_file import StudyFile
from bedset.study.uploading import Uploaded, upload
from bedset.v1.calls_pb2 import Receipt
from bedset.v1.study_pb2 import Study
from bedset.wire.notes import note_of
from bedset.wire.reading import given

# Each is a folder of `stages`, whose `stage` has `run(run) -> Section`. Tops are carried first,
# since every later stage works by zone, and seismic comes before the maps that it may guide.
STAGES = (
    "data",
    "conditioning",
    "correlation",
    "facies",
    "petrophysics",
    "seismic",
    "maps",
    "volumetrics",
    "wells",
)
_ALWAYS = ("data", "conditioning", "wells")


def run_stages(
    study: StudyFile, client: Client, out: Path, *, picture_files: bool = True
) -> tuple[Run, dict[str, Section]]:
    """Upload a study's files and run its stages here, for a caller that wants their sections."""
    outputs = Outputs(out)
    uploaded = upload(study, client, outputs)
    run, sections = run_uploaded(uploaded, outputs, for_report=False, picture_files=picture_files)
    run.gallery.finish()
    return run, sections


def run_uploaded(
    uploaded: Uploaded,
    outputs: Outputs,
    drawings: bytes = b"",
    *,
    for_report: bool = True,
    picture_files: bool = True,
) -> tuple[Run, dict[str, Section]]:
    """``drawings`` are what the gallery of an earlier run kept.

    The report's figures are drawn stage by stage, so that a spare core renders them meanwhile.
    """
    journal = _Journal()
    scope = replace(uploaded.scope, listener=journal)
    gallery = Gallery(scope, drawings, takes_orders=picture_files)
    run = Run(uploaded.settings, Field(scope), uploaded.files, outputs, gallery)
    stages, sections = dict(_stages(run.settings)), {}
    with ExitStack() as on_failure:
        on_failure.callback(run.gallery.abandon)
        for key, stage in stages.items():
            sections[key] = journal.handed_to(_run_stage(run, key, stage))
            run.results[key] = sections[key].results
            for picture in sections[key].shown if for_report else ():
                run.gallery.drawing(picture.name, picture.draw)
        on_failure.pop_all()
    return run, sections


def finish(run: Run, sections: dict[str, Section]) -> dict[str, Any]:
    """Write the report and results.json."""
    from bedset.study.report.page import write_report

    # The volume is the answer that the rest leads to, so it comes first.
    sections = dict(sorted(sections.items(), key=lambda entry: entry[0] != "volumetrics"))
    with progress_bar("Drawing the report", scope_of(run.field).progress) as advance:
        write_report(run, sections, advance)
    findings = [(key, one) for key, own in answer_first(sections).items() for one in own.findings]
    results: dict[str, Any] = {
        "bedset": __version__,
        "field": run.settings.field,
        "findings": [one for _, one in findings],
        "finding_stages": [key for key, _ in findings],
        "warnings": _notes(sections, warnings=True),
        **{key: section.results for key, section in sections.items()},
        "notes": _notes(sections, warnings=False),
        "calls": [call for section in sections.values() for call in section.calls],
    }
    return run.outputs.close({key: _without_nan(value) for key, value in results.items()})


def _run_stage(run: Run, key: str, stage: ModuleType) -> Section:
    try:
        section: Section = stage.run(run)
    except BedsetError as error:
        if key == "data":
            raise
        raise type(error)(f"[{key}] {error}", error.parameter) from error
    return section


def _stages(settings: Study) -> Iterator[tuple[str, ModuleType]]:
    present = {field.name for field, _ in settings.ListFields()}
    for key in STAGES:
        if key in _ALWAYS or key in present:
            yield key, import_module(f"bedset.study.stages.{key}.stage")


class _Journal:
    """Gathers the calls and notes of the stage in hand."""

    def __init__(self) -> None:
        self._notes: list[Note] = []
        self._calls: list[dict[str, Any]] = []

    def __call__(self, request: Message, receipt: Receipt) -> None:
        method = method_of(request)
        failed = [outcome for outcome in receipt.outcomes if outcome.HasField("error")]
        self._notes += [
            Note(f"{method.name} failed. {one.error.message}", place=one.label) for one in failed
        ]
        self._notes += map(note_of, receipt.notes)
        parameters = {k: v for k, v in given(request).items() if k not in ("selection", "field")}
        name = f"{method.containing_service.name}.{method.name}"
        self._calls.append({"call": name, "parameters": parameters})

    def handed_to(self, section: Section) -> Section:
        section.notes = list(dict.fromkeys([*self._notes, *section.notes]))
        section.calls += self._calls
        self._notes, self._calls = [], []
        return section


def _notes(sections: dict[str, Section], *, warnings: bool) -> list[dict[str, str]]:
    return [
        {"stage": key, "severity": note.severity, "place": note.place, "message": note.message}
        for key, section in sections.items()
        for note in section.notes
        if (note.severity == Severity.WARNING) == warnings
    ]


def _without_nan(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {str(key): _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
