"""The seismic service. Its tasks load scipy and numba, so each handler imports its own."""

from collections.abc import Callable, Iterable

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.names import match_key
from bedset.methods.seismic.attributes.names import IMPEDANCE, KNOWN, band_corners, check_attributes
from bedset.store.manifests import Manifest
from bedset.v1 import seismic_pb2 as pb
from bedset.v1 import seismic_pb2_grpc
from bedset.v1.calls_pb2 import Selection
from bedset.v1.seismic_methods_pb2 import SeismicTraining, TieSettings
from bedset.wire.reading import given
from bedset_services.runtime.freshness.rule import is_derived
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.servicer import Context, Servicer
from bedset_services.runtime.wells.parts import LOGS, Use, WellRef
from bedset_services.runtime.wells.selection import View
from bedset_services.seismic.checks import check_tie, check_training, check_window

SURVEY = "seismic"

_TO_TIE = Use.LOGS | Use.TRAJECTORY | Use.CHECKSHOTS
_TO_LEARN = Use.LOGS | Use.FACIES | Use.PETROPHYSICS | Use.TRAJECTORY
_POROSITIES = (Family.EFFECTIVE_POROSITY, Family.TOTAL_POROSITY)


class SeismicServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["SeismicService"]
    register = seismic_pb2_grpc.add_SeismicServiceServicer_to_server

    def TieWells(self, request: pb.TieWellsRequest, context: Context) -> Operation:
        view = self.view(request.selection)
        tie = _tying(view, request.selection, _survey(view, request.volume), request.tie)
        return self.operations.start(lambda job: pb.TieWellsResponse(wells=tie(job)))

    def GridHorizon(self, request: pb.GridHorizonRequest, context: Context) -> Operation:
        from bedset_services.seismic.windows import grid_horizon

        if not request.top:
            raise InvalidInput("Name the top to grid.", "top")
        view = self.view(request.selection)
        volume, name = _survey(view, request.volume), request.horizon or request.top
        name = self.catalog.named("horizons", name)
        tie = _tying(view, request.selection, volume, request.tie)
        wells = view.selected(request.selection, Use.LOGS | Use.TOPS | Use.TRAJECTORY)
        return self.operations.start(
            lambda job: job.run(
                grid_horizon, name, _placed(job, wells, tie(job)), volume, request.top
            )
        )

    def TrackHorizons(self, request: pb.TrackHorizonsRequest, context: Context) -> Operation:
        from bedset_services.seismic.tracking import track_horizons

        view = self.view(request.selection)
        volume, tops = _survey(view, request.volume), list(dict.fromkeys(request.tops))
        tie, datum_m = (
            _tying(view, request.selection, volume, request.tie),
            view.field.seismic_datum_m,
        )
        wells = view.selected(request.selection, Use.LOGS | Use.TOPS | Use.TRAJECTORY)
        return self.operations.start(
            lambda job: job.run(
                track_horizons, _placed(job, wells, tie(job)), volume, tops, datum_m
            )
        )

    def ComputeAttributes(
        self, request: pb.ComputeAttributesRequest, context: Context
    ) -> Operation:
        from bedset_services.seismic.volumes import compute_attributes

        if not request.attributes:
            raise InvalidInput("Name at least one attribute.", "attributes")
        check_attributes(request.attributes)
        volume = _survey(self.view(request.selection), request.volume)
        names = list(dict.fromkeys(request.attributes))
        return self.operations.start(lambda job: job.run(compute_attributes, volume, names))

    def TrainSeismicModel(
        self, request: pb.TrainSeismicModelRequest, context: Context
    ) -> Operation:
        from bedset_services.seismic.training import Sources, is_inverted, train_model

        view, window = self.view(request.selection), request.window
        volume = _survey(view, request.volume)
        external = _external(view, request.training.external_volumes)
        check_window(window)
        check_training(request.training, external)
        tie, edges = _tying(view, request.selection, volume, request.tie), (window.top, window.base)
        horizons = {e.horizon: view.resource("horizons", e.horizon) for e in edges if e.horizon}
        guides, datum_m = _guides(view, volume, request.training), view.field.seismic_datum_m
        use = _TO_LEARN | Use.TOPS if guides or any(edge.top for edge in edges) else _TO_LEARN
        selected = view.selected(request.selection, use)
        target, wells = _with_target(selected, request.target, request.tie)
        helpers = _with_impedance(selected, request.tie) * is_inverted(request.training, target)
        helpers = [well for well in helpers if well.name not in {one.name for one in wells}]
        name = self.catalog.named("models", request.model or f"seismic-{target}")

        def work(job: Job) -> pb.TrainSeismicModelResponse:
            ties = tie(job)
            placed = _placed(job, wells, ties)
            others = _placed(job, helpers, ties)
            sources = Sources(volume, external, horizons, guides, datum_m, request.tie, others)
            response = job.run_heavy(
                train_model, name, placed, sources, target, window, request.training
            )
            response.ties.extend(ties)
            return response

        return self.operations.start(work)

    def PredictVolume(self, request: pb.PredictVolumeRequest, context: Context) -> Operation:
        from bedset_services.seismic.volumes import predict_volume

        if not request.model:
            raise InvalidInput("Name the model to apply.", "model")
        view = self.view(request.selection)
        model = view.resource("models", request.model, "model")
        if "survey" not in model.attributes:
            raise InvalidInput(f"{model.name} is not a seismic model.", "model")
        volume = _survey(view, request.volume or model.attributes["survey"])
        external = _external(view, model.attributes["external_volumes"])
        guides = [view.resource("horizons", one) for one in model.attributes.get("horizons", ())]
        component = given(request).get("components", "combined")
        usual = model.id if component == "combined" else f"{model.id}-{component}"
        name = self.catalog.named("volumes", request.output or usual)
        if name in (read.name for read in (volume, *external.values())):
            raise InvalidInput(f"{name} is an input. Choose another output.", "output")
        options = {
            "uncertainty": request.uncertainty,
            "extrapolate": request.extrapolate,
            "misfit": request.misfit,
        }
        return self.operations.start(
            lambda job: job.run(
                predict_volume, name, model, volume, external, guides, component, **options
            )
        )


def _survey(view: View, text: str) -> Manifest:
    return view.resource("volumes", text or SURVEY, "volume")


def _external(view: View, names: Iterable[str]) -> dict[str, Manifest]:
    """External volumes by their names as attributes: the id, unless an attribute has that."""
    volumes = (view.resource("volumes", name, "volume") for name in names)
    return {f"volume_{v.id}" if v.id in KNOWN or band_corners(v.id) else v.id: v for v in volumes}


def _guides(view: View, survey: Manifest, training: SeismicTraining) -> list[Manifest]:
    """The horizons that may steer. One that was made from the wells has seen the blind ones."""
    if training.HasField("steer") and not training.steer:
        return []
    axis = survey.attributes["axis"]
    columns = {"twt_ms"} if axis == "time" else {"depth_m", "tvdss_m"}
    named = [view.resource("horizons", name, "table") for name in training.horizons]
    for horizon in named:
        if not columns & set(horizon.attributes["columns"]):
            message = f"The volume is in {axis}, but the horizon '{horizon.id}' is not."
            raise InvalidInput(message, "training.horizons")
    held = view.under("horizons/")
    return named or [
        one for one in held if not is_derived(one) and columns & set(one.attributes["columns"])
    ]


def _tying(
    view: View, selection: Selection, volume: Manifest, settings: TieSettings
) -> Callable[[Job], list[pb.TiedWell]]:
    from bedset_services.seismic.ties import Agreed, agreed_among, tie_well, try_tie

    check_tie(settings)
    wells, datum_m = view.selected(selection, _TO_TIE), view.field.seismic_datum_m
    for key, curve in (("sonic", settings.sonic), ("density", settings.density)):
        if curve and not any(well.has_curve(curve) for well in wells):
            raise InsufficientData(f"No well has a {curve} curve to tie with.", f"tie.{key}")
    own_trace = len(wells) == volume.attributes["traces"] == 1 and not settings.max_distance_m
    with_sonic = _with_impedance(wells, settings) if volume.attributes["axis"] == "time" else []

    def tie(job: Job) -> list[pb.TiedWell]:
        agreed = Agreed()
        if len(with_sonic) > 1:
            agreed = agreed_among(job.each(with_sonic, try_tie, volume, settings, datum_m).values())
        return [*job.each(wells, tie_well, volume, settings, datum_m, own_trace, agreed).values()]

    return tie


def _placed(
    job: Job, wells: list[WellRef], ties: list[pb.TiedWell]
) -> list[tuple[WellRef, Manifest]]:
    """The wells that lie on the survey, each with its time-depth table."""
    tables = {tie.well: job.catalog.resolve(tie.time_depth) for tie in ties if not tie.left_out}
    return [(well, tables[well.name]) for well in wells if well.name in tables]


def _with_impedance(wells: list[WellRef], tie: TieSettings) -> list[WellRef]:
    return [w for w in wells if w.has_curve(tie.sonic or Family.SONIC) or w.has_curve(IMPEDANCE)]


def _with_target(wells: list[WellRef], target: str, tie: TieSettings) -> tuple[str, list[WellRef]]:
    """The target, spelt as a log spells it, and the wells that have it."""
    if match_key(target) in map(match_key, (IMPEDANCE, "acoustic impedance")):
        if having := _with_impedance(wells, tie):
            return IMPEDANCE, having
        raise InsufficientData("No well has a sonic or an AI curve to give impedance.", "target")
    curves = [c for well in wells for log in well.under(LOGS) for c in log.attributes["curves"]]
    for key in [target] if target else _POROSITIES:
        if having := [well for well in wells if well.has_curve(key)]:
            kin = {c["mnemonic"] for c in curves if match_key(key) in _spellings(c)}
            return kin.pop() if len(kin) == 1 else str(key), having
    there = ", ".join(sorted({curve["mnemonic"] for curve in curves})[:40]) or "none"
    raise InsufficientData(
        f"No well has a {target or 'porosity'} curve to learn. The curves are: {there}. "
        "Name one as the target, or run petrophysics first.",
        "target",
    )


def _spellings(curve: dict[str, str]) -> tuple[str, str]:
    return match_key(curve["mnemonic"]), match_key(curve["family"])


SERVICERS = (SeismicServicer,)
