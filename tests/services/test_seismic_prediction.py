import uuid
from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import BedsetError, InsufficientData, InvalidInput
from bedset.core.tables import Table
from bedset.core.wells import Top
from bedset.store import volumes
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset.store.manifests import Lineage
from tests.support.sections import faulted_section, line_geometry, put_volume, section_wells
from tests.support.wells import make_log, put_well

SECTION = faulted_section(seed=21, lateral=0.025, noise=0.3)
SMALL = faulted_section(seed=22, traces=48, samples=100, fold_ms=8, throw_ms=8)
QUICK = {"attributes": ["time", "integrate", "quadrature"], "operator_lengths": 3}
LEVELS = 4.0 * np.arange(100)


def rms(values):
    return np.sqrt(np.mean(np.square(values, dtype=float)))


def put(catalog, section, wells=None, seismic=None):
    put_volume(catalog, line_geometry(section), section.seismic if seismic is None else seismic)
    for well in wells or section_wells(section, 4):
        put_well(catalog, well)


def predicted(field, model, **options):
    return field.read_slice(field.seismic.predict(model, **options).volume).values


@pytest.fixture(scope="module")
def faulted(client, store_folder):
    """Eight wells with only porosity, positions and checkshots, trained with no options."""
    field = client.field(f"faulted-{uuid.uuid4().hex[:8]}")
    put(Store(DirectoryBackend(store_folder)).catalog(field.name), SECTION, section_wells(SECTION))
    return field, field.seismic.train()


def test_on_a_faulted_section_wells_and_attributes_together_beat_either(faulted):
    field, trained = faulted
    errors = {
        part: rms(predicted(field, trained.model, components=part) - SECTION.porosity)
        for part in ("combined", "attributes", "wells")
    }
    assert trained.combined.along_structure
    assert errors["combined"] < 0.6 * min(errors["attributes"], errors["wells"])
    assert errors["combined"] < trained.combined.blind_rms < 2 * errors["combined"]


def test_the_uncertainty_covers_about_two_thirds_of_errors_and_is_least_at_wells(faulted):
    field, trained = faulted
    result = field.seismic.predict(trained.model, uncertainty=True)
    values, spread = (field.read_slice(name).values for name in (result.volume, result.uncertainty))
    assert 0.55 < np.mean(np.abs(values - SECTION.porosity) < spread) < 0.85
    assert spread[SECTION.well_traces()].mean() < 0.7 * spread.mean()


def test_errors_by_step_and_by_well_add_up_to_the_whole(faulted):
    field, trained = faulted
    by_well = np.array([well.step_rms for well in trained.blind_wells])
    validation = [step.validation_rms for step in trained.steps]
    np.testing.assert_allclose(np.sqrt(np.mean(by_well**2, axis=0)), validation, rtol=1e-3)
    assert len(trained.attributes.attributes) == np.argmin(validation)
    samples = field.read_table(trained.samples)
    assert rms(samples["combined"] - samples["target"]) == pytest.approx(trained.combined.blind_rms)


def test_a_blind_wells_own_log_has_no_part_in_its_prediction(field, catalog):
    wells = section_wells(SMALL, 4)
    put(catalog, SMALL, wells)
    before = field.read_table(field.seismic.train(training=QUICK).samples)
    log = make_log(wells[1].log.md_m, PHIE=wells[1].log["PHIE"][::-1] + 0.1)
    put_well(catalog, replace(wells[1], log=log))
    after, own = (
        field.read_table(field.seismic.train(training=QUICK).samples),
        before["well"] == "W-2",
    )
    for part in ("combined", "attributes", "wells"):
        np.testing.assert_array_equal(after[part][own], before[part][own])
    assert rms((after["attributes"] - before["attributes"])[~own]) > 0.005


def test_a_shuffled_target_shows_no_skill(field, catalog):
    random = np.random.default_rng(0)
    shuffled = replace(SMALL, porosity=random.permuted(SMALL.porosity.ravel()).reshape(48, -1))
    put(catalog, shuffled, section_wells(shuffled, 5))
    trained = field.seismic.train()
    for score in (trained.combined, trained.attributes):
        assert score.blind_rms > 0.99 * trained.target_spread
    assert any("no better than the target's mean" in note.message for note in trained.receipt.notes)


def test_dead_traces_stay_dead_and_porosity_stays_a_fraction(field, catalog):
    seismic = SMALL.seismic.copy()
    seismic[3], seismic[9], seismic[10], seismic[11, 50] = 0, np.nan, 1e4 * seismic[10], np.inf
    seismic[SMALL.well_traces(4)[3]] = 0
    put(catalog, SMALL, seismic=seismic)
    trained = field.seismic.train(training=QUICK)
    values = predicted(field, trained.model)
    assert np.flatnonzero(~values.any(axis=1)).tolist() == [3, 9, 42]
    assert 0 <= values.min() <= values.max() <= 1
    assert any(n.place == "W-4" and "dead" in n.message for n in trained.receipt.notes)


def test_a_window_runs_between_a_top_and_a_horizon_and_is_zero_outside(field, catalog):
    wells = section_wells(SMALL, 4)
    put(
        catalog, SMALL, [replace(w, tops=(Top("Sand", 106 + 20 * n),)) for n, w in enumerate(wells)]
    )
    x_m, y_m = SMALL.positions_m.T
    horizon = Table.of(x_m=x_m, y_m=y_m, twt_ms=301 + np.arange(48) * 0.8)
    catalog.save(f"{catalog.name}/horizons/floor", horizon, Lineage("tests"))
    window = {"top": "sand", "base": {"horizon": "floor", "offset": 10}}
    trained = field.seismic.train(window=window, training=QUICK)
    top = np.interp(np.arange(48), SMALL.well_traces(4), [81, 101, 121, 141])[:, None]
    inside = (top <= LEVELS) & (horizon["twt_ms"][:, None] + 10 >= LEVELS)
    np.testing.assert_array_equal(predicted(field, trained.model) > 0, inside)
    assert [w.samples for w in trained.blind_wells] == inside[SMALL.well_traces(4)].sum(1).tolist()
    assert predicted(field, trained.model, extrapolate=True).all()
    gridded = field.read_table(field.seismic.grid_horizon("Sand").horizon)
    np.testing.assert_allclose(gridded["twt_ms"], top[:, 0], atol=0.01)


def test_an_external_volume_is_found_useful_and_permeability_is_learnt_as_a_logarithm(
    field, catalog
):
    wells = section_wells(SMALL, 4)
    logs = [make_log(well.log.md_m, PERM=10 ** (12 * well.log["PHIE"])) for well in wells]
    put(catalog, SMALL, [replace(well, log=log) for well, log in zip(wells, logs, strict=True)])
    put_volume(catalog, line_geometry(SMALL), 9000 - 9000 * SMALL.porosity, "impedance")
    trained = field.seismic.train("PERM", training=QUICK | {"external_volumes": "impedance"})
    assert trained.attributes.attributes[0] == "impedance"
    assert rms(np.log10(predicted(field, trained.model)) - 12 * SMALL.porosity) < 0.05


@pytest.mark.parametrize("options", [{"method": "network"}, {"transforms": ["square", "log"]}])
def test_the_network_and_transforms_each_follow_a_curve_that_a_line_cannot(field, catalog, options):
    curved = replace(SMALL, porosity=0.1 + 0.03 * (SMALL.seismic / 1000).clip(-2.5, 2.5) ** 2)
    put(catalog, curved, section_wells(curved, 4))
    plain = {"attributes": "amplitude", "operator_lengths": 1, "attribute_count": 1}
    line, curve = (
        predicted(field, field.seismic.train(training=training).model, components="attributes")
        for training in (plain, plain | options)
    )
    assert rms(curve - curved.porosity) < 0.5 * rms(line - curved.porosity)


def test_a_depth_volume_needs_no_checkshots_and_honours_the_datum(field, catalog):
    for well in section_wells(SMALL, 4):
        put_well(catalog, replace(well, checkshots=Table({})))
    field.ingest.update_field(seismic_datum_m=60)
    put_volume(catalog, replace(line_geometry(SMALL), axis="depth", first=60.0), SMALL.seismic)
    trained = field.seismic.train(training=QUICK | {"detrend": True})
    assert trained.attributes.attributes[0] == "time"
    assert rms(predicted(field, trained.model) - SMALL.porosity) < 0.35 * SMALL.porosity.std()


def test_a_failed_run_restarts_from_the_blocks_that_it_wrote(
    field, catalog, store_folder, monkeypatch
):
    monkeypatch.setattr(volumes, "BLOCK_BYTES", 4 * 100 * 8)
    put(catalog, SMALL)
    model = field.seismic.train(training=QUICK | {"smoothing_traces": 0}).model
    whole = predicted(field, model, output="whole")
    last = (
        store_folder / catalog.resolve(f"{field.name}/volumes/seismic").objects["traces"] / "c.5.0"
    )
    blocks, sound = last.parents[2], last.read_bytes()
    earlier = set(blocks.glob("*/traces/c.*"))
    last.write_bytes(sound[::-1])
    with pytest.raises(BedsetError):
        field.seismic.predict(model)
    done = {path: path.stat().st_mtime_ns for path in set(blocks.glob("*/traces/c.*")) - earlier}
    last.write_bytes(sound)
    np.testing.assert_array_equal(predicted(field, model), whole)
    assert done
    assert done == {path: path.stat().st_mtime_ns for path in done}


def test_attributes_are_written_as_volumes(faulted):
    field, _ = faulted
    made = field.seismic.compute_attributes(["derivative", "time"]).volumes
    found = field.read_slice(made["derivative"]).values
    np.testing.assert_array_equal(found[:, 1:], np.diff(SECTION.seismic))
    assert (field.read_slice(made["time"], level=40).values == 40).all()


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"target": "PHIT"}, InsufficientData, "No well has a PHIT curve.*PHIE"),
        ({"wells": "W-1"}, InsufficientData, "needs two wells"),
        ({"window": {"top": 500, "base": 100}}, InvalidInput, "not above its base"),
        ({"window": {"top": 5000}}, InsufficientData, "in the window"),
        ({"window": {"top": "Brent"}}, InsufficientData, "has the top 'Brent'"),
        ({"training": {"operator_lengths": 4}}, InvalidInput, "odd"),
        ({"training": {"attributes": "quadratur"}}, InvalidInput, "mean 'quadrature'"),
        ({"tie": {"max_stretch": 5}}, InvalidInput, "from 0 to 0.5"),
        ({"tie": {"sonic": "DTX"}}, InsufficientData, "No well has a DTX"),
    ],
)
def test_a_bad_request_names_its_cause(faulted, options, error, cause):
    with pytest.raises(error, match=cause):
        faulted[0].seismic.train(**options)


def test_a_prediction_never_replaces_its_survey(faulted):
    field, trained = faulted
    with pytest.raises(InvalidInput, match="is an input"):
        field.seismic.predict(trained.model, output="seismic")


def test_a_hole_under_two_names_is_learnt_once(field, catalog):
    wells = section_wells(SMALL, 4)
    md_m = wells[0].log.md_m
    gamma_ray = make_log(md_m, GR=np.random.default_rng(0).uniform(20, 120, len(md_m))).curves
    wells[0] = replace(wells[0], log=wells[0].log.with_curves(*gamma_ray))
    twin = replace(wells[0], header=replace(wells[0].header, name="W-9"))
    put(catalog, SMALL, [*wells, twin])
    trained = field.seismic.train(training=QUICK)
    assert any("shares with W-1" in note.message for note in trained.receipt.notes)
    labels = field.read_table(trained.samples)["well"].tolist()
    assert sum("W-9" in label for label in labels) < 0.2 * sum("W-1" in label for label in labels)
