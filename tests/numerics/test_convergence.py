"""Convergence studies, with and without an exact solution."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from rkdv_helpers import LCFD, Equation, Gauss, Study, convergence, convergence_study, problems

UNKNOWN = replace(problems.soliton(periodic=True), exact=None)


def test_a_study_takes_its_rates_from_whatever_varies():
    in_time = convergence_study(problems.soliton(), 128, [0.1, 0.05])
    in_space = convergence_study(problems.soliton(), [128, 256], 0.01, scheme=LCFD())
    assert [*in_time.rates, *in_space.rates] == pytest.approx([2, 2], abs=0.1)
    assert "2.01" in str(in_time)


@pytest.mark.parametrize(
    ("n", "dt", "scheme", "order"),
    [
        (128, [0.1, 0.05, 0.025], None, 2),
        (128, [0.5, 0.25, 0.2], Gauss(2), 4),
        ([200, 301, 900], 0.01, LCFD(), 2),
    ],
)
def test_successive_refinements_give_the_order_whatever_their_ratios(n, dt, scheme, order):
    study = convergence_study(UNKNOWN, n, dt, scheme=scheme)
    assert study.rates == pytest.approx([order], abs=0.05)
    assert len(study.n) == len(study.dt) == len(study.errors) == len(study.seconds) == 2
    assert "difference" in str(study)


@pytest.mark.parametrize("problem", [problems.soliton(periodic=True), problems.example_1()])
def test_the_distance_from_a_much_finer_run_is_the_error(problem):
    n = (21, 128) if len(problem.bounds) == 1 else (4, 15)
    error = convergence_study(problem, n[0], 0.25, scheme=Gauss()).errors
    distance = convergence_study(replace(problem, exact=None), n, 0.25, scheme=Gauss()).errors
    np.testing.assert_allclose(distance, error, rtol=1e-5)


@pytest.mark.parametrize("n", [[(6, 4), (15, 10)], [(4, 15), 15], np.array([[5, 4], [15, 16]])])
def test_rectangular_grids(n):
    problem = problems.example_1()
    known = convergence_study(problem, n, 0.25, scheme=Gauss())
    run = problem.solve(n[0], 0.25, scheme=Gauss(), warn=False)
    assert known.errors[0] == problem.errors(run)[-1]
    assert "{} x {}".format(*n[0]) in str(known) and known.n.shape == (2, 2)
    unknown = convergence_study(replace(problem, exact=None), n, 0.25, scheme=Gauss())
    np.testing.assert_allclose(unknown.errors, known.errors[:1], rtol=1e-4)


@pytest.mark.parametrize(
    ("n", "dt"),
    [
        ([(32, 16), (64, 32), (128, 64)], 0.05),
        ([(32, 8), (64, 8), (160, 8)], 0.05),
        ([(32, 8)], [0.1, 0.05, 0.025]),
    ],
)
def test_the_rate_on_rectangular_grids_is_that_of_what_is_refined(n, dt):
    box = [(0, 2 * np.pi)] * 2
    problem = problems.Problem(Equation(), box, lambda x, y: 0.3 * np.sin(x) * (2 + np.cos(y)))
    study = convergence_study(problem, n, dt, scheme=LCFD())
    assert study.rates == pytest.approx([2], abs=0.1)


def test_grids_of_one_scale_have_no_rate():
    study = convergence_study(problems.example_1(), [(4, 16), (16, 4)], 0.25)
    assert np.isnan(study.rates).all()


def test_an_error_of_zero_has_no_rate():
    errors = np.array([1e-3, 0, 0, 1e-3, 2.5e-4])
    study = Study(np.full(5, 8), 0.5 ** np.arange(5), errors, np.ones(5))
    np.testing.assert_allclose(study.rates, [np.nan, np.nan, np.nan, 2])
    assert "inf" not in str(study) and "nan" not in str(study)


@pytest.mark.parametrize("problem", [problems.soliton(), UNKNOWN])
def test_each_row_has_its_own_runs_seconds(problem, monkeypatch):
    clock = SimpleNamespace(now=100, perf_counter=lambda: clock.now)

    def one_second_a_step(equation, grid, u, dt, forcing):
        while True:
            clock.now += 1
            yield u

    monkeypatch.setattr(convergence, "time", clock)
    study = convergence_study(problem, 16, [0.5, 0.25, 0.125], scheme=one_second_a_step)
    assert list(study.seconds) == list(1 / study.dt)


def test_a_study_refuses_what_it_cannot_measure():
    for dt in (0.1, [0.05, 0.1], [0.1, 0.1]):
        with pytest.raises(ValueError, match="no exact solution.*coarse to fine"):
            convergence_study(problems.example_2(), 16, dt)
    with pytest.raises(ValueError, match="lists of one length"):
        convergence_study(problems.soliton(), [16, 32], [0.1, 0.05, 0.025])
    with pytest.raises(ValueError, match="coarse to fine"):
        convergence_study(problems.example_2(), [(16, 16), (64, 8)], 0.1)
    with pytest.raises(ValueError, match="one count, or one per pair in bounds"):
        convergence_study(problems.soliton(), [(16, 8), (32, 16)], 0.1)
    for n, dt, shown in [("16", 0.1, "'16'"), (16, "0.1", "'0.1'"), ([(16, (8, 4))], 0.1, "8, 4")]:
        with pytest.raises(TypeError, match=f"must be .*, not .*{shown}"):
            convergence_study(problems.example_1(), n, dt)
