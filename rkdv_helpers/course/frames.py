"""Sliders that need no server: a picture for each setting, and controls that switch between them.

`render` draws the pictures. `controls` writes the HTML that ``frames.js`` brings to life. A film is
a slider that moves by itself.
"""

import html
import json
import math
import re
from pathlib import Path

from nbformat import NotebookNode

from ._pictures import ControlInWords, Frame, draw_lesson
from ._pictures import Slider as Slider  # released under this module's name

MOST_FRAMES = 120  # for one cell's sliders
# What `explore` prints in a stored notebook.
NOTICE = re.compile(r"Run this cell in Jupyter for its sliders\. Shown: (.*)\.\n")


def render(notebook: Path, folder: Path, run: bool = True) -> dict[int, Slider]:
    """Draw the frames of a lesson into `folder`; return its sliders by the number of their cell.

    Without `run` there are only its films, which the stored notebook holds.
    """
    return draw_lesson(notebook, folder, run, payoffs=False).sliders


def subset(sizes: list[int], defaults: list[int], sliding: list[bool]) -> list[list[int]]:
    """Choose each control's values, by their indices, so that they give `MOST_FRAMES` at most.

    That is all of them, or else the default and an even spread. The longest slider is thinned
    first. Drop-down lists, which have no order, come last.
    """
    counts = list(sizes)

    def turn_to_be_thinned(control: int) -> tuple[bool, int]:
        has_inner_values = sliding[control] and counts[control] > 2
        return has_inner_values, counts[control]

    while math.prod(counts) > MOST_FRAMES:
        control = max(range(len(counts)), key=turn_to_be_thinned)
        counts[control] -= 1
    return [_spread(*control) for control in zip(sizes, counts, defaults, strict=True)]


def take_notice(cell: NotebookNode) -> str:
    """Remove a slider's notice from `cell`, and return the settings that it names, if any."""
    for output in cell.get("outputs", []):
        if notice := NOTICE.search(output.get("text", "")):
            output.text = output.text.replace(notice[0], "")
            return notice[1]
    return ""


def controls(slider: Slider, address: str) -> str:
    """Return the controls of a slider whose pictures are at the relative `address`."""
    rows = [_control_row(control) for control in slider["controls"]]
    if slider.get("plays"):
        rows.append('<label><span>play</span><input type="checkbox" disabled></label>')
    drawn = len(slider["frames"])
    if slider.get("settings", drawn) > drawn:
        rows.append(f"<p>Here: {drawn} of the notebook's {slider['settings']:,} settings.</p>")
    data = html.escape(json.dumps({**slider, "address": address}))
    return f'<div class="frames tex2jax_ignore" data-slider="{data}">{"".join(rows)}</div>'


def _control_row(control: ControlInWords) -> str:
    """Return one control, which is disabled until ``frames.js`` has run."""
    label = html.escape(control["label"])
    values = [html.escape(value) for value in control["values"]]
    default = control["default"]
    # With autocomplete, a reloaded page may restore the last position but not its picture.
    attributes = f'aria-label="{label}" autocomplete="off" disabled'
    if control["sliding"]:
        field = f'<input type="range" max="{len(values) - 1}" value="{default}" {attributes}>'
        field += f'<output aria-hidden="true">{values[default]}</output>'
    else:
        options = "".join(f"<option>{value}</option>" for value in values)
        field = f"<select {attributes}>{options}</select>"
    return f"<label><span>{label}</span>{field}</label>"


def _default_frame(slider: Slider) -> Frame:
    number = 0
    for control in slider["controls"]:
        number = number * len(control["values"]) + control["default"]
    return slider["frames"][number]


def _has_notice(cell: NotebookNode) -> bool:
    return any(NOTICE.search(output.get("text", "")) for output in cell.get("outputs", []))


def _spread(size: int, count: int, default: int) -> list[int]:
    """Return `count` indices below `size`: `default`, the two ends, and even steps between."""
    gaps = max(1, count - 1)
    indices = [round(step * (size - 1) / gaps) for step in range(count)]
    if default not in indices:
        may_give_way = indices[1:-1] or indices
        nearest = min(may_give_way, key=lambda index: abs(index - default))
        indices.remove(nearest)
        indices.append(default)
    return sorted(indices)
