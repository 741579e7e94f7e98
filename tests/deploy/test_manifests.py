"""The deployment files, checked against their schemas and against what the code reads."""

import json
import re
import shutil
import subprocess

import promql_parser
import pytest
import yaml
from prometheus_client import REGISTRY

from bedset.client.connection import SERVERS, SERVICES
from bedset.core.version import VERSION
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.server import check_exposure
from tests.support.processes import BIN, ROOT, needed

DEPLOY = ROOT / "deploy"
VERSIONS = {
    **dict.fromkeys(("ConfigMap", "Service", "PersistentVolumeClaim"), "v1"),
    "Deployment": "apps/v1",
    "HorizontalPodAutoscaler": "autoscaling/v2",
    "NetworkPolicy": "networking.k8s.io/v1",
    "PodDisruptionBudget": "policy/v1",
}


class Overlay:
    def __init__(self, name, deploy=DEPLOY):
        self.name = name
        command = [BIN / "kubectl", "kustomize", deploy / "overlays" / name]
        self.text = subprocess.check_output(command, text=True)
        self.objects = list(yaml.safe_load_all(self.text))
        self.pods = {name: d["spec"]["template"] for name, d in self.of("Deployment").items()}
        maps = self.of("ConfigMap")
        self.variables = next(maps[m]["data"] for m in maps if m.startswith("bedset-settings"))
        self.gateway = next(maps[m]["data"] for m in maps if m.startswith("bedset-gateway"))

    def of(self, kind):
        return {item["metadata"]["name"]: item for item in self.objects if item["kind"] == kind}

    def container(self, name):
        [only] = self.pods[name]["spec"]["containers"]
        return only

    def selected(self, selector):
        wanted = {key: [value] for key, value in selector.get("matchLabels", {}).items()}
        wanted |= {rule["key"]: rule["values"] for rule in selector.get("matchExpressions", [])}
        return {
            name
            for name, pod in self.pods.items()
            if all(pod["metadata"]["labels"].get(key) in values for key, values in wanted.items())
        }

    def allows(self, source, target, port):
        """Whether the network policies let one pod reach another."""

        def lets(pod, direction, side, peer):
            return any(
                port in [entry["port"] for entry in rule.get("ports", [{"port": port}])]
                and any(
                    "podSelector" in other and peer in self.selected(other["podSelector"])
                    for other in rule.get(side, [{"podSelector": {}}])
                )
                for policy in self.of("NetworkPolicy").values()
                if pod in self.selected(policy["spec"]["podSelector"])
                for rule in policy["spec"].get(direction, [])
            )

        return lets(source, "egress", "to", target) and lets(target, "ingress", "from", source)


@pytest.fixture(scope="module", params=["dev", "production"])
def overlay(request):
    return Overlay(request.param)


def settings_of(variables):
    """Settings refuses a variable that the code does not read."""
    ours = {key: value for key, value in variables.items() if key.startswith("BEDSET_")}
    return Settings(**{key.removeprefix("BEDSET_").lower(): value for key, value in ours.items()})


def test_every_object_fits_its_schema(overlay, tmp_path):
    (tmp_path / "all.yaml").write_text(overlay.text)
    subprocess.run([BIN / "kubernetes-validate", "--strict", tmp_path / "all.yaml"], check=True)
    assert all(VERSIONS[item["kind"]] == item["apiVersion"] for item in overlay.objects)


def test_each_selector_picks_its_own_deployment(overlay):
    for name, service in overlay.of("Service").items():
        assert overlay.selected({"matchLabels": service["spec"]["selector"]}) == {name}
        named = {port["name"] for port in overlay.container(name)["ports"]}
        assert {port["targetPort"] for port in service["spec"]["ports"]} <= named
    for kind in ("Deployment", "PodDisruptionBudget"):
        for name, item in overlay.of(kind).items():
            assert overlay.selected(item["spec"]["selector"]) == {name}
    for name, scaler in overlay.of("HorizontalPodAutoscaler").items():
        assert scaler["spec"]["scaleTargetRef"]["name"] == name


def test_every_pod_is_confined_and_bounded(overlay):
    assert not overlay.of("Secret")
    for name, pod in overlay.pods.items():
        container = overlay.container(name)
        assert pod["spec"]["securityContext"]["runAsNonRoot"]
        assert container["securityContext"]["readOnlyRootFilesystem"]
        for bound in ("requests", "limits"):
            assert re.fullmatch(r"\d+m?", container["resources"][bound]["cpu"])
            assert re.fullmatch(r"\d+[MG]i", container["resources"][bound]["memory"])
        volumes = {volume["name"] for volume in pod["spec"]["volumes"]}
        assert {mount["name"] for mount in container["volumeMounts"]} == volumes


def test_ports_and_settings_are_the_ones_that_the_code_reads(overlay):
    settings = settings_of(overlay.variables)
    check_exposure(settings)
    assert settings.allow_anonymous == (overlay.name == "dev")
    for service in SERVERS:
        pod, container = overlay.pods[f"bedset-{service}"], overlay.container(f"bedset-{service}")
        assert pod["metadata"]["labels"]["app.kubernetes.io/name"] == service
        assert container["image"] == f"bedset:{VERSION}"
        ports = {port["name"]: port["containerPort"] for port in container["ports"]}
        assert ports == {
            "grpc": settings.port,
            "health": settings.health_port,
            "metrics": settings.metrics_port,
        }
        for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
            assert container[probe]["grpc"]["port"] == settings.health_port
        assert pod["spec"]["terminationGracePeriodSeconds"] > settings.drain_s
        assert container["envFrom"][0]["configMapRef"]["name"] in overlay.of("ConfigMap")
        mounted = {mount["mountPath"] for mount in container["volumeMounts"]}
        files = [value for value in overlay.variables.values() if value.startswith("/")]
        assert all({file, file.rpartition("/")[0]} & mounted for file in files)
        assert f"address: bedset-{service}, port_value: {settings.port}" in str(overlay.gateway)


def test_the_network_lets_through_what_is_needed_and_no_more(overlay):
    settings = settings_of(overlay.variables)
    host, port = (settings.dask_scheduler or settings.s3_endpoint).split("//")[1].split(":")
    assert overlay.of("Service")[host]["spec"]["ports"][0]["port"] == int(port)
    for service in SERVERS:
        assert overlay.allows("bedset-gateway", f"bedset-{service}", settings.port)
        assert overlay.allows(f"bedset-{service}", host, int(port))
        assert not overlay.allows("bedset-ingest", f"bedset-{service}", settings.port)
    for service in SERVICES:
        assert overlay.allows("bedset-study", f"bedset-{service}", settings.port)
        assert f"{service}=bedset-{service}:{settings.port}" in settings.peers.split(",")
    assert not overlay.allows("bedset-gateway", host, int(port))
    assert not overlay.allows("bedset-ingest", host, 8888)


def test_a_company_sets_its_ports_and_its_identity_in_one_file(tmp_path):
    file = shutil.copytree(DEPLOY, tmp_path / "deploy") / "overlays/production/kustomization.yaml"
    text = file.read_text().replace("{ port: 443 }", "{ port: 9000 }")
    file.write_text(text.replace("[../../hardening]", "[../../hardening, ../../web-identity]"))
    overlay = Overlay("production", tmp_path / "deploy")
    rules = overlay.of("NetworkPolicy")["bedset-outbound"]["spec"]["egress"]
    assert [rule["ports"] for rule in rules if "to" not in rule] == [[{"port": 9000}]]
    opening_the_store = {f"bedset-{name}" for name in (*SERVERS, "workers")}
    for name, pod in overlay.pods.items():
        volumes = {volume["name"] for volume in pod["spec"]["volumes"]} & {"identity", "store"}
        assert len(volumes) == 2 * (name in opening_the_store), name


def test_the_viewer_stands_behind_the_gateway_and_has_no_key_to_the_store(overlay):
    settings, container = settings_of(overlay.variables), overlay.container("bedset-viewer")
    port = int(container["args"][-1])
    assert f"address: bedset-viewer, port_value: {port}" in str(overlay.gateway)
    assert overlay.allows("bedset-gateway", "bedset-viewer", port)
    assert not overlay.allows("bedset-ingest", "bedset-viewer", port)
    assert all(overlay.allows("bedset-viewer", f"bedset-{one}", settings.port) for one in SERVERS)
    taken = [one["valueFrom"]["configMapKeyRef"] for one in container["env"] if "valueFrom" in one]
    assert {source["name"] for source in taken} <= overlay.of("ConfigMap").keys()
    assert "envFrom" not in container
    assert {mount["name"] for mount in container["volumeMounts"]} <= {"scratch", "tls"}


def test_the_compose_file_runs_each_service_with_settings_that_exist():
    services = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
    scraped = (DEPLOY / "monitoring/prometheus.yaml").read_text()
    for name in SERVERS:
        service = services[f"bedset-{name}"]
        settings = settings_of(service["environment"])
        check_exposure(settings)
        assert (service["command"], service["image"]) == (
            f"bedset serve {name}",
            f"bedset:{VERSION}",
        )
        assert f"bedset-{name}:{settings.metrics_port}" in scraped
    published = [port for service in services.values() for port in service.get("ports", [])]
    assert all(port.startswith("127.0.0.1:") for port in published)


def test_alerts_and_the_dashboard_ask_for_metrics_that_exist():
    [group] = yaml.safe_load((DEPLOY / "monitoring/alerts.yaml").read_text())["groups"]
    panels = json.loads((DEPLOY / "monitoring/dashboard.json").read_text())["panels"]
    endings = {"counter": "_total", "histogram": "_bucket"}
    offered = {metric.name + endings.get(metric.type, "") for metric in REGISTRY.collect()}
    for query in [*group["rules"], *(panel["targets"][0] for panel in panels)]:
        promql_parser.parse(query["expr"])
        assert set(re.findall(r"bedset_\w+", query["expr"])) <= offered


def test_each_alert_fires_when_it_should():
    needed(shutil.which("promtool"), "promtool, from Prometheus")
    cases = DEPLOY / "monitoring/alerts.test.yaml"
    subprocess.run(["promtool", "test", "rules", cases], check=True)
    [group] = yaml.safe_load((DEPLOY / "monitoring/alerts.yaml").read_text())["groups"]
    assert all(f"alertname: {rule['alert']}\n" in cases.read_text() for rule in group["rules"])


def test_the_dockerfile_passes_its_linter():
    subprocess.run([BIN / "hadolint", DEPLOY / "Dockerfile"], check=True)
