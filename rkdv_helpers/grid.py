"""The periodic grid, with its inner product, transforms and derivatives."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike
from scipy.linalg.blas import dnrm2

from ._arguments import Array, brief, grid_values, integer, real, scalar


class Grid:
    """Equally spaced points on a periodic interval or rectangle.

    Each axis starts at its left end and omits its right end: ``x_j = a + j (b - a) / N``.

    Parameters
    ----------
    bounds : sequence of (float, float)
        One ``(a, b)`` pair per axis: ``[(-50, 50)]`` or ``[(0, 1), (0, 2)]``.
    n : int or sequence of int
        Points per axis, even or odd. A single number serves every axis.

    Notes
    -----
    The attributes `shape`, `lengths` and `h` hold each axis's number of points, period and spacing.
    `ndim` and `size` count the axes and the points.
    """

    def __init__(self, bounds: Sequence[Sequence[float]], n: int | Sequence[int]) -> None:
        self.bounds = _checked_bounds(bounds)
        self.ndim = len(self.bounds)
        given = np.array(n, dtype=object)
        counts = given.ravel() if given.ndim else [n] * self.ndim
        if len(counts) != self.ndim:
            raise ValueError(f"n must be one count, or one per pair in bounds, not {brief(n)}.")
        self.shape = tuple(integer("n", count, least=2) for count in counts)
        self.size = math.prod(self.shape)
        self.lengths = tuple(b - a for a, b in self.bounds)
        self.h = tuple(l / count for l, count in zip(self.lengths, self.shape, strict=True))

    def __repr__(self) -> str:
        return f"Grid(bounds={list(self.bounds)}, n={self.shape})"

    @cached_property
    def coords(self) -> tuple[Array, ...]:
        """``(x,)`` or ``(x, y)``, as read-only arrays of the grid's shape, indexed ``[i, j]``."""
        axes = [
            a + h * np.arange(n)
            for (a, _), h, n in zip(self.bounds, self.h, self.shape, strict=True)
        ]
        coords = tuple(np.meshgrid(*axes, indexing="ij"))
        for array in coords:
            array.flags.writeable = False
        return coords

    def sample(self, u: ArrayLike | Callable[..., ArrayLike], *t: float, name: str = "u") -> Array:
        """Return checked float64 grid values of an array or of a function of the coordinates.

        A function receives any times `t` after the coordinates and may return a constant.
        Error messages call the input `name`.
        """
        if callable(u):
            u = scalar(u(*self.coords, *t))
            if isinstance(u, int | float | complex):
                u = np.full(self.shape, u)
        return grid_values(name, u, self.shape)

    def integral(self, u: ArrayLike) -> float:
        """Return ``h1 h2 sum(u)``, the trapezoidal rule over one period."""
        return math.prod(self.h) * float(self.sample(u).sum())

    def inner(self, u: ArrayLike, v: ArrayLike) -> float:
        """Return the discrete inner product ``<u, v>_h = h1 h2 sum(u v)``."""
        return math.prod(self.h) * float(np.sum(self.sample(u) * self.sample(v, name="v")))

    def norm(self, u: ArrayLike) -> float:
        """Return the discrete norm ``||u||_h = sqrt(<u, u>_h)``."""
        return math.sqrt(math.prod(self.h)) * dnrm2(self.sample(u).ravel())  # cannot underflow

    def fft(self, u: Array) -> Array:
        """Return the real FFT over the grid's axes; any leading axes are a stack of arrays."""
        return scipy.fft.rfft(u) if self.ndim == 1 else scipy.fft.rfft2(u)

    def ifft(self, coefficients: Array) -> Array:
        """Return the grid values whose `fft` is `coefficients`."""
        if self.ndim == 1:
            # Naming the length costs SciPy a microsecond, and only an odd one needs it.
            return scipy.fft.irfft(coefficients, self.size if self.size % 2 else None)
        return scipy.fft.irfft2(coefficients, self.shape)

    def wavenumbers(self, axis: int = 0) -> Array:
        """Return ``k = 2 pi j / length`` along `axis`, shaped to broadcast against `fft`."""
        axis = integer("axis", axis, least=0, most=self.ndim - 1)
        frequencies = scipy.fft.rfftfreq if axis == self.ndim - 1 else scipy.fft.fftfreq
        k = 2 * np.pi * frequencies(self.shape[axis], self.h[axis])
        return k.reshape([-1 if a == axis else 1 for a in range(self.ndim)])

    def symbol(self, order: int, axis: int = 0, finite_difference: bool = False) -> Array:
        """Return the factor by which a derivative multiplies each Fourier coefficient.

        The spectral symbol is ``(i k)**order``, with the Nyquist mode zeroed for odd orders.
        With `finite_difference` it is built from the central first difference,
        ``i sin(k h) / h``, and the three-point second difference, ``-(2 sin(k h / 2) / h)**2``.
        """
        order = integer("order", order, least=0)
        k = self.wavenumbers(axis)
        h, n = self.h[axis], self.shape[axis]
        if finite_difference:
            first, second = 1j * np.sin(k * h) / h, -((2 * np.sin(k * h / 2) / h) ** 2)
        else:
            first, second = 1j * k, -(k**2)
        if n % 2 == 0:
            first.flat[n // 2] = 0
        even_part = second ** (order // 2)
        return first * even_part if order % 2 else even_part

    def apply(self, symbol: Array, u: ArrayLike) -> Array:
        """Return the real `u` with each coefficient of `fft` multiplied by `symbol`.

        `fft` holds half the modes, so `symbol` stands for a real operator: at -k it is taken to be
        the conjugate of its value at k. For a complex one, such as Schrödinger's ``exp(-i k^2 t)``,
        use ``np.fft.fft`` and ``np.fft.ifft``, with k from ``np.fft.fftfreq``.
        """
        return self.ifft(symbol * self.fft(self.sample(u)))

    def derivative(self, u: ArrayLike, order: int = 1, axis: int = 0) -> Array:
        """Return the spectral derivative of `u` of the given order along `axis` (0 is x)."""
        return self.apply(self.symbol(order, axis), u)

    def symbol_sum(self, order: int, finite_difference: bool = False) -> Array:
        """Return `symbol` summed over the axes: order 1 gives L, order 2 the Laplacian."""
        return np.asarray(sum(self.symbol(order, a, finite_difference) for a in range(self.ndim)))


def _checked_bounds(bounds: Sequence[Sequence[float]]) -> tuple[tuple[float, float], ...]:
    usage = f"bounds must be [(a, b)] in 1D or [(a, b), (c, d)] in 2D, not {brief(bounds)}."
    try:
        pairs = [(a, b) for a, b in bounds]
    except (TypeError, ValueError):
        raise TypeError(usage) from None
    if len(pairs) not in (1, 2):
        raise ValueError(usage)
    checked = tuple((real("an end in bounds", a), real("an end in bounds", b)) for a, b in pairs)
    for a, b in checked:
        if not a < b:
            raise ValueError(f"bounds holds the empty interval ({a:g}, {b:g}); give a < b.")
    return checked
