"""The seismic at the wells, smoothed and steered as far as some of those wells favour."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.cancellation import checkpoint
from bedset.core.volumes import Geometry
from bedset.methods.seismic.attributes.names import INVERTED, TIME
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.inversion.fitting import WellTrace
from bedset.methods.seismic.prediction.application import is_dead, live_samples
from bedset.methods.seismic.prediction.preparation import SteeringTrials, best_level
from bedset.methods.seismic.prediction.training_set import TrainingSet, WellSamples
from bedset.methods.seismic.prediction.validation import Options
from bedset.methods.seismic.structure.geological_time import (
    Structure,
    dominant_period,
    find_structure,
    pilot_traces,
)
from bedset.methods.seismic.structure.lattice import Lattice
from bedset.methods.seismic.structure.misties import find_misties
from bedset.methods.seismic.structure.smoothing import Read, Smoothing
from bedset.methods.seismic.structure.steering import Steering, horizon_ages, smoothed_picks
from bedset.methods.seismic.ties.sampling import positions_of

LEAST_SAMPLES = 5
# A cube has neighbours in two directions, so it needs less reach for as many.
MOST_LEVELS_ON_A_LINE, MOST_LEVELS = 3, 2


@dataclass(frozen=True, eq=False)
class Logged:
    """For each seismic sample: the trace that a well is in, its transformed target there, and the
    natural logarithm of its impedance. ``tops`` are in samples.
    """

    label: str
    traces: IntArray
    target: Array
    log_impedance: Array
    tops: Mapping[str, float] = field(default_factory=dict)

    @property
    def is_learnt(self) -> bool:
        return bool(np.count_nonzero(np.isfinite(self.target)) >= LEAST_SAMPLES)


@dataclass(frozen=True, eq=False)
class Prepared:
    """A training set, and what was done to the seismic to make it."""

    data: TrainingSet
    smoothing: Smoothing
    structure: Structure | None
    steering: Steering | None


class SurveyAtWells:
    """Reads each volume once. ``picks`` has a row a trace and a column a horizon, in samples.

    ``learners`` are the wells with enough of the target on live traces, and ``helpers`` the others
    that have an impedance.
    """

    def __init__(
        self,
        wells: Sequence[Logged],
        geometry: Geometry,
        read: Read,
        options: Options,
        external: Mapping[str, Read] | None = None,
        picks: Array32 | None = None,
    ) -> None:
        self._geometry, self._options, self._picks = geometry, options, picks
        self._positions, self._lattice = positions_of(geometry), Lattice.of(geometry)
        self._pilots = pilot_traces(self._positions)
        self._at_wells = np.unique([well.traces for well in wells])
        most = MOST_LEVELS_ON_A_LINE if 1 in self._lattice.numbers.shape else MOST_LEVELS
        self._levels = range(most + 1) if options.smooth is None else [options.smooth]
        wanted = np.append(self._pilots, self._at_wells)
        self._numbers = Smoothing(max(self._levels)).sources(wanted, self._lattice)
        self._samples = live_samples(read(self._numbers))
        self._external = {
            n: live_samples(own(self._at_wells)) for n, own in (external or {}).items()
        }
        live = [self._on_live_traces(well) for well in wells]
        self.learners = [well for well in live if well.is_learnt]
        self.helpers = [w for w in live if not w.is_learnt and np.isfinite(w.log_impedance).any()]
        pilots = self._read(self._pilots)
        self._period = dominant_period(pilots[~is_dead(pilots)]) if not is_dead(pilots).all() else 0
        self._traces = {level: self._smoothed(level) for level in self._levels}
        self._dated: dict[int, tuple[Structure | None, Array32, SteeringTrials | None]] = {}
        self._smooth_picks: dict[float, Array32] = {}

    def prepared(self, known: Sequence[int]) -> Prepared:
        """Reads the target and the tops of only the ``known`` learners."""
        wells = [self.learners[number] for number in known]
        level = best_level(self._traces, [self._path(w) for w in wells], [w.target for w in wells])
        structure, _, trials = self._dating(level)
        steering = trials.best(known) if trials else None
        if steering:
            misties = find_misties(
                self._picks_at_wells(steering.width),
                self._positions[self._at_wells],
                [self._path(well)[0] for well in wells],
                [well.tops for well in wells],
                self._period,
            )
            steering = replace(steering, misties=misties)
        data = self._training_set(level, self._ages(level, steering) if structure else None)
        return Prepared(data, Smoothing(level, self._period), structure, steering)

    def _training_set(self, level: int, ages: Array32 | None) -> TrainingSet:
        traces, options = self._traces[level], self._options

        def along(well: Logged) -> WellTrace:
            path = self._path(well)
            dated = None if ages is None else ages[path]
            return WellTrace(self._place_m(well), well.log_impedance, traces.samples[path], dated)

        names = [name for name in (TIME, *options.attributes) if name != INVERTED]
        wells = [
            WellSamples(w.label, w.target, {n: traces[n][self._path(w)] for n in names}, along(w))
            for w in self.learners
        ]
        helpers = [along(well) for well in self.helpers]
        return TrainingSet(wells, options.transforms, max(options.operator_lengths), helpers)

    def _smoothed(self, level: int) -> Traces:
        samples = Smoothing(level, self._period)(self._at_wells, self._lattice, self._read)
        return Traces(samples, self._geometry.step, self._geometry.first, self._external)

    def _dating(self, level: int) -> tuple[Structure | None, Array32, SteeringTrials | None]:
        """The structure, the ages that it gives the wells' traces, and the ways to steer those."""
        if level not in self._dated:
            checkpoint()
            pilots = Smoothing(level, self._period)(self._pilots, self._lattice, self._read)
            places_m, traces = self._positions[self._pilots], self._traces[level].samples
            structure, trials = find_structure(pilots, places_m), None
            dated = structure.ages(traces, self._positions[self._at_wells]) if structure else traces
            if structure and self._picks is not None:
                trials = SteeringTrials(
                    horizon_ages(structure.ages(pilots, places_m), self._picks[self._pilots]),
                    lambda one: self._along_learners(self._ages(level, one)),
                    [well.target for well in self.learners],
                    np.array([self._place_m(well) for well in self.learners]),
                )
            self._dated[level] = structure, dated, trials
        return self._dated[level]

    def _along_learners(self, values: Array32) -> list[Array32]:
        return [values[self._path(well)] for well in self.learners]

    def _ages(self, level: int, steering: Steering | None) -> Array32:
        _, dated, _ = self._dating(level)
        if steering is None:
            return dated
        return steering(
            dated, self._picks_at_wells(steering.width), self._positions[self._at_wells]
        )

    def _picks_at_wells(self, width: float) -> Array32:
        assert self._picks is not None
        if width not in self._smooth_picks:
            picks = smoothed_picks(self._picks, self._lattice, width)
            self._smooth_picks[width] = picks[self._at_wells]
        return self._smooth_picks[width]

    def _on_live_traces(self, well: Logged) -> Logged:
        own, path = np.unique(well.traces, return_inverse=True)
        logs = np.where(is_dead(self._read(own))[path], np.nan, [well.target, well.log_impedance])
        return replace(well, target=logs[0], log_impedance=logs[1])

    def _read(self, traces: IntArray) -> Array32:
        return self._samples[np.searchsorted(self._numbers, traces)]

    def _path(self, well: Logged) -> tuple[IntArray, IntArray]:
        """The well's place among the wells' traces, at each sample."""
        return np.searchsorted(self._at_wells, well.traces), np.arange(len(well.traces))

    def _place_m(self, well: Logged) -> Array:
        logged = np.isfinite(well.target if well.is_learnt else well.log_impedance)
        return np.asarray(self._positions[well.traces[logged]].mean(axis=0))
