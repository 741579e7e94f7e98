"""Follows what one call reads, task by task, and gives each task the basis of what it saves."""

from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from typing import Any

from google.protobuf.message import Message

from bedset.core.caching import cached_property
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset_services.runtime.calls.current import Call
from bedset_services.runtime.freshness.rule import Freshness, Staleness
from bedset_services.runtime.tasks.basis import Sources, packed, put_shared

Basis = dict[str, Any]


class Provenance:
    """A task that writes nothing hands on plain values, and so may a task on the whole field to
    those on each well. What they read is the evidence of the later ones.
    """

    def __init__(self, catalog: Catalog, call: Call) -> None:
        self._catalog = catalog
        self._call = call
        self._for_all = Sources()
        self._for_wells = Sources()

    @cached_property
    def held(self) -> dict[str, str]:
        """The stale revisions that the request asks for by number, each with a warning."""
        named = self._call.view.named.items() if self._call.view else ()
        return {
            one.reference: f"{one.reference} is stale, as {stale.cause}. It was used as asked."
            for text, one in named
            if "@" in text and (stale := self._freshness.staleness(one))
        }

    def staleness(self, manifest: Manifest, written: Mapping[str, Manifest]) -> Staleness | None:
        """None for what the call holds to, and for what it has itself just ``written``."""
        is_written = manifest.name in written and written[manifest.name].digest == manifest.digest
        if self._call.view is None or is_written or manifest.reference in self.held:
            return None
        return self._freshness.staleness(manifest)

    def ran(self, sources: Sources, *, wrote: bool, for_field: bool) -> None:
        if not wrote:
            self._for_all.extend(sources)
        if for_field or not wrote:
            self._for_wells.extend(sources)

    def of_field_task(self, sources: Sources) -> Basis:
        return {**sources.basis(self.held), **self._shared(self._for_all, new_wells_count=True)}

    def of_well_tasks(self) -> Callable[[Sources], Basis]:
        shared = self._shared(self._for_wells, new_wells_count=bool(self._for_wells))
        return lambda sources: {**sources.basis(self.held), **shared}

    def _shared(self, evidence: Sources, new_wells_count: bool) -> Basis:
        view, shared = self._call.view, {"call": self._call_key}
        if evidence:
            shared["evidence"] = put_shared(self._catalog, evidence.basis(self.held))
        if view and view.took_all_wells and new_wells_count:
            shared["field_wells"] = self._wells_key
        return shared

    @cached_property
    def _freshness(self) -> Freshness:
        assert self._call.view is not None
        return Freshness(self._call.view)

    @cached_property
    def _wells_key(self) -> str:
        assert self._call.view is not None
        return put_shared(self._catalog, self._call.view.well_ids)

    @cached_property
    def _call_key(self) -> str:
        """The request, without its pins, so that it can be served again on later revisions."""
        request: Any = deepcopy(self._call.request)
        if view := self._call.view:
            selection = request.selection
            selection.ClearField("revisions")
            for wells in (selection.wells, selection.exclude_wells):
                wells[:] = [f"{self._catalog.name}/wells/{one}" for one in sorted(view.ids(wells))]
            followed = {t: m.name for t, m in view.named.items() if m.reference not in self.held}
            for message, key in _texts(request):
                if "@" in (text := getattr(message, key)):
                    setattr(message, key, followed.get(text, text))
        return put_shared(self._catalog, [self._call.method, *packed(request)])


def _texts(message: Message) -> Iterator[tuple[Message, str]]:
    """Each single text that is set, at any depth, as its message and its field's name."""
    for field, value in message.ListFields():
        if isinstance(value, str):
            yield message, field.name
        elif field.message_type and not field.message_type.GetOptions().map_entry:
            for inner in value if field.is_repeated else [value]:
                yield from _texts(inner)
