"""Surveys and checkshots as contractors and programs export them."""

import numpy as np
import pytest

from bedset.core.errors import UnreadableFile
from bedset.core.trajectory import from_survey

# Each has stations at 0, 304.8 and 609.6 m, with inclinations 0, 5, 20 and azimuths 0, 135, 140.
LISTINGS = {
    "Compass": """\
                    Survey Report
Company:   Heron Oil            Local Co-ordinate Reference:  Well A-1
Well:      A-1                  TVD Reference:   KB @ 100.0usft (Rig 7)
Wellbore:  OH                   North Reference: Grid

  Measured                            Vertical                        Dogleg
   Depth     Inclination   Azimuth     Depth      +N/-S     +E/-W      Rate
   (ft)         (°)          (°)       (ft)       (ft)      (ft)     (°/100ft)
      0.0       0.00         0.00        0.0        0.0       0.0      0.00
  1,000.0       5.00       135.00      998.7      -30.8      30.8      0.50
    9 5/8" casing
  2,000.0      20.00       140.00    1,972.2     -193.6     172.5      1.50

Page 1 of 1
""",
    "remarks first": (
        "Well Name:,A-1,,,\nSurvey date:,2020-01-02,,,\nLatitude:,58.1,Longitude:,2.1,\n,,,,\n"
        "Comments,MD,Incl,Azim Grid,TVD\n,(m),(deg),(deg),(m)\nTie-In,0,0,0,0\n,304.8,5,135,304.4\n"
        "TD,609.6,20,140,601.1\n,,,,\nSurvey Type:,Def Survey,,,\n"
        "Error model:,ISCWSA Rev 4,95,2.79,\n"
    ),
    "remarks after the numbers": "Well A-1\nMD(m) INC AZI\n0 0 0 Tie on\n304.8 5 135\n"
    "609.6 20 140 TD\n",
    "quadrants": "Well,MD (ft),Drift,Direction\nA-1,0,0,N 0 E\nA-1,1000,5,S 45 E\n"
    "A-1,2000,20,S40E\n",
    "Sodir": "wlbName;wlbMD;wlbInclination;wlbAzimuth\nA-1;0;0;0\nA-1;304,8;5;135\n"
    "A-1;609,6;20;140\n",
    "NLOG": (
        "WELLBORE;AH_DEPTH;DEV_ANGLE;AZIMUTH;TV_DEPTH_NAP;DX_RD;DY_RD\nA-1;0;0;;-30;0;0\n"
        "A-1;304.8;5;135;274.4;9.4;-9.4\nA-1;609.6;20;140;571.1;52.6;-59\n"
    ),
    "true and grid": "Well,MD_m,Azi_True,Azi_Grid,Inc\nA-1,0,1,0,0\nA-1,304.8,136,135,5\n"
    "A-1,609.6,141,140,20\n",
    "a mine's": "HoleID,Depth (m),Inclination,Bearing\nA-1,0,-90,0\nA-1,304.8,-85,135\n"
    "A-1,609.6,-70,140\n",
    "a station surveyed twice": "Well,MD (m),Inc,Az\nA-1,0,0,0\nA-1,304.8,5,135\n"
    "A-1,304.8,5.1,136\n"
    "A-1,609.6,20,140\n",
    "no headings": "# Well: A-1\n0 0 0\n304.8 5 135\n609.6 20 140\n",
    "no headings, azimuth first": "A-1,0,0,0\nA-1,304.8,135,5\nA-1,609.6,140,20\n",
    "formations beside": "Well,MD (m),Inc,Azi,Formation\nA-1,0,0,0,\nA-1,304.8,5,135,\n"
    "A-1,609.6,20,140,Heron\n",
}


@pytest.mark.parametrize("name", LISTINGS)
def test_every_listing_gives_the_same_stations(read, name):
    [part], notes = read(LISTINGS[name], "a.txt")
    assert (part.kind, part.header.name) == ("surveys", "A-1")
    stations = [part.value[column] for column in ("md_m", "inclination", "azimuth")]
    np.testing.assert_allclose(stations, [[0, 304.8, 609.6], [0, 5, 20], [0, 135, 140]])
    assert not [note for note in notes if "TVD" in note.message and note.severity == "warning"]


def test_a_listing_gives_its_elevation_and_its_north(read):
    [part], _ = read(LISTINGS["Compass"].replace(": Grid", ": True"), "a.txt")
    assert part.header.kb_m == pytest.approx(30.48, abs=1e-3)
    assert set(part.value["north"]) == {"true"}
    assert read(LISTINGS["NLOG"], "a.csv")[0][0].header.kb_m == 30


# Straight down for 1000 m from 25 m above the sea, and then 500 m along a 3-4-5 triangle, eastward.
PATHS = {
    "OpendTect": "500000 6200000 -25 0\n500000 6200000 975 1000\n500300 6200000 1375 1500\n",
    "elevations, and no measured depth": (
        "Well,X,Y,Z (m)\nA,500000,6200000,25\nA,500000,6200000,-975\nA,500300,6200000,-1375\n"
    ),
    "measured depth first": (
        "MD (m),TVD (m),TVDSS (m),Easting,Northing\n0,0,-25,500000,6200000\n"
        "1000,1000,975,500000,6200000\n1500,1400,1375,500300,6200000\n"
    ),
    "offsets": (
        "Surface X: 500000 m\nSurface Y: 6200000 m\nKB: 25 m\nMD (m),TVD (m),N/S (m),E/W (m)\n"
        "0,0,0,0\n1000,1000,0.0 N,0.0 E\n1500,1400,0.0 N,300.0 E\n"
    ),
}


@pytest.mark.parametrize("name", PATHS)
def test_a_path_of_points_passes_through_them(read, name):
    [part], _ = read(PATHS[name], "a.txt")
    path, md_m = from_survey(part.value, None), np.array([500.0, 1250, 1500])
    assert (part.header.x_m, part.header.y_m, part.header.kb_m) == (500000, 6200000, 25)
    np.testing.assert_allclose(path.tvd_at(md_m), [500, 1200, 1400])
    np.testing.assert_allclose(path.offset_at(md_m), [[0, 150, 300], [0, 0, 0]])


def test_a_sidetrack_starts_from_its_tie_in(read):
    text = (
        "MD (m),Inc,Azi,TVD (m),NS (m),EW (m)\n2000,60,90,1500,10,900\n2100,60,90,1550,10,986.6\n"
    )
    path = from_survey(read(text, "a.csv")[0][0].value, None)
    assert path.tvd_at(np.array([2050.0])) == pytest.approx(1525)
    assert path.offset_at(np.array([2000.0])) == pytest.approx((900, 10))


def test_a_vertical_depth_beyond_the_measured_one_is_never_believed(read):
    with pytest.raises(UnreadableFile, match="line 3: The path moves further than its measured"):
        read("MD (m),TVD (m),DX (m),DY (m)\n0,0,0,0\n100,328,0,0\n", "a.csv")
    [part], notes = read("MD (m),Inc,Azi,TVD (m)\n0,0,0,0\n100,0,0,328\n", "a.csv")
    assert "tvd_m" not in part.value
    assert [n.severity for n in notes if "greater than the measured" in n.message] == ["warning"]


def test_one_wells_conflict_does_not_sink_the_others(read):
    text = "Well,MD (m),Inc,Azi\nA,0,0,0\nA,9,1,1\nB,0,0,0\nB,9,5,1\nB,9,30,90\n"
    (_, second), notes = read(text, "a.csv")
    assert second.value["inclination"].tolist() == [0, 5]
    assert [note.place for note in notes if note.severity == "warning"] == ["a.csv line 6"]


# Each has 510 and 960 ms, two-way, at 500 and 1000 m.
SHOTS = {
    "Petrel": (
        "md_m",
        "# Petrel checkshots format\n# Unit in depth: m\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\n"
        "TWT picked\nMD\nWell\nAverage velocity\nInterval velocity\nEND HEADER\n"
        '5e5 62e5 -475 -510 500 "A 1" 1862 2222\n5e5 62e5 -975 -960 1000 "A 1" 2031 -999\n',
    ),
    "a VSP report": (
        "md_m",
        "Level,Measured Depth,Vertical Depth,Observed Time,Vertical One-Way Time,Velocity\n"
        ",m,m,s,s,m/s\n1,500,475,0.27,0.255,1862\n2,1000,975,0.49,0.48,2222\n",
    ),
    "one-way by its preamble": (
        "md_m",
        "# Times are one-way\nDepth(m) Time(ms)\n500 255\n1000 480\n",
    ),
    "elevations": ("tvdss_m", "Z (m);TWT (s)\n-500;0,51\n-1000;0,96\n"),
    "below the kelly bushing": ("tvd_m", "TVD (m)\tOWT (ms)\n500\t255\n1000\t480\n"),
    "no headings, time first": ("md_m", "0.51 500\n0.96 1000\n"),
}


@pytest.mark.parametrize("name", SHOTS)
def test_every_table_gives_the_same_checkshots(read, name):
    depth, text = SHOTS[name]
    [part], _ = read(text, "a.txt")
    assert (part.kind, list(part.value.columns)) == ("checkshots", [depth, "twt_ms"])
    np.testing.assert_allclose(list(part.value.columns.values()), [[500, 1000], [510, 960]])


def test_wells_under_an_unknown_heading_are_not_run_together(read):
    text = "Lease,MD (m),TWT (ms)\nA,500,510\nA,900,850\nB,400,410\nB,800,790\n"
    assert [part.header.name for part in read(text, "a.csv")[0]] == ["A", "B"]


def test_times_that_no_rock_has_are_reported(read):
    _, notes = read("MD (m),TWT (ms)\n1000,250\n3000,700\n", "a.csv")
    assert [note.severity for note in notes if "8,889 m/s" in note.message] == ["warning"]
