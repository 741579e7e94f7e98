"""A log: curves that share one increasing, possibly irregular, depth axis."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.curves import Curve
from bedset.core.display import html_table, spread
from bedset.core.errors import InsufficientData
from bedset.core.families import POSITIONS, Family
from bedset.core.rivals import ranked, serving
from bedset.core.wording import counted

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Curve", "Log"]

# A step this many times the usual one is a hole in the record, not coarse sampling.
GAP_STEPS = 4.0
# No tool samples more coarsely, so rows of codes this far apart are the tops of beds.
COARSEST_STEP_M = 1.5


@dataclass(frozen=True, eq=False)
class Log:
    """Curves on measured depth, in metres."""

    md_m: Array
    curves: tuple[Curve, ...] = ()

    def __len__(self) -> int:
        return len(self.md_m)

    def __getitem__(self, key: str) -> Array:
        """The values of a mnemonic or family, or an error that lists what there is."""
        return self.curve(key).values

    def __contains__(self, key: str) -> bool:
        """Whether a mnemonic or family is there and has at least one value."""
        curve = self.find(key)
        return curve is not None and curve.count > 0

    def find(self, key: str) -> Curve | None:
        """The curve with this mnemonic, else the one that serves for this family.

        That is the best by rank, on the limestone scale if it is a porosity log, and carried on by
        the next best where it was not logged.
        """
        if not isinstance(key, Family):
            for spelling in (str, str.casefold):
                for curve in self.curves:
                    if spelling(curve.mnemonic) == spelling(key):
                        return curve
        family = key.casefold()
        if family not in self._serving:
            kin = ranked(self.curves, family)
            self._serving[family] = serving(kin, self.md_m) if kin else None
        return self._serving[family]

    @cached_property
    def _serving(self) -> dict[str, Curve | None]:
        return {}

    def curve(self, key: str) -> Curve:
        if curve := self.find(key):
            return curve
        there = ", ".join(curve.mnemonic for curve in self.curves) or "none"
        raise InsufficientData(f"There is no {key} curve. The curves are: {there}.")

    def values_or_nan(self, key: str) -> Array:
        """The values of a mnemonic or family; all missing if the log lacks it."""
        curve = self.find(key)
        return curve.values if curve else np.full(len(self), np.nan)

    def with_curves(self, *curves: Curve) -> "Log":
        """This log with curves added, each taking the place of any with its mnemonic."""
        by_mnemonic = {curve.mnemonic: curve for curve in (*self.curves, *curves)}
        return Log(self.md_m, tuple(by_mnemonic.values()))

    def rows(self, keep: Mask | slice) -> "Log":
        curves = tuple(curve.with_values(curve.values[keep]) for curve in self.curves)
        return Log(self.md_m[keep], curves)

    @cached_property
    def step_m(self) -> float:
        """The usual distance between samples; 0 if there are not two."""
        return float(np.median(np.diff(self.md_m))) if len(self) > 1 else 0.0

    @cached_property
    def is_blocked(self) -> bool:
        """Whether the log is codes with a row where they change, each holding down to the next."""
        codes = [curve for curve in self.curves if curve.family not in POSITIONS and curve.count]
        if len(self) < 2 or not codes or not all(curve.is_discrete for curve in codes):
            return False
        is_uneven = np.abs(np.diff(self.md_m) - self.step_m) > 0.1 * self.step_m
        changes = np.any([np.abs(np.diff(curve.values)) > 0 for curve in codes], axis=0)
        return self.step_m > COARSEST_STEP_M or bool(min(is_uneven.mean(), changes.mean()) > 0.2)

    @cached_property
    def gaps(self) -> Mask:
        """For each pair of neighbouring samples, whether a hole in the record lies between."""
        steps = np.diff(self.md_m)
        if self.is_blocked:
            return np.zeros(len(steps), dtype=bool)
        # Judged by the steps either side too, so that a coarsely sampled run is not all gaps.
        beside = np.minimum(np.append(steps[1:], np.inf), np.append(np.inf, steps[:-1]))
        usual = np.maximum(self.step_m, np.where(np.isfinite(beside), beside, 0))
        return np.asarray(steps > GAP_STEPS * usual)

    @cached_property
    def cells_m(self) -> tuple[Array, Array]:
        """The top and base of the depths that each sample stands for. No cell spans a gap."""
        if self.is_blocked:
            return self.md_m, np.append(self.md_m[1:], self.md_m[-1])
        half = np.where(self.gaps, np.nan, np.diff(self.md_m) / 2)
        up, down = np.append(np.nan, half), np.append(half, np.nan)
        # At an end or a gap, a cell reaches as far as it does on its other side.
        mirrored = np.nan_to_num(np.fmin(up, down), nan=self.step_m / 2)
        up, down = (np.where(np.isnan(reach), mirrored, reach) for reach in (up, down))
        return self.md_m - up, self.md_m + down

    @property
    def thickness_m(self) -> Array:
        """The length of hole that each sample stands for."""
        top, base = self.cells_m
        return base - top

    @property
    def good_hole(self) -> Mask:
        """False where conditioning flagged the hole: such samples stay out of fits and totals."""
        return ~(self.values_or_nan(Family.BAD_HOLE) > 0)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a column a curve, indexed by measured depth; units are in ``attrs``."""
        import pandas as pd

        columns = {curve.mnemonic: curve.values for curve in self.curves}
        frame = pd.DataFrame(columns, index=pd.Index(self.md_m, name="md_m"))
        frame.attrs["units"] = {curve.mnemonic: curve.unit for curve in self.curves}
        return frame

    def _repr_html_(self) -> str:
        extent = f" from {self.md_m[0]:g} to {self.md_m[-1]:g} m" if len(self) else ""
        rows = (
            (one.mnemonic, one.family.replace("_", " "), one.unit, one.count, *spread(one.values))
            for one in self.curves
        )
        headings = ("Curve", "Family", "Unit", "Values", "Least", "Median", "Most")
        return html_table(counted(len(self), "sample") + extent, headings, rows)
