"""One polarity and phase for a survey, from the evidence of all its wells."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array

PHASES_DEG = np.arange(-175.0, 181, 5)
# Surveys are processed towards zero phase, so a rotation must raise the logarithm of the
# likelihood by this, which is three standard errors, and be large enough to matter.
LEAST_EVIDENCE = 4.5
LEAST_ROTATION_DEG = 15.0


def log_likelihood(correlations: Array, independent: float) -> Array:
    """Of a synthetic that correlates so with a trace of so many independent samples."""
    return np.asarray(-independent / 2 * np.log1p(-(correlations.clip(0, 0.999) ** 2)))


def survey_phase_deg(evidence: Sequence[Sequence[float]]) -> float:
    """``evidence`` has each well's log likelihood at ``PHASES_DEG``. 180 is reversed polarity.

    >>> one = 8 * np.cos(np.radians(PHASES_DEG - 140))
    >>> survey_phase_deg([one]), survey_phase_deg([one] * 4)
    (180.0, 140.0)
    """
    total = np.sum(evidence, axis=0)
    plain, best = np.argmax(np.where(PHASES_DEG % 180 == 0, total, -np.inf)), np.argmax(total)
    rotation_deg = abs((PHASES_DEG[best] - PHASES_DEG[plain] + 180) % 360 - 180)
    is_rotated = total[best] - total[plain] > LEAST_EVIDENCE and rotation_deg >= LEAST_ROTATION_DEG
    return float(PHASES_DEG[best if is_rotated else plain])
