"""Errors, limits, logs, metrics and health."""

import threading
import urllib.request

import grpc
import pytest
from google.rpc import error_details_pb2
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_status import rpc_status

from bedset.client import Client
from bedset.core.errors import LimitExceeded, Overloaded
from bedset.store.catalog import Store
from bedset.v1 import catalog_pb2, catalog_pb2_grpc, conditioning_pb2, conditioning_pb2_grpc
from bedset_services.conditioning.service import ConditioningServicer
from bedset_services.ingest.catalog.service import CatalogServicer
from tests.support.crashing import crashing_servicer
from tests.support.processes import eventually
from tests.support.s3_server import SECRET_KEY
from tests.support.wells import put_plain_wells


def health(address):
    with grpc.insecure_channel(address) as channel:
        reply = health_pb2_grpc.HealthStub(channel).Check(
            health_pb2.HealthCheckRequest(), timeout=30
        )
    return health_pb2.HealthCheckResponse.ServingStatus.Name(reply.status)


def test_an_error_carries_its_reason_and_the_parameter_at_fault(serve):
    request = conditioning_pb2.ConditionWellsRequest(
        selection={"field": "troll"}, steps={"resample": {"step_m": -1}}
    )
    with grpc.insecure_channel(serve()) as channel, pytest.raises(grpc.RpcError) as caught:
        conditioning_pb2_grpc.ConditioningServiceStub(channel).ConditionWells(request)
    info, bad = error_details_pb2.ErrorInfo(), error_details_pb2.BadRequest()
    first, second = rpc_status.from_call(caught.value).details
    assert first.Unpack(info) and second.Unpack(bad)
    assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert (info.reason, bad.field_violations[0].field) == ("INVALID_INPUT", "resample.step_m")


def test_a_bug_fails_one_well_and_its_text_stays_in_the_log(serve, troll, tmp_path, caplog):
    put_plain_wells(troll, ["buggy", "sound"])
    with Client(serve([crashing_servicer(tmp_path)]), progress=False) as client:
        response = client.field("troll", listener=lambda *_: None).conditioning.condition()
    assert [well.label for well in response.wells] == ["sound"]
    assert "failed unexpectedly" in response.receipt.outcomes[0].error.message
    assert "secret" not in str(response)
    assert "the secret in a traceback" in caplog.text


def test_past_its_limits_a_server_sheds_calls_and_still_answers_health(serve, troll):
    put_plain_wells(troll, ["A"])
    entered, release = threading.Semaphore(0), threading.Event()

    class HeldCatalog(CatalogServicer):
        def ListFields(self, request, context):
            entered.release()
            release.wait(60)
            return super().ListFields(request, context)

    class HeldConditioning(ConditioningServicer):
        def ConditionWells(self, request, context):
            response = conditioning_pb2.ConditionWellsResponse()
            return self.operations.start(lambda job: release.wait(60) and response)

    address = serve([HeldCatalog, HeldConditioning], max_calls=2, max_operations=1)
    with grpc.insecure_channel(address) as channel, Client(address, patience_s=0) as client:
        request = conditioning_pb2.ConditionWellsRequest(selection={"field": "troll"})
        conditioning_pb2_grpc.ConditioningServiceStub(channel).ConditionWells(request)
        with pytest.raises(Overloaded, match="limit of 1 operations"):
            client.field("troll").conditioning.condition()
        stub = catalog_pb2_grpc.CatalogServiceStub(channel)
        held = [stub.ListFields.future(catalog_pb2.ListFieldsRequest()) for _ in range(2)]
        assert entered.acquire(timeout=60) and entered.acquire(timeout=60)
        with pytest.raises(Overloaded, match="limit of 2 calls"):
            client.fields()
        assert health(address) == "SERVING"
        release.set()
        assert [len(call.result().fields) for call in held] == [1, 1]


def test_an_oversized_request_is_refused(serve):
    with Client(serve(max_request_bytes=2000)) as client, pytest.raises(LimitExceeded):
        client.field("troll").wells(["x" * 3000])


def test_logs_carry_ids_and_no_secret_and_metrics_count_the_work(processes, s3_server, monkeypatch):
    settings = s3_server.settings()
    put_plain_wells(Store(s3_server.backend(settings["BEDSET_STORE"])).catalog("troll"), "AB")
    ports = {"BEDSET_HEALTH_PORT": "0", "BEDSET_METRICS_PORT": "0"}
    server = processes.serve("conditioning", **settings, **ports)
    monkeypatch.setenv("TRACEPARENT", f"00-{'ab' * 16}-{'cd' * 8}-01")
    with server.client(token="a-private-token") as client:
        for _ in range(2):
            client.field("troll").conditioning.condition()
    assert health(server.address("health_port")) == "SERVING"
    operation = eventually(lambda: server.events("operation"))[0]
    assert (operation["trace_id"], operation["field"]) == ("ab" * 16, "troll")
    assert operation["request_id"] in [call["request_id"] for call in server.events("call")]
    log = server.process.log.read_text()
    assert SECRET_KEY not in log and "a-private-token" not in log
    metrics = urllib.request.urlopen(f"http://{server.address('metrics_port')}").read().decode()
    for line in (
        'bedset_calls_total{code="OK",method="ConditionWells",service="ConditioningService"} 2.0',
        'bedset_tasks_total{result="cached"} 2.0',
        'bedset_tasks_total{result="computed"} 2.0',
        "bedset_samples_total 162.0",
    ):
        assert line in metrics
    assert "troll" not in metrics
