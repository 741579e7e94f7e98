"""Ingested logs to one clean log a well."""
