from concurrent.futures import ThreadPoolExecutor

import pytest

from bedset.core.errors import Conflict, InvalidInput, NotFound
from tests.support.living_field import write_field


@pytest.fixture(autouse=True)
def uploaded(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))


def tops(field):
    return {top.name: top.md_m for top in field.read_well("A").tops}


def test_an_edit_leaves_the_other_tops(field):
    field.ingest.edit_tops("A", {"OIL": 1003.5, "Seal": 1000.5})
    assert tops(field) == {"Seal": 1000.5, "Oil": 1003.5, "Water": 1048}
    field.ingest.edit_tops("A", remove="Seal")
    assert tops(field) == {"Oil": 1003.5, "Water": 1048}
    field.ingest.edit_tops("A", remove=["Oil", "Water"])
    assert tops(field) == {}


def test_edits_that_race_are_all_kept(field):
    with ThreadPoolExecutor(6) as threads:
        list(threads.map(lambda n: field.ingest.edit_tops("A", {f"T{n}": 1010 + n}), range(6)))
    assert len(tops(field)) == 8


def test_an_edit_of_tops_that_have_since_changed_is_refused(field):
    seen = field.resource("wells/a/tops").revision
    field.ingest.edit_tops("A", {"Oil": 1002}, revision=seen)
    with pytest.raises(Conflict, match="is at revision 2"):
        field.ingest.edit_tops("A", {"Oil": 1004}, revision=seen)
    assert tops(field)["Oil"] == 1002


def test_one_bad_edit_changes_nothing(field):
    with pytest.raises(NotFound, match="Did you mean 'Water'"):
        field.ingest.edit_tops("A", {"Oil": 1005}, remove="Watr")
    with pytest.raises(InvalidInput, match="below its base"):
        field.ingest.edit_tops("A", {"Oil": {"md_m": 1005, "base_md_m": 1004}})
    with pytest.raises(InvalidInput, match="negative"):
        field.ingest.edit_tops("A", {"Oil": -975})
    assert tops(field) == {"Oil": 1001, "Water": 1048}


def test_a_top_that_passes_another_or_the_logs_is_warned_of(field):
    notes = field.ingest.edit_tops("A", {"Oil": 3290}).receipt.notes
    assert [note.message for note in notes] == [
        "Water now lies above Oil.",
        "Oil at 3290 m is below the logs, which end at 1079.9 m.",
    ]


def test_a_repeated_top_is_told_by_its_depth(field):
    repeated = {"top": ["Oil", "Water", "Oil"], "md_m": [1001, 1020, 1040]}
    field.ingest.upload_table(repeated, "faulted", well="A")
    with pytest.raises(InvalidInput, match="Oil is at 1001 and 1040 m"):
        field.ingest.edit_tops("A", {"Oil": 1042})
    done = field.ingest.edit_tops("A", {"Oil": {"md_m": 1042, "from_md_m": 1040}})
    assert [top.md_m for top in done.tops] == [1001, 1020, 1042]


def test_an_upload_replaces_a_wells_tops_and_names_those_that_it_drops(field):
    report = field.ingest.upload_table({"top": ["Oil"], "md_m": [1002.0]}, "one", well="A")
    assert tops(field) == {"Oil": 1002}
    assert any("all those of A, which loses Water" in note.message for note in report.notes)
