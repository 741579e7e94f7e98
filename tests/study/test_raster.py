import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from scipy import ndimage

from bedset.study.plots.raster import rendered
from bedset.study.plots.style import SAVED_DPI, new_figure, styled


@pytest.mark.parametrize("rotation", [0, 90, 30])
@pytest.mark.parametrize("text", ["Åsgard (gypsum), 31/2-1", "-0.15", "_"])
def test_text_has_the_ink_and_the_place_that_matplotlib_gives_it(text, rotation):
    def ink(render):
        with styled():
            figure = new_figure(3, 3)
            figure.text(0.3, 0.3, text, rotation=rotation, color="#0060b0")
            return 255.0 - np.asarray(render(figure))[..., :3]

    def plainly(figure):
        figure.set_dpi(SAVED_DPI)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        return canvas.buffer_rgba()

    expected = ink(plainly)
    for found in (ink(rendered), ink(rendered)):
        assert found.sum(axis=(0, 1)) == pytest.approx(expected.sum(axis=(0, 1)), rel=0.1)
        assert ndimage.center_of_mass(found) == pytest.approx(
            ndimage.center_of_mass(expected), abs=1
        )
