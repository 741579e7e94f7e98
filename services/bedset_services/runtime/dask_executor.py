"""Runs tasks on a Dask cluster, whose workers open the store from their own settings."""

import queue
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from bedset.core.blas import one_blas_thread
from bedset.core.cancellation import checkpoint
from bedset.core.errors import BedsetError, InvalidInput, Unavailable
from bedset.store.catalog import Store
from bedset_services.runtime.executors import POLL_S, Endings, attempt
from bedset_services.runtime.settings import Settings, load_settings
from bedset_services.runtime.storage import open_store
from bedset_services.runtime.tasks import running_code

try:
    import distributed
except ImportError:
    raise InvalidInput("BEDSET_DASK_SCHEDULER needs the 'dask' extra of bedset.") from None

R = TypeVar("R")

_IN_FLIGHT = 256


class DaskExecutor:
    def __init__(self, settings: Settings) -> None:
        files = {
            "tls_ca_file": settings.dask_tls_ca,
            "tls_client_cert": settings.dask_tls_cert,
            "tls_client_key": settings.dask_tls_key,
        }
        paths = {key: str(path) for key, path in files.items() if path}
        self._address = settings.dask_scheduler
        self._security = distributed.Security(require_encryption=bool(paths), **paths)
        self._client = self._connect()

    def run(self, calls: Sequence[Callable[[Store], R]]) -> Endings[R]:
        if self._client.status != "running":
            self._client = self._connect()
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
        self._client.close()

    def _connect(self) -> distributed.Client:
        try:
            return distributed.Client(
                self._address, security=self._security, set_as_default=False, timeout=20
            )
        except OSError:
            raise Unavailable("The Dask scheduler cannot be reached. Try again.") from None

    def _spread(self, calls: Mapping[int, Callable[[Store], R]]) -> Iterator[tuple[int, Any]]:
        waiting = iter(calls.items())
        running: dict[distributed.Future[Any], int] = {}
        ended: queue.SimpleQueue[distributed.Future[Any]] = queue.SimpleQueue()
        try:
            while True:
                for index, call in islice(waiting, _IN_FLIGHT - len(running)):
                    future = self._client.submit(_work, call, running_code(), pure=False)
                    running[future] = index
                    future.add_done_callback(ended.put)
                if not running:
                    return
                with suppress(queue.Empty):
                    future = ended.get(timeout=POLL_S)
                    yield running.pop(future), _result(future)
                checkpoint()
        except distributed.client.FutureCancelledError:
            raise Unavailable("The Dask scheduler dropped the work. Try again.") from None
        finally:
            if running and self._client.status == "running":
                self._client.cancel(list(running))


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
