"""Starts services: inside a command or a notebook, or as one replica of a deployment."""

import secrets
import signal
import threading
from collections.abc import Sequence
from pathlib import Path

from bedset.client import Client
from bedset.client.connection import SERVERS, SERVICES
from bedset.core.errors import InvalidInput, suggestion
from bedset_services.runtime.calls.logs import log_event, start_logging
from bedset_services.runtime.host.settings import Settings, load_settings
from bedset_services.runtime.server import Server
from bedset_services.runtime.servicer import Servicer, servicers_of


def start_embedded(store: str | Path | None, progress: bool) -> Client:
    settings = load_settings(store=store and str(store), host="127.0.0.1", port=0)
    local = {"tls_cert", "tls_key", "tls_client_ca", "tokens_file"}
    alone = {"oidc_issuer": "", "peers": "", "upload_part_bytes": 0}
    settings = settings.model_copy(update=dict.fromkeys(local) | alone)
    # Other users of this machine can reach its loopback ports too.
    token = secrets.token_urlsafe()
    server = Server(servicers(SERVERS), settings, owner_token=token)
    endpoint = f"127.0.0.1:{server.port}"
    return Client(endpoint, token=token, tls=False, progress=progress, on_close=server.stop)


def serve(services: Sequence[str], settings: Settings) -> None:
    """Serve until SIGTERM or SIGINT, and then drain."""
    if "study" in services and not settings.peers and set(SERVICES).difference(services):
        raise InvalidInput("The study service needs BEDSET_PEERS, the endpoint of the other six.")
    start_logging(settings.log_level)
    stopping = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stopping.set())
    server = Server(servicers(services or SERVERS), settings)
    try:
        server.join_deployment()
        while not stopping.wait(0.2):
            pass
        log_event("draining")
    finally:
        server.stop(settings.drain_s)
    log_event("stopped")


def servicers(services: Sequence[str]) -> list[type[Servicer]]:
    for name in services:
        if name not in SERVERS:
            raise InvalidInput(f"There is no service '{name}'. {suggestion(name, SERVERS)}")
    return [kind for name in dict.fromkeys(services) for kind in servicers_of(name)]
