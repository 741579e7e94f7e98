import hashlib
import http.server
import json
import threading
import time

import grpc
import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from google.protobuf import message_factory

from bedset.client import Client
from bedset.client.connection import SERVICES
from bedset.core.errors import InvalidInput, PermissionDenied, Unauthenticated, Unavailable
from bedset_services.hosting import servicers
from bedset_services.runtime.operations_service import OperationsServicer
from tests.support.certificates import write_certificates
from tests.support.processes import eventually
from tests.support.web import Reply, web_server
from tests.support.wells import put_plain_wells

ROLES = {
    "nobody": [],
    "outsider": ["other:writer"],
    "reader": ["troll:reader"],
    "all": ["*:writer"],
}
READS = ("Get", "List", "Read", "Trace", "Wait", "Export", "Find", "Verify", "Preview")


@pytest.fixture
def tokens(tmp_path):
    """Each caller's token is "token-" and their name."""
    lines = [
        f'[{name}]\nsha256 = "{hashlib.sha256(f"token-{name}".encode()).hexdigest()}"\n'
        f"roles = {json.dumps(roles)}\n"
        for name, roles in ROLES.items()
    ]
    (tmp_path / "tokens.toml").write_text("".join(lines))
    return tmp_path / "tokens.toml"


def status_of(channel, method, token):
    """The status of a request that names the field troll wherever it can name one."""
    request = message_factory.GetMessageClass(method.input_type)()
    for key, about in method.input_type.fields_by_name.items():
        if key == "selection":
            request.selection.field = "fields/troll"
        elif key == "field" and about.message_type:
            request.field.name = "fields/troll"
        elif key in ("field", "name", "parent"):
            setattr(request, key, "fields/troll")
    call = channel.stream_stream(f"/{method.containing_service.full_name}/{method.name}")
    headers = [("authorization", f"Bearer {token}")] if token else []
    try:
        list(call(iter([request.SerializeToString()]), metadata=headers, timeout=60))
    except grpc.RpcError as error:
        return error.code().name
    return "OK"


def test_every_rpc_refuses_a_caller_without_the_right(serve, tokens):
    kinds = servicers(SERVICES)
    methods = [m for kind in (*kinds, OperationsServicer) for m in kind.descriptor.methods]
    assert {method.containing_service.name.lower() for method in methods} >= {
        f"{service}service" for service in SERVICES
    }
    with grpc.insecure_channel(serve(kinds, tokens_file=tokens)) as channel:
        for method in methods:
            assert status_of(channel, method, "") == "UNAUTHENTICATED", method.name
            assert status_of(channel, method, "guess") == "UNAUTHENTICATED", method.name
            assert status_of(channel, method, "token-nobody") == "PERMISSION_DENIED", method.name
            if method.name != "ListFields":
                assert status_of(channel, method, "token-outsider") == "PERMISSION_DENIED"
            status = status_of(channel, method, "token-reader")
            assert (status != "PERMISSION_DENIED") == method.name.startswith(READS), method.name
            assert status_of(channel, method, "token-all") not in ("INTERNAL", "UNIMPLEMENTED")


def test_a_caller_sees_only_their_fields_even_by_way_of_one_that_they_hold(serve, tokens, troll):
    put_plain_wells(troll, ["A"])
    put_plain_wells(troll.store.catalog("other"), ["B"])
    with Client(serve(tokens_file=tokens), token="token-outsider", progress=False) as client:
        assert client.fields() == ["fields/other"]
        with pytest.raises(PermissionDenied, match="outsider is not a reader of fields/troll"):
            client.field("other").read_table("fields/troll/wells/a/logs/run")
        pinned = client.field("other", isolated=True)
        pinned._scope.pins["x"] = "fields/troll/wells/a/logs/run@1"
        with pytest.raises(InvalidInput, match="outside fields/other"):
            pinned.wells()
        client.field("other").conditioning.condition()
        made = client.field("other").resource("wells/b/logs/conditioned")
        assert made.lineage.caller == "outsider"


@pytest.fixture(scope="module")
def issuer():
    """An issuer's signing key, and the loopback address where its public half is published."""
    key = ec.generate_private_key(ec.SECP256R1())
    published = jwt.algorithms.ECAlgorithm.to_jwk(key.public_key(), as_dict=True) | {"kid": "one"}

    class Keys(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps({"keys": [published]}).encode())

    with http.server.HTTPServer(("127.0.0.1", 0), Keys) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield key, f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_web_token_is_checked_for_signature_issuer_audience_and_expiry(serve, issuer, troll):
    key, url = issuer
    put_plain_wells(troll, ["A"])
    address = serve(oidc_issuer=url, oidc_audience="bedset", oidc_jwks_url=url)
    good = {"sub": "geologist", "iss": url, "aud": "bedset", "exp": time.time() + 3600}

    def fields(signer=key, algorithm="ES256", **changes):
        claims = {"bedset_roles": ["troll:reader"], **good, **changes}
        claims = {name: value for name, value in claims.items() if value is not None}
        token = jwt.encode(claims, signer, algorithm, {"kid": "one"})
        with Client(address, token=token) as client:
            return client.fields()

    assert fields() == ["fields/troll"]
    for fault in (
        {"signer": ec.generate_private_key(ec.SECP256R1())},
        {"signer": None, "algorithm": "none"},
        {"iss": "someone-else"},
        {"aud": "another-service"},
        {"exp": time.time() - 3600},
        {"exp": None},
    ):
        with pytest.raises(Unauthenticated):
            fields(**fault)
    with pytest.raises(PermissionDenied):
        fields(bedset_roles=None)


def test_roles_may_be_nested_and_a_token_long(serve, issuer, troll):
    key, url = issuer
    put_plain_wells(troll, ["A"])
    claim = "resource_access.bedset.roles"
    address = serve(oidc_issuer=url, oidc_audience="b", oidc_jwks_url=url, oidc_roles_claim=claim)
    claims = {"sub": "geologist", "iss": url, "aud": "b", "exp": time.time() + 3600}
    claims["resource_access"] = {"bedset": {"roles": ["troll:reader"]}}
    token = jwt.encode(claims | {"groups": ["a-group"] * 1300}, key, "ES256", {"kid": "one"})
    with Client(address, token=token) as client:
        assert len(token) > 17_000 and client.fields() == ["fields/troll"]


def test_a_client_renews_its_token_from_an_issuer(serve, tokens, monkeypatch):
    given, asked = iter(["withdrawn", "token-all", "token-all"]), []

    def issue(request):
        asked.append(request.form)
        if request.form["client_secret"] != "right":
            return Reply(401)
        return Reply(200, json.dumps({"access_token": next(given), "expires_in": 1}).encode())

    address = serve(tokens_file=tokens)
    with web_server(issue) as url:
        for name, value in {"TOKEN_URL": url, "CLIENT_ID": "job", "CLIENT_SECRET": "right"}.items():
            monkeypatch.setenv(f"BEDSET_{name}", value)
        with Client(address) as client:
            assert client.fields() == [] and len(asked) == 2
            eventually(lambda: client.fields() or len(asked) == 3)
        monkeypatch.setenv("BEDSET_CLIENT_SECRET", "wrong")
        with Client(address) as client, pytest.raises(Unauthenticated, match="client 'job'"):
            client.fields()
    assert (asked[0]["grant_type"], asked[0]["client_id"]) == ("client_credentials", "job")


def test_both_ends_read_their_files_of_tokens_again(serve, tokens, tmp_path, monkeypatch):
    (mine := tmp_path / "token").write_text("token-all\n")
    monkeypatch.setenv("BEDSET_TOKEN_FILE", str(mine))
    with Client(serve(tokens_file=tokens)) as client:
        assert client.fields() == []
        tokens.write_text(
            f'[new]\nsha256 = "{hashlib.sha256(b"new").hexdigest()}  -"\nroles = ["*:reader"]'
        )
        with pytest.raises(Unauthenticated):
            client.fields()
        mine.write_text("new")
        assert client.fields() == []
        tokens.write_text("half a fi")
        assert client.fields() == []


def test_a_server_takes_up_a_new_certificate(serve, tmp_path):
    tls = write_certificates(tmp_path / "tls")
    files = {"ca": tls / "ca.crt", "cert": tls / "tls.crt", "key": tls / "tls.key"}
    address = serve(tls_cert=files["cert"], tls_key=files["key"], tls_client_ca=files["ca"])
    write_certificates(tls)
    with Client(address, patience_s=0, **files) as client:
        assert client.fields() == []


def test_mutual_tls_admits_only_the_authoritys_certificates(serve, tmp_path):
    ours, theirs = write_certificates(tmp_path / "ours"), write_certificates(tmp_path / "theirs")
    address = serve(
        tls_cert=ours / "tls.crt", tls_key=ours / "tls.key", tls_client_ca=ours / "ca.crt"
    )

    def fields(**files):
        with Client(address, patience_s=0, **files) as client:
            return client.fields()

    assert fields(ca=ours / "ca.crt", cert=ours / "tls.crt", key=ours / "tls.key") == []
    for files in (
        {},
        {"ca": ours / "ca.crt"},
        {"ca": ours / "ca.crt", "cert": theirs / "tls.crt", "key": theirs / "tls.key"},
    ):
        with pytest.raises(Unavailable):
            fields(**files)


def test_an_open_server_will_not_listen_beyond_loopback(serve):
    with pytest.raises(InvalidInput, match="with no authentication"):
        serve(host="0.0.0.0")


def test_a_taken_port_is_refused(serve):
    with pytest.raises(InvalidInput, match="the port is taken"):
        serve(port=int(serve().rpartition(":")[2]))
