"""Tops, and the zones between them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask


@dataclass(frozen=True)
class Top:
    """The depth at which a zone starts. ``source`` is "given" or "correlated"."""

    name: str
    md_m: float
    source: str = "given"
    uncertainty_m: float | None = None


@dataclass(frozen=True)
class Zone:
    """From a top down to the next one; the deepest zone has no base, so ``base_md_m`` is inf."""

    name: str
    top_md_m: float
    base_md_m: float

    def contains(self, md_m: Array) -> Mask:
        return (md_m >= self.top_md_m) & (md_m < self.base_md_m)


def zones_of(tops: Iterable[Top]) -> tuple[Zone, ...]:
    """Each top's zone, from the shallowest down.

    >>> zones_of([Top("B", 20.0), Top("A", 10.0)])[0]
    Zone(name='A', top_md_m=10.0, base_md_m=20.0)
    """
    ordered = sorted(tops, key=lambda top: top.md_m)
    bases = [top.md_m for top in ordered[1:]] + [np.inf]
    return tuple(Zone(top.name, top.md_m, base) for top, base in zip(ordered, bases, strict=False))
