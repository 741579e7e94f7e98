"""The work of one operation: it runs tasks, counts progress and keeps the receipt."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, Concatenate, ParamSpec, TypeVar

from google.protobuf.message import Message

from bedset.core.errors import BedsetError, Cancelled, LimitExceeded, Unavailable
from bedset.core.notes import Note, Severity
from bedset.store.catalog import Catalog, Store
from bedset.store.manifests import Manifest
from bedset.v1.calls_pb2 import Outcome, Receipt
from bedset.wire.notes import note_message
from bedset.wire.statuses import to_status
from bedset_services.runtime import metrics
from bedset_services.runtime.executors import Executor
from bedset_services.runtime.selection import WellRef
from bedset_services.runtime.tasks import Done, Invocation, Task

P = ParamSpec("P")
R = TypeVar("R", bound=Message | None)

# These say nothing about one well, so carrying on would leave results short without cause.
_STOP_EVERYTHING = (Cancelled, LimitExceeded, Unavailable)


class Job:
    """``outputs`` holds, by name, every revision that its tasks have written or recalled."""

    def __init__(self, catalog: Catalog, executor: Executor, caller: str) -> None:
        self.catalog = catalog
        self.outputs: dict[str, Manifest] = {}
        self.done = self.total = 0
        self._executor = executor
        self._caller = caller
        self._notes: dict[Note, None] = {}
        self._outcomes: dict[str, Outcome] = {}
        self._cached = True

    def run(
        self, function: Callable[Concatenate[Task, P], R], *arguments: P.args, **keywords: P.kwargs
    ) -> R:
        """One task, here. It can spread its own pieces over the executor with ``task.map``."""
        self.total += 1
        invocation = Invocation(self.catalog.field, self._caller, function, arguments, keywords)
        value = self._record(invocation(self.catalog.store, self._spread_all))
        self.done += 1
        return value

    def each(
        self,
        wells: Sequence[WellRef],
        function: Callable[Concatenate[Task, WellRef, P], R],
        *arguments: P.args,
        **keywords: P.kwargs,
    ) -> dict[str, R]:
        """A task for each well, on the executor: the results of those that succeed, by well name.

        A well that fails is recorded in the receipt, and only when all fail is the error raised.
        """
        return self.each_with(function, [(well, *arguments) for well in wells], **keywords)

    def each_with(
        self, function: Callable[..., R], arguments: Sequence[tuple[Any, ...]], **keywords: Any
    ) -> dict[str, R]:
        """``each``, where every well has its own arguments, the first of them its reference."""
        calls = [
            Invocation(self.catalog.field, self._caller, function, own, keywords)
            for own in arguments
        ]
        results = self._spread(calls, _STOP_EVERYTHING)
        values = {}
        for (well, *_), result in zip(arguments, results, strict=True):
            fresh = Outcome(well=well.name, label=well.label, cached=True)
            outcome = self._outcomes.setdefault(well.name, fresh)
            if isinstance(result, BedsetError):
                metrics.TASKS.labels("failed").inc()
                outcome.error.CopyFrom(to_status(result))
                outcome.cached = False
            else:
                values[well.name] = self._record(result, well.label)
                outcome.cached &= result.cached
        if results and not values:
            first, others = results[0], f" All {len(results)} wells failed." * (len(results) > 1)
            raise type(first)(f"{arguments[0][0].label}: {first}{others}", first.parameter)
        return values

    def note(self, message: str, severity: Severity = Severity.WARNING, place: str = "") -> None:
        self._notes[Note(message, severity, place)] = None

    def receipt(self) -> Receipt:
        return Receipt(
            resources=[manifest.reference for manifest in self.outputs.values()],
            notes=map(note_message, self._notes),
            outcomes=self._outcomes.values(),
            cached=self._cached,
        )

    def _record(self, done: Done[R], place: str = "") -> R:
        metrics.TASKS.labels("cached" if done.cached else "computed").inc()
        metrics.SAMPLES.inc(done.samples)
        self.outputs |= {manifest.name: manifest for manifest in done.outputs}
        self._notes |= {replace(note, place=note.place or place): None for note in done.notes}
        self._cached &= done.cached
        return done.value

    def _spread_all(self, calls: list[Callable[[Store], Any]]) -> list[Any]:
        return self._spread(calls, (BedsetError,))

    def _spread(
        self, calls: Sequence[Callable[[Store], Any]], fatal: tuple[type[BedsetError], ...]
    ) -> list[Any]:
        self.total += len(calls)
        results: list[Any] = [None] * len(calls)
        with closing(self._executor.run(calls)) as ending:
            for index, result in ending:
                if isinstance(result, fatal):
                    raise result
                results[index] = result
                self.done += 1
        return results
