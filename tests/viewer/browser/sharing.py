"""The deployment's own viewer, behind the gateway."""

import os

import pytest

from tests.support.living_field import write_field
from tests.support.processes import eventually
from tests.support.viewing import Tab

SAVE = """async body => {
  const { ask } = await import("./calls/bridge.js");
  return ask("study/save", body).catch(error => error.status);
}"""


def signed_in(context, site, token):
    tab = Tab(context, site.shared_address)
    tab.open()
    tab.type("Token", token)
    return tab


class Sharing:
    def test_a_reader_can_look_and_preview_but_not_save(self, context, site):
        tab = signed_in(context, site, "guess")
        assert "not known" in tab.page.get_by_role("alert").inner_text()
        tab.type("Token", "reader")
        tab.page.get_by_role("link", name="small").click()
        tab.page.get_by_role("link", name="DEMO-07", exact=True).click()
        tab.settled()
        before = tab.figure("net_pay_m")
        tab.type("rw", 0.2)
        assert tab.figure("net_pay_m") < before
        assert tab.page.get_by_role("button", name="Save and run").is_disabled()
        assert (
            tab.page.evaluate(SAVE, {"study": "fields/small/studies/study"}) == "PERMISSION_DENIED"
        )
        assert not tab.faults

    def test_a_writer_saves_to_the_store_under_their_own_name(self, context, site, tmp_path):
        field = site.client.field("stored")
        field.ingest.upload(*write_field(tmp_path)[::5])
        field.studies.update({"petrophysics": {"uncertainty": {"realisations": 0}}}, revision=0)
        tab = signed_in(context, site, "writer")
        page = tab.open(study="fields/stored/studies/main")
        assert "has not been run" in page.locator("main").inner_text()
        tab.press("Save and run")
        page.get_by_role("link", name="A", exact=True).click()
        tab.type("rw", 0.08)
        tab.open(study="fields/stored/studies/main", view="correlation", well="A", top="Water")
        tab.type("Measured depth", 1040)
        tab.press("Save and run")
        page.get_by_text("What moved from run 1 to run 2").wait_for()
        stored = field.studies.get()
        [override] = stored.study.petrophysics.overrides
        assert (stored.author, override.well, override.rw.number) == ("writer", ["A"], 0.08)
        assert field.read_well("A").tops[1].md_m == 1040
        assert field.read_well("A").log["RW_USED"] == pytest.approx(0.08)
        field.ingest.edit_tops("A", {"Oil": 1002})
        page.reload()
        assert "tops has changed" in page.locator(".stale").inner_text()
        assert not tab.faults

    def test_it_takes_up_renewed_certificates(self, context, site):
        with (site.tls / "ca.crt").open("a") as file:
            file.write(os.linesep)
        eventually(lambda: site.shared.events("certificates renewed"))
        assert signed_in(context, site, "reader").rows("Studies")
