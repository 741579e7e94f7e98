"""How long a back end bears with a fault that may pass."""

import random
import time
from collections.abc import Iterator
from dataclasses import dataclass

_LONGEST_PAUSE_S = 20.0


@dataclass(frozen=True)
class Patience:
    """A request is made up to ``attempts`` times. The pause starts at ``pause_s``, and doubles."""

    attempts: int = 8
    pause_s: float = 0.1

    def __iter__(self) -> Iterator[bool]:
        """Pauses between attempts, and says of each whether it is the last."""
        for attempt in range(1, self.attempts + 1):
            yield attempt == self.attempts
            if attempt < self.attempts:
                self.pause(attempt)

    def pause(self, failures: int) -> None:
        longest_s = min(self.pause_s * 2 ** (failures - 1), _LONGEST_PAUSE_S)
        time.sleep(longest_s * random.uniform(0.5, 1))
