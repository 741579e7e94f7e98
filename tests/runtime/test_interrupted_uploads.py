import resource
import signal

import grpc
import numpy as np
import pytest

from bedset.core.errors import LimitExceeded
from bedset.core.wells import WellHeader
from bedset.formats.las import write_las
from bedset.v1 import ingest_pb2, ingest_pb2_grpc
from tests.support.processes import eventually
from tests.support.wells import make_log

MD = np.arange(20_000) * 0.125


@pytest.fixture
def las(tmp_path):
    (tmp_path / "a.las").write_bytes(write_las(WellHeader("A"), make_log(MD, GR=MD % 100)))
    return tmp_path / "a.las"


def test_a_server_killed_during_an_upload_leaves_nothing(processes, s3_server, las, tmp_path):
    (spool := tmp_path / "spool").mkdir()
    settings = s3_server.settings()
    server = processes.serve("ingest", **settings, TMPDIR=str(spool))

    def half_and_then_a_kill():
        yield ingest_pb2.UploadRequest(field="troll", file={"path": "a.las"})
        yield ingest_pb2.UploadRequest(data=las.read_bytes()[:200_000])
        eventually(lambda: any(f.is_file() and f.stat().st_size for f in spool.rglob("*")))
        server.process.send_signal(signal.SIGKILL)
        server.process.wait()

    with grpc.insecure_channel(server.address()) as channel, pytest.raises(grpc.RpcError):
        list(ingest_pb2_grpc.IngestServiceStub(channel).Upload(half_and_then_a_kill()))
    assert server.process.wait() == -signal.SIGKILL
    assert s3_server.backend(settings["BEDSET_STORE"]).keys("") == []
    with processes.serve("ingest", **settings, TMPDIR=str(spool)).client() as client:
        assert not any(spool.iterdir())
        client.field("troll").ingest.upload(las)
        np.testing.assert_array_equal(client.field("troll").read_well("A").log["GR"], MD % 100)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_is_named_and_loses_nothing(processes, las, tmp_path):
    server = processes.serve("ingest", "conditioning", BEDSET_STORE=str(tmp_path / "store"))
    unlimited = resource.getrlimit(resource.RLIMIT_FSIZE)
    with server.client() as client:
        field = client.field("troll")
        field.ingest.upload(las)
        before = field.resources()
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (50_000, unlimited[1]))
        with pytest.raises(LimitExceeded, match="disk is full"):
            field.conditioning.condition(resample=0.05)
        with pytest.raises(LimitExceeded, match="Free some space"):
            field.ingest.upload(las, well="B")
        assert field.resources() == before
        assert not any((tmp_path / "store/staging").iterdir())
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, unlimited)
        assert field.conditioning.condition(resample=0.05).wells[0].samples == 49_998
