"""Tables whose meaning lies elsewhere than in one plain heading."""

import numpy as np
import pytest
from pyproj import Transformer

from bedset.core.families import Family

FOOT = 0.3048
TOPS = {
    "a unit among capitals": "WELLREGNO,UNIT,TOP_DEPTH_FT_MD\nA-1,Heron Fm,5000\nA-1,Teal,5250\n",
    "a column of units": "Well,Pick,Depth,depth_ouom\nA-1,Heron Fm,5000,FT\nA-1,Teal,5250,FT\n",
    "feet in thousands": 'Well,Top,MD (ft)\nA-1,Heron Fm,"5,000"\nA-1,Teal,"5,250"\n',
    "a prognosis": "Well,Top,Prognosed MD,Actual MD\nA-1,Heron Fm,1500,1524\nA-1,Teal,1590,1600.2",
    "a zero": "Well,Top,MD\nA-1,Heron Fm,1524\nA-1,Wren,0\nA-1,Teal,1600.2\n",
    "a column a well": "Formation,A-1,A-2\nHeron Fm,1524,1530\nTeal,1600.2,\n",
    "names with spaces": "Well Surface MD\nA-1 Heron Fm 1524\nA-1 Teal 1600.2\n",
}
BASES = {
    "a thickness": "Top,MD (m),Thickness (m)\nHeron Fm,2000,40\nTeal Sand,2100,50\n",
    "nulls": "MD,ZONE_NAME\n2000,Heron Fm\n2040,-9999\n2100,Teal Sand\n2150,-9999\n",
    "German": "Horizont;Teufe von;Teufe bis\nHeron Fm;2000;2040\nTeal Sand;2100;2150\n",
    "no headings": "Heron Fm 2000 2040\nTeal Sand 2100 2150\n",
}
HEADS = {
    "other feet": ("Well,Lat,Long,RKB,Water Depth (feet)\nA,28.2,-89.1,82,3820", "kb_m", 82 * FOOT),
    "units of X": ("Well,X,Y,XY Unit,KB (m)\nA,790000,955000,ft,9", "x_m", 790000 * FOOT),
    "the ground": (
        "Well,Lat,Long,Elevation (m),Elev Ref\nA,38.5,-98,550,GL",
        "ground_level_m",
        550,
    ),
    "a base": ("POCO;LATITUDE_BASE_DD;LONGITUDE_BASE_DD\nA;-22,5;-40,25", "latitude", -22.5),
    "a year": ("Well,Lat27,Long27\nA,38.5,-98.2", "datum", "EPSG:4267"),
}
SURVEYS = {
    "norths by letter": "MD (ft),Inc,Azi(T),Azi(G)\n0,0,1,0\n1000,2,46,45\n",
    "feet in the doglegs": "MD,Inc,Azi,DLS (deg/100ft)\n0,0,0,0\n1000,2,45,0.2\n",
    "a dagger": "MD (ft),Inc,Azi\n0,0,0\n1000†,2,45\n",
    "unknown angles": "MD(ft),I(deg),A(deg)\n0,0,0\n1000,2,45\n",
    "as a log": "~V\nVERS. 2.0 :\n~C\nDEPT.F :\nDEVI.DEG :\nAZIM.DEG :\n~A\n0 0 0\n1000 2 45\n",
}
PLUGS = {
    "axes": "Depth,Por (%),Kz (mD),Kx (mD)\n1800,21,12,100\n1801,14,1,10\n",
    "a logarithm": "Depth,Por (%),LogK\n1800,21,2\n1801,14,1\n",
    "a power": "Depth,Por (%),Perm (10^-15 m2)\n1800,21,98.692\n1801,14,9.8692\n",
    "directions": "Depth,Dir,Por (%),Ka\n1800,H,21,100\n1800.1,V,20,3\n1801,H,14,10\n",
    "samples": "Sample,Depth,Por (%),Ka\n1,1800,21,100\n1V,1800.1,20,3\n2,1801,14,10\n",
    "logs beside": "Depth,Porosity,Permeability,GR\n1800,21,100,40\n1801,14,10,60\n",
    "spanned": "Depth,Porosity,Permeability,,,\n(m),(%),Vertical,,Horizontal,\n,,Kg,Kl,Kg,Kl\n"
    "1800,21,13,12,110,100\n1801,14,2,1,11,10\n",
}
FIRST, SECOND = (f"{x} 6200000\n{x + 90} 6200000\n{x} 6200090\n" for x in (500000, 501000))
POLYGONS = {
    "a blank line": f"{FIRST}\n{SECOND}",
    "nulls": f"{FIRST}-999 -999\n{SECOND}",
    "counts": f"3 1\n{FIRST}3 1\n{SECOND}",
    "numbers first": "".join(
        f"{n // 3} {line}\n" for n, line in enumerate((FIRST + SECOND).splitlines())
    ),
}


@pytest.mark.parametrize("case", TOPS)
def test_tops(read, case):
    (part, *_), _ = read(TOPS[case], "a.txt")
    assert (part.header.name, part.value["top"].tolist()) == ("A-1", ["Heron Fm", "Teal"])
    np.testing.assert_allclose(part.value["md_m"], [1524, 1600.2])


@pytest.mark.parametrize("case", BASES)
def test_bases(read, case):
    [part], _ = read(BASES[case], "a.txt", kind="tops")
    assert part.value["top"].tolist() == ["Heron Fm", "Teal Sand"]
    assert part.value["base_md_m"].tolist() == [2040, 2150]


@pytest.mark.parametrize("case", HEADS)
def test_wellheads(read, case):
    text, fact, right = HEADS[case]
    [part], _ = read(text, "a.csv")
    assert getattr(part.header, fact) == pytest.approx(right)


@pytest.mark.parametrize("case", SURVEYS)
def test_surveys(read, case):
    [part], _ = read(SURVEYS[case], "a.txt", kind="surveys")
    last = [part.value[name][-1] for name in ("md_m", "inclination", "azimuth")]
    assert last == pytest.approx([304.8, 2, 45])


def test_a_site_is_not_the_well(read):
    [part], _ = read("Site: Pad 3\nWell: A-1\nMD,Inc,Azi\n0,0,0\n900,2,45\n", "a.csv")
    assert part.header.name == "A-1"


@pytest.mark.parametrize(("velocity", "twt_ms"), [(2000, 1000), (6562, 1000), (4000, 500)])
def test_mean_velocities_tell_one_way_from_two(read, velocity, twt_ms):
    [part], _ = read(f"MD (m),Time (ms),Vavg\n500,250,{velocity}\n1000,500,{velocity}\n", "a.csv")
    assert part.value["twt_ms"][-1] == twt_ms


@pytest.mark.parametrize("case", PLUGS)
def test_permeability(read, case):
    [part], _ = read(PLUGS[case], "a.csv")
    values = part.value["permeability_md"]
    np.testing.assert_allclose(values[np.isfinite(values)], [100, 10], rtol=1e-4)


def test_derived_curves_are_not_the_logs(read):
    text = "Depth,GR,ILD_log10,PHIND\n900,0.1,0,12\n901,0.5,1,13\n902,0.9,2,15\n"
    [part], _ = read(text, "a.csv")
    np.testing.assert_allclose(part.value[Family.DEEP_RESISTIVITY], [1, 10, 100])
    assert [curve.mnemonic for curve in part.value.curves if curve.family] == ["ILD_log10_LINEAR"]


def test_tops_in_a_las_of_version_2(read):
    text = "~V\nVERS. 2.0 :\n~C\nDEPT.F :\nGR.GAPI :\n~Tops\nHeron Fm 5000\n~A\n4990 40\n5010 50\n"
    [log], _ = read(text, "a.las")
    assert list(log.beside[0].value) == [{"top": "Heron Fm", "md_m": 1524, "rank": "formation"}]


@pytest.mark.parametrize("case", POLYGONS)
def test_polygons(read, case):
    [part], _ = read(POLYGONS[case], "a.txt", kind="polygons")
    assert part.value["polygon"].tolist() == [1, 1, 1, 2, 2, 2]
    assert part.value["x_m"][[0, 3]].tolist() == [500000, 501000]


@pytest.mark.parametrize(
    ("title", "code", "x", "y"),
    [("# System: WGS 84 / UTM zone 31N\n", 32631, 512000.5, 6200100.5), ("", 4230, 2.501, 58.101)],
)
def test_a_horizon_is_moved_into_the_fields_system(read, title, code, x, y):
    rows = f"{title}{x} {y} 1500\n{x + 0.01} {y} 1510\n"
    [part], _ = read(rows, "a.dat", kind="horizon", crs="EPSG:23031")
    right = Transformer.from_crs(code, 23031, always_xy=True).transform(x, y)
    assert (part.value["x_m"][0], part.value["y_m"][0]) == pytest.approx(right, abs=0.1)


def test_a_level_may_stand_before_its_lines(read):
    rows = "512000 6200100 1432.5 10 30\n512025 6200100 1433 10 31\n512000 6200125 1431.5 11 30\n"
    [part], _ = read(rows, "heron_depth_ft.dat", kind="horizon")
    np.testing.assert_allclose(part.value["tvdss_m"], np.array([1432.5, 1433, 1431.5]) * FOOT)


def test_a_column_may_call_a_pick_a_base(read):
    [part], _ = read("Marker,MD (m),Top/Base\nHeron,2000,Top\nHeron,2040,Base\n", "a.csv")
    assert part.value["top"].tolist() == ["Heron", "Heron Base"]


def test_an_elevation_in_time_is_a_time(read):
    [part], _ = read("X,Y,Elevation time (ms)\n512000,6200100,-1432\n", "a.csv", kind="horizon")
    assert part.value["twt_ms"].tolist() == [1432]


def test_a_column_that_may_be_the_lacking_elevation_is_named(read):
    _, notes = read("Well,X,Y,Air gap (m)\nA,431000,6512000,28\n", "a.csv")
    assert any(note.severity == "warning" and "Air gap" in note.message for note in notes)
