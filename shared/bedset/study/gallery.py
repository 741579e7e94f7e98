"""Draws a run's figures, or takes them from the run before.

A figure stands if its ``draw`` holds the same, and what it read of the field and asked of the
palette still comes out the same.
"""

import base64
import hashlib
import io
import json
import threading
import zipfile
from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from google.protobuf.message import Message

from bedset.client import Field
from bedset.client.scope import Scope, method_of
from bedset.core.errors import BedsetError
from bedset.study.likeness import likeness
from bedset.study.plots.colours import Palette
from bedset.study.run import Run
from bedset.v1 import catalog_pb2

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from PIL.Image import Image as Raster

# matplotlib's style is global, and a server runs several studies at once.
_DRAWING = threading.Lock()
_INDEX = "index.json"


@dataclass(frozen=True)
class Image:
    data: bytes
    width_in: float
    height_in: float


class _WatchedPalette(Palette):
    def __init__(self) -> None:
        super().__init__()
        self.asked: dict[tuple[str, str], str] = {}

    def facies(self, name: str) -> str:
        return self.asked.setdefault(("facies", name), super().facies(name))

    def zone(self, name: str) -> str:
        return self.asked.setdefault(("zone", name), super().zone(name))


class Gallery:
    """``kept`` is what ``keep`` gave in an earlier run of the same code. ``drawn`` names the
    figures that this run had to draw.
    """

    def __init__(self, scope: Scope, kept: bytes = b"") -> None:
        self.palette = _WatchedPalette()
        self.drawn: list[str] = []
        self._scope = scope
        self._earlier = zipfile.ZipFile(io.BytesIO(kept)) if kept else None
        self._records = json.loads(self._earlier.read(_INDEX)) if self._earlier else {}
        self._images: dict[str, tuple[dict[str, Any], bytes]] = {}
        self._rasters: dict[str, tuple[dict[str, Any], Raster]] = {}

    def image(self, name: str, draw: "Callable[[], Figure]", kind: str) -> Image:
        """A figure as "png" or "webp". One that is wanted as both is drawn once."""
        file, holds = f"{name}.{kind}", likeness(draw, _stand_in(name.partition("/")[0]))
        record = self._records.get(file)
        if self._earlier and record and self._stands(record, holds):
            data = self._earlier.read(file)
        else:
            record, raster = self._rasters.pop(name, (None, None))
            if not (record and raster and holds and record["holds"] == holds):
                record, raster = self._drawn(name, draw, holds)
            if kind == "png":
                self._rasters[name] = record, raster
            data = _encoded(raster, kind)
        self._images[file] = record, data
        return Image(data, *record["inches"])

    def keep(self) -> bytes:
        kept = io.BytesIO()
        with zipfile.ZipFile(kept, "w") as archive:
            records = {file: record for file, (record, _) in self._images.items()}
            archive.writestr(zipfile.ZipInfo(_INDEX), json.dumps(records))
            for file, (_, data) in self._images.items():
                archive.writestr(zipfile.ZipInfo(file), data)
        return kept.getvalue()

    def _drawn(
        self, name: str, draw: "Callable[[], Figure]", holds: str | None
    ) -> "tuple[dict[str, Any], Raster]":
        from bedset.study.plots.style import rendered, styled

        self.drawn.append(name)
        self.palette.asked.clear()
        reads = self._scope.reads = []
        try:
            with _DRAWING, styled():
                figure = draw()
                raster = rendered(figure)
        finally:
            self._scope.reads = None
        record = {
            "holds": holds,
            "inches": figure.get_size_inches().tolist(),
            "colours": [[*key, colour] for key, colour in self.palette.asked.items()],
            "reads": [[*self._unpinned(request), _digest(replies)] for request, replies in reads],
        }
        return record, raster

    def _stands(self, record: dict[str, Any], holds: str | None) -> bool:
        return (
            holds is not None
            and record["holds"] == holds
            and all(self._read(kind, text) == digest for kind, text, digest in record["reads"])
            and all(getattr(self.palette, of)(name) == was for of, name, was in record["colours"])
        )

    def _unpinned(self, request: Message) -> tuple[str, str]:
        free: Any = deepcopy(request)
        if hasattr(free, "selection"):
            free.selection.ClearField("revisions")
        elif getattr(free, "name", "") in self._scope.revisions:
            free.name = free.name.partition("@")[0]
        return free.DESCRIPTOR.name, base64.b64encode(free.SerializeToString()).decode()

    def _read(self, kind: str, text: str) -> str:
        """The digest of what a recorded request gives now."""
        if not hasattr(catalog_pb2, kind):
            return ""
        request = getattr(catalog_pb2, kind).FromString(base64.b64decode(text))
        if hasattr(request, "selection"):
            request.selection.revisions.extend(self._scope.revisions)
        elif hasattr(request, "name"):
            request.name = self._scope.resource("", request.name)
        try:
            if method_of(request).server_streaming:
                return _digest(self._scope.stream(request))
            return _digest([self._scope.call(request)])
        except BedsetError:
            return ""


def _stand_in(stage: str) -> Callable[[Any], Any]:
    """The field and the palette count by what is asked of them, and not by all that they hold."""

    def stand_in(value: Any) -> Any:
        if isinstance(value, Run):
            return getattr(value.settings, stage, None) if stage != "data" else None
        return None if isinstance(value, Field | Palette) else value

    return stand_in


def _digest(replies: Iterable[Message]) -> str:
    digest = hashlib.sha256()
    for reply in replies:
        digest.update(reply.SerializeToString(deterministic=True))
    return digest.hexdigest()


def _encoded(raster: "Raster", kind: str) -> bytes:
    data = io.BytesIO()
    raster.save(data, kind, **({"quality": 88, "method": 2} if kind == "webp" else {}))
    return data.getvalue()
