"""A reader who has solved every exercise, changes a value when invited, and chooses Run All."""

import linecache
import re
import warnings
from dataclasses import dataclass
from unittest import mock

import matplotlib

from rkdv_helpers import DataWarning, checks, widgets
from rkdv_helpers.course._solutions import with_solution
from rkdv_helpers.course.markdown_blocks import blocks, without_comments
from rkdv_helpers.course.rebuild import tags

from .runner import captured

CHANGE = re.compile(r"[Cc]hange\s+`([^`]+)`\s+to\s+`([^`]+)`")
ANSWER = "<details>\n<summary>Answer</summary>"


@dataclass
class Question:
    """A paragraph that invites a change or asks about a payoff, and the folded answer after it."""

    text: str
    answer: str
    section: int


@dataclass
class Step:
    """A code cell, what it showed, and the names that were defined after it."""

    source: str
    tags: list
    section: int
    is_open: bool
    text: str = ""
    figures: tuple = ()
    notices: tuple = ()
    names: dict = None

    def output(self):
        return () if "timing" in self.tags else (self.text, self.figures, self.notices)


def read(cells):
    """Return a lesson's code as steps, each solution in its starter's place, and its questions.

    A section runs from one heading of the second level to the next.
    """
    steps, parts, section = [], [], 0
    for number, cell in enumerate(cells):
        if cell.cell_type == "code":
            source = with_solution(cells, number) if "exercise" in tags(cell) else cell.source
            steps.append(Step(source, tags(cell), section, "jupyter" not in cell.metadata))
            parts.append(("payoff" if "payoff" in tags(cell) else "code", "", section))
        elif "solution" not in tags(cell):
            for block in blocks(without_comments(cell.source)):
                section += block.text.startswith("## ")
                parts.append((block.kind, block.text, section))
    return steps, _questions(parts)


def _questions(parts):
    found = []
    for number, (kind, text, section) in enumerate(parts):
        before = [kind for kind, _, _ in parts[:number]]
        after = [kind for kind, text, _ in parts[number + 1 :] if not text.startswith(ANSWER)]
        asks_about_payoff = "payoff" in before[-1:] + after[:1] and "?" in text
        if kind == "paragraph" and (text.startswith("**Try it.**") or asks_about_payoff):
            following = next(text for _, text, _ in parts[number + 1 :] if text)
            found.append(Question(text, following if following.startswith(ANSWER) else "", section))
    return found


def run(steps, names=None):
    """Run `steps` as in a live notebook, and fill in what each shows."""
    matplotlib.use("Agg")
    names = dict(names or {"__name__": __name__})
    for step in steps:
        boxes = []
        file = f"<cell {hash(step.source)}>"  # a notice reads the source of its assert
        linecache.cache[file] = (0, None, step.source.splitlines(keepends=True), file)
        with (
            mock.patch.object(checks, "live", lambda: True),
            mock.patch("IPython.display.display", lambda box, raw, to=boxes: to.append(box)),
            mock.patch.object(widgets, "static", lambda: True),
            captured() as (text, figures),
        ):
            warnings.simplefilter("ignore", DataWarning)  # these are meant for the reader
            exec(compile(step.source, file, "exec"), names)
        step.text, step.figures, step.names = text.getvalue(), tuple(figures), dict(names)
        step.notices = tuple(b["text/plain"] for b in boxes if b["text/plain"].startswith("This "))
    return steps
