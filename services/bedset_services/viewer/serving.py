"""Starts the viewer: for one person on loopback, or for all the callers of a deployment."""

import socket
import ssl
import webbrowser
from contextlib import closing, suppress
from typing import Any

import uvicorn
from starlette.types import ASGIApp

from bedset.client import Client
from bedset.client.connection import Connection, Credentials
from bedset.client.scope import scope_of
from bedset.core.errors import InvalidInput
from bedset_services.runtime.calls.logs import log_event, start_logging
from bedset_services.runtime.host.settings import Settings
from bedset_services.viewer.app import viewer
from bedset_services.viewer.guard import AsTheCaller, Guard, OwnerOnly
from bedset_services.viewer.saving.on_disk import StudyOnDisk

LOOPBACK = "127.0.0.1"
# A browser keeps unsaved edits by address, so the same port finds them again.
USUAL_PORT = 8417
_PATIENCE_S = 10.0


def listen(port: int | None, host: str = LOOPBACK) -> socket.socket:
    """With no port, the usual one, or any if that is taken."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, USUAL_PORT if port is None else port), family=family)
    except OSError as error:
        if port is None:
            return listen(0, host)
        raise InvalidInput(f"Port {port} of {host} cannot be used: {error.strerror}.") from error
    # Otherwise the last piece of a reply waits some 40 ms to be sent.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve_to_owner(
    listener: socket.socket, client: Client, on_disk: StudyOnDisk | None, *, open_browser: bool
) -> None:
    """Until Ctrl-C."""
    link = f"http://{LOOPBACK}:{listener.getsockname()[1]}/#token="
    admission = OwnerOnly(
        scope_of(client.field("any")).connection,
        lambda token: print(f"For another browser: {link}{token}", flush=True),
    )
    print(f"The viewer is at {link}{admission.token}", flush=True)
    print("The link works once. Ctrl-C stops the viewer.", flush=True)
    if open_browser:
        webbrowser.open(link + admission.token)
    with suppress(KeyboardInterrupt):
        _server(Guard(viewer(admission, on_disk), is_loopback=True), drain_s=1).run([listener])


def serve_to_all(settings: Settings) -> None:
    """Until SIGTERM. Each caller reaches the services with their own token."""
    if not settings.peers:
        raise InvalidInput("The viewer needs BEDSET_PEERS, the endpoint of the services.")
    start_logging(settings.log_level)
    with listen(settings.port, settings.host) as listener:
        log_event("serving", services=["viewer"], port=listener.getsockname()[1])
        while _serve_until_renewal(settings, listener.dup()):
            log_event("certificates renewed")


def _serve_until_renewal(settings: Settings, listener: socket.socket) -> bool:
    """Whether it ended because the certificates' files changed."""
    authority, cert, key = files = settings.tls_client_ca, settings.tls_cert, settings.tls_key
    credentials, tls = Credentials(), dict[str, Any]()
    if cert:
        credentials = Credentials("", True, authority or "", cert, key or "", settings.peers_name)
        tls = {"ssl_certfile": cert, "ssl_keyfile": key}
        tls |= {"ssl_ca_certs": authority, "ssl_cert_reqs": ssl.CERT_REQUIRED} if authority else {}

    def contents() -> list[bytes]:
        return [file.read_bytes() for file in files if file]

    async def look_for_renewal() -> None:
        with suppress(OSError):
            server.should_exit |= contents() != in_use

    in_use = contents()
    with closing(Connection(settings.peers, credentials, _PATIENCE_S)) as connection:
        # A gateway on this machine passes on its own public name, which TLS vouches for.
        is_loopback = settings.host in (LOOPBACK, "localhost", "::1") and not tls
        app = Guard(viewer(AsTheCaller(connection)), is_loopback=is_loopback)
        watching = {"callback_notify": look_for_renewal, "timeout_notify": 1}
        server = _server(app, int(settings.drain_s), **watching, **tls)
        server.run([listener])
    return contents() != in_use


def _server(app: ASGIApp, drain_s: int, **options: Any) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,
        server_header=False,
        # Longer than a gateway keeps an idle connection, lest both close it at once.
        timeout_keep_alive=3700,
        timeout_graceful_shutdown=drain_s,
        **options,
    )
    return uvicorn.Server(config)
