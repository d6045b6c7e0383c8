"""`movie` and `animate`, judged by the pictures that they publish."""

import io
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image, ImageSequence

from rkdv_helpers import Equation, Grid, Run, plotting, solitary_wave, solve
from rkdv_helpers._apng import read_timeline
from rkdv_helpers._footage import readable_range
from rkdv_helpers.plotting import COLOURS, animate, movie, use_style

from .runner import captured

GRID = Grid([(-50, 50)], 128)
PLANE = Grid([(0, 8), (0, 4)], (32, 16))
(X,) = GRID.coords
WAVE = solitary_wave(Equation())
TIMES = np.arange(9.0)


@pytest.fixture(autouse=True)
def style():
    with plt.rc_context():
        use_style()
        yield
    assert not plt.get_fignums()


@pytest.fixture
def play(monkeypatch):
    """Return a `movie` that returns its frames, and each frame's titles, limits and data."""

    def play(runs, **options):
        film = SimpleNamespace(titles=[], limits=[], lines=[])

        def watched(figure, draw, *arguments, **options):
            def draw_and_note(frame):
                draw(frame)
                film.titles.append([text.get_text() for ax in figure.axes for text in ax.texts])
                film.limits.append([ax.axis() for ax in figure.axes])
                film.lines.append([line.get_ydata() for ax in figure.axes for line in ax.lines])

            film.figure = figure
            animate(figure, draw_and_note, *arguments, **options)

        monkeypatch.setattr(plotting, "animate", watched)
        with captured() as (_, figures):
            movie(runs, "A film.", **options)
        (film.png,) = figures
        film.frames = frames_of(film.png)
        film.timeline = read_timeline(Image.open(io.BytesIO(film.png)))
        return film

    return play


def frames_of(png):
    pictures = ImageSequence.Iterator(Image.open(io.BytesIO(png)))
    return np.array([picture.convert("RGB") for picture in pictures]).astype(int)


def travelling(times=TIMES, size=1, level=0, equation=None):
    return Run(equation, GRID, times, np.array([level + size * WAVE(X, t) for t in times]))


def pixels_of(frame, colour):
    return np.argwhere(np.abs(frame - 255 * np.array(to_rgb(colour))).max(axis=2) < 30)


def test_the_wave_moves_on_fixed_axes_under_its_time_and_momentum(play):
    run = solve(Equation(), GRID, WAVE, dt=0.5, t_end=20, save_every=10)
    film = play(run, still=9)
    assert film.timeline == {
        "label": "time t",
        "values": ["0", "5", "10", "15", "20"],
        "default": 2,
    }
    assert film.titles[3] == [f"momentum {run.momentum[3]:.9f}     t = 15"]
    assert all(limits == film.limits[0] for limits in film.limits)
    for t, frame in zip(run.times, film.frames, strict=True):
        pixels = pixels_of(frame, COLOURS[0])
        crest = pixels[pixels[:, 0] == pixels[:, 0].min(), 1].mean()
        x, _ = film.figure.axes[0].transData.inverted().transform((crest, 0))
        assert abs(x - WAVE.speed * t) < 1
    assert (film.frames[:, 0, -1] == 255).all()  # the paper stays white


def test_many_states_are_thinned_and_the_film_is_small(play):
    film = play(travelling(np.linspace(0, 30, 1001)))
    assert 60 < len(film.frames) <= 71 and len(film.png) < 400_000
    assert film.titles[0] == ["t = 0.0"] and film.titles[-1] == ["t = 30.0"]
    assert len(set(film.timeline["values"])) == len(film.frames)


@pytest.mark.parametrize("end", [1e300, np.inf, np.nan])
def test_a_run_that_explodes_leaves_the_other_readable(play, end):
    sound = travelling(equation=Equation())
    zigzags = np.outer([0, 0, 0.1, 1, 1e3, 1e30, end, end, end], (-1) ** np.arange(128))
    exploding = Run(Equation(), GRID, TIMES, sound.states + zigzags)
    film = play({"exploding": exploding, "sound": sound})
    rows = pixels_of(film.frames[-1], COLOURS[1])[:, 0]
    assert np.ptp(rows) > 0.85 * film.figure.axes[1].bbox.height
    assert film.limits[-1][0] == film.limits[-1][1] == play(sound).limits[0][0]
    assert ("stopped at t = 5" in film.titles[-1][0]) == (end != 1e300)


def test_each_run_shows_its_own_latest_state_and_time(play):
    runs = {"short": travelling(TIMES[:2]), "sparse": travelling(TIMES[::4]), "all": travelling()}
    film = play(runs, exact=WAVE)
    assert len(film.frames) == len(TIMES)
    assert film.titles[6] == ["stopped at t = 1", "t = 4", "t = 6"]
    dashed_and_solid = np.repeat([WAVE(X, t) for t in (1, 4, 6)], 2, axis=0)
    np.testing.assert_allclose(film.lines[6], dashed_and_solid)


@pytest.mark.parametrize(
    "runs",
    [
        [travelling(size=-2)],
        [travelling(size=1e-6, level=1000)],
        [travelling(), travelling(size=20)],
        [Run(None, GRID, TIMES, np.outer(TIMES**2, WAVE(X)))],
        [Run(None, GRID, TIMES, np.outer(TIMES, WAVE(X))), travelling(size=0)],
    ],
    ids=["negative", "large mean", "unequal", "forced from rest", "beside still water"],
)
def test_the_range_fits_runs_that_do_not_explode(runs):
    states = np.array([run.states for run in runs])
    assert readable_range(runs) == (states.min(), states.max())


def test_still_water_and_own_settings(play):
    assert len(play(travelling(size=0)).frames) == len(TIMES)
    film = play(travelling(), u_range=(0, 0.1), xlim=(0, 20))
    assert film.limits[0] == [pytest.approx((0, 20, -0.006, 0.106))]


def test_only_the_lowest_panel_has_its_x_label(play):
    film = play({"a": travelling(), "b": travelling()}, xlabel="x - ct")
    assert [ax.get_xlabel() for ax in film.figure.axes] == ["", "x - ct"]


def test_in_2d_x_runs_across_and_the_colours_stay(play):
    x, y = PLANE.coords
    hump = np.exp(-((x - 6) ** 2) - (y - 1) ** 2)
    film = play(Run(None, PLANE, TIMES[:3], np.array([hump, hump / 2, -hump])))
    ax = film.figure.axes[0]

    def colours_at(x, y):
        across, up = ax.transData.transform((x, y)).astype(int)
        return film.frames[:, -up, across]

    expected = 255 * plt.get_cmap("RdBu_r")([1.0, 0.75, 0.0])[:, :3]
    assert np.abs(colours_at(6, 1) - expected).max() < 25
    assert colours_at(1, 3).min() > 240
    assert film.figure.axes[-1].get_ylabel() == "$u$"


def test_in_2d_an_explosion_is_cut_off_and_the_scale_says_so(play):
    hump = np.exp(-((PLANE.coords[0] - 4) ** 2))
    sound = Run(None, PLANE, TIMES[:3], np.array([hump] * 3))
    exploding = Run(None, PLANE, TIMES[:3], np.array([hump, 1e9 * hump, -1e300 * hump]))
    bar = play({"exploding": exploding, "sound": sound}).figure.axes[-1]
    assert bar.get_ylim() == (hump.min(), hump.max()) and "cut off" in bar.get_ylabel()


@pytest.mark.parametrize(
    ("runs", "options", "message"),
    [
        (travelling(TIMES[:2]), {}, "save_every"),
        ({"a": travelling(), "b": travelling(TIMES[::8])}, {}, "'b' has no state.*save_every"),
        (travelling().states, {}, r"Run\(equation, grid, times, states\)"),
        ([travelling()], {}, '"name": run'),
        ({"a": X}, {}, "'a' must be a Run"),
        ({}, {}, "1 to 4 runs"),
        (Run(None, GRID, TIMES, 1j * travelling().states), {}, "one real field"),
        (Run(None, GRID, TIMES, np.ones((9, 2, 128))), {}, "one real field"),
        (Run(None, GRID, TIMES, np.ones((8, 128))), {}, "each of its 9 times"),
        (travelling(-TIMES), {}, "times that increase"),
        (travelling(size=np.nan), {}, "finite state"),
        ({1: travelling(), 2: Run(None, PLANE, TIMES, np.ones((9, 32, 16)))}, {}, "all 1D or all"),
        (Run(None, PLANE, TIMES, np.ones((9, 32, 16))), {"exact": WAVE}, "1D only"),
        (travelling(), {"exact": X}, "exact must be a function"),
        (travelling(), {"exact": lambda x, t: x[1:]}, "exact"),
        (travelling(), {"u_range": (1, 0)}, "lowest, highest"),
        (travelling(), {"still": "end"}, "still"),
        (travelling(), {"colour": "red"}, "no option 'colour'"),
    ],
)
def test_what_cannot_be_drawn_is_refused(runs, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        movie(runs, "A film.", **options)


@pytest.mark.parametrize("seed", range(3))
def test_redrawing_what_moves_gives_the_film_of_redrawing_everything(seed):
    def film(is_named):
        rng = np.random.default_rng(seed)
        figure, ax = plt.subplots(figsize=rng.uniform(2, 4, 2))
        (line,) = ax.plot(rng.uniform(-1, 1, 20))
        text = ax.text(0, 1.2, "start")
        ax.set(ylim=(-1.5, 1.5))

        def draw(frame):
            line.set_ydata(rng.uniform(-1, 1, 20))
            text.set_text(frame)

        with captured() as (_, figures):
            animate(figure, draw, "abc", "A film.", moving=[line, text] if is_named else ())
        return frames_of(figures[0])

    quick, sure = film(True), film(False)
    assert (sure[0] != sure[1]).any() and np.array_equal(quick, sure)


def test_a_colour_that_only_the_end_has_is_kept():
    figure, ax = plt.subplots()
    with captured() as (_, figures):
        animate(figure, ax.set_facecolor, ["red", "0.5", "blue"], "Three colours.")
    assert frames_of(figures[0])[:, 150, 400].tolist() == [[255, 0, 0], [128] * 3, [0, 0, 255]]
