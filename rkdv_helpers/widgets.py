"""Sliders that are live in Jupyter, and a plain figure in stored notebooks, tests and the book."""

import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import ipywidgets
from IPython.display import display


class Control(NamedTuple):
    """A labelled list of values to choose from; make one with `slider` or `choice`."""

    label: str
    values: list[Any]
    default: Any
    sliding: bool


def slider(label: str, values: Iterable[float], default: float) -> Control:
    """Return a slider over the given numbers, starting at `default`. `label` is plain text."""
    values = list(values)
    matching = [v for v in values if abs(v - default) <= 1e-9 * abs(default)]
    if not matching:
        raise ValueError(f"default = {default} is not among the values of the slider {label!r}.")
    return Control(label, values, matching[0], sliding=True)


def choice(label: str, values: Iterable[str]) -> Control:
    """Return a drop-down list of names, starting at the first."""
    values = list(values)
    return Control(label, values, values[0], sliding=False)


def explore(draw: Callable[..., object], **controls: Control) -> None:
    """Call ``draw(**values)`` now, and again whenever a control is released at a new value.

    With the environment variable ``RKDV_STATIC`` set, call it once, at the defaults.
    """
    if os.environ.get("RKDV_STATIC"):
        settings = ", ".join(f"{c.label} = {_text(c.default)}" for c in controls.values())
        print(f"Run this cell in Jupyter for its sliders. Shown: {settings}.")
        draw(**{name: control.default for name, control in controls.items()})
        return
    widgets = {name: _widget(control) for name, control in controls.items()}
    display(ipywidgets.VBox([*widgets.values(), ipywidgets.interactive_output(draw, widgets)]))


def _text(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _widget(control: Control) -> ipywidgets.Widget:
    settings = {
        "options": [(_text(value), value) for value in control.values],
        "value": control.default,
        "description": control.label,
        "style": {"description_width": "12em"},
        "layout": {"width": "36em", "max_width": "100%"},
    }
    if control.sliding:
        return ipywidgets.SelectionSlider(continuous_update=False, **settings)
    return ipywidgets.Dropdown(**settings)
