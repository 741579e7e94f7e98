"""The state of the hole when it was logged: its size, casing, fluids and temperatures."""

import re
from dataclasses import replace

from bedset.core.headers import WellHeader
from bedset.core.units import UNITS
from bedset.formats.headers.items import Fact, Items
from bedset.formats.recognition.scales import Matrix, rock_in
from bedset.formats.recognition.words import plain

_MUDS = {
    "oil": r"(?<!non )\b(oil|\w*obm|sbm|invert\w*|synthetic|diesel|oleo|versa\w+|ester)\b",
    "air": r"\b(air|gas|foam|mist|empty)\b",
    "water": r"water|\bwbm|chem|\bgel|kcl|nacl|salt|brine|fresh|polym|ligno|bentoni|starch|glycol"
    r"|agua|doce|salgad|native|natural|lime|gyp|\bphpa|formate|\blsnd|drispac",
}


def with_hole(header: WellHeader, items: Items) -> WellHeader:
    total_m = items.metres("TDL TDD TD TOTD", r"total depth", (10, 15_000))
    shoe = ("CBL CBLO CSGL CBD CBDR CSGD CBD1 CSHOE", r"casing (bottom|shoe|depth)")
    rw = _resistivity(items, "RW RWS", r"(formation )?water resist|resist\w* of (formation )?water")
    rmf = _resistivity(
        items, "RMF RMFS", r"mud filtrate resist|resist\w* of mud filtrate( sample)?$"
    )
    rw_at = _temperature(items, "RWT TRW WST TWS RWTEMP", r"rw temp|temp\w* of rw")
    rmf_at = _temperature(items, "RMFT MFST MFT TRMF RMT MST", r"(mud filtrate|rmf)( sample)? temp")
    rw_at, rmf_at = (
        _measured_at(items, "RW RWS") or rw_at,
        _measured_at(items, "RMF RMFS") or rmf_at,
    )
    bottom = ("BHT MRT TMAX MRT1 MAXT", r"bottom ?hole temp|max\w* rec\w* temp")
    return replace(
        header,
        total_depth_m=total_m,
        casing_shoe_m=items.metres(*shoe, (5, total_m or 15_000)),
        bit_size_in=_bit_size(items),
        mud=_mud(items) or ("water" if rmf else ""),
        rw_ohmm=rw,
        rw_temperature_c=rw and rw_at,
        rmf_ohmm=rmf,
        rmf_temperature_c=rmf and rmf_at,
        bottom_hole_temperature_c=_temperature(items, *bottom, hottest=320),
        surface_temperature_c=_temperature(items, "SHT SUFT STEM", r"surface (hole )?temp", 45),
    )


def stated_matrix(items: Items) -> Matrix:
    """The matrix that the logging unit was set to."""
    rocks = []
    for fact in items.find("MATR NMAT MATRIX NMATR LMAT", r"(neutron |rock )?matrix( type| for|$)"):
        # A number may be explained beside it, as in "0=LIME,1=SAND".
        code = re.escape(fact.value.strip().partition(".")[0])
        legend = re.search(rf"\b{code}\s*[=-]\s*([a-z]+)", fact.description, re.IGNORECASE)
        rocks.append(rock_in(fact.value) or rock_in(legend[1] if legend else ""))
    density = _density(items, "MDEN RHOMA DMAT RHOM DMA", r"(logging )?matrix density", (2.5, 3.0))
    fluid = _density(items, "FD FDEN RHOF RHOFL", r"(pore )?fluid density", (0.7, 1.3))
    return Matrix(next(filter(None, rocks), ""), density, fluid)


def _density(items: Items, mnemonics: str, phrase: str, within: tuple[float, float]) -> float:
    usual = (UNITS["g/cm3"], UNITS["kg/m3"])
    found = (items.measure(mnemonics, phrase, "g/cm3", within, unit) for unit in usual)
    return next(filter(None, found), 0.0)


def _resistivity(items: Items, mnemonics: str, phrase: str) -> float | None:
    return items.measure(mnemonics, phrase, "ohm.m", (0.005, 100), UNITS["ohm.m"])


def _temperature(items: Items, mnemonics: str, phrase: str, hottest: float = 200) -> float | None:
    """Where depths are in feet, degrees with no scale are Fahrenheit."""
    usual = UNITS["degF" if items.depth_unit == UNITS["ft"] else "degC"]
    return items.measure(mnemonics, phrase, "degC", (-10, hottest), usual)


def _measured_at(items: Items, mnemonics: str) -> float | None:
    """The temperature that follows a resistivity, as in "0.2 @ 68 F"."""
    parts = re.split(r"@|\bat\b", items.text(mnemonics), flags=re.IGNORECASE)
    return (
        _temperature(Items({"T": Fact(parts[-1])}, items.depth_unit), "T", "")
        if parts[1:]
        else None
    )


def _bit_size(items: Items) -> float | None:
    usual = (UNITS["in"], UNITS["mm"])
    found = (items.measure("BS BIT BITS", "bit size", "in", (2, 45), unit) for unit in usual)
    return next(filter(None, found), None)


def _mud(items: Items) -> str:
    words = plain(items.text("DFT MUD MUDT MTYP FLUID", r"(mud|(drilling |hole )?fluid) type"))
    # The base is named first, and what was added to it after.
    found = [
        (match.start(), mud) for mud, sign in _MUDS.items() if (match := re.search(sign, words))
    ]
    return min(found)[1] if found else ""
