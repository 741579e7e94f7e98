"""A modelled field whose truth is known, written as ordinary files."""
