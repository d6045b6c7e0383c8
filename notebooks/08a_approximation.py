# %% [markdown]
# # 08a. Approximation
#
# We can now run the scheme quickly, but we have not shown that it gives the right answer. Before we
# ask how errors grow in time, we must know what error the grid alone makes. **How well can $N$
# points represent a function, and what decides the rate?**
#
# **You will be able to** predict the error of interpolating a function from the decay of its
# Fourier coefficients, and measure that error in a norm that counts derivatives.
#
# **Builds on** interpolation and aliasing in [lesson 02](02_differentiation_matrices.ipynb), and
# Parseval's identity in [lesson 04](04_seminorm_equivalence.ipynb).
#
# **Time:** about 110 minutes for the core and the main exercise, 8a.4; 3½ hours for all.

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
from scipy.signal import resample

from rkdv_helpers import norms
from rkdv_helpers.checks import check, claim, solved
from rkdv_helpers.plotting import reference_slope, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Three functions, three speeds
#
# <!-- slide: Three functions, three speeds -->
#
# We interpolate three functions of period $2\pi$. The first, $|\sin x|^3$, looks smooth, but its
# third derivative jumps. The second, $1/(2 + \cos x)$, is *analytic*: near every point it equals
# its Taylor series. The third is our solitary wave, with its box rescaled to the length $2\pi$.
#
# Write each as $u = \sum_m \tilde u_m e^{imx}$. The FFT of many samples gives the coefficients
# $\tilde u_m$. They are real, because all three functions are even.

# %%
solitary = rk.solitary_wave(rk.Equation(p=1))


def rough(x):
    return np.abs(np.sin(x)) ** 3


def analytic(x):
    return 1 / (2 + np.cos(x))


def wave(x):
    return solitary(50 * (x / np.pi - 1), 0)


def points(N):
    return 2 * np.pi * np.arange(N) / N


many = 4096
modes = np.fft.ifftshift(np.arange(many) - many // 2)  # 0, 1, 2, ..., -2, -1, as in the FFT


def even_coefficients(u):
    return np.fft.fft(u(points(many))).real / many


# %% tags=["drawing"]
# Draw the three functions, their coefficients and the errors of their interpolants.
def distance_from_interpolant(u, N):
    error = resample(u(points(N)), many) - u(points(many))
    return np.sqrt(2 * np.pi * np.mean(error**2))


names = {rough: r"$|\sin x|^3$", analytic: "analytic", wave: "solitary wave"}
sizes = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256]
even = (modes > 0) & (modes <= 128) & (modes % 2 == 0)
fig, (left, middle, right) = plt.subplots(1, 3, figsize=(8.5, 3.3))
for (u, name), style in zip(names.items(), ("-", "--", "-."), strict=True):
    left.plot(points(many), u(points(many)), style, label=name)
    middle.loglog(modes[even], np.abs(even_coefficients(u)[even]) + 1e-17, style)
    right.loglog(sizes, [distance_from_interpolant(u, N) + 1e-17 for N in sizes], style)
left.set(xlabel="$x$", title="the function $u$")
left.set_xticks([0, np.pi, 2 * np.pi], labels=["0", r"$\pi$", r"$2\pi$"])
middle.set(xlabel="even modes $m$", title=r"its coefficients $|\tilde u_m|$", ylim=(1e-16, 3))
right.set(xlabel="points $N$", title="the error of its interpolant", ylim=(1e-16, 3))
for ax, ticks in ((middle, [2, 8, 32, 128]), (right, [16, 64, 256])):
    ax.set_xticks(ticks, labels=ticks)
    ax.minorticks_off()
fig.legend(loc="outside upper center", ncols=3, fontsize="medium")
show(fig, "For each of three functions, the error of interpolation falls as the coefficients do.")

with claim("all three functions are even"):
    for u in names:
        values = u(points(64))[1:]
        gap = np.abs(values - values[::-1]).max()
        assert np.allclose(values, values[::-1]), f"u(x) and u(-x) differ by {gap:.1e}"
with claim("The coefficients of ... fall like m^-4, which is a straight line on these axes"):
    decay = np.log2(even_coefficients(rough)[32] / even_coefficients(rough)[64])
    assert abs(decay - 4) < 0.05, f"they fall like m^-{decay:.2f}"
with claim(
    "Those of the analytic function fall exponentially, and about 60 points reach round-off"
):
    assert distance_from_interpolant(analytic, 60) < 1e-14 < distance_from_interpolant(analytic, 40)
with claim("The wave is analytic too, but narrow, so it needs more points"):
    assert distance_from_interpolant(wave, 60) > 1e-8
with claim("Its error levels off near 10^-12, because the box cuts off its tails"):
    for N in (192, 256):
        assert 1e-13 < distance_from_interpolant(wave, N) < 1e-11

# %% [markdown]
# <!-- point: The error copies the coefficients: a power of $N$ for $|\sin x|^3$, exponential if $u$ is analytic. -->
#
# The middle panel leaves out odd $m$, whose coefficients are zero for $|\sin x|^3$. The right panel
# is almost a copy. It shows the error in the integral norm, $\|v\| = (\int v^2\,dx)^{1/2}$.
#
# <!-- notes -->
#
# - The coefficients of $|\sin x|^3$ fall like $m^{-4}$, which is a straight line on these axes. Its
#   error falls like a power of $N$.
# - Those of the analytic function fall exponentially, and about 60 points reach round-off. This is
#   the spectral accuracy of lesson 02.
# - The wave is analytic too, but narrow, so it needs more points. Its error levels off near
#   $10^{-12}$, because the box cuts off its tails.
#
# A finite difference has a fixed order, however smooth the function is. A spectral method has no
# order of its own: **the function sets the rate**.
#
# ## The error comes from the high modes
#
# <!-- slide: The error comes from the high modes -->
#
# <!-- point: The **projection** $P_Nu$ keeps the modes $|m| \le N/2$, and drops the rest. -->
#
# <!-- point: The **interpolant** $I_Nu$ matches $u$ at $N$ points, so each mode receives its aliases. -->
#
# Let $N$ be even. A grid of $N$ points holds only the modes $|m| \le N/2$. The **projection**
# $P_Nu$ keeps those coefficients, and drops the rest.
#
# A computation uses the **interpolant** $I_Nu$ instead, which matches $u$ at the grid points. The
# grid cannot tell the mode $m$ from its aliases $m \pm N$, $m \pm 2N$ and so on, so each low
# coefficient receives the sum of them all. With $N = 8$, for example, mode 3 receives the modes
# $-5$, $11$, $-13$ and so on. The two Nyquist modes $\pm N/2$ are aliases of each other, and each
# takes half of their sum.
#
# In the code, `np.bincount` adds up the coefficients whose $m$ leave the same remainder on division
# by $N$.


# %% tags=["method"]
def project(coefficients, N):
    return np.where(np.abs(modes) <= N // 2, coefficients, 0)


def interpolate(coefficients, N):
    alias_sums = np.bincount(modes % N, weights=coefficients)
    share = np.where(np.abs(modes) == N // 2, 0.5, 1)
    return project(share * alias_sums[modes % N], N)


# %% tags=["guard"]
# Test interpolate against SciPy's trigonometric interpolation.
with claim("each low coefficient receives the sum of them all"):
    for u in names:
        values = many * np.fft.ifft(interpolate(even_coefficients(u), 8)).real
        gap = np.abs(values - resample(u(points(8)), many)).max()
        assert gap <= 1e-12, f"the result differs from SciPy's interpolant by {gap:.1e}"

# %% [markdown]
# <!-- point: Both errors, dropping and folding, are made of the coefficients with $|m| \ge N/2$. -->
#
# So the interpolant errs twice: it lacks the high modes, and it folds them onto the low ones. Both
# errors are made of the coefficients with $|m| \ge N/2$. That is why the two panels look alike.
#
# ## Derivatives set the rate
#
# <!-- slide: A norm that counts derivatives -->
#
# <!-- show -->
#
# How small are the high modes? A derivative multiplies $\tilde u_m$ by $im$. So by Parseval's
# identity for integrals, the integral of the squared $\sigma$-th derivative is the first of these
# sums:
#
# $$
# \begin{aligned}
# |u|_\sigma^2 &= 2\pi\sum_m |m|^{2\sigma}\,|\tilde u_m|^2, \\
# \|u\|_\sigma^2 &= 2\pi\sum_m (1 + m^2)^\sigma\,|\tilde u_m|^2.
# \end{aligned}
# \tag{1}
# $$
#
# The second counts the lower derivatives too. They are the *Sobolev* semi-norm and norm, and
# $\sigma$ need not be an integer. Note that $\|u\|_0 = \|u\|$, and that $\|u\|_2$ counts two
# derivatives: it is not the Euclidean norm.
#
# <!-- step -->
#
# <!-- show -->
#
# If $\|u\|_\sigma$ is finite, we say that $u$ *has $\sigma$ derivatives*, or lies in the space
# $H^\sigma$. For $|\sin x|^3$ the terms in equation (1) fall like $m^{2\sigma - 8}$, so the sums
# converge for every $\sigma < 3.5$. We call this limit the function's *smoothness*, $\nu = 3.5$.
#
# <!-- slide: The interpolation bound -->
#
# <!-- show -->
#
# We measure the error in a norm that counts $d$ derivatives. The letter $C$ stands for any constant
# that does not depend on $N$ or $u$.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.2 (the interpolation bound).** If $u$ has $\sigma$ derivatives and $0 \le d \le \sigma$,
# then
#
# $$
# \begin{aligned}
# \|P_Nu - u\|_d &\le CN^{d-\sigma}|u|_\sigma, \\
# \|P_Nu\|_d &\le C\|u\|_d.
# \end{aligned}
# $$
#
# If $\sigma > 1$, then also $\|I_Nu - u\|_d \le CN^{d-\sigma}|u|_\sigma$.
#
# </div>
#
# The number is the paper's, and the result goes back to Canuto and Quarteroni (1982).
#
# <!-- step -->
#
# <!-- point: A dropped mode has $|m| > N/2$, so it weighs far less in $\|\cdot\|_d$ than in $|\cdot|_\sigma$. -->
#
# To see why it holds, compare the weights in equation (1). A dropped mode has $|m| > N/2$. It weighs
# about $|m|^{2d}$ in the squared error, and $|m|^{2\sigma}$ in $|u|_\sigma^2$. The ratio is at most
# $(N/2)^{2(d-\sigma)}$, and its square root gives the power of $N$. The second line holds because
# dropping coefficients cannot increase a norm.
#
# The interpolant also folds the dropped modes in. The condition $\sigma > 1$ makes the sums of
# aliases converge, in one or two dimensions, and then folding costs only a constant factor.
#
# An error like $N^{-r}$ has the *rate* $r$. We measure it for $|\sin x|^3$, first with $d = 0$.
# Predict the rate for $d = 2$ before you move the slider.
#
# <!-- slide: Measuring the rate -->

# %%
power = 3
Ns = np.array([32, 64, 128, 256])
exact = even_coefficients(lambda x: np.abs(np.sin(x)) ** power)


def sobolev(coefficients, d):
    return np.sqrt(2 * np.pi * np.sum((1.0 + modes**2) ** d * np.abs(coefficients) ** 2))


def errors_of(approximate, d):
    return [sobolev(approximate(exact, N) - exact, d) for N in Ns]


def rate(errors):
    """Return the rate between the last two grids, where N doubles."""
    return np.log2(errors[-2] / errors[-1])


# %% tags=["drawing"]
# Draw both errors against N.
def label_the_grids(ax):
    ax.set_xticks(Ns, labels=Ns)
    ax.minorticks_off()
    ax.set(xlabel="$N$")
    ax.legend()


def draw_rates(d):
    fig, ax = plt.subplots(figsize=(6, 3.3))
    for approximate, style, name in ((interpolate, "s--", "$I_N$"), (project, "o-", "$P_N$")):
        errors = errors_of(approximate, d)
        ax.loglog(Ns, errors, style, label=f"{name}: rate {rate(errors):.1f}")
    expected = power + 0.5 - d
    reference_slope(ax, Ns, errors[0] / 2, -expected, f"exactly rate {expected:g}")
    ax.set(ylabel=rf"error of $|\sin x|^{{{power:g}}}$ in $\|\cdot\|_{d}$")
    label_the_grids(ax)
    show(fig, "The errors of projection and interpolation fall on nearly parallel lines.")


explore(draw_rates, d=slider("derivatives d", [0, 1, 2, 3], default=0))

with claim("Both errors have the rate ν - d"):
    for d in range(4):
        for approximate in (project, interpolate):
            found, expected = rate(errors_of(approximate, d)), power + 0.5 - d
            assert abs(found - expected) < 0.1, f"rate {found:.1f} for d = {d}, not {expected:g}"
with claim("dropping coefficients cannot increase a norm"):
    for d in range(4):
        assert sobolev(project(exact, 4), d) <= sobolev(exact, d)

# %% [markdown]
# <!-- point: The rate for $d = 0$ is the smoothness $\nu$. What will it be for $d = 2$? -->
#
# <!-- step -->
#
# <!-- point: It is $\nu - d = 1.5$: each derivative costs one power of $N$. -->
#
# The lemma applies with every $\sigma < 3.5$, and for $d = 0$ both errors do have the rate 3.5.
#
# <details>
# <summary>Answer</summary>
#
# Both errors have the rate $\nu - d$, which is 1.5 for $d = 2$. Each derivative in the norm costs
# one power of $N$, because it makes the missing modes about $N/2$ times as large.
#
# </details>
#
# <!-- skip -->
#
# **Try it.** Change `power = 3` to `power = 5`, and choose Run All. What is the smoothness of
# $|\sin x|^5$? What happens if you change `power = 3` to `power = 4` instead, and why?
#
# <details>
# <summary>Answer</summary>
#
# The smoothness of $|\sin x|^5$ is 5.5, and these grids measure the rate 5.4. It is now the fifth
# derivative that jumps, so the coefficients fall like $m^{-6}$.
#
# With the power 4, both errors are round-off on every grid, and there is no rate to measure. The
# absolute value does nothing to an even power, and $\sin^4 x$ has no modes beyond $|m| = 4$.
#
# </details>
#
# **A place to pause.** You can now predict the error of an interpolant from the function's
# smoothness. Next we carry this over to the scheme's derivatives and products.
#
# ## The bound that the scheme needs
#
# <!-- slide: The bound that the scheme needs -->
#
# <!-- show -->
#
# The scheme differentiates grid values, and it differentiates products such as $u^{p+1}$. So we
# need to compare the matrix $D_d$ of lesson 02 with the true $d$-th derivative, in the grid norm
# $\|\cdot\|_h$.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **The derivative bound.** Let $v$ be a function with $\sigma + d$ derivatives, or a product of
# such functions, with $\sigma > 1$. Then at the grid points
#
# $$
# \|D_dv - v^{(d)}\|_h \le CN^{-\sigma}.
# $$
#
# Here $C$ depends on the factors' norms $\|\cdot\|_{\sigma+d}$, but not on $N$.
#
# </div>
#
# <!-- slide: Why the derivative bound holds -->
#
# It holds in two dimensions too, mixed derivatives included. It rests on two ideas.
#
# 1. **Only the high modes are differentiated wrongly.** The true derivative and the matrix both
#    multiply such a mode by at most $|m|^d$. So we can compare weights as in Lemma 4.2: $d$ of the
#    derivatives are used up, and the other $\sigma$ give the rate.
#
# <!-- step -->
#
# 2. **A product is as smooth as its factors.** The modes $j$ and $l$ multiply to the mode $j + l$.
#    So a high mode of a product needs a high mode of one factor, whose coefficient is small. For
#    $\sigma > 1$, this leads to $\|vw\|_\sigma \le C\,\|v\|_\sigma\|w\|_\sigma$.
#
# We test the bound with $d = 1$, on the powers of $u = 1 + |\sin x|^3$. A fine grid supplies the
# true derivative.
#
# <!-- slide: A product keeps the rate -->


# %%
def line(N):
    return rk.Grid([(0, 2 * np.pi)], N)


def derivative_error(v, N):
    true = line(32 * N).derivative(v(points(32 * N)))[::32]
    return line(N).norm(line(N).derivative(v(points(N))) - true)


def errors_of_power(q):
    return [derivative_error(lambda x: (1 + rough(x)) ** q, N) for N in Ns]


# %% tags=["drawing"]
# Draw the errors in the derivatives of three powers of u.
fig, ax = plt.subplots(figsize=(6, 3.3))
for q, style in ((3, "^-."), (2, "s--"), (1, "o-")):
    errors = errors_of_power(q)
    ax.loglog(Ns, errors, style, label=f"$v = u^{q}$: rate {rate(errors):.1f}")
reference_slope(ax, Ns, errors[0] / 2, -2.5, "exactly rate 2.5")
ax.set(title=f"$u = 1 +${names[rough]}", ylabel=r"$\|D_1v - v'\|_h$")
label_the_grids(ax)
show(fig, "The derivatives of a function, its square and its cube converge at the same rate.")

with claim("all three powers have the rate 2.5"):
    for q in (1, 2, 3):
        found = rate(errors_of_power(q))
        assert abs(found - 2.5) < 0.05, f"rate {found:.2f} for the power {q}"

# %% [markdown]
# <!-- point: A product changes the constant, but not the rate $\nu - d = 2.5$. -->
#
# The bound allows every $\sigma < 3.5 - 1$, and all three powers have the rate 2.5. A product
# changes only the constant. This bound is all that the next lesson's proof takes from this one.
#
# <!-- skip -->
#
# ## The paper's route, through a projection (optional)
#
# The paper compares the scheme with a projection of $u$, not with its grid values. For that it
# needs five more lemmas, which this section and the next state and test. The first translates
# integrals into sums. Its constant depends on the dimension.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.1 (two norms).** On an $N \times N$ grid, every interpolant $v = I_Nu$ obeys
# $\|v\| \le \|v\|_h \le 2\|v\|$.
#
# </div>
#
# The sines and cosines that make up $v$ are orthogonal for both norms, so we can compare them one
# at a time. The square of $\cos mx$ has the mean $1/2$, over the period and also over the grid. The
# exception is the sawtooth, $m = N/2$, whose square is 1 at every grid point. That gives a factor
# $\sqrt2$ for each axis. On an $8 \times 8$ grid, the sawtooth is mode 4.


# %%
def square(N):
    return rk.Grid([(0, 2 * np.pi), (0, 2 * np.pi)], N)


def cosine_norm(grid, m1, m2):
    x, y = grid.coords
    return grid.norm(np.cos(m1 * x) * np.cos(m2 * y))


# %% tags=["drawing"]
# Print the ratio of the two norms for three modes. A fine grid gives the integral norm.
print("mode, on 8 x 8 points   grid norm / integral norm")
for m1, m2 in [(3, 2), (4, 2), (4, 4)]:
    ratio = cosine_norm(square(8), m1, m2) / cosine_norm(square(64), m1, m2)
    print(f"cos {m1}x cos {m2}y{ratio:36.3f}")

with claim("The exception is the sawtooth ... That gives a factor ... for each axis"):
    for m1, m2 in np.ndindex(5, 5):
        ratio = cosine_norm(square(8), m1, m2) / cosine_norm(square(64), m1, m2)
        sawteeth = [m1, m2].count(4)
        assert np.isclose(ratio**2, 2**sawteeth), f"ratio {ratio:.3f} for the mode ({m1}, {m2})"

# %% [markdown]
# <!-- slide: The paper's route: a projection that is close to $u$ on the grid -->
#
# <!-- point: The grid differentiates $u^* = P_{N-2}u$ exactly. With $\sigma > 1$, and finite differences $\nabla_h$, $\Delta_h$: -->
#
# The paper's projection is $u^* = P_{N-2}\,u$. It stops just short of the sawtooth, so the spectral
# matrices differentiate it exactly. Three lemmas say that it is close to $u$ on the grid. They
# assume that $\sigma > 1$ and $N > 2$, and that their right sides are finite. As in lesson 03,
# $\nabla_h$ and $\Delta_h$ are made of finite differences.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.3 (values).** $\|u^* - u\|_h \le CN^{-\sigma}|u|_\sigma$.
#
# </div>
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.5 (slopes).** $\|\nabla_h(u^* - u)\|_h \le CN^{-\sigma}|u|_{\sigma+1}$.
#
# </div>
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.6 (curvatures).** $\|\Delta_h(u^* - u)\|_h \le CN^{-\sigma}|u|_{\sigma+2}$.
#
# </div>
#
# <!-- skip -->
#
# One argument proves all three. Take the slopes.
#
# 1. On the grid, $u$ equals $I_Nu$. So we may replace $u^* - u$ by $v = u^* - I_Nu$.
# 2. This $v$ has only the modes $|m| \le N/2$, and so have its finite differences. As in Lemma 4.1,
#    their grid norm is at most twice their integral norm.
# 3. In the integral norm, a finite difference is no larger than the derivative, mode by mode. So
#
# $$
# \begin{aligned}
# \|\nabla_hv\|_h &\le 2\,|v|_1 \\
# &\le 2\|u^* - u\|_1 + 2\|u - I_Nu\|_1.
# \end{aligned}
# $$
#
# Lemma 4.2 bounds both terms, with $d = 1$ and with $\sigma + 1$ for $\sigma$.
#
# For $|\sin x|^3$ the three lemmas predict the rates 3.5, 2.5 and 1.5.


# %%
def three_norms(grid, U):
    return grid.norm(U), norms.gradient_norm(grid, U), norms.laplacian_norm(grid, U)


def star_minus_u(N):
    low = np.abs(modes) < N // 2
    star = np.cos(np.outer(points(N), modes[low])) @ even_coefficients(rough)[low]
    return star - rough(points(N))


on_grid = rate(np.array([three_norms(line(N), star_minus_u(N)) for N in (512, 1024)]))

# %% tags=["drawing"]
# Print the three rates.
print("rates: {:.1f} for values, {:.1f} for slopes, {:.1f} for curvatures".format(*on_grid))
with claim("the three lemmas predict the rates 3.5, 2.5 and 1.5"):
    assert np.allclose(on_grid, [3.5, 2.5, 1.5], atol=0.05), f"rates {on_grid.round(2)}"

# %% [markdown]
# ## Folding a product (optional)
#
# The paper treats products by counting their modes. Write $S_N$ for the functions whose modes obey
# $|m| \le N/2$ on each axis. A product of $q$ of them lies in $S_{qN}$, and the grid folds it back.
# How much can folding magnify it?
#
# <!-- slide: Folding a product: the printed constant is too small -->
#
# <!-- point: $S_{qN}$ holds the modes $|m| \le qN/2$, as a product of $q$ interpolants does. -->
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.4 (as printed).** In two dimensions, every $u$ in $S_{qN}$ obeys
# $\|I_Nu\|_d \le q\,\|u\|_d$.
#
# </div>
#
# <!-- point: But for $q = 2$ the modes $-N$, 0 and $N$ are *three* aliases on each axis. Try -->
#
# If $n$ modes fold onto one, their sum obeys $|\sum \tilde u_m|^2 \le n\sum|\tilde u_m|^2$, with
# equality when they are all equal. So folding magnifies the norm at most $\sqrt n$ times. It is
# tempting to count $q$ aliases on each axis, which gives $n = q^2$ and the printed constant. But
# for $q = 2$, the modes $-N$, 0 and $N$ are *three* aliases. Let us make them equal on both axes:
#
# $$
# u = (1 + 2\cos Nx)(1 + 2\cos Ny).
# $$


# %%
def folded_norm(grid, N=8):
    x, y = grid.coords
    return grid.norm((1 + 2 * np.cos(N * x)) * (1 + 2 * np.cos(N * y)))


growth = folded_norm(square(8)) / folded_norm(square(64))  # I_N u is a constant

# %% tags=["drawing"]
# Print the factor by which the norm grows.
print(f"interpolation multiplies the norm by {growth:.3f}, although q = 2")
with claim("interpolation multiplies the norm by 3"):
    assert np.isclose(growth, 3), f"the factor {growth:.3f}"

# %% [markdown]
# <!-- point: Interpolation multiplies this function's norm by 3, not by 2. -->
#
# <!-- point: The constant $q + 1$ is valid, and the paper's proofs need only some constant. -->
#
# <!-- skip -->
#
# The grid sees only the crests, so $I_Nu = 9$, while the root mean square of $u$ is 3. Thus
# interpolation multiplies the norm by 3, and the printed constant is too small. An axis holds at
# most $q + 1$ aliases of any mode, so $q + 1$ is a valid constant. The paper's proofs need only
# *some* constant that does not depend on $N$, so they stand.
#
# ## Two dimensions (optional)
#
# In two dimensions, $m^2$ becomes $m_1^2 + m_2^2$ in equation (1), and $2\pi$ becomes $4\pi^2$. The
# mode $m$ receives the aliases $n = m + jN$, where $j \ne 0$ is a pair of integers. As in lesson
# 04's height bound, the Cauchy-Schwarz inequality gives
#
# $$
# \Big|\sum_n \tilde u_n\Big|^2 \le \sum_n |n|^{-2\sigma}\,\sum_n |n|^{2\sigma}|\tilde u_n|^2.
# $$
#
# The first sum on the right is at most $CN^{-2\sigma}\sum |j|^{-2\sigma}$, which is finite only for
# $\sigma > 1$. This is the lemmas' condition.
#
# We test them on $(2 - \cos x - \cos y)^{3/2}$, which behaves like the cube of the distance from
# the origin, and has the smoothness 4.

# %% tags=["drawing"]
# Print the rates in 2D. Each operation is a matrix, applied along both axes.
m = np.arange(-256, 256)
distance = np.hypot(m[:, None], m)
x, y = square(len(m)).coords
u_2d = np.fft.fftshift(np.fft.fft2((2 - np.cos(x) - np.cos(y)) ** 1.5)).real / x.size


def sobolev_errors(matrix):
    error = matrix @ u_2d @ matrix.T - u_2d
    return [2 * np.pi * np.linalg.norm((1 + distance**2) ** (d / 2) * error) for d in (0, 1, 2)]


def errors_2d(N):
    low = np.abs(m) < N // 2
    share = np.where(np.abs(m) == N // 2, 0.5, low)
    P_N = np.diag(share > 0)
    I_N = share[:, None] * ((m[:, None] - m) % N == 0)
    sampling = np.exp(2j * np.pi * np.outer(range(N), m) / N)
    tail = sampling @ (u_2d * ~np.outer(low, low)) @ sampling.T  # the samples of u - u*
    return np.array([sobolev_errors(P_N), sobolev_errors(I_N), three_norms(square(N), tail.real)])


rates = rate([errors_2d(64), errors_2d(128)])
print("rate, with derivatives:      0     1     2")
for name, row in zip(("projection", "interpolation", "u* on the grid"), rates, strict=True):
    print(f"{name:24}" + "".join(f"{rate:6.2f}" for rate in row))
with claim("The rates are close to 4, 3 and 2, as the lemmas predict"):
    assert np.allclose(rates, [4, 3, 2], atol=0.15), f"rates {rates.round(2).tolist()}"

# %% [markdown]
# The rates are close to 4, 3 and 2, as the lemmas predict.
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8a.1 (pencil, warm-up).** The function $|\sin x|$ has corners, and its Fourier
# coefficients decay like $m^{-2}$. What is its smoothness? At what rate does its interpolant
# converge in $\|\cdot\|$ and in $\|\cdot\|_1$? What happens in $\|\cdot\|_2$?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# For which $\sigma$ do the sums in equation (1) converge? The sum of $m^{-a}$ converges for $a > 1$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The terms fall like $m^{2\sigma - 4}$, so the smoothness is $\nu = 1.5$. The errors fall like
# $N^{-1.5}$ and $N^{-0.5}$. In $\|\cdot\|_2$ the error is infinite for every $N$, because the
# function does not have two derivatives.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8a.2 (computer).** Build the projection for data. Given real samples `U` on a fine
# one-dimensional grid, return the values of $u^* = P_{N-2}u$, the paper's projection, on that same
# fine grid.
#
# </div>


# %% tags=["exercise"]
def u_star(U, N):
    """Return the fine-grid values of P_{N-2} u, for even N."""
    raise NotImplementedError  # replace this line with your code


check("8a.2", u_star)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# `np.fft.rfft` returns the modes $m \ge 0$ in order. Which is the highest mode that $P_{N-2}$
# keeps?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def u_star(U, N):
#     coefficients = np.fft.rfft(U)
#     coefficients[N // 2 :] = 0
#     return np.fft.irfft(coefficients, len(U))
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8a.3 (computer, extra).** This needs the optional section on folding a product. Return
# the best constant in Lemma 4.4, for $d = 0$ and $N = 8$. Among the modes $|m| \le qN/2$ of one
# axis, count those that fold onto mode 0, and those that fold onto mode 1. The larger count decides.
# (The Nyquist mode may receive more, but it is never worse: sharing the sum between $\pm N/2$ halves
# its squared norm.) For which $q$ from 1 to 6 is the printed constant right?
#
# </div>


# %% tags=["exercise"]
def folding_constant(q):
    """Return the largest ||I_N u|| / ||u|| for u in S_qN, in two dimensions."""
    raise NotImplementedError  # replace this line with your code


check("8a.3", folding_constant)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# If $n$ modes fold onto one along each axis, then $n^2$ do so in the plane. The constant is the
# square root of that number.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def folding_constant(q):
#     m = np.arange(-4 * q, 4 * q + 1)
#     return max(np.sum(m % 8 == 0), np.sum(m % 8 == 1))
# ```
#
# ```python
# best = [folding_constant(q) for q in range(1, 7)]
# print(*best)
# assert best == [1, 3, 3, 5, 5, 7]
# ```
#
# The printed constant is right for odd $q$. For even $q$, both ends $\pm qN/2$ fold onto mode 0, and
# the best constant is $q + 1$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8a.4 (computer, main).** Measure the interpolation error of any real $2\pi$-periodic
# function `u`. Given an even $N$ and any $d \ge 0$, return $\|I_Nu - u\|_d$.
#
# 1. Find the coefficients of $u$ from many samples, such as 4,096. They may be complex, so
#    `even_coefficients` and `interpolate` will not do.
# 2. Find those of $I_Nu$ from $N$ samples. Note that $N$ need not divide 4,096.
# 3. Subtract them, mode by mode, and take the norm of equation (1). You may use `sobolev`.
#
# </div>


# %% tags=["exercise"]
def interpolation_error(u, N, d):
    """Return the Sobolev norm of I_N u - u. Call u with an array of points."""
    raise NotImplementedError  # replace this line with your code


check("8a.4", interpolation_error)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# `np.fft.fft(samples) / len(samples)` holds mode $m$ at index $m$, also for negative $m$. With $N$
# samples it gives the alias sums. Which two modes share the one at index $N/2$? Leave the point
# $2\pi$ out of both grids.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def interpolation_error(u, N, d):
#     def coefficients(n):
#         return np.fft.fft(u(2 * np.pi * np.arange(n) / n)) / n
#
#     error, coarse = -coefficients(4096), coefficients(N)
#     for m in range(-N // 2, N // 2 + 1):
#         error[m] += coarse[m] / 2 if abs(m) == N // 2 else coarse[m]
#     m = np.fft.fftfreq(4096, 1 / 4096)
#     return np.sqrt(2 * np.pi * np.sum((1 + m**2) ** d * np.abs(error) ** 2))
# ```
#
# </details>

# %% [markdown]
# The function of Exercise 8a.4 measures smoothness, since the rate for $d = 0$ is $\nu$. Here it
# meets four new functions. Which of them is analytic, and how many points does it need to become
# the most accurate of the four?

# %% tags=["payoff"]
if solved("8a.4", interpolation_error):
    functions = {
        r"$\sqrt{|\sin x|}$": lambda x: np.sqrt(np.abs(np.sin(x))),
        r"$|\sin x|$": lambda x: np.abs(np.sin(x)),
        r"$\max(\sin x, 0)^2$": lambda x: np.maximum(np.sin(x), 0) ** 2,
        r"$\tanh(3 \sin x)$": lambda x: np.tanh(3 * np.sin(x)),
    }
    grids = [4, 8, 16, 32, 64]
    fig, (left, right) = plt.subplots(1, 2, figsize=(8.5, 3.8))
    for name, u in functions.items():
        errors = np.ravel([interpolation_error(u, N, 0) for N in grids])
        left.plot(points(many), u(points(many)))
        right.loglog(grids, errors, "o-", label=f"{name}: last rate {rate(errors):.1f}")
    left.set(xlabel="$x$", ylabel="$u$")
    right.set(xlabel="$N$", ylabel=r"$\|I_Nu - u\|$")
    right.set_xticks(grids, labels=grids)
    right.minorticks_off()
    right.legend()
    show(fig, "Four functions and their errors. Three fall on straight lines, and one ever faster.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# Only $\tanh(3\sin x)$ is analytic, and its rate grows with every doubling of $N$. But it is steep,
# so it needs 32 points to take the lead. The others have a cusp, a corner and a jump in the
# second derivative. Their rates settle at 1, 1.5 and 2.5.
#
# </details>

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - The error of interpolation comes from the modes that the grid cannot hold. For an analytic
#   function it falls exponentially.
# - Smoothness $\nu$ gives errors like $N^{-\nu}$, and each derivative costs one power of $N$.
# - A product is as smooth as its factors, so the grid differentiates it at the same rate.
#
# <!-- skip -->
#
# **Still open.** The scheme makes such errors again in every step.
# [Lesson 08b](08b_error_estimate.ipynb) shows that they stay under control.
#
# ## Further reading
#
# - Canuto and Quarteroni, *Approximation results for orthogonal polynomials in Sobolev spaces*
#   (1982): projection and interpolation errors in Sobolev norms.
