"""A well's parameter sheet: the value of each setting in each cell, and where it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.methods.petrophysics.parameters.catalogue import (
    ORDERED,
    PARAMETERS,
    PICKED,
    lithology_defaults,
)
from bedset.methods.petrophysics.parameters.input_logs import Readings
from bedset.methods.petrophysics.parameters.overrides import STEPS, Rule, check_order
from bedset.methods.petrophysics.parameters.zonation import ALL, Layout

DEFAULT, FROM_LOGS, FROM_NAME = "default", "picked", "facies name"

Picker = Callable[[str], Array]


@dataclass(frozen=True, eq=False)
class Setting:
    """The values that vie for a setting, their sources, and which of them wins in each cell."""

    values: list[Any]
    sources: list[str]
    winner: IntArray

    @cached_property
    def in_use(self) -> list[tuple[Any, Mask]]:
        """Each value that wins somewhere, with its cells."""
        return [(self.values[place], self.winner == place) for place in np.unique(self.winner)]

    @property
    def picked(self) -> Mask:
        return np.asarray((self.winner == 0) & (self.sources[0] == FROM_LOGS))


class Sheet:
    """Settings are worked out when first read, so the record lists only those that mattered."""

    def __init__(self, layout: Layout, rules: Sequence[Rule], pick: Picker) -> None:
        self.layout = layout
        self.readings = Readings(layout.well.log)
        self.notes: list[Note] = []
        ranked = sorted(rules, key=lambda rule: rule.specificity)
        self._rules = [(rule, layout.cells_of(rule)) for rule in ranked]
        self._pick = pick
        self._settings: dict[str, Setting] = {}
        self._numbers: dict[str, Array] = {}
        self._curves: dict[tuple[str, str], Array] = {}
        self._check_order()

    def setting(self, name: str) -> Setting:
        if name not in self._settings:
            self._settings[name] = self._contest(name)
        return self._settings[name]

    def numbers(self, name: str) -> Array:
        """A parameter in each cell; NaN where it is a curve, is unset or could not be picked."""
        if name not in self._numbers:
            numbers = np.full(self.layout.shape, np.nan)
            for value, cells in self.setting(name).in_use:
                if not isinstance(value, str):
                    numbers = np.where(cells, self._pick(name) if value is None else value, numbers)
            self._numbers[name] = numbers
        return self._numbers[name]

    def curve(self, name: str, key: str) -> Array:
        """The curve that a parameter is read from, less any values that it cannot have."""
        if (name, key) not in self._curves:
            values, limits = self.readings[key], PARAMETERS[name]
            impossible = (values < limits.low) | (values > limits.high)
            if key not in self.readings:
                self.notes.append(Note(f"'{name}' is to be read from {key}, which the well lacks."))
            elif impossible.any():
                bounds = f"between {limits.low:g} and {limits.high:g}"
                message = (
                    f"{key} is not {bounds} at {impossible.sum()} samples, as '{name}' must be."
                )
                self.notes.append(Note(f"{message} They have no result."))
            self._curves[name, key] = np.where(impossible, np.nan, values)
        return self._curves[name, key]

    def has_read(self, name: str) -> bool:
        return name in self._settings

    def record(self) -> Table:
        """Each setting that was read: its number or its choice, where it held, and its source."""
        order = [name for name in (*STEPS, *PARAMETERS) if name in self._settings]
        return Table.from_rows([row for name in order for row in self._rows(name)])

    def _contest(self, name: str) -> Setting:
        default = STEPS[name][0] if name in STEPS else PARAMETERS[name].default
        values, sources = [default], [FROM_LOGS if default is PICKED else DEFAULT]
        winner = np.zeros(self.layout.shape, dtype=np.int64)
        for place, facies in enumerate(self.layout.facies_names):
            if name in (implied := lithology_defaults(facies)):
                winner[:, place] = len(values)
                values.append(implied[name])
                sources.append(FROM_NAME)
        if name == "reservoir":
            # A shale can read clean by picked lines. The user's own cut-off has the last word.
            has_no_cutoff = self._contest("cutoffs.shale_volume").winner == 0
            winner[self.layout.is_shale & has_no_cutoff] = len(values)
            values.append(0.0)
            sources.append(FROM_NAME)
        for rule, cells in self._rules:
            if name in rule.settings:
                winner[cells] = len(values)
                values.append(rule.settings[name])
                sources.append(rule.scope)
        return Setting(values, sources, winner)

    def _check_order(self) -> None:
        """Two rules that are each sound may clash where they meet."""
        for names in ORDERED:
            if any(name in rule.settings for rule, _ in self._rules for name in names):
                low, high = map(self._contest, names)
                used = self.layout.occupied
                for one, other in set(zip(low.winner[used], high.winner[used], strict=True)):
                    check_order({names[0]: low.values[one], names[1]: high.values[other]})

    def _rows(self, name: str) -> Iterator[dict[str, Any]]:
        """As few rows as tell the whole: one for the well, an interval, a facies or a cell."""
        layout, setting = self.layout, self._settings[name]
        numbers = self._numbers.get(name, np.full(layout.shape, np.nan))
        entries = {
            (interval, facies): (setting.winner[interval, facies], str(numbers[interval, facies]))
            for interval, facies in np.argwhere(layout.occupied).tolist()
        }
        for by_depth, by_facies in ((False, False), (False, True), (True, False), (True, True)):
            groups = {(i * by_depth, f * by_facies, own): (i, f) for (i, f), own in entries.items()}
            if len(groups) == len({key[:2] for key in groups}):
                break
        for interval, facies in groups.values():
            place, part = setting.winner[interval, facies], layout.intervals[interval]
            choice = _spelt(setting.values[place])
            if choice or np.isfinite(numbers[interval, facies]):
                yield {
                    "parameter": name,
                    "zone": part.name if by_depth else ALL,
                    "facies": layout.facies_names[facies] if by_facies else ALL,
                    "top_md_m": part.top_md_m if by_depth else np.nan,
                    "base_md_m": part.base_md_m if by_depth else np.nan,
                    "value": numbers[interval, facies],
                    "choice": choice,
                    "source": setting.sources[place],
                }


def _spelt(value: object) -> str:
    """A method's or a curve's name; nothing for a number."""
    if isinstance(value, tuple):
        return f"{'least of ' * (len(value) > 1)}{', '.join(map(str, value))}"
    return "" if value is None or isinstance(value, int | float) else str(value)
