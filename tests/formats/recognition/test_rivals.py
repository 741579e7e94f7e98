"""Which of several curves serves, and on what scale."""

import numpy as np
import pytest

from bedset.methods.conditioning.resampling import resample
from bedset.methods.conditioning.splicing import splice
from tests.support.las_files import VALUES, las_text


@pytest.fixture
def log_of(read):
    return lambda *arguments, **more: read(las_text(*arguments, **more), "a.las")[0][0].value


@pytest.mark.parametrize(
    ("family", "kind", "best", "other"),
    [
        ("deep_resistivity", "resistivity", "RT.OHMM :", "ILD.OHMM :"),
        (
            "deep_resistivity",
            "resistivity",
            "RFORM.OHMM : True formation resistivity",
            "LLD.OHMM :",
        ),
        ("deep_resistivity", "resistivity", "AT90.OHMM :", "AT60.OHMM :"),
        ("deep_resistivity", "resistivity", "P40H.OHMM :", "A40H.OHMM :"),
        ("deep_resistivity", "resistivity", "ILD.OHMM :", "RES.OHMM :"),
        ("gamma_ray", "gamma", "GR.API :", "CGR.API :"),
        ("gamma_ray", "gamma", "GR.API :", "GR_RT.API :"),
        ("gamma_ray", "gamma", "GRC.API :", "GR.CPS :"),
        ("bulk_density", "density", "RHOB.G/C3 :", "RHOB_RAW.G/C3 :"),
        ("bulk_density", "density", "RHOZ.G/C3 :", "RHOB.G/C3 : Synthetic density (Gardner)"),
        ("sonic", "sonic", "DT_EDIT.US/F :", "DT.US/F :"),
        ("neutron", "fraction", "NPLS.V/V :", "NPSS.V/V :"),
        ("neutron", "fraction", "TNPH_LIM.V/V :", "TNPH_DOL.V/V :"),
    ],
)
def test_the_better_curve_serves_though_it_is_second_and_less_full(
    log_of, family, kind, best, other
):
    holed = np.where(np.arange(len(VALUES[kind])) == 5, np.nan, VALUES[kind])
    log = log_of({other: kind, best: holed})
    assert log.curve(family).mnemonic == best.partition(".")[0]
    np.testing.assert_allclose(log[family], holed)


def test_an_alias_puts_a_curve_first(read):
    text = las_text({"RT.OHMM :": "resistivity", "RD.OHMM :": "resistivity"})
    [part], notes = read(text, "a.las", curve_aliases={"RD": "deep_resistivity"})
    assert part.value.curve("deep_resistivity").mnemonic == "RD"
    assert [note.message for note in notes] == ["RD serves as deep resistivity, before RT."]


def test_a_curve_of_a_short_interval_is_carried_on_by_the_next_best(log_of):
    depth = np.arange(1000.0, 1200)
    true = np.where((depth >= 1100) & (depth < 1120), 12.0, np.nan)
    log = log_of({"ILD.OHMM :": np.full(200, 10.0), "RT.OHMM :": true}, depth=depth)
    np.testing.assert_array_equal(log["deep_resistivity"], np.nan_to_num(true, nan=10))
    np.testing.assert_array_equal(log["RT"], true)


def test_a_synthetic_curve_never_carries_a_measured_one_on(log_of):
    logged = np.where(np.arange(200) < 20, 2.3, np.nan)
    curves = {"RHOB_SYN.G/C3 :": np.linspace(2.2, 2.4, 200), "RHOB.G/C3 :": logged}
    np.testing.assert_array_equal(log_of(curves)["bulk_density"], logged)


@pytest.mark.parametrize("order", [1, -1])
def test_rank_and_scale_hold_between_runs(log_of, order):
    upper = {"ILD.OHMM :": np.full(40, 10.0), "NPHI.V/V :": np.full(40, 0.14), "GR.API :": "gamma"}
    lower = {"RT.OHMM :": np.full(40, 12.0), "NPHI.V/V :": np.full(40, 0.1)}
    runs = [log_of(upper, "MATR. SAND :"), log_of(lower, depth=2010 + 0.5 * np.arange(40))]
    log = resample(splice(runs[::order]))
    np.testing.assert_allclose(log["deep_resistivity"], np.where(log.md_m < 2010, 10, 12))
    np.testing.assert_allclose(log["neutron"], 0.1)


@pytest.mark.parametrize(
    ("line", "header"),
    [
        ("NPSS.V/V :", ""),
        ("NPHI_SAN.V/V :", "MATR. LIME :"),
        ("NPOR.V/V : Neutron porosity (sandstone matrix)", ""),
        ("NPHI.V/V : Porosidade neutrão, matriz arenito", ""),
        ("NPHI.V/V :", "~P | MATR. SANDSTONE : Neutron matrix"),
        ("NPHI.V/V :", "~P | MATR.SAND : Rock matrix for neutron porosity corrections"),
        ("CNC.V/V :", "~P | MATR. 1.0000 : NEUTRON MATRIX (0=LIME,1=SAND,2=DOLO)"),
        ("TNPH.V/V :", "~P | NEUM. SS : Neutron matrix"),
    ],
)
def test_a_sandstone_neutron_reaches_methods_as_limestone(log_of, line, header):
    log = log_of({line: [0.14, 0.24]}, header)
    # The rule of thumb of every chart book: sandstone reads four units above limestone.
    np.testing.assert_allclose(log["neutron"], [0.10, 0.20], atol=0.006)
    np.testing.assert_array_equal(log.curves[0].values, [0.14, 0.24])


@pytest.mark.parametrize(
    ("line", "header", "matrix", "fluid"),
    [
        ("DPSS.V/V :", "", 2.65, 1),
        ("DPHI.V/V : Density porosity (2.68 g/cc)", "", 2.68, 1),
        ("DPHI.V/V :", "~P | MDEN.K/M3 2650 : | FD.K/M3 1100 :", 2.65, 1.1),
        ("DPHI.V/V :", "~P | MATR. DOLO :", 2.87, 1),
        ("DPHI_2710.V/V :", "~P | MDEN.G/C3 2.65 :", 2.71, 1),
    ],
)
def test_a_density_porosity_reaches_methods_as_limestone(log_of, line, header, matrix, fluid):
    log = log_of({line: (matrix - VALUES["density"]) / (matrix - fluid)}, header)
    np.testing.assert_allclose(
        log["density_porosity"], (2.71 - VALUES["density"]) / 1.71, atol=1e-6
    )


def test_the_bulk_density_proves_a_density_porosity_s_matrix_and_casts_doubt_on_the_neutron(read):
    porosity = (2.65 - VALUES["density"]) / 1.65
    curves = {"DPHI.V/V :": porosity, "RHOB.G/C3 :": "density", "NPHI.V/V :": "fraction"}
    [part], notes = read(las_text(curves), "a.las")
    [told], _ = read(las_text(curves), "a.las", matrix="sandstone")
    assert part.value.curve("DPHI").matrix_density == 2.65
    assert any("NPHI does not state its matrix" in note.message for note in notes)
    assert told.value.curve("NPHI").matrix == "sandstone"


def test_a_code_holds_down_to_the_next_row_beyond_the_other_logs_too(log_of):
    beds = log_of({"ZONE. :": [1, 2, 3, 4, np.nan]}, depth=[1990, 2001, 2002, 2003, 2030])
    log = splice([beds, log_of({"GR.API :": "gamma"})])
    thickness = [log.thickness_m[log["ZONE"] == code].sum() for code in (1, 2, 3, 4)]
    np.testing.assert_allclose(thickness, [11, 1, 1, 27])
    np.testing.assert_allclose(beds.thickness_m, [11, 1, 1, 27, 0])
