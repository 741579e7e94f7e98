"""The facies service. Its tasks load the numeric library, so each is imported when first used."""

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.v1 import facies_pb2 as pb
from bedset.v1 import facies_pb2_grpc
from bedset_services.facies.well_selection import (
    LEARNING,
    labelled_wells,
    use_for,
    wells_with_facies,
)
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.wells.parts import Use

DEFAULT_MODEL = "facies"


class FaciesServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["FaciesService"]
    register = facies_pb2_grpc.add_FaciesServiceServicer_to_server

    def TrainFaciesModel(self, request: pb.TrainFaciesModelRequest, context: Context) -> Operation:
        from bedset_services.facies import fitting, parameters, scoring

        name = self.catalog.named("models", request.model or DEFAULT_MODEL)
        if not request.HasField("labels"):
            method = parameters.unlabelled_method(request)
            curves = list(request.curves)
            return self.operations.start(
                lambda job: job.run(fitting.adopt_method, name, method, curves)
            )
        parameters.plan_of(request)
        view, source = self.view(request.selection), request.labels.source
        named = request.validation.test_wells
        tests = view.wells(LEARNING, named) if named else []
        for well in tests:
            labelled_wells([well], source, f"The test well {well.label} has no")
        held_back = {well.name for well in tests}
        labelled = labelled_wells(view.selected(request.selection, LEARNING), source)
        wells = [well for well in labelled if well.name not in held_back]
        if not wells:
            raise InsufficientData("Every labelled well is a test well.", "validation.test_wells")
        terms = parameters.training_terms(request)

        def work(job: Job) -> pb.TrainFaciesModelResponse:
            twins = job.run(fitting.twins_of_tests, wells, tests).wells if tests else []
            teachers = [well for well in wells if well.name not in twins]
            response = job.run_heavy(fitting.train_model, teachers, name, terms)
            if tests:
                response.test.CopyFrom(job.run(scoring.score_wells, tests, job.outputs[name]))
            return response

        return self.operations.start(work)

    def ClusterWells(self, request: pb.ClusterWellsRequest, context: Context) -> Operation:
        from bedset_services.facies import fitting, parameters

        parameters.clustering_method(request)
        name = self.catalog.named("models", request.model or DEFAULT_MODEL)
        view = self.view(request.selection)
        wells = view.selected(request.selection, use_for(view, request.curves))
        terms = pb.ClusterWellsRequest(
            curves=request.curves,
            method=request.method,
            clusters=request.clusters,
            seed=request.seed,
        )
        return self.operations.start(
            lambda job: job.run_heavy(fitting.cluster_wells, wells, name, terms)
        )

    def ClassifyWells(self, request: pb.ClassifyWellsRequest, context: Context) -> Operation:
        from bedset_services.facies import classifying

        view = self.view(request.selection)
        model = view.resource("models", request.model or DEFAULT_MODEL, "model")
        splits = list(request.subfacies)
        facies = classifying.facies_of(model, splits)
        use = LEARNING | use_for(view, model.attributes["curves"])
        wells = view.selected(request.selection, use)
        return self.operations.start(
            lambda job: pb.ClassifyWellsResponse(
                facies=facies,
                wells=job.each(wells, classifying.classify_well, model, splits).values(),
            )
        )

    def ScoreFacies(self, request: pb.ScoreFaciesRequest, context: Context) -> Operation:
        from bedset_services.facies import scoring

        view = self.view(request.selection)
        model = view.resource("models", request.model or DEFAULT_MODEL, "model")
        source = request.labels.source or model.attributes.get("labels")
        if not source:
            raise InvalidInput("The model was not trained on labels, so name some.", "labels")
        use = LEARNING | use_for(view, model.attributes["curves"])
        wells = labelled_wells(view.selected(request.selection, use), source)
        teachers = scoring.teachers_of(view, model)

        def work(job: Job) -> pb.ScoreFaciesResponse:
            job.run(scoring.note_twins, wells, teachers)
            scores = job.run(scoring.score_wells, wells, model, request.labels, request.costs)
            return pb.ScoreFaciesResponse(scores=scores)

        return self.operations.start(work)

    def AnalyseComponents(
        self, request: pb.AnalyseComponentsRequest, context: Context
    ) -> Operation:
        from bedset_services.facies.analyses import analyse_components

        view, curves = self.view(request.selection), list(request.curves)
        wells = view.selected(request.selection, use_for(view, curves))
        return self.operations.start(lambda job: job.run(analyse_components, wells, curves))

    def AnalyseSequence(self, request: pb.AnalyseSequenceRequest, context: Context) -> Operation:
        from bedset_services.facies.analyses import analyse_sequence

        if not 0 <= request.test.significance < 1:
            raise InvalidInput("'significance' must be from 0 to 1.", "test.significance")
        view = self.view(request.selection)
        wells, labels = wells_with_facies(view, request.selection, request.labels, Use.LOGS)
        return self.operations.start(
            lambda job: job.run(analyse_sequence, wells, labels, request.test)
        )

    def DescribeFacies(self, request: pb.DescribeFaciesRequest, context: Context) -> Operation:
        from bedset_services.facies.analyses import describe_facies

        if not 0 <= request.bins <= 200:
            raise InvalidInput(f"'bins' must be from 1 to 200, not {request.bins}.", "bins")
        view, curves = self.view(request.selection), list(request.curves)
        use = Use.TOPS | use_for(view, curves)
        wells, labels = wells_with_facies(view, request.selection, request.labels, use)
        return self.operations.start(
            lambda job: job.run(describe_facies, wells, labels, curves, request.bins or 20)
        )


SERVICERS = (FaciesServicer,)
