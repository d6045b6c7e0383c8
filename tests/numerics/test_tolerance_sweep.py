"""Gauss with a tolerance against its slow twin, Gauss without one, on random problems.

For more of them: ``python -m tests.numerics.test_tolerance_sweep 2000``.
"""

import sys
from dataclasses import dataclass

import numpy as np
import pytest

from rkdv_helpers import ConvergenceError, Equation, Gauss, Grid, solve

STEPS = 12  # enough for the drift to be fitted a second time
ALLOWED = 3  # tolerances a step, relative to the range
ROUND_OFF = 1e-13  # a step, relative to the state with its mean
FAMILY = [
    {},
    {"rosenau": 0, "advection": 0, "kdv": 0.2},
    {"rosenau": 0, "rlw": 1, "kdv": 0},
    {"rosenau": 0, "advection": 0, "kawahara": 0.1},
    {"rlw": 0.7, "kdv": -1.3, "kawahara": 0.4, "rosenau": 0.6, "advection": -0.8},
]


@dataclass(frozen=True)
class OwnSymbols(Equation):
    kind: str = ""

    def symbols(self, grid, finite_difference=False):
        M, S, L = super().symbols(grid, finite_difference)
        if self.kind == "damped":
            S = S + 0.02 - 0.05 * grid.symbol_sum(2)
        elif self.kind == "S from a stencil":
            S = grid.fft(grid.ifft(S))
        elif self.kind == "L from a stencil":
            L = grid.fft(grid.ifft(grid.symbol_sum(1, finite_difference=True)))
        return M, S, L


@dataclass(frozen=True)
class OwnForm(Equation):
    bottom: float = 0  # a coefficient that varies in space moves the mean

    def skew_form(self, grid, w, v):
        a = self.nonlinear * w**self.p / (self.p + 2)
        a += self.bottom * np.cos(2 * np.pi * grid.coords[0] / grid.lengths[0])
        L = grid.symbol_sum(1)
        return a * grid.apply(L, v) + grid.apply(L, a * v)


def wave(rng, grid):
    """Return a smooth wave of height 1: a hump or a few ripples."""
    phases = [2 * np.pi * x / l for x, l in zip(grid.coords, grid.lengths, strict=True)]
    if rng.random() < 0.5:
        sharpness = rng.uniform(1, 12 if grid.ndim == 1 else 2)
        return np.exp(sharpness * sum(np.cos(phase) - 1 for phase in phases))
    modes = rng.integers(1, 3, (2, grid.ndim))
    return sum(np.sin(np.tensordot(m, phases, 1) + rng.uniform(0, 6)) for m in modes) / 2


def random_problem(rng):
    """Return the arguments of `solve`, without the scheme."""
    length = rng.choice([2 * np.pi, 15, 40])
    if rng.random() < 0.7:
        grid = Grid([(0, length)], rng.choice([192, 225]))
    else:
        grid = Grid([(0, length), (0, 1.3 * length)], [(60, 45), (45, 60)][rng.integers(2)])

    level = rng.choice([0, 0, 0.5, -3, 10, 1000])
    height = rng.choice([0, 1e-7, 1e-3, 0.3, 1, -1])
    dt = rng.choice([0.01, 0.05, 0.25, 5])
    u0 = level + height * wave(rng, grid)

    forcing, jump = None, 0
    if rng.random() < 0.5:
        steady, kick = rng.choice([0, 1, 100]), wave(rng, grid)
        jump, when = rng.choice([1e-4, 0.5, 8]), rng.choice([0, 1, 4.4, 10]) * dt
        offset = rng.choice([0, 0, 1000])

        def forcing(*point):
            return steady + (offset + jump * kick) * (point[-1] > when)

        level = abs(level) + (steady + offset) * STEPS * dt

    # Keep the wave from breaking within the run, and its speed within what the sweeps can take.
    p, tall = int(rng.integers(1, 4)), abs(height) + jump * STEPS * dt + 1e-3
    strength = length / 60 / dt * rng.choice([-1, -0.1, 0.1, 1])
    nonlinear = strength / (STEPS * p * tall + abs(level) / 4) / (abs(level) + tall) ** (p - 1)
    coefficients = {"p": p, "nonlinear": nonlinear, **FAMILY[rng.integers(len(FAMILY))]}
    kind = rng.choice(["damped", "S from a stencil", "L from a stencil"])
    bottom = rng.choice([0, 1e-9, 5e-4, 0.1])
    equations = [
        Equation(**coefficients),
        OwnSymbols(**coefficients, kind=str(kind)),
        OwnForm(**coefficients, bottom=bottom),
    ]
    return {
        "equation": equations[rng.integers(3)],
        "grid": grid,
        "u0": u0,
        "dt": dt,
        "t_end": STEPS * dt,
        "forcing": forcing,
        "save_every": 1,
        "warn": False,  # a tiny wave on a large mean is mostly round-off
    }


def tolerances_a_step(seed):
    """Return the greatest distance between the twins, in the unit that `ALLOWED` has."""
    rng = np.random.default_rng(seed)
    while True:
        problem, stages = random_problem(rng), rng.choice([1, 2, 4, 8, 12, 16])
        tolerance = rng.choice([1e-4, 1e-7, 1e-10])
        try:
            sure = solve(**problem, scheme=Gauss(stages)).states
            break
        except ConvergenceError:
            pass  # about one step in fifty is too long, so draw another problem
    quick = solve(**problem, scheme=Gauss(stages, tolerance=tolerance)).states
    greatest_range = max(np.ptp(u) for u in sure)
    unit = tolerance * greatest_range + ROUND_OFF * np.abs(sure).max()
    return np.abs(quick - sure).max() / (STEPS * unit or 1e-300)


@pytest.mark.parametrize("seed", range(200))
def test_the_error_is_a_few_tolerances_a_step(seed):
    assert tolerances_a_step(seed) < ALLOWED


if __name__ == "__main__":
    found = [tolerances_a_step(seed) for seed in range(int(sys.argv[1]))]
    print(f"At most {max(found):.2g} tolerances a step, for the seed {np.argmax(found)}.")
    sys.exit(int(max(found) >= ALLOWED))
