"""The generalized Rosenau-KdV family: its coefficients, symbols and momentum."""

from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import ArrayLike

from ._arguments import Array, integer, real
from .grid import Grid


class Symbols(NamedTuple):
    """The constant-coefficient operators of ``M u_t + S u + nonlinear u^p L u = g``, per mode."""

    M: Array
    """``1 - rlw Lap + Lap^2``: real and positive."""
    S: Array
    """``(kdv Lap - kawahara Lap^2) d/dx + L``: imaginary."""
    L: Array
    """``d/dx + d/dy``: imaginary."""


@dataclass(frozen=True)
class Equation:
    """An equation of the Rosenau family, in 1D or 2D. The defaults give the paper's.

    ::

        u_t - rlw Lap u_t + Lap^2 u_t + kdv Lap u_x - kawahara Lap^2 u_x
            + (1 + nonlinear u^p) L u = g

    ``L`` is ``d/dx`` in 1D and ``d/dx + d/dy`` in 2D.

    Parameters
    ----------
    p : int
        The power in the nonlinear term, at least 1.
    rlw : float
        Greater than -2, so that ``1 + rlw k^2 + k^4`` is positive for every wavenumber.
    kdv, kawahara, nonlinear : float
        Any real numbers.
    """

    p: int = 1
    rlw: float = 0
    kdv: float = 1
    kawahara: float = 0
    nonlinear: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", integer("p", self.p, least=1))
        for name in ("rlw", "kdv", "kawahara", "nonlinear"):
            object.__setattr__(self, name, real(name, getattr(self, name)))
        if self.rlw <= -2:
            raise ValueError(
                f"rlw = {self.rlw:g} makes the equation ill-posed: 1 + rlw k^2 + k^4, the factor "
                "of u_t, vanishes at some wavenumber k. Choose rlw > -2."
            )

    def symbols(self, grid: Grid, finite_difference: bool = False) -> Symbols:
        """Return the equation's linear operators on `grid`, spectral or by finite differences."""
        L = grid.symbol_sum(1, finite_difference)
        lap = grid.symbol_sum(2, finite_difference)
        dx = grid.symbol(1, 0, finite_difference)
        return Symbols(
            M=1 - self.rlw * lap + lap**2,
            S=(self.kdv * lap - self.kawahara * lap**2) * dx + L,
            L=L,
        )

    def momentum(self, grid: Grid, u: ArrayLike, finite_difference: bool = False) -> float:
        """Return ``P = ||u||^2 - rlw <Lap u, u> + ||Lap u||^2`` in the grid's inner product.

        The spectral Laplacian gives the momentum that `LCNMP` and `Gauss` keep;
        `finite_difference` gives the one that `LCFD` keeps.
        """
        lap_u = grid.apply(grid.symbol_sum(2, finite_difference), u)
        return grid.inner(u, u) - self.rlw * grid.inner(lap_u, u) + grid.inner(lap_u, lap_u)
