"""Where tasks run: threads of this process. `dask_executor` runs the same tasks on a cluster."""

import contextvars
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import Protocol, TypeVar

from bedset.core.cancellation import checkpoint
from bedset.core.errors import BedsetError
from bedset.store.catalog import Store
from bedset_services.runtime.logs import explained

R = TypeVar("R")
T = TypeVar("T")

Endings = Generator[tuple[int, R | BedsetError], None, None]

POLL_S = 0.1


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
    """Threads suffice, since the kernels, numpy and Arrow release the GIL."""

    is_cluster = False
    waiting_for = ""

    def __init__(self, store: Store, workers: int) -> None:
        self._store = store
        self._workers = workers
        self._pool = ThreadPoolExecutor(workers, thread_name_prefix="task")

    def run(self, calls: Sequence[Callable[[Store], R]]) -> Endings[R]:
        waiting = enumerate(calls)
        running: dict[Future[R | BedsetError], int] = {}
        try:
            while True:
                # A short queue for each operation lets several share the pool fairly.
                for index, call in islice(waiting, self._workers + 1 - len(running)):
                    context = contextvars.copy_context()
                    running[self._pool.submit(context.run, attempt, call, self._store)] = index
                if not running:
                    return
                for future in wait(running, POLL_S, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
                checkpoint()
        finally:
            wait([future for future in running if not future.cancel()])

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)


def ahead(work: Callable[[T], R], items: Iterable[T], workers: int) -> Iterator[R]:
    """Each item's result in order, for a stream: only a few are worked out before they are due."""
    with ThreadPoolExecutor(workers) as threads:
        running: deque[Future[R]] = deque()
        for item in items:
            running.append(threads.submit(work, item))
            if len(running) > workers:
                yield running.popleft().result()
        yield from (future.result() for future in running)
