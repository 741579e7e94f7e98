"""Real exports, unedited. Expected values come from each file's own text, split in the test."""

import csv
import re

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from bedset.core.trajectory import from_survey


def words(path, first=0):
    """The rows of a text whose ``first`` word is a number."""
    rows = (line.split() for line in path.read_text(encoding="latin-1").splitlines())
    return [
        row for row in rows if len(row) > first and re.fullmatch(r"-?[\d.]+(E.\d+)?", row[first])
    ]


def records(path, encoding="utf-8-sig"):
    with path.open(encoding=encoding, newline="") as file:
        return list(csv.DictReader(file))


def cells(path):
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(skip_empty_area=False)


def numbers(rows, *places):
    def number(cell):
        return float(cell) if re.fullmatch(r"[-\d.eE+]+", str(cell).strip()) else np.nan

    return np.array([[number(row[place]) for row in rows] for place in places])


def assert_columns(part, names, expected, tolerance=1e-6):
    found = [part.value[name] for name in names.split()]
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=tolerance)


def picks(parts):
    return {(p.header.identity, row["top"], row["md_m"]) for p in parts for row in p.value}


@pytest.fixture
def exports(public_data):
    return public_data / "exports"


@pytest.mark.parametrize(
    ("name", "well", "top", "depth"),
    [
        ("exports/tops/L07-01 Stratigraphy Data.csv", "Well", "Stratigraphical Unit", "Top"),
        ("exports/tops/strat_litho_wellbore.csv", "wlbName", "lsuName", "lsuTopDepth"),
        ("exports/tops/wfmp_tops.csv", "uwi", "form", "depth"),
        ("reek/tops.csv", "well", "top", "md_m"),
    ],
)
def test_tops_in_rows(read, public_data, name, well, top, depth):
    rows = records(public_data / name)
    assert picks(read(public_data / name)[0]) == {(r[well], r[top], float(r[depth])) for r in rows}


def test_tops_of_petrel_opendtect_and_spreadsheets(read, exports):
    path = exports / "tops/petrel.dat"
    rows = re.findall(r'(\S+) +Other +"(.*?)" +"(.*?)"', path.read_text())
    assert picks(read(path)[0]) == {(well, top, float(md)) for md, top, well in rows}
    path = exports / "tops/F02-1_markers.txt"
    assert picks(read(path)[0]) == {("", " ".join(top), float(md)) for md, *top in words(path)}
    path = exports / "tops/F3-well-markers.xls"
    assert picks(read(path)[0]) == {(r[0], r[1], float(r[5])) for r in cells(path)[1:]}
    path = exports / "tops/Northernlights_wellpicks_modified.csv"
    rows = [list(row.values()) for row in records(path, "cp1252")]
    assert picks(read(path)[0]) == {("", r[0].strip(), float(r[3])) for r in rows if r[0]}


def test_volves_official_picks(read, exports):
    path = exports / "tops/Well_picks_Volve_v1.dat"
    lines = [line for line in path.read_text().splitlines() if line.startswith("  NO ")]
    given = {(x[2:27].strip(), x[27:68].strip(), float(x[78:87])) for x in lines if " NR " not in x}
    parts, _ = read(path)
    # Two level wells cross surfaces from below, and are given the units that they enter there.
    assert {well for well, _, _ in picks(parts) ^ given} == {"NO 15/9-F-11 B", "NO 15/9-F-14"}
    assert {(well, md) for well, _, md in picks(parts)} == {(well, md) for well, _, md in given}


@pytest.mark.parametrize("name", ["well_f12_deviation.asc", "Torosa_1.dev"])
def test_a_petrel_paths_angles_lead_to_its_own_points(read, exports, name):
    [part], _ = read(exports / "surveys" / name)
    md_m, x_m, y_m, z_m = numbers(words(exports / "surveys" / name), 0, 1, 2, 3)
    path, head = from_survey(part.value, None), part.header
    np.testing.assert_allclose(head.kb_m - path.tvd_at(md_m), z_m, rtol=0, atol=0.05)
    np.testing.assert_allclose(path.offset_at(md_m), [x_m - head.x_m, y_m - head.y_m], atol=0.5)


def test_surveys(read, public_data, exports):
    stations = "md_m inclination azimuth"
    path = exports / "surveys/volve_path_15_9-19_A.txt"
    assert_columns(read(path)[0][0], stations, numbers(words(path), 0, 1, 2))
    path = exports / "surveys/Well_Surveys_Projected_to_TD.csv"
    rows = re.findall(r"(?m)^,([\d.]+),([\d.]+),([\d.]+),", path.read_text())
    assert_columns(read(path)[0][0], stations, numbers(rows, 0, 1, 2))
    path = exports / "surveys/well-10H.xls"
    rows = [row for row in cells(path) if str(row[11]).startswith("N 4")]
    assert_columns(read(path)[0][0], stations, numbers(rows, 1, 2, 3) * [[0.3048], [1], [1]])
    path = exports / "surveys/borehole_survey.xlsx"
    for part in read(path)[0]:
        rows = [row for row in cells(path) if row[0] == part.header.name]
        assert_columns(part, stations, numbers(rows, 1, 3, 2))
    for part in read(path := public_data / "reek/surveys.csv")[0]:
        rows = [row for row in records(path) if row["well"] == part.header.name]
        assert_columns(part, stations, numbers(rows, *stations.split()) % [[1e9], [360], [360]])
    [track], _ = read(exports / "surveys/F02-1.track")
    assert (track.header.x_m, track.header.kb_m, track.value["tvd_m"][-1]) == (606554, 30, 1695)


@pytest.mark.parametrize(
    ("name", "columns", "places", "scales"),
    [
        ("F02-1_TD.txt", "md_m twt_ms", (0, 1), (1, 1000)),
        ("F02-01_DT_TVDSS.txt", "tvdss_m twt_ms", (0, 1), (1, 1)),
        ("volve_checkshot_15_9_19A.txt", "tvdss_m tvd_m twt_ms", (3, 2, 4), (-1, 1, 1)),
    ],
)
def test_checkshots(read, exports, name, columns, places, scales):
    path = exports / "checkshots" / name
    expected = np.unique(numbers(words(path, 1), *places) * np.array(scales)[:, None], axis=1)
    assert_columns(read(path)[0][0], columns, expected)


def test_core(read, public_data, exports):
    def assert_plugs(path, expected, scales):
        [part], _ = read(path, kind="core")
        expected = expected[:, np.argsort(expected[0], kind="stable")] * np.array(scales)[:, None]
        assert_columns(part, "md_m porosity permeability_md", expected)

    path = exports / "core/15-9-19-A_RCA.xls"
    assert_plugs(path, numbers(cells(path)[5:], 2, 9, 5), (1, 0.01, 1))
    path = exports / "core/Core_data.xlsx"
    assert_plugs(path, numbers(cells(path)[1:], 3, 5, 7), (1, 0.01, 1))
    path = exports / "core/porperm_data_well_AST02.csv"
    plugs = numbers(records(path), "depth", "porosity", "permeability_measured")
    assert_plugs(path, plugs, (1, 1, 1.01325e15))
    path = public_data / "rocks/arab-d/co3_core.xlsx"
    assert_plugs(path, numbers([["", *row] for row in cells(path)[1:]], 0, 4, 3), (1, 1, 1))


def test_described_intervals(read, exports):
    [part], _ = read(path := exports / "core/15_9-19A_Facies.xlsx")
    found = [(row["top_m"], row["base_m"], row["facies"]) for row in part.value]
    assert sorted(found) == sorted(
        (float(row[4]), float(row[5]), row[6].strip()) for row in cells(path)[1:]
    )
    [part], _ = read(path := exports / "core/P-63_cuttings.csv")
    rows = list(csv.reader(path.read_text().splitlines()))[4:-1]
    assert_columns(part, "top_m base_m", numbers(rows, 0, 1) * 0.3048)


@pytest.mark.parametrize(
    ("name", "headings"),
    [
        ("exports/wells/Well_Headers.csv", "Name X Y Lat Lon DFE"),
        ("exports/wells/wellbore_coordinates.csv", "wlbWellboreName wlbEwUtm wlbNsUtm wlbNsDecDeg"),
        ("reek/wells.csv", "well x_m y_m"),
    ],
)
def test_wellheads(read, public_data, name, headings):
    well, *facts = headings.split()
    for part, row in zip(read(public_data / name)[0], records(public_data / name), strict=True):
        head = part.header
        found = [head.x_m, head.y_m, head.latitude, head.longitude, head.kb_m][: len(facts)]
        assert (head.name, found) == (row[well], pytest.approx([float(row[key]) for key in facts]))


def test_a_collar_table_with_no_headings(read, exports):
    parts, _ = read(path := exports / "wells/borehole_collar.xlsx")
    found = [[p.header.name, p.header.x_m, p.header.y_m, p.header.kb_m] for p in parts]
    assert found == [row[:4] for row in cells(path)]


def test_logs_in_tables(read, public_data):
    path = public_data / "exports/logs/WA1.txt"
    depth, gamma = numbers(words(path), 0, 2)
    log = read(path, depth_unit="ft")[0][0].value
    np.testing.assert_allclose(
        [log.md_m, np.nan_to_num(log["GR"], nan=-999)], [depth * 0.3048, gamma]
    )
    for name, depth, curve in (
        ("exports/logs/qsiwell2.csv", "DEPTH", "GR"),
        ("reek/wells/WI_3.csv", "md_m", "PHIT"),
    ):
        rows = [
            {key.split()[0]: cell for key, cell in row.items()}
            for row in records(public_data / name)
        ]
        log = read(public_data / name)[0][0].value
        np.testing.assert_allclose([log.md_m, log[curve]], numbers(rows, depth, curve))
    log = read(path := public_data / "rocks/arab-d/main_well.xlsx")[0][0].value
    np.testing.assert_allclose([log.md_m, log["RHOB"]], numbers(cells(path)[1:], 0, 2))


@pytest.mark.parametrize(
    ("name", "place", "first", "level"),
    [
        ("Segment_XY_Single-line-header.dat", "x_m y_m", 0, 2),
        ("Segment_XY_No-header_NULLs.dat", "x_m y_m", 0, 2),
        ("Segment_XY-and-ILXL_Multi-line-header_Z-only.dat", "x_m y_m", 0, 4),
        ("Segment_ILXL_Multi-line-header.dat", "inline crossline", 0, 2),
        ("Segment_ILXL_No-header.dat", "inline crossline", 0, 2),
        ("Top_Heimdal_subset.txt", "inline crossline", 0, 2),
        ("F3_Multi-H2-H4_ILXL_Single-line-header.dat", "inline crossline", 1, 3),
        ("IESX2D_horizon_extract.txt", "x_m y_m", 0, 4),
    ],
)
def test_horizons_as_points(read, exports, name, place, first, level):
    parts, _ = read(path := exports / "horizons" / name)
    expected = numbers(words(path, first), first, first + 1, level)
    found = [np.concatenate([p.value[c] for p in parts]) for c in (*place.split(), "twt_ms")]
    np.testing.assert_allclose(found, expected[:, expected[2] < 1e29], rtol=1e-12)


def test_iesx_holds_the_points_that_opendtect_also_wrote_as_rows(read, exports):
    rows = words(exports / "horizons/Segment_XY_Single-line-header.dat")
    [part], _ = read(exports / "horizons/Segment_IESX.dat")
    assert_columns(part, "x_m y_m twt_ms", numbers(rows, 0, 1, 2), tolerance=0.011)


def test_a_zmap_grid_runs_down_its_columns_from_the_north_west(read, exports):
    [part], _ = read(path := exports / "horizons/NStopo.dat")
    header, body = path.read_text().split("@")[1:]
    west, _, _, north = map(float, header.splitlines()[2].split(",")[2:6])
    corner = part.value.rows((part.value["x_m"] == west) & (part.value["y_m"] == north))
    assert corner["tvdss_m"].tolist() == [-float(body.split()[0])]


def test_reeks_surfaces_agree_across_formats_and_hold_its_published_volumes(read, public_data):
    from scipy.spatial import KDTree

    top, text, plain, base = (
        read(public_data / "reek/surfaces" / name)[0][0].value
        for name in (
            "topreek_rota.gri",
            "topreek_rota.fgr",
            "topreek_nonrota.zmap",
            "basereek_rota.gri",
        )
    )
    np.testing.assert_allclose(list(text.columns.values()), list(top.columns.values()), atol=0.01)
    nodes = KDTree(np.column_stack([top["x_m"], top["y_m"]]))
    nearest = nodes.query(np.column_stack([plain["x_m"], plain["y_m"]]))[1]
    assert np.median(np.abs(top["tvdss_m"][nearest] - plain["tvdss_m"])) < 1
    for contact_m, million_m3 in ((1620, 109.1), (1640, 211.3)):
        heights_m = np.clip(np.minimum(base["tvdss_m"], contact_m) - top["tvdss_m"], 0, None)
        assert heights_m.sum() * 20**2 / 1e6 == pytest.approx(million_m3, abs=0.06)


def test_reeks_polygons(read, public_data):
    folder = public_data / "reek/polygons"
    for name in ("closedpoly1.pol", "top_upper_reek_faultpoly.pol"):
        points = numbers(words(folder / name), 0, 1, 2)
        [part], _ = read(folder / name)
        assert_columns(part, "x_m y_m z", points[:, points[0] != 999])
        assert part.value["polygon"][-1] == np.count_nonzero(points[0] == 999)
    [zmap], _ = read(folder / "top_upper_reek_faultpoly.zmap")
    assert_columns(zmap, "polygon x_m y_m z", list(part.value.columns.values()), tolerance=0.3)


def test_a_petrel_volume_in_depth(read, exports):
    geometry = read(exports / "seismic/volve10r12-full-z-il10117sub.sgy")[0].geometry
    assert (geometry.axis, geometry.levels[0], geometry.levels[-1]) == ("depth", 4, 4500)
