"""Tops as programs, regulators and people export them."""

import numpy as np
import pytest

from bedset.core.errors import UnreadableFile

# Each gives the well A-1 the tops Heron at 1524 m (5000 ft) and Teal Sand at 1600.2 m (5250 ft).
EXPORTS = {
    "Petrel, with types": (
        "# Petrel well tops\n# Unit in X and Y direction: m\n# Unit in depth: ft\nVERSION 2\n"
        "BEGIN HEADER\nX\nY\nZ\nMD\nSTRING,Surface\nSTRING,Well\nFLOAT,Dip angle\nDip azimuth\n"
        'END HEADER\n5e5 62e5 -4900 5000 "Heron" "A-1" 2 45\n'
        '5e5 62e5 -5150 5250 "Teal Sand" A-1 3 4'
    ),
    "Petrel's spreadsheet": (
        "Well identifier\tSurface\tX\tY\tZ\tMD\tTWT auto\tInterpreter\tZone log\n"
        "A-1\tHeron\t500000\t6200000\t-1490\t1524\t1400\tjd\t1\n"
        "A-1\tTeal Sand\t500000\t6200000\t-1570\t1600.2\t1460\tjd\t2\n"
    ),
    "Kingdom": (
        "Well Name,Borehole Name,Formation Top Name,Author,TVD (ft),MD (ft),Subsea (ft)\n"
        "A-1,main,Heron,jd,4990,5000,-4000\nA-1,main,Teal Sand,jd,5230,5250,-4240\n"
    ),
    "Petra": "WELLNAME,FMNAME,SRC,SS_FT,MD_FT\nA-1,Heron,X,-4000,5000\n"
    "A-1,Teal Sand,X,-4250,5250\n",
    "NLOG in Dutch": (
        "Boorgat;Stratigrafische eenheid;Bovenkant (m);Onderkant (m);Anomalie code\n"
        "A-1;Heron;1524;1600,2;\nA-1;Teal Sand;1600,2;1700;TD\n"
    ),
    "NLOG in bulk": (
        "WELLBORE;NITG_NR;TV_TOP_NAP;TOP_AH;BOTTOM_AH;STRAT_UNIT_CD;STRAT_UNIT_NM\n"
        "A-1;B01;1500;1524;1600.2;HE;Heron\nA-1;B01;1570;1600.2;1700;TS;Teal Sand\n"
    ),
    "Sodir's page": (
        "Wellbore name,Top depth [m],Lithostrat. unit,Level,NPDID wellbore\n"
        "A-1,1524,Heron,FORMATION,7\nA-1,1600.2,Teal Sand,FORMATION,7\n"
    ),
    "a unit in each cell": "Well, Formation, Top\nA-1, Heron, 5000 ft\nA-1, Teal Sand, 5250'\n",
    "a unit in each row": "Well,Pick,Depth,UOM\nA-1,Heron,5000,ft\nA-1,Teal Sand,1600.2,m\n",
    "a unit glued to its datum": "Well,Fm,Top (mTVDSS),Top (mMDRT)\nA-1,Heron,1,1524\n"
    "A-1,Teal Sand,2,1600.2\n",
    "two rows of headings": (
        "Well,Formation,Depth,,\n,,TVDSS,MD,TVD\n,,(ft),(ft),(ft)\n"
        "A-1,Heron,4900,5000,4990\nA-1,Teal Sand,5100,5250,5190\n"
    ),
    "a column a top": "Well,KB,Heron (ft),Teal Sand (ft),Wren (ft)\nA-1,80,5000,5250,\n",
    "aligned, with spaces in names": (
        "Well name    Formation name     Top MD (m)   Remarks\n"
        "A-1          Heron                 1524.0\n"
        "A-1          Teal Sand             1600.2    good pick\n"
    ),
    "the well and unit above": "Well: A-1\nDepth units: feet\n\nFormation,Top\nHeron,5000\n"
    "Teal Sand,5250\n",
    "no headings, with a well": "A-1,Heron,1524\nA-1,Teal Sand,1600.2\n",
    "not reached": "Well,Top,MD (m)\nA-1,Heron,1524\nA-1,Teal Sand,1600.2\nA-1,Wren,NDE\n",
    "with lithology": "Well,Formation,Top (m),Lithology\nA-1,Heron,1524,shale\n"
    "A-1,Teal Sand,1600.2,sand\n",
    "a heading that is not known": "Well,Einheit,Teufe (m)\nA-1,Heron,1524\nA-1,Teal Sand,1600.2\n",
}
NAMELESS = {
    "OpendTect, with colours": "1524\tHeron\t#ff0000\n1600.2\tTeal Sand\t#00ff00\n",
    "a depth, then a name": "1524 Heron\n1600.2 Teal Sand\n",
    "a name, then a depth": "# tops\nHeron 1524\nTeal Sand 1600.2\n",
}


@pytest.mark.parametrize("name", [*EXPORTS, *NAMELESS])
def test_every_export_gives_the_same_tops(read, name):
    kind = "tops" if "not known" in name else ""
    [part], _ = read({**EXPORTS, **NAMELESS}[name], "a.txt", kind=kind)
    assert (part.kind, part.header.name) == ("tops", "A-1" * (name in EXPORTS))
    assert part.value["top"].tolist() == ["Heron", "Teal Sand"]
    np.testing.assert_allclose(part.value["md_m"], [1524, 1600.2])


def picks(part):
    return [(r["top"], r["md_m"], r.get("base_md_m"), r.get("rank")) for r in part.value]


def test_blocks_under_captions_are_each_of_their_own_well(read):
    text = "Well: A\nFormation,MD (m)\nHeron,10\n\nWell: B\nFormation,MD (m)\nHeron,20\nTeal,30\n"
    parts, _ = read(text, "a.csv")
    assert {p.header.name: p.value["md_m"].tolist() for p in parts} == {"A": [10], "B": [20, 30]}


def test_a_column_for_each_rank_gives_groups_and_formations(read):
    text = "Well,Group,Formation,Top (m),Base (m)\nA,Marsh,Heron,10,20\nA,Marsh,Teal,20,35\n"
    assert picks(read(text, "a.csv")[0][0]) == [
        ("Marsh", 10, 35, "group"),
        ("Heron", 10, 20, "formation"),
        ("Teal", 20, 35, "formation"),
    ]


def test_a_unit_that_holds_others_is_their_group(read):
    [part], _ = read("Zone,Top (m),Base (m)\nBrent,10,30\nNess,10,20\nEtive,20,30\n", "a.csv")
    assert part.value["rank"].tolist() == ["group", "", ""]


def test_qualifiers_say_which_units_are_not_there(read):
    text = "Pick,Qlf,MD (m)\nHeather,,10\nDraupne,ER,10\nHugin,ER,20\nSleipner,NR,30\n"
    [part], _ = read(text, "a.csv")
    assert part.value["top"].tolist() == ["Heather", "Draupne", "Hugin"]
    np.testing.assert_array_equal(part.value["base_md_m"], [np.nan, 10, np.nan])


@pytest.mark.parametrize(("tvd", "entered"), [(1012, "Seal"), (1200, "Sand")])
def test_only_a_level_well_leaves_a_unit_by_its_top(read, tvd, entered):
    text = f"Top,MD (m),TVD (m)\nSeal,1000,950\nSand,1100,1010\nSand,1300,{tvd}\n"
    assert read(text, "a.csv")[0][0].value["top"].tolist() == ["Seal", "Sand", entered]


def test_a_vertical_depth_beyond_the_measured_one_is_reported(read):
    _, notes = read("Top,MD (m),TVD (m)\nSeal,950,1000\n", "a.csv")
    assert [n.severity for n in notes if "greater than the measured" in n.message] == ["warning"]


def test_columns_can_be_numbered_or_headed_by_the_user(read):
    text = "7 1500 5000\n8 1580 5250\n"
    for options in (
        {"kind": "tops", "columns": {"top": "1", "md_m": "3"}, "depth_unit": "ft"},
        {"kind": "tops", "headings": ["Zone", "TVD (m)", "MD (ft)"]},
    ):
        [part], _ = read(text, "a.txt", **options)
        assert part.value["top"].tolist() == ["7", "8"]
        np.testing.assert_allclose(part.value["md_m"], [1524, 1600.2])


def test_a_table_of_another_kind_is_called_by_its_name(read):
    with pytest.raises(UnreadableFile, match="given as tops, but has the columns of surveys"):
        read("MD (m),INC,AZI\n0,0,0\n100,2,40\n", "a.csv", kind="tops")
