"""Damaged tables and horizons are read or refused, and harmless changes change nothing."""

import io
import random

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from bedset.core.errors import BedsetError
from tests.formats.tables import test_core_and_wellheads as plugs
from tests.formats.tables import test_surveys as stations
from tests.formats.tables import test_tops as tops
from tests.formats.test_horizons import DEPTHS, TIMES

FAMILIES = {
    "tops": [*tops.EXPORTS.values(), *tops.NAMELESS.values()],
    "surveys": [*stations.LISTINGS.values(), *stations.PATHS.values()],
    "checkshots": [text for _, text in stations.SHOTS.values()],
    "core": list(plugs.SHEETS.values()),
    "wells": [text for _, text in plugs.HEADS.values()],
    "horizon": [*TIMES.values(), *DEPTHS.values()],
}
HARMLESS = {
    "Windows": lambda text: b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode(),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "trailing space": lambda text: (text.replace("\n", " \n") + "\n\n").encode(),
}
ROUNDS = 300
SPLINTERS = [b"", b"\n", b" ", b",", b'"', b"-", b"nan", b"0", b"1e30", b"x", b"\xff", b"#", b"\t"]


def damaged(data, dice):
    at, size = dice.randrange(len(data)), dice.choice([0, 1, 1, 4, 20])
    lines = data.splitlines(keepends=True)
    row = dice.randrange(len(lines))
    return dice.choice(
        [
            data[:at] + dice.choice(SPLINTERS) + data[at + size :],
            data[:at] + dice.choice(SPLINTERS) + data[at + size :],
            data[: at + 1],
            b"".join(lines[:row] + lines[row + 1 :]),
            b"".join(lines[: row + 1] + lines[row:]),
        ]
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", FAMILIES)
def test_damage_gives_a_refusal_that_names_the_file_or_sound_values(read, kind):
    dice = random.Random(kind)
    for _ in range(ROUNDS):
        text = dice.choice(FAMILIES[kind])
        data = damaged(text if isinstance(text, bytes) else text.encode(), dice)
        try:
            parts, _ = read(data, "a.txt", kind=dice.choice(["", kind]))
        except BedsetError as refusal:
            assert str(refusal).startswith("a.txt"), data
            continue
        for part in (part for part in parts if part.kind not in ("logs", "wells", "core")):
            measured = part.value.columns.keys() - {"top", "rank", "north", "base_md_m", "z"}
            assert len(part.value), data
            assert all(np.isfinite(part.value[name]).all() for name in measured), data


@pytest.mark.parametrize("change", HARMLESS)
@pytest.mark.parametrize("kind", FAMILIES)
def test_the_way_that_text_is_saved_changes_nothing(read, kind, change):
    for text in (text for text in FAMILIES[kind] if isinstance(text, str)):
        plain, saved = (
            read(data, "a.txt", kind=kind)[0] for data in (text, HARMLESS[change](text))
        )
        for one, other in zip(plain, saved, strict=True):
            assert one.header == other.header, text
            np.testing.assert_equal(*(p.value and p.value.columns for p in (one, other)), text)


def parquet():
    saved = io.BytesIO()
    pq.write_table(pa.table({"Top": ["Heron", "Teal"], "MD": [1524.0, 1600.2]}), saved)
    return saved.getvalue()


def assert_read_or_refused(read, whole, name):
    dice = random.Random(name)
    for _ in range(100):
        try:
            parts, _ = read(damaged(whole, dice), name)
        except BedsetError as refusal:
            assert str(refusal).startswith(name)
            continue
        tables = [one.value for part in parts for one in (part, *part.beside) if one.kind == "tops"]
        assert all(np.isfinite(table["md_m"]).all() for table in tables)


def test_damaged_parquet_is_read_or_refused(read):
    assert_read_or_refused(read, parquet(), "a.parquet")


@pytest.mark.parametrize(
    "tops",
    ["~Tops\nHeron 9\n", "~Tops_Definition\nTOPN. :\nTOPT.M :\n~Tops_Data\nHeron 9\nTeal 10\n"],
)
def test_damaged_las_sections_are_read_or_refused(read, tops):
    text = f"~V\nVERS. 3.0 :\n~C\nDEPT.M :\nGR.GAPI :\n{tops}~A\n8 40\n11 50\n"
    assert_read_or_refused(read, text.encode(), "a.las")


def test_a_damaged_xls_is_read_or_refused(read, public_data):
    whole = (public_data / "exports/tops/F3-well-markers.xls").read_bytes()
    assert_read_or_refused(read, whole, "a.xls")
