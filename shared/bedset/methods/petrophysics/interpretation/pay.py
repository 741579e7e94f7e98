"""The end of the chain: the cut-offs that make rock reservoir, and reservoir pay."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.methods.petrophysics.interpretation.saturation import Saturation


@dataclass(frozen=True, eq=False)
class Pay(Saturation):
    """The whole chain. A flag is 1 or 0, or NaN where the logs cannot tell."""

    @cached_property
    def tests(self) -> dict[str, Array]:
        """A flag for each condition of reservoir. A cut-off that all would pass is not tried."""
        parameters = self.parameters
        most_shale = parameters["cutoffs.shale_volume"]
        least_flow = parameters["cutoffs.permeability_md"]
        is_seal = self.has_no_pores & parameters.is_default("reservoir")
        margins = {
            "lithology": np.where(is_seal, 0, parameters["reservoir"]) - 0.5,
            "shale_volume": np.where(most_shale == 1, 0, most_shale - self.shale_or_none),
            "porosity": self.porosity - parameters["cutoffs.porosity"],
        }
        if least_flow.any():
            margin = np.where(least_flow == 0, 0, self.permeability_md - least_flow)
            margins["permeability_md"] = margin
        # Salt dissolves and coal caves, so bad hole casts no doubt on either.
        spoilt = self.bad_hole & (parameters["keep_bad_hole"] == 0) & ~is_seal
        trust = np.where(spoilt | self.table.logs.not_rock[parameters.rows], np.nan, 0)
        return {name: _passes(margin + trust) for name, margin in margins.items()}

    @cached_property
    def is_reservoir(self) -> Array:
        return all_pass(*self.tests.values())

    @cached_property
    def holds_hydrocarbon(self) -> Array:
        return _passes(self.parameters["cutoffs.water_saturation"] - self.water_saturation)

    @cached_property
    def is_pay(self) -> Array:
        pay = all_pass(self.is_reservoir, self.holds_hydrocarbon)
        return np.where(np.isnan(self.is_reservoir), np.nan, pay)

    @cached_property
    def hydrocarbon(self) -> Array:
        """The share of the rock's volume that is hydrocarbon."""
        return self.porosity * (1 - self.water_saturation)


def _passes(margin: Array) -> Array:
    """A value that meets its cut-off but for rounding passes."""
    return np.where(np.isnan(margin), np.nan, margin >= -1e-12)


def all_pass(*flags: Array) -> Array:
    """One failure settles it, even where another test is unknown.

    >>> all_pass(np.array([1, 0, 1.0]), np.array([1, np.nan, np.nan]))
    array([ 1.,  0., nan])
    """
    return np.where(reduce(np.fmin, flags) == 0, 0.0, reduce(np.minimum, flags))
