"""All that a study does with the user's own files: it checks them, and uploads them."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

from bedset.client import Client
from bedset.client.scope import Scope, scope_of
from bedset.core.errors import BedsetError, InvalidInput
from bedset.study.corrections_file import read_corrections, send_corrections
from bedset.study.outputs import Outputs
from bedset.study.stages.data import stage as data
from bedset.study.study_file import StudyFile
from bedset.v1.facies_pb2 import FaciesSettings
from bedset.v1.ingest_pb2 import File, FileReport
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build


@dataclass(frozen=True)
class Uploaded:
    """A study that needs no file. ``scope`` is pinned to its uploads."""

    settings: Study
    scope: Scope
    files: Sequence[FileReport]


def upload(study: StudyFile, client: Client, outputs: Outputs | None = None) -> Uploaded:
    name = study.settings.facies.costs_file
    costs_files = [study.file(name, "facies.costs_file")] if name else []
    corrections_files = data.corrections_files(study)
    if outputs:
        outputs.check([study.path, *data.inputs(study), *costs_files, *corrections_files])
    corrections = [(path, read_corrections(path)) for path in corrections_files]
    settings = deepcopy(study.settings)
    settings.data.ClearField("corrected_tops")
    for path in costs_files:
        try:
            _read_costs(settings.facies, path)
        except BedsetError as error:
            raise type(error)(f"[facies] {error}", error.parameter) from error
    for key, _ in settings.data.ListFields():
        if key.message_type is File.DESCRIPTOR:  # A server is never told a path of this machine.
            settings.data.ClearField(key.name)  # type: ignore[arg-type]
    field = client.field(settings.field, isolated=True, listener=lambda request, receipt: None)
    files = data.upload(study, field)
    files += [send_corrections(field, path, by_well) for path, by_well in corrections]
    return Uploaded(settings, scope_of(field), files)


def _read_costs(settings: FaciesSettings, path: Path) -> None:
    from bedset.formats.tables.costs import read_costs

    if not settings.HasField("labels"):
        raise InvalidInput("'costs_file' needs 'labels'.", "facies.costs_file")
    settings.ClearField("costs_file")
    read = build(FaciesSettings, {"costs": read_costs(path)})
    if any(field.name == "costs" for field, _ in settings.ListFields()):
        raise InvalidInput("'costs' and 'costs_file' exclude each other.", "facies.costs")
    settings.MergeFrom(read)
