"""Logs as other programs export them, through real servers. The results are model-labelled."""

import json

import numpy as np
import pytest

from tests.support.folders import FIXTURES

EXPORTS = FIXTURES / "exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def case(field):
    """Ingests the files of a case; gives its one well, its right result and the warnings."""

    def case(name, **settings):
        words = [word for word in EXPECTED[name]["command"].split() if word.endswith(".las")]
        reports = field.ingest.upload(
            *(EXPORTS / one for one in words or [name]), settings=settings
        )
        [well] = field.wells()
        warnings = [note.message for one in reports for note in one.notes if note.severity == 3]
        return field.read_well(well.name), EXPECTED[name]["right"], warnings

    return case


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, np.array(expected, dtype=float), rtol=0, atol=0.005)


@pytest.mark.parametrize("name", ["latlon_dms.las", "kb_epd_apd.las"])
def test_the_header_is_right(case, name):
    well, right, warnings = case(name)
    assert {key: getattr(well.header, key) for key in right} == pytest.approx(right)
    assert not warnings


@pytest.mark.parametrize(
    ("name", "family"),
    [("neutron_sand_first.las", "neutron"), ("matrix_density.las", "bulk_density")],
)
def test_the_right_curve_serves(case, name, family):
    well, right, _ = case(name)
    assert well.log.curve(family).mnemonic == right[family]
    assert_close(well.log[family], right["values"])


def test_unlisted_mnemonics_get_their_families(case):
    well, right, _ = case("mnemonics_a.las")
    assert {curve.mnemonic: curve.family for curve in well.log.curves} == right


def test_true_resistivity_serves_also_after_conditioning_and_its_rival_is_a_warning(case, field):
    well, right, [warning] = case("resistivity_rd_first.las")
    field.conditioning.condition()
    for log in (well.log, field.read_well(well.label).log):
        assert log.curve("deep_resistivity").mnemonic == right["deep_resistivity"]
    assert warning.startswith("RD disagrees with RT")


def test_runs_of_one_api_number_are_one_well(case):
    well, _, _ = case("split_a.las")
    assert [curve.count for curve in map(well.log.curve, ("GR", "RHOB"))] == [3, 3]


@pytest.mark.parametrize(
    ("name", "key", "curve", "doubts"),
    [
        ("nphi_pu_fraction.las", "neutron", "neutron", 1),
        ("tvdmsl_feet_says_m.las", "tvdss_m", "tvdss", 1),
        ("hash_na.las", "RHOB", "RHOB", 0),
        ("blocked_facies.las", "facies", "facies", 0),
    ],
)
def test_the_values_are_right(case, name, key, curve, doubts):
    well, right, warnings = case(name)
    assert_close(well.log[curve], right[key])
    assert len(warnings) == doubts


def test_degrees_are_shifted_from_their_own_datum(case):
    well, right, _ = case("wgs84_in_ed50.las", crs="EPSG:23031")
    assert well.wellhead_m == pytest.approx((right["x_m"], right["y_m"]), abs=right["tolerance_m"])
