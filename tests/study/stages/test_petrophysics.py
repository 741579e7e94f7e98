import csv
import io
import uuid
from dataclasses import replace

import lasio
import numpy as np
import pandas as pd
import pytest

from bedset.core.errors import InvalidInput
from bedset.core.tables import Table
from bedset.formats.las import write_las
from bedset.formats.tables import write_csv
from bedset.study.plots.style import save, styled
from bedset.study.runner import run_stages
from bedset.study.sections import Listing, Picture
from bedset.study.study_file import read_study
from tests.support.folders import EXAMPLES
from tests.support.shaly_sands import TRUE, modelled, with_curves, without
from tests.support.textbook import blind_error_of_a_line

ROCKS = [modelled(0, cored=True), modelled(1)]
KNOWN = "".join(f"{key} = {value}\n" for key, value in TRUE.items() if key not in ("rw", "m"))


@pytest.fixture
def study(tmp_path, client):
    """Runs some tables on wells, of which only the first has tops, and gives the section."""

    def run(tables, wells):
        for well in wells:
            header = replace(well.header, uwi=f"UWI {well.label}")
            (tmp_path / f"{well.label}.las").write_bytes(write_las(header, well.log))
        tops = [{"well": "W-0", "top": top.name, "md_m": top.md_m} for top in wells[0].tops]
        (tmp_path / "tops.csv").write_bytes(write_csv(Table.from_rows(tops)))
        core = ROCKS[0].well.core
        (tmp_path / "core.csv").write_bytes(write_csv(core.with_columns(well=["W-0"] * len(core))))
        data = 'logs = "*.las"\ntops = "tops.csv"\n' + 'core = "core.csv"\n' * bool(wells[0].core)
        text = f'field = "f{uuid.uuid4().hex[:8]}"\n[data]\n{data}{tables}'
        (tmp_path / "study.toml").write_text(text)
        _, sections = run_stages(read_study(tmp_path / "study.toml"), client, tmp_path / "out")
        return sections["petrophysics"]

    return run


def drawn(section):
    pictures = [block for block in section.blocks if isinstance(block, Picture) and block.in_report]
    with styled():
        for picture in pictures:
            save(picture.draw(), io.BytesIO(), "raw")
    return [picture.name.split("/")[1] for picture in pictures]


def test_the_summary_adds_up_to_the_true_pay_and_every_picture_draws(study, tmp_path):
    tables = f'[petrophysics.parameters]\n{KNOWN}m = 2\nrw = 0.05\nporosity = "density"\n'
    tables += 'shale_volume = ["linear", "neutron_density"]\nshale_neutron = 0.2\n'
    tables += '[[petrophysics.overrides]]\nfacies = 3\nmatrix_density = 2.71\nwell = "W-0"\n'
    section = study(tables, [ROCKS[0].well, without(ROCKS[1].well, "FACIES")])
    rows = list(csv.DictReader((tmp_path / "out/summary.csv").read_text().splitlines()))
    first = [row for row in rows if (row["well"], row["uwi"]) == ("W-0", "UWI W-0")]
    assert sum(float(row["gross_m"]) for row in rows) == pytest.approx(400)
    assert sum(float(row["net_pay_m"]) for row in first) == pytest.approx(0.2 * ROCKS[0].pay.sum())
    assert [(row["zone"], row["facies"]) for row in rows if row not in first] == [("all", "all")]
    assert "permeability by a factor of" in section.findings[1]
    assert "porosity" not in section.findings[1]
    kinds = "totals cutoffs drivers porosity-permeability core pickett triangle pay pay"
    assert drawn(section)[:9] == kinds.split()


def test_the_report_states_the_water_the_lithology_the_flags_and_the_guards(study):
    poor, rich = modelled(0, cored=True, contact=0.2).well, modelled(1).well
    poor = with_curves(poor, CALI=8.5 + 4 * (poor.log.md_m > 1190), BS=8.5)
    section = study("[petrophysics.calibration]\nrock_types = true\n", [poor, rich])
    listings = {b.caption.split(";")[0]: b.rows for b in section.blocks if isinstance(b, Listing)}
    assert listings["What was flagged, in the curve LOG_FLAG"][0][::2] == ("bad hole", 10, "W-0")
    assert {row[0] for row in listings["The field's water"]} == {"Oil", "Water", "all"}
    assert "Facies and lithology" in listings
    assert "Rw was picked" in section.findings[-1]
    assert {"water", "rock-types"} <= set(drawn(section))
    plots = [b.name for b in section.blocks if isinstance(b, Picture) and "/pay/" in b.name]
    assert plots[0] == "petrophysics/pay/uwi-w-1-1"
    assert plots[-1].startswith("petrophysics/pay/uwi-w-0")


def test_a_calibration_with_no_skill_is_said_not_to_be_used(study):
    other_rock = replace(ROCKS[0].well, log=modelled(7).well.log)
    section = study("[petrophysics]\n", [other_rock])
    assert "too little skill, and is not used" in section.findings[1]
    [guards] = (b for b in section.blocks if isinstance(b, Listing) and "guard" in b.caption)
    assert guards.rows[0][0] == "The calibration of porosity"


def test_a_water_zone_gives_the_field_its_rw(study):
    wells = [without(modelled(0, shale_resistivity=1e4).well, "DT")]
    tables = (
        f'[petrophysics.pickett]\nzone = "Water"\nfacies = 1\n[petrophysics.parameters]\n{KNOWN}'
    )
    section = study(tables, wells)
    assert section.results["pickett"]["rw"] == pytest.approx(0.05, rel=0.05)
    assert not any("was picked" in finding for finding in section.findings)
    with pytest.raises(InvalidInput, match="only one"):
        study(f"{tables}rw = 0.05\n", wells)


def test_a_field_with_no_resistivity_reports_reservoir(study):
    section = study("[petrophysics]\n", [without(modelled(0).well, "RT", "NPHI")])
    assert section.findings[0].endswith("With no saturation, pay is unknown.")
    assert drawn(section) == ["totals"]


def test_volve_f12_reproduces_the_operator(client, public_data, tmp_path):
    study = read_study(EXAMPLES / "volve-f12.toml", public_data / "volve")
    run, _ = run_stages(study, client, tmp_path)
    [well] = run.field.read_wells()
    theirs = lasio.read(public_data / "volve/F-12/operator.las")
    hugin = (theirs.index >= 3126) & (theirs.index <= 3280)

    def error(ours, name, scale=np.asarray):
        at_their_depths = np.interp(theirs.index[hugin], well.log.md_m, well.log[ours])
        return np.median(np.abs(scale(at_their_depths) - scale(theirs[name][hugin])))

    assert max(error("PHIT", "PHIF"), error("VSH", "VSH"), error("SW", "SW")) < 0.001
    assert error("PERM", "KLOGH", np.log10) < 0.01


def test_volve_19a_beats_the_operator_on_cores_left_out(client, public_data, tmp_path):
    study = read_study(EXAMPLES / "volve-19a.toml", public_data / "volve")
    found = run_stages(study, client, tmp_path)[1]["petrophysics"].results["calibration"]
    assert found["permeability"]["folds"] == 7
    core = pd.read_csv(public_data / "volve/19A/core.csv").dropna(subset="CKHL")
    logs = pd.read_csv(public_data / "volve/19A/logs.csv", skiprows=[1])
    density = np.interp(core["DEPTH"], logs["DEPTH"], logs["RHOB"])
    by_line = blind_error_of_a_line(density, np.log10(core["CKHL"].values), core["CORE_NO"].values)
    assert found["permeability"]["blind"]["rms"] < by_line == pytest.approx(0.96, abs=0.01)
    assert found["porosity"]["blind"]["rms"] <= 0.044
