import io
from dataclasses import replace

import numpy as np
import pytest
import segyio

from bedset.core.logs import Curve
from bedset.study.demo.field import model_field, write_field
from bedset.study.plots.style import save, styled
from bedset.study.runner import run_stages
from bedset.study.sections import Picture
from bedset.study.study_file import read_study
from tests.support.folders import EXAMPLES

DEMO = """
[seismic]
target = "PHIE"
compare = ["attributes", "wells"]
inlines = 130
slices = 1800
"""


def traces(path):
    with segyio.open(path, ignore_geometry=True) as file:
        return file.trace.raw[:]


def labels(section, name):
    """The axis labels of a picture, which is drawn in full."""
    [picture] = (b for b in section.blocks if isinstance(b, Picture) and b.name == name)
    with styled():
        save(figure := picture.draw(), io.BytesIO(), "png")
    return {label for axes in figure.axes for label in (axes.get_xlabel(), axes.get_ylabel())}


def test_torosa_ties_with_no_shift_set_by_hand(client, public_data, tmp_path):
    run, _ = run_stages(
        read_study(EXAMPLES / "torosa.toml", public_data / "torosa"), client, tmp_path
    )
    [well] = run.results["seismic"]["ties"]
    assert well["tie"]["correlation"] >= 0.82
    assert well["tie"]["shift_ms"] == pytest.approx(9, abs=1)
    assert (well["source"], well["tie"]["applied"]) == ("time curve", True)


def test_on_f3_the_report_owns_that_the_attributes_add_little(client, public_data, tmp_path):
    run, sections = run_stages(
        read_study(EXAMPLES / "f3.toml", public_data / "f3"), client, tmp_path
    )
    results, section = run.results, sections["seismic"]
    assert results["seismic"]["combined"]["blind_rms"] <= 0.038
    assert any("attributes add nothing" in finding for finding in section.findings)
    warned = {note.place: note.message for note in section.notes}
    assert "off the survey, 7.9 km" in warned["F03-2"]
    assert not any(well["tie"]["applied"] for well in results["seismic"]["ties"] if "tie" in well)
    porosity = traces(tmp_path / "seismic/PHIE.sgy")
    assert porosity.shape == traces(tmp_path / "seismic/envelope.sgy").shape == (1169, 463)
    assert np.flatnonzero(porosity.all(axis=0)).tolist() == list(range(580 // 4, 1080 // 4 + 1))
    assert "Distance along the line (km)" in labels(section, "seismic/section")


def test_on_the_demo_cube_the_prediction_beats_stepwise_regression_and_wells_alone(
    client, tmp_path
):
    truth = model_field()
    logs = [w.well.log.with_curves(Curve("PHIE", w.rock.porosity, "v/v")) for w in truth.wells]
    wells = [
        replace(w, well=replace(w.well, log=log)) for w, log in zip(truth.wells, logs, strict=True)
    ]
    study = write_field(replace(truth, wells=wells), tmp_path / "data")
    study.write_text(study.read_text().partition("[conditioning]")[0] + DEMO)
    _, sections = run_stages(read_study(study), client, tmp_path / "out")

    def error(name):
        misfit = traces(tmp_path / f"out/seismic/{name}.sgy") - truth.survey.porosity
        return np.sqrt(np.mean(misfit[truth.survey.reservoir > 0] ** 2))

    assert error("PHIE") < 0.7 * min(error("PHIE_attributes"), error("PHIE_wells"))
    section = sections["seismic"]
    assert sum(isinstance(b, Picture) and b.in_report for b in section.blocks) <= 10
    expected = {
        "inline-130": "Crossline",
        "slice-1800": "PHIE (v/v)",
        "tie-demo-04": "TWT (ms)",
        "steps": "RMS error in PHIE (v/v)",
        "blind": "Logged PHIE (v/v)",
        "blind-wells": "TWT (ms)",
    }
    for name, label in expected.items():
        assert label in labels(section, f"seismic/{name}")
