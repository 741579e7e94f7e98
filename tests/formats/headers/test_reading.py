"""Headers as different companies fill them in. Right values are by hand, from the text."""

from dataclasses import asdict

import pytest

from tests.support.las_files import las_text


@pytest.fixture
def header_of(read):
    def header_of(lines, unit="M", **options):
        [part], notes = read(las_text({"GR.API :": [40, 50]}, lines, unit=unit), "a.las", **options)
        facts = {
            key: value for key, value in asdict(part.header).items() if value not in (None, "")
        }
        return facts, [note.message for note in notes if note.severity != "info"]

    return header_of


@pytest.mark.parametrize(
    ("lines", "kb_m"),
    [
        ("ELEV.M 25 : Elevation", 25),
        ("ELEV.M 300 : | ELEV_TYPE. GL :", None),
        ("ELEV.M 300 : Ground elevation", None),
        ("EKB.FT 1000 : | EGL.FT 990 :", 304.8),
        ("KB. 1,250.5 ft :", 381.1524),
        ("EKB. 1000' :", 304.8),
        ("EKB.M 31,5 :", 31.5),
        ("EKB.M 0 : | EDF.M 30 :", 30),
        ("EKB.M -999.25 : | ELZ.M 30 :", 30),
        ("EKB.M 31 : | EDF.M 30.7 : | LMF. Drill floor :", 30.7),
        ("EKB.M 305 : | EGL.M 300 : | LMF. GROUND LEVEL :", 300),
        ("EREF.M 300 : | EGL.M 300 : | EKB.M 305 : | LMF. KB :", 305),
        ("ELZ.M 5 : | PDAT. GL : | EPD.M 300 : | APD.M 5 :", 305),
        ("EPD.M 300 : | APD.M 5 : Elevation of Depth Reference above Permanent Datum", 305),
        ("ELEV.F KB 1000 GL 990 :", 304.8),
        ("ELEV.F 990 GL :", None),
        ("ELEVATION_KB.M 1,298 :", 1298),
        ("PDAT. MSL : | APD.M 25 :", 25),
        ("PDAT. G.L. : | EGL.M 300 : | APD.M 4 :", 304),
        ("PDAT. GL : | EPD.M 300 : | APD.M 304 :", 304),
        ("PDAT. GL : | APD.M 4 :", None),
        ("RTEL.M 22.5 : Rotary table elevation", 22.5),
        ("KBHT.M 4 : Kelly bushing height above ground", None),
        ("~P | ELEVKB.M 650 : Elevation, Kelly Bushing", 650),
        ("EKB.M 26 : | EGL.M -120 :", 26),
    ],
)
def test_the_elevation_is_that_of_the_depth_reference(header_of, lines, kb_m):
    facts, doubts = header_of(lines)
    assert (facts.get("kb_m"), doubts) == (kb_m and pytest.approx(kb_m), [])


@pytest.mark.parametrize(
    ("lines", "right"),
    [
        ("LAT. 38 30 00 N : | LON. 98 15 00 W :", {"latitude": 38.5, "longitude": -98.25}),
        ("LATI.S 19.75 : | LONG.E 116.5 :", {"latitude": -19.75, "longitude": 116.5}),
        ("LATI. 38.5 : | LONG. 98.25 : | API. 15-131-20161 :", {"longitude": -98.25}),
        ("LATI. 53 30 00 N : | LONG. 4 45 00 O :", {"longitude": 4.75}),
        ("LATI. 22 30 00 S : | LONG. 40 45 00 O :", {"longitude": -40.75}),
        ("LATI. 19.75 : | LONG. 116.5 : | GDAT. GDA94 :", {"latitude": -19.75, "longitude": 116.5}),
        ("LATI. 22.5 : | LONG. 40.75 : | GDAT. SAD69 :", {"latitude": -22.5, "longitude": -40.75}),
        ("LATI.-13/52/30 : | LONG.122/04/30 :", {"latitude": -13.875, "longitude": 122.075}),
        ("LATI. 38.5 : Latitude North | LONG. 98.25 : Longitude West", {"longitude": -98.25}),
        ("LATI. 58.5 : | LONG. 1.75 : Longitude, west negative", {"longitude": 1.75}),
        ("LATI.DMS 583000.0 : | LONG.DMS 14500.0 :", {"latitude": 58.5, "longitude": 1.75}),
        ("LAT. 18 : Lateral spacing | LONG. 64 : Long normal", {"latitude": None}),
        ("X. 2310 : From east line | Y. 330 : From south line", {"x_m": None}),
        ("X. 435 000.5 : | Y. 6 478 000 :", {"x_m": 435000.5, "y_m": 6478000}),
        ("LATI. 38.5 : | LONG. 261.75 :", {"longitude": -98.25}),
        (
            "LOC. Lat: 58 30 00 N Long: 1 45 00 E (ED50) : Location",
            {"longitude": 1.75, "datum": "EPSG:4230"},
        ),
        ("X. 1.75 : | Y. 58.5 :", {"latitude": 58.5, "x_m": None}),
        (
            "X.M 435000 : | Y.M 6478000 : | HZCS. UTM zone 31N : | GDAT. ED50 :",
            {"crs": "EPSG:23031"},
        ),
        (
            "X. 435000 E : | Y. 6478000 N : | UTM. 31 : | GDAT. ED50 :",
            {"x_m": 435000, "crs": "EPSG:23031"},
        ),
        (
            "X. 3937000 : | Y. 393700 : | HZCS. NAD27 Kansas South :",
            {"x_m": 1200000, "y_m": 120000},
        ),
        ("XCOORD.FT 1000000 : | YCOORD.FT 500000 :", {"x_m": 304800}),
        ("X. 0 : | Y. 0 : | LATI. 0 : | LONG. 0 :", {"x_m": None, "latitude": None}),
        ("X. -999.25 : | Y. -999.25 :", {"x_m": None}),
        ("UWI. 1.0 : | API. 00-000-00000 :", {"uwi": None, "api": None}),
        (
            "EGL.M -91 : | DFT. Versaclean OBM :",
            {"water_depth_m": 91, "ground_level_m": None, "mud": "oil"},
        ),
        ("DFT. KCl/Polymer/Glycol with 3% oil :", {"mud": "water"}),
        (
            "BS.MM 215.9 : | CBL.M 500 : | TDL.M 0 : | TDD.M 2100 :",
            {"bit_size_in": 8.5, "casing_shoe_m": 500, "total_depth_m": 2100},
        ),
        (
            'BS. 12 1/4" : | BHT.DEGF 212 : | SHT.DEGC 8 :',
            {"bit_size_in": 12.25, "bottom_hole_temperature_c": 100, "surface_temperature_c": 8},
        ),
        (
            "RMFS.OHMM 0.2 : | MFST.DEGF 68 : | RW.OHMM 0.05 : | TWS.DEGC 25 :",
            {"rmf_ohmm": 0.2, "rmf_temperature_c": 20, "rw_ohmm": 0.05, "rw_temperature_c": 25},
        ),
        ("RMF.OHMM 0.2 @ 68 F :", {"rmf_ohmm": 0.2, "rmf_temperature_c": 20}),
        (
            "RMF.OHMM 0 : | RMFT.F 0 : | BHT.F -999.25 :",
            {"rmf_ohmm": None, "bottom_hole_temperature_c": None},
        ),
    ],
)
def test_a_fact_is_in_its_canonical_unit_or_left_out(header_of, lines, right):
    facts, _ = header_of(lines)
    assert {key: facts.get(key) for key in right} == pytest.approx(right)


def test_a_bare_figure_is_in_the_units_that_go_with_the_depth_and_the_field(header_of):
    lines = "EKB. 1,000 : | BHT. 122 : | X. 3937000 : | Y. 393700 :"
    facts, _ = header_of(lines, "FT", crs="EPSG:26778")
    found = [facts[key] for key in ("kb_m", "bottom_hole_temperature_c", "x_m")]
    assert found == pytest.approx([304.8, 50, 1_200_000])


def test_degrees_that_cannot_be_read_are_a_warning(header_of):
    facts, [doubt] = header_of("LATI. 98.25 : | LONG. 38.5 :")
    assert "latitude" not in facts
    assert "no latitude and longitude" in doubt
