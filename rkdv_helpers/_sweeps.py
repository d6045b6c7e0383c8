"""How far an iteration has come, judged by the changes that its sweeps make."""

import math

from ._numerics import TOLERANCE

MAX_ITERATIONS = 200
STALLED = 30 * TOLERANCE  # a relative change below this that no longer shrinks is round-off


class Sweeps:
    """The record of one step's sweeps, on stages whose norm is about `size`.

    Attributes
    ----------
    count : int
        The sweeps so far.
    change : float
        The norm of what the last sweep changed.
    shrinking : bool
        Whether that was less than what the sweep before it changed.
    """

    def __init__(self, size: float) -> None:
        self.size = size
        self.count = 0
        self.change = math.inf
        self.shrinking = True
        self._paces: list[float] = []  # by which each sweep but the first has shrunk the change

    def record(self, change: float) -> None:
        self.shrinking = change < self.change
        if self.count:
            self._paces.append(change / self.change if self.shrinking else 1)
        self.change = change
        self.count += 1

    def next_change(self, memory: int = 1) -> float:
        """Return the change to come, at the slowest pace of the last `memory` sweeps."""
        return max(self._paces[-memory:], default=1) * self.change

    @property
    def stalled(self) -> bool:
        """Whether round-off keeps the stages from getting any better."""
        return not self.shrinking and self.change <= STALLED * self.size

    @property
    def failed(self) -> bool:
        """Whether the iteration diverges, has overflowed or takes too long."""
        bounded = self.change <= 100 * self.size < math.inf
        return not bounded or self.count > MAX_ITERATIONS
