import lasio
import numpy as np
import pytest

from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.wells import Well, WellHeader
from bedset.methods.facies.classifiers.angular_network import AngularNetwork
from bedset.methods.facies.classifiers.associative_memory import AssociativeMemory
from bedset.methods.facies.classifiers.classifier import Problem
from bedset.methods.facies.classifiers.indicators import Drdn, Spectral
from bedset.methods.facies.facies_log import Subfacies, facies_log
from bedset.methods.facies.features import crossplots
from bedset.methods.facies.features.inputs import Inputs
from bedset.methods.facies.labels import Labels, Legend
from bedset.methods.facies.model import FittedModel
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.training import TrainingPlan, train, without_labels
from tests.support.published import PUBLISHED
from tests.support.wells import make_log

SANTOS = PUBLISHED["l_k"]
LOGS = ("RHOB", "NPHI", "DT")
# Minerals, and the range of shale volume.
ROCKS = {
    "quartz sand": ({"quartz": 1}, (0, 0.1)),
    "arkose": ({"quartz": 0.4, "orthoclase": 0.6}, (0.12, 0.22)),
    "shaly sand": ({"quartz": 1}, (0.3, 0.4)),
    "shale": ({"quartz": 1}, (0.9, 1)),
    **{mineral: ({mineral: 1}, (0, 0)) for mineral in ("calcite", "dolomite", "anhydrite")},
}


def santos_well(rocks, seed):
    """``p = phi p_water + Vsh p_shale + (1 - phi - Vsh) p_matrix``, 40 samples to each rock."""
    random, curves = np.random.default_rng(seed), {name: [] for name in ("GR", *LOGS)}
    for minerals, shale_range in map(ROCKS.get, rocks):
        porosity = random.uniform(0.05, 0.2, 40)
        shale = np.minimum(random.uniform(*shale_range, 40), 1 - porosity)
        curves["GR"] += list(20 + 100 * shale)
        for log in LOGS:
            matrix = sum(SANTOS["minerals"][name][log] * part for name, part in minerals.items())
            wet = porosity * SANTOS["water"][log] + shale * SANTOS["minerals"]["illite"][log]
            curves[log] += list(wet + (1 - porosity - shale) * matrix)
    truth = np.repeat(np.arange(len(rocks)), 40)
    return Well(WellHeader(f"S-{seed}"), make_log(0.2 * np.arange(len(truth)), **curves, L=truth))


def names_in(model, well):
    return np.array([*model.problem.legend.names, ""])[model.classify(well).facies]


@pytest.mark.parametrize(("name", "mineral"), SANTOS["minerals"].items())
def test_l_and_k_of_the_minerals_are_those_printed(name, mineral):
    density, neutron, sonic = (np.array([mineral[log]]) for log in LOGS)
    assert crossplots.l_parameter(density, sonic) == pytest.approx(mineral["L"], abs=0.01)
    assert crossplots.k_parameter(neutron, sonic) == pytest.approx(mineral["K"], abs=0.01)
    if name in crossplots.MINERALS:
        assert crossplots.MINERALS[name] == tuple(mineral[log] for log in LOGS)


def test_the_angular_network_carries_cored_facies_across_and_names_uncored_minerals():
    cored = list(ROCKS)[:4]
    labels = Labels("L", names={str(code): name for code, name in enumerate(cored)})
    model = train([santos_well(cored, 0)], TrainingPlan(labels, [(AngularNetwork(),)])).model
    found = names_in(model, santos_well(list(ROCKS), 1)).reshape(-1, 40)
    # The cleanest of the quartz sand is rightly called quartz.
    assert set(found[0]) == {"quartz sand", "quartz"}
    for rock, names in zip(list(ROCKS)[1:], found[1:], strict=True):
        assert set(names) == {rock}


def test_a_sample_far_from_every_neuron_is_left_unclassified():
    model = without_labels(AngularNetwork(shale_above=1), ())
    assert names_in(model, santos_well(["calcite", "shale"], 0))[[0, -1]].tolist() == [
        "calcite",
        "",
    ]


def test_with_no_labels_the_angular_network_calls_shale_shale():
    rocks = ["calcite", "dolomite", "anhydrite", "shale"]
    found = names_in(without_labels(AngularNetwork(), ()), santos_well(rocks, 0))
    assert found.tolist() == np.repeat(rocks, 40).tolist()


def test_soft_shale_with_a_modest_gamma_ray_is_no_mineral():
    log = make_log([0, 1, 2], GR=[20, 60, 200], RHOB=2.1, NPHI=0.58, DT=140)
    assert names_in(without_labels(AngularNetwork(), ()), Well(WellHeader("A"), log))[1] == "shale"


def as_first_released(model):
    state = model.to_state()
    del state.settings["inputs"]["density_from_porosity"]
    state.arrays.pop("0.shale", None)
    return FittedModel.from_state(state)


def test_an_angular_network_of_the_first_release_bars_no_mineral():
    old = as_first_released(without_labels(AngularNetwork(), ()))
    assert names_in(old, santos_well(["calcite", "shale"], 0))[[0, -1]].tolist() == ["calcite", ""]


def test_drdn_reads_density_porosity_though_a_model_of_the_first_release_does_not():
    # Densities of 2.2 and 2.5, whose DRDN are -3 and 6.7.
    porosity = Curve("DPHI", np.array([0.298, 0.123]), "v/v", Family.DENSITY_POROSITY)
    well = Well(WellHeader("A"), make_log([0, 1], NPHI=[0.24, 0.35]).with_curves(porosity))
    model = without_labels(Drdn(), ())
    assert names_in(model, well).tolist() == ["sand", "shale"]
    assert names_in(as_first_released(model), well).tolist() == ["", ""]


def test_drdn_matches_the_curve_of_the_brazilian_well(public_data):
    las = lasio.read(public_data / "brazil/7-MP-22-BA.las")
    error = crossplots.drdn(las["RHOB"], las["NPHI"]) - las["DRDN"]
    assert np.isfinite(error).sum() > 100
    assert np.nanmax(np.abs(error)) < 0.003


def test_drdn_names_sand_silt_and_shale_and_matrix_density_splits_the_sand():
    log = make_log(range(4), RHOB=[2.3, 2.5, 2.4, 2.5], NPHI=[0.16, 0.125, 0.21, 0.35])
    model, well = without_labels(Drdn(), ()), Well(WellHeader("A"), log)
    assert names_in(model, well).tolist() == ["sand", "sand", "silt", "shale"]
    facies = facies_log(model, well, [Subfacies("sand", denser="cemented")]).curve("FACIES")
    found = [facies.names[code] for code in facies.values]
    assert found == ["sand (light)", "cemented", "silt", "shale"]


def test_spectral_facies_tell_beds_of_equal_mean_gamma_ray_by_their_wavelength():
    md_m = np.arange(0, 240, 0.1)
    truth = (md_m // 60).astype(int)
    gamma_ray = 70 + 20 * np.sin(2 * np.pi * md_m / np.array([0.5, 2, 6, 20])[truth])
    well = Well(WellHeader("A"), make_log(md_m, GR=gamma_ray))
    assert np.mean(without_labels(Spectral(), ()).classify(well).facies == truth) > 0.95


def test_the_memory_recalls_the_thesis_patterns_even_with_a_log_missing():
    patterns = PUBLISHED["associative_memory"]["patterns"]
    ranges = np.array([[code.index("1") for code in text.split()] for text in patterns.values()])
    problem, method = Problem(Inputs(tuple("abcd")), Legend().plus(patterns)), AssociativeMemory()
    samples = Samples.of(Log(np.arange(4.0)), ranges + 0.5, np.arange(4))
    fit = method.fit(samples, problem)
    for values in (samples.values, samples.values * [np.nan, 1, 1, 1]):
        recalled = method.predict(fit, samples.with_values(values), problem).argmax(axis=1)
        assert recalled.tolist() == [0, 1, 2, 3]
