# %% [markdown]
# # 00. Start here
#
# In this film a tall wave overtakes a low one, while the number above them, the *momentum*, stands
# still. The equation of the waves conserves that number, but a simulation makes a small error in
# every step. **How can a simulation still obey a conservation law exactly?**
#
# <!-- slide: Two waves collide, and the momentum stands still -->

# %% tags=["setup"]
# Set-up: import NumPy, Matplotlib and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers.checks import check, claim, solved
from rkdv_helpers.plotting import movie, show, space_time, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% tags=["drawing"]
# Simulate two waves that collide, and play the run.
channel = rk.Grid(bounds=[(0, 130)], n=640)


def wave_of_speed(c, centre):
    """Return a solitary wave, found by Petviashvili's iteration, which lesson 12 explains."""
    (x,), k = channel.coords, channel.wavenumbers()
    G = c - 1 + k**2 + c * k**4
    phi = np.exp(-(((x - centre) / 5) ** 2))
    for _ in range(100):
        s = channel.inner(channel.apply(G, phi), phi) / channel.inner(phi**2 / 2, phi)
        phi = s**2 * channel.apply(1 / G, phi**2 / 2)
    return phi


def crest_heights(u):
    """Return the heights of the crests above 0.1, from left to right."""
    return u[(u > np.roll(u, 1)) & (u > np.roll(u, -1)) & (u > 0.1)]


two_waves = wave_of_speed(2.5, centre=11) + wave_of_speed(1.4, centre=36)
collision = rk.solve(
    rk.Equation(), channel, two_waves, dt=0.02, t_end=42, save_every=30, progress=False
)
with claim("the waves merge into one, and then both come out again, with the tall one in front"):
    assert min(len(crest_heights(u)) for u in collision.states) == 1
    assert np.abs(crest_heights(collision.final)[::-1] - crest_heights(two_waves)).max() < 0.05
with claim("the number above them, the momentum, stands still"):
    assert len({f"{momentum:#.10g}" for momentum in collision.momentum}) == 1
movie(
    collision,
    "A tall wave overtakes a low one, and both come out again. The momentum does not change.",
    still=13.2,
)

# %% [markdown]
# <!-- point: Every step makes a small error, and yet not one digit of the momentum moves. -->
#
# The waves merge into one, and then both come out again, with the tall one in front. Today you will
# run the method that made this film. In the rest of the course you will build it yourself, prove that
# it converges, and race it against its rivals.
#
# <!-- skip -->
#
# **You will be able to** run a simulation, check an exercise, and find your way through the course.
#
# **Builds on** NumPy, linear algebra and Fourier series. You need no numerical methods.
#
# **Time:** about 35 minutes, with the exercise.
#
# Cells that only set up, draw or test are *folded*, like the two above the film. You need not read
# them, but a click opens one. The set-up gives you NumPy as `np`, Matplotlib as `plt`, the course's
# package as `rk`, and tools such as `check`.
#
# A notebook opens with its old results, but Python has forgotten them, so an exercise would stop with
# a `NameError`. Whenever you open a lesson in JupyterLab, choose *Run > Run All Cells*. **The page then
# jumps to the last cell, so scroll back to where you were.** Do this now, and read on from here.
#
# ## A first simulation
#
# <!-- slide: A simulation takes an equation, a grid and a state -->
#
# <!-- point: The Rosenau-KdV equation, for the height $u(x, t)$ of a wave: -->
#
# The Rosenau-KdV equation is named after Rosenau (1986), Korteweg and de Vries. It describes the
# height $u(x, t)$ of a wave. Subscripts stand for derivatives:
#
# $$
# u_t + u_{xxxxt} + u_{xxx} + u_x + u\,u_x = 0.
# $$
#
# The term $u\,u_x$ makes a wave steeper, and the higher derivatives spread it out. In a *solitary
# wave*, loosely called a soliton, the two effects balance. The film shows two such waves. Let us
# simulate a single one, for which there is an exact formula. We take 256 grid points, and time steps
# of length $\tau = 0.1$, which is `dt` in the code.

# %% tags=["method"]
equation = rk.Equation()
grid = rk.Grid(bounds=[(-50, 50)], n=256)
(x,) = grid.coords
wave = rk.solitary_wave(equation)  # an exact solution, wave(x, t)

run = rk.solve(equation, grid, wave(x, 0), dt=0.1, t_end=84, save_every=20)
exact = wave(x, run.times[-1], period=grid.lengths[0])

# %% [markdown]
# The run has saved every twentieth state in `run.states`, and the last one is `run.final`. Our
# interval is periodic, so what leaves on the right comes back on the left. By $t = 84$ the wave has
# gone round about once. To watch it go, run `movie(run, "One wave.")` in a new cell.
#
# <!-- slide: A solitary wave keeps its shape -->

# %% tags=["drawing"]
# Draw the last state, the exact wave, and their difference.
error = np.abs(run.final - exact).max()
with claim("the wave is right to three decimals"):
    assert error < 5e-4, f"the largest error is {error:.5f}"
with claim("all ten printed decimals of the momentum are unchanged"):
    assert np.ptp(run.momentum) < 1e-12 * run.momentum[0]
fig, (top, bottom) = plt.subplots(2, sharex=True, figsize=(6.4, 3.6), height_ratios=[3, 2])
top.plot(x, run.final, linewidth=3, label="computed")
top.plot(x, exact, "k--", linewidth=1, label="exact")
top.set(ylabel=f"$u$ at $t = {run.times[-1]:g}$")
top.legend()
bottom.plot(x, run.final - exact, "C1")
bottom.set(xlabel="$x$", ylabel="error")
show(fig, "The computed wave and the exact one at the end of the run. Below is their difference.")

# %% [markdown]
# <!-- point: $u\,u_x$ steepens the wave and the higher derivatives spread it. Here they balance. -->
#
# <!-- slide: The simulation keeps the momentum -->
#
# <!-- point: Every solution of the equation keeps its **momentum**: -->
#
# The two curves look the same, but the lower panel shows that the simulation is not exact. Now
# consider the **momentum**,
#
# $$
# \mathcal{P} = \int \big(u^2 + (u_{xx})^2\big)\,dx,
# $$
#
# which stays constant for every solution of the equation. `run.momentum` holds the grid's version
# of this integral.

# %% tags=["result"]
print(f"largest error at the end: {np.abs(run.final - exact).max():.5f}")
print(f"momentum at the start:    {run.momentum[0]:.10f}")
print(f"momentum at the end:      {run.momentum[-1]:.10f}")

# %% [markdown]
# <!-- point: The wave is right to three decimals, and the momentum to all ten. -->
#
# After 840 steps the wave is right to three decimals, but all ten printed decimals of the momentum
# are unchanged.
#
# <!-- skip -->
#
# This course is a laboratory: change any value, and see what happens. The text describes the
# original values. If your change makes one of its statements false, a box headed "This no longer
# holds" names that statement, and the run goes on. Nothing is broken.
#
# **Try it.** Change `dt=0.1` to `dt=0.2` in the simulation above, and choose Run All. By what factor
# does the error grow? What happens to the momentum?
#
# <details>
# <summary>Answer</summary>
#
# The error grows by a factor of about 4, from 0.00028 to 0.00114, because it is roughly proportional
# to $\tau^2$. A box reports that the wave is no longer right to three decimals. The momentum keeps
# all ten.
#
# </details>
#
# ## A taller hump
#
# <!-- slide: What becomes of a taller hump? -->
#
# The first slider below makes the solitary wave taller or lower, but keeps its width, so that the
# balance is lost. The second sets the step $\tau$.
#
# Predict what becomes of a hump four times as tall. Does it keep its shape, flatten out, or break up?
# Then lengthen the step. Does the picture stay the same?


# %% tags=["drawing"]
# Simulate a taller or lower hump, and draw it with its momentum.
def draw_hump(height, tau):
    run = rk.solve(equation, grid, height * wave(x, 0), dt=tau, t_end=20, warn=False)
    first, last = run.momentum
    with claim("the momentum changes only by round-off"):
        assert abs(last / first - 1) < 1e-12
    fig, ax = plt.subplots(figsize=(5, 3.3))
    ax.plot(x, run.states[0], "k--", label=f"$t = 0$: momentum {first:.8f}")
    ax.plot(x, run.final, label=f"$t = {run.times[-1]:g}$: momentum {last:.8f}")
    ax.set(xlabel="$x$", ylabel="$u$")
    fig.legend(loc="outside upper center", fontsize="medium")
    show(fig, "The hump at the start and at the end of a run, with its momentum at both times.")


with claim("a wave even taller than the hump runs ahead, and a low one follows"):
    tall = 4 * wave(x, 0)
    short = rk.solve(equation, grid, tall, dt=0.1, t_end=20, warn=False).final
    crests = crest_heights(short)
    assert len(crests) == 2 and crests[0] < tall.max() < crests[1]
with claim("with the step τ = 2, the tall wave ends in the wrong place"):
    long = rk.solve(equation, grid, tall, dt=2, t_end=20, warn=False).final
    assert x[short.argmax()] - x[long.argmax()] > 5

explore(
    draw_hump,
    height=slider("height / soliton's", [0.5, 1, 2, 3, 4, 6], default=1),
    tau=slider("step τ", [0.05, 0.1, 0.25, 0.5, 1, 2], default=0.1),
)

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# It breaks up. A wave even taller than the hump runs ahead, and a low one follows. Long steps spoil
# the picture: with the step $\tau = 2$, the tall wave ends in the wrong place.
#
# </details>
#
# <!-- step -->
#
# <!-- point: A tall hump breaks up. Yet whatever the hump and the step, the momentum is kept. -->
#
# Wherever you put the sliders, the momentum changes only by *round-off*, the error of computing with
# about 16 digits. The conservation law is built into the algebra of each step, so it holds even when
# the wave is wrong. Such a method is called *structure-preserving*. The reward is safety: a fixed
# momentum limits the height of the computed wave, so a run cannot explode, however long it lasts.
#
# <!-- skip -->
#
# ## How the exercises work
#
# A *pencil* exercise asks for a short derivation. A *computer* exercise comes with a starter cell,
# in which you complete a function. The last line of that cell tries your function on several inputs,
# and gives one of three verdicts: ✓ *correct*, ✗ *not yet* (with what went wrong), or ○ *not
# attempted yet*. An exercise that you leave alone never stops the notebook.
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 0.1 (computer, warm-up).** Return the $N$ equally spaced grid points of the periodic
# interval from $a$ to $b$. Start at $a$ and leave out $b$, which is the point $a$ again. First try
# the wrong answer `np.linspace(a, b, N)`, to see what the check says.
#
# </div>


# %% tags=["exercise"]
def periodic_points(a, b, N):
    """Return the array of x_0, ..., x_{N-1}."""
    raise NotImplementedError  # replace this line with your code


check("0.1", periodic_points)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The $N$ points cut one period into $N$ equal pieces, so their spacing is $(b - a)/N$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def periodic_points(a, b, N):
#     return a + (b - a) / N * np.arange(N)
# ```
#
# `np.linspace(a, b, N, endpoint=False)` gives the same points. `np.arange(a, b, h)` is not safe:
# round-off decides whether it stops before $b$, and `np.arange(0, 1, 1 / 49)` has 50 entries.
#
# </details>

# %% [markdown]
# Once your answer is right, the next cell puts one long sine wave on your points, and simulates it.
# In the picture, time runs upwards, so a crest leaves a red stripe. The faster the crest, the further
# its stripe leans to the right. Which crests are the fastest?

# %% tags=["payoff"]
if solved("0.1", periodic_points):
    a, b, N = 0, 120, 384
    points = np.array(periodic_points(a, b, N))
    sine = np.sin(2 * np.pi * (points - a) / (b - a))
    swell = rk.solve(equation, rk.Grid([(a, b)], N), sine, dt=0.05, t_end=120, save_every=6)
    fig, ax = plt.subplots(figsize=(6.4, 4.4))
    space_time(ax, swell)
    show(fig, "A long sine wave steepens and turns into a fan of narrow crests. Time runs upwards.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The tallest ones, whose stripes have the strongest colour. They leave on the right, come back on the
# left, and overtake the low ones, as in the film.
#
# </details>

# %% [markdown]
# ## The map of the course
#
# <!-- slide: One scheme, from end to end -->
#
# <!-- point: **LCN-MP** is the *linearized Crank-Nicolson, momentum-preserving* scheme of Jiang, Cui, Cai and Wang. -->
#
# <!-- point: Each step solves one linear system. -->
#
# <!-- point: A fixed momentum limits the height of the wave, so a run cannot explode. -->
#
# <!-- point: It is simple enough for a complete proof of convergence. -->
#
# <!-- point: It is not the only scheme that keeps the momentum, and often not the fastest. -->
#
# The method, or *scheme*, that you have just run is LCN-MP (*linearized Crank-Nicolson,
# momentum-preserving*). It comes from C. Jiang, J. Cui, W. Cai and Y. Wang, *A novel linearized and
# momentum-preserving Fourier pseudo-spectral scheme for the Rosenau-Korteweg de Vries equation*. We
# call this "the paper", but you will not need to open it. Other schemes are often faster. We study
# this one because it is simple enough to understand completely.
#
# <!-- slide: The course builds, proves, tests and compares -->
#
# <!-- point: **Space** (01 to 05): the equation, and derivatives on a grid that keep its momentum. -->
#
# <!-- point: **Time** (05b to 07): the scheme, and a fast way to solve it. -->
#
# <!-- point: **Proof** (08a, 08b): why it converges. -->
#
# <!-- point: **Experiments** (09 to 11): rates of convergence, and long runs. -->
#
# <!-- point: **Beyond the paper** (12 to 14): collisions, higher order, other ways to conserve. -->
#
# <!-- point: **Other equations** (15 to 17): your own equation, stability, and which method when. -->
#
# <!-- skip -->
#
# | Lesson | Its question | In the paper |
# |---|---|---|
# | **The problem** |||
# | [01 The equation](01_the_equation.ipynb) | What does it conserve, and why? ||
# | **Discretising space** |||
# | [02 Differentiation matrices](02_differentiation_matrices.ipynb) | How do we differentiate grid values? | Lemma 2.2 |
# | [03 Two dimensions](03_two_dimensions.ipynb) | What changes on a rectangle? | Definition 2.1, Corollary 2.1 |
# | [04 Semi-norm equivalence](04_seminorm_equivalence.ipynb) | Why does momentum limit the height? | Lemmas 2.1, 2.3 to 2.5 |
# | [05 The skew-symmetric form](05_skew_symmetric_form.ipynb) | How does a grid keep the momentum? | Lemma 2.6 |
# | **The scheme and its theory** |||
# | [05b Time stepping](05b_time_stepping.ipynb) | What makes a step accurate and stable? ||
# | [06 Building the scheme](06_building_the_scheme.ipynb) | How does a step keep the momentum? | Theorems 3.1, 3.2, Lemma 3.1 |
# | [07 Solving it fast](07_solving_it_fast.ipynb) | How does a step become cheap? | Section 5 |
# | [08a Approximation](08a_approximation.ipynb) | How well do points represent a function? | Lemmas 4.1 to 4.6 |
# | [08b The error estimate](08b_error_estimate.ipynb) | Why does the scheme converge? | Lemmas 3.2, 4.7, 4.8, Theorems 4.1, 4.2 |
# | **The experiments** |||
# | [09 Convergence in 1D](09_convergence_1d.ipynb) | Do the promised rates appear? | Tables 1 to 3 |
# | [10 Convergence in 2D](10_convergence_2d.ipynb) | How do we test without a known solution? | Tables 4 to 6 |
# | [11 Long runs](11_long_runs.ipynb) | What is conserved, and what drifts? | Figures 1, 2 |
# | **Beyond the paper** |||
# | [12 The wider family](12_wider_family.ipynb) | Does the scheme serve other waves, and collisions? | Section 6 |
# | [13 Higher order](13_higher_order.ipynb) | Can more accurate steps conserve too? ||
# | [14 Other ways to conserve](14_other_ways_to_conserve.ipynb) | What else can be conserved, and how? ||
# | **Other equations** |||
# | [15 Your own equation](15_your_own_equation.ipynb) | How do we design a new scheme? ||
# | [16 Stability](16_stability.ipynb) | Why can a conservative scheme go unstable? ||
# | [17 Which method when](17_which_method_when.ipynb) | Which method should you choose? ||
#
# Lemmas, theorems and tables keep the paper's numbers.
#
# The *core* of a lesson is its text, without any sections marked "(optional)", and the exercises
# named under **Time** at its top. If you are short of time, the cores of lessons 01, 02, 03, 05, 05b, 06, 07 and 09
# lead to a scheme that you have built and tested yourself. On that route, take it on trust that the
# momentum limits the height.
#
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - `rk.solve` takes an equation, a grid and an initial state, and returns the saved states.
# - `movie(run, "A caption.")` plays those states as a film.
# - The scheme keeps the momentum to round-off, for any wave and any time step.
#
# <!-- show -->
#
# **Still open.** Why does the equation conserve this quantity, and where does the solitary wave
# come from? That is [lesson 01](01_the_equation.ipynb).
#
# <!-- skip -->
#
# ## Further reading
#
# - L. N. Trefethen, *Spectral Methods in MATLAB*, 2000: a short companion for the lessons on space.
# - E. Hairer, C. Lubich and G. Wanner, *Geometric Numerical Integration*, 2nd ed., 2006: the
#   standard book on time steps that preserve structure.
