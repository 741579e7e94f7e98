"""The names that a notebook may rely on."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.model_selection import GroupKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import bedset
from bedset.core.errors import InvalidInput
from bedset.core.tables import Table
from bedset.core.wells import Well, WellHeader
from bedset.methods import correlation, facies, mapping, petrophysics, seismic
from bedset.methods.facies.classifiers.catalogue import CLASSIFIERS
from tests.support.layered_field import layered_field
from tests.support.living_field import write_field
from tests.support.shaly_sands import NAMES, STEP_M, TRUE, modelled
from tests.support.wells import FAMILIES, make_log

LOGS = ["GR", "RHOB", "NPHI", "DT"]
EVERY_NAME = """
import importlib, pkgutil, sys, bedset.methods
bedset.read_wells
for subject in pkgutil.iter_modules(bedset.methods.__path__):
    module = importlib.import_module(f"bedset.methods.{subject.name}")
    assert all(getattr(module, name).__doc__ for name in module.__all__)
print([name for name in sys.modules if name.startswith(("grpc", "bedset.store", "bedset.v1"))])
"""


@pytest.fixture(scope="module")
def samples():
    frames = []
    for seed in range(4):
        made = modelled(seed, count=400)
        names = [NAMES[code] for code in made.facies]
        frames.append(made.well.log.to_frame()[LOGS].assign(well=f"W{seed}", rock=names))
    return pd.concat(frames)


def test_no_public_name_needs_a_server_or_a_store():
    assert subprocess.check_output([sys.executable, "-c", EVERY_NAME], text=True) == "[]\n"


def test_a_file_is_read_into_its_wells(tmp_path):
    first, *_, tops = write_field(tmp_path)
    [well] = bedset.read_wells(first)
    assert (well.label, well.header.kb_m, len(well.log)) == ("A", 30, 400)
    assert well.log.curve("bulk_density").mnemonic == "RHOB"
    picked = {well.label: well.tops[0].md_m for well in bedset.read_wells(tops)}
    assert picked == {"A": 1001, "B": 1002, "C": 1003, "D": 1004, "E": 1005}


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_the_classifier_passes_scikit_learns_own_checks():
    check_estimator(facies.FaciesClassifier("gaussian"))


@pytest.mark.parametrize("method", ["auto", "gaussian", "discriminant", "k_means"])
def test_a_classifier_is_cross_validated_along_depth_and_in_a_pipeline(samples, method):
    classifier, split = (
        facies.FaciesClassifier(method),
        {"groups": samples["well"], "cv": GroupKFold(2)},
    )
    for estimator, columns in (
        (classifier, [*LOGS, "well"]),
        (make_pipeline(StandardScaler(), classifier), LOGS),
    ):
        assert cross_val_score(estimator, samples[columns], samples["rock"], **split).min() > 0.85


@pytest.mark.parametrize("method", sorted(CLASSIFIERS.keys() - {"spectral"}))
def test_every_method_answers_each_row_in_the_order_given(samples, method):
    known, unknown = samples[samples["well"] != "W3"], samples[samples["well"] == "W3"]
    classifier = facies.FaciesClassifier(method, families=FAMILIES)
    classifier.fit(known.drop(columns="rock"), known["rock"])
    logs = unknown.drop(columns="rock")
    assert list(classifier.predict(logs[::-1])) == list(classifier.predict(logs)[::-1])
    assert np.allclose(classifier.predict_proba(logs).sum(axis=1), 1)


def test_facies_are_learnt_from_wells_and_a_misspelling_is_named():
    *wells, blind = (modelled(seed, count=400) for seed in range(4))
    model = facies.train_facies([made.well for made in wells], "FACIES", method="gaussian")
    log = model.classify(blind.well)
    found = [model.names[code] for code in log["FACIES"]]
    assert np.mean(np.array(found) == [NAMES[code] for code in blind.facies]) > 0.95
    assert len(facies.cluster_facies([blind.well], 3).names) == 3
    with pytest.raises(InvalidInput, match="Did you mean 'gaussian'"):
        facies.train_facies([blind.well], "FACIES", method="gausian")


def test_pay_is_that_of_the_rock_that_was_modelled():
    made = modelled()
    [found] = petrophysics.evaluate_wells([made.well], {**TRUE, "cutoffs": {"porosity": 0.08}})
    assert found.well_totals["net_pay_m"][-1] == pytest.approx(made.pay.sum() * STEP_M, rel=0.1)


def test_tops_are_carried_between_wells():
    wells, truth = layered_field()
    carried = correlation.correlate_tops(wells)["md_m"].reshape(truth.shape)
    assert np.median(np.abs(carried - truth)[1::5]) < 0.5


@pytest.mark.parametrize("make_map", [mapping.kriged_map, mapping.trend_map])
def test_a_plane_is_mapped_from_its_points(make_map):
    x_m, y_m = np.random.default_rng(0).uniform(0, 1000, (2, 40))
    grid = make_map(x_m, y_m, np.append(np.nan, 2000 + 0.1 * x_m[1:]), cell_m=100)
    middle = grid.layers["value"][grid.y_m == 500, grid.x_m == 500]
    assert middle == pytest.approx(2050, abs=0.5)


def test_a_well_is_tied_to_a_trace_that_is_twelve_milliseconds_late():
    md_m = np.arange(500, 1500.0, 0.5)
    density = np.repeat(np.random.default_rng(1).uniform(2.1, 2.6, 100), 20)
    well = Well(WellHeader("A", kb_m=0), make_log(md_m, DT=152.4, RHOB=density))
    well = replace(well, checkshots=Table.of(md_m=[0, 1500], twt_ms=[0, 1500]))
    twt_ms = np.arange(0, 2000.0, 2)
    spikes = np.diff(np.log(np.interp(twt_ms - 12 + 1, md_m, density)), prepend=np.log(density[0]))
    trace = np.convolve(spikes, seismic.ricker(np.arange(-60, 61.0, 2), 30), "same")
    tie = seismic.tie_well(well, trace, twt_ms)
    assert tie.is_applied
    assert tie.shift_ms == pytest.approx(12, abs=1.5)


def test_an_equation_refuses_a_wrong_unit_and_bears_a_bad_reading():
    with pytest.raises(InvalidInput, match="percentage"):
        petrophysics.archie_saturation(20, [18, 22, np.nan], rw=0.05)
    with pytest.raises(InvalidInput, match="g/cm3"):
        petrophysics.density_porosity([2300, 2400, np.nan])
    assert petrophysics.density_porosity([2320], matrix=2650, fluid=1000) == pytest.approx(0.2)
    assert petrophysics.density_porosity([2.32, 2.32, 0])[:2] == pytest.approx([0.2, 0.2])
