"""The back end on an S3 bucket, through the minio client."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

import urllib3
from minio import Minio
from minio.commonconfig import CopySource
from minio.datatypes import Object
from minio.error import InvalidResponseError, MinioException, S3Error
from urllib3.exceptions import HTTPError

from bedset.core.errors import InvalidInput, LimitExceeded, NotFound, PermissionDenied, Unavailable
from bedset.store.backend import PIECE_BYTES, Data, Entry, whole
from bedset.store.patience import Patience
from bedset.store.s3.keys import Keys
from bedset.store.s3.requests import KeptFailing, error_code, is_untrusted

R = TypeVar("R")

_ABSENT = ("NoSuchKey", "NoSuchObject", "ResourceNotFound")
_FULL = ("XMinioStorageFull", "QuotaExceeded", "InsufficientStorage")
_EXPIRED = ("ExpiredToken", "InvalidToken", "TokenRefreshRequired")
_LEAST_PART_BYTES, _MOST_PARTS = 16 << 20, 10_000
_CREATE_ATTEMPTS = 5
_REGION = re.compile(r"(?:^|\.)s3(?:-fips)?(?:\.dualstack)?[.-]([a-z]{2}(?:-[a-z]+)+-\d+)\.")


def region_of(endpoint: str) -> str:
    """The region that an endpoint names; else the one that servers without regions accept.

    >>> region_of("https://s3.eu-north-1.amazonaws.com"), region_of("https://s3.my-firm.com")
    ('eu-north-1', 'us-east-1')
    >>> region_of("https://bucket.vpce-1a2b.s3.us-gov-west-1.vpce.amazonaws.com")
    'us-gov-west-1'
    """
    found = _REGION.search(urlsplit(endpoint).hostname or "")
    return found[1] if found else "us-east-1"


class S3Backend:
    """Objects under a prefix of a bucket. The server must honour ``If-None-Match``."""

    def __init__(
        self,
        location: str,
        *,
        endpoint: str,
        region: str,
        keys: Keys,
        http: urllib3.PoolManager,
        patience: Patience,
    ) -> None:
        place, server = urlsplit(location), urlsplit(endpoint)
        self._bucket, self._prefix = place.netloc, f"{place.path.strip('/')}/".lstrip("/")
        self._keys, self._http, self._patience = keys, http, patience
        with self._explaining():
            self._client = Minio(
                server.netloc,
                credentials=keys,
                secure=server.scheme == "https",
                region=region or region_of(endpoint),
                http_client=http,
            )

    def get(self, key: str) -> bytes | None:
        return whole(self.stream(key))

    def put(self, key: str, data: Data) -> None:
        size = memoryview(data).nbytes
        send = partial(self._client.put_object, self._bucket, self._prefix + key)
        self._put(key, size, lambda **parts: send(io.BytesIO(data), size, **parts))

    def create(self, key: str, data: bytes) -> bool:
        for _ in range(_CREATE_ATTEMPTS):
            if self._ask(lambda: self._put_if_absent(key, data)):
                return True
            # A retry after a lost reply conflicts with its own first attempt.
            if (stored := self.get(key)) is not None:
                return stored == data
        raise Unavailable("The S3 server kept reporting a conflict on an object that it lacks.")

    def put_file(self, key: str, path: Path) -> None:
        send = partial(self._client.fput_object, self._bucket, self._prefix + key, str(path))
        self._put(key, path.stat().st_size, send)

    def stream(self, key: str) -> Iterator[bytes]:
        """A reply that is cut short is taken up again where it stopped."""
        offset, failures, version = 0, 0, None
        while True:
            ask = partial(self._client.get_object, self._bucket, self._prefix + key, offset)
            reply = self._ask(ask, key)
            try:
                if offset and reply.headers.get("ETag") != version:
                    raise Unavailable(f"{key} was replaced while it was being read. Try again.")
                version = reply.headers.get("ETag")
                for piece in reply.stream(PIECE_BYTES):
                    offset, failures = offset + len(piece), 0
                    yield piece
                return
            except HTTPError:
                failures += 1
            finally:
                reply.close()
                reply.release_conn()
            if failures >= self._patience.attempts:
                raise Unavailable(f"The S3 server kept cutting {key} short. Try again.")
            self._patience.pause(failures)

    def stat(self, key: str) -> Entry | None:
        ask = partial(self._client.stat_object, self._bucket, self._prefix + key)
        try:
            return self._entry(self._ask(ask, key))
        except NotFound:
            return None

    def keys(self, prefix: str) -> list[str]:
        return [entry.key for entry in self.entries(prefix)]

    def entries(self, prefix: str) -> list[Entry]:
        return self._listed(prefix, folders=False)

    def folders(self, prefix: str) -> list[str]:
        return sorted(entry.key.split("/")[-2] for entry in self._listed(prefix, folders=True))

    def move(self, key: str, to: str) -> None:
        if entry := self.stat(key):
            source = CopySource(self._bucket, self._prefix + key)
            self._ask(lambda: self._client.copy_object(self._bucket, self._prefix + to, source))
            self._confirm(to, entry.size)
            self.delete(key)

    def delete(self, key: str) -> None:
        self._ask(lambda: self._client.remove_object(self._bucket, self._prefix + key))

    def _put(self, key: str, size: int, send: Callable[..., object]) -> None:
        part_bytes = max(_LEAST_PART_BYTES, -(-size // _MOST_PARTS))

        def sent() -> None:
            try:
                # With more at once, the client reads a file to its end after a part has failed.
                send(part_size=part_bytes, num_parallel_uploads=1)
            except S3Error as error:
                # If the reply to joining the parts was lost, the retry finds them gone.
                if error.code != "NoSuchUpload":
                    raise

        self._ask(sent)
        if size > part_bytes:
            self._confirm(key, size)

    def _confirm(self, key: str, size: int) -> None:
        if (entry := self.stat(key)) is None or entry.size != size:
            raise Unavailable(f"The S3 server accepted {key}, but does not hold it. Try again.")

    def _put_if_absent(self, key: str, data: bytes) -> bool:
        # put_object cannot send a condition, but a presigned PUT can.
        url = self._client.presigned_put_object(self._bucket, self._prefix + key)
        reply = self._http.request("PUT", url, body=data, headers={"If-None-Match": "*"})
        if reply.status not in (200, 409, 412):
            raise self._refusal(reply.status, error_code(reply))
        return reply.status == 200

    def _listed(self, prefix: str, *, folders: bool) -> list[Entry]:
        def listed() -> list[Entry]:
            where = self._bucket, self._prefix + prefix
            found = self._client.list_objects(*where, recursive=not folders)
            return sorted(self._entry(item) for item in found if item.is_dir == folders)

        return self._ask(listed)

    def _entry(self, item: Object) -> Entry:
        modified = item.last_modified.timestamp() if item.last_modified else 0.0
        return Entry(str(item.object_name).removeprefix(self._prefix), item.size or 0, modified)

    def _ask(self, request: Callable[[], R], key: str = "") -> R:
        """A refusal earns one more try, since keys may have expired or been changed meanwhile."""
        try:
            with self._explaining(key):
                return request()
        except PermissionDenied:
            self._keys.renew()
        with self._explaining(key):
            return request()

    def _refusal(self, status: int, code: str) -> Exception:
        said = f"{code or f'HTTP {status}'} for bucket '{self._bucket}'"
        if code in _FULL:
            return LimitExceeded("The store's bucket is full; nothing was lost.")
        if status in (401, 403) or code in _EXPIRED:
            return PermissionDenied(
                f"The S3 server refuses Bedset's own keys: {said}. Check the server's BEDSET_S3_* "
                "settings, and the bucket's policy."
            )
        return Unavailable(
            f"The S3 server answered {said}. Check BEDSET_STORE and the BEDSET_S3_* settings."
        )

    @contextmanager
    def _explaining(self, key: str = "") -> Iterator[None]:
        # The causes are dropped: their text can hold a presigned URL, which is a secret.
        try:
            yield
        except S3Error as error:
            if error.code in _ABSENT:
                raise NotFound(f"The store has no object {key}.") from None
            raise self._refusal(error.response.status, error.code or "") from None
        except InvalidResponseError as error:
            raise self._refusal(error._code, "") from None
        except KeptFailing as error:
            raise Unavailable(f"The S3 server kept answering {error}. Try again.") from None
        except (MinioException, HTTPError, SyntaxError) as error:
            if is_untrusted(error):
                raise Unavailable(
                    "The S3 server's certificate is not trusted. Name its authority in "
                    "BEDSET_STORE_CA."
                ) from None
            raise Unavailable(
                f"The S3 server cannot be reached ({type(error).__name__}). Try again."
            ) from None
        except ValueError as error:
            raise InvalidInput(f"The S3 settings cannot be used: {error}.") from None
