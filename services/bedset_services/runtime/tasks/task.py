"""Tasks: plain functions from references to references, cached by all that they are given.

A task is ``function(task, *arguments, **keywords)``. Its arguments are manifests, well references,
messages, dataclasses and JSON values; it returns a message or None.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar, cast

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
from bedset_services.runtime.tasks.basis import Sources, packed, unpacked
from bedset_services.runtime.wells.loading import load_well
from bedset_services.runtime.wells.parts import WellRef

P = ParamSpec("P")
R = TypeVar("R")
T = TypeVar("T")

Spread = Callable[[list[Callable[[Store], Any]]], list[Any]]


@cache
def running_code() -> str:
    return code_version(Path(bedset.__file__).parent, Path(__file__).parents[2])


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
        return loaded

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
        lineage = _for_kind(self._lineage, content.kind)
        self.outputs.append(self.catalog.commit(name, content.plus(attributes), lineage))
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
class Described(Generic[R]):
    """A task with its arguments, and what follows from them: its cache key and its sources."""

    function: Callable[..., R]
    arguments: tuple[Any, ...]
    keywords: Mapping[str, Any]
    title: str
    key: str
    lineage: Lineage
    sources: Sources


def described(
    function: Callable[..., R], arguments: tuple[Any, ...], keywords: Mapping[str, Any]
) -> Described[R]:
    found, names = _Arguments(), function.__code__.co_varnames[1 : function.__code__.co_argcount]
    parameters = found.describe(dict(zip(names, arguments, strict=False), **keywords))
    title = f"{function.__module__.split('.')[1]}.{function.__name__}"
    key = fingerprint([title, parameters, found.digests, running_code()])
    inputs = tuple(dict.fromkeys(found.inputs))
    lineage = Lineage(title, inputs, parameters, found.seed, running_code())
    return Described(function, arguments, keywords, title, key, lineage, found.sources)


@dataclass(frozen=True)
class Invocation(Generic[R]):
    """A task that is ready to run, here or on another machine."""

    field: str
    caller: str
    task: Described[R]
    basis: Mapping[str, Any]
    unmended: frozenset[str]

    def __call__(self, store: Store, spread: Spread | None = None) -> Done[R]:
        # Its job enters what it writes in the index, with what the other tasks write.
        catalog, key = store.catalog(self.field, written=[]), self.task.key
        lineage = replace(self.task.lineage, caller=self.caller, basis=self.basis)

        def renewed(old: Manifest) -> Lineage:
            return _for_kind(
                replace(old.lineage, inputs=lineage.inputs, basis=self.basis), old.kind
            )

        if old := recall(catalog, key, renewed, self.unmended):
            notes = [Note(text, Severity(level), at) for text, level, at in old.result["notes"]]
            value = old.result["value"] and unpacked(*old.result["value"])
            return Done(cast(R, value), list(old.outputs), notes, cached=True)
        task = Task(catalog, key, lineage, spread)
        value = self.task.function(task, *self.task.arguments, **self.task.keywords)
        said = [(note.message, note.severity, note.place) for note in task.notes]
        result = {"value": packed(value) if isinstance(value, Message) else None, "notes": said}
        remember(catalog, key, Remembered(task.outputs, result))
        return Done(value, task.outputs, task.notes, cached=False, samples=task.samples)


def _for_kind(lineage: Lineage, kind: str) -> Lineage:
    """A model is of the wells that it learnt from, so a new well does not outdate it."""
    if kind != "model":
        return lineage
    return replace(lineage, basis={k: v for k, v in lineage.basis.items() if k != "field_wells"})


@dataclass
class _Arguments:
    """Describes arguments as JSON, gathering the revisions and the seed that are among them."""

    sources: Sources = field(default_factory=Sources)
    inputs: list[str] = field(default_factory=list)
    digests: list[str] = field(default_factory=list)
    seed: int | None = None

    def describe(self, value: Any) -> Any:
        match value:
            case Manifest():
                self.sources.resources.append(value)
                self.inputs.append(value.reference)
                self.digests.append(value.digest)
                return value.name
            case WellRef():
                self.sources.wells.append(value)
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
