"""A client, and the fields that it reaches."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Self

from bedset.client.catalog import CatalogCalls
from bedset.client.conditioning import ConditioningCalls
from bedset.client.connection import Connection, Credentials
from bedset.client.facies import FaciesCalls
from bedset.client.ingest import IngestCalls
from bedset.client.mapping import MappingCalls
from bedset.client.osdu import OsduCalls
from bedset.client.petrophysics import PetrophysicsCalls
from bedset.client.progress import Shown
from bedset.client.scope import Listener, Scope, method_of, warn_of_failures
from bedset.client.seismic import SeismicCalls
from bedset.client.studies import StudyCalls
from bedset.client.tokens import Token, token_of_environment
from bedset.core.names import field_id
from bedset.v1.catalog_pb2 import ListFieldsRequest


class Field(CatalogCalls):
    """One field: its resources, and an attribute for each service's calls."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.name = scope.name
        self.ingest = IngestCalls(scope)
        self.conditioning = ConditioningCalls(scope)
        self.facies = FaciesCalls(scope)
        self.petrophysics = PetrophysicsCalls(scope)
        self.mapping = MappingCalls(scope)
        self.seismic = SeismicCalls(scope)
        self.studies = StudyCalls(scope)
        self.osdu = OsduCalls(scope)


class Client:
    """A connection to a deployment.

    ``endpoint`` is ``host:port``, or ``ingest=host:port,facies=host:port,...``. The token and the
    TLS files default to BEDSET_TOKEN, BEDSET_CA, BEDSET_CERT and BEDSET_KEY; TLS is on if any of
    the files is given or BEDSET_TLS is true. A token that expires may be given as a function,
    which is asked before each call. An operation is cancelled after ``timeout_s``, and a call that
    finds no server is retried for ``patience_s``.
    """

    def __init__(
        self,
        endpoint: str,
        *,
        token: Token | None = None,
        tls: bool | None = None,
        ca: str | Path | None = None,
        cert: str | Path | None = None,
        key: str | Path | None = None,
        progress: bool = True,
        timeout_s: float | None = None,
        patience_s: float = 20.0,
        on_close: Callable[[], None] | None = None,
    ) -> None:
        ca, cert, key = (
            path or os.environ.get(f"BEDSET_{name}", "")
            for name, path in (("CA", ca), ("CERT", cert), ("KEY", key))
        )
        if tls is None:
            tls = any((ca, cert, key)) or os.environ.get("BEDSET_TLS", "").lower() in (
                "1",
                "true",
                "yes",
            )
        token = token_of_environment() if token is None else token
        credentials = Credentials(token if callable(token) else token.strip(), tls, ca, cert, key)
        self._connection = Connection(endpoint, credentials, patience_s)
        self.progress: Shown = progress
        self._timeout_s = timeout_s
        self._on_close = on_close

    def field(
        self, name: str, *, isolated: bool = False, listener: Listener = warn_of_failures
    ) -> Field:
        """A field, which need not exist yet.

        An isolated one sees only what is uploaded and computed through it, as a study does.
        ``listener`` is told each request and its receipt; the default warns of failed wells.
        """
        name = f"fields/{field_id(name)}"
        pins: dict[str, str] | None = {} if isolated else None
        return Field(Scope(self._connection, name, self.progress, self._timeout_s, pins, listener))

    def fields(self) -> list[str]:
        """The names of the fields that the caller may read."""
        request, names = ListFieldsRequest(), []
        while True:
            page = self._connection.call(method_of(request), request)
            names += [field.name for field in page.fields]
            if not page.next_page_token:
                return names
            request.page_token = page.next_page_token

    def close(self) -> None:
        self._connection.close()
        if self._on_close:
            self._on_close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
