from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData
from bedset.core.tables import Table
from bedset.methods.petrophysics.calibration.core_fit import Plan, calibrate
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
    found = calibrate([replace(CORED, core=plugs)], RULES, Plan(block_m=50))
    assert found.porosity.folds == 4
    assert calibrate([with_core(CORED, core=np.ones(len(plugs)))], RULES).porosity.folds == 6


def test_a_facies_with_too_few_plugs_takes_the_overall_equation():
    limestones = np.count_nonzero(calibrate([CORED], RULES).plugs["facies"] == "limestone")
    model = calibrate([CORED], RULES, Plan(min_plugs=limestones + 1)).permeability.model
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
