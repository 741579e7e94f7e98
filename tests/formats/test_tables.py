"""Tables as spreadsheets save them."""

import io

import numpy as np
import openpyxl
import pytest

from bedset.core.errors import InvalidInput, UnreadableFile

TOPS = {"top": ["Açu", "Teal Sand"], "md_m": [1480.5, 1501.0]}
SAVED = {
    "tabs in UTF-16": "WELL\tTop\tMD (m)\nA\tAçu\t1480.5\nA\tTeal Sand\t1501\n".encode("utf-16"),
    "Portuguese in a code page": (
        "Poço;Formação;Profundidade (m)\r\nA;Açu;1.480,5\r\nA;Teal Sand;1.501\r\n".encode("cp1252")
    ),
    "title, units and empty rows": (
        "Tops of well A, final\n\nwell,formation,depth\n,,m\n,,\nA,Açu,1480.5\n\nA,Teal Sand,1501\n"
    ),
    "top as a depth": "Well,Zone,Top (m),Base (m)\nA,Açu,1480.5,\nA,Teal Sand,1501,\n",
    "spaces and quotes": '# well top md_m\nA Açu 1480.5\nA "Teal Sand" 1501\n',
    "merged well cells": "sep=;\nwell;top;md_m;\nA;Açu;1 480,5;\n;Teal Sand;1501;\n",
}


def columns(part):
    return {name: values.tolist() for name, values in part.value.columns.items()}


@pytest.mark.parametrize("saved", SAVED)
def test_tops_are_the_same_however_they_were_saved(read, saved):
    [part], _ = read(SAVED[saved], "a.csv")
    assert (part.kind, part.header.name, columns(part)) == ("tops", "A", TOPS)


def test_a_workbook_gives_the_sheet_of_the_kind_and_its_cells_as_they_show(read):
    book = openpyxl.Workbook()
    book.active.append(["well", "top", "md_m"])
    core = book.create_sheet("Core data")
    for row in (["Plugs"], [], ["Well", "Depth (ft)", "Porosity"], [42, 1000, 0.215]):
        core.append(row)
    core["A4"].number_format, core["C4"].number_format = "0000", "0.0%"
    book.save(saved := io.BytesIO())
    [part], _ = read(saved.getvalue(), "a.xlsx", kind="core")
    assert (part.header.name, columns(part)) == ("0042", {"md_m": [304.8], "porosity": [0.215]})
    with pytest.raises(UnreadableFile, match="no sheet 'Cor'"):
        read(saved.getvalue(), "a.xlsx", sheet="Cor")


def test_core_intervals_keep_their_labels_and_other_columns(read):
    text = "poço,topo (m),base (m),litofácies,note\nA,12,13,Shale,\nA,10,12,Sand,oil\n"
    [part], _ = read(text, "a.csv")
    assert part.value["top_m"].tolist() == [10, 12]
    assert part.value["facies"].tolist() == part.value["litofácies"].tolist() == ["Sand", "Shale"]
    assert part.value["note"].tolist() == ["oil", ""]


def test_a_bound_is_not_a_measurement(read):
    [part], notes = read("md_m,perm (D)\n1,<0.01\n2,0.5\n", "a.csv")
    np.testing.assert_array_equal(part.value["permeability_md"], [np.nan, 500])
    assert any("line 2" in note.place and "'<0.01'" in note.message for note in notes)


def test_one_way_seconds_become_two_way_milliseconds_without_the_wild_shot(read):
    text = "MD (m),OWT (s)\n100,0.05\n200,0.9\n300,0.15\n400,0.2\n400,0.2\n"
    [part], notes = read(text, "a.csv")
    assert columns(part) == {"md_m": [100, 300, 400], "twt_ms": [100, 300, 400]}
    assert [note.place for note in notes if note.severity == "warning"] == ["a.csv line 3"]


def test_wellheads_come_in_feet_and_in_degrees_and_minutes(read):
    [part], _ = read("name,lat,long,KB (ft)\nA,24 30 0 S,51°15'W,100\n", "a.csv")
    header = part.header
    assert (header.name, header.latitude, header.longitude, header.kb_m) == (
        "A",
        -24.5,
        -51.25,
        30.48,
    )


def test_a_horizon_needs_no_headings(read):
    text = "# picked in 2020\n1000.5 2000 -850\n1025.5 2000 -999.25\n1050.5 2000 -860\n"
    [part], _ = read(text, "a.xyz", kind="horizon")
    assert columns(part) == {"x_m": [1000.5, 1050.5], "y_m": [2000, 2000], "twt_ms": [850, 860]}


def test_a_table_of_logs_gives_a_log_a_well(read):
    text = "WELL;DEPTH_MD;GR;NPHI (%);GROUP\nA;1;50;20;x\nA;2;60;-999;y\nB;1;70;30;y\n"
    (first, second), notes = read(text, "a.csv")
    np.testing.assert_array_equal(first.value["neutron"], [0.2, np.nan])
    assert second.value.curve("GROUP").names[int(second.value["GROUP"][0])] == "y"
    assert any(note.severity == "warning" and "taken as metres" in note.message for note in notes)


def test_columns_and_units_can_be_given(read):
    options = {"kind": "tops", "columns": {"top": "Topp", "md_m": "Dyp"}, "depth_unit": "ft"}
    [part], _ = read("Topp,Dyp\nBrent,1000\n", "a.csv", **options)
    assert columns(part) == {"top": ["Brent"], "md_m": [304.8]}
    with pytest.raises(InvalidInput, match="Did you mean 'md_m'"):
        read("Topp,Dyp\nBrent,1000\n", "a.csv", columns={"md": "Dyp"})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("well;top;md_m\nA;Brent;1,500\n", "line 2: '1,500'.*decimal or thousands"),
        ("well,top,md_m\nA,Brent,1500\nA,Ness,15O0\n", "line 3: .*'15O0', which is not a number"),
        ("well,top,md_m\nA,Brent,1500,5\nA,Ness,1600\n", "line 2: The row has 4 cells"),
        ("well,top,md_m\nA,Brent,1500\nA,Ne", "line 3: The last row is incomplete"),
        pytest.param(
            f"well,top,md_m\nA,Brent,1500\nA,{'x' * 200_000},1600\n",
            "line 3: A cell has",
            id="long",
        ),
        ('well,top,md_m\nA,"Brent,1500\nA,Ness,1600\n', "line 2: A quotation mark is never closed"),
        ("well,top,Depth (m TVDSS)\nA,Brent,1500\n", "not measured depths"),
        ("well,top,md (furlong)\nA,Brent,7\n", "not a known unit of length"),
        ("well,top\nA,Brent\n", "no md_m column among: well, top"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_line(read, text, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(text, "a.csv", kind="tops")


def test_a_facies_typed_two_ways_is_one_facies(read):
    text = "md_m,facies\n1,Shaly sand\n2,shaly\xa0Sand\n3,Shaly sand\n4,Sm\n5,SM\nLogged in 2020,\n"
    [part], _ = read(text, "a.csv")
    assert part.value["facies"].tolist() == ["Shaly sand"] * 3 + ["Sm", "SM"]


def test_one_stray_byte_does_not_garble_the_rest_of_utf8(read):
    [part], notes = read("well,top,md_m\nBlåmyr Sør,A".encode() + b"\xe7u,1\n", "a.csv")
    assert (part.header.name, notes[0].severity) == ("Blåmyr Sør", "warning")
