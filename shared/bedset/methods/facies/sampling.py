"""Two passes over a field's wells: one to see what they have, and one to take samples."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from bedset.core.arrays import Mask
from bedset.core.cancellation import checkpoint
from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.names import match_key
from bedset.core.wells import Well
from bedset.methods.conditioning.density import with_bulk_density
from bedset.methods.conditioning.shared_holes import HolePrint, hole_print
from bedset.methods.facies.classifiers.classifier import Reader
from bedset.methods.facies.features.inputs import (
    CANDIDATES,
    DERIVED,
    Inputs,
    default_curves,
    has_rock_logs,
    read_curve,
)
from bedset.methods.facies.labels import NO_FACIES, Labels, Legend, is_blank
from bedset.methods.facies.model import blinded
from bedset.methods.facies.samples import MOST_SAMPLES, Samples, thinned

# With fewer wells than this, position only tells the trees which well a sample is from.
_LEAST_WELLS_FOR_POSITION = 5
_RARE_SAMPLES = 500


@dataclass
class LogInventory:
    """What the wells have where they are labelled or, with no labels, wherever they are logged."""

    labels: Labels | None
    named: Sequence[str] = ()
    wells: int = 0
    samples: int = 0
    written: Counter[str] = field(default_factory=Counter)
    coverage: Counter[str] = field(default_factory=Counter)
    blanks: set[str] = field(default_factory=set)
    mnemonics: set[str] = field(default_factory=set)
    zone_places: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, wells: Iterable[Well], labels: Labels | None, named: Sequence[str]
    ) -> "LogInventory":
        inventory = cls(labels, named)
        for well in wells:
            checkpoint()
            inventory._count(well)
        return inventory

    @property
    def legend(self) -> Legend:
        return self.labels.legend(self.written) if self.labels else Legend()

    def inputs(self, position: bool | None = None) -> Inputs:
        """The curves named, which must be there, or else the usual ones that are."""
        for key in self.named:
            if not self.coverage[key]:
                where = "where there are labels" if self.labels else "in any well"
                hint = suggestion(key, {*self.mnemonics, *DERIVED} - {key})
                raise InsufficientData(f"The curve '{key}' has no values {where}. {hint}", "curves")
        curves = tuple(dict.fromkeys(self.named)) or default_curves(self.coverage)
        zones = sorted(self.zone_places, key=lambda name: (np.mean(self.zone_places[name]), name))
        enough = self.wells >= _LEAST_WELLS_FOR_POSITION
        return Inputs(curves, tuple(zones), enough if position is None else position)

    def _count(self, well: Well) -> None:
        wanted = np.ones(len(well.log), dtype=bool)
        if self.labels:
            _refuse_leaks(well, self.labels, self.named)
            written, which = self.labels.read(well)
            wanted = np.array([*(bool(self.labels.facies(w)) for w in written), False])[which]
            counts = np.bincount(which[wanted], minlength=len(written)).tolist()
            self.blanks |= {w for w in written if is_blank(w) and not self.labels.facies(w)}
            self.written += Counter(dict(zip(written, counts, strict=True)))
        if not wanted.any():
            return
        log = with_bulk_density(blinded(well, self.labels)).log
        self.wells, self.samples = self.wells + 1, self.samples + int(wanted.sum())
        self.mnemonics |= {curve.mnemonic for curve in log.curves}
        for key in self.named or CANDIDATES:
            values = read_curve(log, key)
            dead = not self.named and len(np.unique(values[np.isfinite(values)])) == 1
            self.coverage[key] += 0 if dead else int(np.isfinite(values[wanted]).sum())
        for place, zone in enumerate(well.zones):
            self.zone_places.setdefault(match_key(zone.name), []).append(place)


@dataclass(frozen=True, eq=False)
class TrainingSamples:
    """The same samples as each reader sees them. ``Samples.well`` counts along ``wells``.

    Labelled wells have ``prints``, which tell those that share a hole.
    """

    wells: list[str]
    tables: dict[Reader, Samples]
    prints: list[HolePrint]


def take_samples(
    wells: Iterable[Well], inventory: LogInventory, legend: Legend, readers: Collection[Reader]
) -> TrainingSamples:
    """The labelled samples, or all if there are no labels, thinned if they are too many.

    Thinning spares rare facies.
    """
    labels, share, seen = inventory.labels, min(MOST_SAMPLES / max(inventory.samples, 1), 1.0), 0
    rare = _rare(inventory, legend)
    names: list[str] = []
    prints: list[HolePrint] = []
    parts: dict[Reader, list[Samples]] = {reader: [] for reader in readers}
    for well in wells:
        checkpoint()
        facies = labels.places(well, legend)[1] if labels else np.full(len(well.log), NO_FACIES)
        wanted = facies != NO_FACIES if labels else np.ones(len(well.log), dtype=bool)
        keep, seen = thinned(wanted, share, seen) | rare[facies], seen + int(wanted.sum())
        if not keep.any():
            continue
        well = with_bulk_density(blinded(well, labels))
        tables = [Samples.of(well.log, read(well), facies, len(names)) for read in parts]
        keep &= np.any([has_rock_logs(well.log), *(table.logged for table in tables)], axis=0)
        if keep.any():
            names.append(well.label or well.header.identity)
            prints += [hole_print(well)] if labels else []
            for own, table in zip(parts.values(), tables, strict=True):
                own.append(table.rows(keep))
    if not names:
        raise InsufficientData("No sample has a log to learn from.", "curves")
    return TrainingSamples(
        names, {reader: Samples.concatenate(own) for reader, own in parts.items()}, prints
    )


def _rare(inventory: LogInventory, legend: Legend) -> Mask:
    """For each facies and then for none, whether it has so few samples that all are kept."""
    counts = np.zeros(len(legend.names))
    for label, count in inventory.written.items():
        if inventory.labels:
            counts[legend.place(inventory.labels.facies(label))] += count
    return np.append(counts < _RARE_SAMPLES, False)


def _refuse_leaks(well: Well, labels: Labels, named: Sequence[str]) -> None:
    allowed = labels.hidden(well.log).curves
    for key in named:
        curve = None if key in DERIVED else well.log.find(key)
        if labels.betrays(key) or (curve and curve not in allowed):
            message = f"'{key}' holds the labels or was made from them, so it cannot be an input."
            raise InvalidInput(message, "curves")
