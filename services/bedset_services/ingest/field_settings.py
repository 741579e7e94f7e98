"""Checks and stores a field's settings."""

import math
from collections.abc import Iterator
from dataclasses import asdict, fields, replace

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.fields import FieldSettings
from bedset.core.notes import Note
from bedset.core.ranks import Rank
from bedset.core.systems import check_crs, map_unit
from bedset.core.wording import some
from bedset.formats.mnemonics import check_aliases
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Lineage, Manifest
from bedset.v1.ingest_pb2 import UpdateFieldRequest
from bedset.v1.resources_pb2 import Field
from bedset.wire.reading import given, to_data
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells.parts import split_name
from bedset_services.runtime.wells.selection import View

_NOT_SET = ("name", "notes")
_ZONE_RANKS = [str(rank) for rank in Rank if rank != Rank.MARKER]


def current_settings(catalog: Catalog) -> FieldSettings:
    manifest = catalog.find(catalog.name)
    return FieldSettings(**manifest.attributes) if manifest else FieldSettings()


def checked_settings(message: Field) -> FieldSettings:
    settings = FieldSettings(**{k: v for k, v in to_data(message).items() if k not in _NOT_SET})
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


def files_outdated_by(catalog: Catalog, new: FieldSettings) -> Iterator[Note]:
    """A file is read once, by the settings of its day. These would now be read otherwise."""
    old = current_settings(catalog)
    aliases = {key.casefold() for key, _ in old.curve_aliases.items() ^ new.curve_aliases.items()}
    is_moved = old.crs != new.crs and bool(old.crs or map_unit(new.crs).size != 1)
    uploads = View(catalog).under() if aliases or is_moved else []
    uploads = [one for one in uploads if one.lineage.task == "ingest.upload"]

    def has_alias(upload: Manifest) -> bool:
        curves = upload.attributes["curves"] if upload.kind == "log" else ()
        return any(curve["mnemonic"].casefold() in aliases for curve in curves)

    def has_places(upload: Manifest) -> bool:
        header = upload.attributes.get("header", {})
        return is_moved and (not split_name(upload.name)[0] or header.get("x_m") is not None)

    for key, is_touched in (("curve_aliases", has_alias), ("crs", has_places)):
        files = (one.lineage.parameters.get("files", ()) for one in filter(is_touched, uploads))
        if paths := sorted({file["path"] for own in files for file in own}):
            yield Note(
                f"The new '{key}' does not change how files were read. To apply it, upload "
                f"{some(paths, 10)} again."
            )


def save_settings(catalog: Catalog, settings: FieldSettings, caller: str) -> Manifest:
    lineage = Lineage("ingest.update_field", code_version=running_code(), caller=caller)
    return catalog.commit(catalog.name, Content("field", asdict(settings)), lineage)
