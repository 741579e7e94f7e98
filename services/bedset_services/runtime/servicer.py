"""What every servicer has to hand."""

from collections.abc import Callable
from typing import Any, ClassVar

import grpc
from google.protobuf.descriptor import ServiceDescriptor

from bedset.store.catalog import Catalog, Store
from bedset.v1.calls_pb2 import Selection
from bedset_services.runtime.calls import CURRENT
from bedset_services.runtime.operations import Operations
from bedset_services.runtime.selection import Use, View, WellRef
from bedset_services.runtime.settings import Settings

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
        return View(self.catalog, selection.revisions)

    def select(self, selection: Selection, use: Use) -> list[WellRef]:
        return self.view(selection).selected(selection, use)
