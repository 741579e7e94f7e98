from math import inf

import pytest

from bedset.core.tops import Top, has_room_for, units_of, zones_of


def ranges(zones):
    return [(zone.name, zone.top_md_m, zone.base_md_m) for zone in zones]


def top(name, md_m, base_md_m=None, rank=""):
    return Top(name, md_m, base_md_m=base_md_m, rank=rank)


NESTED = [
    top("Heron", 2000, 2040, "formation"),
    top("Marsh", 2000, 2100, "group"),
    top("Teal", 2040, 2100, "formation"),
    top("Wren", 2120, 2150, "formation"),
]


def test_formations_zone_a_well_and_leave_their_gaps():
    assert ranges(zones_of(NESTED)) == [
        ("Heron", 2000, 2040),
        ("Teal", 2040, 2100),
        ("Wren", 2120, 2150),
    ]


def test_groups_can_be_asked_for_and_a_formation_stands_in_where_there_is_none():
    assert ranges(zones_of(NESTED, "group")) == [("Marsh", 2000, 2100), ("Wren", 2120, 2150)]


@pytest.mark.parametrize("step", [1, -1])
def test_a_group_does_not_erase_its_first_formation_in_either_order(step):
    tops = [top("Ness Fm", 10), top("BRENT GP", 10), top("Etive Fm", 30), top("DUNLIN GP", 50)]
    assert ranges(zones_of(tops[::step])) == [
        ("Ness Fm", 10, 30),
        ("Etive Fm", 30, 50),
        ("DUNLIN GP", 50, inf),
    ]
    assert ("BRENT GP", 10, 50) in ranges(units_of(tops[::step]))


def test_the_rest_of_a_group_does_not_pass_for_the_whole():
    tops = [top("NORDLAND GP", 100, 800), top("UTSIRA FM", 700, 800)]
    assert ranges(zones_of(tops)) == [
        ("NORDLAND GP (undivided)", 100, 700),
        ("UTSIRA FM", 700, 800),
    ]


def test_a_base_pick_ends_its_unit_and_starts_no_zone():
    tops = [top("SHETLAND GP", 5), top("Hugin Fm. Top", 10), top("Hugin Fm. Base", 30)]
    tops += [top("Hugin Fm. Top", 50), top("Sleipner Fm. Top", 60), top("Hugin Fm. Base", 60)]
    assert ranges(zones_of(tops)) == [
        ("SHETLAND GP", 5, 10),
        ("Hugin Fm. Top", 10, 30),
        ("Hugin Fm. Top", 50, 60),
        ("Sleipner Fm. Top", 60, inf),
    ]


def test_an_eroded_unit_has_no_thickness_whatever_the_order():
    tops = [top("Heather", 10), top("Draupne", 10, 10)]
    assert ranges(zones_of(tops)) == [("Draupne", 10, 10), ("Heather", 10, inf)]


def test_members_and_contacts_do_not_cut_a_formation():
    tops = [top("Hugin Fm", 10), top("Coal Mbr", 15), top("OWC", 20), top("Sleipner Fm", 30)]
    assert ranges(zones_of(tops)) == [("Hugin Fm", 10, 30), ("Sleipner Fm", 30, inf)]
    assert ranges(zones_of(tops, "member"))[:2] == [("Hugin Fm", 10, 15), ("Coal Mbr", 15, 30)]


def test_a_carried_top_has_room_in_a_gap_or_among_finer_units_only():
    assert [has_room_for(NESTED, top("Coot Fm", md_m)) for md_m in (2020, 2110)] == [False, True]
    assert has_room_for(NESTED, top("Coal Mbr", 2020))
