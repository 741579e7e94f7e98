"""Real logs from many exporters, against their own text. The facts are model-labelled."""

import gzip
import re

import numpy as np
import pytest

FOOT = 0.3048
# The curves that serve as gamma ray, density, neutron, sonic and deep resistivity, and the KB.
RIGHT = {
    "exports/logs/1001179067.las": ("GR - - AC RILD", 1298 * FOOT),
    "exports/logs/1001179069.las.gz": ("GR ZDEN CNC - -", 1298 * FOOT),
    "exports/logs/1044077638.las": ("GR - NPHI DT ILD", None),
    "exports/logs/1044170350.las.gz": ("GR RHOB NPHI DT ILD", None),
    "exports/logs/1044219060.las.gz": ("GR RHOB NPHI DT ILD", None),
    "exports/logs/1044753566.las.gz": ("GR RHOB NPLS DT ILD", 1340 * FOOT),
    "exports/logs/1044753578.las": ("GR RHOB NPLS CDTF ILD", 1326 * FOOT),
    "exports/logs/1044753589.las.gz": ("GR RHOB NPLS - ILD", 1254 * FOOT),
    "exports/logs/1044818666.las.gz": ("GR RHOB NPLS DT ILD", 1286 * FOOT),
    "exports/logs/1044839433.las.gz": ("GR RHOB NPLS DT ILD", 1130 * FOOT),
    "exports/logs/1044966704.las.gz": ("GR RHOB NPLS DT ILD", 1215 * FOOT),
    "exports/logs/1044966711.las": ("GR RHOB NPLS DT ILD", 1337 * FOOT),
    "exports/logs/12_continuous.las.gz": ("- GGKP NEU - -", None),
    "exports/logs/12_discrete.las": ("- - - - -", None),
    "rocks/660810-C-3H.las.gz": ("GR RHOB NPHI DT -", 22),
    "rocks/660810-E-3H.las.gz": ("GR RHOB NPHI DT -", 22),
    "rocks/7265_l0704_1973_comp.las.gz": ("GR RHOB NPHI DT -", 30.5),
    "rocks/AIG-CND.las.gz": ("GR_EDTC RHOZ NPOR - AF90", 2129 * FOOT),
    "rocks/CHEVRON.LAS.gz": ("GR RHOB NPHI - ILD", None),
    "rocks/Wellington_KGS-1-32-wDST2_LASv2.las.gz": ("GR RHOB NPHL - RT", 1272 * FOOT),
}
MAIN = ("gamma_ray", "bulk_density", "neutron", "sonic", "deep_resistivity")
# The changes of unit that these files call for: none, percent, and feet.
FACTORS = (1, 0.01, FOOT)


def raw_rows(path):
    """The null, the size of the depth unit and the rows, by the plainest reading of the text."""
    text = (
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    ).decode("latin-1")
    head, body = re.split(r"(?m)^\s*~A.*$", text)
    null = float(re.search(r"NULL\s*\.\S*\s+(\S+?)\s*:", head)[1])
    in_feet = re.search(r"STRT\s*\.F", head, re.IGNORECASE)
    lines = (line for line in body.splitlines() if not line.startswith("#"))
    return null, FOOT if in_feet else 1, np.array(" ".join(lines).replace(",", " ").split(), float)


@pytest.mark.parametrize("name", RIGHT)
def test_a_real_log_has_its_values_families_and_elevation(public_data, read, name):
    [part], _ = read(public_data / name)
    log, (serving, kb_m) = part.value, RIGHT[name]
    assert [log.curve(key).mnemonic if key in log else "-" for key in MAIN] == serving.split()
    assert part.header.kb_m == (kb_m and pytest.approx(kb_m))
    null, size, numbers = raw_rows(public_data / name)
    rows = numbers.reshape(-1, len(log.curves) + 1)
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    np.testing.assert_allclose(log.md_m, rows[:, 0] * size)
    for curve, column in zip(log.curves, np.where(rows == null, np.nan, rows).T[1:], strict=True):
        assert any(np.allclose(curve.values, column * k, equal_nan=True) for k in FACTORS), (
            curve.mnemonic
        )
    if "neutron" in log:
        assert 0.02 < np.nanmedian(log["neutron"]) < 0.45


def test_a_sandstone_neutron_converts_to_what_the_logging_company_gave_for_limestone(
    public_data, read
):
    [part], _ = read(public_data / "rocks/Wellington_KGS-1-32-wDST2_LASv2.las.gz")
    log = part.value
    for other, limestone, most in (
        ("NPHS", "NPHL", 0.005),
        ("DPHS", "DPHI", 0.001),
        ("DPHD", "DPHI", 0.001),
    ):
        assert np.nanmedian(np.abs(log.curve(other).on_limestone().values - log[limestone])) < most


def test_tables_of_logs_have_their_families(public_data, read):
    [alaska], _ = read(public_data / "exports/logs/WA1.txt")
    [north_sea], _ = read(public_data / "exports/logs/qsiwell2.csv")
    assert [alaska.value.curve(key).mnemonic for key in MAIN] == ["GR", "RHOB", "NPHI", "DT", "ILD"]
    assert alaska.value["neutron"][0] == pytest.approx(-0.000724)
    assert north_sea.value.curve("bulk_density").mnemonic == "RHO"
    assert north_sea.value["sonic"][0] == pytest.approx(304_800 / 2294.7)


def test_runs_that_share_an_api_number_are_one_well(public_data, field):
    field.ingest.upload(*(public_data / name for name in RIGHT if "logs/10" in name))
    assert len(field.wells()) == 11
    assert all(key in field.read_well("15-131-20161").log for key in MAIN)


def test_petrel_s_discrete_log_holds_down_among_its_continuous_ones(public_data, field):
    field.ingest.upload(*(public_data / name for name in RIGHT if "logs/12_" in name))
    well = field.read_well("12")
    rows = np.searchsorted(well.log.md_m, [2978.3, 2978.7, 3107.2, 3108])
    np.testing.assert_array_equal(well.log["facies"][rows], [8, 7, 11, np.nan])
    assert well.tvdss_at(np.array([2978.5064])) == pytest.approx([2118.85], abs=0.01)
