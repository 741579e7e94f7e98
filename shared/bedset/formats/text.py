"""Bytes to text: decompression, byte-order marks and code pages."""

import codecs
import gzip
import re
import zlib
from pathlib import Path

from bedset.core.errors import InvalidInput
from bedset.formats import limits
from bedset.formats.reports import Report

GZIP_MARK = b"\x1f\x8b"
_PIECE_BYTES = 4 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def unpacked(path: Path, report: Report) -> bytes:
    """The file's content, decompressed if it is gzipped."""
    size = path.stat().st_size
    limits.check_size(report.name, size)
    with path.open("rb") as file:
        if not file.peek(2).startswith(GZIP_MARK):
            return file.read()
        pieces, total = [], 0
        try:
            with gzip.open(file) as stream:
                while piece := stream.read(_PIECE_BYTES):
                    total += len(piece)
                    limits.check_expansion(report.name, size, total)
                    pieces.append(piece)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            message = "The gzip data is damaged or truncated. Copy the file again."
            raise report.refusal(message) from error
    return b"".join(pieces)


def as_utf8(data: bytes, encoding: str, report: Report) -> bytes:
    """Text in any encoding as UTF-8, without a byte-order mark or a closing Ctrl-Z."""
    encoding = encoding or _marked_encoding(data)
    if encoding in ("", "utf-8-sig") and _is_utf8(data):
        while data.startswith(codecs.BOM_UTF8):
            data = data.removeprefix(codecs.BOM_UTF8)
    else:
        data = _decoded(data, encoding, report).lstrip("\ufeff").encode(errors="replace")
    end = data.find(b"\x1a", max(len(data) - 512, 0))
    if end >= 0 and not data[end:].strip(b"\x1a\0 \r\n"):
        data = data[:end]
    return data.rstrip(b"\0") if data.endswith(b"\0") else data


def _is_utf8(data: bytes) -> bool:
    """Told piece by piece, since a whole file as text can take four times its size."""
    pieces = (data[start : start + _PIECE_BYTES] for start in range(0, len(data), _PIECE_BYTES))
    try:
        return data.isascii() or sum(map(len, codecs.iterdecode(pieces, "utf-8"))) > 0
    except UnicodeError:
        return False


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII letter.
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > 0.7 * len(odd) and not even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > 0.7 * len(even) and not odd.count(0) else ""


def _decoded(data: bytes, encoding: str, report: Report) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except LookupError as error:
        message = f"'{encoding}' is not an encoding, such as 'cp1252'."
        raise InvalidInput(message, "encoding") from error
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding:
            message = f"The text is not valid {encoding}. Save it as UTF-8, or give its 'encoding'."
            raise report.refusal(message, line) from error
    replaced = data[: 1 << 20].decode(errors="replace")
    if len(re.findall(r"[^\0-\x7f]", replaced)) > 2.5 * replaced.count("\ufffd") > 0:
        report.warn("A byte that is not UTF-8, as the rest is, was replaced.", line)
        return data.decode(errors="replace")
    page = _code_page(data)
    say = report.repair if page == "cp1252" else report.warn
    advice = "If names look wrong, give its 'encoding'."
    say(f"The text is not UTF-8 and was read as {page}. {advice}", line)
    return data.decode(page, errors="replace")


def _code_page(data: bytes) -> str:
    """Accents stand singly among plain letters, whereas Cyrillic fills whole words."""
    words = re.findall(rb"[\x80-\xff]+", data[: 1 << 20])
    letters = b"".join(words)
    in_long_words = sum(len(word) for word in words if len(word) > 2)
    if in_long_words > len(letters) / 2:
        is_dos = sum(letter < 0xB0 for letter in letters) > len(letters) / 3
        return "cp866" if is_dos else "cp1251"
    # DOS keeps its accented letters where Windows has punctuation, which is rare inside a word.
    inside = re.findall(rb"(?<=[A-Za-z])[\x81-\x91\x94\x9b\x9d\xa1-\xa4](?=[A-Za-z])", data)
    return "cp850" if len(inside) > len(letters) / 3 else "cp1252"
