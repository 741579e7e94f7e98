"""Whether a carried top can be picked in a well, and if not, why."""

from enum import StrEnum

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.methods.correlation.layout import WellLayout
from bedset.methods.correlation.reconciling import Consensus

# A top that falls outside the log by less than this many samples, and less than its uncertainty,
# is put at the log's end.
NEAR_END = 16.0
# A zone that most votes say has vanished is absent if it is thinner than this many samples.
VANISHING = 4.0
# A top is added to a picked well if its uncertainty is under this share of the room for it.
CLEAR = 1 / 8
# A top is absent where so many wells lack it, and any that has it is so many times further off.
WITNESSES, FURTHER = 3, 3.0


class Status(StrEnum):
    GIVEN = "given"
    CORRELATED = "correlated"
    ABSENT = "absent"
    ABOVE_LOG = "above_log"
    BELOW_LOG = "below_log"
    UNCLEAR = "unclear"  # left out by whoever picked the well, and too uncertain to add
    WITHHELD = "withheld"  # clear enough, but left out by whoever picked the well


def statuses(
    layout: WellLayout, consensus: Consensus, widths: Array, is_closed: Mask, is_unpicked: Mask
) -> list[list[Status]]:
    """By well and top. ``widths`` are the uncertainties, in samples. A closed well gains no top.

    That an unpicked well lacks a top says nothing, even if it has others.
    """
    is_picked = np.isfinite(layout.given).any(axis=1) & ~is_unpicked
    samples, is_given = consensus.samples, np.isfinite(layout.given)
    last, margin = layout.lengths[:, None] - 1.0, np.minimum(widths, NEAR_END)
    above = np.maximum.accumulate(np.where(is_given, samples, 0), axis=1)
    below = np.minimum.accumulate(np.where(is_given, samples, last)[:, ::-1], axis=1)[:, ::-1]
    thickness = np.diff(np.clip(samples, 0, last), axis=1, append=np.inf)
    is_squeezed = (thickness < 0.5) & (samples < last - 0.5)
    has_vanished = (consensus.vanished > 0.5) & (thickness < VANISHING)
    # The first test that holds decides. Only one top can be put at each end of the log.
    tests = {
        Status.GIVEN: is_given,
        Status.ABOVE_LOG: (samples < -margin) | ((samples < 0) & is_squeezed),
        Status.BELOW_LOG: (samples > last + margin) | (np.cumsum(samples > last - 0.5, axis=1) > 1),
        Status.ABSENT: is_squeezed | has_vanished | _lacked_nearby(layout, is_picked),
        Status.UNCLEAR: is_picked[:, None] & (widths > CLEAR * (below - above)),
        Status.WITHHELD: np.broadcast_to(is_closed[:, None], is_given.shape),
    }
    words = np.select(list(tests.values()), list(map(str, tests)), str(Status.CORRELATED))
    return [list(map(Status, own)) for own in words]


def _lacked_nearby(layout: WellLayout, is_picked: Mask) -> Mask:
    """Where the picked wells around pass a top's place without it, as in another basin."""
    is_given = np.isfinite(layout.given)
    has_above = np.logical_or.accumulate(is_given, axis=1)
    has_below = np.logical_or.accumulate(is_given[:, ::-1], axis=1)[:, ::-1]
    lacked = np.zeros(is_given.shape, bool)
    for top, passes in enumerate((has_above & has_below & ~is_given & is_picked[:, None]).T):
        if passes.sum() >= WITNESSES:
            witnesses_m = layout.nearest(passes, WITNESSES)[1][:, -1]
            lacked[:, top] = layout.nearest(is_given[:, top], 1)[1][:, 0] > FURTHER * witnesses_m
    return lacked
