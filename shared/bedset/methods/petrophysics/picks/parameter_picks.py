"""Gives each parameter that is picked, at every sample of a well."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.notes import Note, Severity
from bedset.methods.petrophysics.equations.porosity import compacted_sand
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.lithology.minerals import USUAL_SHALE
from bedset.methods.petrophysics.lithology.shale_lines import LEAST_CONTRAST, ShaleLines
from bedset.methods.petrophysics.picks import rw_in_well
from bedset.methods.petrophysics.picks.rw_evidence import rw_evidence
from bedset.methods.petrophysics.picks.rw_of_field import Water, waters_of_field
from bedset.methods.petrophysics.screening.input_logs import DENSITY, NEUTRON, SONIC
from bedset.methods.petrophysics.screening.windows import local_percentile


@dataclass(frozen=True, eq=False)
class Picks:
    """``rock`` is the whole well. With no ``field_waters``, the well is a field by itself."""

    rock: Pay
    field_waters: Sequence[Water] | None = None

    def __call__(self, name: str) -> Array:
        matrix = self.rock.table.lithology.matrix
        pickers: dict[str, Callable[[], Array]] = {
            **{f"matrix_{log}": partial(matrix, log) for log in ("density", "neutron", "sonic")},
            "gr_clean": self._gr_clean,
            "gr_shale": self._gr_shale,
            "sp_clean": self._sp_clean,
            "sp_shale": lambda: self._lines.sp_shale,
            "shale_neutron": lambda: self._lines.shale_point[0],
            "shale_density": self._shale_density,
            "shale_porosity": self._shale_porosity,
            "shale_resistivity": self._shale_resistivity,
            "sand_porosity": self._sand_porosity,
            "rw": lambda: rw_in_well.picked_rw(self.rock, lambda: self.waters),
        }
        return pickers[name]()

    @cached_property
    def waters(self) -> Sequence[Water]:
        if self.field_waters is not None:
            return self.field_waters
        return waters_of_field([rw_evidence(self.rock)])[0]

    @property
    def _lines(self) -> ShaleLines:
        return self.rock.table.lithology.lines

    def _gr_clean(self) -> Array:
        """Never so near a given shale line that the two would cross."""
        given = self.rock.parameters.at_samples(self.rock.table.numbers("gr_shale"))
        return np.asarray(np.fmin(self._lines.gr_clean, given - LEAST_CONTRAST))

    def _gr_shale(self) -> Array:
        if not self._lines.has_shale:
            self.rock.table.assumed.add("gr_shale")
        given = self.rock.parameters.at_samples(self.rock.table.numbers("gr_clean"))
        return np.asarray(np.fmax(self._lines.gr_shale, given + LEAST_CONTRAST))

    def _sp_clean(self) -> Array:
        if np.isnan(self._lines.sp_clean).all():
            message = "The SP is too flat to tell sand from shale, and is not used."
            remedy = "Give 'sp_clean' and 'sp_shale' to use it."
            self.rock.table.notes.append(Note(f"{message} {remedy}", Severity.INFO))
        return self._lines.sp_clean

    def _shale_density(self) -> Array:
        if not self._lines.has_shale_point:
            self.rock.table.assumed |= {"shale_density", "shale_neutron"}
        return self._lines.shale_point[1]

    def _shale_porosity(self) -> Array:
        picked = self._in_shale(self.rock.total_porosity)
        if np.isfinite(picked).any():
            return picked
        self.rock.table.assumed.add("shale_porosity")
        return np.asarray(USUAL_SHALE["porosity"])

    def _shale_resistivity(self) -> Array:
        """Where no shale has a resistivity, that of the shaliest rock which has one must do."""
        rock, log = self.rock, self.rock.table.logs.log
        picked = self._in_shale(rock.resistivity)
        if np.isfinite(picked).any():
            return picked
        shale, known = np.broadcast_to(rock.shale_or_none, len(log)), rock.resistivity > 0
        shaliest = known & (shale >= local_percentile(log, shale, known, 75))
        return local_percentile(log, rock.resistivity, shaliest, 50)

    def _sand_porosity(self) -> Array:
        """That of the cleanest sand; with no log of porosity, that of normal compaction."""
        rock, well = self.rock, self.rock.table.zonation.well
        if any(map(rock.has, (DENSITY, NEUTRON, SONIC))):
            shale = np.broadcast_to(rock.shale_or_none, len(well.log))
            porous = (rock.total_porosity > 0.05) & ~rock.bad_hole
            cleanest = porous & (shale <= max(0.1, np.nanmin(shale[porous], initial=1) + 0.05))
            return local_percentile(well.log, rock.total_porosity, cleanest, 60)
        rock.table.assumed.add("sand_porosity")
        header = well.header
        sea_bed_m = header.water_depth_m + (header.kb_m or 0) if header.water_depth_m else 0
        return compacted_sand(well.trajectory.tvd_at(well.log.md_m) - sea_bed_m)

    def _in_shale(self, values: Array) -> Array:
        log = self.rock.table.logs.log
        values = np.broadcast_to(values, len(log))
        shale: Mask = self._lines.purest_shale & np.isfinite(values)
        sound = shale & ~self.rock.bad_hole
        return local_percentile(log, values, sound if sound.any() else shale, 50)
