"""What `plotting.movie` shows: the runs, checked and thinned, and a range of u that suits them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ._arguments import Array, brief
from .solver import Run

MOST_FRAMES = 71
MOST_RUNS = 4
EXPLODED = 5  # times the usual height


def checked_runs(runs: Any) -> dict[str, Run]:
    """Return the runs by their names. Each ends before its first state that is not finite."""
    if isinstance(runs, Run):
        runs = {"": runs}
    if not isinstance(runs, Mapping):
        raise TypeError(
            f'movie takes a Run, or several as {{"name": run, ...}}, not {brief(runs)}. To play '
            "your own arrays, pass Run(equation, grid, times, states)."
        )
    if not 1 <= len(runs) <= MOST_RUNS:
        raise ValueError(f"movie has room for 1 to {MOST_RUNS} runs, not {len(runs)}.")
    checked = {str(name): _checked_run(str(name), run) for name, run in runs.items()}
    if len({run.grid.ndim for run in checked.values()}) > 1:
        raise ValueError("The runs of one movie must be all 1D or all 2D.")
    end = max(run.times[-1] for run in checked.values())
    for name, run in checked.items():
        stopped_early = run.times[-1] < end and not math.isclose(run.times[-1], end)
        if len(run.times) < 3 and not stopped_early:
            raise ValueError(
                f"{_called(name)} has no state to show between its first and its last. "
                "Give solve a save_every that keeps some, such as save_every=1."
            )
    return checked


def film_times(runs: dict[str, Run]) -> Array:
    """Return the times of the frames: those of the longest run, thinned by an even stride."""
    saved = [run.times for run in runs.values()]
    longest = max(np.ptp(times) for times in saved)
    times = max((times for times in saved if math.isclose(np.ptp(times), longest)), key=len)
    stride = math.ceil((len(times) - 1) / (MOST_FRAMES - 1))
    end = max(run.times[-1] for run in runs.values())
    return np.append(times[:-1:stride], end)


def at_times(run: Run, times: Array) -> Run:
    """Return `run` with one state for each of `times`: the latest that it had saved by then."""
    round_off = 1e-6 * np.diff(times).min()
    latest = np.searchsorted(run.times, times + round_off, side="right") - 1
    latest = np.maximum(latest, 0)
    return replace(run, times=run.times[latest], states=run.states[latest])


def readable_range(runs: list[Run]) -> tuple[float, float]:
    """Return the lowest and the highest u to show. What has exploded has no say in them.

    The usual height is that of the tallest start, or the calmest run's median if that is more,
    as it is when a forcing raises waves from rest.
    """
    heights = [_heights(run) for run in runs]
    medians = [np.median(height[height > 0]) for height in heights if height.any()]
    usual = max(*(height[0] for height in heights), min(medians, default=0))
    is_sound = [height <= EXPLODED * usual for height in heights]
    shown = [run.states for run, sound in zip(runs, is_sound, strict=True) if sound.all()]
    if not shown:
        shown = [run.states[sound] for run, sound in zip(runs, is_sound, strict=True)]
    shown += [run.states[0] for run in runs]
    low = min(float(states.min()) for states in shown)
    high = max(float(states.max()) for states in shown)
    return (low, high) if low < high else (low - 1, high + 1)


def _heights(run: Run) -> Array:
    """Return how far each state reaches from the level of the first."""
    distances = np.abs(run.states - np.median(run.states[0]))
    return distances.reshape(len(run.times), -1).max(axis=1)


def _checked_run(name: str, run: Any) -> Run:
    if not isinstance(run, Run):
        raise TypeError(f"{_called(name)} must be a Run, as solve returns, not {brief(run)}.")
    times, states = np.asarray(run.times, dtype=float), np.asarray(run.states)
    if np.iscomplexobj(states) or states.ndim == run.grid.ndim + 2:
        raise ValueError(
            f"{_called(name)} is complex or has several fields, and movie draws one real field. "
            "Pass Run(None, run.grid, run.times, abs(run.states)), or run.states[:, 0] in its "
            "last place."
        )
    if times.ndim != 1 or states.shape != (len(times), *run.grid.shape):
        raise ValueError(
            f"{_called(name)} needs one state of shape {run.grid.shape} for each of its "
            f"{times.size} times, but its states have shape {states.shape}."
        )
    if not (np.isfinite(times).all() and (np.diff(times) > 0).all()):
        raise ValueError(f"{_called(name)} needs times that increase.")
    is_finite = np.isfinite(states).all(axis=tuple(range(1, states.ndim)))
    count = np.logical_and.accumulate(is_finite).sum()
    if not count:
        raise ValueError(f"{_called(name)} does not start with a finite state.")
    return replace(run, times=times[:count], states=states[:count].astype(float, copy=False))


def _called(name: str) -> str:
    return f"The run {name!r}" if name else "The run"
