"""The study service."""

from collections.abc import Iterator

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InvalidInput
from bedset.v1 import ingest_pb2, study_service_pb2_grpc
from bedset.v1 import study_service_pb2 as pb
from bedset_services.runtime.calls.current import CURRENT
from bedset_services.runtime.freshness.stale_reads import warnings_for, with_notes
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.wells.selection import View
from bedset_services.study import runs, studies
from bedset_services.study.comparison import compare
from bedset_services.study.running import run_study


class StudyServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["StudyService"]
    register = study_service_pb2_grpc.add_StudyServiceServicer_to_server

    def RunStudy(self, request: pb.RunStudyRequest, context: Context) -> Operation:
        view = View(self.catalog, request.revisions)
        view.check_field()
        chosen = studies.chosen(self.catalog, request, CURRENT.get().caller_name)
        return self.operations.start(
            lambda job: run_study(job, self.settings, view, chosen, request)
        )

    def GetStudy(self, request: pb.GetStudyRequest, context: Context) -> pb.StoredStudy:
        manifest = self.catalog.resolve(self.catalog.named("studies", request.name))
        return studies.described(self.catalog, manifest)

    def UpdateStudy(self, request: pb.UpdateStudyRequest, context: Context) -> pb.StoredStudy:
        if not request.HasField("study"):
            raise InvalidInput("Give the study's settings.", "study")
        saved = studies.update(self.catalog, request, CURRENT.get().caller_name)
        return studies.described(self.catalog, saved)

    def ExportStudy(
        self, request: pb.ExportStudyRequest, context: Context
    ) -> Iterator[ingest_pb2.FilePiece]:
        run = runs.find(self.catalog, request.name)
        notes = [] if "@" in request.name else warnings_for(self.catalog, [run.manifest.name])
        yield from with_notes(run.pieces(request.paths), notes)

    def CompareRuns(
        self, request: pb.CompareRunsRequest, context: Context
    ) -> pb.CompareRunsResponse:
        later = runs.find(self.catalog, request.name)
        earlier = runs.find(self.catalog, request.earlier) if request.earlier else later.before()
        return compare(earlier, later)


SERVICERS = (StudyServicer,)
