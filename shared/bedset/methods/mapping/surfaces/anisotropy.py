"""Gives a variogram a direction, where the wells show one and blind wells gain by it."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, rms
from bedset.core.cancellation import checkpoint
from bedset.methods.mapping.surfaces.kriging import Kriging, krige
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.surfaces.variograms import Variogram, fit_variogram, fitted_wells

FEWEST_WELLS = 20
MOST_ANISOTROPY = 6.0
# Chi-squared with two degrees of freedom passes this once in a hundred times.
_SIGNIFICANT = 9.2
_TRIALS = 40


def fit_kriging(
    places_m: Array, values: Array, basis: Basis, neighbours: int = 0, **fixed: Any
) -> Kriging:
    """Kriging with the likeliest variogram. ``fixed`` are the keys of ``fit_variogram``."""
    variogram = fit_variogram(places_m, values, basis, **fixed)
    plain = krige(places_m, values, basis, variogram, neighbours)
    if {"anisotropy", "range_m"} & fixed.keys() or len(values) < FEWEST_WELLS or not np.ptp(values):
        return plain
    some = fitted_wells(places_m)
    if not (found := _direction(places_m[some], values[some], basis, variogram)):
        return plain
    # Seen in all directions at once, a rough surface with a grain can pass for a smooth one.
    frame: dict[str, Any] = {"anisotropy": found.anisotropy, "azimuth_deg": found.azimuth_deg}
    reshaped = fit_variogram(places_m, values, basis, **fixed | frame)
    if reshaped.model != found.model:
        plain_range_m = reshaped.range_m / np.sqrt(reshaped.anisotropy)
        start = replace(reshaped, range_m=plain_range_m)
        found = _direction(places_m[some], values[some], basis, start) or found
    directed = krige(places_m, values, basis, found, neighbours)
    return directed if rms(values - directed.blind) < rms(values - plain.blind) else plain


def _direction(places_m: Array, values: Array, basis: Basis, plain: Variogram) -> Variogram | None:
    """The likeliest variogram with a direction, if it is significantly likelier than without."""
    known = np.column_stack([basis.at(places_m), values - values.mean()])

    def shaped(shape: Array) -> Variogram:
        # As a vector at twice the azimuth, the stretch has no edge at north or at isotropy.
        stretch = complex(*shape[:2])
        anisotropy = min(float(np.exp(abs(stretch))), MOST_ANISOTROPY)
        range_m = plain.range_m * np.sqrt(anisotropy) * np.exp(np.clip(shape[2], -2, 2))
        azimuth_deg = float(np.angle(stretch, deg=True) / 2 % 180)
        return replace(plain, range_m=range_m, anisotropy=anisotropy, azimuth_deg=azimuth_deg)

    def deviance(shape: Array) -> float:
        return _deviance(places_m, known, shaped(shape))[0]

    turns = np.arange(6) * np.pi / 3
    starts = 0.6 * np.column_stack([np.cos(turns), np.sin(turns), np.zeros(6)])
    tried, undirected = [deviance(start) for start in starts], deviance(np.zeros(3))
    if min(tried) > undirected - _SIGNIFICANT / 3:
        return None
    start = starts[np.argmin(tried)]
    options = {"maxfev": _TRIALS, "initial_simplex": np.vstack([start, start + 0.4 * np.eye(3)])}
    best = minimize(deviance, start, method="Nelder-Mead", options=options)
    if best.fun > undirected - _SIGNIFICANT:
        return None
    found = shaped(best.x)
    sill = _deviance(places_m, known, found)[1]
    return replace(found, sill=sill, nugget=sill * plain.nugget / plain.sill)


def _deviance(places_m: Array, known: Array, variogram: Variogram) -> tuple[float, float]:
    """Minus twice the restricted log-likelihood, and the sill that makes it least.

    ``known`` has the drift's terms, and last the values.
    """
    checkpoint()
    even_m = variogram.stretched(places_m)
    among = variogram.covariance(cdist(even_m, even_m)) / variogram.sill
    np.fill_diagonal(among, 1.0)
    root = cholesky(among, lower=True, check_finite=False)
    whitened = solve_triangular(root, known, lower=True, check_finite=False)
    *drift, left = np.maximum(np.diag(np.linalg.qr(whitened, mode="r")) ** 2, 1e-30)
    free = len(known) - len(drift)
    return free * np.log(left) + 2 * np.log(np.diag(root)).sum() + np.log(drift).sum(), left / free
