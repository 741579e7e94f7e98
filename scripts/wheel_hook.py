"""Puts the .proto files, with those that they import, into a wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CONTRACTS = Path(__file__).parent.parent / "shared/bedset/contracts.py"


class ShipProtos(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":
            for name, source in runpy.run_path(str(CONTRACTS))["proto_files"]().items():
                build_data["force_include"][str(source)] = f"bedset/proto/{name}"
