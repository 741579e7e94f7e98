"""Wells that share a hole with others, and so cannot be a blind test of them."""

from collections.abc import Iterator, Sequence

from bedset.methods.conditioning.shared_holes import hole_print, shared_part
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef


def twins_among(
    task: Task, wells: Sequence[WellRef], others: Sequence[WellRef]
) -> Iterator[tuple[WellRef, str]]:
    """Each of the wells that has a twin, with the label of the first among ``others``."""
    prints = {other.label: hole_print(task.well(other)) for other in others} if wells else {}
    for well in wells:
        own = hole_print(task.well(well))
        if same := [label for label, other in prints.items() if shared_part(own, other)]:
            yield well, same[0]
