"""The objects, as tools that have no Bedset code read them."""

import duckdb
import numpy as np
import xarray

from bedset.core.volumes import Geometry
from bedset.formats.segy import write_segy


def test_duckdb_takes_what_is_missing_for_null(field, store_folder):
    logs = {"md_m": [1, 2, 3, 4], "GR [gAPI]": [10, None, 90, 50]}
    field.ingest.upload_table(logs, "run", kind="logs", well="A")
    plugs = {"md_m": [1, 2, 3], "porosity": [0.25, None, 0.1], "facies": ["sand", "shale", None]}
    [core] = field.ingest.upload_table(plugs, "plugs", kind="core", well="A").resources

    def asked(columns, name):
        path = store_folder / field.resource(name).objects["table"]
        return duckdb.sql(f"select {columns} from '{path}'").fetchall()[0]

    assert asked("count(*) filter (porosity > 0.2), count(facies)", core) == (1, 2)
    assert asked("avg(GR), max(GR)", "wells/a/logs/run") == (50, 90)
    np.testing.assert_array_equal(field.read_well("A").log["GR"], [10, np.nan, 90, 50])
    assert field.read_table(core)["facies"].tolist() == ["sand", "shale", ""]


def test_xarray_opens_a_volume_with_its_lines_and_times(field, store_folder, tmp_path):
    inline, crossline = np.divmod(np.arange(12), 4) + np.array([[100], [20]])
    geometry = Geometry(inline, crossline, 25.0 * crossline, 25.0 * inline, 1000, 4, 5)
    values = (inline * 1000 + crossline)[:, None] + np.arange(5, dtype=np.float32) / 8
    (tmp_path / "survey.sgy").write_bytes(b"".join(write_segy(geometry, [values])))
    field.ingest.upload(tmp_path / "survey.sgy")
    path = store_folder / field.resource("volumes/survey").objects["volume"]
    traces = xarray.open_zarr(path, consolidated=False, chunks=None)["traces"]
    cube = traces.set_index(trace=["inline", "crossline"]).unstack()
    assert cube.sel(inline=102, crossline=21, sample=1008) == 102_021.25
    assert traces["sample"].attrs["units"] == "ms"
