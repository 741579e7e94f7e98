"""The task that fits a proximity equation, and the job that maps its result."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array, rms
from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.names import match_key
from bedset.core.tables import Table, as_text, is_text
from bedset.methods.mapping import proximity
from bedset.methods.mapping.wells.zones import ALL
from bedset.store.manifests import Manifest
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_methods_pb2 import MapPoint, MapRecipe, ProximityEquation
from bedset_services.mapping.gridded import make_map
from bedset_services.mapping.recipes import spelling
from bedset_services.mapping.totals import totals_table
from bedset_services.mapping.zones import zones_table
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef
from bedset_services.runtime.wells.selection import View

USUAL_SIGNIFICANCE = 0.05
# A variable must be measured in this share of the wells that are fitted.
LEAST_PRESENCE = 0.8
# These say where a well is or how well it is known, and not what it found.
_NOT_ROCK = (
    "x_m",
    "y_m",
    "top_x_m",
    "top_y_m",
    "kb_m",
    "top_md_m",
    "base_md_m",
    "no_data_m",
    "least_thickness_m",
    "most_thickness_m",
    "top_uncertainty_m",
    "thickness_uncertainty_m",
)


def fit_and_map(
    job: Job,
    view: View,
    wells: Sequence[WellRef],
    inside: Sequence[str],
    request: pb.FitProximityRequest,
) -> pb.FitProximityResponse:
    sources = [zones_table(job, wells), *filter(None, [totals_table(job, view, wells)])]
    response = job.run(fit_proximity, sources, inside, request.equation)
    if response.coefficients:
        table, names = job.outputs[response.table.partition("@")[0]], [w.name for w in wells]
        recipe = MapRecipe(property="predicted_m", table="proximity", name="proximity")
        response.map.CopyFrom(
            job.run(make_map, table, None, (), names, wells[0].crs, recipe, request.mesh)
        )
    return response


def fit_proximity(
    task: Task, sources: Sequence[Manifest], inside: Sequence[str], asked: ProximityEquation
) -> pb.FitProximityResponse:
    tables = [task.catalog.table(source) for source in sources]
    wells = _places(tables[0], [spelling(tables[0], "zone", zone) for zone in asked.zones])
    places_m = np.column_stack([wells["x_m"], wells["y_m"]])
    outline_m = np.array([(point.x_m, point.y_m) for point in asked.outline])
    if inside:
        outline_m = proximity.outline_around(places_m[np.isin(wells["well"], inside)])
    distance_m = proximity.distance_to_edge(places_m, outline_m)
    fitted = distance_m <= (asked.within_m if asked.HasField("within_m") else np.inf)
    found = _variables(tables, wells["well"].tolist(), asked)
    names = [
        n
        for n, own in found.items()
        if np.isfinite(own[fitted]).sum() >= LEAST_PRESENCE * fitted.sum()
    ]
    if not names:
        raise InsufficientData("No variable is measured in enough of the wells.", "properties")
    variables = np.column_stack([found[name] for name in names])
    lesson = (variables[fitted], distance_m[fitted], asked.significance or USUAL_SIGNIFICANCE)
    blind_m = np.full(len(wells), np.nan)
    blind_m[fitted] = proximity.blind_distances(*lesson)
    equation = proximity.fit_equation(*lesson)
    if not equation.chosen:
        task.note("No variable is significantly related to the distance from the field's edge.")
    unmeasured = np.isnan(variables[:, equation.chosen]).any(axis=1)
    predicted_m = np.where(unmeasured, np.nan, equation.at(variables))
    table = wells.with_columns(distance_m=distance_m, predicted_m=predicted_m, blind_m=blind_m)
    return pb.FitProximityResponse(
        intercept_m=equation.intercept,
        coefficients=dict(
            zip([names[i] for i in equation.chosen], equation.coefficients, strict=True)
        ),
        redundant=[names[column] for column in equation.redundant],
        wells=int(fitted.sum()),
        fitted_rms_m=rms((equation.at(variables) - distance_m)[fitted]),
        blind_rms_m=rms((blind_m - distance_m)[fitted]),
        spread_m=distance_m[fitted].std(),
        table=task.save(task.catalog.named("tables", "proximity"), table).reference,
        outline=[MapPoint(x_m=x_m, y_m=y_m) for x_m, y_m in outline_m],
    )


def _places(zones: Table, wanted: Sequence[str]) -> Table:
    """Each well, at the mean of where it cuts the zones."""
    rows = zones.rows(np.isin(zones["zone"], wanted)) if wanted else zones
    _, firsts, well = np.unique(rows["well"], return_index=True, return_inverse=True)
    means = {axis: np.bincount(well, rows[axis]) / np.bincount(well) for axis in ("x_m", "y_m")}
    return Table({"well": rows["well"][firsts], "label": rows["label"][firsts], **means})


def _variables(
    tables: Sequence[Table], wells: Sequence[str], asked: ProximityEquation
) -> dict[str, Array]:
    """Each variable's value in each well, by "zone/facies/column"."""
    offered = [
        {n for n, own in t.columns.items() if not is_text(own)} - {*_NOT_ROCK} for t in tables
    ]
    for name in set(asked.properties).difference(*offered):
        hint = suggestion(name, set().union(*offered))
        raise InvalidInput(f"There is no property '{name}'. {hint}", "properties")
    zones = {match_key(zone): zone for zone in tables[0]["zone"].tolist()}
    zones = {key: zones[key] for key in map(match_key, asked.zones)} or zones
    facies = {spelling(tables[0], "facies", name) for name in asked.facies or [ALL]}
    places = {well: place for place, well in enumerate(wells)}
    found: dict[str, Array] = {}
    taken: set[str] = set()
    for table, columns in zip(tables, offered, strict=True):
        wanted = sorted(columns.intersection(asked.properties or columns) - taken)
        taken |= columns
        texts = {name: as_text(table[name]) for name in ("zone", "facies")}
        for row in table.with_columns(**texts):
            zone = zones.get(match_key(row["zone"]))
            if zone and row["well"] in places and row["facies"] in facies:
                for column in wanted:
                    name = f"{zone}/{row['facies']}/{column}"
                    own = found.setdefault(name, np.full(len(wells), np.nan))
                    own[places[row["well"]]] = row[column]
    return found
