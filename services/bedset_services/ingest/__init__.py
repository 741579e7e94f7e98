"""Files in and out, and the catalog of what is stored."""
