from dataclasses import replace

import gstools
import numpy as np
import pytest

from bedset.core.arrays import rms
from bedset.core.errors import InsufficientData
from bedset.methods.mapping.surfaces.anisotropy import fit_kriging
from bedset.methods.mapping.surfaces.ensembles import Ensemble
from bedset.methods.mapping.surfaces.gridding import on_grid
from bedset.methods.mapping.surfaces.kriging import krige
from bedset.methods.mapping.surfaces.outliers import outliers
from bedset.methods.mapping.surfaces.polynomials import Basis, Guide
from bedset.methods.mapping.surfaces.trend_surfaces import fit_trend, gains
from bedset.methods.mapping.surfaces.variograms import Variogram, fit_variogram
from tests.support.published import PUBLISHED

UTM = np.array([450_000.0, 6_780_000.0])
VARIOGRAM = Variogram("spherical", 3000.0, 5.0, 0.5)


def places(count, seed=0):
    return UTM + np.random.default_rng(seed).uniform(0, 8000, (count, 2))


@pytest.mark.parametrize("degree", range(1, 10))
def test_a_trend_recovers_a_polynomial_at_utm_coordinates(degree):
    weights = np.random.default_rng(degree).normal(size=(degree + 1, degree + 1))
    weights = np.triu(weights)[:, ::-1]

    def truth(at):
        return np.polynomial.polynomial.polyval2d(*((at - UTM) / 4000 - 1).T, weights)

    wells, others = places(200), UTM + 2000 + (places(50, 1) - UTM) / 2
    trend = fit_trend(wells, truth(wells), degree)
    assert trend.at(others)[0] == pytest.approx(truth(others), abs=1e-8)
    assert trend.fit == pytest.approx(1)


def test_a_trends_fit_is_its_correlation_and_its_blind_values_are_refits():
    wells, values = places(30), np.random.default_rng(3).normal(size=30)
    trend = fit_trend(wells, values, 2)
    assert trend.fit == pytest.approx(np.corrcoef(values, values - trend.residuals)[0, 1])
    assert trend.blind[0] == pytest.approx(fit_trend(wells[1:], values[1:], 2).at(wells[:1])[0][0])


def test_gains_are_the_published_ones():
    table = PUBLISHED["trend_surface"]
    found = 100 * np.array(gains(table["fit_percent"])[1:])
    assert found == pytest.approx(table["improvement_percent"][1:], abs=table["tolerance"])


def test_a_high_degree_is_blanked_where_it_would_swing():
    wells, values = places(60), np.random.default_rng(1).normal(size=60)
    grid = on_grid(fit_trend(wells, values, 9).at, wells, 100, 5000)
    assert np.nanmax(np.abs(grid.layers["value"])) < 3 * np.abs(values).max()


@pytest.mark.parametrize(
    ("wells", "degree", "message"),
    [
        (places(2), 0, "takes three wells"),
        (UTM + np.zeros((9, 2)), 0, "at one spot"),
        (UTM + np.outer(np.arange(9), [300, 200]) + (places(9) - UTM) / 1000, 0, "in a line"),
        (places(11), 3, "degree 3 takes 12 wells, but there are 11"),
        (UTM + np.array([(x, y) for x in range(9) for y in (0, 4)]) * 100, 2, "too few rows"),
    ],
)
def test_wells_that_cannot_fix_a_surface_are_refused(wells, degree, message):
    with pytest.raises(InsufficientData, match=message):
        Basis.through(wells, degree)


@pytest.mark.parametrize("degree", [0, 1])
def test_kriging_equals_gstools(degree):
    wells, others = places(25), places(40, 1)
    values = 2000 + np.random.default_rng(2).normal(0, 2, 25)
    model = gstools.Spherical(dim=2, var=4.5, len_scale=3000, nugget=0.5)
    drift = "linear" if degree else None
    peer = gstools.Krige(model, (wells - UTM).T, values, drift_functions=drift, pseudo_inv=False)
    value, variance = krige(wells, values, Basis.through(wells, degree), VARIOGRAM).at(others)
    assert np.array([value, variance]) == pytest.approx(np.array(peer((others - UTM).T)))


def test_blind_values_are_those_of_kriging_without_the_well():
    wells, values = places(20), np.random.default_rng(2).normal(size=20)
    whole = krige(wells, values, Basis.through(wells, 1), VARIOGRAM)
    value, variance = krige(wells[1:], values[1:], Basis.through(wells[1:], 1), VARIOGRAM).at(
        wells[:1]
    )
    assert (whole.blind[0], whole.blind_variance[0]) == pytest.approx((value[0], variance[0]))


def test_a_fitted_variogram_gives_honest_errors_at_new_wells():
    wells = places(500)
    apart = np.linalg.norm(wells[:, None] - wells, axis=2)
    covariance = 9 * np.exp(-3 * apart / 2500) + np.eye(500)
    values = np.linalg.cholesky(covariance) @ np.random.default_rng(5).normal(size=500)
    basis = Basis.through(wells[:150], 0)
    fitted = fit_variogram(wells[:150], values[:150], basis)
    value, variance = krige(wells[:150], values[:150], basis, fitted).at(wells[150:])
    assert 1000 < fitted.range_m < 6000
    assert np.std((value - values[150:]) / np.sqrt(variance)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("values", [np.full(12, 7.0), np.arange(12.0)])
def test_twin_wells_and_constant_values_give_a_tame_map(values):
    wells = places(12)
    wells[-1] = wells[0]
    basis = Basis.through(wells, 0)
    surface = krige(wells, values, basis, fit_variogram(wells, values, basis))
    grid = on_grid(surface.at, wells, 200, 1000)
    assert values.min() - 1e-6 <= np.nanmin(grid.layers["value"])
    assert np.nanmax(grid.layers["value"]) <= values.max() + 1e-6
    nodes = np.stack(np.meshgrid(grid.x_m, grid.y_m), axis=-1)
    is_far = np.linalg.norm(nodes[:, :, None] - wells, axis=3).min(axis=2) > 1000
    assert np.array_equal(np.isnan(grid.layers["value"]), is_far)


def test_kriging_with_external_drift_and_anisotropy_equals_gstools():
    wells, others = places(25), places(40, 1)
    wells, others = (np.column_stack([at, np.sin(at[:, 0] / 900)]) for at in (wells, others))
    values = 2000 + 9 * wells[:, 2] + np.random.default_rng(2).normal(0, 2, 25)
    # gstools turns anticlockwise from east.
    model = gstools.Spherical(dim=2, var=4.5, len_scale=[3000, 1000], nugget=0.5, angles=np.pi / 3)
    peer = gstools.Krige(
        model, (wells[:, :2] - UTM).T, values, ext_drift=wells[:, 2], pseudo_inv=False
    )
    basis = Basis.through(wells[:, :2], 0).guided(wells, Guide())
    ours = krige(wells, values, basis, replace(VARIOGRAM, anisotropy=3, azimuth_deg=30))
    theirs = peer((others[:, :2] - UTM).T, ext_drift=others[:, 2])
    assert np.array(ours.at(others)) == pytest.approx(np.array(theirs))


@pytest.mark.parametrize("degree", [0, 1])
def test_a_neighbourhood_gives_what_its_wells_alone_would(degree):
    wells, values = places(90), np.random.default_rng(2).normal(size=90)
    basis = Basis.through(wells, degree)
    local = krige(wells, values, basis, VARIOGRAM, neighbours=12)
    near = np.argsort(np.linalg.norm(wells - wells[0], axis=1))
    for found, own in (
        (local.at(wells[:1]), near[:12]),
        ((local.blind[:1], local.blind_variance[:1]), near[1:13]),
    ):
        alone = krige(wells[own], values[own], basis, VARIOGRAM).at(wells[:1])
        assert np.array(found) == pytest.approx(np.array(alone), rel=1e-5)


@pytest.mark.parametrize("across_m", [1000, 4000])
def test_a_direction_is_found_only_where_there_is_one(across_m):
    wells = places(150)
    model = gstools.Exponential(dim=2, len_scale=[4000, across_m], angles=np.pi / 6)
    values = gstools.SRF(model, seed=3)((wells - UTM).T)
    found = fit_kriging(wells, values, Basis.through(wells, 0)).variogram
    if across_m == 4000:
        assert found.anisotropy == 1
    else:
        assert found.anisotropy > 2.5
        assert found.azimuth_deg == pytest.approx(60, abs=12)


def test_swiss_rainfall_is_predicted_as_well_as_by_the_open_tools(public_data):
    x_m, y_m, rain, given = np.loadtxt(public_data / "sic97.csv", delimiter=",", skiprows=1).T
    known, at_m = given == 1, np.column_stack([x_m, y_m])
    surface = fit_kriging(at_m[known], rain[known], Basis.through(at_m[known], 0))
    value, variance = surface.at(at_m[~known])
    assert rms(value - rain[~known]) < 58
    assert rms((value - rain[~known]) / np.sqrt(variance)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("wrong", [[], [3], [3, 7]])
@pytest.mark.parametrize("seed", range(3))
def test_tops_800_m_off_are_found_among_ten_and_no_others(wrong, seed):
    wells = places(10, seed)
    depths_m = 2000 + 4e-6 * np.sum((wells - UTM - 4000) ** 2, axis=1)
    depths_m[wrong] += 800

    def fit(kept):
        return fit_kriging(wells[kept], depths_m[kept], Basis.through(wells[kept], 0))

    assert sorted(outliers(wells, depths_m, fit(np.ones(10, bool)), fit, 5.0)) == wrong


def test_realisations_honour_the_wells_and_have_the_kriged_variance():
    wells, values = places(8), np.random.default_rng(2).normal(size=8)
    member = krige(wells, values, Basis.level(), Variogram("matern", 4000.0, 2.0, 1e-6))
    ensemble, at_m = Ensemble((member,), np.ones(1)), np.vstack([wells, places(200, 1)])
    drawn = np.vstack([ensemble.simulate(at_m, 200, np.random.default_rng(n)) for n in range(10)])
    mean, variance = member.at(at_m)
    assert np.abs(drawn[:, :8] - values).max() < 0.01
    assert drawn.mean(axis=0) == pytest.approx(mean, abs=0.15)
    assert np.mean(drawn[:, 8:].var(axis=0) / variance[8:]) == pytest.approx(1, abs=0.12)
