"""Getting at a lesson's exercises and sliders, as it runs in nbval's kernel or in this process.

Every lesson's kernel imports this, so nbformat and jupytext, which load slowly, wait until needed.
"""

import contextlib
import io
import itertools
import json
import random
import re
import shutil
import time
import warnings
from dataclasses import dataclass
from unittest import mock

import matplotlib
from IPython import get_ipython

from rkdv_helpers import plotting, widgets
from rkdv_helpers.course import contents

COURSE = contents.load()


@dataclass
class Cell:
    source: str
    tags: list


@dataclass
class Exercise:
    """A computer exercise, with the names that the lesson had defined on reaching it."""

    starter: str
    namespace: dict
    solution: list

    def verdict(self, code):
        """Run the starter cell's code, `code` in its place, then the cell's call of `check`."""
        *setup, call = self.starter.splitlines()
        with captured() as (text, _):
            exec("\n".join([*setup, code, call]), dict(self.namespace))
        return text.getvalue().splitlines()[-1]

    def function(self, code):
        """Return what the starter cell would hand to `check`, with `code` as the answer."""
        *setup, call = self.starter.splitlines()
        namespace = dict(self.namespace)
        with captured():
            exec("\n".join([*setup, code]), namespace)
        return eval(call, namespace | {"check": lambda label, function: function})


@dataclass
class Slider:
    draw: object
    controls: dict
    first_output: tuple = ()

    def defaults(self):
        return {name: control.default for name, control in self.controls.items()}

    def output(self, setting):
        with captured() as (text, figures):
            self.draw(**setting)
        return text.getvalue(), figures

    def extremes(self):
        """Each control alone at its ends (or every choice), then up to 16 corners."""
        ends = {
            name: [c.values[0], c.values[-1]] if c.sliding else c.values
            for name, c in self.controls.items()
        }
        alone = [self.defaults() | {name: value} for name in ends for value in ends[name]]
        corners = [dict(zip(ends, v, strict=True)) for v in itertools.product(*ends.values())]
        corners = random.Random(0).sample(corners, min(16, len(corners)))
        return alone + [corner for corner in corners if corner not in alone]


class Lesson:
    """Collects the exercises and sliders of `cells` while they are being run."""

    def __init__(self, name, cells):
        self.name = name
        self.cells = [Cell("".join(c["source"]), c["metadata"].get("tags", [])) for c in cells]
        self.exercises, self.sliders, self.seconds = {}, [], 0.0
        self.payoffs = []  # each such cell's code, and the names defined on reaching it

    def after(self, source, namespace):
        """Take note of the code cell that has just been run."""
        number = next((n for n, cell in enumerate(self.cells) if cell.source == source), None)
        tags = [] if number is None else self.cells[number].tags
        if "payoff" in tags:
            self.payoffs.append((source, dict(namespace)))
        if "exercise" in tags:
            label = re.match(r'check\("(.+?)"', source.splitlines()[-1])[1]
            solution = next(c.source for c in self.cells[number:] if "solution" in c.tags)
            blocks = re.findall(r"```python\n(.*?)```", solution, re.DOTALL)
            self.exercises[label] = Exercise(source, dict(namespace), blocks)

    def payoff_output(self, payoff, answers):
        """Run a payoff cell after `answers`, code by label. Return its text and its figures."""
        source, namespace = payoff[0], dict(payoff[1])
        with captured():
            for code in answers.values():
                exec(code, namespace)
        with captured() as (text, figures):
            exec(source, namespace)
        return text.getvalue(), figures

    def explore(self, draw, **controls):
        slider = Slider(draw, controls)
        slider.first_output = slider.output(slider.defaults())
        self.sliders.append(slider)


@contextlib.contextmanager
def captured():
    """Collect printed text and shown figures. A warning, which a reader would see, is an error."""
    text, figures = io.StringIO(), []
    with (
        mock.patch.object(plotting, "_publish", lambda png, alt: figures.append(png)),
        contextlib.redirect_stdout(text),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("error", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)
        yield text, figures


def follow_kernel(name):
    """Return a `Lesson` that fills as this kernel runs the stored notebook."""
    lesson, shell = Lesson(name, json.loads(COURSE.path(name).read_bytes())["cells"]), get_ipython()
    shell.events.register("post_run_cell", lambda r: lesson.after(r.info.raw_cell, shell.user_ns))
    explore = widgets.explore

    def explore_and_record(draw, **controls):
        explore(draw, **controls)
        lesson.explore(draw, **controls)

    widgets.explore = explore_and_record
    return lesson


def run_lesson(name, cells=None):
    """Run a lesson in this process: today's, or the given `cells`."""
    matplotlib.use("Agg")
    cells = cells or source_cells(name)
    lesson = Lesson(name, cells)
    namespace, start = {"__name__": __name__}, time.perf_counter()
    with mock.patch.object(widgets, "explore", lesson.explore), captured():
        for cell in cells:
            if cell.cell_type == "code":
                exec(compile(cell.source, name, "exec"), namespace)
                lesson.after(cell.source, namespace)
    lesson.seconds = time.perf_counter() - start
    return lesson


def source_cells(name):
    return _source(COURSE.path(name, ".py")).cells


def copy_pair(name, project):
    """Put a lesson's source and unexecuted notebook in a scratch `project` that pairs them."""
    import nbformat

    (project / "notebooks").mkdir(parents=True)
    for file in ["pyproject.toml", "notebooks/jupytext.toml", f"notebooks/{name}.py"]:
        shutil.copyfile(COURSE.root / file, project / file)
    source, stored = (project / "notebooks" / f"{name}{suffix}" for suffix in (".py", ".ipynb"))
    stored.write_bytes(f"{nbformat.writes(_source(source))}\n".encode())
    return source, stored


def _source(path):
    from rkdv_helpers.course.rebuild import read_source

    return read_source(path)
