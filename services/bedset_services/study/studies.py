"""Studies' settings in the store."""

import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from google.protobuf import json_format

from bedset.core.errors import Conflict, InvalidInput
from bedset.core.names import field_id
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Lineage, Manifest
from bedset.v1 import study_service_pb2 as pb
from bedset.v1.study_pb2 import Study
from bedset_services.runtime.calls.access import WRITER
from bedset_services.runtime.calls.current import CURRENT
from bedset_services.runtime.tasks.task import running_code

SETTINGS = "settings"
_UPDATE, _RUN = "study.update", "study.run"


@dataclass(frozen=True)
class Chosen:
    """The settings to run under a study's name. ``stored`` is a revision that holds them."""

    name: str
    settings: Study
    stored: Manifest | None
    warning: str = ""


def chosen(catalog: Catalog, request: pb.RunStudyRequest, caller: str) -> Chosen:
    reference = _checked_name(catalog, request.name or "main")
    if not request.HasField("study"):
        stored = catalog.resolve(reference, "study")
        return Chosen(stored.name, settings_of(catalog, stored), stored)
    if "@" in reference:
        raise InvalidInput("Give either settings or the revision of stored ones.", "name")
    settings, head = _checked(catalog, request.study), catalog.find(reference)
    if head and settings_of(catalog, head) == settings:
        return Chosen(reference, settings, head)
    if not head or head.lineage.task == _RUN:
        with suppress(Conflict):
            revision = head.revision if head else 0
            saved = _save(catalog, reference, settings, _RUN, caller, revision)
            return Chosen(reference, settings, saved)
    warning = (
        f"{reference} has other settings, which someone has stored there. They were left as they "
        "are, and this run did not use them."
    )
    return Chosen(reference, settings, None, warning)


def update(catalog: Catalog, request: pb.UpdateStudyRequest, caller: str) -> Manifest:
    name, settings = _checked_name(catalog, request.name), _checked(catalog, request.study)
    return _save(catalog, name, settings, _UPDATE, caller, request.revision)


def described(catalog: Catalog, manifest: Manifest) -> pb.StoredStudy:
    caller = CURRENT.get().caller
    stored = pb.StoredStudy(
        name=manifest.name,
        revision=manifest.revision,
        study=settings_of(catalog, manifest),
        author=manifest.lineage.caller,
        may_write=bool(caller and caller.may(WRITER, catalog.field)),
    )
    stored.create_time.FromDatetime(datetime.fromisoformat(manifest.created))
    return stored


def settings_of(catalog: Catalog, manifest: Manifest) -> Study:
    return json_format.Parse(catalog.objects.get(manifest.objects[SETTINGS]), Study())


def put_settings(catalog: Catalog, settings: Study) -> dict[str, str]:
    data = json_format.MessageToDict(settings, preserving_proto_field_name=True)
    return {SETTINGS: catalog.objects.put(json.dumps(data, sort_keys=True).encode(), ".json")}


def _save(
    catalog: Catalog, name: str, settings: Study, task: str, caller: str, after: int
) -> Manifest:
    content = Content("study", objects=put_settings(catalog, settings))
    lineage = Lineage(task, code_version=running_code(), caller=caller)
    return catalog.commit(name, content, lineage, after=after)


def _checked_name(catalog: Catalog, text: str) -> str:
    name = catalog.named("studies", text)
    if name.count("/") != 3:
        raise InvalidInput(f"{name} is no study's name, like {catalog.name}/studies/main.", "name")
    return name


def _checked(catalog: Catalog, given: Study) -> Study:
    if given.field and field_id(given.field) != catalog.field:
        message = f"The study is of the field '{given.field}', but its name is in {catalog.name}."
        raise InvalidInput(message, "study.field")
    settings = Study(field=catalog.field)
    settings.MergeFrom(given)
    settings.DiscardUnknownFields()
    return settings
