"""`movie`, against `animate` drawing the whole of the same figure for each frame."""

from unittest import mock

import matplotlib
import numpy as np

from rkdv_helpers import Equation, Grid, plotting, solitary_wave, solve

from ..lessons.runner import captured
from . import race

animate = plotting.animate


def size_of_film(runs):
    with captured() as (_, figures):
        plotting.movie(runs, "A film.")
    return len(figures[0])


def size_when_all_is_redrawn(runs):
    def whole(figure, draw, frames, alt, **_):
        animate(figure, draw, frames, alt)

    with mock.patch.object(plotting, "animate", whole):
        return size_of_film(runs)


if __name__ == "__main__":
    matplotlib.use("Agg")
    plotting.use_style()
    line, plane = Grid([(-50, 50)], 256), Grid([(-30, 30), (-30, 30)], 96)
    wave = solve(Equation(), line, solitary_wave(Equation()), 0.1, 70, save_every=10)
    x, y = plane.coords
    hump = solve(Equation(), plane, np.exp(-(x**2 + y**2) / 16), 0.1, 14, save_every=2)
    for name, runs in {"1D": wave, "two in 1D": {"a": wave, "b": wave}, "2D": hump}.items():
        contenders = {f: lambda f=f, r=runs: f(r) for f in (size_of_film, size_when_all_is_redrawn)}
        seconds, sizes = race(contenders, rounds=3)
        quick, slow = seconds.values()
        size = sizes[size_of_film] // 1000
        print(f"{name}: {quick:.2f} s against {slow:.2f} s, ratio {slow / quick:.1f}; {size} kB")
