"""KdV, its relatives and a learner's own equation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import rkdv_helpers as rk
from rkdv_helpers import LCFD, LCNMP, Equation, Gauss, Grid, matrices, problems, solve
from rkdv_helpers.equation import Symbols

from . import dense

FAMILY = {  # each with the speed of a solitary wave, where that is free
    "KdV": (Equation(rosenau=0, advection=0, nonlinear=6), 0.5),
    "mKdV": (Equation(p=2, rosenau=0, advection=0, nonlinear=6), 0.2),
    "Kawahara": (Equation(rosenau=0, advection=0, kawahara=1), None),
    "BBM": (Equation(rosenau=0, rlw=1, kdv=0), 1.5),
}
RING = Grid([(0, 2 * np.pi)], 32)


@pytest.mark.parametrize("name", FAMILY)
@pytest.mark.parametrize(
    "scheme", [LCNMP(), LCNMP(keep_mass=True), LCFD(), LCFD("lu"), Gauss(1)], ids=repr
)
def test_every_scheme_carries_each_wave_at_second_order(name, scheme):
    equation, speed = FAMILY[name]
    wave, errors = rk.solitary_wave(equation, speed=speed), []
    for n, dt in [(512, 0.05), (1024, 0.025)]:
        grid = Grid([(-50, 50)], n)
        run = solve(equation, grid, wave(*grid.coords), dt, 1, scheme)
        errors.append(np.abs(run.final - wave(*grid.coords, 1)).max())
        before, after = (equation.momentum(grid, u, isinstance(scheme, LCFD)) for u in run.states)
        assert after == pytest.approx(before, rel=1e-10 if scheme == LCFD("lu") else 1e-12)
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("grid", dense.GRIDS, ids=repr)
@pytest.mark.parametrize("equation", [dense.general(3), *(e for e, _ in FAMILY.values())], ids=repr)
def test_matrices_and_momentum(equation, grid):
    u = dense.rough(grid)
    (M, D), U = dense.matrices(equation, grid), matrices.vec(u)
    assert_allclose(matrices.momentum_matrix(equation, grid), M, rtol=0, atol=1e-11)
    assert_allclose(matrices.skew_matrix(equation, grid, u), D(U), rtol=0, atol=1e-11)
    assert equation.momentum(grid, u) == pytest.approx(np.prod(grid.h) * U @ M @ U, rel=1e-13)


def test_two_solitons_of_kdv():
    problem = problems.two_solitons()
    run = problem.solve(512, 0.2, 16, scheme=Gauss(8), save_every=10)
    assert problem.errors(run)[-1] < 2e-9 and problem.errors(run).max() < 1e-8
    k = np.array([1.5, 1])  # each soliton's invariants are known in closed form
    assert_allclose(run.mass, np.sum(2 * k), rtol=1e-12)
    assert_allclose(run.momentum, np.sum(2 * k**3 / 3), rtol=1e-12)
    assert_allclose(run.energy, np.sum(k**5 / 5), rtol=1e-10)


@pytest.mark.parametrize(("scheme", "steps"), [(LCNMP(), 1000), (Gauss(3), 200)], ids=repr)
def test_zabusky_and_kruskal_see_eight_crests(scheme, steps):
    equation, t = Equation(rosenau=0, advection=0, kdv=0.022**2), 3.6 / np.pi
    u = solve(
        equation, Grid([(0, 2)], 256), lambda x: np.cos(np.pi * x), t / steps, t, scheme
    ).final
    assert np.sum((u > np.roll(u, 1)) & (u > np.roll(u, -1))) == 8


@pytest.mark.parametrize("p", [1, 2, 3])
def test_the_equation_keeps_its_energy(p):
    grid = Grid([(0, 20)], 128)
    u0 = 0.3 * np.exp(np.sin(np.pi * grid.coords[0] / 10))
    exact, papers = (solve(dense.general(p), grid, u0, 0.1, 3, s) for s in (Gauss(6), LCNMP()))
    assert_allclose(exact.energy[1], exact.energy[0], rtol=1e-11)
    assert abs(papers.energy[1] / papers.energy[0] - 1) > 1e-8


def test_there_is_no_energy_in_2d():
    with pytest.raises(ValueError, match="1D only"):
        _ = problems.example_2().solve(32, 0.1, 0.1).energy


class Transport:
    speed = 2


def shift(equation, grid, u, dt, forcing):
    while True:
        u = grid.apply(np.exp(-equation.speed * dt * grid.symbol(1)), u)
        yield u


def test_a_learners_own_equation():
    class WithMomentum(Transport):
        def momentum(self, grid, u):
            return 3 * grid.inner(u, u)

    run = solve(WithMomentum(), RING, np.sin, 0.1, 1, shift)
    assert_allclose(run.final, np.sin(RING.coords[0] - 2), atol=1e-13)
    assert_allclose(run.momentum, 3 * np.pi)
    with pytest.raises(AttributeError, match=r"momentum\(grid, u\), and Transport has none"):
        _ = solve(Transport(), RING, np.sin, 0.1, 1, shift).momentum
    with pytest.raises(TypeError, match="needs your own scheme"):
        solve(Transport(), RING, np.sin, 0.1, 1)
    with pytest.raises(TypeError, match="waves of an Equation"):
        rk.solitary_wave(Transport())


def test_a_subclass_with_other_operators_gets_no_wrong_answers():
    class BBM(Equation):
        def symbols(self, grid, finite_difference=False):
            L, lap = (grid.symbol_sum(order, finite_difference) for order in (1, 2))
            return Symbols(1 - lap, L, L)

    own, ours = (solve(e, RING, np.sin, 0.1, 1) for e in (BBM(), FAMILY["BBM"][0]))
    assert_allclose(own.states, ours.states, atol=1e-14)
    assert_allclose(own.momentum, 2 * np.pi)
    for refused in (lambda: own.energy, lambda: rk.solitary_wave(BBM())):
        with pytest.raises(ValueError, match="BBM overrides symbols"):
            refused()


def with_symbols(symbols):
    class Own(Equation):
        def symbols(self, grid, finite_difference=False):
            return symbols(grid)

    return Own()


@pytest.mark.parametrize("grid", dense.GRIDS, ids=repr)
@pytest.mark.parametrize("scheme", [LCNMP(), LCNMP(corrector=True), LCFD(), Gauss(2)], ids=repr)
def test_a_plain_tuple_with_imaginary_nyquist_modes_keeps_the_momentum(grid, scheme):
    def nonlocal_symbols(grid):
        k = sum(grid.wavenumbers(axis) for axis in range(grid.ndim))
        return 1, -1j * k * np.abs(k), 1j * k

    equation = with_symbols(nonlocal_symbols)
    run = solve(equation, grid, dense.rough(grid), 0.05, 0.5, scheme, warn=False)
    assert_allclose(run.momentum, grid.norm(dense.rough(grid)) ** 2, rtol=1e-12)


@pytest.mark.parametrize(
    ("symbols", "message"),
    [
        (lambda k: (1, 1j * k), "must return M, S and L"),
        (lambda k: (1, None, 1j * k), "each a number or an array"),
        (lambda k: {"M": 1, "S": 0, "L": 1j * k}, "each a number or an array"),
        (lambda k: (1, np.ones(32), 1j * k), r"shape \(17,\)"),
        (lambda k: (1 - k**2, 0, 1j * k), "M in Own.symbols must be real and positive"),
        (lambda k: (1, 1j + 0 * k, 1j * k), "S in Own.symbols is not the symbol of a real"),
        (lambda k: (1, np.where(k, k, np.nan), 1j * k), "not finite.*k = 0"),
    ],
)
def test_unusable_symbols_are_refused(symbols, message):
    with pytest.raises(ValueError, match=message):
        solve(with_symbols(lambda grid: symbols(grid.wavenumbers())), RING, np.sin, 0.1, 1)


def free_schroedinger(equation, grid, u, dt, forcing):
    k = np.fft.fftfreq(grid.size, 1 / grid.size)
    while True:
        u = np.fft.ifft(np.exp(-1j * k**2 * dt) * np.fft.fft(u))
        yield u


@pytest.mark.parametrize("weight", [1, 1j])
def test_complex_values_even_from_real_data(weight):
    def exact(x, t=0):
        u = weight * (1 + np.cos(2 * x) * np.exp(-4j * t))
        return u if t else np.real_if_close(u)

    problem = problems.Problem(None, RING.bounds, exact, exact)
    for t_start in (0, 0.5):
        run = problem.solve(32, 0.1, 1, scheme=free_schroedinger, save_every=2, t_start=t_start)
        assert problem.errors(run).max() < 1e-13
        assert_allclose(run.mass, 2 * np.pi * weight)
    with pytest.warns(rk.PeriodicityWarning):
        solve(None, RING, lambda x: np.cos(x) + 1j * x, 0.1, 1, free_schroedinger)


@pytest.mark.parametrize("grid", [RING, Grid([(0, 2 * np.pi), (0, 1)], (32, 2))], ids=repr)
def test_a_stack_of_fields(grid):
    def forced(equation, grid, u, dt, forcing):
        while True:
            u = u + dt * forcing(0)
            yield u

    def u0(x, *_):
        return 1 + np.sin(x), 2 + 0 * x, 0 * x

    def forcing(x, *_):
        return 0 * x, 0 * x, 3 + np.cos(x)

    run = solve(None, grid, u0, 0.5, 1, forced, forcing, save_every=1)
    assert run.states.shape == (3, 3, *grid.shape)
    assert_allclose(run.mass / (2 * np.pi), [[1, 2, 0], [1, 2, 1.5], [1, 2, 3]])
    problem = problems.Problem(None, grid.bounds, u0, forcing=forcing)
    assert rk.convergence_study(problem, [8, 16], 0.5, scheme=forced).errors < 1e-14
    with pytest.raises(ValueError, match=r"forcing at t = 0 has shape.*must have \(3, 32"):
        solve(None, grid, u0, 0.5, 1, forced, lambda x, *_: x)
    with pytest.raises(ValueError, match="u0 has masked entries"):
        solve(None, grid, lambda x, *_: [x, np.ma.log(x)], 0.5, 1, forced, forcing)
    with pytest.warns(rk.ResolutionWarning):
        solve(None, grid, lambda x, *_: (0 * x, 0 * x, np.cos(15 * x)), 0.5, 1, forced, forcing)
