"""A real scheduler and two workers, on loopback with mutual TLS."""

import json
import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from bedset.client import Client
from bedset.client.connection import SERVICES
from bedset.core.errors import Unavailable
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset_services import embedded
from bedset_services.hosting import servicers
from tests.support.certificates import write_certificates
from tests.support.crashing import crashing_servicer
from tests.support.processes import BIN, ROOT, Processes, eventually
from tests.support.s3_server import free_ports
from tests.support.wells import put_plain_wells


class Cluster:
    def __init__(self, processes, port=0, tls=None):
        self.processes, folder = processes, processes.folder
        self.store = folder / "store"
        tls = tls or write_certificates(folder / "tls")
        self.options = (
            *("--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"),
            *(f"--tls-ca-file={tls}/ca.crt", f"--tls-cert={tls}/tls.crt"),
            *(f"--tls-key={tls}/tls.key", "--protocol=tls"),
        )
        about = folder / "scheduler.json"
        processes.start(
            *(
                BIN / "dask",
                "scheduler",
                *self.options,
                f"--port={port}",
                f"--scheduler-file={about}",
            ),
            DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES="0",
        )
        eventually(lambda: about.exists() and about.read_text().endswith("}"))
        self.settings = {
            "store": str(self.store),
            "dask_scheduler": json.loads(about.read_text())["address"],
            "dask_tls_ca": tls / "ca.crt",
            "dask_tls_cert": tls / "tls.crt",
            "dask_tls_key": tls / "tls.key",
        }
        self.workers = []

    def with_workers(self, count):
        """The settings of a server on this cluster, once that many workers are alive."""
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        command = (BIN / "dask", "worker", self.settings["dask_scheduler"], *self.options)
        self.workers += [
            self.processes.start(
                *command, "--no-nanny", "--nthreads=2", BEDSET_STORE=str(self.store)
            )
            for _ in range(count - len(self.workers))
        ]
        eventually(lambda: all("Registered to" in w.log.read_text() for w in self.workers))
        return self.settings

    def field(self, name, wells):
        put_plain_wells(Store(DirectoryBackend(self.store)).catalog(name), wells)
        return name


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Processes(tmp_path_factory.mktemp("dask")) as processes:
        yield Cluster(processes)


def test_a_cluster_gives_what_threads_give(serve, cluster, tmp_path):
    steps = {"resample": 0.1, "normalise": True, "despike": {"curves": "GR"}}
    put_plain_wells(Store(DirectoryBackend(tmp_path / "own")).catalog("same"), "ABCDE")
    with (
        Client(serve(**cluster.with_workers(2)), progress=False) as spread,
        embedded(tmp_path / "own", progress=False) as local,
    ):
        fields = spread.field(cluster.field("same", "ABCDE")), local.field("same")
        first, second = (field.conditioning.condition(**steps) for field in fields)
        assert first == second
        for one, other in zip(*(field.read_wells() for field in fields), strict=True):
            np.testing.assert_array_equal(one.log["GR"], other.log["GR"])


def test_wells_and_volume_blocks_of_every_service_run_on_the_cluster(serve, cluster, tmp_path):
    def results(field):
        field.mapping.correlate()
        field.facies.train("facies", method="discriminant", model="again")
        field.facies.classify()
        totals = field.petrophysics.evaluate({"rw": 0.05}, model="petrophysics").totals
        field.mapping.make_maps(surfaces={"zone": "Upper Sand", "property": "net_pay_m"})
        field.seismic.tie(max_distance_m=400)
        cube = field.seismic.predict("seismic-phie", output="again").volume
        grid = field.read_grid("upper-sand-net-pay").layers["value"]
        return field.read_table(totals)["net_pay_m"], grid, field.read_slice(cube).values

    for store in (cluster.store, tmp_path / "own"):
        shutil.unpack_archive(ROOT / "tests/fixtures/stores/format-1.zip", store)
    with (
        Client(serve(servicers(SERVICES), **cluster.with_workers(2)), progress=False) as spread,
        embedded(tmp_path / "own", progress=False) as local,
    ):
        for ours, theirs in zip(*(results(c.field("demo")) for c in (spread, local)), strict=True):
            assert np.nanmax(theirs) > 0
            np.testing.assert_array_equal(ours, theirs)


def test_training_runs_on_a_worker(serve, cluster, monkeypatch):
    def here(*arguments):
        raise AssertionError("A training ran in the server.")

    shutil.unpack_archive(ROOT / "tests/fixtures/stores/format-1.zip", cluster.store)
    for module in ("facies.fitting", "seismic.training"):
        monkeypatch.setattr(f"bedset_services.{module}.train", here)
    with Client(serve(servicers(SERVICES), **cluster.with_workers(2)), progress=False) as client:
        field, ties = client.field("demo"), {"max_distance_m": 400}
        facies = field.facies.train("facies", method="discriminant", model="far")
        seismic = field.seismic.train("PHIE", tie=ties, training={"operator_lengths": 1})
    assert not facies.receipt.cached and not seismic.receipt.cached


def test_the_work_of_a_killed_worker_is_done_by_another(serve, cluster, tmp_path):
    address = serve([crashing_servicer(tmp_path)], **cluster.with_workers(2))
    with Client(address, progress=False) as client, ThreadPoolExecutor() as pool:
        field = client.field(cluster.field("killed", ["quick", "slow"]))
        running, mark = pool.submit(field.conditioning.condition), tmp_path / "worker.pid"
        eventually(lambda: mark.exists() and mark.read_text().endswith("\n"))
        [worker] = [w for w in cluster.workers if w.pid == int(mark.read_text())]
        os.kill(worker.pid, signal.SIGKILL)
        assert [well.label for well in running.result().wells] == ["quick", "slow"]


def test_a_task_that_kills_its_worker_fails_alone(serve, cluster, tmp_path):
    # It is tried twice, and these workers have no nanny to restart them.
    address = serve([crashing_servicer(tmp_path)], **cluster.with_workers(3))
    with Client(address, progress=False) as client:
        field = client.field(cluster.field("fatal", ["a", "b", "c", "fatal", "x", "y", "z"]))
        with pytest.warns(UserWarning, match="fatal failed: The task killed its worker"):
            assert [well.label for well in field.conditioning.condition().wells] == [*"abcxyz"]


def test_a_server_starts_before_its_cluster_and_says_what_it_waits_for(serve, processes, troll):
    put_plain_wells(troll, "A")
    [port], tls = free_ports(1), write_certificates(processes.folder / "tls")
    files = {"dask_tls_ca": "ca.crt", "dask_tls_cert": "tls.crt", "dask_tls_key": "tls.key"}
    early = {key: tls / name for key, name in files.items()}
    address = serve(dask_scheduler=f"tls://127.0.0.1:{port}", **early)
    with Client(address, progress=False) as client, ThreadPoolExecutor() as pool:
        field, said = client.field("troll"), []
        field._scope.held_up = said.append
        assert field.read_well("A").label == "A"
        running = pool.submit(field.conditioning.condition)
        eventually(lambda: "the Dask scheduler" in said)
        cluster = Cluster(processes, port, tls)
        eventually(lambda: "a Dask worker" in said)
        with (
            Client(serve(servicers(SERVICES), **cluster.settings, dask_wait_s=0)) as hasty,
            pytest.raises(Unavailable, match="gave up waiting for a Dask worker"),
        ):
            hasty.field("troll").facies.cluster(curves="GR")
        cluster.with_workers(1)
        assert [well.label for well in running.result().wells] == ["A"]
