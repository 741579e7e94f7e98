"""Runs long operations in the background, and keeps their leases alive."""

import contextvars
import logging
import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from google.longrunning.operations_pb2 import Operation
from google.protobuf.message import Message

from bedset.core.blas import one_blas_thread
from bedset.core.cancellation import watching
from bedset.core.errors import BedsetError, Cancelled, Overloaded, Unavailable
from bedset.store.catalog import Store
from bedset.v1.calls_pb2 import Progress
from bedset.wire.statuses import to_status
from bedset_services.runtime.calls.current import CURRENT, Call
from bedset_services.runtime.calls.logs import explained, log_event
from bedset_services.runtime.calls.shares import has_its_share
from bedset_services.runtime.host import metrics
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.operations.jobs import Job, Work
from bedset_services.runtime.operations.ledger import Ledger
from bedset_services.runtime.operations.refreshing import Refresher
from bedset_services.runtime.tasks.executors import Executor


@dataclass
class _Owned:
    """An operation that this replica is running."""

    name: str
    call: Call
    job: Job
    progress: Progress
    cancelled: bool = False
    ended: threading.Event = field(default_factory=threading.Event)

    def snapshot(self) -> Operation:
        progress = Progress(done=self.job.done, total=self.job.total, step=self.job.step)
        progress.waiting_for = self.job.waiting_for or self.job.executor.waiting_for
        progress.MergeFrom(self.progress)
        progress.update_time.GetCurrentTime()
        operation = Operation(name=self.name)
        operation.metadata.Pack(progress)
        return operation


class Operations:
    """``work_of`` serves a call of any service as far as the work that it would start."""

    def __init__(
        self, store: Store, executor: Executor, settings: Settings, work_of: Callable[[Call], Work]
    ) -> None:
        self._refresher = Refresher(work_of)
        self.ledger = Ledger(store.backend)
        self._store = store
        self._executor = executor
        self._limit = settings.max_operations
        self._beat_s = min(settings.lease_s / 4, 1.0)
        self.is_draining = False
        self._owned: dict[str, _Owned] = {}
        self._lock = threading.Lock()
        self._stopped = threading.Event()
        threading.Thread(target=self._keep_leases, name="leases", daemon=True).start()

    def start(self, work: Work) -> Operation:
        """Run ``work`` in the background. Its response gains the job's receipt."""
        call = CURRENT.get()
        name, is_started = (call.resumes, False) if call.resumes else self.ledger.name_for(call)
        if is_started:
            return self.get(name)
        owned = _Owned(name, call, self.job(), self._progress(call))
        with self._lock:
            if twin := self._owned.get(name):
                return twin.snapshot()
            if not call.resumes:
                self._check_room(call)
            self._owned[owned.name] = owned
        try:
            self.ledger.open(owned.snapshot(), call)
        except BedsetError:
            del self._owned[owned.name]
            raise
        run = contextvars.copy_context().run
        threading.Thread(target=run, args=(self._run, owned, work), daemon=True).start()
        return owned.snapshot()

    def job(self) -> Job:
        """A job for the present call. A handler that answers at once can run its tasks in one."""
        call = CURRENT.get()
        return Job(self._store.catalog(call.field), self._executor, call)

    def is_full(self, service: str) -> bool:
        """Studies are counted apart, lest they leave no room for the operations that they await."""
        return self._running_like(service).total() >= self._limit

    def owns(self, name: str) -> bool:
        return name in self._owned

    def get(self, name: str, wait_s: float = 0.0) -> Operation:
        """The operation's state, once it has ended or ``wait_s`` has passed."""
        if (owned := self._owned.get(name)) and not owned.ended.wait(wait_s):
            return owned.snapshot()
        until = time.monotonic() + wait_s
        while not (operation := self.ledger.read(name)).done and time.monotonic() < until:
            time.sleep(min(0.1, wait_s))
        return operation

    def cancel(self, name: str) -> None:
        if not self.get(name).done:
            self.ledger.cancel(name)
        if owned := self._owned.get(name):
            owned.cancelled = True

    def drain(self, seconds: float) -> None:
        """Wait for running operations. Any that outlast the wait are left to another replica."""
        until = time.monotonic() + seconds
        for owned in list(self._owned.values()):
            owned.ended.wait(max(until - time.monotonic(), 0))

    def stop(self) -> None:
        self._stopped.set()

    def _running_like(self, service: str) -> Counter[str]:
        calls = [owned.call for owned in list(self._owned.values())]
        return Counter(c.field for c in calls if (c.service == "study") == (service == "study"))

    def _check_room(self, call: Call) -> None:
        if self.is_full(call.service):
            raise Overloaded(f"The server is running its limit of {self._limit} operations.")
        if has_its_share(call.field, self._running_like(call.service), self._limit):
            raise Overloaded(f"fields/{call.field} has its share of the server's operations.")

    def _progress(self, call: Call) -> Progress:
        progress = Progress(method=call.method, attempt=1)
        progress.create_time.GetCurrentTime()
        if call.resumes:
            earlier = Progress.FromString(self.ledger.read(call.resumes).metadata.value)
            progress.create_time.CopyFrom(earlier.create_time)
            progress.attempt = self.ledger.attempts(call.resumes)
        return progress

    def _run(self, owned: _Owned, work: Work) -> None:
        def check() -> None:
            if owned.cancelled or self._stopped.is_set():
                raise Cancelled("The operation was cancelled. Finished wells are kept.")

        started = time.perf_counter()
        try:
            with watching(check), one_blas_thread(), metrics.OPERATIONS_RUNNING.track_inprogress():
                result = _result_of(self._refresher, work, owned.job)
            code = result.status if isinstance(result, BedsetError) else "OK"
            is_cut_off = code == "CANCELLED" or (code == "UNAVAILABLE" and self.is_draining)
            if is_cut_off and not owned.cancelled:
                return  # The server is stopping; the operation stays pending for another.
            seconds = time.perf_counter() - started
            metrics.OPERATIONS.labels(*owned.call.labels, code).inc()
            metrics.count_fault(code)
            metrics.OPERATION_SECONDS.labels(*owned.call.labels).observe(seconds)
            log_event("operation", operation=owned.name, code=code, seconds=round(seconds, 3))
            self._close(ended(owned.snapshot(), result), owned.call.labels[0])
        finally:
            del self._owned[owned.name]
            owned.ended.set()

    def _close(self, operation: Operation, service: str) -> None:
        while True:
            try:
                return self.ledger.close(operation, service)
            except BedsetError as error:
                log_event("cannot record an operation's end", logging.WARNING, cause=str(error))
                if not isinstance(error, Unavailable) or self._stopped.wait(self._beat_s):
                    return None

    def _keep_leases(self) -> None:
        while not self._stopped.wait(self._beat_s):
            for owned in list(self._owned.values()):
                try:
                    self.ledger.report(owned.snapshot())
                    owned.cancelled |= self.ledger.is_cancelled(owned.name)
                except BedsetError as error:
                    log_event("cannot renew a lease", logging.WARNING, cause=str(error))


def ended(operation: Operation, result: Message | BedsetError) -> Operation:
    operation.done = True
    if isinstance(result, BedsetError):
        operation.error.CopyFrom(to_status(result))
    else:
        operation.response.Pack(result)
    return operation


def _result_of(refresher: Refresher, work: Work, job: Job) -> Message | BedsetError:
    try:
        response: Any = refresher.run(job, work)
        response.receipt.CopyFrom(job.receipt())
    except Exception as error:
        return explained(error)
    return response  # type: ignore[no-any-return]
