import pytest

from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend


@pytest.fixture(params=["directory", "s3"])
def backend(request, tmp_path):
    if request.param == "s3":
        return request.getfixturevalue("s3_server").backend()
    return DirectoryBackend(tmp_path / "store")


@pytest.fixture
def catalog(backend):
    return Store(backend).catalog("troll")
