"""Listing, describing, reading, verifying and deleting what is stored."""
