"""What every call of the service is given: its tables of parameters, and any calibration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bedset.core.errors import InvalidInput
from bedset.methods.petrophysics.parameters.core_models import Calibration
from bedset.methods.petrophysics.parameters.overrides import FromCurve, Rule, methods_of
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1.calls_pb2 import Selection
from bedset.v1.petrophysics_methods_pb2 import PetrophysicsParameters
from bedset_services.petrophysics.checks import READS, check_tables, quick_looks
from bedset_services.petrophysics.parameters import Tables, rules_of
from bedset_services.runtime.wells.parts import Use, WellRef
from bedset_services.runtime.wells.selection import View

_PLACES = ("zone", "facies", "well")
# These come after the water in the chain, so cannot bear on the evidence for it.
_AFTER_WATER = ("cutoffs", "reservoir", "keep_bad_hole", "n", "qv", "b")


@dataclass(frozen=True)
class Recipe:
    """``tables`` are the field's and then the overrides, which name wells by their labels."""

    tables: Tables
    model: Manifest | None = None

    @classmethod
    def checked(
        cls,
        view: View,
        selection: Selection,
        tables: Tables,
        model: str = "",
        new_tops: Sequence[str] = (),
    ) -> "Recipe":
        labelled = [
            _naming(one, sorted(map(view.index.label, view.ids(one.well)))) for one in tables
        ]
        check_tables(view, selection, labelled, new_tops)
        found = view.resource("models", model, "model") if model else None
        if found and "calibrates" not in found.attributes:
            raise InvalidInput(f"{found.name} is not a calibration to core.", "model")
        return cls(labelled, found)

    @property
    def rules(self) -> list[Rule]:
        return rules_of(self.tables)

    @property
    def reads(self) -> Use:
        """What an evaluation reads of a well. Only the quick look has a use for its own plugs."""
        return READS | Use.CORE if quick_looks(self.rules) else READS

    @property
    def needs_field_water(self) -> bool:
        """False if, all along its wells, Rw is given, or is from SP, or has no part to play."""
        rules = self.rules
        throughout = [rule for rule in rules if not rule.zones and not rule.facies]
        if any("rw" in rule.settings for rule in throughout):
            return False
        by_sp = methods_of(throughout, "rw_source") and set(methods_of(rules, "rw_source")) == {
            "sp"
        }
        are_curves = all(isinstance(one, FromCurve) for one in methods_of(rules, "saturation"))
        return not by_sp and not (are_curves and methods_of(throughout, "saturation"))

    def calibration(self, catalog: Catalog) -> Calibration | None:
        return Calibration.from_state(catalog.model(self.model)) if self.model else None

    def for_wells(self, wells: Sequence[WellRef]) -> "Recipe":
        """With only the tables that bear on some wells, so that another's recomputes nothing."""
        labels = {well.label for well in wells}
        bearing = (one for one in self.tables if not one.well or labels.intersection(one.well))
        tables = [_naming(one, sorted(labels.intersection(one.well))) for one in bearing]
        return replace(self, tables=tables)

    def for_evidence(self) -> "Recipe":
        """Without what cannot bear on the water, so that a new cut-off gathers nothing again."""
        tables = [_naming(table, list(table.well)) for table in self.tables]
        for table in tables:
            for name in _AFTER_WATER:
                table.ClearField(name)  # type: ignore[arg-type]
        return replace(self, tables=[table for table in tables if _sets_anything(table)])


def _sets_anything(table: PetrophysicsParameters) -> bool:
    return any(field.name not in _PLACES for field, _ in table.ListFields())


def _naming(table: PetrophysicsParameters, labels: list[str]) -> PetrophysicsParameters:
    copy = PetrophysicsParameters()
    copy.CopyFrom(table)
    copy.well[:] = labels
    return copy
