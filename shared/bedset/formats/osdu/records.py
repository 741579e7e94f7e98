"""Records of OSDU's well-known schemas, and the ids by which they refer to each other."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from bedset.core.errors import UnreadableFile

Warn = Callable[[str], None]

_LISTS = (
    *("records", "MasterData", "Data", "WorkProductComponents", "Datasets"),
    *("executionContext", "execution_context", "manifest"),  # A workflow's request wraps them.
)


@dataclass(frozen=True, eq=False)
class Record:
    """``file`` is the JSON file that holds it."""

    file: Path
    body: Mapping[str, Any]

    @property
    def id(self) -> str:
        return str(self.body.get("id", ""))

    @property
    def data(self) -> Mapping[str, Any]:
        return dict(self.body["data"])

    @property
    def entity(self) -> str:
        """Such as "WellLog"."""
        return str(self.body["kind"]).rpartition("--")[2].partition(":")[0]

    @property
    def versioned(self) -> list[str]:
        """Its id and version as one reference; none if it has no id outside its manifest."""
        is_lasting = self.id and not self.id.startswith("surrogate-key:")
        return [f"{self.id}:{self.body.get('version', '')}"] if is_lasting else []

    def unit_of(self, path: str) -> str:
        """The unit that its frame of reference gives a property, if any."""
        for item in self.body.get("meta") or ():
            if item.get("kind") == "Unit" and path in item.get("propertyNames", ()):
                return code_of(item.get("unitOfMeasureID", "")) or str(item.get("name", ""))
        return ""

    def refusal(self, cause: str) -> UnreadableFile:
        return UnreadableFile(f"{self.file.name}, record {self.id or self.entity}: {cause}")


def read_records(paths: Iterable[Path]) -> list[Record]:
    """From manifests, lists of records or single ones. Of two versions, the later counts."""
    found: dict[object, Record] = {}
    for path in paths:
        try:
            own = [Record(path, body) for body in _bodies(json.loads(path.read_bytes()))]
        except ValueError as error:
            raise UnreadableFile(f"{path.name} is not JSON: {error}.") from None
        if not own:
            raise UnreadableFile(f"{path.name} holds no OSDU record, with a 'kind' and 'data'.")
        for record in own:
            key = record.id if record.versioned else record
            if key not in found or _version(found[key]) <= _version(record):
                found[key] = record
    return list(found.values())


def id_in(reference: str) -> str:
    """A reference without its version.

    >>> id_in("osdu:master-data--Wellbore:1013:"), id_in("surrogate-key:file-2")
    ('osdu:master-data--Wellbore:1013', 'surrogate-key:file-2')
    """
    head, _, version = reference.rpartition(":")
    return head if reference.count(":") > 2 and (version.isdecimal() or not version) else reference


def code_of(reference: str) -> str:
    """The code in a reference to a standard value.

    >>> code_of("osdu:reference-data--UnitOfMeasure:g%2Fcm3:")
    'g/cm3'
    """
    return unquote(id_in(reference).split(":", 2)[-1])


def _version(record: Record) -> int:
    return int(record.body.get("version") or 0)


def _bodies(value: Any) -> Iterator[Mapping[str, Any]]:
    if isinstance(value, list):
        yield from (body for item in value for body in _bodies(item))
    elif isinstance(value, dict) and "kind" in value and isinstance(value.get("data"), dict):
        yield value
    elif isinstance(value, dict):
        yield from _bodies([value[key] for key in _LISTS if key in value])
