"""[data]: uploads the study's files, and reports on their quality."""

import glob
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bedset.client import Field
from bedset.core.errors import InvalidInput
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.data.report import data_section
from bedset.study.study_file import StudyFile
from bedset.v1 import ingest_pb2 as pb
from bedset.v1.resources_pb2 import Field as FieldMessage
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build
from bedset.wire.notes import note_of
from bedset.wire.reading import given

_KINDS = {
    "logs": pb.FILE_KIND_LOGS,
    "wells": pb.FILE_KIND_WELLS,
    "tops": pb.FILE_KIND_TOPS,
    "core": pb.FILE_KIND_CORE,
    "surveys": pb.FILE_KIND_SURVEYS,
    "checkshots": pb.FILE_KIND_CHECKSHOTS,
    "pressures": pb.FILE_KIND_PRESSURES,
    "horizons": pb.FILE_KIND_HORIZON,
    "polygons": pb.FILE_KIND_POLYGONS,
    "volumes": pb.FILE_KIND_VOLUME,
}
SURVEY = "seismic"


def inputs(study: StudyFile) -> list[Path]:
    return [Path(file.path) for file in _files(study)]


def corrections_files(study: StudyFile) -> list[Path]:
    """The file of corrected tops, if the study names one."""
    name = study.settings.data.corrected_tops
    return [study.file(name, "data.corrected_tops")] if name else []


def upload(study: StudyFile, field: Field) -> list[pb.FileReport]:
    return field.ingest.upload(*_files(study), settings=field_settings(study.settings))


def run(run: Run) -> Section:
    section = data_section(run, run.files)
    if not run.settings.HasField("correlation"):  # That colours them in stratigraphic order.
        run.palette.reserve(zones=(top.name for well in run.wells for top in well.tops))
    section.notes[:0] = [note_of(note) for report in run.files for note in report.notes]
    settings = given(build(FieldMessage, field_settings(run.settings)))
    section.calls.append({"call": "IngestService.Upload", "parameters": {"settings": settings}})
    return section


def field_settings(study: Study) -> dict[str, Any]:
    return {
        "crs": study.crs,
        "seismic_datum_m": study.seismic_datum_m,
        "zone_rank": study.zone_rank,
        "curve_aliases": study.data.curve_aliases,
        "well_aliases": study.data.well_aliases,
    }


def _files(study: StudyFile) -> list[pb.File]:
    data = study.settings.data
    if not data.logs:
        message = "The key 'data.logs' is required, as in logs = [\"wells/*.las\"] under [data]."
        raise InvalidInput(f"{study.path.name}: {message}", "data.logs")
    files: dict[tuple[str, str, str], pb.File] = {}
    for key, kind in _KINDS.items():
        for entry in getattr(data, key):
            # A later entry gives its own options to a file that a pattern has already found.
            files |= {(key, one.path, one.sheet): one for one in _matches(study, entry, key, kind)}
    if data.HasField("seismic"):
        survey = next(_matches(study, data.seismic, SURVEY, pb.FILE_KIND_VOLUME))
        survey.path, survey.id = str(study.file(data.seismic.path, "data.seismic")), SURVEY
        files[SURVEY, survey.path, ""] = survey
    return list(files.values())


def _matches(
    study: StudyFile, entry: pb.File, key: str, kind: "pb.FileKind.ValueType"
) -> Iterator[pb.File]:
    if not entry.path:
        raise InvalidInput(f"{study.path.name}: 'data.{key}' needs a path.", f"data.{key}")
    corrections = [path.resolve() for path in corrections_files(study)]
    for path in study.files(entry.path, f"data.{key}"):
        if corrections and path.resolve() in corrections:
            if glob.has_magic(entry.path):
                continue
            message = f"{path.name} cannot be both 'data.{key}' and 'data.corrected_tops'."
            raise InvalidInput(f"{study.path.name}: {message}", "data.corrected_tops")
        file = pb.File()
        file.CopyFrom(entry)
        file.path, file.kind = str(path), kind
        yield file
