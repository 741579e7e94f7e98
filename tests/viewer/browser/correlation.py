import numpy as np
import pytest

PANEL = "Correlation panel"


def below_sea(well, top):
    [md_m] = (one.md_m for one in well.tops if one.name == top)
    return well.tvdss_at(np.array([md_m]))[0]


class Correlation:
    def test_wells_are_picked_on_the_map_and_flattened_on_a_top(self, tab, site):
        page = tab.open(view="correlation")
        tab.press("Clear")
        wells = [site.field.read_well(name) for name in ("DEMO-13", "DEMO-08")]
        for well in wells:
            page.mouse.click(*tab.spot("Map", well.header.x_m, well.header.y_m))
        assert tab.keys()["wells"] == ["DEMO-13", "DEMO-08"]
        tab.choose("Flatten on", "Upper Sand")
        tab.press("Fit")
        for place, well in enumerate(wells):
            thickness_m = below_sea(well, "Lower Sand") - below_sea(well, "Upper Sand")
            for depth, top in ((0, "Upper Sand"), (thickness_m, "Lower Sand")):
                label, _, tvdss, name = tab.hover(PANEL, place + 0.3, depth)
                assert (label, name) == (well.label, top)
                assert float(tvdss.split()[1]) == pytest.approx(below_sea(well, top), abs=0.5)

    def test_the_most_uncertain_picks_come_first_and_can_be_accepted(self, tab, site):
        page, picks = tab.open(view="correlation"), site.field.read_table("correlation")
        carried = sorted(
            (pick for pick in picks if pick["status"] == "correlated"),
            key=lambda pick: -pick["uncertainty_m"],
        )
        queue = [row[:2] for row in tab.rows("Picks to review") if "±" in row[2]]
        assert queue == [[pick["label"], pick["top"]] for pick in carried]
        page.locator("tr", has_text="±").first.click()
        tab.press("Accept")
        assert [tab.keys()[key][0] for key in ("well", "top")] == queue[1]
        page.keyboard.press("Delete")
        assert tab.unsaved() == [
            [pick["top"], pick["label"], f"{pick['md_m']:g} m", fate]
            for pick, fate in zip(carried, ("accepted", "removed"), strict=False)
        ]

    def test_a_top_is_dragged_and_added_along_a_deviated_hole(self, tab, site):
        well = site.field.read_well("DEMO-08")
        depth = below_sea(well, "Lower Sand")
        window = {"from": depth - 20, "to": depth + 20}
        page = tab.open(view="correlation", wells=["DEMO-07", "DEMO-08"], **window)
        tab.drag(PANEL, (1.3, depth), (1.3, depth + 6))
        page.get_by_label("Top to add").fill("<b>Marker</b>")
        tab.press("Add")
        page.mouse.click(*tab.spot(PANEL, 1.3, depth - 10))
        edits = {row[0]: float(row[3].split()[0]) for row in tab.unsaved()}
        assert list(edits) == ["Lower Sand", "<b>Marker</b>"]
        placed = well.tvdss_at(np.array(list(edits.values())))
        assert placed == pytest.approx([depth + 6, depth - 10], abs=0.1)
