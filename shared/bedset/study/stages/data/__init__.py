"""[data]: the study's files, and their quality."""
