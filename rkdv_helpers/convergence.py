"""A convergence study in one call."""

import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.fft

from ._arguments import Array, brief, positive
from .data_warnings import PeriodicityWarning, ResolutionWarning
from .grid import Grid
from .norms import max_norm
from .problems import Problem


@dataclass(frozen=True, eq=False)
class Study:
    """Errors of a series of runs. Printing it gives a table with rates.

    Attributes
    ----------
    n : ndarray
        Each run's points per axis: one number, or a row of two if any grid was given as a pair.
    dt : ndarray
        Its time step.
    errors : ndarray
        Its final maximum-norm error.
    seconds : ndarray
        Its wall-clock time.
    reference : (n, dt) or None
        None if the errors are measured against an exact solution. Otherwise each is the distance
        from the next run, and this holds `n` and `dt` of the last run, which has no row.
    """

    n: Array
    dt: Array
    errors: Array
    seconds: Array
    reference: tuple[Any, float] | None = None

    @property
    def rates(self) -> Array:
        """``log(e_1 / e_2) / log(s_1 / s_2)`` between neighbouring runs; one fewer than the runs.

        The scale s is `dt` if that varies, and ``1 / n`` otherwise. On rectangular grids, n is the
        geometric mean over the axes that are refined.

        Without an exact solution, the rate is the order q for which
        ``e_1 / e_2 = (s_1^q - s_2^q) / (s_2^q - s_3^q)``. That is the same formula if the scales
        shrink by a constant factor. Beside an error of 0, or between equal scales, the rate is NaN.
        """
        n, dt = self.n, self.dt
        if self.reference:
            n, dt = np.array([*n, self.reference[0]]), np.append(dt, self.reference[1])
        refinements = _refinements(n, dt)
        gains = -np.diff(np.log(np.where(self.errors > 0, self.errors, np.nan)))
        if self.reference is None:
            return gains / np.where(refinements, refinements, np.nan)
        return np.array(list(map(_order, gains, refinements, refinements[1:])))

    def __str__(self) -> str:
        rates = ["-", *(f"{rate:.2f}" if np.isfinite(rate) else "-" for rate in self.rates)]
        grids = [" x ".join(map(str, np.atleast_1d(n))) for n in self.n]
        width = max(6, *map(len, grids))
        rows = zip(grids, self.dt, self.errors, rates, strict=True)
        lines = [f"{n:>{width}} {dt:>9g} {error:>10.2e} {rate:>6}" for n, dt, error, rate in rows]
        name = "difference" if self.reference else "error"
        return "\n".join([f"{'N':>{width}} {'tau':>9} {name:>10} {'rate':>6}", *lines])


def convergence_study(
    problem: Problem,
    n: int | Sequence[int | Sequence[int]],
    dt: float | Sequence[float],
    t_end: float = 1.0,
    **options: Any,
) -> Study:
    """Solve `problem` once for each pair of `n` and `dt`, and measure the error at `t_end`.

    Either may be a single value, used in every run. A rectangular grid is a pair within the list:
    ``n=[(16, 8), (32, 16)]``, or ``n=[(16, 8)]`` for every run.

    `options` such as ``scheme`` go to `solve`. Coarse grids are the point of a study, so it warns
    only of instability, unless `warn` is given.

    If the problem has no exact solution, list the runs from coarse to fine. Each is then compared
    with the next, on its own grid, so three runs give two differences and one rate.
    """
    ns, dts = _runs(problem, n, dt)
    if problem.exact is None and not _coarse_to_fine(ns, dts):
        raise ValueError(
            "problem has no exact solution, so each run is compared with the next. List two or "
            "more, from coarse to fine, as in dt=[0.1, 0.05, 0.025]."
        )
    errors, seconds, last = [], [], None
    for points, step in zip(ns.tolist(), dts.tolist(), strict=True):
        start = time.perf_counter()
        with warnings.catch_warnings():
            if "warn" not in options:
                warnings.simplefilter("ignore", ResolutionWarning)
                warnings.simplefilter("ignore", PeriodicityWarning)
            run = problem.solve(points, step, t_end, **options)
        seconds.append(time.perf_counter() - start)
        if problem.exact is not None:
            errors.append(problem.errors(run)[-1])
        elif last is not None:
            errors.append(max_norm(last - _resample(run.final, last.shape[-run.grid.ndim :])))
        last = run.final
    rows = len(errors)
    reference = None if problem.exact is not None else (ns[-1].tolist(), float(dts[-1]))
    return Study(
        ns[:rows].copy(), dts[:rows].copy(), np.array(errors), np.array(seconds[:rows]), reference
    )


def _runs(problem: Problem, n: Any, dt: Any) -> tuple[Array, Array]:
    """Return `n` and `dt` with one entry for each run, as `Study` holds them."""
    grids = _listed(n)
    shapes = np.array([Grid(problem.bounds, points).shape for points in grids])
    dts = np.array([positive("dt", step) for step in _listed(dt)])
    runs = max(len(grids), len(dts))
    if not runs or {len(grids), len(dts)} - {1, runs}:
        raise ValueError(
            "n and dt must be single values or lists of one length, "
            f"not {brief(n)} and {brief(dt)}."
        )
    ns = shapes if any(map(np.iterable, grids)) else shapes[:, 0]
    return np.broadcast_to(ns, (runs, *ns.shape[1:])), np.broadcast_to(dts, runs)


def _listed(values: Any) -> list[Any]:
    return list(values) if np.iterable(values) and not isinstance(values, str) else [values]


def _refinements(ns: Array, dts: Array) -> Array:
    """Return ``log(s_1 / s_2)`` between neighbouring runs, for the scale s of `Study.rates`."""
    if np.ptp(dts):
        return -np.diff(np.log(dts))
    by_axis = np.diff(np.log(ns.reshape(len(ns), -1)), axis=0)
    refined_axes = np.count_nonzero(by_axis.any(axis=0))
    return by_axis.sum(axis=1) / max(refined_axes, 1)


def _coarse_to_fine(ns: Array, dts: Array) -> bool:
    """Return whether each run refines the scale of `Study.rates`, and coarsens nothing."""
    keeps_its_points = (np.diff(ns, axis=0) >= 0).all()
    return bool(len(ns) > 1 and keeps_its_points and (_refinements(ns, dts) > 0).all())


def _resample(u: Array, shape: tuple[int, ...]) -> Array:
    """Evaluate the trigonometric interpolant of `u` on a coarser grid of `shape`, by aliasing."""
    for axis, n in enumerate(shape, start=-len(shape)):
        points = u.shape[axis]
        if points == n:
            continue
        modes = np.rint(scipy.fft.fftfreq(points, 1 / points)).astype(int) % n
        coefficients = scipy.fft.fft(np.moveaxis(u, axis, 0), axis=0, norm="forward")
        folded = np.zeros((n, *coefficients.shape[1:]), complex)
        np.add.at(folded, modes, coefficients)
        values = np.moveaxis(scipy.fft.ifft(folded, axis=0, norm="forward"), 0, axis)
        u = values if np.iscomplexobj(u) else values.real
    return u


def _order(gain: float, first: float, second: float) -> float:
    """Solve for the order of `Study.rates`, given the logarithms of its three ratios."""
    from scipy.optimize import brentq
    from scipy.special import exprel

    def mismatch(q: float) -> float:
        return np.log(first * exprel(q * first) / (second * exprel(-q * second))) - gain

    limit = 300 / max(first, second)
    return brentq(mismatch, -limit, limit) if mismatch(-limit) < 0 < mismatch(limit) else np.nan
