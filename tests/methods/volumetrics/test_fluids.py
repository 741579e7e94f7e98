import numpy as np
import pytest

from bedset.core.errors import InsufficientData
from bedset.core.tables import Table
from bedset.methods.volumetrics.fluids import contacts
from bedset.methods.volumetrics.fluids.pressures import fluid_column
from bedset.methods.volumetrics.fluids.saturation_height import fit_saturation


def logged(*wells):
    """Each well is the top and base of its sand, and its contact."""
    random, tables = np.random.default_rng(0), []
    for number, (top_m, base_m, contact_m) in enumerate(wells):
        depth_m = np.arange(top_m, base_m, 0.25)
        water = np.where(depth_m < contact_m, 0.25, 0.95) + random.normal(0, 0.07, len(depth_m))
        same = {"label": f"W{number}", "net": 1.0, "thickness_m": 0.25, "porosity": 0.2}
        columns = {name: np.full(len(depth_m), value) for name, value in same.items()}
        tables.append(Table.of(tvdss_m=depth_m, water_saturation=water, **columns))
    return contacts.tested(Table.concatenate(tables))


@pytest.mark.parametrize(
    ("wells", "source", "ends_m"),
    [
        ([(2000, 2030, 2050), (2035, 2070, 2050)], "logs", (2050, 2050)),
        ([(2000, 2030, 2050), (2080, 2110, 2050)], "down-to and up-to", (2030, 2080)),
        ([(2000, 2030, 2050), (2010, 2040, 2050)], "down-to and spill", (2040, 2200)),
    ],
)
def test_a_contact_is_cut_or_else_bounded(wells, source, ends_m):
    found = contacts.contact_from_logs(logged(*wells), spill_m=2200)
    assert found.source == source
    assert (found.shallowest_m, found.deepest_m) == pytest.approx(ends_m, abs=0.5)
    assert not contacts.wells_against(logged(*wells), found)


def test_wet_wells_give_no_contact():
    assert contacts.contact_from_logs(logged((2000, 2100, 0)), 2200) is None


@pytest.mark.parametrize(("own_m", "shown"), [(2090, "hydrocarbon down to"), (2015, "water up to")])
def test_a_well_of_another_block_is_named(own_m, shown):
    net = logged(*[(2000, 2100, 2050)] * 4, (2000, 2100, own_m))
    found = contacts.wells_against(net, contacts.contact_from_logs(net, 2200))
    assert found == {"W4": f"{shown} {own_m} m"}


def pressures(depths_m, gas_m=0.0):
    oil = 0.068 * (np.clip(depths_m, gas_m, 2100) - 2100)
    fluids = 0.102 * np.maximum(depths_m - 2100, 0) + oil + 0.02 * np.minimum(depths_m - gas_m, 0)
    return 215 + fluids + np.random.default_rng(1).normal(0, 0.02, len(depths_m))


def test_gradients_meet_at_the_contacts_despite_a_supercharged_test():
    depths_m = np.arange(1990, 2160, 7.0)
    bars = pressures(depths_m, gas_m=2040)
    bars[10] += 3
    found = fluid_column(depths_m, bars)
    assert (found.gas.tvdss_m, found.water.tvdss_m) == pytest.approx((2040, 2100), abs=1.5)
    assert list(fluid_column(depths_m, pressures(depths_m)).gradients) == ["oil", "water"]


@pytest.mark.parametrize("depths_m", [np.arange(2000, 2090, 6.0), np.arange(2110, 2200, 6.0)])
def test_one_gradient_gives_no_contact(depths_m):
    with pytest.raises(InsufficientData, match="gradient of hydrocarbon over one of water"):
        fluid_column(depths_m, pressures(depths_m))


@pytest.mark.parametrize("form", ["bulk_water", "leverett"])
def test_each_facies_function_is_recovered_and_beats_its_rivals_in_blind_wells(form):
    random = np.random.default_rng(0)
    height_m, porosity = random.uniform((0.1, 0.12), (90, 0.3), (1500, 2)).T
    permeability_md, is_fine = 10 ** random.uniform(0.5, 3.5, 1500), random.random(1500) < 0.4
    scale = np.where(is_fine, 1.6, 1.0)
    water = {
        "bulk_water": 0.12 * scale * height_m**-0.35 / porosity,
        "leverett": 0.1 + 4 * scale * (height_m * np.sqrt(permeability_md / porosity)) ** -0.45,
    }[form]
    samples = Table.of(
        label=(height_m // 15).astype(str),
        facies=np.where(is_fine, "fine", "coarse"),
        height_m=height_m,
        porosity=porosity,
        permeability_md=permeability_md,
        thickness_m=np.ones(1500),
        water_saturation=np.minimum(water, 1) + random.normal(0, 0.02, 1500),
    )
    fits = {one: fit_saturation(samples, one) for one in ("bulk_water", "leverett", "mean")}
    assert min(fits, key=lambda one: fits[one].blind_rms) == form
    a, b = {"bulk_water": (0.12, -0.35), "leverett": (4, -0.45)}[form]
    coarse, fine = (fits[form].functions[facies] for facies in ("coarse", "fine"))
    assert (coarse.a, fine.a, coarse.b, fine.b) == pytest.approx((a, 1.6 * a, b, b), rel=0.08)
