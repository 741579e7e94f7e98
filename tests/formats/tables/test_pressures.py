import pytest

from bedset.core.errors import UnreadableFile
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.formats.tables.reading import read_table


def read(text):
    report = Report("tests.csv")
    return read_table(text.encode(), Options(), report), report


@pytest.mark.parametrize(
    ("headings", "row", "column"),
    [
        ("well,md_m,pressure_bar", "2000,200", "md_m"),
        ("Well,Depth (ft),Formation Pressure (psia)", "6561.68,2900.755", "md_m"),
        ("WELL,TVDSS [m],PFORM [MPa]", "-2000,20", "tvdss_m"),
        ("Well,MD (m),Mud pressure (bar),Pore pressure (barg)", "2000,240,198.987", "md_m"),
        ("Well,MD (m),Hydrostatic Pressure (kPa),Pressure (kPa)", "2000,24000,20000", "md_m"),
    ],
)
def test_pressures_are_told_by_their_headings_and_read_in_bar(headings, row, column):
    [part], _ = read(f"{headings}\nA,{row}\n")
    assert part.kind == "pressures"
    assert list(part.value) == [pytest.approx({column: 2000, "pressure_bar": 200}, abs=1e-3)]


def test_a_tight_test_is_left_out():
    [part], _ = read("well,md_m,pressure_bar\nA,2010,201\nA,2005,tight\nA,2000,200\n")
    assert part.value["md_m"].tolist() == [2000, 2010]


def test_a_unit_is_never_guessed_and_an_absurd_one_is_warned_of():
    with pytest.raises(UnreadableFile, match="has no unit"):
        read("well,md_m,pressure\nA,2000,200\n")
    _, report = read("well,md_m,pressure_bar\nA,2000,2900\n")
    assert any("Check the units" in note.message for note in report.notes)


def test_a_confining_pressure_leaves_a_table_of_plugs_core():
    [part], _ = read("well,md_m,Confining pressure (psi),porosity\nA,2000,800,0.2\n")
    assert part.kind == "core"


@pytest.mark.parametrize(("second", "kind"), [("Dunlin", "tops"), ("Brent", "pressures")])
def test_a_pressure_at_each_top_leaves_a_table_of_tops(second, kind):
    [part], _ = read(f"well,formation,md_m,pressure_bar\nA,Brent,2000,200\nA,{second},2100,210\n")
    assert part.kind == kind
