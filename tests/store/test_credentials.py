"""Credentials that expire, against token services that the tests start."""

import json
import time
from datetime import UTC, datetime, timedelta

import jwt
import pytest
from azure.storage.blob import generate_container_sas

from bedset.core.errors import InvalidInput, PermissionDenied, Unavailable
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.host.storage import open_store
from tests.support.azure_server import ACCOUNT, CONTAINER, KEY
from tests.support.certificates import write_certificates
from tests.support.s3_server import ACCESS_KEY, SECRET_KEY
from tests.support.web import FaultyProxy, Reply, s3_error, web_server


class Sessions:
    """A token service, and a bucket that answers only to its valid session tokens."""

    def __init__(self):
        self.life_s, self.identities, self.valid = 3600, [], set()

    def __call__(self, request):
        if request.path == "/sts":
            return self._assume_role(request.form)
        headers = {name.lower(): value for name, value in request.headers.items()}
        if headers.get("x-amz-security-token") not in self.valid:
            return s3_error(400, "ExpiredToken")
        return Reply(200, b"held")

    def _assume_role(self, form):
        if form["RoleArn"] != "arn:aws:iam::1:role/bedset":
            return s3_error(403, "AccessDenied")
        self.identities.append(form["WebIdentityToken"])
        self.valid.add(token := f"session-{len(self.identities)}")
        expiry = datetime.now(UTC) + timedelta(seconds=self.life_s)
        keys = {"AccessKeyId": ACCESS_KEY, "SecretAccessKey": SECRET_KEY, "SessionToken": token}
        keys["Expiration"] = expiry.strftime("%Y-%m-%dT%H:%M:%S.%fZ")
        inner = "".join(f"<{name}>{value}</{name}>" for name, value in keys.items())
        return Reply(
            200, f'<Response xmlns="sts"><Credentials>{inner}</Credentials></Response>'.encode()
        )


def test_a_roles_keys_are_renewed_before_they_expire_and_when_refused(s3_server, tmp_path):
    sessions, identity = Sessions(), tmp_path / "identity"
    identity.write_text("first\n")
    with web_server(sessions) as url:
        role = {"s3_sts_endpoint": f"{url}/sts", "identity_file": identity}
        backend = s3_server.backend(endpoint=url, s3_role="arn:aws:iam::1:role/bedset", **role)
        assert backend.get("a") == backend.get("b") == b"held"
        identity.write_text("second")
        sessions.valid.clear()
        sessions.life_s = 0.2
        assert backend.get("a") == b"held"
        assert sessions.identities == ["first", "second"]
        time.sleep(0.15)
        assert backend.get("a") == b"held"
        assert len(sessions.identities) == 3
        with pytest.raises(PermissionDenied, match="refused Bedset's role: AccessDenied"):
            s3_server.backend(endpoint=url, s3_role="another", **role).get("a")


def test_keys_and_session_tokens_are_read_again_from_their_files(s3_server, tmp_path):
    (tmp_path / "BEDSET_S3_SECRET_KEY").write_text("withdrawn")
    backend = s3_server.backend(secrets_folder=tmp_path)
    with pytest.raises(PermissionDenied):
        backend.put("a", b"1")
    (tmp_path / "BEDSET_S3_SECRET_KEY").write_text(f"{SECRET_KEY}\n")
    assert backend.create("a", b"1")
    sessions = Sessions()
    with web_server(sessions) as url:
        backend = s3_server.backend(endpoint=url, secrets_folder=tmp_path)
        for token in ("morning", "evening"):
            sessions.valid = {token}
            (tmp_path / "BEDSET_S3_SESSION_TOKEN").write_text(token)
            assert backend.get("a") == b"held"


def test_a_private_authority_is_trusted_only_when_named(s3_server, tmp_path):
    tls = write_certificates(tmp_path)
    with web_server(FaultyProxy(s3_server.ports["s3"]), tls) as url:
        with pytest.raises(Unavailable, match="BEDSET_STORE_CA"):
            s3_server.backend(endpoint=url).get("a")
        assert s3_server.backend(endpoint=url, store_ca=tls / "ca.crt").create("a", b"1")


@pytest.mark.parametrize("store", ["s3://bucket", "azure://container"])
def test_without_credentials_none_are_searched_for(store):
    nowhere = "http://127.0.0.1:0"
    with pytest.raises(InvalidInput, match="store needs BEDSET_"):
        open_store(Settings(store=store, s3_endpoint=nowhere, azure_endpoint=nowhere))


def test_azure_takes_a_signature_that_is_changed_while_it_runs(azure_server, tmp_path):
    def sign(hours):
        expiry = datetime.now(UTC) + timedelta(hours=hours)
        signature = generate_container_sas(
            ACCOUNT, CONTAINER, KEY, permission="rwdl", expiry=expiry
        )
        (tmp_path / "BEDSET_AZURE_SAS").write_text(signature)

    sign(-1)
    backend = azure_server.backend(azure_key="", secrets_folder=tmp_path)
    with pytest.raises(PermissionDenied, match="Azure refuses"):
        backend.put("a", b"1")
    sign(1)
    backend.put("a", b"1")
    assert backend.get("a") == b"1"


def test_azure_takes_a_workload_identity_and_renews_its_token(azure_server, tmp_path):
    (identity := tmp_path / "identity").write_text("first")
    asked = []

    def issue(request):
        asked.append((request.form["client_id"], request.form["client_assertion"]))
        now = int(time.time())
        claims = {"iss": "https://sts.windows.net/tenant/", "aud": "https://storage.azure.com"}
        token = jwt.encode(claims | {"nbf": now - 9, "iat": now - 9, "exp": now + 60}, "k" * 32)
        return Reply(200, json.dumps({"access_token": token, "expires_in": 0.4}).encode())

    with web_server(issue) as url:
        client = {"azure_client_id": "bedset", "azure_token_url": url, "identity_file": identity}
        backend = azure_server.backend(azure_key="", **client)
        backend.put("a", b"1")
        identity.write_text("second")
        time.sleep(0.25)
        assert backend.get("a") == b"1"
    assert (asked[0], asked[-1]) == (("bedset", "first"), ("bedset", "second"))
