"""Remembers what a task made, by the hash of all that went into it."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.store.backend import CACHE
from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Lineage, Manifest, fingerprint, to_json
from bedset.store.verifying import needs_any


@dataclass(frozen=True)
class Remembered:
    outputs: Sequence[Manifest]
    result: Mapping[str, Any]


def remember(catalog: Catalog, key: str, entry: Remembered) -> None:
    body = {"outputs": [output.reference for output in entry.outputs], "result": entry.result}
    catalog.store.backend.put(_place(catalog, key), to_json({**body, "sha256": fingerprint(body)}))


def look_up(catalog: Catalog, key: str) -> Remembered | None:
    """What the task made before. A damaged entry, or one with a deleted output, is a miss."""
    try:
        body = json.loads(catalog.store.backend.get(_place(catalog, key)) or b"")
        if body.pop("sha256") != fingerprint(body):
            return None
    except (ValueError, KeyError, TypeError, AttributeError):
        return None
    found = filter(None, map(catalog.find, body["outputs"]))
    outputs = [old for old in found if catalog.find(old.name)]
    return Remembered(outputs, body["result"]) if len(outputs) == len(body["outputs"]) else None


def recall(
    catalog: Catalog, key: str, lineage_of: Callable[[Manifest], Lineage], unmended: Set[str]
) -> Remembered | None:
    """``look_up``, with each output made its resource's latest revision again.

    An entry with an output that needs one of the ``unmended`` objects is a miss.
    """
    entry = look_up(catalog, key)
    if entry and not any(needs_any(old, unmended) for old in entry.outputs):
        outputs = [
            catalog.commit(
                old.name, Content(old.kind, old.attributes, old.objects), lineage_of(old)
            )
            for old in entry.outputs
        ]
        return Remembered(outputs, entry.result)
    return None


def remember_arrays(catalog: Catalog, key: str, arrays: Mapping[str, NDArray[Any]]) -> None:
    """Keep workings that a task can use again although its arguments have changed."""
    packed = io.BytesIO()
    np.savez(packed, allow_pickle=False, **arrays)
    catalog.store.backend.put(_place(catalog, key, ".npz"), packed.getvalue())


def look_up_arrays(catalog: Catalog, key: str) -> dict[str, NDArray[Any]]:
    """Nothing, if the entry is absent or fails its checksums."""
    data = catalog.store.backend.get(_place(catalog, key, ".npz"))
    try:
        return dict(np.load(io.BytesIO(data), allow_pickle=False)) if data else {}
    except (ValueError, OSError, EOFError, zipfile.BadZipFile):
        return {}


def forget_results(catalog: Catalog, references: Set[str]) -> None:
    """Drop each entry that could bring one of these revisions back, and all workings."""
    backend = catalog.store.backend
    for place in backend.keys(f"{CACHE}{catalog.field}/"):
        with suppress(ValueError, KeyError, TypeError):
            if references.isdisjoint(json.loads(backend.get(place) or b"")["outputs"]):
                continue
        backend.delete(place)


def _place(catalog: Catalog, key: str, ending: str = ".json") -> str:
    return f"{CACHE}{catalog.field}/{key}{ending}"
