import uuid
from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

from bedset.core.arrays import rms
from bedset.core.errors import InvalidInput
from bedset.core.tables import Table
from bedset.core.wells import Top
from bedset.store import volumes
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset.store.manifests import Lineage
from tests.support.earths import drill, earth
from tests.support.sections import line_geometry, put_volume
from tests.support.wells import put_well

EARTH = earth(41, traces=200, samples=180, phase_deg=-50, noise=0.3)
SMALL = earth(42, traces=60, samples=110, fold_ms=12, throw_ms=12, noise=0.6)
QUICK = {"attributes": ["time", "integrate"], "operator_lengths": 1}


def put(catalog, made, wells=None, seismic=None):
    put_volume(catalog, line_geometry(made), made.seismic if seismic is None else seismic)
    for well in wells or [drill(made, trace) for trace in made.well_traces(4)]:
        put_well(catalog, well)


def predicted(field, model, **options):
    return field.read_slice(field.seismic.predict(model, **options).volume).values


@pytest.fixture(scope="module")
def inverted(client, store_folder):
    """Four wells, of which one is deviated and one logged in part, and no options."""
    field = client.field(f"inverted-{uuid.uuid4().hex[:8]}")
    wells = [
        drill(EARTH, 25),
        drill(EARTH, 72, across=6),
        drill(EARTH, 125, logged=(0.15, 0.9)),
        drill(EARTH, 175),
    ]
    put(Store(DirectoryBackend(store_folder)).catalog(field.name), EARTH, wells)
    return field, field.seismic.train("AI")


def test_the_inversion_beats_attributes_and_wells_by_a_quarter(inverted):
    field, trained = inverted
    without = field.seismic.train(
        "AI", training={"invert": False, "smoothing_traces": 0}, model="b"
    )
    errors = [
        rms(np.log(predicted(field, own.model)) - EARTH.log_impedance) for own in (trained, without)
    ]
    assert (trained.combined.is_inversion, trained.unit) == (True, "m/s*g/cm3")
    assert errors[0] < 0.75 * errors[1]


def test_the_wells_settle_on_the_surveys_phase_and_stay_in_place(inverted):
    _, trained = inverted
    [phase_deg] = {well.tie.phase_deg for well in trained.ties}
    assert phase_deg == pytest.approx(-50, abs=5)
    assert trained.inversion_fit.phase_deg == pytest.approx(-50, abs=8)
    assert max(abs(well.tie.shift_ms) + well.tie.stretch for well in trained.ties) <= 0.5


def test_the_misfit_is_about_the_noise_and_the_uncertainty_covers_the_error(inverted):
    field, trained = inverted
    result = field.seismic.predict(trained.model, uncertainty=True, misfit=True)
    names = result.volume, result.uncertainty, result.misfit
    values, spread, misfit = (field.read_slice(name).values for name in names)
    assert np.corrcoef(misfit.ravel(), (EARTH.seismic - EARTH.clean).ravel())[0, 1] > 0.7
    assert 0.5 < result.misfit_share * rms(EARTH.seismic) / rms(EARTH.seismic - EARTH.clean) < 1
    assert 0.6 < np.mean(np.abs(values - np.exp(EARTH.log_impedance)) < spread) < 0.9


def test_the_blind_error_is_that_of_wells_which_the_study_never_had(field, catalog):
    """The wells are a random few of many places, and the rest of those are the test."""
    made = earth(43, traces=300, samples=150, fold_ms=50, lateral=0.02)
    places = np.random.default_rng(0).permutation(np.arange(5, 300, 10))
    put(catalog, made, [drill(made, trace) for trace in places[:8]])
    trained = field.seismic.train("AI", training=QUICK)
    true_rms = rms((np.log(predicted(field, trained.model)) - made.log_impedance)[places[8:]])
    assert trained.combined.blind_rms * np.log(10) == pytest.approx(true_rms, rel=0.25)
    assert trained.inversion_fit.blind_error == pytest.approx(true_rms, rel=0.25)


def test_a_blind_wells_log_is_in_neither_its_wavelet_nor_its_background(field, catalog):
    wells, options = [drill(SMALL, trace) for trace in SMALL.well_traces(4)], {"max_shift_ms": 0}
    put(catalog, SMALL, wells)
    before = field.read_table(field.seismic.train("AI", training=QUICK, tie=options).samples)
    density = wells[1].log.curve("RHOB")
    log = wells[1].log.with_curves(density.with_values(1.1 * density.values[::-1]))
    put_well(catalog, replace(wells[1], log=log))
    after = field.read_table(field.seismic.train("AI", training=QUICK, tie=options).samples)
    own = before["well"] == wells[1].header.name
    for part in ("combined", "inversion"):
        np.testing.assert_allclose(after[part][own], before[part][own], atol=1e-5)
    assert rms((after["inversion"] - before["inversion"])[~own]) > 0.005


@pytest.mark.parametrize("other", [EARTH.seismic[:60, 109::-1], SMALL.seismic[:, ::-1]])
def test_a_reversed_or_unrelated_line_moves_no_well(field, catalog, other):
    wells = [drill(SMALL, trace) for trace in SMALL.well_traces(6)]
    put(catalog, SMALL, [replace(w, checkshots=Table({})) for w in wells[:3]] + wells[3:], other)
    assert [well.tie.applied for well in field.seismic.tie().wells] == [False] * 6


def test_noise_is_smoothed_alike_whatever_the_blocks(field, catalog, monkeypatch):
    put(catalog, SMALL)
    trained = field.seismic.train("PHIE")
    rough = field.seismic.train("PHIE", training={"smoothing_traces": 0}, model="rough")
    whole = predicted(field, trained.model)
    assert trained.structure.smoothing_traces
    assert rms(whole - SMALL.porosity) < 0.92 * rms(predicted(field, rough.model) - SMALL.porosity)
    monkeypatch.setattr(volumes, "BLOCK_BYTES", 4 * 110 * 8)
    put_volume(catalog, line_geometry(SMALL), SMALL.seismic, "pieces")
    pieces = predicted(field, trained.model, volume="pieces", output="again")
    np.testing.assert_allclose(pieces, whole, atol=1e-4)
    with pytest.raises(InvalidInput, match="no inversion to write"):
        field.seismic.predict(trained.model, components="inversion")


def test_horizons_carry_the_layers_over_a_fault_that_the_seismic_cannot(field, catalog):
    made = earth(44, traces=60, samples=160, fold_ms=5, throw_ms=170, lateral=0.008, band_hz=40)
    put(catalog, made)
    alone = field.seismic.train("PHIE", training=QUICK, model="alone")
    x_m, y_m = made.positions_m.T
    for age_ms in (60, 180, 300, 420):
        picks = Table.of(x_m=x_m, y_m=y_m, twt_ms=made.horizon_ms(age_ms))
        picks = picks.rows((picks["twt_ms"] > 0) & (picks["twt_ms"] < 630))
        catalog.save(f"{catalog.name}/horizons/h{age_ms}", picks, Lineage("tests"))
    steered = field.seismic.train("PHIE", training=QUICK)
    errors = [rms(predicted(field, own.model) - made.porosity) for own in (steered, alone)]
    assert len(steered.structure.horizons) == 4
    assert errors[0] < 0.8 * errors[1]


def test_an_external_volume_that_may_have_seen_the_wells_is_scored_both_ways(field, catalog):
    put(catalog, SMALL)
    leaky = np.zeros_like(SMALL.seismic)
    leaky[SMALL.well_traces(4)] = SMALL.porosity[SMALL.well_traces(4)]
    put_volume(catalog, line_geometry(SMALL), leaky, "leaky")
    training = QUICK | {"external_volumes": "leaky"}
    doubted, plain = (field.seismic.train("PHIE", training=own) for own in (training, QUICK))
    assert doubted.combined.blind_rms < 0.3 * plain.combined.blind_rms
    assert doubted.without_external.blind_rms == pytest.approx(plain.combined.blind_rms, rel=1e-3)
    assert any("helped to make the volume leaky" in note.message for note in doubted.receipt.notes)
    trusted = field.seismic.train("PHIE", training=training | {"external_is_blind": True})
    assert not any("leaky" in note.message for note in trusted.receipt.notes)


def test_a_top_is_tracked_through_folds_and_faults(field, catalog):
    truth, wells = EARTH.horizon_ms(330), []
    for trace in EARTH.well_traces(4):
        well = drill(EARTH, trace)
        twt_ms = np.arange(EARTH.velocity.shape[1])
        md_m = np.interp(truth[trace], twt_ms, np.cumsum(EARTH.velocity[trace]) / 2000)
        wells.append(replace(well, tops=(Top("Sand", md_m),)))
    put(catalog, EARTH, wells)
    [found] = field.seismic.track_horizons().horizons
    assert np.percentile(np.abs(field.read_table(found.horizon)["twt_ms"] - truth), 90) < 4
    assert found.blind_rms < 4 < 15 < found.unguided_blind_rms


@pytest.mark.parametrize("late_ms", [2.0, 12.0])
def test_half_a_sample_is_the_wavelets_delay_and_more_is_the_checkshots_error(
    field, catalog, late_ms
):
    """Either the reflections are put on the sample below them, or the checkshots are early."""
    made = earth(45, traces=40, samples=120, fold_ms=8, throw_ms=0, lateral=0.008, noise=0.1)
    wells, seismic = [drill(made, trace) for trace in made.well_traces(4)], made.seismic
    if late_ms < made.step_ms:
        seismic = ndimage.shift(seismic, (0, late_ms / made.step_ms), mode="nearest")
    else:
        early = [w.checkshots.with_columns(twt_ms=w.checkshots["twt_ms"] - late_ms) for w in wells]
        wells = [replace(w, checkshots=shots) for w, shots in zip(wells, early, strict=True)]
    put(catalog, made, wells, seismic)
    trained = field.seismic.train("AI", training=QUICK)
    assert [well.tie.shift_ms for well in trained.ties] == pytest.approx([late_ms] * 4, abs=0.6)
    errors = (np.log(predicted(field, trained.model)) - made.log_impedance)[:, 10:-10]
    assert rms(errors) < 0.6 * rms(np.diff(made.log_impedance) / 2)


def test_four_even_wells_tell_the_error_to_expect_between_them(inverted):
    field, trained = inverted
    true_rms = rms(np.log10(predicted(field, trained.model)) - EARTH.log_impedance / np.log(10))
    assert trained.expected_rms == pytest.approx(true_rms, rel=0.25)


def test_with_no_sonic_the_seismic_is_inverted_for_the_target_itself(field, catalog):
    wells = [drill(SMALL, trace) for trace in SMALL.well_traces(4)]
    logs = [replace(well.log, curves=(well.log.curve("PHIE"),)) for well in wells]
    put(catalog, SMALL, [replace(w, log=log) for w, log in zip(wells, logs, strict=True)])
    trained = field.seismic.train("PHIE")
    without = field.seismic.train("PHIE", training={"invert": False}, model="without")
    errors = [rms(predicted(field, own.model) - SMALL.porosity) for own in (trained, without)]
    assert "inverted_target" in trained.combined.attributes
    assert not trained.HasField("inversion_fit")
    assert errors[0] < 0.95 * errors[1]
