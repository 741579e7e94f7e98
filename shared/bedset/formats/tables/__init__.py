"""Tables as spreadsheets save them, in; CSV and Parquet out."""

from bedset.formats.tables.writing import log_table, write_csv, write_parquet

__all__ = ["log_table", "write_csv", "write_parquet"]
