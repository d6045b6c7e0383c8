"""Races to a maximum error of 1e-8. Arguments choose among them: `hump`, or `hump:512` for a grid.

Each contender gets the coarsest grid that allows that error, since a finer one handicaps the
explicit methods. It is first tuned to the cheapest setting that meets the error, then timed.
rkstiff joins in with `uv run --extra race`.
"""

import importlib.util
import math
import sys
import warnings
from functools import partial
from unittest import mock

import numpy as np
from scipy.fft import next_fast_len
from scipy.signal import resample

from rkdv_helpers import (
    LCNMP,
    ConvergenceError,
    DataWarning,
    Equation,
    Gauss,
    Grid,
    _early_stop,
    _stages,
    problems,
    solve,
)

from . import race
from .rivals import Track, dop853, relaxed, rkstiff_adaptive, rkstiff_fixed

GOAL = 1e-8
KDV = problems.two_solitons()
RACES = {  # the problem and its final time
    "soliton": (problems.soliton(periodic=True), 200.0),
    "hump": (problems.Problem(Equation(), [(-50, 50)], lambda x: np.exp(-(x**2) / 64) / 2), 200.0),
    "collision": (KDV, 16.0),
    "radiation": (problems.Problem(KDV.equation, [(-40, 40)], lambda x: np.exp(-(x**2)) / 2), 2.0),
    "dipole": (
        problems.Problem(KDV.equation, [(-40, 40)], lambda x: 0.4 * x * np.exp(-(x**2))),
        1.0,
    ),
    "plane": (
        problems.Problem(Equation(), [(-30, 30)] * 2, lambda x, y: np.exp(-(x**2 + y**2) / 25)),
        20.0,
    ),
}
TOLERANCES = [1e-8, 3e-9, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11, 1e-12]  # for Gauss, loosest first
SLOW = 3.0  # seconds; a contender that takes longer is timed once


def ours(scheme, track, steps):
    setting = track.equation, track.grid, track.u0, track.t_end / steps, track.t_end
    return solve(*setting, scheme, progress=False).final


def error(method, track, effort, reference):
    try:
        with np.errstate(all="ignore"):
            return np.abs(method(track, effort) - reference).max()
    except (ConvergenceError, DataWarning, FloatingPointError):
        return np.inf


def least_effort(method, track, reference):
    """Bisect for the smallest whole effort that meets the goal (to 1% where it is large)."""
    kind = getattr(method, "func", None)
    low, high = 0, 8
    while not error(method, track, high, reference) <= GOAL:
        low, high = high, high + (16 if kind in (dop853, rkstiff_adaptive) else high)
    while high - low > max(1, high // 100):
        middle = (low + high) // 2
        meets = error(method, track, middle, reference) <= GOAL
        low, high = (low, middle) if meets else (middle, high)
    return high


def predicted_effort(method, track, reference):
    """A second-order method is too slow to bisect: predict its step count from one short run."""
    return round(20_000 * 1.02 * (error(method, track, 20_000, reference) / GOAL) ** 0.5)


def sweeps(method, track, steps):
    """Count Gauss's sweeps per step."""
    if method.args[0].tolerance:
        owner, once_a_sweep = _early_stop.ToTolerance, "_residual"
    else:
        owner, once_a_sweep = _stages.ToRoundOff, "_respond"
    original = getattr(owner, once_a_sweep)
    with mock.patch.object(owner, once_a_sweep, autospec=True, side_effect=original) as counted:
        method(track, steps)
    return counted.call_count / steps


def track_on(name, n):
    problem, t_end = RACES[name]
    grid = Grid(problem.bounds, n)
    return Track(problem.equation, grid, grid.sample(problem.initial), t_end)


def set_up(name, n, converged):
    """Return the race's track on `n` points, or else on its coarsest grid, and the true solution.

    That is the smallest quick FFT size on which `converged`, a method and an effort that leave
    only the grid's error, meets 70% of the goal.
    """
    problem = RACES[name][0]
    points, steps = (512, 800) if len(problem.bounds) == 1 else (192, 40)
    exact, fine = problem.exact, track_on(name, points)
    truth = fine.grid.sample(exact, fine.t_end) if exact else ours(Gauss(8), fine, steps)
    method, effort = converged
    quick = sorted({2 * next_fast_len(half, real=True) for half in range(16, 256)})
    for size in [int(n)] if n else quick:
        track = track_on(name, size)
        reference = truth
        for axis in range(truth.ndim):
            reference = resample(reference, points * size, axis=axis)
            reference = reference.take(range(0, points * size, points), axis)
        if error(method, track, effort, reference) <= 0.7 * GOAL:
            return track, reference
    raise SystemExit(f"{size} points are too few for the race {name}.")


def with_tolerance(stages, track, reference):
    """Yield Gauss at its fewest steps and at 5% more, with the loosest tolerance that serves."""
    methods = {t: partial(ours, Gauss(stages, tolerance=t)) for t in TOLERANCES}
    fewest = least_effort(methods[TOLERANCES[-1]], track, reference)
    for steps in (fewest, math.ceil(1.05 * fewest)):
        for tolerance, method in methods.items():
            if error(method, track, steps, reference) <= GOAL:
                yield f"Gauss({stages}, {tolerance:g}), {steps} steps", method, steps
                break


def contenders(name, n):
    """Yield each contender's label, method, track, true solution and tuned effort.

    The rivals and Gauss with a tolerance use the conservative form. Our other schemes use the
    skew-symmetric one, so their grid may differ.
    """
    track, reference = set_up(name, n, (partial(dop853, 1), 200))
    stiff = not track.equation.rosenau  # then stability sets DOP853's steps, not its tolerances
    ratios = [1] if stiff else [1e-4, 0.1, 1, 10]
    rivals = {f"DOP853, rtol = {r:g} atol": partial(dop853, r) for r in ratios}
    rivals["relaxed, order 8"] = relaxed
    if importlib.util.find_spec("rkstiff"):
        rivals |= {f"rkstiff {m}": partial(rkstiff_fixed, m) for m in ("ETD4", "ETD5", "IF4")}
        for m in ("ETD34", "ETD35", "IF34", "IF45DP"):
            rivals[f"rkstiff {m}"] = partial(rkstiff_adaptive, m)
    for label, method in rivals.items():
        yield label, method, track, reference, least_effort(method, track, reference)

    for stages in (4, 6, 8, 12, 16):
        for label, method, steps in with_tolerance(stages, track, reference):
            yield label, method, track, reference, steps

    track, reference = set_up(name, n, (partial(ours, Gauss(8)), 400))
    for stages in (4, 8, 12, 16):
        method = partial(ours, Gauss(stages))
        yield f"Gauss({stages})", method, track, reference, least_effort(method, track, reference)
    if not stiff and not n:  # elsewhere it would take many minutes
        method = partial(ours, LCNMP())
        yield "LCNMP", method, track, reference, predicted_effort(method, track, reference)


def measure(name, n):
    entries = list(contenders(name, n))
    runs = {label: partial(method, track, effort) for label, method, track, _, effort in entries}
    seconds, finals = race(runs, 1)
    seconds |= race({label: runs[label] for label in runs if seconds[label] < SLOW}, 15)[0]
    rival = min(seconds[label] for label in seconds if label.startswith("DOP853"))
    headings = "N", "effort", "ms", "speed", "error", "drift", "sweeps"
    print(f"\n{name:<28}" + "".join(f"{heading:>9}" for heading in headings))
    for label, method, track, reference, effort in entries:
        first, last = (track.equation.momentum(track.grid, u) for u in (track.u0, finals[label]))
        print(
            f"{label:<28}{track.grid.shape[0]:>9}{effort:>9}{1e3 * seconds[label]:>9.1f}"
            f"{rival / seconds[label]:>8.3f}x{np.abs(finals[label] - reference).max():>9.1e}"
            f"{abs(last / first - 1):>9.0e}"
            + (f"{sweeps(method, track, effort):>9.1f}" if label.startswith("Gauss") else "")
        )


if __name__ == "__main__":
    warnings.simplefilter("error", DataWarning)  # a step too long, while tuning
    for choice in sys.argv[1:] or [*RACES, "soliton:4096", "plane:128"]:
        name, _, n = choice.partition(":")
        measure(name, n)
