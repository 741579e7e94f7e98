"""Who gets in, and as whom they reach the services."""

import secrets
import threading
from collections.abc import Callable
from typing import Protocol
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from bedset.client.connection import Connection
from bedset.core.errors import PermissionDenied, Unauthenticated
from bedset_services.viewer.replies import refusal

# The page runs only its own files, asks only its own server, and cannot turn text into markup.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-cache, private",
}
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_NEW_LINK = "Open the latest link that `bedset view` printed."


class Admission(Protocol):
    def connection(self, headers: Headers) -> Connection:
        """The services, as the sender of these headers may use them."""

    def redeem(self, token: str) -> str:
        """The key that a link's token is good for."""


class OwnerOnly:
    """A link works once. Its browser gets the key, and ``announce`` is told the next token."""

    def __init__(self, connection: Connection, announce: Callable[[str], None]) -> None:
        self.token = secrets.token_urlsafe()
        self._key = secrets.token_urlsafe()
        self._connection, self._announce = connection, announce
        self._lock = threading.Lock()

    def connection(self, headers: Headers) -> Connection:
        if not _is_same(_bearer(headers), self._key):
            raise Unauthenticated(f"This browser has not been let in. {_NEW_LINK}", "link")
        return self._connection

    def redeem(self, token: str) -> str:
        with self._lock:
            if not _is_same(token, self.token):
                raise Unauthenticated(f"That link has been used. {_NEW_LINK}", "link")
            self.token = secrets.token_urlsafe()
            self._announce(self.token)
        return self._key


class AsTheCaller:
    """It has no rights of its own: the services judge each caller's token."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def connection(self, headers: Headers) -> Connection:
        token = _bearer(headers)
        if not (token.isascii() and token.isprintable()):
            raise Unauthenticated("A token is made of ASCII letters, digits and marks.")
        return self._connection.acting_for(token)

    def redeem(self, token: str) -> str:
        raise Unauthenticated("This server takes your own token, and no link's.")


class Guard:
    """Refuses another site's requests, and gives every response the page's policy."""

    def __init__(self, app: ASGIApp, *, is_loopback: bool) -> None:
        self._app, self._is_loopback = app, is_loopback

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        fault = self._fault(Headers(scope=scope))
        app = refusal(PermissionDenied(fault)) if fault else self._app
        await app(scope, receive, send_with_policy)

    def _fault(self, headers: Headers) -> str:
        host, origin = headers.get("host", ""), headers.get("origin")
        # Any port will do, since a tunnel may have its own.
        if self._is_loopback and _host_name(host) not in _LOOPBACK:
            return "This server answers only to 127.0.0.1 and localhost."
        if origin is not None and origin.partition("://")[2] != host:
            return "This server answers only to its own page."
        return ""


def _host_name(host: str) -> str | None:
    try:
        return urlsplit(f"//{host}").hostname
    except ValueError:
        return None


def _bearer(headers: Headers) -> str:
    scheme, _, token = headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def _is_same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())
