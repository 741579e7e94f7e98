"""Runs the demo: model a field, write its files, study them, and compare with the truth."""

from pathlib import Path
from typing import Any

from bedset.client import Client
from bedset.client.progress import progress_bar
from bedset.study.demo.field import model_field, write_field
from bedset.study.demo.scoring import score
from bedset.study.runner import finish, run_stages
from bedset.study.study_file import read_study


def run_demo(client: Client, out: Path) -> dict[str, Any]:
    """The field's files and its study file go in ``out/data``, and the results in ``out``."""
    with progress_bar("Modelling a field", client.progress):
        truth = model_field()
        study = read_study(write_field(truth, out / "data"))
    run, sections = run_stages(study, client, out)
    return finish(run, {"truth": score(run, truth), **sections})
