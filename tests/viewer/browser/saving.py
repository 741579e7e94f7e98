import csv

import pytest

from bedset.study import read_study, run_study
from tests.support.viewing import STUDY


def alert(tab):
    return tab.page.locator(".notice").inner_text()


def data_files(site):
    files = (path for path in site.study.parent.rglob("*.*") if not path.name.startswith("study"))
    return {path: path.read_bytes() for path in files}


class Saving:
    def test_a_refused_value_is_explained_kept_and_never_saved(self, tab, site):
        page = tab.open(view="well", well="DEMO-07")
        tab.type("cutoffs.porosity", 12)
        assert "Give a fraction, not a percentage" in page.locator(".refusal").inner_text()
        assert page.locator("[aria-invalid=true]").input_value() == "12"
        tab.press("Save and run")
        assert alert(tab).startswith("Nothing was saved. 'cutoffs.porosity' must be between")
        assert site.study.read_text() == STUDY
        tab.type("cutoffs.porosity", 0.12)
        assert not page.locator(".refusal").count()

    def test_no_edit_is_lost_with_the_connection(self, tab, site):
        page = tab.open(view="well", well="DEMO-07")
        before = tab.figure("net_pay_m")
        page.context.set_offline(True)
        tab.type("rw", 0.2)
        assert "connection to the server is lost" in alert(tab)
        page.context.set_offline(False)
        page.locator(".notice").wait_for(state="detached")
        tab.settled()
        after = tab.figure("net_pay_m")
        assert after < before

        site.viewer.process.kill()
        site.viewer.process.wait()
        tab.press("Save and run")
        assert "Your edits are kept" in alert(tab)
        site.viewer = site.start_viewer(site.viewer.port)
        page.reload()
        assert "Open the latest link" in page.get_by_role("alert").inner_text()
        page.goto(f"{site.viewer.links()[-1]}&view=well&well=DEMO-07")
        tab.settled()
        assert tab.figure("net_pay_m") == after
        tab.faults[:] = [fault for fault in tab.faults if "net::ERR_" not in fault]

    def test_save_and_run_shows_what_moved_and_bedset_run_agrees(self, tab, site, tmp_path):
        data, before = data_files(site), site.field.read_well("DEMO-08").tops
        page = tab.open(view="well", well="DEMO-07")
        tab.press("Field")
        tab.type("rw", 0.07)
        tab.open(view="correlation", well="DEMO-08", top="Upper Sand")
        tab.type("Measured depth", moved := round(before[1].md_m + 4, 2))

        theirs = STUDY.replace("rw = 0.05", "rw = 0.06").replace("= 2.5", "= 2.4")
        site.study.write_text(theirs)
        tab.press("Save and run")
        assert "Someone has made 'rw' 0.06 for the field" in alert(tab)
        assert site.study.read_text() == theirs
        tab.press("Save mine over them")
        page.locator("progress[value]").wait_for()
        page.get_by_text("What moved from run 1 to run 2").wait_for()

        named = 'polygons = "licence.csv"\n'
        expected = theirs.replace("0.06", "0.07")
        expected = expected.replace(named, f'{named}corrected_tops = "study-corrected-tops.csv"\n')
        assert site.study.read_text() == expected
        assert data_files(site) == data
        tops = site.field.read_well("DEMO-08").tops
        assert [top.name for top in tops] == [top.name for top in before]
        assert (tops[1].md_m, tops[1].source, tops[2].source) == (moved, "given", "correlated")
        changes = {row[0]: row[1:] for row in tab.rows("Inputs that changed")}
        assert changes["petrophysics.parameters.rw"] == ["0.05", "0.07"]
        assert changes["wells/demo-08/tops: Upper Sand"][1] == f"{moved} m"
        assert not page.get_by_text("unsaved edit").is_visible()

        results = run_study(read_study(site.study), site.client, tmp_path)
        assert results["run"].endswith("@2")
        [reservoir] = results["volumetrics"]["reservoirs"]
        assert tab.figure("oil_sm3") == pytest.approx(reservoir["volumes"]["oil_sm3"] / 1e6, 1e-3)
        assert "\N{MINUS SIGN}" in page.locator(".tile .change").first.inner_text()
        with (tmp_path / "tables/well-totals.csv").open() as file:
            pays = {row["well"]: float(row["net_pay_m"]) for row in csv.DictReader(file)}
        assert tab.figure("net_pay_m") == pytest.approx(sum(pays.values()), abs=0.0051)
        tab.open(view="well", well="DEMO-08")
        assert tab.figure("net_pay_m") == pytest.approx(pays["DEMO-08"], abs=0.0051)
