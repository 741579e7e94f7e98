"""Which files are of one well, and where it stands, through real servers."""

import numpy as np
import pytest

from tests.support.las_files import las_text


@pytest.fixture
def upload(field, tmp_path):
    """Uploads a log for each (name, header lines) and a file for each keyword; gives warnings."""

    def upload(*logs, crs="", **tables):
        texts = {f"{name}.csv": text for name, text in tables.items()}
        for number, (well, header) in enumerate(logs):
            texts[f"run{number}.las"] = las_text({"GR.API :": "gamma"}, header, well=well)
        for name, text in texts.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        reports = field.ingest.upload(*(tmp_path / name for name in texts), settings={"crs": crs})
        return [note.message for report in reports for note in report.notes if note.severity == 3]

    return upload


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("first", "second", "wells"),
    [
        (("Crane 1", "API. 15-131-20220 :"), ("1", "UWI. 15131202200000 :"), 1),
        (("Crane 1", "API. 015-131-20220-00-01 :"), ("Crane OWWO", "API. 151312022000 :"), 1),
        (("Elk 2", "API. 05-123-20220 :"), ("Elk", "API. 5123202200000 :"), 1),
        (("Crane 1", "API. 15-131-20220-00 :"), ("Crane 1", "API. 15-131-20220-01 :"), 2),
        (("BA-5", "API. 17 725 40296 :"), ("BA-5 ST", "API. 17 725 40296 :"), 2),
        (("1", "API. 15-131-20220 :"), ("1", "API. 15-131-20221 :"), 2),
        (("Elk 1", "UWI. 1.0 :"), ("Crane 4", "UWI. 1.0 :"), 2),
        (("Elk 1", "API. 99-999-99999 :"), ("Crane 4", "API. 99-999-99999 :"), 2),
        (("Elk 1", "API. 15-131-00000 :"), ("Crane 4", "API. 15-131-00000 :"), 2),
        (("NO 15/9-19 A", ""), ("15_9-19A", ""), 1),
        (("15/9-19 A", "UWI. NO 15/9-19 A :"), ("19A", "UWI. 15/9-19 A :"), 1),
        (("15/9-19 A", ""), ("15/9-19", ""), 2),
        (("15/9-F-1", ""), ("15/9-F-1 C", ""), 2),
        (("7FU  0128  AL", ""), ("7-FU-128-AL", ""), 1),
        (("F02-1", ""), ("F2-01", ""), 1),
        (("CRANE #1-4", ""), ("Crane No. 1-4", ""), 1),
        (("Crane 1-4", ""), ("Crane 14", ""), 2),
        (("X", "UWI. 00/03-30-074-10W4/0 :"), ("Y", "UWI. 100033007410W400 :"), 1),
        (("X", "UWI. 100033007410W400 :"), ("X", "UWI. 100033007410W402 :"), 2),
    ],
)
def test_files_are_of_one_well_only_if_their_numbers_or_names_say_so(
    field, upload, first, second, wells, order
):
    upload(*(first, second)[::order])
    assert len({well.label for well in field.wells()}) == len(field.wells()) == wells


@pytest.mark.parametrize(
    ("text", "joins"),
    [("15131202200000", True), ("15-131-20220", True), ("F-12", True), ("15-131-20220-01", False)],
)
def test_a_row_finds_its_well_by_api_number_or_short_name(field, upload, text, joins):
    upload(("15/9-F-12", "API. 15-131-20220-00-00 :"), tops=f"Well,Top,MD (m)\n{text},Heron,2005\n")
    assert len(field.wells()[0].tops) == joins


def test_positions_in_other_systems_come_into_the_field_s(field, upload):
    # On the central meridian of zone 31, which is 3 degrees from the edge of zone 32.
    warnings = upload(
        ("A", "X. 500000 : | Y. 0.01 : | HZCS. WGS 84 / UTM zone 31N :"),
        ("B", "LATI. 0.0000001 : | LONG. 3 : | GDAT. WGS84 :"),
        crs="EPSG:32632",
    )
    first, second = ((well.header.x_m, well.header.y_m) for well in field.wells())
    assert first == pytest.approx(second, abs=0.05)
    assert first[0] == pytest.approx(500_000 - 668_882, abs=2)
    assert not warnings


def test_a_system_in_feet_gives_metres(field, upload):
    # Kansas South has its origin at 36 40' N, 98 30' W, and a false easting of 2,000,000 feet.
    upload(("A", "LATI. 36 40 00 N : | LONG. 98 30 00 W : | GDAT. NAD27 :"), crs="EPSG:26778")
    header = field.wells()[0].header
    assert (header.x_m, header.y_m) == pytest.approx((2e6 * 1200 / 3937, 0), abs=0.02)


def test_an_assumed_datum_is_stated_once(upload):
    places = [(name, f"LATI. 58.4{n} : | LONG. 1.9 :") for n, name in enumerate("ABC")]
    [warning] = upload(*places, crs="EPSG:23031")
    assert "A, B, C name no datum, and were taken to be on ED50" in warning


def test_a_well_an_ocean_from_the_others_is_a_warning(upload):
    sides = {"A": "58.4", "B": "58.5", "C": "-58.4"}
    logs = [(name, f"LATI. {side} : | LONG. 1.9 : | GDAT. WGS84 :") for name, side in sides.items()]
    warnings = upload(*logs)
    assert {warning[:2] for warning in warnings} == {"C "}
    assert any("km from the other wells" in warning for warning in warnings)


def test_degrees_beside_coordinates_of_no_known_system_are_a_warning(upload):
    [warning] = upload(("A", "X. 435000 : | Y. 6478000 :"), ("B", "LATI. 58.4 : | LONG. 1.9 :"))
    assert "Only degrees place B" in warning


@pytest.mark.parametrize(
    ("north", "turn"),
    [("Grid", 0), ("True", -np.degrees(np.arctan(np.tan(np.radians(3)) * np.sin(np.radians(60)))))],
)
def test_true_azimuths_are_turned_by_the_grid_s_convergence(field, upload, north, turn):
    survey = f"Well,MD (m),Inclination,Azimuth ({north})\nA,0,0,0\nA,500,45,0\nA,3000,45,0\n"
    upload(("A", "LATI. 60 : | LONG. 6 : | GDAT. WGS84 :"), crs="EPSG:32631", survey=survey)
    east, ahead = field.read_well("A").trajectory.offset_at(np.array([2000.0]))
    assert np.degrees(np.arctan2(east, ahead)) == pytest.approx([turn], abs=0.01)


def test_runs_of_one_name_that_stand_apart_are_a_warning(upload):
    [warning] = upload(("A", "EKB.M 30 :"), ("A", "EKB.M 412 :"))
    assert "Another log of A gives an elevation of 30 m" in warning


def test_a_table_s_position_stands_against_a_log_s_degrees(field, upload):
    table = "Well,X (m),Y (m)\nA,435000,6478000\n"
    upload(("A", "LATI. 57 : | LONG. 2 : | GDAT. ED50 :"), crs="EPSG:23031", heads=table)
    assert field.read_well("A").wellhead_m == (435_000, 6_478_000)


@pytest.mark.parametrize(
    ("latitude", "x_m", "used"), [(-58, 435_000, "X and Y"), (58, 500_000, "degrees")]
)
def test_of_two_places_the_degrees_serve_if_they_are_in_the_system(
    field, upload, latitude, x_m, used
):
    lines = f"X. 435000 : | Y. 6478000 : | LATI. {latitude} : | LONG. 3 :"
    [warning] = upload(("A", lines), crs="EPSG:23031")
    assert field.wells()[0].header.x_m == x_m
    assert f"Its {used} were used" in warning
