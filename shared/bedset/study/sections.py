"""What a stage hands to the report."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from bedset.core.notes import Note

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Picture:
    """A figure, drawn only when wanted. `bedset plot` knows it by ``name``, such as "facies/pca".

    It is drawn again only if something that ``draw`` holds or reads has changed. Of the study's
    settings it may read only its own stage's table.

    Those not ``in_report`` keep the page light in a large field, and can still be plotted.
    """

    name: str
    caption: str
    draw: "Callable[[], Figure]"
    in_report: bool = True


@dataclass(frozen=True)
class Listing:
    """A table. Headings carry the units; numbers are rounded for show; a long one is folded."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]


@dataclass
class Section:
    """``findings`` are the few sentences that open the report; ``blocks`` are the body, where a
    string is a paragraph; ``results`` goes to results.json. The runner fills in the rest.
    """

    title: str
    findings: list[str] = field(default_factory=list)
    blocks: list[str | Listing | Picture] = field(default_factory=list)
    results: dict[str, Any] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    calls: list[dict[str, Any]] = field(default_factory=list)

    @property
    def shown(self) -> list[Picture]:
        return [block for block in self.blocks if isinstance(block, Picture) and block.in_report]


def answer_first(sections: Mapping[str, Section]) -> dict[str, Section]:
    """In the order in which their findings are told: how much there is, and then on what ground."""
    first = ("volumetrics", "petrophysics", "facies", "seismic", "maps", "correlation")
    return {key: sections[key] for key in (*first, *sections) if key in sections}
