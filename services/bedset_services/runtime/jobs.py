"""The work of one operation: it runs tasks, counts progress and keeps the receipt."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, Concatenate, ParamSpec, TypeVar

from google.protobuf.message import Message

from bedset.core.caching import cached_property
from bedset.core.errors import (
    BedsetError,
    Cancelled,
    InsufficientData,
    LimitExceeded,
    PermissionDenied,
    Unavailable,
)
from bedset.core.notes import Note, Severity
from bedset.store.catalog import Catalog, Store
from bedset.store.manifests import Manifest
from bedset.v1.calls_pb2 import Outcome, Receipt
from bedset.wire.notes import note_message
from bedset.wire.statuses import to_status
from bedset_services.runtime import metrics
from bedset_services.runtime.basis import Sources
from bedset_services.runtime.calls import Call
from bedset_services.runtime.executors import Executor
from bedset_services.runtime.freshness import is_from_later_stage
from bedset_services.runtime.provenance import Basis, Provenance
from bedset_services.runtime.tasks import Described, Done, Invocation, Task, described
from bedset_services.runtime.well_parts import WellRef, split_name, title_of

P = ParamSpec("P")
R = TypeVar("R", bound=Message | None)

Work = Callable[["Job"], Message]

# These say nothing about one well, so carrying on would leave results short without cause.
STOP_EVERYTHING = (Cancelled, LimitExceeded, PermissionDenied, Unavailable)


class Outdated(Exception):
    """Stops a job that is about to read stale results, so that they can be made again first."""

    def __init__(self, manifests: Sequence[Manifest]) -> None:
        self.manifests = manifests


class Finished(Exception):
    """Stops a job that has made the results that it was started to refresh."""


class Job:
    """``outputs`` holds, by name, every revision that its tasks have written or recalled.

    ``tried`` names the results that the operation has set out to refresh, each with the reason if
    that failed. ``step`` says what is in hand, for a job of several parts.
    """

    def __init__(self, catalog: Catalog, executor: Executor, call: Call) -> None:
        self.catalog = catalog
        self.outputs: dict[str, Manifest] = {}
        self.tried: dict[str, str] = {}
        self.step = self.waiting_for = ""
        self.executor = executor
        self._wanted: Sequence[Manifest] = ()
        self._notes: dict[Note, None] = {}
        self.is_cached = True
        self.restart(call)

    def restart(self, call: Call) -> None:
        self.call = call
        self.done = self.total = 0
        self._outcomes: dict[str, Outcome] = {}
        self._provenance = Provenance(self.catalog, call)

    def run(
        self, function: Callable[Concatenate[Task, P], R], *arguments: P.args, **keywords: P.kwargs
    ) -> R:
        """One task, here. It can spread its own pieces over the executor with ``task.map``."""
        task = described(function, arguments, keywords)
        self._want_fresh(task.sources.manifests(), task.title)
        if refusal := self._refusal(task.sources):
            raise refusal
        self.total += 1
        basis = self._provenance.of_field_task(task.sources)
        with self.catalog.index.batch() as written:
            done = self._invocation(task, basis)(self.catalog.store, self._spread_all)
            written += done.outputs
        self.done += 1
        self._provenance.ran(task.sources, wrote=bool(done.outputs), for_field=True)
        value: R = self._record(done)
        if self._wanted and all(one.name in self.outputs for one in self._wanted):
            raise Finished
        return value

    def run_heavy(
        self, function: Callable[Concatenate[Task, P], R], *arguments: P.args, **keywords: P.kwargs
    ) -> R:
        """``run``, for a task such as training that is one long piece: on the cluster, if any."""
        if not self.executor.is_cluster:
            return self.run(function, *arguments, **keywords)
        [result] = self._run_all([described(function, arguments, keywords)])
        if isinstance(result, BedsetError):
            raise result
        return result

    def run_all(
        self, calls: Sequence[tuple[Callable[..., R], tuple[Any, ...]]]
    ) -> list[R | BedsetError]:
        """``run`` for each function and its arguments, side by side: its result, or its error."""
        return self._run_all([described(function, arguments, {}) for function, arguments in calls])

    def _run_all(self, tasks: Sequence[Described[R]]) -> list[R | BedsetError]:
        invocations = []
        for task in tasks:
            self._want_fresh(task.sources.manifests(), task.title)
            if refusal := self._refusal(task.sources):
                raise refusal
            basis = self._provenance.of_field_task(task.sources)
            invocations.append(self._invocation(task, basis))
        results: list[R | BedsetError] = []
        for task, done in zip(tasks, self._invoked(invocations), strict=True):
            if isinstance(done, BedsetError):
                results.append(done)
            else:
                self._provenance.ran(task.sources, wrote=bool(done.outputs), for_field=True)
                results.append(self._record(done))
        if self._wanted and all(one.name in self.outputs for one in self._wanted):
            raise Finished
        return results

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
        tasks = {own[0].name: described(function, own, keywords) for own in arguments}
        labels = {own[0].name: own[0].label for own in arguments}
        title = next((task.title for task in tasks.values()), "")
        if wanted := [split_name(m.name)[0] for m in self._wanted if m.lineage.task == title]:
            tasks = {well: tasks[well] for well in wanted if well in tasks}
        self._want_fresh((m for task in tasks.values() for m in task.sources.manifests()), title)
        results: dict[str, Any] = {well: self._refusal(one.sources) for well, one in tasks.items()}
        basis_of = self._provenance.of_well_tasks()
        calls = {
            well: self._invocation(one, basis_of(one.sources))
            for well, one in tasks.items()
            if results[well] is None
        }
        results |= zip(calls, self._invoked(list(calls.values())), strict=True)
        values = {}
        for well, result in results.items():
            if self._succeeded(well, labels[well], result):
                values[well] = self._record(result, labels[well])
            wrote = well in values and bool(result.outputs)
            self._provenance.ran(tasks[well].sources, wrote=wrote, for_field=False)
        if results and not values:
            well, first = next(iter(results.items()))
            others = f" All {len(results)} wells failed." * (len(results) > 1)
            raise type(first)(f"{labels[well]}: {first}{others}", first.parameter)
        if wanted:
            raise Finished
        return values

    def report_only(self, wells: Sequence[WellRef]) -> None:
        """Keep out of the receipt any other wells, which have only given evidence."""
        names = {well.name for well in wells}
        self._outcomes = {well: one for well, one in self._outcomes.items() if well in names}

    def check_selection(self) -> None:
        """A handler chose among the wells by what their results hold, so those must be fresh."""
        for warning in self._provenance.held.values():
            self.note(warning)
        if view := self.call.view:
            self._want_fresh(view.taken.values(), self.call.service)

    def inner(self, wanted: Sequence[Manifest]) -> "Job":
        """A job that makes some stale results again, and stops there."""
        job = Job(self.catalog, self.executor, self.call)
        job.tried, job._wanted = self.tried, wanted
        return job

    def adopt(self, inner: "Job") -> None:
        self.outputs |= inner.outputs
        self._notes |= inner._notes
        self.is_cached &= inner.is_cached
        for wanted in inner._wanted:
            outcome = inner._outcomes.get(split_name(wanted.name)[0])
            if outcome and outcome.HasField("error"):
                self.tried[wanted.name] = outcome.error.message

    def note(self, message: str, severity: Severity = Severity.WARNING, place: str = "") -> None:
        self._notes[Note(message, severity, place)] = None

    def receipt(self) -> Receipt:
        return Receipt(
            resources=[manifest.reference for manifest in self.outputs.values()],
            notes=map(note_message, self._notes),
            outcomes=self._outcomes.values(),
            cached=self.is_cached,
        )

    @cached_property
    def unmended(self) -> frozenset[str]:
        """The field's objects that are known to be lost or damaged."""
        return frozenset(self.catalog.objects.unmended())

    def _invocation(self, task: Described[R], basis: Basis) -> Invocation[R]:
        return Invocation(self.catalog.field, self.call.caller_name, task, basis, self.unmended)

    def _want_fresh(self, manifests: Iterable[Manifest], task: str) -> None:
        untried = {
            one.name: one
            for one in manifests
            if one.name not in self.tried
            and not is_from_later_stage(one, task)
            and self._provenance.staleness(one, self.outputs)
        }
        if untried:
            raise Outdated(list(untried.values()))

    def _refusal(self, sources: Sources) -> BedsetError | None:
        """Of what could not be refreshed, refuse what misfits its well, and warn of the rest."""
        for manifest in sources.manifests():
            if stale := self._provenance.staleness(manifest, self.outputs):
                failure = self.tried.get(manifest.name)
                why = f" It could not be made again. {failure}" if failure else ""
                if stale.is_own and manifest.name in self.tried:
                    return InsufficientData(
                        f"{manifest.name} is stale, as {stale.cause}.{why} Make it again by its "
                        "own call, or delete it."
                    )
                title = title_of(manifest.name)
                self.note(f"A stale result was used: the {title}, since {stale.cause}.{why}")
        return None

    def _succeeded(self, well: str, label: str, result: Done[Any] | BedsetError) -> bool:
        outcome = self._outcomes.setdefault(well, Outcome(well=well, label=label, cached=True))
        if isinstance(result, BedsetError):
            metrics.TASKS.labels("failed").inc()
            outcome.error.CopyFrom(to_status(result))
            outcome.cached = False
            return False
        outcome.cached &= result.cached
        return True

    def _record(self, done: Done[R], place: str = "") -> R:
        metrics.TASKS.labels("cached" if done.cached else "computed").inc()
        metrics.SAMPLES.inc(done.samples)
        self.outputs |= {manifest.name: manifest for manifest in done.outputs}
        self._notes |= {replace(note, place=note.place or place): None for note in done.notes}
        self.is_cached &= done.cached
        return done.value

    def _invoked(self, invocations: Sequence[Invocation[R]]) -> list[Done[R] | BedsetError]:
        with self.catalog.index.batch() as written:
            results = self._spread(invocations, STOP_EVERYTHING)
            written += (one for done in results if isinstance(done, Done) for one in done.outputs)
        return results

    def _spread_all(self, calls: list[Callable[[Store], Any]]) -> list[Any]:
        return self._spread(calls, (BedsetError,))

    def _spread(
        self, calls: Sequence[Callable[[Store], Any]], fatal: tuple[type[BedsetError], ...]
    ) -> list[Any]:
        self.total += len(calls)
        results: list[Any] = [None] * len(calls)
        with closing(self.executor.run(calls)) as ending:
            for index, result in ending:
                if isinstance(result, fatal):
                    raise result
                if isinstance(result, BedsetError):
                    metrics.count_fault(result.status)
                results[index] = result
                self.done += 1
        return results
