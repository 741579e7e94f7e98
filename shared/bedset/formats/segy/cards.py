"""The text header that is written: what the file holds, and then the input's own header."""

import re
import textwrap

from bedset.core.systems import map_unit, title
from bedset.core.units import Unit
from bedset.core.volumes import Geometry
from bedset.formats.segy.layout import CARD_BYTES, INPUT_MARK, OWN_MARK

_CARDS, _WIDTH = 40, CARD_BYTES - 4
_UNIT_WORDS = {"m": "METRES", "ft": "FEET", "ftUS": "US SURVEY FEET"}


def text_headers(geometry: Geometry, holds: str, depth: Unit) -> list[bytes]:
    """The main header, and an extended one if the input's text does not fit beside ours."""
    own = _own_cards(geometry, holds, depth)
    kept = [card.rstrip() for card in geometry.text_header.splitlines() if card.strip()]
    room = _CARDS - len(own) - 2
    packed = textwrap.wrap(" | ".join(re.sub(r"\s+", " ", card).strip() for card in kept), _WIDTH)
    fitting = kept if len(kept) <= room else packed
    cards = [*own, INPUT_MARK, *fitting[:room]] if kept else own
    main = _encoded([*cards, *[""] * (_CARDS - 1 - len(cards)), "END TEXTUAL HEADER"])
    return [main] if len(fitting) <= room else [main, _encoded(kept)]


def _own_cards(geometry: Geometry, holds: str, depth: Unit) -> list[str]:
    unit, size = (depth.symbol.upper(), depth.size) if geometry.axis == "depth" else ("MS", 1.0)
    crs, symbol = geometry.crs, map_unit(geometry.crs).symbol
    return [
        f"{OWN_MARK}: {'2D LINE' if geometry.is_line else '3D SURVEY'}, IEEE FLOATS",
        f"PROPERTY: {holds or 'NOT STATED'}",
        f"DOMAIN: {geometry.axis.upper()}",
        f"{geometry.traces} TRACES OF {geometry.samples} SAMPLES, FIRST {geometry.first / size:g} "
        f"{unit}, INTERVAL {geometry.step / size:g} {unit}",
        "INLINE BYTES 189-192, CROSSLINE BYTES 193-196",
        f"X BYTES 181-184, Y BYTES 185-188, SCALAR 71-72, XY IN {_UNIT_WORDS.get(symbol, symbol)}",
        f"CRS: {title(crs) if crs else 'NOT STATED'}",
    ]


def _encoded(cards: list[str]) -> bytes:
    lines = (f"C{number:2} {card[:_WIDTH]:<{_WIDTH}}" for number, card in enumerate(cards, start=1))
    return "".join(lines).ljust(_CARDS * CARD_BYTES).encode("cp037", errors="replace")
