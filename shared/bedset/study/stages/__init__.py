"""One module a stage: each drives its service and returns a section of the report."""
