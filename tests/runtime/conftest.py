from contextlib import ExitStack

import pytest

from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset_services.hosting import servicers
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.server import Server


@pytest.fixture
def serve(tmp_path):
    """Starts a real server in this process, over tmp_path/store, and returns its address."""
    with ExitStack() as stopping:

        def start(kinds=None, **settings):
            settings = Settings(**{"store": str(tmp_path / "store"), "port": 0} | settings)
            server = Server(kinds or servicers(["ingest", "conditioning"]), settings)
            stopping.callback(server.stop)
            return f"localhost:{server.port}"

        yield start


@pytest.fixture
def troll(tmp_path):
    return Store(DirectoryBackend(tmp_path / "store")).catalog("troll")
