"""The paper's three test problems."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arguments import Array
from .equation import Equation
from .grid import Grid
from .norms import max_norm
from .solitary import solitary_wave
from .solver import Run, solve


@dataclass(frozen=True)
class Problem:
    """An equation on a box, with its initial data and, if known, its exact solution.

    `initial` is a function of the coordinates; `exact` and `forcing` also take the time.
    """

    equation: Equation
    bounds: Sequence[tuple[float, float]]
    initial: Callable[..., Array]
    exact: Callable[..., Array] | None = None
    forcing: Callable[..., Array] | None = None

    def solve(self, n: int | Sequence[int], dt: float, t_end: float = 1.0, **options: Any) -> Run:
        """Solve on `n` points per axis; `options` such as ``scheme`` go to `solve`."""
        grid = Grid(self.bounds, n)
        return solve(self.equation, grid, self.initial, dt, t_end, forcing=self.forcing, **options)

    def errors(self, run: Run) -> Array:
        """Return the maximum-norm error of `run` at each of its saved times."""
        if self.exact is None:
            raise ValueError("This problem has no exact solution; compare with a finer run.")
        saved = zip(run.times, run.states, strict=True)
        return np.array([max_norm(u - self.exact(*run.grid.coords, t)) for t, u in saved])


def soliton(half_width: float = 50.0, periodic: bool = False) -> Problem:
    """Return the 1D solitary wave on ``[-half_width, half_width]`` (Tables 1-3, Figure 1).

    The paper cuts the wave off at the ends of the box. With `periodic`, the initial data and the
    exact solution are the sum of its periodic copies, which stays valid after it wraps around.
    """
    equation = Equation(p=1)
    wave = solitary_wave(equation)

    def exact(x: Array, t: float = 0.0) -> Array:
        return wave(x, t, period=2 * half_width if periodic else None)

    return Problem(equation, [(-half_width, half_width)], initial=exact, exact=exact)


def example_1(p: int = 2) -> Problem:
    """Return the forced 2D problem solved by ``sin(2 pi x) sin(2 pi y) exp(-t)`` (Tables 4-6)."""
    k = 2 * np.pi

    def exact(x: Array, y: Array, t: float = 0.0) -> Array:
        return np.sin(k * x) * np.sin(k * y) * np.exp(-t)

    def forcing(x: Array, y: Array, t: float) -> Array:
        kx, ky, decay = k * x, k * y, np.exp(-t)
        decaying_sine = decay * np.sin(ky)
        u, u_x = np.sin(kx) * decaying_sine, k * np.cos(kx) * decaying_sine
        Lu = k * decay * np.sin(kx + ky)
        return -(1 + 4 * k**4) * u - 2 * k**2 * u_x + (1 + u**p) * Lu

    return Problem(Equation(p=p), [(0, 1), (0, 1)], initial=exact, exact=exact, forcing=forcing)


def example_2() -> Problem:
    """Return the unforced 2D problem that starts from ``0.1 (1 + sin 3x sin 5y)`` (Figure 2)."""

    def initial(x: Array, y: Array) -> Array:
        return 0.1 * (1 + np.sin(3 * x) * np.sin(5 * y))

    return Problem(Equation(p=2), [(0, 2 * np.pi), (0, 2 * np.pi)], initial)
