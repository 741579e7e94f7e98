"""What a user meets when a study goes wrong, and what the commands around it give."""

import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from bedset.core.wells import WellHeader
from bedset.formats.las import write_las
from tests.support.browser import CHROMIUM, FLAGS
from tests.support.processes import bedset, needed
from tests.support.wells import make_log

MD = np.arange(1000, 1050, 0.5)
STUDY = 'field = "<b>Troll</b>"\n[data]\nlogs = ["wells/*.las"]\ntops = "tops.csv"\n'
MARKUP = "<img src=x onerror=alert(1)> $x^{ & Poço"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    (folder / "wells").mkdir()
    for file, name in (("a.las", "A"), ("b.LAS", MARKUP)):
        log = make_log(MD, GR=MD - 960, RHOB=2.3)
        (folder / "wells" / file).write_bytes(write_las(WellHeader(name), log))
    (folder / "tops.csv").write_text("well,top,md_m\nA,<script>alert(2)</script>,1010\nZ,Lost,5\n")
    (folder / "study.toml").write_text(STUDY)
    done = bedset("run", "study.toml", "--out", "out", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def folder(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "copy")


@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        ("study.toml", STUDY.replace("tops.csv", "top.csv"), "Did you mean 'tops.csv'?"),
        ("study.toml", STUDY + "[facies]\nlabel = 'LITH'", "'facies.label'. Did you mean 'labels'"),
        ("study.toml", STUDY + "[facies", "not valid TOML"),
        ("wells/z.las", "~V\n~W\n~C\nDEPT.M :\nGR.API :\n~A\n1 2\n2 3\n3\n", "z.las line 9"),
    ],
)
def test_a_mistake_gives_one_message_and_leaves_the_store_as_it_was(folder, file, text, words):
    (folder / "wells/c.las").write_bytes(write_las(WellHeader("New"), make_log(MD, GR=50)))
    (folder / file).write_text(text)
    before = contents(folder)
    done = bedset("run", "study.toml", "--out", "out", "--quiet", cwd=folder)
    assert done.returncode == 1
    [message] = done.stderr.splitlines()
    assert words in message
    assert contents(folder) == before


def test_a_run_will_not_write_among_its_inputs(folder):
    before = contents(folder)
    done = bedset("run", "study.toml", "--out", ".", cwd=folder)
    assert (done.returncode, contents(folder)) == (1, before)
    assert "is an input" in done.stderr


def test_a_study_sees_nothing_that_an_earlier_one_left(folder):
    (folder / "wells/b.LAS").unlink()
    (folder / "study.toml").write_text(STUDY.replace('tops = "tops.csv"', ""))
    assert bedset("run", "study.toml", "--out", "out", cwd=folder).returncode == 0
    assert [path.name for path in (folder / "out/wells").iterdir()] == ["a.las"]
    assert len((folder / "out/tops.csv").read_text().splitlines()) == 1


def test_a_second_run_rewrites_only_the_wells_that_changed_or_were_tampered_with(folder):
    kept, tampered = sorted((folder / "out/wells").iterdir())
    written, original = kept.stat().st_mtime_ns, tampered.read_bytes()
    tampered.write_text("edited")
    assert bedset("run", "study.toml", "--out", "out", cwd=folder).returncode == 0
    assert (kept.stat().st_mtime_ns, tampered.read_bytes()) == (written, original)
    (folder / "wells/a.las").write_bytes(write_las(WellHeader("A"), make_log(MD, GR=77.5)))
    assert bedset("run", "study.toml", "--out", "out", cwd=folder).returncode == 0
    assert "77.5" in kept.read_text()


def test_a_result_is_listed_and_traced_to_its_file(first_run):
    def answer(*arguments):
        return json.loads(bedset(*arguments, cwd=first_run).stdout)

    assert answer("ls", "--json") == ["fields/b-troll-b"]
    chain = answer("lineage", "b-troll-b/wells/a/logs/conditioned", "--json")
    [upload] = (step for step in chain if "original" in step.get("objects", {}))
    kept = first_run / ".bedset" / upload["objects"]["original"]
    assert kept.read_bytes() == (first_run / "wells/a.las").read_bytes()


def test_a_browser_shows_the_pictures_and_keeps_names_as_text(first_run, tmp_path):
    needed(CHROMIUM, "Chromium")
    # The report allows no script, so its policy is lifted here to let this one look at the page.
    probe = """<script>addEventListener("load", () => document.title = JSON.stringify({
        drawn: [...document.images].map(image => image.naturalWidth > 500),
        scripts: document.scripts.length, heading: document.querySelector("h1").innerText,
        named: document.body.innerText.includes(%s),
        overflows: document.documentElement.scrollWidth > innerWidth}))</script>"""
    page = (first_run / "out/report.html").read_text(encoding="utf-8")
    page = page.replace("default-src 'none';", "").replace('loading="lazy"', "")
    (tmp_path / "page.html").write_text(page + probe % json.dumps(MARKUP), encoding="utf-8")
    command = [
        *(CHROMIUM, "--headless", *FLAGS),
        *["--no-sandbox"] * (sys.platform == "linux" and os.geteuid() == 0),
        *(f"--user-data-dir={tmp_path}", "--dump-dom", (tmp_path / "page.html").as_uri()),
    ]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    assert json.loads(shown.split("<title>")[1].split("</title>")[0]) == {
        "drawn": [True] * 3,
        "scripts": 1,
        "heading": "&lt;b&gt;Troll&lt;/b&gt;",
        "named": True,
        "overflows": False,
    }


def test_help_and_the_client_load_nothing_heavy():
    code = "import sys, bedset.client, bedset_services.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "scipy", "pandas", "matplotlib", "pyarrow", "lightgbm"} & set(loaded)
