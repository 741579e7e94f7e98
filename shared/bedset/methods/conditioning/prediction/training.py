"""Chooses how to learn a curve by leaving out wells, and measures the error of that choice."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from bedset.core.arrays import Array, Mask, rms
from bedset.core.blas import one_blas_thread
from bedset.core.cancellation import checkpoint
from bedset.core.families import Family
from bedset.core.wells import Well
from bedset.methods.conditioning.prediction.examples import Examples, take_examples
from bedset.methods.conditioning.prediction.features import (
    DEPTH,
    GAMMA_INDEX,
    TOOL_ERRORS,
    FeatureScale,
)
from bedset.methods.conditioning.prediction.learners import LEARNERS, Lesson, archie_columns
from bedset.methods.conditioning.prediction.predictor import CurvePredictor

Blend = tuple[str, ...]

# Of the samples, the share that must have a log which nobody named.
LEAST_COVERAGE = 0.3
# The usual choice yields only to an error smaller by this share, over the root of the holes.
CLEAR_GAIN = 0.3
_FEWEST_MAIN_LOGS = 3
# Depth and a well's own levels tell two wells apart, and that passes for skill.
_FEWEST_HOLES_FOR_EXTRAS = 3
_QUICK = ("line", "trees")
_HIDDEN_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Training:
    """Errors are root mean squares on samples left out: in decades, if the curve is logarithmic.

    ``without`` has the error where the inputs in its key are missing.
    """

    predictor: CurvePredictor
    examples: Examples
    blind_rms: float
    spread: float
    by_well: dict[str, float]
    by_method: dict[str, float]
    without: dict[tuple[str, ...], float]


def train_predictor(
    wells: Iterable[Well],
    curve: str,
    inputs: Sequence[str],
    *,
    is_choice_free: bool = True,
    suites: Sequence[Collection[str]] = (),
    seed: int = 0,
) -> Training:
    """Learn a curve. ``suites`` are the sets of inputs of the wells that it will be predicted in.

    If the choice is free, only useful inputs are kept; depth and the gamma-ray index are tried.
    """
    extras = [DEPTH, *[GAMMA_INDEX] * (Family.GAMMA_RAY in inputs)] if is_choice_free else []
    examples = take_examples(wells, curve, [*inputs, *extras])
    with one_blas_thread():
        if is_choice_free:
            examples = _with_useful_inputs(examples, extras, suites, seed)
        logs = [key for key in examples.inputs if key not in (DEPTH, GAMMA_INDEX)]
        gaps = sorted({tuple(key for key in logs if key not in suite) for suite in suites})
        return _trained(examples, [gap for gap in gaps if 0 < len(gap) < len(logs)], seed)


def _trained(examples: Examples, gaps: Sequence[tuple[str, ...]], seed: int) -> Training:
    blends = _blends(examples)
    rivals = _without_each_fold(examples, max(blends, key=len), gaps, seed)
    answers = _blind_answers(examples, rivals)
    errors = {blend: _error(examples, answers, blend) for blend in blends}
    best = min(errors, key=errors.__getitem__)
    chosen = best if _is_clearly_less(errors[best], errors[blends[0]], examples) else blends[0]
    misses, everything = _misses(examples, answers, chosen), np.ones(len(examples.well), dtype=bool)
    return Training(
        _fitted(examples, everything, chosen, gaps, seed),
        examples,
        blind_rms=rms(misses),
        spread=float(np.std(examples.target.scored(examples.answers))),
        by_well={name: rms(misses[examples.well == n]) for n, name in enumerate(examples.labels)},
        by_method={" + ".join(b): errors[b] for b in blends if len(b) == 1 or b == chosen},
        without={g: _error(examples, _blind_answers(examples, rivals, g), chosen) for g in gaps},
    )


def _blends(examples: Examples) -> list[Blend]:
    """The usual blend, and then every other. Trees alone cannot go beyond what one hole shows."""
    usual: Blend = ("line", "network", "trees")
    names = list(usual)
    if examples.target.family == Family.WATER_SATURATION and archie_columns(examples.families):
        usual, names = ("archie",), list(LEARNERS)
    every = [blend for size in range(len(names)) for blend in combinations(names, size + 1)]
    is_alone = len(set(examples.holes)) == 1
    return [usual, *(b for b in every if b != usual and not (is_alone and b == ("trees",)))]


def _with_useful_inputs(
    examples: Examples, extras: Sequence[str], suites: Sequence[Collection[str]], seed: int
) -> Examples:
    """The main logs, and what clearly helps them: an idle input misleads in an unlike well."""

    def error(inputs: Sequence[str]) -> float:
        own = examples.only(inputs)
        return _error(own, _blind_answers(own, _without_each_fold(own, _QUICK, (), seed)), _QUICK)

    shares = {key: share for key, share in examples.coverage.items() if key not in extras}
    logs = [key for key, share in shares.items() if share >= LEAST_COVERAGE * max(shares.values())]
    main = examples.target.main_logs(logs)
    # A well with few of the main logs needs all that it has.
    poor = [suite for suite in [logs, *suites] if len(set(main) & set(suite)) < _FEWEST_MAIN_LOGS]
    kept = [key for key in logs if key in main or any(key in suite for suite in poor)]
    trials = [[key for key in logs if key not in kept]]
    if len(set(examples.holes)) >= _FEWEST_HOLES_FOR_EXTRAS:
        trials += [[extra] for extra in extras]
    least = error(kept) if any(trials) else 0.0
    for more in filter(None, trials):
        if _is_clearly_less(tried := error([*kept, *more]), least, examples):
            kept, least = [*kept, *more], tried
    return examples.only(kept)


def _is_clearly_less(error: float, usual: float, examples: Examples) -> bool:
    return bool(error < usual * (1 - CLEAR_GAIN / np.sqrt(len(set(examples.holes)))))


def _without_each_fold(
    examples: Examples, blend: Blend, gaps: Sequence[tuple[str, ...]], seed: int
) -> list[CurvePredictor]:
    return [_fitted(examples, ~held, blend, gaps, seed) for held in examples.folds]


def _fitted(
    examples: Examples, rows: Mask, blend: Blend, gaps: Sequence[tuple[str, ...]], seed: int
) -> CurvePredictor:
    """Each sample is shown twice: as it is, and as another well's tools might have given it."""
    features, answers = examples.features[rows], examples.answers[rows]
    target, scale = examples.target.bounded_by(answers), FeatureScale.of(features)
    copies = _as_other_tools(examples, features, gaps, np.random.default_rng(seed % 2**32))
    lesson = Lesson(
        scale.scores(np.vstack([features, copies])),
        np.clip(np.tile(answers, 2), target.least, target.most),
        (target.least, target.most),
        scale,
        examples.families,
        seed,
    )
    fits = {}
    for name in blend:
        checkpoint()
        fits[name] = LEARNERS[name].fit(lesson)
    return CurvePredictor(target, examples.inputs, scale, fits)


def _as_other_tools(
    examples: Examples,
    features: Array,
    gaps: Sequence[tuple[str, ...]],
    random: np.random.Generator,
) -> Array:
    """The features with errors of calibration, and with logs hidden as they are in other wells."""
    shape = (len(features), len(examples.inputs))
    errors = random.normal(size=shape) * [TOOL_ERRORS.get(key, 0.0) for key in examples.families]
    errors[random.random(shape) < _HIDDEN_SHARE] = np.nan
    for gap in gaps:
        rows = random.random(len(features)) < 0.5 / len(gaps)
        errors[np.ix_(rows, _is_in(examples, gap))] = np.nan
    return np.asarray(features + np.repeat(errors, 2, axis=1))


def _is_in(examples: Examples, gap: tuple[str, ...]) -> Mask:
    return np.isin(examples.inputs, [*gap, *[GAMMA_INDEX] * (Family.GAMMA_RAY in gap)])


def _blind_answers(
    examples: Examples, rivals: Sequence[CurvePredictor], gap: tuple[str, ...] = ()
) -> dict[str, Array]:
    features = np.where(np.repeat(_is_in(examples, gap), 2), np.nan, examples.features)
    answers = {name: np.empty(len(features)) for name in rivals[0].fits}
    for held, rival in zip(examples.folds, rivals, strict=True):
        for name, own in rival.answers(features[held]).items():
            answers[name][held] = own
    return answers


def _misses(examples: Examples, answers: Mapping[str, Array], blend: Blend) -> Array:
    blended = np.mean([answers[name] for name in blend], axis=0)
    return examples.target.scored(blended) - examples.target.scored(examples.answers)


def _error(examples: Examples, answers: Mapping[str, Array], blend: Blend) -> float:
    return rms(_misses(examples, answers, blend))
