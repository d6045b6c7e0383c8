# %% [markdown]
# # 04. Semi-norm equivalence
#
# The momentum adds up squares of $u$ and of its second derivatives. **If the momentum is fixed, how
# tall can the wave get?** We need an answer that holds on every grid.
#
# **You will be able to** bound a largest value by the momentum, with the best constant and the
# function that attains it, and compare two norms mode by mode.
#
# **Builds on** the eigenvalues of [lesson 02](02_differentiation_matrices.ipynb) and the operators
# of [lesson 03](03_two_dimensions.ipynb).
#
# **Time:** about 125 minutes for the core and the main exercise, 4.6; 4½ hours for all.

# %% tags=["setup"]
# Set-up: import NumPy and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers import norms
from rkdv_helpers.checks import check, claim, solved
from rkdv_helpers.plotting import show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## A small norm is not a small height
#
# <!-- slide: Three ways to measure a wave -->
#
# <!-- point: The nonlinear term multiplies by $U^p$, so we need a bound on the largest value of $U$. -->
#
# Why ask about the height? The nonlinear term multiplies by $U^p$, point by point, and we can bound
# that product only if we can bound the largest value of $U$. We work on a periodic rectangle with
# sides $l_1$, $l_2$ and grid spacings $h_1$, $h_2$. Here are three ways to measure grid values:
#
# $$
# \begin{aligned}
# \text{height:}&& \|U\|_{h,\infty} &= \max |U|, \\
# \text{norm:}&& \|U\|_h^2 &= h_1h_2\textstyle\sum U^2, \\
# \text{momentum:}&& P &= \|U\|_h^2 + \|\mathbb{A}U\|_h^2.
# \end{aligned}
# $$
#
# <!-- point: $h_1$, $h_2$ are the grid's spacings, and $\mathbb{A}$ is the spectral Laplacian. -->
#
# The matrix $\mathbb{A}$ is the spectral Laplacian, so $\|\mathbb{A}U\|_h$ measures curvature.
#
# Take a spike, which is zero at all grid points but one, and scale it to $\|U\|_h = 1$.
#
# <!-- slide: How tall is a spike? -->
#
# <!-- point: A spike is zero at all but one of $N \times N$ points. Scale it to $\|U\|_h = 1$: -->

# %% tags=["result"]
Ns = (32, 128, 512)


def square(N, side=20):
    return rk.Grid([(-side / 2, side / 2), (-side / 2, side / 2)], N)


def momentum(grid, U):
    A_U = grid.derivative(U, 2, axis=0) + grid.derivative(U, 2, axis=1)
    return grid.norm(U) ** 2 + grid.norm(A_U) ** 2


def spike(N):
    U = np.zeros((N, N))
    U[0, 0] = 1
    return U


print("  N   height if the norm is 1")
for N in Ns:
    print(f"{N:3}{1 / square(N).norm(spike(N)):26.1f}")

# %% tags=["guard"]
# Test the answer below.
with claim("The height is ... 0.080, 0.020 and 0.005"):
    heights = [momentum(square(N), spike(N)) ** -0.5 for N in Ns]
    assert np.allclose(heights, [0.080, 0.020, 0.005], atol=0.0005), f"{np.round(heights, 3)}"

# %% [markdown]
# <!-- point: Now scale it to $P = 1$. Does its height grow, settle or shrink as $N$ grows? -->
#
# <!-- step -->
#
# <!-- point: It shrinks, because a narrow spike has a large curvature. Could a wider peak be tall? -->
#
# The spike grows without limit, because it covers less and less area. Now suppose that we scale it
# to $P = 1$ instead. Predict whether its height grows, settles or shrinks as we refine the grid.
#
# <details>
# <summary>Answer</summary>
#
# It shrinks. The height is `momentum(square(N), spike(N)) ** -0.5`, which gives 0.080, 0.020 and
# 0.005. A narrow spike has a large curvature, and that uses up its momentum.
#
# </details>
#
# A spike is only one shape, however. We need an argument that covers them all.
#
# ## From modes to the height bound
#
# <!-- slide: The momentum is a sum over modes -->
#
# <!-- point: Write $U$ as a sum of modes, with wavenumbers $k = (k_x, k_y)$ and coefficients $\tilde U_k$. -->
#
# Write $U$ as a sum of the grid's Fourier modes. Each has a pair of wavenumbers $k = (k_x, k_y)$,
# and its coefficient $\tilde U_k$ is an entry of `np.fft.fft2(U) / U.size`, if we measure $x$ and
# $y$ from the box's corner. The modes are orthogonal, so their squared norms add up. That is
# *Parseval's identity*:
#
# $$
# \begin{gathered}
# U = \sum_k \tilde U_k\,e^{i(k_xx + k_yy)}, \\
# \|U\|_h^2 = l_1l_2\sum_k |\tilde U_k|^2.
# \end{gathered}
# $$
#
# <!-- step -->
#
# <!-- point: $l_1l_2$ is the area of the box. As $\mathbb{A}$ multiplies a mode by $-|k|^2$, -->
#
# The matrix $\mathbb{A}$ multiplies each mode by $-|k|^2 = -(k_x^2 + k_y^2)$. So the momentum is a
# sum over the modes too, with a weight $w_k$ that makes short waves expensive:
#
# $$
# \begin{gathered}
# P = l_1l_2\sum_k w_k\,|\tilde U_k|^2, \\
# w_k = 1 + |k|^4.
# \end{gathered}
# \tag{1}
# $$
#
# Three steps now give the height.
#
# <!-- slide: Three steps to the height bound -->
#
# 1. Every mode has modulus 1, so $|U| \le \sum_k |\tilde U_k|$ at each point.
#
# <!-- step -->
#
# 2. Write each term as the product of $1/\sqrt{w_k}$ and $\sqrt{w_k}\,|\tilde U_k|$. The
#    Cauchy-Schwarz inequality, $(\sum a_kb_k)^2 \le \sum a_k^2\,\sum b_k^2$, gives
#
# $$
# \|U\|_{h,\infty}^2 \le \sum_k \frac{1}{w_k}\;\sum_k w_k\,|\tilde U_k|^2.
# $$
#
# <!-- step -->
#
# 3. By equation (1), the last sum is $P/(l_1l_2)$. This gives the **height bound**:
#
# $$
# \|U\|_{h,\infty}^2 \le \frac{P}{l_1l_2}\,\sum_k \frac{1}{w_k}.
# \tag{2}
# $$
#
# A finer grid has more modes, so the sum grows. Does it grow without limit?
#
# <!-- slide: One bound serves every grid -->


# %% tags=["method"]
def weights(grid):
    k_x = 2 * np.pi * np.fft.fftfreq(grid.shape[0], grid.h[0])
    k_y = 2 * np.pi * np.fft.fftfreq(grid.shape[1], grid.h[1])
    return 1 + (k_x[:, None] ** 2 + k_y**2) ** 2


def height_bound(grid, P):
    return np.sqrt(P / np.prod(grid.lengths) * np.sum(1 / weights(grid)))


# %% tags=["result"]
print("  N   height bound for P = 1")
for N in Ns:
    print(f"{N:3}{height_bound(square(N), 1):25.3f}")

# %% [markdown]
# <!-- point: The sum of $1/w_k$ converges, so the bound settles. -->
#
# The bound settles as the grid is refined. To see why, count the modes with $|k|$ between $r$ and
# $r + 1$. They fill a ring, so their number grows like $r$, while each adds only about $r^{-4}$.
# The sum of $r^{-3}$ converges. So **a bounded momentum bounds the height, with one constant for all
# grids on the same box.** The same steps work in one dimension.
#
# ### The tallest function
#
# Can any function reach the bound? Step 1 is an equality if all modes peak at the same point. Step
# 2 is an equality if its two sequences, $1/\sqrt{w_k}$ and $\sqrt{w_k}\,|\tilde U_k|$, are
# proportional. Both hold if $\tilde U_k = 1/w_k$, so the function with these coefficients reaches the
# bound. We call it the *tallest function*. It peaks at the corner, and `fftshift` moves the peak to the
# centre. A bound that cannot be improved, like this one, is called *sharp*.

# %%
grid = square(128, side=20)


def with_momentum_1(U):
    return U / np.sqrt(momentum(grid, U))


def bell(grid, width):
    x, y = grid.coords
    return np.exp(-(x**2 + y**2) / (2 * width**2))


tallest = with_momentum_1(np.fft.fftshift(np.fft.ifft2(1 / weights(grid)).real))
print(f"the tallest function has the height {tallest.max():.3f}")

# %% [markdown]
# Try to beat it with a bell-shaped peak of the same momentum. Predict how close a bell can come,
# and then look for the best width.
#
# <!-- slide: How close can a bell come to the bound? -->


# %% tags=["drawing"]
# Draw a bell and the tallest function along the line y = 0, and test the bound.
def draw_bell(width):
    U, limit = with_momentum_1(bell(grid, width)), height_bound(grid, 1)
    x, middle = grid.coords[0], grid.shape[1] // 2
    fig, ax = plt.subplots(figsize=(7, 3.4))
    ax.axhline(limit, color="k", linestyle="--", label="height bound")
    ax.plot(x[:, 0], tallest[:, middle], "C1:", label="tallest function")
    ax.plot(x[:, 0], U[:, middle], "C0", label=f"bell: {U.max() / limit:.0%} of the bound")
    ax.set(xlabel="$x$", ylabel="$U$ along $y = 0$", ylim=(-0.05 * limit, 1.08 * limit))
    ax.legend(loc="center right")
    show(
        fig, "At equal momentum, the tallest function touches the bound and a bell stays below it."
    )


with claim("The bound settles as the grid is refined"):
    growth = height_bound(square(Ns[-1]), 1) / height_bound(square(Ns[-2]), 1)
    assert growth < 1.002, f"the last refinement raises it by {growth - 1:.1%}"
with claim("the function with these coefficients reaches the bound"):
    assert abs(tallest.max() - height_bound(grid, 1)) < 1e-12
with claim("The best bell has a width near 1.2, and reaches 95% of the bound"):
    shares = [with_momentum_1(bell(grid, s)).max() / tallest.max() for s in (1.1, 1.2, 1.3)]
    found = "the widths 1.1, 1.2 and 1.3 reach {:.0%}, {:.0%} and {:.0%}".format(*shares)
    assert np.argmax(shares) == 1 and round(shares[1], 2) == 0.95, found
explore(draw_bell, width=slider("width", [0.2, 0.3, 0.5, 0.8, 1.2, 1.6, 2, 3], default=0.3))

# %% [markdown]
# <!-- point: Both have $P = 1$. The coefficients $\tilde U_k = 1/w_k$ give the tallest function. -->
#
# <details>
# <summary>Answer</summary>
#
# A narrow bell spends its momentum on curvature, and a wide bell spends it on area. The best bell
# has a width near 1.2, and reaches 95% of the bound.
#
# </details>
#
# <!-- skip -->
#
# **Try it.** Change `square(128, side=20)` to `square(128, side=2)`, and choose Run All. What does
# the tallest function look like in so small a box, and why?
#
# <details>
# <summary>Answer</summary>
#
# It is almost flat, and just over $1/2$ tall. The longest wave that fits now has $|k| = \pi$, so its weight
# is 98, while the constant's weight is 1. Nearly all the momentum goes into the constant, and a constant
# with $P = 1$ has the height $1/2$. So the bound depends on the box, although one bound serves all its
# grids. No bell on the slider now reaches half of the bound, because the box cuts off the wider ones and
# leaves a kink. Only a far wider bell, which is almost constant, comes close.
#
# </details>
#
# **A place to pause.** You now have the lesson's main result, the height bound.
#
# ## Does the momentum bound the slope?
#
# <!-- slide: Does the momentum bound the slope? -->
#
# The nonlinear term also holds $\mathbb{L}_hU$, the grid's version of $u_x + u_y$. Its norm is
# easier to bound than a height, because that norm and the momentum are both sums over modes. So we
# can compare them term by term.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **The rule of single modes.** Let any two operators $A$ and $B$ multiply the mode $k$ by $a_k$ and
# $b_k$. Then $\|AU\|_h \le K\,\|BU\|_h$ holds for all $U$ exactly when $|a_k| \le K\,|b_k|$ holds
# for all $k$.
#
# </div>
#
# So if no single mode breaks such an inequality, no sum of modes can break it. For sums of squared
# norms, such as the momentum, compare the weights of $|\tilde U_k|^2$ on the two sides.
#
# <!-- step -->
#
# <!-- show -->
#
# For example, take $\mathbb{L}_h = D_1^x + D_1^y$, written without the identity factors of lesson 03. It
# multiplies a mode by a number of size at most $|k_x| + |k_y|$. The square of that is at most $2|k|^2$,
# which is at most $1 + |k|^4$, since
# $(1 - |k|^2)^2 \ge 0$. So the momentum bounds the norm of this slope:
#
# $$
# \|\mathbb{L}_hU\|_h^2 \le P.
# $$
#
# ## Does it matter how we differentiate?
#
# <!-- slide: Does it matter how we differentiate? -->
#
# The paper states its estimates with finite differences, but the momentum holds spectral
# derivatives. Can one be small while the other is large? Recall the four measures from lesson 03.
# They vanish on constants, so they are only *semi*-norms.
#
# | | Spectral | Finite differences |
# |---|---|---|
# | Norm of the slope | $\lvert U\rvert_{1,h}$, from $D_1^x$ and $D_1^y$ | $\Vert\nabla_hU\Vert_h$, from forward differences |
# | Norm of the curvature | $\lvert U\rvert_{2,h} = \Vert\mathbb{A}U\Vert_h$ | $\Vert\Delta_hU\Vert_h$, from second differences |
#
# Three of the paper's lemmas compare them, for all grid values $U$ and on every grid.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 2.1 (the operator $\mathbb{L}_h$).** $\|\mathbb{L}_h U\|_h \le \sqrt2\,|U|_{1,h}$.
#
# </div>
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 2.3 (curvatures).** $\|\Delta_h U\|_h \le |U|_{2,h} \le \frac{\pi^2}{4}\|\Delta_h U\|_h$.
#
# </div>
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 2.4 (slopes).** $|U|_{1,h} \le \frac{\pi}{2}\|\nabla_h U\|_h$.
#
# </div>
#
# Lemma 2.3 says that the two curvatures are *equivalent*: each is at most a fixed multiple of the
# other. Why does Lemma 2.4 not say the same of the slopes? By the rule of single modes, we need
# only try one mode at a time. We start with those along $x$.
#
# <!-- slide: The curvatures are equivalent, but the slopes are not -->

# %%
small = rk.Grid([(0, 2 * np.pi), (0, 2 * np.pi)], (16, 12))
ms = np.arange(1, small.shape[0] // 2 + 1)
waves = [np.cos(m * small.coords[0]) for m in ms]
slopes = [norms.seminorm_1(small, U) / norms.gradient_norm(small, U) for U in waves]
curvatures = [norms.seminorm_2(small, U) / norms.laplacian_norm(small, U) for U in waves]

# %% tags=["drawing"]
# Draw the two ratios against the mode, and test them.
fig, ax = plt.subplots(figsize=(6.5, 3.4))
ax.plot(ms, curvatures, "o-", label="curvatures")
ax.plot(ms, slopes, "s--", label="slopes")
ax.set_yticks([0, 1, np.pi / 2, np.pi**2 / 4], labels=["0", "1", r"$\pi/2$", r"$\pi^2/4$"])
ax.set(xlabel=f"mode $m$, on {small.shape[0]} points", ylabel="spectral / finite-difference")
ax.legend()
with claim("For short waves a finite difference is too small, but only by a bounded factor"):
    assert min(curvatures) > 1 and max(slopes) < np.pi / 2
    assert abs(max(curvatures) - np.pi**2 / 4) < 1e-8
with claim("the sawtooth ... The matrix D_1 sends it to zero"):
    assert slopes[-1] < 1e-12
theta = np.pi * ms / small.shape[0]
with claim("the ratio of the slopes is θ / sin θ, except for the sawtooth"):
    assert np.abs(slopes - theta / np.sin(theta))[:-1].max() < 1e-8
with claim("Second derivatives square the ratio"):
    assert np.abs(curvatures - (theta / np.sin(theta)) ** 2).max() < 1e-8
show(fig, "Both ratios rise for shorter waves, but that of the slopes is 0 for the sawtooth.")

# %% [markdown]
# <!-- point: The last mode is the sawtooth. It has a slope by finite differences, but $D_1$ sends it to zero. -->
#
# For long waves the two kinds of derivative agree. For short waves a finite difference is too
# small, but only by a bounded factor. The exception is the last mode, the sawtooth $(-1)^j$. The
# matrix $D_1$ sends it to zero, although its finite differences are large. So for even $N$ the two
# slopes are **not** equivalent.
#
# Now we test all the modes of the grid, in every direction. For each inequality we divide the left
# side by the right side, so a result above 1 would refute it.
#
# <!-- skip -->


# %% tags=["drawing"]
# Print the largest ratios, over all modes and over 100 random functions.
def left_over_right(grid, U):
    slope, curvature = norms.seminorm_1(grid, U), norms.seminorm_2(grid, U)
    L_U = grid.derivative(U, 1, axis=0) + grid.derivative(U, 1, axis=1)
    return [
        grid.norm(L_U) / (np.sqrt(2) * slope + 1e-12),  # the sawtooth would give 0 / 0
        norms.laplacian_norm(grid, U) / curvature,
        curvature / (np.pi**2 / 4 * norms.laplacian_norm(grid, U)),
        slope / (np.pi / 2 * norms.gradient_norm(grid, U)),
    ]


(X, Y), half = small.coords, small.shape[1] // 2
pairs = [(i, j) for i in (0, *ms) for j in range(-half, half + 1) if (i, j) != (0, 0)]
modes = [np.cos(i * X + j * Y) for i, j in pairs]
noise = np.random.default_rng(4).standard_normal((100, *small.shape))
on_modes = np.max([left_over_right(small, U) for U in modes], axis=0)
on_noise = np.max([left_over_right(small, U) for U in noise], axis=0)
print("largest ratio          single modes   random values")
for row in zip(("2.1", "2.3, left", "2.3, right", "2.4"), on_modes, on_noise, strict=True):
    print("Lemma {:14}{:15.2f}{:16.2f}".format(*row))
with claim("No mode breaks a lemma"):
    assert on_modes.max() < 1 + 1e-12
with claim("Random values stay well below the limits"):
    assert (on_noise / on_modes).max() < 1

# %% [markdown]
# No mode breaks a lemma, so no function on this grid does. Random values stay well below the
# limits, because they mix modes with small and with large ratios. A test on random data alone would
# have passed constants that are too small.
#
# <!-- slide: So the momentum bounds the finite differences too -->
#
# <!-- show -->
#
# By Lemma 2.3, the momentum bounds $\|\Delta_hU\|_h$. It then bounds $\|\nabla_hU\|_h$ too, by lesson
# 03's integration by parts and the Cauchy-Schwarz inequality:
#
# $$
# \begin{aligned}
# \|\nabla_h U\|_h^2 &= -\langle\Delta_h U, U\rangle_h \\
# &\le \|U\|_h\,\|\Delta_h U\|_h \le P.
# \end{aligned}
# \tag{3}
# $$
#
# <!-- show -->
#
# So **a scheme that keeps $P$ also bounds the height, and the norms of the slope and the
# curvature,** however we measure them.
#
# ## Where the constants come from (optional)
#
# <!-- slide: One number gives the lemmas' constants -->
#
# <!-- point: Along $x$, put $\theta = |k_x|h_1/2$. A derivative is $\theta/\sin\theta$ times as large as a difference, and -->
#
# Take a mode along $x$, and put $\theta = |k_x|h_1/2$. Then $\theta$ runs from 0 to $\pi/2$, which
# belongs to the sawtooth. An exact derivative multiplies the mode by a number of size
# $|k_x| = 2\theta/h_1$, and a forward difference by one of size $2\sin\theta/h_1$. Since
# $2\theta/\pi \le \sin\theta \le \theta$ on this interval, their ratio obeys
#
# $$
# 1 \le \frac{\theta}{\sin\theta} \le \frac{\pi}{2}.
# $$
#
# So in the last figure, the ratio of the slopes is $\theta/\sin\theta$, except for the sawtooth. The
# spacing has cancelled, and that is why the constants do not depend on the grid.
#
# <!-- step -->
#
# - **Proof of Lemma 2.4.** On each axis, the ratio $\theta/\sin\theta$ is at most $\pi/2$.
# - **Proof of Lemma 2.3.** Second derivatives square the ratio, so it lies between 1 and $\pi^2/4$.
#   Each Laplacian adds an $x$ part and a $y$ part of the same sign, so the ratio of the sums lies
#   between the same limits.
# - **Proof of Lemma 2.1.** Apply $(a + b)^2 \le 2(a^2 + b^2)$ at each point, with $a = D_1^xU$ and
#   $b = D_1^yU$.
#
# <!-- skip -->
#
# The table of ratios has two entries equal to 1. A wave along the diagonal attains Lemma 2.1, and
# the sawtooth attains the right inequality of Lemma 2.3. The other two entries tend to 1 as the
# grid is refined, for the longest wave and for the neighbour of the sawtooth (Exercise 4.2). So all
# four constants are sharp.
#
# ## The paper's route to the height bound (optional)
#
# <!-- slide: The paper reaches the height through finite differences -->
#
# Equivalence lets a spectral method borrow any inequality that is known for finite differences. The
# paper gets its height bound in this way.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 2.5 (discrete Sobolev inequalities).** With a constant $C$ that depends on the box but not
# on the grid,
#
# $$
# \begin{aligned}
# \|\nabla_h U\|_h^2 &\le \|U\|_h\,\|\Delta_h U\|_h, \\
# \|U\|_{h,\infty}^2 &\le C\,\|U\|_h\big(\|\Delta_h U\|_h + \|U\|_h\big).
# \end{aligned}
# $$
#
# </div>
#
# <!-- show -->
#
# Both $\|U\|_h$ and, by Lemma 2.3, $\|\Delta_hU\|_h$ are at most $\sqrt P$. So the second line gives
# $\|U\|_{h,\infty}^2 \le 2CP$. This is equation (2) again, but without the best constant.
#
# <!-- slide: Why Lemma 2.5 holds, whatever the width -->
#
# <!-- point: A peak of height $H$ and width $s$ has $\|U\|_h \approx Hs$ and $\|\Delta_hU\|_h \approx H/s$. -->
#
# <!-- point: Their product is $H^2$. We test both lines of the lemma on bells: -->
#
# The first line is equation (3). For the second, think of a peak of height $H$ and width $s$. It
# covers an area of about $s^2$, where its curvature is about $H/s^2$. So $\|U\|_h \approx Hs$ and
# $\|\Delta_h U\|_h \approx H/s$, and their product is about $H^2$, whatever the width. We test both
# lines on our bells.


# %% tags=["result"]
def lemma_2_5(width):
    grid = square(128)
    U = bell(grid, width)
    size, curvature = grid.norm(U), norms.laplacian_norm(grid, U)
    first = norms.gradient_norm(grid, U) ** 2 / (size * curvature)
    return first, np.abs(U).max() ** 2 / (size * (curvature + size))


print("width   line 1: left / right   line 2: C needed")
for width in (0.02, 0.2, 2):
    first, C = lemma_2_5(width)
    print(f"{width:5}{first:23.2f}{C:19.2f}")

# %% tags=["guard"]
# Test both lines on many more widths.
with claim("Every bell obeys the first line, and no width needs more than C = 0.3"):
    first, C = np.max([lemma_2_5(width) for width in np.geomspace(0.02, 20, 30)], axis=0)
    assert first < 1 and C < 0.3

# %% [markdown]
# <!-- skip -->
#
# Every bell obeys the first line, and no width needs more than $C = 0.3$ in the second.
#
# For a proof, use our three steps, which work for any positive weights. Let $-\Delta_h$
# multiply the mode $k$ by $\lambda_k$, choose a number $a \ge 1$, and take
# $w_k = a^2 + \lambda_k^2$. By Lemma 2.3, $\lambda_k$ is at least $4|k|^2/\pi^2$. Counting the
# modes in rings then gives $\sum 1/w_k \le C/a$. So equation (2) becomes
#
# $$
# \|U\|_{h,\infty}^2 \le C\,\Big(a\,\|U\|_h^2 + \frac{\|\Delta_hU\|_h^2}{a}\Big).
# $$
#
# The choice $a = 1 + \|\Delta_hU\|_h/\|U\|_h$ balances the two terms, and gives the lemma.
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 4.1 (pencil, warm-up).** For the sawtooth $U_j = (-1)^j$ in one dimension, find
# $\Delta_h U$ and $D_2U$ by hand, and confirm that their ratio is the $\pi^2/4$ of Lemma 2.3.
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The sawtooth samples $\cos(\pi x/h)$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# $\Delta_h U_j = (U_{j+1} - 2U_j + U_{j-1})/h^2 = -4U_j/h^2$. Differentiating the cosine twice
# gives $D_2U = -\pi^2U/h^2$. The ratio is $\pi^2/4$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 4.2 (computer).** Return the best constant in Lemma 2.4 on a one-dimensional grid of
# $N \ge 3$ points, even or odd. (For odd $N$ the modes are $|m| \le (N-1)/2$, with no Nyquist
# mode.) The optional section on the constants has the formula that you need.
#
# </div>


# %% tags=["exercise"]
def lemma_2_4_constant(N):
    """Return the largest |U|_1,h / ||grad_h U||."""
    raise NotImplementedError  # replace this line with your code


check("4.2", lemma_2_4_constant)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Mode $m$ has $\theta = \pi m/N$. Which is the highest mode that $D_1$ does not send to zero?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def lemma_2_4_constant(N):
#     theta = np.pi * ((N - 1) // 2) / N
#     return theta / np.sin(theta)
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 4.3 (pencil, extra).** Is the tallest function the only one? Take positive weights with
# $w_{-k} = w_k$, such as $1 + |k|^4$. Show that among all $U$ with a given $\sum w_k\,|\tilde U_k|^2$, the one
# that is tallest at the box's corner *must* have $\tilde U_k$ proportional to $1/w_k$. Which one is
# tallest at another grid point?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Every mode equals 1 at the corner. When is the Cauchy-Schwarz inequality an equality?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The value at the corner is $\sum w_k^{-1/2}\cdot w_k^{1/2}\,\tilde U_k$. The Cauchy-Schwarz inequality
# is an equality only if the two sequences are proportional, that is, if $w_k\tilde U_k$ is the same for
# all $k$. The given sum then fixes $U$, up to its sign.
#
# A shift by whole grid points changes no $|\tilde U_k|$. So the tallest function at another point is the
# same peak, shifted there.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 4.4 (computer, extra).** Would first derivatives in the momentum have been enough to bound
# the height? On a square of side $2\pi$ with $N \times N$ points, $k_x$ and $k_y$ are the integers from
# $-N/2 + 1$ to $N/2$. Return the sum $\sum 1/w_k$ of equation (2), with the weights
# $w_k = 1 + (k_x^2 + k_y^2)^s$. The power $s = 2$ gives our momentum, and $s = 1$ puts the slope in
# place of the curvature. Compare the two sums as $N$ grows.
#
# </div>


# %% tags=["exercise"]
def height_sum(N, s):
    """Return the sum, for even N."""
    raise NotImplementedError  # replace this line with your code


check("4.4", height_sum)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# If `m` holds the integers, then `m[:, None] ** 2 + m**2` is the table of $k_x^2 + k_y^2$. Try $N = 16$,
# 64 and 256.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def height_sum(N, s):
#     m = np.arange(-N // 2 + 1, N // 2 + 1.0)
#     return np.sum(1 / (1 + (m[:, None] ** 2 + m**2) ** s))
# ```
#
# ```python
# assert height_sum(256, 2) - height_sum(64, 2) < 0.01
# assert abs(height_sum(256, 1) - height_sum(64, 1) - 2 * np.pi * np.log(4)) < 0.01
# ```
#
# For $s = 2$ the sum converges. For $s = 1$ it grows like $2\pi\ln N$, and the bound is sharp. So in two
# dimensions the norms of $U$ and of its slope give no bound on the height that serves all grids. First
# derivatives would not have been enough.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 4.5 (computer).** Turn the rule of single modes into a tool that proves or refutes
# $\|AU\|_h \le K\,\|BU\|_h$ on a 2D grid. You get $A$ and $B$ as functions of real grid values, and
# each multiplies every mode by some factor. Return the best constant $K$ and a real function $U$
# that attains it. If $B$ sends to zero a mode that $A$ does not, return `np.inf` and that mode.
# Count a factor below $10^{-10}$ times the operator's largest as zero.
#
# </div>


# %% tags=["exercise"]
def best_constant(grid, A, B):
    """Return K and U."""
    raise NotImplementedError  # replace this line with your code


check("4.5", best_constant)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The FFT of a spike at the first grid point is all ones. So what is `np.fft.fft2(A(spike))`? To
# turn a mode's index into a function, transform back an array with one nonzero entry.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def best_constant(grid, A, B):
#     spike = np.zeros(grid.shape)
#     spike[0, 0] = 1
#     a, b = np.abs(np.fft.fft2(A(spike))), np.abs(np.fft.fft2(B(spike)))
#     a_acts, b_acts = a > 1e-10 * a.max(), b > 1e-10 * b.max()
#     ratios = np.zeros(a.shape)
#     ratios[b_acts] = a[b_acts] / b[b_acts]
#     ratios[a_acts & ~b_acts] = np.inf
#     mode = np.zeros(a.shape)
#     mode.flat[ratios.argmax()] = 1
#     return ratios.max(), np.fft.ifft2(mode).real
# ```
#
# It refutes a lower bound for Lemma 2.4, and hands us the sawtooth:
#
# ```python
# K, U = best_constant(small, lambda U: np.roll(U, -1, 0) - U, small.derivative)
# assert K == np.inf and np.allclose(U[1], -U[0])
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 4.6 (computer, main).** The momentum bounds the height. Does it also bound the
# *steepest* slope in $x$? You get a 2D grid with even $N_1$ and $N_2$. Recall that $D_1^x$
# multiplies each mode by $ik_x$, but the Nyquist mode in $x$ by 0. Return two things:
#
# 1. The smallest $K$ for which $\|D_1^xU\|_{h,\infty} \le K\sqrt P$. To find it, repeat the three
#    steps for $D_1^xU$ in place of $U$.
# 2. Real grid values $U$ that attain it. Find them as we found the tallest function.
#
# </div>


# %% tags=["exercise"]
def steepest(grid):
    """Return K and U."""
    raise NotImplementedError  # replace this line with your code


check("4.6", steepest)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# In step 2, the two sequences are now $|k_x|/\sqrt{w_k}$ and $\sqrt{w_k}\,|\tilde U_k|$. For
# equality, choose $\tilde U_k$ so that every $ik_x\tilde U_k$ is real and positive, and the two
# sequences are proportional. So $\tilde U_k$ needs the factor $-i$. The function `weights` gives
# $w_k$, and its first line gives $k_x$. Make that a column, with `[:, None]`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Step 1 gives $|D_1^xU| \le \sum |k_x|\,|\tilde U_k|$. In step 2 the first sequence is now
# $|k_x|/\sqrt{w_k}$, so $K^2 = \sum (k_x^2/w_k)/(l_1l_2)$. Both steps are equalities if
# $\tilde U_k = -ik_x/w_k$.
#
# ```python
# def steepest(grid):
#     k_x = 2 * np.pi * np.fft.fftfreq(grid.shape[0], grid.h[0])[:, None]
#     k_x[grid.shape[0] // 2] = 0
#     K = np.sqrt(np.sum(k_x**2 / weights(grid)) / np.prod(grid.lengths))
#     return K, np.fft.ifft2(-1j * k_x / weights(grid)).real
# ```
#
# </details>

# %% [markdown]
# The next cell draws the steepest function of Exercise 4.6, with $P = 1$, and its slope on three grids.
# Does one $K$ serve all grids? Explain what you see by counting the modes in rings.

# %% tags=["payoff"]
if solved("4.6", steepest):
    fig, (left, right) = plt.subplots(1, 2, figsize=(8.5, 3.4), width_ratios=[1, 1.25])
    for N in (16, 64, 256):
        box = square(N, side=8)
        K, U = steepest(box)
        slope = box.derivative(U)
        peak = np.unravel_index(np.abs(slope).argmax(), slope.shape)
        U = np.sign(slope[peak]) * np.roll(U, N // 2 - np.array(peak), axis=(0, 1))  # centred
        U = U / np.sqrt(momentum(box, U))
        label = f"$N = {N}$: $K^2 = {np.max(K) ** 2:.2f}$"
        along_x = box.derivative(U)[:, N // 2]
        right.plot(box.coords[0][:, 0], along_x, "o-", markevery=[N // 2], label=label)
    right.set(xlabel="$x$", ylabel="$D_1^xU$ along $y = 0$", xlim=(-1.5, 1.5))
    right.legend(loc="upper left", handlelength=1)
    levels = np.abs(U).max() * np.linspace(-1, 1, 22)
    picture = left.contourf(*box.coords, U, levels, cmap="RdBu_r")
    left.set(xlabel="$x$", ylabel="$y$", title=f"$N = {N}$", aspect="equal")
    left.grid(False)
    fig.colorbar(picture, ax=left, label="$U$", ticks=plt.MaxNLocator(5))
    show(fig, "The steepest function is a trough beside a crest. Its slope peaks between them.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# No. Each refinement adds about the same amount to $K^2$, so $K^2$ grows like $\ln N$. A ring of
# modes now adds about $r \cdot r^2/r^4 = 1/r$, and that sum diverges. In two dimensions the
# momentum bounds the norm of the slope, but not its largest value.
#
# </details>

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - A bounded momentum bounds the height and the norm of the slope, with constants that do not
#   depend on the grid.
# - To compare two norms that are sums over modes, it is enough to compare them on single modes.
# - The spectral and finite-difference curvatures are equivalent. The spectral slope is bounded by
#   the finite-difference slope, but not the reverse.
#
# <!-- skip -->
#
# **Still open.** The height stays bounded only if a scheme keeps $P$.
# [Lesson 05](05_skew_symmetric_form.ipynb) shows that the obvious discretizations lose it.
#
# ## Further reading
#
# - Jiang, Cui, Cai and Wang, *A novel linearized and momentum-preserving Fourier pseudo-spectral
#   scheme for the Rosenau-Korteweg de Vries equation*, Section 2: these lemmas, proved with
#   matrices.
