"""Small awkward files, each with the right result. The results are model-labelled."""

import json

import numpy as np
import pytest

from bedset.core.errors import UnreadableFile
from bedset.core.trajectory import minimum_curvature
from bedset.formats.options import SegyOptions
from tests.support.folders import CASES

EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
CAUSES = {
    "depth_unit_conflict.las": "units conflict: the header says m, and the depth curve says ft",
    "depth_unit_absent.las": "depth unit is not stated",
    "index_is_time.las": "indexed by time",
    "nphi_percent_labelled_fraction.las": "contradict the stated unit V/V.*percent",
    "depth_repeated_different_values.las": "line 18: Depth 1501.0 appears twice with different",
    "date_time_with_space.las": "5 columns but 4 curves",
    "column_missing.las": "3 columns but 4 curves",
    "column_extra.las": "4 columns but 3 curves",
    "truncated_mid_row.las": "truncated: its last row is incomplete",
    "truncated_mid_number.las": "truncated: it ends in mid-line",
    "no_data_rows.las": "no data rows",
    "two_runs_one_file.las": "more than one data section",
    "lines_absent.sgy": "numbers were not found; give their byte positions",
    "dt_zero_everywhere.sgy": "sample interval is missing",
    "dt_conflict.sgy": "conflict: 1 ms in the binary header, 2 ms in trace headers",
    "delay_varies.sgy": "start at different times",
    "prestack_offsets.sgy": "more than one trace per inline and crossline.*pre-stack",
    "truncated_mid_trace.sgy": "truncated",
    "tops_elevation_only.csv": "elevations.*not measured depths; a datum",
    "survey_repeated_md.csv": "depth 100 appears twice with different angles",
}


def having(*keys):
    return [name for name, case in EXPECTED.items() if any(key in case for key in keys)]


def assert_close(actual, expected, tolerance=1e-4):
    np.testing.assert_allclose(actual, np.array(expected, dtype=float), rtol=0, atol=tolerance)


def test_every_case_is_covered_below():
    covered = having("refuse", "curves", "frames", "geometry", "tops", "porosity_vv", "tvd_m")
    assert sorted(covered) == sorted(
        path.name for path in CASES.iterdir() if path.suffix != ".json"
    )


@pytest.mark.parametrize("name", having("refuse"))
def test_a_refusal_names_the_file_and_the_cause(read, name):
    with pytest.raises(UnreadableFile, match=f"^{name}.*{CAUSES[name]}"):
        read(CASES / name)


@pytest.mark.parametrize("by_kernel", [False, True])
@pytest.mark.parametrize("name", having("curves", "frames"))
def test_a_log_has_its_values_in_canonical_units(read, monkeypatch, name, by_kernel):
    monkeypatch.setattr("bedset.formats.las.words.KERNEL_BYTES", 0 if by_kernel else 10**9)
    parts, _ = read(CASES / name)
    for part, case in zip(parts, EXPECTED[name].get("frames", [EXPECTED[name]]), strict=True):
        assert (part.header.name, len(part.value)) == (case["well"], case["rows"])
        assert_close(part.value.md_m[[0, -1]], case["depth_m"])
        for mnemonic, values in case["curves"].items():
            assert_close(part.value[mnemonic.replace(":", "_")], values)


@pytest.mark.parametrize("name", having("geometry"))
def test_a_survey_has_its_geometry_and_samples(read, name):
    case = EXPECTED[name]
    override = "ieee" if name == "ieee_labelled_ibm.sgy" else ""
    survey, _ = read(CASES / name, segy=SegyOptions(sample_format=override))
    geometry, values = survey.geometry, np.concatenate(list(survey.blocks(5)))
    assert geometry.is_line == (case["geometry"] == "2d")
    assert values.shape == (case["traces"], case["samples"])
    assert (geometry.first, geometry.step) == (case["first_time_ms"], case["dt_ms"])
    traces = {
        pair: n for n, pair in enumerate(zip(geometry.inline, geometry.crossline, strict=True))
    }
    missing = {tuple(pair) for pair in case.get("missing", [])}
    grid = {(i, x) for i in case.get("inlines", [1]) for x in case.get("xlines") or case["cdps"]}
    assert traces.keys() == grid - missing

    def trace(place):
        return traces.get((place.get("inline", 1), place.get("xline") or place["cdp"]))

    for corner in case["corners_m"]:
        if (n := trace(corner)) is not None:
            assert_close([geometry.x_m[n], geometry.y_m[n]], [corner["x"], corner["y"]])
    for point in case["amplitudes"]:
        assert values[trace(point), point["sample"]] == point["value"]


@pytest.mark.parametrize("name", having("tops"))
def test_tops_are_in_metres_and_in_order(read, name):
    [part], _ = read(CASES / name)
    tops = EXPECTED[name]["tops"]
    assert part.header.name == EXPECTED[name]["well"]
    assert part.value["top"].tolist() == [top["name"] for top in tops]
    assert_close(part.value["md_m"], [top["md_m"] for top in tops])


@pytest.mark.parametrize("name", having("porosity_vv"))
def test_core_is_in_canonical_units(read, name):
    [part], _ = read(CASES / name)
    assert part.header.name == EXPECTED[name]["well"]
    for column, key in {
        "md_m": "md_m",
        "porosity": "porosity_vv",
        "permeability_md": "perm_md",
    }.items():
        assert_close(part.value[column], EXPECTED[name][key])


@pytest.mark.parametrize("name", having("tvd_m"))
def test_a_deviation_survey_gives_its_path(read, name):
    [part], _ = read(CASES / name)
    case, md_m = EXPECTED[name], part.value["md_m"]
    path = minimum_curvature(md_m, part.value["inclination"], part.value["azimuth"])
    assert_close(md_m, case["md_m"])
    assert_close(path.tvd_at(md_m), case["tvd_m"], 1e-3)
    assert_close(path.offset_at(md_m), [case["east_m"], case["north_m"]], 1e-3)


@pytest.mark.parametrize(
    ("name", "severity", "words"),
    [
        ("null_header_999_data_99925.las", "repair", "line 16: -999.25 is not declared"),
        ("depth_one_out_of_order.las", "warning", "line 18: Depth steps back"),
        ("stop_beyond_data.las", "warning", "STOP says 1600"),
        ("nphi_percent_no_unit.las", "warning", "taken to be in %"),
        ("rhob_kg_m3.las", "info", "line 13: RHOB was converted from kg/m3 to g/cm3"),
        ("ieee_labelled_ibm.sgy", "warning", "look like IEEE"),
    ],
)
def test_the_report_tells_what_was_done(read, name, severity, words):
    _, notes = read(CASES / name)
    assert [note.severity for note in notes if words in str(note)] == [severity]


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("control")])
def test_a_plain_file_has_no_notes(read, name):
    assert read(CASES / name)[1] == []
