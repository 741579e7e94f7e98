"""The tasks that describe logs and facies: components, the order of beds, and statistics."""

from collections.abc import Sequence
from itertools import permutations

from bedset.methods.facies.clustering.hierarchy import cluster_curves
from bedset.methods.facies.description.sequences import field_succession
from bedset.methods.facies.description.statistics import facies_statistics
from bedset.methods.facies.electrofacies import plain_samples
from bedset.methods.facies.features.principal_components import principal_components
from bedset.methods.facies.sampling import LogInventory
from bedset.v1 import facies_pb2 as pb
from bedset.v1.facies_results_pb2 import FaciesTransition
from bedset.wire.building import build
from bedset_services.facies.parameters import labels_of
from bedset_services.facies.well_selection import LazyWells
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef

_SIGNIFICANCE = 0.05


def analyse_components(
    task: Task, wells: Sequence[WellRef], curves: Sequence[str]
) -> pb.AnalyseComponentsResponse:
    inputs, samples = plain_samples(LazyWells(task, wells), curves)
    found, names = principal_components(samples.values), inputs.curves
    by_curve = zip(names, found.mean, found.deviation, found.correlation, strict=True)
    by_component = zip(found.eigenvalues, found.shares, found.loadings, strict=True)
    response = {
        "curves": [
            {"name": name, "mean": mean, "deviation": deviation, "correlations": correlations}
            for name, mean, deviation, correlations in by_curve
        ],
        "components": [
            {"eigenvalue": eigenvalue, "share": share, "loadings": loadings}
            for eigenvalue, share, loadings in by_component
        ],
        "dendrogram": len(names) > 1 and cluster_curves(found.correlation).described(names),
    }
    return build(pb.AnalyseComponentsResponse, response)


def analyse_sequence(
    task: Task, wells: Sequence[WellRef], labels: pb.FaciesLabels, test: pb.SequenceTest
) -> pb.AnalyseSequenceResponse:
    legend, found = field_succession(LazyWells(task, wells), labels_of(labels), test.least_bed_m)
    observed, random, p_values = found.observed, found.random, found.p_values
    transitions = [
        FaciesTransition(
            upper=legend.names[pair[0]],
            lower=legend.names[pair[1]],
            count=found.transitions[pair],
            observed=observed[pair],
            random=random[pair],
            difference=observed[pair] - random[pair],
            p_value=p_values[pair],
            preferred=bool(p_values[pair] <= (test.significance or _SIGNIFICANCE)),
        )
        for pair in permutations(range(len(legend.names)), 2)
    ]
    beds = dict(zip(legend.names, found.beds.tolist(), strict=True))
    return pb.AnalyseSequenceResponse(beds=beds, transitions=transitions)


def describe_facies(
    task: Task, wells: Sequence[WellRef], labels: pb.FaciesLabels, curves: Sequence[str], bins: int
) -> pb.DescribeFaciesResponse:
    loaded, prefix = LazyWells(task, wells), f"{task.catalog.name}/tables/facies"
    chosen = LogInventory.of(loaded, None, curves).inputs().curves
    task.resolved(curves=chosen)
    statistics, histograms = facies_statistics(loaded, labels_of(labels), chosen, bins)
    return pb.DescribeFaciesResponse(
        statistics=task.save(f"{prefix}-statistics", statistics).reference,
        histograms=task.save(f"{prefix}-histograms", histograms).reference,
    )
