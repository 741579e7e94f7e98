"""Small exports of tables, horizons and SEG-Y. Their right results are model-labelled."""

import json
import shlex
import tomllib

import numpy as np
import pytest

from bedset.study.starter import starter_study
from bedset.wire.reading import to_data
from tests.support.folders import FIXTURES

EXPORTS = FIXTURES / "exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def ingest(field):
    """Uploads what a case's command does, and gives the right result and the reports."""

    def ingest(case):
        words, files, options = iter(shlex.split(EXPECTED[case]["command"])[3:]), [], {}
        for word in words:
            if word.startswith("--"):
                options[word[2:].replace("-", "_")] = word == "--add-wells" or next(words)
            else:
                files.append(EXPORTS / word)
        return EXPECTED[case]["right"], field.ingest.upload(*files, **options)

    return ingest


def assert_columns(table, right, *names):
    for name in names or right:
        np.testing.assert_allclose(table[name], right[name], rtol=0, atol=1e-4)


def only_well(field):
    [well] = field.read_wells()
    return well


@pytest.mark.parametrize(
    "case",
    ["petrel_tops.txt", "sodir_tops.csv", "markers_no_heading.txt", "feet_log.las", "api_log.las"],
)
def test_tops(field, ingest, case):
    right, _ = ingest(case)
    well = only_well(field)
    assert {top.name: top.md_m for top in well.tops} == pytest.approx(right["tops"])
    assert well.label == right.get("well", well.label)


def test_nested_tops_zone_a_well_by_formations_or_by_groups(field, ingest):
    right, _ = ingest("tops_nested.csv")
    well = only_well(field)
    assert {unit.name: [unit.top_md_m, unit.base_md_m] for unit in well.units} == right["zones"]
    assert [zone.name for zone in well.zones] == ["Heron Fm", "Teal Fm", "Wren Fm"]
    field.ingest.update_field(zone_rank="group")
    assert [zone.name for zone in only_well(field).zones] == ["Marsh Gp", "Wren Fm"]


@pytest.mark.parametrize(
    "case", ["wells_survey_feet.csv", "wells_x_location.csv", "wells_deg_min_sec.csv"]
)
def test_wellheads(field, ingest, case):
    right, _ = ingest(case)
    header = vars(only_well(field).header)
    assert {key: header[key] for key in right} == pytest.approx(right, abs=0.01)


@pytest.mark.parametrize(
    "case", ["core_bulk_density.csv", "core_kv_first.csv", "core_empty_base.csv"]
)
def test_core(field, ingest, case):
    right, [report] = ingest(case)
    assert to_data(report)["kind"] == "core"
    assert_columns(only_well(field).core, right, *(right.keys() - {"kind"}))


@pytest.mark.parametrize("case", ["path_export.dev", "survey_footer.csv"])
def test_surveys(field, ingest, case):
    right, _ = ingest(case)
    well = only_well(field)
    assert_columns(well.survey, right, "md_m", "inclination", "azimuth")
    assert well.label == right.get("well", "W3")
    for key in ("x_m", "y_m", "kb_m"):
        assert getattr(well.header, key) == right.get(key)


def test_checkshots_below_sea_level(field, ingest):
    right, _ = ingest("checkshot_tvdss.csv")
    assert_columns(only_well(field).checkshots, right)


def test_a_repeated_depth_costs_only_its_row(field, ingest):
    right, [report] = ingest("logs_repeat.csv")
    assert len(field.wells()) == right["wells"]
    assert field.read_well("B 2").log["GR"].tolist() == [60, 62, 70]
    assert any("200.5" in note.message for note in report.notes)


@pytest.mark.parametrize(
    "case", ["horizon_xy_first.dat", "horizon_odt_heading.dat", "horizon_il_xl_t.txt"]
)
def test_horizons(field, ingest, case):
    right, [report] = ingest(case)
    table = field.read_table(report.resources[0])
    assert set(table.columns) == right.keys() - {"note"}
    assert_columns(table, right, *table.columns)


def test_a_volume_in_depth(field, ingest):
    right, [report] = ingest("psdm_stack.sgy")
    about = field.resource(report.resources[0]).attributes
    assert (about["axis"], about["step"]) == (right["axis"], right["step_m"])


def test_a_draft_has_the_survey_whatever_its_ending():
    draft = tomllib.loads(starter_study(EXPORTS / "init_dev", EXPORTS / "init_dev"))
    assert draft["data"]["surveys"] == EXPECTED["init_dev"]["right"]["surveys"]
