"""The samples that a curve is learned from, and how they are parted for a blind test."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.wells import Well
from bedset.methods.conditioning.prediction.features import has_logs, read_features
from bedset.methods.conditioning.prediction.target import Target
from bedset.methods.conditioning.shared_holes import hole_numbers, hole_print

SAMPLES, FEWEST_SAMPLES, FEWEST_A_WELL = 6000, 100, 200
_FEWEST_TO_TEACH = 10
FOLDS, BLOCKS = 4, 3


@dataclass(frozen=True, eq=False)
class Examples:
    """A row a sample. ``well`` counts along ``labels``, and ``holes`` has a number for each."""

    target: Target
    inputs: list[str]
    families: list[str]
    features: Array
    answers: Array
    md_m: Array
    well: IntArray
    labels: list[str]
    holes: list[int]

    def only(self, inputs: Iterable[str]) -> "Examples":
        is_kept = np.isin(self.inputs, list(inputs))
        places = np.flatnonzero(is_kept)
        return replace(
            self,
            inputs=[self.inputs[place] for place in places],
            families=[self.families[place] for place in places],
            features=self.features[:, np.repeat(is_kept, 2)],
        )

    @property
    def coverage(self) -> dict[str, float]:
        """The share of the samples that has each input."""
        return dict(zip(self.inputs, np.isfinite(self.features[:, ::2]).mean(axis=0), strict=True))

    @property
    def folds(self) -> list[Mask]:
        """Whole holes. One hole is cut into three, so that its ends are reached from outside."""
        hole = np.unique(self.holes, return_inverse=True)[1][self.well]
        fold = hole % FOLDS
        if not hole.any():
            fold = np.searchsorted(np.quantile(self.md_m, np.arange(1, BLOCKS) / BLOCKS), self.md_m)
        return [fold == number for number in np.unique(fold)]


def take_examples(wells: Iterable[Well], curve: str, inputs: Sequence[str]) -> Examples:
    """Measured samples in good hole, about equally many from each well that has enough."""
    tables, labels, prints = [], [], []
    targets: Counter[Target] = Counter()
    families: dict[str, str] = {key: key for key in inputs}
    for well in (well for well in wells if curve in well.log):
        checkpoint()
        target, table = _table(well, curve, inputs)
        if len(table) >= _FEWEST_TO_TEACH:
            targets[target] += 1
            tables.append(_thinned(table, SAMPLES))
            labels.append(well.label or well.header.identity)
            prints.append(hole_print(well))
            families |= {key: well.log.curve(key).family for key in inputs if key in well.log}
    if sum(map(len, tables)) < FEWEST_SAMPLES:
        raise InsufficientData(
            f"To predict {curve}, {FEWEST_SAMPLES} samples in good hole must have it beside "
            "another log."
        )
    if len(units := sorted({target.unit for target in targets} - {""})) > 1:
        raise InvalidInput(f"The wells give {curve} in different units: {', '.join(units)}.")
    tables = [_thinned(table, max(SAMPLES // len(tables), FEWEST_A_WELL)) for table in tables]
    rows = np.concatenate(tables)
    return Examples(
        targets.most_common(1)[0][0],
        list(inputs),
        list(families.values()),
        features=rows[:, 2:],
        answers=rows[:, 1],
        md_m=rows[:, 0],
        well=np.repeat(np.arange(len(tables)), list(map(len, tables))),
        labels=labels,
        holes=hole_numbers(prints),
    )


def _table(well: Well, key: str, inputs: Sequence[str]) -> tuple[Target, Array]:
    """The well's usable rows: depth, the answer and the features."""
    log, curve = well.log, well.log.curve(key).on_limestone()
    if curve.names or curve.family == Family.FACIES:
        message = f"{key} holds codes, which cannot be averaged. Learn it as labels of [facies]."
        raise InvalidInput(message, "predict.curve")
    target = Target(curve.mnemonic, curve.unit, curve.family.value)
    answers, features = target.fitted(curve.values), read_features(well, inputs)
    was_predicted = log.values_or_nan(f"{curve.mnemonic}_PREDICTED") > 0
    usable = np.isfinite(answers) & has_logs(features, inputs) & log.good_hole & ~was_predicted
    return target, np.column_stack([log.md_m, answers, features])[usable]


def _thinned(table: Array, most: int) -> Array:
    return table.take(np.linspace(0, len(table) - 1, min(most, len(table))).astype(int), axis=0)
