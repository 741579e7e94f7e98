"""The work of one operation: it runs tasks, here or on the executor, and counts progress."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import Any, Concatenate, ParamSpec, TypeVar

from google.protobuf.message import Message

from bedset.core.caching import cached_property
from bedset.core.errors import (
    BedsetError,
    Cancelled,
    LimitExceeded,
    PermissionDenied,
    Unavailable,
)
from bedset.store.catalog import Catalog, Store
from bedset.store.manifests import Manifest
from bedset_services.runtime.calls.current import Call
from bedset_services.runtime.freshness.provenance import Basis, Provenance
from bedset_services.runtime.host import metrics
from bedset_services.runtime.operations.receipts import Account
from bedset_services.runtime.operations.stale_inputs import Finished, InputCheck
from bedset_services.runtime.tasks.executors import Executor
from bedset_services.runtime.tasks.task import Described, Done, Invocation, Task, described
from bedset_services.runtime.wells.parts import WellRef, split_name

P = ParamSpec("P")
R = TypeVar("R", bound=Message | None)

Work = Callable[["Job"], Message]

# These say nothing about one well, so carrying on would leave results short without cause.
STOP_EVERYTHING = (Cancelled, LimitExceeded, PermissionDenied, Unavailable)


class Job(Account):
    """``tried`` names the results that the operation has set out to refresh, each with the reason
    if that failed. ``step`` says what is in hand, for a job of several parts.
    """

    def __init__(self, catalog: Catalog, executor: Executor, call: Call) -> None:
        super().__init__()
        self.catalog = catalog
        self.tried: dict[str, str] = {}
        self.step = self.waiting_for = ""
        self.executor = executor
        self._wanted: Sequence[Manifest] = ()
        self.restart(call)

    def restart(self, call: Call) -> None:
        self.call = call
        self.done = self.total = 0
        self._outcomes = {}
        self._provenance = Provenance(self.catalog, call)

    def run(
        self, function: Callable[Concatenate[Task, P], R], *arguments: P.args, **keywords: P.kwargs
    ) -> R:
        """One task, here. It can spread its own pieces over the executor with ``task.map``."""
        task = described(function, arguments, keywords)
        invocation = self._for_field(task)
        self.total += 1
        with self.catalog.index.batch() as written:
            done = invocation(self.catalog.store, self._spread_all)
            written += done.outputs
        self.done += 1
        self._provenance.ran(task.sources, wrote=bool(done.outputs), for_field=True)
        value: R = self._record(done)
        self._stop_if_refreshed()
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
        invocations = list(map(self._for_field, tasks))
        results: list[R | BedsetError] = []
        for task, done in zip(tasks, self._invoked(invocations), strict=True):
            if isinstance(done, BedsetError):
                results.append(done)
            else:
                self._provenance.ran(task.sources, wrote=bool(done.outputs), for_field=True)
                results.append(self._record(done))
        self._stop_if_refreshed()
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
        check = self._inputs
        check.want_fresh((m for task in tasks.values() for m in task.sources.manifests()), title)
        results: dict[str, Any] = {well: check.refusal(one.sources) for well, one in tasks.items()}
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

    def check_selection(self) -> None:
        """A handler chose among the wells by what their results hold, so those must be fresh."""
        for warning in self._provenance.held.values():
            self.note(warning)
        if view := self.call.view:
            self._inputs.want_fresh(view.taken.values(), self.call.service)

    def inner(self, wanted: Sequence[Manifest]) -> "Job":
        """A job that makes some stale results again, and stops there."""
        job = Job(self.catalog, self.executor, self.call)
        job.tried, job._wanted = self.tried, wanted
        return job

    @cached_property
    def unmended(self) -> frozenset[str]:
        """The field's objects that are known to be lost or damaged."""
        return frozenset(self.catalog.objects.unmended())

    def _invocation(self, task: Described[R], basis: Basis) -> Invocation[R]:
        return Invocation(self.catalog.field, self.call.caller_name, task, basis, self.unmended)

    @property
    def _inputs(self) -> InputCheck:
        return InputCheck(self._provenance, self, self.tried)

    def _for_field(self, task: Described[R]) -> Invocation[R]:
        """A task on the whole field, once all that it reads is fit for use."""
        self._inputs.want_fresh(task.sources.manifests(), task.title)
        if refusal := self._inputs.refusal(task.sources):
            raise refusal
        return self._invocation(task, self._provenance.of_field_task(task.sources))

    def _stop_if_refreshed(self) -> None:
        if self._wanted and all(one.name in self.outputs for one in self._wanted):
            raise Finished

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
