import pytest

from bedset.formats.options import Options
from bedset.formats.reading import read_file
from bedset.formats.reports import Report


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads a path, or text or bytes as a file of that name; gives the content and the notes."""
    scratch = tmp_path_factory.mktemp("files") / "file"

    def read(source, name="", **options):
        if isinstance(source, str | bytes):
            scratch.write_bytes(source.encode() if isinstance(source, str) else source)
            source = scratch
        report = Report(name or source.name)
        return read_file(source, Options(**options), report), report.notes

    return read
