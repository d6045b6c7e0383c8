"""Small tools that the schemes' inner loops share."""

from collections.abc import Callable

import numpy as np
import scipy.fft
from scipy.linalg.blas import dznrm2

from ._arguments import Array
from .grid import Grid

TOLERANCE = 1e-14  # an iteration stops at an error of this size, relative to the state
TINY = {1: 64, 2: 32}  # per dimension, the longest axis on which a matrix product beats the FFT

Transform = Callable[[Array], Array]


def norm(coefficients: Array) -> float:
    """Return the Euclidean norm; BLAS's own is quick to call and safe from over- and underflow."""
    return dznrm2(coefficients.ravel())


def is_round_off(part: Array, symbol: Array) -> bool:
    """Return whether `part` is as small beside `symbol` as what the FFT of a stencil leaves."""
    return bool(np.abs(part).max() <= TOLERANCE * np.abs(symbol).max())


def power(u: Array, p: int) -> Array:
    """Return ``u**p`` by repeated squaring, many times faster than ``pow`` for p > 2."""
    if p == 1:
        return u
    even_part = power(u * u, p // 2)
    return even_part * u if p % 2 else even_part


def transforms(grid: Grid) -> tuple[Transform, Transform]:
    """Return ``grid.fft`` and ``grid.ifft``, or quicker equivalents for contiguous arrays.

    On a tiny grid an FFT is nearly all overhead, and a product with its matrix takes less time.
    """
    if max(grid.shape) > TINY[grid.ndim]:
        return grid.fft, grid.ifft
    n = grid.shape[-1]
    # These two are real: they hold each coefficient as its real and imaginary part, side by side.
    forward = scipy.fft.rfft(np.eye(n)).view(float)
    backward = scipy.fft.irfft(np.eye(forward.shape[1]).view(complex), n)
    if grid.ndim == 1:
        return lambda u: (u @ forward).view(complex), lambda U: U.view(float) @ backward
    forward_x, backward_x = (f(np.eye(grid.shape[0])) for f in (scipy.fft.fft, scipy.fft.ifft))
    return (
        lambda u: forward_x @ (u @ forward).view(complex),
        lambda U: (backward_x @ U).view(float) @ backward,
    )
