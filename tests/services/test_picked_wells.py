"""What correlation does with wells that someone has picked."""

from dataclasses import replace

import pytest

from bedset.core.wells import Top
from tests.support.layered_field import layered_well
from tests.support.wells import put_well


def test_a_picked_well_gains_no_top_unless_that_is_asked_for(field, catalog):
    whole = [layered_well(number) for number in range(6)]
    sparse = replace(whole[4], tops=whole[4].tops[:1])
    marked = replace(whole[5], tops=(Top("Seabed", 10),))
    for well in (*whole[:4], sparse, marked):
        put_well(catalog, well)
    notes = field.mapping.correlate().receipt.notes
    assert len(field.read_well(sparse.header.name).tops) == 1
    assert len(field.read_well(marked.header.name).tops) == 1 + len(whole[5].tops)
    assert any("add_to_picked_wells" in note.message for note in notes)
    field.mapping.correlate(add_to_picked_wells=True)
    found = [top.md_m for top in field.read_well(sparse.header.name).tops]
    assert found == pytest.approx([top.md_m for top in whole[4].tops], abs=1.5)


def test_a_well_is_not_tested_against_itself_under_another_name(field, catalog):
    picked = layered_well(0)
    twin = replace(picked, header=replace(picked.header, name="Twin"))
    for well in (picked, twin, replace(layered_well(1), tops=())):
        put_well(catalog, well)
    response = field.mapping.correlate()
    assert not response.HasField("blind")
    assert any("share a hole" in note.message for note in response.receipt.notes)
