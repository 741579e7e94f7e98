"""What stays the same of a well's name or number, however a file spells it."""

import re
from functools import lru_cache

from bedset.core.names import match_key

_API = re.compile(
    r"(?:API\W*)?0?(\d\d?)[ _./-](\d{3})[ _./-](\d{5})(?:[ _./-]?(\d\d)(?:[ _./-]?\d\d)?)?", re.I
)
# Western Canada's survey: exception, subdivision, section, township, range, meridian and event.
_LAND_SURVEY = re.compile(r"1?(\w\w)\W?(\d\d)\W?(\d\d)\W?(\d{3})\W?(\d\d)\W?W(\d)\W?(\d\d?)", re.I)
_COUNTRY = re.compile(r"^(NO|UK|GB|NL|DK)[\W_]+(?=[A-Z]?\d+[a-z]?[\W_]+\d)", re.IGNORECASE)
_NUMBER_SIGN = re.compile(r"\b(NO|NR|N[º°]|WELL|WELLBORE|PO[CÇ]O)[\W_]*(?=\d)", re.IGNORECASE)
_SIDETRACK = re.compile(r"(?<![A-Z])(ST|BP|SIDETRACK)\W*0*(\d*)\W*$", re.IGNORECASE)


@lru_cache(maxsize=65536)
def api_key(text: str) -> str:
    """The twelve digits that name a wellbore, if the text is an API number; else "".

    Ten digits are the original hole. The last two of fourteen count its completions.

    >>> api_key("15-131-20220"), api_key("15131202200100"), api_key("00-000-00000")
    ('151312022000', '151312022001', '')
    """
    text = text.strip().removesuffix(".0")
    if match := _API.fullmatch(text):
        digits = f"{match[1]:0>2}{match[2]}{match[3]}{match[4] or '00'}"
    elif re.fullmatch(r"[0-9]{9,14}", text):
        # A spreadsheet drops the leading zero of a state's code.
        digits = f"{'0' * (len(text) % 2)}{text}00"[:12]
    elif re.fullmatch(r"[0-9]{10}[ -][0-9]{2}([ -]?[0-9]{2})?", text):
        digits = text[:10] + text[11:13]
    else:
        return ""
    is_made_up = len(set(digits[2:10])) == 1 or "12345678" in digits
    return "" if is_made_up or (match and not int(match[3])) else digits


def is_placeholder(uwi: str) -> bool:
    """Whether an identifier was filled in only because a form asked for one.

    >>> is_placeholder("1.0"), is_placeholder("99-999-99999"), is_placeholder("1/9-1")
    (True, True, False)
    """
    key = match_key(uwi)
    is_run = len(key) > 5 and (len(set(key)) == 1 or "01234567890123456".find(key) in (0, 1))
    is_blank_api = bool(_API.fullmatch(uwi)) and not api_key(uwi)
    return is_run or is_blank_api or bool(re.fullmatch(r"-?\d{1,2}|-?\d{1,4}\.0*|[xX]+", uwi))


@lru_cache(maxsize=65536)
def well_key(text: str) -> str:
    """A name without its country, number sign, punctuation and leading zeros.

    >>> well_key("NO 15/9-19 A"), well_key("15_9-19A"), well_key("Crane No. 01-4")
    ('15 9 19 a', '15 9 19 a', 'crane 1 4')
    """
    text = text.strip()
    if survey := _LAND_SURVEY.fullmatch(text):
        return " ".join(part.lower().lstrip("0") or "0" for part in survey.groups())
    bare = _COUNTRY.sub("", text)
    bare = _NUMBER_SIGN.sub(" ", bare) if re.search(r"[^\W\d_].*\d", bare) else bare
    parts = (match_key(part) for part in re.findall(r"\d+|\D+", bare))
    return " ".join(part.lstrip("0") or "0" for part in parts if part)


def sidetrack_of(name: str) -> str:
    """The mark of a sidetrack or bypass that ends a name, if any.

    >>> sidetrack_of("BA-5 ST"), sidetrack_of("BA-5 ST01"), sidetrack_of("WEST 1")
    ('s1', 's1', '')
    """
    match = _SIDETRACK.search(name)
    is_original = match and not match[2] and "0" in match[0]
    return f"{match[1][0].lower()}{match[2] or 1}" if match and not is_original else ""
