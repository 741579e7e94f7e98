"""From a request's selection to the revisions of each well, and to the well itself."""
