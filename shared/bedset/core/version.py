"""The release, and a fingerprint of the code that is running."""

import hashlib
from pathlib import Path

VERSION = "0.1.0"


def code_version(*packages: Path) -> str:
    """The release plus a hash of the packages' source, so that edited code never hits the cache."""
    digest = hashlib.sha256()
    for package in packages:
        for source in sorted(package.rglob("*.py")):
            digest.update(source.read_bytes())
    return f"{VERSION}+{digest.hexdigest()[:12]}"
