"""Sliders that are live in Jupyter, and a plain figure in stored notebooks, tests and the book."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import ipywidgets

from ._live import connect
from ._mode import static


class Control(NamedTuple):
    """A labelled list of values to choose from; make one with `slider` or `choice`."""

    label: str
    values: list[Any]
    default: Any
    sliding: bool


# A static `explore` also hands its arguments to each of these, as the book's frames need.
_static_hooks: list[Callable[[Callable[..., object], dict[str, Control]], None]] = []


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
    if not values:
        raise ValueError(f"The list {label!r} has nothing to choose from.")
    return Control(label, values, values[0], sliding=False)


def explore(draw: Callable[..., object], **controls: Control) -> None:
    """Call ``draw(**values)`` now, and again whenever a control is released at a new value.

    A saved notebook keeps the last picture. An error in `draw` is shown in its place, in brief.
    If a program runs the notebook, as nbval, nbgrader and ``jupyter execute`` do, or if the
    environment variable ``RKDV_STATIC`` is set, call `draw` once, at the defaults.
    """
    for name, control in controls.items():
        if not isinstance(control, Control):
            raise TypeError(
                f"Give {name} as slider(label, values, default) or choice(label, names)."
            )

    def describe(values: dict[str, Any]) -> str:
        return ", ".join(f"{c.label} = {_text(values[name])}" for name, c in controls.items())

    if static():
        defaults = {name: control.default for name, control in controls.items()}
        print(f"Run this cell in Jupyter for its sliders. Shown: {describe(defaults)}.")
        draw(**defaults)
        for hook in _static_hooks:
            hook(draw, controls)
    else:
        live_controls = {name: _widget(control) for name, control in controls.items()}
        connect(draw, live_controls, describe)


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
