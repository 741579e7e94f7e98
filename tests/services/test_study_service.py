"""A study over gRPC: run, kept, compared, and run again in proportion to a change."""

import hashlib
import json
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from bedset.client import Client, StaleWarning
from bedset.client.connection import SERVICES
from bedset.contracts import write_protos
from bedset.core.errors import Conflict, InvalidInput, NotFound, PermissionDenied, Unauthenticated
from bedset.store.directory import DirectoryBackend
from bedset.study import read_study, run_study
from bedset_services import embedded
from bedset_services.runtime.calls.grants import granted
from tests.support.folders import ROOT
from tests.support.living_field import NAMES, usual_tops, write_field, write_log, write_tops
from tests.support.processes import eventually

PAY = {"petrophysics": {"parameters": {"rw": 0.05}}}
STUDY = """
    field = "{field}"
    [data]
    logs = "*.las"
    tops = "tops.csv"
    [facies]
    labels = "LITH"
    method = "gaussian"
    [petrophysics.parameters]
    rw = {rw}
    [maps]
    surfaces = [{{ property = "net_pay_m", zone = "Oil" }}{more}]
"""
NODE = ROOT / "tests/node"


def run_file(client, folder, field, out="out", rw=0.05, more=""):
    (folder / "study.toml").write_text(STUDY.format(field=field, rw=rw, more=more))
    return run_study(read_study(folder / "study.toml"), client, folder / out)


def data_files(folder):
    files = (path for path in folder.rglob("*.*") if path.suffix not in (".html", ".json"))
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def move_top_in_file(folder):
    tops = {name: usual_tops(name) for name in NAMES}
    tops["D"]["Water"] = 1030.0
    write_tops(folder, tops)


@pytest.mark.skipif(
    not (os.environ.get("CI") or (shutil.which("node") and (NODE / "node_modules").is_dir())),
    reason="needs Node, and `npm ci` in tests/node",
)
def test_a_node_program_gets_the_files_that_the_command_gets(processes, client, field, tmp_path):
    write_protos(tmp_path / "protos")
    files = write_field(tmp_path)
    server = processes.serve(BEDSET_STORE=str(tmp_path / "store"))
    arguments = (tmp_path / "protos", server.address(), tmp_path / "theirs", *files)
    compared = json.loads(subprocess.check_output(["node", NODE / "run-study.js", *arguments]))
    assert compared["inputs"] == [
        {"what": "wells/d/tops: Water", "before": "1048 m", "after": "1030 m"}
    ]
    assert b"<h1>node</h1>" in (tmp_path / "theirs/report.html").read_bytes()
    move_top_in_file(tmp_path)
    run_file(client, tmp_path, "node")
    assert "summary.csv" in data_files(tmp_path / "out")
    assert data_files(tmp_path / "theirs") == data_files(tmp_path / "out")


def test_a_run_redoes_what_a_change_touches_and_equals_a_run_from_nothing(client, field, tmp_path):
    def rerun(**changes):
        more = ', { property = "top_tvdss_m", zone = "Oil" }'
        results = run_file(client, tmp_path, field.name, more=more, **changes)
        return results["run"], set(field.resource(results["run"]).attributes["figures_drawn"])

    write_field(tmp_path)
    first, everything = rerun()
    assert rerun()[0] == first
    _, for_new_rw = rerun(rw=0.04)
    assert {"maps/oil-net-pay", "wells/a"} <= for_new_rw
    spared = {"maps/oil-structure", "facies/ladder", "facies/crossplots", "data/coverage"}
    assert spared <= everything - for_new_rw
    move_top_in_file(tmp_path)
    _, for_moved_top = rerun(rw=0.04)
    assert {name for name in for_moved_top if name.startswith("wells/")} == {"wells/d"}
    with embedded(tmp_path / "new-store", progress=False) as new:
        more = ', { property = "top_tvdss_m", zone = "Oil" }'
        run_file(new, tmp_path, field.name, "anew", 0.04, more)
    assert data_files(tmp_path / "out") == data_files(tmp_path / "anew")
    pages = [(tmp_path / out / "report.html").read_text() for out in ("out", "anew")]
    images = [[part.partition('"')[0] for part in page.split("data:image")[1:]] for page in pages]
    assert images[0] == images[1]


def test_a_run_is_not_stale_for_a_part_that_its_study_leaves_out(client, field, tmp_path):
    field.ingest.upload(write_log(tmp_path, "A"))
    field.ingest.correct_tops("A", [{"name": "Oil", "md_m": 1003}])
    (tmp_path / "study.toml").write_text(f'field = "{field.name}"\ndata.logs = "*.las"')
    run = run_study(read_study(tmp_path / "study.toml"), client, tmp_path / "out")["run"]
    assert not field.resource(run).cause
    field.ingest.correct_tops("A", [{"name": "Oil", "md_m": 1004}])
    assert field.resource(run).cause == "wells/a/corrected-tops is new"


def test_two_runs_are_compared_by_their_inputs_and_their_totals(field, tmp_path):
    def pay_m():
        rows = field.read_table("well-totals")
        return sum(row["net_pay_m"] for row in rows if row["facies"] == "all")

    field.ingest.upload(*write_field(tmp_path))
    field.studies.run(PAY)
    before_m = pay_m()
    field.ingest.upload(write_log(tmp_path, "E", version=1))
    with pytest.warns(StaleWarning, match="wells/e/logs/e has changed"):
        field.studies.export(tmp_path / "old", "report.html")
    field.studies.run({"petrophysics": {"parameters": {"rw": 0.08}}})
    found = field.studies.compare()
    assert [(one.what, one.before, one.after) for one in found.inputs] == [
        ("petrophysics.parameters.rw", "0.05", "0.08"),
        ("wells/e/logs/e", "revision 1 (E.las)", "revision 2 (E.las)"),
    ]
    [whole] = (one for one in found.totals if (one.well, one.quantity) == ("", "net_pay_m"))
    assert (whole.before, whole.after) == pytest.approx((before_m, pay_m()))
    with pytest.raises(NotFound, match=r"Did you mean 'report\.html'"):
        field.studies.export(tmp_path, "raport.html")


def test_two_editors_cannot_overwrite_each_other_unknowingly(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path)[:1])
    seen = field.studies.update(PAY, revision=0)
    field.studies.update({**PAY, "description": "Hers."}, revision=seen.revision)
    for revision in (seen.revision, 0):
        with pytest.raises(Conflict, match="is at revision 2"):
            field.studies.update({**PAY, "description": "His."}, revision=revision)
    notes = field.studies.run({"description": "From a file."}).receipt.notes
    assert any("left as they are" in note.message for note in notes)
    assert field.studies.get().study.description == "Hers."
    assert field.studies.get("main/run").study.description == "From a file."
    with pytest.raises(InvalidInput, match="of the field 'other'"):
        field.studies.update({"field": "other"}, revision=2)


def test_a_run_acts_as_its_caller_and_a_reader_can_only_look(processes, tmp_path):
    roles = {"ann": "troll:writer", "bob": "troll:reader", "eve": "other:writer"}
    (tmp_path / "tokens.toml").write_text(
        "".join(
            f'[{name}]\nroles = ["{role}"]\n'
            f'sha256 = "{hashlib.sha256(name.encode()).hexdigest()}"\n'
            for name, role in roles.items()
        )
    )
    store = tmp_path / "store"
    server = processes.serve(BEDSET_STORE=str(store), BEDSET_TOKENS_FILE="tokens.toml")
    ann, bob, eve = (server.client(token=name).field("troll") for name in roles)
    ann.ingest.upload(*write_field(tmp_path)[:1])
    ann.studies.run(PAY)
    assert ann.resource("wells/a/logs/petrophysics").lineage.caller == "ann"
    assert bob.studies.export(tmp_path / "out", "summary.csv")
    for refused in (bob.studies.run, eve.studies.get, lambda: eve.studies.export(tmp_path)):
        with pytest.raises(PermissionDenied):
            refused()
    assert not DirectoryBackend(store).keys("grants/")
    with granted(DirectoryBackend(store), "troll", "ann") as token, pytest.raises(PermissionDenied):
        server.client(token=token).field("other").wells()
    with pytest.raises(Unauthenticated):
        server.client(token=token).field("troll").wells()


def test_a_run_outlives_its_server(processes, tmp_path):
    shared = {"BEDSET_STORE": str(tmp_path / "store"), "BEDSET_LEASE_S": "1"}
    six = processes.serve(*SERVICES, **shared).address()
    doomed = processes.serve("study", **shared, BEDSET_PEERS=six)
    with Client(f"{six},study={doomed.address()}", progress=False) as client:
        client.field("troll").ingest.upload(*write_field(tmp_path))
        with ThreadPoolExecutor(1) as thread:
            thread.submit(client.field("troll").studies.run, PAY)
            eventually((tmp_path / "store/manifests/fields/troll/wells/a/logs/conditioned").exists)
            doomed.process.kill()
            client.close()
    assert not (tmp_path / "store/manifests/fields/troll/studies/main/run").exists()
    heir = processes.serve("study", **shared, BEDSET_PEERS=six)
    eventually(lambda: any(tmp_path.glob("store/manifests/fields/troll/studies/main/run/@*")))
    assert heir.events("taking over")
    with heir.client() as client:
        [summary] = client.field("troll").studies.export(
            tmp_path / "out", "summary.csv", name="main/run@1"
        )
    assert all(f"{name}," in summary.read_text() for name in NAMES)


def test_a_deployment_with_no_study_service_still_runs_a_study_file(processes, tmp_path):
    write_log(tmp_path, "A")
    (tmp_path / "study.toml").write_text('field = "troll"\n[data]\nlogs = "A.las"\n')
    six = processes.serve(*SERVICES, BEDSET_STORE=str(tmp_path / "store")).address()
    for endpoint in (six, ",".join(f"{name}={six}" for name in SERVICES)):
        with Client(endpoint, progress=False) as client:
            results = run_study(read_study(tmp_path / "study.toml"), client, tmp_path / "out")
        assert "wells/a.las" in results["outputs"]


def test_old_revisions_are_collected_but_not_those_that_a_run_or_a_model_needs(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))
    field.facies.train("LITH", method="gaussian", model="kept")
    runs = []
    for version in (1, 2, 3):
        field.ingest.upload(*(write_log(tmp_path, name, version) for name in "AE"))
        runs.append(field.studies.run(PAY).run)
    assert not field.collect_garbage(timedelta(0)).revisions
    assert not field.collect_garbage(old_revisions=True).revisions
    assert field.collect_garbage(timedelta(0), old_revisions=True).revisions
    assert field.collect_garbage(timedelta(0)).removed_bytes
    for gone in (runs[0], "wells/e/logs/e@1", "wells/e/logs/e@2", "wells/a/logs/a@2"):
        with pytest.raises(NotFound):
            field.resource(gone)
    for needed in (*field.lineage("models/kept"), *field.lineage(runs[1])):
        if needed.kind in ("log", "table"):
            table = field.read_table(f"{needed.name}@{needed.revision}")
            assert len(table) or needed.name.endswith(("log-flags", "water"))
    assert field.resource("wells/a/logs/a@1")
    assert field.studies.compare().totals
    assert field.studies.export(tmp_path / "out", name=runs[1])
    field.ingest.upload(*(write_log(tmp_path, name, 1) for name in "AE"))
    assert field.studies.run(PAY).findings
