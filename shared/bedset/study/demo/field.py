"""The modelled field, and the ordinary files that its owner would have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import numpy as np

from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.core.wells import Well, WellHeader
from bedset.formats.las import write_las
from bedset.formats.segy import write_segy
from bedset.formats.tables import write_csv
from bedset.study.demo.drilling import ModelledWell, drill_wells
from bedset.study.demo.earth import model_earth
from bedset.study.demo.survey import ModelledSurvey, shoot
from bedset.study.demo.trap import pick_horizons, true_volumes

SEED = 7


@dataclass(frozen=True, eq=False)
class ModelledField:
    wells: Sequence[ModelledWell]
    survey: ModelledSurvey
    horizons: Mapping[str, Table]
    volumes: Mapping[str, float]


def model_field(seed: int = SEED) -> ModelledField:
    rock, wells, seismic, picking = np.random.default_rng(seed).spawn(4)
    earth = model_earth(rock)
    return ModelledField(
        drill_wells(earth, wells),
        shoot(earth, seismic),
        pick_horizons(earth, picking),
        true_volumes(earth),
    )


def write_field(field: ModelledField, folder: Path) -> Path:
    """Write the field's files, which hold none of the truth. Returns the study file."""
    wells = [modelled.well for modelled in field.wells]
    (folder / "logs").mkdir(parents=True, exist_ok=True)
    for well in wells:
        data = write_las(WellHeader(well.header.name), well.log)
        (folder / "logs" / f"{well.header.name}.las").write_bytes(data)
    tables = {
        "wells": [_place(well) for well in wells],
        "tops": [Table.from_rows([{"top": t.name, "md_m": t.md_m} for t in w.tops]) for w in wells],
        "core": [well.core for well in wells],
        "surveys": [well.survey for well in wells],
        "checkshots": [well.checkshots for well in wells],
    }
    for name, parts in tables.items():
        (folder / f"{name}.csv").write_bytes(write_csv(_of_all(wells, parts)))
    (folder / "horizons").mkdir(exist_ok=True)
    for name, horizon in field.horizons.items():
        (folder / "horizons" / f"{slug(name)}.csv").write_bytes(write_csv(horizon))
    with (folder / "cube.sgy").open("wb") as file:
        file.writelines(write_segy(field.survey.geometry, [field.survey.amplitude]))
    study = folder / "study.toml"
    study.write_bytes((files("bedset.study.demo") / "study.toml").read_bytes())
    return study


def _place(well: Well) -> Table:
    return Table.of(x_m=[well.header.x_m], y_m=[well.header.y_m], kb_m=[well.header.kb_m])


def _of_all(wells: Sequence[Well], parts: Sequence[Table]) -> Table:
    named = zip(wells, parts, strict=True)
    return Table.concatenate(
        [Table.of(well=[w.header.name] * len(part), **part.columns) for w, part in named if part]
    )
