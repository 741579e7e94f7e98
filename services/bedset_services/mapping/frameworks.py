"""Matches the field's horizons to its tops, and loads the surfaces that they frame."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.methods.mapping.depth.framework import Framework, build_framework
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.mapping.depth.naming import top_named, top_of_horizon
from bedset.store.catalog import Catalog, Store
from bedset.store.manifests import Manifest
from bedset_services.mapping.horizons import FieldHorizons
from bedset_services.mapping.zones import NO_PICKS
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task

# A carried top is left out if it is less certain than this, and three times the usual.
_VAGUE_M = 5.0


@dataclass(frozen=True)
class Framing:
    """All that a task needs to build the field's surfaces. ``horizons`` are by top."""

    picks: Manifest | None
    horizons: dict[str, Manifest]
    datum_m: float

    def build(self, task: Task, wanted: Collection[str] = ()) -> Framework:
        horizons = {}
        for top, stored in self.horizons.items():
            try:
                horizons[top] = _loaded(
                    task.catalog.store, task.catalog.field, stored.reference, stored.digest
                )
            except InsufficientData as error:
                task.note(f"{error} It is not used.")
        framework = build_framework(_sure(self.table(task.catalog)), horizons, wanted, self.datum_m)
        task.notes += framework.notes
        return framework

    def table(self, catalog: Catalog) -> Table:
        return catalog.table(self.picks) if self.picks else NO_PICKS


def framing_of(job: Job, picks: Manifest | None, horizons: FieldHorizons) -> Framing:
    """Of two horizons that are named for one top, one in depth comes before one in time."""
    table = job.catalog.table(picks) if picks else NO_PICKS
    told = {_top(name, table): horizon for name, horizon in horizons.told.items()}
    taken = {horizon.name for horizon in told.values() if horizon}
    found: dict[str, Manifest] = {}
    strays = []
    for horizon in sorted(horizons.uploaded, key=lambda one: (is_time(one), len(one.id))):
        top = top_of_horizon(horizon.id, table)
        if horizon.name in taken or top in told:
            continue
        if not top:
            strays.append(horizon.id)
        elif found.setdefault(top, horizon) is not horizon:
            message = f"It is not used, since '{found[top].id}' is named for {top} too."
            job.note(f"{message} Choose one under 'horizons'.", place=horizon.id)
    found |= {top: horizon for top, horizon in told.items() if horizon}
    for stray in strays:
        message = "It is named for no top, so guides no map. Give its top under 'horizons'."
        job.note(message, Severity.INFO if found else Severity.WARNING, stray)
    return Framing(picks, found, horizons.datum_m)


def is_time(horizon: Manifest) -> bool:
    return "twt_ms" in horizon.attributes["columns"]


@lru_cache(maxsize=4)
def _loaded(store: Store, field: str, reference: str, digest: str) -> Horizon:
    """Every map of a call needs the same horizons, which are slow to triangulate."""
    catalog = store.catalog(field)
    stored = catalog.resolve(reference)
    return Horizon.of(stored.id, catalog.table(stored))


def _top(name: str, picks: Table) -> str:
    if top := top_named(name, picks):
        return top
    hint = suggestion(name, dict.fromkeys(picks["top"].tolist()))
    raise InvalidInput(f"No well has a top '{name}'. {hint}", "horizons")


def _sure(picks: Table) -> Table:
    doubts_m = picks["uncertainty_m"]
    usual_m = np.median(doubts_m[doubts_m > 0]) if doubts_m.any() else 0.0
    return picks.rows(doubts_m <= max(_VAGUE_M, 3 * usual_m))
