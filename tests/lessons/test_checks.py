"""The machinery behind exercise checks, confirmed claims and sliders."""

import logging
import re
import sys
from pathlib import Path
from types import ModuleType, SimpleNamespace

import numpy as np
import pytest

from rkdv_helpers import checks
from rkdv_helpers.checks import check, claim, confirm, require, solved
from rkdv_helpers.checks.feedback import Feedback, compare
from rkdv_helpers.widgets import choice, explore, slider

from .reader import Step, run
from .runner import COURSE

RIGHT = np.array([[1.0, 2.0], [3.0, 4.0]])


def starter():
    raise NotImplementedError


@pytest.mark.parametrize(
    ("function", "verdict"),
    [
        (lambda: RIGHT + 1e-12, "correct."),
        (starter, "not attempted yet."),
        (lambda: -RIGHT, "not yet. For N = 2, the sign is wrong."),
        (lambda: 1 / 0, "of your cell raised ZeroDivisionError"),
    ],
)
def test_check_prints_a_verdict(monkeypatch, capsys, function, verdict):
    lesson = SimpleNamespace(exercise_1=lambda f, seed: compare(f(), RIGHT, "N = 2"))
    monkeypatch.setitem(sys.modules, "rkdv_helpers.checks.lesson_99", lesson)
    check("99.1", function)
    assert verdict in capsys.readouterr().out


@pytest.fixture
def own_check(monkeypatch):
    """Install source code as the checks of lesson 18."""

    def install(code):
        module = ModuleType("rkdv_helpers.checks.lesson_18")
        module.__package__ = "rkdv_helpers.checks"
        exec(code, vars(module))
        monkeypatch.setitem(sys.modules, module.__name__, module)

    return install


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        ("return f(2) == 4", "The result is not what"),
        ("return np.isclose(f(2), 4)", "The result is not what"),
        ("return np.isclose(f(np.array([2, 42**0.5])), [4, 42])", "The result is not what"),
        ("return [f(2) == 4, True]", "The result is not what"),
        ("assert f(2) == 4", "The result is not what"),
        ("assert f(2) == 4, 'Two squared is four.'", "Two squared is four.$"),
        ("np.testing.assert_allclose(f(2), 4)", "Not equal to tolerance"),
    ],
)
def test_a_check_fails_as_its_author_meant(own_check, body, advice):
    own_check(f"import numpy as np\ndef exercise_1(f, seed): {body}")
    require("18.1", lambda x: x**2)
    with pytest.raises(AssertionError, match=f"^Exercise 18.1: not yet. {advice}"):
        require("18.1", lambda x: 42)


def test_an_empty_comparison_or_an_unclear_result_is_no_pass(own_check):
    own_check("import numpy as np\ndef exercise_1(f, seed): return np.isclose(f(), 4)")
    assert not solved("18.1", list)
    own_check("def exercise_1(f, seed): return abs(f() - 4)")
    with pytest.raises(TypeError, match="must return None, True or False, not 38"):
        check("18.1", lambda: 42)


def test_a_learners_own_assertion_is_not_taken_for_the_checks(own_check, capsys):
    def function(x):
        assert x < 0

    class Class:
        def __init__(self, x):
            raise AssertionError

    own_check("def exercise_1(f, seed): assert f(2), 'From the check.'")
    check("18.1", function)
    assert re.search(r"Line \d+ of your cell raised AssertionError", capsys.readouterr().out)
    check("18.1", Class)
    assert capsys.readouterr().out.endswith("gave AssertionError\n")


def test_the_manuals_example_of_a_check(own_check, capsys):
    manual = Path(__file__).parents[2] / "docs" / "writing-lessons.md"
    blocks = re.findall(r"```\w+\n(.*?)```", manual.read_text(encoding="utf-8"), re.S)
    (place,) = [number for number, block in enumerate(blocks) if "def exercise_1" in block]
    own_check(blocks[place])
    exec(blocks[place + 1], {"np": np, "check": check})
    assert capsys.readouterr().out == blocks[place + 2]

    def in_place(U, h):
        U[:] = (np.roll(U, -1) - np.roll(U, 1)) / (2 * h)
        return U

    with pytest.raises(AssertionError, match="changed U"):
        require("18.1", in_place)
    for seed in range(3):
        require("18.1", lambda U, h: in_place(U.copy(), h), seed)


def test_require_keeps_warnings_and_the_log_off_stderr(own_check, monkeypatch, capsys):
    def noisy():
        print("printed", file=sys.stderr)  # nbgrader gives such a cell no points
        logging.warning("logged")

    own_check("def exercise_1(f, seed): f()")
    monkeypatch.setattr(logging.root, "handlers", [logging.StreamHandler()])
    require("18.1", noisy)
    assert capsys.readouterr() == ("printed\nlogged\n", "")
    noisy()
    assert capsys.readouterr() == ("", "printed\nlogged\n")


def test_a_live_notebook_gets_signs_and_values(monkeypatch, capsys):
    lesson = SimpleNamespace(exercise_1=lambda f, seed: compare(f(), RIGHT, "N < 3"))
    monkeypatch.setitem(sys.modules, "rkdv_helpers.checks.lesson_99", lesson)
    monkeypatch.setattr(checks, "live", lambda: True)
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, raw: shown.append(data))
    for function in (lambda: RIGHT, lambda: -RIGHT, starter):
        check("99.1", function)
    assert [data["text/html"].split("<b>")[1][0] for data in shown] == ["✓", "✗", "○"]
    assert "N &lt; 3" in shown[1]["text/html"]
    assert shown[1]["text/plain"] == "Exercise 99.1: not yet. For N < 3, the sign is wrong."
    confirm("drift", -2e-13, below=1e-12)
    assert capsys.readouterr().out == "drift: 2.0e-13 < 1e-12\n"


def test_check_refuses_a_wrong_call(monkeypatch):
    lesson = SimpleNamespace(exercise_2=print)
    monkeypatch.setitem(sys.modules, "rkdv_helpers.checks.lesson_99", lesson)
    with pytest.raises(ValueError, match="no computer exercise"):
        check("99.1", starter)
    with pytest.raises(TypeError, match="function itself"):
        check("99.2", 3.0)


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (None, "`return` missing"),
        (RIGHT[0], "expected shape"),
        (RIGHT * np.nan, "NaN"),
        (RIGHT + 0j, "real part"),
        (RIGHT.T, "transposed"),
        (2 * RIGHT, "2 times"),
        (RIGHT + 1, "off by one"),
        (RIGHT + [[0, 0], [1e-6, 0]], r"index \[1, 0\]"),
    ],
)
def test_compare_says_what_is_off(result, message):
    with pytest.raises(Feedback, match=message):
        compare(result, RIGHT, "N = 2", mistakes={"off by one": RIGHT + 1})


def test_confirm_prints_only_a_bound_that_holds(capsys):
    confirm("drift", [1e-14, -1e-13], below=1e-12)
    for value in ([0, -1], np.nan):
        with pytest.raises(AssertionError, match="not below"):
            confirm("drift", value, below=1e-12)
    assert capsys.readouterr().out == "drift < 1e-12\n"


def test_a_broken_claim_is_raised_with_its_statement():
    with pytest.raises(AssertionError, match="The text claims: the order is 2"):  # noqa: SIM117
        with claim("the order is 2"):
            raise AssertionError


def test_a_live_notebook_reports_a_broken_claim_and_goes_on(monkeypatch):
    monkeypatch.setattr(checks, "live", lambda: True)
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda box, raw: shown.append(box["text/plain"]))
    with claim("it holds"):
        pass
    with claim("the order is 2"):
        raise AssertionError
    with claim("there are three peaks"):
        raise IndexError("only two")
    confirm("drift", 0.5, below=1e-12)
    assert [
        text.removesuffix(" The text describes the lesson's original values.") for text in shown
    ] == [
        'This no longer holds: "the order is 2".',
        'This could not be tested: "there are three peaks". IndexError: only two.',
        'This no longer holds: "drift < 1e-12". Measured: 5.00e-01, which is not below 1e-12.',
    ]
    with pytest.raises(KeyboardInterrupt), claim("it can be interrupted"):
        raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("test", "value"),
    [
        ("abs(order - 2) < 0.1", "order = 1.235"),
        ("order > 1 and 3 < len(peaks) < 5", "len(peaks) = 2"),
        ("(\n        max(p * order for p in peaks)\n        < -1e-3\n    )", "= 4.938."),
        ("peaks == [3, 5]", "peaks = [3 4]"),
        ("order > 2 * peaks[0]", "order = 1.235, 2 * peaks[0] = 6."),
        ("order > 2, f'the order is {order:.1f}'", "Measured: the order is 1.2."),
    ],
)
def test_a_notice_gives_the_measured_value(test, value):
    source = f"""
from rkdv_helpers.checks import claim
order, peaks = 1.23456, [3, 4]
with claim("it holds"):
    assert order > 0
    assert {test}
    assert order < 0
"""
    (step,) = run([Step(source, [], section=0, is_open=True)])
    (notice,) = step.notices
    assert notice.startswith('This no longer holds: "it holds". Measured: ') and value in notice


def test_correct_points_to_a_payoff_if_there_is_one(monkeypatch):
    monkeypatch.setattr(checks, "live", lambda: True)
    monkeypatch.setattr(checks, "_test_for", lambda label: lambda f, seed: f())
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda box, raw: shown.append(box["text/plain"]))
    check("6.6", lambda: True)  # in a copy from before there were payoffs
    monkeypatch.setattr(sys.modules["__main__"], "solved", solved, raising=False)
    check("6.2", lambda: True)
    check("6.6", lambda: False)
    check("6.6", lambda: True)
    assert ['solved("6.6"' in text for text in shown] == [False, False, False, True]


def test_the_checks_know_every_payoff():
    sources = [COURSE.path(name, ".py").read_text(encoding="utf-8") for name in COURSE.lessons]
    assert set(re.findall(r'solved\("(.+?)"', "".join(sources))) == checks._WITH_PAYOFF


def test_solved_speaks_only_until_the_answer_is_right(monkeypatch, capsys):
    lesson = SimpleNamespace(exercise_1=lambda f, seed: compare(f(), RIGHT, "N = 2"))
    monkeypatch.setitem(sys.modules, "rkdv_helpers.checks.lesson_99", lesson)
    assert solved("99.1", lambda: RIGHT) and not capsys.readouterr().out
    for function in (starter, lambda: -RIGHT, lambda: 1 / 0):
        assert not solved("99.1", function)
        assert capsys.readouterr().out.startswith("Once Exercise 99.1 is solved")


def test_slider_default_must_be_a_value_up_to_round_off():
    assert slider("dt", [0.1, 0.1 * 3], 0.3).default == 0.1 * 3
    with pytest.raises(ValueError, match="not among the values"):
        slider("dt", [0.1, 0.2], 0.3)


def test_static_explore_draws_once_at_the_defaults(monkeypatch):
    monkeypatch.setenv("RKDV_STATIC", "1")
    calls = []
    explore(lambda **values: calls.append(values), n=slider("N", [4, 8], 8), s=choice("s", "ab"))
    assert calls == [{"n": 8, "s": "a"}]


def test_a_broken_module_of_checks_is_not_taken_for_a_missing_one(tmp_path, monkeypatch):
    (tmp_path / "lesson_98.py").write_text("import a_missing_module", encoding="utf-8")
    monkeypatch.setattr(checks, "__path__", [*checks.__path__, str(tmp_path)])
    with pytest.raises(ModuleNotFoundError, match="a_missing_module"):
        check("98.1", starter)
