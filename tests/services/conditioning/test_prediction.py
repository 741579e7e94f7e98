import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.core.arrays import rms
from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.wells import Well, WellHeader
from tests.support.wells import make_log, put_well

MD = np.arange(1000, 1080, 0.2)


def wiggle(seed, low, high):
    noise = gaussian_filter1d(np.random.default_rng(seed).normal(size=len(MD)), 3)
    return low + (high - low) * (noise - noise.min()) / np.ptp(noise)


def rock(seed, porosities=(0.1, 0.3)):
    porosity, saturation = wiggle(seed, *porosities), wiggle(seed + 50, 0.1, 1.3).clip(0, 1)
    return {
        "GR": wiggle(seed + 100, 20, 120),
        "RHOB": 2.65 - 1.65 * porosity,
        "RT": 0.05 / porosity**2 / saturation**2,
        "DT": 55 + 134 * porosity,
        "PHIT": porosity,
        "SW": saturation,
    }


def put(catalog, name, curves, *without, extra=()):
    log = make_log(MD, **{key: one for key, one in curves.items() if key not in without})
    put_well(catalog, Well(WellHeader(name), log.with_curves(*extra)))


def said(response):
    return " ".join(note.message for note in response.receipt.notes)


def test_saturation_is_learned_in_archies_form_and_holds_in_tighter_rock(field, catalog):
    for seed in range(2):
        put(catalog, f"T{seed}", rock(seed), "DT")
    truth = rock(9, (0.07, 0.14))
    put(catalog, "New", truth, "SW", "DT")
    [model] = field.conditioning.condition(predict="SW").predictors
    assert (model.method, sorted(model.blind_rms_by_well)) == ("archie", ["T0", "T1"])
    found = field.read_well("New").log["SW"]
    assert rms(found - truth["SW"]) < 0.05
    assert found.max() <= 1


def test_one_well_teaches_what_lies_beyond_its_range_and_that_is_flagged(field, catalog):
    spiked = rock(0, (0.05, 0.2))
    spiked["RHOB"][::97] = -999
    put(catalog, "T", spiked, "SW")
    truth = rock(9, (0.1, 0.26))
    put(catalog, "New", truth, "DT", "SW", "RT")
    [model] = field.conditioning.condition(predict="sonic").predictors
    assert (model.left_out, model.mnemonic) == ("depth blocks", "DT")
    assert model.inputs == ["gamma_ray", "bulk_density"]
    log = field.read_well("New").log
    assert rms(log["DT"] - truth["DT"]) < 2
    assert truth["PHIT"][log["DT_EXTRAPOLATED"] > 0].min() > 0.2


def test_a_mnemonic_keeps_its_name_beside_another_of_its_family(field, catalog):
    porosity = Curve("PHIF", rock(0)["PHIT"], "v/v", Family.TOTAL_POROSITY)
    put(catalog, "T", rock(0), extra=[porosity])
    put(catalog, "New", rock(9) | {"PHIT": 0.5})
    wanted = {"curve": "PHIF", "inputs": ["RHOB", "PHIT"]}
    response = field.conditioning.condition(predict=wanted)
    assert response.predictors[0].inputs == ["RHOB"]
    log = field.read_well("New").log
    assert rms(log["PHIF"] - rock(9)["PHIT"]) < 0.01
    np.testing.assert_allclose(log["total_porosity"], 0.5)
    assert "PHIT would give PHIF away" in said(response)


def test_a_twin_does_not_flatter_a_curve_that_cannot_be_learned(field, catalog):
    for name, seed in (("A", 0), ("A again", 0), ("B", 1)):
        put(catalog, name, rock(seed) | {"PEF": wiggle(seed + 7, 2, 5)})
    response = field.conditioning.condition(predict={"curve": "PEF", "inputs": ["GR", "RT", "DT"]})
    [model] = response.predictors
    assert model.blind_rms_by_well["A"] > 0.9 * model.spread
    assert "A and A again share a hole" in said(response)
    assert "Do not rely on it" in said(response)


def test_a_well_without_an_input_is_told_its_own_error_and_is_fed_no_prediction(field, catalog):
    put(catalog, "T", rock(0), "RT")
    put(catalog, "Whole", rock(1), "PHIT", "RT")
    put(catalog, "Bare", rock(2), "PHIT", "RHOB", "DT", "RT")
    wanted = ["RHOB", {"curve": "PHIT", "inputs": ["GR", "RHOB"]}]
    response = field.conditioning.condition(predict=wanted)
    model = response.predictors[1]
    assert model.blind_rms_without["RHOB"] == pytest.approx(model.spread, rel=0.3)
    assert model.blind_rms < 0.2 * model.spread
    assert "PHIT is predicted without RHOB" in said(response)


def test_density_is_worked_out_and_not_learned_beside_its_porosity(field, catalog):
    put(catalog, "T", rock(0))
    porosity = Curve("DPHI", wiggle(3, 0.1, 0.3), "v/v", Family.DENSITY_POROSITY)
    put(catalog, "New", rock(1), "RHOB", extra=[porosity])
    field.conditioning.condition(predict="bulk_density")
    np.testing.assert_allclose(field.read_well("New").log["RHOB"], 2.71 - 1.71 * porosity.values)
