"""The finite-difference rival of the paper's Tables 3 and 6."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ._arguments import Array, one_of
from .equation import Equation
from .grid import Grid
from .midpoint import TOLERANCE, MidpointSystem, norm, power
from .scheme import ConvergenceError, Forcing, FourierScheme

# The signature of MidpointSystem.increment.
Increment = Callable[[Array, Array, Array | None], Array]


@dataclass(frozen=True)
class LCFD(FourierScheme):
    """The linearized conservative finite-difference scheme: second order in space and time.

    ::

        M_h (U^{n+1} - U^{n-1}) / (2 dt) + D_h(U^n) (U^{n+1} + U^{n-1}) / 2 = g(t_n)

    where ``M_h`` and ``D_h`` use central first and three-point second differences. ``U^1`` comes
    from one fully nonlinear Crank-Nicolson step with ``g(dt / 2)``. The scheme keeps
    ``equation.momentum(grid, u, finite_difference=True)``.

    Parameters
    ----------
    solver : {"fft", "lu"}
        How each linear system is solved. Periodic differences are diagonal in Fourier space,
        so "fft" uses the very solver of `LCNMP`, which makes timings comparable. "lu" is a sparse
        LU factorisation per step: slower, and with more round-off.
    """

    solver: Literal["fft", "lu"] = "fft"

    def __post_init__(self) -> None:
        one_of("solver", self.solver, "fft", "lu")

    def _steps(
        self, equation: Equation, grid: Grid, U: Array, dt: float, forcing: Forcing
    ) -> Iterator[Array]:
        g: Callable[[float], Array | None] = forcing if forcing else lambda t: None
        solver = _by_fft if self.solver == "fft" else _by_lu
        older, U = U, _crank_nicolson(solver(equation, grid, dt / 2), U, g(dt / 2))
        # Odd and even states form two smooth sequences with a small zigzag between them. A solver
        # for each keeps that zigzag out of its extrapolated first guess, which would magnify it.
        increments = [solver(equation, grid, dt) for _ in range(2)]
        for n in itertools.count(1):
            yield U
            older, U = U, older + 2 * increments[n % 2](older, U, g(n * dt))


def _crank_nicolson(increment: Increment, U: Array, g: Array | None) -> Array:
    """Take one nonlinear step, by repeating the linear one until W is its own midpoint V."""
    W, last_change = U, math.inf
    for _ in range(200):
        V = U + increment(U, W, g)
        change = norm(V - W)
        # An LU solve has more round-off than TOLERANCE: there the change stops shrinking.
        if change <= TOLERANCE * norm(V) or last_change <= change <= 1e-9 * norm(V):
            return 2 * V - U
        W, last_change = V, change
    raise ConvergenceError("LCFD's nonlinear first step did not converge. Shorten the step dt.")


def _by_fft(equation: Equation, grid: Grid, theta: float) -> Increment:
    return MidpointSystem(equation, grid, theta, finite_difference=True).increment


def _by_lu(equation: Equation, grid: Grid, theta: float) -> Increment:
    identity = sparse.eye_array(grid.size, format="csr")
    index = np.arange(grid.size).reshape(grid.shape)
    shifts = [identity[np.roll(index, -1, axis).ravel()] for axis in range(grid.ndim)]
    first = [(E - E.T) / (2 * h) for E, h in zip(shifts, grid.h, strict=True)]
    second = [(E - 2 * identity + E.T) / h**2 for E, h in zip(shifts, grid.h, strict=True)]
    L, lap = sum(first[1:], first[0]), sum(second[1:], second[0])
    M = identity - equation.rlw * lap + lap @ lap
    S = (equation.kdv * lap - equation.kawahara * lap @ lap) @ first[0] + L

    def increment(U: Array, W: Array, g: Array | None) -> Array:
        weight = power(grid.ifft(W), equation.p).ravel()
        w = sparse.diags_array(equation.nonlinear / (equation.p + 2) * weight)
        D = S + w @ L + L @ w
        right = (0 if g is None else g.ravel()) - D @ grid.ifft(U).ravel()
        factors = splu(sparse.csc_matrix(M + theta * D))
        return grid.fft(factors.solve(theta * right).reshape(grid.shape))

    return increment
