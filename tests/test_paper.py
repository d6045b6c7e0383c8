"""The paper's tables. The lessons run Tables 2 and 5, which take 100,000 steps a row."""

from dataclasses import replace

import pytest

from rkdv_helpers import LCFD, convergence_study, paper, problems


def test_all_28_printed_errors_are_listed():
    counts = [sum(map(len, table.entries.values())) for table in paper.TABLES.values()]
    assert counts == [4, 5, 6, 4, 3, 6]


@pytest.mark.parametrize("number", [1, 3, 4, 6])
def test_table_is_reproduced(number):
    comparison = paper.reproduce(number)
    assert comparison.matches, str(comparison)


@pytest.mark.parametrize("factor", [0.999, 1.001, float("nan")])
def test_one_wrong_value_is_a_mismatch(factor):
    study = paper.reproduce(1).studies["LCN-MP"]
    wrong = paper.Comparison(1, {"LCN-MP": replace(study, errors=study.errors * [1, 1, factor, 1])})
    assert not wrong.matches
    assert str(wrong).count("MISMATCH") == 1


def test_a_study_takes_its_rates_from_whatever_varies():
    in_time = convergence_study(problems.soliton(), 128, [0.1, 0.05])
    in_space = convergence_study(problems.soliton(), [128, 256], 0.01, scheme=LCFD())
    assert [*in_time.rates, *in_space.rates] == pytest.approx([2, 2], abs=0.1)
    assert "2.01" in str(in_time)


def test_a_study_refuses_what_it_cannot_measure():
    with pytest.raises(ValueError, match="no exact solution"):
        convergence_study(problems.example_2(), 16, 0.1)
    with pytest.raises(ValueError, match="lists of one length"):
        convergence_study(problems.soliton(), [16, 32], [0.1, 0.05, 0.025])
