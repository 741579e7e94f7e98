"""Embedded Markov analysis of the order of beds, with Harper's test (Bucheb 1991, 3.4.3)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.cancellation import checkpoint
from bedset.core.logs import Log
from bedset.core.wells import Well
from bedset.methods.facies.labels import NO_FACIES, Labels, Legend
from bedset.methods.facies.samples import Samples


@dataclass(frozen=True, eq=False)
class Succession:
    """``beds`` counts each facies' beds; ``transitions`` has a row for the upper bed's facies."""

    beds: IntArray
    transitions: IntArray

    @property
    def observed(self) -> Array:
        totals = self.transitions.sum(axis=1, keepdims=True)
        return np.asarray(self.transitions / np.maximum(totals, 1))

    @property
    def random(self) -> Array:
        """``r_ij = n_j / (N - n_i)``: the chances if beds followed each other at random."""
        chances = self.beds / np.maximum(self.beds.sum() - self.beds[:, None], 1)
        return np.asarray(chances * (1 - np.eye(len(self.beds))))

    @property
    def p_values(self) -> Array:
        """Harper's test: the binomial chance of at least the observed count in a random order."""
        from scipy.special import bdtrc

        totals = self.transitions.sum(axis=1, keepdims=True)
        return np.asarray(bdtrc(self.transitions - 1, totals, self.random))


def succession(log: Log, facies: IntArray, count: int, least_bed_m: float = 0.0) -> Succession:
    """Count beds and their transitions from top to base, but never across a gap.

    A bed thinner than ``least_bed_m`` is passed over, as if it were not there.

    >>> succession(Log(np.arange(5.0)), np.array([0, 0, 1, -1, 0]), 2).transitions
    array([[0, 1],
           [0, 0]])
    """
    samples = Samples.of(log, np.empty((len(log), 0)), facies)
    first = np.flatnonzero(samples.bed_starts(facies))
    stretch = np.cumsum(samples.breaks | (facies == NO_FACIES))[first]
    thickness_m = np.diff(np.append(0, np.cumsum(log.thickness_m))[[*first, len(log)]])
    kept = (facies[first] != NO_FACIES) & (thickness_m >= least_bed_m - 1e-9)
    beds, stretch = facies[first][kept], stretch[kept]
    touching = np.diff(stretch, prepend=-1) == 0
    repeated = touching & (np.diff(beds, prepend=NO_FACIES) == 0)
    beds, touching = beds[~repeated], touching[~repeated]
    transitions = np.zeros((count, count), dtype=np.int64)
    np.add.at(transitions, (beds[:-1][touching[1:]], beds[1:][touching[1:]]), 1)
    return Succession(np.bincount(beds, minlength=count), transitions)


def field_succession(
    wells: Iterable[Well], labels: Labels, least_bed_m: float = 0.0
) -> tuple[Legend, Succession]:
    """The beds and transitions of all the wells together."""
    legend, beds, transitions = Legend(), np.zeros(0, np.int64), np.zeros((0, 0), np.int64)
    for well in wells:
        checkpoint()
        legend, facies = labels.places(well, legend)
        own = succession(well.log, facies, len(legend.names), least_bed_m)
        new = (0, len(own.beds) - len(beds))
        beds, transitions = np.pad(beds, new) + own.beds, np.pad(transitions, new) + own.transitions
    return legend, Succession(beds, transitions)
