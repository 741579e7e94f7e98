"""The petrophysics service."""
