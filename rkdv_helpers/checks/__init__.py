"""Checks for the lessons' claims (`claim`, `confirm`) and for the learner's exercises (`check`).

The test for exercise 6.2 is ``exercise_2(function, seed)`` in ``lesson_06.py``; the seed chooses
its inputs. It fails an answer by raising `Feedback`, by an ``assert``, or by returning False. These
tests live in the package so that a notebook shows no answers, and works wherever it is copied to.
"""

import contextlib
import html
import importlib.util
import logging
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._mode import live
from ._measured import measured
from .feedback import Answer, Feedback

HIDDEN_SEEDS = (1, 2)  # the inputs of homework's hidden tests; `check` uses seed 0
# The exercises after which a cell under ``if solved(label, ...)`` draws with the learner's answer.
_WITH_PAYOFF = {
    *("0.1", "1.4", "2.5", "3.4", "4.6", "5.4", "5b.3", "6.6", "7.4", "7.4b", "8a.4", "8b.5"),
    *("9.4", "10.5", "11.4", "12.4", "13.4", "14.2", "15.3", "15.6", "16.3", "17.3"),
}
_UNEXPLAINED = "The result is not what the exercise asks for."
# A sign and a tint for each kind of box. The text keeps the theme's colour.
LOOKS = {
    "correct": ("✓", "0, 158, 115"),
    "not yet": ("✗", "213, 94, 0"),
    "not attempted yet": ("○", "128, 128, 128"),
    "changed": ("≠", "230, 159, 0"),
}


@contextlib.contextmanager
def claim(statement: str) -> Iterator[None]:
    """Test, in a ``with`` block, what the text says: `statement` quotes it, without a full stop.

    A reader who changes a value may well make it false. So in a live notebook a failure is only
    reported, with the measured value, and the run goes on after the block. Elsewhere it is raised.
    """
    try:
        yield
    except Exception as error:
        if not live():
            error.add_note(f"The text claims: {statement}.")
            raise
        _report_changed(statement, error)


def confirm(what: str, value: Any, below: float) -> None:
    """Make the `claim` that ``max |value| < below``, and print that bound.

    The digits of a round-off error differ between machines; the bound that it meets does not.
    So only a live notebook shows the value as well.
    """
    size = float(np.max(np.abs(value)))
    with claim(f"{what} < {below:g}"):
        if not size < below:
            raise AssertionError(f"{size:.2e}, which is not below {below:g}")
        print(f"{what}: {size:.1e} < {below:g}" if live() else f"{what} < {below:g}")


def check(label: str, function: Answer) -> None:
    """Try a learner's `function` for exercise `label` on several inputs, and say what is off.

    Whatever the function gets wrong is printed, never raised, so Run All carries on.
    """
    _announce(label, _verdict(label, function, seed=0))


def require(label: str, function: Answer, seed: int = 0) -> None:
    """Like `check`, but raise AssertionError unless the answer is right, as a marker needs.

    Another `seed` gives other inputs.
    """
    with _stderr_to_stdout():  # nbgrader fails a cell for a mere warning
        verdict = _verdict(label, function, seed)
    if verdict != "correct.":
        raise AssertionError(f"Exercise {label}: {verdict}")


def solved(label: str, function: Answer) -> bool:
    """Return whether `function` is a right answer to exercise `label`; if it is not, say so."""
    is_right = _verdict(label, function, seed=0) == "correct."
    if not is_right:
        print(f"Once Exercise {label} is solved, this cell runs your answer and draws the result.")
    return is_right


@contextlib.contextmanager
def _stderr_to_stdout() -> Iterator[None]:
    """Redirect stderr, also for the log, which keeps the stream that it was set up with."""
    stderr = sys.stderr
    handlers = [h for h in logging.root.handlers if isinstance(h, logging.StreamHandler)]
    with contextlib.redirect_stderr(sys.stdout), contextlib.ExitStack() as afterwards:
        for handler in handlers:
            if handler.stream is stderr:
                handler.setStream(sys.stdout)
                afterwards.callback(handler.setStream, stderr)
        yield


def _report_changed(statement: str, error: Exception) -> None:
    if isinstance(error, AssertionError):
        heading, value = "This no longer holds:", measured(error)
        detail = f" Measured: {value}." if value else ""
    else:
        heading, detail = "This could not be tested:", f" {type(error).__name__}: {error}."
    reassurance = "The text describes the lesson's original values."
    _show_box("changed", heading, f' "{statement}".{detail} {reassurance}')


def _announce(label: str, verdict: str) -> None:
    if live():
        word, _, advice = verdict.partition(".")
        if word == "correct" and _has_payoff(label):
            advice = (
                f' To see it at work, run the cell below that has solved("{label}", ...) in it.'
            )
        _show_box(word, f"Exercise {label}: {word}.", advice)
    else:
        print(f"Exercise {label}: {verdict}")


def _has_payoff(label: str) -> bool:
    """Return whether a payoff follows. A copy from before there were any imports no `solved`."""
    return label in _WITH_PAYOFF and hasattr(sys.modules["__main__"], "solved")


def _show_box(look: str, heading: str, rest: str) -> None:
    from IPython.display import display

    sign, tint = LOOKS[look]
    style = f"padding: 8px; border-left: 6px solid rgb({tint}); background: rgba({tint}, 0.15)"
    box = (
        f'<div class="rkdv-verdict tex2jax_ignore" style="{style}; white-space: pre-wrap">'
        f"<b>{sign} {heading}</b>{html.escape(rest)}</div>"
    )
    display({"text/html": box, "text/plain": heading + rest}, raw=True)


def _verdict(label: str, function: Answer, seed: int) -> str:
    test = _test_for(label)
    if not callable(function):
        raise TypeError(f'Pass the function itself, as in check("{label}", f), not its result.')
    try:
        with np.errstate(all="ignore"):
            outcome = test(function, seed)
    except NotImplementedError:
        return "not attempted yet."
    except Feedback as feedback:
        return f"not yet. {feedback}"
    except Exception as error:
        if _is_assertion_of(test, error, function):
            return f"not yet. {str(error).strip() or _UNEXPLAINED}"
        return f"not yet. {_describe(error, function)}"
    return "correct." if _is_a_pass(outcome, label) else f"not yet. {_UNEXPLAINED}"


def _is_a_pass(outcome: Any, label: str) -> bool:
    """Judge what a test returned: nothing, or truth values that must all be true."""
    if outcome is None:
        return True
    truths = np.asarray(outcome)
    if truths.dtype != bool:
        raise TypeError(f"The check of {label} must return None, True or False, not {outcome!r}.")
    return truths.size > 0 and bool(truths.all())


def _is_assertion_of(test: Callable[..., Any], error: Exception, function: Answer) -> bool:
    """Return whether `error` is an assertion that `test` made, and not the learner's code."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    in_answer = any(frame.f_code is getattr(function, "__code__", None) for frame in frames)
    if in_answer or not isinstance(error, AssertionError):
        return False
    modules = [frame.f_globals.get("__name__", "") for frame in frames]
    # In NumPy 2.0, an assertion of numpy.testing passes through contextlib.
    checking = (__name__, test.__module__, "numpy.testing", "contextlib")
    return all(name.startswith(checking) for name in modules)


def _test_for(label: str) -> Callable[..., Any]:
    parts = re.fullmatch(r"(\d+)([ab]?)\.(\d+b?)", str(label))
    if parts:
        module = f"{__name__}.lesson_{int(parts[1]):02}{parts[2]}"
        if module in sys.modules or importlib.util.find_spec(module):
            test = getattr(importlib.import_module(module), f"exercise_{parts[3]}", None)
            if test:
                return test
    raise ValueError(
        f'There is no computer exercise {label!r}; labels look like "6.1". '
        "An exercise that your lecturer added needs your lecturer's version of the package."
    )


def _describe(error: Exception, function: Answer) -> str:
    """Name the exception, and the last line of the learner's own cell that it passed through."""
    source = getattr(getattr(function, "__code__", None), "co_filename", None)
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == source]
    problem = f"{type(error).__name__}: {error}".removesuffix(": ")
    if own:
        return f"Line {own[-1].lineno} of your cell raised {problem}"
    return f"Compare your arguments and result with the starter's; using them gave {problem}"
