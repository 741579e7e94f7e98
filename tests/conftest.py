import os
import uuid
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset_services import embedded
from tests.support.processes import Processes
from tests.support.s3_server import S3Server

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A developer's own settings must not point the tests at their store or deployment.
for variable in [name for name in os.environ if name.startswith("BEDSET_")]:
    if variable != "BEDSET_TEST_DATA":
        del os.environ[variable]


@pytest.fixture(scope="session")
def public_data():
    """The folder of public wells and seismic. Tests that need it are skipped without it."""
    if not os.environ.get("BEDSET_TEST_DATA"):
        pytest.skip("BEDSET_TEST_DATA is not set")
    return Path(os.environ["BEDSET_TEST_DATA"]).absolute()


@pytest.fixture(scope="session")
def store_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("store")


@pytest.fixture(scope="session")
def client(store_folder):
    """A client of real servers of all six services."""
    with embedded(store_folder, progress=False) as client:
        yield client


@pytest.fixture
def field(client):
    """A new, empty field on those servers."""
    return client.field(f"test-{uuid.uuid4().hex[:8]}")


@pytest.fixture
def catalog(store_folder, field):
    """The same field, straight in the store."""
    return Store(DirectoryBackend(store_folder)).catalog(field.name)


@pytest.fixture(scope="session")
def s3_server(tmp_path_factory):
    with S3Server(tmp_path_factory.mktemp("s3")) as server:
        yield server


@pytest.fixture(scope="session")
def azure_server(tmp_path_factory):
    from tests.support.azure_server import AzureServer

    with Processes(tmp_path_factory.mktemp("azure")) as started:
        yield AzureServer(started)


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started


def pytest_collection_modifyitems(items):
    """The longest file goes first, so that the rest run beside it."""
    items.sort(key=lambda item: item.path.name != "test_whole_study.py")
