"""Each facies as a bell in the space of the logs: a classifier, and a test of novelty."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.methods.facies.classifiers.classifier import Classifier, Fit, Problem, softmax
from bedset.methods.facies.features.compositional import log_sets
from bedset.methods.facies.samples import Samples

_PRIOR_SAMPLES = 20  # the weight of the pooled covariance in each facies' own
_TAIL_FREEDOM = 6.0  # of Student's distribution, whose tails forgive a spike
_LEAST_NOVELTY = 3.7  # one sample in 10,000 of a normal facies lies further out


@dataclass(frozen=True)
class Gaussian(Classifier):
    """Quadratic discriminants with heavy tails. A missing log is integrated out exactly."""

    name = "gaussian"
    graded = True

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        values = samples.values
        overall = _mean(values, np.zeros(values.shape[1]))
        ridge = np.diag(1e-3 * np.diag(_covariance(values - overall)) + 1e-12)
        groups = [values[samples.facies == place] for place in range(problem.facies)]
        means = np.array([_mean(group, overall) for group in groups])
        pooled = _covariance(values - means[samples.facies])
        covariances = []
        for group, mean in zip(groups, means, strict=True):
            counts = np.isfinite(group).sum(axis=0)
            trust = np.sqrt(counts / (counts + _PRIOR_SAMPLES))
            doubt = np.sqrt(1 - trust**2)
            own = _covariance(group - mean) * np.outer(trust, trust)
            covariances.append(own + pooled * np.outer(doubt, doubt) + ridge)
        return {
            "means": means,
            "covariances": np.array(covariances),
            "shares": np.array([len(group) / len(values) for group in groups]),
            "known": np.isfinite(values).any(axis=0),
        }

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        support = np.full((len(samples), problem.facies), np.nan)
        prior = np.log(fit["shares"] + 1e-300)
        for rows, logs, squares, volumes in _distances(fit, samples.values):
            tails = (_TAIL_FREEDOM + logs) * np.log1p(squares / _TAIL_FREEDOM)
            support[rows] = softmax(prior - (volumes + tails) / 2)
        return support


def fit_novelty(samples: Samples, problem: Problem) -> Fit:
    """The facies' bells, and how far from all of them 1 training sample in 200 lies."""
    fit = Gaussian().fit(samples, problem)
    usual = np.nanpercentile(_strangeness(fit, samples.values), 99.5)
    return {**fit, "limit": np.array(max(usual, _LEAST_NOVELTY))}


def is_novel(fit: Fit, values: Array) -> Array:
    """1 where a sample is unlike every facies in training, 0 where not, NaN with no logs."""
    strangeness = _strangeness(fit, values)
    return np.where(np.isnan(strangeness), np.nan, strangeness > fit["limit"])


def _strangeness(fit: Fit, values: Array) -> Array:
    """Mahalanobis distance to the nearest facies, as a normal score (Wilson and Hilferty)."""
    scores = np.full(len(values), np.nan)
    for rows, logs, squares, _ in _distances(fit, values):
        least, variance = squares[:, fit["shares"] > 0].min(axis=1), 2 / (9 * logs)
        scores[rows] = (np.cbrt(least / logs) - 1 + variance) / np.sqrt(variance)
    return scores


def _distances(fit: Fit, values: Array) -> Iterator[tuple[Mask, int, Array, Array]]:
    """For each set of logs: its rows, its size, squared distances, and log determinants."""
    for present, rows in log_sets(np.where(fit["known"], values, np.nan)):
        factors = np.linalg.cholesky(fit["covariances"][:, present][:, :, present])
        own = values[rows][:, present]
        squares = [
            np.sum(((own - mean[present]) @ whitening.T) ** 2, axis=1)
            for mean, whitening in zip(fit["means"], np.linalg.inv(factors), strict=True)
        ]
        volumes = 2 * np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)
        yield rows, int(present.sum()), np.column_stack(squares), volumes


def _mean(values: Array, otherwise: Array) -> Array:
    counts = np.isfinite(values).sum(axis=0)
    return np.where(counts, np.nansum(values, axis=0) / np.maximum(counts, 1), otherwise)


def _covariance(deviations: Array) -> Array:
    """From whatever pairs there are, scaled so that it is never indefinite."""
    scaled = np.nan_to_num(deviations) / np.sqrt(np.maximum(np.isfinite(deviations).sum(0), 1))
    return np.asarray(scaled.T @ scaled)
