"""Every well's header in the field's coordinate system, and the names by which each is found."""

import threading
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bedset.core.fields import FieldSettings
from bedset.core.headers import WellHeader, of_runs
from bedset.core.identity import WellIndex
from bedset.core.projection import projected
from bedset.store.heads import Heads
from bedset.store.manifests import fingerprint

_REMEMBERED = 4
_lately: dict[str, tuple[WellIndex, str]] = {}
_lock = threading.Lock()


def well_index(heads: Heads, field: FieldSettings) -> tuple[WellIndex, str]:
    """The wells and their system. Most changes to a field leave both, so they are remembered."""
    key = fingerprint([heads.headers_digest, field.crs, dict(field.well_aliases)])
    if (found := _lately.get(key)) is None:
        headers = {well: _header(heads.headers(well), field.crs) for well in heads.well_ids}
        headers, crs = projected(headers, field.crs)
        found = WellIndex(headers, field.well_aliases), crs
        with _lock:
            _lately[key] = found
            if len(_lately) > _REMEMBERED:
                del _lately[next(iter(_lately))]
    return found


def _header(said: Mapping[str, Mapping[str, Any]], crs: str) -> WellHeader:
    """The well table's word first, then the survey's, the logs', and the well's own record."""

    def of(part: str) -> WellHeader:
        return WellHeader(**said.get(part, {}))

    logged = of_runs([of(part) for part in said if part.startswith("logs/")])
    told = of("header")
    header = told.filled_from(of("trajectory")).filled_from(logged).filled_from(of(""))
    if told.x_m is not None and told.latitude is None:
        # Being in the field's system, they do not yield to a log's degrees.
        return replace(header, crs=told.crs or crs)
    if told.latitude is not None and told.x_m is None:
        return replace(header, x_m=None, y_m=None, crs="")
    return header
