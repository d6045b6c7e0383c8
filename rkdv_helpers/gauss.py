"""Gauss-Legendre collocation: momentum-preserving time stepping of any even order."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ._arguments import MAX_BYTES, Array, integer, within_memory
from .equation import Equation
from .grid import Grid
from .midpoint import TOLERANCE, norm, power
from .scheme import ConvergenceError, Forcing, FourierScheme

MAX_ITERATIONS = 200


def tableau(stages: int) -> tuple[Array, Array, Array]:
    """Return the Butcher tableau ``a, b, c`` of the Gauss method on [0, 1].

    ``a[i, j]`` integrates the j-th Lagrange polynomial from 0 to ``c[i]``. Expanding that
    polynomial in Legendre polynomials needs no matrix inverse, so the conservation condition
    ``b_i a_ij + b_j a_ji = b_i b_j`` holds to round-off for any number of stages.
    """
    stages = integer("stages", stages, least=1)
    nodes, weights = legendre.leggauss(stages)
    lagrange = (
        (np.arange(stages) + 0.5)[:, None] * legendre.legvander(nodes, stages - 1).T * weights
    )
    a = legendre.legvander(nodes, stages) @ legendre.legint(lagrange, lbnd=-1) / 2
    return a, weights / 2, (nodes + 1) / 2


@dataclass(frozen=True)
class Gauss(FourierScheme):
    """Gauss-Legendre collocation of order ``2 stages`` on the skew-symmetric form.

    With ``F(U, t) = M^{-1} (g(t) - D(U) U)`` and the `tableau` ``a, b, c``::

        Y_i = U^n + dt sum_j a_ij F(Y_j, t_n + c_j dt)
        U^{n+1} = U^n + dt sum_j b_j F(Y_j, t_n + c_j dt)

    The linear part of the stage equations is solved exactly, mode by mode, and the nonlinear
    part is iterated to round-off. A step too long for that iteration raises `ConvergenceError`.

    Parameters
    ----------
    stages : int
        From 1 (the implicit midpoint rule) to 16.
    max_bytes : float
        Refuse a grid whose stage matrices, one per mode, would take more than this (1 GiB).
    """

    stages: int = 4
    max_bytes: float = MAX_BYTES

    def __post_init__(self) -> None:
        integer("stages", self.stages, least=1, most=16)

    def _steps(
        self, equation: Equation, grid: Grid, U: Array, dt: float, forcing: Forcing
    ) -> Iterator[Array]:
        within_memory(
            f"The matrices of Gauss(stages={self.stages}) on this grid",
            3 * U.nbytes * self.stages**2,
            self.max_bytes,
            "Use fewer stages or a smaller n, or raise Gauss's max_bytes.",
        )
        system = _StageSystem(equation, grid, dt, self.stages)
        guess = np.zeros((self.stages, *U.shape), complex)
        for n in itertools.count():
            g = np.array([forcing((n + c) * dt) for c in system.c]) if forcing else None
            new, correction = system.step(U, g, guess)
            # Guess that every mode turns through the same angle as in the last step. That is
            # exact for a travelling wave, and unlike extrapolation it is harmless for long steps.
            guess = correction * np.exp(1j * np.angle(new * U.conj()))
            U = new
            yield U


class _StageSystem:
    """The stage equations in Fourier space. The first axis of a stacked array is the stage."""

    def __init__(self, equation: Equation, grid: Grid, dt: float, stages: int) -> None:
        a, b, self.c = tableau(stages)
        self.M, S, self.L = equation.symbols(grid)
        self.grid, self.p, self.dt, self.weights = grid, equation.p, dt, dt * b
        self.rate = -S / self.M
        self.strength = -equation.nonlinear / (equation.p + 2)
        # One s-by-s matrix per mode: Y = R 1 U + R (dt a / M) sources, R = (I - dt rate a)^-1.
        R = np.linalg.inv(np.eye(stages) - dt * self.rate.reshape(-1, 1, 1) * a)
        self.from_state = R.sum(axis=2).T.reshape(stages, *self.L.shape).copy()
        self.from_sources = R @ (dt * a)
        self.from_sources /= self.M.reshape(-1, 1, 1)
        self.pair = np.empty((2, stages, *self.L.shape), complex)

    def step(self, U: Array, g: Array | None, correction: Array) -> tuple[Array, Array]:
        """Return the next state and the nonlinear part of Y, given a guess of that part."""
        linear, G = self.from_state * U, np.zeros(())
        if g is not None:
            G = self.grid.fft(g)
            linear += self._respond(G)
        size = norm(linear)
        last_change = math.inf
        for _ in range(MAX_ITERATIONS):
            sources = self._nonlinear(linear, correction)
            new = self._respond(sources)
            change = norm(new - correction)
            # Long steps have more round-off than TOLERANCE: there the change stops shrinking.
            stalled_at_round_off = last_change <= change <= 30 * TOLERANCE * size
            if change <= TOLERANCE * size or stalled_at_round_off:
                slopes = self.rate * (linear + new) + (sources + G) / self.M
                return U + (self.weights @ slopes.reshape(len(self.c), -1)).reshape(U.shape), new
            if not change < 100 * size:
                break
            correction, last_change = new, change
        raise ConvergenceError(
            f"The stage iteration of Gauss(stages={len(self.c)}) does not converge at "
            f"dt = {self.dt:g}. Shorten the step: try dt = {self.dt / 2!r}."
        )

    def _nonlinear(self, linear: Array, correction: Array) -> Array:
        """Return ``-nonlinear (Y^p L Y + L Y^(p+1)) / (p + 2)``, all stages in two transforms."""
        Y = np.add(linear, correction, out=self.pair[0])
        np.multiply(self.L, Y, out=self.pair[1])
        values = self.grid.ifft(self.pair)
        values *= self.strength * power(values[0], self.p)
        products = self.grid.fft(values)
        return self.L * products[0] + products[1]

    def _respond(self, sources: Array) -> Array:
        """Return the stage values that `sources` produce under the linear part alone."""
        per_mode = sources.reshape(len(self.c), -1).T[:, :, None]
        return (self.from_sources @ per_mode)[:, :, 0].T.reshape(sources.shape)
