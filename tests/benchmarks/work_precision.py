"""The race to a maximum error of 1e-8 at t = 200, on [-50, 50] with N = 256.

Every contender is first tuned to the cheapest setting that meets the error, then timed.
The soliton is the headline. The hump is there because Gauss's first guess is at its best on a
travelling wave. rkstiff joins in with `uv run --extra race`.
"""

import importlib
import importlib.util
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp

from rkdv_helpers import LCNMP, ConvergenceError, Equation, Gauss, Grid, problems, solve

from . import race

T_END, GOAL = 200.0, 1e-8
EQUATION, GRID = Equation(), Grid([(-50, 50)], 256)
M, S, L = EQUATION.symbols(GRID)
RATE, FROM_SQUARE = -S / M, -L / (2 * M)


def nonlinear_term(U):
    u = GRID.ifft(U)
    return FROM_SQUARE * GRID.fft(u * u)


def dop853(rtol_over_atol, u0, effort):
    """Fourier state, conservative form. Every 8 units of `effort` halve the tolerance."""
    atol = 1e-4 * 2 ** (-effort / 8)
    solution = solve_ivp(
        lambda t, U: RATE * U + nonlinear_term(U),
        (0, T_END),
        GRID.fft(u0),
        method="DOP853",
        atol=atol,
        rtol=max(rtol_over_atol * atol, 3e-14),
    )
    return GRID.ifft(solution.y[:, -1])


def ours(scheme, u0, steps):
    return solve(EQUATION, GRID, u0, T_END / steps, T_END, scheme, progress=False).final


def rkstiff(method, u0, steps):
    stepper = getattr(importlib.import_module(f"rkstiff.{method.lower()}"), method)
    stepper, U = stepper(RATE, nonlinear_term), GRID.fft(u0)
    for _ in range(steps):
        U = stepper.step(U, T_END / steps)
    return GRID.ifft(U)


def least_effort(method, u0, reference):
    """Bisect for the smallest whole effort that meets the goal (to 1% where it is large)."""

    def meets(effort):
        try:
            with np.errstate(all="ignore"):
                return np.abs(method(u0, effort) - reference).max() <= GOAL
        except ConvergenceError:
            return False

    low, high = 4, 8
    while not meets(high):
        low, high = high, 2 * high
    while high - low > max(1, high // 100):
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle) else (middle, high)
    return high


def measure(title, u0, reference):
    methods = {f"DOP853, rtol = {r:g} atol": partial(dop853, r) for r in (1e-4, 0.1, 1, 10)}
    methods |= {f"Gauss({s})": partial(ours, Gauss(s)) for s in (4, 6, 8, 10, 12, 16)}
    if importlib.util.find_spec("rkstiff"):
        methods |= {f"rkstiff {m}": partial(rkstiff, m) for m in ("ETD4", "ETD5", "IF4")}
    efforts = {name: least_effort(method, u0, reference) for name, method in methods.items()}
    seconds, finals = race(
        {name: partial(methods[name], u0, efforts[name]) for name in methods}, 15
    )
    rival = min(time for name, time in seconds.items() if name.startswith("DOP853"))

    # LCN-MP is too slow to bisect: predict its step count from its order, and run it once.
    trial = np.abs(ours(LCNMP(), u0, 20_000) - reference).max()
    efforts["LCNMP"] = round(20_000 * 1.02 * (trial / GOAL) ** 0.5)
    slow_seconds, slow_finals = race({"LCNMP": partial(ours, LCNMP(), u0, efforts["LCNMP"])}, 1)

    print(f"\n{title}\n{'':<28}{'effort':>8}{'ms':>10}{'speed':>9}{'error':>10}{'drift':>10}")
    for name, final in (finals | slow_finals).items():
        time = (seconds | slow_seconds)[name]
        drift = abs(EQUATION.momentum(GRID, final) / EQUATION.momentum(GRID, u0) - 1)
        print(
            f"{name:<28}{efforts[name]:>8}{1e3 * time:>10.1f}{rival / time:>8.3f}x"
            f"{np.abs(final - reference).max():>10.1e}{drift:>10.0e}"
        )


if __name__ == "__main__":
    (x,) = GRID.coords
    soliton = problems.soliton(periodic=True)
    measure("periodised soliton", soliton.initial(x), soliton.exact(x, T_END))
    hump = 0.5 * np.exp(-((x / 8) ** 2))
    measure("hump 0.5 exp(-(x/8)^2), against DOP853 at 1e-13", hump, dop853(1, hump, 240))
