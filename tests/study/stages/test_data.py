"""The [data] table of a study, and the study file that `bedset init` drafts."""

import shutil

import pytest

from bedset.client import Field
from bedset.core.errors import InvalidInput
from bedset.study import read_study
from bedset.study.gallery import Gallery
from bedset.study.outputs import Outputs
from bedset.study.run import Run
from bedset.study.sections import Picture
from bedset.study.stages.data import stage as data
from bedset.study.starter import starter_study
from bedset.study.uploading import upload
from tests.support.folders import CASES


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "wells").mkdir()
    for name in ("control_plain.las", "well_leading_zeros.las"):
        shutil.copy(CASES / name, tmp_path / "wells")
    for name in ("tops_leading_zero_id.csv", "control_ieee.sgy", "depth_unit_absent.las"):
        shutil.copy(CASES / name, tmp_path)
    return tmp_path


def run_data(client, field, folder, text):
    (folder / "study.toml").write_text(text, encoding="utf-8")
    study, outputs = read_study(folder / "study.toml"), Outputs(folder / "out")
    study.settings.field = field.name
    uploaded = upload(study, client, outputs)
    run = Run(
        study.settings, Field(uploaded.scope), uploaded.files, outputs, Gallery(uploaded.scope)
    )
    return run, data.run(run)


def test_each_key_takes_a_pattern_or_a_table_of_options(client, field, folder):
    (folder / "base.xyz").write_text("450000 6700000 8\n450020 6700010 9\n")
    text = """
        field = "x"
        [data]
        logs = ["wells/*.las", { path = "depth_unit_absent.las", depth_unit = "ft", well = "C" }]
        tops = "tops*.csv"
        seismic = { path = "control_ieee.sgy", segy = { first_sample = 100 } }
        horizons = { path = "base.xyz", id = "Base Sand", units = { twt = "ms" } }
        curve_aliases = { RT = "medium_resistivity" }
    """
    run, section = run_data(client, field, folder, text)
    assert section.findings[0].startswith("Read 3 wells (1 with tops)")
    assert section.results["volumes"]["seismic"]["first"] == 100
    assert run.field.read_well("C").log.md_m[0] == 457.2
    assert "medium_resistivity" in run.field.read_well("Marrowfen 1").log
    assert run.field.read_table("horizons/base-sand")["twt_ms"].tolist() == [8, 9]
    [picture] = [block for block in section.blocks if isinstance(block, Picture)]
    names = [label.get_text() for label in picture.draw().axes[1].get_xticklabels()]
    assert names == ["0042", "C", "Marrowfen 1"]


def test_logs_are_required(folder):
    (folder / "study.toml").write_text('field = "x"')
    with pytest.raises(InvalidInput, match=r"'data\.logs' is required"):
        data.inputs(read_study(folder / "study.toml"))


def test_the_drafted_study_reads_the_folder_and_explains_what_it_left_out(client, field, folder):
    text = starter_study(folder, folder)
    run, section = run_data(client, field, folder, text)
    assert [file["kind"] for file in section.results["files"]] == ["logs", "logs", "tops", "volume"]
    assert [file.path for file in run.settings.data.logs] == ["wells/*.las"]
    assert run.settings.HasField("petrophysics") and not run.settings.HasField("maps")
    assert "#   depth_unit_absent.las line 11: The depth unit is not stated" in text


@pytest.mark.parametrize(("parted_by", "encoding"), [(",", "utf-8"), ("\t", "utf-16")])
def test_corrections_are_not_drafted_as_a_table_of_tops(folder, parted_by, encoding):
    rows = "well,top,md_m,from_md_m\n0042,Brent,1501,\n".replace(",", parted_by)
    (folder / "mine.csv").write_text(rows, encoding=encoding)
    text = starter_study(folder, folder)
    assert 'tops = ["tops_leading_zero_id.csv"]' in text
    assert "#   mine.csv: It holds a study's corrections." in text


def test_a_table_among_one_wells_logs_is_drafted_as_that_wells(client, field, folder):
    (folder / "other").mkdir()
    for name in ("depth_feet.las", "survey_azimuth_first.csv"):
        shutil.copy(CASES / name, folder / "other")
    run, _ = run_data(client, field, folder, starter_study(folder, folder))
    assert [well.label for well in run.field.wells() if "trajectory" in well.parts] == [
        "Marrowfen 11"
    ]
