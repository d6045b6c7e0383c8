"""The schemes written out with dense matrices, sharing only D1 and D2 with the package."""

import math

import numpy as np

from rkdv_helpers import Equation, Grid
from rkdv_helpers.matrices import differentiation_matrix, unvec, vec

GRIDS = [
    Grid([(-4, 9)], 16),
    Grid([(-4, 9)], 15),
    Grid([(0, 7), (-2, 3)], (8, 5)),
    Grid([(0, 7), (-2, 3)], (7, 6)),
]


def general(p):
    return Equation(p, rlw=0.7, kdv=-1.3, kawahara=0.4, nonlinear=2.1, rosenau=0.6, advection=-0.8)


def damped(rate, **coefficients):
    class Damped(Equation):
        def symbols(self, grid, finite_difference=False):
            M, S, L = super().symbols(grid, finite_difference)
            return M, S + rate, L

    return Damped(**coefficients)


def rough(grid):
    return np.random.default_rng(0).uniform(-1, 1, grid.shape)


def source(*point):
    return np.cos(sum(point)) * (1 + point[-1])


def matrices(e, grid, finite_difference=False, keep_mass=False):
    """Return M, and D as a function of W."""

    def derivative(order, axis):
        factors = [np.eye(n) for n in grid.shape]
        factors[axis] = differentiation_matrix(grid, order, axis, finite_difference)
        return np.kron(*factors[::-1]) if grid.ndim == 2 else factors[0]

    I, (L, A) = np.eye(grid.size), (sum(derivative(s, a) for a in range(grid.ndim)) for s in (1, 2))
    Pi = I - 1 / grid.size if keep_mass else I

    def D(W):
        m, p = W.mean() * keep_mass, e.p
        w = sum(math.comb(p, j) * m ** (p - j) * (W - m) ** j / (j + 2) for j in range(p + 1))
        linear = (e.kdv * A - e.kawahara * A @ A) @ derivative(1, 0) + e.advection * L
        return linear + e.nonlinear * Pi @ (np.diag(w) @ L + L @ np.diag(w)) @ Pi

    return I - e.rlw * A + e.rosenau * A @ A, D


def lcnmp(
    equation, grid, u0, dt, steps, forcing=None, first_time=0.0, keep_mass=False, corrector=False
):
    (M, D), U, W = matrices(equation, grid, keep_mass=keep_mass), vec(u0), vec(u0)
    for n in range(steps):
        g = vec(forcing(*grid.coords, (n + 0.5) * dt if n else first_time)) if forcing else 0
        if corrector:
            S = D(0 * W)
            W = np.linalg.solve(M + dt / 2 * S, M @ U + dt / 2 * (g - (D(W) - S) @ W))
        step = np.linalg.solve(M / dt + D(W) / 2, g - D(W) @ U)
        U, W = U + step, U + 1.5 * step
    return unvec(grid, U)


def lcfd_residuals(run, forcing=lambda x, *_: 0 * x):
    """Return how far each step of `run` is from LC-FD's equation, in units of u."""
    (M, D), U, dt = matrices(run.equation, run.grid, True), list(map(vec, run.states)), run.times[1]
    steps = [(U[0], (U[0] + U[1]) / 2, U[1], dt, dt / 2)]
    steps += [(*U[n - 1 : n + 2], 2 * dt, n * dt) for n in range(1, len(U) - 1)]
    return [
        new
        - old
        + span * np.linalg.solve(M, D(W) @ (old + new) / 2 - vec(forcing(*run.grid.coords, t)))
        for old, W, new, span, t in steps
    ]
