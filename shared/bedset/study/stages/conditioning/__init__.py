"""[conditioning]: one clean log a well."""
