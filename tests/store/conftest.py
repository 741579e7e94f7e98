import pytest

from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend


@pytest.fixture(params=["directory", "s3", "azure"])
def backend(request, tmp_path):
    if request.param != "directory":
        return request.getfixturevalue(f"{request.param}_server").backend()
    return DirectoryBackend(tmp_path / "store")


@pytest.fixture
def catalog(backend):
    return Store(backend).catalog("troll")
