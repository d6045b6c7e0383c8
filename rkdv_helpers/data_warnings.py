"""Warnings for initial data that a Fourier method cannot represent well."""

import warnings

import numpy as np

from ._arguments import Array
from .grid import Grid

UNRESOLVED = 1e-4  # share of the data's range that may sit in the top fifth of the wavenumbers
SEAM_RATIO = 10  # how much rougher than anywhere else the data may be across the boundary
NEGLIGIBLE = 1e-6  # a mismatch at the boundary below this share of the range passes


class DataWarning(UserWarning):
    """The initial data will give an inaccurate run. ``solve(..., warn=False)`` silences it."""


class ResolutionWarning(DataWarning):
    """The initial data have detail as fine as the grid."""


class PeriodicityWarning(DataWarning):
    """The initial data have a jump or a corner where the box's ends meet."""


def warn_about(grid: Grid, u0: Array) -> None:
    """Issue at most one `DataWarning` about `u0`, attributed to the caller of `solve`."""
    spread = np.ptp(u0)
    if spread <= 1e-10 * np.abs(u0).max():  # a constant, up to round-off
        return
    silence = "Pass warn=False if this is intended."
    for axis, name in enumerate("xy"[: grid.ndim]):
        if _has_seam(u0 / spread, axis):
            message = (
                f"u0 is not periodic in {name} on {grid.bounds[axis]}: it has a jump or a corner "
                f"where the ends meet. Widen the box, or use periodic data. {silence}"
            )
            warnings.warn(message, PeriodicityWarning, stacklevel=3)
            return
    for axis, name in enumerate("xy"[: grid.ndim]):
        finest = np.abs(grid.wavenumbers(axis)) > 0.8 * np.pi / grid.h[axis]
        share = np.abs(grid.apply(finest, u0)).max() / spread
        if share > UNRESOLVED:
            message = (
                f"u0 is not resolved in {name} by n = {grid.shape[axis]}: the finest modes carry "
                f"{share:.0e} of its range. Increase n, or smooth the data. {silence}"
            )
            warnings.warn(message, ResolutionWarning, stacklevel=3)
            return


def _has_seam(u: Array, axis: int) -> bool:
    """Compare sixth differences that straddle the boundary with those that do not."""
    order = 6
    if u.shape[axis] < 2 * order:
        return False
    lines = np.moveaxis(u, axis, 0)
    inside = np.abs(np.diff(lines, order, axis=0)).max()
    across = np.abs(np.diff(np.concatenate([lines[-order:], lines[:order]]), order, axis=0)).max()
    return bool(across > max(SEAM_RATIO * inside, NEGLIGIBLE))
