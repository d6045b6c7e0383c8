"""A subclass's own nonlinear term, its own L, and damping."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import rkdv_helpers as rk
from rkdv_helpers import LCFD, LCNMP, Equation, Gauss, Grid, matrices, solve

from . import dense

RING = Grid([(0, 2 * np.pi)], 32)
SCHEMES = [LCNMP(), LCNMP(corrector=True), Gauss(2), Gauss(2, tolerance=1e-12)]


class Gardner(Equation):
    def skew_form(self, grid, w, v):
        a = 2 * w + 1.5 * w**2
        return a * grid.derivative(v) + grid.derivative(a * v)


class Same(Equation):
    def skew_form(self, grid, w, v):
        return super().skew_form(grid, w, v)


class CamassaHolm(Equation):
    def skew_form(self, grid, w, v):
        def J(f):
            return w * grid.derivative(f) + grid.derivative(w * f)

        return J(v) - grid.derivative(J(grid.derivative(v))) / 2


def with_form(form):
    class Own(Equation):
        def skew_form(self, grid, w, v):
            return form(grid.derivative, w, v)

    return Own()


@pytest.mark.parametrize(
    ("scheme", "dt", "error"),
    [
        (LCNMP(corrector=True), 0.01, 4e-6),
        (Gauss(), 0.1, 2e-10),
        (Gauss(tolerance=1e-11), 0.1, 1e-9),
    ],
    ids=repr,
)
def test_gardners_wave(scheme, dt, error):
    def wave(x):
        return 1 / (1 + 2**0.5 * np.cosh(x))

    grid = Grid([(-40, 40)], 2048)
    run = solve(Gardner(rosenau=0, advection=0), grid, wave, dt, 2, scheme)
    assert np.abs(run.final - wave(grid.coords[0] - 2)).max() < error
    assert_allclose(run.momentum[1], run.momentum[0], rtol=1e-13)


@pytest.mark.parametrize("grid", dense.GRIDS, ids=repr)
@pytest.mark.parametrize(
    ("scheme", "dt"),
    [(LCNMP(), 0.05), (LCNMP(corrector=True), 0.05), (Gauss(2), 0.05), (LCNMP(), 5)],
)
def test_the_inherited_form_is_the_papers_term(grid, scheme, dt):
    ours, u0 = dense.general(3), 0.5 + 2 * dense.rough(grid)
    same = Same(**vars(ours))
    expected, found = (
        solve(
            equation, grid, u0 if dt > 1 else u0 / 3, dt, 3 * dt, scheme, dense.source, warn=False
        )
        for equation in (ours, same)
    )
    assert_allclose(found.final, expected.final, rtol=0, atol=1e-10)
    assert_allclose(*(matrices.skew_matrix(e, grid, u0) for e in (ours, same)), rtol=0, atol=1e-11)


def test_camassa_holm_on_a_fine_grid():
    equation = CamassaHolm(rosenau=0, rlw=1, kdv=0, advection=0)
    coarse, fine = (
        solve(equation, Grid(RING.bounds, n), lambda x: 1 + 0.2 * np.cos(x), 0.02, 0.1)
        for n in (64, 2048)
    )
    assert_allclose(fine.final[::32], coarse.final, rtol=0, atol=1e-10)
    assert_allclose(fine.momentum[1], fine.momentum[0], rtol=1e-13)


@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
@pytest.mark.parametrize(
    "form",
    [
        lambda d, w, v: w * d(v),
        lambda d, w, v: d(w * v),
        lambda d, w, v: v * d(v),
        lambda d, w, v: w * d(v) + d(w * v) + 1e-6 * w * v,
    ],
)
def test_a_form_that_is_not_antisymmetric_is_refused(scheme, form):
    with pytest.raises(ValueError, match="Own.skew_form is not antisymmetric") as refusal:
        solve(with_form(form), RING, np.sin, 0.1, 1, scheme)
    assert refusal.value.run.times[-1] == 0
    with pytest.raises(ValueError, match="not antisymmetric"):  # although N(0) is
        solve(with_form(form), RING, lambda x: 0, 0.1, 1, scheme, lambda x, t: np.sin(x))


def test_a_form_without_a_result_is_named():
    with pytest.raises(TypeError, match="result of Own.skew_form.*return missing"):
        solve(with_form(lambda d, w, v: None), RING, np.sin, 0.1, 1)


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
@pytest.mark.parametrize(
    ("root", "kind", "cause"),
    [(np.sqrt, ValueError, "root of a negative number"), (np.emath.sqrt, TypeError, "complex")],
)
def test_an_error_within_the_form_names_it_and_its_w(scheme, root, kind, cause):
    equation = with_form(lambda d, w, v: root(w) * d(v) + d(root(w) * v))
    with pytest.raises(kind, match=f"Own.skew_form fails for (a w between|w =) -.*{cause}"):
        solve(equation, RING, np.sin, 0.1, 1, scheme)
    with pytest.raises(kind, match=f"Own.skew_form fails for w = -2: .*{cause}"):
        solve(equation, RING, np.full(RING.shape, -2.0), 0.1, 1, scheme)


@pytest.mark.parametrize(
    ("job", "name"),
    [
        (lambda: solve(Gardner(), RING, np.sin, 0.1, 1, LCNMP(keep_mass=True)), "keep_mass"),
        (lambda: solve(Gardner(), RING, np.sin, 0.1, 1, LCFD()), "LCFD"),
        (lambda: solve(Gardner(), RING, np.sin, 0.1, 1, LCFD("lu")), "LCFD"),
        (lambda: Gardner().energy(RING, np.sin), "The energy"),
        (lambda: rk.solitary_wave(Gardner()), "The solitary wave"),
    ],
)
def test_what_cannot_serve_the_form_says_so(job, name):
    with pytest.raises(ValueError, match=f"{name}.*Gardner overrides skew_form"):
        job()


def test_an_own_form_is_watched_too():
    setting = Grid([(0, 200)], 128), lambda x: 3 + 0.01 * np.cos(np.pi * x / 100), 0.1, 260
    with pytest.warns(rk.StabilityWarning, match="modes that the step amplifies"):
        solve(with_form(lambda d, w, v: (w**2 * d(v) + d(w**2 * v)) / 4), *setting)


def with_L(L, base=Equation, **coefficients):
    class Own(base):
        def symbols(self, grid, finite_difference=False):
            M, S, _ = super().symbols(grid, finite_difference)
            return M, S, L(grid.wavenumbers(), grid)

    return Own(**coefficients)


@pytest.mark.parametrize("scheme", [*SCHEMES, LCFD()], ids=repr)
@pytest.mark.parametrize(
    "L",
    [
        lambda k, _: 1j * k / (1 + k**2),
        lambda k, _: 1j * k**3,
        lambda k, _: 1j * k + 1e-3,
        lambda k, _: k,
    ],
)
def test_an_L_that_is_no_first_derivative_is_refused(scheme, L):
    with pytest.raises(ValueError, match=r"not a first derivative, such as 1j \* k.*Override"):
        solve(with_L(L), RING, np.sin, 0.1, 1, scheme)


@pytest.mark.parametrize("scheme", [*SCHEMES, LCFD()], ids=repr)
@pytest.mark.parametrize("side", [1, -1])
def test_a_one_sided_L_is_refused(scheme, side):
    def L(k, grid):
        h = side * grid.h[0]
        return (np.exp(1j * k * h) - 1) / h

    with pytest.raises(ValueError, match="L in Own.symbols has a real part"):
        solve(with_L(L), RING, np.sin, 0.1, 1, scheme)


MASK = RING.wavenumbers() < 32 / 3


@pytest.mark.parametrize(
    "L", [lambda k, _: 1j * k * MASK, lambda k, _: 1j * RING.wavenumbers() * MASK]
)
def test_an_L_that_is_stored_for_one_grid_is_told_of_the_other(L):
    with pytest.raises(ValueError, match=r"Own.symbols must work on any grid.*n=\(64,\).*doubled"):
        solve(with_L(L), RING, np.sin, 0.1, 1)


def test_such_an_L_is_refused_only_where_it_is_used():
    def L(k, _):
        return 1j * k / (1 + k**2)

    for own, plain in [
        (with_L(L, Gardner), Gardner()),
        (with_L(L, nonlinear=0), Equation(nonlinear=0)),
    ]:
        assert_allclose(*(solve(e, RING, np.sin, 0.1, 1).final for e in (own, plain)), atol=1e-14)
    with pytest.raises(ValueError, match="not a first derivative"):
        solve(with_L(L, Same), RING, np.sin, 0.1, 1)


@pytest.mark.parametrize("shape", [(32, 32), (33, 2)])
@pytest.mark.parametrize(
    ("L", "error"),
    [
        (lambda k, grid: 2j * k - 0.5j * grid.wavenumbers(1), 1e-13),
        (lambda k, grid: 2j * k * (np.abs(k) * grid.h[0] < 2), 1e-13),
        # The term changes u by 0.02, and a central difference is off by h^2 / 6, which is 0.6%.
        (lambda k, grid: 2 * grid.symbol(1, finite_difference=True), 2e-4),
    ],
)
def test_combinations_and_approximations_of_first_derivatives_are_allowed(shape, L, error):
    setting = Grid([(0, 2 * np.pi)] * 2, shape), lambda x, y: 0.3 * np.sin(x), 0.1, 1
    own, doubled = (solve(e, *setting).final for e in (with_L(L), Equation(nonlinear=2)))
    assert_allclose(own, doubled, rtol=0, atol=error)


@pytest.mark.parametrize("scheme", [LCNMP(), LCNMP(corrector=True), LCFD("lu")], ids=repr)
def test_damping_enters_the_momentums_balance(scheme):
    equation = dense.damped(1e-3)
    grid, by_lu = Grid([(-50, 50)], 128), scheme == LCFD("lu")
    u0 = (1 if by_lu else 30) * rk.solitary_wave(Equation())(*grid.coords)  # 30 needs GMRES
    old, new = solve(equation, grid, u0, 1, 1, scheme, warn=False).states
    before, after = (equation.momentum(grid, u, by_lu) for u in (old, new))
    assert before - after == pytest.approx(2e-3 * grid.norm((old + new) / 2) ** 2, rel=1e-7)
