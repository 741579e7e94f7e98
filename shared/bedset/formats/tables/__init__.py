"""Tables as spreadsheets save them, in; CSV and Parquet out.

``reading`` takes a file to its ``cells``, and by their ``headings`` to ``sheets`` of columns with
roles. Each of the ``kinds`` of table then has a reader.
"""

from bedset.formats.tables.writing import log_table, write_csv, write_parquet

__all__ = ["log_table", "write_csv", "write_parquet"]
