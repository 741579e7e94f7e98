"""Opens the store that the settings name, and counts its traffic."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, cast

from bedset.core.errors import BedsetError, InvalidInput
from bedset.store.backend import Backend, probe
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset_services.runtime.host import metrics
from bedset_services.runtime.host.clouds import open_azure, open_s3
from bedset_services.runtime.host.settings import Settings


def open_store(settings: Settings) -> Store:
    backend = open_backend(settings.store, settings)
    if "://" in settings.store:
        probe(backend)
    return Store(cast(Backend, _Metered(backend)))


def open_backend(location: str, settings: Settings) -> Backend:
    if "://" not in location:
        return DirectoryBackend(Path(location))
    if location.startswith("s3://"):
        return open_s3(location, settings)
    if location.startswith("azure://"):
        return open_azure(location, settings)
    raise InvalidInput(
        "A store is a directory, s3://bucket/prefix or azure://container/prefix. "
        "Check BEDSET_STORE."
    )


class _Metered:
    """Any back end, counting each request and its bytes."""

    def __init__(self, backend: Backend) -> None:
        self._backend = backend

    def stream(self, key: str) -> Iterator[bytes]:
        metrics.STORE_REQUESTS.labels("stream", "ok").inc()
        for piece in self._backend.stream(key):
            metrics.STORE_BYTES.labels("read").inc(len(piece))
            yield piece

    def __getattr__(self, action: str) -> Callable[..., Any]:
        def counted(*arguments: Any) -> Any:
            try:
                result = getattr(self._backend, action)(*arguments)
            except BedsetError:
                metrics.STORE_REQUESTS.labels(action, "error").inc()
                raise
            metrics.STORE_REQUESTS.labels(action, "ok").inc()
            metrics.STORE_BYTES.labels("written").inc(_size(arguments[-1]))
            metrics.STORE_BYTES.labels("read").inc(_size(result))
            return result

        return counted


def _size(value: object) -> int:
    if isinstance(value, Path):
        return value.stat().st_size
    return len(value) if isinstance(value, bytes | memoryview) else 0
