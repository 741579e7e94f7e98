"""The horizons and polygons that a call may use, and what the user has said of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from bedset.store.manifests import Manifest
from bedset.v1.volumetrics_pb2 import Reservoir
from bedset_services.runtime.freshness.rule import is_derived
from bedset_services.runtime.wells.selection import View


@dataclass(frozen=True)
class FieldHorizons:
    """``told`` is by the user's name for a top, with None for one that is to have no horizon."""

    uploaded: list[Manifest]
    told: dict[str, Manifest | None]
    datum_m: float


def field_horizons(view: View, told: Mapping[str, str]) -> FieldHorizons:
    """One that was gridded from the wells' own tops knows nothing that they do not.

    Those that were tracked through the seismic stand in where the user has none.
    """
    held = view.under("horizons/")
    named = {
        top: view.resource("horizons", told[top], "table") if told[top] else None
        for top in sorted(told)
    }
    uploaded = [one for one in held if not is_derived(one)]
    uploaded = uploaded or [one for one in held if one.attributes.get("guides_maps")]
    return FieldHorizons(uploaded, named, view.field.seismic_datum_m)


def field_polygons(view: View, reservoirs: Iterable[Reservoir]) -> dict[str, Manifest]:
    named = sorted({name for reservoir in reservoirs for name in polygon_ids(reservoir)})
    return {name: view.resource("polygons", name, "table") for name in named}


def polygon_ids(reservoir: Reservoir) -> list[str]:
    return sorted({reservoir.boundary, *(area.polygons for area in reservoir.areas)} - {""})
