"""All that a formula can do. A missing value stays missing through every operation but two."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from bedset.core.arrays import Array


@dataclass(frozen=True)
class Operation:
    """A function of from ``fewest`` to ``most`` arrays."""

    apply: Callable[..., Array]
    fewest: int = 1
    most: int = 1


def _test(holds: Callable[..., Any], count: int = 2) -> Operation:
    """1 where it holds and 0 where it does not."""

    def apply(*sides: Array) -> Array:
        return np.where(np.isnan(sides).any(axis=0), np.nan, holds(*sides))

    return Operation(apply, count, count)


def _pair(function: Callable[[Array, Array], Array]) -> Operation:
    return Operation(function, 2, 2)


def _many(function: Callable[[Array, Array], Array]) -> Operation:
    return Operation(lambda *values: reduce(function, values), 2, 20)


def _where(condition: Array, then: Array, otherwise: Array) -> Array:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, then, otherwise))


def _power(base: Array, exponent: Array) -> Array:
    return np.where(np.isnan(base + exponent), np.nan, base**exponent)


def _and(left: Array, right: Array) -> Array:
    """False if either side is, even where the other is missing."""
    return np.where((left == 0) | (right == 0), 0.0, np.abs(np.sign(left * right)))


def _not(value: Array) -> Array:
    return 1 - np.abs(np.sign(value))


NEGATIVE, NOT = Operation(operator.neg), Operation(_not)
NOT_BINDS, COMPARISON_BINDS, SIGN_BINDS, POWER_BINDS = 3, 4, 7, 8

# Each with how tightly it binds.
OPERATORS = {
    "or": (1, _pair(lambda left, right: _not(_and(_not(left), _not(right))))),
    "and": (2, _pair(_and)),
    "<": (COMPARISON_BINDS, _test(operator.lt)),
    "<=": (COMPARISON_BINDS, _test(operator.le)),
    ">": (COMPARISON_BINDS, _test(operator.gt)),
    ">=": (COMPARISON_BINDS, _test(operator.ge)),
    "==": (COMPARISON_BINDS, _test(operator.eq)),
    "!=": (COMPARISON_BINDS, _test(operator.ne)),
    "+": (5, _pair(operator.add)),
    "-": (5, _pair(operator.sub)),
    "*": (6, _pair(operator.mul)),
    "/": (6, _pair(operator.truediv)),
    "^": (POWER_BINDS, _pair(_power)),
    "**": (POWER_BINDS, _pair(_power)),
}

FUNCTIONS = {
    "where": Operation(_where, 3, 3),
    "clip": Operation(np.clip, 3, 3),
    "min": _many(np.minimum),
    "max": _many(np.maximum),
    "first": _many(lambda one, other: np.where(np.isnan(one), other, one)),
    "exists": Operation(lambda values: np.isfinite(values).astype(float)),
    "abs": Operation(np.abs),
    "sqrt": Operation(np.sqrt),
    "exp": Operation(np.exp),
    "ln": Operation(np.log),
    "log": Operation(np.log10),
    "log10": Operation(np.log10),
    "round": Operation(np.round),
    "floor": Operation(np.floor),
    "sin": Operation(lambda degrees: np.sin(np.radians(degrees))),
    "cos": Operation(lambda degrees: np.cos(np.radians(degrees))),
    "tan": Operation(lambda degrees: np.tan(np.radians(degrees))),
}
CONSTANTS = {"pi": np.pi, "missing": np.nan}
