"""Water saturation (v/v) where clay conducts too. Results above 1 are left for the caller."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.archie import TINY, Pores
from bedset.methods.petrophysics.equations.shale_volume import Number

_NEWTON_STEPS = 4
_HALVINGS = 24


def simandoux(resistivity: Array, pores: Pores, *, shale: Array, rsh: Number) -> Array:
    """The root of ``1/Rt = phi^m Sw^n / (a Rw) + Vsh Sw / Rsh`` (Simandoux 1963, in the form of
    Bardon and Pied 1969). For shaly sand with salty water.
    """
    return _root(pores.conductivity * resistivity, pores.n, shale / rsh * resistivity, 1.0)


def indonesia(resistivity: Array, pores: Pores, *, shale: Array, rsh: Number) -> Array:
    """``1/sqrt(Rt) = (Vsh^(1 - Vsh/2) / sqrt(Rsh) + sqrt(phi^m / (a Rw))) Sw^(n/2)``.

    Poupon and Leveaux 1971. For shaly sand with fresher water.
    """
    wet = np.sqrt(indonesia_shale(shale, rsh)) + np.sqrt(pores.conductivity)
    return np.asarray((wet**2 * resistivity) ** (-1 / pores.n))


def indonesia_shale(shale: Array, rsh: Number) -> Array:
    """``Vsh^(2 - Vsh) / Rsh``: the shale's own conductivity in the Indonesia equation."""
    return np.asarray(shale ** (2 - shale) / rsh)


def waxman_smits(resistivity: Array, pores: Pores, *, b_qv: Number) -> Array:
    """The root of ``1/Rt = phi^m Sw^n (1/Rw + B Qv / Sw) / a`` (Waxman and Smits 1968).

    Porosity is total, and ``b_qv`` is the clay's added conductivity in S/m.
    """
    clean = pores.conductivity * resistivity
    return _root(clean, pores.n, clean * pores.rw * b_qv, pores.n - 1)


def counterion_conductance(temperature_c: Number, rw: Number) -> Array:
    """Waxman and Smits's B in (S/m) / (meq/cm3), by the fit of Juhasz 1981."""
    warmth = np.maximum(temperature_c, 10.0)
    salty = -1.28 + 0.225 * warmth - 0.0004059 * warmth**2
    return np.asarray(salty / (1 + rw**1.23 * (0.045 * warmth - 0.27)))


def dual_water(resistivity: Array, pores: Pores, *, bound: Array, rwb: Number) -> Array:
    """The root of ``1/Rt = phi^m Sw^(n-1) ((Sw - Swb) / Rw + Swb / Rwb) / a``, from Swb to 1.

    Clavier, Coates and Dumanoir 1984. Porosity and saturation are total; ``bound`` is Swb, the
    share of the pores that holds the clay's water, and ``rwb`` is that water's resistivity.

    >>> rock = Pores(np.array([0.2]), rw=0.1)
    >>> dual_water(np.array([5.0]), rock, bound=np.array([0.25]), rwb=0.05).round(3)
    array([0.593])
    """
    wanted = 1 / (pores.conductivity * resistivity)
    excess = bound * (pores.rw / rwb - 1)
    water = bound + 0 * (wanted + excess + pores.n)
    step = 1 - water
    # The clay's term has either sign, which rules out the method of the other equations.
    for _ in range(_HALVINGS):
        step = step / 2
        trial = water + step
        water = np.where(trial ** (pores.n - 1) * (trial + excess) < wanted, trial, water)
    return np.asarray(water + step)


def _root(first: Array, first_power: Number, second: Array, second_power: Number) -> Array:
    """Solve ``first S^p + second S^q = 1``.

    The logarithm of the left side is convex and nearly straight in ``log S``, so Newton's method
    closes in fast from the smaller of the roots that each term would have alone.
    """
    power = np.maximum(second_power, TINY)
    log_first, log_second = np.log(first), np.log(np.maximum(second, 1e-300))
    log_root = np.minimum(-log_first / first_power, -log_second / power)
    for _ in range(_NEWTON_STEPS):
        one = np.exp(log_first + first_power * log_root)
        other = np.exp(log_second + power * log_root)
        both = one + other
        log_root -= np.log(both) * both / (first_power * one + power * other)
    return np.asarray(np.exp(log_root))
