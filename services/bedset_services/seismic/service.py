"""The seismic service."""

SERVICERS = ()
