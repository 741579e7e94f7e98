"""Object storage in a container of Azure Blob."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bedset.core.errors import (
    InvalidInput,
    NotFound,
    PermissionDenied,
    Unauthenticated,
    Unavailable,
)
from bedset.core.tokens import IssuedToken
from bedset.store.backend import PIECE_BYTES, Data, Entry, whole
from bedset.store.patience import Patience

try:
    from azure.core.credentials import AccessToken
    from azure.core.exceptions import AzureError, HttpResponseError
    from azure.storage.blob import BlobPrefix, ContainerClient, ExponentialRetry
except ImportError:
    raise InvalidInput("An azure:// store needs the 'azure' extra of bedset.") from None

# A blob has at most 50,000 blocks, so these reach 1.5 TiB.
_BLOCK_BYTES = 32 << 20
_COPY_POLL_S = 0.2
# Its retry messages quote URLs, which may hold a signature.
logging.getLogger("azure").setLevel(logging.ERROR)


class Identity:
    """An issuer's tokens, as Azure's client asks for them."""

    def __init__(self, token: IssuedToken) -> None:
        self._token = token

    def get_token(self, *scopes: str, **options: Any) -> AccessToken:
        try:
            return AccessToken(self._token(), int(self._token.expiry))
        except Unauthenticated as error:
            raise PermissionDenied(f"Bedset's own identity was refused. {error}") from None


# An account's name and key, a shared access signature, or an identity.
Credential = tuple[str, str] | str | Identity


class AzureBackend:
    """Blobs under a prefix of a container. ``credential`` is asked for at each request."""

    def __init__(
        self,
        location: str,
        *,
        endpoint: str,
        credential: Callable[[], Credential],
        authority: Path | None,
        patience: Patience,
    ) -> None:
        place = urlsplit(location)
        self._container, self._prefix = place.netloc, f"{place.path.strip('/')}/".lstrip("/")
        self._endpoint, self._credential = endpoint, credential
        self._authority, self._patience = authority, patience
        self._opened: tuple[Credential, ContainerClient] | None = None

    def get(self, key: str) -> bytes | None:
        return whole(self.stream(key))

    def put(self, key: str, data: Data) -> None:
        with self._asking() as client:
            client.upload_blob(self._prefix + key, bytes(data), overwrite=True)

    def create(self, key: str, data: bytes) -> bool:
        with self._asking() as client:
            try:
                client.upload_blob(self._prefix + key, data, overwrite=False)
                return True
            except HttpResponseError as error:
                if error.status_code not in (409, 412):
                    raise
        # A retry after a lost reply conflicts with its own first attempt.
        return self.get(key) == data

    def put_file(self, key: str, path: Path) -> None:
        with self._asking() as client, path.open("rb") as file:
            client.upload_blob(self._prefix + key, file, overwrite=True, max_concurrency=3)

    def stream(self, key: str) -> Iterator[bytes]:
        with self._asking(key) as client:
            for chunk in client.download_blob(self._prefix + key).chunks():
                for start in range(0, len(chunk), PIECE_BYTES):
                    yield chunk[start : start + PIECE_BYTES]

    def stat(self, key: str) -> Entry | None:
        with suppress(NotFound), self._asking(key) as client:
            return self._entry(client.get_blob_client(self._prefix + key).get_blob_properties())
        return None

    def keys(self, prefix: str) -> list[str]:
        return [entry.key for entry in self.entries(prefix)]

    def entries(self, prefix: str) -> list[Entry]:
        with self._asking() as client:
            found = client.list_blobs(self._prefix + prefix, include=["metadata"])
            # An account with a hierarchical namespace lists its folders as empty blobs.
            blobs = (blob for blob in found if "hdi_isfolder" not in (blob.metadata or {}))
            return sorted(map(self._entry, blobs))

    def folders(self, prefix: str) -> list[str]:
        with self._asking() as client:
            found = client.walk_blobs(self._prefix + prefix)
            return sorted(one.name.split("/")[-2] for one in found if isinstance(one, BlobPrefix))

    def move(self, key: str, to: str) -> None:
        if self.stat(key) is None:
            return
        with self._asking(key) as client:
            source, copy = (client.get_blob_client(self._prefix + name) for name in (key, to))
            status = copy.start_copy_from_url(source.url)["copy_status"]
            while status == "pending":
                time.sleep(_COPY_POLL_S)
                status = copy.get_blob_properties().copy.status or ""
        if status != "success":
            raise Unavailable(f"Azure's copy of {key} ended as '{status}'. Try again.")
        self.delete(key)

    def delete(self, key: str) -> None:
        with suppress(NotFound), self._asking(key) as client:
            client.delete_blob(self._prefix + key)

    def _entry(self, blob: Any) -> Entry:
        key = blob.name.removeprefix(self._prefix)
        return Entry(key, blob.size, blob.last_modified.timestamp())

    def _client(self) -> ContainerClient:
        credential = self._credential()
        if self._opened is None or self._opened[0] != credential:
            given: Any = credential
            if isinstance(credential, tuple):
                given = {"account_name": credential[0], "account_key": credential[1]}
            client = ContainerClient(
                self._endpoint,
                self._container,
                given,
                retry_policy=_Retry(self._patience),
                raw_response_hook=_fail_if_throttled,
                connection_verify=str(self._authority) if self._authority else True,
                max_block_size=_BLOCK_BYTES,
                max_single_get_size=8 << 20,
            )
            self._opened = credential, client
        return self._opened[1]

    @contextmanager
    def _asking(self, key: str = "") -> Iterator[ContainerClient]:
        # The causes are dropped: their text can hold a signed URL, which is a secret.
        try:
            yield self._client()
        except AzureError as error:
            status, code = getattr(error, "status_code", None), getattr(error, "error_code", "")
            code = getattr(code, "value", code)
            said = f"{code or status} for container '{self._container}'"
            if code == "BlobNotFound":
                raise NotFound(f"The store has no object {key}.") from None
            if status in (401, 403):
                raise PermissionDenied(
                    f"Azure refuses Bedset's own credential: {said}. Check the server's "
                    "BEDSET_AZURE_* settings, and its role."
                ) from None
            if status:
                raise Unavailable(f"Azure answered {said}. Check BEDSET_STORE.") from None
            raise Unavailable(
                f"Azure cannot be reached ({type(error).__name__}). Check BEDSET_AZURE_ENDPOINT "
                "and BEDSET_STORE_CA, or try again."
            ) from None
        except ValueError:
            raise InvalidInput("The BEDSET_AZURE_* settings cannot be used.") from None


def _fail_if_throttled(reply: Any) -> None:
    """Azure's client repeats a request that raises, but not one that is answered 429."""
    if reply.http_response.status_code == HTTPStatus.TOO_MANY_REQUESTS:
        raise HttpResponseError(response=reply.http_response)


class _Retry(ExponentialRetry):
    """Azure's own rules of what to repeat, with Bedset's pauses. Its own start at 15 s."""

    def __init__(self, patience: Patience) -> None:
        more = patience.attempts - 1
        super().__init__(retry_total=more, retry_connect=more, retry_read=more, retry_status=more)
        self._patience = patience

    def sleep(self, settings: dict[str, Any], transport: Any) -> None:
        self._patience.pause(settings["count"])
