"""Turns records and their files into the files of an upload, each with the records behind it."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from bedset.core.errors import UnreadableFile
from bedset.core.headers import WellHeader
from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.core.wording import counted, some
from bedset.formats.osdu import bulk, markers
from bedset.formats.osdu.records import Record, Warn, code_of, id_in, read_records
from bedset.formats.osdu.wellbores import elevation_m, header_of
from bedset.formats.tables import write_parquet

_TOPS = {"WellboreMarkerSet": markers.marker_rows, "WellboreIntervalSet": markers.interval_rows}
_KINDS = {"WellLog": "logs", "WellboreTrajectory": "surveys", **dict.fromkeys(_TOPS, "tops")}
_SAME_DATUM_M = 0.3


@dataclass
class Delivery:
    """``files`` have the fields of a File. Tables are written to ``scratch``."""

    records: Sequence[Record]
    scratch: Path
    files: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._by_id = {record.id: record for record in self.records}
        self._by_file = {(record.file, record.id): record for record in self.records}
        self._headers = {
            record: header_of(self._with_well(record), self.warnings.append)
            for record in self.records
            if record.entity == "Wellbore"
        }
        self._names = Counter(header.name for header in self._headers.values())

    def add_wellheads(self) -> None:
        for wellbore, header in self._headers.items():
            place = {"Latitude": header.latitude, "Longitude": header.longitude}
            facts = place | {"Geodetic datum": "WGS84"} if header.latitude is not None else {}
            facts |= {"KB [m]": header.kb_m} if header.kb_m is not None else {}
            if facts:
                row = {
                    "Well": self._called(wellbore),
                    **({"UWI": header.uwi} if header.uwi else {}),
                }
                path = self._written(wellbore, Table.from_rows([row | facts]))
                self._add(path, "wells", self._with_well(wellbore))

    def add(self, record: Record) -> None:
        reference = record.data.get("WellboreID", "")
        if not reference:
            raise record.refusal("It names no WellboreID.")
        wellbore = self._referred(reference, record)
        well = self._called(wellbore) if wellbore else ""
        if wellbore and _is_superseded(record, wellbore):
            self.warnings.append(f"{record.id} was left out, as not the definitive trajectory.")
            return
        path, dataset = (None, None) if record.entity in _TOPS else self._bulk(record)
        if path is None or path.suffix.lower() != ".las":
            if wellbore is None:
                raise record.refusal(f"Its wellbore {reference} is not among the records. Add it.")
            path = self._written(record, _rows(record, path, self.warnings.append))
        self._check_datum(record, wellbore)
        behind = [record, *filter(None, (dataset, wellbore))]
        self._add(path, _KINDS[record.entity], behind, well=well)
        self.files[-1]["records"] += [] if wellbore else [reference]

    def _add(self, path: Path, kind: str, records: Sequence[Record], **more: str) -> None:
        versions = [one for record in records for one in record.versioned]
        own = {"decimal_mark": "."} if path.is_relative_to(self.scratch) else {}
        self.files.append({"path": path, "kind": kind, "records": versions, **own, **more})

    def _referred(self, reference: str, by: Record) -> Record | None:
        """A surrogate key means something only within its own manifest."""
        wanted = id_in(reference)
        is_surrogate = wanted.startswith("surrogate-key:")
        return self._by_file.get((by.file, wanted)) if is_surrogate else self._by_id.get(wanted)

    def _with_well(self, wellbore: Record) -> list[Record]:
        return [
            wellbore,
            *filter(None, [self._referred(wellbore.data.get("WellID", "?"), wellbore)]),
        ]

    def _called(self, wellbore: Record) -> str:
        """By its name, unless that is lacking or shared."""
        header = self._headers.get(wellbore, WellHeader())
        is_plain = header.name and self._names[header.name] == 1
        return header.name if is_plain else header.uwi or code_of(wellbore.id)

    def _check_datum(self, record: Record, wellbore: Record | None) -> None:
        if wellbore and (own := record.data.get("VerticalMeasurement")):
            own_m = elevation_m(own, record, self._with_well(wellbore), lambda message: None)
            kb_m = self._headers[wellbore].kb_m
            if own_m is not None and kb_m is not None and abs(own_m - kb_m) > _SAME_DATUM_M:
                self.warnings.append(
                    f"{record.id} counts its depths from {own_m:g} m above the sea, and its "
                    f"wellbore from {kb_m:g} m. They were not shifted."
                )

    def _bulk(self, record: Record) -> tuple[Path, Record | None]:
        """A dataset's file, by its path or its name; else a Parquet file named after the record."""
        folder, tried = record.file.parent, []
        for reference in record.data.get("Datasets", ()):
            if dataset := self._referred(reference, record):
                about = dataset.data.get("DatasetProperties", {}).get("FileSourceInfo", {})
                for path in _places(folder, about):
                    if path.is_file():
                        _check_sum(dataset, about, path)
                        return path, dataset
                    tried.append(path.name)
        if (path := folder / f"{slug(code_of(record.id))}.parquet").is_file():
            return path, None
        names = " or ".join(dict.fromkeys([*tried, path.name]))
        raise record.refusal(f"Its data is not beside it. Fetch that from OSDU, as {names}.")

    def _written(self, record: Record, table: Table) -> Path:
        """Its name becomes the log's, so it is the same for each version of a record."""
        title = code_of(record.id) if record.versioned else record.data.get("Name", record.entity)
        path = self.scratch / record.entity / f"{slug(title)}.parquet"
        if path.exists():
            path = self.scratch / str(len(self.files)) / path.name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(write_parquet(table))
        return path


def read_delivery(paths: Sequence[Path], scratch: Path) -> Delivery:
    try:
        delivery = Delivery(read_records(paths), scratch)
        delivery.add_wellheads()
        for record in delivery.records:
            if record.entity in _KINDS:
                delivery.add(record)
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        message = f"A record does not follow its schema ({type(error).__name__}: {error})."
        raise UnreadableFile(f"{message} Validate the files.") from None
    known = (*_KINDS, "Well", "Wellbore", "File.Generic")
    others = Counter(one.entity for one in delivery.records if one.entity not in known)
    for entity, count in others.items():
        delivery.warnings.append(f"Left out {counted(count, f'{entity} record')}: a kind not read.")
    if carried := [one.id for one in delivery.records if markers.has_carried_markers(one)]:
        delivery.warnings.append(
            f"Tops that correlation carried, and nobody picked, now count as given: {some(carried)}"
            ". To carry them afresh, leave those records out."
        )
    if not delivery.files:
        alone = any(one.entity == "Well" for one in delivery.records)
        raise UnreadableFile(
            "The records hold no log, markers, trajectory or wellbore's place."
            + " A Well is read only with its Wellbore." * alone
        )
    return delivery


def _rows(record: Record, path: Path | None, warn: Warn) -> Table:
    if path is None:
        return _TOPS[record.entity](record)
    return (bulk.log_rows if record.entity == "WellLog" else bulk.survey_rows)(record, path, warn)


def _is_superseded(record: Record, wellbore: Record) -> bool:
    definitive = id_in(wellbore.data.get("DefinitiveTrajectoryID", record.id + ":"))
    return (
        record.entity == "WellboreTrajectory" and bool(record.versioned) and definitive != record.id
    )


def _places(folder: Path, about: Mapping[str, Any]) -> Iterator[Path]:
    """Only within the records' folder, whatever a record says."""
    for key in ("FileSource", "PreloadFilePath", "Name"):
        if source := about.get(key):
            path = PurePosixPath(source.replace("\\", "/"))
            if not path.is_absolute() and ".." not in path.parts and ":" not in source:
                yield folder / path
            yield folder / path.name


def _check_sum(dataset: Record, about: Mapping[str, Any], path: Path) -> None:
    method = about.get("ChecksumAlgorithm", "").lower().replace("-", "")
    if method in ("md5", "sha1", "sha256") and about.get("Checksum"):
        with path.open("rb") as file:
            if hashlib.file_digest(file, method).hexdigest() != about["Checksum"].lower():
                raise dataset.refusal(f"{path.name} does not match its checksum. Fetch it again.")
