"""The production overlay on loopback: Envoy, with its real configuration, and every service."""

import hashlib
import socket
from contextlib import suppress

import yaml

from bedset.client.connection import SERVICES
from tests.support.certificates import write_certificates
from tests.support.processes import BIN, ROOT, eventually
from tests.support.s3_server import free_ports

TOKEN = "a-token-for-the-tests"


def deploy(processes, store_settings):
    """Start it all, and return the variables with which a client reaches it."""
    tls, tokens = write_certificates(processes.folder / "tls"), processes.folder / "tokens.toml"
    digest = hashlib.sha256(TOKEN.encode()).hexdigest()
    tokens.write_text(f'[tests]\nsha256 = "{digest}"\nroles = ["*:writer"]\n')
    settings = store_settings | {
        "BEDSET_TLS_CERT": str(tls / "tls.crt"),
        "BEDSET_TLS_KEY": str(tls / "tls.key"),
        "BEDSET_TLS_CLIENT_CA": str(tls / "ca.crt"),
        "BEDSET_TOKENS_FILE": str(tokens),
    }
    servers = {name: processes.serve(name, **settings) for name in SERVICES}
    peers = ",".join(f"{name}={server.address()}" for name, server in servers.items())
    servers["study"] = processes.serve(
        "study", **settings, BEDSET_PEERS=peers, BEDSET_PEERS_NAME="bedset-internal"
    )
    text = (ROOT / "deploy/overlays/production/envoy.yaml").read_text()
    config = yaml.safe_load(text.replace("/etc/public-tls", str(tls)).replace("/etc/tls", str(tls)))
    [port] = free_ports(1)
    config["static_resources"]["listeners"][0]["address"] = _loopback(port)
    for cluster in config["static_resources"]["clusters"]:
        [target] = cluster["load_assignment"]["endpoints"][0]["lb_endpoints"]
        target["endpoint"]["address"] = _loopback(servers[cluster["name"]].address().split(":")[1])
    (processes.folder / "envoy.yaml").write_text(yaml.safe_dump(config))
    processes.start(BIN / "envoy", "-c", "envoy.yaml", "--concurrency", 1, "--disable-hot-restart")
    eventually(lambda: _is_listening(port))
    return {
        "BEDSET_ENDPOINT": f"localhost:{port}",
        "BEDSET_CA": str(tls / "ca.crt"),
        "BEDSET_TOKEN": TOKEN,
    }


def _loopback(port):
    return {"socket_address": {"address": "127.0.0.1", "port_value": int(port)}}


def _is_listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False
