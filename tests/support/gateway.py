"""The production overlay on loopback: Envoy, with its real configuration, and every service."""

import hashlib
import socket
import urllib.request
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
    addresses = {name: [server.address()] for name, server in servers.items()}
    port = Gateway(processes, tls, addresses).port
    return {
        "BEDSET_ENDPOINT": f"localhost:{port}",
        "BEDSET_CA": str(tls / "ca.crt"),
        "BEDSET_TOKEN": TOKEN,
    }


class Gateway:
    """Envoy as the manifests run it, but on loopback. ``replicas`` are addresses by service."""

    def __init__(self, processes, tls, replicas, public_tls=None):
        folder, overlay = processes.folder, ROOT / "deploy/overlays/production"
        moved = {"/etc/public-tls": public_tls or tls, "/etc/tls": tls, "/etc/gateway": folder}
        for file in (overlay / "envoy.yaml", *overlay.glob("certificates/*.yaml")):
            text = file.read_text()
            for place, here in moved.items():
                text = text.replace(place, str(here))
            (folder / file.name).write_text(text)
        config = yaml.safe_load((folder / "envoy.yaml").read_text())
        self.port, self.admin_port, nobody = free_ports(3)
        config["admin"]["address"] = _loopback(self.admin_port)
        config["static_resources"]["listeners"][0]["address"] = _loopback(self.port)
        for cluster in config["static_resources"]["clusters"]:
            ports = [one.split(":")[1] for one in replicas.get(cluster["name"], [f":{nobody}"])]
            cluster["load_assignment"]["endpoints"][0]["lb_endpoints"] = [
                {"endpoint": {"address": _loopback(port)}} for port in ports
            ]
        (folder / "envoy.yaml").write_text(yaml.safe_dump(config))
        deployment = next(yaml.safe_load_all((ROOT / "deploy/base/gateway/gateway.yaml").open()))
        [self.container] = deployment["spec"]["template"]["spec"]["containers"]
        arguments = [one.replace("/etc/gateway", str(folder)) for one in self.container["args"]]
        process = processes.start(BIN / "envoy", *arguments)
        eventually(lambda: "starting workers" in process.log.read_text() or process.poll())
        assert process.poll() is None, process.log.read_text()
        eventually(lambda: _is_listening(self.port))

    def about(self, page):
        with urllib.request.urlopen(f"http://127.0.0.1:{self.admin_port}/{page}") as reply:
            return reply.read().decode()


def _loopback(port):
    return {"socket_address": {"address": "127.0.0.1", "port_value": int(port)}}


def _is_listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False
