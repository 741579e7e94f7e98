import pytest

from bedset.formats.tables.headings.meaning import read_heading
from bedset.formats.tables.headings.roles import roles_of


@pytest.mark.parametrize(
    ("text", "role", "unit"),
    [
        ("EASTING (MGA94 Z50)", "x_m", ""),
        ("X (ft, NAD27)", "x_m", "ft"),
        ("SURFACE_X_COORD", "x_m", ""),
        ("Depth_ftKB", "md_m", "ft"),
        ("MD_ft_RKB", "md_m", "ft"),
        ("Depth (mbrf)", "md_m", "m"),
        ("Measured depth from KB (m)", "md_m", "m"),
        ("mTVDSS", "tvdss_m", "m"),
        ("Depth (m below MSL)", "tvdss_m", "m"),
        ("1-way time (s)", "owt_ms", "s"),
        ("Permeability to air, mD", "permeability_md", "mD"),
        ("AZIMUTHGRID", "azimuth", ""),
        ("Глубина", "md_m", ""),
    ],
)
def test_a_heading_is_read_word_by_word(text, role, unit):
    heading = read_heading(text)
    assert (role in roles_of(heading), heading.unit) == (True, unit)


@pytest.mark.parametrize(
    "text",
    [
        "Water depth (m)",
        "Depth shift",
        "Total depth",
        "Well type",
        "Bottom hole X",
        "Porosity error",
    ],
)
def test_a_word_that_changes_the_subject_leaves_no_role(text):
    assert not roles_of(read_heading(text))
