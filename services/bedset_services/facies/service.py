"""The facies service."""

SERVICERS = ()
