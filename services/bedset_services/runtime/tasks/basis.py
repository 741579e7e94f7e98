"""What a result rests on, as its lineage keeps it for judging freshness and for making it again.

A basis has ``wells`` (a reading of each) and ``inputs`` (the digest of each other resource). The
rest are keys of objects, since the wells of one call share them: ``call`` is the request,
``evidence`` is what earlier tasks read and handed on as plain values, and ``field_wells`` lists
the wells that there were, if the call took them all. A run may also have ``left_out``: the
digest of each part that its wells already had, but its study did not name.
"""

import base64
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from google.protobuf import descriptor_pool, message_factory
from google.protobuf.message import Message

from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest, to_json
from bedset_services.runtime.wells.parts import Reading, WellRef


@dataclass
class Sources:
    """The wells and other resources among some tasks' arguments."""

    wells: list[WellRef] = field(default_factory=list)
    resources: list[Manifest] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.wells or self.resources)

    def extend(self, other: "Sources") -> None:
        self.wells += other.wells
        self.resources += other.resources

    def manifests(self) -> list[Manifest]:
        return [*(part for well in self.wells for part in well.parts.values()), *self.resources]

    def basis(self, held: Iterable[str] = ()) -> dict[str, Any]:
        """``held`` are revisions that the user insisted on, and that nothing can outdate."""
        readings = {(well.name, well.reading.use): well.reading for well in self.wells}
        followed = (one for one in self.resources if one.reference not in held)
        return {
            "wells": [asdict(reading) for reading in readings.values()],
            "inputs": {one.name: one.short_digest for one in followed},
        }


def readings_of(basis: Mapping[str, Any]) -> list[Reading]:
    return [Reading(**{**one, "use": tuple(one["use"])}) for one in basis.get("wells", ())]


def put_shared(catalog: Catalog, value: Any) -> str:
    return catalog.objects.put(to_json(value), ".json")


def get_shared(catalog: Catalog, key: str) -> Any:
    return json.loads(catalog.objects.get(key))


def packed(message: Message) -> list[str]:
    data = message.SerializeToString(deterministic=True)
    return [message.DESCRIPTOR.full_name, base64.b64encode(data).decode()]


def unpacked(type_name: str, text: str) -> Message:
    descriptor = descriptor_pool.Default().FindMessageTypeByName(type_name)
    return message_factory.GetMessageClass(descriptor).FromString(base64.b64decode(text))
