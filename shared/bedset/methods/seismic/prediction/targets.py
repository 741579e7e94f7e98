"""The curve that is predicted: its transform, and the values that it may take."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.families import LOGARITHMIC, Family
from bedset.core.logs import Curve
from bedset.methods.seismic.attributes.features import TRANSFORMS
from bedset.methods.seismic.attributes.names import IMPEDANCE

# A prediction may pass the wells' extremes by this share of their range.
MARGIN = 0.2
LARGEST_EXPONENT = 30.0
IMPEDANCE_UNIT = "m/s*g/cm3"


@dataclass(frozen=True)
class Target:
    mnemonic: str
    unit: str
    transform: str

    @property
    def is_impedance(self) -> bool:
        return (self.mnemonic, self.unit) == (IMPEDANCE, IMPEDANCE_UNIT)

    def transformed(self, values: Array) -> Array:
        """The values as they are learnt. Those that the transform cannot take become missing."""
        transform = TRANSFORMS[self.transform]
        if self.transform == "exponential" and (np.abs(values) > LARGEST_EXPONENT).any():
            raise InvalidInput(
                f"{self.mnemonic} is too large for its exponential to be learnt.",
                "training.target_transform",
            )
        if transform.needs_positive:
            values = np.where(values > 0, values, np.nan)
        return transform.forward(values.clip(0) if self.transform == "square" else values)

    def bounds(self, transformed: Array) -> tuple[float, float]:
        """The least and greatest prediction. A fraction stays within 0 to 1.

        >>> Target("PHIE", "v/v", "none").bounds(np.array([0.0, 0.25]))
        (0.0, 0.3)
        """
        values = TRANSFORMS[self.transform].back(transformed)
        low, high = float(values.min()), float(values.max())
        if self.transform == "none":
            margin = MARGIN * (high - low)
            low, high = max(low - margin, 0.0 if low >= 0 else -np.inf), high + margin
        elif self.is_impedance:
            factor = (high / low) ** MARGIN
            low, high = low / factor, high * factor
        return (max(low, 0.0), min(high, 1.0)) if self.unit == "v/v" else (low, high)


def target_of(curve: Curve, transform: str = "") -> Target:
    """By default impedance, and a curve that spans decades, are learnt as logarithms."""
    if curve.names or curve.family == Family.FACIES:
        raise InvalidInput(
            f"{curve.mnemonic} holds codes, which cannot be averaged. Predict a measurement, or "
            "one facies' probability.",
            "target",
        )
    usual = "log" if curve.family in LOGARITHMIC or curve.unit == IMPEDANCE_UNIT else "none"
    return Target(curve.mnemonic.removesuffix("_INPUT"), curve.unit, transform or usual)
