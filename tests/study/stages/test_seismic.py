import io
from dataclasses import replace

import numpy as np
import pytest
import segyio

from bedset.core.logs import Curve
from bedset.core.volumes import Geometry
from bedset.study.demo.drilling import PICKED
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
INVERTED = """
[seismic]
target = "AI"
inlines = 129
[maps]
surfaces = [{ zone = "Upper Sand", property = "top_tvdss_m" }]
mesh.cell_m = 250
"""
VOLVE = """
field = "volve-tie"
[data]
logs = { path = "volve/19A/logs.csv", well = "19 A" }
checkshots = { path = "exports/checkshots/volve_checkshot_15_9_19A.txt", well = "19 A" }
surveys = { path = "exports/surveys/volve_path_15_9-19_A.txt", well = "19 A" }
seismic = "volve/19A/volve_5_9_19A_Seismic_0_0.sgy"
[seismic]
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


def test_volve_ties_from_its_files_as_they_were_exported(client, public_data, tmp_path):
    (tmp_path / "study.toml").write_text(VOLVE)
    run, _ = run_stages(read_study(tmp_path / "study.toml", public_data), client, tmp_path / "out")
    [well] = run.results["seismic"]["ties"]
    assert well["tie"]["correlation"] >= 0.9
    assert (well["source"], well["tie"]["applied"]) == ("checkshots and sonic", True)


def test_volve_without_its_checkshots_finds_their_time(client, public_data, tmp_path):
    """Hung from the datum, most of the log lies below the trace's end."""
    lines = (line for line in VOLVE.splitlines() if not line.startswith("checkshots"))
    (tmp_path / "study.toml").write_text("\n".join(lines).replace("volve-tie", "volve-hung"))
    run, _ = run_stages(read_study(tmp_path / "study.toml", public_data), client, tmp_path / "out")
    [well] = run.results["seismic"]["ties"]
    assert (well["source"], well["tie"]["applied"]) == ("sonic", True)
    # The log starts 2,749 m down the vertical, where the checkshots have 2,481 ms.
    assert well["tie"]["top_ms"] == pytest.approx(2481, abs=15)
    assert well["tie"]["correlation"] >= 0.9


def test_a_study_with_no_horizons_writes_impedance_and_maps_by_tracked_ones(client, tmp_path):
    truth = model_field()
    whole, wells = truth.survey.geometry, [truth.wells[n] for n in (3, *PICKED)]
    keep = (whole.inline % 3 == 0) & (whole.crossline % 3 == 0)
    places = (whole.inline[keep], whole.crossline[keep], whole.x_m[keep], whole.y_m[keep])
    geometry = Geometry(*places, whole.first, whole.step, whole.samples)
    survey = replace(truth.survey, geometry=geometry, amplitude=truth.survey.amplitude[keep])
    study = write_field(replace(truth, wells=wells, survey=survey), tmp_path / "data")
    study.write_text(study.read_text().partition("horizons =")[0] + INVERTED)
    run, sections = run_stages(read_study(study), client, tmp_path / "out")
    impedance = traces(tmp_path / "out/seismic/AI.sgy")[truth.survey.reservoir[keep] > 0]
    logged = np.concatenate([304_800 / one.rock.sonic * one.rock.density for one in wells])
    assert np.median(impedance) == pytest.approx(np.median(logged), rel=0.1)
    assert traces(tmp_path / "out/seismic/AI_misfit.sgy").std() < 0.5 * survey.amplitude.std()
    tracked = np.loadtxt(tmp_path / "out/seismic/upper-sand-tracked.csv", delimiter=",", skiprows=1)
    assert np.std(tracked[:, 2] - truth.horizons["Upper Sand"]["twt_ms"][keep]) < 4
    [made] = run.results["maps"]["maps"]
    assert made["horizon"] == "upper-sand-tracked"
    assert made["blind_rms"] < 0.5 * made["unguided_blind_rms"]
    expected = {
        "inversion": "Frequency (Hz)",
        "cap-shale-tracked": "Y (km)",
        "inline-129": "Amplitude",
    }
    for name, label in expected.items():
        assert label in labels(sections["seismic"], f"seismic/{name}")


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
