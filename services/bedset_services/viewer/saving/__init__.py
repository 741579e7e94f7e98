"""Saving the page's edits: to a study file and its file of tops, or to a stored study."""
