"""Reaches a company's object storage, with the credentials that the settings name and no other."""

import os
from urllib.parse import urlsplit

from bedset.core.errors import InvalidInput
from bedset.core.tokens import IssuedToken, read_secret, trusting
from bedset.store.backend import Backend
from bedset.store.patience import Patience
from bedset_services.runtime.host.settings import Settings

_URL = ("http://", "https://")


def open_s3(location: str, settings: Settings) -> Backend:
    import certifi

    from bedset.store.s3.backend import S3Backend
    from bedset.store.s3.keys import Keys, WebIdentity
    from bedset.store.s3.requests import PatientPool

    def present() -> tuple[str, str, str]:
        secret = settings.secret
        return secret("s3_access_key"), secret("s3_secret_key"), secret("s3_session_token")

    if not (settings.s3_endpoint.startswith(_URL) and (settings.s3_role or all(present()[:2]))):
        raise InvalidInput(
            "An S3 store needs BEDSET_S3_ENDPOINT (a URL), and either BEDSET_S3_ACCESS_KEY and "
            "BEDSET_S3_SECRET_KEY or BEDSET_S3_ROLE."
        )
    patience = Patience(settings.store_attempts, settings.store_pause_s)
    public = os.environ.get("SSL_CERT_FILE") or certifi.where()
    http, keys = PatientPool(patience, trusting(settings.store_ca, public)), Keys(present)
    if settings.s3_role:
        if not (settings.s3_sts_endpoint.startswith(_URL) and settings.identity_file):
            raise InvalidInput(
                "BEDSET_S3_ROLE also needs BEDSET_S3_STS_ENDPOINT (a URL) and BEDSET_IDENTITY_FILE."
            )
        keys = WebIdentity(http, settings.s3_sts_endpoint, settings.s3_role, settings.identity_file)
    return S3Backend(
        location,
        endpoint=settings.s3_endpoint,
        region=settings.s3_region,
        keys=keys,
        http=http,
        patience=patience,
    )


def open_azure(location: str, settings: Settings) -> Backend:
    from bedset.store.azure import AzureBackend, Credential, Identity

    server = urlsplit(settings.azure_endpoint)
    account = server.path.strip("/") or (server.hostname or "").partition(".")[0]
    identity = Identity(_azure_token(settings)) if settings.azure_client_id else None

    def credential() -> Credential:
        key = settings.secret("azure_key")
        return identity or ((account, key) if key else settings.secret("azure_sas"))

    if not (settings.azure_endpoint.startswith(_URL) and credential()):
        raise InvalidInput(
            "An Azure store needs BEDSET_AZURE_ENDPOINT (a URL), and one of BEDSET_AZURE_KEY, "
            "BEDSET_AZURE_SAS and BEDSET_AZURE_CLIENT_ID."
        )
    return AzureBackend(
        location,
        endpoint=settings.azure_endpoint,
        credential=credential,
        authority=settings.store_ca,
        patience=Patience(settings.store_attempts, settings.store_pause_s),
    )


def _azure_token(settings: Settings) -> IssuedToken:
    """Workload identity: the pod's own token is the assertion of a client credentials grant."""
    if not (settings.azure_token_url and (file := settings.identity_file)):
        raise InvalidInput(
            "BEDSET_AZURE_CLIENT_ID also needs BEDSET_AZURE_TOKEN_URL and BEDSET_IDENTITY_FILE."
        )
    form = {
        "client_id": settings.azure_client_id,
        "scope": "https://storage.azure.com/.default",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    }
    return IssuedToken(
        settings.azure_token_url,
        lambda: {**form, "client_assertion": read_secret(file)},
        trusting(settings.store_ca),
    )
