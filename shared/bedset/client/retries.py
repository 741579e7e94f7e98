"""When a call that has failed is made again. Each carries a key that makes that safe."""

import random
import time

from bedset.client.tokens import Token
from bedset.core.errors import BedsetError, Overloaded, Unauthenticated, Unavailable
from bedset.core.tokens import IssuedToken

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.05, 2.0
# An upload that kills each server that takes it must not go on for ever.
_MOST_OUTAGES = 5


class Retries:
    """Patience runs from a failure, and starts afresh after an attempt that outlasted it."""

    def __init__(self, patience_s: float, token: Token) -> None:
        self._patience_s = patience_s
        self._renewable = token if isinstance(token, IssuedToken) else None
        self._tried_at = time.monotonic()
        self._until, self._pause_s, self._outages = 0.0, 0.0, 0

    def bear(self, error: BedsetError) -> None:
        """Wait until it is time to try again, or raise the error."""
        if isinstance(error, Unauthenticated) and self._renewable:
            self._renewable.renew()
            self._renewable = None
            return
        now = time.monotonic()
        is_new = not self._outages or now - self._tried_at > self._patience_s
        if is_new and self._outages < _MOST_OUTAGES:
            self._until, self._pause_s = now + self._patience_s, _FIRST_PAUSE_S
            self._outages += 1
        if not isinstance(error, Overloaded | Unavailable) or now + self._pause_s > self._until:
            raise error from None
        time.sleep(self._pause_s * random.uniform(0.5, 1))
        self._pause_s = min(self._pause_s * 2, _LONGEST_PAUSE_S)
        self._tried_at = time.monotonic()
