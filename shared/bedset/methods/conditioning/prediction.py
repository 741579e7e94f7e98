"""Predicting a missing log from the others, by gradient-boosted trees."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass

import lightgbm
import numpy as np

from bedset.core.arrays import Array, Mask, rms
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData
from bedset.core.families import LOGARITHMIC, Family
from bedset.core.logs import Curve
from bedset.core.models import ModelState
from bedset.core.wells import Well
from bedset.methods.conditioning.resampling import smooth

SAMPLES_A_WELL, FEWEST_SAMPLES, FOLDS = 1500, 100, 3
_CONTEXT_M = 3.0
_TREES = {
    "objective": "regression",
    "learning_rate": 0.1,
    "num_leaves": 24,
    "extra_trees": True,
    "num_threads": 1,
    "deterministic": True,
    "force_col_wise": True,
    "verbosity": -1,
}


@dataclass(frozen=True)
class CurvePredictor:
    """``blind_rms`` and ``spread`` are in decades if the curve is logarithmic."""

    mnemonic: str
    unit: str
    family: str
    inputs: Sequence[str]
    trees: str
    wells: int
    blind_rms: float
    spread: float

    def predict(self, well: Well) -> Curve:
        """The curve wherever at least one input has a value."""
        features = _features(well, self.inputs)
        values = np.asarray(lightgbm.Booster(model_str=self.trees).predict(features, num_threads=1))
        values = np.where(np.isfinite(features[:, 1:]).any(axis=1), values, np.nan)
        values = 10**values if self.family in LOGARITHMIC else values
        return Curve(self.mnemonic, values, self.unit, Family(self.family))

    def state(self) -> ModelState:
        return ModelState("curve_predictor", asdict(self))


def fit_predictor(
    wells: Iterable[Well], curve: str, inputs: Sequence[str], seed: int = 0
) -> CurvePredictor:
    """Train on good hole, and score on wells left out (on depth blocks if there is one well)."""
    tables, like = [], None
    for well in wells:
        if curve in well.log:
            like = like or well.log.curve(curve)
            table = np.column_stack([_scaled(well.log.curve(curve)), _features(well, inputs)])
            known = np.isfinite(table[:, 0]) & np.isfinite(table[:, 2:]).any(axis=1)
            table = table[known & well.log.good_hole]
            tables += [table[:: len(table) // SAMPLES_A_WELL + 1]] if len(table) else []
    if like is None or sum(map(len, tables)) < FEWEST_SAMPLES:
        raise InsufficientData(
            f"To predict {curve}, {FEWEST_SAMPLES} samples must have it beside another log."
        )
    parts = tables if len(tables) > 1 else np.array_split(tables[0], FOLDS)
    rows = np.concatenate(parts)
    fold = np.repeat(np.arange(len(parts)) % FOLDS, list(map(len, parts)))
    # Trees learn what to do without a log only by seeing it absent.
    features, random = rows[:, 1:].copy(), np.random.default_rng(seed)
    features[:, 1:][np.repeat(random.random((len(rows), len(inputs))) < 0.1, 2, axis=1)] = np.nan

    def trained(keep: Mask | slice) -> lightgbm.Booster:
        checkpoint()
        data = lightgbm.Dataset(features[keep], rows[keep, 0])
        return lightgbm.train({**_TREES, "seed": seed}, data, num_boost_round=120)

    blind = np.empty(len(rows))
    for number in np.unique(fold):
        blind[fold == number] = trained(fold != number).predict(rows[fold == number, 1:])
    return CurvePredictor(
        like.mnemonic,
        like.unit,
        like.family.value,
        list(inputs),
        trained(slice(None)).model_to_string(),
        len(tables),
        blind_rms=rms(blind - rows[:, 0]),
        spread=float(np.std(rows[:, 0])),
    )


def _features(well: Well, inputs: Sequence[str]) -> Array:
    """Depth below sea level, and then each input and its mean over a few metres."""
    log = well.log
    columns = [well.tvdss_at(log.md_m)]
    for key in inputs:
        curve = log.find(key) or Curve(key, np.full(len(log), np.nan))
        columns += [_scaled(curve), _scaled(smooth(log, curve, window_m=_CONTEXT_M))]
    return np.column_stack(columns)


def _scaled(curve: Curve) -> Array:
    if curve.family not in LOGARITHMIC:
        return curve.values
    return np.log10(np.where(curve.values > 0, curve.values, np.nan))
