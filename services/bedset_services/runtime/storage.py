"""Opens the store that the settings name, and counts its traffic."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, cast

from bedset.core.errors import BedsetError, InvalidInput
from bedset.store.backend import Backend
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset_services.runtime import metrics
from bedset_services.runtime.settings import Settings


def open_store(settings: Settings) -> Store:
    backend = open_backend(settings.store, settings, probe=True)
    return Store(cast(Backend, _Metered(backend)))


def open_backend(location: str, settings: Settings, *, probe: bool = False) -> Backend:
    if "://" not in location:
        return DirectoryBackend(Path(location))
    if not location.startswith("s3://"):
        raise InvalidInput("A store is a directory or s3://bucket/prefix. Check BEDSET_STORE.")
    keys = settings.s3_access_key.get_secret_value(), settings.s3_secret_key.get_secret_value()
    if not (settings.s3_endpoint.startswith(("http://", "https://")) and all(keys)):
        raise InvalidInput(
            "An S3 store needs BEDSET_S3_ENDPOINT (a URL), BEDSET_S3_ACCESS_KEY and "
            "BEDSET_S3_SECRET_KEY."
        )
    from bedset.store.s3 import S3Backend

    backend = S3Backend(
        location,
        endpoint=settings.s3_endpoint,
        access_key=keys[0],
        secret_key=keys[1],
        region=settings.s3_region,
    )
    if probe:
        backend.probe()
    return backend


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
