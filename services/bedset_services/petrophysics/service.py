"""The petrophysics service."""

SERVICERS = ()
