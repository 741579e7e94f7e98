"""What is exported, as lascheck, lasio, segyio and pyproj read it."""

import json
import struct
from dataclasses import asdict, replace

import lascheck
import lasio
import numpy as np
import pandas as pd
import pyproj
import pytest
import segyio
from segyio import TraceField as Field

from bedset.core.grids import Grid
from bedset.store import encoding
from bedset.store.manifests import Lineage
from tests.support.las_files import las_text

KANSAS, SURVEY_FOOT = "EPSG:26778", 1200 / 3937
HEADER = (
    "COMP. Heron Oil : | FLD. Oxbow : | API. 15-131-20220 : | EKB.M 304.8 : | X. 2100000 : | "
    "Y. 300000 : | ~P | MATR. SAND : | RMF.OHMM 0.2 : | RMFT.DEGF 68 : | BHT.DEGC 90 : | DFT. GEL :"
)
VALUES = np.array([[30.48, 60.96, np.nan], [91.44, 121.92, 152.4]])
MAP = Grid(
    (2e6 + 100 * np.arange(3)) * SURVEY_FOOT, (3e5 + 100 * np.arange(2)) * SURVEY_FOOT,
    {"value": VALUES}, "m", KANSAS,
)  # fmt: skip


@pytest.fixture
def well(field, tmp_path):
    text = las_text({"NPHI.V/V :": "fraction"}, HEADER, depth=6000 + np.arange(40) / 2, unit="FT")
    (tmp_path / "in.las").write_text(text)
    field.ingest.upload(tmp_path / "in.las", settings={"crs": KANSAS})
    return field.read_well("A-1")


@pytest.fixture
def export_map(field, catalog, tmp_path):
    def export_map(ending, grid=MAP, **options):
        content = encoding.write(catalog.objects, grid)
        stored = catalog.commit(f"{field.name}/maps/top", content, Lineage("test"))
        return field.ingest.export(stored.reference, tmp_path / f"top.{ending}", **options)

    return export_map


def write_line(path, cards, x, y, in_feet=False):
    spec = segyio.spec()
    spec.format, spec.samples, spec.tracecount = 5, np.arange(4) * 4, 6
    with segyio.create(path, spec) as file:
        file.text[0] = segyio.tools.create_text_header(dict(enumerate(cards, start=1)))
        file.bin[segyio.BinField.MeasurementSystem] = 2 if in_feet else 0
        for n in range(6):
            file.trace[n] = np.full(4, n != 2, np.float32)
            file.header[n] = {
                Field.CDP: 100 + n,
                Field.EnergySourcePoint: 950 + n // 2,
                Field.TraceIdentificationCode: 2 if n == 2 else 1,
                Field.CDP_X: x + 100 * n,
                Field.CDP_Y: y,
            }
    return path


def positions(path):
    with segyio.open(path, ignore_geometry=True) as file:
        first = file.header[0]
        return [
            first[axis] / -first[Field.SourceGroupScalar] for axis in (Field.CDP_X, Field.CDP_Y)
        ]


@pytest.mark.parametrize(("feet", "top", "kb"), [(False, 1828.8, 304.8), (True, 6000, 1000)])
def test_las_passes_lascheck_and_reads_back_the_same(client, field, well, tmp_path, feet, top, kb):
    [path] = field.ingest.export_wells(tmp_path / "out", feet=feet)
    assert lascheck.read(str(path)).get_non_conformities() == []
    las = lasio.read(path)
    found = [las.well[key].value for key in ("COMP", "FLD", "API", "STRT", "EKB", "X")]
    assert found == ["Heron Oil", "Oxbow", "15-131-20220", top, kb, 2_100_000]
    again = client.field(f"{field.name}-again")
    again.ingest.upload(path)
    assert asdict(again.read_well("A-1").header) == pytest.approx(asdict(well.header))
    np.testing.assert_allclose(again.read_well("A-1").log["neutron"], well.log["neutron"])


def test_no_sample_is_moved_to_suit_the_step(field, tmp_path):
    depth = 1000.03 + np.arange(40) / 2
    (tmp_path / "in.las").write_text(las_text({"GR.API :": "gamma"}, depth=depth))
    field.ingest.upload(tmp_path / "in.las")
    las = lasio.read(field.ingest.export_wells(tmp_path / "out")[0])
    np.testing.assert_allclose(las.index, depth, rtol=0, atol=1e-9)
    assert las.well["STEP"].value == 0.5


def test_a_table_in_feet_says_so(field, well, tmp_path):
    [path] = field.ingest.export_wells(tmp_path, format="csv", feet=True)
    assert pd.read_csv(path)["MD [ft]"][0] == 6000


def test_a_grid_is_in_its_system_s_unit_with_a_prj_beside_it(export_map):
    path = export_map("asc")
    words = path.read_text().split()
    assert list(map(float, words[5:10:2])) == pytest.approx([1_999_950, 299_950, 100])
    assert float(words[12]) == 91.44
    assert pyproj.CRS(path.with_suffix(".prj").read_text()).to_epsg() == 26778


def test_irap_runs_along_each_row_from_the_south_west(export_map):
    mesh = [2_000_000, 2_000_200, 300_000, 300_100]
    numbers = list(map(float, export_map("irap", feet=True).read_text().split()))
    assert numbers[:12] == [-996, 2, 100, 100, *mesh, 3, 0, 2_000_000, 300_000]
    assert numbers[19:] == [100, 200, 9999900, 300, 400, 500]
    data = export_map("gri", feet=True).read_bytes()
    assert struct.unpack_from(">3i6f", data) == (32, -996, 2, *mesh, 100, 100)
    assert struct.unpack(">i3fi", data[-20:]) == (12, 300, 400, 500, 12)


def test_a_map_of_no_system_has_no_prj_and_its_contours_say_that_they_are_in_metres(export_map):
    unplaced = replace(MAP, crs="")
    assert not export_map("asc", unplaced).with_suffix(".prj").exists()
    assert "in metres" in json.loads(export_map("geojson", unplaced).read_text())["description"]


@pytest.mark.parametrize("lines", [2, 39])
@pytest.mark.parametrize("in_feet", [False, True])
def test_segy_keeps_its_input_s_facts_through_two_round_trips(field, tmp_path, lines, in_feet):
    cards = [f"STEP {n:02} " + "OF THE PROCESSING, " * 3 + "IL BYTE 9" for n in range(lines)]
    path = write_line(tmp_path / "line.sgy", cards, 2_100_000, 300_000, in_feet)
    for _ in range(2):
        field.ingest.upload(path, settings={"crs": KANSAS})
        field.ingest.export("volumes/line", path)
        assert positions(path) == pytest.approx([2_100_000, 300_000], abs=0.01)
    with segyio.open(path, ignore_geometry=True) as file:
        text = "".join(bytes(one).decode() for one in file.text)
        assert file.attributes(Field.ShotPoint)[:].tolist() == [950, 950, 951, 951, 952, 952]
        assert file.attributes(Field.TraceIdentificationCode)[:].tolist() == [1, 1, 2, 1, 1, 1]
    assert all(card[:7] in text for card in cards)
    assert text.count("WRITTEN BY BEDSET") == 1
    assert all(words in text for words in ("PROPERTY: line", "Kansas South", "US SURVEY FEET"))


def test_segy_of_another_stated_system_is_moved_into_the_field_s(field, tmp_path):
    cards = ["DATUM: WGS 84", "PROJECTION: UTM ZONE 31N"]
    field.ingest.upload(
        write_line(tmp_path / "a.sgy", cards, 622_721, 5_909_960), settings={"crs": "EPSG:23031"}
    )
    # ED50 places the southern North Sea some 93 m further east and 210 m further north.
    moved = positions(field.ingest.export("volumes/a", tmp_path / "out.sgy"))
    assert moved == pytest.approx([622_814, 5_910_170], abs=10)


def test_a_flag_of_feet_that_is_meant_for_depth_leaves_metres_alone(field, tmp_path):
    path = write_line(tmp_path / "a.sgy", ["LINE 1"], 638_000, 4_130_000, in_feet=True)
    field.ingest.upload(path, settings={"crs": "EPSG:26714"})
    assert positions(field.ingest.export("volumes/a", tmp_path / "out.sgy")) == [638_000, 4_130_000]


@pytest.mark.parametrize(("feet", "step"), [(False, 3.048), (True, 10)])
def test_a_depth_axis_has_its_own_unit_beside_a_system_in_feet(field, tmp_path, feet, step):
    path = write_line(tmp_path / "a.sgy", ["LINE 1"], 2_100_000, 300_000)
    segy = {"axis": "depth", "sample_interval": 3.048}
    field.ingest.upload(path, settings={"crs": KANSAS}, segy=segy)
    written = field.ingest.export("volumes/a", tmp_path / "b.sgy", feet=feet)
    with segyio.open(written, ignore_geometry=True) as file:
        assert file.samples[1] == pytest.approx(step)
    field.ingest.upload(written)
    assert field.resource(f"{field.name}/volumes/b").attributes["step"] == pytest.approx(3.048)
    again = field.ingest.export("volumes/b", tmp_path / "c.sgy")
    assert positions(again) == pytest.approx([2_100_000, 300_000], abs=0.01)
