"""Habits of the programs and people that write LAS, beyond those among the cases."""

import numpy as np
import pytest

HEAD = (
    "~V\nVERS. 2.0:\n~W\nNULL. -999.25:\nWELL. A-1 : WELL\n~C\nDEPT.M:\nGR.API:\nRHOB.K/M3:\n~A\n"
)
ROWS = "1.0 50.5 2300\n2.0 -999.25 2400\n3.0 70.0 2500\n"
HABITS = {
    "semicolons and decimal commas": HEAD + ROWS.replace(" ", ";").replace(".", ","),
    "an empty cell between tabs": HEAD + ROWS.replace(" ", "\t").replace("-999.25", ""),
    "an empty cell between commas": HEAD + ROWS.replace(" ", ", ").replace("-999.25", ""),
    "headings and a footer": f"{HEAD}DEPT GR RHOB\n{ROWS}END OF DATA\n",
    "carriage returns alone": (HEAD + ROWS).replace("\n", "\r"),
    "a space before the unit": HEAD.replace("DEPT.M:", "DEPT . M :") + ROWS,
    "a name against the dot": HEAD.replace("WELL. A-1 : WELL", "WELL.A-1:WELL") + ROWS,
    "version 1.2 laid out as 2.0": HEAD.replace("2.0", "1.2").replace(": WELL", ": Well name")
    + ROWS,
    "a spreadsheet's error word": HEAD + ROWS.replace("-999.25", "#N/A"),
    "another, and a remark": HEAD + ROWS.replace("-999.25 2400", "#VALUE! 2400 # washed out"),
    "a Dutch one between tabs": HEAD + ROWS.replace(" ", "\t").replace("-999.25", "#DEEL/0!"),
    "a huge null": HEAD + ROWS.replace("-999.25", "1.0E+30"),
    "a last row of nulls": HEAD + ROWS + "-999.25 -999.25 -999.25\n",
}


@pytest.mark.parametrize("kernel_bytes", [0, 10**9])
@pytest.mark.parametrize("habit", HABITS)
def test_the_log_is_the_same(read, monkeypatch, habit, kernel_bytes):
    monkeypatch.setattr("bedset.formats.las.words.KERNEL_BYTES", kernel_bytes)
    [part], _ = read(HABITS[habit], "a.las")
    log = part.value
    assert part.header.name == "A-1"
    expected = [[1, 2, 3], [50.5, np.nan, 70], [2.3, 2.4, 2.5]]
    np.testing.assert_array_equal([log.md_m, log["GR"], log["RHOB"]], expected)


def test_a_last_value_that_lacks_digits_is_a_doubt_even_at_the_stop_depth(read):
    _, notes = read(HEAD + ROWS[:-2], "a.las")
    assert any("its last value may lack digits" in note.message for note in notes)


def test_a_null_without_its_sign_is_missing_if_repeated_and_a_doubt_if_not(read):
    rows = ROWS.replace("-999.25", "999.25")
    [once], notes = read(HEAD + rows, "a.las")
    [twice], _ = read(HEAD + rows.replace("70.0", "999.25"), "a.las")
    assert (once.value.curve("GR").count, twice.value.curve("GR").count) == (3, 1)
    assert (notes[0].severity, notes[0].place) == ("warning", "a.las line 12")
