"""Finding clusters: by a hierarchy, or by a self-organising map."""
