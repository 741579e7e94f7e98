"""A fitted model, in a form that can be stored and read back without running any code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class ModelState:
    """``method`` says which code reads it; ``settings`` is JSON; ``arrays`` are numeric."""

    method: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)
