"""The S3 back end on a real server, behind a proxy that fails as Amazon's documents say S3 may."""

from contextlib import ExitStack

import numpy as np
import pytest

from bedset.core.errors import LimitExceeded, PermissionDenied, Unavailable
from tests.support.web import FaultyProxy, Reply, s3_error, web_server

DATA = np.random.default_rng(0).bytes(17 << 20)
START, PART, JOIN = r"POST .*\?uploads", r"PUT .*partNumber", r"POST .*\?uploadId"


@pytest.fixture
def proxy(s3_server):
    return FaultyProxy(s3_server.ports["s3"])


@pytest.fixture
def backend(s3_server, proxy):
    with ExitStack() as stack:
        yield s3_server.backend(endpoint=stack.enter_context(web_server(proxy)), store_attempts=3)


def test_an_upload_in_parts_outlasts_a_fault_at_each_step(backend, proxy):
    proxy.fail(START, s3_error(503, "SlowDown"))
    proxy.fail(PART, s3_error(400, "RequestTimeout"))
    proxy.fail(JOIN, s3_error(200, "InternalError"))
    proxy.fail(JOIN, proxy.unanswered)
    backend.put("big", DATA)
    assert not proxy.faults
    assert backend.get("big") == DATA


@pytest.mark.parametrize("reply", [s3_error(200, "InternalError"), Reply(200, b"<Done/>"), Reply()])
def test_parts_that_were_never_joined_are_not_taken_for_an_object(backend, proxy, reply):
    proxy.fail(JOIN, reply, times=3)
    with pytest.raises(Unavailable):
        backend.put("big", DATA)


def test_a_copy_that_fails_in_its_body_keeps_the_original(backend, proxy):
    backend.put("here", b"data")
    proxy.fail("PUT .*/there", s3_error(200, "InternalError"), times=3)
    with pytest.raises(Unavailable, match="kept answering InternalError"):
        backend.move("here", "there")
    assert backend.get("here") == b"data"


def test_a_reply_that_is_cut_short_is_taken_up_where_it_stopped(backend, proxy):
    backend.put("log", DATA[: 5 << 20])
    ranges = []

    def cut(request):
        ranges.append(request.headers.get("Range"))
        return proxy.cut_short(request)

    proxy.fail("GET .*/log", cut, times=4)
    assert backend.get("log") == DATA[: 5 << 20]
    assert ranges[0] is None and all(ranges[1:])
    proxy.fail("GET .*list-type", proxy.cut_short)
    assert backend.keys("") == ["log"]


@pytest.mark.parametrize(
    "fault",
    [Reply(429, b"Slow down"), s3_error(400, "RequestTimeout"), s3_error(500, "Oops"), None],
)
def test_each_kind_of_request_outlasts_a_passing_fault(backend, proxy, fault):
    for method in ("PUT", "GET", "DELETE"):
        proxy.fail(method, fault, times=2)
    assert backend.create("a", b"1")
    assert backend.get("a") == b"1"
    backend.delete("a")
    assert not proxy.faults and backend.keys("") == []


def test_a_refusal_is_not_called_an_outage(s3_server, backend, proxy):
    wrong = s3_server.backend(s3_secret_key="wrong")
    for request in (wrong.get, wrong.stat, wrong.keys, lambda key: wrong.create(key, b"1")):
        with pytest.raises(PermissionDenied, match="refuses Bedset's own keys"):
            request("a")
    proxy.fail("GET", Reply(403, b"<html>Blocked</html>", {"Content-Type": "text/html"}), times=2)
    with pytest.raises(PermissionDenied, match="HTTP 403"):
        backend.get("a")


def test_the_largest_survey_goes_in_parts_that_s3_allows(backend, proxy, tmp_path):
    # Sending a terabyte is too much, so the file has holes and the first parts are refused.
    with (tmp_path / "survey").open("wb") as file:
        file.truncate(1 << 40)
    sizes = []

    def refused(request):
        sizes.append(len(request.body))
        return s3_error(507, "QuotaExceeded")

    proxy.fail(PART, refused, times=20)
    with pytest.raises(LimitExceeded, match="full"):
        backend.put_file("survey", tmp_path / "survey")
    assert min(sizes) * 10_000 >= 1 << 40
