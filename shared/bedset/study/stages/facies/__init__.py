"""[facies]: facies in every well."""
