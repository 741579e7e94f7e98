"""A curve as its file has it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.formats.reports import Report

MOST_LABELS = 1000


@dataclass(frozen=True, eq=False)
class RawCurve:
    """A curve as its file has it, with NaN for the declared nulls. ``line`` declares it."""

    mnemonic: str
    values: Array
    unit: str = ""
    description: str = ""
    line: int = 0
    names: Mapping[int, str] = field(default_factory=dict)

    @cached_property
    def sample(self) -> Array:
        """A few hundred of the values that are neither missing nor zero, in order of size."""
        for some in (self.values[:: len(self.values) // 250 + 1].copy(), self.values):
            if len(kept := some[np.abs(some) > 0]):
                break
        kept.sort()
        return kept

    @cached_property
    def size(self) -> float | None:
        """The median magnitude of the samples that are neither missing nor zero."""
        some = self.sample
        sizes = np.sort(np.abs(some)) if len(some) and some[0] < 0 else some
        return float(sizes[len(sizes) // 2]) if len(sizes) else None

    def with_values(self, values: Array) -> "RawCurve":
        return self if values is self.values else replace(self, values=values)


def labelled(curve: RawCurve, texts: Sequence[str], report: Report) -> RawCurve | None:
    """A column of text as codes from 1, with their names. None if it is free text."""
    names = sorted(set(texts) - {""})
    if len(names) > MOST_LABELS:
        report.info(f"{curve.mnemonic} holds free text, and was left out.", curve.line)
        return None
    codes = {name: float(code) for code, name in enumerate(names, start=1)}
    values = np.array([codes.get(text, np.nan) for text in texts])
    return replace(curve, values=values, names=dict(enumerate(names, start=1)))
