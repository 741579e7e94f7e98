import pytest

from bedset.core.rock_names import is_shale, lithology_named


@pytest.mark.parametrize(
    ("name", "rock"),
    [
        ("coalesced mouth bar", None),
        ("basalt", None),
        ("salt marsh", None),
        ("thousand islands", None),
        ("Sandstone/Shale", None),
        ("sand-shale", None),
        ("30000", None),
        ("", None),
        ("SANDSTONE", "sandstone"),
        ("shaly sand", "sandstone"),
        ("sandstone with coal clasts", "sandstone"),
        ("carbonate-cemented sands", "sandstone"),
        ("sandstone (dense)", "sandstone"),
        ("sandy mudstone", "shale"),
        ("UpperShale2", "shale"),
        ("Folhelho", "shale"),
        ("lime mudstone", "limestone"),
        ("packstone/grainstone", "limestone"),
        ("Calcário", "limestone"),
        ("dolomitic limestone", "limestone"),
        ("anhydritic dolomite", "dolomite"),
        ("rock_salt", "salt"),
        ("CARVÃO", "coal"),
    ],
)
def test_a_name_is_read_by_whole_words(name, rock):
    assert lithology_named(name) == rock


def test_rock_that_is_named_as_no_reservoir_counts_as_shale():
    assert all(map(is_shale, ("non-reservoir", "NonReservoir", "FNR", "FNR-1", "claystone")))
    assert not any(map(is_shale, ("reservoir", "Clayton sand", "FR-1")))
