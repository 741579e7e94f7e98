"""What was written against the first release still works: its client, its names and its studies."""

import io
import json
import os
import subprocess
import sys
import tarfile

import pytest

from bedset.study import read_study
from tests.support.folders import ROOT
from tests.support.living_field import write_field

RELEASE = "2b15de0"
PUBLIC = """
import importlib, inspect, json, sys

def parameters(thing):
    try:
        found = inspect.signature(thing).parameters.values()
        return [(one.name, one.kind.name, one.default is one.empty) for one in found]
    except (TypeError, ValueError):
        return []

def members(path, thing):
    yield path, parameters(thing)
    for name in dir(thing) if inspect.isclass(thing) else ():
        if not name.startswith("_"):
            yield f"{path}.{name}", parameters(getattr(thing, name, None))

found = {}
for module in map(importlib.import_module, sys.argv[1:]):
    for name in module.__all__:
        found |= members(f"{module.__name__}.{name}", getattr(module, name))
from bedset.client import Client
for service, calls in vars(Client("localhost:1").field("a")).items():
    if type(calls).__name__.endswith("Calls"):
        found |= members(service, type(calls))
print(json.dumps(found))
"""
STUDY = """
field = "troll"
data = { logs = "*.las", tops = "tops.csv" }
facies = { labels = "LITH", method = "gaussian" }
[conditioning]
[correlation]
[petrophysics]
[maps]
surfaces = { property = "net_pay_m", zone = "Oil" }
"""


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """Its source tree."""
    try:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    except (OSError, subprocess.CalledProcessError):
        assert not os.environ.get("CI"), "CI needs the project's history"
        pytest.skip("needs git, and the project's history")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def run_in(tree, *arguments, cwd=None):
    path = os.pathsep.join(str(tree / part) for part in ("shared", "services"))
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, cwd=cwd, env=os.environ | {"PYTHONPATH": path})


def test_every_public_name_still_takes_its_arguments(release):
    modules = [
        ".".join(path.relative_to(release).with_suffix("").parts[1:]).removesuffix(".__init__")
        for path in (*release.glob("shared/**/*.py"), *release.glob("services/**/*.py"))
        if "\n__all__ =" in path.read_text(encoding="utf-8")
    ]
    then, now = (json.loads(run_in(tree, "-c", PUBLIC, *modules)) for tree in (release, ROOT))
    assert then.keys() <= now.keys()
    for name, old in then.items():
        was, still = ([one[0] for one in own if "POSITIONAL" in one[1]] for own in (old, now[name]))
        assert still[: len(was)] == was, name
        assert {one[0] for one in old} <= {one[0] for one in now[name]}, name
        assert {one[0] for one in now[name] if one[2]} <= {one[0] for one in old if one[2]}, name


def test_its_study_files_are_read(release):
    for path in (*release.glob("examples/*.toml"), release / "shared/bedset/study/demo/study.toml"):
        assert read_study(path).settings.data.logs


def test_its_command_runs_a_study_on_todays_server_and_todays_writes_the_same_columns(
    release, processes, tmp_path
):
    write_field(tmp_path)
    (tmp_path / "study.toml").write_text(STUDY)
    server = processes.serve(BEDSET_STORE=str(tmp_path / "store")).address()
    for tree, out in ((release, "then"), (ROOT, "now")):
        command = ("run", "study.toml", "--out", out, "--quiet", "--endpoint", server)
        run_in(tree, "-m", "bedset_services", *command, cwd=tmp_path)
    for old in (tmp_path / "then").rglob("*.*"):
        new = tmp_path / "now" / old.relative_to(tmp_path / "then")
        assert new.is_file()
        if old.suffix == ".csv":
            headings = [set(one.read_text().partition("\n")[0].split(",")) for one in (old, new)]
            assert headings[0] <= headings[1], old.name
