"""A real Azure Blob server (Azurite) on loopback."""

import uuid

from azure.storage.blob import ContainerClient

from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.host.storage import open_backend
from tests.support.certificates import write_certificates
from tests.support.processes import ROOT, eventually, needed
from tests.support.s3_server import free_ports

AZURITE = ROOT / "tests/azurite/node_modules/.bin/azurite-blob"
ACCOUNT, KEY, CONTAINER = "test", "dGVzdGtleQ==", "bedset"


class AzureServer:
    """It has TLS, without which it would take no bearer token."""

    def __init__(self, processes):
        needed(AZURITE.exists(), "Azurite, from `npm ci` in tests/azurite")
        self.tls = write_certificates(processes.folder / "tls")
        [port] = free_ports(1)
        self.port = port
        process = processes.start(
            *(AZURITE, "--blobHost", "127.0.0.1", "--blobPort", port, "--disableTelemetry"),
            *("--skipApiVersionCheck", "--inMemoryPersistence", "--silent", "--oauth", "basic"),
            *("--cert", self.tls / "tls.crt", "--key", self.tls / "tls.key"),
            AZURITE_ACCOUNTS=f"{ACCOUNT}:{KEY}",
        )
        eventually(lambda: "successfully listens" in process.log.read_text())
        self.endpoint = f"https://localhost:{port}/{ACCOUNT}"
        key = {"account_name": ACCOUNT, "account_key": KEY}
        trust = str(self.tls / "ca.crt")
        ContainerClient(self.endpoint, CONTAINER, key, connection_verify=trust).create_container()

    def settings(self, **more):
        """Those of a new, empty store."""
        return {
            "store": f"azure://{CONTAINER}/{uuid.uuid4().hex[:8]}",
            "azure_endpoint": self.endpoint,
            "azure_key": KEY,
            "store_ca": self.tls / "ca.crt",
            "store_pause_s": 0.005,
        } | more

    def backend(self, **more):
        settings = Settings(**self.settings(**more))
        return open_backend(settings.store, settings)
