"""Blind answers: every sample predicted by a model that saw none of its well, or its block."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.blas import one_blas_thread
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData
from bedset.methods.facies.classifiers.classifier import Classifier, Fit, Problem
from bedset.methods.facies.model import support_of
from bedset.methods.facies.samples import Samples

Start = Callable[[Callable[[], Any]], "Future[Any]"]

_MOST_THREADS = 4
_BUFFER_M = 1.0  # beside a held-out block, logs still read some of the same rock


def folds_of(samples: Samples, count: int, holes: Sequence[int] = ()) -> IntArray:
    """Each sample's fold: whole holes, dealt out from the longest; in one hole, depth blocks.

    Wells with the same number in ``holes`` share one.
    """
    hole = np.unique(holes, return_inverse=True)[1][samples.well] if holes else samples.well
    sizes = np.bincount(hole)
    if len(sizes) == 1:
        depths_m, level = np.unique(samples.md_m.round(4), return_inverse=True)
        return level * min(count, len(depths_m)) // len(depths_m)
    folds, loads = np.zeros(len(sizes), dtype=np.int64), np.zeros(min(count, len(sizes)))
    for one in np.argsort(-sizes, kind="stable"):
        folds[one] = loads.argmin()
        loads[folds[one]] += sizes[one]
    return folds[hole]


def fitted(method: Classifier, samples: Samples, problem: Problem, allowed: Mask) -> Fit:
    """The method, fitted to those allowed samples that have any of its inputs."""
    checkpoint()
    usable = allowed & samples.logged
    if not usable.any():
        raise InsufficientData(f"No labelled sample has the logs that {method.name} needs.")
    return method.fit(samples.rows(usable), problem)


def blind_answers(
    methods: Sequence[tuple[Classifier, Samples]],
    problem: Problem,
    folds: IntArray,
    allowed: Mask,
    start: Start,
) -> list[Array]:
    """Each method's answer for each sample. A fold that leaves too little to fit gets none."""
    held = [folds == fold for fold in range(folds.max() + 1)]
    calls = [partial(_answer, *pair, problem, own, allowed) for pair in methods for own in held]
    found = iter([start(call) for call in calls])
    answers = [np.empty((len(folds), problem.facies)) for _ in methods]
    for answer in answers:
        for own in held:
            answer[own] = next(found).result()
    return answers


@contextmanager
def threads() -> Iterator[Start]:
    """Starts calls on a few threads, where they can still be cancelled."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        with one_blas_thread():
            yield lambda call: pool.submit(copy_context().run, call)
    finally:
        pool.shutdown(cancel_futures=True)


def _answer(
    method: Classifier, samples: Samples, problem: Problem, held: Mask, allowed: Mask
) -> Array:
    """A facies that only this method names, such as a mineral, counts as no answer."""
    md_m = samples.md_m
    apart = (md_m < md_m[held].min() - _BUFFER_M) | (md_m > md_m[held].max() + _BUFFER_M)
    is_block = np.isin(samples.well[~held], samples.well[held]).any()
    own = replace(problem, legend=problem.legend.plus(method.own_facies(problem.legend)))
    try:
        fit = fitted(method, samples, own, allowed & (apart if is_block else ~held))
    except InsufficientData:
        return np.full((held.sum(), problem.facies), np.nan)
    support = support_of(method, fit, samples.rows(held), own)[:, : problem.facies]
    return np.where(support.any(axis=1, keepdims=True), support, np.nan)
