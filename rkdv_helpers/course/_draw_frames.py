"""The process that runs a lesson, and draws its sliders' settings and its payoffs.

The lesson runs in an IPython shell, as it does in a notebook, so what it displays can be captured.
"""

import itertools
import json
import math
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nbformat import NotebookNode
from nbformat.v4 import new_output
from traitlets.config import Config

from .. import widgets
from ..widgets import Control
from ._pictures import (
    INDEX,
    ControlInWords,
    Drawings,
    Frame,
    Outputs,
    Slider,
    picture_in,
    save_frame,
)
from ._solutions import with_solution
from .frames import _has_notice, subset
from .rebuild import read_stored, tags

Draw = Callable[..., object]


def _draw_lesson(notebook: Path, folder: Path, shell: InteractiveShell, payoffs: bool) -> Drawings:
    """Run the lesson as far as there is something to draw. Payoffs run on the worked solutions."""
    drawings = Drawings({}, {})

    def draw_settings(draw: Draw, controls: dict[str, Control]) -> None:
        """Draw while the cell `number` runs, since a later cell may change what `draw` uses."""
        drawings.sliders[number] = _draw_slider(draw, controls, folder / str(number))

    def is_wanted(cell: NotebookNode) -> bool:
        return _has_notice(cell) or (payoffs and "payoff" in tags(cell))

    widgets._static_hooks.append(draw_settings)
    cells = read_stored(notebook).cells
    last = max((number for number, cell in enumerate(cells) if is_wanted(cell)), default=-1)
    for number, cell in enumerate(cells[: last + 1]):
        if cell.cell_type != "code":
            continue
        if not {"exercise", "payoff"} & set(tags(cell)):
            shell.run_cell(cell.source).raise_error()
        elif payoffs and "exercise" in tags(cell):
            shell.run_cell(with_solution(cells, number)).raise_error()
        elif payoffs:
            drawings.payoffs[number] = _draw_payoff(cell.source, shell)
    return drawings


def _draw_payoff(source: str, shell: InteractiveShell) -> Outputs:
    """Return what a payoff prints and draws; nothing if it has no solution to draw from."""
    with capture_output() as captured:
        shell.run_cell(source).raise_error()
    figures = [
        new_output("display_data", output.data, metadata=output.metadata)
        for output in captured.outputs
        if "image/png" in output.data
    ]
    if figures and captured.stdout:
        return [new_output("stream", text=captured.stdout), *figures]
    return list(figures)


def _draw_slider(draw: Draw, controls: dict[str, Control], stem: Path) -> Slider:
    offered = _thinned(list(controls.values()))
    settings = itertools.product(*(control.values for control in offered))
    drawn = []
    for number, values in enumerate(settings):
        arguments = dict(zip(controls, values, strict=True))
        drawn.append(_draw_frame(draw, arguments, stem, number))
    return {
        "controls": [_in_words(control) for control in offered],
        "frames": drawn,
        "settings": math.prod(len(control.values) for control in controls.values()),
    }


def _thinned(controls: list[Control]) -> list[Control]:
    """Return `controls` with only the values that `subset` chooses."""
    chosen = subset(
        sizes=[len(control.values) for control in controls],
        defaults=[control.values.index(control.default) for control in controls],
        sliding=[control.sliding for control in controls],
    )
    return [
        control._replace(values=[control.values[index] for index in indices])
        for control, indices in zip(controls, chosen, strict=True)
    ]


def _draw_frame(draw: Draw, arguments: dict[str, Any], stem: Path, number: int) -> Frame:
    with capture_output() as captured:
        draw(**arguments)
    figures = [output.data for output in captured.outputs if "image/png" in output.data]
    if len(figures) != 1:
        raise ValueError(f"A slider must call show once, but at {arguments} it does not.")
    file = save_frame(picture_in(figures[0]), stem, number)
    return {"file": file, "text": captured.stdout, "alt": figures[0]["text/plain"]}


def _in_words(control: Control) -> ControlInWords:
    return {
        "label": control.label,
        "values": [widgets._text(value) for value in control.values],
        "default": control.values.index(control.default),
        "sliding": control.sliding,
    }


def _main(notebook: Path, folder: Path, payoffs: bool) -> None:
    os.chdir(notebook.parent)  # where a kernel would start
    no_history = Config({"HistoryManager": {"enabled": False}})
    with tempfile.TemporaryDirectory() as profile:
        shell = InteractiveShell.instance(ipython_dir=profile, config=no_history)
        drawings = _draw_lesson(notebook, folder, shell, payoffs)
    (folder / INDEX).write_text(json.dumps(drawings), encoding="utf-8")


if __name__ == "__main__":
    _main(Path(sys.argv[1]).absolute(), Path(sys.argv[2]).absolute(), "--payoffs" in sys.argv[3:])
