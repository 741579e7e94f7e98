"""Which surfaces are carried from well to well: those that bound the wells' zones."""

from collections.abc import Sequence
from dataclasses import replace

from bedset.core.names import match_key
from bedset.core.ranks import Rank, is_unnamed, rank_in, unit_key
from bedset.core.tops import Top, Zone, closing_tops, zones_of


def boundaries(wells: Sequence[Sequence[Top]], rank: str = "") -> list[tuple[Top, ...]]:
    """Each well's tops that start a zone in some well, and the bases above a gap in some well.

    A group shares its top with its first formation, so carrying both would leave it no thickness.
    A base that is no pick of its own becomes one, named "NAME base".

    >>> tops = [Top("Brent Gp", 10), Top("Ness Fm", 10, base_md_m=20), Top("Cook Fm", 30)]
    >>> [top.name for top in boundaries([tops])[0]]
    ['Ness Fm', 'Ness Fm base', 'Cook Fm']
    """
    starting, above_gaps = set(), set()
    for tops in wells:
        zones = [zone for zone in zones_of(tops, rank) if not is_unnamed(zone.name)]
        starts = {top.md_m for top in tops if _starts_a_zone(top, zones)}
        starting |= {match_key(top.name) for top in tops if _starts_a_zone(top, zones)}
        starting |= {match_key(top.name) for top in closing_tops(tops) if top.md_m not in starts}
        # The deepest base is as often where drilling stopped.
        above_gaps |= {unit_key(zone.name) for zone in zones[:-1] if zone.base_md_m not in starts}
    return [_of_well(tops, starting, above_gaps) for tops in wells]


def is_picked(tops: Sequence[Top]) -> bool:
    """Whether anyone has divided the well's rock. A seabed, a contact or a total depth does not.

    >>> is_picked([Top("Seabed", 120), Top("TD", 3000)]), is_picked([Top("Brent", 2000)])
    (False, True)
    """
    return any((top.rank or rank_in(top.name)) != Rank.MARKER for top in tops)


def _starts_a_zone(top: Top, zones: Sequence[Zone]) -> bool:
    return any(zone.top_md_m == top.md_m and zone.name.startswith(top.name) for zone in zones)


def _of_well(tops: Sequence[Top], starting: set[str], above_gaps: set[str]) -> tuple[Top, ...]:
    kept = [top for top in tops if match_key(top.name) in starting]
    bases = [
        replace(top, name=f"{top.name} base", md_m=top.base_md_m, base_md_m=None)
        for top in kept
        if top.base_md_m is not None and unit_key(top.name) in above_gaps
    ]
    return tuple(sorted([*bases, *kept], key=lambda top: top.md_m))
