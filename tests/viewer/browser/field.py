import json

import numpy as np
import pytest

from tests.support.viewing import MARKUP

PURPLE = [123, 63, 160]


def results(site, folder):
    [path] = site.field.studies.export(folder, "results.json", name="study")
    return json.loads(path.read_text())


class Field:
    def test_the_table_has_each_wells_totals_and_can_be_searched(self, tab, site):
        page = tab.open(view="field")
        totals = [row for row in site.field.read_table("well-totals") if row["facies"] == "all"]
        assert {row[0]: row[4] for row in tab.rows("Wells")} == {
            row["label"]: f"{row['net_pay_m']:.1f}" for row in totals
        }
        tab.press("Pay")
        assert tab.rows("Wells")[0][0] == max(totals, key=lambda row: row["net_pay_m"])["label"]
        tab.choose("Zone", "Lower Sand")
        tab.type("Find a well", "demo 07")
        [zone] = (
            row
            for row in site.field.read_table("totals")
            if (row["label"], row["zone"], row["facies"]) == ("DEMO-07", "Lower Sand", "all")
        )
        page.reload()
        tab.settled()
        assert [(row[0], row[4]) for row in tab.rows("Wells")] == [
            ("DEMO-07", f"{zone['net_pay_m']:.1f}")
        ]

    def test_the_map_reads_its_grid_and_leads_to_a_well(self, tab, site):
        page = tab.open(view="field")
        tab.choose("Grid", "upper-sand-structure")
        grid = site.field.read_grid("upper-sand-structure")
        row, column = len(grid.y_m) // 3, len(grid.x_m) // 2
        said = tab.hover("Map", grid.x_m[column], grid.y_m[row])[1]
        assert float(said.split()[1]) == pytest.approx(grid.layers["value"][row, column], abs=0.5)
        header = site.field.read_well("DEMO-13").header
        page.mouse.click(*tab.spot("Map", header.x_m, header.y_m))
        tab.settled()
        assert tab.keys()["well"] == ["DEMO-13"]

    def test_the_contact_and_polygons_are_drawn_where_they_lie(self, tab, site, tmp_path):
        page = tab.open(view="field")
        outline = site.field.read_table("polygons/licence")
        edge = outline["x_m"][:2].mean(), outline["y_m"][0]
        assert tab.colour("Map", *edge) == pytest.approx(PURPLE, abs=60)
        [reservoir] = results(site, tmp_path)["volumetrics"]["reservoirs"]
        grid = site.field.read_grid(reservoir["grid"])
        base = grid.layers[f"surface_{len(reservoir['surfaces']) - 1}"]
        row, column = np.unravel_index(np.nanargmin(abs(base - grid.layers["contact"])), base.shape)
        places = [edge, (grid.x_m[column], grid.y_m[row])]
        for part, place in zip(("Polygons", "Contact"), places, strict=True):
            drawn = tab.colour("Map", *place)
            page.get_by_label(part).uncheck()
            tab.settled()
            assert tab.colour("Map", *place) != drawn, part
        assert tab.figure("oil_sm3") == pytest.approx(reservoir["volumes"]["oil_sm3"] / 1e6, 1e-3)

    def test_each_finding_and_warning_is_a_link_to_its_place(self, tab, site, tmp_path):
        page, found = tab.open(view="field"), results(site, tmp_path)
        assert page.locator("a.finding > :last-child").all_inner_texts() == found["findings"]
        page.get_by_text("Correlation carried").click()
        assert tab.keys()["view"] == ["correlation"]
        tab.open(view="field", list="warnings")
        said = page.locator("a.finding > :last-child").all_inner_texts()
        assert said == [warning["message"] for warning in found["warnings"]]
        page.get_by_text("The map ends at").click()
        assert tab.keys()["map"][0] in found["volumetrics"]["reservoirs"][0]["grid"]

    def test_names_from_files_stay_text(self, tab):
        for view in ("well", "correlation", "seismic", "field"):
            page = tab.open(view=view, well=MARKUP)
            assert not page.locator("img, b").count()
        assert page.get_by_role("link", name=MARKUP, exact=True).is_visible()
        assert page.get_by_text("<b>Modelled</b>").count() == 1

    def test_the_report_can_be_fetched(self, tab, site, tmp_path):
        with tab.open(view="changes").expect_download() as download:
            tab.press("Report")
        [report] = site.field.studies.export(tmp_path, "report.html", name="study")
        assert download.value.path().read_bytes() == report.read_bytes()
