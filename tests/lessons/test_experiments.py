"""Each "Try it" and each question at a payoff: its change is made, and its answer is tested.

docs/writing-lessons.md describes the ``[[experiment]]`` tables of the files in answers/.
"""

import contextlib
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import jupytext
import pytest

from .quoting import quotes
from .reader import CHANGE, read, run
from .runner import COURSE, source_cells


def experiments(name):
    path = Path(__file__).with_name("answers") / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")).get("experiment", [])


def asked_by(question, tables):
    return [table for table in tables if quotes(table["asks"], question.text)]


@pytest.mark.parametrize("name", COURSE.lessons)
def test_each_question_has_a_folded_answer_and_a_test_of_it(name):
    _, questions = read(source_cells(name))
    tables = experiments(name)
    assert any(CHANGE.search(question.text) for question in questions), "it invites no change"
    for question in questions:
        assert question.answer, f"no folded Answer follows: {question.text}"
        own = asked_by(question, tables)
        assert own, f"no [[experiment]] asks: {question.text}"
        tested = [(table["old"], table["new"]) for table in own if "old" in table]
        assert tested == CHANGE.findall(question.text)
        for table in own:
            assert table["says"] and "assert " in table["test"]
            assert not [words for words in table["says"] if not quotes(words, question.answer)]
    assert sum(len(asked_by(question, tables)) for question in questions) == len(tables)


def after_the_change(original, old, new, section):
    """Return the steps as they run with `new` in place of `old`, in an open cell of `section`."""
    steps = [replace(step) for step in original]
    places = [
        number
        for number, step in enumerate(steps)
        if step.is_open and step.section == section and "exercise" not in step.tags
        for _ in range(step.source.count(old))
    ]
    assert len(places) == 1, f"`{old}` stands {len(places)} times in the section's open code"
    (place,) = places
    steps[place].source = steps[place].source.replace(old, new)
    if "payoff" in steps[place].tags:  # then the cells before it need not run again
        run(steps[place:], steps[place - 1].names)
    else:
        run(steps)
    return steps


def try_out(table, question, original):
    """Make the change of `table`, if it has one, and test where it reaches and what it shows."""
    steps = original
    if "old" in table:
        steps = after_the_change(original, table["old"], table["new"], question.section)
        pairs = list(zip(original, steps, strict=True))
        changed = [after for before, after in pairs if before.output() != after.output()]
        assert any(before.figures != after.figures for before, after in pairs), "no figure changes"
        beyond = [step.source for step in changed if step.section != question.section]
        assert not beyond, f"the change reaches another section:\n\n{beyond[0]}"

    notices = [notice for step in steps for notice in step.notices]
    expected = table.get("notices", [])
    assert len(notices) == len(expected), "\n".join(["The notices are:", *notices])
    for notice, words in zip(notices, expected, strict=True):
        assert notice.startswith("This no longer holds") and words in notice, notice
        assert re.search(r"Measured: .*\d", notice), notice

    def names_at_end(steps):
        return [step for step in steps if step.section == question.section][-1].names

    exec(table["test"], names_at_end(steps) | {"before": SimpleNamespace(**names_at_end(original))})


@pytest.mark.slow
@pytest.mark.parametrize("name", COURSE.lessons)
def test_each_answer_is_true_and_no_change_leaves_its_section(name):
    steps, questions = read(source_cells(name))
    original = run(steps)
    assert not [notice for step in original for notice in step.notices]
    for question in questions:
        for table in asked_by(question, experiments(name)):
            try_out(table, question, original)


SAMPLE = """
# %% [markdown]
# ## First

# %%
import matplotlib.pyplot as plt
from rkdv_helpers.checks import claim
from rkdv_helpers.plotting import show
height = 1
fig, ax = plt.subplots()
ax.plot([0, height])
show(fig, "A line.")

# %% [markdown]
# **Try it.** Change `height = 1` to `height = 2`. How high is the line?
#
# ## Second

# %%
LATER
"""


@pytest.mark.parametrize(
    ("later", "test", "fault"),
    [
        ("print(1)", "assert height == 2 * before.height", None),
        ("print(1)", "assert height == 1, 'a false answer'", "a false answer"),
        ("print(height)", "pass", "reaches another section"),
        ("with claim('it is low'):\n    assert height < 2", "pass", "reaches another section"),
    ],
)
def test_a_false_answer_and_a_change_that_spreads_are_caught(later, test, fault):
    steps, (question,) = read(jupytext.reads(SAMPLE.replace("LATER", later), "py:percent").cells)
    table = {"old": "height = 1", "new": "height = 2", "test": test}
    assert not question.answer
    with pytest.raises(AssertionError, match=fault) if fault else contextlib.nullcontext():
        try_out(table, question, run(steps))


def test_a_quotation_may_drop_markup_and_skip_words_but_not_invent_them():
    text = (
        "<!-- point: It is quick. -->\n\nWith $\\tau \\le 1$ the **order**\nis [still](a.ipynb) 2."
    )
    assert quotes("with τ ≤ 1 the order is still 2", text) and quotes("the order ... 2", text)
    assert not quotes("the order is 2", text) and not quotes("it is quick", text)
