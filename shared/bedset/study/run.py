"""What the stages of one run share."""

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as default
from typing import TYPE_CHECKING, Any

from bedset.client import Field
from bedset.core.caching import cached_property
from bedset.study.outputs import Outputs
from bedset.study.plots.colours import Palette
from bedset.v1.ingest_pb2 import FileReport
from bedset.v1.resources_pb2 import Well
from bedset.v1.study_pb2 import Study

if TYPE_CHECKING:
    from bedset.study.gallery import Gallery


@dataclass
class Run:
    """``field`` sees only this run's data. ``results`` holds each finished stage's, by its key."""

    settings: Study
    field: Field
    files: Sequence[FileReport]
    outputs: Outputs
    gallery: "Gallery"
    results: dict[str, dict[str, Any]] = default(default_factory=dict)

    @cached_property
    def wells(self) -> list[Well]:
        """As they were uploaded: the first stage asks, before any result is added."""
        return self.field.wells()

    @cached_property
    def uwis(self) -> dict[str, str]:
        return {well.name: well.header.uwi for well in self.wells}

    @property
    def palette(self) -> Palette:
        return self.gallery.palette
