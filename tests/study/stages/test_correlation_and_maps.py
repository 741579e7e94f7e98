"""The [correlation] and [maps] tables of a study."""

import csv
import io
from dataclasses import replace

import lasio
import numpy as np
import pytest

from bedset.core.logs import Curve
from bedset.core.tables import Table
from bedset.formats.las import write_las
from bedset.formats.tables import write_csv
from bedset.study import read_study
from bedset.study.plots.style import save, styled
from bedset.study.runner import run_stages
from bedset.study.sections import Picture
from tests.support.folders import EXAMPLES
from tests.support.layered_field import layered_field, layered_well
from tests.support.textbook import errors_of_surfaces

DATA = '[data]\nlogs = "*.las"\nwells = "wells.csv"\ntops = "tops.csv"\n'


def run_on(wells, client, field, folder, tables, keys=""):
    places, tops = [], []
    for well in wells:
        name, codes = well.header.name, 1.0 + (well.log["GR"] > np.median(well.log["GR"]))
        log = well.log.with_curves(Curve("FACIES", codes, names={1: "sand", 2: "shale"}))
        (folder / f"{name}.las").write_bytes(write_las(well.header, log))
        places.append({"well": name, "x_m": well.header.x_m, "y_m": well.header.y_m})
        tops += [{"well": name, "top": top.name, "md_m": top.md_m} for top in well.tops]
    (folder / "wells.csv").write_bytes(write_csv(Table.from_rows(places)))
    (folder / "tops.csv").write_bytes(write_csv(Table.from_rows(tops)))
    (folder / "study.toml").write_text(
        f'field = "{field.name}"\n{keys}{DATA}{tables}', encoding="utf-8"
    )
    return run_stages(read_study(folder / "study.toml"), client, folder / "out")[1]


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_carried_tops_feed_the_maps_and_every_picture_draws(client, field, tmp_path):
    wells, truth = layered_field()
    wells[6] = replace(layered_well(6, ages=(0, 98)), tops=())
    tables = """
        [correlation]
        method = "principal_component"
        panels = [{ wells = ["W00", "W06", "W07"], flatten_on = "delta" }, {}]
        [maps]
        formats = ["zmap", "geojson"]
        surfaces = [{ property = "thickness_m", zone = "Alpha", method = "trend", degree = 2 }]
        alignments = [{ wells = ["W00", "W01"], zone = "Alpha", least_bed_m = 1, limit = 1 }]
        flow = [{ wells = ["W00", "W01"], zone = "Alpha", shale_facies = 2, realisations = 1 }]
        proximity = { field_wells = ["W00", "W04", "W05"], significance = 0.3 }
    """
    sections = run_on(wells, client, field, tmp_path, tables)
    missing = sections["correlation"].results["not_picked"]
    assert missing == [{"well": "W06", "top": "Delta", "status": "below_log"}]
    zones = rows_of(tmp_path / "out/tables/zones.csv")
    found = [float(r["thickness_m"]) for r in zones if (r["zone"], r["facies"]) == ("Alpha", "all")]
    assert found == pytest.approx(truth[:, 1] - truth[:, 0], abs=1.5)
    written = {path.name for path in (tmp_path / "out/maps").glob("alpha*")}
    endings = (".zmap", ".geojson", ".png", "-variance.zmap")
    assert written == {f"alpha-thickness-trend-2{ending}" for ending in endings}
    blocks = sections["correlation"].blocks + sections["maps"].blocks
    pictures = [block for block in blocks if isinstance(block, Picture)]
    assert len({picture.name for picture in pictures}) == 11
    with styled():
        for picture in pictures:
            save(picture.draw(), io.BytesIO(), "raw")


def test_maps_that_cannot_be_made_are_a_warning(client, field, tmp_path):
    sections = run_on(layered_field(2)[0], client, field, tmp_path, "[correlation]\n[maps]\n")
    assert "untested" in sections["correlation"].findings[-1]
    assert "A map takes three wells" in sections["maps"].notes[-1].message


def test_mcmurrays_blind_tops_meet_their_targets(client, public_data, tmp_path):
    study = read_study(EXAMPLES / "mcmurray.toml", public_data / "mcmurray")
    study.settings.ClearField("maps")
    run, _ = run_stages(study, client, tmp_path)
    logs = {well.header.uwi: (well.top_md_m, well.base_md_m) for well in run.field.wells()}
    picks = {(row["uwi"], row["top"]): row for row in rows_of(tmp_path / "tops.csv")}
    scored = []
    for row in rows_of(public_data / "mcmurray" / "tops-blind.csv"):
        pick = picks.get((row["well"], row["top"]), {"md_m": "inf", "uncertainty_m": "0"})
        if logs[row["well"]][0] <= float(row["md_m"]) <= logs[row["well"]][1]:
            error_m = abs(float(pick["md_m"]) - float(row["md_m"]))
            scored.append((error_m, float(pick["uncertainty_m"])))
    errors_m, widths_m = np.array(scored).T
    assert np.median(errors_m) <= 0.45
    assert np.mean(errors_m <= 2) >= 0.83
    assert np.mean(errors_m <= widths_m) == pytest.approx(0.8, abs=0.06)
    assert np.median(errors_m[widths_m > 2]) > 2 * np.median(errors_m[widths_m < 1])
    known, blind = (public_data / f"mcmurray/tops-{name}.csv" for name in ("known", "blind"))
    by_surfaces_m = errors_of_surfaces(run.field.wells(), rows_of(known), rows_of(blind))
    assert np.median(by_surfaces_m) == pytest.approx(2.6, abs=0.3)


def test_a_study_in_feet_writes_every_depth_and_place_in_them(client, field, tmp_path):
    wells, _ = layered_field()
    top = wells[0].tops[0]
    run_on(wells[:8], client, field, tmp_path, "[maps]\n", 'crs = "EPSG:26778"\nfeet = true\n')
    out = tmp_path / "out"
    first = rows_of(out / "tops.csv")[0]
    assert (first["top"], float(first["md_ft"])) == (top.name, pytest.approx(top.md_m / 0.3048))
    las = lasio.read(out / "wells/w00.las")
    assert (las.index_unit, las.index[0]) == ("FT", pytest.approx(wells[0].log.md_m[0] / 0.3048))
    grid = next((out / "maps").glob("*.irap"))
    west, east = map(float, grid.read_text().split()[4:6])
    places = [well.header.x_m * 3937 / 1200 for well in wells[:8]]
    assert west <= min(places) < max(places) <= east
    assert "Kansas_South" in grid.with_suffix(".prj").read_text()
