"""Kriging over all the variograms that few wells allow, and simulation that honours the wells."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial.distance import cdist

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.methods.mapping.surfaces.kriging import Kriging, krige
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.surfaces.variograms import MODELS, Variogram, fitted_wells

# Each model's spectrum is Student's t: its degrees of freedom, and its scale in one over the range.
_SPECTRA = {"exponential": (1, 3.0), "matern": (3, 4.75)}
_WAVES = 128
_RANGES = np.geomspace(1 / 8, 4, 6)  # in lengths of the area
_DEVIATIONS = np.linspace(-5, 3.5, 26)  # natural logarithms, of the deviation over the usual one
_NUGGET_SHARES = np.array([1e-3, 0.03, 0.15, 0.5])
_NUGGET_ODDS = np.array([0.35, 0.3, 0.25, 0.1])


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Krigings of the same wells, each with its share of the probability."""

    members: tuple[Kriging, ...]
    shares: Array

    def at(self, places_m: Array) -> tuple[Array, Array]:
        """The mean, and the variance within the members and among them."""
        values, variances = np.stack([member.at(places_m) for member in self.members], axis=1)
        return _mixed(values, variances, self.shares[:, None])

    @property
    def blind(self) -> Array:
        return self._left_out[0]

    @property
    def blind_variance(self) -> Array:
        return self._left_out[1]

    @cached_property
    def _left_out(self) -> tuple[Array, Array]:
        """A well that is left out has no say in the shares, so its likelihood is divided out."""
        known = self.members[0].values
        if len(known) < 2:
            return np.full(1, np.nan), np.full(1, np.nan)
        values, variances = np.stack([(m.blind, m.blind_variance) for m in self.members], axis=1)
        surprise = ((known - values) ** 2 / variances + np.log(variances)) / 2
        shares = self.shares[:, None] * np.exp(surprise - surprise.max(axis=0))
        return _mixed(values, variances, shares / shares.sum(axis=0))

    def simulate(self, places_m: Array, count: int, random: np.random.Generator) -> Array:
        """A row for each realisation. The nugget is left out, since it adds to no volume."""
        chosen = np.searchsorted(np.cumsum(self.shares), (np.arange(count) + 0.5) / count)
        found = [
            _conditioned(self.members[member], places_m, int(own), random)
            for member, own in zip(*np.unique(chosen, return_counts=True), strict=True)
        ]
        return random.permutation(np.vstack(found))


def fit_ensemble(
    places_m: Array, values: Array, basis: Basis, usual_deviation: float, length_m: float
) -> Ensemble:
    """Variograms are drawn by their probability given the wells, of which one will do.

    Beforehand the root of the sill is log-normal about ``usual_deviation``, within a factor of e
    two times in three, and the range is from an eighth of the area's length to four times it.
    """
    some = fitted_wells(places_m)
    distances_m = cdist(places_m[some, :2], places_m[some, :2])
    departures = values[some] - values.mean() - basis.expected(places_m[some])
    known = np.column_stack([basis.at(places_m[some]), departures])
    sills = (usual_deviation * np.exp(_DEVIATIONS)) ** 2
    shapes = list(product(_SPECTRA, length_m * _RANGES))
    deviances = np.array(
        [
            _deviances(MODELS[model](distances_m / range_m), known, basis.precisions, sills)
            for model, range_m in shapes
        ]
    )
    deviances += _DEVIATIONS[:, None] ** 2 - 2 * np.log(_NUGGET_ODDS)
    # In order of sill, on which a range of volumes depends most, even draws sample it well.
    deviances = deviances.transpose(1, 0, 2)
    odds = np.cumsum(np.exp((deviances.min() - deviances.ravel()) / 2))
    count = int(np.clip(600 // len(values), 4, 24))
    drawn = np.searchsorted(odds, odds[-1] * (np.arange(count) + 0.5) / count)
    cells, repeats = np.unique(drawn, return_counts=True)
    members = []
    for sill, shape, nugget in zip(*np.unravel_index(cells, deviances.shape), strict=True):
        model, range_m = shapes[shape]
        variogram = Variogram(model, range_m, sills[sill], sills[sill] * _NUGGET_SHARES[nugget])
        members.append(krige(places_m, values, basis, variogram))
    return Ensemble(tuple(members), repeats / count)


def _deviances(correlation: Array, known: Array, precisions: Array, sills: Array) -> Array:
    """Minus twice the log-likelihood for each sill and nugget, with the drift integrated out.

    ``known`` has the drift's terms, and last the values.
    """
    checkpoint()
    own, vectors = np.linalg.eigh(correlation)
    turned, shares = vectors.T @ known, _NUGGET_SHARES[:, None]
    strengths = sills[:, None, None] * (shares + (1 - shares) * np.maximum(own, 0))
    products = np.einsum("wi,snw,wj->snij", turned, 1 / strengths, turned)
    drift, cross = products[..., :-1, :-1] + np.diag(precisions), products[..., :-1, -1:]
    misfit = products[..., -1, -1] - np.sum(cross * np.linalg.solve(drift, cross), axis=(-1, -2))
    return np.asarray(np.log(strengths).sum(axis=-1) + np.linalg.slogdet(drift)[1] + misfit)


def _mixed(values: Array, variances: Array, shares: Array) -> tuple[Array, Array]:
    mean = np.sum(shares * values, axis=0)
    return mean, np.sum(shares * (variances + (values - mean) ** 2), axis=0)


def _conditioned(
    member: Kriging, places_m: Array, count: int, random: np.random.Generator
) -> Array:
    """A free field, plus the kriging of what it misses at the wells."""
    checkpoint()
    wells, variogram, basis = len(member.values), member.variogram, member.basis
    everywhere_m = np.vstack([member.places_m, places_m])
    free = _free_fields(everywhere_m[:, :2] - everywhere_m[0, :2], variogram, count, random)
    doubts = np.where(basis.precisions > 0, basis.precisions, np.inf) ** -0.5
    free += basis.at(everywhere_m) @ (doubts[:, None] * random.normal(size=(len(doubts), count)))
    noise = np.sqrt(variogram.nugget) * random.normal(size=(wells, count))
    misses = member.departures[:, None] - free[:wells] - noise
    departures = free[wells:] + member.interpolate(places_m, misses)[0]
    return np.asarray(departures.T + member.expected(places_m))


def _free_fields(
    places_m: Array, variogram: Variogram, count: int, random: np.random.Generator
) -> Array:
    """Sums of waves whose frequencies are drawn from the variogram's spectrum."""
    freedom, scale = _SPECTRA[variogram.model]
    frequencies = random.normal(size=(2, _WAVES)) / np.sqrt(random.chisquare(freedom, _WAVES))
    phases = (places_m @ frequencies * (scale / variogram.range_m)).astype(np.float32)
    even, odd = random.standard_normal((2, _WAVES, count), np.float32)
    size = np.sqrt((variogram.sill - variogram.nugget) / _WAVES)
    return np.asarray(size * (np.cos(phases) @ even + np.sin(phases) @ odd), np.float64)
