"""The steps of `Gauss` without a tolerance: iterate the stage equations to round-off."""

from collections.abc import Callable, Iterator

import numpy as np

from ._arguments import Array
from ._numerics import TOLERANCE, norm
from ._sweeps import Sweeps
from .equation import Equation
from .grid import Grid
from .symbols import checked_symbols

SLACK = 10  # the last change may be this many tolerances, if the iteration shrinks it as fast


class ToRoundOff:
    """Solves the stage equations in Fourier space. The first axis of a stacked array is the stage.

    The linear part is solved exactly, with one small matrix per mode. That splits the stages into
    ``Y = linear + correction``, where `linear` is the response to U and to the forcing, and
    `correction` the response to the nonlinear term. Each sweep computes the correction again.

    The iteration converges the faster, the slower the flow that it has to account for. So a
    constant `drift`, about half the nonlinear term's top speed, is added to the linear part and
    taken off the nonlinear part. The equations stay what they were.
    """

    def __init__(
        self, equation: Equation, grid: Grid, dt: float, a: Array, b: Array, U: Array
    ) -> None:
        self.stages = len(b)
        self.weights = dt * b
        self.M, S, _ = checked_symbols(equation, grid)
        self.N = equation.nonlinear_term(grid)
        self.drift = self.N.drift(grid.ifft(U), followed(S, self.M, dt, self.stages))
        self.rate = -(S + self.drift) / self.M

        # One s-by-s matrix per mode: Y = R 1 U + R (dt a / M) sources, R = (I - dt rate a)^-1.
        R = np.linalg.inv(np.eye(self.stages) - dt * self.rate.reshape(-1, 1, 1) * a)
        self.from_state = R.sum(axis=2).T.reshape(self.stages, *U.shape).copy()
        self.from_sources = R @ (dt * a)
        self.from_sources /= self.M.reshape(-1, 1, 1)

        # What a step learns for the next one: where to start, and when to change the form.
        self.guess = np.zeros_like(self.from_state)  # of the correction
        self.guess_error = 0.0  # what the first sweep had to change
        self.aliasing = 0.0  # how far the change from one form to the other moved the stages

    def step(self, U: Array, g: Array | None) -> Array | None:
        """Return the next state, or None if the iteration fails. `g` is the stages' forcing."""
        linear, G = self.from_state * U, np.zeros(())
        if g is not None:
            G = self.N.fft(g)
            linear += self._respond(G)
        solution = self._iterate(linear)
        if solution is None:
            return None
        correction, sources = solution
        slopes = self.rate * (linear + correction) + (sources + G) / self.M
        new = U + (self.weights @ slopes.reshape(self.stages, -1)).reshape(U.shape)
        # Guess that every mode turns through the same angle again. That is exact for a
        # travelling wave, and unlike extrapolation it is harmless for long steps.
        self.guess = correction * np.exp(1j * (np.angle(new) - np.angle(U)))
        return new

    def _iterate(self, linear: Array) -> tuple[Array, Array] | None:
        """Return the correction, and the sources that produce it."""
        sweeps, correction = Sweeps(norm(linear)), self.guess
        for form in self._forms(sweeps):
            Y = linear + correction
            sources = self.drift * Y
            sources -= form(Y)
            last_correction, correction = correction, self._respond(sources)
            sweeps.record(norm(correction - last_correction))
            if sweeps.failed:
                return None
            if sweeps.count == 1:
                self.guess_error = sweeps.change
        return correction, sources

    def _forms(self, sweeps: Sweeps) -> Iterator[Callable[[Array], Array]]:
        """Yield the form of the nonlinear term for each sweep, until `sweeps` shows convergence."""
        goal = TOLERANCE * sweeps.size

        # The conservative form takes half the transforms. It will do until its aliasing would show.
        expected = self.guess_error
        while sweeps.shrinking and expected > max(SLACK * goal, self.aliasing):
            yield self.N.conservative
            expected = sweeps.next_change()

        # Only the skew-symmetric form keeps the momentum. Its first sweep measures the aliasing.
        can_measure = sweeps.count > 0 and sweeps.shrinking
        yield self.N
        if can_measure:
            self.aliasing = abs(sweeps.change - expected)

        while not sweeps.stalled and (sweeps.next_change() > goal or sweeps.change > SLACK * goal):
            yield self.N

    def _respond(self, sources: Array) -> Array:
        """Return the stage values that `sources` produce under the linear part alone."""
        per_mode = sources.reshape(self.stages, -1).T[:, :, None]
        result = np.empty_like(sources)
        np.matmul(self.from_sources, per_mode, out=result.reshape(self.stages, -1).T[:, :, None])
        return result


def followed(S: Array, M: Array, dt: float, stages: int) -> Array:
    """Return about 1 for a mode whose turns the stages can follow, and about 0 for a faster one."""
    return 1 / (1 + np.abs(dt * S / M / stages) ** 2)
