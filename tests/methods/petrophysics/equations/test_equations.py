import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bedset.core.errors import InsufficientData
from bedset.methods.petrophysics.equations import shale_volume, shaly_sand, water_resistivity
from bedset.methods.petrophysics.equations.archie import Pores, archie
from tests.support.published import PUBLISHED


def test_larionov_tertiary_gives_the_published_volumes():
    published = PUBLISHED["larionov_tertiary"]
    index, volume = np.array(published["igr_to_vsh"]).T
    assert shale_volume.larionov_tertiary(index) == pytest.approx(
        volume, abs=published["tolerance"]
    )


@pytest.mark.parametrize(
    ("name", "halfway"),
    [
        ("linear", 0.5),
        ("larionov_tertiary", 0.2162),
        ("larionov_older", 0.33),
        ("clavier", 0.3072),
        ("stieber", 0.25),
    ],
)
def test_each_gamma_ray_curve_runs_from_clean_to_shale(name, halfway):
    clean, middle, shale = shale_volume.FROM_GAMMA_INDEX[name](np.array([0, 0.5, 1]))
    assert (clean, middle) == pytest.approx((0, halfway), abs=1e-4)
    assert shale == pytest.approx(1, abs=0.011)


@given(
    porosity=st.floats(0.01, 0.4),
    sw=st.floats(0.03, 1),
    shale=st.floats(0, 0.9),
    rw=st.floats(0.01, 5),
    m=st.floats(1.3, 2.8),
    n=st.floats(1.3, 4),
)
def test_each_saturation_equation_inverts_its_forward_form(porosity, sw, shale, rw, m, n):
    pores, volume = Pores(np.array([porosity]), rw, 0.8, m, n), np.array([shale])
    clean = porosity**m / (0.8 * rw)

    def rt(conductivity):
        return np.array([1 / conductivity])

    indonesian = (shale ** (1 - shale / 2) / 3**0.5 + clean**0.5) ** 2 * sw**n
    found = [
        archie(rt(clean * sw**n), pores),
        shaly_sand.simandoux(rt(clean * sw**n + shale * sw / 3), pores, shale=volume, rsh=3),
        shaly_sand.indonesia(rt(indonesian), pores, shale=volume, rsh=3),
        shaly_sand.waxman_smits(rt(clean * sw**n * (1 + rw * shale / sw)), pores, b_qv=shale),
    ]
    assert np.concatenate(found) == pytest.approx(sw, rel=1e-6)


def test_counterion_conductance_in_brine_is_near_the_laboratory_value_at_room_temperature():
    assert shaly_sand.counterion_conductance(25, 0.05) == pytest.approx(3.83, rel=0.06)


def test_a_pickett_fit_is_not_flattened_by_noise_in_porosity():
    random = np.random.default_rng(1)
    porosity = random.uniform(0.08, 0.3, 2000)
    noise = random.lognormal(0, [[0.08], [0.16]], (2, 2000))
    line = water_resistivity.pickett(porosity * noise[0], 0.05 / porosity**2.1 * noise[1])
    assert (line.rw, line.m) == pytest.approx((0.05, 2.1), rel=0.04)


def test_a_cloud_is_no_water_line_unless_m_is_held():
    random = np.random.default_rng(1)
    porosity, resistivity = random.normal(0.2, 0.002, 200), random.lognormal(0, 0.1, 200)
    with pytest.raises(InsufficientData, match="no water line"):
        water_resistivity.pickett(porosity, resistivity)
    assert water_resistivity.pickett(porosity, resistivity, m=2).rw == pytest.approx(0.04, rel=0.03)
