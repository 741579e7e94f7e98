"""Archie's water saturation (v/v) in clean rock. Results above 1 are left for the caller."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.shale_volume import Number

TINY = 1e-6


@dataclass(frozen=True, eq=False)
class Pores:
    """The pores and their water, with Archie's constants."""

    porosity: Array
    rw: Number
    a: Number = 1.0
    m: Number = 2.0
    n: Number = 2.0

    @property
    def conductivity(self) -> Array:
        """``phi^m / (a Rw)``: that of the clean rock when full of water, in S/m."""
        return np.asarray(np.maximum(self.porosity, TINY) ** self.m / (self.a * self.rw))


def archie(resistivity: Array, pores: Pores) -> Array:
    """``(a Rw / (phi^m Rt))^(1/n)``, for clean rock (Archie 1942).

    >>> archie(np.array([20.0]), Pores(np.array([0.2]), rw=0.05)).round(3)
    array([0.25])
    """
    return np.asarray((pores.conductivity * resistivity) ** (-1 / pores.n))
