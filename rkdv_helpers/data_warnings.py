"""Warnings for data that a Fourier method cannot represent well, and for runs that go wrong."""

import inspect
import math
import warnings
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ._arguments import Array
from .grid import Grid
from .scheme import ConvergenceError

UNRESOLVED = 1e-4  # share of the data's range that may sit in the top fifth of the wavenumbers
LOST = 1e-3  # the same for later states, with room for data that began just inside that limit
SEAM_RATIO = 10  # how much rougher than anywhere else the data may be across the boundary
NEGLIGIBLE = 1e-6  # a mismatch at the boundary below this share of the range passes
INSPECTIONS = 8  # how often a run is looked at on the way
FLICKER = 5e-3  # share of the range that may change sign from one step to the next
FLICKER_GROWTH = 3  # to count, it must also be this many times that of the first steps
AMPLIFIED = 20  # modes that the scheme has multiplied by this much are its own making
SPURIOUS = 1e-2  # share of the range that such modes may carry
SILENCE = "Pass warn=False if this is intended."


class DataWarning(UserWarning):
    """The run will be, or has become, inaccurate. ``solve(..., warn=False)`` silences it."""


class ResolutionWarning(DataWarning):
    """The initial data, or a later state, have detail as fine as the grid."""


class PeriodicityWarning(DataWarning):
    """The initial data have a jump or a corner where the box's ends meet."""


class StabilityWarning(DataWarning):
    """Waves have grown, which the scheme made and not the equation."""


def warn_about(grid: Grid, u0: Array) -> bool:
    """Issue at most one `DataWarning` about `u0`, and return whether there was one."""
    u0 = _real_fields(grid, u0)
    spread = _spread(u0)
    if not spread:
        return False
    for axis, name in enumerate("xy"[: grid.ndim]):
        lines = np.moveaxis(u0 / spread, 1 + axis, 0)
        if not _has_seam(lines):
            continue
        if np.abs(lines[0] - lines[-1]).max() < NEGLIGIBLE and not _has_seam(lines[:-1]):
            cause = (
                "its last value repeats its first, but the grid omits the right end. "
                "Evaluate on grid.coords, or give np.linspace endpoint=False"
            )
        else:
            cause = (
                "it has a jump or a corner where the ends meet. Widen the box, or use periodic data"
            )
        message = f"u0 is not periodic in {name} on {grid.bounds[axis]}: {cause}."
        _warn(message, PeriodicityWarning)
        return True
    share, detail = _finest(grid, u0 / spread)
    if share > UNRESOLVED:
        _warn(f"u0 is {detail}. Increase n, or smooth the data.", ResolutionWarning)
    return share > UNRESOLVED


class ResolutionWatch:
    """Looks at some of a run's states, and warns afterwards if one was unresolved."""

    def __init__(self, grid: Grid, u0: Array) -> None:
        self.grid, self.spread = grid, _spread(_real_fields(grid, u0))
        self.share, self.finding = LOST, ""

    def inspect(self, u: Array, t: float) -> None:
        u = _real_fields(self.grid, u)
        self.spread = max(self.spread, _spread(u))  # a state that passes through 0 is not rough
        if self.spread:
            share, detail = _finest(self.grid, u / self.spread)
            if share > self.share:
                self.share, self.finding = share, f"at t = {t:g} the solution is {detail}"

    def report(self) -> None:
        if self.finding:
            cure = (
                "Either the grid is too coarse, or the scheme is unstable. More points cure the "
                "first, but can make the second worse: that needs a shorter dt or another scheme."
            )
            _warn(f"The run lost resolution: {self.finding}. {cure}", ResolutionWarning)


class _Sign(NamedTuple):
    """A sign of instability, which counts if `height` exceeds the share `limit` of the range."""

    what: str
    height: float
    limit: float


class RunWatch:
    """Follows a run of `steps` steps, and gives at most one warning at its end.

    `to_values` turns a state into grid values. Instability is looked for only if the scheme gives
    `advice` on it: the long steps of `Gauss` may rightly change a state beyond recognition.
    ``growth(u)`` holds the factor by which one step is known to multiply each mode near u.
    If the data were `warned` about already, a loss of resolution is no news.
    """

    def __init__(
        self,
        grid: Grid,
        u0: Array,
        steps: int,
        to_values: Callable[[Array], Array],
        advice: str,
        growth: Callable[[Array], Array] | None,
        warned: bool = False,
    ) -> None:
        self.grid, self.resolution, self.warned = grid, ResolutionWatch(grid, u0), warned
        self.steps, self.every = steps, max(1, math.ceil(steps / INSPECTIONS))
        self.to_values, self.advice, self.growth = to_values, advice, growth
        self.recent: deque[Array] = deque(maxlen=5)
        self.first_flicker = math.inf
        self.log_gain = np.zeros(())  # of each mode, up to the last inspection
        self.signs: list[_Sign] = []

    def see(self, state: Array, step: int, t: float) -> None:
        if self.advice:
            self.recent.append(state)
            if step == self.recent.maxlen:
                self.first_flicker = self._flicker()
        if (self.steps - step) % self.every == 0:
            self._inspect(self.to_values(state), step, t)

    @property
    def instability(self) -> str:
        """The first sign that is large beside the greatest range of the run so far, if any."""
        spread = self.resolution.spread
        for what, height, limit in self.signs:
            if spread and height > limit * spread:
                finding = f"{what} had reached {height / spread:.1%} of its range"
                return f"The run went unstable: {finding}. {self.advice}"
        return ""

    def report(self) -> None:
        if self.instability:  # this spoils the resolution too, and more points would not help
            _warn(self.instability, StabilityWarning)
        elif not self.warned:
            self.resolution.report()

    def explain(self, error: BaseException, u: Array, t: float) -> str:
        """Return what was seen that bears on the `error` which has ended the run at `u`."""
        if isinstance(error, Warning):  # our own report, raised as an error
            return ""
        if self.instability or not isinstance(error, ConvergenceError):
            return self.instability
        self.resolution.inspect(u, t)
        if not self.resolution.finding:
            return ""
        return (
            f"The step may not be the cause: {self.resolution.finding}. Aliasing can blow up such "
            "a run however short the step. If half the step fails at about the same time, "
            "increase n."
        )

    def _inspect(self, u: Array, step: int, t: float) -> None:
        self.resolution.inspect(u, t)
        when = f"by step {step} (t = {t:g})"
        if self.advice and self.growth:
            steps_since_last = min(step, self.every)
            self.log_gain = self.log_gain + steps_since_last * np.log(np.maximum(self.growth(u), 1))
            what = f"{when}, the modes that the step amplifies"
            self.signs.append(_Sign(what, self._amplified(u), SPURIOUS))
        # The analysis is for a constant state. What it does not foresee shows as a flicker.
        flicker = self._flicker() if len(self.recent) == self.recent.maxlen else 0
        if flicker > FLICKER_GROWTH * self.first_flicker:
            self.signs.append(_Sign(f"{when}, an oscillation from step to step", flicker, FLICKER))

    def _amplified(self, u: Array) -> float:
        """Return the height of those modes of `u` that the scheme has amplified."""
        amplified = self.log_gain > math.log(AMPLIFIED)
        if not amplified.any():
            return 0
        return float(np.abs(self.grid.ifft(amplified * self.grid.fft(u))).max())

    def _flicker(self) -> float:
        """Return the height of what changes sign at each step, from a fourth difference in time.

        It counts only where the second differences alternate in sign. Those of a sudden rise,
        such as a forcing can cause, do not.
        """
        first, second, third = map(self.to_values, np.diff(np.array(self.recent), 2, axis=0))
        alternating = (np.sign(first) == -np.sign(second)) & (np.sign(third) == -np.sign(second))
        return float(np.abs(alternating * (first - 2 * second + third)).max()) / 16


def _warn(message: str, kind: type[DataWarning]) -> None:
    """Attribute the warning to the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(f"{message} {SILENCE}", kind, stacklevel=level)


def _real_fields(grid: Grid, u: Array) -> Array:
    """Return a state as a stack of real fields, of which a complex field gives two."""
    if np.iscomplexobj(u):
        u = np.array([u.real, u.imag])
    return u.reshape(-1, *grid.shape)


def _spread(fields: Array) -> float:
    """Return the greatest range of one of the `fields`, or 0 if all are constant to round-off."""
    ranges = [(float(u.min()), float(u.max())) for u in fields]
    spread, size = max(high - low for low, high in ranges), np.abs(ranges).max()
    return spread if spread > 1e-10 * size else 0.0


def _finest(grid: Grid, u: Array) -> tuple[float, str]:
    """Return the height of the top fifth of the wavenumbers on the worse axis, and its wording."""
    U, shares = grid.fft(u), []
    for axis in range(grid.ndim):
        finest = np.abs(grid.wavenumbers(axis)) > 0.8 * np.pi / grid.h[axis]
        shares.append(float(np.abs(grid.ifft(finest * U)).max()))
    axis = shares.index(max(shares))
    return shares[axis], (
        f"not resolved in {'xy'[axis]} by n = {grid.shape[axis]}: the finest modes carry "
        f"{shares[axis]:.0e} of its range"
    )


def _has_seam(lines: Array) -> bool:
    """Compare sixth differences that straddle the boundary with those that do not."""
    order = 6
    if len(lines) < 2 * order:
        return False
    inside = np.abs(np.diff(lines, order, axis=0)).max()
    across = np.abs(np.diff(np.concatenate([lines[-order:], lines[:order]]), order, axis=0)).max()
    return bool(across > max(SEAM_RATIO * inside, NEGLIGIBLE))
