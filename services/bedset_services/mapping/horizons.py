"""The horizons that a call may use, and what the user has said of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from bedset.store.manifests import Manifest
from bedset_services.runtime.freshness import is_derived
from bedset_services.runtime.selection import View


@dataclass(frozen=True)
class FieldHorizons:
    """``told`` is by the user's name for a top, with None for one that is to have no horizon."""

    uploaded: list[Manifest]
    told: dict[str, Manifest | None]
    datum_m: float


def field_horizons(view: View, told: Mapping[str, str]) -> FieldHorizons:
    """One that was gridded from the wells' own tops knows nothing that they do not."""
    prefix = f"{view.catalog.name}/horizons/"
    held = (one for name, one in view.resources.items() if name.startswith(prefix))
    named = {
        top: view.resource("horizons", told[top], "table") if told[top] else None
        for top in sorted(told)
    }
    uploaded = [one for one in held if not is_derived(one)]
    return FieldHorizons(uploaded, named, view.field.seismic_datum_m)
