"""Resource names, ids, and the rule by which two spellings name one well."""

import hashlib
import re
import unicodedata

from bedset.core.errors import InvalidInput

_ID = r"[a-z0-9][a-z0-9_-]{0,99}"
_NAME = re.compile(rf"(?P<name>fields/{_ID}(?:/{_ID}){{0,4}})(?:@(?P<revision>[1-9]\d{{0,8}}))?")


def slug(text: str) -> str:
    """A safe id for any text. Text that ASCII cannot spell gains a hash, to stay distinct.

    >>> slug("15/9-19 A"), slug("Poço 0042")
    ('15-9-19-a', 'poco-0042')
    """
    letters = "".join(_without_accents(text))
    plain = re.sub(r"[^a-z0-9]+", "-", letters).strip("-")
    if plain and len(plain) <= 80 and letters.isascii():
        return plain
    return f"{plain[:70]}-{hashlib.sha256(letters.encode()).hexdigest()[:8]}".lstrip("-")


def match_key(text: str) -> str:
    """Text without case, accents, spacing or punctuation.

    >>> match_key("TOROSA-1") == match_key("Torosa 1")
    True
    """
    return "".join(letter for letter in _without_accents(text) if letter.isalnum())


def same_spelling(first: str, second: str) -> bool:
    """Whether two names agree but for case and punctuation, and part their digits alike.

    >>> same_spelling("TOROSA-1", "Torosa 1"), same_spelling("25/11-5", "25/1-15")
    (True, False)
    """
    if match_key(first) != match_key(second):
        return False
    breaks = _digit_breaks(first), _digit_breaks(second)
    # A long identifier is often typed with no separators at all.
    return breaks[0] == breaks[1] or (not all(breaks) and len(match_key(first)) > 9)


def _digit_breaks(text: str) -> set[int]:
    return {
        len(match_key(text[: gap.start()])) for gap in re.finditer(r"(?<=\d)[\W_]+(?=\d)", text)
    }


def parse_reference(reference: str) -> tuple[str, int | None]:
    """Split ``name`` or ``name@revision``, refusing anything that is not a resource's name.

    >>> parse_reference("fields/troll/models/facies@3")
    ('fields/troll/models/facies', 3)
    """
    match = _NAME.fullmatch(reference)
    if not match:
        raise InvalidInput(
            f"{reference[:200]!r} is not a resource name, such as 'fields/troll/wells/31-2-7'. "
            "Ids hold lower-case letters, digits, '-' and '_'.",
            "name",
        )
    return match["name"], int(match["revision"]) if match["revision"] else None


def field_of(reference: str) -> str:
    """The id of the field that a resource belongs to. A field's bare id stands for itself."""
    name, _ = parse_reference(reference if "/" in reference else f"fields/{reference}")
    return name.split("/")[1]


def field_id(title: str) -> str:
    """The id of a field from what a person calls it, or from its name.

    >>> field_id("Troll West"), field_id("fields/troll")
    ('troll-west', 'troll')
    """
    return field_of(title) if title.startswith("fields/") else slug(title)


def _without_accents(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return [letter for letter in letters if not unicodedata.combining(letter)]
