"""Logs and core to facies in every well."""
