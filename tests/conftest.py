import gc
import os
import uuid
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset_services import embedded
from tests.support.folders import ROOT
from tests.support.processes import Processes
from tests.support.s3_server import S3Server

LONGEST_FIRST = (
    "study/test_whole_study.py",
    "viewer/test_in_browser.py",
    "runtime/test_random_histories.py",
    "services/test_study_service.py",
    "study/stages/test_seismic.py",
    "study/stages/test_default_pay.py",
    "study/stages/test_correlation_and_maps.py",
    "study/stages/test_facies.py",
    "study/stages/test_conditioning.py",
    "study/stages/test_petrophysics.py",
    "study/test_folder_of_exports.py",
    "test_first_release.py",
)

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


@pytest.fixture
def stored(store_folder, field):
    """Gives every file that the store has for the field, with the time when it was written."""
    own = field.name.removeprefix("fields/")

    def stored():
        folders = (*store_folder.glob(f"*/{own}"), *store_folder.glob(f"*/*/{own}"))
        paths = (path for folder in folders for path in folder.rglob("*") if path.is_file())
        return {path: path.stat().st_mtime_ns for path in paths}

    return stored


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
    """The long files go first, so that neither worker is left to run one alone at the end."""
    places = {ROOT / "tests" / name: place for place, name in enumerate(LONGEST_FIRST)}
    items.sort(key=lambda item: places.get(item.path, len(places)))


def pytest_collection_finish():
    """Modules and tests live to the end, and looking through them for garbage is wasted."""
    gc.freeze()
    gc.set_threshold(50_000)
