"""HTTP for S3, which repeats a request whose fault may pass. All that Bedset sends is safe to."""

import re
import ssl
from typing import Any

import urllib3
from urllib3 import BaseHTTPResponse
from urllib3.exceptions import HTTPError, SSLError

from bedset.store.patience import Patience

_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
# The server gave up on a slow or broken request. It says so with status 400.
_PASSING_CODES = ("RequestTimeout", "IncompleteBody", "BadDigest", "Throttling")
_ERROR = re.compile(rb"\s*(?:<\?xml[^>]*>)?\s*<Error(?:Response)?[\s>].*?<Code>([\w.]+)<", re.S)


class KeptFailing(HTTPError):
    """Its text is the server's last word, such as "SlowDown"."""


class PatientPool(urllib3.PoolManager):
    def __init__(self, patience: Patience, trust: ssl.SSLContext) -> None:
        timeout = urllib3.Timeout(connect=5, read=60)
        super().__init__(maxsize=32, timeout=timeout, retries=False, ssl_context=trust)
        self._patience = patience

    def urlopen(  # type: ignore[override]
        self, method: str, url: str, redirect: bool = False, **options: Any
    ) -> BaseHTTPResponse:
        fault = ""
        for is_last in self._patience:
            try:
                reply = super().urlopen(method, url, False, **options)
                if not (fault := _passing_fault(method, reply)):
                    return reply
                reply.drain_conn()
            except HTTPError as error:
                if is_last or is_untrusted(error):
                    raise
        raise KeptFailing(fault)


def is_untrusted(error: Exception) -> bool:
    return isinstance(error, SSLError) and "CERTIFICATE_VERIFY_FAILED" in str(error)


def error_code(reply: BaseHTTPResponse) -> str:
    found = _ERROR.match(reply.data or b"")
    return found[1].decode() if found else ""


def _passing_fault(method: str, reply: BaseHTTPResponse) -> str:
    if reply.status in _PASSING_STATUSES:
        return error_code(reply) or f"HTTP {reply.status}"
    if reply.status == 400 and error_code(reply) in _PASSING_CODES:
        return error_code(reply)
    # Joining parts and copying take long, so S3 sends 200 at once and any error in the body.
    return error_code(reply) if reply.status == 200 and method in ("POST", "PUT") else ""
