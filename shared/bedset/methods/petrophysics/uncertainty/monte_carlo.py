"""Monte Carlo over the parameters and the facies: the range of pay, and what drives it."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.tables import Table
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.interpretation.samples import Samples
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS, RESULT_ERRORS
from bedset.methods.petrophysics.totals.net_pay import with_margins
from bedset.methods.petrophysics.totals.slices import Slices
from bedset.methods.petrophysics.uncertainty import facies_draws

VARIED = {name: one for name, one in (PARAMETERS | RESULT_ERRORS).items() if one.favours}
QUANTITIES = ("net_pay", "hydrocarbon_column")
PERCENTILES = {"p90": 10, "p50": 50, "p10": 90}  # P90 is exceeded nine times in ten
GUESSED_RW_SPREAD = 0.35
MOST_REALISATIONS = 20_000

_P10_DEVIATIONS = 1.2816
_FACIES_ONLY = 40  # realisations that measure the facies' own part
_BATCH = 64_000  # samples worked at once


@dataclass(frozen=True)
class Uncertainty:
    """``spreads`` replace the usual standard deviations; ``facies`` draws from probabilities."""

    realisations: int = 200
    seed: int = 0
    spreads: Mapping[str, float] = field(default_factory=dict)
    facies: bool = True
    thickest_bed_m: float = 10.0

    def __post_init__(self) -> None:
        if self.realisations and not 10 <= self.realisations <= MOST_REALISATIONS:
            message = f"'realisations' must be 0, or between 10 and {MOST_REALISATIONS}."
            raise InvalidInput(message, "realisations")
        if not self.thickest_bed_m > 0:
            raise InvalidInput("'thickest_bed_m' must be above 0.", "thickest_bed_m")
        for name, spread in self.spreads.items():
            if name not in VARIED:
                hint = suggestion(name, VARIED)
                raise InvalidInput(f"'spreads' cannot vary '{name}'. {hint}", "spreads")
            one = VARIED[name]
            if not 0 <= spread <= (most := 3 if one.relative else (one.high - one.low) / 2):
                message = f"The spread of '{name}' must be between 0 and {most:g}, not {spread:g}."
                raise InvalidInput(message, "spreads")


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """Each parameter is off by the same amount all along a well, and in every well."""

    rock: Pay
    slices: Slices
    plan: Uncertainty

    def ranges(self) -> dict[str, Array]:
        """P90, P50 and P10 of each quantity, by zone and facies with margins."""
        count, seed = self.plan.realisations, self.plan.seed
        shifts = {name: one * _deviations(name, count, seed) for name, one in self.spreads.items()}
        outcomes = with_margins(self._outcomes(shifts, count, self._doubts_facies))
        found = np.percentile(outcomes, list(PERCENTILES.values()), axis=1)
        return {
            f"{quantity}_{case}_m": found[rank, place]
            for place, quantity in enumerate(QUANTITIES)
            for rank, case in enumerate(PERCENTILES)
        }

    def drivers(self) -> Table:
        """The well's totals with one thing at a time at its 10th and its 90th percentile."""
        names, cases = list(self.spreads), 2 * len(self.spreads)
        alone = np.kron(np.eye(len(names)), [-_P10_DEVIATIONS, _P10_DEVIATIONS])
        shifts = {name: self.spreads[name] * own for name, own in zip(names, alone, strict=True)}
        ends = self._outcomes(shifts, cases, draw=False).sum(axis=(2, 3)).reshape(2, len(names), 2)
        if self._doubts_facies:
            drawn = self._outcomes({}, _FACIES_ONLY, draw=True).sum(axis=(2, 3))
            ends = np.hstack([ends, np.percentile(drawn, (10, 90), axis=1).T[:, None]])
            names.append("facies")
        return Table.of(
            driver=np.array(names, dtype=str),
            spread=[self.spreads.get(name) for name in names],
            **{
                f"{quantity}_{end}_m": ends[place, :, side]
                for place, quantity in enumerate(QUANTITIES)
                for side, end in enumerate(("low", "high"))
            },
        )

    @cached_property
    def spreads(self) -> dict[str, float]:
        """The standard deviation of each thing that bears on this well's pay."""
        sheet = self.rock.at.sheet
        usual = {name: one.spread for name, one in VARIED.items()}
        if sheet.has_read("rw") and sheet.setting("rw").picked.any():
            usual["rw"] = GUESSED_RW_SPREAD
        bears = {name for name in VARIED if name in RESULT_ERRORS or sheet.has_read(name)}
        if "permeability_md" not in self.rock.tests and not self._m_follows_permeability:
            bears.remove("permeability")
        return {n: s for n, s in (usual | dict(self.plan.spreads)).items() if s and n in bears}

    @property
    def _m_follows_permeability(self) -> bool:
        sheet, name = self.rock.at.sheet, "m_permeability_exponent"
        return sheet.has_read(name) and bool(sheet.numbers(name).any())

    @cached_property
    def _shares(self) -> Array:
        layout = self.rock.at.sheet.layout
        if self.plan.facies:
            return facies_draws.probabilities(layout)
        return np.eye(layout.shape[1])[layout.facies]

    @cached_property
    def _doubts_facies(self) -> bool:
        return bool(self._shares.max(axis=1).min() < 1)

    @cached_property
    def _hopeful(self) -> IntArray:
        """The slices worth drawing: those that pay as they are, or as any likely facies with
        every parameter two deviations in their favour. That leaves out most of a long well.
        """
        rows, facies = np.nonzero(self._shares > 0.01)
        best = {name: np.asarray(2 * VARIED[name].favours * s) for name, s in self.spreads.items()}
        could_pay = np.broadcast_to(self.rock.is_pay == 1, len(self._shares)).copy()
        could_pay[rows[self._realised(rows, facies, best).is_pay == 1]] = True
        return np.flatnonzero(could_pay[self.slices.row] & (self.slices.row >= 0))

    def _outcomes(self, shifts: Mapping[str, Array], count: int, draw: bool) -> Array:
        """An array of (quantity, realisation, zone, facies)."""
        slices, hopeful, layout = self.slices, self._hopeful, self.rock.at.sheet.layout
        outcomes = np.zeros((len(QUANTITIES), count, *slices.shape))
        if not len(hopeful):
            return outcomes
        rows, vertical_m = slices.row[hopeful], slices.vertical_m[hopeful]
        beds = facies_draws.beds(layout, self.plan.thickest_bed_m)[rows]
        beds, shares = np.unique(beds, return_inverse=True)[1], self._shares[rows]
        random = _generator(self.plan.seed, layout.well.header.identity)
        facies, step = slices.facies[hopeful], max(_BATCH // len(rows), 1)
        for start in range(0, count, step):
            checkpoint()
            batch = outcomes[:, start : start + step]
            size = batch.shape[1]
            if draw:
                facies = facies_draws.draw(shares, beds, random.random((size, beds[-1] + 1)))
            own = {name: shift[start : start + step, None] for name, shift in shifts.items()}
            rock = self._realised(rows, facies, own)
            zones = np.arange(size)[:, None] * slices.shape[0] + slices.zone[hopeful]
            cells, pays = zones * slices.shape[1] + facies, rock.is_pay == 1
            for sums, share in zip(batch, (np.ones(1), rock.hydrocarbon), strict=True):
                weights = np.broadcast_to(np.where(pays, share * vertical_m, 0), cells.shape)
                sums[:] = np.bincount(cells.ravel(), weights.ravel(), sums.size).reshape(sums.shape)
        return outcomes

    def _realised(self, rows: IntArray, facies: IntArray, shifts: Mapping[str, Array]) -> Pay:
        return replace(self.rock, at=Samples(self.rock.at.sheet, rows, facies, shifts))


def _generator(seed: int, name: str) -> np.random.Generator:
    return np.random.default_rng([seed % 2**32, zlib.crc32(name.encode())])


@lru_cache(maxsize=64)
def _deviations(name: str, count: int, seed: int) -> Array:
    """Standard normal values, one from each of ``count`` equally likely bands, shuffled."""
    bands = [NormalDist().inv_cdf((band + 0.5) / count) for band in range(count)]
    return _generator(seed, name).permutation(bands)
