"""Wells made in code, put straight into a store as ingest would leave them."""

from dataclasses import asdict

import numpy as np

from bedset.core.families import CANONICAL_UNITS, Family
from bedset.core.logs import Curve, Log
from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.core.wells import Well, WellHeader
from bedset.store.encoding import Content, write
from bedset.store.manifests import Lineage

FAMILIES = {
    "GR": Family.GAMMA_RAY,
    "RHOB": Family.BULK_DENSITY,
    "RHOZ": Family.BULK_DENSITY,
    "DRHO": Family.DENSITY_CORRECTION,
    "NPHI": Family.NEUTRON,
    "DT": Family.SONIC,
    "PEF": Family.PHOTOELECTRIC,
    "RT": Family.DEEP_RESISTIVITY,
    "RMED": Family.MEDIUM_RESISTIVITY,
    "SP": Family.SPONTANEOUS_POTENTIAL,
    "CALI": Family.CALIPER,
    "BS": Family.BIT_SIZE,
    "TEMP": Family.TEMPERATURE,
    "BADHOLE": Family.BAD_HOLE,
    "FACIES": Family.FACIES,
    "VSH": Family.SHALE_VOLUME,
    "PHIT": Family.TOTAL_POROSITY,
    "PHIE": Family.EFFECTIVE_POROSITY,
    "SW": Family.WATER_SATURATION,
    "PERM": Family.PERMEABILITY,
    "X": Family.X,
    "Y": Family.Y,
    "Z": Family.ELEVATION,
    "TVD": Family.TVD,
}


def make_log(md_m, /, **curves):
    """A log from mnemonics and their values, each an array or a constant."""
    md_m = np.asarray(md_m, dtype=float)
    made = []
    for mnemonic, values in curves.items():
        family = FAMILIES.get(mnemonic, Family.UNKNOWN)
        values = np.broadcast_to(np.asarray(values, dtype=float), md_m.shape).copy()
        made.append(Curve(mnemonic, values, CANONICAL_UNITS.get(family, ""), family))
    return Log(md_m, tuple(made))


def put_well(catalog, well):
    """Store a `Well`, and return its resource name."""
    lineage, header = Lineage("tests"), {"header": asdict(well.header)}
    name = f"{catalog.name}/wells/{slug(well.header.identity)}"
    catalog.commit(catalog.name, Content("field"), lineage)
    catalog.commit(name, Content("well", header), lineage)
    catalog.commit(f"{name}/logs/run", write(catalog.objects, well.log).plus(header), lineage)
    tops = Table.from_rows([{"top": top.name, "md_m": top.md_m} for top in well.tops])
    parts = {
        "tops": tops,
        "core/core": well.core,
        "trajectory": well.survey,
        "checkshots": well.checkshots,
    }
    for part, table in parts.items():
        if len(table):
            catalog.save(f"{name}/{part}", table, lineage)
    return name


def put_plain_wells(catalog, names):
    """Wells whose gamma ray is their depth plus their place in the list."""
    md_m = np.arange(100, 120.01, 0.25)
    for number, name in enumerate(names):
        put_well(catalog, Well(WellHeader(name), make_log(md_m, GR=md_m + number)))
