"""Finds the runs of a well that say different things under one mnemonic.

Splicing keeps only one of them, so a corrected file under a new name could otherwise lose unseen.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from bedset.core.curves import Curve
from bedset.core.families import ROCK_MEASUREMENTS
from bedset.core.logs import Log
from bedset.core.rivals import MODELLED_RANK, TOLERANCES, difference
from bedset.core.wording import some
from bedset.methods.conditioning.resampling import at_depths
from bedset.methods.conditioning.splicing import breadth, is_same_curve, standing

# Two files are versions of one if a measurement has the same value at this share of samples.
_COPIED = 0.9
# A difference under this share of a curve's standard deviation may come of its printed digits.
_ROUNDING = 0.01
# A shorter overlap is the end of a run, where tools read casing or lie on the bottom.
_LEAST_OVERLAP_M, _LEAST_OVERLAP_SHARE = 30.0, 0.5


def run_conflicts(runs: Mapping[str, Log]) -> Iterator[tuple[str, str, str]]:
    """The run that serves, the one that loses, and a sentence. ``runs`` are by name."""
    ordered = sorted(runs, key=lambda name: breadth(runs[name]), reverse=True)
    for first, second in combinations(ordered, 2):
        lost: dict[tuple[str, str], list[str]] = {}
        for own, other in _conflicting(runs[first], runs[second]):
            names = (first, second) if standing(own) <= standing(other) else (second, first)
            lost.setdefault(names, []).append(own.mnemonic)
        for (winner, loser), mnemonics in lost.items():
            sentence = (
                f"The logs '{winner}' and '{loser}' differ in {some(mnemonics)} at the same "
                f"depths, and '{winner}' serves. If one corrects the other, remove the old one."
            )
            yield winner, loser, sentence


def _conflicting(main: Log, run: Log) -> list[tuple[Curve, Curve]]:
    """Versions of one file conflict wherever they differ; two passes, only beyond a tolerance."""
    if not (len(main) and len(run)):
        return []
    others = {curve.mnemonic: curve for curve in at_depths(run, main.md_m).curves}
    shortest_m = min(np.ptp(main.md_m), np.ptp(run.md_m))
    least = min(_LEAST_OVERLAP_M, _LEAST_OVERLAP_SHARE * shortest_m) / (main.step_m or 1.0)
    pairs = []
    for own in main.curves:
        other = others.get(own.mnemonic)
        if other and is_same_curve(own, other) and max(own.rank, other.rank) < MODELLED_RANK:
            both = np.isfinite(own.values + other.values)
            if both.sum() > least:
                ours, theirs = own.values[both], other.values[both]
                alike = np.isclose(ours, theirs, rtol=1e-3, atol=_ROUNDING * ours.std())
                pairs.append((own, other, alike.mean()))
    if any(own.family in ROCK_MEASUREMENTS and share >= _COPIED for own, _, share in pairs):
        return [(own, other) for own, other, share in pairs if share < 1]
    return [
        (own, other)
        for own, other, _ in pairs
        if difference(own.on_limestone(), other.on_limestone()) > TOLERANCES.get(own.family, np.inf)
    ]
