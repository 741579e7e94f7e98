import uuid

import lasio
import numpy as np
import pytest

from bedset.core.errors import InvalidInput, UnreadableFile
from bedset.formats.tables.costs import read_costs
from bedset.study.plots.style import styled
from bedset.study.runner import run_stages
from bedset.study.sections import Picture
from bedset.study.study_file import read_study
from tests.support.facies_wells import CODES, bedded_well
from tests.support.folders import EXAMPLES

UNITS = {"GR": "gAPI", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft"}
COSTS = "true;10;20;30;40\n10;0;1,5;2;3\n20;1;0;1;2\n30;2;1;0;1\n40;3;2;1;0\n"


@pytest.fixture
def study(tmp_path, client):
    """Runs a [facies] table on three labelled wells and W-3, and gives the stage's section."""
    for seed in range(4):
        log, las = bedded_well(seed, labelled=seed < 3)[0].log, lasio.LASFile()
        las.well.WELL.value = f"W-{seed}"
        las.append_curve("DEPT", log.md_m, "m")
        for curve in log.curves:
            las.append_curve(curve.mnemonic, curve.values, UNITS.get(curve.mnemonic, ""))
        las.write(str(tmp_path / f"{seed}.las"))

    def run(table, costs=COSTS):
        (tmp_path / "costs.csv").write_text(costs)
        head = f'field = "f{uuid.uuid4().hex[:8]}"\ndata.logs = "*.las"\n[facies]\n'
        (tmp_path / "study.toml").write_text(head + table)
        return run_stages(read_study(tmp_path / "study.toml"), client, tmp_path / "out")[1][
            "facies"
        ]

    return run


def drawn(section):
    with styled():
        pictures = [block for block in section.blocks if isinstance(block, Picture)]
        return {picture.name.removeprefix("facies/") for picture in pictures if picture.draw().axes}


def test_a_labelled_study_writes_facies_scores_and_every_picture(study, tmp_path):
    section = study(
        'labels = { source = "LITH", names = { 10 = "sand" } }\nmethod = "gaussian"\n'
        'costs_file = "costs.csv"\nvalidation.test_wells = ["W-2"]'
    )
    assert section.results["names"] == {10: "sand", 20: "20", 30: "30", 40: "40"}
    assert -0.05 < section.results["test"]["overall"]["score"] <= 0
    [written] = (tmp_path / "out/wells").glob("*3.las")
    assert np.mean(lasio.read(written)["FACIES"] == CODES[bedded_well(3)[1]]) > 0.95
    assert drawn(section) >= {"confusion-test", "reliability", "ladder", "vsh-l-k", "transitions"}


def test_an_empty_table_clusters_and_suggests_how_many(study):
    section = study("")
    assert (section.results["suggested_clusters"], len(section.results["names"])) == (4, 4)
    assert drawn(section) >= {"dendrogram", "silhouettes"}


def test_drdn_needs_no_labels_and_a_facies_can_be_split(study):
    names = study('method = "drdn"\nsubfacies = "sand"').results["names"]
    assert list(names.values()) == ["sand", "silt", "shale", "sand (light)", "sand (dense)"]


def test_a_cost_that_is_not_a_number_is_refused_by_its_line(study):
    with pytest.raises(UnreadableFile, match=r"costs\.csv line 3: The cost under '30'"):
        study('labels = "LITH"\ncosts_file = "costs.csv"', COSTS.replace("0;1;2", "0;x;2"))


def test_test_wells_without_labels_are_refused(study):
    with pytest.raises(InvalidInput, match="'validation' needs 'labels'"):
        study('validation.test_wells = ["W-2"]')


def test_auto_meets_its_targets_on_the_force_test_wells(public_data, field):
    """With no tops, positions table or costs to guide it; the penalties only score it."""
    example = read_study(EXAMPLES / "force2020.toml").settings.facies
    field.ingest.upload(*sorted(public_data.glob("force2020/wells/*")))
    tests = list(example.validation.test_wells)
    field.facies.train(example.labels.source, exclude_wells=tests)
    costs = read_costs(public_data / "force2020" / example.costs_file)
    scores = field.facies.score(tests, costs=costs).scores.overall
    assert scores.thickness_m == pytest.approx(34_128 * 0.152)
    assert scores.score > -0.455
    assert scores.calibration_error < 0.05
