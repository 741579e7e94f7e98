"""The small record that makes one revision of a resource visible."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from bedset.core.caching import cached_property
from bedset.core.errors import CorruptData, InsufficientData
from bedset.store.compact import Compact

FORMAT_VERSION = 2
MANIFESTS = "manifests/"
DELETED = "deleted"
RUN = "run"


@dataclass(frozen=True)
class Lineage:
    """How a revision was made. ``inputs`` are ``name@revision``.

    ``basis`` is what the runtime needs to judge whether it is fresh, and to make it again.
    """

    task: str
    inputs: tuple[str, ...] = ()
    parameters: Mapping[str, Any] = field(default_factory=dict)
    seed: int | None = None
    code_version: str = ""
    caller: str = ""
    basis: Mapping[str, Any] = field(default_factory=dict)

    @property
    def objects(self) -> list[str]:
        """The keys of the parts of the basis that are stored apart."""
        return [value for value in self.basis.values() if isinstance(value, str)]


@dataclass(frozen=True)
class Manifest:
    """One revision. ``objects`` maps a role to the key of the bulk data that fills it."""

    name: str
    revision: int
    kind: str
    attributes: Mapping[str, Any]
    objects: Mapping[str, str]
    lineage: Lineage
    created: str
    write_id: str

    @property
    def reference(self) -> str:
        return f"{self.name}@{self.revision}"

    @property
    def id(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def keys(self) -> list[str]:
        """Of every object that it needs."""
        return [*self.objects.values(), *self.lineage.objects]

    @cached_property
    def digest(self) -> str:
        """Stands for the content, so a revision that repeats an old one reuses its results."""
        return fingerprint([self.name, self.kind, dict(self.attributes), self.objects])

    @property
    def short_digest(self) -> str:
        return self.digest[:16]

    def encode(self) -> bytes:
        body = plain({**_fields(self), "lineage": _fields(self.lineage)})
        return to_json({"format": FORMAT_VERSION, **body, "sha256": fingerprint(body)})

    @classmethod
    def decode(cls, key: str, data: bytes) -> "Manifest":
        try:
            body = json.loads(data)
            version = body.pop("format")
            if version > FORMAT_VERSION:
                raise InsufficientData(
                    f"{key} has format {version}, from a later Bedset. Upgrade to read it."
                )
            if body.pop("sha256") != fingerprint(body):
                raise ValueError("wrong checksum")
            lineage = body.pop("lineage")
            if body["kind"] == "log":  # A study holds four for each of its wells.
                body["attributes"] = Compact(body["attributes"])
                lineage["parameters"] = Compact(lineage["parameters"])
            return cls(**body, lineage=Lineage(**{**lineage, "inputs": tuple(lineage["inputs"])}))
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise CorruptData(f"{key} is damaged. Restore it from a backup.") from error


def manifest_key(name: str, revision: int) -> str:
    return f"{MANIFESTS}{name}/@{revision:09d}.json"


def parse_manifest_key(key: str) -> tuple[str, int]:
    name, _, revision = key.removeprefix(MANIFESTS).removesuffix(".json").rpartition("/@")
    return name, int(revision)


def _fields(record: Manifest | Lineage) -> dict[str, Any]:
    return {one.name: getattr(record, one.name) for one in fields(record)}


def plain(value: Any) -> Any:
    """A value as strict JSON would give it back: lists, text keys, and None for NaN."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(value: Any) -> bytes:
    return json.dumps(value, allow_nan=False, separators=(",", ":")).encode()


def fingerprint(value: Any) -> str:
    """The SHA-256 of a JSON value, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
