"""What all servers share. ``server`` listens, and ``servicer`` is what a handler has to hand.

The rooms below them, from the first:

- ``host``: settings, the store, scratch space and metrics
- ``wells``: from a selection to revisions, and to the well itself
- ``calls``: access, load shedding, repeats and logs
- ``tasks``: cached functions of references, and what runs them
- ``freshness``: whether a result still holds
- ``operations``: long work, its receipt and its lease
"""
