"""The facies contract's messages as the library's parameters, checked on the way."""

from bedset.core.errors import InvalidInput
from bedset.methods.facies.classifiers.catalogue import AUTO, Blend, classifier
from bedset.methods.facies.classifiers.classifier import Classifier, require_within
from bedset.methods.facies.classifiers.prototypes import KMeans, Prototypes
from bedset.methods.facies.labels import MOST_FACIES, Labels, Legend
from bedset.methods.facies.training import MOST_SEED, TrainingPlan
from bedset.methods.facies.validation.scores import Costs
from bedset.v1 import facies_pb2 as pb
from bedset.v1.facies_methods_pb2 import FaciesMethod
from bedset.v1.facies_results_pb2 import FaciesCode
from bedset.wire.reading import chosen, given


def method_of(message: FaciesMethod) -> Classifier | None:
    """The classifier that bears the name of the member that is set; None for auto."""
    name, parameters = chosen(message) or ("auto", message.auto)
    return None if name == "auto" else classifier(name, given(parameters))


def blends_of(message: FaciesMethod) -> tuple[Blend, ...]:
    method = method_of(message)
    return ((method,),) if method else AUTO


def plan_of(request: pb.TrainFaciesModelRequest) -> TrainingPlan:
    compare = [blend for method in request.validation.compare for blend in blends_of(method)]
    return TrainingPlan(
        labels_of(request.labels),
        blends_of(request.method),
        compare,
        list(request.curves),
        costs_of(request.costs),
        folds=request.validation.folds or TrainingPlan.folds,
        seed=request.seed,
        **given(request.context),
    )


def training_terms(request: pb.TrainFaciesModelRequest) -> pb.TrainFaciesModelRequest:
    """The request without what the model does not depend on, which would spoil its cache key."""
    terms = pb.TrainFaciesModelRequest()
    terms.CopyFrom(request)
    terms.ClearField("selection")
    terms.validation.ClearField("test_wells")
    return terms


def unlabelled_method(request: pb.TrainFaciesModelRequest) -> FaciesMethod:
    """The request's method, which must be one that names its own facies."""
    method = method_of(request.method)
    if not (method and method.own_facies(Legend())):
        name = method.name if method else "auto"
        raise InvalidInput(f"The method '{name}' needs 'labels' to be trained.", "labels")
    if request.validation.ByteSize() or request.costs.ByteSize():
        raise InvalidInput("Validation and costs need 'labels'.", "labels")
    return request.method


def clustering_method(request: pb.ClusterWellsRequest) -> Prototypes:
    require_within("clusters", request.clusters or 2, 2, MOST_FACIES)
    require_within("seed", request.seed, 0, MOST_SEED)
    method = method_of(request.method) or KMeans(nodes=max(KMeans.nodes, request.clusters))
    if not isinstance(method, Prototypes):
        message = f"'{method.name}' does not cluster. Choose k_means, som or hierarchical."
        raise InvalidInput(message, "method")
    return method


def labels_of(message: pb.FaciesLabels) -> Labels:
    return Labels(**{"source": "", **given(message)})


def costs_of(message: pb.FaciesCosts) -> Costs | None:
    if not message.ByteSize():
        return None
    return Costs(list(message.facies), [list(row.costs) for row in message.rows])


def codes_of(legend: Legend) -> list[FaciesCode]:
    pairs = zip(legend.codes, legend.names, strict=True)
    return [FaciesCode(code=code, name=name) for code, name in pairs]
