"""From a folder of files as they came to a report, with no edits."""

import csv
import shutil
import tomllib

import pytest

from bedset.study import read_study, run_study
from bedset.study.starter import starter_study
from tests.support.folders import CASES

VOLVE = {
    "picks.dat": "exports/tops/Well_picks_Volve_v1.dat",
    "well_f12_deviation.asc": "exports/surveys/well_f12_deviation.asc",
    "volve_path_15_9-19_A.txt": "exports/surveys/volve_path_15_9-19_A.txt",
    "15-9-19-A_RCA.xls": "exports/core/15-9-19-A_RCA.xls",
    "F-12.las": "volve/F-12/logs.las",
    "19A/logs.csv": "volve/19A/logs.csv",
    "19A/operator.las": "volve/19A/operator.las",
}


def test_volves_exports_give_the_hugin_the_thickness_of_its_official_picks(
    client, public_data, tmp_path
):
    (tmp_path / "19A").mkdir()
    for name, source in VOLVE.items():
        shutil.copy(public_data / source, tmp_path / name)
    (study := tmp_path / "study.toml").write_text(starter_study(tmp_path, tmp_path))
    run_study(read_study(study), client, tmp_path / "results")
    with (tmp_path / "results/tables/zone-totals.csv").open() as file:
        rows = [r for r in csv.DictReader(file) if "Hugin" in r["zone"] and r["facies"] == "all"]
    # The picks give each surface's TVD and TVDSS.
    for row, top_m, gross_m in zip(rows, (3012.99, 2818.39), (88.41, 91.24), strict=True):
        assert float(row["top_tvdss_m"]) == pytest.approx(top_m, abs=0.2)
        assert float(row["gross_m"]) == pytest.approx(gross_m, abs=0.2)
        assert float(row["net_pay_m"]) > 0


def test_a_draft_accounts_for_every_file(tmp_path):
    for name in ("control_plain.las", "depth_feet.las"):
        shutil.copy(CASES / name, tmp_path)
    survey = "MD (m),Inc,Azi\n0,0,0\n900,3,0\n"
    files = {
        "Marrowfen 11 gyro.wbt": survey + "950,3,0\n",
        "Marrowfen 11 plan.wbt": survey,
        "whose.csv": survey,
        "losses.csv": "Well,MD (m),Losses (bbl)\nA,10,1\nA,25,2\n",
        "notes.txt": "Ask about the north flank.\n",
        "report.pdf": "%PDF",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    text = starter_study(tmp_path, tmp_path)
    assert tomllib.loads(text)["data"] == {"logs": ["*.las"], "surveys": ["Marrowfen 11 gyro.wbt"]}
    assert all(f"#   {name}" in text for name in list(files)[1:])
