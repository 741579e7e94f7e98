"""Curves that hold the logarithm of a log, as tables made for statistics do."""

import math
import re
from functools import lru_cache

import numpy as np

from bedset.core.arrays import Array

_MARK = re.compile(r"(?i)(?<![a-z])(log_?10|lg10|ln|lg|log)(?![a-z\d])|log_?10|^log(?=[rkpi])")
# Neither a resistivity nor a permeability reaches a million.
_HIGHEST = 6


def logarithm_base(name: str, values: Array) -> float | None:
    """The base, if a name says that the values are logarithms and they can be.

    "Log" may as well mean "from the logs": after a name, it counts only if values are negative.

    >>> values = np.array([0.3, 0.7])
    >>> [logarithm_base(name, values) for name in ("ILD_log10", "LogK", "RT_LOG", "KLOGH")]
    [10.0, 10.0, None, None]
    """
    if not (mark := _mark(name)) or not len(values):
        return None
    base = math.e if mark[0].lower() == "ln" else 10.0
    is_loose = mark.start() > 0 and "10" not in mark[0]
    if np.nanmax(values) * math.log10(base) > _HIGHEST or (is_loose and np.nanmin(values) >= 0):
        return None
    return base


def without_mark(name: str) -> str:
    """The name of the log itself."""
    return _MARK.sub("", name, count=1).strip("_-.() ")


def has_mark(name: str) -> bool:
    return bool(_mark(name))


@lru_cache(maxsize=4096)
def _mark(name: str) -> re.Match[str] | None:
    """Alone, LN is a long normal."""
    return _MARK.search(name) if re.search(r"[^\W\d_]", without_mark(name)) else None
