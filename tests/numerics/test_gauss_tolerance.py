"""Gauss collocation that stops its sweeps early, and rescales."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rkdv_helpers import (
    ConvergenceError,
    Equation,
    Gauss,
    Grid,
    convergence_study,
    problems,
    solitary_wave,
    solve,
)

from ..benchmarks.rivals import Track
from ..benchmarks.work_precision import ours, sweeps
from . import dense

KDV = problems.two_solitons().equation
RING = Grid([(0, 2 * np.pi)], 64)
LINE, BOX = Grid([(-40, 40)], 320), Grid([(0, 20), (0, 15)], (48, 33))
DATA = {
    "radiating": (KDV, LINE, lambda x: 0.5 * np.exp(-(x**2)), 0.02),
    "negative": (Equation(), LINE, lambda x: -0.5 * np.exp(-(x**2) / 9), 1),
    "large mean": (Equation(p=2), LINE, lambda x: 3 + 0.2 * np.exp(-(x**2) / 9), 0.2),
    "2D": (dense.general(3), BOX, lambda x, y: 0.4 + 0.3 * np.sin(np.pi * (x / 10 + y / 7.5)), 0.2),
}


def twins(*setting, tolerance, forcing=None):
    """Return the runs with the tolerance and without one."""
    return [solve(*setting, Gauss(tolerance=t), forcing) for t in (tolerance, None)]


def assert_both_invariants_stay(run):
    assert_allclose(run.momentum, run.momentum[0], rtol=1e-14)
    assert_allclose(run.mass, run.mass[0], rtol=1e-14)


@pytest.mark.parametrize("name", DATA)
@pytest.mark.parametrize("stages", [1, 4, 16])
def test_the_error_follows_the_tolerance_and_both_invariants_stay(name, stages):
    *setting, dt = DATA[name]
    converged = solve(*setting, dt, 10 * dt, Gauss(stages)).final
    for tolerance in (1e-4, 1e-8):
        run = solve(*setting, dt, 10 * dt, Gauss(stages, tolerance=tolerance), save_every=1)
        assert np.abs(run.final - converged).max() < 30 * tolerance * np.ptp(converged)
        assert_both_invariants_stay(run)


@pytest.mark.parametrize("grid", dense.GRIDS, ids=repr)
def test_both_invariants_stay_on_rough_data(grid):
    setting = dense.general(2), grid, 0.5 + dense.rough(grid), 0.05, 1
    run = solve(*setting, Gauss(tolerance=1e-4), save_every=1, warn=False)
    assert_both_invariants_stay(run)


def test_a_hard_step_after_an_easy_one():
    def kick(x, t):
        return 1 + 8 * np.sin(x) * (t > 0.25)

    setting = Equation(), Grid([(0, 2 * np.pi)], 32), np.zeros(32), 0.25, 2
    early, converged = twins(*setting, tolerance=1e-10, forcing=kick)
    assert_allclose(early.final, converged.final, rtol=0, atol=2e-9)


@pytest.mark.parametrize("level", [0, 10])
def test_a_level_does_not_loosen_the_tolerance(level):
    wave = solitary_wave(KDV, speed=1)(*LINE.coords)
    early, converged = twins(KDV, LINE, level + wave, 0.05, 2, tolerance=1e-7)
    assert_allclose(early.final, converged.final, rtol=0, atol=1e-6)


def test_a_forcing_that_starts_and_ends_at_rest():
    def pulse(x, t):
        return 20 * np.sin(np.pi * t) ** 7 * np.cos(np.pi * t) * np.exp(-(x**2) / 9)

    setting = Equation(kdv=0, advection=0), LINE, np.zeros(LINE.shape), 1, 1
    early, converged = twins(*setting, tolerance=1e-9, forcing=pulse)
    assert_allclose(early.final, converged.final, rtol=0, atol=1e-9)


def test_a_long_step_whose_sweeps_are_fast_and_slow_in_turn():
    setting = Equation(rosenau=0, kawahara=1), RING, lambda x: 1 + 0.3 * np.sin(x), 20, 20
    early, converged = (solve(*setting, Gauss(2, tolerance=t)).final for t in (1e-8, None))
    assert_allclose(early, converged, rtol=0, atol=1e-8)


def test_stages_that_are_tiny_beside_the_state():
    """The midpoint rule turns a very stiff mode by half a turn, so its stage is nearly zero."""
    setting = Equation(rosenau=0, kdv=1e6), RING, np.sin, 1, 1
    assert_allclose(
        solve(*setting, Gauss(1, tolerance=1e-12)).final, -RING.sample(np.sin), atol=1e-5
    )


def test_a_looser_tolerance_takes_fewer_sweeps():
    equation, grid, u0, dt = DATA["radiating"]
    track = Track(equation, grid, grid.sample(u0), 10 * dt)
    counts = [sweeps(partial(ours, Gauss(12, tolerance=t)), track, 10) for t in (1e-6, 1e-9, None)]
    assert counts[0] < counts[1] < 0.7 * counts[2]


@pytest.mark.parametrize("level", [0, 3, -1e-200])
@pytest.mark.parametrize("grid", [LINE, Grid([(0, 1)], 31), BOX], ids=repr)
def test_constant_data_stay_constant(grid, level):
    run = solve(Equation(p=2), grid, lambda *_: level, 0.01, 0.2, Gauss(tolerance=1e-9))
    assert_allclose(run.final, level, rtol=1e-14)


@pytest.mark.parametrize("stages", [1, 2, 3])
def test_a_forcing_keeps_the_order(stages):
    scheme = Gauss(stages, tolerance=1e-13)
    study = convergence_study(problems.example_1(), 16, [0.5, 0.25], scheme=scheme)
    assert study.rates[0] == pytest.approx(2 * stages, abs=0.15)


def test_a_forcing_from_rest_and_damping_are_not_rescaled_away():
    def bump(x, t=0):
        return np.exp(-(x**2) / 9)

    for equation, u0, forcing in [(Equation(), lambda x: 0, bump), (dense.damped(0.1), bump, None)]:
        early, converged = twins(equation, LINE, u0, 0.2, 2, tolerance=1e-10, forcing=forcing)
        assert_allclose(early.final, converged.final, rtol=0, atol=1e-8)
        assert np.ptp(early.momentum) > 1


def test_a_term_that_changes_the_mass_keeps_the_momentum():
    class Own(Equation):
        def skew_form(self, grid, w, v):
            a = w * (1 + np.cos(grid.coords[0]))
            return a * grid.derivative(v) + grid.derivative(a * v)

    setting = Own(), RING, lambda x: 0.5 + 0.3 * np.sin(x), 0.1, 1
    early, converged = twins(*setting, tolerance=1e-7)
    assert_allclose(early.final, converged.final, rtol=0, atol=1e-5)
    assert np.ptp(early.momentum) < 1e-14 and np.ptp(early.mass) > 0.01


@pytest.mark.parametrize("height", [5e-4, 1e-8])
def test_the_means_error_stays_out_of_a_small_wave(height):
    class Bottom(Equation):
        def skew_form(self, grid, w, v):
            a = w / 3 + height * np.cos(np.pi * grid.coords[0] / 20)
            return a * grid.derivative(v) + grid.derivative(a * v)

    setting = Bottom(), Grid([(-20, 20)], 64), np.ones(64), 0.5, 10
    early, converged = twins(*setting, tolerance=1e-4)
    assert np.abs(early.final - converged.final).max() < 1e-3 * np.ptp(converged.final)


def test_an_own_form_that_keeps_the_mass_still_does():
    class Same(Equation):
        def skew_form(self, grid, w, v):
            return super().skew_form(grid, w, v)

    _, *setting, dt = DATA["negative"]
    assert_both_invariants_stay(solve(Same(), *setting, dt, 10, Gauss(tolerance=1e-4)))


@pytest.mark.parametrize("name", ["negative", "2D"])
def test_the_round_off_of_a_stencil_is_no_damping(name):
    class FromStencils(Equation):
        def symbols(self, grid, finite_difference=False):
            M, S, L = super().symbols(grid, finite_difference)
            return [grid.fft(grid.ifft(symbol)) for symbol in (M, S, L)]

    equation, grid, u0, dt = DATA[name]
    own = FromStencils(**vars(equation))
    assert own.symbols(grid)[1].real.any()
    run = solve(own, grid, u0, dt, 10 * dt, Gauss(tolerance=1e-4))
    assert_both_invariants_stay(run)


def test_weak_damping_beside_a_stiff_term_is_no_round_off():
    equation, grid = dense.damped(1e-4, rosenau=0, kawahara=1), Grid([(-40, 40)], 4096)
    assert np.abs(equation.symbols(grid)[1]).max() > 1e11
    run = solve(equation, grid, DATA["negative"][2], 0.1, 1, Gauss(tolerance=1e-9))
    assert run.momentum[1] / run.momentum[0] == pytest.approx(np.exp(-2e-4), rel=1e-7)


def test_a_blow_up_from_aliasing_is_not_blamed_on_the_step_alone():
    def zabusky_kruskal(n):
        equation, grid = dense.damped(1e-3, rosenau=0, advection=0, kdv=0.022**2), Grid([(0, 2)], n)
        solve(equation, grid, lambda x: np.cos(np.pi * x), 0.01, 10, Gauss(tolerance=1e-6))

    with pytest.raises(ConvergenceError, match="not resolved in x by n = 48.*increase n"):
        zabusky_kruskal(48)
    zabusky_kruskal(192)


def test_too_long_a_step_is_refused_and_too_small_a_tolerance_means_round_off():
    equation, grid, u0, dt = DATA["negative"]
    with pytest.raises(ConvergenceError, match="Shorten the step") as refusal:
        solve(equation, grid, 200 * grid.sample(u0), 10, 10, Gauss(tolerance=1e-3))
    assert "increase n" not in "".join(refusal.value.__notes__)
    early, converged = (
        solve(equation, grid, u0, dt, 5, Gauss(8, tolerance=t)) for t in (1e-30, None)
    )
    assert_allclose(early.final, converged.final, rtol=0, atol=1e-13)


def test_bad_tolerances():
    for tolerance in (0, -1e-9, 1, np.nan, "tight"):
        with pytest.raises((ValueError, TypeError), match="tolerance"):
            Gauss(tolerance=tolerance)
    with pytest.raises(ValueError, match=r"by name: Gauss\(12, tolerance=1e-09\)"):
        Gauss(12, 1e-9)
    assert Gauss(12, 2**31).max_bytes == 2**31
