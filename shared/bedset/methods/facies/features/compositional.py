"""Compositional analysis: each sample as a mixture of end members (Bucheb 1991, section 3.4.1).

The end members are facies or, for the mineral solver, minerals and fluids.
"""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InvalidInput
from bedset.core.kernels import kernel

# Makes the nearest mixture to the prior the one answer where several fit equally well.
_PULL_TO_PRIOR = 1e-9


@dataclass(frozen=True, eq=False)
class Composition:
    """``shares`` has a column a member. ``misfit`` is the RMS of the logs' scaled residuals."""

    shares: Array
    misfit: Array


def unmix(
    logs: Array,
    responses: Array,
    *,
    scale: Array | None = None,
    prior: Array | None = None,
    non_negative: bool = True,
) -> Composition:
    """Solve ``C v = l`` with ``sum(v) = 1`` for each row of ``logs``, which has a column a log.

    ``responses`` is C: a row a log and a column a member. Each row is divided by its ``scale``:
    the log's uncertainty, or by default the spread of its responses. A determined system is
    solved exactly and an overdetermined one by least squares. An underdetermined one takes the
    solution nearest to ``prior``, ``v0 + C'(CC')^-1 (l - C v0)``; with none, that of least norm.
    A sample uses the logs that it has, and is missing if it has none.

    >>> quartz_and_water = np.array([[2.65, 1.0]])
    >>> unmix(np.array([[2.32]]), quartz_and_water).shares.round(3)
    array([[0.8, 0.2]])
    """
    members = responses.shape[1]
    if logs.shape[1] != len(responses) or not np.isfinite(responses).all():
        raise InvalidInput("Every end member needs a response on every log.", "responses")
    if scale is None:
        scale = np.where(np.ptp(responses, axis=1) > 0, responses.std(axis=1), 1.0)
    start = np.full(members, 1 / members) if prior is None else _normalised(prior, members)
    system, readings = responses / scale[:, None], logs / scale
    solve = _non_negative if non_negative else _unconstrained
    shares, misfit = np.full((len(logs), members), np.nan), np.full(len(logs), np.nan)
    for present, rows in log_sets(logs):
        own, observed = system[present], readings[rows][:, present]
        # With shares that sum to one, measuring from the prior's response changes nothing.
        origin = own @ start
        shares[rows] = solve(own - origin[:, None], observed - origin, start)
        misfit[rows] = np.sqrt(np.mean((shares[rows] @ own.T - observed) ** 2, axis=1))
    return Composition(shares, misfit)


def log_sets(logs: Array) -> list[tuple[Mask, Mask]]:
    """Each set of columns that some rows have and no more, with those rows. None is empty."""
    present = np.isfinite(logs)
    keys = present @ 2.0 ** np.arange(logs.shape[1])
    kinds, first = np.unique(keys, return_index=True)
    return [(present[row], keys == kind) for kind, row in zip(kinds, first, strict=True) if kind]


def _normalised(prior: Array, members: int) -> Array:
    if len(prior) != members or prior.min() < 0 or prior.sum() <= 0:
        raise InvalidInput("The prior needs a share of 0 or more for each end member.", "prior")
    return np.asarray(prior / prior.sum(), dtype=np.float64)


def _unconstrained(system: Array, observed: Array, start: Array) -> Array:
    keeping_the_sum = system - system.mean(axis=1, keepdims=True)
    return np.asarray(start + observed @ np.linalg.pinv(keeping_the_sum, rcond=1e-10).T)


def _non_negative(system: Array, observed: Array, start: Array) -> Array:
    pull = _PULL_TO_PRIOR * max(float(np.mean(system**2)), 1e-12)
    gram = system.T @ system + pull * np.eye(len(start))
    shares = np.empty((len(observed), len(start)))
    shares[:] = start
    _on_simplex(gram, np.ascontiguousarray(observed @ system + pull * start), shares, pull * 1e-4)
    return shares


@kernel
def _on_simplex(gram: Array, targets: Array, shares: Array, tolerance: float) -> None:
    """Minimise ``v'Gv / 2 - t'v`` over shares of 0 or more that sum to 1, by an active set."""
    members = len(gram)
    free = np.empty(members, np.bool_)
    work = np.empty((members + 1, members + 2))
    for row in range(len(targets)):
        share, target = shares[row], targets[row]
        for i in range(members):
            free[i] = True
        for _ in range(10 * members):
            _solve_free(gram, target, free, work)
            blocked = _advance(share, free, work)
            if blocked >= 0:
                free[blocked] = False
                continue
            wanted, steepest = -1, -tolerance
            for i in range(members):
                slope = work[members, members + 1] - target[i]
                for j in range(members):
                    slope += gram[i, j] * share[j]
                if not free[i] and slope < steepest:
                    wanted, steepest = i, slope
            if wanted < 0:
                break
            free[wanted] = True


@kernel
def _solve_free(gram: Array, target: Array, free: Mask, work: Array) -> None:
    """Leave in the last column of ``work`` the best free shares, then the sum's multiplier."""
    members = len(gram)
    for i in range(members):
        for j in range(members):
            work[i, j] = gram[i, j] if free[i] and free[j] else 1.0 * (i == j)
        work[i, members] = work[members, i] = 1.0 * free[i]
        # Adding the sum's row to each makes the block safe to eliminate without pivoting.
        for j in range(members):
            work[i, j] += 1.0 * (free[i] and free[j])
        work[i, members + 1] = (target[i] + 1.0) * free[i]
    work[members, members], work[members, members + 1] = 0.0, 1.0
    for pivot in range(members + 1):
        for i in range(members + 1):
            factor = work[i, pivot] / work[pivot, pivot]
            if i != pivot and factor != 0.0:
                for j in range(pivot, members + 2):
                    work[i, j] -= factor * work[pivot, j]
    for i in range(members + 1):
        work[i, members + 1] /= work[i, i]


@kernel
def _advance(share: Array, free: Mask, work: Array) -> int:
    """Move towards the solution in ``work``. Returns the share that reached 0 first, or -1."""
    members, step, blocked = len(share), 1.0, -1
    for i in range(members):
        goal = work[i, members + 1]
        if free[i] and goal < 0 and share[i] / (share[i] - goal) < step:
            step, blocked = share[i] / (share[i] - goal), i
    for i in range(members):
        moved = share[i] + step * (work[i, members + 1] - share[i])
        share[i] = moved if moved > 0 and i != blocked else 0.0
    return blocked
