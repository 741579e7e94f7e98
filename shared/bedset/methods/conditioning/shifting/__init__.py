"""Moving one log to another's depths: ``matching`` finds the shift, and ``runs`` applies it."""
