"""An equation's linear operators, mode by mode, as the schemes need them."""

from typing import Any, NamedTuple

import numpy as np

from ._arguments import Array, brief
from ._numerics import is_round_off
from .grid import Grid


class Symbols(NamedTuple):
    """The constant-coefficient operators of ``M u_t + S u + nonlinear u^p L u = g``, per mode."""

    M: Array
    """``1 - rlw Lap + rosenau Lap^2``: real and positive."""
    S: Array
    """``(kdv Lap - kawahara Lap^2) d/dx + advection L``: imaginary. A real part is damping."""
    L: Array
    """``d/dx + d/dy``: imaginary."""


def checked_symbols(equation: Any, grid: Grid, finite_difference: bool = False) -> Symbols:
    """Return ``equation.symbols``, which a subclass may override, as those of real operators."""
    given = equation.symbols(grid, finite_difference)
    where = f"{type(equation).__name__}.symbols"
    shape = (*grid.shape[:-1], grid.shape[-1] // 2 + 1)
    try:
        M, S, L = (
            np.broadcast_to(symbol, shape).astype(complex, casting="same_kind") for symbol in given
        )
    except (TypeError, ValueError):
        raise ValueError(
            f"{where} must return M, S and L, each a number or an array of shape {shape}, not "
            f"{brief(given)}. Build them from grid.wavenumbers() or grid.symbol(order)."
        ) from None
    M, S, L = (
        _of_real_operator(f"{name} in {where}", symbol, grid)
        for name, symbol in zip("MSL", (M, S, L), strict=True)
    )
    if not is_round_off(M.imag, M) or not (M.real > 0).all():
        raise ValueError(f"M in {where} must be real and positive at every wavenumber.")
    return Symbols(M.real.copy(), S, L)


def _of_real_operator(name: str, symbol: Array, grid: Grid) -> Array:
    """Require ``symbol(-k) = conj(symbol(k))``, and impose it at the Nyquist mode.

    There the grid cannot tell k from -k, so an odd derivative must vanish.
    """
    if not np.isfinite(symbol).all():
        raise ValueError(f"{name} is not finite. Is there a division by k = 0?")
    result = symbol.copy()
    rows = result.reshape(-1, result.shape[-1])  # one row in 1D, and one for each kx in 2D
    index = np.arange(len(rows))
    mean = (rows + rows[-index].conj()) / 2  # in the first and the Nyquist column, -k is stored too
    nyquist_row = 2 * index == len(rows)
    wanted, given = mean[~nyquist_row, 0], rows[~nyquist_row, 0]
    if not (np.allclose(wanted, given, rtol=1e-12, atol=0) or is_round_off(wanted - given, rows)):
        raise ValueError(
            f"{name} is not the symbol of a real operator: its value at -k must be the complex "
            "conjugate of its value at k. A complex equation needs your own scheme."
        )
    columns = [0] if grid.shape[-1] % 2 else [0, -1]
    rows[:, columns] = mean[:, columns]
    return result
