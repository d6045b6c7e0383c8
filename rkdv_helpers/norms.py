"""The paper's norms and semi-norms. The plain norm and inner product belong to `Grid`."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .grid import Grid


def max_norm(u: ArrayLike) -> float:
    """Return ``||U||_{h,inf} = max |U|``."""
    return float(np.max(np.abs(u)))


def gradient_norm(grid: Grid, u: ArrayLike) -> float:
    """Return ``||grad_h U||_h``, made from forward differences."""
    u = grid.sample(u)
    return math.hypot(*(grid.norm(np.roll(u, -1, a) - u) / h for a, h in enumerate(grid.h)))


def laplacian_norm(grid: Grid, u: ArrayLike) -> float:
    """Return ``||Lap_h U||_h``, made from three-point second differences."""
    return grid.norm(grid.apply(grid.symbol_sum(2, finite_difference=True), u))


def seminorm_1(grid: Grid, u: ArrayLike) -> float:
    """Return the spectral ``|U|_{1,h} = sqrt(||D1x U||_h^2 + ||D1y U||_h^2)``."""
    return math.hypot(*(grid.norm(grid.derivative(u, 1, a)) for a in range(grid.ndim)))


def seminorm_2(grid: Grid, u: ArrayLike) -> float:
    """Return the spectral ``|U|_{2,h} = ||D2x U + D2y U||_h``."""
    return grid.norm(grid.apply(grid.symbol_sum(2), u))
