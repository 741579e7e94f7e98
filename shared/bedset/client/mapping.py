"""The mapping service's calls."""

from bedset.client.scope import Calls


class MappingCalls(Calls):
    pass
