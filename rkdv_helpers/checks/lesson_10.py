"""Checks for lesson 10."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from .._arguments import Array
from ..equation import Equation
from ..grid import Grid
from ..lcnmp import LCNMP
from ..midpoint import MidpointSystem
from ..problems import Problem
from ..scheme import Forcing, Scheme
from .feedback import Answer, Feedback, compare, numbers
from .suspects import unextrapolated

_POINTS, _STEPS = 16, (50, 100)  # Exercise 10.5 is judged on this grid, with these steps to t = 1
_FASTEST = 4000  # with a larger |u|^p, a single step of that study can take seconds


def _forcing(x: Array, y: Array, t: float, a: int, b: int, p: int, scale: float = 1) -> Array:
    phase, K = a * x + b * y - t, a**2 + b**2
    return scale * (-(1 + K**2) - a * K + (a + b) * (1 + np.sin(phase) ** p)) * np.cos(phase)


def exercise_2(wave_forcing: Answer, seed: int = 0) -> None:
    rng = np.random.default_rng([10, seed])
    x, y = rng.uniform(0, 2 * np.pi, (2, 4, 5))
    # With a = 1 or a = b, different mistakes would give the same g.
    for t, sign, p in [(0.0, 1, 2), (round(rng.uniform(0.3, 2), 2), 1, 1), (1.3, -1, 3)]:
        a, b = (rng.permutation(4)[:2] + 2) * [1, sign]
        u, cosine, K = np.sin(a * x + b * y - t), np.cos(a * x + b * y - t), a**2 + b**2
        inertia, dispersion, Lu = -(1 + K**2) * cosine, -a * K * cosine, (a + b) * cosine
        right = _forcing(x, y, t, a, b, p)
        mistakes = {
            "the time derivatives have the wrong sign.": right - 2 * inertia,
            "Lap^2 u_t has the wrong sign.": right + 2 * K**2 * cosine,
            "Lap^2 multiplies u by the square of a^2 + b^2.": right + (K**2 - K) * cosine,
            "u_t is missing.": right + cosine,
            "Lap u_x has the wrong sign.": right - 2 * dispersion,
            "Lap u_x is missing.": right - dispersion,
            "Lap u_x has no y derivative outside the Laplacian.": right - b * K * cosine,
            "the nonlinear term is missing.": right - u**p * Lu,
            "the 1 of (1 + u^p) L u is missing.": right - Lu,
            "L u is u_x + u_y; u_y is missing.": right - (1 + u**p) * b * cosine,
            "the power of u is 1, where it should be p.": _forcing(x, y, t, a, b, 1),
            "the power of u is 2, where it should be p.": _forcing(x, y, t, a, b, 2),
            "the phase is a x + b y - t, with a minus sign.": _forcing(x, y, -t, a, b, p),
        }
        case = f"t = {t}, a = {a}, b = {b}, p = {p}"
        compare(wave_forcing(x.copy(), y.copy(), t, a, b, p), right, case, mistakes)


@dataclass
class _Watched:
    """`scheme`, which notes the shape of each grid that it is run on."""

    scheme: Scheme
    shapes: list[tuple[int, ...]] = field(default_factory=list)

    def __call__(
        self, equation: Equation, grid: Grid, u: Array, dt: float, forcing: Forcing
    ) -> Iterator[Array]:
        self.shapes.append(grid.shape)
        return self.scheme(equation, grid, u, dt, forcing)


def exercise_2b(wave_order: Answer, seed: int = 0) -> None:
    rng, sound = np.random.default_rng([10, 2, seed]), LCNMP("midpoint")
    cases: list[tuple[str, int, Scheme, float, int, int, int]] = [
        ("LCN-MP", 2, sound, 1, 1, 2, int(rng.integers(1, 3))),
        ("a first-order scheme", 1, unextrapolated, 1, 2, 1, 1),
        ("a forcing with a slip", 0, sound, rng.uniform(1.01, 1.05), 1, 2, 2),
        ("LCN-MP", 2, sound, 1, 1, -int(rng.integers(4, 6)), 3),
    ]
    for name, order, scheme, scale, a, b, p in cases:
        case, watched = f"{name} with a = {a}, b = {b}, p = {p}", _Watched(scheme)
        result = numbers(wave_order(watched, partial(_forcing, scale=scale), a, b, p), case, ())
        if abs(result - order) > 0.1:
            if not watched.shapes:
                raise Feedback(f"For {case}, the given scheme is never run.")
            if np.any(np.array(watched.shapes) <= 2 * (p + 1) * np.abs([a, b])):
                raise Feedback(
                    f"For {case}, the grid has too few points, so space error hides the order. "
                    "The nonlinear term needs more than 2 (p + 1) max(|a|, |b|)."
                )
        compare(result, order, case, atol=0.1)


def exercise_3(predicted_error: Answer, seed: int = 0) -> None:
    rng, k = np.random.default_rng([10, seed]), 2 * np.pi
    for n, t in zip((8, *rng.integers(9, 40, 2)), rng.uniform(0.8, 2, 3).round(2), strict=True):
        kappa = 2 * n * np.sin(k / (2 * n))
        ratio, decay = (1 + 4 * k**4) / (1 + 4 * kappa**4), np.exp(-t)
        right = (ratio - 1) * (1 - decay)
        mistakes = {
            "the ratio is upside down; the scheme divides by 1 + 4 kappa^4.": right / ratio,
            "the error starts at 0 and accumulates; integrate from 0 to t.": (ratio - 1) * decay,
            "this is a(t); subtract it from exp(-t).": 1 - ratio * (1 - decay),
        }
        compare(predicted_error(n, t), right, f"N = {n}, t = {t}", mistakes, rtol=1e-3)


def _problem(result: Any, p: int) -> Problem:
    if not isinstance(result, Problem) or result.exact is None or len(result.bounds) != 2:
        raise Feedback("Return a problems.Problem with two pairs of bounds and an `exact`.")
    if result.equation != Equation(p=p):
        raise Feedback(f"For p = {p}, the problem's equation must be Equation(p={p}).")
    return result


def _exact(problem: Any, grid: Grid, t: float, shift: tuple[float, float] = (0, 0)) -> Array:
    x, y = grid.coords
    return numbers(problem.exact(x + shift[0], y + shift[1], t), "`exact`", grid.shape)


def _require_periodic_and_initial(problem: Problem, grid: Grid, t: float, case: str) -> None:
    u, (l1, l2) = _exact(problem, grid, t), grid.lengths
    if not all(np.allclose(_exact(problem, grid, t, shift), u) for shift in [(l1, 0), (0, l2)]):
        raise Feedback(f"For {case}, u is not periodic on the box.")
    if not np.allclose(grid.sample(problem.initial, name="initial"), _exact(problem, grid, 0)):
        raise Feedback(f"For {case}, `initial` is not `exact` at t = 0.")


class _Residual:
    """What `problem.exact` leaves over in the equation at time t, and the terms that it has.

    All are divided by 1 + Lap^2, which keeps round-off small.
    """

    def __init__(self, problem: Problem, grid: Grid, t: float) -> None:
        self.grid, self.M = grid, problem.equation.symbols(grid).M
        small, p, d = 1e-4, problem.equation.p, grid.derivative
        u = _exact(problem, grid, t)
        u_t = (_exact(problem, grid, t + small) - _exact(problem, grid, t - small)) / (2 * small)
        u_x, u_y, lap = d(u, 1, 0), d(u, 1, 1), grid.symbol_sum(2)
        terms = {
            "u_t + Lap^2 u_t": grid.apply(self.M, u_t),
            "u_t": u_t,
            "Lap^2 u_t": grid.apply(lap**2, u_t),
            "Lap u_x": grid.apply(lap, u_x),
            "L u": u_x + u_y,
            "u^p L u": u**p * (u_x + u_y),
            "(1 + u^p) u_y": (1 + u**p) * u_y,
        }
        left = terms["u_t + Lap^2 u_t"] + terms["Lap u_x"] + terms["L u"] + terms["u^p L u"]
        g = grid.sample(problem.forcing, t, name="forcing") if problem.forcing else 0
        self.u, self.Lu = u, u_x + u_y
        self.terms = {name: self.divided(term) for name, term in terms.items()}
        self.value = self.divided(left - g)
        round_off = 1e-15 / small * grid.norm(u)  # of u_t; it matters for a low wave on a level
        self.noise = 1e-5 * max(map(grid.norm, self.terms.values())) + round_off

    def divided(self, term: Array) -> Array:
        return self.grid.apply(1 / self.M, term)

    def equals(self, other: Array | float) -> bool:
        return self.grid.norm(self.value - other) <= self.noise

    def is_multiple_of(self, name: str) -> bool:
        term = self.terms[name]
        return self.equals(np.vdot(term, self.value) / (np.vdot(term, term) or 1) * term)

    def vanishes_with(self, factor: Array) -> bool:
        """Return whether the equation would hold with `factor` in place of u^p."""
        return self.equals(self.terms["u^p L u"] - self.divided(factor * self.Lu))


def exercise_4(oblique_problem: Answer, seed: int = 0) -> None:
    rng = np.random.default_rng([10, 4, seed])
    for theta, p in [(rng.uniform(0.3, 0.6), 1), (np.pi / 4, 1), (rng.uniform(0.9, 1.1), 2)]:
        period, case = rng.uniform(130, 150), f"theta = {theta:.2f}, p = {p}"
        problem = _problem(oblique_problem(theta, p, period), p)
        if problem.forcing is not None:
            raise Feedback("The problem must have no forcing.")
        grid = Grid(problem.bounds, 160)
        direction = np.array([np.cos(theta), np.sin(theta)])
        if not np.allclose(grid.lengths * direction, period):
            raise Feedback(f"For {case}, crossing the box along x or y must add one period to z.")
        _judge_wave(problem, grid, direction, rng.uniform(1, 3), case)


def _judge_wave(problem: Problem, grid: Grid, direction: Array, t: float, case: str) -> None:
    """Test that `problem.exact` is a periodic wave in `direction`, and solves the equation."""
    u, (cos, sin) = _exact(problem, grid, t), direction
    if np.ptp(u) < 1e-3:
        raise Feedback(f"For {case}, the solution is flat, and no wave.")
    if not np.allclose(_exact(problem, grid, t, shift=(-sin, cos)), u):
        raise Feedback(f"For {case}, u must depend on x cos(theta) + y sin(theta) and t alone.")
    _require_periodic_and_initial(problem, grid, t, case)
    residual = _Residual(problem, grid, t)
    if residual.equals(0):
        return
    if residual.is_multiple_of("u_t + Lap^2 u_t"):
        raise Feedback(f"For {case}, the profile is right but its speed is not; rescale the time.")
    if residual.is_multiple_of("Lap u_x"):
        raise Feedback(f"For {case}, the 1D wave has the wrong kdv. What does Lap u_x become?")
    if residual.vanishes_with(u):
        raise Feedback(f"For {case}, this is the wave for p = 1; the 1D equation needs p too.")
    raise Feedback(f"For {case}, u does not solve the 2D equation.")


def exercise_5(sharp_test: Answer, seed: int = 0) -> None:
    rng = np.random.default_rng([10, 5, seed])
    cases = {}
    for p in (2, 3):
        l1, l2 = rng.uniform([3, 3.6], [3.4, 4]).round(2)
        problem, case = _problem(sharp_test(p, l1, l2), p), f"p = {p}, l1 = {l1}, l2 = {l2}"
        if not np.allclose(problem.bounds, [(0, l1), (0, l2)], rtol=1e-9):
            raise Feedback(f"For {case}, the bounds must be [(0, l1), (0, l2)].")
        _judge_manufacture(problem, case)
        cases[case] = problem
    for case, problem in cases.items():
        _judge_orders(problem, case)


def _judge_manufacture(problem: Problem, case: str) -> None:
    """Find what is wrong with u or g, without solving anything."""
    grid, t = Grid(problem.bounds, 4 * _POINTS), 0.3
    _require_periodic_and_initial(problem, grid, t, case)
    residual = _Residual(problem, grid, t)
    if not residual.equals(0):
        cause = _fault_of_forcing(residual) if problem.forcing else "The problem has no `forcing`."
        raise Feedback(f"For {case}, g is not the left side of the equation for your u. {cause}")
    height = _height(problem)
    if height**problem.equation.p > _FASTEST:
        finding = f"|u| reaches {height:.3g}, which is too much for the check's steps"
        raise Feedback(f"For {case}, {finding}. {_advice(problem)}")


def _fault_of_forcing(residual: _Residual) -> str:
    for name, term in residual.terms.items():
        if residual.equals(term):
            return f"It lacks the term {name}."
        if residual.equals(2 * term):
            return f"Its term {name} has the wrong sign."
    u = residual.u
    for power in (1, 2, 3):
        if residual.vanishes_with(u**power):
            return f"Its power of u is {power}, where it should be p."
        if residual.vanishes_with((u - u.mean()) ** power):
            return "Its factor u^p leaves out the constant part of u."
    if suspects := [name for name in residual.terms if residual.is_multiple_of(name)]:
        return f"It has a wrong factor in one of these terms: {'; '.join(suspects)}."
    return "Test it with `residual`, one term at a time."


def _judge_orders(problem: Problem, case: str) -> None:
    order = _order(problem, extrapolate=True)
    if not 1.8 < order < 2.2:
        found = f"shows the order {order:z.2f}" if np.isfinite(order) else "shows no order"
        raise Feedback(f"For {case}, the right code {found}. {_advice(problem)}")
    slipped = replace(problem, equation=replace(problem.equation, nonlinear=1.01))
    for name, posed, extrapolate in [
        ("the slip", slipped, True),
        ("`unextrapolated`", problem, False),
    ]:
        order = _order(posed, extrapolate)
        if order >= 1.5:
            finding = f"{name} shows the order {order:.2f}, which is not below 1.5"
            raise Feedback(f"For {case}, {finding}. {_advice(problem)}")


def _order(problem: Problem, extrapolate: bool) -> float:
    """Return the order of `LCNMP()` or of `unextrapolated`; NaN if a run loses the solution."""
    coarse, fine = (_error(problem, steps, extrapolate) for steps in _STEPS)
    with np.errstate(all="ignore"):  # a constant u has no error at all
        return float(np.log2(np.divide(coarse, fine)))


def _error(problem: Problem, steps: int, extrapolate: bool) -> float:
    """Return the error at t = 1. A run that grows is given up, since its steps get ever slower."""
    grid, tau = Grid(problem.bounds, _POINTS), 1 / steps
    system = MidpointSystem(problem.equation, grid, tau / 2)
    height = _height(problem)
    U = W = grid.fft(_exact(problem, grid, 0))
    for n in range(steps):
        t = (n + 0.5) * tau if n else 0.0
        g = grid.sample(problem.forcing, t, name="forcing") if problem.forcing else None
        half_step = system.increment(U, W, g)
        U = U + 2 * half_step
        W = U + half_step if extrapolate else U
        if np.abs(grid.ifft(U)).max() > 1.5 * height:
            return np.nan
    return np.abs(grid.ifft(U) - _exact(problem, grid, 1)).max()


def _height(problem: Problem) -> float:
    grid = Grid(problem.bounds, _POINTS)
    return max(np.abs(_exact(problem, grid, t)).max() for t in np.linspace(0, 1, 21))


def _advice(problem: Problem) -> str:
    """Say how u differs from a long, slow wave of height 1 on a level between 2 and 3.

    Such a u passes, and so do many others. But all advice leads to this one design, so that
    following one piece never calls for its opposite.
    """
    grid, times = Grid(problem.bounds, 4 * _POINTS), np.linspace(0, 1, 24)
    states = np.array([_exact(problem, grid, t) for t in times])
    levels = states.mean(axis=(1, 2))
    waves = states - levels[:, None, None]
    height = np.abs(waves).max()
    if height <= 1e-12 * np.abs(levels).max():
        cures = ["Your u is flat, so the nonlinear term is zero. Add a wave of height about 1."]
    else:
        rate = np.abs(np.diff(waves, axis=0)).max() / times[1] / height
        cures = [_on_height(height), _on_length(problem, waves), _on_rate(rate)]
    advice = " ".join(filter(None, [_on_level(levels), *cures]))
    last_resort = "Keep the level, and simplify the wave to one product of sines, times exp(-t)."
    return f"The forcing is right. {advice or last_resort}"


def _on_level(levels: Array) -> str:
    if np.ptp(levels) > 0.01:
        return "The mean of your u changes in time. Put the wave on a constant level of 2 or 3."
    level = levels.mean()
    if level > 3.1:
        return f"Your level, the mean of u, is {level:.3g}. Take a constant level of 2 or 3."
    if level < 1.9:
        return (
            f"The mean of your u is {round(level, 2):z.3g}. Put the wave on a constant level of 2 "
            "or 3: that enlarges the factor u^p, and changes no derivative of u."
        )
    return ""


def _on_height(height: float) -> str:
    if 0.3 < height < 1.3:
        return ""
    return f"Your wave reaches {height:.3g} from the mean. Give it a height of about 1."


def _on_length(problem: Problem, waves: Array) -> str:
    cure = "Take a sine wave with one period along each side."
    if not _Residual(problem, Grid(problem.bounds, _POINTS), 0.3).equals(0):
        return f"The check's {_POINTS} points do not resolve u. {cure}"
    power = np.abs(np.fft.fft2(waves)) ** 2
    in_longest = power[:, [-1, 0, 1]][:, :, [-1, 0, 1]].sum() / power.sum()
    return f"Your u has short waves, which make Lap^2 u_t large. {cure}" if in_longest < 0.9 else ""


def _on_rate(rate: float) -> str:
    cure = "Let it change at a moderate rate, such as that of exp(-t)."
    if rate < 0.05:
        return f"Your wave hardly changes in time, so there is little time error to measure. {cure}"
    return f"Your wave changes fast, which makes Lap^2 u_t large. {cure}" if rate > 2.1 else ""
