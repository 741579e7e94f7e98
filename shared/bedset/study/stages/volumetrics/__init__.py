"""[volumetrics]: volumes in place."""
