from dataclasses import replace

import numpy as np
import pytest

from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.parameters.overrides import Rule
from bedset.methods.petrophysics.screening.input_logs import Flag
from bedset.methods.petrophysics.summary import Uncertainty, summarise
from tests.support.modelled_fields import CLASTICS, drilled
from tests.support.shaly_sands import with_curves, without

pytestmark = pytest.mark.filterwarnings("error")

DRY = drilled(CLASTICS, top_m=1000)
MD_M = DRY.well.log.md_m
NOISE = np.random.default_rng(0).normal(size=len(MD_M))
SAND = (MD_M > 1119) & (MD_M < 1130)


def spoilt(where, well=DRY.well, **curves):
    log = well.log
    values = {name: np.where(where, own, log.values_or_nan(name)) for name, own in curves.items()}
    return with_curves(well, **values)


def test_sound_logs_have_no_flags():
    assert not evaluate(DRY.well).log["LOG_FLAG"].any()


@pytest.mark.parametrize(
    ("dropped", "readings"),
    [
        ((), {"DT": 57 + NOISE, "RHOB": 2.1 + NOISE / 50, "NPHI": 0.3 + NOISE / 50}),
        (("DT",), {"RMED": 0.15 + NOISE / 100}),
        (("RHOB", "NPHI"), {"DT": 135 + NOISE}),
    ],
    ids=["sonic rings", "medium resistivity is shorted", "sonic reads mud"],
)
def test_casing_is_not_pay_and_is_thickness_with_no_data(dropped, readings):
    cased = MD_M < 1040
    well = spoilt(cased, RT=300 * 2**NOISE, GR=15 + NOISE, **readings)
    found = evaluate(without(well, *dropped))
    assert (found.log["LOG_FLAG"][cased] == Flag.CASING).all()
    assert not found.log["LOG_FLAG"][MD_M > 1047].any()
    row = list(summarise(found, Uncertainty(0)).well)[-1]
    assert row["net_pay_m"] < 0.5
    assert row["not_rock_m"] == row["no_data_m"] == pytest.approx(43, abs=3)


def test_a_headers_shoe_counts_only_near_the_top_of_the_log():
    def cased_m(shoe_m):
        well = replace(DRY.well, header=replace(DRY.well.header, casing_shoe_m=shoe_m))
        return (evaluate(well).log["LOG_FLAG"] == Flag.CASING).sum() * well.log.step_m

    assert (cased_m(1020), cased_m(1200)) == pytest.approx((23, 0), abs=0.5)


def test_a_log_that_starts_in_gas_is_not_taken_for_casing():
    truth = drilled(CLASTICS[1:], top_m=1000, contact_m=1050, fluid="gas", flushed=0)
    assert not evaluate(truth.well).log["LOG_FLAG"].any()


@pytest.mark.parametrize("filling", [40.0, 40 + (MD_M - 1119)], ids=["flat", "straight"])
def test_a_filled_gap_in_resistivity_is_not_pay_unless_the_user_keeps_it(filling):
    well = spoilt(SAND, RT=filling)
    log = evaluate(well).log
    assert (log["LOG_FLAG"][SAND] == Flag.FLAT_OR_FILLED).all()
    assert np.isnan(log["PAY"][SAND]).all()
    assert evaluate(well, [Rule({"keep_flagged": 1.0})]).log["PAY"][SAND].all()


def test_sonic_stands_in_for_a_stuck_density_tool():
    pores = evaluate(spoilt(SAND, RHOB=1.9)).log["PHIT"]
    assert pores[SAND].mean() == pytest.approx(DRY.porosity[SAND].mean(), abs=0.04)


def test_a_tool_at_rest_and_one_in_mud_are_flagged():
    foot = MD_M[-1] - 2 < MD_M
    assert (evaluate(spoilt(foot, RT=30)).log["LOG_FLAG"][foot][1:] == Flag.PICK_UP).all()
    cave = spoilt(SAND, RHOB=1.4 + NOISE / 50, NPHI=0.6 + NOISE / 50)
    assert (evaluate(cave).log["LOG_FLAG"][SAND] == Flag.MUD).all()


def test_bad_hole_is_found_with_no_conditioning_from_the_caliper_or_the_sonic():
    by_caliper = with_curves(DRY.well, CALI=8.6 + 5 * SAND + NOISE / 50, BS=8.5)
    by_sonic = without(spoilt(SAND, RHOB=1.95 + NOISE / 50), "NPHI")
    for well in (by_caliper, by_sonic):
        assert np.mean(evaluate(well).log["LOG_FLAG"][SAND] == Flag.BAD_HOLE) > 0.95


def test_blocked_logs_are_flat_by_design():
    beds = np.cumsum(np.append(0, DRY.rock[1:] != DRY.rock[:-1]))
    blocked = {
        curve.mnemonic: (np.bincount(beds, curve.values) / np.bincount(beds))[beds]
        for curve in DRY.well.log.curves
    }
    assert not evaluate(with_curves(DRY.well, **blocked)).log["LOG_FLAG"].any()


def test_a_tight_streak_does_not_lend_its_resistivity_to_wet_sand():
    streak, felt = np.abs(MD_M - 1125) < 0.3, np.abs(MD_M - 1125) < 1
    well = spoilt(felt, spoilt(streak, RHOB=2.65, NPHI=0.02, DT=55), RT=20 + NOISE)
    assert not evaluate(well).log["PAY"][felt].any()


def test_a_density_run_that_reads_light_throughout_does_not_make_gas_of_wet_chalk():
    well = drilled([("shale", 20), ("limestone", 120)], rw_25c=0.06).well
    run = (well.log.md_m > 2420) & (well.log.md_m < 2490)
    log = evaluate(with_curves(well, RHOB=well.log["RHOB"] - 0.2 * run)).log
    assert np.mean(log["LOG_FLAG"][run] == Flag.BAD_HOLE) > 0.9
