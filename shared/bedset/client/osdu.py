"""A field's exchange with OSDU, by files of records."""

import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

from bedset.client.ingest import IngestCalls
from bedset.client.scope import Calls, Wells
from bedset.client.transfers import save_files
from bedset.core.errors import NotFound
from bedset.v1.ingest_pb2 import ExportOsduRequest, FileReport
from bedset.wire.building import build


class OsduCalls(Calls):
    def ingest(self, *records: str | Path) -> list[FileReport]:
        """Store the wellbores, logs, markers and trajectories in JSON files, all or none.

        Their Parquet and LAS files must lie beside them. To find those takes a whole Bedset; with
        the client alone, upload them and the records with ``kind="osdu"``.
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
        terms = {"owners": owners, "viewers": viewers, "legal_tags": legal_tags}
        terms |= {"countries": countries, "partition": partition, "study": study}
        request = build(ExportOsduRequest, {"selection": self._scope.selection(wells), **terms})

        def path_for(name: str) -> Path:
            folder, _, file = name.rpartition("/")
            return Path(to, "datasets" * bool(folder), file)

        *_, manifest = save_files(self._scope.stream(request), path_for)
        return manifest
