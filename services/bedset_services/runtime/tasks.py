"""Tasks: plain functions from references to references, cached by all that they are given.

A task is ``function(task, *arguments, **keywords)``. Its arguments are manifests, well references,
messages, dataclasses and JSON values; it returns a message or None.
"""

import base64
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from google.protobuf import descriptor_pool, message_factory
from google.protobuf.message import Message

import bedset
from bedset.core.notes import Note, Severity
from bedset.core.version import code_version
from bedset.core.volumes import Geometry
from bedset.core.wells import Well
from bedset.store import encoding
from bedset.store.cache import Remembered, recall, remember
from bedset.store.catalog import Catalog, Store
from bedset.store.encoding import Content, Value
from bedset.store.manifests import Lineage, Manifest, fingerprint, plain
from bedset.store.volumes import Volume, new_volume
from bedset.wire.reading import given
from bedset_services.runtime.selection import WellRef
from bedset_services.runtime.wells import load_well

P = ParamSpec("P")
R = TypeVar("R")
T = TypeVar("T")

Spread = Callable[[list[Callable[[Store], Any]]], list[Any]]


@cache
def running_code() -> str:
    return code_version(Path(bedset.__file__).parent, Path(__file__).parent.parent)


class Task:
    """What a task function reads and writes through. It fills in the lineage."""

    def __init__(self, catalog: Catalog, key: str, lineage: Lineage, spread: Spread | None) -> None:
        self.catalog = catalog
        self.key = key
        self.outputs: list[Manifest] = []
        self.notes: list[Note] = []
        self.samples = 0
        self._lineage = lineage
        self._spread = spread

    def well(self, well: WellRef) -> Well:
        loaded = load_well(self.catalog, well)
        self.samples += len(loaded.log) * len(loaded.log.curves)
        self.warn_if_stale(well)
        return loaded

    def warn_if_stale(self, well: WellRef) -> None:
        if well.stale:
            message = "Data was ingested after the well was conditioned. Condition it again."
            self.note(message, place=well.label)

    def note(self, message: str, severity: Severity = Severity.WARNING, place: str = "") -> None:
        """Tell the user. In a task on one well, the place defaults to that well."""
        self.notes.append(Note(message, severity, place))

    def resolved(self, **parameters: Any) -> None:
        """Record, for whatever is saved from now on, parameters picked from the data."""
        earlier = self._lineage.parameters
        picked = {**earlier.get("resolved", {}), **_Arguments().describe(parameters)}
        self._lineage = replace(self._lineage, parameters={**earlier, "resolved": picked})

    def save(
        self, name: str, value: Value | Content, attributes: Mapping[str, Any] | None = None
    ) -> Manifest:
        content = value if isinstance(value, Content) else self.write(value)
        self.outputs.append(self.catalog.commit(name, content.plus(attributes), self._lineage))
        return self.outputs[-1]

    def write(self, value: Value) -> Content:
        """Store bulk data without making it visible, to add to it before ``save``."""
        return encoding.write(self.catalog.objects, value)

    def new_volume(self, geometry: Geometry, unit: str = "", role: str = "") -> Volume:
        """A volume to fill block by block, holding the blocks of any interrupted attempt."""
        self.samples += geometry.traces * geometry.samples
        return new_volume(self.catalog.objects, fingerprint([self.key, role]), geometry, unit)

    def map(
        self,
        function: Callable[Concatenate[Catalog, T, P], R],
        items: Iterable[T],
        *arguments: P.args,
        **keywords: P.kwargs,
    ) -> list[R]:
        """``function(catalog, item, ...)`` for each item, uncached, on the executor.

        Inside a task that is itself on the executor, the items run one after another.
        """
        calls: list[Callable[[Store], R]] = [
            partial(_on_catalog, self.catalog.field, function, (item, *arguments), keywords)
            for item in items
        ]
        return self._spread(calls) if self._spread else [call(self.catalog.store) for call in calls]


@dataclass(frozen=True)
class Done(Generic[R]):
    """What a task returned, wrote and noticed."""

    value: R
    outputs: list[Manifest]
    notes: list[Note]
    cached: bool
    samples: int = 0


@dataclass(frozen=True)
class Invocation(Generic[R]):
    """A task and its arguments, ready to run here or on another machine."""

    field: str
    caller: str
    function: Callable[..., R]
    arguments: tuple[Any, ...]
    keywords: Mapping[str, Any]

    def __call__(self, store: Store, spread: Spread | None = None) -> Done[R]:
        catalog, found = store.catalog(self.field), _Arguments()
        names = self.function.__code__.co_varnames[1 : self.function.__code__.co_argcount]
        parameters = found.describe(dict(zip(names, self.arguments, strict=False), **self.keywords))
        title = f"{self.function.__module__.split('.')[1]}.{self.function.__name__}"
        key = fingerprint([title, parameters, found.digests, running_code()])
        if old := recall(catalog, key):
            notes = [Note(text, Severity(level), at) for text, level, at in old.result["notes"]]
            return Done(_unpacked(old.result["value"]), list(old.outputs), notes, cached=True)
        inputs = tuple(dict.fromkeys(found.inputs))
        lineage = Lineage(title, inputs, parameters, found.seed, running_code(), self.caller)
        task = Task(catalog, key, lineage, spread)
        value = self.function(task, *self.arguments, **self.keywords)
        said = [(note.message, note.severity, note.place) for note in task.notes]
        remember(catalog, key, Remembered(task.outputs, {"value": _packed(value), "notes": said}))
        return Done(value, task.outputs, task.notes, cached=False, samples=task.samples)


@dataclass
class _Arguments:
    """Describes arguments as JSON, gathering the revisions and the seed that are among them."""

    inputs: list[str] = field(default_factory=list)
    digests: list[str] = field(default_factory=list)
    seed: int | None = None

    def describe(self, value: Any) -> Any:
        match value:
            case Manifest():
                self.inputs.append(value.reference)
                self.digests.append(value.digest)
                return value.name
            case WellRef():
                self.inputs += [part.reference for part in value.parts.values()]
                self.digests.append(value.digest)
                return value.name
            case Message():
                return self.describe(given(value))
            case Mapping():
                self.seed = value["seed"] if isinstance(value.get("seed"), int) else self.seed
                return {str(key): self.describe(item) for key, item in value.items()}
            case float() if abs(value) == float("inf"):
                return str(value)
            case bytes():
                return value.hex()
            case str() | int() | float() | None:
                return plain(value)
        if is_dataclass(value):
            return self.describe(
                {name: getattr(value, name) for name in value.__dataclass_fields__}
            )
        if isinstance(value, set | frozenset):
            return self.describe(sorted(value))
        if hasattr(value, "tolist"):
            return self.describe(value.tolist())
        return [self.describe(item) for item in value]


def _on_catalog(
    field: str,
    function: Callable[..., R],
    arguments: tuple[Any, ...],
    keywords: Mapping[str, Any],
    store: Store,
) -> R:
    return function(store.catalog(field), *arguments, **keywords)


def _packed(value: Any) -> list[str] | None:
    if value is None:
        return None
    return [value.DESCRIPTOR.full_name, base64.b64encode(value.SerializeToString()).decode()]


def _unpacked(packed: list[str] | None) -> Any:
    return packed and parse_message(packed[0], base64.b64decode(packed[1]))


def parse_message(type_name: str, data: bytes) -> Message:
    descriptor = descriptor_pool.Default().FindMessageTypeByName(type_name)
    return message_factory.GetMessageClass(descriptor).FromString(data)
