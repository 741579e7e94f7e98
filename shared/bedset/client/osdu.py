"""A field's exchange with OSDU, by files of records."""

import tempfile
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from google.protobuf.json_format import MessageToDict

from bedset.client.catalog import CatalogCalls
from bedset.client.ingest import IngestCalls
from bedset.client.scope import Calls, Scope, Wells
from bedset.core.errors import NotFound
from bedset.core.names import slug
from bedset.v1.catalog_pb2 import GetResourceRequest
from bedset.v1.ingest_pb2 import FileReport

_PARTS = {
    "log": ("logs/",),
    "tops": ("tops", "corrected-tops", "correlated-tops"),
    "path": ("trajectory",),
}


class OsduCalls(Calls):
    """These need a whole Bedset, and not the client alone."""

    def ingest(self, *records: str | Path) -> list[FileReport]:
        """Store the wellbores, logs, markers and trajectories in JSON files, all or none.

        Their Parquet and LAS files must lie beside them.
        """
        from bedset.formats.osdu.reading import read_delivery

        paths = [Path(one).expanduser() for one in records]
        for path in paths:
            if not path.is_file():
                raise NotFound(f"{path} is not a file.")
        with tempfile.TemporaryDirectory(prefix="bedset-") as scratch:
            delivery = read_delivery(paths, Path(scratch))
            for message in dict.fromkeys(delivery.warnings):
                warnings.warn(message, stacklevel=2)
            return IngestCalls(self._scope).upload(*delivery.files, add_wells=True)

    def export(
        self,
        to: str | Path,
        *,
        partition: str,
        owners: Sequence[str],
        viewers: Sequence[str],
        legal_tags: Sequence[str],
        countries: Sequence[str],
        study: str = "",
        wells: Wells = (),
    ) -> Path:
        """Write a load manifest and its files: of a study's last run, or of the field's latest."""
        from bedset.formats.osdu.writing import LoadManifest, Terms

        lists = (
            [x] if isinstance(x, str) else list(x) for x in (owners, viewers, legal_tags, countries)
        )
        terms, scope = Terms(partition, *lists), self._scope
        title, held = f"bedset.{scope.name.removeprefix('fields/')}", scope.revisions
        if study:
            run = CatalogCalls(scope).resource(f"studies/{slug(study)}/run")
            title, held = f"{title}.{slug(study)}", list(run.lineage.inputs)
            scope = replace(scope, pins={run.name: f"{run.name}@{run.revision}"})
            if run.cause:
                warnings.warn(f"The run is stale, as {run.cause}.", stacklevel=2)
        catalog, ancestry = CatalogCalls(scope), _Ancestry(scope)
        held = held or [f"{one.name}@{one.revision}" for one in catalog.resources("wells")]
        by_well: dict[str, list[str]] = {}
        for reference in held:
            by_well.setdefault("/".join(reference.split("/")[:4]), []).append(reference)
        manifest = LoadManifest(Path(to), title, terms)
        for well in catalog.wells(wells):
            sources = ancestry.of_well(well.name, by_well.get(well.name, ()))
            manifest.add(well.name.rpartition("/")[2], catalog.read_well(well.name), sources)
        return manifest.write()


class _Ancestry:
    """The records that revisions were made from, at any remove."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._known: dict[str, tuple[list[str], list[str]]] = {}

    def of_well(self, well: str, parts: Sequence[str]) -> dict[str, list[str]]:
        sources = {"well": [record for part in parts for record in self._read(part)[0]]}
        for title, starts in _PARTS.items():
            own = (one for one in parts if one.removeprefix(f"{well}/").startswith(starts))
            sources[title] = self._behind(own)
        return sources

    def _behind(self, references: Iterable[str]) -> list[str]:
        waiting, seen, records = list(references), set(), set()
        while waiting:
            if (reference := waiting.pop()) not in seen:
                seen.add(reference)
                own, inputs = self._read(reference)
                records.update(own)
                waiting += inputs
        return sorted(records)

    def _read(self, reference: str) -> tuple[list[str], list[str]]:
        """A revision's own records, and its inputs. One that has been collected has neither."""
        if reference not in self._known:
            try:
                request = GetResourceRequest(name=reference, skip_freshness=True)
                lineage = self._scope.call(request).lineage
            except NotFound:
                return [], []
            files = MessageToDict(lineage.parameters).get("files", ())
            records = [record for file in files for record in file.get("records", ())]
            self._known[reference] = records, list(lineage.inputs)
        return self._known[reference]
