from dataclasses import asdict

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.core.errors import InvalidInput
from bedset.core.wells import Top, Well, WellHeader
from bedset.store.encoding import write
from bedset.store.manifests import Lineage
from tests.support.wells import make_log, put_well

MD = np.arange(1000, 1200, 0.2)
BEDS = 10 * gaussian_filter1d(np.random.default_rng(0).normal(size=len(MD)), 3)
ROCK = {"GR": 70 + 5 * BEDS, "RHOB": 2.4 + BEDS / 50, "PEF": 3 + BEDS / 9, "DT": 90 - BEDS}


def test_a_tool_moves_together_and_the_rest_of_its_file_stays(field, catalog):
    late = {key: np.roll(ROCK[key], 6) for key in ("RHOB", "PEF")}
    put_well(catalog, Well(WellHeader("A"), make_log(MD, **ROCK | late)))
    [well] = field.conditioning.condition(shift="bulk_density").wells
    [shift] = well.depth_shifts
    assert (shift.method, shift.median_m, shift.moved) == ("block", -1.2, ["RHOB", "PEF"])
    log = field.read_well("A").log
    for key, truth in ROCK.items():
        np.testing.assert_allclose(np.interp(MD, log.md_m, log[key])[:-7], truth[:-7], rtol=1e-6)
    np.testing.assert_allclose(log["RHOB_SHIFT"], -1.2)


def test_a_second_run_moves_whole_on_its_gamma_ray(field, catalog):
    name = put_well(catalog, Well(WellHeader("A"), make_log(MD, GR=ROCK["GR"], DT=ROCK["DT"])))
    marker = np.where(np.abs(MD - 1100) < 1.1, 0.35, 0.2)
    second = make_log(MD[200:800] + 2, GR=ROCK["GR"][200:800], NPHI=marker[200:800])
    header = asdict(WellHeader("A"))
    content = write(catalog.objects, second).plus({"header": header})
    catalog.commit(f"{name}/logs/second", content, Lineage("tests"))
    [shift] = field.conditioning.condition(shift="NPHI").wells[0].depth_shifts
    assert (shift.compared, shift.median_m) == (["GR", "GR"], -2)
    log = field.read_well("A").log
    np.testing.assert_allclose(log["NPHI"][200:800], marker[200:800])


def test_tie_points_put_readings_where_they_are_told(field, catalog):
    for name in "AB":
        put_well(catalog, Well(WellHeader(name), make_log(MD, GR=ROCK["GR"], DT=MD / 10)))
    ties = [{"from_md_m": 1050, "to_md_m": 1051}, {"from_md_m": 1150, "to_md_m": 1153}]
    field.conditioning.condition(shift={"curve": "DT", "ties": ties, "wells": "A"})
    log = field.read_well("A").log
    found = np.interp([1051, 1102, 1153, 1203], log.md_m[5:], log["DT"][5:])
    np.testing.assert_allclose(found, [105, 110, 115, 119.98])
    np.testing.assert_allclose(field.read_well("B").log["DT"], MD / 10)


def test_formulas_read_zones_and_one_another_and_say_where_they_cannot(field, catalog):
    tops = (Top("Cap", 1000), Top("Sand", 1099.9))
    put_well(catalog, Well(WellHeader("A"), make_log(MD, RHOB=2.32, GR=50), tops))
    put_well(catalog, Well(WellHeader("B"), make_log(MD, GR=60)))
    formulas = [
        {"name": "PHID", "expression": "100 * (2.65 - RHOB) / 1.65", "unit": "%"},
        {"name": "NET", "expression": "where(zone('Sand'), PHID, 0)"},
        {"name": "gr", "expression": "1.1 * GR", "replace": True},
    ]
    formulas[0]["family"] = "total_porosity"
    notes = field.conditioning.condition(formulas=formulas).receipt.notes
    log = field.read_well("A").log
    np.testing.assert_allclose(log["NET"], np.where(MD > 1099.9, 0.2, 0))
    np.testing.assert_allclose(log["gamma_ray"], 55)
    assert any(n.place == "B" and "the well lacks RHOB" in n.message for n in notes)


CROSSED = [{"from_md_m": 1050, "to_md_m": 1060}, {"from_md_m": 1055, "to_md_m": 1052}]


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"formulas": {"name": "A", "expression": "2 * RHOBB"}}, "for A: At character 5.*RHOB"),
        ({"formulas": {"name": "GR", "expression": "1"}}, "already have GR"),
        ({"formulas": {"name": "A B", "expression": "1"}}, "Its name"),
        ({"formulas": {"name": "A", "expression": "1", "family": "sonik"}}, "sonic"),
        ({"shift": "RHOBB"}, "no well has"),
        ({"shift": {"curve": "DT", "max_shift_m": 0}}, "from 0.1 to 50"),
        ({"shift": {"curve": "DT", "ties": CROSSED}}, "one well"),
        ({"shift": {"curve": "DT", "ties": CROSSED, "wells": "A"}}, "cross"),
        ({"shift": {"curve": "DT", "ties": {"to_md_m": 100}, "wells": "A"}}, "needs from_md_m"),
        ({"predict": {"curve": "DT", "inputs": "GRR"}}, "GRR, which no well has"),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_work(field, catalog, steps, message):
    put_well(catalog, Well(WellHeader("A"), make_log(MD, **ROCK)))
    with pytest.raises(InvalidInput, match=message):
        field.conditioning.condition(**steps)
