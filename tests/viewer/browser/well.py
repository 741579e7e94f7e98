import numpy as np
import pytest

SAVED = {"rw": 0.05, "shale_resistivity": 2.5}
WELL = "DEMO-07"
GREEN, WHITE = [46, 125, 50], [255, 255, 255]


def preview(site, overrides=(), tops=None, **parameters):
    calls = site.field.petrophysics
    return calls.preview(WELL, SAVED | parameters, overrides, tops=tops, model="petrophysics")


def pay(found):
    totals = found.well_totals
    return pytest.approx(totals["net_pay_m"][totals["facies"] == "all"][0], abs=0.0051)


def across(tab, title, share=0.5):
    """A pixel in the track that has this heading."""
    box = tab.page.locator(".heading", has_text=title).first.bounding_box()
    return box["x"] + share * (box["width"] - 1)


def reading(tab, mnemonic):
    return float(tab.page.locator(f"[data-curve={mnemonic}] .reading").inner_text())


def source(tab, key):
    return tab.page.locator(f"[data-key='{key}'] .source").inner_text()


def span(tab):
    axis = tab.axes("Logs")["y"]
    return axis["first"], axis["last"]


class Well:
    def test_the_cursor_reads_a_sample_in_either_depth(self, tab, site):
        well = site.field.read_well("DEMO-08")
        row = int(np.flatnonzero(well.log["PAY"] == 1)[40])
        md_m = well.log.md_m[row]
        [tvdss_m] = well.tvdss_at(np.array([md_m]))
        assert md_m - tvdss_m > well.header.kb_m + 1
        tab.open(view="well", well="DEMO-08", **{"from": md_m - 5, "to": md_m + 5})
        for measure, depth in (("MD", md_m), ("TVDSS", tvdss_m)):
            tab.press(measure)
            said = tab.hover("Logs", across(tab, "GR"), depth)
            assert said[:2] == [f"MD {md_m:.2f} m", f"TVDSS {tvdss_m:.2f} m"]
            facies = well.log.curve("FACIES")
            assert {"Pay", f"Facies {facies.names[int(facies.values[row])]}"} <= set(said)
            for mnemonic in ("GR", "PHIE", "SW"):
                assert reading(tab, mnemonic) == pytest.approx(well.log[mnemonic][row], rel=1e-3)
            assert tab.colour("Logs", across(tab, "Pay"), depth) == GREEN

    def test_it_zooms_from_the_whole_hole_to_a_metre_and_the_address_follows(self, tab, site):
        page, md_m = tab.open(view="well", well=WELL), site.field.read_well(WELL).log.md_m
        assert span(tab) == pytest.approx((md_m[0], md_m[-1]))
        tab.drag("Logs", (across(tab, "MD"), 2000), (across(tab, "MD"), 2040))
        assert span(tab) == pytest.approx((2000, 2040), abs=1)
        tab.hover("Logs", across(tab, "DT"), 2020)
        page.keyboard.down("Control")
        for _ in range(15):
            page.mouse.wheel(0, -100)
        page.keyboard.up("Control")
        tab.settled()
        top, base = span(tab)
        assert (base - top, top) == pytest.approx((1, 2019.5), abs=0.1)
        page.mouse.wheel(0, 300)
        tab.keys()
        page.reload()
        tab.settled()
        assert span(tab)[0] - top == pytest.approx(300 / tab.axes("Logs")["y"]["end"], abs=0.02)

    def test_the_user_chooses_curves_and_their_scales(self, tab):
        page = tab.open(view="well", well=WELL)
        titles = {"Zone", "Core", "Facies", "Lithology", "Reservoir", "Pay", "Flag"}
        assert set(page.locator(".upright").all_inner_texts()) == titles
        tab.press("Curves…")
        page.get_by_role("checkbox", name="DT", exact=True).uncheck()
        page.get_by_role("checkbox", name="BVW").check()
        tab.type("GR right", 200)
        page.reload()
        tab.settled()
        shown = page.locator(".name > :first-child").all_inner_texts()
        assert "BVW" in shown and "DT" not in shown and "Prob." in shown
        assert page.locator("[data-curve=GR] .ends > *").all_inner_texts() == ["0", "gAPI", "200"]

    def test_a_parameter_redraws_the_pay_and_can_be_undone(self, tab, site):
        tab.open(view="well", well=WELL, **{"from": 2000, "to": 2030})
        before, after = preview(site), preview(site, rw=0.2)
        assert (tab.figure("net_pay_m"), source(tab, "gr_clean")) == (pay(before), "picked")
        assert not tab.page.get_by_text("gave other pay").count()
        lost = (before.well.log["PAY"] == 1) & (after.well.log["PAY"] == 0)
        md_m = next(one for one in after.well.log.md_m[lost] if 2001 < one < 2029)
        assert tab.colour("Logs", across(tab, "Pay"), md_m) == GREEN
        tab.press("Field")
        tab.type("rw", "0,2")
        assert tab.figure("net_pay_m") == pay(after) != pay(before).expected
        assert tab.colour("Logs", across(tab, "Pay"), md_m) == WHITE
        tab.page.keyboard.press("Control+z")
        assert (tab.settled().get_by_label("rw", exact=True).input_value()) == "0.05"
        assert tab.figure("net_pay_m") == pay(before)
        tab.press("Redo")
        assert tab.figure("net_pay_m") == pay(after)

    def test_a_parameter_holds_for_a_well_a_zone_or_a_facies(self, tab, site):
        tab.open(view="well", well=WELL)
        tab.choose("saturation", "archie")
        tab.press("Field")
        tab.choose("Zone", "Lower Sand")
        tab.type("cutoffs.porosity", 0.22)
        tab.choose("Zone", "")
        tab.choose("Facies", "shaly sand")
        tab.type("m", 2.6)
        tab.choose("Facies", "")
        overrides = [
            {"well": WELL, "saturation": "archie"},
            {"zone": "Lower Sand", "cutoffs": {"porosity": 0.22}},
            {"facies": "shaly sand", "m": 2.6},
        ]
        found = preview(site, overrides)
        assert tab.figure("net_pay_m") == pay(found)
        assert [source(tab, key) for key in ("saturation", "rw", "cutoffs.porosity", "m")] == [
            *(f"well {WELL}", "field", "default; zone Lower Sand", "default; facies shaly sand")
        ]
        tab.press("Zones")
        [zone] = (r for r in found.totals if (r["zone"], r["facies"]) == ("Lower Sand", "all"))
        [shown] = (row for row in tab.rows("Totals by zone") if row[0] == "Lower Sand")
        assert shown[3].startswith(f"{zone['net_pay_m']:.1f}\N{MINUS SIGN}")

    def test_the_clean_and_shale_lines_can_be_dragged(self, tab, site):
        tab.open(view="well", well=WELL)
        picked = preview(site).parameters
        for key, to in (("gr_clean", 35), ("gr_shale", 90)):
            [line] = (r for r in picked if (r["parameter"], r["zone"]) == (key, "Upper Sand"))
            md_m = (line["top_md_m"] + line["base_md_m"]) / 2
            tab.drag("Logs", *((across(tab, "GR", one / 150), md_m) for one in (line["value"], to)))
        lines = {
            key: float(tab.page.get_by_label(key, exact=True).input_value())
            for key in ("gr_clean", "gr_shale")
        }
        assert lines == pytest.approx({"gr_clean": 35, "gr_shale": 90}, abs=2)
        assert tab.figure("net_pay_m") == pay(preview(site, [{"well": WELL, **lines}]))
        tab.press("Undo")
        assert [row[0] for row in tab.unsaved()] == ["gr_clean"]

    def test_the_water_line_can_be_dragged(self, tab, site):
        tab.open(view="well", well=WELL, panel="crossplot", plot="pickett")
        # Archie's line of water is Rt = Rw / porosity^m.
        tab.drag("Cross-plot", (0.05 / 0.2**2, 0.2), (0.1 / 0.2**2, 0.2))
        tab.drag("Cross-plot", (0.1 / 0.04**2, 0.04), (0.1 / 0.04**2.3, 0.04))
        shown = tab.figure("net_pay_m")
        moved = {row[0]: float(row[3]) for row in tab.unsaved()}
        assert moved == pytest.approx({"rw": 0.1, "m": 2.3}, rel=0.04)
        assert shown == pay(preview(site, [{"well": WELL, **moved}]))

    def test_the_water_line_is_that_of_the_depths_in_view(self, tab, site):
        tab.open(view="well", well=WELL, zone="Upper Sand")
        tab.type("rw", 0.2)
        top, base = (top.md_m for top in site.field.read_well(WELL).tops[1:3])
        window = {"from": top + 1, "to": base - 1}
        tab.open(view="well", well=WELL, panel="crossplot", plot="pickett", **window)
        tab.drag("Cross-plot", (0.2 / 0.2**2, 0.2), (0.1 / 0.2**2, 0.2))
        moved = [float(row[3]) for row in tab.unsaved()]
        assert moved == pytest.approx([0.2, 0.1], rel=0.04)

    def test_a_top_that_passes_another_is_warned_of_and_the_totals_fit(self, tab, site):
        page = tab.open(view="well", well=WELL)
        upper, lower = site.field.read_well(WELL).tops[1:3]
        tab.drag("Logs", *((across(tab, "Zone"), md_m) for md_m in (upper.md_m, lower.md_m + 3)))
        warning = page.get_by_text(f"{upper.name} is now below {lower.name}.")
        assert warning.is_visible()
        assert page.locator(".tiles").evaluate("tiles => tiles.scrollWidth <= tiles.clientWidth")
        tab.press("Undo")
        assert not warning.count()

    @pytest.mark.parametrize(
        "plot", ["neutron-density", "pickett", "porosity-permeability", "vsh-l-k", "any"]
    )
    def test_a_lasso_lights_its_samples_on_the_log(self, tab, site, plot):
        log = site.field.read_well(WELL).log
        density, neutron, sonic = (log[key] for key in ("bulk_density", "neutron", "sonic"))
        l_and_k = (100 * (density - 1) / (189 - sonic), 100 * (1 - neutron) / (189 - sonic))
        x, y, box = {
            "neutron-density": (neutron, density, (0.1, 0.3, 2.1, 2.35)),
            "pickett": (log["deep_resistivity"], log["PHIE"], (10, 300, 0.15, 0.5)),
            "porosity-permeability": (log["PHIT"], log["PERM"], (0.15, 0.38, 50, 5e4)),
            "vsh-l-k": (*l_and_k, (1.1, 1.35, 0.72, 0.9)),
            "any": (log["GR"], log["SW"], (5, 55, 0.05, 0.5)),
        }[plot]
        window = {"from": 1985, "to": 2050}
        tab.open(view="well", well=WELL, panel="crossplot", plot=plot, x="GR", y="SW", **window)
        left, right, low, high = box
        tab.drag("Cross-plot", (left, high), (right, high), (right, low), (left, low))
        inside = (x > left) & (x < right) & (y > low) & (y < high)
        inside &= (log.md_m >= 1985) & (log.md_m <= 2050)
        lit = int(tab.page.locator(".lit").inner_text().split()[0])
        assert lit == pytest.approx(inside.sum(), rel=0.03) and lit > 100
        amid = log.md_m[np.convolve(inside, np.ones(9), "same") == 9][0]
        edge = across(tab, "MD", 0.95)
        assert tab.colour("Logs", edge, amid) == [214, 36, 159]
        assert tab.colour("Logs", edge, 1987) == WHITE

    def test_a_top_can_be_dragged_on_the_log(self, tab, site):
        tab.open(view="well", well=WELL, panel="zones", **{"from": 1980, "to": 2020})
        [top] = (top for top in site.field.read_well(WELL).tops if top.name == "Upper Sand")
        tab.drag("Logs", (across(tab, "Zone"), top.md_m), (across(tab, "Zone"), 2005))
        [gross] = (row[1] for row in tab.rows("Totals by zone") if row[0] == "Upper Sand")
        [(_, _, _, moved)] = tab.unsaved()
        assert float(moved.split()[0]) == pytest.approx(2005, abs=0.1)
        totals = preview(site, tops={"Upper Sand": float(moved.split()[0])}).totals
        [zone] = (row for row in totals if (row["zone"], row["facies"]) == ("Upper Sand", "all"))
        assert gross.startswith(f"{zone['gross_m']:.1f}\N{MINUS SIGN}")
