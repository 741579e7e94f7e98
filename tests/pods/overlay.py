"""The rendered production overlay, changed only as far as podman needs."""

import os
import re
import subprocess
from copy import deepcopy

import yaml

from tests.support.processes import BIN, ROOT

USER = 10001


def rendered():
    text = subprocess.check_output(
        [BIN / "kubectl", "kustomize", ROOT / "deploy/overlays/production"]
    )
    return list(yaml.safe_load_all(text))


def pod_of(deployment, name, address, maps, folder, variables):
    """One replica. Podman has no Services, so all share the host's network, each on its address.

    ``maps`` are the ConfigMaps' data by name, and ``folder`` has a folder for each secret.
    """
    spec = deepcopy(deployment["spec"]["template"]["spec"])
    [container] = spec["containers"]
    service = deployment["spec"]["template"]["metadata"]["labels"]["app.kubernetes.io/name"]
    given = {}
    for source in container.pop("envFrom", ()):
        given |= maps[source["configMapRef"]["name"]] if "configMapRef" in source else {}
    for one in container.get("env", ()):
        if key := one.get("valueFrom", {}).get("configMapKeyRef"):
            given[one["name"]] = maps[key["name"]][key["key"]]
        else:  # The only other source is the pod's own label.
            given[one["name"]] = _expanded(one.get("value", service), given)
    given |= variables | {"BEDSET_HOST": address}
    container["env"] = [{"name": key, "value": value} for key, value in given.items()]
    container["args"] = [_expanded(one, given) for one in container["args"]]
    container["args"] += [f"--host={address}"] * (container["args"][0] == "dask")
    container["image"] = "localhost/envoy" if service == "gateway" else "localhost/bedset"
    container["imagePullPolicy"] = "Never"
    for unsupported in ("startupProbe", "readinessProbe", "livenessProbe", "lifecycle", "ports"):
        container.pop(unsupported, None)
    spec["volumes"] = [_on_the_host(volume, name, maps, folder) for volume in spec["volumes"]]
    spec |= {"hostNetwork": True, "restartPolicy": "Never"}
    return {"apiVersion": "v1", "kind": "Pod", "metadata": {"name": name}, "spec": spec}


def _expanded(text, variables):
    return re.sub(r"\$\((\w+)\)", lambda match: variables[match[1]], text)


def _on_the_host(volume, pod, maps, folder):
    if "secret" in volume:
        path = folder / volume["secret"]["secretName"]
    else:
        (path := folder / pod / volume["name"]).mkdir(parents=True)
        os.chown(path, USER, USER)
        for file, text in maps.get(volume.get("configMap", {}).get("name"), {}).items():
            (path / file).write_text(text)
    return {"name": volume["name"], "hostPath": {"path": str(path), "type": "Directory"}}
