"""Runs a study file: uploads its files, has the study service run it, and fetches the outputs."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from bedset.client import Client
from bedset.client.studies import StudyCalls
from bedset.core.errors import Unimplemented
from bedset.core.names import slug
from bedset.study.outputs import RESULTS, Outputs
from bedset.study.study_file import StudyFile
from bedset.study.uploading import Uploaded, upload
from bedset.wire.notes import note_of


def run_study(study: StudyFile, client: Client, out: str | Path) -> dict[str, Any]:
    """Run a study and write its outputs under ``out``. Returns what results.json holds.

    Where the deployment has no study service, its work is done here, and no run is stored.
    """
    outputs = Outputs(Path(out))
    uploaded = upload(study, client, outputs)
    if uploaded.scope.connection.reaches("study"):
        with suppress(Unimplemented):
            return _through_service(uploaded, study_id(study), outputs)
    from bedset.study.runner import finish, run_uploaded

    return finish(*run_uploaded(uploaded, outputs))


def store_run(study: StudyFile, client: Client) -> None:
    """Run a study, and leave its outputs in the store."""
    uploaded = upload(study, client)
    StudyCalls(uploaded.scope).run(uploaded.settings, name=study_id(study), files=uploaded.files)


def study_id(study: StudyFile) -> str:
    return slug(study.path.stem)


def _through_service(uploaded: Uploaded, name: str, outputs: Outputs) -> dict[str, Any]:
    calls = StudyCalls(uploaded.scope)
    done = calls.run(uploaded.settings, name=name, files=uploaded.files)
    paths = [one.path for one in done.outputs if one.path != RESULTS]
    hashes = {one.path: one.sha256 for one in done.outputs}
    changed = [path for path in paths if not outputs.keep(path, hashes[path])]
    calls.export(outputs.path, [*changed, RESULTS], name=done.run)
    results = json.loads((outputs.folder / RESULTS).read_bytes())
    told = {warning["message"] for warning in results["warnings"]}
    results["warnings"] += [
        {"stage": "study", "severity": note.severity, "place": note.place, "message": note.message}
        for note in map(note_of, done.receipt.notes)
        if note.message not in told
    ]
    return outputs.close({**results, "run": done.run})
