"""Remembers what a task made, by the hash of all that went into it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bedset.store.catalog import Catalog
from bedset.store.encoding import Content
from bedset.store.manifests import Manifest, fingerprint, to_json

CACHE = "cache/"


@dataclass(frozen=True)
class Remembered:
    outputs: Sequence[Manifest]
    result: Mapping[str, Any]


def remember(catalog: Catalog, key: str, entry: Remembered) -> None:
    body = {"outputs": [output.reference for output in entry.outputs], "result": entry.result}
    catalog.store.backend.put(_place(catalog, key), to_json({**body, "sha256": fingerprint(body)}))


def recall(catalog: Catalog, key: str) -> Remembered | None:
    """What the task made before, each output made its resource's latest revision again.

    An entry that is damaged, or whose outputs were since deleted, is a miss.
    """
    try:
        body = json.loads(catalog.store.backend.get(_place(catalog, key)) or b"")
        if body.pop("sha256") != fingerprint(body):
            return None
    except (ValueError, KeyError, TypeError, AttributeError):
        return None
    outputs = []
    for reference in body["outputs"]:
        old = catalog.find(reference)
        latest = old and catalog.find(old.name)
        if old is None or latest is None:
            return None
        if latest.revision != old.revision:
            content = Content(old.kind, old.attributes, old.objects)
            latest = catalog.commit(old.name, content, old.lineage)
        outputs.append(latest)
    return Remembered(outputs, body["result"])


def _place(catalog: Catalog, key: str) -> str:
    return f"{CACHE}{catalog.field}/{key}.json"
