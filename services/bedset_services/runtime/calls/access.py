"""Who a caller is, and what they may do in each field."""

import hashlib
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bedset.core.errors import InvalidInput, PermissionDenied, Unauthenticated, Unavailable
from bedset.core.tokens import trusting
from bedset.store.backend import Backend
from bedset_services.runtime.calls import grants
from bedset_services.runtime.host.reloading import Reloaded
from bedset_services.runtime.host.settings import Settings

READER, WRITER = "reader", "writer"
_SIGNATURES = ["RS256", "RS384", "RS512", "PS256", "ES256", "ES384", "EdDSA"]


@dataclass(frozen=True)
class Caller:
    """``roles`` are ``field:role``, where the field may be ``*``. A writer can also read."""

    name: str
    roles: frozenset[str]

    def may(self, role: str, field: str) -> bool:
        enough = {f"{place}:{held}" for place in (field, "*") for held in (role, WRITER)}
        return not self.roles.isdisjoint(enough)

    def require(self, role: str, field: str | None) -> None:
        """With no field, any role anywhere will do: the handler then shows only those fields."""
        fields = [field] if field else [held.partition(":")[0] for held in self.roles]
        if not any(self.may(role, one) for one in fields):
            place = f"fields/{field}" if field else "any field"
            raise PermissionDenied(f"{self.name} is not a {role} of {place}.")


ANYONE = Caller("anonymous", frozenset({f"*:{WRITER}"}))


class Gate:
    """Checks bearer tokens: static ones from a file, an OIDC issuer's, or that of a study's run."""

    def __init__(self, settings: Settings, backend: Backend, owner_token: str = "") -> None:
        self._backend = backend
        self._settings = settings
        file = settings.tokens_file
        self._static = Reloaded(lambda: _read_tokens(file) if file else {}, file)
        self._owner = {_digest(owner_token): replace(ANYONE, name="local")} if owner_token else {}
        self._is_open = not (settings.has_tokens or owner_token)
        if settings.oidc_issuer:
            if not (settings.oidc_audience and settings.oidc_jwks_url):
                raise InvalidInput("OIDC also needs BEDSET_OIDC_AUDIENCE and BEDSET_OIDC_JWKS_URL.")
            import jwt

            trust = trusting(settings.oidc_ca)
            self._keys = jwt.PyJWKClient(settings.oidc_jwks_url, timeout=5, ssl_context=trust)

    def identify(self, authorization: str) -> Caller:
        if self._is_open:
            return ANYONE
        scheme, _, token = authorization.partition(" ")
        if scheme.lower() != "bearer" or not token:
            raise Unauthenticated("This server needs a bearer token. Set BEDSET_TOKEN.")
        if caller := self._owner.get(_digest(token)) or self._static().get(_digest(token)):
            return caller
        if grant := grants.holder(self._backend, token):
            return Caller(grant[0], frozenset({f"{grant[1]}:{WRITER}"}))
        if not self._settings.oidc_issuer:
            raise Unauthenticated("The token is not known here.")
        claims = self._verified(token)
        return Caller(str(claims["sub"]), _roles(_claim(claims, self._settings.oidc_roles_claim)))

    def _verified(self, token: str) -> Mapping[str, Any]:
        import jwt

        try:
            return jwt.decode(
                token,
                self._keys.get_signing_key_from_jwt(token),
                algorithms=_SIGNATURES,
                issuer=self._settings.oidc_issuer,
                audience=self._settings.oidc_audience,
                leeway=30,
                options={"require": ["exp", "iss", "aud", "sub"]},
            )
        except jwt.PyJWKClientConnectionError:
            raise Unavailable("The token issuer's keys cannot be fetched. Try again.") from None
        except jwt.PyJWTError as error:
            raise Unauthenticated(f"The token was refused: {type(error).__name__}.") from None


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _claim(claims: object, path: str) -> object:
    """A claim by its name or its path, in which a name may itself have dots.

    >>> _claim({"clients": {"bedset.api": {"roles": ["*:reader"]}}}, "clients.bedset.api.roles")
    ['*:reader']
    """
    if not isinstance(claims, dict):
        return None
    if path in claims:
        return claims[path]
    outer = (name for name in claims if path.startswith(f"{name}."))
    found = (_claim(claims[name], path.removeprefix(f"{name}.")) for name in outer)
    return next((claim for claim in found if claim is not None), None)


def _roles(claim: object) -> frozenset[str]:
    held = claim.split() if isinstance(claim, str) else claim
    return frozenset(map(str, held)) if isinstance(held, list) else frozenset()


def _read_tokens(path: Path) -> dict[str, Caller]:
    """Callers by the SHA-256 of their token, so that the file itself gives no access."""
    try:
        entries = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        # sha256sum prints a dash after the hash.
        return {
            entry["sha256"].lower().strip(" -"): Caller(name, _checked(name, entry["roles"]))
            for name, entry in entries.items()
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        raise InvalidInput(
            "BEDSET_TOKENS_FILE must be a readable TOML file with a table a caller, each with "
            "'sha256' and 'roles'."
        ) from None


def _checked(name: str, roles: Iterable[str]) -> frozenset[str]:
    for role in roles:
        if role.partition(":")[2] not in (READER, WRITER):
            raise InvalidInput(f"The roles of '{name}' must be like 'troll:reader' or '*:writer'.")
    return frozenset(roles)
