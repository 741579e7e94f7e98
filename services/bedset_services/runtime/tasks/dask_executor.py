"""Runs tasks on a Dask cluster, whose workers open the store from their own settings."""

import logging
import queue
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from bedset.core.blas import one_blas_thread
from bedset.core.cancellation import checkpoint
from bedset.core.errors import BedsetError, InvalidInput, Unavailable
from bedset.store.catalog import Store
from bedset_services.runtime.calls.logs import log_event
from bedset_services.runtime.host.settings import Settings, load_settings
from bedset_services.runtime.host.storage import open_store
from bedset_services.runtime.tasks.executors import POLL_S, Endings, attempt
from bedset_services.runtime.tasks.task import running_code

try:
    import distributed
except ImportError:
    raise InvalidInput("BEDSET_DASK_SCHEDULER needs the 'dask' extra of bedset.") from None

R = TypeVar("R")

_IN_FLIGHT = 256
_CONNECT_S, _QUIET_S = 2, 2.0
_DROPPED = "The Dask scheduler dropped the work. Try again."


class DaskExecutor:
    """It connects when it has work, so a server starts and reads without its scheduler."""

    is_cluster = True

    def __init__(self, settings: Settings) -> None:
        files = {
            "tls_ca_file": settings.dask_tls_ca,
            "tls_client_cert": settings.dask_tls_cert,
            "tls_client_key": settings.dask_tls_key,
        }
        paths = {key: str(path) for key, path in files.items() if path}
        self._address = settings.dask_scheduler
        self._security = distributed.Security(require_encryption=bool(paths), **paths)
        self._wait_s = settings.dask_wait_s
        self._client: distributed.Client | None = None
        self._lock = threading.Lock()
        self.waiting_for = ""

    def run(self, calls: Sequence[Callable[[Store], R]]) -> Endings[R]:
        suspects = {}
        for index, result in self._spread(dict(enumerate(calls))):
            if isinstance(result, distributed.KilledWorker):
                suspects[index] = calls[index]
            else:
                yield index, result
        # A task that kills its worker takes its neighbours with it, so each gets a try alone.
        for index, call in suspects.items():
            [(_, result)] = self._spread({index: call})
            if isinstance(result, distributed.KilledWorker):
                result = BedsetError("The task killed its worker each time; it may lack memory.")
            yield index, result

    def close(self) -> None:
        if self._client:
            self._client.close()

    def _ready(self) -> distributed.Client:
        """A client of a scheduler that has a worker, once there is one."""
        until = time.monotonic() + self._wait_s
        try:
            while lacking := self._lacking():
                if lacking != self.waiting_for:
                    log_event("waiting", logging.WARNING, waiting_for=lacking)
                self.waiting_for = lacking
                if time.monotonic() > until:
                    raise Unavailable(
                        f"The server gave up waiting for {lacking} after {self._wait_s:g} s. "
                        "Start it, or check BEDSET_DASK_SCHEDULER."
                    )
                time.sleep(POLL_S)
                checkpoint()
        finally:
            self.waiting_for = ""
        assert self._client is not None
        return self._client

    def _lacking(self) -> str:
        with self._lock:
            try:
                if self._client is None or self._client.status != "running":
                    self.close()
                    self._client = distributed.Client(
                        self._address,
                        security=self._security,
                        set_as_default=False,
                        timeout=_CONNECT_S,
                    )
                return "" if self._client.nthreads() else "a Dask worker"
            except (OSError, RuntimeError):
                return "the Dask scheduler"

    def _spread(self, calls: Mapping[int, Callable[[Store], R]]) -> Iterator[tuple[int, Any]]:
        if not calls:
            return
        client, waiting, heard = self._ready(), iter(calls.items()), time.monotonic()
        running: dict[distributed.Future[Any], int] = {}
        ended: queue.SimpleQueue[distributed.Future[Any]] = queue.SimpleQueue()
        try:
            while True:
                for index, call in islice(waiting, _IN_FLIGHT - len(running)):
                    future = client.submit(_work, call, running_code(), pure=False)
                    running[future] = index
                    future.add_done_callback(ended.put)
                if not running:
                    return
                with suppress(queue.Empty):
                    future = ended.get(timeout=POLL_S)
                    yield running.pop(future), _result(future)
                    heard = time.monotonic()
                if time.monotonic() - heard > _QUIET_S:
                    if self._ready() is not client:
                        raise Unavailable(_DROPPED)
                    heard = time.monotonic()
                checkpoint()
        except (distributed.client.FutureCancelledError, distributed.client.ClosedClientError):
            raise Unavailable(_DROPPED) from None
        finally:
            if running and client.status == "running":
                client.cancel(list(running))


def _result(future: "distributed.Future[Any]") -> Any:
    try:
        return future.result()
    except distributed.KilledWorker as error:
        return error


@cache
def _worker_store() -> Store:
    return open_store(load_settings())


def _work(call: Callable[[Store], R], code: str) -> R | BedsetError:
    if code != running_code():
        return Unavailable(f"A Dask worker runs Bedset {running_code()}, but the service {code}.")
    try:
        with one_blas_thread():
            return attempt(call, _worker_store())
    except BedsetError as error:
        return error
