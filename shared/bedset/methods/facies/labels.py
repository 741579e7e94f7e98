"""The facies that a geologist gave: from a curve, core intervals or sidewall points."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bedset.core.arrays import IntArray
from bedset.core.caching import cached_property
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.names import match_key
from bedset.core.wells import Well
from bedset.methods.conditioning.cores import labels_on_log

NO_FACIES = -1
MOST_FACIES = 64
# What core sheets write where there is no facies to give, as letters alone.
_BLANKS = {
    *("unknown", "undefined", "undef", "unclassified", "undetermined", "notdescribed", "nodata"),
    *("norecovery", "notrecovered", "nocore", "notcored", "coreloss", "lostcore", "coregap"),
    *("missing", "missingcore", "na", "nan", "null"),
}
_WHOLE_NUMBER = re.compile(r"[-+]?\d{1,15}")


@dataclass(frozen=True)
class Legend:
    """Each facies' name and code. Methods know a facies by its place in these."""

    names: tuple[str, ...] = ()
    codes: tuple[int, ...] = ()

    def place(self, name: str) -> int:
        """Where a facies stands, by its name in any case or else its code; else ``NO_FACIES``."""
        return self._places.get(name.strip().casefold(), NO_FACIES)

    def require(self, name: str, parameter: str) -> int:
        if (place := self.place(name)) == NO_FACIES:
            hint = suggestion(name, self.names)
            raise InvalidInput(f"There is no facies '{name}'. {hint}", parameter)
        return place

    def plus(self, names: Iterable[str]) -> "Legend":
        """This legend with further facies, which take the next codes."""
        known = {name.casefold() for name in self.names}
        new = [name for name in dict.fromkeys(names) if name.casefold() not in known]
        first = max(self.codes, default=0) + 1
        return Legend((*self.names, *new), (*self.codes, *range(first, first + len(new))))

    def joined(self, other: "Legend") -> "Legend":
        """This legend with another's further facies, which keep their codes if those are free."""
        legend = self
        for name, code in zip(other.names, other.codes, strict=True):
            grown = legend.plus([name])
            free = grown != legend and code not in legend.codes
            legend = Legend(grown.names, (*legend.codes, code)) if free else grown
        return legend

    def curve(self, mnemonic: str, places: IntArray, family: Family, description: str) -> Curve:
        codes = np.append(self.codes, np.nan)[places]
        names = dict(zip(self.codes, self.names, strict=True))
        return Curve(mnemonic, codes, "", family, description, names)

    @cached_property
    def _places(self) -> dict[str, int]:
        by_code = {str(code): place for place, code in enumerate(self.codes)}
        return by_code | {name.casefold(): place for place, name in enumerate(self.names)}


@dataclass(frozen=True)
class Labels:
    """Where the labels are. ``names`` spells out codes, and ``groups`` then merges facies.

    A label such as "unknown" is no facies, unless ``groups`` names it or, as in models of the first
    release, ``keeps_blanks``.
    """

    source: str
    names: Mapping[str, str] = field(default_factory=dict)
    groups: Mapping[str, str] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    keeps_blanks: bool = False

    def read(self, well: Well) -> tuple[list[str], IntArray]:
        """The well's distinct labels as written, and which of them each log sample has."""
        curve, column = well.log.find(self.source), self.column(well.core.columns)
        if curve and curve.count and curve.mnemonic.casefold() == self.source.casefold():
            written, which = _of_curve(curve)
        elif column:
            written, which = labels_on_log(well.core, column, well.log)
        else:
            return [], np.full(len(well.log), NO_FACIES)
        if len(written) > MOST_FACIES and not self.groups:
            raise InvalidInput(
                f"'{self.source}' has {len(written)} different values in {well.label}, too many "
                "for facies. Name a curve of codes, or merge them with 'groups'.",
                "labels",
            )
        return written, which

    def facies(self, label: str) -> str:
        """The facies that a label as written stands for; empty if it is ignored."""
        name = _looked_up(self.names, label) or label
        if {label.casefold(), name.casefold()} & {text.casefold() for text in self.ignore}:
            return ""
        group = _looked_up(self.groups, label) or _looked_up(self.groups, name)
        if not group and not self.keeps_blanks and is_blank(name):
            return ""
        return (_looked_up(self.names, group) or group) if group else name

    def legend(self, written: Iterable[str]) -> Legend:
        """Numbers keep their codes, a group its own or its least; text is numbered from 1."""
        members: dict[str, list[str]] = {}
        spelling: dict[str, str] = {}
        for label in sorted(set(written)):
            if name := self.facies(label):
                members.setdefault(spelling.setdefault(name.casefold(), name), []).append(label)
        if not all(_WHOLE_NUMBER.fullmatch(label) for own in members.values() for label in own):
            return Legend().plus(sorted(members, key=str.casefold))
        codes = {name: self._code(name, own) for name, own in members.items()}
        names = sorted(codes, key=codes.__getitem__)
        return Legend(tuple(names), tuple(codes[name] for name in names))

    def places(self, well: Well, legend: Legend) -> tuple[Legend, IntArray]:
        """Each sample's place in the legend, which gains any facies that it lacked."""
        written, which = self.read(well)
        legend = legend.joined(self.legend(written))
        found = [legend.place(name) if (name := self.facies(w)) else NO_FACIES for w in written]
        return legend, np.array([*found, NO_FACIES], dtype=np.int64)[which]

    def hidden(self, log: Log) -> Log:
        """The log without the labels, other facies curves or their companions."""
        kept = (curve for curve in log.curves if not self.betrays(curve.mnemonic, curve.family))
        return Log(log.md_m, tuple(kept))

    def betrays(self, mnemonic: str, family: str = "") -> bool:
        """Whether a curve is the label, or by its name was made from one."""
        name, source = mnemonic.casefold(), self.source.casefold()
        own = name == source or name.startswith(f"{source}_")
        return own or family == Family.FACIES or "facies" in name or name.endswith("confidence")

    def column(self, columns: Iterable[str]) -> str:
        """Which of a core table's columns holds the labels; empty if none does."""
        wanted = match_key(self.source)
        return next((name for name in columns if match_key(name) == wanted), "")

    def _code(self, name: str, labels: list[str]) -> int:
        if _WHOLE_NUMBER.fullmatch(name):
            return int(name)
        own = [label for label in labels if _looked_up(self.names, label) == name]
        return min(map(int, own or labels))


def _looked_up(table: Mapping[str, str], label: str) -> str:
    return next((new for old, new in table.items() if old.casefold() == label.casefold()), "")


def _of_curve(curve: Curve) -> tuple[list[str], IntArray]:
    present = np.isfinite(curve.values)
    codes = np.unique(curve.values[present])
    if odd := codes[codes != np.round(codes)].tolist():
        raise InvalidInput(
            f"{curve.mnemonic} holds {odd[0]:g}, but facies codes are whole numbers.", "labels"
        )
    written = [curve.names.get(int(code), str(int(code))).strip() for code in codes]
    return written, np.where(present, np.searchsorted(codes, curve.values), NO_FACIES)


def is_blank(label: str) -> bool:
    """Whether a label says that the facies is not known. "Na" alone may be a facies' code.

    >>> [is_blank(label) for label in ("No recovery", "n.a.", "?", "Na", "sand")]
    [True, True, True, False, False]
    """
    letters = re.sub(r"[\W_]", "", label.casefold())
    return label in ("?", "-") or (letters in _BLANKS and label != "Na")
