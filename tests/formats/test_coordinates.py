import pytest

from bedset.formats.coordinates import datum_in, linear_unit_in, north_in, system_in
from bedset.formats.numbers import degrees


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("058 26' 24.000\" N DMS", 58.44),
        ("58° 26' 24\" S", -58.44),
        ("S 58 26 24", -58.44),
        ("58:26:24N", 58.44),
        ("58d26m24s", 58.44),
        ("58d 26m 24s S", -58.44),
        ("58d26m24sW", -58.44),
        ("58 deg 26 min 24 sec South", -58.44),
        ("58 Degrees 26 Minutes 24 Seconds", 58.44),
        ("58º26'24,0\" O", -58.44),
        ("58o 26' 24'' E", 58.44),
        ("58-26-24 N", 58.44),
        ("-58/26/24", -58.44),
        ("58 26.4 W", -58.44),
        ("582624.00N", 58.44),
        ("0582624W", -58.44),
        ("5826.400S", -58.44),
        ("58.44 degrees", 58.44),
        ("58,44 W (NAD27)", -58.44),
        ("58.44 N WGS84", 58.44),
        ("-58.44 W", -58.44),
        ("\N{MINUS SIGN}58.44", -58.44),
        ("-0 30 00", -0.5),
        ("4° 30' OL", 4.5),
        ("5.844E+01", 58.44),
    ],
)
def test_degrees_are_read_in_any_spelling(text, right):
    assert degrees(text) == pytest.approx(right)


@pytest.mark.parametrize("text", ["", "990 FSL", "58 75 00 N", "58.4 N 1.9 E", "6478563.5", "T31S"])
def test_other_text_is_not_degrees(text):
    assert degrees(text) is None


@pytest.mark.parametrize(
    ("text", "datum", "system"),
    [
        ("ED50 / UTM zone 31N", 4230, 23031),
        ("ST_ED50_UTM31N_P23031_T1133", 4230, 23031),
        ("European Datum 1950, UTM Zone 32 North", 4230, 23032),
        ("WGS_1984_UTM_Zone_51S", 4326, 32751),
        ("WGS84 UTM 31", 4326, None),
        ("GDA94 / MGA zone 51", 4283, 28351),
        ("MGA 94 Zone 54", 4283, 28354),
        ("SIRGAS 2000 fuso 24", 4674, 31984),
        ("RD New", 4289, 28992),
        ("NAD83 / Texas Central (ftUS)", 4269, 2277),
        ("NAD83 Texas South Central, metres", 4269, 32140),
        ("NAD27 Wyoming East Central", 4267, 32056),
        ("EPSG 4267", 4267, None),
        ("epsg:28992", 4289, 28992),
        ("NAD27", 4267, None),
        ("Surveyed 1950", None, None),
    ],
)
def test_a_system_is_known_by_its_name_or_code(text, datum, system):
    right = [f"EPSG:{code}" if code else "" for code in (datum, system)]
    assert [datum_in(text), system_in(text)] == right


def test_units_and_norths_are_found_among_other_words():
    texts = ("X (ftUS)", "Northing, U.S. Survey Feet", "X_FT", "UTM E [m] ED50", "UTM X")
    units = [unit and unit.symbol for unit in map(linear_unit_in, texts)]
    assert units == ["ftUS", "ftUS", "ft", "m", None]
    texts = ("Azim Grid (deg)", "AZIM_TN", "Magnetic North", "Magnetic declination", "True to grid")
    assert list(map(north_in, texts)) == ["grid", "true", "magnetic", "", ""]
