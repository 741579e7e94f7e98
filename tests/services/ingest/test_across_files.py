"""What one file leaves open, and the field's others settle."""

import numpy as np
import pytest

from bedset.core.errors import BedsetError
from bedset.core.volumes import Geometry
from bedset.formats.segy import write_segy
from bedset.v1.calls_pb2 import SEVERITY_WARNING


def las(well="A-1", unit="M", depths=(1000, 1500), kb="", more=""):
    rows = "".join(f"{depth} 50\n" for depth in depths)
    return (
        f"~V\nVERS. 3.0 :\nDLM. SPACE :\n~W\nNULL. -999.25 :\nWELL. {well} :\n{kb}"
        f"~C\nDEPT.{unit} :\nGR.GAPI :\n{more}~A\n{rows}"
    )


@pytest.fixture
def upload(field, tmp_path):
    """Uploads texts by their files' names, and gives the warnings."""

    def upload(files, **options):
        for name, text in files.items():
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        reports = field.ingest.upload(*(tmp_path / name for name in files), **options)
        return [n.message for one in reports for n in one.notes if n.severity == SEVERITY_WARNING]

    return upload


def test_tables_with_no_unit_follow_logs_in_feet_that_came_earlier(field, upload):
    upload({"a.las": las(unit="FT", depths=(5000, 6000), kb="EKB.FT 100 :\n")})
    warnings = upload(
        {
            "tops.csv": "Well,Formation,Top,Base\nA-1,Heron,5000,5250\n",
            "heads.csv": "Well,X (m),Y (m),KB\nA-1,500000,6200000,101\n",
            "dev.csv": "Well,MD,Inc,Azi\nA-1,0,0,0\nA-1,6000,2,0\n",
        }
    )
    well = field.read_well("A-1")
    assert (well.tops[0].md_m, well.tops[0].base_md_m) == pytest.approx((1524, 1600.2))
    assert (well.header.kb_m, well.survey["md_m"][-1]) == pytest.approx((30.7848, 1828.8))
    assert not warnings


def test_tops_that_fit_the_logs_only_as_metres_stay_metres(field, upload):
    files = {"a.las": las(unit="FT", depths=(5000, 6000)), "t.csv": "Top,MD\nHeron,1600\n"}
    assert any("taken as metres" in warning for warning in upload(files))
    assert field.read_well("A-1").tops[0].md_m == 1600


def test_tops_far_below_logs_in_metres_are_reported(upload):
    [warning] = upload({"a.las": las(), "t.csv": "Top,MD (m)\nHeron,4000\n"})
    assert "far below the logs of A-1" in warning


def test_checkshots_follow_a_survey_that_comes_later(field, upload):
    shots = "TVDSS (m),TWT (ms)\n475,500\n975,950\n"
    upload({"a.las": las(kb="EKB.M 25 :\n"), "shots.csv": shots})
    upload({"dev.csv": "MD (m),Inc,Azi\n0,60,0\n3000,60,0\n"})
    np.testing.assert_allclose(field.read_well("A-1").checkshots["md_m"], [1000, 2000])


def test_tops_below_sea_level_need_an_elevation(field, upload):
    tops, told = {"t.csv": "Top,Z (m)\nHeron,-1100\n"}, {"columns": {"tvdss_m": "Z"}}
    upload({"a.las": las()})
    with pytest.raises(BedsetError, match="A-1 has no elevation"):
        upload(tops, kind="tops", **told)
    upload({"w.csv": "Well,KB (m)\nA-1,25\n"})
    upload(tops, kind="tops", **told)
    assert field.read_well("A-1").tops[0].md_m == 1125


def test_tops_give_a_wellhead_only_to_a_well_that_has_none(field, upload):
    rows = "{0},Seabed,100,100,-75,500000,6200000\n{0},Heron,1200,1100,-1075,500300,6200000\n"
    tops = "Well,Top,MD,TVD,TVDSS,X,Y\n" + rows.format("A-1") + rows.format("B-2")
    upload({"a.las": las(), "b.las": las("B-2", kb="EKB.M 26 :\n"), "tops.csv": tops})
    upload({"a.las": las()})
    heads = [(well.header.kb_m, well.header.x_m) for well in field.wells()]
    assert heads == [(25, 500000), (26, 500000)]


def test_a_well_that_its_tops_show_to_deviate_is_not_taken_for_vertical(field, upload):
    tops = "Top,MD (m),TVD (m),TVDSS (m),X,Y\nSeabed,100,100,75,5e5,62e5\n"
    tops += "Heron,1100,900,875,500600,62e5\n"
    [warning] = upload({"a.las": las(), "tops.csv": tops})
    well, md_m = field.read_well("A-1"), np.array([1100.0])
    assert "A-1 deviates but has no survey" in warning
    np.testing.assert_allclose([well.tvdss_at(md_m), well.position_at(md_m)[0]], [[875], [500600]])
    upload({"dev.csv": "MD (m),Inc,Azi\n0,0,0\n1500,0,0\n"})
    assert not upload({"tops.csv": tops})


def test_a_table_is_of_the_well_in_its_name_and_never_of_its_sidetrack(field, upload):
    upload({"a.las": las("15/9-F-1"), "b.las": las("15/9-F-12")})
    survey = "MD (m),Inc,Azi\n0,0,0\n900,3,0\n"
    upload({"path_15_9-F-12_final.csv": survey})
    assert ["trajectory" in well.parts for well in field.wells()] == [False, True]
    with pytest.raises(BedsetError, match="names no well"):
        upload({"path_15_9-F-1_B.csv": survey})


def test_doubts_about_wells_that_are_left_out_are_not_reported(upload):
    tops = "Well,Top,MD (m)\nA-1,Heron,1100\nZ-9,Heron,1100\nZ-9,Heron,1104\n"
    [warning] = upload({"a.las": las(), "tops.csv": tops})
    assert "match no log" in warning


def test_las_3_gives_its_tops_core_and_survey_beside_its_log(field, upload):
    groups = (
        "~Tops_Definition\nTOPT.F : Top depth\nTOPB.F : Base\nTOPN. : Name\n"
        '~Tops_Data | Tops_Definition\n4000 -999.25 "Teal Sand"\n'
        "~Core_Definition\nCORET.M : Top\nCOREB.M : Base\nPCORE.PU : Core porosity {F}\n"
        "~Core_Data | Core_Definition\n1300 1301 21\n"
        "~Inclinometry_Definition\nMD.M :\nAZIM.DEG :\nDEVI.DEG :\n"
        "~Inclinometry_Data | Inclinometry_Definition\n0 0 0\n1500 90 4\n"
    )
    assert not upload({"a.las": las(more=groups)})
    well = field.read_well("A-1")
    assert [(top.name, top.md_m, top.base_md_m) for top in well.tops] == [
        ("Teal Sand", 1219.2, None)
    ]
    assert (well.core["porosity"][0], well.survey["inclination"][1]) == (0.21, 4)


def survey(axis="time"):
    """Lines 25 m apart, with inlines numbered to the north and crosslines to the west."""
    inline, crossline = np.indices((3, 4)).reshape(2, -1) + np.array([[100], [300]])
    x_m, y_m = 500000 - 25.0 * (crossline - 300), 6200000 + 25.0 * (inline - 100)
    geometry = Geometry(inline, crossline, x_m, y_m, 0, 4, 5, axis)
    return b"".join(write_segy(geometry, [np.zeros((12, 5), np.float32)]))


@pytest.mark.parametrize(("axis", "column"), [("time", "twt_ms"), ("depth", "tvdss_m")])
def test_a_volume_places_a_horizon_of_lines_and_gives_its_domain(field, upload, axis, column):
    for _ in ("read", "recalled"):
        upload({"cube.sgy": survey(axis), "heron.txt": "100 300 812.5\n102 303 820\n104 303 825\n"})
    table = field.read_table("horizons/heron")
    np.testing.assert_allclose(table["x_m"], [500000, 499925, 499925])
    np.testing.assert_allclose(table["y_m"], [6200000, 6200050, 6200100])
    assert table[column].tolist() == [812.5, 820, 825]


@pytest.mark.parametrize(
    ("level", "column", "value"),
    [(1077, "tvdss_m", 1077), (3530, "tvdss_m", 1075.944), (950, "twt_ms", 950)],
)
def test_a_horizon_that_meets_its_tops_is_in_depth(field, upload, level, column, value):
    files = {
        "a.las": las(),
        "wells.csv": "Well,X,Y,KB (m)\nA-1,500000,6200000,25\n",
        "tops.csv": "Top,MD (m)\nHeron Fm,1100\n",
        "Top_Heron.dat": f"500010.0 6200000.0 {level}\n500035.0 6200000.0 {level}\n",
    }
    upload(files)
    assert field.read_table("horizons/top-heron")[column][0] == pytest.approx(value)


def test_a_lacking_log_is_warned_of_only_if_no_run_has_it(upload):
    head = "~V\nVERS. 2.0 :\n~W\nWELL. {} :\n~C\nDEPT.M :\n{} :\n~A\n"
    rows = "1000 2300\n1001 2400\n1002 2200\n"
    runs = {"a": ("A-1", "Q7."), "b": ("A-1", "RHOB.K/M3"), "c": ("B-1", "Q8.")}
    warnings = upload({f"{name}.las": head.format(*run) + rows for name, run in runs.items()})
    assert ["Q8" in one for one in warnings if "No curve was" in one] == [True]


def test_true_north_is_reported_where_it_cannot_be_turned(upload):
    files = {
        "a.las": las(),
        "heads.csv": "Well,X (m),Y (m),KB (m)\nA-1,500000,6200000,30\n",
        "dev.csv": "Well,MD (m),Inc,Azimuth (true)\nA-1,0,0,0\nA-1,1500,2,0\n",
    }
    [warning] = upload(files)
    assert "true north" in warning
