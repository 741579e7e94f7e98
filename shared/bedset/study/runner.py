"""Runs a study's stages in order, and writes its results and report."""

import json
import math
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from google.protobuf.message import Message

from bedset import __version__
from bedset.client import Client
from bedset.client.progress import progress_bar
from bedset.client.scope import method_of
from bedset.core.errors import BedsetError
from bedset.core.notes import Note, Severity
from bedset.study.outputs import REPORT, RESULTS, Outputs
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.study_file import StudyFile
from bedset.v1.calls_pb2 import Receipt
from bedset.wire.notes import note_of
from bedset.wire.reading import given

# Each is a folder of `stages`, whose `stage` has `run(run) -> Section`, and `inputs(study)` if
# it reads files. Tops are carried first, since every later stage works by zone.
STAGES = (
    "data",
    "conditioning",
    "correlation",
    "facies",
    "petrophysics",
    "maps",
    "seismic",
    "wells",
)
_ALWAYS = ("data", "conditioning", "wells")


def run_study(study: StudyFile, client: Client, out: str | Path) -> dict[str, Any]:
    """Run a study and write its outputs under ``out``. Returns what results.json holds."""
    run, sections = run_stages(study, client, Path(out))
    return finish(run, sections, client.progress)


def run_stages(study: StudyFile, client: Client, out: Path) -> tuple[Run, dict[str, Section]]:
    stages, outputs, journal = dict(_stages(study)), Outputs(out), _Journal()
    readers = [stage.inputs for stage in stages.values() if hasattr(stage, "inputs")]
    outputs.check([study.path, *(path for inputs in readers for path in inputs(study))])
    run = Run(study, client.field(study.settings.field, isolated=True, listener=journal), outputs)
    sections = {}
    for key, stage in stages.items():
        try:
            sections[key] = journal.handed_to(stage.run(run))
        except BedsetError as error:
            if key == "data":
                raise
            raise type(error)(f"[{key}] {error}", error.parameter) from error
        run.results[key] = sections[key].results
    return run, sections


def finish(run: Run, sections: dict[str, Section], progress: bool) -> dict[str, Any]:
    """Write the report and results.json."""
    from bedset.study.report.page import write_report

    with progress_bar("Drawing the report", progress) as advance:
        write_report(run.outputs.path(REPORT), run.settings, sections, advance)
    results: dict[str, Any] = {
        "bedset": __version__,
        "field": run.settings.field,
        "findings": [finding for section in sections.values() for finding in section.findings],
        "warnings": _notes(sections, warnings=True),
        **{key: section.results for key, section in sections.items()},
        "notes": _notes(sections, warnings=False),
        "calls": [call for section in sections.values() for call in section.calls],
        "outputs": run.outputs.close(),
    }
    results = {key: _without_nan(value) for key, value in results.items()}
    text = json.dumps(results, indent=1, ensure_ascii=False)
    run.outputs.path(RESULTS).write_text(text + "\n", encoding="utf-8")
    return results


def _stages(study: StudyFile) -> Iterator[tuple[str, ModuleType]]:
    present = {field.name for field, _ in study.settings.ListFields()}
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
        section.calls, self._notes, self._calls = self._calls, [], []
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
