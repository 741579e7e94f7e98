"""The parameters, the user's overrides, and which of them holds where in a well."""
