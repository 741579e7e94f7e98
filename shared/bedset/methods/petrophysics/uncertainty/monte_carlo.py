"""Monte Carlo over parameters, methods and facies: the range of pay, and what drives it."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from statistics import NormalDist

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.core.tables import Table
from bedset.methods.petrophysics.evaluation import Evaluation
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.parameters.sample_parameters import SampleParameters
from bedset.methods.petrophysics.totals.net_pay import with_margins
from bedset.methods.petrophysics.totals.thickness import Slices
from bedset.methods.petrophysics.uncertainty import facies_draws
from bedset.methods.petrophysics.uncertainty.doubts import (
    P10_DEVIATIONS,
    Doubt,
    alternatives_of,
    doubts_of,
)
from bedset.methods.petrophysics.uncertainty.options import VARIED, Uncertainty

QUANTITIES = ("net_pay", "hydrocarbon_column")
PERCENTILES = {"p90": 10, "p50": 50, "p10": 90}  # P90 is exceeded nine times in ten

_FACIES_ONLY = 40  # realisations that measure the facies' own part
_HOPE = 1.5  # standard deviations in every parameter at once, which is beyond any P10
_BATCH = 64_000  # samples worked at once

# For each parameter, the number of standard deviations by which it is off in each realisation.
Deviations = Mapping[str, Array]
Methods = Mapping[str, str]


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """Each parameter is off by as many standard deviations all along a well, and in every well."""

    evaluation: Evaluation
    slices: Slices
    plan: Uncertainty

    def ranges(self) -> dict[str, Array]:
        """P90, P50 and P10 of each quantity, by zone and facies with margins."""
        count, seed = self.plan.realisations, self.plan.seed
        # A default is twice as likely as each alternative to it.
        odds = np.cumsum([0.5 ** len(methods) for methods in self._method_sets])
        groups = np.split(np.arange(count), np.round(count * odds[:-1] / odds[-1]).astype(int))
        outcomes = []
        for methods, group in zip(self._method_sets, groups, strict=True):
            own = {name: _deviations(name, count, seed)[group] for name in self.doubts}
            outcomes.append(self._outcomes(own, len(group), methods, draw=self._doubts_facies))
        found = np.percentile(with_margins(np.hstack(outcomes)), [*PERCENTILES.values()], axis=1)
        return {
            f"{quantity}_{case}_m": found[rank, place]
            for place, quantity in enumerate(QUANTITIES)
            for rank, case in enumerate(PERCENTILES)
        }

    def drivers(self) -> Table:
        """The well's totals with one thing at a time at its low and its high case."""
        names, count = list(self.doubts), 2 * len(self.doubts)
        alone = np.kron(np.eye(len(names)), [-P10_DEVIATIONS, P10_DEVIATIONS])
        totals = self._totals(dict(zip(names, alone, strict=True)), count)
        ends = {name: totals[:, 2 * place : 2 * place + 2] for place, name in enumerate(names)}
        usual = self._totals({}, 1)
        for step, methods in self._alternatives.items():
            tried = np.hstack([usual, *(self._totals({}, 1, {step: one}) for one in methods)])
            ends[f"{step} method"] = np.percentile(tried, (0, 100), axis=1).T
        if self._doubts_facies:
            drawn = self._totals({}, _FACIES_ONLY, draw=self._facies_matter)
            ends["facies"] = np.percentile(drawn, (10, 90), axis=1).T
        paying = np.flatnonzero(self._rock.is_pay == 1)
        return Table.of(
            driver=np.array(list(ends), dtype=str),
            spread=[self.doubts[name].typical(paying) if name in names else None for name in ends],
            **{
                f"{quantity}_{end}_m": [own[place, side] for own in ends.values()]
                for place, quantity in enumerate(QUANTITIES)
                for side, end in enumerate(("low", "high"))
            },
        )

    @cached_property
    def doubts(self) -> dict[str, Doubt]:
        return doubts_of(self.evaluation, self.plan.spreads)

    @property
    def _rock(self) -> Pay:
        return self.evaluation.rock

    @cached_property
    def _alternatives(self) -> dict[str, tuple[str, ...]]:
        return alternatives_of(self._rock) if self.plan.methods else {}

    @cached_property
    def _method_sets(self) -> list[Methods]:
        """Every combination of defaults and alternatives."""
        steps = list(self._alternatives)
        choices = product(*((None, *methods) for methods in self._alternatives.values()))
        pairs = (zip(steps, choice, strict=True) for choice in choices)
        return [{step: method for step, method in own if method} for own in pairs]

    @cached_property
    def _shares(self) -> Array:
        zonation = self._rock.table.zonation
        if self.plan.facies:
            return facies_draws.probabilities(zonation)
        return np.eye(zonation.shape[1])[zonation.facies]

    @cached_property
    def _doubts_facies(self) -> bool:
        return bool(self._shares.max(axis=1).min() < 1)

    @cached_property
    def _facies_matter(self) -> bool:
        """Whether a sample's result hangs on its facies, and not just the row it is counted in."""
        settings, rock = self._rock.table.settings.values(), self._rock
        differs = any((one.winner != one.winner[:, :1]).any() for one in settings)
        return differs or bool(rock.calibration.models) or rock.fitted.has_quick_look

    @cached_property
    def _hopeful(self) -> IntArray:
        """The slices worth drawing: those that pay as they are, or as any likely facies with the
        kindest methods and every parameter well in their favour. That leaves out most of a well.
        """
        own = self._rock.table.zonation.facies
        rows, facies = np.arange(len(own)), own
        if self._facies_matter:
            rows, facies = np.nonzero(self._shares > 0.01)
        best = {name: np.asarray(_HOPE * VARIED[name].favours) for name in self.doubts}
        kindest = {step: methods[-1] for step, methods in self._alternatives.items()}
        could_pay = np.broadcast_to(self._rock.is_pay == 1, len(own)).copy()
        could_pay[rows[self._realised(rows, facies, best, kindest).is_pay == 1]] = True
        return np.flatnonzero(could_pay[self.slices.row] & (self.slices.row >= 0))

    @cached_property
    def _beds(self) -> IntArray:
        beds = facies_draws.beds(self._rock.table.zonation, self.plan.thickest_bed_m)
        return np.unique(beds[self.slices.row[self._hopeful]], return_inverse=True)[1]

    @cached_property
    def _random(self) -> np.random.Generator:
        return _generator(self.plan.seed, self._rock.table.zonation.well.header.identity)

    def _totals(
        self, deviations: Deviations, count: int, methods: Methods | None = None, draw: bool = False
    ) -> Array:
        return np.asarray(self._outcomes(deviations, count, methods or {}, draw).sum(axis=(2, 3)))

    def _outcomes(self, deviations: Deviations, count: int, methods: Methods, draw: bool) -> Array:
        """An array of (quantity, realisation, zone, facies)."""
        slices, hopeful = self.slices, self._hopeful
        outcomes = np.zeros((len(QUANTITIES), count, *slices.shape))
        if not len(hopeful):
            return outcomes
        rows, vertical_m = slices.row[hopeful], slices.vertical_m[hopeful]
        facies, step = slices.facies[hopeful], max(_BATCH // len(rows), 1)
        for start in range(0, count, step):
            checkpoint()
            batch = outcomes[:, start : start + step]
            size = batch.shape[1]
            if draw:
                chances = self._random.random((size, self._beds[-1] + 1))
                facies = facies_draws.draw(self._shares[rows], self._beds, chances)
            own = {name: one[start : start + step, None] for name, one in deviations.items()}
            rock = self._realised(rows, facies, own, methods)
            zones = np.arange(size)[:, None] * slices.shape[0] + slices.zone[hopeful]
            cells, pays = zones * slices.shape[1] + facies, rock.is_pay == 1
            for sums, share in zip(batch, (np.ones(1), rock.hydrocarbon), strict=True):
                weights = np.broadcast_to(np.where(pays, share * vertical_m, 0), cells.shape)
                sums[:] = np.bincount(cells.ravel(), weights.ravel(), sums.size).reshape(sums.shape)
        return outcomes

    def _realised(
        self, rows: IntArray, facies: IntArray, deviations: Deviations, methods: Methods
    ) -> Pay:
        moved = (name for name in deviations if deviations[name].any())
        shifts = {name: self.doubts[name].shift(deviations[name], rows) for name in moved}
        parameters = SampleParameters(self._rock.table, rows, facies, shifts, methods)
        return replace(self._rock, parameters=parameters)


def _generator(seed: int, name: str) -> np.random.Generator:
    return np.random.default_rng([seed % 2**32, zlib.crc32(name.encode())])


@lru_cache(maxsize=64)
def _deviations(name: str, count: int, seed: int) -> Array:
    """Standard normal values, one from each of ``count`` equally likely bands, shuffled."""
    bands = [NormalDist().inv_cdf((band + 0.5) / count) for band in range(count)]
    return _generator(seed, name).permutation(bands)
