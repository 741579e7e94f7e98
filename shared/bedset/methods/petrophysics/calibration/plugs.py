"""A well's core plugs, at reservoir stress, with the logs and the facies at each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.tables import Column, Table, as_text
from bedset.methods.conditioning.resampling import at_depths
from bedset.methods.petrophysics.equations import overburden, rock_types
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.parameters.core_plugs import plug_depths


@dataclass(frozen=True)
class Overburden:
    """A laboratory's own factors: ``phi factor`` and ``factor k^exponent``. What they leave out
    follows from the net stress, which by default is that of each plug's depth.
    """

    net_stress_mpa: float | None = None
    porosity_factor: float | None = None
    permeability_factor: float | None = None
    permeability_exponent: float | None = None

    def __post_init__(self) -> None:
        limits = {
            "net_stress_mpa": (0, 200),
            "porosity_factor": (0.5, 1),
            "permeability_factor": (0.001, 1),
            "permeability_exponent": (0.5, 2),
        }
        for name, (low, high) in limits.items():
            value = getattr(self, name)
            if value is not None and not low <= value <= high:
                raise InvalidInput(f"'{name}' must be between {low} and {high}, not {value}.", name)

    def apply(self, porosity: Array, permeability_md: Array, tvd_m: Array) -> tuple[Array, Array]:
        by_depth = overburden.NET_STRESS_MPA_PER_KM * tvd_m / 1000
        stress = by_depth if self.net_stress_mpa is None else self.net_stress_mpa

        def stressed(pores: Array) -> Array:
            if self.porosity_factor:
                return pores * self.porosity_factor
            return overburden.stressed_porosity(pores, stress)

        if self.permeability_factor or self.permeability_exponent:
            power = permeability_md ** (self.permeability_exponent or 1)
            return stressed(porosity), (self.permeability_factor or 1) * power
        # A plug that has only a permeability is taken to have the others' usual porosity.
        usual = np.median(porosity[porosity > 0]) if (porosity > 0).any() else 0.15
        pores = np.where(porosity > 0, porosity, usual)
        return stressed(porosity), permeability_md * overburden.kozeny_ratio(pores, stressed(pores))


def plugs_of(
    rock: Pay, curves: Sequence[str], block_m: float, stress: Overburden | None = None
) -> Table:
    """The measured plugs from the top down. The logs are missing in bad hole."""
    zonation = rock.table.zonation
    well, core = zonation.well, zonation.well.core
    flow = core.column_or_nan("permeability_md")
    plugs = Table.of(
        well=np.full(len(core), well.label or well.header.identity),
        core=_core_names(core, block_m),
        md_m=plug_depths(core),
        porosity=core.column_or_nan("porosity"),
        permeability_md=np.where(flow > 0, flow, np.nan),
    )
    measured = np.isfinite(np.fmax(plugs["porosity"], plugs["permeability_md"]) + plugs["md_m"])
    plugs = plugs.rows(np.flatnonzero(measured)[np.argsort(plugs["md_m"][measured], kind="stable")])
    pores, flow = plugs["porosity"], plugs["permeability_md"]
    if stress:
        plugs = plugs.with_columns(ambient_porosity=pores, ambient_permeability_md=flow)
        pores, flow = stress.apply(pores, flow, well.trajectory.tvd_at(plugs["md_m"]))
    # Any family will do that marks the values as a measurement, to be interpolated.
    logs = [
        Curve(key, np.where(rock.bad_hole, np.nan, rock.term(key)), family=Family.NEUTRON)
        for key in curves
    ]
    logs.append(Curve("facies", zonation.facies.astype(np.float64), family=Family.FACIES))
    *at_plugs, facies = at_depths(Log(well.log.md_m, tuple(logs)), plugs["md_m"]).curves
    return plugs.with_columns(
        porosity=pores,
        permeability_md=flow,
        facies=np.array(zonation.facies_names)[np.nan_to_num(facies.values, nan=-1).astype(int)],
        **{log.mnemonic: log.values for log in at_plugs},
        flow_zone_indicator_um=rock_types.flow_zone_indicator(pores, flow),
        winland_r35_um=rock_types.winland_r35(pores, flow),
    )


def depth_blocks(md_m: Array, block_m: float) -> Column:
    return np.char.add(np.char.add("from ", as_text(md_m // block_m * block_m)), " m")


def _core_names(core: Table, block_m: float) -> Column:
    """The core that each row is from; where none is named, its block of depth."""
    names = as_text(core.column_or_nan("core"))
    return np.where(names == "", depth_blocks(plug_depths(core), block_m), names)
