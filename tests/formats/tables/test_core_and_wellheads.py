"""Core sheets as laboratories write them, and wellheads as databases do."""

import io

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

# Each has plugs at 1524 and 1524.3048 m, of 21 and 14% porosity, and 140 and 6 mD along the beds.
SHEETS = {
    "headings that span columns": (
        "Routine core analysis,,,,,,\nWell:,A-1,,,,,\n"
        "Sample,Depth,Permeability,,Porosity,Saturation,\n"
        "Number,,Vertical,Horizontal,Helium,Oil,Water\n"
        ",ft,mD,mD,%,%,%\nCore No. 1,,,,,,\n1,5000,12,140,21,10,40\n2,5001,0.4,6,14,0,80\n"
        "Average,,6.2,73,17.5,5,60\n,,,,,,\n* fractured plug,,,,,,\n"
    ),
    "maximum, at 90 and vertical": (
        "Well,Sample,Depth ft,K90 mD,Kmax mD,Kvert mD,Porosity frac,Grain density\n"
        "A-1,1,5000,100,140,12,0.21,2.65\nA-1,2,5001,5,6,0.4,0.14,2.66\n"
    ),
    "to air and Klinkenberg's": (
        "Well,Driller depth (ft),Log depth (ft),Kair (mD),Klinkenberg Perm (mD),He Por (%)\n"
        "A-1,4990,5000,150,140,21\nA-1,4991,5001,7,6,14\n"
    ),
    "a test's pressure in brackets": (
        "Well,Depth (ft),Porosity (800 psi),Permeability (mD) (800 psi)\nA-1,5000,21,140\n"
        "A-1,5001,14,6\n"
    ),
    "spaces after commas": "Well, Depth (ft), Porosity (%), Perm Kh (mD)\nA-1, 5000, 21, 140\n"
    "A-1, 5001, 14, 6\n",
    "fractions called percent": "Well,MD (ft),Porosity (%),K (mD)\nA-1,5000,0.21,140\n"
    "A-1,5001,0.14,6\n",
    "with a core gamma ray": "Well,Plug,Depth (ft),GR,CPOR,CKHA\nA-1,1,5000,40,21,140\n"
    "A-1,2,5001,80,14,6\n",
    "Portuguese": "Poço;Prof. da amostra (ft);Porosidade (%);Permeabilidade horizontal (mD)\n"
    "A-1;5000;21,0;140\nA-1;5001;14,0;6\n",
    "with formations": "Well,Formation,Depth (ft),Phi (%),Kh (mD)\nA-1,Heron,5000,21,140\n"
    "A-1,Teal,5001,14,6\n",
}


@pytest.mark.parametrize("name", SHEETS)
def test_every_sheet_gives_the_same_plugs(read, name):
    [part], _ = read(SHEETS[name], "a.csv")
    assert (part.kind, part.header.name) == ("core", "A-1")
    plugs = [part.value[column] for column in ("md_m", "porosity", "permeability_md")]
    np.testing.assert_allclose(plugs, [[1524, 1524.3048], [0.21, 0.14], [140, 6]])


def test_words_among_the_numbers_are_missing_and_reported(read):
    text = "Depth (m),Por (%),Perm (mD)\n1,NMP,frac\n2,12,35*\n3,n.d.,-1\n4,8,<0.01\n5,9,2\n"
    [part], notes = read(text, "a.csv")
    np.testing.assert_array_equal(part.value["porosity"], [np.nan, 0.12, np.nan, 0.08, 0.09])
    np.testing.assert_array_equal(part.value["permeability_md"], [np.nan] * 4 + [2])
    assert any("'frac', '35*', '<0.01'" in note.message for note in notes)


def test_a_vertical_permeability_alone_is_used_with_a_warning(read):
    [part], notes = read("Depth (m),Kv (mD)\n1,5\n", "a.csv")
    assert part.value["permeability_md"].tolist() == [5]
    assert [note.severity for note in notes if "vertical" in note.message] == ["warning"]


def test_parquet_is_a_table_like_any_other(read):
    columns = {"WELL": ["A", "A"], "DEPTH [ft]": [1000.0, 1001.0], "GR": [50.0, None]}
    pq.write_table(pa.table(columns), saved := io.BytesIO())
    [part], _ = read(saved.getvalue(), "a.parquet")
    np.testing.assert_allclose(part.value.md_m, [304.8, 305.1048])
    np.testing.assert_array_equal(part.value["gamma_ray"], [50, np.nan])


MAPPED = {"name": "A-1", "x_m": 431000, "y_m": 6512000, "kb_m": 30.48}
ON_EARTH = {"name": "A-1", "latitude": -19.75, "longitude": -116.5}
HEADS = {
    "Petrel": (
        MAPPED,
        "# Petrel well head\n# Unit in X and Y direction: m\n# Unit in depth: ft\nVERSION 1\n"
        "BEGIN HEADER\nName\nUWI\nWell symbol\nSurface X\nSurface Y\nWell datum name\n"
        "Well datum value\nTD (MD)\nBottom hole X\nBottom hole Y\nEND HEADER\n"
        '"A-1" "" 3 431000 6512000 "KB" 100 9000 432000 6513000\n',
    ),
    "the bottom first": (
        MAPPED,
        "Well,BH_X,BH_Y,SURF_X,SURF_Y,GL (ft),KB (ft),TD (ft)\n"
        "A-1,1,2,431000,6512000,80,100,9000\n",
    ),
    "a collar": (MAPPED, "BHID,XCOLLAR,YCOLLAR,ZCOLLAR,DEPTH\nA-1,431000,6512000,30.48,500\n"),
    "UTM east and north": (
        MAPPED,
        "Wellbore name;NS UTM [m];EW UTM [m];Kelly bushing elevation [m];Water depth [m]\n"
        "A-1;6512000;431000;30,48;110\n",
    ),
    "no headings": (MAPPED, "A-1\t431000\t6512000\t30.48\t2500\n"),
    "Sodir's degrees": (
        ON_EARTH,
        "wlbWellboreName,wlbNsDeg,wlbNsMin,wlbNsSec,wlbNsCode,wlbEwDeg,wlbEwMin,wlbEwSec,wlbEwCode\n"
        "A-1,19,45,0,S,116,29,60,W\n",
    ),
    "the side in the heading": (ON_EARTH, "Well,Latitude (S),Longitude (W)\nA-1,19.75,116.5\n"),
    "a datum in the heading": (
        {**ON_EARTH, "datum": "EPSG:4267"},
        "Well Name,NAD27_LATITUDE,NAD27_LONGITUDE\nA-1,-19.75,-116.5\n",
    ),
    "two systems": (
        {**MAPPED, "crs": "EPSG:23031"},
        "Well,X_UTM31_ED50,X_RD,Y_RD,Y_UTM31_ED50,RT elevation (m)\nA-1,431000,1,2,6512000,30.48\n",
    ),
}


@pytest.mark.parametrize("name", HEADS)
def test_every_table_gives_its_wellhead(read, name):
    expected, text = HEADS[name]
    [part], _ = read(text, "a.csv", crs="EPSG:23031")
    assert part.kind == "wells"
    assert {key: getattr(part.header, key) for key in expected} == pytest.approx(expected)


def test_coordinates_with_no_unit_are_in_that_of_the_fields_system(read):
    [part], _ = read("Well,X,Y\nA,3937000,393700\n", "a.csv", crs="EPSG:26778")
    assert (part.header.x_m, part.header.y_m) == pytest.approx((1_200_000, 120_000))


def test_columns_that_may_be_the_position_are_not_passed_over_in_silence(read):
    _, notes = read("Well,Abscissa,Ordinate,KB (m)\nA,431000,6512000,28\n", "a.csv")
    assert [note.severity for note in notes if "'Abscissa'" in note.message] == ["warning"]
