"""The steps of ``Gauss(tolerance=...)``: iterate only as far as needed, and then rescale."""

import math

import numpy as np

from ._arguments import Array
from ._numerics import TOLERANCE, is_round_off, norm
from ._rescaling import Rescaling
from ._stages import followed
from ._sweeps import Sweeps
from .equation import Equation
from .grid import Grid
from .symbols import checked_symbols

REFIT = 10  # steps after which the drift is fitted again, since a hump may have spread out


class ToTolerance:
    """Solves the stage equations for the increments ``Z_i = Y_i - U``, in Fourier space::

        Z = dt a F(U + Z),    F(Y) = (g - S Y - conservative(Y)) / M

    Each sweep is a simplified Newton step. It corrects Z by ``(I - dt rate a)^-1`` times the
    residual, where `rate` holds the linear part of F and a constant drift. The eigenvectors of
    `a` make that matrix diagonal for all modes at once. They are ill-conditioned for many stages,
    but the next residual repairs what they spoil. The first axis of a stacked array is the stage.

    A step is judged by its own sweeps alone: the last step may have been much easier.
    """

    def __init__(
        self,
        equation: Equation,
        grid: Grid,
        dt: float,
        a: Array,
        b: Array,
        U: Array,
        tolerance: float,
        is_forced: bool,
    ) -> None:
        stages = len(b)
        self.tolerance = tolerance
        self.dt_a = dt * a
        self.from_stages = np.linalg.solve(a.T, b)  # U^{n+1} = U^n + from_stages @ Z
        self.eigenvalues, self.vectors = np.linalg.eig(self.dt_a + 0j)
        self.to_vectors = np.linalg.inv(self.vectors)

        M, S, _ = checked_symbols(equation, grid)
        self.rescaling = None
        if not is_forced and _is_undamped(S, M, dt, U, tolerance):
            S = 1j * S.imag
            self.rescaling = Rescaling(M, grid, U)
        self.N = equation.nonlinear_term(grid)
        # A copy for each stage, since NumPy multiplies equal shapes faster than it broadcasts.
        self.S = np.array([S] * stages)
        self.minus_over_M = np.array([-1 / M + 0j] * stages)
        self.scratch = np.empty_like(self.S)  # on a large grid, new arrays cost much of a sweep
        self.followed = followed(S, M, dt, stages)
        self._fit_drift(U)

        self.guess = np.zeros_like(self.S)  # of what the nonlinear term adds to `_linear`
        self.steps = 0

    def step(self, U: Array, g: Array | None) -> Array | None:
        """Return the next state, or None if the iteration fails. `g` is the stages' forcing."""
        G = None if g is None else self.N.fft(g)
        Z = self._linear(U, G) + self.guess
        if not self._iterate(U, Z, G):
            return None
        increment = (self.from_stages @ Z.reshape(len(Z), -1)).reshape(U.shape)
        new = U + increment

        self.steps += 1
        if self.steps % REFIT == 0:
            self._fit_drift(new)
        self.guess = Z - self._linear(U, G)
        self.guess *= np.sign(new) * np.sign(U).conj()  # each mode turns as it just did
        return self.rescaling(new, increment) if self.rescaling else new

    def _iterate(self, U: Array, Z: Array, G: Array | None) -> bool:
        """Improve Z in place, and return whether it has met the tolerance."""
        Y = np.add(U, Z, out=self.scratch).reshape(len(Z), -1)
        sweeps = Sweeps(size=max(norm(Y), math.sqrt(len(Y)) * norm(U)))  # U and Z can cancel
        Y[:, 0] = 0  # a large mean must not excuse a large error in the wave
        goal = max(self.tolerance * norm(Y), TOLERANCE * sweeps.size)
        while True:
            correction = self._resolve(self._residual(U, Z, G))
            Z += correction
            sweeps.record(norm(correction))
            if sweeps.failed:
                return False
            # On a long step, fast and slow sweeps can alternate.
            if sweeps.next_change(memory=2) <= goal or sweeps.stalled:
                return True

    def _fit_drift(self, U: Array) -> None:
        rate = (self.S[0] + self.N.drift(self.N.ifft(U), self.followed)) * self.minus_over_M[0]
        self.diagonal = 1 / (1 - np.multiply.outer(self.eigenvalues, rate))
        self.from_state = self._resolve(np.multiply.outer(self.dt_a.sum(axis=1), rate))

    def _linear(self, U: Array, G: Array | None) -> Array:
        """Return what Z would be if the nonlinear term were just the drift."""
        Z = self.from_state * U
        if G is not None:
            Z -= self._resolve(np.tensordot(self.dt_a, self.minus_over_M * G, 1))
        return Z

    def _residual(self, U: Array, Z: Array, G: Array | None) -> Array:
        """Return ``dt a F(U + Z) - Z``."""
        Y = np.add(U, Z, out=self.scratch)
        slopes = self.N.conservative(Y)
        Y *= self.S
        slopes += Y
        if G is not None:
            slopes -= G
        slopes *= self.minus_over_M
        return np.subtract(_combine(self.dt_a, slopes, out=self.scratch), Z, out=slopes)

    def _resolve(self, stack: Array) -> Array:
        """Return ``(I - dt rate a)^-1 stack``, in the memory of `stack`."""
        parts = _combine(self.to_vectors, stack, out=self.scratch)
        parts *= self.diagonal
        return _combine(self.vectors, parts, out=stack)


def _is_undamped(S: Array, M: Array, dt: float, U: Array, tolerance: float) -> bool:
    """Return whether the real part of S is round-off, and can be left out of a step from U.

    Both must be asked: beside a very stiff S, true damping can be as small as round-off.
    """
    effect = dt * np.abs(S.real / M).max() * norm(U)
    return is_round_off(S.real, S) and effect <= tolerance * norm(U.ravel()[1:])


def _combine(weights: Array, stack: Array, out: Array) -> Array:
    """Return ``weights @ stack``, which sums over the stages, in the memory of `out`."""
    # For real weights, real arithmetic will do, at half the cost.
    rows = stack.reshape(len(stack), -1).view(weights.dtype)
    result = out.reshape(len(out), -1).view(weights.dtype)
    return np.matmul(weights, rows, out=result).view(complex).reshape(out.shape)
