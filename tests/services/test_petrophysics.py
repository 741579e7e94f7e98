from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData, InvalidInput, NotFound
from bedset.core.wells import Well, WellHeader
from bedset.methods.petrophysics.calibration.core_fit import calibrate
from bedset.methods.petrophysics.evaluation import evaluate, evaluate_field
from bedset.methods.petrophysics.summary import summarise
from bedset.v1.petrophysics_methods_pb2 import PetrophysicsParameters
from bedset_services.petrophysics.field_water import waters_in
from tests.support.modelled_fields import CARBONATE, drilled, f1
from tests.support.shaly_sands import TRUE, modelled, with_curves, without
from tests.support.wells import make_log, put_well

ROCKS = [modelled(0, cored=True), modelled(1)]
NO_RANGES = {"realisations": 0}


@pytest.fixture
def calls(field, catalog):
    for rock in ROCKS:
        sp = -60 * (1 - rock.shale) ** 2
        put_well(catalog, with_curves(rock.well, RW=0.05, OLD=rock.total + 0.01, SP=sp))
    return field.petrophysics


def test_the_service_gives_the_numbers_of_the_library(field, calls):
    calls.evaluate(model=calls.calibrate().model)
    wells = [rock.well for rock in ROCKS]
    direct = evaluate_field(wells, (), calibrate(wells).calibration)[1]
    log, totals = field.read_well("W-1").log, field.read_table("totals")
    for curve in direct.log.curves:
        np.testing.assert_allclose(log[curve.mnemonic], curve.values)
    own = totals.rows(totals["well"] == f"{field.name}/wells/w-1")
    for name in ("net_pay_m", "net_pay_p90_m", "x_m", "permeability_md"):
        np.testing.assert_allclose(own[name], summarise(direct).zones[name])


def test_overrides_reach_their_wells_and_are_recorded(field, calls):
    overrides = [
        {"well": "w 1", "zone": "Oil", "rw": "RW", "cutoffs": {"water_saturation": 0.3}},
        {"facies": "limestone", "reservoir": False},
    ]
    done = calls.evaluate(TRUE, overrides, uncertainty=NO_RANGES)
    totals = field.read_table(done.well_totals)
    for rock, most_water in zip(ROCKS, (0.5, 0.3), strict=True):
        [row] = totals.rows((totals["label"] == rock.well.label) & (totals["facies"] == "all"))
        pay = rock.pay & (rock.facies == 1) & (rock.water <= most_water)
        assert row["net_pay_m"] == pytest.approx(0.2 * pay.sum())
    record = field.read_table(done.parameters)
    [row] = record.rows(record["choice"] == "RW")
    assert (row["label"], row["zone"], row["source"]) == ("W-1", "Oil", "well W-1, zone Oil")


def test_a_new_well_or_an_override_for_one_recomputes_only_that_well(calls, catalog):
    def fresh(overrides):
        model = calls.calibrate(TRUE, overrides)
        done = calls.evaluate(TRUE, overrides, model=model.model, uncertainty=NO_RANGES)
        return model.receipt.cached, [one.label for one in done.receipt.outcomes if not one.cached]

    assert fresh([]) == (False, ["W-0", "W-1"])
    put_well(catalog, modelled(2).well)
    assert fresh([]) == (True, ["W-2"])
    assert fresh([{"well": "W-1", "m": 1.9}]) == (True, ["W-1"])


def test_every_well_has_a_say_in_the_water_and_a_like_one_changes_no_other(field, catalog):
    def put(seed, top_m):
        truth = drilled(CARBONATE[1:4], top_m=top_m, contact_m=2500, rw_25c=0.06, seed=seed)
        put_well(catalog, truth.well)
        return truth

    def recomputed(**options):
        done = field.petrophysics.evaluate(uncertainty=NO_RANGES, **options)
        return [one.label for one in done.receipt.outcomes if not one.cached]

    oil = put(0, 2440)
    recomputed()
    alone = field.read_well("M-0").log["RW_USED"]
    put(1, 2520)
    recomputed(wells="M-0")
    together = field.read_well("M-0").log
    assert together["RW_USED"][0] < 0.7 * alone[0]
    assert f1(together["PAY"], oil.pay) > 0.95
    assert recomputed() == ["M-1"]
    put(2, 2420)
    assert recomputed() == ["M-2"]
    assert list(field.read_table("water")["leg_is_wet"]) == [0, 1, 0]

    stored = catalog.resolve(f"{field.name}/wells/m-0/logs/petrophysics")
    again = evaluate(oil.well, waters=waters_in(stored))
    np.testing.assert_array_equal(again.log["SW"], together["SW"])


def test_no_other_well_is_read_when_rw_is_given(calls):
    done = calls.evaluate({"rw": 0.05}, wells="W-1", uncertainty=NO_RANGES)
    assert [one.label for one in done.receipt.outcomes] == ["W-1"]


def test_the_users_map_of_facies_to_lithology_wins_and_is_stated(field, calls):
    calls.evaluate({"facies_lithology": {"3": "dolomite", "sandstone": "halite"}}, wells="W-1")
    log, facies = field.read_well("W-1").log, ROCKS[1].facies
    assert log["PHIT"][facies == 3] == pytest.approx(
        (2.87 - log["RHOB"][facies == 3]) / 1.87, abs=0.05
    )
    assert not log["RESERVOIR"][facies == 1].any()
    stated = {
        row["facies"]: (row["lithology"], row["source"]) for row in field.read_table("lithology")
    }
    assert stated["sandstone"] == ("salt", "given")
    assert stated["shale"] == ("shale", "name, borne out by logs")


def test_rw_comes_from_the_sp_on_request(field, calls):
    """-60 mV at 43 C is a ratio of 6.26 between the two waters."""
    parameters = {
        "rw_source": "sp",
        "rmf": 1.0,
        "temperature_c": 43,
        "sp_clean": -60,
        "sp_shale": 0,
    }
    calls.evaluate(parameters, wells="W-1", uncertainty=NO_RANGES)
    assert field.read_well("W-1").log["RW_USED"] == pytest.approx(1 / 6.26, rel=0.01)
    with pytest.raises(InsufficientData, match="'rmf'"):
        calls.evaluate({"rw_source": "sp"})


def test_rock_types_and_stress_reach_the_plugs_and_the_wells(field, calls):
    options = {"rock_types": "winland", "overburden": {"porosity_factor": 0.9}}
    done = calls.calibrate(calibration=options)
    plugs = field.read_table(done.plugs)
    assert plugs["porosity"] == pytest.approx(0.9 * plugs["ambient_porosity"])
    assert sum(one.plugs for one in done.rock_types) == len(plugs)
    calls.evaluate(model=done.model, wells="W-1", uncertainty=NO_RANGES)
    log = field.read_well("W-1").log
    assert log.curve("ROCK_TYPE").names[5] == "R35 over 10"
    assert np.array_equal(log["ROCK_TYPE"] == 5, log["R35"] >= 10)


def test_every_method_of_the_contract_runs(field, calls):
    options = {
        "curve": "OLD",
        "linear": {"coefficients": {"PHID": 0.9}},
        "log_linear": {"coefficients": {"PHIE": 15}, "intercept": -1},
    }
    steps = ("shale_volume", "porosity", "effective_porosity", "saturation", "permeability")
    model, keys = calls.calibrate().model, PetrophysicsParameters.DESCRIPTOR.fields_by_name
    for step, curve in zip(steps, ("VSH", "PHIT", "PHIE", "SW", "PERM"), strict=True):
        results = set()
        for method in (methods := keys[step].message_type.fields):
            is_plain = method.message_type and not method.message_type.fields
            asked = {step: {method.name: True if is_plain else options.get(method.name, True)}}
            calls.evaluate(asked, wells="W-0", model=model, uncertainty=NO_RANGES)
            values = field.read_well("W-0").log[curve]
            assert np.isfinite(values).all(), asked
            results.add(values.round(6).tobytes())
        # The default and the quick look may each agree with another method on noiseless logs.
        assert len(results) >= len(methods) - 2


def test_a_pickett_fit_finds_the_water_of_a_zone(field, catalog):
    rock = modelled(3, rw=0.08, m=1.8, shale_resistivity=1e4)
    put_well(catalog, rock.well)
    known = {"gr_clean": 20, "gr_shale": 120, "shale_porosity": 0.1, "temperature_c": 70}
    line = field.petrophysics.fit_pickett({"zone": "Water"}, known)
    assert (line.rw, line.m, line.rw_temperature_c) == pytest.approx((0.08, 1.8, 70), rel=0.01)
    assert field.read_table(line.table)["md_m"].min() > 1120
    assert field.petrophysics.fit_pickett({"top_md_m": 1120}, known | {"m": 2}).m == 2
    with pytest.raises(InsufficientData, match="there are 0"):
        field.petrophysics.fit_pickett({"top_tvdss_m": 5000})


def test_a_well_with_nothing_to_go_on_fails_alone(field, calls, catalog):
    put_well(catalog, Well(WellHeader("Bare"), make_log([1.0, 2.0], CALI=8.5)))
    put_well(catalog, replace(without(modelled(2).well, "RT", "FACIES"), tops=()))
    with pytest.warns(UserWarning, match="Bare failed: No log gives shale volume or porosity"):
        done = calls.evaluate(TRUE)
    [note] = done.receipt.notes
    assert (note.place, "no resistivity" in note.message) == ("W-2", True)
    *_, row = field.read_table("totals")
    assert (row["zone"], row["facies"], np.isnan(row["net_pay_p50_m"])) == ("all", "all", True)


@pytest.mark.parametrize(
    ("request_", "said"),
    [
        ({"parameters": {"rw": 0}}, "'rw' must be between"),
        ({"parameters": {"cutoffs": {"porosity": 10}}}, "'cutoffs.porosity'.*not a percentage"),
        ({"parameters": {"matrix_density": 2650}}, "'matrix_density' must be between"),
        ({"parameters": {"gr_clean": 90, "gr_shale": 40}}, "'gr_clean'.*less than 'gr_shale'"),
        ({"parameters": {"rw": "RWW"}}, "'rw' names the curve 'RWW'.*Did you mean 'RW'"),
        ({"parameters": {"rw_temperature_c": 20}}, "needs 'rw'"),
        ({"parameters": {"saturation": "archy"}}, "Did you mean 'archie'"),
        ({"parameters": {"porosity": "linear"}}, "needs 'coefficients'"),
        ({"parameters": {"porosity": {"linear": {"coefficients": {"PHIE": 1}}}}}, "made of it"),
        ({"parameters": {"porosity": {"minerals": {"components": ["mica", "water"]}}}}, "'mica'"),
        ({"overrides": [{"zone": "Oyl", "m": 2}]}, "No well has the zone 'Oyl'"),
        ({"overrides": [{"facies": "sandstne", "m": 2}]}, "Did you mean 'sandstone'"),
        ({"parameters": {"lithology": "limstone"}}, "Did you mean 'limestone'"),
        ({"parameters": {"facies_lithology": {"sandstne": "coal"}}}, "Did you mean 'sandstone'"),
        ({"parameters": {"rmf_temperature_c": 20}}, "needs 'rmf'"),
        ({"overrides": [{"m": 2}]}, "names no zone, facies or well"),
        ({"uncertainty": {"spreads": {"rv": 0.1}}}, "cannot vary 'rv'"),
        ({"uncertainty": {"realisations": -1}}, "'realisations'"),
    ],
)
def test_an_impossible_request_is_refused_by_name(calls, request_, said):
    with pytest.raises(InvalidInput, match=said):
        calls.evaluate(**request_)


def test_what_is_not_there_is_named(calls):
    with pytest.raises(NotFound, match="W-9"):
        calls.evaluate(overrides=[{"well": "W-9", "m": 2}])
    with pytest.raises(InsufficientData, match="core plugs"):
        calls.calibrate(calibration={"exclude_wells": "W-0"})
    with pytest.raises(InsufficientData, match="needs a calibration"):
        calls.evaluate({"permeability": "regression"})
