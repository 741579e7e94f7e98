"""The ingest service's calls."""

from bedset.client.scope import Calls


class IngestCalls(Calls):
    pass
