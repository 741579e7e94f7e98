"""Finds what a field's revisions need and the store has lost or damaged."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field

from bedset.core.caching import cached_property
from bedset.core.errors import CorruptData
from bedset.core.names import parse_reference
from bedset.store.catalog import Catalog
from bedset.store.manifests import MANIFESTS, Manifest, manifest_key, parse_manifest_key
from bedset.store.objects import DAMAGE, TRASH, Objects, zarr_of
from bedset.store.volumes import PLACES
from bedset.store.zarr_arrays import ZarrArray


@dataclass
class Fault:
    """Where the key is a manifest's own, ``needed_by`` has any that were made from it."""

    key: str
    is_lost: bool
    needed_by: list[Manifest] = field(default_factory=list)


class Audit:
    """Reads each of a field's manifests afresh, to learn which revisions need each object."""

    def __init__(self, catalog: Catalog) -> None:
        self._objects, backend = catalog.objects, catalog.store.backend
        self.revisions = 0
        self.manifest_faults: list[Fault] = []
        self.needs: defaultdict[str, list[Manifest]] = defaultdict(list)
        self._made_from: defaultdict[str, list[Manifest]] = defaultdict(list)
        keys = backend.keys(f"{MANIFESTS}{catalog.name}/")
        for key in keys:
            try:
                if (data := backend.get(key)) is not None:
                    self._add(Manifest.decode(key, data))
            except CorruptData:
                self.manifest_faults.append(Fault(key, is_lost=False))
        if not self.manifest_faults:
            catalog.index.read()  # It notes any revision that it knew and no longer finds.
        self.manifest_faults += self._lost_manifests(catalog, keys)

    def check(self, key: str, quick: bool) -> tuple[int, list[Fault]]:
        """The bytes read of one object, and its faults. ``quick`` only looks that it is there."""
        size, faults = 0, []
        for file in _files_of(self._objects, key, self.needs[key][0]):
            try:
                if not quick:
                    size += self._objects.verify(file)
                elif file not in self._listed:
                    self._objects.place_of(file)
            except CorruptData:
                is_lost = not any(map(self._objects.backend.stat, (file, TRASH + file)))
                faults.append(Fault(file, is_lost, self.needs[key]))
        return size, faults

    def _add(self, manifest: Manifest) -> None:
        self.revisions += 1
        for key in dict.fromkeys(map(zarr_of, manifest.keys)):
            self.needs[key].append(manifest)
        for reference in manifest.lineage.inputs:
            self._made_from[reference].append(manifest)

    def _lost_manifests(self, catalog: Catalog, keys: Sequence[str]) -> Iterator[Fault]:
        """Garbage collection leaves each resource its last revision, so a later one is a loss."""
        last = dict(sorted(map(parse_manifest_key, keys)))
        noted = catalog.store.backend.keys(f"{DAMAGE}{MANIFESTS}{catalog.name}/")
        known = {parse_manifest_key(key.removeprefix(DAMAGE)) for key in noted}
        known |= {(name, number or 0) for name, number in map(parse_reference, self._made_from)}
        for name, revision in sorted(known):
            # It may have been written since the listing.
            if revision > last.get(name, 0) and revision > catalog.heads(name).get(name, 0):
                made = self._made_from.get(f"{name}@{revision}", [])
                yield Fault(manifest_key(name, revision), is_lost=True, needed_by=made)

    @cached_property
    def _listed(self) -> set[str]:
        return set(self._objects.backend.keys(self._objects.prefix))


class Soundness:
    """Whether revisions can be answered for: their objects are there, and not known as damaged."""

    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._verdicts = dict.fromkeys(map(zarr_of, objects.unmended()), False)

    def __call__(self, manifest: Manifest) -> bool:
        for key in map(zarr_of, manifest.objects.values()):
            if key not in self._verdicts:
                self._verdicts[key] = self._is_there(key, manifest)
            if not self._verdicts[key]:
                return False
        return True

    def _is_there(self, key: str, manifest: Manifest) -> bool:
        if not key.endswith(".zarr"):
            return self._objects.backend.stat(key) is not None
        there = set(self._objects.backend.keys(f"{key}/"))
        return there.issuperset(_files_of(self._objects, key, manifest))


def needs_any(manifest: Manifest, unmended: Set[str]) -> bool:
    return not set(map(zarr_of, unmended)).isdisjoint(map(zarr_of, manifest.keys))


def _files_of(objects: Objects, key: str, manifest: Manifest) -> Iterator[str]:
    if not key.endswith(".zarr"):
        yield key
        return
    if manifest.kind == "grid":
        arrays = [f"{key}/{name}" for name in ("x", "y", *manifest.attributes["layers"])]
    elif key == manifest.objects.get("volume"):
        arrays = [f"{key}/{name}" for name in ("traces", "sample", *PLACES)]
    else:  # In format 1 a volume was an array, and not a group.
        arrays = [key]
    yield from (f"{node}/zarr.json" for node in dict.fromkeys([key, *arrays]))
    for array in arrays:
        try:
            yield from ZarrArray.open(objects, array).block_keys
        except CorruptData:
            continue  # Its description is among the files, and is reported as one.
