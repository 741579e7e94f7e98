"""Removes bulk data that no revision needs, safely beside running writers.

An unreferenced object older than the grace period is moved to the trash, where readers still
find it. A later collection puts it back if a revision has come to name it, and otherwise removes
it once it has lain there for the grace period too.
"""

import time
from collections import defaultdict
from dataclasses import dataclass

from bedset.store.backend import Entry
from bedset.store.cache import CACHE
from bedset.store.catalog import MANIFESTS, Catalog, parse_manifest_key
from bedset.store.directory import STAGING
from bedset.store.manifests import DELETED
from bedset.store.objects import TRASH


@dataclass
class Collected:
    """Bytes set aside, bytes removed for good, and bytes put back."""

    trashed: int = 0
    removed: int = 0
    restored: int = 0


def collect(catalog: Catalog, grace_s: float) -> Collected:
    """Collect one field. ``grace_s`` must exceed the longest pause within one write."""
    backend, done = catalog.store.backend, Collected()
    old = time.time() - grace_s
    # Listed before the manifests are read: whatever is committed meanwhile is then seen as live.
    trash = _grouped(backend.entries(TRASH + catalog.objects.prefix))
    present = _grouped(backend.entries(catalog.objects.prefix))
    live = _live_objects(catalog, old)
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
    for entry in backend.entries(STAGING):
        if entry.modified < min(old, time.time() - 3600):
            backend.delete(entry.key)
            done.removed += entry.size
    return done


def _grouped(entries: list[Entry]) -> dict[str, list[Entry]]:
    """Entries by object; a Zarr is one object of many entries."""
    groups = defaultdict(list)
    for entry in entries:
        root, ending, _ = entry.key.partition(".zarr")
        groups[root + ending].append(entry)
    return groups


def _live_objects(catalog: Catalog, old: float) -> set[str]:
    """The objects of every revision, after dropping the revisions before an old deletion."""
    backend = catalog.store.backend
    live: set[str] = set()
    deleted: set[str] = set()
    doomed = []
    for entry in reversed(backend.entries(f"{MANIFESTS}{catalog.name}/")):
        name, revision = parse_manifest_key(entry.key)
        if name in deleted:
            doomed.append(entry.key)
        elif manifest := catalog.store.manifest(name, revision):
            live.update(manifest.objects.values(), manifest.lineage.objects)
            if manifest.kind == DELETED and entry.modified < old:
                deleted.add(name)
    if doomed:  # The cache goes first, since it could bring a dropped revision back.
        for key in (*backend.keys(f"{CACHE}{catalog.field}/"), *doomed):
            backend.delete(key)
    return live
