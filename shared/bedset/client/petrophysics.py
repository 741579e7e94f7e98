"""The petrophysics service's calls."""

from bedset.client.scope import Calls


class PetrophysicsCalls(Calls):
    pass
