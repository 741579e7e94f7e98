"""`bedset convert`, `ingest`, `export` and `init`."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bedset_services.cli import app
from tests.support.folders import CASES


@pytest.fixture
def bedset(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)))


def lines_of(name):
    return Path(name).read_text(encoding="utf-8").splitlines()


def test_convert_writes_canonical_units_and_reports_what_it_did(bedset):
    result = bedset("convert", CASES / "rhob_kg_m3.las", "a.csv")
    heading = "MD [m],GR [gAPI],RHOB [g/cm3]"
    assert lines_of("a.csv")[:3] == [heading, "1500,45.5,2.31", "1500.5,60.25,"]
    assert "line 13: RHOB was converted from kg/m3" in result.stderr
    assert [path.name for path in Path().iterdir()] == ["a.csv"]


def test_convert_keeps_every_sample_of_every_frame(bedset):
    bedset("convert", CASES / "two_frames.dlis", "a.csv")
    assert lines_of("a.csv")[1:4] == ["1500,45.5,2.31", "1500.25,,2.35", "1500.5,60.25,2.42"]


def test_convert_gives_a_survey_its_path(bedset):
    bedset("convert", CASES / "survey_azimuth_first.csv", "a.csv", "--well", "Q")
    row = dict(zip(*(lines_of("a.csv")[at].split(",") for at in (0, -1)), strict=True))
    assert (round(float(row["tvd_m"]), 3), row["MD [m]"], row["well"]) == (296.585, "300", "Q")


def test_a_refusal_writes_nothing_and_an_option_lifts_it(bedset):
    arguments = ("convert", CASES / "dt_conflict.sgy", "a.sgy")
    assert "segy.sample_interval" in str(bedset(*arguments).exception)
    assert not Path("a.sgy").exists()
    assert bedset(*arguments, "--set", "segy.sample_interval=2").exit_code == 0
    assert Path("a.sgy").stat().st_size == 3600 + 12 * (240 + 8 * 4)


def test_convert_and_init_never_overwrite_what_is_there(bedset):
    shutil.copy(CASES / "control_plain.las", "a.las")
    assert "is the input" in str(bedset("convert", "a.las", "./a.las").exception)
    assert bedset("init", ".").exit_code == 0
    assert "already exists" in str(bedset("init", ".").exception)


def test_init_ties_a_lone_well_to_its_trace(bedset, public_data):
    for name in ("logs.las", "trace.sgy"):
        shutil.copy(public_data / "torosa" / name, name)
    bedset("init", ".")
    assert tomllib.loads(Path("study.toml").read_text(encoding="utf-8"))["seismic"] == {}


def test_what_is_ingested_can_be_exported(bedset):
    [report] = json.loads(bedset("ingest", "troll", CASES / "depth_feet.las", "--json").stdout)
    bedset("export", report["resources"][0], "log.csv")
    bedset("export", "troll/wells/marrowfen-11", "well.csv")
    bedset("export", "troll", "all")
    assert lines_of("log.csv")[1] == lines_of("well.csv")[1] == "1524,45.5,2.31"
    assert [path.name for path in Path("all").iterdir()] == ["marrowfen-11.las"]
