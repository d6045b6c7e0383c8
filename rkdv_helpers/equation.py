"""The family from KdV to Rosenau-KdV: its operators, nonlinear term and invariants."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, integer, real
from ._own_derivative import checked_L, obeys_product_rule
from ._own_term import OwnDerivative, OwnTerm
from .grid import Grid
from .nonlinear import MassKeepingTerm, NonlinearTerm
from .symbols import Symbols as Symbols  # programs import it from here
from .symbols import checked_symbols


@dataclass(frozen=True)
class Equation:
    """A dispersive wave equation, in 1D or 2D. The defaults give the paper's.

    ::

        u_t - rlw Lap u_t + rosenau Lap^2 u_t + kdv Lap u_x - kawahara Lap^2 u_x
            + (advection + nonlinear u^p) L u = g

    ``L`` is ``d/dx`` in 1D and ``d/dx + d/dy`` in 2D. KdV is
    ``Equation(rosenau=0, advection=0, nonlinear=6)`` and BBM ``Equation(rosenau=0, rlw=1, kdv=0)``.
    The schemes know an equation only through `symbols` and `nonlinear_term`. So a subclass may
    override `symbols` for another linear part, and `skew_form` for another nonlinear term.

    Parameters
    ----------
    p : int
        The power in the nonlinear term, at least 1.
    rlw, rosenau : float
        ``1 + rlw k^2 + rosenau k^4`` must be positive for every wavenumber k. So `rosenau` is not
        negative, and `rlw` is not negative or else greater than ``-2 sqrt(rosenau)``.
    kdv, kawahara, nonlinear, advection : float
        Any real numbers.
    """

    p: int = 1
    rlw: float = 0
    kdv: float = 1
    kawahara: float = 0
    nonlinear: float = 1
    rosenau: float = 1
    advection: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", integer("p", self.p, least=1))
        for name in ("rlw", "kdv", "kawahara", "nonlinear", "rosenau", "advection"):
            object.__setattr__(self, name, real(name, getattr(self, name)))
        ill_posed = (
            "makes the equation ill-posed: 1 + rlw k^2 + rosenau k^4, the factor of u_t, "
            "vanishes at some wavenumber k."
        )
        if self.rosenau < 0:
            raise ValueError(f"rosenau = {self.rosenau:g} {ill_posed} Choose rosenau >= 0.")
        least = -2 * math.sqrt(self.rosenau)
        if self.rlw < 0 and self.rlw <= least:
            cure = f"rlw > {least:g}" if least else "rlw >= 0"
            raise ValueError(
                f"rlw = {self.rlw:g} {ill_posed} With rosenau = {self.rosenau:g}, choose {cure}."
            )

    def symbols(self, grid: Grid, finite_difference: bool = False) -> Symbols:
        """Return the linear operators of ``M u_t + S u + nonlinear u^p L u = g``, mode by mode.

        Override this for another linear part. An operator's symbol is the factor by which it
        multiplies a Fourier coefficient: ``1j * k`` for d/dx, with k from ``grid.wavenumbers()``.

        Parameters
        ----------
        grid : Grid
            Build every array from it, and store none: it need not be the grid of the run. An L
            that is not exactly a derivative is also tried on a grid with twice the points.
        finite_difference : bool
            True if `LCFD` asks, which wants the symbols of differences. Otherwise ignore it.

        Returns
        -------
        M, S, L
            Each is a number, or an array that broadcasts to the shape of ``grid.fft(u)``. Each
            stands for a real operator, so its value at -k is the conjugate of that at k.

            - M is real and positive. The momentum is ``<M u, u>``.
            - S holds all other linear terms, the advection too. If it is imaginary, the momentum
              is kept. A positive real part is damping: the mode decays at the rate
              ``S.real / M``, and the momentum with it. A negative one makes the mode grow.
            - L is imaginary. It is a constant combination of first derivatives, or approximates
              one as the grid is refined, as a central difference does.

        Examples
        --------
        Benjamin-Ono's dispersion ``k |k|``, with the viscous term ``- 0.1 u_xx`` on the left.

        >>> import numpy as np
        >>> from rkdv_helpers import Equation, Gauss, Grid, solve
        >>> class ViscousOno(Equation):
        ...     def symbols(self, grid, finite_difference=False):
        ...         k = grid.wavenumbers()
        ...         return 1, -1j * k * np.abs(k) + 0.1 * k**2, 1j * k
        >>> run = solve(ViscousOno(), Grid([(0, 2 * np.pi)], 64), np.sin, 0.1, 1, Gauss())
        >>> print(f"{run.momentum[1] / run.momentum[0]:.2f}")
        0.79
        """
        L = grid.symbol_sum(1, finite_difference)
        lap = grid.symbol_sum(2, finite_difference)
        dx = grid.symbol(1, 0, finite_difference)
        return Symbols(
            M=1 - self.rlw * lap + self.rosenau * lap**2,
            S=self._dispersion(lap) * dx + self.advection * L,
            L=L,
        )

    def skew_form(self, grid: Grid, w: Array, v: Array) -> Array:
        """Return ``N(w) v`` in grid values, where ``N(u) u`` is the nonlinear term::

            N(w) v = a L v + L (a v),    a = nonlinear w^p / (p + 2)

        Override this for another term. It must be linear and antisymmetric in `v` for every `w`.
        With any function a(w), the block above stands for ``(2 a + u da/du) L u``. `LCNMP` and
        `Gauss` serve such a subclass; ``keep_mass``, `LCFD`, `energy` and `solitary_wave` do not.
        """
        L = _advection_symbol(self, grid)
        w, v = grid.sample(w, name="w"), grid.sample(v, name="v")
        a = self.nonlinear * w**self.p / (self.p + 2)
        return a * grid.apply(L, v) + grid.apply(L, a * v)

    def nonlinear_term(
        self, grid: Grid, finite_difference: bool = False, keep_mass: bool = False
    ) -> NonlinearTerm:
        """Return the term of `skew_form` on `grid`, as a scheme needs it: in Fourier space."""
        if not _overrides(self, "skew_form"):
            L = _advection_symbol(self, grid, finite_difference)
            if keep_mass:
                return MassKeepingTerm(grid, L, self.p, self.nonlinear)
            if _overrides(self, "symbols") and not obeys_product_rule(L, grid):
                return OwnDerivative(grid, L, self.p, self.nonlinear)
            return NonlinearTerm(grid, L, self.p, self.nonlinear)
        if finite_difference or keep_mass:
            what = "LCFD's finite-difference form" if finite_difference else "keep_mass=True"
            raise ValueError(
                f"{what} is derived for the term u^p L u, but {type(self).__name__} overrides "
                "skew_form. Use LCNMP(), LCNMP(corrector=True) or Gauss()."
            )
        return OwnTerm(grid, self.skew_form, f"{type(self).__name__}.skew_form")

    def momentum(self, grid: Grid, u: ArrayLike, finite_difference: bool = False) -> float:
        """Return ``P = <M u, u>``; for the paper's equation that is ``||u||^2 + ||Lap u||^2``.

        The spectral Laplacian gives the momentum that `LCNMP` and `Gauss` keep;
        `finite_difference` gives the one that `LCFD` keeps.
        """
        root_M_u = grid.apply(np.sqrt(checked_symbols(self, grid, finite_difference).M), u)
        return grid.inner(root_M_u, root_M_u)

    def energy(self, grid: Grid, u: ArrayLike) -> float:
        """Return the energy H of the 1D equation, which is ``M u_t = -d/dx (dH/du)``::

            H = integral of (advection u^2 - kdv u_x^2 - kawahara u_xx^2) / 2
                + nonlinear u^(p+2) / ((p + 1) (p + 2))

        The equation conserves H. The schemes keep it only to their order of accuracy.
        """
        self.require_family("The energy")
        if grid.ndim != 1:
            raise ValueError(
                "The energy is defined in 1D only: the 2D equation mixes d/dx and d/dx + d/dy, "
                "so it lacks that Hamiltonian form. Use the momentum or the mass."
            )
        u = grid.sample(u)
        linear = grid.apply(self.advection + self._dispersion(grid.symbol(2)), u)
        return grid.inner(u, linear / 2 + self.nonlinear_term(grid).weight(u) * u / (self.p + 1))

    def require_family(self, what: str) -> None:
        """Refuse `what`, a formula in the coefficients, if a subclass has changed the operators."""
        for name in ("symbols", "skew_form", "nonlinear_term"):
            if _overrides(self, name):
                raise ValueError(
                    f"{what} follows from the coefficients, but {type(self).__name__} overrides "
                    f"{name}. Express the equation by Equation's coefficients, or derive your own."
                )

    def _dispersion(self, lap: Array) -> Array:
        return self.kdv * lap - self.kawahara * lap**2


def _overrides(equation: Equation, name: str) -> bool:
    return getattr(type(equation), name) is not getattr(Equation, name)


def _advection_symbol(equation: Equation, grid: Grid, finite_difference: bool = False) -> Array:
    """Return L for the term ``u^p L u``, whose skew form rests on the product rule."""
    if not _overrides(equation, "symbols"):
        return grid.symbol_sum(1, finite_difference)
    if not equation.nonlinear:  # then L is not used, and may be anything
        return checked_symbols(equation, grid, finite_difference).L
    return checked_L(equation, grid, finite_difference)
