"""The nonlinear term of a subclass of `Equation` that has its own L, or its own ``skew_form``."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._arguments import Array
from ._numerics import norm, transforms
from .grid import Grid
from .nonlinear import NonlinearTerm

WORST_ASYMMETRY = 1e-12  # relative; round-off leaves about 1e-16
LEVELS = 8  # the number of constant states over which `linearised` averages


class OwnDerivative(NonlinearTerm):
    """``strength u^p L u``, for an L that only approximates a derivative."""

    def conservative(self, Y: Array) -> Array:
        return self(Y)  # without the product rule, the cheaper form is another term


class OwnTerm(NonlinearTerm):
    """Presents ``form(grid, w, v)``, which acts on grid values, as a `NonlinearTerm`."""

    def __init__(self, grid: Grid, form: Callable[[Grid, Array, Array], Array], name: str) -> None:
        self.grid, self.form, self.name = grid, form, name
        self.fft, self.ifft = transforms(grid)
        self.uses = 0

    def freeze(self, W: Array) -> None:
        self.w = self.ifft(W)
        self.uses += 1
        # A fault may not show at the first w, which can be zero. So test at uses 1, 2, 4, 8, ...
        if self.uses.bit_count() == 1:
            self._require_antisymmetry(self.w)

    def apply(self, V: Array) -> Array:
        return self.fft(self._values(self.w, self.ifft(V)))

    def __call__(self, Y: Array) -> Array:
        if Y.ndim > self.grid.ndim:
            return np.array([self(state) for state in Y])
        self.freeze(Y)
        return self.fft(self._values(self.w, self.w))

    def conservative(self, Y: Array) -> Array:
        return self(Y)  # no cheaper form is known

    def linearised(self, u: Array) -> tuple[Array, Array]:
        """Measure the two symbols, by the form's response to a spike on constant states."""
        spike = np.zeros(self.grid.shape)
        spike.flat[0] = 1  # all of its Fourier coefficients are 1
        height = 1e-6 * (np.abs(u).max() or 1)
        on_v, on_w = np.zeros((2, *self.grid.shape))
        for level in np.quantile(u, (np.arange(LEVELS) + 0.5) / LEVELS):
            c = np.full(self.grid.shape, level)
            on_v += self._values(c, spike)
            on_w += (self._values(c + height * spike, c) - self._values(c, c)) / height
        return 1j * self.fft(on_v).imag / LEVELS, 1j * self.fft(on_w).imag / LEVELS

    def drift(self, u: Array, follows: Array) -> Array:
        on_v, on_w = self.linearised(u)
        return on_v + on_w

    def stiff_part(self) -> Array:
        return self.linearised(self.w)[0]  # a form may take more derivatives than M does

    def weight(self, u: Array) -> Array:
        raise ValueError(f"{self.name} need not have a weight or a single speed. Call it directly.")

    speed = weight

    def matrix(self, u: Array, L: Any) -> Any:
        raise ValueError(f"For the matrix of {self.name}, use matrices.skew_matrix.")

    def _values(self, w: Array, v: Array) -> Array:
        try:
            result = self.form(self.grid, w.copy(), v.copy())
        except (TypeError, ValueError) as error:  # the grid's methods call any argument "u"
            kind = TypeError if isinstance(error, TypeError) else ValueError
            low, high = f"{w.min():.3g}", f"{w.max():.3g}"
            which = f"w = {low}" if low == high else f"a w between {low} and {high}"
            raise kind(f"{self.name} fails for {which}: {error}") from error
        return self.grid.sample(result, name=f"the result of {self.name}")

    def _require_antisymmetry(self, w: Array) -> None:
        f, g = np.random.default_rng(0).standard_normal((2, *self.grid.shape))
        Nf, Ng = self._values(w, f), self._values(w, g)
        defect, size = abs(np.vdot(Nf, g) + np.vdot(f, Ng)), norm(Nf) * norm(g)
        if defect > WORST_ASYMMETRY * size:
            raise ValueError(
                f"{self.name} is not antisymmetric in v, so no step would keep the momentum: "
                f"<N(w) f, g> + <f, N(w) g> is a relative {defect / size:.0e}, not 0. Make it "
                "linear in v, from blocks such as a * grid.derivative(v) + grid.derivative(a * v)."
            )
