"""Lost replies, broken connections, silence and a busy neighbour, against real servers."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import numpy as np
import pytest

from bedset.client import Client
from bedset.core.errors import Overloaded, Unavailable
from bedset.core.volumes import Geometry
from bedset.formats.segy import write_segy
from bedset.v1 import conditioning_pb2, conditioning_pb2_grpc, ingest_pb2, ingest_pb2_grpc
from bedset_services.ingest.catalog.service import CatalogServicer
from bedset_services.runtime.host.scratch import scratch_folder
from bedset_services.runtime.operations.ledger import Ledger
from tests.support.processes import bedset, eventually
from tests.support.relay import Relay
from tests.support.wells import put_plain_wells

TRACES = np.random.default_rng(0).normal(size=(2000, 1000)).astype(np.float32)


def relay_to(address, **options):
    return Relay(int(address.rpartition(":")[2]), **options)


def cut_near_the_end(relay, file, catalog):
    relay.cut_after = 0.9 * file.stat().st_size
    relay.before_cut = lambda: eventually(lambda: catalog.store.backend.keys("uploads/")[4:], 10)


@pytest.fixture
def survey(tmp_path):
    inline, crossline = np.divmod(np.arange(len(TRACES)), 50)
    geometry = Geometry(inline + 1, crossline + 1, 25.0 * crossline, 25.0 * inline, 0, 4, 1000)
    (tmp_path / "survey.sgy").write_bytes(b"".join(write_segy(geometry, [TRACES])))
    return tmp_path / "survey.sgy"


def test_a_starting_call_that_reaches_two_replicas_starts_one_operation(serve, troll):
    put_plain_wells(troll, "AB")
    stubs = [
        conditioning_pb2_grpc.ConditioningServiceStub(grpc.insecure_channel(serve())) for _ in "12"
    ]

    def start(stub, key, well="A"):
        request = conditioning_pb2.ConditionWellsRequest(
            selection={"field": "troll", "wells": [well]}
        )
        return stub.ConditionWells(request, metadata=[("idempotency-key", key)]).name

    with ThreadPoolExecutor() as pool:
        [name] = set(pool.map(start, stubs * 3, ["one"] * 6))
    ledger = Ledger(troll.store.backend)
    eventually(lambda: ledger.read(name).done)
    assert start(stubs[1], "one") == name and ledger.names("troll") == [name]
    assert len({name, start(stubs[0], "two"), start(stubs[0], "one", "B")}) == 3


def test_an_edit_that_is_repeated_gets_its_first_answer(serve, troll):
    put_plain_wells(troll, "A")
    edit = {"name": "Brent", "md_m": 110}
    request = ingest_pb2.EditTopsRequest(field="troll", well="A", edits=[edit], revision=0)
    with grpc.insecure_channel(serve()) as channel:
        send = ingest_pb2_grpc.IngestServiceStub(channel).EditTops
        first, second = (send(request, metadata=[("idempotency-key", "k")]) for _ in "12")
        with pytest.raises(grpc.RpcError, match="ABORTED"):
            send(request)
    assert first == second and first.revision == 1


def test_a_broken_upload_goes_on_where_it_stopped_and_so_does_a_read(serve, troll, survey):
    size = survey.stat().st_size
    with relay_to(serve(upload_part_bytes=1 << 20)) as relay, Client(relay.address) as client:
        cut_near_the_end(relay, survey, troll)
        client.field("troll").ingest.upload(survey)
        assert relay.cut_after is None and relay.sent < 1.4 * size
        assert troll.store.backend.keys("uploads/") == []
        relay.cut_reply_after = size // 2
        np.testing.assert_array_equal(client.field("troll").read_slice("survey").values, TRACES)
        assert relay.cut_reply_after is None


def test_another_client_and_another_replica_take_up_an_upload(serve, troll, survey, tmp_path):
    (tops := tmp_path / "tops.csv").write_text("well,top,md_m\nA,Brent,105\n")
    first, second = (relay_to(serve(upload_part_bytes=1 << 20)) for _ in "12")
    cut_near_the_end(first, survey, troll)
    with first, Client(first.address, patience_s=0) as client, pytest.raises(Unavailable):
        client.field("troll").ingest.upload(tops, survey, add_wells=True)
    with second, Client(second.address) as client:
        client.field("troll").ingest.upload(tops, survey, add_wells=True)
        assert second.sent < 0.5 * survey.stat().st_size
        assert client.field("troll").read_well("A").tops[0].md_m == 105
        np.testing.assert_array_equal(client.field("troll").read_slice("survey").values, TRACES)


def test_pings_carry_a_silent_call_past_a_balancers_idle_limit(serve):
    class Slow(CatalogServicer):
        def ListFields(self, request, context):
            time.sleep(1.2)
            return super().ListFields(request, context)

    def fields(keepalive_s):
        relay = relay_to(serve([Slow], keepalive_s=keepalive_s), idle_s=0.7)
        with relay, Client(relay.address, patience_s=0) as client:
            return client.fields()

    assert fields(0.1) == []
    with pytest.raises(Unavailable):
        fields(30)


def test_one_fields_uploads_leave_room_for_another(serve, troll):
    put_plain_wells(troll, "A")
    address, release = serve(), threading.Event()

    def stuck():
        yield ingest_pb2.UploadRequest(field="busy")
        release.wait(60)

    with grpc.insecure_channel(address) as channel, Client(address, patience_s=0) as client:
        uploads = [ingest_pb2_grpc.IngestServiceStub(channel).Upload(stuck()) for _ in range(32)]
        eventually(lambda: sum(upload.done() for upload in uploads) == 8)
        with pytest.raises(Overloaded, match="busy has its share"):
            client.field("busy").wells()
        assert len(client.field("troll").conditioning.condition().wells) == 1
        release.set()


def test_a_server_sweeps_up_after_a_dead_one_but_not_after_a_live_one(serve, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    (abandoned := tmp_path / "bedset-scratch-dead").mkdir()
    with scratch_folder() as in_use:
        serve()
        assert in_use.exists() and not abandoned.exists()
    assert not in_use.exists()


def test_converting_leaves_nothing_with_a_server(serve, troll, tmp_path):
    (tmp_path / "a.csv").write_text("MD [m],GR [gAPI]\n1,50\n2,60\n")
    ended = bedset("convert", "a.csv", "a.las", "--endpoint", serve(), cwd=tmp_path)
    assert ended.returncode == 0 and (tmp_path / "a.las").exists()
    assert troll.store.backend.keys("") == []
