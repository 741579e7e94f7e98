"""One revision of each of a field's resources, in outline: enough to find a well by its name and
to judge what is fresh, without reading a manifest.
"""

import hashlib
import json
import uuid
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from bedset.core.caching import cached_property
from bedset.store.manifests import DELETED, Lineage, Manifest, to_json

WELLS = "wells/"
# A result that took in a whole field has a lineage as long as the field, which is left out.
_MOST_LINEAGE_BYTES = 2000


@dataclass(frozen=True)
class Outline:
    """``lineage`` has no parameters, and is None if it is too long. A deletion has no digest."""

    name: str
    revision: int
    short_digest: str
    lineage: Lineage | None

    @property
    def reference(self) -> str:
        return f"{self.name}@{self.revision}"


class Row(NamedTuple):
    """A well, or any other resource, as JSON by part. Text takes a tenth of the memory of objects.

    ``headers`` is what each live part says of the well's header, and is empty if none is live.
    """

    headers: str
    outlines: str


@dataclass(frozen=True, eq=False)
class Heads:
    """``rows`` are by their name within the field, such as "wells/a-1" or "maps/top"."""

    field: str
    rows: Mapping[str, Row]

    @cached_property
    def well_ids(self) -> list[str]:
        wells = (owner for owner, row in self.rows.items() if row.headers and _is_well(owner))
        return sorted(owner.removeprefix(WELLS) for owner in wells)

    @cached_property
    def headers_digest(self) -> str:
        digest = hashlib.sha256()
        for well in self.well_ids:
            digest.update(f"{well}{self.rows[WELLS + well].headers}".encode())
        return digest.hexdigest()

    @cached_property
    def digest(self) -> str:
        """Stands for every revision here."""
        digest = hashlib.sha256()
        for owner, row in sorted(self.rows.items()):
            digest.update(f"{owner}{row.headers}{row.outlines}".encode())
        return digest.hexdigest()

    def has_well(self, well: str) -> bool:
        return bool((row := self.rows.get(WELLS + well)) and row.headers)

    def headers(self, well: str) -> dict[str, dict[str, Any]]:
        return dict(json.loads(self.rows[WELLS + well].headers))

    def parts(self, owner: str) -> dict[str, Outline]:
        """The live parts of a well, or a resource as its own part "", in order of name."""
        return {part: one for part, one in self.revisions(owner).items() if one.short_digest}

    def revisions(self, owner: str) -> Mapping[str, Outline]:
        """``parts``, with the deleted ones."""
        row = self.rows.get(owner)
        return _outlines(f"{self.field}/{owner}".rstrip("/"), row.outlines) if row else {}

    def get(self, name: str) -> Outline | None:
        owner, part = owner_of(name)
        found = self.revisions(owner).get(part)
        return found if found and found.short_digest else None

    def under(self, prefix: str = "") -> Iterator[Outline]:
        for owner in sorted(owner for owner in self.rows if owner.startswith(prefix)):
            yield from self.parts(owner).values()

    def changed(self, newer: Iterable[Manifest] = (), gone: Iterable[str] = ()) -> "Heads":
        """These heads with other revisions, and without some names."""
        changes: defaultdict[str, dict[str, Manifest | None]] = defaultdict(dict)
        for name, manifest in (*((name, None) for name in gone), *((m.name, m) for m in newer)):
            owner, part = owner_of(name)
            changes[owner][part] = manifest
        if not changes:
            return self
        rows = {**self.rows, **{o: _row(self.rows.get(o), own) for o, own in changes.items()}}
        return Heads(
            self.field, {owner: row for owner, row in rows.items() if row.outlines != "{}"}
        )

    def encode(self) -> bytes:
        """No two calls give the same bytes, so that racing writers can tell who won."""
        lines = (f"{owner}\t{row.headers}\t{row.outlines}" for owner, row in self.rows.items())
        return zlib.compress("\n".join([uuid.uuid4().hex, *lines]).encode(), 1)

    @classmethod
    def decode(cls, field: str, data: bytes) -> "Heads | None":
        try:
            lines = (line.split("\t") for line in zlib.decompress(data).decode().split("\n")[1:])
            return cls(field, {owner: Row(headers, outlines) for owner, headers, outlines in lines})
        except (zlib.error, ValueError):
            return None


def owner_of(name: str) -> tuple[str, str]:
    """The row that a resource is in, and its part there.

    >>> owner_of("fields/troll/wells/a-1/logs/facies"), owner_of("fields/troll/maps/top")
    (('wells/a-1', 'logs/facies'), ('maps/top', ''))
    """
    words = name.split("/")[2:]
    if words[:1] == ["wells"]:
        return "/".join(words[:2]), "/".join(words[2:])
    return "/".join(words), ""


def _is_well(owner: str) -> bool:
    return owner.startswith(WELLS)


@lru_cache(maxsize=1024)
def _outlines(owner: str, text: str) -> dict[str, Outline]:
    outlines = {}
    for part, (revision, digest, made) in json.loads(text).items():
        lineage = Lineage(made[0], tuple(made[1]), basis=made[2]) if made else None
        outlines[part] = Outline(f"{owner}/{part}".rstrip("/"), revision, digest, lineage)
    return outlines


def _row(old: Row | None, changes: Mapping[str, Manifest | None]) -> Row:
    headers = json.loads(old.headers) if old and old.headers else {}
    outlines = json.loads(old.outlines) if old else {}
    for part, manifest in changes.items():
        headers.pop(part, None)
        outlines.pop(part, None)
        if manifest:
            outlines[part] = _outline(manifest)
            if header := manifest.attributes.get("header"):
                headers[part] = {k: value for k, value in header.items() if value not in (None, "")}
    is_live = any(digest for _, digest, _ in outlines.values())
    return Row(_in_order(headers) if is_live else "", _in_order(outlines))


def _outline(manifest: Manifest) -> list[Any]:
    if manifest.kind == DELETED:
        return [manifest.revision, "", None]
    made = [manifest.lineage.task, manifest.lineage.inputs, manifest.lineage.basis]
    is_short = len(to_json(made)) <= _MOST_LINEAGE_BYTES
    return [manifest.revision, manifest.short_digest, made if is_short else None]


def _in_order(by_part: Mapping[str, Any]) -> str:
    return to_json(dict(sorted(by_part.items()))).decode()
