"""A convergence study in one call."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arguments import Array
from .problems import Problem


@dataclass(frozen=True, eq=False)
class Study:
    """Errors of a series of runs. Printing it gives a table with rates.

    Attributes
    ----------
    n, dt, errors, seconds : ndarray
        Per run: points per axis, time step, final maximum-norm error and wall-clock time.
    """

    n: Array
    dt: Array
    errors: Array
    seconds: Array

    @property
    def rates(self) -> Array:
        """``log(e_1 / e_2) / log(s_1 / s_2)`` between neighbouring runs; one fewer than the runs.

        The scale s is `dt` if that varies, and ``1 / n`` otherwise.
        """
        scale = self.dt if np.ptp(self.dt) else 1 / self.n
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.diff(np.log(self.errors)) / np.diff(np.log(scale))

    def __str__(self) -> str:
        rates = ["-", *(f"{rate:.2f}" for rate in self.rates)]
        rows = zip(self.n, self.dt, self.errors, rates, strict=True)
        lines = [f"{n:>6} {dt:>9g} {error:>10.2e} {rate:>6}" for n, dt, error, rate in rows]
        return "\n".join([f"{'N':>6} {'tau':>9} {'error':>10} {'rate':>6}", *lines])


def convergence_study(
    problem: Problem,
    n: int | Sequence[int],
    dt: float | Sequence[float],
    t_end: float = 1.0,
    **options: Any,
) -> Study:
    """Solve `problem` once for each pair of `n` and `dt`, and measure the error at `t_end`.

    Either may be a single value, used in every run. `options` such as ``scheme`` go to `solve`.
    Coarse grids are the point of a study, so it does not warn about them unless ``warn=True``.
    """
    if problem.exact is None:
        raise ValueError("problem has no exact solution, so its errors cannot be measured.")
    usage = f"n and dt must be single values or lists of one length, not {n!r} and {dt!r}."
    try:
        ns, dts = np.broadcast_arrays(np.atleast_1d(n), np.atleast_1d(dt))
    except ValueError:
        raise ValueError(usage) from None
    if ns.ndim != 1 or ns.size == 0:
        raise ValueError(usage)
    errors, seconds = [], []
    for points, step in zip(ns.tolist(), dts.tolist(), strict=True):
        start = time.perf_counter()
        run = problem.solve(points, step, t_end, **{"warn": False, **options})
        seconds.append(time.perf_counter() - start)
        errors.append(problem.errors(run)[-1])
    return Study(ns.copy(), dts.copy(), np.array(errors), np.array(seconds))
