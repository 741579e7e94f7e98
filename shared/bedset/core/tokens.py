"""Tokens that expire: kept fresh in a file by someone else, or fetched from an OAuth 2 issuer."""

import json
import ssl
import threading
import time
import urllib.request
from collections.abc import Callable, Mapping
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode

from bedset.core.errors import BedsetError, InvalidInput, Unauthenticated, Unavailable

_USUAL_LIFE_S = 300.0


def read_secret(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig").strip()
    except (OSError, ValueError) as error:
        raise InvalidInput(f"{path}: {getattr(error, 'strerror', 'it is not text')}.") from None


def trusting(authority: str | Path | None, public: str | None = None) -> ssl.SSLContext:
    """TLS that trusts a private authority beside the ``public`` ones, by default the system's."""
    trust = ssl.create_default_context(cafile=public)
    try:
        if authority:
            trust.load_verify_locations(authority)
    except OSError as error:
        raise InvalidInput(f"{authority} is not a certificate in PEM: {error.strerror}.") from None
    return trust


class IssuedToken:
    """An access token by the client credentials grant (RFC 6749, 4.4), renewed at half its life.

    ``form`` gives the client's id, its secret or assertion, and any scope.
    """

    def __init__(
        self, url: str, form: Callable[[], Mapping[str, str]], trust: ssl.SSLContext
    ) -> None:
        if not url.startswith(("https://", "http://")):
            raise InvalidInput(f"The issuer of tokens must be a URL, not '{url}'.")
        self._url, self._form, self._trust = url, form, trust
        self._token = ""
        self._renew_at = self.expiry = 0.0
        self._lock = threading.Lock()

    def __call__(self) -> str:
        with self._lock:
            if (now := time.time()) >= self._renew_at:
                try:
                    self._token, life_s = self._fetch()
                    self.expiry = now + life_s
                except BedsetError:
                    if now >= self.expiry:
                        raise
                self._renew_at = (now + self.expiry) / 2
            return self._token

    def renew(self) -> None:
        """A server has refused the last token."""
        self._renew_at = self.expiry = 0.0

    def _fetch(self) -> tuple[str, float]:
        given = {key: value for key, value in self._form().items() if value}
        body = urlencode({"grant_type": "client_credentials", **given}).encode()
        try:
            with urllib.request.urlopen(self._url, body, 20, context=self._trust) as reply:
                answer = json.load(reply)
            return str(answer["access_token"]), float(answer.get("expires_in", _USUAL_LIFE_S))
        except HTTPError as error:
            kind = Unauthenticated if error.code in (400, 401, 403) else Unavailable
            raise kind(
                f"{self._url} gave no token to the client '{given.get('client_id')}': "
                f"HTTP {error.code}. Check its id, secret and scope."
            ) from None
        except (OSError, HTTPException) as error:
            cause = getattr(error, "reason", error)
            raise Unavailable(f"{self._url} cannot be reached for a token: {cause}.") from None
        except (ValueError, KeyError, TypeError):
            raise InvalidInput(f"{self._url} answered, but not with an access token.") from None
