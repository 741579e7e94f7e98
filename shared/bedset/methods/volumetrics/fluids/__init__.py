"""Contacts from logs and from pressures, and saturation against height above them."""
