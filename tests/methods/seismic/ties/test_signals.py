import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from bedset.methods.seismic.ties import signals


@pytest.mark.parametrize("length", [32, 33])
def test_windows_and_filters_are_scipys(length):
    values, taps = np.random.default_rng(0).normal(size=(2, length))
    assert_allclose(signals.tukey(length, 0.3), signal.windows.tukey(length, 0.3), atol=1e-12)
    assert_allclose(signals.parzen(length), signal.windows.parzen(length))
    assert_allclose(signals.analytic(values, finer=4)[::4], signal.hilbert(values))
    assert_allclose(signals.analytic(values, 99), signal.hilbert(values, 99))
    assert_allclose(signals.convolved(values[:9], taps), signal.convolve(values[:9], taps, "same"))
