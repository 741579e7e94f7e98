"""Checks and stores a field's settings."""

import math
from dataclasses import asdict, fields, replace

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.fields import FieldSettings
from bedset.core.ranks import Rank
from bedset.core.systems import check_crs
from bedset.formats.mnemonics import check_aliases
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Lineage, Manifest
from bedset.v1.ingest_pb2 import UpdateFieldRequest
from bedset.v1.resources_pb2 import Field
from bedset.wire.reading import given, to_data
from bedset_services.runtime.tasks.task import running_code

_ZONE_RANKS = [str(rank) for rank in Rank if rank != Rank.MARKER]


def current_settings(catalog: Catalog) -> FieldSettings:
    manifest = catalog.find(catalog.name)
    return FieldSettings(**manifest.attributes) if manifest else FieldSettings()


def checked_settings(message: Field) -> FieldSettings:
    settings = FieldSettings(**{k: v for k, v in to_data(message).items() if k != "name"})
    if settings.crs:
        check_crs(settings.crs)
    if not math.isfinite(settings.seismic_datum_m):
        raise InvalidInput("The seismic datum must be a number.", "seismic_datum_m")
    if settings.zone_rank not in ("", *_ZONE_RANKS):
        hint = suggestion(settings.zone_rank, _ZONE_RANKS)
        raise InvalidInput(f"'{settings.zone_rank}' is not a rank of tops. {hint}", "zone_rank")
    check_aliases(settings.curve_aliases)
    return settings


def updated_settings(catalog: Catalog, request: UpdateFieldRequest) -> FieldSettings:
    known = [field.name for field in fields(FieldSettings)]
    changed = list(request.update_mask.paths) or [
        key for key in known if key in given(request.field)
    ]
    for key in set(changed).difference(known):
        raise InvalidInput(f"A field has no '{key}'. {suggestion(key, known)}", "update_mask")
    new = checked_settings(request.field)
    return replace(current_settings(catalog), **{key: getattr(new, key) for key in changed})


def save_settings(catalog: Catalog, settings: FieldSettings, caller: str) -> Manifest:
    lineage = Lineage("ingest.update_field", code_version=running_code(), caller=caller)
    return catalog.commit(catalog.name, Content("field", asdict(settings)), lineage)
