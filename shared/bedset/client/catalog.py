"""Reading a field's resources as arrays, tables and wells."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

from bedset.client.display import displayable
from bedset.client.progress import progress_bar
from bedset.client.scope import Calls, Wells, method_of
from bedset.client.staleness import warn_of_stale
from bedset.core.arrays import Array, Array32
from bedset.core.grids import Grid
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.v1 import catalog_pb2 as pb
from bedset.v1 import resources_pb2
from bedset.wire.building import build
from bedset.wire.tables import from_chunks
from bedset.wire.wells import wells_of


@dataclass(frozen=True, eq=False)
class Slice:
    """Traces of a volume: ``values`` has a row for each position and a column for each level."""

    positions: Table
    levels: Array
    values: Array32


class CatalogCalls(Calls):
    """A resource is given by its full name, or by its name within the field: "maps/net-pay"."""

    def resources(self, parent: str = "", kind: str = "") -> list[resources_pb2.Resource]:
        """The latest revision of everything in the field, or at and below ``parent``."""
        request = pb.ListResourcesRequest(parent=self._name(parent).partition("@")[0], kind=kind)
        return [item for page in self._pages(request) for item in page.resources]

    def resource(self, name: str, *, skip_freshness: bool = False) -> resources_pb2.Resource:
        """One revision, with its attributes and how it was made.

        Judging a result's freshness reads all that it was made from, and can be skipped.
        """
        displayable(resources_pb2.Resource)
        found: resources_pb2.Resource = self._scope.call(
            pb.GetResourceRequest(name=self._name(name), skip_freshness=skip_freshness)
        )
        return found

    def lineage(self, name: str) -> list[resources_pb2.Resource]:
        """A revision, and then all that it was made from."""
        return list(self._scope.stream(pb.TraceLineageRequest(name=self._name(name))))

    def wells(self, wells: Wells = ()) -> list[resources_pb2.Well]:
        """Each well's header, tops and curves, without the samples."""
        request = pb.ListWellsRequest(selection=self._scope.selection(wells))
        found = [item for page in self._pages(request) for item in page.wells]
        warn_of_stale([note for well in found for note in well.notes])
        return found

    def read_wells(
        self,
        wells: Wells = (),
        *,
        curves: str | Iterable[str] = (),
        as_ingested: bool = False,
        keep_stale: bool = False,
    ) -> Iterator[Well]:
        """Wells with their samples, one at a time. ``curves`` are mnemonics or families.

        Results that no longer fit a well's data are left out, with a warning, unless kept.
        """
        options = {"curves": curves, "as_ingested": as_ingested, "keep_stale": keep_stale}
        request = build(pb.ReadWellsRequest, {"selection": self._scope.selection(wells), **options})
        return wells_of(self._scope.stream(request))

    def read_well(
        self,
        well: str,
        *,
        curves: str | Iterable[str] = (),
        as_ingested: bool = False,
        keep_stale: bool = False,
    ) -> Well:
        """One well, by its UWI or name. ``.log.to_frame()`` is its log as a data frame."""
        [found] = self.read_wells(
            well, curves=curves, as_ingested=as_ingested, keep_stale=keep_stale
        )
        return found

    def read_table(self, name: str) -> Table:
        """A table such as "totals", one log of a well, or a volume's trace positions."""
        request = pb.ReadTableRequest(name=self._name(name, "tables"))
        return from_chunks(self._scope.stream(request))

    def read_grid(self, name: str) -> Grid:
        """A map or a gridded horizon."""
        name = self._name(name, "maps")
        about = self._scope.call(pb.GetResourceRequest(name=name, skip_freshness=True))
        layers = dict(from_chunks(self._scope.stream(pb.ReadGridRequest(name=name))).columns)
        x_m, y_m = np.unique(layers.pop("x_m")), np.unique(layers.pop("y_m"))
        shaped = {layer: values.reshape(len(y_m), len(x_m)) for layer, values in layers.items()}
        return Grid(x_m, y_m, shaped, str(about.attributes["unit"]), str(about.attributes["crs"]))

    def read_slice(
        self,
        volume: str,
        *,
        inline: int | None = None,
        crossline: int | None = None,
        level: float | None = None,
    ) -> Slice:
        """An inline, a crossline, or one time (ms) or depth (m). With none, every trace."""
        cut = {"inline": inline, "crossline": crossline, "level": level}
        request = build(pb.ReadSliceRequest, {"name": self._name(volume, "volumes"), **cut})
        chunks = list(self._scope.stream(request))
        levels = np.array(chunks[0].levels)
        values = np.concatenate([np.frombuffer(chunk.values, "<f4") for chunk in chunks])
        positions = from_chunks(chunk.positions for chunk in chunks)
        return Slice(positions, levels, values.reshape(-1, len(levels)))

    def delete(self, name: str) -> None:
        """Hide a resource and all below it. Old revisions stay readable until collected."""
        name = name if "@" in name else self._name(name).partition("@")[0]
        self._scope.call(pb.DeleteResourceRequest(name=name))

    def collect_garbage(
        self, grace: timedelta | None = None, *, old_revisions: bool = False, keep_runs: int = 0
    ) -> pb.CollectGarbageResponse:
        """Free the space of what was deleted or interrupted longer ago than ``grace`` (a day).

        ``old_revisions`` go too if asked, but for what the latest ones and the last ``keep_runs``
        (2) runs of each study were made from.
        """
        request = pb.CollectGarbageRequest(
            field=self._scope.name, old_revisions=old_revisions, keep_runs=keep_runs
        )
        if grace is not None:
            request.grace.FromTimedelta(grace)
        collected: pb.CollectGarbageResponse = self._scope.call(request)
        return collected

    def verify(self, *, quick: bool = False) -> pb.VerifyFieldResponse:
        """Check every revision's objects against their checksums; or only that they are there."""
        whole = pb.VerifyFieldResponse()
        request = pb.VerifyFieldRequest(field=self._scope.name, quick=quick)
        with progress_bar("Checking objects", self._scope.progress) as advance:
            for part in self._scope.connection.stream(method_of(request), request):
                whole.MergeFrom(part)
                advance(whole.checked, whole.objects)
        return whole

    def _name(self, text: str, collection: str = "") -> str:
        if collection and "/" not in text:
            return self._scope.resource(collection, text)
        name = text if text.startswith("fields/") else f"{self._scope.name}/{text}".rstrip("/")
        return self._scope.resource("", name)

    def _pages(self, request: Any) -> Iterator[Any]:
        while True:
            yield (page := self._scope.call(request))
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token
