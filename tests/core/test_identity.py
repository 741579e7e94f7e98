import pytest

from bedset.core.errors import InvalidInput, NotFound
from bedset.core.identity import WellIndex
from bedset.core.names import parse_reference, slug
from bedset.core.wells import WellHeader

INDEX = WellIndex(
    {
        "a": WellHeader("WAINOCO OIL", "00/06-05-074-12W4/0"),
        "b": WellHeader("WAINOCO OIL", "00/06-03-075-10W4/0"),
        "c": WellHeader("31/2-17"),
        "d": WellHeader("3/12-17"),
    },
    aliases={"The Discovery": "31/2-17"},
)


@pytest.mark.parametrize(
    ("text", "well"),
    [("00 06 05 074 12w4 0", "a"), ("31_2-17", "c"), ("3/12-17", "d"), ("the discovery", "c")],
)
def test_a_well_is_found_by_any_spelling_that_is_its_own(text, well):
    assert INDEX.get(text) == well


def test_a_name_that_two_wells_share_is_refused():
    with pytest.raises(InvalidInput, match="could be any of"):
        INDEX.get("WAINOCO OIL")


def test_the_same_digits_parted_differently_are_another_well():
    assert INDEX.find("31/21-7") is None


def test_an_unknown_well_gets_a_suggestion():
    with pytest.raises(NotFound, match="Did you mean '31/2-17'"):
        INDEX.get("31/2-177")


def test_a_shared_name_gives_way_to_the_uwi():
    assert [INDEX.label(well) for well in "ac"] == ["00/06-05-074-12W4/0", "31/2-17"]


def test_names_in_other_scripts_get_distinct_safe_ids():
    ids = {slug(name) for name in ("Скважина 1", "Северная 1", "井1", "../..", "x" * 500)}
    assert len(ids) == 5
    for id_ in ids:
        parse_reference(f"fields/f/wells/{id_}")
