"""Variograms, fitted by restricted maximum likelihood, which needs no bins and allows for drift."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.linalg import lapack
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array, IntArray
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput
from bedset.methods.mapping.surfaces.polynomials import Basis

# Correlation against distance in ranges. At one range it has fallen to 5%, or to nothing.
MODELS: dict[str, Callable[[Array], Array]] = {
    "exponential": lambda h: np.exp(-3 * h),
    "matern": lambda h: (1 + 4.75 * h) * np.exp(-4.75 * h),
    "spherical": lambda h: np.where(h < 1, 1 - h * (1.5 - 0.5 * h**2), 0.0),
    "gaussian": lambda h: np.exp(-3 * h**2),
}
# The Gaussian model overshoots between close wells, so it must be asked for.
USUAL_MODELS = ("exponential", "matern", "spherical")
MOST_WELLS_FITTED = 200
_NUGGET_SHARES = (1e-4, 1e-3, 0.003, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8)
_RANGES = 8


@dataclass(frozen=True)
class Variogram:
    """``nugget + (sill - nugget) (1 - correlation(distance / range_m))``.

    The range is that along ``azimuth_deg``, and is ``anisotropy`` times the one across it.
    """

    model: str
    range_m: float
    sill: float
    nugget: float
    anisotropy: float = 1.0
    azimuth_deg: float = 0.0

    def stretched(self, places_m: Array) -> Array:
        """X and Y in a frame where the range is the same in every direction."""
        return stretched(places_m, self.anisotropy, self.azimuth_deg)

    def covariance(self, distances_m: Array) -> Array:
        """Between different wells, however close: the nugget is each well's own."""
        return (self.sill - self.nugget) * MODELS[self.model](distances_m / self.range_m)


def stretched(places_m: Array, anisotropy: float, azimuth_deg: float) -> Array:
    """Distance along the azimuth, and ``anisotropy`` times that across it.

    >>> stretched(np.array([[1.0, 0.0]]), 3.0, 0.0)
    array([[0., 3.]])
    """
    east, north = np.sin(np.radians(azimuth_deg)), np.cos(np.radians(azimuth_deg))
    axes = np.array([[east, anisotropy * north], [north, -anisotropy * east]])
    return np.asarray(places_m[:, :2] @ axes)


def fitted_wells(places_m: Array) -> IntArray:
    """Of many wells, some at random, each with its neighbour: close pairs tell the nugget."""
    if len(places_m) <= MOST_WELLS_FITTED:
        return np.arange(len(places_m))
    some = np.random.default_rng(0).permutation(len(places_m))[: MOST_WELLS_FITTED // 2]
    return np.unique(KDTree(places_m[:, :2]).query(places_m[some, :2], 2)[1])


def fit_variogram(
    places_m: Array,
    values: Array,
    basis: Basis,
    *,
    model: str = "",
    range_m: float | None = None,
    nugget_share: float | None = None,
    anisotropy: float = 1.0,
    azimuth_deg: float = 0.0,
) -> Variogram:
    """The likeliest variogram of what the drift leaves. Whatever is given is held fixed."""
    if range_m is not None and not 0 < range_m < np.inf:
        raise InvalidInput(f"range_m must be above zero, not {range_m:g}.", "range_m")
    if nugget_share is not None and not 0 <= nugget_share <= 1:
        raise InvalidInput(
            f"nugget_share must be from 0 to 1, not {nugget_share:g}.", "nugget_share"
        )
    some = fitted_wells(places_m)
    even_m = stretched(places_m[some], anisotropy, azimuth_deg)
    distances_m, terms = cdist(even_m, even_m), basis.at(places_m[some])
    contrasts = np.linalg.qr(terms, mode="complete")[0][:, terms.shape[1] :]
    free = contrasts.T @ (values[some] - values.mean())
    spacing_m = np.median(np.where(distances_m > 0, distances_m, np.inf).min(axis=1))
    ranges_m = [range_m] if range_m else np.geomspace(2 * spacing_m, 3 * distances_m.max(), _RANGES)
    shares = np.array(_NUGGET_SHARES if nugget_share is None else [max(nugget_share, 1e-8)])
    found = []
    for name, reach_m in product([model] if model else USUAL_MODELS, ranges_m):
        checkpoint()
        among = contrasts.T @ MODELS[name](distances_m / reach_m) @ contrasts
        sills, deviances = _profile(among, free, shares)
        best = int(np.argmin(deviances))
        sill, nugget = sills[best], sills[best] * shares[best]
        fitted = Variogram(name, float(reach_m), sill, nugget, anisotropy, azimuth_deg)
        found.append((round(deviances[best], 9), fitted))
    return min(found, key=lambda one: one[0])[1]


def _profile(among: Array, free: Array, shares: Array) -> tuple[Array, Array]:
    """For each nugget's share, the likeliest sill and its deviance a value.

    One rotation serves them all. It turns the values onto an axis and makes the correlations
    tridiagonal, where a nugget only shifts the diagonal, and the last pivot gives the sill.
    """
    bordered = np.block([[among, free[:, None]], [free, 0]])
    _, diagonal, beside, *_ = lapack.dsytrd(bordered, lwork=32 * len(bordered))
    nuggets = shares[:, None]
    own, ties = nuggets + (1 - nuggets) * diagonal[:-1], (1 - nuggets) * np.append(0, beside[:-1])
    # End to end, as one matrix. The leading 1 lets LAPACK take even a single value.
    pivots = lapack.dpttrf(np.append(1, own), ties.ravel())[0][1:].reshape(own.shape)
    sills = np.maximum(beside[-1] ** 2 / pivots[:, -1] / len(free), 1e-30)
    return sills, np.log(sills) + np.log(pivots).mean(axis=1)
