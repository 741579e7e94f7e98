"""The revisions that a call pins. A list too long for a message is stored, and named instead."""

import json
from collections.abc import Iterable, Iterator, Sequence

from bedset.core.errors import InvalidInput, NotFound
from bedset.store.catalog import Catalog
from bedset.store.garbage import PINS
from bedset.store.heads import WELLS, Heads, owner_of
from bedset.store.index import at_revisions
from bedset.store.manifests import RUN, fingerprint, to_json

# Fewer manifests than this are quicker to read than a large field's index.
_MANY = 100


def keep_pins(catalog: Catalog, revisions: Sequence[str]) -> str:
    for reference in revisions:
        if not (catalog.inside(reference)[1] or _is_list(reference)):
            raise InvalidInput(f"{reference} has no revision, so it cannot be kept.", "revisions")
    digest = fingerprint(list(revisions))
    catalog.store.backend.put(f"{PINS}{catalog.field}/{digest}", to_json(list(revisions)))
    return f"{catalog.name}/{PINS}{digest}"


def fixed(catalog: Catalog, revisions: Iterable[str]) -> tuple[str, ...]:
    """The same pins, with its latest revision for any name that has none."""
    return tuple(
        one if "@" in one or _is_list(one) else catalog.resolve(one).reference for one in revisions
    )


def pinned_heads(catalog: Catalog, revisions: Iterable[str]) -> Heads:
    """Of two revisions of one resource, the later counts."""
    wanted = dict(sorted(_expanded(catalog, revisions)))
    known = catalog.index.stored() if len(wanted) > _MANY else None
    heads = known or Heads(catalog.name, {})
    heads = at_revisions(catalog, heads, wanted, heads.rows)
    for name, revision in wanted.items():
        if (found := heads.get(name)) is None or found.revision != revision:
            catalog.resolve(f"{name}@{revision}")
    return heads


def _expanded(catalog: Catalog, revisions: Iterable[str]) -> Iterator[tuple[str, int]]:
    """A stored list stands for its pins, and a run for all that it read and wrote."""
    waiting = list(revisions)
    while waiting:
        name, revision = catalog.inside(reference := waiting.pop())
        if _is_list(name):
            data = catalog.store.backend.get(f"{PINS}{catalog.field}/{name.rpartition('/')[2]}")
            if data is None:
                raise NotFound(f"{name} is no longer kept. Run the study again.", "revisions")
            waiting += json.loads(data)
        elif revision and owner_of(name)[0].startswith(WELLS):
            yield name, revision
        elif (manifest := catalog.resolve(reference)).kind == RUN:
            waiting += manifest.lineage.inputs
        else:
            yield name, manifest.revision


def _is_list(reference: str) -> bool:
    return owner_of(reference)[0].startswith(PINS)
