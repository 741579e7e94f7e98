"""The drift of a surface: polynomials in X and Y, and any guides that are known everywhere."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.legendre import legvander

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData

ONE_SPOT_M = 1.0
# Wells are in a line if their spread across it is under this share of that along it.
IN_A_LINE = 0.02
_WORST_CONDITION = 1e8


def check_spread(places_m: Array) -> None:
    """Refuse wells that cannot fix a surface."""
    if len(places_m) < 3:
        raise InsufficientData(
            f"A map takes three wells with a position and a value, but there are {len(places_m)}."
        )
    centred = places_m - places_m.mean(axis=0)
    along, across = np.linalg.svd(centred, compute_uv=False) / np.sqrt(len(places_m))
    if along < ONE_SPOT_M:
        raise InsufficientData(f"All {len(places_m)} wells are at one spot. Check their positions.")
    if across < IN_A_LINE * along:
        raise InsufficientData(
            f"The {len(places_m)} wells lie in a line, which says nothing of either side of it."
        )


def term_count(degree: int) -> int:
    return (degree + 1) * (degree + 2) // 2


@dataclass(frozen=True)
class Guide:
    """An external drift, such as a horizon's time. Before any well is seen, the surface is thought
    to rise by ``slope`` for each unit of it, give or take ``deviation``; by default, by anything.
    """

    slope: float = 0.0
    deviation: float = np.inf


@dataclass(frozen=True, eq=False)
class Basis:
    """Products of Legendre polynomials up to a total degree, along the wells' principal axes.

    A place is a row of X and Y, and then the value there of each of the ``guides``.
    """

    degree: int
    centre_m: Array
    axes: Array
    guides: tuple[Guide, ...] = ()
    guide_centres: tuple[float, ...] = ()

    @classmethod
    def level(cls) -> "Basis":
        """A constant, which one well can fix."""
        return cls(0, np.zeros(2), np.eye(2))

    @classmethod
    def through(cls, places_m: Array, degree: int) -> "Basis":
        """The basis for these wells, which must fix it with two wells to spare."""
        check_spread(places_m)
        if len(places_m) < (needed := term_count(degree) + 2):
            raise InsufficientData(
                f"A surface of degree {degree} takes {needed} wells, but there are "
                f"{len(places_m)}. Choose a lower degree.",
                "degree",
            )
        centre_m = places_m.mean(axis=0)
        axes = np.linalg.svd(places_m - centre_m, full_matrices=False)[2].T
        basis = cls(degree, centre_m, axes / np.abs((places_m - centre_m) @ axes).max(axis=0))
        if np.linalg.cond(basis.at(places_m)) > _WORST_CONDITION:
            raise InsufficientData(
                f"The wells stand in too few rows or clusters to fix a surface of degree {degree}. "
                "Choose a lower degree.",
                "degree",
            )
        return basis

    def guided(self, places_m: Array, *guides: Guide) -> "Basis":
        return replace(self, guides=guides, guide_centres=tuple(places_m[:, 2:].mean(axis=0)))

    def at(self, places_m: Array) -> Array:
        """A row for each place and a column for each term."""
        if not self.degree:
            return np.column_stack([np.ones(len(places_m)), self._guiding(places_m)])
        along = (places_m[:, :2] - self.centre_m) @ self.axes
        u, v = (legvander(axis, self.degree) for axis in along.T)
        powers = [(i, total - i) for total in range(self.degree + 1) for i in range(total + 1)]
        return np.column_stack([*(u[:, i] * v[:, j] for i, j in powers), self._guiding(places_m)])

    def expected(self, places_m: Array) -> Array:
        """What the guides add at their expected slopes."""
        return np.asarray(self._guiding(places_m) @ [guide.slope for guide in self.guides])

    @property
    def precisions(self) -> Array:
        """One over the variance of each term's coefficient, before any well is seen."""
        unknown = [0.0] * term_count(self.degree)
        return np.array([*unknown, *(guide.deviation**-2 for guide in self.guides)])

    def _guiding(self, places_m: Array) -> Array:
        return np.asarray(places_m[:, 2 : 2 + len(self.guides)] - self.guide_centres)
