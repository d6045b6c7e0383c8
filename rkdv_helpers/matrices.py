"""The paper's dense matrices, for small grids. They act on ``vec(u)``."""

from typing import NamedTuple

import numpy as np
import scipy.linalg
from numpy.typing import ArrayLike

from ._arguments import MAX_BYTES, Array, integer, within_memory
from ._own_term import OwnTerm
from .equation import Equation
from .grid import Grid
from .symbols import checked_symbols


def vec(u: ArrayLike) -> Array:
    """Stack the columns of ``u[i, j]`` in one vector, so that the x index runs fastest."""
    return np.asarray(u).flatten(order="F")


def unvec(grid: Grid, vector: ArrayLike) -> Array:
    """Undo `vec`: return an array of the grid's shape."""
    return np.reshape(vector, grid.shape, order="F")


def differentiation_matrix(
    grid: Grid,
    order: int = 1,
    axis: int = 0,
    finite_difference: bool = False,
    max_bytes: float = MAX_BYTES,
) -> Array:
    """Return the N-by-N matrix ``D_order = F^H diag(symbol) F`` of one axis (Lemma 2.2).

    With `finite_difference`, order 1 is the central difference and order 2 the paper's ``B_r``.
    A matrix larger than `max_bytes` (1 GiB) is refused.
    """
    axis = integer("axis", axis, least=0, most=grid.ndim - 1)
    line = Grid([grid.bounds[axis]], grid.shape[axis])
    _refuse_if_large(line, 1, max_bytes)
    return scipy.linalg.circulant(line.ifft(line.symbol(order, 0, finite_difference)))


class Operators(NamedTuple):
    """The paper's three constant matrices, with ``(x)`` the Kronecker product."""

    A: Array
    """The Laplacian, ``I (x) D2x + D2y (x) I``; in 1D, ``D2``."""
    B: Array
    """``Lap d/dx``, that is ``I (x) D3x + D2y (x) D1x``; in 1D, ``D3``."""
    L: Array
    """``d/dx + d/dy``, that is ``I (x) D1x + D1y (x) I``; in 1D, ``D1``."""


def operators(grid: Grid, max_bytes: float = MAX_BYTES) -> Operators:
    """Return the matrices ``A, B, L``, unless together they would exceed `max_bytes`."""
    _refuse_if_large(grid, 3, max_bytes)
    D1x, D2x, D3x = (differentiation_matrix(grid, s, max_bytes=max_bytes) for s in (1, 2, 3))
    if grid.ndim == 1:
        return Operators(A=D2x, B=D3x, L=D1x)
    D1y, D2y = (differentiation_matrix(grid, s, axis=1) for s in (1, 2))
    Ix, Iy = (np.eye(n) for n in grid.shape)
    return Operators(
        A=np.kron(Iy, D2x) + np.kron(D2y, Ix),
        B=np.kron(Iy, D3x) + np.kron(D2y, D1x),
        L=np.kron(Iy, D1x) + np.kron(D1y, Ix),
    )


def momentum_matrix(equation: Equation, grid: Grid, max_bytes: float = MAX_BYTES) -> Array:
    """Return the positive definite ``M = I - rlw A + rosenau A^2``, with ``P = <M U, U>_h``."""
    _refuse_if_large(grid, 3, max_bytes)
    M = _dense(grid, checked_symbols(equation, grid).M)
    return (M + M.T) / 2


def skew_matrix(
    equation: Equation, grid: Grid, u: ArrayLike, max_bytes: float = MAX_BYTES
) -> Array:
    """Return the antisymmetric matrix ``D(U)`` for grid values `u`::

        D(U) = kdv B - kawahara A B + advection L
            + nonlinear (diag(U^p) L + L diag(U^p)) / (p + 2)

    A subclass's own `symbols` and `skew_form` take the place of these terms. A grid on which
    three such matrices would exceed `max_bytes` is refused.
    """
    _refuse_if_large(grid, 3, max_bytes)
    _, S, L = checked_symbols(equation, grid)
    N, u = equation.nonlinear_term(grid), grid.sample(u)
    if isinstance(N, OwnTerm):
        columns = [equation.skew_form(grid, u, unvec(grid, unit)) for unit in np.eye(grid.size)]
        D = np.column_stack([vec(column) for column in columns])
    else:
        D = N.matrix(vec(u), _dense(grid, L))
    D += _dense(grid, S)
    return D


def _dense(grid: Grid, symbol: Array) -> Array:
    """Return the matrix that multiplies each Fourier coefficient by `symbol`."""
    column = grid.ifft(symbol)
    lags = [scipy.linalg.circulant(np.arange(n)) for n in grid.shape]
    if grid.ndim == 2:  # four axes: the row's y and x, then the column's y and x
        lags = [lags[0][None, :, None, :], lags[1][:, None, :, None]]
    return column[tuple(lags)].reshape(grid.size, grid.size)


def _refuse_if_large(grid: Grid, count: int, max_bytes: float) -> None:
    within_memory(
        f"Dense {grid.size} x {grid.size} matrices for this grid",
        8 * count * grid.size**2,
        max_bytes,
        "Use a smaller n, use grid.derivative (which needs no matrix), or raise max_bytes.",
    )
