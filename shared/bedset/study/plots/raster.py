"""Renders a figure to pixels, setting each distinct piece of text only once.

Half of matplotlib's time goes on measuring and drawing text, a letter at a time, and a study's
figures share most of their ticks and headings.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from numpy.typing import NDArray
from PIL import Image

from bedset.study.plots.style import SAVED_DPI

_MOST_TEXTS = 2048


def rendered(figure: Figure) -> Image.Image:
    """Only within ``styled``, whose lock lets all figures of a size share one buffer."""
    figure.set_dpi(SAVED_DPI)
    canvas = _Canvas(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


class _Renderer(RendererAgg):
    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        return _extent(s, prop, ismath)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath or angle not in (0, 90):
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        pixels, left, below = _stamp(s, prop, angle, gc.get_rgb())
        self.draw_image(gc, round(x) - left, self.height - round(y) - below, pixels)


class _Canvas(FigureCanvasAgg):
    def get_renderer(self) -> RendererAgg:
        return _renderer(*self.get_width_height(physical=True))


@lru_cache(4)
def _renderer(width: int, height: int) -> _Renderer:
    return _Renderer(width, height, SAVED_DPI)


@lru_cache(_MOST_TEXTS)
def _extent(text: str, font: FontProperties, ismath: Any) -> tuple[float, float, float]:
    blank = RendererAgg(1, 1, SAVED_DPI)
    width, height, descent = blank.get_text_width_height_descent(text, font, ismath)
    return width, height, descent


@lru_cache(_MOST_TEXTS)
def _stamp(
    text: str, font: FontProperties, angle: float, colour: Any
) -> tuple[NDArray[np.uint8], int, int]:
    """The text's pixels from the bottom up, and how far they reach left of and below its start."""
    length, height, descent = map(math.ceil, _extent(text, font, False))
    margin = 2 + height // 2
    along, across = length + 2 * margin, height + 2 * margin
    size, left, below = (along, across), margin, margin + descent
    if angle:
        size, left, below = (across, along), across - margin - descent, margin
    renderer = RendererAgg(*size, SAVED_DPI)
    context = renderer.new_gc()
    context.set_foreground(colour)
    renderer.draw_text(context, left, size[1] - below, text, font, angle)
    return np.array(renderer.buffer_rgba())[::-1].copy(), left, below
