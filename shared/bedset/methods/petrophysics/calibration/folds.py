"""Which plugs are left out together, and what their facies would be had they not been seen."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.tables import Table
from bedset.methods.petrophysics.calibration.plugs import depth_blocks

# Beyond this many cores or wells, several share a fold: choosing inside each costs its square.
MOST_FOLDS = 12
LEAST_CORES = 3
# Wells are left out only if the others always hold this many plugs to fit to.
LEAST_OTHER_PLUGS = 20
_BLOCKS = 6
_NEIGHBOURS, _MOST_TEACHERS = 9, 4000


@dataclass(frozen=True, eq=False)
class Folds:
    """Each plug's fold by hole, and by core. Wells that share a hole are one."""

    holes: IntArray
    cores: IntArray

    @classmethod
    def of(cls, plugs: Table, block_m: float) -> "Folds":
        """The plugs are in order of well and depth, and have a column ``hole``."""
        holes = np.unique(plugs["hole"], return_inverse=True)[1]
        wells = [len(set(plugs["well"][holes == hole].tolist())) for hole in range(holes.max() + 1)]
        # Two names for one hole need not number its cores alike.
        is_shared = np.array(wells)[holes] > 1
        names = np.where(is_shared, depth_blocks(plugs["md_m"], block_m), plugs["core"])
        keys = np.char.add(np.char.add(holes.astype(str), "\n"), names)
        _, first, cores = np.unique(keys, return_index=True, return_inverse=True)
        if len(first) < LEAST_CORES:
            ranks = np.searchsorted(np.sort(plugs["md_m"]), plugs["md_m"])
            return cls(holes % MOST_FOLDS, ranks * _BLOCKS // len(plugs))
        return cls(holes % MOST_FOLDS, np.argsort(np.argsort(first))[cores] % MOST_FOLDS)

    def are_wells(self, among: Mask) -> bool:
        counts = np.bincount(self.holes[among])
        return bool(counts.sum() - counts.max() >= LEAST_OTHER_PLUGS)

    def among(self, among: Mask) -> IntArray:
        """The folds by which to test a fit to some plugs: wells if they allow it, or else cores."""
        return self.holes if self.are_wells(among) else self.cores


def blind_facies(logs: Array, facies: IntArray, folds: IntArray) -> IntArray:
    """Each plug's facies as the most alike plugs of the other folds would tell it from its logs.

    Facies that were learned from a well's own core are far better there than in any other well.
    """
    from scipy.spatial import KDTree

    scaled = np.nan_to_num((logs - np.nanmean(logs, axis=0)) / (np.nanstd(logs, axis=0) + 1e-12))
    blind = facies.copy()
    for fold in np.unique(folds):
        held, others = folds == fold, np.flatnonzero(folds != fold)
        others = others[:: len(others) // _MOST_TEACHERS + 1]
        if not len(others):
            continue
        ranks = np.arange(1, min(_NEIGHBOURS, len(others)) + 1)
        votes = facies[others][KDTree(scaled[others]).query(scaled[held], ranks)[1]]
        blind[held] = [np.bincount(own).argmax() for own in votes]
    return blind
