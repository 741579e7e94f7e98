"""Sets an upload's logs against the other runs of their wells."""

from collections.abc import Sequence

from bedset.methods.conditioning.run_conflicts import run_conflicts
from bedset.store.catalog import Catalog
from bedset_services.ingest.uploads.readings import Reading
from bedset_services.runtime.wells.loading import load_runs
from bedset_services.runtime.wells.parts import LOGS, Use, split_name
from bedset_services.runtime.wells.selection import view_near


def warn_of_rival_runs(catalog: Catalog, readings: Sequence[Reading]) -> None:
    new: dict[str, dict[str, Reading]] = {}
    for reading in readings:
        for manifest in reading.outputs:
            well, part = split_name(manifest.name)
            if part.startswith(LOGS):
                new.setdefault(well, {})[manifest.id] = reading
    view = view_near(catalog, list(new))
    for well, own in new.items():
        ref = view.reference(well, Use.INGESTED_LOGS)
        runs = load_runs(catalog, ref) if len(ref.under(LOGS)) > 1 else {}
        for winner, loser, conflict in run_conflicts(runs):
            if told := own.get(loser) or own.get(winner):
                old = f"{well}/{LOGS}{winner if loser in own else loser}".removeprefix("fields/")
                told.report.warn(f"{conflict} To keep this file's, run `bedset rm {old}`.")
