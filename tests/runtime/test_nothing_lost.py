"""Real server processes over a real S3 server, stopped at the worst moments."""

import signal
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import grpc
import numpy as np
import pytest
from google.longrunning import operations_pb2, operations_pb2_grpc

from bedset.core.errors import CorruptData, DeadlineExceeded, Unavailable
from bedset.core.tables import Table
from bedset.store import encoding, garbage
from bedset.store.catalog import Store
from bedset.store.manifests import Lineage
from bedset.v1 import conditioning_pb2, conditioning_pb2_grpc
from bedset.v1.calls_pb2 import Progress
from tests.support.processes import eventually
from tests.support.relay import Relay
from tests.support.s3_server import S3Server
from tests.support.wells import put_plain_wells

WELLS = [f"W{number:02d}" for number in range(12)]
COMMIT = rb"PUT \S*/logs/conditioned/"


@pytest.fixture
def settings(s3_server):
    return s3_server.settings() | {"BEDSET_LEASE_S": "1", "BEDSET_WORKERS": "1"}


@pytest.fixture
def troll(s3_server, settings):
    catalog = Store(s3_server.backend(settings["BEDSET_STORE"])).catalog("troll")
    put_plain_wells(catalog, WELLS)
    return catalog


@pytest.fixture
def relay(s3_server):
    with Relay(s3_server.ports["s3"]) as relay:
        yield relay


@pytest.fixture
def stalled(processes, settings, relay, troll):
    """A server whose operation has finished four wells and is stuck writing the fifth."""
    server = processes.serve("conditioning", **settings | {"BEDSET_S3_ENDPOINT": relay.endpoint})
    relay.stall(COMMIT, after=4)
    with grpc.insecure_channel(server.address()) as channel:
        request = conditioning_pb2.ConditionWellsRequest(selection={"field": "troll"})
        operation = conditioning_pb2_grpc.ConditioningServiceStub(channel).ConditionWells(request)
    assert relay.stalled.wait(90)
    return server, operation.name


def conditioned(catalog):
    return [m.revision for m in catalog.latest(catalog.name) if m.id == "conditioned"]


def operations(server):
    return operations_pb2_grpc.OperationsStub(grpc.insecure_channel(server.address()))


def ended(server, name):
    stub, request = operations(server), operations_pb2.WaitOperationRequest(name=name)
    return eventually(lambda: (now := stub.WaitOperation(request)).done and now)


def test_another_replica_finishes_the_operation_of_one_that_was_killed(
    stalled, processes, settings, troll
):
    server, name = stalled
    server.process.send_signal(signal.SIGKILL)
    operation = ended(processes.serve("conditioning", **settings), name)
    response = conditioning_pb2.ConditionWellsResponse.FromString(operation.response.value)
    assert [outcome.cached for outcome in response.receipt.outcomes] == [True] * 4 + [False] * 8
    assert Progress.FromString(operation.metadata.value).attempt == 2
    assert conditioned(troll) == [1] * 12


def test_a_cancellation_sent_to_any_replica_stops_the_work(
    stalled, processes, settings, relay, troll
):
    owner, name = stalled
    other = processes.serve("mapping", **settings)
    stub = operations(other)
    stub.CancelOperation(operations_pb2.CancelOperationRequest(name=name))

    def heartbeat():
        state = stub.GetOperation(operations_pb2.GetOperationRequest(name=name))
        return Progress.FromString(state.metadata.value).update_time.ToNanoseconds()

    for _ in range(2):  # The owner looks for a cancellation after each beat.
        last = heartbeat()
        eventually(lambda last=last: heartbeat() > last)
    relay.release()
    assert ended(owner, name).error.code == grpc.StatusCode.CANCELLED.value[0]
    assert conditioned(troll) == [1] * 5
    listed = stub.ListOperations(operations_pb2.ListOperationsRequest(name="fields/troll"))
    assert [operation.name for operation in listed.operations] == [name]


def test_a_deadline_stops_the_work(processes, settings, relay, troll):
    server = processes.serve("conditioning", **settings | {"BEDSET_S3_ENDPOINT": relay.endpoint})
    relay.stall(COMMIT, after=4)
    with server.client(timeout_s=1) as client, pytest.raises(DeadlineExceeded):
        client.field("troll").conditioning.condition()
    relay.release()
    assert eventually(lambda: server.events("operation"))[0]["code"] == "CANCELLED"
    assert len(conditioned(troll)) <= 5


def test_sigterm_lets_a_running_operation_finish(stalled, relay, troll):
    server, _ = stalled
    server.process.send_signal(signal.SIGTERM)
    eventually(lambda: server.events("draining"))
    relay.release()
    assert server.process.wait(90) == 0
    assert server.events("operation")[0]["code"] == "OK"
    assert conditioned(troll) == [1] * 12


def test_a_lost_reply_to_a_conditional_write_makes_no_second_revision(s3_server, relay):
    catalog = Store(s3_server.backend(endpoint=relay.endpoint)).catalog("troll")
    relay.lose_next_reply(rb"PUT \S*/manifests/")
    saved = catalog.save("fields/troll/tables/t", Table.of(a=[1]), Lineage("tests"))
    assert (relay.replies_lost, saved.revision) == (1, 1)
    assert catalog.heads("fields/troll") == {"fields/troll/tables/t": 1}


def test_a_server_outlives_its_store_going_down(processes, tmp_path):
    (tmp_path / "s3").mkdir()
    with S3Server(tmp_path / "s3") as s3:
        settings = s3.settings()
        put_plain_wells(Store(s3.backend(settings["BEDSET_STORE"])).catalog("troll"), "AB")
        with processes.serve("ingest", "conditioning", **settings).client(patience_s=0) as client:
            s3.stop()
            with pytest.raises(Unavailable, match="S3 server cannot be reached"):
                client.field("troll").conditioning.condition()
            s3.start()
            assert len(client.field("troll").conditioning.condition().wells) == 2
            log = client.field("troll").read_well("B").log
    np.testing.assert_array_equal(log["GR"], log.md_m + 1)


def test_a_corrupted_object_fails_its_well_alone(processes, settings, troll):
    key = troll.resolve("fields/troll/wells/w03/logs/run").objects["table"]
    troll.store.backend.put(key, troll.store.backend.get(key).replace(b"GR", b"SP"))
    with processes.serve("ingest", "conditioning", **settings).client() as client:
        with pytest.warns(UserWarning, match="W03 failed.*does not match its checksum"):
            assert len(client.field("troll").conditioning.condition().wells) == 11
        with pytest.raises(CorruptData):
            client.field("troll").read_well("W03")


def test_collecting_beside_a_running_writer_removes_nothing_live(processes, settings, troll):
    server = processes.serve("ingest", "conditioning", **settings)
    with server.client() as client, ThreadPoolExecutor() as pool:
        field = client.field("troll")
        field.delete("wells/w11")
        steps = (0.1, 0.2, 0.5)
        writer = pool.submit(lambda: [field.conditioning.condition(resample=s) for s in steps])
        while not writer.done():
            field.collect_garbage(timedelta(seconds=30))
        for response in writer.result():
            for number, reference in enumerate(response.receipt.resources):
                table = field.read_table(reference)
                np.testing.assert_allclose(table["GR"][1:-1], table["md_m"][1:-1] + number)


def test_an_object_collected_just_before_its_commit_is_still_read_and_then_put_back(troll):
    content = encoding.write(troll.objects, Table.of(a=[7]))
    orphan = encoding.write(troll.objects, Table.of(a=[8])).objects["table"]
    assert garbage.collect(troll, grace_s=-5).trashed
    manifest = troll.commit("fields/troll/tables/late", content, Lineage("tests"))
    assert troll.table(manifest)["a"] == [7]
    done = garbage.collect(troll, grace_s=-5)
    assert done.restored and done.removed
    assert troll.store.backend.stat(content.objects["table"])
    with pytest.raises(CorruptData):
        troll.objects.get(orphan)
