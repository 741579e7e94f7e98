import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from tests.support.wells import make_log, put_well

MD = np.arange(1000, 1100, 0.2)


def shaliness(seed):
    noise = gaussian_filter1d(np.random.default_rng(seed).normal(size=len(MD)), 4)
    return 1 / (1 + np.exp(-8 * noise))


def logs(seed):
    shale = shaliness(seed)
    return {"GR": 20 + 100 * shale, "RHOB": 2.2 + 0.3 * shale, "DT": 100 - 25 * shale**2}


def test_a_resampled_well_reads_back_and_a_repeat_is_cached(field, catalog):
    md = np.arange(100, 110.01, 0.25)
    put_well(catalog, Well(WellHeader("15/9-19 A"), make_log(md, GR=2 * md), (Top("Hugin", 104),)))
    first = field.conditioning.condition(resample=0.1)
    well = field.read_well("15/9-19a")
    np.testing.assert_allclose(well.log["GR"], 2 * np.linspace(100, 110, 101))
    assert (well.header.name, well.tops) == ("15/9-19 A", (Top("Hugin", 104),))
    again = field.conditioning.condition(resample=0.1)
    assert (first.receipt.cached, again.receipt.cached) == (False, True)
    assert again.receipt.resources == first.receipt.resources


def test_normalising_over_a_zone_removes_the_tool_offset_and_keeps_the_geology(field, catalog):
    marker = 100 + 10 * np.sin(MD)
    truth = {"A": np.where(MD < 1030, marker, 30), "B": np.where(MD < 1030, marker, 80)}
    tops = (Top("Marker", 1000), Top("Sand", 1030))
    put_well(catalog, Well(WellHeader("A"), make_log(MD, GR=truth["A"]), tops))
    put_well(catalog, Well(WellHeader("B"), make_log(MD, GR=truth["B"] + 14), tops))
    put_well(catalog, Well(WellHeader("C"), make_log(MD, GR=55)))
    response = field.conditioning.condition(normalise={"zone": "marker", "reference_wells": "A"})
    np.testing.assert_allclose(field.read_well("B").log["GR"], truth["B"])
    assert any(n.place == "C" and "left as it is" in n.message for n in response.receipt.notes)


def test_a_missing_sonic_is_predicted_and_flagged(field, catalog):
    for seed in range(4):
        curves = logs(seed) if seed else {"GR": logs(0)["GR"], "RHOB": logs(0)["RHOB"]}
        put_well(catalog, Well(WellHeader(f"W{seed}"), make_log(MD, **curves)))
    [model] = field.conditioning.condition(predict="sonic").predictors
    assert model.wells == 3
    assert model.blind_rms < 0.15 * model.spread
    log = field.read_well("W0").log
    assert np.sqrt(np.mean((log["sonic"] - logs(0)["DT"]) ** 2)) < 1
    assert log["DT_PREDICTED"].all()
    assert "DT_PREDICTED" not in field.read_well("W1").log


def test_every_step_runs_together(field, catalog):
    plugs = np.arange(1020, 1060, 0.3)
    porosity = np.interp(plugs, MD, 0.3 - 0.25 * shaliness(1))
    core = Table.of(md_m=plugs + 1.0, porosity=porosity, facies=np.where(porosity > 0.2, "a", "b"))
    caliper = np.where((MD > 1080) & (MD < 1085), 12.5, 8.5)
    survey = Table.of(md_m=[0, 2000], inclination=[60, 60], azimuth=[90, 90])
    header = WellHeader("A", x_m=5000, y_m=0, kb_m=20)
    put_well(catalog, Well(header, make_log(MD, **logs(1), CALI=caliper), (), core, survey))
    chart = {"curve": "RHOB", "against": "caliper", "at": [8.5, 16.5], "add": [0, 0.2]}
    usual = ("despike", "bad_hole", "normalise", "match_core", "plugs", "detrend", "standardise")
    steps = dict.fromkeys((*usual, "positions"), True)
    [done] = field.conditioning.condition(
        **steps, corrections=chart, block="core", smooth={"curves": "DT"}
    ).wells
    well = field.read_well("A")
    log = well.log
    np.testing.assert_allclose(log["RHOB"], logs(1)["RHOB"] + np.where(caliper > 9, 0.1, 0))
    np.testing.assert_array_equal(log["BADHOLE"], caliper > 9)
    np.testing.assert_allclose(well.core["md_m"], plugs)
    np.testing.assert_allclose(log["TVDSS"], MD / 2 - 20)
    np.testing.assert_allclose(log["X"], 5000 + MD * np.sqrt(3) / 2)
    assert np.nanmax(np.abs(log["CORE_POROSITY"] - (0.3 - 0.25 * shaliness(1)))) < 0.03
    assert np.std(log["GR_STANDARDISED"][caliper < 9]) == pytest.approx(1)
    assert len(np.unique(log["GR_BLOCKED"])) == done.beds
    assert "RHOB_DETRENDED" in log


def test_a_well_with_no_logs_fails_alone(field, catalog):
    put_well(catalog, Well(WellHeader("Good"), make_log(MD, GR=50)))
    put_well(catalog, Well(WellHeader("Empty"), make_log([], GR=[])))
    with pytest.warns(UserWarning, match="Empty failed: The well has no logs"):
        assert [well.label for well in field.conditioning.condition().wells] == ["Good"]


@pytest.mark.parametrize(
    ("steps", "error", "words"),
    [
        ({"resample": -1}, InvalidInput, "resample.step_m must be from"),
        ({"despike": {"treshold": 3}}, InvalidInput, "Did you mean 'threshold'"),
        ({"corrections": {"curve": "GR", "value": 1, "at": [2, 1]}}, InvalidInput, "increasing"),
        ({"block": {"beds": "core", "replace": True}}, InvalidInput, "carry the core's facies"),
        ({"predict": "sonic"}, InsufficientData, "No well has sonic"),
    ],
)
def test_impossible_steps_are_refused_by_name(field, catalog, steps, error, words):
    put_well(catalog, Well(WellHeader("A"), make_log(MD, GR=50)))
    with pytest.raises(error, match=words):
        field.conditioning.condition(**steps)
