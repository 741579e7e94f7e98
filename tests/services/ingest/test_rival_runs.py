import numpy as np
import pytest

from bedset.client import StaleWarning
from bedset.study import read_study, run_study
from bedset.v1.calls_pb2 import SEVERITY_WARNING
from tests.support.las_files import las_text

_RANDOM = np.random.default_rng(0)
GAMMA, DEEP = _RANDOM.uniform(30, 110, 200), _RANDOM.uniform(5, 40, 200)


def written(path, gamma=GAMMA, deep=DEEP, top_m=2000.0):
    curves = {"GR.GAPI :": gamma, "ILD.OHMM :": deep}
    path.write_text(las_text(curves, depth=top_m + 0.5 * np.arange(200)))
    return path


def warnings_in(notes):
    return [note.message for note in notes if note.severity == SEVERITY_WARNING]


@pytest.mark.parametrize(
    ("second", "differing"),
    [
        ({"deep": DEEP / 10}, "ILD"),
        ({"gamma": GAMMA + 5}, "GR"),
        ({"deep": np.where(np.arange(200) // 10 == 3, 1.0, DEEP)}, "ILD"),
        ({"gamma": GAMMA + _RANDOM.normal(0, 3, 200), "deep": DEEP * 3}, "ILD"),
        ({}, ""),
        ({"gamma": GAMMA.round(1), "deep": DEEP.round(2)}, ""),
        ({"gamma": GAMMA + _RANDOM.normal(0, 3, 200), "deep": DEEP * 1.1}, ""),
        ({"gamma": GAMMA + 50, "top_m": 2090.0}, ""),
    ],
    ids=["scaled", "shifted", "edited", "far", "copy", "rounded", "repeat", "next"],
)
def test_a_second_file_that_disagrees_is_told_of(field, tmp_path, second, differing):
    field.ingest.upload(written(tmp_path / "a.las"))
    [report] = field.ingest.upload(written(tmp_path / "b.las", **second))
    for notes in (report.notes, field.conditioning.condition().receipt.notes):
        conflicts = [message for message in warnings_in(notes) if "differ in" in message]
        assert [f"differ in {differing} at" in one for one in conflicts] == [True] * bool(differing)


@pytest.mark.parametrize("name", ["a-corrected", "z-corrected"])
def test_the_warning_names_the_log_that_serves_and_how_to_drop_the_old(field, tmp_path, name):
    field.ingest.upload(written(tmp_path / "m.las"))
    [report] = field.ingest.upload(written(tmp_path / f"{name}.las", deep=DEEP / 10))
    [message] = (one for one in warnings_in(report.notes) if "differ in" in one)
    is_old = np.allclose(field.read_well("A-1").log["ILD"], DEEP)
    assert f"'{'m' if is_old else name}' serves" in message
    field.delete("fields/" + message.split("`bedset rm ")[1].split("`")[0])
    assert field.read_well("A-1").log["ILD"] == pytest.approx(DEEP / 10)


def test_a_study_tells_of_a_renamed_log_that_the_store_still_has(client, field, tmp_path):
    study = tmp_path / "study.toml"
    study.write_text(f'field = "{field.name.removeprefix("fields/")}"\n[data]\nlogs = "*.las"\n')

    def told():
        results = run_study(read_study(study), client, tmp_path / "out")
        return [one["message"] for one in results["warnings"] if "bedset rm" in one["message"]]

    first = written(tmp_path / "first.las")
    assert not told()
    first.unlink()
    written(tmp_path / "second.las", deep=DEEP / 10)
    [message] = told()
    assert "wells/a-1/logs/first" in message


def test_new_settings_name_the_files_that_they_would_read_otherwise(field, tmp_path):
    assert not field.ingest.update_field(crs="EPSG:23031", curve_aliases={"X": "sonic"}).notes
    (tmp_path / "odd.las").write_text(las_text({"GR.GAPI :": "gamma", "ZZQ. :": "density"}))
    (tmp_path / "heads.csv").write_text("well,X,Y\nA-1,500000,6700000\n")
    field.ingest.upload(tmp_path / "odd.las", written(tmp_path / "b.las"), tmp_path / "heads.csv")
    with pytest.warns(StaleWarning, match="upload odd.las again"):
        field.ingest.update_field(curve_aliases={"zzq": "bulk_density"})
    with pytest.warns(StaleWarning, match="upload heads.csv again"):
        field.ingest.update_field(crs="EPSG:2277")
    assert not field.ingest.update_field(zone_rank="group").notes
