"""The mapping service."""

SERVICERS = ()
