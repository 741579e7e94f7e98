"""The demo's study, by the command, in each way that it can be run; and the manual's examples."""

import csv
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys

import lasio
import pytest
import segyio

from bedset.study.demo.field import write_field
from tests.support.gateway import deploy
from tests.support.processes import BEDSET, BIN, ROOT, bedset, eventually
from tests.support.small_demo import small_demo, with_only


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The folder that `bedset demo` wrote, with what it printed beside it."""
    folder = tmp_path_factory.mktemp("demo")
    done = bedset("demo", "--out", "demo", cwd=folder)
    assert done.returncode == 0, done.stderr
    (folder / "printed.txt").write_text(done.stdout + done.stderr, encoding="utf-8")
    return folder / "demo"


@pytest.fixture(scope="module")
def demo_results(demo):
    return json.loads((demo / "results.json").read_text(encoding="utf-8"))


def numbers(folder):
    """All that a run wrote, but for the report and the pictures."""
    results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    files = [name for name in results["outputs"] if not name.endswith((".html", ".png", ".json"))]
    stages = ("conditioning", "correlation", "facies", "petrophysics", "maps", "seismic")
    stages += ("volumetrics",)
    return {name: (folder / name).read_bytes() for name in files} | {
        stage: results[stage] for stage in stages
    }


def assert_same_numbers(folder, reference):
    ours, theirs = numbers(folder), numbers(reference)
    assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == []


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def test_the_demo_says_that_it_is_modelled_and_comes_close_to_its_truth(demo, demo_results):
    assert "modelled, not measured" in (demo.parent / "printed.txt").read_text(encoding="utf-8")
    truth = demo_results["truth"]
    assert truth["facies_agreement"] > 0.9
    assert truth["tops_within_2_m"] > 0.85
    assert truth["porosity_rms"] < 0.025
    assert truth["net_pay_error"] < 0.1
    assert truth["cube_rms"] < 0.039
    assert truth["cube_rms"] < min(truth["cube_rms_attributes"], truth["cube_rms_wells"])
    assert abs(truth["contact_error_m"]) < 2
    assert max(abs(truth[f"{name}_error"]) for name in ("bulk", "pore", "hydrocarbon")) < 0.03
    assert demo_results["findings"][0].startswith("Main Sands holds")


def test_other_programs_read_what_a_run_writes(demo):
    well = lasio.read(demo / "wells/demo-04.las")
    assert well.well.WELL.value == "DEMO-04"
    assert {"FACIES", "VSH", "PHIT", "PHIE", "SW", "PERM"} <= set(well.keys())
    with (demo / "tops.csv").open(encoding="utf-8") as file:
        tops = list(csv.DictReader(file))
    assert list(tops[0])[:6] == ["well", "uwi", "top", "md_m", "source", "uncertainty_m"]
    assert [top["source"] for top in tops].count("given") == 7 * 5
    with (
        segyio.open(demo / "seismic/PHIE.sgy") as ours,
        segyio.open(demo / "data/cube.sgy") as given,
    ):
        assert (list(ours.ilines), list(ours.samples)) == (list(given.ilines), list(given.samples))


@pytest.mark.skipif(not (BIN / "envoy").exists(), reason="Envoy's wheel is for Linux")
def test_separate_processes_over_s3_behind_the_gateway_give_the_same_numbers(
    demo, processes, s3_server, tmp_path
):
    variables = deploy(processes, s3_server.settings())
    done = bedset("run", demo / "data/study.toml", "--out", "out", cwd=tmp_path, **variables)
    assert done.returncode == 0, done.stderr
    assert not (tmp_path / ".bedset").exists()
    assert json.loads((tmp_path / "out/results.json").read_bytes())["run"].endswith("study/run@1")
    assert_same_numbers(tmp_path / "out", demo)


@pytest.fixture
def beside_the_demo(demo, tmp_path):
    shutil.copytree(demo / "data", tmp_path / "demo/data")
    return tmp_path


def test_the_manuals_living_study_runs(beside_the_demo):
    [example] = blocks("living-study.md", "python")
    printed = subprocess.check_output(
        [sys.executable, "-c", example], cwd=beside_the_demo, text=True
    )
    assert f"# {printed}" in example


def test_the_manuals_library_examples_run(beside_the_demo):
    checks = "assert scores.min() > 0.8 and envelope.shape == section.shape"
    program = "\n".join([*blocks("library.md", "python"), checks])
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=beside_the_demo)
    assert int(re.search(rb"(\d+)% of the core agrees", printed)[1]) > 80


def test_the_manuals_python_example_runs(beside_the_demo):
    [example] = blocks("api.md", "python")
    command = [sys.executable, "-W", "error::UserWarning", "-c", example]
    printed = subprocess.check_output(command, cwd=beside_the_demo, text=True)
    assert int(re.search(r"(\d+)% of the core agrees", printed)[1]) > 80
    assert printed.splitlines()[-1] in example


def test_buf_curl_drives_an_ingest_and_a_classification(beside_the_demo, processes):
    [example] = blocks("api.md", "sh")
    server = processes.serve("ingest", "facies")
    variables = {"BEDSET_ENDPOINT": server.address(), "PATH": f"{BIN}:{os.environ['PATH']}"}
    printed = subprocess.check_output(
        ["sh", "-ec", example], cwd=beside_the_demo, env=os.environ | variables, timeout=300
    )
    assert b"fields/trial/wells/demo-01/logs/facies@1" in printed


@pytest.fixture(scope="module")
def first_study(tmp_path_factory):
    """The folder in which the manual's first study was run, on one sand of six of the wells."""
    folder = tmp_path_factory.mktemp("first-study")
    field = with_only(small_demo(line_step=3), "Upper Sand", "Middle Shale")
    write_field(field, folder / "demo/data")
    for line in "".join(blocks("first-study.md", "console")).splitlines():
        done = bedset(*shlex.split(line.removeprefix("$ bedset ")), cwd=folder)
        assert done.returncode == 0, f"{line}\n{done.stderr}"
    return folder


def test_the_manuals_first_study_runs(first_study):
    assert (first_study / "results/summary.csv").exists()
    assert (first_study / "demo-07.pdf").read_bytes().startswith(b"%PDF")
    assert (first_study / "totals.parquet").read_bytes().startswith(b"PAR1")


def test_a_run_killed_again_and_again_ends_with_the_same_numbers(first_study, processes, tmp_path):
    command = (*BEDSET, "run", first_study / "first.toml", "--out", "out", "--quiet")
    store = tmp_path / ".bedset"
    for moment in (
        "manifests/fields/data/wells/demo-07",
        "manifests/fields/data/wells/demo-08/logs/facies",
        "manifests/fields/data/models/seismic-phie",
    ):
        running = processes.start(*command)
        eventually((store / moment).exists, 300)
        running.send_signal(signal.SIGKILL)
        assert running.wait() == -signal.SIGKILL
    assert processes.start(*command).wait(600) == 0
    assert_same_numbers(tmp_path / "out", first_study / "results")
