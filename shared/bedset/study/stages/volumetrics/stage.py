"""[volumetrics]. Writes each reservoir's volumes in place, their range, and what they rest on."""

from collections.abc import Sequence

from bedset.core.errors import InsufficientData
from bedset.core.names import slug
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.study.files import write_csv_file, write_grid, write_picture
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.volumetrics import pictures, report
from bedset.v1.volumetrics_pb2 import ReservoirVolumes
from bedset.wire.reading import given, to_data

# The fields that refer to a reservoir's tables, and the files that gather those of all.
_TABLES = {
    "parts": "volume-parts",
    "drivers": "volume-drivers",
    "realisations": "volume-realisations",
    "area_depth": "area-depth",
}


def run(run: Run) -> Section:
    settings, section = run.settings.volumetrics, Section("Volumes in place")
    horizons = dict(run.settings.maps.horizons)
    try:
        response = run.field.mapping.estimate_volumes(**given(settings), horizons=horizons)
    except InsufficientData as error:
        if settings.reservoirs:
            raise
        section.notes.append(Note(f"No volume was estimated. {error}"))
        return section
    found = response.reservoirs
    write_csv_file(run, "tables/volumetrics.csv", run.field.read_table(response.table))
    for key, name in _TABLES.items():
        if len(table := _gathered(run, found, key)):
            write_csv_file(run, f"tables/{name}.csv", table)
    for one in found:
        name = f"maps/{slug(one.reservoir.name)}-hydrocarbon-thickness"
        own = list(pictures.of_reservoir(run.field, one, run.palette))
        if "hydrocarbon_m3" in one.volumes:
            write_grid(run, one.grid, name)
            write_picture(run, name, own[0].draw)
        section.findings += report.findings(run.field, one)
        section.blocks += [report.volumes_listing(one), *own, *report.listings(run.field, one)]
    section.results["reservoirs"] = [to_data(one) for one in found]
    return section


def _gathered(run: Run, found: Sequence[ReservoirVolumes], key: str) -> Table:
    tables = {one.reservoir.name: run.field.read_table(getattr(one, key)) for one in found}
    return Table.concatenate(
        [
            Table.of(reservoir=[name] * len(own), **own.columns)
            for name, own in tables.items()
            if own
        ]
    )
