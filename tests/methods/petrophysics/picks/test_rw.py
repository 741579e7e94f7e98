from dataclasses import replace

import numpy as np
import pytest

from bedset.core.wells import Top
from bedset.methods.petrophysics.evaluation import evaluate, evaluate_field
from bedset.methods.petrophysics.picks.rw_of_field import Source
from bedset.methods.petrophysics.summary import Uncertainty, summarise
from tests.support.modelled_fields import CARBONATE, CLASTICS, drilled, f1
from tests.support.shaly_sands import with_curves

pytestmark = pytest.mark.filterwarnings("error")


def together(truths):
    return evaluate_field([truth.well for truth in truths])


def pay_m(found):
    return np.sum(found.log["PAY"] == 1) * found.log.step_m


@pytest.mark.parametrize("logs", [("RHOB", "NPHI", "DT"), ("RHOB",), ("DT",)], ids="+".join)
def test_a_carbonate_field_with_no_shale_shares_the_water_of_its_one_wet_well(logs):
    random, truths = np.random.default_rng(0), []
    for seed, top_m in enumerate([*np.linspace(2050, 2440, 9), 2520]):
        options = {"contact_m": 2510, "rw_25c": 0.05, "logs": ("GR", "RT", *logs), "seed": seed}
        truth = drilled(CARBONATE, top_m=top_m, **options)
        miscalibrated = truth.well.log["RT"] * np.exp(random.normal(0, 0.15))
        truths.append(replace(truth, well=with_curves(truth.well, RT=miscalibrated)))
    found = together(truths)
    pay = np.concatenate([one.log["PAY"] for one in found])
    assert f1(pay, np.concatenate([truth.pay for truth in truths])) > 0.9
    assert pay_m(found[-1]) == 0
    assert not any(one.notes for one in found)


@pytest.mark.parametrize(
    "rock",
    [
        {"fluid": "gas", "flushed": 0},
        {"flushed": 0},
        {"rw_25c": 0.04, "bound_rw_25c": 0.15},
        {"rw_25c": 1.5, "bound_rw_25c": 0.3},
        {"rw_25c": 3, "bound_rw_25c": 0.4, "top_m": 500, "contact_m": 600},
        {"logs": ("GR", "DT", "RT")},
        {"logs": ("RHOB", "NPHI", "RT")},
        {"logs": ("SP", "RT")},
        {"inclination": 70},
    ],
    ids=["gas", "oil mud", "brine", "fresh", "aquifer", "sonic", "no GR", "SP", "deviated"],
)
def test_pay_over_water_is_found_with_no_parameters(rock):
    truth = drilled(CLASTICS, **{"contact_m": 2500} | rock)
    assert f1(evaluate(truth.well).log["PAY"], truth.pay) > 0.94
    assert pay_m(evaluate(drilled(CLASTICS, **rock | {"contact_m": 0}).well)) < 1


def test_a_horizontal_hole_that_never_leaves_the_oil_takes_the_pilots_water():
    drain = drilled(CLASTICS[:4], contact_m=2500, inclination=86, flushed=0, seed=2)
    pilot, found = together([drilled(CLASTICS), drain])
    assert {water.rw for water in found.waters} == {pilot.waters[0].rw}
    assert f1(found.log["PAY"], drain.pay) > 0.97


def test_a_well_departs_from_the_field_only_if_its_shales_bear_it_out():
    oil, fresher = drilled(CLASTICS, contact_m=2700, seed=2), drilled(CLASTICS, rw_25c=0.6, seed=3)
    _, in_oil, in_fresher = together([drilled(CLASTICS), oil, fresher])
    assert (in_oil.waters[0].source, in_fresher.waters[0].source) == (Source.DEPTH, Source.OWN_LEG)
    assert pay_m(in_oil) == pytest.approx(oil.pay_m, rel=0.03)
    assert pay_m(in_fresher) == 0


def test_water_is_shared_by_zone():
    def zoned(name, **rock):
        truth = drilled(CLASTICS, **rock)
        return replace(truth, well=replace(truth.well, tops=(Top(name, 2399),)))

    upper, lower = zoned("Upper", rw_25c=0.2), zoned("Lower", rw_25c=0.06, seed=1)
    found = together([upper, lower, zoned("Upper", rw_25c=0.2, contact_m=2700, seed=2)])
    assert found[2].waters[0].rw == found[0].waters[0].rw > 2.5 * found[1].waters[0].rw


@pytest.mark.parametrize("beds", [CLASTICS, [("limestone", 60)]], ids=["shales", "nothing"])
def test_with_no_water_leg_pay_is_said_to_be_unknown_within_wide_bounds(beds):
    truth = drilled(beds, contact_m=2410 + sum(bed[1] for bed in beds) * 1.3, rw_25c=0.05)
    found = evaluate(truth.well)
    row = list(summarise(found, Uncertainty()).well)[-1]
    assert "pay is unknown within the wide bounds" in found.notes[0].message
    assert row["net_pay_p90_m"] < truth.pay_m / 2
    assert row["net_pay_p10_m"] > 0.95 * truth.pay_m


@pytest.mark.parametrize(
    ("header", "source"),
    [
        ({"rw_ohmm": 0.1, "rw_temperature_c": 25}, Source.HEADER),
        ({"rmf_ohmm": 0.6, "rmf_temperature_c": 25}, Source.SP),
        ({"rmf_ohmm": 0.6, "rmf_temperature_c": 25, "mud": "oil"}, Source.SEALS),
        ({"rw_ohmm": 50, "rw_temperature_c": 25}, Source.SEALS),
    ],
)
def test_with_no_water_leg_a_possible_header_or_the_sp_gives_rw(header, source):
    logs = ("GR", "RHOB", "NPHI", "RT", "SP")
    [water] = evaluate(drilled(CLASTICS, contact_m=2700, logs=logs, **header).well).waters
    assert water.source == source
    assert water.rw == pytest.approx(0.1, rel=0.3)


def test_water_is_never_saltier_than_brine():
    well = drilled(CARBONATE, rw_25c=0.04).well
    [water] = evaluate(with_curves(well, RT=well.log["RT"] / 2)).waters
    assert water.low >= 0.035


def test_a_thick_even_leg_that_only_its_own_well_contradicts_may_be_another_aquifer():
    well = drilled([*CLASTICS[:8], ("shale", 165), ("limestone", 150)], rw_25c=0.05).well
    fresher = np.where(well.log.md_m > 2653, 7, 1)
    found = evaluate(with_curves(well, RT=well.log["RT"] * fresher))
    row = list(summarise(found, Uncertainty()).well)[-1]
    assert row["net_pay_p90_m"] < 5
    assert row["net_pay_p10_m"] > 100
