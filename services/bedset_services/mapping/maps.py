"""The job that makes several maps, side by side."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bedset.core.errors import BedsetError, InsufficientData, InvalidInput, NotFound
from bedset.core.notes import Severity
from bedset.methods.mapping.wells.zones import ALL
from bedset.store.manifests import Manifest
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_methods_pb2 import MapRecipe
from bedset.v1.mapping_results_pb2 import MadeMap
from bedset_services.mapping.cubes import zone_guides
from bedset_services.mapping.frameworks import Framing, framing_of
from bedset_services.mapping.gridded import make_map
from bedset_services.mapping.horizons import FieldHorizons
from bedset_services.mapping.points import DEPTH
from bedset_services.mapping.recipes import completed, usual_recipes
from bedset_services.mapping.structure import make_structure_map
from bedset_services.mapping.totals import TOTALS, totals_table
from bedset_services.mapping.zones import picks_table, zones_table
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.wells.parts import WellRef
from bedset_services.runtime.wells.selection import View


def make_maps(
    job: Job,
    view: View,
    wells: Sequence[WellRef],
    named: Mapping[str, Manifest],
    horizons: FieldHorizons,
    volumes: Sequence[Manifest],
    request: pb.MakeMapsRequest,
) -> pb.MakeMapsResponse:
    sources = {**named, "zones": zones_table(job, wells)}
    if _needs_totals(request.surfaces, sources["zones"]):
        if totals := totals_table(job, view, wells):
            sources[TOTALS] = totals
        elif any(recipe.table == TOTALS for recipe in request.surfaces):
            raise NotFound("No well has totals. Evaluate the wells first.", "table")
    framing = framing_of(job, picks_table(job), horizons)
    recipes = _recipes(job, sources, framing, request.surfaces)
    zones = {recipe.zone for recipe in recipes if _may_be_guided(recipe)}
    guides = zone_guides(job, framing, volumes, sorted(zones))
    names, crs = [well.name for well in wells], wells[0].crs
    calls: list[tuple[Callable[..., MadeMap], tuple[Any, ...]]] = []
    for recipe in recipes:
        if _is_framed(job, recipe, framing):
            calls.append((make_structure_map, (framing, crs, recipe, request.mesh)))
        else:
            cuts = None if recipe.table in named else sources["zones"]
            own = guides.get(recipe.zone, []) if _may_be_guided(recipe) else []
            arguments = (sources[recipe.table], cuts, own, names, crs, recipe, request.mesh)
            calls.append((make_map, arguments))
    made = _made(job, recipes, job.run_all(calls))
    return pb.MakeMapsResponse(zones=sources["zones"].reference, maps=made)


def _recipes(
    job: Job, sources: Mapping[str, Manifest], framing: Framing, asked: Sequence[MapRecipe]
) -> list[MapRecipe]:
    tables = {name: job.catalog.table(source) for name, source in sources.items()}
    guided = list(framing.horizons)
    usual = asked or list(usual_recipes(tables["zones"], tables.get("totals"), guided))
    recipes = [completed(recipe, tables, guided) for recipe in usual]
    if not recipes:
        raise InsufficientData("There is nothing to map: the wells have no tops, facies or totals.")
    for name, count in Counter(recipe.name for recipe in recipes).items():
        if count > 1:
            raise InvalidInput(f"{count} maps would be called '{name}'. Give each a name.", "name")
    return recipes


def _is_framed(job: Job, recipe: MapRecipe, framing: Framing) -> bool:
    if not framing.horizons or (recipe.table, recipe.property) != ("zones", DEPTH):
        return False
    if method := recipe.WhichOneof("method"):
        job.note(f"No horizon guides it, since '{method}' is given.", Severity.INFO, recipe.name)
    # A marker, or what is left of a group, may start a zone and yet be no surface of the field.
    return not method and recipe.zone in framing.table(job.catalog)["top"]


def _may_be_guided(recipe: MapRecipe) -> bool:
    return (
        recipe.property != DEPTH and recipe.zone not in ("", ALL) and not recipe.HasField("trend")
    )


def _made(
    job: Job, recipes: Sequence[MapRecipe], results: Sequence[MadeMap | BedsetError]
) -> list[MadeMap]:
    """A map that the wells cannot support fails alone."""
    made, failures = [], []
    for recipe, result in zip(recipes, results, strict=True):
        if isinstance(result, InsufficientData):
            job.note(f"The map was not made. {result}", place=recipe.name)
            failures.append(InsufficientData(f"{recipe.name}: {result}", result.parameter))
        elif isinstance(result, BedsetError):
            raise result
        else:
            made.append(result)
    if not made:
        raise failures[0]
    return made


def _needs_totals(recipes: Sequence[MapRecipe], zones: Manifest) -> bool:
    measured = zones.attributes["columns"]
    return not recipes or any(
        recipe.table == TOTALS or not (recipe.table or recipe.property in measured)
        for recipe in recipes
    )
