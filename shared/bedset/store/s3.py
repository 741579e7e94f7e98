"""Object storage in an S3 bucket, through the minio client."""

import io
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import certifi
import urllib3
from minio import Minio
from minio.commonconfig import CopySource
from minio.datatypes import Object
from minio.error import MinioException, S3Error

from bedset.core.errors import InvalidInput, LimitExceeded, NotFound, Unavailable
from bedset.store.backend import PIECE_BYTES, Data, Entry

_ABSENT = ("NoSuchKey", "NoSuchObject", "ResourceNotFound")
_FULL = ("XMinioStorageFull", "QuotaExceeded", "InsufficientStorage")
_PART_BYTES = 16 << 20
_CREATE_ATTEMPTS = 5


class S3Backend:
    """Objects under a prefix of a bucket. The server must honour ``If-None-Match``."""

    def __init__(
        self, location: str, *, endpoint: str, access_key: str, secret_key: str, region: str
    ) -> None:
        place, server = urlsplit(location), urlsplit(endpoint)
        self._bucket, self._prefix = place.netloc, f"{place.path.strip('/')}/".lstrip("/")
        self._http = urllib3.PoolManager(
            maxsize=32,
            timeout=urllib3.Timeout(connect=5, read=60),
            retries=urllib3.Retry(5, backoff_factor=0.2, status_forcelist=(500, 502, 503, 504)),
            ca_certs=os.environ.get("SSL_CERT_FILE") or certifi.where(),
        )
        with self._explaining():
            self._client = Minio(
                server.netloc,
                access_key=access_key,
                secret_key=secret_key,
                secure=server.scheme == "https",
                region=region,
                http_client=self._http,
            )

    def probe(self) -> None:
        """Refuse a server that ignores conditions: it would let writers overwrite each other."""
        key = f"staging/{uuid.uuid4().hex}"
        self.put(key, b"first")
        overwritten = self.create(key, b"second")
        self.delete(key)
        if overwritten:
            raise InvalidInput(
                "The S3 server ignores If-None-Match, so concurrent writes could be lost. "
                "Use a server that supports conditional writes."
            )

    def get(self, key: str) -> bytes | None:
        try:
            return b"".join(self.stream(key))
        except NotFound:
            return None

    def put(self, key: str, data: Data) -> None:
        with self._explaining():
            body = io.BytesIO(data)
            self._client.put_object(
                self._bucket, self._prefix + key, body, len(body.getbuffer()), part_size=_PART_BYTES
            )

    def create(self, key: str, data: bytes) -> bool:
        # put_object cannot send a condition, but a presigned PUT can.
        for _ in range(_CREATE_ATTEMPTS):
            with self._explaining():
                url = self._client.presigned_put_object(self._bucket, self._prefix + key)
                reply = self._http.request("PUT", url, body=data, headers={"If-None-Match": "*"})
            if reply.status == 200:
                return True
            if reply.status not in (409, 412):
                raise Unavailable(f"The S3 server refused a write with HTTP {reply.status}.")
            # A retry after a lost reply conflicts with its own first attempt.
            if (stored := self.get(key)) is not None:
                return stored == data
        raise Unavailable("The S3 server kept reporting a conflict on an object that it lacks.")

    def put_file(self, key: str, path: Path) -> None:
        with self._explaining():
            self._client.fput_object(
                self._bucket, self._prefix + key, str(path), part_size=_PART_BYTES
            )

    def stream(self, key: str) -> Iterator[bytes]:
        with self._explaining(key):
            reply = self._client.get_object(self._bucket, self._prefix + key)
            try:
                yield from reply.stream(PIECE_BYTES)
            finally:
                reply.close()
                reply.release_conn()

    def stat(self, key: str) -> Entry | None:
        try:
            with self._explaining(key):
                return self._entry(self._client.stat_object(self._bucket, self._prefix + key))
        except NotFound:
            return None

    def keys(self, prefix: str) -> list[str]:
        return [entry.key for entry in self.entries(prefix)]

    def entries(self, prefix: str) -> list[Entry]:
        with self._explaining():
            found = self._client.list_objects(self._bucket, self._prefix + prefix, recursive=True)
            return sorted(self._entry(item) for item in found if not item.is_dir)

    def folders(self, prefix: str) -> list[str]:
        with self._explaining():
            found = self._client.list_objects(self._bucket, self._prefix + prefix)
            return sorted(self._entry(item).key.split("/")[-2] for item in found if item.is_dir)

    def move(self, key: str, to: str) -> None:
        if self.stat(key):
            with self._explaining():
                source = CopySource(self._bucket, self._prefix + key)
                self._client.copy_object(self._bucket, self._prefix + to, source)
            self.delete(key)

    def delete(self, key: str) -> None:
        with self._explaining():
            self._client.remove_object(self._bucket, self._prefix + key)

    def _entry(self, item: Object) -> Entry:
        modified = item.last_modified.timestamp() if item.last_modified else 0.0
        return Entry(str(item.object_name).removeprefix(self._prefix), item.size or 0, modified)

    @contextmanager
    def _explaining(self, key: str = "") -> Iterator[None]:
        # The causes are dropped: their text can hold a presigned URL, which is a secret.
        try:
            yield
        except S3Error as error:
            if error.code in _ABSENT:
                raise NotFound(f"The store has no object {key}.") from None
            if error.code in _FULL:
                raise LimitExceeded("The store's bucket is full; nothing was lost.") from None
            raise Unavailable(
                f"The S3 server answered {error.code} for bucket '{self._bucket}'. "
                "Check BEDSET_STORE and the BEDSET_S3_* settings."
            ) from None
        except (MinioException, urllib3.exceptions.HTTPError) as error:
            raise Unavailable(
                f"The S3 server cannot be reached ({type(error).__name__}). Try again."
            ) from None
        except ValueError as error:
            raise InvalidInput(f"The S3 settings cannot be used: {error}.") from None
