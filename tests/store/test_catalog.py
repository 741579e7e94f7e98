from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import CorruptData, InsufficientData, InvalidInput, NotFound
from bedset.core.grids import Grid
from bedset.core.models import ModelState
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.store import volumes
from bedset.store.catalog import Store, manifest_key
from bedset.store.directory import DirectoryBackend
from bedset.store.manifests import Lineage
from tests.support.wells import make_log

NAME, MADE = "fields/troll/tables/t", Lineage("tests")
GRID = Grid(np.arange(3.0), np.arange(2.0), {"value": np.array([[1, 2, np.nan], [4, 5, 6]])}, "m")
TRACES = np.arange(70, dtype=np.float32).reshape(10, 7)


def save_volume(catalog, monkeypatch):
    monkeypatch.setattr(volumes, "BLOCK_BYTES", 4 * 7 * 4)
    number = np.arange(10)
    geometry = Geometry(number // 5, number % 5, number * 25.0, number * 0.0, 100.0, 4.0, 7)
    volume = volumes.new_volume(catalog.objects, "address", geometry)
    for block in volume.traces.missing_blocks():
        volume.traces.write_block(block, TRACES[volume.traces.rows_of(block)])
    return catalog.save("fields/troll/volumes/v", volume, MADE)


def test_old_revisions_stay_readable_and_a_repeat_adds_none(catalog):
    revisions = [catalog.save(NAME, Table.of(a=[n]), MADE).revision for n in (1, 2, 2, 1)]
    assert revisions == [1, 2, 2, 3]
    assert catalog.table(catalog.resolve(f"{NAME}@2"))["a"] == [2]
    catalog.delete(NAME, MADE)
    with pytest.raises(NotFound):
        catalog.resolve(NAME)
    assert catalog.table(catalog.resolve(f"{NAME}@3"))["a"] == [1]


def test_eight_racing_writers_each_get_their_own_revision(backend):
    def write(number):
        return Store(backend).catalog("troll").save(NAME, Table.of(a=[number]), MADE)

    with ThreadPoolExecutor(8) as pool:
        written = list(pool.map(write, range(8)))
    assert sorted(manifest.revision for manifest in written) == list(range(1, 9))
    catalog = Store(backend).catalog("troll")
    assert [catalog.table(catalog.resolve(m.reference))["a"][0] for m in written] == list(range(8))


def test_every_kind_of_value_comes_back(catalog, monkeypatch):
    log = make_log([1, 2.5], GR=[np.nan, 0.1 + 0.2], md_m=[7, 8])
    log = log.with_curves(replace(log.curves[1], names={7: "areia", 8: "folhelho ç"}))
    back = catalog.log(catalog.save(NAME, log, MADE))
    np.testing.assert_array_equal([back.md_m, back["GR"]], [log.md_m, log["GR"]])
    assert (back.curves[0].family, back.curves[1].names) == ("gamma_ray", log.curves[1].names)
    table = catalog.table(catalog.save(NAME, Table.of(top=["0042", ""], md_m=[1, 2]), MADE))
    assert table["top"].tolist() == ["0042", ""]
    model = catalog.model(catalog.save(NAME, ModelState("m", {"k": [1]}, {"w": np.eye(2)}), MADE))
    assert (model.settings, model.arrays["w"].tolist()) == ({"k": [1]}, [[1, 0], [0, 1]])
    grid = catalog.grid(catalog.save(NAME, GRID, MADE))
    np.testing.assert_array_equal(grid.layers["value"], GRID.layers["value"])
    volume = catalog.volume(save_volume(catalog, monkeypatch))
    np.testing.assert_array_equal(volume.traces.take(np.array([9, 0, 5])), TRACES[[9, 0, 5]])
    assert volume.geometry.levels[-1] == 124


def test_other_programs_read_the_bulk_data(tmp_path, monkeypatch):
    import pandas as pd
    import xarray
    import zarr

    catalog = Store(DirectoryBackend(tmp_path)).catalog("troll")
    log = catalog.save(NAME, make_log([1, 2], GR=[30, 40]), MADE)
    assert pd.read_parquet(tmp_path / log.objects["table"])["GR"].tolist() == [30, 40]
    traces = zarr.open_array(tmp_path / save_volume(catalog, monkeypatch).objects["traces"])
    np.testing.assert_array_equal(traces[:], TRACES)
    grid = tmp_path / catalog.save(NAME, GRID, MADE).objects["grid"]
    assert xarray.open_zarr(grid, consolidated=False, chunks=None)["value"].sel(x=1, y=1) == 5


def test_a_flipped_bit_anywhere_is_caught(backend, catalog, monkeypatch):
    def flip(key, at):
        data = bytearray(backend.get(key))
        data[at] ^= 1
        backend.put(key, bytes(data))

    table, volume = catalog.save(NAME, Table.of(a=[1]), MADE), save_volume(catalog, monkeypatch)
    flip(table.objects["table"], 40)
    flip(f"{volume.objects['traces']}/c.1.0", 3)
    flip(manifest_key(NAME, 1), backend.get(manifest_key(NAME, 1)).index(b'"rows":1') + 7)
    for read in (
        lambda: catalog.table(table),
        lambda: list(catalog.volume(volume).traces),
        lambda: Store(backend).catalog("troll").resolve(NAME),
    ):
        with pytest.raises(CorruptData):
            read()


def test_a_later_format_is_refused_rather_than_misread(backend, catalog):
    backend.put(manifest_key(NAME, 1), b'{"format": 99}')
    with pytest.raises(InsufficientData, match="Upgrade"):
        catalog.resolve(NAME)


@pytest.mark.parametrize(
    "name",
    ["fields/other/tables/t", "fields/troll/../other", "/fields/troll", "fields/troll/a\\b", ""],
)
def test_no_name_reaches_outside_the_field(tmp_path, name):
    catalog = Store(DirectoryBackend(tmp_path)).catalog("troll")
    for use in (catalog.find, catalog.latest, lambda n: catalog.save(n, Table({}), MADE)):
        with pytest.raises(InvalidInput):
            use(name)
