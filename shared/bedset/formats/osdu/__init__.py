"""OSDU's records: read as files that Bedset can ingest, and written as a load manifest."""
