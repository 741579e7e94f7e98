"""Refuses parameters that cannot be right, before any work starts."""

from collections.abc import Sequence
from math import inf, ulp
from typing import Any

from bedset.core.errors import InvalidInput
from bedset.v1 import mapping_methods_pb2 as methods
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.volumetrics_pb2 import HYDROCARBON_GAS, Reservoir

POSITIVE = (ulp(0), inf)
NOT_NEGATIVE = (0, inf)
ON_EARTH = (-9000, 15_000)


def check_correlation(request: pb.CorrelateTopsRequest) -> None:
    _within(request, step_m=(0.05, 100), neighbours=(1, 50))


def check_maps(recipes: Sequence[methods.MapRecipe], mesh: methods.MapMesh) -> None:
    _within(mesh, cell_m=POSITIVE, max_distance_m=POSITIVE)
    for recipe in recipes:
        if not recipe.property:
            raise InvalidInput("Each map needs a property, such as 'thickness_m'.", "property")
        _within(recipe.kriging, drift=(0, 2), range_m=POSITIVE, nugget_share=(0, 1))
        _within(recipe.kriging, anisotropy=(1, 100), azimuth_deg=(0, 360), neighbours=(8, 200))
        if (recipe.kriging.anisotropy > 1) != recipe.kriging.HasField("azimuth_deg"):
            message = "Give azimuth_deg and an anisotropy above 1 together, or neither."
            raise InvalidInput(message, "azimuth_deg")
        _within(recipe.trend, degree=(1, 9))


def check_conversion(request: pb.ConvertToDepthRequest) -> None:
    _within(request, step_m=(0.1, 100))


def check_volumes(request: pb.EstimateVolumesRequest) -> None:
    _within(request, seed=NOT_NEGATIVE)
    if request.realisations:
        _within(request, realisations=(20, 2000))
    for reservoir in request.reservoirs:
        _check_reservoir(reservoir)


def _check_reservoir(reservoir: Reservoir) -> None:
    if not reservoir.top:
        raise InvalidInput("Each reservoir needs a top.", "top")
    _within(reservoir, contact_tvdss_m=ON_EARTH, gas_contact_tvdss_m=ON_EARTH, cell_m=POSITIVE)
    _within(reservoir, net_to_gross=(0, 1), porosity=(0, 0.6), water_saturation=(0, 1))
    _within(reservoir, oil_volume_factor=(0.9, 5), gas_volume_factor=(0.001, 1))
    _within(reservoir, contact_deviation_m=(0, 500))
    if reservoir.HasField("gas_contact_tvdss_m"):
        water_m = reservoir.contact_tvdss_m if reservoir.HasField("contact_tvdss_m") else inf
        if reservoir.gas_contact_tvdss_m > water_m or reservoir.fluid == HYDROCARBON_GAS:
            message = "gas_contact_tvdss_m is where gas lies on oil, above the water's contact."
            raise InvalidInput(message, "gas_contact_tvdss_m")
    for area in reservoir.areas:
        _within(area, contact_tvdss_m=ON_EARTH, number=(1, 100_000))
        if bool(area.polygons) == bool(area.outline) or 0 < len(area.outline) < 3:
            message = "Give each area either polygons, or an outline of three or more points."
            raise InvalidInput(message, "areas")


def check_matching(matching: methods.BedMatching) -> None:
    if len(matching.wells) != 2:
        raise InvalidInput(f"Name two wells to align, not {len(matching.wells)}.", "wells")
    weights = ("primary_weight", "secondary_weight", "thickness_weight")
    others = ("pinch_out_cost", "thickness_ratio", "least_bed_m")
    _within(matching, **dict.fromkeys(weights + others, NOT_NEGATIVE))
    _within(matching, shale_cutoff=(0, 1), limit=(1, 100))
    for pair in matching.distances:
        _within(pair, distance=NOT_NEGATIVE)
        if len(pair.between) != 2:
            raise InvalidInput("Each distance is between two facies.", "distances")


def check_section(section: methods.FlowSection) -> None:
    if len(section.wells) == 1:
        raise InvalidInput("A section runs through two or more wells, or none.", "wells")
    needed = ("length_m", "thickness_m", "shale_share", "lens_thickness")
    missing = [name for name in needed if not section.HasField(name)]  # type: ignore[arg-type]
    if missing and not section.wells:
        raise InvalidInput(f"A section without wells needs {', '.join(missing)}.", missing[0])
    sizes = ("length_m", "thickness_m", "sand_permeability_md", "shale_permeability_md")
    _within(section, **dict.fromkeys(sizes, POSITIVE))
    _within(section, shale_share=(0, 1), realisations=(1, 1000), seed=NOT_NEGATIVE)
    _within(section, columns=(2, 1000), rows=(2, 1000))


def check_proximity(equation: methods.ProximityEquation, mesh: methods.MapMesh) -> None:
    check_maps((), mesh)
    corners = len(equation.outline), len(equation.field_wells)
    if min(corners) or max(corners) < 3:
        raise InvalidInput(
            "Give the known field as an outline of three or more points, or else as three or more "
            "field_wells.",
            "outline",
        )
    _within(equation, within_m=NOT_NEGATIVE, significance=(1e-9, 0.5))


def _within(message: Any, **limits: tuple[float, float]) -> None:
    for field, value in message.ListFields():
        low, high = limits.get(field.name, (None, None))
        if low is None or high is None or (low <= value <= high and value < inf):
            continue
        words = {POSITIVE: "above zero", NOT_NEGATIVE: "zero or more"}
        wanted = words.get((low, high), f"from {low:g} to {high:g}")
        raise InvalidInput(f"{field.name} must be {wanted}, not {value:g}.", field.name)
