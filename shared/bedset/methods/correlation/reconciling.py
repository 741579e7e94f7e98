"""One depth for each top in each well, on which the whole network of pairs agrees.

Each neighbour votes for the depth to which its own top warps. A depth's score is the sum of
heavy-tailed log-likelihoods: of the votes, of the thickness to the tops above and below, and of the
structure; plus how much it looks like the top. Given tops vote first. Then every well votes with
its best depth so far, round after round, so that unpicked wells are stepping stones and a pair
that breaks its loops is outvoted.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.cancellation import checkpoint
from bedset.methods.correlation.appearance import Appearance
from bedset.methods.correlation.layout import WellLayout
from bedset.methods.correlation.network import Network

ROUNDS = 6
# Depths are in samples throughout.
WINDOW = np.arange(-128, 129)
VOTE_WIDTH = 2.0
# How many independent opinions each kind of evidence is worth.
VOTES, THICKNESS, STRUCTURE, LOOKS = 3.0, 1.0, 0.8, 1.0
# A carried top's vote beside a given one's. It halves at this spread, and shrinks outside the log.
CARRIED_WEIGHT, SURE_SPREAD, OUTSIDE_WEIGHT = 0.6, 16.0, 0.1
# A pair's weight falls by e for each such step in its misfit.
MISFIT_SCALE = 0.1

_APART = ((WINDOW[:, None] - WINDOW) / VOTE_WIDTH).astype(np.float32)
_SMEAR = -np.log1p(_APART**2)
# Cut off, since the processor takes many times as long over numbers that are all but zero.
_NEARNESS = np.exp(-0.5 * _APART**2) * (np.abs(_APART) < 6)
_LEAST_LOG_CHANCE = -40


@dataclass(frozen=True, eq=False)
class Consensus:
    """By well and top. ``spread`` is the evidence's mean distance from the depth chosen, and
    ``vanished`` the share of the votes by which the top's zone has no thickness in the well.
    """

    samples: Array
    spread: Array
    vanished: Array


@dataclass(frozen=True, eq=False)
class _Expectation:
    """What the other wells' tops imply in each well, and how far that usually errs."""

    values: Array
    errors: Array

    @classmethod
    def tested_on(cls, values: Array, given: Array) -> "_Expectation":
        misses = np.abs(values - given).T
        usual = [np.median(own[own >= 0]) if np.sum(own >= 0) > 2 else np.inf for own in misses]
        return cls(values, np.broadcast_to(np.array(usual), values.shape))


def reconcile(layout: WellLayout, network: Network, looks: Appearance, given: Array) -> Consensus:
    """Carry ``given``, which is the layout's own or has some wells left out, to every well."""
    is_given = np.isfinite(given)
    structure = _Expectation.tested_on(layout.structure(given), given)
    thicknesses = np.diff(given, axis=1)
    expected = np.reshape([layout.from_others(zone) for zone in thicknesses.T], (-1, len(given)))
    thickness = _Expectation.tested_on(expected.T, thicknesses)
    trust = _trust(network)
    votes, weights = _ballot(layout, network, trust, given, is_given * 1.0)
    first = np.where(weights.any(axis=1), _median(votes, weights), structure.values)
    candidates = np.rint(np.nan_to_num(first)).astype(np.int64)[..., None] + WINDOW
    errors = np.where(layout.doubtful[:, None], np.inf, structure.errors)
    fixed = STRUCTURE * _likelihood(candidates, structure.values, errors)
    for top, own in enumerate(given.T):
        fixed[:, top] += LOOKS * looks.scores(own, candidates[:, top])
    samples = np.where(is_given, given, first)
    spread = np.where(is_given, 0, _scatter(votes, weights, first))
    for _ in range(ROUNDS):
        checkpoint()
        scores = fixed + VOTES * _tally(votes, weights, candidates)
        scores += THICKNESS * _fit_between(candidates, samples, spread, thickness)
        best, doubt = _best(scores, candidates)
        spread = np.where(is_given, 0, (doubt + _scatter(votes, weights, best)) / 2)
        samples = in_order(np.where(np.isnan(first), np.nan, best), spread, given)
        sureness = np.where(is_given, 1, CARRIED_WEIGHT / (1 + (spread / SURE_SPREAD) ** 2))
        votes, weights = _ballot(layout, network, trust, samples, sureness)
    return Consensus(samples, spread, _vanished(votes, weights, samples[network.neighbours]))


def in_order(samples: Array, spread: Array, given: Array) -> Array:
    """Depths that never cross, the less sure giving way, with the given ones where they were.

    >>> in_order(np.array([[5.0, 3, 9]]), np.ones((1, 3)), np.array([[np.nan, np.nan, 8]]))
    array([[4., 4., 8.]])
    """
    is_given = np.isfinite(given)
    floor = np.maximum.accumulate(np.where(is_given, given, -np.inf), axis=1)
    ceiling = np.minimum.accumulate(np.where(is_given, given, np.inf)[:, ::-1], axis=1)[:, ::-1]
    ordered = np.clip(samples, floor, ceiling)
    for well in np.flatnonzero(np.any(np.fmax.accumulate(ordered, axis=1) > ordered, axis=1)):
        free = np.isfinite(ordered[well]) & ~is_given[well]
        weights = 1 / (0.5 + spread[well, free]) ** 2
        ordered[well, free] = isotonic_regression(ordered[well, free], weights=weights).x
    return np.where(is_given, given, ordered)


def _trust(network: Network) -> Array:
    """The weight of each pair: more for a near neighbour, and for logs that match well."""
    usual_m = max(float(np.median(network.distances_m.min(axis=1))), 1.0)
    nearness = 1 / (1 + network.distances_m / usual_m)
    return np.asarray(nearness * np.exp(-network.misfits / MISFIT_SCALE))


def _ballot(
    layout: WellLayout, network: Network, trust: Array, samples: Array, sureness: Array
) -> tuple[Array, Array]:
    """By well, neighbour and top: the votes, and their weights, which sum to one or are all nil."""
    logged = (samples >= 0) & (samples < layout.lengths[:, None])
    voice = np.where(np.isnan(samples), 0, sureness * np.where(logged, 1, OUTSIDE_WEIGHT))
    weights = trust[..., None] * voice[network.neighbours]
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
    return np.nan_to_num(network.carried(samples)), weights


def _median(votes: Array, weights: Array) -> Array:
    order = np.argsort(votes, axis=1)
    running = np.cumsum(np.take_along_axis(weights, order, axis=1), axis=1)
    middle = np.take_along_axis(order, np.argmax(running >= 0.5, axis=1)[:, None], axis=1)
    return np.asarray(np.take_along_axis(votes, middle, axis=1)[:, 0])


def _scatter(votes: Array, weights: Array, centre: Array) -> Array:
    """The votes' distance from a depth, as a mean of square roots so that one stray counts less."""
    roots = np.sum(weights * np.sqrt(np.abs(votes - np.nan_to_num(centre)[:, None])), axis=1)
    return np.asarray(np.where(weights.any(axis=1), roots**2, WINDOW[-1]))


def _likelihood(candidates: IntArray, centre: Array, width: Array) -> Array32:
    """Cauchy's, as a logarithm; nil where there is no centre."""
    scale = np.where(np.isnan(centre), np.inf, VOTE_WIDTH + 1.5 * width).astype(np.float32)
    misses = _from(np.nan_to_num(centre), candidates) / scale[..., None]
    return np.asarray(-np.log(1 + misses * misses))


def _from(depths: Array, candidates: IntArray) -> Array32:
    """How far each candidate lies below a depth."""
    first = (candidates[..., 0] - depths).astype(np.float32)
    return np.asarray(first[..., None] + np.arange(len(WINDOW), dtype=np.float32))


def _tally(votes: Array, weights: Array, candidates: IntArray) -> Array32:
    """The votes' weighted log-likelihood at each candidate: their histogram, smeared."""
    wells, tops, size = candidates.shape
    place = votes - candidates[:, None, :, 0]
    weights = weights * ((place >= 0) & (place < size - 1))
    share, whole = np.modf(np.clip(place, 0, size - 2))
    cell = (whole + size * np.arange(wells * tops).reshape(wells, 1, tops)).astype(np.int64).ravel()
    amounts = np.append(weights * (1 - share), weights * share)
    counts = np.bincount(np.append(cell, cell + 1), amounts, candidates.size).astype(np.float32)
    return np.asarray(counts.reshape(-1, size) @ _SMEAR).reshape(candidates.shape)


def _fit_between(
    candidates: IntArray, samples: Array, spread: Array, thickness: _Expectation
) -> Array32:
    """How well each candidate keeps the expected thickness to the tops either side."""
    scores = np.zeros(candidates.shape, np.float32)
    upper, lower = np.s_[:, :-1], np.s_[:, 1:]
    for own, other, sign in ((lower, upper, 1), (upper, lower, -1)):
        centre = samples[other] + sign * thickness.values
        scores[own] += _likelihood(candidates[own], centre, thickness.errors + spread[other])
    return scores


def _best(scores: Array32, candidates: IntArray) -> tuple[Array, Array]:
    """The mean depth about the likeliest one, and the probability's mean distance from it."""
    chances = np.exp(np.maximum(scores - scores.max(axis=2, keepdims=True), _LEAST_LOG_CHANCE))
    chances /= chances.sum(axis=2, keepdims=True)
    smeared = (chances.reshape(-1, len(WINDOW)) @ _NEARNESS).reshape(chances.shape)
    near = chances * _NEARNESS[np.argmax(smeared, axis=2)]
    best = candidates[..., 0] + near @ np.arange(len(WINDOW), dtype=np.float32) / near.sum(axis=2)
    return best, np.sum(chances * np.abs(_from(best, candidates)), axis=2).astype(np.float64)


def _vanished(votes: Array, weights: Array, theirs: Array) -> Array:
    """A zone has vanished where it warps to a sample or so, and a tenth of what it was."""
    here, there = np.diff(votes, axis=2), np.diff(np.nan_to_num(theirs), axis=2)
    gone = (here < 1.5) & ((here < 0.1 * there) | (there <= 0))
    return np.pad(np.sum(weights[..., :-1] * gone, axis=1), ((0, 0), (0, 1)))
