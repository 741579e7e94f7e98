"""The types of the client's keyword arguments. Generated from proto/ by `make stubs`."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from google.protobuf.message import Message

# A message, its keys, or one of the study file's short forms of it.
Keys = Message | Mapping[str, Any] | bool | float | str | Iterable[Any]


class ConditioningOptions(TypedDict, total=False):
    shift: Keys | None
    """Moves a log to the depths of another, before the runs are spliced."""
    corrections: Keys | None
    """Environmental corrections, from charts."""
    despike: Keys | None
    """Replaces spikes with the local median."""
    bad_hole: Keys | None
    """Adds BADHOLE, which is 1 where the hole spoils the logs."""
    resample: Keys | None
    """Brings the log to a regular step."""
    normalise: Keys | None
    """Removes tool differences between wells."""
    predict: Keys | None
    """Fills a curve, where it is missing, from the others."""
    formulas: Keys | None
    """Adds curves that you define. Each may read those before it."""
    match_core: Keys | None
    """Moves each core from driller's depth to log depth."""
    plugs: Keys | None
    """Adds CORE_POROSITY and CORE_PERMEABILITY: the plugs at the logs' resolution."""
    smooth: Keys | None
    """Takes a moving average."""
    detrend: Keys | None
    """Adds NAME_DETRENDED: a curve without its trend with vertical depth."""
    standardise: Keys | None
    """Adds NAME_STANDARDISED: a curve with zero mean and unit spread in each well."""
    block: Keys | None
    """Adds BED, which numbers the beds, and NAME_BLOCKED: each bed's mean."""
    positions: bool | None
    """Adds TVD, TVDSS, X and Y along the well's path."""


class FileOptions(TypedDict, total=False):
    id: str | None
    """The id of a volume or horizon. By default, the file's name without its ending."""
    depth_unit: str | None
    """The unit of depth, such as 'm' or 'ft'. It overrides the file's."""
    units: Mapping[Any, Any] | None
    """A curve's mnemonic or a column's heading, to its true unit."""
    columns: Mapping[Any, Any] | None
    """A role, such as 'md_m' or 'porosity', to the heading or the number of the column that fills
    it."""
    sheet: str | None
    """A workbook's sheet. By default, the one named after the kind, else the one that fits best."""
    encoding: str | None
    """The text's encoding, such as 'cp1252'. By default it is detected."""
    decimal_mark: str | None
    """'.' or ',', for a table whose numbers leave it in doubt."""
    segy: Keys | None
    """Overrides for SEG-Y."""
    matrix: str | None
    """The rock that the file's neutron and density porosities assume, where a curve does not say:
    'limestone', 'sandstone' or 'dolomite'. By default, as its header says, else limestone."""
    domain: Literal["time", "depth"] | int | None
    """Whether a horizon is in time or in depth. By default, as the file or else the field shows."""
    headings: str | Iterable[str] | None
    """A heading for each column of a table, such as 'MD (ft)', in place of any that it has."""
    records: str | Iterable[str] | None
    """The OSDU records that it came from, each as 'id:version'. The lineage keeps them."""


class TableOptions(TypedDict, total=False):
    id: str | None
    """The id of a volume or horizon. By default, the file's name without its ending."""
    depth_unit: str | None
    """The unit of depth, such as 'm' or 'ft'. It overrides the file's."""
    units: Mapping[Any, Any] | None
    """A curve's mnemonic or a column's heading, to its true unit."""
    columns: Mapping[Any, Any] | None
    """A role, such as 'md_m' or 'porosity', to the heading or the number of the column that fills
    it."""
    sheet: str | None
    """A workbook's sheet. By default, the one named after the kind, else the one that fits best."""
    encoding: str | None
    """The text's encoding, such as 'cp1252'. By default it is detected."""
    segy: Keys | None
    """Overrides for SEG-Y."""
    matrix: str | None
    """The rock that the file's neutron and density porosities assume, where a curve does not say:
    'limestone', 'sandstone' or 'dolomite'. By default, as its header says, else limestone."""
    domain: Literal["time", "depth"] | int | None
    """Whether a horizon is in time or in depth. By default, as the file or else the field shows."""
    headings: str | Iterable[str] | None
    """A heading for each column of a table, such as 'MD (ft)', in place of any that it has."""
    records: str | Iterable[str] | None
    """The OSDU records that it came from, each as 'id:version'. The lineage keeps them."""


class ImportOptions(TypedDict, total=False):
    kind: Literal["logs", "wells", "tops", "core", "surveys", "checkshots", "horizon", "volume", "polygons", "pressures", "osdu"] | int | None
    """What it holds. A study's key sets this."""
    well: str | None
    """The well, by name or UWI. It overrides the one well that a log or a table names. By default,
    a file that names no well is of the well that the file is named after."""
    id: str | None
    """The id of a volume or horizon. By default, the file's name without its ending."""
    depth_unit: str | None
    """The unit of depth, such as 'm' or 'ft'. It overrides the file's."""
    units: Mapping[Any, Any] | None
    """A curve's mnemonic or a column's heading, to its true unit."""
    columns: Mapping[Any, Any] | None
    """A role, such as 'md_m' or 'porosity', to the heading or the number of the column that fills
    it."""
    sheet: str | None
    """A workbook's sheet. By default, the one named after the kind, else the one that fits best."""
    encoding: str | None
    """The text's encoding, such as 'cp1252'. By default it is detected."""
    decimal_mark: str | None
    """'.' or ',', for a table whose numbers leave it in doubt."""
    segy: Keys | None
    """Overrides for SEG-Y."""
    matrix: str | None
    """The rock that the file's neutron and density porosities assume, where a curve does not say:
    'limestone', 'sandstone' or 'dolomite'. By default, as its header says, else limestone."""
    domain: Literal["time", "depth"] | int | None
    """Whether a horizon is in time or in depth. By default, as the file or else the field shows."""
    headings: str | Iterable[str] | None
    """A heading for each column of a table, such as 'MD (ft)', in place of any that it has."""
    records: str | Iterable[str] | None
    """The OSDU records that it came from, each as 'id:version'. The lineage keeps them."""


class FieldOptions(TypedDict, total=False):
    crs: str | None
    """The projected coordinate system of X and Y, such as 'EPSG:23031', in any unit. Optional."""
    seismic_datum_m: float | None
    """The elevation of seismic time zero above sea level."""
    curve_aliases: Mapping[Any, Any] | None
    """Mnemonic to curve family, beside the built-in aliases."""
    well_aliases: Mapping[Any, Any] | None
    """Another spelling of a well, to its name or UWI."""
    zone_rank: str | None
    """The rank of the tops that zone the wells: 'group', 'formation' (the default) or 'member'."""


class TrainFaciesOptions(TypedDict, total=False):
    model: str | None
    """The model's id. Empty: 'facies'."""
    validation: Keys | None
    """How methods are judged."""
    costs: Keys | None
    """The price of each mistake. Unset: all the same."""
    context: Keys | None
    """How the model reads a sample's surroundings."""
    seed: int | None
    """Seeds whatever is random."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class ClusterOptions(TypedDict, total=False):
    model: str | None
    """The model's id. Empty: 'facies'."""
    seed: int | None
    """Seeds whatever is random."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class ClassifyOptions(TypedDict, total=False):
    subfacies: Keys | None
    """Facies to split by matrix density."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class ScoreOptions(TypedDict, total=False):
    labels: Keys | None
    """Unset: those that the model was trained on."""
    costs: Keys | None
    """Unset: those that the model was trained with."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class ComponentsOptions(TypedDict, total=False):
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class SequenceOptions(TypedDict, total=False):
    test: Keys | None
    """What counts as a bed, and as a preference."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class DescribeOptions(TypedDict, total=False):
    bins: int | None
    """The bins of each histogram. 0: 20."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class CalibrateOptions(TypedDict, total=False):
    calibration: Keys | None
    """How to calibrate."""
    model: str | None
    """The id to store the model under. Default 'petrophysics'."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class PickettOptions(TypedDict, total=False):
    wells: str | Iterable[str] | None
    """Wells by UWI or name. By default, all."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class EvaluateOptions(TypedDict, total=False):
    uncertainty: Keys | None
    """The Monte Carlo."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class PreviewOptions(TypedDict, total=False):
    model: str | None
    """A model from CalibrateToCore. Default: none."""
    uncertainty: Keys | None
    """The Monte Carlo. Default: none, so no ranges."""
    curves: str | Iterable[str] | None
    """The result curves to return, by mnemonic or family. Empty: all, which past some 30,000
    samples is more than the 4 MiB that a gRPC client accepts by default."""
    with_workings: bool | None
    """Also return the workings, for cross-plots."""


class CorrelateOptions(TypedDict, total=False):
    tops: str | Iterable[str] | None
    """The tops to carry. Default: all that are given."""
    curves: str | Iterable[str] | None
    """The logs to compare, by mnemonic or family. Default: those of gamma ray, deep resistivity,
    neutron, density and sonic that at least half of the wells have."""
    step_m: float | None
    """The vertical step at which they are compared. Default: 0.25, doubled until the median log has
    at most 1,500 samples."""
    neighbours: int | None
    """How many of its nearest wells each is warped against, beside the nearest picked ones.
    Default: 10."""
    logs: Keys | None
    """Each of the logs, and its detail."""
    principal_component: Keys | None
    """Their first principal component alone."""
    add_to_picked_wells: bool | None
    """Also give a picked well the tops that it lacks. Default: no, since whoever picked it may have
    left them out on purpose."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""
    method: Literal["logs", "principal_component"] | None
    """Its own keys may stand beside it."""


class MapsOptions(TypedDict, total=False):
    mesh: Keys | None
    """Their mesh."""
    horizons: Mapping[Any, Any] | None
    """The id of the horizon of each top, such as Brent = 'h3', or '' for none. Default: each
    uploaded horizon guides the top that it is named for."""
    guides: str | Iterable[str] | None
    """Volumes whose averages over a zone may guide its other maps. A map takes the one that lowers
    its blind error most, if any does by a twentieth. Default: none."""
    wells: str | Iterable[str] | None
    """Wells by UWI or name. By default, all."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class DepthOptions(TypedDict, total=False):
    step_m: float | None
    """The step of depth, from 0.1 to 100. Default: a round size near that of the samples in
    time."""
    horizons: Mapping[Any, Any] | None
    """The id of the horizon of each top, such as Brent = 'h3', or '' for none. Default: each
    uploaded horizon guides the top that it is named for."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class VolumesOptions(TypedDict, total=False):
    realisations: int | None
    """The number of realisations, from 20 to 2,000, or 0 for no range. Default: 200."""
    seed: int | None
    """The seed of the random numbers. Default: 0."""
    horizons: Mapping[Any, Any] | None
    """The id of the horizon of each top, as in MakeMapsRequest."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class MatchingOptions(TypedDict, total=False):
    zone: str | None
    """The zone. Default: the whole of each well."""
    least_bed_m: float | None
    """A thinner bed joins the one above it. Default: 0."""
    primary_weight: float | None
    """The weight of the distance between primary facies. Default: 1."""
    secondary_weight: float | None
    """The weight of the distance between secondary facies. Default: 0.5."""
    thickness_weight: float | None
    """The weight of the difference of thicknesses over their sum. Default: 1."""
    pinch_out_cost: float | None
    """The cost of a bed that has no match. Default: 1."""
    thickness_ratio: float | None
    """Several beds may match one if together they are at most this many times as thick; 0 forbids
    it. Default: 1.5."""
    distances: Keys | None
    """Distances between facies. Default: 1 between any two that differ."""
    shale_cutoff: float | None
    """A bed with this mean shale volume or more has the secondary facies `non_reservoir`; any other
    has its own. Default: 0.2."""
    non_reservoir: str | None
    """The secondary facies of a shaly bed. Default: the facies that is named as a shale or as non-
    reservoir, else 'non-reservoir'."""
    limit: int | None
    """The most alignments to return, up to 100. Default: 10."""


class FlowOptions(TypedDict, total=False):
    zone: str | None
    """The zone, which is flattened to one thickness. Default: the whole of each well."""
    shale_facies: str | Iterable[str] | None
    """The facies that bar flow. Default: those named as a shale, clay, mud or non-reservoir."""
    length_m: float | None
    """The section's length. Default: the distance from well to well."""
    thickness_m: float | None
    """Its thickness. Default: the wells' mean."""
    shale_share: float | None
    """The share of the section that is shale. Default: the wells' mean."""
    lens_thickness: Keys | None
    """The thickness of lenses. Default: that of the wells' shale beds."""
    lens_length: Keys | None
    """Their length. Default: a quarter of the distance between wells, with a log_spread of 0.5."""
    sand_permeability_md: float | None
    """The permeability of the sand. Default: the geometric mean of the wells' permeability curve
    outside the shales, else 100."""
    shale_permeability_md: float | None
    """The permeability of the shale. Default: a ten-thousandth of the sand's."""
    columns: int | None
    """The number of cells along the section. Default: 120."""
    rows: int | None
    """The number of cells down it. Default: 100."""
    realisations: int | None
    """The number of random sections, up to 1,000. Default: 10."""
    seed: int | None
    """The seed of the random numbers. Default: 0."""
    name: str | None
    """The id of its grid. Default: 'flow', with the zone and the wells."""


class ProximityOptions(TypedDict, total=False):
    outline: Keys | None
    """The corners of the field's edge. Give this or field_wells."""
    field_wells: str | Iterable[str] | None
    """Wells of the field, whose convex hull is taken as its edge."""
    within_m: float | None
    """Only wells this near the edge, or inside it, are fitted. Default: all."""
    properties: str | Iterable[str] | None
    """The columns of the tables 'zones' and 'totals' to try. Default: all that are not
    positions."""
    zones: str | Iterable[str] | None
    """The zones to take them from. Default: all."""
    facies: str | Iterable[str] | None
    """The facies to take them from. Default: 'all'."""
    significance: float | None
    """A variable enters when its partial F test passes at this level, and leaves at twice it.
    Default: 0.05."""


class TieOptions(TypedDict, total=False):
    frequency_hz: float | None
    """The peak frequency. Default: the one that ties best."""
    ricker: Keys | None
    """A Ricker wavelet."""
    statistical: Keys | None
    """The zero-phase wavelet that has the trace's amplitude spectrum."""
    least_squares: Keys | None
    """The wavelet of any phase that best turns the reflectivity into the trace."""
    wavelet_length_ms: float | None
    """The wavelet's length. Default: 128."""
    top_ms: float | None
    """The top of the tie's window. With neither end, the window is where the well has both sonic
    and density, or all of its sonic if that is short."""
    base_ms: float | None
    """The base of the tie's window."""
    max_shift_ms: float | None
    """The greatest bulk shift; 0 moves no well. Default: 40. For a time from the sonic alone, 200
    or 15% of the time at the log's top, whichever is more."""
    max_stretch: float | None
    """The most that any 100 ms may be stretched or squeezed, as a fraction. Default: 0.05."""
    min_correlation: float | None
    """A tie with a lower correlation does not move its well. Default: 0.6."""
    phase_deg: float | None
    """The wavelet's phase, where 180 is reversed polarity. Default: one for the survey, from all
    its wells."""
    sonic: str | None
    """The sonic's mnemonic. Default: the well's fullest sonic."""
    density: str | None
    """The density's mnemonic. Default: the well's fullest, with Gardner's relation where it
    ends."""
    replacement_velocity_m_s: float | None
    """The velocity above the sonic, in a well with no checkshots or time curve. Default: 2000."""
    max_distance_m: float | None
    """A well further than this from every trace is off the survey. Default: 100, or four trace
    spacings if that is more."""
    stretch: bool | None
    """Stretch a well where the gain is beyond chance. Default: true."""
    method: Literal["ricker", "statistical", "least_squares"] | None
    """Its own keys may stand beside it."""


class HorizonOptions(TypedDict, total=False):
    volume: str | None
    """The survey. Default: 'seismic'."""
    tie: Keys | None
    """How to tie."""
    horizon: str | None
    """The horizon's id. Default: the top's name."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class TrackOptions(TypedDict, total=False):
    volume: str | None
    """The survey. Default: 'seismic'."""
    tie: Keys | None
    """How to tie."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class TrainSeismicOptions(TypedDict, total=False):
    volume: str | None
    """The survey. Default: 'seismic'."""
    window: Keys | None
    """The part of each trace to learn from. Default: all of it."""
    tie: Keys | None
    """How to tie."""
    training: Keys | None
    """How to learn."""
    model: str | None
    """The model's id. Default: 'seismic-' and the target."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""


class PredictOptions(TypedDict, total=False):
    volume: str | None
    """A survey of the same place, with the same samples and scale. Default: the one trained on."""
    extrapolate: bool | None
    """Also predict outside the model's window. Default: samples there are zero."""
    output: str | None
    """The new volume's id. Default: the model's, with such as '-wells' for other components."""
    misfit: bool | None
    """For AI, also write the seismic less the prediction's synthetic, as OUTPUT-misfit. Default:
    false."""
    wells: str | Iterable[str] | None
    """Wells by UWI or name. By default, all."""
    exclude_wells: str | Iterable[str] | None
    """Wells to leave out."""
