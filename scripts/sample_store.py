"""Writes a small store with every kind of resource, which later releases must open."""

import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from bedset.core.volumes import Geometry
from bedset.store.manifests import FORMAT_VERSION
from bedset.study import read_study, run_study
from bedset.study.demo.field import ModelledField, model_field, write_field
from bedset.study.runner import run_stages
from bedset_services import embedded

TARGET = Path(__file__).parent.parent / f"tests/fixtures/stores/format-{FORMAT_VERSION}"
STAGES = """
[conditioning]
bad_hole = true
match_core = true
predict = "neutron"
[correlation]
[facies]
labels = "facies"
method = { method = "boosting", rounds = 5 }
[petrophysics]
parameters.rw = 0.05
uncertainty.realisations = 20
[maps]
surfaces = [{ zone = "Upper Sand", property = "thickness_m" }]
mesh.cell_m = 250
[seismic]
tie.max_distance_m = 400
"""
# A run stores its report, so the one that is kept is of a single well.
SMALL_STUDY = 'field = "small"\ndata.logs = "logs/DEMO-13.las"\n'


def small_field() -> ModelledField:
    """Six of the demo's wells, coarsely sampled, and one trace in 36 of its cube."""
    field = model_field()
    wells = [field.wells[number] for number in (6, 7, 8, 9, 12, 18)]
    coarse = [
        replace(w, well=replace(w.well, log=w.well.log.rows(slice(0, None, 6)))) for w in wells
    ]
    whole = field.survey.geometry
    keep = (whole.inline % 6 == 0) & (whole.crossline % 6 == 0)
    places = (whole.inline[keep], whole.crossline[keep], whole.x_m[keep], whole.y_m[keep])
    geometry = Geometry(*places, whole.first, whole.step, whole.samples)
    survey = replace(field.survey, geometry=geometry, amplitude=field.survey.amplitude[keep])
    return replace(field, wells=coarse, survey=survey)


def main() -> None:
    if TARGET.with_suffix(".zip").exists():
        sys.exit(f"{TARGET.name}.zip exists. A released store is never written again.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        study = write_field(small_field(), folder / "data")
        study.write_text(study.read_text().partition("[conditioning]")[0] + STAGES)
        with embedded(folder / "store", progress=False) as client:
            run_stages(read_study(study), client, folder / "out")
            study.write_text(SMALL_STUDY)
            run_study(read_study(study), client, folder / "small")
        for transient in ("cache", "grants", "operations", "pending", "staging"):
            shutil.rmtree(folder / "store" / transient, ignore_errors=True)
        shutil.make_archive(str(TARGET), "zip", folder / "store")


if __name__ == "__main__":
    main()
