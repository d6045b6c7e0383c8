"""The one loop that rolls out any scheme, and the record it returns."""

import inspect
import math
import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import MAX_BYTES, Array, grid_values, integer, positive, real, within_memory
from .data_warnings import warn_about
from .equation import Equation
from .grid import Grid
from .lcnmp import LCNMP
from .scheme import ConvergenceError, Forcing, FourierStates, Scheme

PROGRESS_AFTER = 2.0  # seconds before a progress bar appears


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The saved states of one call of `solve`.

    Attributes
    ----------
    times : ndarray
        The saved times, from 0.
    states : ndarray
        ``states[m]`` holds the grid values at ``times[m]``.
    """

    equation: Equation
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
        """`Equation.momentum` at the saved times: the spectral one, whatever the scheme."""
        return np.array([self.equation.momentum(self.grid, u) for u in self.states])

    @cached_property
    def mass(self) -> Array:
        """The integral of u at the saved times."""
        return np.array([self.grid.integral(u) for u in self.states])


def solve(
    equation: Equation,
    grid: Grid,
    u0: ArrayLike | Callable[..., ArrayLike],
    dt: float,
    t_end: float,
    scheme: Scheme | None = None,
    forcing: Callable[..., ArrayLike] | None = None,
    save_every: int | None = None,
    *,
    warn: bool = True,
    progress: bool = True,
    max_bytes: float = MAX_BYTES,
) -> Run:
    """Advance `u0` from time 0 to `t_end` in steps of `dt`.

    Parameters
    ----------
    equation, grid
        What to solve, and where.
    u0 : array_like or callable
        Initial grid values, or a function ``u0(x)`` or ``u0(x, y)``.
    dt, t_end : float
        `t_end` must be a whole number of steps.
    scheme : Scheme, optional
        ``LCNMP()`` by default; or ``LCFD()``, ``Gauss(stages=4)``, or your own generator.
    forcing : callable, optional
        The right-hand side, ``g(x, t)`` or ``g(x, y, t)``.
    save_every : int, optional
        Keep every k-th state as well as the first and the last.
    warn : bool
        Warn if `u0` is unresolved or not periodic.
    progress : bool
        Show a progress bar once the run has lasted two seconds.
    max_bytes : float
        Refuse to start if the saved states would take more memory than this (1 GiB).

    Returns
    -------
    Run

    Raises
    ------
    ConvergenceError
        If a step cannot be solved. This and any other exception that ends the stepping,
        KeyboardInterrupt included, has an attribute ``run``: the states saved so far, followed
        by the last one completed.
    """
    scheme = LCNMP() if scheme is None else scheme
    _check_kinds(equation, grid, u0, scheme, forcing)
    dt = positive("dt", dt)
    steps = _step_count(dt, t_end)
    every = max(steps, 1) if save_every is None else integer("save_every", save_every, least=1)
    slots = 1 + math.ceil(steps / every)
    cure = "Increase save_every, use a smaller n, or raise max_bytes."
    within_memory(f"{slots} saved states", 8 * slots * (grid.size + 1), max_bytes, cure)
    u0 = grid.sample(u0, name="u0")
    if warn:
        warn_about(grid, u0)

    stepper = scheme(equation, grid, u0.copy(), dt, _on_grid(forcing, grid))
    if not isinstance(stepper, Iterator):
        raise TypeError("scheme must yield one state per step; use yield in place of return.")
    to_values: Callable[[Array], Array]
    if isinstance(stepper, FourierStates):
        stream, to_values = stepper.coefficients, grid.ifft
    else:
        stream, to_values = _checked_states(stepper, grid), np.asarray
    states = np.empty((slots, *grid.shape))
    states[0] = u0
    done, latest = 0, u0

    def record() -> Run:
        saved = np.append(np.arange(0, done, every), done)
        if done:
            states[len(saved) - 1] = to_values(latest)
        return Run(equation, grid, saved * dt, states[: len(saved)])

    # The bar is left out of stored notebooks, whose output must not depend on the clock.
    shown = progress and not os.environ.get("RKDV_STATIC")
    counter = _with_progress(steps) if shown else range(1, steps + 1)
    try:
        for done, latest in zip(counter, stream, strict=False):
            if done % every == 0:
                states[done // every] = to_values(latest)
    except BaseException as error:
        error.run = record()  # type: ignore[attr-defined]
        error.add_note(
            f"Stopped after step {done} of {steps} (t = {done * dt:g}). The states so far are in "
            "this exception's attribute `run`; in a notebook, `sys.last_value.run`."
        )
        raise
    return record()


def _checked_states(stepper: Iterator[Array], grid: Grid) -> Iterator[Array]:
    """Pass on a copy of each state of a learner's scheme, which may update its array in place."""
    for u in stepper:
        if isinstance(u, np.ndarray) and not np.isfinite(u).all():
            raise ConvergenceError("The solution overflowed or became NaN. Shorten the step dt.")
        yield grid_values("the state that scheme yielded", u, grid.shape).copy()
    raise ValueError("scheme stopped before t_end; let it yield inside `while True`.")


def _on_grid(forcing: Callable[..., ArrayLike] | None, grid: Grid) -> Forcing:
    if forcing is None:
        return None
    return lambda t: grid.sample(forcing, t, name=f"forcing at t = {t:g}")


def _step_count(dt: float, t_end: float) -> int:
    t_end = real("t_end", t_end)
    if t_end < 0:
        raise ValueError(f"t_end must be 0 or later, not {t_end:g}.")
    if t_end / dt >= 2**53:  # beyond this, floats cannot tell one step's time from the next
        raise ValueError(f"dt = {dt:g} is too small to reach t_end = {t_end:g}. Use a longer step.")
    steps = round(t_end / dt)
    if not math.isclose(steps * dt, t_end, rel_tol=1e-12):
        steps = max(steps, 1)
        raise ValueError(
            f"t_end = {t_end!r} is not a whole number of steps dt = {dt!r}. "
            f"Use dt = {t_end / steps!r} (t_end / {steps})."
        )
    return steps


def _check_kinds(equation: Any, grid: Any, u0: Any, scheme: Any, forcing: Any) -> None:
    if not isinstance(equation, Equation):
        raise TypeError(f"equation must be an Equation, such as Equation(p=1), not {equation!r}.")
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
        raise TypeError(
            f"{name} must be callable as {name}({', '.join(arguments)}), but it is {function!r}."
        ) from None


def _with_progress(steps: int) -> Iterator[int]:
    """Count from 1 to `steps`, under a bar once that takes long and if tqdm is installed."""
    deadline, n = time.monotonic() + PROGRESS_AFTER, 1
    while n <= steps and time.monotonic() < deadline:
        yield n
        n += 1
    rest = range(n, steps + 1)
    if rest:
        try:
            from tqdm import tqdm
        except ImportError:
            pass
        else:
            rest = tqdm(rest, initial=n - 1, total=steps, unit="step", leave=False)
    yield from rest
