"""Revisioned resources and their lineage, over a directory or an S3 bucket."""
