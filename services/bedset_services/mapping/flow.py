"""The task that builds random sections and solves flow through them."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.grids import Grid
from bedset.core.rock_names import is_shale
from bedset.core.wells import Well
from bedset.methods.correlation import beds
from bedset.methods.correlation.beds import Bed
from bedset.methods.mapping import shales
from bedset.methods.mapping.flow import Flow, flow_along_rows
from bedset.store.catalog import Catalog
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_methods_pb2 import FlowSection, LensSizes
from bedset.v1.mapping_results_pb2 import FlowRealisation
from bedset_services.mapping.beds import facies_in, spelt
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

USUAL = FlowSection(columns=120, rows=100, realisations=10, sand_permeability_md=100)
SHALE_TO_SAND = 1e-4


def simulate_flow(
    task: Task, along: Sequence[WellRef], asked: FlowSection
) -> pb.SimulateFlowResponse:
    wells = [task.well(well) for well in along]
    columns = [beds.bed_column(well, asked.zone) for well in wells]
    distances_m = _distances(wells, columns, asked)
    settings = _completed(asked, wells, columns, distances_m)
    task.resolved(section=settings)
    section = _section(settings, columns, distances_m)
    fixed = shales.correlated_shales(section)
    if fixed.mean() > settings.shale_share + 0.01:
        task.note(f"The wells' own and correlated shales already fill {fixed.mean():.0%}.")
    shale, horizontal, vertical = _solved(0, section, fixed, settings)
    others = task.map(_realisation, range(1, settings.realisations), section, fixed, settings)
    permeability = _permeability(shale, settings)
    layers = {
        "value": permeability,
        "shale": shale + 1.0 * fixed,
        "potential": horizontal.potential,
        "stream": horizontal.stream,
        "vertical_potential": vertical.potential.T.copy(),
        "vertical_stream": vertical.stream.T.copy(),
    }
    x_m, y_m = (
        (np.arange(n) + 0.5) * m for n, m in zip(shale.shape[::-1], section.cell_m, strict=True)
    )
    saved = task.save(task.catalog.named("maps", settings.name), Grid(x_m, y_m, layers, "mD"))
    return pb.SimulateFlowResponse(
        grid=saved.reference,
        well_distances_m={well.label: at for well, at in zip(wells, distances_m, strict=True)},
        realisations=[_message(shale, horizontal, vertical), *others],
        arithmetic_md=permeability.mean(),
        harmonic_md=1 / np.mean(1 / permeability),
        section=settings,
    )


def _distances(
    wells: Sequence[Well], columns: Sequence[Sequence[Bed]], asked: FlowSection
) -> Array:
    """Along the section, stretched to its length if that is given."""
    if not wells:
        return np.empty(0)
    middles = [np.array([(own[0].top_md_m + own[-1].base_md_m) / 2]) for own in columns]
    places_m = np.array([np.ravel(w.position_at(at)) for w, at in zip(wells, middles, strict=True)])
    steps_m = np.hypot(*np.diff(places_m, axis=0).T)
    if not np.all(steps_m > 0):
        if not asked.length_m:
            message = "The wells lack positions, or two are at one spot. Give length_m."
            raise InsufficientData(message, "length_m")
        steps_m = np.ones(len(steps_m))
    return np.append(0, np.cumsum(steps_m * (asked.length_m / steps_m.sum() or 1)))


def _completed(
    asked: FlowSection, wells: Sequence[Well], columns: Sequence[Sequence[Bed]], distances_m: Array
) -> FlowSection:
    settings = FlowSection()
    settings.CopyFrom(USUAL)
    barriers = _barriers(asked, wells) if wells else []
    lenses_m = [bed.thickness_m for own in columns for bed in own if bed.facies in barriers]
    if wells:
        total_m = sum(bed.thickness_m for own in columns for bed in own)
        settings.length_m, settings.thickness_m = distances_m[-1], total_m / len(wells)
        settings.shale_share = sum(lenses_m) / total_m
        sand = np.concatenate(
            [_in_sand(*own, barriers) for own in zip(wells, columns, strict=True)]
        )
        settings.sand_permeability_md = (
            np.exp(np.log(sand).mean()) if len(sand) else USUAL.sand_permeability_md
        )
    settings.name = " ".join(["flow", asked.zone, *(well.label for well in wells)])
    settings.MergeFrom(asked)
    settings.shale_facies[:] = barriers
    if not settings.lens_thickness.values_m:
        if not lenses_m and settings.shale_share:
            raise InvalidInput(
                "There is no shale bed to copy. Give lens_thickness.", "lens_thickness"
            )
        settings.lens_thickness.values_m[:] = np.round(lenses_m, 6)
    if not settings.lens_length.values_m:
        spacing_m = settings.length_m / max(len(wells) - 1, 1)
        spread = settings.lens_length.log_spread or 0.5
        settings.lens_length.CopyFrom(LensSizes(values_m=[spacing_m / 4], log_spread=spread))
    if not settings.shale_permeability_md:
        settings.shale_permeability_md = SHALE_TO_SAND * settings.sand_permeability_md
    return settings


def _barriers(asked: FlowSection, wells: Sequence[Well]) -> list[str]:
    facies = facies_in(wells)
    named = spelt(asked.shale_facies, facies, "shale_facies")
    if found := named or list(filter(is_shale, facies.values())):
        return found
    message = f"Say which of {', '.join(facies.values())} are the shale_facies."
    raise InvalidInput(message, "shale_facies")


def _in_sand(well: Well, column: Sequence[Bed], barriers: Sequence[str]) -> Array:
    """The permeabilities logged outside the shales."""
    values, md_m = well.log.values_or_nan(Family.PERMEABILITY), well.log.md_m
    sands = [
        np.searchsorted(md_m, (b.top_md_m, b.base_md_m)) for b in column if b.facies not in barriers
    ]
    logged = np.concatenate([np.empty(0), *(values[start:stop] for start, stop in sands)])
    return np.asarray(logged[logged > 0])


def _section(
    settings: FlowSection, columns: Sequence[Sequence[Bed]], distances_m: Array
) -> shales.Section:
    places = np.rint(distances_m / settings.length_m * (settings.columns - 1)).astype(int).tolist()
    if len(set(places)) < len(places):
        raise InvalidInput("Two wells fall in one column of cells. Raise columns.", "columns")
    found = [shales.shale_rows(own, settings.shale_facies, settings.rows) for own in columns]
    shape = (settings.rows, settings.columns)
    return shales.Section(
        settings.length_m, settings.thickness_m, shape, dict(zip(places, found, strict=True))
    )


def _solved(
    number: int, section: shales.Section, fixed: Mask, settings: FlowSection
) -> tuple[Mask, Flow, Flow]:
    thickness, length = (
        shales.Sizes(list(sizes.values_m), sizes.log_spread)
        for sizes in (settings.lens_thickness, settings.lens_length)
    )
    random = np.random.default_rng([settings.seed, number])
    shale = shales.drop_lenses(section, fixed, settings.shale_share, thickness, length, random)
    permeability, (width_m, height_m) = _permeability(shale, settings), section.cell_m
    horizontal = flow_along_rows(permeability, width_m, height_m)
    return shale, horizontal, flow_along_rows(permeability.T, height_m, width_m)


def _realisation(
    catalog: Catalog, number: int, section: shales.Section, fixed: Mask, settings: FlowSection
) -> FlowRealisation:
    return _message(*_solved(number, section, fixed, settings))


def _message(shale: Mask, horizontal: Flow, vertical: Flow) -> FlowRealisation:
    return FlowRealisation(
        shale_share=shale.mean(),
        horizontal_md=horizontal.permeability,
        vertical_md=vertical.permeability,
    )


def _permeability(shale: Mask, settings: FlowSection) -> Array:
    return np.where(shale, settings.shale_permeability_md, settings.sand_permeability_md)
