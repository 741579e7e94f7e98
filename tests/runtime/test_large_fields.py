"""A call on one well costs the same in any field, and the index that allows it never misleads."""

import shutil
import warnings

import numpy as np
import pytest
from prometheus_client import REGISTRY

from bedset.client import Client, StaleWarning
from bedset.core.errors import NotFound
from bedset.core.wells import WellHeader
from bedset.formats.las import write_las
from bedset.store import index
from bedset.store.encoding import Content
from bedset.store.manifests import Lineage
from bedset_services import embedded
from bedset_services.runtime.freshness import rule as freshness
from bedset_services.runtime.tasks.basis import get_shared
from tests.support.wells import make_log, put_plain_wells

MD = np.arange(2000, 2030, 0.5)


def write_wells(folder, count):
    for number in range(count):
        shale = np.sin(MD / 3 + number) > 0
        curves = {"GR": 30 + 80 * shale, "RHOB": 2.25 + 0.2 * shale, "RT": 2 + number / 50}
        las = write_las(WellHeader(f"W{number}"), make_log(MD, **curves))
        (folder / f"w{number}.las").write_bytes(las)
    return sorted(folder.glob("*.las"))


def requests_so_far():
    [metric] = (one for one in REGISTRY.collect() if one.name == "bedset_store_requests")
    return sum(sample.value for sample in metric.samples if sample.name.endswith("_total"))


@pytest.fixture(scope="module")
def two_fields(tmp_path_factory):
    """In each, every well's results rest on a water that all the wells gave."""
    folder = tmp_path_factory.mktemp("fields")
    files = write_wells(folder, 40)
    with embedded(folder / "store", progress=False) as client:
        for name, own in (("small", files[:4]), ("large", files)):
            field = client.field(name)
            field.ingest.upload(*own)
            field.conditioning.condition()
            field.petrophysics.evaluate(uncertainty={"realisations": 0})
    return folder


@pytest.fixture
def store(two_fields, tmp_path):
    return shutil.copytree(two_fields / "store", tmp_path / "store")


CALLS = {
    "read": lambda field, folder: field.read_well("W1"),
    "list": lambda field, folder: field.wells("W1"),
    "show": lambda field, folder: field.resource("wells/w1/logs/petrophysics"),
    "table": lambda field, folder: field.read_table("totals"),
    "preview": lambda field, folder: field.petrophysics.preview("W1"),
    "export": lambda field, folder: field.ingest.export_wells(folder / "out", "W1"),
    "edit": lambda field, folder: field.ingest.edit_tops("W1", {"Brent": 2010}),
    "condition": lambda field, folder: field.conditioning.condition("W1", resample=1),
    "upload": lambda field, folder: field.ingest.upload(folder / "w1.las", well="New"),
}


@pytest.mark.parametrize("call", CALLS)
def test_a_cold_server_asks_no_more_of_the_store_in_a_larger_field(two_fields, store, call):
    costs = []
    for name in ("small", "large"):
        with embedded(store, progress=False) as client:
            before = requests_so_far()
            CALLS[call](client.field(name), two_fields)
            costs.append(requests_so_far() - before)
    # An operation is polled, and reports, by the clock.
    assert costs[1] <= costs[0] + 6 * (call == "condition")


def test_one_well_is_still_judged_by_all_that_it_rests_on(store):
    with embedded(store, progress=False) as client:
        client.field("large").conditioning.condition("W30", resample=1)
    with embedded(store, progress=False) as client, pytest.warns(StaleWarning, match="w30"):
        client.field("large").read_well("W1")


def test_a_kept_verdict_spares_the_judging_but_never_outlasts_a_change(store, monkeypatch):
    monkeypatch.setattr(freshness, "_MANY_WELLS", 10)
    read = []
    monkeypatch.setattr(
        freshness, "get_shared", lambda *place: read.append(place) or get_shared(*place)
    )

    def cold_read():
        read.clear()
        with (
            embedded(store, progress=False) as client,
            warnings.catch_warnings(record=True) as said,
        ):
            warnings.simplefilter("always", StaleWarning)
            client.field("large").read_well("W1")
        return len(read), any("w30" in str(one.message) for one in said)

    # The evidence and the list of wells, and then only the list.
    assert [cold_read(), cold_read()] == [(2, False), (1, False)]
    with embedded(store, progress=False) as client:
        client.field("large").conditioning.condition("W30", resample=1)
    assert [cold_read(), cold_read()] == [(2, True), (1, True)]


def test_what_a_writer_left_unentered_when_it_died_is_found(store, troll, monkeypatch):
    with embedded(store, progress=False) as client:
        field, dying = client.field("large"), troll.store.catalog("large")
        with pytest.raises(SystemExit), dying.batch() as batch:
            batch.commit("fields/large/wells/w30/logs/w30", Content("deleted"), Lineage("tests"))
            raise SystemExit
        monkeypatch.setattr(index, "ABANDONED_S", -1)
        with pytest.warns(StaleWarning, match="w30 was deleted"):
            field.read_well("W1")
    assert len(troll.store.backend.keys("index/large/")) == 1


def test_the_manifests_stand_before_an_index_that_is_old_or_damaged(serve, troll, tmp_path):
    put_plain_wells(troll, "AB")
    with Client(serve(), progress=False) as client, warnings.catch_warnings(action="error"):
        field = client.field("troll")
        field.wells()
        kept = shutil.copytree(tmp_path / "store/index", tmp_path / "kept")
        put_plain_wells(troll, "CA")
        field.delete("wells/b")

        def put_back():
            shutil.rmtree(tmp_path / "store/index")
            shutil.copytree(kept, tmp_path / "store/index")

        for name, first_gamma in (("A", 101), ("C", 100)):
            put_back()
            assert field.read_well(name).log["GR"][0] == first_gamma
        put_back()
        with pytest.raises(NotFound):
            field.read_well("B")
        [key] = troll.store.backend.keys("index/")
        troll.store.backend.put(key, b"scratched")
        assert [well.label for well in field.wells()] == ["A", "C"]


def test_pins_that_no_message_has_room_for_are_kept_by_the_servers(serve, tmp_path, monkeypatch):
    monkeypatch.setattr("bedset.client.pinning._SENT_AS_THEY_ARE", 5)
    monkeypatch.setattr("bedset.client.pinning._KEPT_AT_ONCE", 20)
    files = write_wells(tmp_path, 40)
    with Client(serve(max_request_bytes=3500), progress=False) as client:
        ours, theirs = (client.field("troll", isolated=True) for _ in "12")
        ours.ingest.upload(*files[:20])
        ours.ingest.upload(*files[20:])
        ours.conditioning.condition(resample=1)
        ours.conditioning.condition("W7", resample=2)
        theirs.ingest.upload(files[3])
        theirs.conditioning.condition(resample=0.25)
        assert sum(map(len, ours._scope.revisions)) > 3500
        steps = {well.label: well.log.md_m[1] - well.log.md_m[0] for well in ours.read_wells()}
    assert steps == {f"W{number}": 2 if number == 7 else 1 for number in range(40)}
