"""The facies service's calls."""

from bedset.client.scope import Calls


class FaciesCalls(Calls):
    pass
