"""The keys that sign S3 requests. Each kind is told where to look; none searches."""

import threading
import time
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from urllib.parse import urlencode
from xml.etree import ElementTree

import urllib3
from minio.credentials.credentials import Credentials
from minio.credentials.providers import Provider

from bedset.core.errors import BedsetError, PermissionDenied, Unavailable
from bedset.core.tokens import read_secret
from bedset.store.s3.requests import error_code


class Keys(Provider):
    """An access key, a secret key and perhaps a session token, asked for at each request."""

    def __init__(self, present: Callable[[], tuple[str, str, str]]) -> None:
        self._present = present

    def retrieve(self) -> Credentials:
        access_key, secret_key, session_token = self._present()
        return Credentials(access_key, secret_key, session_token or None)

    def renew(self) -> None:
        """The server has refused the last keys."""


class WebIdentity(Keys):
    """Temporary keys of a role, bought with the token in a file and renewed at half their life."""

    def __init__(self, http: urllib3.PoolManager, endpoint: str, role: str, file: Path) -> None:
        super().__init__(self._unexpired)
        self._http, self._endpoint, self._role, self._file = http, endpoint, role, file
        self._keys = ("", "", "")
        self._renew_at = self._expiry = 0.0
        self._lock = threading.Lock()

    def renew(self) -> None:
        self._renew_at = self._expiry = 0.0

    def _unexpired(self) -> tuple[str, str, str]:
        with self._lock:
            if (now := time.time()) >= self._renew_at:
                try:
                    self._keys, self._expiry = self._assume_role()
                except (BedsetError, urllib3.exceptions.HTTPError):
                    if now >= self._expiry:
                        raise
                self._renew_at = (now + self._expiry) / 2
            return self._keys

    def _assume_role(self) -> tuple[tuple[str, str, str], float]:
        form = {
            "Action": "AssumeRoleWithWebIdentity",
            "Version": "2011-06-15",
            "RoleArn": self._role,
            "RoleSessionName": "bedset",
            "WebIdentityToken": read_secret(self._file),
        }
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        reply = self._http.urlopen("POST", self._endpoint, body=urlencode(form), headers=headers)
        if reply.status != 200:
            raise PermissionDenied(
                f"The token service refused Bedset's role: {error_code(reply) or reply.status}. "
                "Check BEDSET_S3_ROLE and BEDSET_IDENTITY_FILE on the server."
            )
        try:
            answer = ElementTree.fromstring(reply.data)
            access_key, secret_key, session_token, expiry = (
                answer.findtext(f".//{{*}}{name}", "")
                for name in ("AccessKeyId", "SecretAccessKey", "SessionToken", "Expiration")
            )
            until = datetime.fromisoformat(expiry).timestamp()
        except (ElementTree.ParseError, ValueError):
            raise Unavailable("BEDSET_S3_STS_ENDPOINT answered, but not with keys.") from None
        return (access_key, secret_key, session_token), until
