"""One field's resources: their revisions, and the values that those hold."""

import threading
import uuid
from collections import deque
from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from weakref import WeakValueDictionary

from bedset.core.errors import Conflict, InvalidInput, NotFound, suggestion
from bedset.core.grids import Grid
from bedset.core.logs import Log
from bedset.core.models import ModelState
from bedset.core.names import field_of, parse_reference, slug
from bedset.core.tables import Table
from bedset.store import encoding
from bedset.store.backend import Backend
from bedset.store.encoding import Content, Value
from bedset.store.heads import Heads
from bedset.store.index import Index
from bedset.store.manifests import (
    DELETED,
    MANIFESTS,
    Lineage,
    Manifest,
    manifest_key,
    parse_manifest_key,
    plain,
)
from bedset.store.objects import Objects
from bedset.store.volumes import Volume

_COMMIT_ATTEMPTS = 200
_MANIFESTS_REMEMBERED, _HEADS_REMEMBERED = 8192, 8
_READERS, _FEW = 16, 32


class Store:
    """A back end, and the manifests and indexes lately read from it, which never change."""

    def __init__(self, backend: Backend) -> None:
        self.backend = backend
        self._seen: WeakValueDictionary[str, Manifest] = WeakValueDictionary()
        self._lately: deque[Manifest] = deque(maxlen=_MANIFESTS_REMEMBERED)
        self._heads: dict[str, tuple[Hashable, Heads]] = {}
        self._lock = threading.Lock()
        self._field_locks = [threading.Lock() for _ in range(16)]

    def catalog(self, field: str, written: list[Manifest] | None = None) -> "Catalog":
        return Catalog(self, field_of(field), written)

    def fields(self) -> list[str]:
        return self.backend.folders(f"{MANIFESTS}fields/")

    def manifest(self, name: str, revision: int) -> Manifest | None:
        key = manifest_key(name, revision)
        if manifest := self._seen.get(key):
            return manifest
        data = self.backend.get(key)
        return None if data is None else self.remember(Manifest.decode(key, data))

    def manifests(self, revisions: Sequence[tuple[str, int]]) -> list[Manifest | None]:
        """``manifest`` for each. Many are read side by side, since a bucket is far away."""
        known = {one: self._seen.get(manifest_key(*one)) for one in revisions}
        lacking = [one for one, manifest in known.items() if manifest is None]
        with ThreadPoolExecutor(_READERS) as threads:
            each = threads.map if len(lacking) > _FEW else map
            known |= zip(lacking, each(lambda one: self.manifest(*one), lacking), strict=True)
        return [known[one] for one in revisions]

    def drop(self, manifest: Manifest) -> None:
        key = manifest_key(manifest.name, manifest.revision)
        self.backend.delete(key)
        with self._lock:
            self._seen.pop(key, None)

    def remember(self, manifest: Manifest) -> Manifest:
        """It is known while it is among the latest, and for as long as any call holds it."""
        with self._lock:
            self._seen[manifest_key(manifest.name, manifest.revision)] = manifest
            self._lately.append(manifest)
        return manifest

    def remember_heads(self, version: Hashable, heads: Heads) -> None:
        with self._lock:
            self._heads.pop(heads.field, None)
            self._heads[heads.field] = version, heads
            if len(self._heads) > _HEADS_REMEMBERED:
                del self._heads[next(iter(self._heads))]

    def recalled_heads(self, version: Hashable) -> Heads | None:
        return dict(list(self._heads.values())).get(version)

    def lock_of(self, field: str) -> threading.Lock:
        """Spares this process's own writers from racing each other for a field's index."""
        return self._field_locks[hash(field) % len(self._field_locks)]


class Catalog:
    """Reads and writes in one field. No name given to it can reach another.

    With ``written``, it is part of a batch, whose owner enters those revisions in the index.
    """

    def __init__(self, store: Store, field: str, written: list[Manifest] | None = None) -> None:
        self.store = store
        self.field = field
        self.name = f"fields/{field}"
        self.objects = Objects(store.backend, field)
        self._written = written

    @property
    def index(self) -> Index:
        return Index(self)

    @contextmanager
    def batch(self) -> Iterator["Catalog"]:
        """This catalog, for many writes that enter the index together."""
        with self.index.batch() as written:
            yield Catalog(self.store, self.field, written)

    def named(self, collection: str, text: str) -> str:
        """A resource's name from its id or title. A full name or reference passes unchanged."""
        if text.startswith("fields/"):
            if not self.inside(text)[0].startswith(f"{self.name}/{collection}/"):
                raise InvalidInput(f"{text} is not among the field's {collection}.", "name")
            return text
        title, at, revision = text.rpartition("@")
        if not (at and revision.isdecimal()):
            title, at, revision = text, "", ""
        return f"{self.name}/{collection}/{slug(title)}{at}{revision}"

    def find(self, reference: str) -> Manifest | None:
        """The revision named, or the latest; None if there is none or it was deleted."""
        name, revision = self.inside(reference)
        manifest = self.store.manifest(name, revision) if revision else self._head(name)
        return manifest if manifest and manifest.kind != DELETED else None

    def resolve(self, reference: str, kind: str = "") -> Manifest:
        """``find``, with an error if the resource is absent or of another kind."""
        manifest = self.find(reference)
        if manifest is None:
            parent, _, wanted = parse_reference(reference)[0].rpartition("/")
            beside = self.latest(parent) if parent != "fields" else []
            ids = {other.id for other in beside if other.name == f"{parent}/{other.id}"}
            hint = f" {suggestion(wanted, ids)}" if ids - {wanted} else ""
            raise NotFound(f"There is no {reference}.{hint}", "name")
        if kind and manifest.kind != kind:
            raise InvalidInput(f"{reference} is a {manifest.kind}, not a {kind}.", "name")
        return manifest

    def heads(self, parent: str) -> dict[str, int]:
        """The last revision of a resource and of all below it, deleted or not, by name."""
        keys = self.store.backend.keys(f"{MANIFESTS}{self.inside(parent)[0]}/")
        return dict(sorted(map(parse_manifest_key, keys)))

    def latest(self, parent: str) -> list[Manifest]:
        """The live resources at and below a name, in order of name."""
        found = self.store.manifests(list(self.heads(parent).items()))
        return [manifest for manifest in found if manifest and manifest.kind != DELETED]

    def save(self, name: str, value: Value, lineage: Lineage) -> Manifest:
        return self.commit(name, encoding.write(self.objects, value), lineage)

    def commit(
        self, name: str, content: Content, lineage: Lineage, *, after: int | None = None
    ) -> Manifest:
        """Make content the resource's next revision, unless the latest already says the same.

        ``after`` is the revision that the writer started from (0: none), which must be the latest.
        """
        if self._written is None:
            with self.batch() as batch:
                return batch.commit(name, content, lineage, after=after)
        manifest = self._next_revision(name, content, lineage, after)
        self._written.append(manifest)
        return manifest

    def _next_revision(
        self, name: str, content: Content, lineage: Lineage, after: int | None
    ) -> Manifest:
        name, revision = self.inside(name)
        if revision:
            raise InvalidInput(f"{name}@{revision} cannot be written; leave the revision out.")
        for _ in range(_COMMIT_ATTEMPTS):
            head = self._head(name)
            manifest = Manifest(
                name,
                head.revision + 1 if head else 1,
                content.kind,
                plain(content.attributes),
                dict(content.objects),
                lineage,
                created=datetime.now(UTC).isoformat(),
                write_id=uuid.uuid4().hex,
            )
            if head and head.digest == manifest.digest and _same_origin(head.lineage, lineage):
                return head
            _check_latest(name, head, after)
            key, data = manifest_key(name, manifest.revision), manifest.encode()
            if self.store.backend.create(key, data):
                return self.store.remember(Manifest.decode(key, data))
        raise Conflict(f"Too many others are writing {name}. Try again.")

    def delete(self, name: str, lineage: Lineage) -> list[Manifest]:
        """Hide a resource and all below it. Old revisions stay readable until collected."""
        doomed = self.latest(name)
        if not doomed:
            raise NotFound(f"There is no {name}.", "name")
        with self.batch() as batch:
            for manifest in reversed(doomed):
                batch.commit(manifest.name, Content(DELETED), lineage)
        return doomed

    def log(self, manifest: Manifest) -> Log:
        return encoding.read_log(self.objects, manifest)

    def table(self, manifest: Manifest) -> Table:
        return encoding.read_table(self.objects, manifest)

    def model(self, manifest: Manifest) -> ModelState:
        return encoding.read_model(self.objects, manifest)

    def grid(self, manifest: Manifest) -> Grid:
        return encoding.read_grid(self.objects, manifest)

    def volume(self, manifest: Manifest) -> Volume:
        return encoding.read_volume(self.objects, manifest)

    def _head(self, name: str) -> Manifest | None:
        keys = self.store.backend.keys(f"{MANIFESTS}{name}/@")
        return self.store.manifest(*parse_manifest_key(keys[-1])) if keys else None

    def inside(self, reference: str) -> tuple[str, int | None]:
        """A reference's name and revision, once it is known to be of this field."""
        name, revision = parse_reference(reference)
        if name.split("/")[1] != self.field:
            raise InvalidInput(f"{name} is outside {self.name}, the field of this call.", "name")
        return name, revision


def _check_latest(name: str, head: Manifest | None, after: int | None) -> None:
    if after is None or after == (head.revision if head and head.kind != DELETED else 0):
        return
    if head is None or head.kind == DELETED:
        raise Conflict(f"There is no {name} to change. To create it, name revision 0.", "revision")
    who = f" by {head.lineage.caller}" * bool(head.lineage.caller)
    raise Conflict(
        f"{name} is at revision {head.revision}, written{who}, and not at {after}. Nothing was "
        "changed. Read it again, and make your change to that.",
        "revision",
    )


def _same_origin(head: Lineage, new: Lineage) -> bool:
    """A basis tells inputs by their content, so with one their revisions do not matter."""

    def origin(lineage: Lineage) -> object:
        basis = {key: value for key, value in lineage.basis.items() if key != "call"}
        return plain([lineage.task, basis or lineage.inputs, lineage.seed, lineage.parameters])

    return origin(head) == origin(new)
