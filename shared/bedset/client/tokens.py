"""The bearer token that the environment gives a client."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bedset.core.errors import InvalidInput
from bedset.core.tokens import IssuedToken, read_secret, trusting

# A token, or a function that gives the present one before each call.
Token = str | Callable[[], str]


def token_of_environment() -> Token:
    token, file, url = (_variable(name) for name in ("TOKEN", "TOKEN_FILE", "TOKEN_URL"))
    if sum(map(bool, (token, file, url))) > 1:
        raise InvalidInput("Set only one of BEDSET_TOKEN, BEDSET_TOKEN_FILE and BEDSET_TOKEN_URL.")
    if file:
        return partial(read_secret, Path(file))
    if not url:
        return token
    form = {
        "client_id": _variable("CLIENT_ID"),
        "client_secret": _variable("CLIENT_SECRET"),
        "scope": _variable("TOKEN_SCOPE"),
        "audience": _variable("TOKEN_AUDIENCE"),
    }
    if not (form["client_id"] and form["client_secret"]):
        raise InvalidInput("BEDSET_TOKEN_URL also needs BEDSET_CLIENT_ID and BEDSET_CLIENT_SECRET.")
    return IssuedToken(url, lambda: form, trusting(_variable("CA")))


def _variable(name: str) -> str:
    return os.environ.get(f"BEDSET_{name}", "").strip()
