"""Long tables are read in batches, and a long cell costs only its own length."""

import numpy as np
import pandas as pd
import pytest

from bedset.core.errors import UnreadableFile
from bedset.formats.options import Options
from bedset.formats.reading import read_file
from bedset.formats.reports import Report
from bedset.formats.tables.cells import packing

ROWS = 4000


@pytest.fixture
def frame(monkeypatch):
    monkeypatch.setattr(packing, "CELLS_IN_BATCH", 1000)
    curves = np.random.default_rng(0).normal([70, 2.4, 90, 9], [9, 0.1, 9, 0.2], (ROWS, 4)).round(5)
    curves[::7, 0] = np.nan
    place = {"Well": np.repeat(["Å-1", "Å-2"], ROWS // 2), "MD (m)": np.arange(ROWS) / 8}
    return pd.DataFrame(place | dict(zip(["GR", "RHOB", "DT", "CALI"], curves.T, strict=True)))


def read(path, kind="logs"):
    return read_file(path, Options(kind=kind), Report(path.name))


def test_a_table_of_many_batches_is_read_whole(frame, tmp_path):
    frame.to_csv(path := tmp_path / "logs.csv", index=False)
    parts = read(path)
    assert [part.header.name for part in parts] == ["Å-1", "Å-2"]
    np.testing.assert_array_equal(np.concatenate([p.value["GR"] for p in parts]), frame["GR"])


def test_a_fault_in_a_late_batch_is_named_by_its_line(frame, tmp_path):
    lines = frame[:3000].to_csv(index=False).splitlines()
    lines[2500] += ",1"
    (tmp_path / "logs.csv").write_text("\n".join(lines))
    with pytest.raises(UnreadableFile, match="line 2501: The row has 7 cells"):
        read(tmp_path / "logs.csv")


def test_one_long_remark_is_kept_and_does_not_widen_the_others(field, tmp_path):
    remarks = ["" if row % 2 else "plug" for row in range(3000)]
    remarks[5] = "a long remark" * 7700
    plugs = {"Well": "A", "Depth (m)": np.arange(3000) / 4, "Porosity": 0.2, "Remark": remarks}
    pd.DataFrame(plugs).to_csv(path := tmp_path / "core.csv", index=False)

    [report] = field.ingest.upload(path, kind="core", add_wells=True)
    field.ingest.export(report.resources, tmp_path / "out.parquet")
    core = field.read_well("A").core
    for table in (core, read(path, "core")[0].value):
        assert table["Remark"].itemsize == 16  # At one width, each would take 400 kB.
    assert (
        list(core["Remark"]) == list(pd.read_parquet(tmp_path / "out.parquet")["Remark"]) == remarks
    )
