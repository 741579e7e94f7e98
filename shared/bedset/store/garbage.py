"""Removes bulk data that no revision needs, safely beside running writers.

An unreferenced object older than the grace period is moved to the trash, where readers still
find it. A later collection puts it back if a revision has come to name it, and otherwise removes
it once it has lain there for the grace period too.
"""

import time
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise

from bedset.store.backend import Entry
from bedset.store.cache import forget_results
from bedset.store.catalog import Catalog
from bedset.store.directory import STAGING
from bedset.store.manifests import DELETED, MANIFESTS, RUN, Manifest, parse_manifest_key
from bedset.store.objects import DAMAGE, TRASH, zarr_of

# What broken uploads have sent.
UPLOADS = "uploads/"
# Long lists of pinned revisions. A study may go on using one for days.
PINS, _PINS_KEPT_S = "pins/", 7 * 24 * 3600.0


@dataclass
class Collected:
    """Bytes set aside, bytes removed for good, bytes put back, and revisions dropped."""

    trashed: int = 0
    removed: int = 0
    restored: int = 0
    revisions: int = 0


def collect(catalog: Catalog, grace_s: float, kept_runs: int | None = None) -> Collected:
    """Collect one field. ``grace_s`` must exceed the longest pause within one write.

    With ``kept_runs``, old revisions go too, but for what the latest ones and that many runs of
    each study were made from.
    """
    backend, done = catalog.store.backend, Collected()
    old = time.time() - grace_s
    # Listed before the manifests are read: whatever is committed meanwhile is then seen as live.
    trash = _grouped(backend.entries(TRASH + catalog.objects.prefix))
    present = _grouped(backend.entries(catalog.objects.prefix))
    live, done.revisions = _live_objects(catalog, old, kept_runs)
    for key, entries in trash.items():
        for entry in entries:
            if key.removeprefix(TRASH) in live:
                backend.move(entry.key, entry.key.removeprefix(TRASH))
                done.restored += entry.size
            elif entry.modified < old:
                backend.delete(entry.key)
                done.removed += entry.size
    for key, entries in present.items():
        if key not in live and max(entry.modified for entry in entries) < old:
            for entry in entries:
                backend.move(entry.key, TRASH + entry.key)
                done.trashed += entry.size
    done.removed += _sweep(catalog, live, old)
    return done


def _sweep(catalog: Catalog, live: Set[str], old: float) -> int:
    """Remove what calls have left behind, and return its size."""
    backend, removed = catalog.store.backend, 0
    for note in backend.keys(DAMAGE + catalog.objects.prefix):
        if zarr_of(note.removeprefix(DAMAGE)) not in live:
            backend.delete(note)
    for entry in (*backend.entries(STAGING), *backend.entries(f"{UPLOADS}{catalog.field}/")):
        if entry.modified < min(old, time.time() - 3600):
            backend.delete(entry.key)
            removed += entry.size
    for entry in backend.entries(f"{PINS}{catalog.field}/"):
        if entry.modified < min(old, time.time() - _PINS_KEPT_S):
            backend.delete(entry.key)
    return removed


def _grouped(entries: list[Entry]) -> dict[str, list[Entry]]:
    """Entries by object; a Zarr is one object of many entries."""
    groups = defaultdict(list)
    for entry in entries:
        groups[zarr_of(entry.key)].append(entry)
    return groups


def _live_objects(catalog: Catalog, old: float, kept_runs: int | None) -> tuple[set[str], int]:
    """The objects of every revision that stays, and how many revisions were dropped."""
    backend = catalog.store.backend
    history: defaultdict[str, list[Manifest]] = defaultdict(list)
    written: dict[str, float] = {}
    for entry in backend.entries(f"{MANIFESTS}{catalog.name}/"):
        if manifest := catalog.store.manifest(*parse_manifest_key(entry.key)):
            history[manifest.name].append(manifest)
            written[manifest.reference] = entry.modified
    doomed = {one.reference for own in history.values() for one in _deleted(own, written, old)}
    if kept_runs is not None:
        doomed |= written.keys() - _needed(history, written, old, kept_runs)
    everything = [one for own in history.values() for one in own]
    if doomed:  # The cache goes first, since it could bring a dropped revision back.
        forget_results(catalog, doomed)
    live: set[str] = set()
    for manifest in everything:
        if manifest.reference in doomed:
            catalog.store.drop(manifest)
        else:
            live.update(map(zarr_of, manifest.keys))
    return live, len(doomed)


def _deleted(
    revisions: Sequence[Manifest], written: Mapping[str, float], old: float
) -> Sequence[Manifest]:
    """The revisions before an old deletion."""
    deletions = (
        place
        for place, one in enumerate(revisions)
        if one.kind == DELETED and written[one.reference] < old
    )
    return revisions[: max(deletions, default=0)]


def _needed(
    history: Mapping[str, Sequence[Manifest]],
    written: Mapping[str, float],
    old: float,
    kept_runs: int,
) -> set[str]:
    """The latest revisions, those lately replaced, the last runs, and all that they came from."""
    waiting: list[Manifest] = []
    for own in history.values():
        waiting += own[-kept_runs:] if own[-1].kind == RUN else own[-1:]
        waiting += [one for one, later in pairwise(own) if written[later.reference] >= old]
    by_reference = {one.reference: one for own in history.values() for one in own}
    needed = {one.reference for one in waiting}
    while waiting:
        manifest = waiting.pop()
        # An edit names the revision that it changed, but stands without it.
        sources = (
            one for one in manifest.lineage.inputs if not one.startswith(f"{manifest.name}@")
        )
        for reference in {one for one in sources if one in by_reference} - needed:
            needed.add(reference)
            waiting.append(by_reference[reference])
    return needed
