"""Which figures the seismic stage offers. Each reads its data only when it is drawn."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from bedset.client import Field
from bedset.client.catalog import Slice
from bedset.core.names import slug
from bedset.core.tables import Table
from bedset.methods.seismic.attributes.names import INVERTED
from bedset.study.sections import Picture
from bedset.study.stages.seismic.report import COMPONENTS, learnt
from bedset.v1 import seismic_pb2 as pb
from bedset.wire.reading import given

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_CUTS_IN_REPORT = 3


def ties(field: Field, wells: Sequence[pb.TiedWell]) -> list[Picture]:
    """A picture for each tie; the report shows the best and the worst."""

    def draw(well: pb.TiedWell) -> "Figure":
        from bedset.study.stages.seismic.figures.ties import draw_tie

        return draw_tie(well, field.read_table(well.tie.traces))

    tied = sorted((w for w in wells if w.HasField("tie")), key=lambda w: -w.tie.correlation)
    ranks = {len(tied) - 1: ", the weakest tie", 0: ", the strongest tie"} if len(tied) > 1 else {}
    return [
        Picture(
            f"seismic/tie-{slug(well.label)}",
            f"Synthetic and seismic at {well.label}{ranks.get(rank, '')}",
            partial(draw, well),
            in_report=rank in (0, len(tied) - 1),
        )
        for rank, well in enumerate(tied)
    ]


def prediction(
    field: Field,
    settings: pb.SeismicSettings,
    trained: pb.TrainSeismicModelResponse,
    volumes: Mapping[str, str],
) -> list[Picture]:
    survey = field.resource("volumes/seismic").attributes
    figures = _Figures(
        field, trained, volumes, "TWT (ms)" if survey["axis"] == "time" else "Depth (m)"
    )
    pictures = [
        Picture("seismic/steps", "Error against the number of attributes", figures.steps),
        Picture("seismic/blind", "Blind predictions against the wells", figures.cross_plot),
        Picture("seismic/blind-wells", "Wells, each predicted without itself", figures.wells),
    ]
    if trained.HasField("inversion") or INVERTED in trained.combined.attributes:
        draw_fit = partial(figures.inversion, cast(float, survey["step"]))
        pictures.append(
            Picture("seismic/inversion", "What the inversion took from the wells", draw_fit)
        )
    caption = f"Seismic, predicted {trained.target} with the wells' own, and its uncertainty"
    if survey["is_line"]:
        return [*pictures, Picture("seismic/section", caption, partial(figures.section, {}))]
    samples = figures.samples()
    for direction, numbers in (("inline", settings.inlines), ("crossline", settings.crosslines)):
        for rank, number in enumerate(numbers or [_busiest(samples, direction)]):
            draw = partial(figures.section, {direction: number})
            title = f"{direction.capitalize()} {number}. {caption}"
            name = f"seismic/{direction}-{number}"
            pictures.append(Picture(name, title, draw, rank < MOST_CUTS_IN_REPORT))
    for rank, level in enumerate(settings.slices or [_richest(samples)]):
        title = f"{trained.target} and its uncertainty at {level:g} {figures.unit}"
        draw = partial(figures.slice, level)
        pictures.append(
            Picture(f"seismic/slice-{level:g}", title, draw, rank < MOST_CUTS_IN_REPORT)
        )
    return pictures


class _Figures:
    def __init__(
        self,
        field: Field,
        trained: pb.TrainSeismicModelResponse,
        volumes: Mapping[str, str],
        axis: str,
    ) -> None:
        self.field, self.trained, self.volumes, self.axis = field, trained, volumes, axis
        self.unit = axis.partition("(")[2].rstrip(")")

    def samples(self) -> Table:
        return self.field.read_table(self.trained.samples)

    def steps(self) -> "Figure":
        from bedset.study.stages.seismic.figures.errors import draw_steps

        return draw_steps(self.trained, learnt(self.trained))

    def cross_plot(self) -> "Figure":
        from bedset.study.stages.seismic.figures.errors import draw_cross_plot

        return draw_cross_plot(self.samples(), self.trained.combined, learnt(self.trained))

    def wells(self) -> "Figure":
        from bedset.study.stages.seismic.figures.errors import draw_blind_wells

        return draw_blind_wells(self.samples(), self.trained, learnt(self.trained), self.axis)

    def inversion(self, step: float) -> "Figure":
        from bedset.study.stages.seismic.figures.inversion import draw_inversion

        return draw_inversion(self.trained.inversion_fit, step, self.unit)

    def section(self, cut: Mapping[str, Any]) -> "Figure":
        from bedset.study.stages.seismic.figures.sections import draw_section

        def read(volume: str) -> Slice:
            return self.field.read_slice(volume, **cut)

        predicted = {COMPONENTS[c]: read(v) for c, v in self.volumes.items() if c in COMPONENTS}
        uncertainty = read(self.volumes["uncertainty"])
        misfit = read(self.volumes["misfit"]) if "misfit" in self.volumes else None
        return draw_section(
            read("seismic"), predicted, uncertainty, self._key(), next(iter(cut), ""), misfit
        )

    def slice(self, level: float) -> "Figure":
        from bedset.study.stages.seismic.figures.sections import draw_slice

        predicted, uncertainty = (
            self.field.read_slice(self.volumes[role], level=level)
            for role in ("combined", "uncertainty")
        )
        return draw_slice(predicted, uncertainty, self._key())

    def _key(self) -> Any:
        from bedset.methods.seismic.attributes.features import TRANSFORMS
        from bedset.study.stages.seismic.figures.sections import Key

        trained, transform = self.trained, given(self.trained).get("target_transform", "none")
        wells = self.samples().with_columns(
            target=TRANSFORMS[transform].back(self.samples()["target"])
        )
        logarithmic = transform == "log" and wells["target"].max() > 10 * wells["target"].min()
        return Key(wells, trained.target, trained.unit, self.axis, logarithmic=logarithmic)


def _busiest(samples: Table, direction: str) -> int:
    """The line through a well that has the most well samples within two lines of it."""
    numbers, counts = np.unique(samples[direction], return_counts=True)
    near = np.abs(numbers[:, None] - numbers) <= 2
    return int(numbers[np.argmax(near @ counts + 0.1 * counts)])


def _richest(samples: Table) -> float:
    """The level, among those that most wells reach, at which the target is highest."""
    levels, which, counts = np.unique(samples["level"], return_inverse=True, return_counts=True)
    means = np.bincount(which, samples["target"]) / counts
    return float(levels[np.argmax(np.where(counts > 0.7 * counts.max(), means, -np.inf))])
