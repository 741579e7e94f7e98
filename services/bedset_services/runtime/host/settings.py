"""A server's settings, each read from the BEDSET_ variable of its name."""

import os
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from bedset.core.errors import InvalidInput
from bedset.core.tokens import read_secret


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="BEDSET_", env_ignore_empty=True, frozen=True, use_attribute_docstrings=True
    )

    store: str = ".bedset"
    """A directory, `s3://bucket/prefix` or `azure://container/prefix`."""
    store_ca: Path | None = None
    """A private authority of the store's server and of its token service, in PEM."""
    store_attempts: int = Field(8, ge=1)
    """How often a request to the store is made, while its fault is one that may pass."""
    store_pause_s: float = Field(0.1, ge=0)
    """The pause before the second attempt. It doubles with each, up to 20 s."""
    secrets_folder: Path | None = None
    """A folder with a file for any secret below, named as its variable and read at each use."""
    identity_file: Path | None = None
    """The token that says who this pod is, for an S3 role or an Azure client."""
    s3_endpoint: str = ""
    """The S3 server's URL, such as `https://s3.example.com`."""
    s3_access_key: SecretStr = SecretStr("")
    """The S3 access key."""
    s3_secret_key: SecretStr = SecretStr("")
    """The S3 secret key."""
    s3_session_token: SecretStr = SecretStr("")
    """The session token, if those keys are temporary."""
    s3_role: str = ""
    """Instead of keys, the ARN of a role to assume with the pod's web identity."""
    s3_sts_endpoint: str = ""
    """The URL of the token service that gives the role's keys."""
    s3_region: str = ""
    """The bucket's region; by default the one in the endpoint's name, else `us-east-1`."""
    azure_endpoint: str = ""
    """The storage account's URL, such as `https://ACCOUNT.blob.core.windows.net`."""
    azure_key: SecretStr = SecretStr("")
    """The account's key."""
    azure_sas: SecretStr = SecretStr("")
    """Instead, a shared access signature for the container."""
    azure_client_id: str = ""
    """Instead, the client that the pod's identity is federated with."""
    azure_token_url: str = ""
    """The tenant's token endpoint, for that client."""
    import_from: str = ""
    """A directory, bucket or container that Import may read, with a folder a field."""

    host: str = "127.0.0.1"
    """The address to listen on."""
    port: int = Field(50051, ge=0, le=65535)
    """The gRPC port; 0 picks a free one."""
    health_port: int | None = Field(None, ge=0, le=65535)
    """A port for health probes alone, without TLS, which load cannot starve."""
    metrics_port: int | None = Field(None, ge=0, le=65535)
    """A port for Prometheus."""
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"
    """The least level that is logged."""

    tls_cert: Path | None = None
    """The server's certificate chain, in PEM. Setting it turns TLS on."""
    tls_key: Path | None = None
    """The certificate's private key."""
    tls_client_ca: Path | None = None
    """Require callers to hold a certificate from this authority (mutual TLS)."""
    tokens_file: Path | None = None
    """A TOML file of static tokens and their roles."""
    oidc_issuer: str = ""
    """Accept JSON web tokens from this issuer."""
    oidc_audience: str = ""
    """The audience that those tokens must name."""
    oidc_jwks_url: str = ""
    """Where the issuer publishes its keys."""
    oidc_roles_claim: str = "bedset_roles"
    """The claim that lists a caller's roles; a nested one is like `realm_access.roles`."""
    oidc_ca: Path | None = None
    """A private authority of the issuer's server, in PEM."""
    allow_anonymous: bool = False
    """Listen beyond loopback although no tokens are set up."""

    peers: str = ""
    """Where the study service finds the six, as a client's endpoint; by default, itself."""
    peers_name: str = ""
    """The name in their certificates, if it is not their address. They are shown this server's."""

    workers: int = Field(default_factory=_cores, ge=1)
    """Threads that run tasks; by default one a core."""
    processes: int = Field(default=8, ge=0)
    """At most this many of those threads hand a long job's wells to a process, of about 250 MB."""
    dask_scheduler: str = ""
    """Run tasks on this dask.distributed scheduler instead."""
    dask_tls_ca: Path | None = None
    """The authority of a `tls://` scheduler."""
    dask_tls_cert: Path | None = None
    """The certificate to show to that scheduler."""
    dask_tls_key: Path | None = None
    """That certificate's private key."""
    dask_wait_s: float = Field(300.0, ge=0)
    """How long an operation waits for a scheduler or a worker before it fails."""
    max_calls: int = Field(32, ge=1)
    """Calls served at once; more are refused with RESOURCE_EXHAUSTED. A field gets 3/4 of them."""
    max_operations: int = Field(16, ge=1)
    """Operations run at once; more are refused likewise."""
    max_request_bytes: int = Field(4 << 20, ge=1024)
    """The largest message accepted."""
    upload_part_bytes: int = Field(15 << 20, ge=0)
    """After each such part, an upload's data is kept in the store for resuming; 0 keeps none."""
    keepalive_s: float = Field(30.0, gt=0)
    """How often a silent connection is pinged, lest a load balancer take it for idle."""
    lease_s: float = Field(15.0, gt=0)
    """How long an operation's owner may be silent before another replica takes over."""
    drain_s: float = Field(25.0, ge=0)
    """How long a stopping server waits for its calls and operations."""

    @property
    def has_tokens(self) -> bool:
        return bool(self.tokens_file or self.oidc_issuer)

    def secret(self, name: str) -> str:
        """A secret's present value: its file's, if the folder of secrets has one."""
        file = self.secrets_folder and self.secrets_folder / f"BEDSET_{name.upper()}"
        if file and file.exists():
            return read_secret(file)
        return str(getattr(self, name).get_secret_value())


def load_settings(**overrides: Any) -> Settings:
    """The environment's settings, under any overrides that are not None."""
    try:
        return Settings(**{key: value for key, value in overrides.items() if value is not None})
    except ValidationError as error:
        first = error.errors(include_input=False)[0]
        raise InvalidInput(f"BEDSET_{str(first['loc'][0]).upper()}: {first['msg']}.") from None
