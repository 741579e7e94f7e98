"""Seeded properties: exact numbers, round trips, and no crash on a damaged file."""

import io
import random
from contextlib import suppress

import lasio
import numpy as np
import pyarrow.parquet as pq
import pytest
import segyio
from hypothesis import given, settings
from hypothesis import strategies as st

from bedset.core.errors import BedsetError
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.core.wells import WellHeader
from bedset.formats.las import write_las
from bedset.formats.segy import write_segy
from bedset.formats.tables import log_table, write_csv, write_parquet
from tests.support.folders import CASES

HEAD = "~V\nVERS. 2.0:\n~W\nWELL. A:\n~C\nDEPT.M:\nQ.:\n~A\n"
names = st.text("abcXYZ019/-_,#øЖ ", min_size=1, max_size=12).map(lambda text: f"W{text}1")


@pytest.fixture(params=[0, 10**9], ids=["kernel", "plain"])
def either_path(request, monkeypatch):
    for module in ("words", "writing"):
        monkeypatch.setattr(f"bedset.formats.las.{module}.KERNEL_BYTES", request.param)


def test_parsed_numbers_equal_pythons_exactly(read, either_path):
    chance = random.Random(1)
    words = ["0", "-0.0", "+.5", "5.", "9007199254740993", "0.1234567890123456789", "1E-320"]
    for _ in range(20_000):
        digits = "".join(chance.choices("0123456789", k=chance.randint(1, 22)))
        cut = chance.randint(0, len(digits))
        exponent = chance.choice(["", "", "", "e-7", "E+03"])
        words.append(f"{chance.choice(['', '-'])}{digits[:cut]}.{digits[cut:]}{exponent}")
    rows = "".join(f"{number / 10} {word}\n" for number, word in enumerate(words))
    [part], _ = read(HEAD + rows, "a.las")
    assert part.value["Q"].tobytes() == np.array(list(map(float, words))).tobytes()


@st.composite
def logs(draw):
    """Irregular depths, and values of 12 digits over 40 decades, with gaps."""
    chance = np.random.default_rng(draw(st.integers(0, 10_000)))
    rows = draw(st.integers(1, 60))
    md_m = np.cumsum(chance.integers(1, 5000, rows)) / 1000
    curves = []
    for number in range(draw(st.integers(1, 5))):
        raw = chance.normal(size=rows) * 10.0 ** chance.integers(-20, 20, rows)
        values = np.array([float(f"{value:.12g}") for value in raw])
        curves.append(
            Curve(f"Q{number}", np.where(chance.random(rows) < 0.2, np.nan, values), "psi")
        )
    return Log(md_m, tuple(curves))


def assert_same(read_back, log):
    np.testing.assert_array_equal(read_back.md_m, log.md_m)
    for curve, original in zip(read_back.curves, log.curves, strict=True):
        assert (curve.mnemonic, curve.unit) == (original.mnemonic, original.unit)
        np.testing.assert_array_equal(curve.values, original.values)


@settings(max_examples=40)
@given(log=logs(), name=names, uwi=names)
def test_las_is_read_back_by_us_and_by_lasio(read, either_path, tmp_path, log, name, uwi):
    header = WellHeader(name, uwi, x_m=459502.25, y_m=6539426.0, kb_m=31.0)
    (path := tmp_path / "a.las").write_bytes(write_las(header, log))
    [part], _ = read(path)
    assert part.header == header
    assert_same(part.value, log)
    theirs = lasio.read(path)
    assert (theirs.well.WELL.value, theirs.well.UWI.value) == (name, uwi)
    np.testing.assert_array_equal(theirs["Q0"], log["Q0"])


def test_the_names_of_codes_survive_las(read):
    facies = Curve("FACIES", np.array([30000.0, np.nan, 2]), names={2: "Shaly sand", 30000: "Grès"})
    [part], _ = read(write_las(WellHeader("A"), Log(np.arange(3.0), (facies,))), "a.las")
    assert part.value.curve("FACIES").names == facies.names


@settings(max_examples=40)
@given(log=logs())
def test_csv_and_parquet_are_read_back(read, log):
    [part], _ = read(write_csv(log_table(log)), "a.csv", kind="logs")
    assert_same(part.value, log)
    frame = pq.read_table(io.BytesIO(write_parquet(log_table(log)))).to_pandas()
    np.testing.assert_array_equal(frame["Q0 [psi]"], log["Q0"])


def test_a_formula_stays_text_and_is_read_back_as_typed(read):
    tops = ["=SUM(A1)", "+cmd", "@x", "-a"]
    text = write_csv(Table.of(well=["A"] * 4, top=tops, md_m=[1, 2, 3, 4]))
    assert [line.split(b",")[1][:1] for line in text.splitlines()[1:]] == [b"'"] * 4
    assert read(text, "tops.csv")[0][0].value["top"].tolist() == tops


@settings(max_examples=25)
@given(
    shape=st.tuples(st.integers(1, 4), st.integers(2, 5), st.integers(1, 30)),
    first=st.sampled_from([0, -100, 1200.5]),
    step=st.sampled_from([0.25, 2, 4]),
    axis=st.sampled_from(["time", "depth"]),
)
def test_segy_is_read_back_by_us_and_by_segyio(read, tmp_path, shape, first, step, axis):
    inline, crossline = np.indices(shape[:2]).reshape(2, -1) + 100
    x_m, y_m = 450000.25 + 12.5 * inline, 6700000.75 + 25.0 * crossline
    values = np.random.default_rng(0).normal(size=(len(inline), shape[2])).astype(np.float32)
    geometry = Geometry(inline, crossline, x_m, y_m, first, step, shape[2], axis)
    (path := tmp_path / "a.sgy").write_bytes(
        b"".join(write_segy(geometry, [values[:1], values[1:]]))
    )
    survey, _ = read(path)
    np.testing.assert_array_equal(np.concatenate(list(survey.blocks(3))), values)
    for key in ("inline", "crossline", "x_m", "y_m", "levels", "axis"):
        np.testing.assert_array_equal(getattr(survey.geometry, key), getattr(geometry, key))
    with segyio.open(path) as theirs:
        np.testing.assert_array_equal(segyio.tools.cube(theirs), values.reshape(shape))
        np.testing.assert_array_equal(theirs.samples, geometry.levels)


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at, span = chance.randrange(len(data) + 1), chance.choice([1, 1, 2, 8, 60])
        if data[3224:3226] and chance.random() < 0.7:
            at = chance.randrange(3200, 3840)
        word = chance.choice([b"~", b":", b".", b",", b"\n", b"-", b'"', b"\0", b"e99", b" ", b";"])
        junk = chance.randbytes(span)
        data[at : at + span] = chance.choice([b"", junk, junk, word, data[at : at + span] * 2])
    return bytes(data[: chance.randrange(len(data) + 1)] if chance.random() < 0.15 else data)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("ending", "times"), [("las", 30), ("csv", 80), ("sgy", 25), ("dlis", 1)])
def test_a_damaged_file_gives_a_result_or_one_of_our_errors(read, monkeypatch, ending, times):
    chance, results = random.Random(ending), 0
    paths = sorted(CASES.glob(f"*.{ending}"))
    for path in paths * times:
        monkeypatch.setattr("bedset.formats.las.words.KERNEL_BYTES", chance.choice([0, 10**9]))
        with suppress(BedsetError):
            found, _ = read(mutated(path.read_bytes(), chance), path.name)
            for part in found if isinstance(found, list) else found.blocks(5):
                if isinstance(getattr(part, "value", None), Log):
                    assert np.all(np.diff(part.value.md_m) > 0)
            results += 1
    assert results < len(paths) * times
