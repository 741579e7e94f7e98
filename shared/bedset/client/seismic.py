"""The seismic service's calls."""

from bedset.client.scope import Calls


class SeismicCalls(Calls):
    pass
