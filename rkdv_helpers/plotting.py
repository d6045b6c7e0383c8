"""The course's figure style, and figures and films that carry their alternative text."""

import base64
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotParams
from numpy.typing import ArrayLike
from PIL import Image

from ._apng import Timeline, encode
from ._arguments import brief, real
from ._footage import at_times, checked_runs, film_times, readable_range
from ._screen import WAVE_COLOURS, Exact, Screen, centred
from .solver import Run

# Okabe and Ito's colour-blind-safe palette; "C0", "C1", ... refer to it after `use_style`.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]


def use_style() -> None:
    """Give all later figures the course's colours and size."""
    plt.rcParams.update(
        {
            "axes.prop_cycle": plt.cycler(color=COLOURS),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.titlesize": "medium",
            "figure.figsize": (8, 3.3),
            "figure.dpi": 110,
            "grid.alpha": 0.25,
            "legend.fontsize": "small",
            "lines.markersize": 5,
        }
    )


def show(figure: Figure, alt: str) -> None:
    """Display and close `figure`. `alt` is its alternative text, and its caption in the book.

    A figure that was not laid out by hand is laid out to fit.
    """
    _publish(_png(figure), alt)
    plt.close(figure)


def movie(
    runs: Run | Mapping[str, Run],
    alt: str,
    *,
    exact: Exact | None = None,
    still: float | None = None,
    u_range: tuple[float, float] | None = None,
    **settings: Any,
) -> None:
    """Play a run, or up to four by name, in 1D or 2D, with the time and the momentum.

    Each run has a panel, and all panels have the same fixed axes and colours. More than 71 saved
    states are thinned. A run that stops early stays at its last state. Other keywords, such as
    ``xlim`` or ``xlabel``, go to each panel's ``ax.set``.

    Parameters
    ----------
    runs : Run, or dict of Run
        From `solve` with `save_every`, or your own ``Run(equation, grid, times, states)``. If the
        equation is None or has no method ``momentum``, only the time is shown.
    alt : str
        The alternative text, and the caption in the book.
    exact : callable, optional
        A solution ``exact(x, t)``, which is drawn dashed in each panel. For 1D only.
    still : float, optional
        The time of the frame that the book and the decks show in print, and to readers who ask for
        less motion. By default it is the last.
    u_range : (float, float), optional
        The lowest and the highest u to show. By default it covers the runs that do not explode.
    """
    if not isinstance(alt, str):
        raise TypeError('alt must describe the film. Give several runs as {"name": run, ...}.')
    named = checked_runs(runs)
    if unknown := [name for name in settings if not hasattr(Axes, f"set_{name}")]:
        raise TypeError(f"movie has no option {unknown[0]!r}, and neither has ax.set.")
    if exact is not None and not callable(exact):
        raise TypeError(f"exact must be a function exact(x, t), not {brief(exact)}.")
    if exact is not None and any(run.grid.ndim != 1 for run in named.values()):
        raise ValueError("exact can be drawn in 1D only. In 2D, give it as a Run of its own.")
    times = film_times(named)
    if u_range is None:
        u_range = readable_range(list(named.values()))
    elif not (np.shape(u_range) == (2,) and -np.inf < u_range[0] < u_range[1] < np.inf):
        raise ValueError(f"u_range must be (lowest, highest), not {brief(u_range)}.")
    still = times[-1] if still is None else real("still", still)

    thinned = {name: at_times(run, times) for name, run in named.items()}
    screen = Screen(thinned, times, u_range, exact, settings)
    timeline: Timeline = {
        "label": "time t",
        "values": [screen.time_text(t) for t in times],
        "default": int(np.abs(times - still).argmin()),
    }
    frames = range(len(times))
    animate(screen.figure, screen.draw, frames, alt, moving=screen.moving, timeline=timeline)


def animate(
    figure: Figure,
    draw: Callable[[Any], object],
    frames: Iterable[Any],
    alt: str,
    *,
    moving: Sequence[Artist] = (),
    timeline: Timeline | None = None,
) -> None:
    """Call ``draw(frame)`` for each frame, and display the result as a looping animated PNG.

    If `draw` changes only the artists in `moving`, name them: the rest is then drawn only once,
    which is several times as fast. `timeline` words the book's slider, as in
    ``{"label": "time t", "values": ["0", "0.5", "1"], "default": 2}``; its default is the still.
    """
    pictures = []
    photograph = None
    try:
        for frame in frames:
            draw(frame)
            photograph = photograph or _camera(figure, moving)
            pictures.append(photograph())
    finally:
        plt.close(figure)
    if not pictures:
        raise ValueError("animate needs at least one frame.")
    _publish(encode(pictures, timeline), alt)


def reference_slope(ax: Axes, x: ArrayLike, y_first: float, order: float, label: str) -> None:
    """Draw a dotted line proportional to ``x**order`` that starts at ``(x[0], y_first)``."""
    x = np.asarray(x, dtype=float)
    ax.loglog(x, y_first * (x / x[0]) ** order, ":", color="0.35", label=label)


def space_time(ax: Axes, run: Run, **options: Any) -> None:
    """Draw a 1D run as a picture, x across and t upwards. `options` go to ``pcolormesh``."""
    if run.states.ndim != 2 or np.iscomplexobj(run.states):
        raise ValueError("space_time draws 1D runs of one real field; else use ax.pcolormesh.")
    low, high = run.states.min(), run.states.max()
    has_own_colours = bool({"cmap", "norm", "vmin", "vmax"} & set(options))
    if not has_own_colours:
        options |= {"cmap": WAVE_COLOURS, "norm": centred(np.median(run.states[0]), low, high)}
    mesh = ax.pcolormesh(run.grid.coords[0], run.times, run.states, **options)
    ax.set(xlabel="$x$", ylabel="$t$")
    ax.grid(False)
    bar = ax.figure.colorbar(mesh, ax=ax, label="$u$")
    if not has_own_colours and low < high:
        bar.ax.set_ylim(low, high)


def _camera(figure: Figure, moving: Sequence[Artist]) -> Callable[[], Image.Image]:
    """Fix the layout of `figure`, and return a function that takes its picture."""
    _lay_out(figure)
    canvas = FigureCanvasAgg(figure)
    for artist in moving:
        artist.set_animated(True)  # which leaves it out of the background
    canvas.draw()
    figure.set_layout_engine("none")
    background = canvas.copy_from_bbox(figure.bbox)

    def photograph() -> Image.Image:
        if not moving:
            return Image.open(io.BytesIO(_png(figure))).convert("RGB")
        canvas.restore_region(background)
        for artist in moving:
            figure.draw_artist(artist)
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")

    return photograph


def _lay_out(figure: Figure) -> None:
    by_hand = vars(figure.subplotpars) != vars(SubplotParams())
    if figure.get_layout_engine() is None and not by_hand:
        # Constrained layout makes room for outside legends, but cannot take over a colour bar
        # that was made without it.
        bars = [ax for ax in figure.axes if ax.get_label() == "<colorbar>" and ax.get_subplotspec()]
        figure.set_layout_engine("tight" if bars else "constrained")


def _png(figure: Figure) -> bytes:
    _lay_out(figure)
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()


def _publish(png: bytes, alt: str) -> None:
    data = {"image/png": base64.b64encode(png).decode("ascii"), "text/plain": alt}
    display(data, metadata={"image/png": {"alt": alt}}, raw=True)
