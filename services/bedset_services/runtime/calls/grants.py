"""Tokens by which a study's run calls the six services as its caller, in its one field.

A caller's own token may expire during a run, and must not be stored for the replica that takes the
run over. So the run makes a token of its own and puts its hash in the store, which only servers
can write. It is withdrawn when the run ends.
"""

import hashlib
import json
import re
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from bedset.core.errors import BedsetError
from bedset.store.backend import Backend
from bedset.store.manifests import to_json

# Bounds the grant of a server that died, whose token died with it.
LIFE_S = 7 * 24 * 3600.0
_TOKEN = re.compile(r"run\.([a-z0-9_-]{1,100})\.[0-9a-f]{64}")


@contextmanager
def granted(backend: Backend, field: str, caller: str) -> Iterator[str]:
    token = f"run.{field}.{secrets.token_hex(32)}"
    backend.put(_key(field, token), to_json({"caller": caller, "until": time.time() + LIFE_S}))
    try:
        yield token
    finally:
        with suppress(BedsetError):
            backend.delete(_key(field, token))


def holder(backend: Backend, token: str) -> tuple[str, str] | None:
    """The caller and the field of a grant that stands."""
    if (match := _TOKEN.fullmatch(token)) and (data := backend.get(_key(match[1], token))):
        grant = json.loads(data)
        if time.time() < grant["until"]:
            return grant["caller"], match[1]
    return None


def forget_expired(backend: Backend, field: str) -> None:
    for entry in backend.entries(f"grants/{field}/"):
        if entry.modified < time.time() - LIFE_S:
            backend.delete(entry.key)


def _key(field: str, token: str) -> str:
    return f"grants/{field}/{hashlib.sha256(token.encode()).hexdigest()}"
