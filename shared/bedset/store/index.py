"""A field's latest heads as one object, so that a call on one well need not list all the others.

The manifests are the truth. A writer brings the index up to date when its batch ends, and a reader
compares with the manifests whatever it names. A batch leaves a mark while it runs, so if its writer
dies, the first reader after a minute compares the whole field.
"""

import time
import uuid
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from bedset.core.errors import BedsetError, Conflict
from bedset.store.backend import Entry
from bedset.store.heads import WELLS, Heads, owner_of
from bedset.store.manifests import MANIFESTS, Manifest, manifest_key, parse_manifest_key
from bedset.store.objects import DAMAGE

if TYPE_CHECKING:
    from bedset.store.catalog import Catalog

INDEX = "index/"
ABANDONED_S = 60.0
_ATTEMPTS = 200
_MANIFESTS_AT_ONCE = 2000

Change = Callable[[Heads | None], Heads | None]


class Index:
    """Under index/FIELD: its versions "@NUMBER", of which the last counts, and "batch-" marks."""

    def __init__(self, catalog: "Catalog") -> None:
        self._catalog = catalog
        self._backend = catalog.store.backend
        self._prefix = f"{INDEX}{catalog.field}/"

    def stored(self) -> Heads | None:
        """As it stands, compared with nothing."""
        return self._last(self._backend.entries(self._prefix))[1]

    def read(self, near: Collection[str] | None = None) -> Heads:
        """The heads, compared with the manifests of some names and their wells, or else of all."""
        entries = self._backend.entries(self._prefix)
        old = time.time() - ABANDONED_S
        marks = [one.key for one in entries if "/batch-" in one.key and one.modified < old]
        stored = self._last(entries)[1]
        near = None if marks else near
        heads = self._compared(stored, near)
        # A reader can do without the store's copy, as on a disk that is full.
        with suppress(BedsetError):
            if stored and heads is not stored:
                self._note_losses(stored, heads)
            if heads is not stored and heads.rows:
                self._update(lambda now: heads if now is stored else self._compared(now, near))
            for mark in marks:
                self._backend.delete(mark)
        return heads

    @contextmanager
    def batch(self) -> Iterator[list[Manifest]]:
        """A list for the revisions that are about to be written, which then enter the index."""
        mark, written = f"{self._prefix}batch-{uuid.uuid4().hex}", list[Manifest]()
        self._backend.put(mark, b"batch")
        yield written
        if written:
            self._update(lambda heads: heads and _with_later(heads, written))
        self._backend.delete(mark)

    def _note_losses(self, before: Heads, after: Heads) -> None:
        """No revision goes unless a later one stays. The index is about to forget that it did."""
        for owner in (own for own, row in before.rows.items() if after.rows.get(own) is not row):
            now = after.revisions(owner)
            for part, was in before.revisions(owner).items():
                if part not in now or now[part].revision < was.revision:
                    self._backend.put(DAMAGE + manifest_key(was.name, was.revision), b"lost")

    def _update(self, change: Change) -> None:
        """Until the last version needs no change: a slow writer may reuse a deleted number."""
        with self._catalog.store.lock_of(self._catalog.field):
            for _ in range(_ATTEMPTS):
                entries = self._backend.entries(self._prefix)
                number, stored = self._last(entries)
                heads = change(stored)
                if heads is None or heads is stored:
                    for entry in [one for one in entries if "/@" in one.key][:-1]:
                        self._backend.delete(entry.key)
                    return
                key = f"{self._prefix}@{number + 1:012d}"
                if self._backend.create(key, heads.encode()) and (made := self._backend.stat(key)):
                    self._catalog.store.remember_heads(_identity(made), heads)
        raise Conflict(f"Too many others are writing {self._catalog.name}. Try again.")

    def _last(self, entries: list[Entry]) -> tuple[int, Heads | None]:
        versions = [entry for entry in entries if "/@" in entry.key]
        if not versions:
            return 0, None
        last, store = versions[-1], self._catalog.store
        if (heads := store.recalled_heads(_identity(last))) is None:
            if (data := self._backend.get(last.key)) is None:
                return self._last(self._backend.entries(self._prefix))
            if heads := Heads.decode(self._catalog.name, data):
                store.remember_heads(_identity(last), heads)
        return int(last.key.rpartition("@")[2]), heads

    def _compared(self, heads: Heads | None, near: Collection[str] | None) -> Heads:
        field = self._catalog.name
        if heads is None or near is None:
            heads = heads or Heads(field, {})
            owners, prefixes = set(heads.rows), [f"{field}/"]
        else:
            owners = {owner_of(name)[0] for name in (field, *near)}
            prefixes = [_prefix_of(field, owner) for owner in owners]
        keys = (key for prefix in prefixes for key in self._backend.keys(MANIFESTS + prefix))
        return at_revisions(self._catalog, heads, dict(map(parse_manifest_key, keys)), owners)


def at_revisions(
    catalog: "Catalog", heads: Heads, wanted: Mapping[str, int], owners: Iterable[str]
) -> Heads:
    """The heads with the wanted revisions, and with no others in the rows of those owners."""
    held = {one.name: one.revision for owner in owners for one in heads.revisions(owner).values()}
    heads = heads.changed(gone=held.keys() - wanted.keys())
    lacking = [(name, revision) for name, revision in wanted.items() if held.get(name) != revision]
    for start in range(0, len(lacking), _MANIFESTS_AT_ONCE):
        found = catalog.store.manifests(lacking[start : start + _MANIFESTS_AT_ONCE])
        heads = heads.changed(filter(None, found))
    return heads


def _with_later(heads: Heads, written: Iterable[Manifest]) -> Heads:
    def is_later(manifest: Manifest) -> bool:
        owner, part = owner_of(manifest.name)
        known = heads.revisions(owner).get(part)
        return known is None or known.revision < manifest.revision

    return heads.changed(sorted(filter(is_later, written), key=lambda one: one.revision))


def _prefix_of(field: str, owner: str) -> str:
    name = f"{field}/{owner}".rstrip("/")
    return f"{name}/" if owner.startswith(WELLS) else f"{name}/@"


def _identity(entry: Entry) -> tuple[str, int, int]:
    return entry.key, entry.size, int(entry.modified)
