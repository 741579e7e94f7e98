"""What the report says of predicted curves."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bedset.core.notes import Note
from bedset.core.wording import counted
from bedset.study.plots.colours import ACCENT, MUTED
from bedset.study.plots.style import FULL_WIDTH, new_figure
from bedset.study.sections import Listing, Picture
from bedset.v1 import conditioning_pb2 as pb

_RESULTS = ("VSH", "PHID", "PHIT", "PHIE", "SW", "BVW", "PERM")


def finding(model: pb.CurvePredictor) -> str:
    error = f"{model.blind_rms:.3g} {model.unit}".rstrip()
    said = (
        f"{model.mnemonic} was learned from {counted(model.wells, 'well')}, with an RMS error of "
        f"{error} on {model.left_out} left out, against a standard deviation of {model.spread:.3g}."
    )
    return said if model.left_out == "wells" else f"{said} In another well it may be larger."


def displaced(models: Sequence[pb.CurvePredictor]) -> list[Note]:
    """A note if petrophysics will give a result of its own the name of a predicted curve."""
    names = [model.mnemonic for model in models if model.mnemonic in _RESULTS]
    message = (
        f"[petrophysics] works out its own {', '.join(names)}. The well files hold the learned "
        f"curves as {', '.join(f'{name}_INPUT' for name in names)}."
    )
    return [Note(message)] if names else []


def blocks(response: pb.ConditionWellsResponse) -> Iterator[Listing | Picture]:
    yield _predictors(response.predictors, response.wells)
    for model in response.predictors:
        caption = (
            f"The blind error of {model.mnemonic}, by method and by training well. The dashed line "
            "is the error of taking the mean."
        )
        draw = partial(errors_figure, model)
        yield Picture(f"conditioning/predicted-{model.curve.lower()}", caption, draw)
    yield Listing(
        "Blind errors where inputs are lacking",
        ("Curve", "Without", "RMS error", "With all"),
        [
            (model.mnemonic, lacking.replace("_", " "), error, model.blind_rms)
            for model in response.predictors
            for lacking, error in sorted(model.blind_rms_without.items())
        ],
    )


def errors_figure(model: pb.CurvePredictor) -> Figure:
    panels = {"Method": model.blind_rms_by_method, "Training well": model.blind_rms_by_well}
    rows = max(map(len, panels.values()))
    figure = new_figure(FULL_WIDTH, 1.0 + 0.2 * rows)
    for axes, (title, errors) in zip(
        figure.subplots(1, 2, sharex=True), panels.items(), strict=True
    ):
        names = sorted(errors, key=errors.__getitem__, reverse=True)
        colours = [ACCENT if name == model.method else MUTED for name in names]
        axes.barh(np.arange(len(names)), [errors[name] for name in names], 0.6, color=colours)
        axes.set_yticks(np.arange(len(names)), names)
        axes.set_ylim(len(names) - rows - 0.5, len(names) - 0.5)
        axes.axvline(model.spread, color=MUTED, ls="--", lw=1)
        axes.set_xlabel(f"RMS error ({model.unit})" if model.unit else "RMS error")
        axes.set_title(title, loc="left")
    return figure


def _predictors(
    models: Sequence[pb.CurvePredictor], wells: Sequence[pb.ConditionedWell]
) -> Listing:
    return Listing(
        "Predicted curves",
        ("Curve", "Method", "Inputs", "Blind RMS error", "Predicted (m)", "Extrapolated (m)"),
        [
            (
                *(model.mnemonic, model.method, ", ".join(model.inputs).replace("_", " ")),
                model.blind_rms,
                round(sum(well.predicted_m.get(model.mnemonic, 0) for well in wells)),
                round(sum(well.extrapolated_m.get(model.mnemonic, 0) for well in wells)),
            )
            for model in models
        ],
    )
