"""The equation's nonlinear term, in every form that a scheme needs."""

import math
from typing import Any

import numpy as np
from scipy import sparse

from ._arguments import Array
from ._numerics import power, transforms
from .grid import Grid


class NonlinearTerm:
    """``strength u^p L u`` in the skew-symmetric form ``N(u) u``, where ::

        N(W) V = w L V + L (w V),    w = strength W^p / (p + 2).

    ``N(W)`` is antisymmetric for every W. `Equation.nonlinear_term` makes one of these. Arguments
    in capitals are Fourier coefficients, those in lower case grid values.
    """

    def __init__(self, grid: Grid, L: Array, p: int, strength: float) -> None:
        self.grid, self.L, self.p = grid, L, p
        self.fft, self.ifft = transforms(grid)
        # Scaling W before taking its power keeps w in range whatever the units of u.
        self.scale, self.negative = (abs(strength) / (p + 2)) ** (1 / p), strength < 0
        self._from_flux = (p + 2) / (p + 1) * L
        self._stack = np.empty((3, *L.shape), complex)  # rows for V, L V and the scaled W
        self._V, self._LV, self._W = self._stack
        self._weight: Array | None = None

    def weight(self, u: Array) -> Array:
        """Return w for the grid values `u`."""
        return self._weight_of_scaled(self.scale * u)

    def speed(self, u: Array) -> Array:
        """Return ``strength u^p``, the speed at which this term carries small disturbances."""
        return (self.p + 2) * self._power(self.scale * u)

    def linearised(self, u: Array) -> tuple[Array, Array]:
        """Return the symbols with which ``N(W) V`` acts on a ripple in V, and on one in W.

        The ripples ride on the state `u`, and feel its mean speed.
        """
        on_V = 2 * self.weight(u).mean()
        return on_V * self.L, (self.speed(u).mean() - on_V) * self.L

    def drift(self, u: Array, follows: Array) -> Array:
        """Return the symbol of a constant advection that is close to this term, near `u`.

        A mode for which `follows` is 1 gets the speed half-way between the least and the greatest.
        One for which it is 0 gets the mean speed.
        """
        speed = self.speed(u)
        mean, middle = speed.mean(), (speed.max() + speed.min()) / 2
        return (mean + (middle - mean) * follows) * self.L

    def matrix(self, u: Array, L: Any) -> Any:
        """Return ``N(u)``, given the dense or sparse matrix `L` and `u` flattened to match it."""
        w = sparse.diags_array(self.weight(u))
        return w @ L + L @ w

    def freeze(self, W: Array) -> None:
        """Fix the W that `apply` uses."""
        np.multiply(W, self.scale, out=self._W)
        self._weight = None

    def apply(self, V: Array) -> Array:
        """Return ``N(W) V`` for the frozen W, from one transform each way."""
        self._load(V)
        if self._weight is None:  # W shares the transform of the first V
            values = self.ifft(self._stack)
            self._weight = self._weight_of_scaled(values[2])
            return self._skew(self._weight, values[:2])
        return self._skew(self._weight, self.ifft(self._stack[:2]))

    def __call__(self, Y: Array) -> Array:
        """Return ``N(Y) Y``; any leading axis is a stack of states."""
        values = self.ifft(np.array([Y, self.L * Y]))
        return self._skew(self.weight(values[0]), values)

    def conservative(self, Y: Array) -> Array:
        """Return ``strength L Y^(p+1) / (p + 1)``: ``N(Y) Y`` up to aliasing, at half the cost."""
        y = self.ifft(Y)
        y *= self._power(self.scale * y)
        flux = self.fft(y)
        return np.multiply(self._from_flux, flux, out=flux)

    def stiff_part(self) -> Array | float:
        """Return a symbol close to the frozen ``N(W)``, for a preconditioner to take in, or 0."""
        return 0

    def restrict(self, V: Array) -> Array:
        """Remove from V, in place, any part that this term cannot produce."""
        return V

    def _load(self, V: Array) -> None:
        self._V[...] = V
        np.multiply(self.L, V, out=self._LV)

    def _weight_of_scaled(self, u: Array) -> Array:
        return self._power(u)

    def _power(self, u: Array) -> Array:
        return -power(u, self.p) if self.negative else power(u, self.p)

    def _skew(self, w: Array, values: Array) -> Array:
        """Return ``L (w V) + w L V``, given the grid values of V and L V, which it overwrites."""
        values *= w
        products = self.fft(values)
        return self.L * products[0] + products[1]


class MassKeepingTerm(NonlinearTerm):
    """An ``N(W)`` that also ignores constants and produces none, and so keeps the mass::

        N(W) = Pi (w L + L w) Pi,    w = strength sum_j C(p, j) m^(p-j) v^j / (j + 2),

    where Pi removes the mean, m is the mean of W, ``v = W - m`` and j runs from 0 to p. It is
    consistent, because ``2 w + v dw/dv = strength (m + v)^p``.
    """

    def matrix(self, u: Array, L: Any) -> Any:
        Pi = np.eye(u.size) - 1 / u.size
        w = sparse.diags_array(self.weight(u.reshape(self.grid.shape)).ravel())
        return Pi @ (w @ L + L @ w) @ Pi

    def __call__(self, Y: Array) -> Array:
        values = self.ifft(np.array([Y, self.L * Y]))
        w = self.weight(values[0])
        values[0] -= self._mean(values[0])
        return self.restrict(self._skew(w, values))

    def apply(self, V: Array) -> Array:
        return self.restrict(super().apply(V))

    def restrict(self, V: Array) -> Array:
        V[(..., 0) if self.grid.ndim == 1 else (..., 0, 0)] = 0
        return V

    def _load(self, V: Array) -> None:
        super()._load(V)
        self.restrict(self._V)

    def _mean(self, u: Array) -> Array:
        axes = -1 if self.grid.ndim == 1 else (-2, -1)
        return u.sum(axes, keepdims=True) / self.grid.size

    def _weight_of_scaled(self, u: Array) -> Array:
        p, mean = self.p, self._mean(u)
        w = v = u - mean
        for j in reversed(range(p)):  # Horner's rule; the scale already holds 1 / (p + 2)
            w = w + math.comb(p, j) * (p + 2) / (j + 2) * power(mean, p - j)
            if j:
                w *= v
        return -w if self.negative else w
