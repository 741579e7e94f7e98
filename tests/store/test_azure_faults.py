"""The Azure back end on a real server, behind a proxy that fails as Microsoft says Azure may."""

import numpy as np
import pytest

from bedset.core.errors import PermissionDenied, Unavailable
from tests.support.azure_server import ACCOUNT
from tests.support.web import FaultyProxy, Reply, azure_error, web_server

DATA = np.random.default_rng(0).bytes(9 << 20)
BUSY = azure_error(503, "ServerBusy")


@pytest.fixture
def proxy(azure_server):
    return FaultyProxy(azure_server.port, azure_server.tls / "ca.crt")


@pytest.fixture
def attempts():
    return 3


@pytest.fixture
def backend(azure_server, proxy, attempts):
    with web_server(proxy, azure_server.tls) as url:
        yield azure_server.backend(azure_endpoint=f"{url}/{ACCOUNT}", store_attempts=attempts)


# A busy machine may drop a connection too, which costs an attempt.
@pytest.mark.parametrize("attempts", [6])
@pytest.mark.parametrize(
    "fault", [BUSY, azure_error(500, "OperationTimedOut"), Reply(429), Reply(408), None]
)
def test_each_kind_of_request_outlasts_a_passing_fault(backend, proxy, fault):
    for method in ("PUT", "GET", "HEAD", "DELETE"):
        proxy.fail(method, fault, times=2)
    assert backend.create("a", b"1")
    assert (backend.get("a"), backend.stat("a").size) == (b"1", 1)
    backend.delete("a")
    assert not proxy.faults and backend.keys("") == []


def test_a_write_whose_reply_is_lost_knows_itself(backend, proxy):
    proxy.fail("PUT", proxy.unanswered)
    assert backend.create("a", b"ours")
    assert not backend.create("a", b"theirs")


def test_a_reply_that_is_cut_short_is_asked_for_again(backend, proxy):
    backend.put("log", DATA)
    for fault in (proxy.cut_short, proxy.passed, proxy.cut_short):
        proxy.fail("GET .*/log", fault)
    assert backend.get("log") == DATA
    proxy.fail("GET .*comp=list", proxy.cut_short)
    assert backend.keys("") == ["log"]
    assert not proxy.faults


def test_a_file_in_blocks_outlasts_a_fault_at_each_step(azure_server, proxy, backend, tmp_path):
    (tmp_path / "survey").write_bytes(DATA * 8)
    proxy.fail("PUT .*comp=block&", BUSY)
    proxy.fail("PUT .*comp=blocklist", proxy.unanswered)
    backend.put_file("survey", tmp_path / "survey")
    assert not proxy.faults and backend.stat("survey").size == 8 * len(DATA)


def test_a_lasting_fault_is_an_outage_and_a_refusal_is_not(backend, proxy):
    backend.put("here", b"data")
    proxy.fail("PUT .*/there", BUSY, times=3)
    with pytest.raises(Unavailable, match="ServerBusy"):
        backend.move("here", "there")
    proxy.fail("GET", azure_error(403, "AuthorizationFailure"))
    with pytest.raises(PermissionDenied, match="refuses Bedset's own credential"):
        backend.get("here")
    assert backend.get("here") == b"data"
