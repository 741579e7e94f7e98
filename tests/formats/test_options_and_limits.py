"""What a user can override, and what no file may exceed."""

import gzip

import numpy as np
import pytest

from bedset.core.errors import LimitExceeded, UnreadableFile
from bedset.formats.options import SegyOptions
from tests.support.folders import CASES

PLAIN = (CASES / "control_plain.las").read_bytes()


def test_a_stated_unit_settles_a_refusal(read):
    [log], _ = read(CASES / "depth_unit_conflict.las", depth_unit="ft")
    [neutron], _ = read(CASES / "nphi_percent_labelled_fraction.las", units={"nphi": "%"})
    assert (log.value.md_m[0], neutron.value["NPHI"][0]) == (457.2, 0.24)


def test_an_alias_gives_a_curve_its_family_and_so_its_unit(read):
    text = PLAIN.replace(b"NPHI.V/V", b"MYNEU.")
    [part], _ = read(text, "a.las", curve_aliases={"myneu": "neutron"})
    assert part.value["neutron"][0] == pytest.approx(0.24)


def test_a_curve_that_cannot_be_in_its_unit_is_kept_from_the_methods(read):
    [part], [note, *_] = read(PLAIN.replace(b"RHOB.G/C3", b"DTS.US/F"), "a.las")
    assert "shear_sonic" not in part.value
    assert (note.severity, note.place) == ("warning", "a.las line 13")


def test_a_typing_slip_in_a_curve_is_refused_with_its_line(read):
    with pytest.raises(UnreadableFile, match=r"line 19: GR has '6O\.2500'"):
        read(PLAIN.replace(b"60.2500", b"6O.2500"), "a.las")


def test_segy_guesses_can_be_overridden(read):
    told = SegyOptions(193, 189, 185, 181, 0.5, sample_interval=3, first_sample=10, axis="depth")
    geometry = read(CASES / "dt_conflict.sgy", segy=told)[0].geometry
    assert (geometry.inline[0], geometry.crossline[0], geometry.x_m[0]) == (20, 101, 3_350_000)
    assert (geometry.axis, *geometry.levels[:2]) == ("depth", 10, 13)


def test_gzip_is_seen_through_whatever_the_name(read):
    [part], _ = read(gzip.compress(PLAIN), "a.bin")
    np.testing.assert_array_equal(part.value["RT"], [20, 12.5, 4, 2, 8])
    with pytest.raises(UnreadableFile, match="damaged or truncated"):
        read(gzip.compress(PLAIN)[:-20], "a.las.gz")


def test_a_decompression_bomb_is_refused(read):
    with pytest.raises(LimitExceeded, match="over 200 times its size"):
        read(gzip.compress(bytes(1 << 22)) * 50, "a.las.gz")


def test_an_oversized_file_is_refused_unread(read, tmp_path):
    with (path := tmp_path / "a.las").open("wb") as file:
        file.write(PLAIN)
        file.truncate((1 << 30) + 1)
    with pytest.raises(LimitExceeded, match="limit of 1 GiB"):
        read(path)


def test_too_many_curves_are_refused(read):
    with pytest.raises(LimitExceeded, match="over the limit of 5000"):
        read(PLAIN.replace(b"~ASCII", b"Q. :\n" * 5000 + b"~ASCII"), "a.las")
