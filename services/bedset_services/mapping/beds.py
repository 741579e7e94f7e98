"""The task that aligns two wells' beds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.names import match_key
from bedset.core.rock_names import is_shale
from bedset.core.wells import Well
from bedset.methods.correlation import beds
from bedset.methods.correlation.bed_alignment import Costs, align
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_methods_pb2 import BedMatching
from bedset.v1.mapping_results_pb2 import BedAlignment, BedColumn, BedMatch, ColumnBed
from bedset.wire.reading import given
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

USUAL_LIMIT = 10


def align_beds(task: Task, pair: Sequence[WellRef], matching: BedMatching) -> pb.AlignBedsResponse:
    wells, asked = [task.well(well) for well in pair], given(matching)
    names = facies_in(wells)
    shaly = matching.non_reservoir or next(filter(is_shale, names.values()), beds.NON_RESERVOIR)
    first, second = (
        beds.bed_column(
            well,
            matching.zone,
            least_bed_m=matching.least_bed_m,
            shaly=asked.get("shale_cutoff", beds.SHALY),
            non_reservoir=shaly,
        )
        for well in wells
    )
    costs = {field.name: asked[field.name] for field in fields(Costs) if field.name in asked}
    costs["distances"] = {
        tuple(spelt(two.between, {-1: shaly, **names}, "distances")): two.distance
        for two in matching.distances
    }
    found = align(first, second, Costs(**costs), limit=matching.limit or USUAL_LIMIT)
    return pb.AlignBedsResponse(
        first=BedColumn(label=wells[0].label, beds=[ColumnBed(**asdict(bed)) for bed in first]),
        second=BedColumn(label=wells[1].label, beds=[ColumnBed(**asdict(bed)) for bed in second]),
        cost=found.cost,
        alignments=[
            BedAlignment(matches=[BedMatch(**asdict(match)) for match in matches])
            for matches in found.best
        ],
        more=found.more,
    )


def facies_in(wells: Iterable[Well]) -> dict[int, str]:
    """The wells' facies, by code."""
    curves = filter(None, map(beds.facies_curve, wells))
    return {code: name for curve in curves for code, name in beds.facies_names(curve).items()}


def spelt(asked: Sequence[str], facies: Mapping[int, str], parameter: str) -> list[str]:
    """Facies that are given by name or code, as the wells spell them."""
    known = {match_key(str(key)): name for code, name in facies.items() for key in (code, name)}
    for name in asked:
        if match_key(name) not in known:
            hint = suggestion(name, facies.values())
            raise InvalidInput(f"There is no facies '{name}'. {hint}", parameter)
    return [known[match_key(name)] for name in asked]
