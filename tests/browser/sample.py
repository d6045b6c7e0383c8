"""A course of two small lessons that use each convention, whatever the real ones come to say."""

import shutil

from rkdv_helpers.course import contents
from rkdv_helpers.course.rebuild import rebuild

from ..lessons.runner import COURSE

BOOK = """
title = "Sample"
appendices = ["installing"]
repository = "https://github.com/owner/name"

[[part]]
title = "All"
chapters = ["01_first", "02_second"]
"""

FIRST = r"""
# %% [markdown]
# # First
#
# **Does a wave move?** See [lesson 03](03_left_out.ipynb), and its Lemma 9.9.
#
# **You will be able to** tell.

# %% tags=["setup"]
# Set-up: if this fails, run `%pip install git+URL`.
import os

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers.checks import check, solved
from rkdv_helpers.plotting import animate, show, use_style
from rkdv_helpers.widgets import choice, explore, slider

use_style()
x = np.linspace(0, 6, 50)

# %% [markdown]
# <!-- slide: Two lemmas -->
#
# $$
# \begin{aligned}
# u &= \sin(kx - t) + \cos(kx - t) + 1, \\
# v &= 2u
# \end{aligned}
# \tag{1}
# $$
#
# <div class="alert theorem">
#
# **Lemma 4.2 (of $u$).** It moves.
#
# </div>
#
# <div class="alert theorem">
#
# **Lemma 4.3.** So does $v$, by Lemma 4.2.
#
# </div>
#
# $$
# w = u + v
# \tag{2}
# $$
#
# **Lemma 4.4** is in no box. Equation (2) follows from equation
# (1), but there is no equation (3).
#
# <!-- slide: Sliders -->
#
# <!-- point: The wave has $k$ crests. -->


# %% tags=["drawing", "result"]
# Draw the wave.
def draw(k, shape):
    print(f"wave    crests\n{shape:6}  {k:6}")
    fig, axes = plt.subplots(1, 2)
    for ax in axes:
        ax.plot(x, getattr(np, shape)(k * x))
    show(fig, f"The {shape} wave u* twice, beside u*, as in Lemma 4.2.")


explore(draw, k=slider("crests k", [1, 2, 3], 2), shape=choice("shape", ["sin", "cos"]))
with open(os.environ.get("SAMPLE_RUNS", os.devnull), "a") as log:
    log.write("run\n")

# %% tags=["guard"]
# Test the claims above.
assert x[0] == 0

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# With $k = 3$ there are three crests.
#
# </details>
#
# <!-- slide: A film -->
#
# <!-- step -->
#
# <!-- point: It moves to the right. -->

# %% tags=["drawing"]
# Draw the wave as it moves.
fig, ax = plt.subplots(figsize=(7, 2))
ax.imshow([x], aspect="auto", extent=(0, 6, -1, 1), cmap="Reds")
(line,) = ax.plot(x, np.sin(x), color="k")
animate(fig, lambda t: line.set_ydata(np.sin(x - t)), range(6), "The black wave moves.")

# %% [markdown]
# <!-- show -->
#
# <details>
# <summary>Answer</summary>
#
# It comes back.
#
# </details>
#
# ## Exercises

# %%
print("in", "the open")


# %% tags=["exercise"]
def points(a, b, N):
    raise NotImplementedError


check("0.1", points)

# %% [markdown] tags=["solution"]
# ```python
# def points(a, b, N):
#     return np.linspace(a, b, N, endpoint=False)
# ```

# %% tags=["payoff", "result"]
if solved("0.1", points):
    print("the last point is", points(0, 1, 4)[-1])
    fig, ax = plt.subplots()
    ax.plot(points(0, 1, 4))
    show(fig, "Your four points.")

# %% [markdown]
# <!-- skip -->
#
# <div class="alert exercise">
#
# **Exercise 8a.1 (pencil).** Read Exercise 6.3b.
#
# </div>
#
# <div class="alert exercise">
#
# **Exercise 6.3b (pencil).** Rest.
#
# </div>
"""

SECOND = """
# %% [markdown]
# # Second
#
# ## On Lemma 4.2
#
# Lemmas 4.2 and
# 4.3 hold, as do Lemmas 4.2, 4.4 and 4.3. Lemma 4.3, 4.2 times over, is not `Lemma 4.2`,
# $\\text{Lemma 4.2}$, [Lemma 4.3](01_first.ipynb) or equation (1).
#
# Do Exercises 8a.1, 6.3 and 6.3b. Then do exercise 8a.1.
"""


def write_sample(root):
    """Write and execute the course in the folder `root`, and return its contents."""
    shutil.copytree(COURSE.root / "docs", root / "docs")
    (root / "docs" / "welcome.md").write_text("Welcome.", encoding="utf-8")
    (root / "docs" / "installing.md").write_text("# Installing\n\n`git+URL`", encoding="utf-8")
    (root / "book.toml").write_text(BOOK, encoding="utf-8")
    (root / "notebooks").mkdir()
    (root / "notebooks" / "03_left_out.ipynb").touch()
    for name, text in {"01_first": FIRST, "02_second": SECOND}.items():
        source = root / "notebooks" / f"{name}.py"
        source.write_text(text.lstrip(), encoding="utf-8")
        rebuild(source)
    return contents.load(root)
