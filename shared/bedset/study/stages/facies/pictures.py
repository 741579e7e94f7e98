"""The facies stage's pictures. Samples are fetched only when one that needs them is drawn."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from bedset.core.tables import Table
from bedset.methods.facies.features.inputs import read_curve
from bedset.study.plots.colours import Palette
from bedset.study.run import Run
from bedset.study.sections import Picture
from bedset.study.stages.facies.figures import log_values, structure
from bedset.study.stages.facies.figures import scores as score_figures
from bedset.v1 import facies_pb2 as pb

_MOST_WELLS, _MOST_POINTS = 8, 6000
_PLOTTED = ("gamma_ray", "bulk_density", "neutron", "sonic", "quick_vsh", "l", "k")


def model_pictures(
    palette: Palette, model: pb.TrainFaciesModelResponse | pb.ClusterWellsResponse
) -> Iterator[Picture]:
    if isinstance(model, pb.ClusterWellsResponse):
        chosen, tree = len(model.facies), model.dendrogram
        draw = partial(structure.silhouette_figure, dict(model.silhouettes), chosen)
        yield Picture("facies/silhouettes", "How distinct each number of clusters is.", draw)
    else:
        tree = model.workings.dendrogram
        scores = {"held-out": model.blind, "test": model.test}
        scores = {name: own for name, own in scores.items() if own.facies}
        for name, own in scores.items():
            caption = f"What each true facies was taken for in the {name} samples."
            draw = partial(score_figures.confusion_figure, own)
            yield Picture(f"facies/confusion-{name}", caption, draw)
        if scores:
            caption = "Reliability: on the diagonal, a probability means what it says."
            draw = partial(score_figures.reliability_figure, scores)
            yield Picture("facies/reliability", caption, draw)
    if tree.merges:
        caption = "The tree of the small clusters or beds, over the facies of each."
        draw = partial(structure.dendrogram_figure, tree, palette)
        yield Picture("facies/dendrogram", caption, draw)


def description_pictures(
    run: Run,
    wells: Sequence[str],
    curve: str,
    statistics: Table,
    histograms: str,
    components: pb.AnalyseComponentsResponse | None,
    sequence: pb.AnalyseSequenceResponse,
) -> Iterator[Picture]:
    """``curve`` holds the facies that colour the points."""
    palette, logs = run.palette, {row["curve"] for row in statistics}
    points = partial(_points, run, wells[:: len(wells) // (_MOST_WELLS + 1) + 1], curve)
    if any(transition.count for transition in sequence.transitions):
        caption = "Preferred transitions, from the upper bed to the lower, by Harper's test."
        draw = partial(structure.transition_figure, sequence, palette)
        yield Picture("facies/transitions", caption, draw)
    if components and len(components.curves) > 1:
        caption = "The loadings of the principal components."
        draw = partial(structure.loadings_figure, components)
        yield Picture("facies/loadings", caption, draw)
        draw = partial(structure.dendrogram_figure, components.dendrogram, None)
        yield Picture("facies/curve-dendrogram", "The logs by their correlation.", draw, False)
    if any(row["facies"] for row in statistics):
        caption = "Ladder diagram: each facies' 10th to 90th percentile, and its median."
        draw = partial(log_values.ladder_figure, statistics, palette)
        yield Picture("facies/ladder", caption, draw)
        yield Picture(
            "facies/histograms",
            "Each log's histogram by facies.",
            lambda: log_values.histogram_figure(
                run.field.read_table(histograms), statistics, palette
            ),
            in_report=False,
        )
    if len(logs) > 1:
        yield Picture(
            "facies/crossplots",
            "Cross-plots of a sample of the wells.",
            lambda: log_values.crossplot_figure(points(), palette),
            in_report={"bulk_density", "neutron"} <= logs,
        )
        yield Picture(
            "facies/vsh-l-k",
            "The Vsh-L-K plot, with the matrix minerals.",
            lambda: log_values.vsh_l_k_figure(points(), palette),
            in_report={"gamma_ray", "bulk_density", "neutron", "sonic"} <= logs,
        )


def _points(run: Run, wells: Sequence[str], curve: str) -> Table:
    """Evenly spaced samples in good hole, with their facies' names."""
    tables = []
    for well in run.field.read_wells(wells, curves=[*_PLOTTED[:4], "bad_hole", curve]):
        if facies := well.log.find(curve):
            rows = np.flatnonzero(np.isfinite(facies.values) & well.log.good_hole)
            rows = rows[:: len(rows) * len(wells) // _MOST_POINTS + 1]
            names = np.array([facies.names[int(code)] for code in facies.values[rows]], dtype=str)
            columns = {key: read_curve(well.log, key)[rows] for key in _PLOTTED}
            tables.append(Table({"facies": names, **columns}))
    nothing = Table({"facies": np.empty(0, dtype=str)} | dict.fromkeys(_PLOTTED, np.empty(0)))
    return Table.concatenate([nothing, *tables])
