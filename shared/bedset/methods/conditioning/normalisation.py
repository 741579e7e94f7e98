"""Removing tool differences between wells, by matching distributions (Bucheb 1991, ch. 2)."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput, suggestion

LEVELS = np.arange(1, 100)
LOW, MEDIAN, HIGH = 4, 49, 94  # where the 5th, 50th and 95th lie among the percentiles
FEWEST_SAMPLES = 20


def percentiles(values: Array) -> Array | None:
    """The 1st to 99th percentiles of the values present; None if they are too few to tell."""
    present = values[np.isfinite(values)]
    return np.percentile(present, LEVELS) if len(present) >= FEWEST_SAMPLES else None


def shift(values: Array, own: Array, reference: Array) -> Array:
    """Add a constant, which keeps the histogram's shape.

    It best matches the 5th and 95th percentiles, the clean and the shale lines. The median would
    not do: it leaps between the two as the share of sand changes from well to well.
    """
    return np.asarray(values + np.mean((reference - own)[[LOW, HIGH]]))


def two_point(values: Array, own: Array, reference: Array) -> Array:
    """Shift and scale so that the 5th and the 95th percentiles match."""
    if own[HIGH] <= own[LOW]:
        raise InsufficientData("The curve is constant, so it cannot be scaled.")
    scale = (reference[HIGH] - reference[LOW]) / (own[HIGH] - own[LOW])
    return np.asarray(reference[LOW] + scale * (values - own[LOW]))


def quantile(values: Array, own: Array, reference: Array) -> Array:
    """Match every percentile. Beyond the 1st and the 99th, values keep their distance from them."""
    knots, tied = np.unique(own, return_inverse=True)
    targets = np.bincount(tied, reference) / np.bincount(tied)
    return np.asarray(values + np.interp(values, knots, targets - knots))


METHODS: dict[str, Callable[[Array, Array, Array], Array]] = {
    "shift": shift,
    "two_point": two_point,
    "quantile": quantile,
}


def normalise(
    values: Array,
    reference: Array,
    *,
    method: Literal["shift", "two_point", "quantile"] = "two_point",
) -> Array:
    """A well's values, made to read as those of a reference well do in the same rock.

    >>> normalise(np.arange(101.0), 20 + 2 * np.arange(101.0))[[0, 50]].round(6)
    array([ 20., 120.])
    """
    methods = {"shift": shift, "two_point": two_point, "quantile": quantile}
    if method not in methods:
        raise InvalidInput(
            f"There is no method '{method}'. {suggestion(method, methods)}", "method"
        )
    values = np.asarray(values, dtype=float)
    own, theirs = percentiles(values), percentiles(np.asarray(reference, dtype=float))
    if own is None or theirs is None:
        raise InsufficientData("There are too few values to tell their distribution.")
    return methods[method](values, own, theirs)
