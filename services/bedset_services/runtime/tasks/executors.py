"""Where tasks run: on this machine. `dask_executor` runs the same tasks on a cluster."""

import contextvars
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import islice
from typing import Any, Protocol, TypeVar

from bedset.core.cancellation import checkpoint
from bedset.core.errors import BedsetError
from bedset.store.catalog import Store
from bedset_services.runtime.calls.logs import explained
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.tasks.processes import Processes
from bedset_services.runtime.tasks.task import Invocation

R = TypeVar("R")
T = TypeVar("T")

Endings = Generator[tuple[int, R | BedsetError], None, None]

POLL_S = 0.1
# A process takes seconds to load its libraries, so only this much work left is worth starting one.
_WORTH_S, _WORTH_TASKS = 10.0, 50


class Executor(Protocol):
    """``waiting_for`` names what its tasks cannot start without, while that is lacking."""

    is_cluster: bool
    waiting_for: str

    def run(self, calls: Sequence[Callable[[Store], R]]) -> Endings[R]:
        """Each call's index and its result or error, as it ends. Closing drops those not begun."""

    def close(self) -> None: ...


def attempt(call: Callable[[Store], R], store: Store) -> R | BedsetError:
    try:
        checkpoint()
        return call(store)
    except Exception as error:
        return explained(error).with_traceback(None)


class ThreadExecutor:
    """Threads run the tasks, or hand them to processes once a job of many wells proves long."""

    is_cluster = False
    waiting_for = ""

    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._workers = settings.workers
        self._pool = ThreadPoolExecutor(settings.workers, thread_name_prefix="task")
        self._processes = Processes(settings)

    def run(self, calls: Sequence[Callable[[Store], R]]) -> Endings[R]:
        waiting, pace = enumerate(calls), _Pace(len(calls))
        is_handed_on = False
        running: dict[Future[R | BedsetError], int] = {}
        try:
            while True:
                is_handed_on = is_handed_on or self._is_long(pace)
                # A short queue for each operation lets several share the pool fairly.
                for index, call in islice(waiting, self._workers + 1 - len(running)):
                    running[self._submit(call, is_handed_on)] = index
                if not running:
                    return
                for future in wait(running, POLL_S, FIRST_COMPLETED).done:
                    pace.tick()
                    yield running.pop(future), future.result()
                checkpoint()
        finally:
            wait([future for future in running if not future.cancel()])
            if is_handed_on:
                self._processes.rest()

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        self._processes.close()

    def _is_long(self, pace: "_Pace") -> bool:
        is_many = self._workers > 1 and pace.left >= _WORTH_TASKS
        return is_many and (self._processes.are_ready or pace.seconds_left > _WORTH_S)

    def _submit(self, call: Callable[[Store], Any], is_handed_on: bool) -> Future[Any]:
        # The pieces of a task, such as a volume's blocks, are kernels that release the lock.
        if is_handed_on and isinstance(call, Invocation):
            call = partial(self._processes.run, call)
        return self._pool.submit(contextvars.copy_context().run, attempt, call, self._store)


class _Pace:
    """How long some tasks have left, by the latest few. The first ones load their libraries."""

    def __init__(self, count: int) -> None:
        self.left = count
        self._ends: deque[float] = deque(maxlen=12)

    def tick(self) -> None:
        self.left -= 1
        self._ends.append(time.monotonic())

    @property
    def seconds_left(self) -> float:
        ends = self._ends
        return (ends[-1] - ends[2]) / (len(ends) - 3) * self.left if len(ends) == ends.maxlen else 0


def ahead(work: Callable[[T], R], items: Iterable[T], workers: int) -> Iterator[R]:
    """Each item's result in order, for a stream: only a few are worked out before they are due."""
    with ThreadPoolExecutor(workers) as threads:
        running: deque[Future[R]] = deque()
        for item in items:
            running.append(threads.submit(work, item))
            if len(running) > workers:
                yield running.popleft().result()
        yield from (future.result() for future in running)
