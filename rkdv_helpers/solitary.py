"""Exact solitary waves of the 1D equation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, integer, positive
from .equation import Equation


@dataclass(frozen=True)
class SolitaryWave:
    """The wave ``u = amplitude sech(wavenumber (x - speed t))^(4/p)``, as ``wave(x, t)``."""

    amplitude: float
    wavenumber: float
    speed: float
    p: int

    def __call__(self, x: ArrayLike, t: float = 0.0, period: float | None = None) -> Array:
        """Evaluate the wave on the line or, given a `period`, the sum of its periodic copies."""
        xi = np.asarray(x, dtype=float) - self.speed * t
        if period is None:
            return self._profile(xi)
        period = positive("period", period)
        xi = (xi + period / 2) % period - period / 2
        # The tail decays like exp(-4 k |xi| / p); further copies are below round-off.
        copies = math.ceil(10 * self.p / (self.wavenumber * period))
        return np.sum([self._profile(xi + m * period) for m in range(-copies, copies + 1)], axis=0)

    def _profile(self, xi: Array) -> Array:
        decay = np.exp(-self.wavenumber * np.abs(xi))  # unlike cosh, this cannot overflow
        return self.amplitude * (2 * decay / (1 + decay**2)) ** (4 / self.p)


def solitary_wave(equation: Equation, branch: int = 0) -> SolitaryWave:
    """Return the wave ``A sech^q(k (x - c t))``, ``q = 4 / p``, that solves `equation` in 1D.

    With ``a = kdv + c rlw``, ``b = kawahara + c`` and ``m = q^2 + (q + 2)^2``, matching the three
    powers of sech gives::

        (c - 1) b = (q (q + 2) a / m)^2,    k^2 = a / (m b),
        nonlinear A^p = (p + 1) q (q + 1) (q + 2) (q + 3) b k^4.

    Where both roots c give a wave, `branch` 0 is the one with the greater c and 1 the other.
    For even p, ``-u`` is a wave too.

    Raises
    ------
    ValueError
        If the equation has no wave of this form.
    """
    p, rlw, kdv, kawahara = equation.p, equation.rlw, equation.kdv, equation.kawahara
    refusal = f"{equation} has no solitary wave of the form A sech^(4/p)(k (x - c t))"
    if equation.nonlinear == 0:
        raise ValueError(f"{refusal}: it is linear. Choose nonlinear != 0.")
    q = 4 / p
    m = q**2 + (q + 2) ** 2
    share = (q * (q + 2) / m) ** 2
    roots = np.roots(
        [1 - share * rlw**2, kawahara - 1 - 2 * share * rlw * kdv, -kawahara - share * kdv**2]
    )
    waves = []
    reason = "no real speed c gives k^2 > 0. Try a positive kdv or rlw."
    for c in sorted(map(float, roots[np.isreal(roots)].real), reverse=True):
        a, b = kdv + c * rlw, kawahara + c
        # a = b = 0 solves the quadratic without being a wave; round-off must not let it through.
        if a * b <= 0 or abs(b) <= 1e-12 * abs(c):
            continue
        k = math.sqrt(a / (m * b))
        A_to_p = (p + 1) * q * (q + 1) * (q + 2) * (q + 3) * b * k**4 / equation.nonlinear
        if A_to_p < 0 and p % 2 == 0:
            reason = f"A^{p} would be negative. Change the sign of nonlinear."
            continue
        waves.append(SolitaryWave(math.copysign(abs(A_to_p) ** (1 / p), A_to_p), k, c, p))
    if not waves:
        raise ValueError(f"{refusal}: {reason}")
    return waves[integer("branch", branch, least=0, most=len(waves) - 1)]
