"""The JSON bridge of a `bedset view` on a laptop, and whom it lets in."""

import base64
import json
import struct
from http.client import HTTPConnection
from types import SimpleNamespace

import numpy as np
import pytest

from bedset_services.viewer.bridge import methods
from tests.support.processes import ROOT, Processes, bedset
from tests.support.viewing import Viewer

LOG = b"well,md_m,GR [gAPI],RHOB [g/cm3]\nA,100,20,2.32\nA,100.5,110,2.485\n"
WELLS = {"selection": {"field": "trial"}}


def ask(viewer, path, body=None, **headers):
    connection = HTTPConnection("127.0.0.1", viewer.port)
    data = body if body is None or isinstance(body, bytes) else json.dumps(body)
    connection.request("GET" if body is None else "POST", path, data, headers)
    with connection.getresponse() as response:
        return SimpleNamespace(
            status=response.status, headers=response.headers, body=response.read()
        )


def enter(viewer, link):
    return ask(viewer, "/enter", {"token": link.partition("=")[2]})


@pytest.fixture(scope="module")
def viewer(tmp_path_factory):
    with Processes(tmp_path_factory.mktemp("bridge")) as processes:
        yield Viewer(processes)


@pytest.fixture(scope="module")
def call(viewer):
    key = json.loads(enter(viewer, viewer.links()[-1]).body)["key"]

    def call(method, body, **headers):
        name = method if "." in method else f"bedset.v1.{method}"
        return ask(viewer, f"/rpc/{name}", body, authorization=f"Bearer {key}", **headers)

    pieces = [
        {"field": "trial", "file": {"path": "a.csv"}},
        {"data": base64.b64encode(LOG).decode()},
    ]
    assert call("IngestService/Upload", pieces).status == 200
    return call


def test_it_has_every_call_of_the_contracts():
    text = "".join(path.read_text() for path in (ROOT / "proto/bedset/v1").glob("*.proto"))
    assert sum(name.startswith("bedset.") for name in methods()) == text.count("\n  rpc ")


def test_an_operation_is_started_and_awaited_in_json(call):
    request = WELLS | {"parameters": {"porosity": {"density": {}}}}
    state = json.loads(call("PetrophysicsService/EvaluateWells", request).body)
    while not state["done"]:
        waited = call("google.longrunning.Operations/WaitOperation", {"name": state["name"]})
        state = json.loads(waited.body)
    assert state["response"]["totals"] == "fields/trial/tables/totals@1"
    lines = call("CatalogService/ReadWells", WELLS | {"curves": ["PHIT"]}).body.splitlines()
    [_, porosity] = json.loads(lines[1])["result"]["log"]["columns"]
    assert np.frombuffer(base64.b64decode(porosity["numbers"])) == pytest.approx([0.2, 0.1])


def test_in_frames_arrays_are_bytes(call):
    request = {"name": "fields/trial/wells/a/logs/a"}
    body = call("CatalogService/ReadTable", request, accept="application/x-bedset-frames").body
    [length] = struct.unpack("<Q", body[:8])
    heading, start = json.loads(body[8 : 8 + length]), 8 + length + -length % 8
    assert heading["arrays"][1] == {"path": ["columns", 1, "numbers"], "size": 16}
    assert np.frombuffer(body[start:]).tolist() == [100, 100.5, 20, 110, 2.32, 2.485]


@pytest.mark.parametrize(
    ("method", "body", "status", "said"),
    [
        ("CatalogService/ListWell", {}, 501, "Did you mean 'bedset.v1.CatalogService/ListWells'?"),
        ("CatalogService/ListWells", b"{field", 400, "not JSON"),
        ("CatalogService/ListWells", [], 400, "must be a JSON object"),
        ("CatalogService/ListWells", {"selektion": {}}, 400, 'no field named "selektion"'),
        ("CatalogService/ReadTable", {"name": "fields/trial/tables/none"}, 404, "There is no"),
    ],
)
def test_a_bad_request_is_told_its_fault(call, method, body, status, said):
    response = call(method, body)
    assert response.status == status
    assert said in json.loads(response.body)["error"]["message"]


def test_a_link_works_once_and_nothing_is_served_without_its_key(viewer):
    link = viewer.links()[-1]
    assert [enter(viewer, link).status for _ in range(2)] == [200, 401]
    token = viewer.links()[-1].partition("=")[2]
    for path in ("/rpc/bedset.v1.CatalogService/ListFields", "/study/open", "/study/save"):
        for headers in ({}, {"authorization": f"Bearer {token}"}):
            assert ask(viewer, path, {}, **headers).status == 401


def test_it_answers_only_its_own_page_under_its_own_name(viewer, call):
    def status(**headers):
        return call("CatalogService/ListFields", {}, **headers).status

    assert status(origin=viewer.address.rstrip("/")) == status(host="localhost:9000") == 200
    assert status(host="elsewhere.example") == status(origin="null") == 403
    assert status(origin="http://elsewhere.example") == status(origin="http://127.0.0.1:1") == 403
    page = ask(viewer, "/")
    assert "default-src 'none'; script-src 'self';" in page.headers["content-security-policy"]
    assert ask(viewer, "/../app.py").status == 404


def test_a_taken_port_is_named(viewer, tmp_path):
    refused = bedset("view", "--no-browser", "--port", viewer.port, cwd=tmp_path)
    assert f"Error: Port {viewer.port} of 127.0.0.1 cannot be used" in refused.stderr
