"""A well's parameter table: the value of each setting in each cell, and where it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.notes import Note
from bedset.core.rock_names import Lithology, names_no_reservoir
from bedset.core.wells import Well
from bedset.methods.petrophysics.lithology.facies_names import Hint, hints_of, with_hints
from bedset.methods.petrophysics.lithology.from_logs import LithologyLog, lithology_from_logs
from bedset.methods.petrophysics.lithology.minerals import MATRICES, WITHOUT_PORES
from bedset.methods.petrophysics.parameters.catalogue import ORDERED, PARAMETERS, PICKED
from bedset.methods.petrophysics.parameters.overrides import AUTO, STEPS, Rule, check_order
from bedset.methods.petrophysics.parameters.zonation import Zonation
from bedset.methods.petrophysics.screening.input_logs import InputLogs

DEFAULT, FROM_LOGS, FROM_NAME, FROM_HEADER = "default", "picked", "facies name", "header"
# The source of a value that was to be picked, where the logs gave no sound pick.
ASSUMED = "assumed"
USUAL_GRADIENTS_C_PER_KM = (10, 70)

# Gives a parameter at every sample.
Picker = Callable[[str], Array]


@dataclass(frozen=True, eq=False)
class Setting:
    """The values that vie for a setting, their sources, and which of them wins in each cell.

    The first is the default.
    """

    values: list[Any]
    sources: list[str]
    winner: IntArray

    @cached_property
    def in_use(self) -> list[tuple[Any, Mask]]:
        """Each value that wins somewhere, with its cells."""
        return [(self.values[place], self.winner == place) for place in np.unique(self.winner)]

    @cached_property
    def is_default(self) -> Mask:
        return np.asarray(self.winner == 0)


class ParameterTable:
    """Settings are worked out when first read, so the record lists only those that mattered."""

    def __init__(self, well: Well, rules: Sequence[Rule], pick: Picker) -> None:
        self.zonation = Zonation.of(well, rules)
        self.notes: list[Note] = []
        self.settings: dict[str, Setting] = {}
        self.picks: dict[str, Array] = {}
        self.assumed: set[str] = set()
        ranked = sorted(rules, key=lambda rule: rule.specificity)
        self._rules = [(rule, self.zonation.cells_of(rule)) for rule in ranked]
        self._pick = pick
        self._numbers: dict[str, Array] = {}
        self._curves: dict[tuple[str, str], Array] = {}
        self._check_order()

    @cached_property
    def logs(self) -> InputLogs:
        is_kept = self.numbers("keep_flagged") > 0
        return InputLogs(self.zonation.well, is_kept[self.zonation.interval, self.zonation.facies])

    @cached_property
    def logged_lithology(self) -> LithologyLog:
        """From the logs alone."""
        return lithology_from_logs(self.logs)

    @cached_property
    def hints(self) -> dict[int, Hint]:
        return hints_of(self.logged_lithology, self.zonation.facies, self.zonation.facies_names)

    @cached_property
    def lithology(self) -> LithologyLog:
        """With what the facies' names add, but before any rule."""
        return with_hints(self.logged_lithology, self.zonation.facies, self.hints)

    def setting(self, name: str) -> Setting:
        if name not in self.settings:
            self.settings[name] = self._contest(name)
        return self.settings[name]

    def numbers(self, name: str) -> Array:
        """A parameter in each cell; NaN where it is a curve, is picked or is unset."""
        if name not in self._numbers:
            numbers = np.full(self.zonation.shape, np.nan)
            for value, cells in self.setting(name).in_use:
                if isinstance(value, int | float):
                    numbers[cells] = value
            self._numbers[name] = numbers
        return self._numbers[name]

    def picked(self, name: str) -> Array:
        """A parameter at every sample, as the logs give it."""
        if name not in self.picks:
            limits = PARAMETERS[name]
            values = np.clip(self._pick(name), limits.low, limits.high)
            self.picks[name] = np.broadcast_to(values, len(self.zonation.interval))
        return self.picks[name]

    def curve(self, name: str, key: str) -> Array:
        """The curve that a parameter is read from, less any values that it cannot have."""
        if (name, key) not in self._curves:
            values, limits = self.logs[key], PARAMETERS[name]
            impossible = (values < limits.low) | (values > limits.high)
            if key not in self.logs:
                self.notes.append(Note(f"'{name}' is to be read from {key}, which the well lacks."))
            elif impossible.any():
                bounds = f"between {limits.low:g} and {limits.high:g}"
                message = (
                    f"{key} is not {bounds} at {impossible.sum()} samples, as '{name}' must be."
                )
                self.notes.append(Note(f"{message} They have no result."))
            self._curves[name, key] = np.where(impossible, np.nan, values)
        return self._curves[name, key]

    def is_given_throughout(self, name: str) -> bool:
        """Whether rules set something in every cell. Asking does not count as reading it."""
        return not self._contest(name).is_default.any()

    def has_read(self, name: str) -> bool:
        return name in self.settings

    def _contest(self, name: str) -> Setting:
        default = STEPS[name][0] if name in STEPS else PARAMETERS[name].default
        values, sources = [default], [FROM_LOGS if default is PICKED else DEFAULT]
        winner = np.zeros(self.zonation.shape, dtype=np.int64)
        given = (
            (rule.settings[name], rule.scope, cells)
            for rule, cells in self._rules
            if name in rule.settings
        )
        for value, source, cells in (*self._implied(name), *given):
            # Asking for "auto" is asking for the default, with all that follows from it.
            winner[cells] = 0 if name in STEPS and value == AUTO else len(values)
            values.append(value)
            sources.append(source)
        return Setting(values, sources, winner)

    def _implied(self, name: str) -> Iterator[tuple[float, str, Mask]]:
        """Values that follow from the header, a facies' name or a given lithology."""
        zonation = self.zonation
        if (stated := self._in_header(name)) is not None:
            yield stated, FROM_HEADER, np.ones(zonation.shape, dtype=bool)
        if name == "reservoir":
            is_named = [names_no_reservoir(facies) for facies in zonation.facies_names]
            yield 0.0, FROM_NAME, np.broadcast_to(is_named, zonation.shape)
        if name == "reservoir" or name.startswith("matrix_"):
            for rock, cells in self._contest("lithology").in_use:
                if rock != AUTO:
                    yield from self._of_lithology(name, Lithology(rock), cells)

    def _of_lithology(
        self, name: str, rock: Lithology, cells: Mask
    ) -> Iterator[tuple[float, str, Mask]]:
        source = f"lithology {rock}"
        if name != "reservoir":
            yield getattr(MATRICES[rock], name.removeprefix("matrix_")), source, cells
        elif rock in WITHOUT_PORES or rock == Lithology.SHALE:
            yield 0.0, source, cells

    def _in_header(self, name: str) -> float | None:
        well = self.zonation.well
        header = well.header
        if name in ("rmf", "rmf_temperature_c"):
            is_given = any("rmf" in rule.settings for rule, _ in self._rules)
            if is_given or header.mud in ("oil", "air") or header.rmf_temperature_c is None:
                return None
            return header.rmf_ohmm if name == "rmf" else header.rmf_temperature_c
        if name != "gradient_c_per_km" or not header.bottom_hole_temperature_c:
            return None
        bottom_m = well.trajectory.tvd_at(np.array([header.total_depth_m or well.log.md_m[-1]]))
        rise_c = header.bottom_hole_temperature_c - self.numbers("surface_temperature_c").flat[0]
        gradient = round(1000 * float(rise_c / max(bottom_m[0], 1)), 1)
        least, most = USUAL_GRADIENTS_C_PER_KM
        return gradient if least <= gradient <= most else None

    def _check_order(self) -> None:
        """Two rules that are each sound may clash where they meet."""
        for names in ORDERED:
            if any(name in rule.settings for rule, _ in self._rules for name in names):
                low, high = map(self._contest, names)
                used = self.zonation.occupied
                for one, other in set(zip(low.winner[used], high.winner[used], strict=True)):
                    check_order({names[0]: low.values[one], names[1]: high.values[other]})
