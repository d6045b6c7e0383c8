"""The other contenders in the races. Each gets a Fourier state and the conservative form.

`effort` is a number of steps or, for an adaptive method, sets its tolerance: 8 units halve it.
"""

import importlib

import numpy as np
from scipy.integrate import DOP853, solve_ivp


class Track:
    """A problem with p = 1, as ``dU/dt = rate U + nonlinear(U)``, where U is a flat vector."""

    def __init__(self, equation, grid, u0, t_end):
        self.equation, self.grid, self.u0, self.t_end = equation, grid, u0, t_end
        self.M, S, L = equation.symbols(grid)
        self.rate = (-S / self.M).ravel()
        self.from_square = (-equation.nonlinear * L / (2 * self.M)).ravel()

    def start(self):
        return self.grid.fft(self.u0).ravel()

    def values(self, U):
        return self.grid.ifft(U.reshape(self.M.shape))

    def nonlinear(self, U):
        u = self.values(U)
        return self.from_square * self.grid.fft(u * u).ravel()

    def slope(self, t, U):
        return self.rate * U + self.nonlinear(U)


def tolerance(effort):
    return 1e-4 * 2 ** (-effort / 8)


def dop853(rtol_over_atol, track, effort):
    atol, U = tolerance(effort), track.start()
    rtol = max(rtol_over_atol * atol, 3e-14)
    solution = solve_ivp(track.slope, (0, track.t_end), U, "DOP853", atol=atol, rtol=rtol)
    return track.values(solution.y[:, -1])


def relaxed(track, steps):
    """DOP853's twelve stages at a fixed step, with Ketcheson's (2019) relaxation.

    Each update is stretched to keep the momentum, and time advances in proportion. The step is
    adjusted on the way so as to end at `t_end`, which the last one misses only by its own error.
    """
    U, t = track.start(), 0.0
    weight = track.M.copy()
    weight[..., 1:-1] *= 2  # the real FFT lists one of each pair of modes
    weight = weight.ravel()
    a, b = DOP853.A, DOP853.B
    slopes = np.empty((len(b), len(U)), complex)
    pairs = slopes.view(float)
    for left in range(steps, 0, -1):
        dt = (track.t_end - t) / left
        for i in range(len(b)):
            slopes[i] = track.slope(t, U + (dt * a[i, :i] @ pairs[:i]).view(complex))
        d = (dt * b @ pairs).view(complex)
        Md = weight * d
        gamma = -2 * np.vdot(U, Md).real / np.vdot(d, Md).real
        if not 0.5 < gamma < 2:
            raise FloatingPointError("The step is too long to be relaxed.")
        U, t = U + gamma * d, t + gamma * dt
    return track.values(U)


def rkstiff_class(name):
    return getattr(importlib.import_module(f"rkstiff.{name.lower()}"), name)


def rkstiff_fixed(name, track, steps):
    stepper, U = rkstiff_class(name)(track.rate, track.nonlinear), track.start()
    for _ in range(steps):
        U = stepper.step(U, track.t_end / steps)
    return track.values(U)


def rkstiff_adaptive(name, track, effort):
    from rkstiff.solveras import SolverConfig

    config = SolverConfig(epsilon=100 * tolerance(effort))
    stepper = rkstiff_class(name)(track.rate, track.nonlinear, config=config)
    U = stepper.evolve(track.start(), 0, track.t_end, store_data=False)
    return track.values(U)
