"""Curves as the logging companies and their clients name them. The families are model-labelled."""

import numpy as np
import pytest

from tests.support.folders import FIXTURES
from tests.support.las_files import VALUES, las_text


def listed_curves():
    for group in (FIXTURES / "curve_families.txt").read_text(encoding="utf-8").split("\n\n")[1:]:
        title, *lines = group.splitlines()
        family, kind = title.strip("[]").split()
        yield from ((line, kind, family.replace("none", "")) for line in lines)


def warnings_in(notes):
    return [note.message for note in notes if note.severity == "warning"]


@pytest.mark.parametrize(("line", "kind", "family"), list(listed_curves()))
def test_a_curve_is_known_by_what_its_file_says_of_it(read, line, kind, family):
    [part], _ = read(las_text({line: kind}), "a.las")
    assert part.value.curves[0].family == family


def test_a_prefix_that_several_logs_share_hides_none_of_them(read):
    kinds = {"BRGR": "gamma", "BRDENS": "density", "BRNEUT": "percent", "BRDTP": "sonic"}
    curves = {f"{name}. :": kind for name, kind in (kinds | {"BRCALI": "caliper"}).items()}
    [part], _ = read(las_text(curves), "a.las")
    families = [curve.family for curve in part.value.curves]
    assert families == ["gamma_ray", "bulk_density", "neutron", "sonic", "caliper"]
    np.testing.assert_allclose(part.value["neutron"], VALUES["fraction"])


def test_a_unit_alone_gives_a_family_only_in_need_and_with_a_warning(read):
    [alone], notes = read(las_text({"Q7.G/C3 :": "density"}), "a.las")
    [beside], _ = read(las_text({"Q7.G/C3 :": "density", "RHOB.G/C3 :": "density"}), "a.las")
    assert (alone.value.curve("Q7").family, beside.value.curve("Q7").family) == ("bulk_density", "")
    assert "by its unit and values alone" in warnings_in(notes)[0]


def test_a_slowness_far_above_the_sonic_is_shear(read):
    [part], _ = read(las_text({"DT2R.US/F :": "shear", "DTCO.US/F :": "sonic"}), "a.las")
    assert part.value.curve("shear_sonic").mnemonic == "DT2R"


def test_a_lacking_log_is_a_warning_only_beside_a_curve_that_could_be_it(read):
    _, doubtful = read(las_text({"GR.API :": "gamma", "XQ. :": "density"}), "a.las")
    _, plain = read(las_text({"GR.API :": "gamma", "TENS.LB :": "thousands"}), "a.las")
    [warning] = warnings_in(doubtful)
    assert 'curve_aliases = { XQ = "bulk_density" }' in warning
    assert not warnings_in(plain)


def test_a_description_that_contradicts_a_sure_mnemonic_is_a_warning(read):
    [part], notes = read(las_text({"NPHI.V/V : Density porosity": "fraction"}), "a.las")
    assert "neutron" in part.value
    assert "its description says 'Density porosity'" in warnings_in(notes)[0]


def test_a_conductivity_and_a_velocity_stand_in_for_lacking_logs(read):
    [part], _ = read(las_text({"CILD.MMHO/M :": [200, 50], "VP.m/s :": [3048, 6096]}), "a.las")
    np.testing.assert_allclose(
        [part.value["deep_resistivity"], part.value["sonic"]], [[5, 20], [100, 50]]
    )


def test_the_headings_of_a_table_are_weighed_alike(read):
    text = "Depth (m),Gamma Ray (API),Bulk Density (kg/m3),Matrix Density (kg/m3)\n"
    text += "1,50,2300,2650\n2,60,2400,2660\n"
    [part], _ = read(text, "a.csv", kind="logs")
    assert [curve.family for curve in part.value.curves] == ["gamma_ray", "bulk_density", ""]


@pytest.mark.parametrize(
    ("line", "values", "right"),
    [
        ("NPHI.% :", [0.21, 0.25, 0.18], [0.21, 0.25, 0.18]),
        ("RHOB.G/C3 :", [2300, 2400, 2500], [2.3, 2.4, 2.5]),
        ("DT.US/F :", [400, 410, 420], [121.92, 124.968, 128.016]),
        ("NPHI.V/V :", [0.0021, 0.0025, 0.0018], None),
        ("TVD.M :", [6500, 6501.6, 6503.2], [1981.2, 1981.68768, 1982.17536]),
        ("TVD.M :", [2030, 2030.5, 2031], None),
        ("TVDSS.M :", [-6400, -6401.6, -6403.2], [-1950.72, -1951.20768, -1951.69536]),
    ],
)
def test_impossible_values_are_mended_if_one_reading_fits_and_else_unused(
    read, line, values, right
):
    [part], notes = read(las_text({line: values}), "a.las")
    [curve] = part.value.curves
    assert len(warnings_in(notes)) == 1
    assert bool(curve.family) == bool(right)
    np.testing.assert_allclose(curve.values, right or values)


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("NPHI.V/V :", [0.002, -0.01, 0.004]),  # anhydrite
        ("NPHI.PU :", [0.5, 0.8, 3.0]),  # tight limestone
        ("Z.M :", [2500, 2499.5, 2499]),  # high in the mountains
        ("TVDSS.M :", [1500.2, 1500.1, 1500.0]),  # a lateral that climbs
    ],
)
def test_unusual_but_possible_values_stand(read, line, values):
    [part], notes = read(las_text({line: values}), "a.las")
    assert part.value.curves[0].family
    assert not warnings_in(notes)


@pytest.mark.parametrize(
    ("line", "kind"), [("HROM.GRAMS/CC :", "density"), ("DX7.G/C3 : Bulk density", "percent")]
)
def test_a_main_log_that_only_its_unit_or_values_hide_is_a_warning(read, line, kind):
    [warning] = warnings_in(read(las_text({line: kind}), "a.las")[1])
    assert "No curve was recognised as bulk density" in warning


def test_a_jagged_curve_is_no_elevation_and_metres_that_say_feet_are_a_doubt(read):
    [impedance], _ = read(las_text({"Z. :": VALUES["thousands"] / 2}), "a.las")
    _, notes = read(las_text({"TVD.FT :": 1990 + np.arange(40) / 2}), "a.las")
    assert "elevation" not in impedance.value
    assert "If it is in m" in warnings_in(notes)[0]
