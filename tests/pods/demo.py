"""Runs the demo through the production pods, kills one at work, and compares the files.

deploy/check-pods starts this, in namespaces of its own that have only loopback.
"""

import hashlib
import itertools
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections import defaultdict
from contextlib import ExitStack, suppress
from pathlib import Path

import yaml

from bedset.client.connection import SERVERS
from tests.pods.names import serve_names
from tests.pods.overlay import USER, pod_of, rendered
from tests.support.certificates import write_certificates
from tests.support.processes import Processes, eventually
from tests.support.s3_server import S3Server

TOKEN, VICTIM = "a-token-for-the-pods", "bedset-petrophysics"
DOUBLED = (VICTIM, "bedset-workers")


class Podman:
    def __init__(self, work, folder):
        (folder / "containers.conf").write_text(
            '[containers]\ndefault_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]\n'
        )
        self._variables = os.environ | {"CONTAINERS_CONF": str(folder / "containers.conf")}
        self._command = [
            *("podman", f"--root={work}/root", f"--runroot={work}/run", f"--tmpdir={work}/tmp"),
            *("--storage-driver=overlay", "--cgroup-manager=cgroupfs", "--events-backend=none"),
            "--runtime=runc",
        ]

    def __call__(self, *arguments):
        return subprocess.check_output([*self._command, *arguments], env=self._variables, text=True)

    def demo(self, processes, name, **variables):
        """Start the image's own `bedset demo`, with its outputs in a folder of that name."""
        (out := processes.folder / name).mkdir()
        os.chown(out, USER, USER)
        mounts = f"--volume={out}:/out", f"--volume={processes.folder}/bedset-tls:/etc/tls:ro"
        return processes.start(
            *(*self._command, "run", "--network=host", "--pull=never", *mounts),
            *(f"--env={key}={value}" for key, value in variables.items()),
            *("localhost/bedset", "bedset", "demo", "--quiet", "--out", "/out"),
            **self._variables,
        )


def write_secrets(folder, store):
    shutil.copytree(write_certificates(folder / "bedset-tls"), folder / "bedset-public-tls")
    digest = hashlib.sha256(TOKEN.encode()).hexdigest()
    files = {"bedset-tokens/tokens.toml": f'[pods]\nsha256 = "{digest}"\nroles = ["demo:writer"]\n'}
    files |= {f"bedset-s3/{key}": store.pop(key) for key in list(store) if key.endswith("_KEY")}
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)


def start_pods(podman, folder, variables):
    """Returns each Deployment's replicas, as their addresses by their names."""
    objects, numbers = rendered(), itertools.count(1)
    maps = {one["metadata"]["name"]: one["data"] for one in objects if one["kind"] == "ConfigMap"}
    replicas, pods = defaultdict(dict), []
    for deployment in (one for one in objects if one["kind"] == "Deployment"):
        name = deployment["metadata"]["name"]
        for copy in range(1 + (name in DOUBLED)):
            address = replicas[name][f"{name}-{copy}"] = f"127.0.1.{next(numbers)}"
            pods.append(pod_of(deployment, f"{name}-{copy}", address, maps, folder, variables))
    serve_names({name: list(own.values()) for name, own in replicas.items()})
    (folder / "resolv.conf").write_text("nameserver 127.0.0.1\n")
    subprocess.run(["mount", "--bind", folder / "resolv.conf", "/etc/resolv.conf"], check=True)
    (folder / "pods.yaml").write_text(yaml.safe_dump_all(pods))
    podman("kube", "play", "--quiet", "--log-driver=k8s-file", folder / "pods.yaml")
    for address in (one for name in SERVERS for one in replicas[f"bedset-{name}"].values()):
        eventually(lambda address=address: metric(address, "operations_running") is not None, 300)
    return replicas


def metric(address, name):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with suppress(OSError), direct.open(f"http://{address}:9100", timeout=20) as page:
        lines = page.read().decode().splitlines()
        return next(float(line.split()[1]) for line in lines if line.startswith(f"bedset_{name} "))
    return None


def content(folder, path):
    """results.json ends each file's stamp with the time at which it was written."""
    data = (folder / path).read_bytes()
    return re.sub(rb'-\d{19}"', b'"', data) if path.name == "results.json" else data


def compare(ours, theirs):
    shutil.rmtree(theirs / "store", ignore_errors=True)
    paths = [{p.relative_to(f) for p in f.rglob("*") if p.is_file()} for f in (ours, theirs)]
    differing = paths[0] ^ paths[1]
    differing |= {p for p in paths[0] & paths[1] if content(ours, p) != content(theirs, p)}
    assert not differing, f"These differ from the embedded run's: {sorted(map(str, differing))}"
    return len(paths[0])


def main(work):
    assert [name for _, name in socket.if_nameindex() if name.startswith(("eth", "en"))] == []
    shutil.rmtree(folder := work / "demo", ignore_errors=True)
    (folder / "s3").mkdir(parents=True)
    podman = Podman(work, folder)
    with ExitStack() as leaving:
        processes = leaving.enter_context(Processes(folder))
        leaving.callback(podman, "rm", "--all", "--force", "--time=0")
        store = leaving.enter_context(S3Server(folder / "s3")).settings()
        write_secrets(folder, store)
        embedded = podman.demo(processes, "embedded")
        leaving.callback(podman, "pod", "rm", "--all", "--force", "--time=0")
        replicas = start_pods(podman, folder, store)
        running = podman("ps", "--format={{.Names}}").split()
        stopped = [pod for own in replicas.values() for pod in own if f"{pod}-main" not in running]
        assert not stopped, [podman("logs", f"{pod}-main") for pod in stopped]
        print(f"{sum(map(len, replicas.values()))} pods of {len(replicas)} Deployments are up.")
        gateway = {"BEDSET_ENDPOINT": "localhost:50050", "BEDSET_CA": "/etc/tls/ca.crt"}
        run = podman.demo(processes, "pods", **gateway, BEDSET_TOKEN=TOKEN)

        def at_work():
            assert run.poll() is None, run.log.read_text()
            time.sleep(0.1)
            return [pod for pod, at in replicas[VICTIM].items() if metric(at, "operations_running")]

        victim = eventually(at_work, 900)[0]
        podman("kill", "--signal=KILL", f"{victim}-main")
        print(f"Killed {victim} in the middle of an operation.")
        for process in (run, embedded):
            assert process.wait(1800) == 0, process.log.read_text()
        [survivor] = (at for pod, at in replicas[VICTIM].items() if pod != victim)
        print(f"Its twin took over {metric(survivor, 'takeovers_total'):g} operation.")
    print(f"All {compare(folder / 'pods', folder / 'embedded')} files equal the embedded run's.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
