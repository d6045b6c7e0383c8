"""Giving a state its initial momentum back, after a step that was solved only roughly."""

import math

import numpy as np

from ._arguments import Array
from ._numerics import TOLERANCE, norm
from .grid import Grid


class Rescaling:
    """Scales the states of a run, so that each has the momentum of its first state `U`.

    The momentum is ``mean^2 + wave^2``, where `wave` is the size of all other modes. As long as
    the steps leave the mean alone, only the wave is scaled, which keeps the mass too. Under a term
    that moves the mean, the whole state is scaled. Otherwise the mean's error would go into the
    wave, multiplied by ``mean / wave``.
    """

    def __init__(self, M: Array, grid: Grid, U: Array) -> None:
        copies = np.full(M.shape, 2.0)  # the real FFT lists one of each pair of modes
        copies[..., 0] = 1
        if grid.shape[-1] % 2 == 0:
            copies[..., -1] = 1
        self.weights = np.sqrt(copies * M)
        self.mean_weight = float(self.weights.flat[0])
        self.weights.flat[0] = 0
        self.first_mean, self.first_wave = self._sizes(U)
        self.shift = 0.0  # of the mean; summed here, because a large mean would swallow it

    def __call__(self, U: Array, increment: Array) -> Array:
        """Return `U` rescaled. The last step has added `increment` to it."""
        self.shift += self.mean_weight * increment.flat[0].real
        mean, wave = self._sizes(U)
        if not wave:
            return U
        # The shift has changed mean^2 by about 2 shift mean. Is that above the round-off of wave^2?
        if abs(self.shift) / wave * mean > TOLERANCE * wave:
            return math.hypot(self.first_mean, self.first_wave) / math.hypot(mean, wave) * U
        rescaled = self.first_wave / wave * U
        rescaled.flat[0] = U.flat[0]
        return rescaled

    def _sizes(self, U: Array) -> tuple[float, float]:
        return self.mean_weight * abs(U.flat[0]), norm(self.weights * U)
