"""Revisioned resources and their lineage, over a directory, an S3 bucket or Azure Blob."""
