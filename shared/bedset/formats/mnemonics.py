"""The customary mnemonics of each family: one piece of evidence, after a field's own aliases."""

import re
from collections.abc import Mapping
from functools import lru_cache

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.families import Family

_MNEMONICS = {
    Family.GAMMA_RAY: (
        "GR GRC GRD GRR GRS GRN GRGC GRTO GRTC GRAM GRAFM GRCFM GAM GAMM GAMMA GAMN GAMMARAY "
        "GAMMA_RAY SGR CGR ECGR EHGR HGR HSGR HCGR GSGR IDGR GR_ARC ARC_GR RG RAIOS_GAMA GK ГК"
    ),
    Family.BULK_DENSITY: (
        "RHOB RHOZ RHO RHOM RHO8 DEN DENS DENB DENSITY BULK_DENSITY BRDENS ZDEN ZDNC HDEN DLDN "
        "ROBB SBD2 BDCFM DENSIDADE GGKP ГГКП"
    ),
    Family.DENSITY_CORRECTION: "DRHO DRH HDRA DCOR DENC ZCOR DLDC DRHB DRHFM",
    Family.DENSITY_POROSITY: "DPHI DPHZ DPOR PHID PORD DPHS DPHL DPHD DLDPL DPRL DPLS DPSS",
    Family.NEUTRON: (
        "NPHI TNPH NPOR NEU NEUT NEUTRON PHIN CN CNC CNL CNCF CNLS CNSS CNPOR HTNP HNPO APLC BPHI "
        "NPHS NPHL NPHD NPLS NPSS NPRL NCNPL NPCKLFM TNPL NEUTRAO"
    ),
    Family.SONIC: "DT DTC DTCO DTP DT4P DT24 DTL DTLN DTLF DELT AC ACTC BATC SON SONIC SONICO",
    Family.SHEAR_SONIC: "DTS DTSM DTSH DT4S ACS SHEAR",
    Family.PHOTOELECTRIC: "PE PEF PEFZ PEF8 PEFL PDPE DLPE DPEFM",
    Family.DEEP_RESISTIVITY: (
        "RT RD RDEP RDEEP RES RESD RESDEEP RESISTIVITY ILD RILD LLD RLLD HLLD HDRS IDPH IDID RLA5 "
        "AT90 AF90 AHT90 AO90 RT90 M2R9 P40H RACELM RPCELM RLAT RESISTIVIDADE"
    ),
    Family.MEDIUM_RESISTIVITY: (
        "RMED RESM ILM RILM IMPH IDIM HMRS RLA3 AT30 AF30 AHT30 AO30 RT30 M2R3 P28H RPCEHM RLN"
    ),
    Family.SHALLOW_RESISTIVITY: (
        "RS RSHA RSHAL RESS LLS RLLS HLLS SFL SFLU SFLA SN RSN LL3 LL8 RLL3 IDL3 RLA1 AT10 AF10 "
        "AHT10 AO10 RT10 M2R1 P16H"
    ),
    Family.FLUSHED_RESISTIVITY: "RXO RX0 RXOZ RXO8 MSFL MCFL MLL RMLL RMIC",
    Family.SPONTANEOUS_POTENTIAL: "SP SSP SPC IDSP ПС",
    Family.CALIPER: "CALI CAL CALIPER CALS CALX CAL1 HCAL CLDC DLCL HDAR",
    Family.BIT_SIZE: "BS BIT BITSIZE BIT_SIZE BDIA",
    Family.TEMPERATURE: "TEMP FTEMP TEMPERATURE GTEM WTEP",
    Family.X: "X X_LOC XLOC XCOORD X_COORD UTMX UTM_X EASTING",
    Family.Y: "Y Y_LOC YLOC YCOORD Y_COORD UTMY UTM_Y NORTHING",
    Family.ELEVATION: "Z Z_LOC ZLOC ELEV ELEVATION COTA",
    Family.TVD: "TVD TVDKB TVDRKB TVDRT DVER",
    Family.TVDSS: "TVDSS SSTVD TVD_SS TVDMSL",
    Family.TWO_WAY_TIME: "TWT TWTT TIME",
    Family.FACIES: "FACIES LITH LITHO LITHOLOGY LITHOFACIES LITOLOGIA",
    Family.SHALE_VOLUME: "VSH VSHALE VCL VCLAY",
    Family.TOTAL_POROSITY: "PHIT PHIF PHI POR PORT TPOR PORO POROSITY POROSIDADE",
    Family.EFFECTIVE_POROSITY: "PHIE PIGE EPOR",
    Family.WATER_SATURATION: "SW SWE SWT",
    Family.PERMEABILITY: "PERM KLOGH KINT KTIM KSDR PERMEABILITY PERMEABILIDADE",
}
_FAMILIES = {word: family for family, words in _MNEMONICS.items() for word in words.split()}
# What follows a mnemonic without changing what it measures: a run, an edit or a matrix.
_SUFFIX = re.compile(
    r"([_:.-](\d{1,2}|R\d|RUN\d|ED|EDIT|EDITED|EDTC|CORR?|RAW|LOG|MAIN|FINAL|MERGED?|DESPIKED|CS"
    r"|LS|SS|LIM|SAN|DOL))+$"
)
DEPTHS = frozenset(
    {"DEPT", "DEPTH", "DEP", "DPTH", "MD", "TDEP", "DEPTH_MD", "DMEA", "PROF", "PROFUNDIDADE"}
    | {"ГЛУБИНА", "ГЛУБ"}
)


def family_of(mnemonic: str, aliases: Mapping[str, str]) -> Family:
    """The family of a mnemonic, in any letter case.

    >>> family_of("Rhoz_2", {}).value, family_of("DENSX", {"densx": "bulk_density"}).value
    ('bulk_density', 'bulk_density')
    """
    if aliases and (told := aliased(mnemonic, aliases)) is not None:
        return told
    return _listed(spelling(mnemonic))


@lru_cache(maxsize=8192)
def _listed(word: str) -> Family:
    return _FAMILIES.get(word) or _FAMILIES.get(_SUFFIX.sub("", word), Family.UNKNOWN)


def aliased(mnemonic: str, aliases: Mapping[str, str]) -> Family | None:
    """The family that the user gave a mnemonic, if any."""
    told = (family for alias, family in aliases.items() if spelling(alias) == spelling(mnemonic))
    return next(map(Family, told), None)


def spelling(mnemonic: str) -> str:
    return mnemonic.strip().upper().replace(" ", "_")


def check_aliases(aliases: Mapping[str, str]) -> None:
    """Refuse an alias to a family that does not exist. An empty one takes a family away."""
    families = [family.value for family in Family]
    for mnemonic, family in aliases.items():
        if family not in families:
            hint = suggestion(family, filter(None, families))
            message = f"The alias {mnemonic} names '{family}', which is not a curve family. {hint}"
            raise InvalidInput(message, "curve_aliases")
