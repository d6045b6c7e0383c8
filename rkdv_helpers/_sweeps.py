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
    next_change : float
        The change to come, if the iteration keeps its pace. It is about the error that is left.
    """

    def __init__(self, size: float) -> None:
        self.size = size
        self.count = 0
        self.change = self.next_change = math.inf
        self.shrinking = True

    def record(self, change: float) -> None:
        self.shrinking = change < self.change
        pace = change / self.change if self.count and self.shrinking else 1
        self.next_change = pace * change
        self.change = change
        self.count += 1

    @property
    def stalled(self) -> bool:
        """Whether round-off keeps the stages from getting any better."""
        return not self.shrinking and self.change <= STALLED * self.size

    @property
    def failed(self) -> bool:
        """Whether the iteration diverges, has overflowed or takes too long."""
        bounded = self.change <= 100 * self.size < math.inf
        return not bounded or self.count > MAX_ITERATIONS
