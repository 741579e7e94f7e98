"""What a regression reads: attributes, as they are or transformed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array32
from bedset.methods.seismic.attributes.names import TIME

Values = NDArray[Any]


@dataclass(frozen=True)
class Transform:
    forward: Callable[[Values], Values]
    back: Callable[[Values], Values]
    needs_positive: bool = False


def _power_of_ten(values: Values) -> Values:
    return 10**values


def _signed_root(values: Values) -> Values:
    return np.asarray(np.sign(values) * np.sqrt(np.abs(values)))


def _signed_square(values: Values) -> Values:
    return np.asarray(values * np.abs(values))


TRANSFORMS = {
    "none": Transform(np.asarray, np.asarray),
    "log": Transform(np.log10, _power_of_ten, needs_positive=True),
    "exponential": Transform(np.exp, np.log),
    "root": Transform(_signed_root, _signed_square),
    "square": Transform(np.square, np.sqrt),
    "inverse": Transform(np.reciprocal, np.reciprocal, needs_positive=True),
}


@dataclass(frozen=True)
class Feature:
    """``low`` and ``high`` bound the attribute at the wells.

    Time and transformed attributes are held within them, since a trend or a curve says nothing
    beyond its data. A transform is given the attribute over its greatest size.
    """

    attribute: str
    transform: str = "none"
    low: float = 0.0
    high: float = 0.0

    @property
    def name(self) -> str:
        return self.attribute if self.transform == "none" else f"{self.transform}({self.attribute})"

    def of(self, attribute: Array32) -> Array32:
        if self.transform == "none":
            return attribute.clip(self.low, self.high) if self.attribute == TIME else attribute
        scaled = attribute.clip(self.low, self.high) / max(-self.low, self.high)
        return TRANSFORMS[self.transform].forward(scaled)


def features_of(attribute: str, values: Array32, transforms: Sequence[str]) -> list[Feature]:
    """An attribute, and those of its transforms that its values allow; none if it is constant."""
    low, high = float(values.min()), float(values.max())
    allowed = [name for name in transforms if low > 0 or not TRANSFORMS[name].needs_positive]
    names = dict.fromkeys(["none", *allowed]) if high > low else {}
    return [Feature(attribute, name, low, high) for name in names]


def lagged(values: Values, length: int) -> Values:
    """A view with a last axis of the ``length`` samples centred on each, the ends held.

    >>> lagged(np.array([1, 2, 3]), 3).tolist()
    [[1, 1, 2], [1, 2, 3], [2, 3, 3]]
    """
    margins = [(0, 0)] * (values.ndim - 1) + [(length // 2, length // 2)]
    return np.lib.stride_tricks.sliding_window_view(np.pad(values, margins, "edge"), length, -1)
