"""A real S3 server (SeaweedFS) on loopback."""

import os
import random
import socket
import subprocess
import sys
import time
import uuid
from pathlib import Path

import urllib3
from minio import Minio

from bedset.store.backend import probe
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.host.storage import open_backend

ACCESS_KEY, SECRET_KEY, BUCKET = "testkey", "testsecret123", "bedset"


def free_ports(count):
    """Ports that are free together with their number plus 10000, which SeaweedFS also opens.

    Both lie below the range from which the kernel picks ports for other sockets.
    """
    ports = set()
    while len(ports) < count:
        port = random.SystemRandom().randrange(12000, 22000)
        try:
            for number in (port, port + 10000):
                socket.create_server(("127.0.0.1", number)).close()
        except OSError:
            continue
        ports.add(port)
    return list(ports)


class S3Server:
    def __init__(self, folder):
        self.folder = folder
        self.ports = dict(zip(("master", "volume", "filer", "s3"), free_ports(4), strict=True))
        self.endpoint = f"http://127.0.0.1:{self.ports['s3']}"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()

    def start(self):
        keys = {"AWS_ACCESS_KEY_ID": ACCESS_KEY, "AWS_SECRET_ACCESS_KEY": SECRET_KEY}
        command = [
            *(Path(sys.executable).parent / "weed", "mini", f"-dir={self.folder}"),
            *("-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false"),
            *(f"-{part}.port={port}" for part, port in self.ports.items()),
            *("-admin.ui=false", "-webdav=false", "-s3.port.iceberg=0", "-s3.port.lance=0"),
            *("-s3.iam=false", "-s3.autoCreateBucket=false"),
        ]
        with (self.folder / "server.log").open("ab") as log:
            self.process = subprocess.Popen(
                command,
                env={**os.environ, **keys, "AWS_EC2_METADATA_DISABLED": "true"},
                stdout=log,
                stderr=log,
            )
        self._await_bucket()

    def stop(self):
        self.process.kill()
        self.process.wait()

    def settings(self):
        """The variables of a new, empty store."""
        return {
            "BEDSET_STORE": f"s3://{BUCKET}/{uuid.uuid4().hex[:8]}",
            "BEDSET_S3_ENDPOINT": self.endpoint,
            "BEDSET_S3_ACCESS_KEY": ACCESS_KEY,
            "BEDSET_S3_SECRET_KEY": SECRET_KEY,
            "BEDSET_STORE_PAUSE_S": "0.005",
        }

    def backend(self, location=None, endpoint=None, **more):
        keys = {"s3_access_key": ACCESS_KEY, "s3_secret_key": SECRET_KEY, "store_pause_s": 0.005}
        settings = Settings(s3_endpoint=endpoint or self.endpoint, **keys | more)
        return open_backend(location or self.settings()["BEDSET_STORE"], settings)

    def _await_bucket(self):
        client = Minio(
            self.endpoint.removeprefix("http://"),
            access_key=ACCESS_KEY,
            secret_key=SECRET_KEY,
            secure=False,
            region="us-east-1",
            http_client=urllib3.PoolManager(retries=False, timeout=10),
        )
        until = time.monotonic() + 90
        while True:
            try:
                if not client.bucket_exists(BUCKET):
                    client.make_bucket(BUCKET)
                return probe(self.backend())
            except Exception:
                if time.monotonic() > until or self.process.poll() is not None:
                    self.stop()
                    raise
                time.sleep(0.1)
