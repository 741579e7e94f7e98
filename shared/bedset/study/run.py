"""What the stages of one run share."""

from dataclasses import dataclass
from dataclasses import field as default
from typing import Any

from bedset.client import Field
from bedset.study.outputs import Outputs
from bedset.study.plots.colours import Palette
from bedset.study.study_file import StudyFile
from bedset.v1.study_pb2 import Study


@dataclass
class Run:
    """``field`` sees only this run's data. ``results`` holds each finished stage's, by its key."""

    study: StudyFile
    field: Field
    outputs: Outputs
    palette: Palette = default(default_factory=Palette)
    results: dict[str, dict[str, Any]] = default(default_factory=dict)

    @property
    def settings(self) -> Study:
        return self.study.settings
