"""A well while it is being conditioned."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.models import ModelState
from bedset.core.notes import Note, Severity
from bedset.core.wells import Well
from bedset.v1 import conditioning_pb2 as pb


@dataclass
class WellInProgress:
    """The well, what the field-wide passes found for it, and the record of what has been done."""

    name: str
    well: Well
    reference: pb.CurvePercentiles = field(default_factory=pb.CurvePercentiles)
    predictors: Sequence[ModelState] = ()
    runs: Sequence[Log] = ()  # as ingested, where they are to be shifted
    report: pb.ConditionedWell = field(default_factory=pb.ConditionedWell)
    notes: list[Note] = field(default_factory=list)

    @property
    def log(self) -> Log:
        return self.well.log

    def note(self, message: str, severity: Severity = Severity.WARNING) -> None:
        self.notes.append(Note(message, severity))

    def curves(self, named: Iterable[str], usual: Sequence[Family]) -> list[Curve]:
        """The curves named, with a warning for any that is absent; else those of these families."""
        if not named:
            return [curve for curve in self.log.curves if curve.family in usual and curve.count]
        found = {key: self.log.find(key) for key in named}
        for key, curve in found.items():
            if curve is None or not curve.count:
                self.note(f"There is no {key} to condition.")
            elif curve.is_discrete:
                self.note(f"{key} holds codes, which are left as they are.")
        return [
            curve for curve in found.values() if curve and curve.count and not curve.is_discrete
        ]

    def put(self, *curves: Curve) -> None:
        self.well = replace(self.well, log=self.log.with_curves(*curves))

    def derive(self, curve: Curve, values: Array, ending: str, in_place: bool = False) -> None:
        """Add a curve made from another. It has no family, so no method takes it by mistake."""
        if in_place:
            self.put(curve.with_values(values))
        else:
            unit = "" if ending == "STANDARDISED" else curve.unit
            about = f"{curve.mnemonic}, {ending.lower()}"
            self.put(Curve(f"{curve.mnemonic}_{ending}", values, unit, description=about))
