"""What every servicer has to hand."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, ClassVar, cast

import grpc
from google.protobuf.descriptor import ServiceDescriptor

from bedset.store.catalog import Catalog, Store
from bedset.v1.calls_pb2 import Selection
from bedset_services.runtime.calls.current import CURRENT, Call, serving
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.operations.jobs import Work
from bedset_services.runtime.operations.running import Operations
from bedset_services.runtime.wells.parts import Use, WellRef
from bedset_services.runtime.wells.selection import View, view_of

Context = grpc.ServicerContext


class Servicer:
    """A subclass names its contract and has a method an RPC: validate, load, call, save."""

    descriptor: ClassVar[ServiceDescriptor]
    register: ClassVar[Callable[[Any, grpc.Server], None]]

    def __init__(self, store: Store, operations: Operations, settings: Settings) -> None:
        self.store = store
        self.operations = operations
        self.settings = settings

    @property
    def catalog(self) -> Catalog:
        """The field that the present call was admitted to, and no other."""
        return self.store.catalog(CURRENT.get().field)

    def view(self, selection: Selection) -> View:
        call = CURRENT.get()
        call.view = call.view or view_of(self.catalog, selection.revisions, selection.wells)
        return call.view

    def select(self, selection: Selection, use: Use) -> list[WellRef]:
        return self.view(selection).selected(selection, use)


def servicers_of(service: str) -> list[type[Servicer]]:
    return list(import_module(f"bedset_services.{service}.service").SERVICERS)


def work_of(store: Store, settings: Settings, call: Call) -> Work:
    """The work that a call's handler would start, to be run within another operation."""
    [kind] = (one for one in servicers_of(call.service) if one.descriptor.name == call.labels[0])
    servicer = kind(store, cast(Operations, _NotStarting()), settings)
    with serving(call):
        return cast(Work, getattr(servicer, call.labels[1])(call.request, None))


class _NotStarting:
    def start(self, work: Work) -> Work:
        return work
