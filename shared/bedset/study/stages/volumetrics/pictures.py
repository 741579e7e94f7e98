"""The figures of one reservoir, each with its caption."""

from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.figure import Figure

from bedset.client import Field
from bedset.core.names import slug
from bedset.study.plots.colours import Palette
from bedset.study.sections import Picture
from bedset.study.stages.volumetrics.figures import curves, trap
from bedset.study.stages.volumetrics.report import form_of
from bedset.v1.volumetrics_pb2 import HYDROCARBON_GAS, ReservoirVolumes


def of_reservoir(field: Field, found: ReservoirVolumes, palette: Palette) -> Iterator[Picture]:
    """The map comes first."""
    volumes, stem = found.volumes, f"volumetrics/{slug(found.reservoir.name)}"
    is_ranged = volumes.get("bulk_p10_m3", 0) > 0 and (
        volumes.get(f"{_quantity(found)}_p10_m3", 0) > volumes.get(f"{_quantity(found)}_p90_m3", 0)
    )
    thickness = "Hydrocarbon pore thickness" if _quantity(found) == "hydrocarbon" else "Rock"
    drawn: dict[str, tuple[Callable[[Field, ReservoirVolumes], Figure], str]] = {
        "map": (
            _map,
            f"{thickness} above the contact, with contours of the top. The contact meets the top "
            "at the solid line and the base at the dashed one. A to B is the section.",
        ),
        "area-depth": (_area_depth, "The area within each contour of the top and of the base."),
        "section": (
            _section,
            "A section through the crest. The dotted lines are the top's P90 and P10.",
        ),
    }
    if is_ranged:
        drawn["expectation"] = (_expectation, "The chance that the volume is exceeded.")
        drawn["drivers"] = (_drivers, "P90 to P10, with one thing in doubt at a time.")
    if found.saturations:
        fitted = f"{form_of(found.saturations[0])}, fitted to the net rock above the contact."
        draw_saturation = partial(_saturation, palette=palette)
        drawn["saturation"] = (draw_saturation, f"{fitted} Lines are its mean over each facies.")
    for name, (draw, caption) in drawn.items():
        yield Picture(f"{stem}-{name}", caption, partial(draw, field, found))


def _quantity(found: ReservoirVolumes) -> str:
    return "hydrocarbon" if "hydrocarbon_m3" in found.volumes else "bulk"


def _map(field: Field, found: ReservoirVolumes) -> Figure:
    grid, wells = field.read_grid(found.grid), field.read_table(found.wells)
    return trap.thickness_figure(grid, wells, found.reservoir.name, len(found.surfaces))


def _section(field: Field, found: ReservoirVolumes) -> Figure:
    is_gas = all(contact.fluid == HYDROCARBON_GAS for contact in found.contacts)
    grid, wells = field.read_grid(found.grid), field.read_table(found.wells)
    return trap.section_figure(grid, wells, list(found.surfaces), is_gas)


def _area_depth(field: Field, found: ReservoirVolumes) -> Figure:
    levels_m = {f"Contact {one.area}".strip(): one.tvdss_m for one in found.contacts}
    return curves.area_depth_figure(field.read_table(found.area_depth), levels_m)


def _expectation(field: Field, found: ReservoirVolumes) -> Figure:
    column = f"{_quantity(found)}_m3"
    drawn_m3 = field.read_table(found.realisations)[column]
    return curves.expectation_figure(drawn_m3, found.volumes[column], _quantity(found))


def _drivers(field: Field, found: ReservoirVolumes) -> Figure:
    best_m3 = found.volumes[f"{_quantity(found)}_m3"]
    return curves.drivers_figure(field.read_table(found.drivers), best_m3, _quantity(found))


def _saturation(field: Field, found: ReservoirVolumes, palette: Palette) -> Figure:
    return curves.saturation_figure(field.read_table(found.samples), palette)
