"""Wells that the others cannot explain, found even where a few wells hide them."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy.special import stdtrit

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData

# A well is odd if the others miss it by this many of their standard deviations.
ODD = 5.0
# Among more wells than this, one cannot inflate the variogram enough to hide.
_FEW = 50
_FEWEST_OTHERS = 4
_FALSE_ALARMS = 0.002


class Surface(Protocol):
    def at(self, places_m: Array) -> tuple[Array, Array]: ...
    @property
    def blind(self) -> Array: ...
    @property
    def blind_variance(self) -> Array: ...


def outliers(
    places_m: Array, values: Array, whole: Surface, fit: Callable[[Mask], Surface], least: float
) -> dict[int, float]:
    """Each odd well, with the value that the others suggest. A miss under ``least`` is not odd.

    Of few wells, the worst are set aside one after another and the rest fitted anew by ``fit``,
    as in Rosner's test, since two outliers mask each other.
    """
    if len(values) > _FEW:
        misses = np.abs(values - whole.blind)
        is_odd = misses > np.maximum(ODD * np.sqrt(whole.blind_variance), least)
        return {int(well): float(whole.blind[well]) for well in np.flatnonzero(is_odd)}
    kept, surface = np.ones(len(values), bool), whole
    found: dict[int, float] = {}
    for _ in range(min(len(values) - _FEWEST_OTHERS, 1 + len(values) // 8, 3)):
        scores = (values[kept] - surface.blind) ** 2 / np.maximum(surface.blind_variance, 1e-18)
        kept[np.flatnonzero(kept)[np.argmax(scores)]] = False
        try:
            surface = fit(kept)
        except InsufficientData:
            break
        suggested, variance = surface.at(places_m[~kept])
        # Few wells tell their own spread poorly, as Student's t allows for.
        limit = max(ODD, stdtrit(kept.sum() - 1, 1 - _FALSE_ALARMS / len(values)))
        is_odd = np.abs(values[~kept] - suggested) > np.maximum(limit * np.sqrt(variance), least)
        found |= zip(np.flatnonzero(~kept)[is_odd].tolist(), suggested[is_odd], strict=True)
    return found
