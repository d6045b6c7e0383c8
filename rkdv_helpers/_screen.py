"""The figure on which `plotting.movie` plays its runs: a panel for each, on the same axes."""

import math
from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from numpy.typing import ArrayLike

from ._arguments import Array
from .solver import Run

WAVE_COLOURS = "RdBu_r"  # white at the level of rest, so a dark theme can invert it
BANDS = 41  # of colour in a film, since bands take far fewer bytes than smooth shades

Exact = Callable[[Array, float], ArrayLike]


class Screen:
    """A figure whose `moving` artists `draw` sets. Each run has one state for each of `times`."""

    def __init__(
        self,
        runs: dict[str, Run],
        times: Array,
        u_range: tuple[float, float],
        exact: Exact | None,
        settings: dict[str, Any],
    ) -> None:
        self.runs, self.times, self.u_range, self.exact = runs, times, u_range, exact
        self.decimals = _decimals(times)
        self.momenta = [_momenta(run) for run in runs.values()]
        self.is_1d = next(iter(runs.values())).grid.ndim == 1
        self.waves: list[Any] = []
        self.dashes: list[Any] = []
        axes = self._lay_out_lines() if self.is_1d else self._lay_out_maps()
        self.titles = []
        for ax in axes:
            ax.set(**settings)
            ax.label_outer()
            # Not a title, which Matplotlib would place anew for each frame.
            text = ax.text(0, 1.03, "", transform=ax.transAxes, va="bottom", fontsize="medium")
            text.set_parse_math(False)
            self.titles.append(text)
        self.moving: list[Artist] = [*self.waves, *self.dashes, *self.titles]

    def time_text(self, t: float) -> str:
        """Return `t` with as many decimals as tell the frames apart."""
        return f"{t:.{self.decimals}f}"

    def draw(self, frame: int) -> None:
        """Show each run's state at ``times[frame]``."""
        low, high = self.u_range
        far = 100 * (high - low)  # out of sight, but still a number that can be drawn
        for panel, run in enumerate(self.runs.values()):
            u = run.states[frame]
            if self.is_1d:
                self.waves[panel].set_ydata(u.clip(low - far, high + far))
            else:
                self.waves[panel].set_data(u.clip(low, high).T)
            if self.exact:
                t = run.times[frame]
                self.dashes[panel].set_ydata(run.grid.sample(self.exact, t, name="exact"))
            self.titles[panel].set_text(self._title(run, self.momenta[panel], frame))

    def _title(self, run: Run, momenta: Array | None, frame: int) -> str:
        t, clock = run.times[frame], self.time_text(run.times[frame])
        has_stopped = t == run.times[-1] < self.times[frame] and not math.isclose(t, self.times[-1])
        parts = [f"stopped at t = {t:g}" if has_stopped else f"t = {clock}"]
        if momenta is not None:
            parts.insert(0, f"momentum {momenta[frame]:#.10g}")
        return ("     " if self.is_1d else "\n").join(parts)

    def _lay_out_lines(self) -> list[Axes]:
        count = len(self.runs)
        self.figure, axes = plt.subplots(
            count, squeeze=False, sharex=True, sharey=True, figsize=(6.4, 1.5 + 1.2 * count)
        )
        low, high = self.u_range
        margin = 0.06 * (high - low)
        for panel, (name, run) in enumerate(self.runs.items()):
            ax, (x,) = axes[panel, 0], run.grid.coords
            if self.exact:
                self.dashes += ax.plot(x, run.states[0], "k--", linewidth=1, label="exact")
            self.waves += ax.plot(x, run.states[0], f"C{panel}")
            ax.set(ylabel="$u$", ylim=(low - margin, high + margin))
            ax.set_title(name, loc="right", color=f"C{panel}", fontweight="bold", y=1, pad=6)
            ax.grid(False)
        lefts, rights = zip(*(run.grid.bounds[0] for run in self.runs.values()), strict=True)
        ax.set(xlabel="$x$", xlim=(min(lefts), max(rights)))
        if self.exact:
            self.figure.legend(handles=self.dashes[:1], loc="lower right", frameon=False)
        return list(axes[:, 0])

    def _lay_out_maps(self) -> list[Axes]:
        count = len(self.runs)
        size = (1.7 + 2.7 * count, 3.7)
        self.figure, axes = plt.subplots(
            1, count, squeeze=False, sharex=True, sharey=True, figsize=size, layout="constrained"
        )
        first = next(iter(self.runs.values()))
        norm = centred(float(np.median(first.states[0])), *self.u_range)
        colours = plt.get_cmap(WAVE_COLOURS, BANDS)
        for ax, (name, run) in zip(axes[0], self.runs.items(), strict=True):
            # Each grid point lies in the middle of its pixel.
            edges = np.array(run.grid.bounds) - np.array(run.grid.h)[:, None] / 2
            picture = ax.imshow(
                run.states[0].T,
                cmap=colours,
                norm=norm,
                origin="lower",
                extent=tuple(edges.ravel()),
                aspect="equal" if max(run.grid.lengths) < 3 * min(run.grid.lengths) else "auto",
                interpolation="bilinear",
                interpolation_stage="data",
            )
            self.waves.append(picture)
            ax.set_title(name, loc="left", fontweight="bold", y=1, pad=36)
            ax.set(xlabel="$x$", frame_on=False)
            ax.grid(False)
        axes[0, 0].set(ylabel="$y$")
        low, high = self.u_range
        fits = all(
            low <= run.states.min() <= run.states.max() <= high for run in self.runs.values()
        )
        label = "$u$" if fits else "$u$, cut off at the ends of this scale"
        self.figure.colorbar(picture, ax=axes, label=label).ax.set_ylim(low, high)
        return list(axes[0])


def centred(level: float, low: float, high: float) -> Normalize:
    """Return a colour scale that covers `low` to `high`, with `level` in its middle."""
    reach = max(high - level, level - low) or 1
    return Normalize(level - reach, level + reach)


def _decimals(times: Array) -> int:
    """Return the fewest decimals that give each time to a fifth of the shortest interval."""
    tolerance = np.diff(times).min() / 5
    return next((n for n in range(17) if np.abs(times.round(n) - times).max() < tolerance), 17)


def _momenta(run: Run) -> Array | None:
    """Return the momenta of `run`, unless a learner's own equation defines none."""
    if not hasattr(run.equation, "momentum"):
        return None
    with np.errstate(all="ignore"):
        return run.momentum
