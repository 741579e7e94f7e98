"""Draws other facies logs from the probabilities, a bed at a time.

A classifier that is wrong about one sample of a bed is wrong about its neighbours too. Samples
drawn one by one would cancel each other's errors, and the range of pay would shrink to nothing.
"""

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.methods.petrophysics.parameters.zonation import Zonation


def probabilities(zonation: Zonation) -> Array:
    """A row a sample and a column a facies. Where the log gives none, its facies is certain."""
    log, own = zonation.well.log, zonation.facies
    shares = np.zeros((len(log), zonation.shape[1]))
    has_curve = np.zeros(zonation.shape[1], dtype=bool)
    for place, code in enumerate(zonation.facies_codes):
        if curve := log.find(f"FACIES_P_{code}"):
            shares[:, place], has_curve[place] = np.fmax(curve.values, 0), True
    # A subfacies has no curve of its own. It takes that of its parent, the likeliest facies.
    split = np.flatnonzero(~has_curve[own] & (own < len(zonation.facies_codes)))
    parents = shares[split].argmax(axis=1)
    inherited = shares[split, parents]
    shares[split, parents] = 0
    shares[split, own[split]] = inherited
    certain = np.flatnonzero(shares.sum(axis=1) == 0)
    shares[certain, own[certain]] = 1
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))


def beds(zonation: Zonation, thickest_m: float) -> IntArray:
    """A number for each sample's bed: an unbroken run of one facies, parted if it is very thick."""
    log = zonation.well.log
    starts = np.append(True, (np.diff(zonation.facies) != 0) | log.gaps)
    into_m = log.md_m - log.md_m[starts][np.cumsum(starts) - 1]
    starts[1:] |= np.diff(into_m // thickest_m) != 0
    return np.asarray(np.cumsum(starts) - 1)


def draw(shares: Array, bed: IntArray, chances: Array) -> IntArray:
    """A facies for each realisation and sample. ``chances`` is uniform, with a column a bed.

    The samples of a bed share one chance, and each still has its own probabilities.

    >>> draw(np.array([[0.7, 0.3], [0.6, 0.4]]), np.array([0, 0]), np.array([[0.5], [0.65], [0.9]]))
    array([[0, 0],
           [0, 1],
           [1, 1]])
    """
    chance = chances[:, bed]
    facies = np.zeros(chance.shape, dtype=np.int8 if shares.shape[1] < 128 else np.int64)
    for below in np.cumsum(shares, axis=1).T[:-1]:
        facies += chance >= below
    return facies.astype(np.int64)
