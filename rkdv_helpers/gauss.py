"""Gauss-Legendre collocation: momentum-preserving time stepping of any even order."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ._arguments import MAX_BYTES, Array, integer, positive, within_memory
from ._early_stop import ToTolerance
from ._stages import SLACK as SLACK  # programs import these three constants from here
from ._stages import ToRoundOff
from ._sweeps import MAX_ITERATIONS as MAX_ITERATIONS
from ._sweeps import STALLED as STALLED
from .equation import Equation
from .grid import Grid
from .scheme import ConvergenceError, Forcing, FourierScheme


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
    tolerance : float, optional
        Stop iterating once the next change is expected to be below this share of the wave, which
        is the state without its mean. Both are measured by their root mean square. A tenth of the
        error that you want is a good start. The sweeps then use the cheaper conservative form and
        no stage matrices, and each step ends by scaling the state back to the initial momentum.
        For the term ``u^p L u`` with an exact derivative L, the mass is kept to round-off too; a
        term of your own need not keep it. With a forcing or damping nothing is rescaled, and the
        momentum is as accurate as the state.
    """

    stages: int = 4
    max_bytes: float = MAX_BYTES
    tolerance: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "stages", integer("stages", self.stages, least=1, most=16))
        object.__setattr__(self, "max_bytes", positive("max_bytes", self.max_bytes))
        if self.max_bytes < 1:
            raise ValueError(
                f"max_bytes = {self.max_bytes:g} is less than a byte. Give a tolerance by name: "
                f"Gauss({self.stages}, tolerance={self.max_bytes:g})."
            )
        if self.tolerance is not None:
            object.__setattr__(self, "tolerance", positive("tolerance", self.tolerance))
            if self.tolerance >= 1:
                raise ValueError(
                    f"tolerance is relative, so it must be below 1, not {self.tolerance:g}."
                )

    def _steps(
        self, equation: Equation, grid: Grid, U: Array, dt: float, forcing: Forcing
    ) -> Iterator[Array]:
        a, b, c = tableau(self.stages)
        solver: ToRoundOff | ToTolerance
        if self.tolerance is None:
            within_memory(
                f"The matrices of Gauss(stages={self.stages}) on this grid",
                3 * U.nbytes * self.stages**2,
                self.max_bytes,
                "Use fewer stages or a smaller n, or raise Gauss's max_bytes.",
            )
            solver = ToRoundOff(equation, grid, dt, a, b, U)
        else:
            solver = ToTolerance(equation, grid, dt, a, b, U, self.tolerance, forcing is not None)
        for n in itertools.count():
            g = np.array([forcing((n + node) * dt) for node in c]) if forcing else None
            new = solver.step(U, g)
            if new is None:
                raise ConvergenceError(
                    f"The stage iteration of Gauss(stages={self.stages}) does not converge at "
                    f"dt = {dt:g}. Shorten the step: try dt = {dt / 2!r}, and halve it again if "
                    "need be."
                )
            U = new
            yield U
