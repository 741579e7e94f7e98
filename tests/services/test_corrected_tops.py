"""Corrections stand over a well's given and carried tops."""

from dataclasses import replace

import pytest

from bedset.core.errors import Conflict, InvalidInput
from tests.support.layered_field import layered_well
from tests.support.living_field import write_field, write_tops
from tests.support.wells import put_well


def tops(field, well="A"):
    return {top.name: top.md_m for top in field.read_well(well).tops}


def test_a_correction_outlasts_new_tops_and_can_be_taken_back(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))
    field.ingest.correct_tops("A", [{"name": "oil", "md_m": 1003}, {"name": "Seal", "md_m": 1000}])
    field.ingest.upload(write_tops(tmp_path, {"A": {"Oil": 1002, "Water": 1050}}))
    assert tops(field) == {"Seal": 1000, "Oil": 1003, "Water": 1050}
    [note] = field.ingest.edit_tops("A", {"Oil": 1005}).receipt.notes
    assert note.message == "A correction of Oil stands over this edit."
    with pytest.raises(Conflict):
        field.ingest.correct_tops("A", [], revision=0)
    field.ingest.correct_tops("A", [], revision=1)
    assert tops(field) == {"Oil": 1005, "Water": 1050}


def test_a_repeated_top_must_be_told_by_its_depth(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))
    (tmp_path / "tops.csv").write_text("well,top,md_m\nA,Oil,1001\nA,Water,1020\nA,Oil,1030\n")
    field.ingest.upload(tmp_path / "tops.csv")
    with pytest.raises(InvalidInput, match="A: Oil is at 1001 and 1030 m"):
        field.ingest.correct_tops("A", [{"name": "Oil", "md_m": 1031}])
    field.ingest.correct_tops("A", [{"name": "Oil", "md_m": 1031, "from_md_m": 1030}])
    assert [top.md_m for top in field.read_well("A").tops] == [1001, 1020, 1031]


def test_a_corrected_well_is_still_carried_the_tops_that_no_one_touched(field, catalog):
    whole = [layered_well(number) for number in range(5)]
    for well in (*whole[:4], replace(whole[4], tops=())):
        put_well(catalog, well)
    name, (first, second, *rest) = whole[4].header.name, whole[4].tops
    corrections = [{"name": first.name, "md_m": first.md_m}, {"name": second.name, "remove": True}]
    field.ingest.correct_tops(name, corrections)
    picks = field.read_table(field.mapping.correlate().table)
    statuses = [pick["status"] for pick in picks if pick["label"] == name]
    assert statuses == ["given", "absent", *["correlated"] * len(rest)]
    truth = {top.name: top.md_m for top in (first, *rest)}
    assert tops(field, name) == pytest.approx(truth, abs=1.5)
