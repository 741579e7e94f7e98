"""A reader for each kind of table, and how the kind is told."""
