"""Whether the L of a subclass's own ``symbols`` can serve in the term ``u^p L u``."""

from typing import Any

import numpy as np

from ._arguments import Array
from ._numerics import is_round_off
from .grid import Grid
from .symbols import checked_symbols

EXACT = 1e-12  # an L this close to a first derivative is one


def obeys_product_rule(L: Array, grid: Grid) -> bool:
    """Return whether L is exactly a constant combination of first derivatives."""
    return _distance_from_derivative(L, grid, grid) < EXACT


def checked_L(equation: Any, grid: Grid, finite_difference: bool) -> Array:
    """Return the equation's L, if the skew-symmetric form of ``u^p L u`` can be built from it."""
    L = checked_symbols(equation, grid, finite_difference).L
    where = f"{type(equation).__name__}.symbols"
    if not obeys_product_rule(L, grid):
        # A difference quotient or a filtered derivative comes closer on a finer grid.
        finer = Grid(grid.bounds, [2 * n for n in grid.shape])
        try:
            finer_L = checked_symbols(equation, finer, finite_difference).L
        except Exception as error:
            raise ValueError(
                f"{where} must work on any grid, but fails on {finer}: {str(error).rstrip('. ')}. "
                "It is called on that doubled grid to see whether L approximates a first "
                "derivative. Build each array, such as a mask, from the method's argument `grid`, "
                "and do not store it."
            ) from error
        here = _distance_from_derivative(L, grid, grid)
        if not _distance_from_derivative(finer_L, finer, grid) < 0.75 * here:
            raise ValueError(
                f"L in {where} is not a first derivative, such as 1j * k, or a constant "
                "combination of first derivatives. The skew form of u^p L u needs the product "
                "rule, so it would solve another equation. Override skew_form(grid, w, v) if you "
                "want a term of your own."
            )
    if not is_round_off(L.real, L):
        raise ValueError(
            f"L in {where} has a real part, as a one-sided difference does. The nonlinear term "
            "would not be antisymmetric, so no step would keep the momentum. Use a central "
            "difference, and put any damping into S."
        )
    return L


def _distance_from_derivative(L: Array, grid: Grid, coarse: Grid) -> float:
    """Compare L with the linear symbol that shares its lowest modes, on the modes of `coarse`."""
    linear, compared = np.zeros_like(L), np.ones(L.shape, bool)
    for axis in range(grid.ndim):
        k = grid.wavenumbers(axis)
        lowest = tuple(int(a == axis) for a in range(grid.ndim))
        linear += 1j * L[lowest].imag * k / k[lowest]
        below_nyquist = np.abs(k / k[lowest]) < coarse.shape[axis] / 2 - 0.25
        compared &= below_nyquist
    return np.abs(L - linear)[compared].max() / (np.abs(L[compared]).max() or 1)
