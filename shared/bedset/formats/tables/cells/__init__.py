"""From a file of any container or dialect to rows of cells."""
