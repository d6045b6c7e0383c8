"""LCNMP against the paper's iteration as printed, on scipy.fft.rfftn."""

import numpy as np
from scipy.fft import irfftn, rfftn

from rkdv_helpers import Grid, problems, solve

from . import race

CASES = [  # name, problem, n, dt, t_end, rounds, target
    ("soliton, N = 128, tau = 1e-5", problems.soliton(), 128, 1e-5, 1, 3, 5),
    ("Figure 1, N = 1000, tau = 0.1", problems.soliton(), 1000, 0.1, 200, 7, 2.5),
    ("Example 2, 256 x 256, tau = 0.1", problems.example_2(), 256, 0.1, 20, 3, 1.5),
]


def printed_iteration(equation, grid, u0, dt, steps):
    """Iterate on the midpoint's grid values from U^n until they change by less than 1e-14."""
    M, S, L = equation.symbols(grid)
    left, p, shape = M + dt / 2 * S, equation.p, grid.shape
    older = u = u0
    for _ in range(steps):
        w = dt / (2 * (p + 2)) * (1.5 * u - 0.5 * older) ** p
        right = M * rfftn(u)
        v, change = u, np.inf
        while change >= 1e-14:
            Lv = irfftn(L * rfftn(v), shape)
            new = irfftn((right - rfftn(w * Lv) - L * rfftn(w * v)) / left, shape)
            v, change = new, np.abs(new - v).max()
        older, u = u, 2 * v - u
    return u


def measure(name, problem, n, dt, t_end, rounds, target):
    grid = Grid(problem.bounds, n)
    setting = problem.equation, grid, grid.sample(problem.initial), dt
    seconds, finals = race(
        {
            "printed": lambda: printed_iteration(*setting, round(t_end / dt)),
            "LCNMP": lambda: solve(*setting, t_end, progress=False).final,
        },
        rounds,
    )
    difference = np.abs(finals["printed"] - finals["LCNMP"]).max()
    assert difference < 1e-10, difference
    print(
        f"{name:<32} printed {seconds['printed']:6.2f} s   LCNMP {seconds['LCNMP']:5.2f} s   "
        f"{seconds['printed'] / seconds['LCNMP']:.1f}x (target {target}x)   "
        f"difference {difference:.0e}"
    )


if __name__ == "__main__":
    for case in CASES:
        measure(*case)
