from dataclasses import replace

import numpy as np
import pytest

from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.summary import Uncertainty, summarise
from tests.support.modelled_fields import CARBONATE, CLASTICS, drilled, f1
from tests.support.shaly_sands import with_curves

pytestmark = pytest.mark.filterwarnings("error")

EVAPORITES = [
    ("anhydrite", 10),
    ("dolomite", 20),
    ("salt", 15),
    ("anhydrite", 5),
    ("limestone", 20),
]
COAL_MEASURES = [("shale", 6), ("coal", 1), ("sandstone", 8), ("coal", 0.5), ("shale", 3)] * 4
QUAD = ("GR", "RHOB", "NPHI", "RT")


def agreement(truth, well=None):
    curve = evaluate(well or truth.well).log.curve("LITHOLOGY")
    found = np.array(["", *curve.names.values()])[curve.values.astype(int)]
    return np.mean(found == np.char.replace(truth.rock, "tight ", ""))


def named(truth, **names):
    rocks, codes = np.unique(truth.rock, return_inverse=True)
    spelt = dict(enumerate(names.get(rock, rock) for rock in rocks.tolist()))
    curve = Curve("FACIES", codes.astype(float), family=Family.FACIES, names=spelt)
    return replace(truth.well, log=truth.well.log.with_curves(curve))


@pytest.mark.parametrize("logs", [QUAD, (*QUAD, "DT"), (*QUAD, "PEF")], ids="+".join)
@pytest.mark.parametrize(
    "beds",
    [CLASTICS, CARBONATE, EVAPORITES, COAL_MEASURES],
    ids=["clastics", "carbonate", "evaporites", "coal"],
)
def test_the_logs_tell_the_rock(beds, logs):
    assert agreement(drilled(beds, contact_m=2440, logs=logs)) > 0.85


@pytest.mark.parametrize("beds", [EVAPORITES, COAL_MEASURES], ids=["evaporites", "coal"])
def test_coal_and_evaporites_are_never_reservoir_and_make_no_pay_in_a_dry_well(beds):
    truth = drilled(beds, logs=QUAD, rw_25c=0.05)
    log = evaluate(truth.well).log
    assert not log["RESERVOIR"][np.isin(truth.rock, ("salt", "coal"))].any()
    assert log["PAY"].sum() * log.step_m < 2


@pytest.mark.parametrize("log", ["DT", "PEF"])
def test_one_more_log_tells_a_sand_with_no_shale_from_a_limestone(log):
    assert agreement(drilled([("sandstone", 80)], logs=(*QUAD, log))) > 0.85


def test_a_gas_sand_is_not_salt():
    truth = drilled(CLASTICS, contact_m=2520, fluid="gas", flushed=0, logs=QUAD)
    assert f1(evaluate(truth.well).log["PAY"], truth.pay) > 0.95


def test_barite_in_the_mud_does_not_make_a_sand_a_limestone():
    truth = drilled(CLASTICS, logs=(*QUAD, "PEF"))
    assert agreement(truth, with_curves(truth.well, PEF=truth.well.log["PEF"] + 3)) > 0.95


def test_a_well_with_no_shale_keeps_its_reservoir_and_says_what_it_assumed():
    truth = drilled(CARBONATE)
    found = evaluate(truth.well)
    assert f1(found.log["RESERVOIR"], truth.porosity >= 0.08) > 0.97
    record = found.parameters
    assert {"gr_shale", "shale_density"} <= set(record["parameter"][record["source"] == "assumed"])


@pytest.mark.parametrize(
    "names",
    [
        {"sandstone": "coalesced mouth bar"},
        {"shale": "mudstone"},
        {"sandstone": "coal", "shale": "clean sand"},
        {"sandstone": "shale", "shale": "F2"},
    ],
    ids=str,
)
def test_no_name_overrules_the_logs(names):
    truth = drilled(CLASTICS, contact_m=2520)
    renamed, plain = (evaluate(well).log["PAY"] for well in (named(truth, **names), truth.well))
    assert renamed.sum() == pytest.approx(plain.sum(), rel=0.01)


def test_a_name_that_the_logs_contradict_is_reported():
    found = evaluate(named(drilled(CLASTICS), sandstone="coal"))
    table = summarise(found, Uncertainty(0)).lithology
    assert dict(zip(table["facies"], table["source"], strict=True)) == {
        "coal": "logs, against its name",
        "shale": "name, borne out by logs",
    }


def test_a_name_sets_the_matrix_where_the_logs_cannot():
    truth = drilled([("shale", 20), ("dolomite", 30)], logs=("GR", "RHOB"))
    dolomite = truth.well.log.md_m > 2421
    error = (evaluate(named(truth)).log["PHIT"] - truth.porosity)[dolomite]
    assert abs(error.mean()) < 0.01


@pytest.mark.parametrize("logs", [("RHOB",), ("DT",), ("RHOB", "NPHI")], ids="+".join)
def test_a_radioactive_oil_sand_is_too_resistive_to_be_shale(logs):
    truth = drilled(CLASTICS, contact_m=2500, logs=("GR", "RT", *logs))
    micaceous = (truth.rock == "sandstone") & (truth.well.log.md_m < 2470)
    well = with_curves(truth.well, GR=truth.well.log["GR"] + 50 * micaceous)
    assert evaluate(well).log["PAY"][micaceous].mean() > 0.6
