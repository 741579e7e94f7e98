"""The Python client. `bedset_services.embedded` gives one with its own services, for a notebook."""

from bedset.client.catalog import Slice
from bedset.client.fields import Client, Field
from bedset.client.petrophysics import Preview
from bedset.client.staleness import StaleWarning

__all__ = ["Client", "Field", "Preview", "Slice", "StaleWarning"]
