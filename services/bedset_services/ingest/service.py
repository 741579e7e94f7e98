"""The servicers of the ingest server."""

from bedset_services.ingest.catalog import CatalogServicer

SERVICERS = (CatalogServicer,)
