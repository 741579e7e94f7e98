from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData
from bedset.core.tables import Table
from bedset.methods.petrophysics.calibration.core_fit import CalibrationPlan, calibrate
from bedset.methods.petrophysics.calibration.plugs import Overburden
from bedset.methods.petrophysics.calibration.rock_typing import RockTyping
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.parameters.overrides import Rule
from tests.support.shaly_sands import TRUE, modelled, with_curves, without

pytestmark = pytest.mark.filterwarnings("error")

RULES = [Rule(TRUE)]
CORED = modelled(1, cored=True, matrix_shift=0.04).well
BLIND = modelled(2, matrix_shift=0.04)
PLUGGED = BLIND.facies != 2


def rms(errors):
    return np.sqrt(np.mean(errors[PLUGGED] ** 2))


def with_core(well, **columns):
    return replace(well, core=well.core.with_columns(**columns))


def test_calibration_carries_to_a_well_with_no_core():
    found = calibrate([CORED, BLIND.well], RULES)
    log = evaluate(BLIND.well, RULES, found.calibration).log
    assert rms(evaluate(BLIND.well, RULES).log["PHIT"] - BLIND.total) > 0.015
    assert rms(log["PHIT"] - BLIND.total) < 0.003
    assert found.permeability.model.chosen == "regression_by_facies"
    assert rms(np.log10(log["PERM"] / BLIND.permeability_md)) < 0.06
    assert found.permeability.score.rms == pytest.approx(0.2, rel=0.15)


def test_the_line_is_kept_when_nothing_is_clearly_better():
    assert calibrate([CORED], RULES).porosity.model.chosen == "porosity_line"


def test_a_core_has_no_say_in_its_own_estimates():
    third = CORED.core["core"] == 3
    spoilt = with_core(CORED, permeability_md=np.where(third, 1e4, CORED.core["permeability_md"]))
    before, after = (calibrate([well], RULES).permeability.blind for well in (CORED, spoilt))
    assert after[third] == pytest.approx(before[third])
    assert after[~third] != pytest.approx(before[~third])


def test_unnumbered_core_is_left_out_in_blocks_of_depth():
    plugs = Table({name: own for name, own in CORED.core.columns.items() if name != "core"})
    found = calibrate([replace(CORED, core=plugs)], RULES, CalibrationPlan(block_m=50))
    assert found.porosity.folds == 4
    assert calibrate([with_core(CORED, core=np.ones(len(plugs)))], RULES).porosity.folds == 6


def test_a_facies_with_too_few_plugs_takes_the_overall_equation():
    limestones = np.count_nonzero(calibrate([CORED], RULES).plugs["facies"] == "limestone")
    model = calibrate([CORED], RULES, CalibrationPlan(min_plugs=limestones + 1)).permeability.model
    assert list(model.regressions["regression_by_facies"].by_facies) == ["sandstone"]


def test_a_well_that_lacks_a_regression_log_falls_back_on_a_simpler_model():
    model = calibrate([CORED], RULES).calibration
    log = evaluate(without(BLIND.well, "DT"), RULES, model).log
    assert rms(np.log10(log["PERM"] / BLIND.permeability_md)) < 0.5


def test_a_named_method_is_used_as_it_is():
    model, rules = calibrate([CORED], RULES).calibration, [*RULES, Rule({"porosity": "density"})]
    with_model, plain = (evaluate(BLIND.well, rules, one).log["PHIT"] for one in (model, None))
    assert np.array_equal(with_model, plain)
    log = evaluate(BLIND.well, [*rules, Rule({"permeability": "porosity_line"})], model).log
    clean = log["PHIT"] * (1 - log["VSH"])
    assert np.corrcoef(clean, np.log10(log["PERM"]))[0, 1] == pytest.approx(1)


def test_plugs_in_bad_hole_are_left_out_and_too_few_are_refused():
    spoilt = with_curves(CORED, BADHOLE=CORED.log.md_m < 1100)
    assert calibrate([spoilt], RULES).unused == np.count_nonzero(CORED.core["md_m"] < 1100)
    with pytest.raises(InsufficientData, match="Of 5 plugs, 5 lie there"):
        calibrate([replace(CORED, core=CORED.core.rows(slice(5)))], RULES)


def test_a_calibration_to_plugs_that_are_off_depth_is_not_used():
    found = calibrate([with_core(CORED, md_m=CORED.core["md_m"] + 6.2)], RULES)
    assert "too low" in found.porosity.model.refusal
    assert "too low" in found.permeability.model.refusal
    with_model, plain = (evaluate(BLIND.well, RULES, one).log for one in (found.calibration, None))
    for name in ("PHIT", "PERM"):
        assert np.array_equal(with_model[name], plain[name])


def test_several_cored_wells_are_left_out_whole_so_their_own_bias_shows():
    other = modelled(3, cored=True, matrix_shift=0.04).well
    other = with_core(other, permeability_md=other.core["permeability_md"] * 10)
    fit = calibrate([CORED, other], RULES).permeability
    assert (fit.left_out, fit.folds) == ("wells", 2)
    assert fit.score.rms > 0.95
    assert fit.model.error == pytest.approx(1, abs=0.1)


def test_one_hole_under_two_names_is_never_tested_on_itself():
    twin = replace(with_core(CORED, core=CORED.core["core"] + 10), label="Twin")
    found = calibrate([CORED, twin], RULES)
    assert found.permeability.left_out == "cores"
    first, second = found.permeability.blind.reshape(2, -1)
    assert first == pytest.approx(second)


def test_facies_that_were_learned_from_the_core_do_not_flatter_the_score():
    """Half the sand is a hundred times as permeable, and no log can tell which."""

    def labelled(seed):
        rock = modelled(seed, cored=True)
        is_good = (rock.facies == 1) & (np.arange(1000) // 20 % 2 == 0)
        facies = rock.well.log.curve("FACIES")
        facies = replace(facies, values=facies.values + 3 * is_good, names={4: "good"})
        well = replace(rock.well, log=rock.well.log.with_curves(facies))
        better = 100 ** is_good[np.searchsorted(well.log.md_m, well.core["md_m"])]
        return with_core(well, permeability_md=well.core["permeability_md"] * better)

    wells = [labelled(seed) for seed in (1, 2, 3)]
    as_given = calibrate(wells, RULES).permeability.score.rms
    learned = calibrate([with_curves(well, FACIES_CORE=1) for well in wells], RULES)
    assert as_given < 0.3
    assert learned.permeability.score.rms > 0.8


def test_plugs_are_taken_to_reservoir_stress():
    factors = Overburden(porosity_factor=0.95, permeability_factor=0.5, permeability_exponent=1.1)
    plugs = calibrate([CORED], RULES, CalibrationPlan(overburden=factors)).plugs
    assert plugs["porosity"] == pytest.approx(0.95 * CORED.core["porosity"])
    assert plugs["permeability_md"] == pytest.approx(0.5 * CORED.core["permeability_md"] ** 1.1)
    # Hall's chart gives 3.6e-6 per psi at a porosity of 0.2, and 3 km is 5,350 psi of net stress.
    [pores], [flow] = Overburden().apply(np.array([0.2]), np.array([100.0]), np.array([3000.0]))
    assert (pores, flow) == pytest.approx((0.1962, 93.5), rel=1e-3)


def test_rock_types_recover_the_flow_units_that_the_plugs_were_made_from():
    pores = np.clip(CORED.core["porosity"], 0.02, 1)
    units = np.random.default_rng(0).integers(3, size=len(pores))
    flow = 1014 * np.array([0.5, 2, 8])[units] ** 2 * pores**3 / (1 - pores) ** 2
    well = with_core(CORED, porosity=pores, permeability_md=flow)
    found = calibrate([well], RULES, CalibrationPlan(rock_types=RockTyping(count=3)))
    assert found.rock_types.boundaries_um == pytest.approx([1, 4], rel=0.01)
    names = np.array(["FZI under 1", "FZI 1 to 4", "FZI over 4"])
    assert list(found.plugs["rock_type"]) == list(names[units])
