import csv

import numpy as np
import pytest

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.study import read_study
from bedset.study.plots.style import save, styled
from bedset.study.runner import run_stages
from bedset.study.sections import Picture
from bedset.study.starter import starter_study
from tests.support.traps import LENGTH_M, ORIGIN, Trap, nodes, write_trap

TRAP = Trap(5)
SAND = {"top": "TopSand", "base": "BaseSand"}
PARAMETERS = {"rw": 0.05, "saturation": "archie", "matrix_density": 2.65, "fluid_density": 1.0}


def true_hydrocarbon_m3():
    """The integral of 0.25 (1 - 0.9 h^-0.4), from the height at which that is zero."""

    def filled_m(depth_m):
        height_m = np.maximum(TRAP.contact_m - depth_m, 0.9**2.5)
        return 0.25 * (height_m - 1.5 * height_m**0.6)

    column_m = filled_m(TRAP.top(nodes(201))) - filled_m(TRAP.base(nodes(201)))
    return column_m.sum() * (LENGTH_M / 200) ** 2


@pytest.fixture(scope="module")
def trapped(client, tmp_path_factory):
    field = client.field("test-trap")
    field.ingest.upload(*write_trap(TRAP, tmp_path_factory.mktemp("trap")))
    field.petrophysics.evaluate(parameters=PARAMETERS)
    return field


def test_logs_and_time_horizons_give_the_contact_and_the_volumes(trapped):
    response = trapped.mapping.estimate_volumes(SAND | {"oil_volume_factor": 1.25}, realisations=40)
    [found], [row] = response.reservoirs, trapped.read_table(response.table)
    assert (found.contacts[0].source, row["contact_tvdss_m"]) == (
        "logs",
        pytest.approx(TRAP.contact_m, abs=2),
    )
    assert row["bulk_m3"] == pytest.approx(TRAP.bulk_m3(), rel=0.1)
    assert row["pore_m3"] / row["bulk_m3"] == pytest.approx(0.25, rel=0.03)
    filled = true_hydrocarbon_m3() / TRAP.bulk_m3()
    assert row["hydrocarbon_m3"] / row["bulk_m3"] == pytest.approx(filled, rel=0.04)
    assert row["oil_stb"] == pytest.approx(row["hydrocarbon_m3"] / 1.25 * 6.28981, rel=1e-5)
    assert row["bulk_acre_ft"] == pytest.approx(row["bulk_m3"] / 1233.48, rel=1e-5)
    assert row["hydrocarbon_p90_m3"] < row["hydrocarbon_m3"] < row["hydrocarbon_p10_m3"]
    drivers = {one["driver"]: one for one in trapped.read_table(found.drivers)}
    assert drivers["petrophysics"]["hydrocarbon_p10_m3"] > 1.01 * row["hydrocarbon_m3"]
    assert drivers["petrophysics"]["bulk_p10_m3"] == pytest.approx(row["bulk_m3"])
    again = trapped.mapping.estimate_volumes(SAND | {"oil_volume_factor": 1.25}, realisations=40)
    assert again.receipt.cached


def test_the_wells_mean_saturation_overstates_the_volume(trapped):
    asked = [SAND | {"saturation_height": form, "name": form} for form in ("bulk_water", "mean")]
    by_height, mean = trapped.mapping.estimate_volumes(asked, realisations=0).reservoirs
    assert mean.volumes["hydrocarbon_m3"] > 1.02 * by_height.volumes["hydrocarbon_m3"]
    assert mean.saturations[0].blind_rms > 2 * by_height.saturations[0].blind_rms


def test_a_given_contact_that_the_logs_contradict_is_used_and_warned_of(trapped):
    asked = SAND | {"contact_tvdss_m": TRAP.contact_m - 40}
    response = trapped.mapping.estimate_volumes(asked, realisations=0)
    assert response.reservoirs[0].contacts[0].tvdss_m == TRAP.contact_m - 40
    assert any("against a contact at" in note.message for note in response.receipt.notes)


def test_pressures_give_a_gas_cap_and_the_free_water_level(field, tmp_path):
    gas_m, rows = TRAP.contact_m - 30, ["well,tvdss_m,pressure_bar"]
    for well, (top_m, base_m) in enumerate(
        zip(TRAP.top(TRAP.wells_m), TRAP.base(TRAP.wells_m), strict=True)
    ):
        for depth_m in np.linspace(top_m + 2, base_m - 2, 5):
            knots = [gas_m - 500, gas_m, TRAP.contact_m, TRAP.contact_m + 500]
            rows.append(f"W{well},{depth_m},{np.interp(depth_m, knots, [240, 250, 252.1, 303.1])}")
    (tmp_path / "rft.csv").write_text("\n".join(rows))
    field.ingest.upload(*write_trap(TRAP, tmp_path), tmp_path / "rft.csv")
    asked = SAND | {"porosity": 0.2, "water_saturation": 0.5, "gas_volume_factor": 0.004}
    [found] = field.mapping.estimate_volumes(asked, realisations=0).reservoirs
    [contact] = found.contacts
    assert contact.source == "pressures"
    assert (contact.gas_tvdss_m, contact.tvdss_m) == pytest.approx((gas_m, TRAP.contact_m), abs=0.1)
    cap_m = np.minimum(TRAP.base(nodes(201)), gas_m) - TRAP.top(nodes(201))
    gas_m3 = 0.1 * np.maximum(cap_m, 0).sum() * (LENGTH_M / 200) ** 2
    assert found.volumes["gas_sm3"] == pytest.approx(gas_m3 / 0.004, rel=0.15)
    assert "oil_sm3" not in found.volumes
    with pytest.raises(InsufficientData, match="No well has a saturation in it"):
        field.mapping.estimate_volumes(SAND, wells="W0")


@pytest.mark.parametrize(
    ("reservoir", "message"),
    [
        ({"top": "TopSnad"}, "Did you mean 'TopSand'"),
        ({"top": "BaseSand", "base": "TopSand"}, "does not lie below"),
        ({"top": "BaseSand"}, "Give the reservoir a base"),
        (SAND | {"porosity": 25}, "porosity must be from 0 to 0.6"),
        (SAND | {"gas_volume_factor": 250}, "gas_volume_factor must be"),
        (SAND | {"contact_tvdss_m": 2000, "gas_contact_tvdss_m": 2100}, "above the water's"),
        (SAND | {"areas": [{"name": "north"}]}, "either polygons, or an outline"),
    ],
)
def test_a_reservoir_that_cannot_be_is_refused(trapped, reservoir, message):
    with pytest.raises(InvalidInput, match=message):
        trapped.mapping.estimate_volumes(reservoir)


def test_reeks_surfaces_hold_their_known_volumes(field, public_data):
    surfaces = [public_data / f"reek/surfaces/{name}reek_rota.gri" for name in ("top", "base")]
    field.ingest.upload(*surfaces)
    known_m3 = {1620: 109.1e6, 1640: 211.3e6, 1700: 1047e6}
    between = {"top": "topreek_rota", "base": "basereek_rota"}
    asked = [between | {"contact_tvdss_m": level, "name": str(level)} for level in known_m3]
    found = field.mapping.estimate_volumes(asked, realisations=0).reservoirs
    assert [one.volumes["bulk_m3"] for one in found] == pytest.approx(
        [*known_m3.values()], rel=0.01
    )


def test_a_drafted_study_ends_with_its_volume_and_every_picture_draws(client, field, tmp_path):
    folder = tmp_path / field.name.removeprefix("fields/")
    write_trap(TRAP, folder)
    corners = ORIGIN + np.array([[0, 0], [4000, 0], [4000, 8000], [0, 8000], [0, 0]])
    (folder / "west.pol").write_text("".join(f"{x} {y} 0\n" for x, y in corners) + "999 999 999\n")
    text = starter_study(folder, folder)
    assert "\n[volumetrics]" in text
    stages = "[petrophysics.parameters]\nrw = 0.05\n[volumetrics]\nrealisations = 20\n"
    stages += 'reservoirs = { top = "Sand", areas = { polygons = "west" } }\n'
    (folder / "study.toml").write_text(text[: text.index("[conditioning]")] + stages)
    section = run_stages(read_study(folder / "study.toml"), client, tmp_path / "out")[1][
        "volumetrics"
    ]
    assert section.findings[0].startswith("Sand holds ")
    with (tmp_path / "out/tables/volumetrics.csv").open() as file:
        [row] = csv.DictReader(file)
    assert float(row["bulk_p90_m3"]) < float(row["bulk_m3"]) < float(row["bulk_p10_m3"])
    with (tmp_path / "out/tables/volume-parts.csv").open() as file:
        areas = {one["area"]: float(one["bulk_m3"]) for one in csv.DictReader(file)}
    assert areas["west 1"] + areas["elsewhere"] == pytest.approx(float(row["bulk_m3"]))
    pictures = [block for block in section.blocks if isinstance(block, Picture)]
    assert len(pictures) == 6
    for picture in pictures:
        with styled():
            save(picture.draw(), tmp_path / f"{picture.name.rpartition('/')[2]}.png")
