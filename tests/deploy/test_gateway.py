"""The production gateway, run by a real Envoy before two replicas."""

import shutil
import signal
import threading

import grpc
import pytest

from bedset.client import Client
from bedset.core.errors import Unavailable
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset.v1 import conditioning_pb2, conditioning_pb2_grpc, ingest_pb2, ingest_pb2_grpc
from tests.support.certificates import write_certificates
from tests.support.gateway import Gateway
from tests.support.processes import eventually
from tests.support.wells import put_plain_wells


def mounted(folder):
    """A secret as Kubernetes mounts it, and changes it: by moving one link."""
    version = write_certificates(folder / f"..{len(list(folder.glob('*')))}")
    (folder / "..new").symlink_to(version)
    (folder / "..new").rename(folder / "..data")
    for name in ("tls.crt", "tls.key", "ca.crt"):
        if not (folder / name).exists():
            (folder / name).symlink_to(f"..data/{name}")
    return folder


@pytest.fixture
def deployed(processes, tmp_path):
    tls, public = mounted(tmp_path / "tls"), mounted(tmp_path / "public")
    put_plain_wells(Store(DirectoryBackend(tmp_path / "store")).catalog("troll"), "A")
    settings = {
        "BEDSET_STORE": str(tmp_path / "store"),
        "BEDSET_TLS_CERT": str(tls / "tls.crt"),
        "BEDSET_TLS_KEY": str(tls / "tls.key"),
        "BEDSET_TLS_CLIENT_CA": str(tls / "ca.crt"),
    }
    replicas = [processes.serve("ingest", "conditioning", **settings) for _ in "12"]
    addresses = [replica.address() for replica in replicas]
    gateway = Gateway(processes, tls, {"ingest": addresses, "conditioning": addresses}, public)
    return gateway, replicas, public


def channel_to(gateway, public):
    """As a caller in any language has, with no retries of its own."""
    trust = grpc.ssl_channel_credentials((public / "ca.crt").read_bytes())
    options = [("grpc.enable_retries", 0), ("grpc.use_local_subchannel_pool", 1)]
    return grpc.secure_channel(f"localhost:{gateway.port}", trust, options)


def test_no_call_fails_while_a_dead_replica_is_still_listed(deployed):
    gateway, replicas, public = deployed
    request = conditioning_pb2.ConditionWellsRequest(selection={"field": "troll"})
    with channel_to(gateway, public) as channel:
        start = conditioning_pb2_grpc.ConditioningServiceStub(channel).ConditionWells
        names = {start(request).name for _ in range(4)}
        replicas[0].process.send_signal(signal.SIGKILL)
        names |= {start(request).name for _ in range(8)}
    assert len(names) == 12
    down = f"conditioning::{replicas[0].address()}::health_flags::/failed_active_hc"
    eventually(lambda: down in gateway.about("clusters"))


def test_a_certificate_is_renewed_and_a_drain_lets_a_call_end(deployed, processes, tmp_path):
    gateway, _, public = deployed

    def answers(authority):
        with Client(f"localhost:{gateway.port}", ca=authority, patience_s=0) as client:
            try:
                return client.fields() == ["fields/troll"]
            except Unavailable:
                return False

    old = shutil.copy(public / "ca.crt", tmp_path / "old.crt")
    assert answers(old)
    mounted(public)
    eventually(lambda: answers(public / "ca.crt"))
    assert not answers(old)

    draining = threading.Event()

    def slow_upload():
        yield ingest_pb2.UploadRequest(field="troll", file={"path": "tops.csv"})
        draining.wait(60)
        yield ingest_pb2.UploadRequest(data=b"well,top,md_m\nA,Brent,105\n")

    def count(name):
        return int(gateway.about(f"stats?filter=http.bedset.{name}$").split()[-1])

    with channel_to(gateway, public) as channel:
        upload = ingest_pb2_grpc.IngestServiceStub(channel).Upload(slow_upload())
        eventually(lambda: count("downstream_rq_active"))
        *shell, hook = gateway.container["lifecycle"]["preStop"]["exec"]["command"]
        hook = hook.replace("9901", str(gateway.admin_port)).replace("sleep 40", "sleep 0.2")
        assert processes.start(*shell, hook).wait() == 0
        draining.set()
        assert "fields/troll/wells/a/tops@1" in list(upload)[-1].receipt.resources
    assert count("downstream_cx_drain_close") == 1
