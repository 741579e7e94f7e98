"""Draws a run's figures, or takes them from the run before.

A figure stands if its ``draw`` holds the same, and what it read of the field and asked of the
palette still comes out the same.
"""

import base64
import hashlib
import io
import json
import zipfile
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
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

    from bedset.study.plots.rendering import Rendering

_INDEX = "index.json"
# A figure that waits to be rendered holds its data twice over.
_MOST_WAITING = 24


@dataclass(frozen=True)
class Drawing:
    """``record`` is what the figure was drawn from. ``images`` waits for them, by kind."""

    record: dict[str, Any]
    images: Callable[[], dict[str, bytes]]

    @property
    def inches(self) -> tuple[float, float]:
        width, height = self.record["inches"]
        return width, height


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

    def __init__(self, scope: Scope, kept: bytes = b"", *, takes_orders: bool = True) -> None:
        self.palette = _WatchedPalette()
        self.drawn: list[str] = []
        self._scope = scope
        self._takes_orders = takes_orders
        self._earlier = zipfile.ZipFile(io.BytesIO(kept)) if kept else None
        self._records = json.loads(self._earlier.read(_INDEX)) if self._earlier else {}
        self._drawings: dict[str, Drawing] = {}
        self._files: dict[Path, Drawing] = {}
        self._waiting: deque[Rendering] = deque()

    def drawing(
        self, name: str, draw: "Callable[[], Figure]", kinds: Sequence[str] = ("webp",)
    ) -> Drawing:
        holds = likeness(draw, _stand_in(name.partition("/")[0]))
        found = self._drawings.get(name)
        if not (found and holds and found.record["holds"] == holds):
            found = self._kept(name, holds, kinds) or self._drawn(name, draw, holds, kinds)
        self._drawings[name] = found
        return found

    def order_file(self, name: str, draw: "Callable[[], Figure]", path: Path) -> None:
        """A PNG that ``finish`` will write. The report can have it without a second draw."""
        if self._takes_orders:
            self._files[path] = self.drawing(name, draw, ("png", "webp"))

    def finish(self) -> None:
        """Render what no other core has come to, from the last figure back, and write the files."""
        while self._waiting:
            self._waiting.pop().hurry()
        for path, drawing in self._files.items():
            path.write_bytes(drawing.images()["png"])

    def abandon(self) -> None:
        while self._waiting:
            self._waiting.pop().cancel()

    def keep(self) -> bytes:
        kept = io.BytesIO()
        with zipfile.ZipFile(kept, "w") as archive:
            records = {name: drawing.record for name, drawing in self._drawings.items()}
            archive.writestr(zipfile.ZipInfo(_INDEX), json.dumps(records))
            for name, drawing in self._drawings.items():
                for kind, data in drawing.images().items():
                    archive.writestr(zipfile.ZipInfo(f"{name}.{kind}"), data)
        return kept.getvalue()

    def _kept(self, name: str, holds: str | None, kinds: Sequence[str]) -> Drawing | None:
        record = self._records.get(name)
        if not (self._earlier and record and record["kinds"] == list(kinds)):
            return None
        if not self._stands(record, holds):
            return None
        images = {kind: self._earlier.read(f"{name}.{kind}") for kind in kinds}
        return Drawing(record, lambda: images)

    def _drawn(
        self, name: str, draw: "Callable[[], Figure]", holds: str | None, kinds: Sequence[str]
    ) -> Drawing:
        from bedset.study.plots.rendering import Rendering
        from bedset.study.plots.style import styled

        self.drawn.append(name)
        self.palette.asked.clear()
        reads = self._scope.reads = []
        try:
            with styled():
                figure = draw()
        finally:
            self._scope.reads = None
        record = {
            "holds": holds,
            "kinds": list(kinds),
            "inches": figure.get_size_inches().tolist(),
            "colours": [[*key, colour] for key, colour in self.palette.asked.items()],
            "reads": [[*self._unpinned(request), _digest(replies)] for request, replies in reads],
        }
        self._waiting.append(rendering := Rendering(figure, kinds))
        if len(self._waiting) > _MOST_WAITING:
            self._waiting.popleft().hurry()
        return Drawing(record, rendering.images)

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
            request.selection.revisions.extend(self._scope.pinned())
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
