"""The one loop that rolls out any scheme, and the record it returns."""

import inspect
import math
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import (
    MAX_BYTES,
    Array,
    brief,
    grid_values,
    integer,
    positive,
    real,
    scalar,
    within_memory,
)
from ._progress import with_progress
from .data_warnings import RunWatch, warn_about
from .equation import Equation
from .grid import Grid
from .lcnmp import LCNMP
from .scheme import ConvergenceError, Forcing, FourierScheme, FourierStates, Scheme

PROGRESS_AFTER = 2.0  # seconds before a progress bar appears


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The saved states of one call of `solve`.

    Attributes
    ----------
    times : ndarray
        The saved times, from ``t_start``.
    states : ndarray
        ``states[m]`` holds the grid values at ``times[m]``.
    """

    equation: Any
    grid: Grid
    times: Array
    states: Array

    def __repr__(self) -> str:
        return f"<Run: {len(self.times)} states up to t = {self.times[-1]:g} on {self.grid}>"

    @property
    def final(self) -> Array:
        """The last saved state."""
        return self.states[-1]

    @cached_property
    def momentum(self) -> Array:
        """The equation's ``momentum`` at the saved times; the spectral one, whatever the scheme."""
        return self._measure("momentum")

    @cached_property
    def energy(self) -> Array:
        """The equation's ``energy`` at the saved times. `Equation` defines it in 1D only."""
        return self._measure("energy")

    @cached_property
    def mass(self) -> Array:
        """The integral of u at the saved times; for a stack of fields, one column a field."""
        space = tuple(range(-self.grid.ndim, 0))
        return math.prod(self.grid.h) * self.states.sum(axis=space)

    def _measure(self, name: str) -> Array:
        method = getattr(self.equation, name, None)
        if method is None:
            raise AttributeError(
                f"run.{name} needs the equation's method {name}(grid, u), and "
                f"{type(self.equation).__name__} has none. Add it, or work from run.states."
            )
        _check_callable(f"equation.{name}", method, ["grid", "u"])
        return np.array([method(self.grid, u) for u in self.states])


def solve(
    equation: Any,
    grid: Grid,
    u0: ArrayLike | Callable[..., ArrayLike],
    dt: float,
    t_end: float,
    scheme: Scheme | None = None,
    forcing: Callable[..., ArrayLike] | None = None,
    save_every: int | None = None,
    *,
    t_start: float = 0,
    warn: bool = True,
    progress: bool = True,
    max_bytes: float = MAX_BYTES,
) -> Run:
    """Advance `u0` from `t_start` to `t_end` in steps of `dt`.

    Parameters
    ----------
    equation : Equation
        What to solve. With your own `scheme` it may be any object; its methods
        ``momentum(grid, u)`` and ``energy(grid, u)``, if it has them, serve the `Run`.
    grid : Grid
        The periodic box and its points.
    u0 : array_like or callable
        Initial grid values, or a function ``u0(x)`` or ``u0(x, y)``. With your own `scheme` they
        may be complex, or a stack of m fields, of shape ``(m, *grid.shape)``.
    dt : float
        The time step.
    t_end : float
        The final time, which must lie a whole number of steps after `t_start`.
    scheme : Scheme, optional
        ``LCNMP()`` by default; or ``LCFD()``, ``Gauss(stages=4)``, or your own generator.
    forcing : callable, optional
        The right-hand side, ``g(x, t)`` or ``g(x, y, t)``; for a stack, one for each field.
    save_every : int, optional
        Keep every k-th state as well as the first and the last.
    t_start : float
        The time of `u0`. `t_end`, the forcing and ``run.times`` are on the same clock.
    warn : bool
        Warn if `u0` is unresolved or not periodic, or if the run loses resolution or stability.
    progress : bool
        Show a progress bar once the run has lasted two seconds.
    max_bytes : float
        Refuse to start if the saved states would take more memory than this (1 GiB). The
        scheme's working arrays come on top: those of `LCNMP` are as large as some 35 states.

    Returns
    -------
    Run

    Raises
    ------
    ConvergenceError
        If a step cannot be solved. This and any other exception that ends the stepping,
        KeyboardInterrupt included, has an attribute ``run``: the states saved so far, followed
        by the last one completed.

    Examples
    --------
    Carry the paper's solitary wave to t = 10, and compare it with the exact one.

    >>> from rkdv_helpers import Equation, Grid, solitary_wave, solve
    >>> equation, grid = Equation(p=1), Grid(bounds=[(-50, 50)], n=256)
    >>> wave = solitary_wave(equation)
    >>> run = solve(equation, grid, wave, dt=0.1, t_end=10, save_every=50)
    >>> run.times
    array([ 0.,  5., 10.])
    >>> print(f"{abs(run.final - wave(*grid.coords, 10)).max():.0e}")
    6e-05
    """
    scheme = LCNMP() if scheme is None else scheme
    _check_kinds(equation, grid, u0, scheme, forcing)
    dt, t_start = positive("dt", dt), real("t_start", t_start)
    steps = _step_count(dt, t_start, real("t_end", t_end))
    every = max(steps, 1) if save_every is None else integer("save_every", save_every, least=1)
    slots = 1 + math.ceil(steps / every)
    real_only = isinstance(scheme, FourierScheme)
    u0 = grid.sample(u0, name="u0") if real_only else _any_state("u0", u0, grid)
    cure = "Increase save_every, use a smaller n, or raise max_bytes."
    within_memory(f"{slots} saved states", slots * (u0.nbytes + 8), max_bytes, cure)

    g = _on_grid(forcing, grid, t_start, u0.shape, real_only)
    stepper = scheme(equation, grid, u0.copy(), dt, g)
    if not isinstance(stepper, Iterator):
        raise TypeError("scheme must yield one state per step; use yield in place of return.")
    to_values: Callable[[Array], Array]
    if isinstance(stepper, FourierStates):
        stream, to_values = stepper.coefficients, grid.ifft
    else:
        stream, to_values = _checked_states(stepper, u0.shape), np.asarray
    watch = None
    if warn:
        warned = warn_about(grid, u0)
        advice = getattr(scheme, "if_unstable", "")
        factors = getattr(scheme, "growth_factors", None)
        growth = partial(factors, equation, grid, dt) if factors else None
        watch = RunWatch(grid, u0, steps, to_values, advice, growth, warned)
    states = np.empty((slots, *u0.shape), u0.dtype)
    states[0] = u0
    done, latest = 0, u0

    def save(slot: int) -> None:
        nonlocal states
        u = to_values(latest)
        if np.iscomplexobj(u) and not np.iscomplexobj(states):  # real data may turn complex
            states = states.astype(complex)
        states[slot] = u

    def record() -> Run:
        saved = np.append(np.arange(0, done, every), done)
        if done:
            save(len(saved) - 1)
        return Run(equation, grid, t_start + saved * dt, states[: len(saved)])

    counter = with_progress(range(1, steps + 1), "step", PROGRESS_AFTER if progress else math.inf)
    try:
        with closing(counter):
            for done, latest in zip(counter, stream, strict=False):
                if done % every == 0:
                    save(done // every)
                if watch:
                    watch.see(latest, done, t_start + done * dt)
        if watch:
            watch.report()
    except BaseException as error:
        run = error.run = record()  # type: ignore[attr-defined]
        if watch and (finding := watch.explain(error, run.final, run.times[-1])):
            error.add_note(finding)
        error.add_note(
            f"Stopped after step {done} of {steps} (t = {t_start + done * dt:g}). The states so "
            "far are in this exception's attribute `run`; in a notebook, `sys.last_value.run`."
        )
        raise
    return record()


def _any_state(name: str, u: Any, grid: Grid, *t: float) -> Array:
    """Like ``grid.sample``, but also take complex values, and a stack of fields."""
    if callable(u):
        u = u(*grid.coords, *t)
        if np.isscalar(scalar(u)):
            u = np.full(grid.shape, u)
    try:
        fields = np.shape(u)[:1] if np.ndim(u) == grid.ndim + 1 else ()
    except ValueError:  # its rows differ in length, which grid_values explains
        fields = ()
    return grid_values(name, u, (*fields, *grid.shape), real=False)


def _checked_states(stepper: Iterator[Array], shape: tuple[int, ...]) -> Iterator[Array]:
    """Pass on a copy of each state of a learner's scheme, which may update its array in place."""
    for u in stepper:
        if isinstance(u, np.ndarray) and not np.isfinite(u).all():
            raise ConvergenceError("The solution overflowed or became NaN. Shorten the step dt.")
        yield grid_values("the state that scheme yielded", u, shape, real=False).copy()
    raise ValueError("scheme stopped before t_end; let it yield inside `while True`.")


def _on_grid(
    forcing: Callable[..., ArrayLike] | None,
    grid: Grid,
    t_start: float,
    shape: tuple[int, ...],
    real_only: bool,
) -> Forcing:
    """Return the forcing as a scheme sees it: a function of the time since the start."""
    if forcing is None:
        return None

    def sampled(t: float) -> Array:
        name = f"forcing at t = {t_start + t:g}"
        if real_only:
            return grid.sample(forcing, t_start + t, name=name)
        return grid_values(name, _any_state(name, forcing, grid, t_start + t), shape, real=False)

    return sampled


def _step_count(dt: float, t_start: float, t_end: float) -> int:
    span, latest = t_end - t_start, max(abs(t_start), abs(t_end))
    round_off = 4 * math.ulp(latest)
    if span < -round_off:
        raise ValueError(
            f"t_end must be {t_start:g} or later, not {t_end:g}: t_start is {t_start:g}."
        )
    if span and dt <= 4 * round_off:  # floats could not tell one step's time from the next
        raise ValueError(f"dt = {dt:g} is too small for times near {latest:g}. Use a longer step.")
    steps = round(span / dt)
    if not math.isclose(steps * dt, span, rel_tol=1e-12, abs_tol=round_off):
        steps, name = max(steps, 1), "(t_end - t_start)" if t_start else "t_end"
        raise ValueError(
            f"{name} = {span!r} is not a whole number of steps dt = {dt!r}. "
            f"Use dt = {span / steps!r} ({name} / {steps})."
        )
    return steps


def _check_kinds(equation: Any, grid: Any, u0: Any, scheme: Any, forcing: Any) -> None:
    if isinstance(equation, type):
        raise TypeError(f"equation is a class; pass an instance: {equation.__name__}().")
    if isinstance(scheme, FourierScheme) and not isinstance(equation, Equation):
        raise TypeError(
            f"equation must be an Equation, such as Equation(p=1), not {brief(equation)}. "
            "Subclass Equation; any other object needs your own scheme=."
        )
    if not isinstance(grid, Grid):
        raise TypeError(f"grid must be a Grid(bounds, n), not {type(grid).__name__}.")
    if isinstance(scheme, type):
        raise TypeError(f"scheme is a class; pass an instance: {scheme.__name__}().")
    space = ["x", "y"][: grid.ndim]
    _check_callable("scheme", scheme, ["equation", "grid", "u0", "dt", "forcing"])
    if callable(u0):
        _check_callable("u0", u0, space)
    if forcing is not None:
        _check_callable("forcing", forcing, [*space, "t"])


def _check_callable(name: str, function: Any, arguments: list[str]) -> None:
    try:
        inspect.signature(function).bind(*arguments)
    except ValueError:  # a built-in that does not tell its signature
        pass
    except TypeError:
        call = f"{name}({', '.join(arguments)})"
        raise TypeError(
            f"{name} must be callable as {call}, but it is {brief(function)}."
        ) from None
