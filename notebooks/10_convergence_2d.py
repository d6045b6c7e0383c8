# %% [markdown]
# # 10. Convergence in two dimensions
#
# [Lesson 09](09_convergence_1d.ipynb) measured errors against the solitary wave. For most
# equations, nobody hands us an exact solution. **How do you test a code when no solution is known,
# and what does passing the test prove?**
#
# **You will be able to** manufacture an exact solution in two dimensions, and design it so that it
# catches the bugs you fear. On the way you recompute the paper's Tables 4 to 6.
#
# **Builds on** the operators of [lesson 03](03_two_dimensions.ipynb), the forcing and the
# generators of [lesson 06](06_building_the_scheme.ipynb), and the convergence studies of lesson 09.
#
# **Time:** about 120 minutes for the core and the main exercise, 10.5; 4 hours for all.

# %% tags=["setup"]
# Set-up: import NumPy and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

import itertools
from dataclasses import replace
from functools import partial

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers import paper, problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import reference_slope, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Choose the answer first
#
# <!-- slide: Choose the answer first -->
#
# <!-- show -->
#
# We give the equation a forcing, that is, a known right side $g(x, y, t)$:
#
# $$
# \begin{gathered}
# u_t + \Delta^2 u_t + \Delta u_x + (1 + u^p)\,\mathbb{L}u = g, \\
# \mathbb{L} = \partial_x + \partial_y.
# \end{gathered}
# \tag{1}
# $$
#
# Finding $u$ from $g$ is hard, but finding $g$ from $u$ takes only differentiation. The *method of
# manufactured solutions* uses the easy direction.
#
# <!-- point: The *method of manufactured solutions*: -->
#
# 1. Choose a smooth periodic function $u$.
# 2. Put it into the left side of the equation, and call the result $g$.
# 3. Check $g$ by an independent route.
# 4. Give the code $g$ and the initial values, and measure how fast it converges to $u$.
#
# The function $u$ need not describe anything physical, because we are testing a program.
#
# <!-- slide: Example 1: one term dwarfs the others -->
#
# <!-- point: Take $p = 2$ on the unit square, with -->
#
# The paper's Example 1, after Atouani and Omrani, takes $p = 2$ on the unit square, with
#
# $$
# u = \sin kx\,\sin ky\;e^{-t}, \qquad k = 2\pi.
# $$
#
# <!-- show -->
#
# A time derivative multiplies this $u$ by $-1$, and the Laplacian multiplies it by $-2k^2$. So the
# terms of equation (1) are
#
# $$
# \begin{aligned}
# u_t + \Delta^2 u_t &= -(1 + 4k^4)\,u, \\
# \Delta u_x &= -2k^3 \cos kx\,\sin ky\;e^{-t}, \\
# \mathbb{L}u &= k \sin\big(k(x + y)\big)\;e^{-t}.
# \end{aligned}
# $$
#
# <!-- point: The first term reaches 6235. The nonlinear term $u^2\,\mathbb{L}u$ reaches only 3. -->
#
# In the code we keep the terms apart, to see how large each one is.

# %%
p, k = 2, 2 * np.pi
square = [(0, 2 * np.pi / k)] * 2  # one period along each axis


def exact(x, y, t=0, k=k):
    return np.sin(k * x) * np.sin(k * y) * np.exp(-t)


def terms(x, y, t, k=k):
    u, Lu = exact(x, y, t, k), k * np.sin(k * (x + y)) * np.exp(-t)
    return {
        "u_t + Δ²u_t": -(1 + 4 * k**4) * u,
        "Δu_x": -2 * k**3 * np.cos(k * x) * np.sin(k * y) * np.exp(-t),
        "Lu": Lu,
        "u^p Lu": u**p * Lu,
    }


def forcing(x, y, t, k=k):
    return sum(terms(x, y, t, k).values())


x, y = rk.Grid(square, 64).coords
for name, term in terms(x, y, 0).items():
    print(f"{name:<12} reaches {np.abs(term).max():6.1f}")

# %% [markdown]
# The first term is about two thousand times as large as the nonlinear one.
#
# ## Check the forcing
#
# <!-- slide: Check the forcing before you blame the solver -->
#
# <!-- point: Differentiate the samples of $u$ spectrally. The *residual* should be round-off. -->
#
# A mistake in $g$ looks exactly like a bug in the solver, so we check $g$ first. We differentiate
# the samples of $u$ spectrally, which is exact for sines and cosines that the grid resolves. Then
# we subtract $g$ from the left side of equation (1). The difference is called the *residual*, and
# it should be round-off.
#
# A `Problem` bundles the equation, the box, the solution and the forcing. Our function takes any
# such problem, together with a formula for $u_t$.


# %% tags=["method"]
def residual(problem, time_derivative, t):
    grid, p = rk.Grid(problem.bounds, 16), problem.equation.p
    d = grid.derivative  # d(values, order, axis)

    def lap(v):
        return d(v, 2, 0) + d(v, 2, 1)

    u, u_t = problem.exact(*grid.coords, t), time_derivative(*grid.coords, t)
    u_x, u_y = d(u, 1, 0), d(u, 1, 1)
    left = u_t + lap(lap(u_t)) + lap(u_x) + (1 + u**p) * (u_x + u_y)
    return left - problem.forcing(*grid.coords, t)


# %%
example = problems.Problem(rk.Equation(p=p), square, initial=exact, exact=exact, forcing=forcing)
miss = residual(example, lambda x, y, t: -exact(x, y, t), 0.3)
confirm("residual, relative to g", miss / forcing(x, y, 0.3).max(), below=1e-11)

# %% [markdown]
# ## Measure the convergence
#
# With a forcing, the step of lesson 06 has $g$ on its right side. The step is centred on the time
# half-way between $t_n$ and $t_{n+1}$, so that is the natural time at which to sample $g$. The
# option `first_forcing="midpoint"` does so in every step, including the first.
#
# We refine the time step on $N = 100$ points per axis, and measure the largest error at $t = 1$.

# %%
N, taus = 100, np.array([0.1, 0.05, 0.025, 0.0125])
centred = rk.convergence_study(example, N, taus, scheme=rk.LCNMP(first_forcing="midpoint"))
print(centred)

# %% [markdown]
# The order is 2, so the code passes.
#
# The paper's Table 4 reports this same study, with errors that are 17 times larger. We reproduce
# every digit of it if the *first* step alone samples $g$ at $t = 0$, as `rk.LCNMP()` does by
# default. That one step then makes an error of about $\tau^2/2$, which is much more than all the
# other steps make together. The order is still 2, so the choice is legitimate, but `"midpoint"` is
# more accurate at no cost.
#
# <!-- slide: Table 4: second order in the time step $\tau$ -->
#
# <!-- point: Example 1 up to $t = 1$, on $N$ points per axis. The rate is 2, so the code passes. -->
#
# <!-- point: The first step samples $g$ at $t = 0$. At $t = \tau/2$, the errors would be 17 times smaller. -->

# %% tags=["result"]
table_4 = paper.reproduce(4)
print(table_4)

# %% [markdown]
# Table 5 fixes $\tau = 10^{-5}$ and refines the grid. Its three runs take 100,000 steps each, so
# **this cell is slow**: allow it half a minute. The error will reach a floor, as in lesson 09. So
# we again predict the time error $C\tau^2$, now with the constant $C$ from Table 4.
#
# <!-- slide: Table 5: eight points per axis reach a floor -->
#
# <!-- point: The cubic term has at most three periods per axis, so eight points leave no space error. -->
#
# <!-- point: The floor is time error. Table 4's errors are about $0.47\,\tau^2$, which predicts it. -->

# %% tags=["result"]
table_5 = paper.reproduce(5, parallel=True)
print(table_5)
in_time, in_space = table_4.studies["LCN-MP"], table_5.studies["LCN-MP"]
C = in_time.errors[-1] / in_time.dt[-1] ** 2
print(f"\npredicted time error: {C * in_space.dt[-1] ** 2:.1e}")

# %% tags=["guard"]
# Test Tables 4 and 5, the factor 17, and the cause of the floor.
with claim("The paper's Table 4 reports this same study"):
    papers = problems.example_1().forcing(x, y, 0.3)
    assert np.abs(forcing(x, y, 0.3) - papers).max() <= 1e-10
with claim("The order is 2, so the code passes"):
    assert np.allclose(centred.rates, 2, atol=0.02), f"orders {centred.rates.round(2)}"
with claim("We reproduce every digit of it"):
    assert table_4.matches, f"Table 4 has the errors {in_time.errors}"
with claim("with errors that are 17 times larger"):
    factors = in_time.errors / centred.errors
    assert np.allclose(factors, 17.3, atol=0.3), f"factors {factors.round(1)}"
with claim("Our errors agree with Table 5"):
    assert table_5.matches, f"errors {in_space.errors}"
with claim("This time the floor is time error, about 0.47 τ^2"):
    assert 0.465 < C < 0.475
    ratios = in_space.errors[1:] / (C * in_space.dt[1:] ** 2)
    assert np.allclose(ratios, 1, atol=0.1), f"floor over prediction {ratios.round(2)}"
with claim("A grid of more than six points represents these exactly"):
    ratios = rk.convergence_study(problems.example_1(), [6, 7, 8], 1e-3).errors / (C * 1e-6)
    found = f"error over time error {ratios.round(2)} on 6, 7 and 8 points"
    assert np.allclose(ratios[1:], 1, atol=0.1) and abs(ratios[0] - 1) > 0.1, found

# %% [markdown]
# Our errors agree with Table 5, except that round-off affects the digits of the floor. This time the
# floor *is* time error, about $0.47\,\tau^2$. On eight points, no space error is left at all. Our $u$
# has one period along each axis, so $u^2\,\mathbb{L}u$ has at most three. A grid of more than six
# points represents these exactly. The rate near 20 is therefore not an order of convergence. It
# only records the drop to the floor.
#
# <!-- skip -->
#
# **A place to pause.** You can now manufacture a solution, check its forcing, and measure an order
# with it.
#
# ## What does the test prove?
#
# Our code has passed. Would a wrong code have failed? The way to find out is to plant a bug on
# purpose.
#
# Our first bug is a relative error in the coefficient of the nonlinear term, which we call the
# *slip*. The code solves a slightly wrong equation, while $u$ and $g$ stay as they were. (`replace`
# copies a `Problem` with one part changed.) We use the paper's first step, as Table 4 does. The test
# is still Example 1, but we write it for a square of any side, so that you can vary it later.
#
# The slider starts at a gross slip. Predict how small a slip you could still see at the steps of
# Table 4, and then move the slider.
#
# <!-- slide: Plant a bug: how small a slip can Table 4 see? -->
#
# <!-- point: The *slip* is a relative error in the coefficient of the nonlinear term. -->


# %%
def with_slip(problem, slip):
    return replace(problem, equation=replace(problem.equation, nonlinear=1 + slip))


def example_on(side):
    u, g = partial(exact, k=2 * np.pi / side), partial(forcing, k=2 * np.pi / side)
    return replace(example, bounds=[(0, side)] * 2, initial=u, exact=u, forcing=g)


trial = example_on(side=1)

# %% tags=["drawing"]
# Draw the error against the step, with and without the slip, and test what hides.
many_taus = [0.1, 0.05, 0.025, 0.0125, 0.005, 0.002, 0.001]
resolving = 2 * (p + 1) + 2  # enough points to leave no space error
sound = rk.convergence_study(trial, resolving, many_taus).errors


def draw_slip(per_cent):
    slipped = rk.convergence_study(with_slip(trial, per_cent / 100), resolving, many_taus).errors
    fig, ax = plt.subplots(figsize=(6, 3.6))
    ax.axvspan(in_time.dt[-1], in_time.dt[0], color="0.9", label="the steps of Table 4")
    ax.loglog(many_taus, sound, "o-", label="right code")
    ax.loglog(many_taus, slipped, "s--", label=f"slip of {per_cent:g} per cent")
    ax.set(xlabel=r"$\tau$", ylabel="maximum error at $t = 1$")
    ax.legend(loc="lower right")
    show(fig, "Error against step, with and without the slip. The slip puts a floor under it.")


explore(draw_slip, per_cent=slider("slip in per cent", [3, 10, 30, 100, 1000], default=1000))

rates = rk.convergence_study(with_slip(trial, 0.1), resolving, many_taus).rates
with claim("even a coefficient that is 10 per cent too large goes unnoticed"):
    assert np.allclose(rates[:3], 2, atol=0.05), f"that slip gives the orders {rates[:3].round(2)}"
with claim("A slip of 100 per cent shows only at the shortest of them"):
    gross = rk.convergence_study(with_slip(trial, 1), resolving, many_taus[:4]).rates
    assert np.allclose(gross[:2], 2, atol=0.05) and gross[2] < 1.7, f"orders {gross.round(2)}"
with claim("A slip puts a floor under the error"):
    assert rates[-1] < 0.3, f"the order is {rates[-1]:.2f} at the shortest steps"
with claim("Table 5 would notice a far smaller slip"):
    floor = rk.convergence_study(with_slip(problems.example_1(), 0.1), 8, 0.001).errors[0]
    assert floor > 1e4 * in_space.errors[-1]

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# At the steps of Table 4, even a coefficient that is 10 per cent too large goes unnoticed. A slip of
# 100 per cent shows only at the shortest of them. Table 5 would notice a far smaller slip, because
# its other errors are so tiny.
#
# </details>
#
# <!-- step -->
#
# <!-- point: Even 10 per cent goes unnoticed. A test sees a bug only when its effect exceeds the other errors. -->
#
# A slip puts a floor under the error, and we notice it only where the time error is below that
# floor. **A test sees a bug only when the effect of the bug exceeds the test's other errors.**
#
# Our second bug forgets the extrapolation and takes $W = U^n$, which makes the scheme first order.
# LCN-MP takes just that $W$ in its first step. So we get the bug if we start a new generator at
# every step, and ask it for only one state with `next`.
#
# Inside a scheme, `g(t)` returns the grid values of the forcing. Each new generator would ask for
# `g(0)`, so we hand it a function that always returns the values at the right time.
#
# <!-- slide: A first-order scheme passes Table 4's test -->
#
# <!-- point: The bug: freeze the nonlinear term at $W = U^n$, and not at $(3U^n - U^{n-1})/2$. -->
#
# <!-- point: The rates are still 2, since $W$ enters only the tiny nonlinear term. -->


# %%
def unextrapolated(equation, grid, U, tau, g):
    for n in itertools.count():
        t = (n + 0.5) * tau if n else 0  # the paper's times for the forcing
        frozen = (lambda _, t=t: g(t)) if g else None  # ignores the restarted clock
        U = next(rk.LCNMP()(equation, grid, U, tau, frozen))
        yield U


# %% tags=["result"]
bugged = rk.convergence_study(trial, N, taus, scheme=unextrapolated)
print(bugged)

# %% tags=["guard"]
# Test that the first-order scheme passes for one of second order.
with claim("A first-order scheme shows the order 2"):
    assert np.allclose(bugged.rates, 2, atol=0.03), f"order {bugged.rates[-1]:.2f}"
with claim("Its errors even agree with Table 4 to about one part in a thousand"):
    misfit = np.abs(bugged.errors / in_time.errors - 1).max()
    assert misfit <= 2e-3, f"they differ by up to {misfit:.1%}"

# %% [markdown]
# A first-order scheme shows the order 2! Its errors even agree with Table 4 to about one part in a
# thousand. The reason is the imbalance that we saw at the start. $W$ enters only the nonlinear
# term, and an error in that small term hides under the error of the large one.
#
# <!-- slide: How to design a manufactured solution -->
#
# <!-- show -->
#
# A good test needs a well-chosen $u$. Here are three rules.
#
# - **Balance the terms.** The term that you want to test should not be much smaller than the
#   others. Long waves keep $\Delta^2 u_t$ small, and large values of $u$ make the nonlinear term
#   large.
# - **Avoid symmetry.** Example 1 has the same wavenumber along both axes, so a code that took
#   $2u_{xx}$ for $\Delta u$ would pass it.
# - **Test the test.** Plant the bug that you fear, and see the test fail.
#
# **Try it.** Change `side=1` to `side=10`, and run this section's cells again. The waves are now ten
# times as long. Set the slider to 10 per cent. Do the two bugs still hide?
#
# <details>
# <summary>Answer</summary>
#
# No, both now show. The slip of 10 per cent puts its floor among the steps of Table 4, and the order
# of `unextrapolated` falls to about 1.
#
# The long waves have balanced the terms. The fourth derivatives have shrunk by the factor $10^4$, but
# the nonlinear term only by 10. Even with $u_t$, which has not shrunk, the first term is now just five
# times as large as the nonlinear one.
#
# </details>
#
# ## Against finite differences
#
# Table 6 compares LCN-MP with lesson 09's LC-FD on Example 1. In two dimensions, LC-FD takes
# central differences along each axis, and it samples $g$ at $t_n$, the centre of its double step.
#
# <!-- slide: Table 6: against finite differences, LC-FD -->
#
# <!-- point: LCN-MP's error is all time error. LC-FD's is almost all space error. -->
#
# <!-- point: But a single sine wave is the easiest problem that a Fourier method can meet. -->

# %% tags=["result"]
table_6 = paper.reproduce(6)
print(table_6)

# %% tags=["drawing"]
# Print LC-FD's error with half the step, and test which error dominates in each scheme.
halved = rk.convergence_study(problems.example_1(), 8, 0.005, scheme=rk.LCFD())
print(f"LC-FD on 8 points, with half the step: error {halved.errors[0]:.2e}")

spectral, rival = table_6.studies["LCN-MP"], table_6.studies["LC-FD"]
with claim("We reproduce Table 6"):
    assert table_6.matches, f"errors {spectral.errors} and {rival.errors}"
with claim("The error of LCN-MP is all time error"):
    ratios = spectral.errors / (C * spectral.dt**2)
    assert np.allclose(ratios, 1, atol=0.05), f"error over time error {ratios.round(2)}"
with claim("That of LC-FD is almost all space error, since half the step hardly changes it"):
    assert abs(halved.errors[0] / rival.errors[0] - 1) < 0.01
with claim("it is over a thousand times larger"):
    assert np.min(rival.errors / spectral.errors) > 1000

# %% [markdown]
# We reproduce Table 6. Both rates are 2, but for different reasons. The error of LCN-MP is all time
# error. That of LC-FD is almost all space error, since half the step hardly changes it, and it is
# over a thousand times larger. Do not expect such a gap in general: a single sine wave is the
# easiest problem that a Fourier method can meet.
#
# ## An exact solution without forcing (optional)
#
# The error bound of [lesson 08b](08b_error_estimate.ipynb) (Theorem 4.2) assumes that $g = 0$,
# because its proof needs the conserved momentum. So Tables 4 to 6 test the code, but they are not
# instances of the theorem. For that we need an unforced solution.
#
# <!-- slide: An oblique wave needs no forcing -->
#
# <!-- show -->
#
# Look for a wave that varies only along the diagonal, as a function of $z = (x + y)/\sqrt2$. Then
# $\Delta = \partial_z^2$, $\partial_x = \partial_z/\sqrt2$ and $\mathbb{L} = \sqrt2\,\partial_z$.
#
# <!-- show -->
#
# With $u = w(z, s)$ and the rescaled time $s = \sqrt2\,t$, the equation for $p = 1$ becomes
#
# $$
# w_s + w_{zzzzs} + \tfrac12 w_{zzz} + (1 + w)\,w_z = 0.
# $$
#
# <!-- point: This is the 1D equation with half the third derivative, and it has a solitary wave. -->
#
# This is our one-dimensional equation with half the third derivative, `rk.Equation(kdv=0.5)`. It
# has a solitary wave too, as [lesson 12](12_wider_family.ipynb) shows. We repeat that wave with the
# period 100 in $z$, which makes it periodic on a square of side $100\sqrt2$. The copies overlap so
# little that their sum is exact to round-off.
#
# <!-- slide: The oblique wave sees the bug -->
#
# <!-- point: LCN-MP is of second order, as lesson 08b's error bound promises. With $W = U^n$ the order is 1. -->

# %%
w, period = rk.solitary_wave(rk.Equation(kdv=0.5)), 100


def ridge(x, y, t=0):
    return w((x + y) / np.sqrt(2), np.sqrt(2) * t, period=period)


box = [(0, period * np.sqrt(2))] * 2
oblique = problems.Problem(rk.Equation(p=1), box, initial=ridge, exact=ridge)
studies = {}
for name, scheme in [("LCN-MP", rk.LCNMP()), ("W = Uⁿ", unextrapolated)]:
    studies[name] = rk.convergence_study(oblique, 64, taus, scheme=scheme)
    print(f"{name}: order {studies[name].rates[-1]:.2f}")

# %% tags=["drawing"]
# Draw the error on the oblique wave against the step, and test both orders.
fig, ax = plt.subplots(figsize=(6, 3.6))
ax.loglog(taus, studies["LCN-MP"].errors, "o-", label="LCN-MP")
ax.loglog(taus, studies["W = Uⁿ"].errors, "s--", label="with the bug $W = U^n$")
reference_slope(ax, taus, studies["LCN-MP"].errors[0] / 2, 2, "slope 2")
ax.set_xticks(taus, labels=taus)
ax.minorticks_off()
ax.set(xlabel=r"$\tau$", ylabel="maximum error at $t = 1$")
ax.legend()
show(fig, "The error on the oblique wave has slope 2 for LCN-MP, but only slope 1 with the bug.")

with claim("LCN-MP has the order that the theorem promises, and this test does catch the bug"):
    rates = np.array([study.rates for study in studies.values()])
    assert np.allclose(rates, [[2], [1]], atol=0.03), f"orders {rates[:, -1].round(2)}"

# %% [markdown]
# LCN-MP has the order that the theorem promises, and this test does catch the bug. But the wave is
# symmetric in $x$ and $y$, so a code with $\Delta u_y$ in place of $\Delta u_x$ would pass.
# Exercise 10.4 removes that blind spot.
#
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 10.1 (pencil).** Write Example 1 as $u = a(t) \sin kx \sin ky$. Its largest term alone
# gives $a' = -e^{-t}$. Suppose that a code samples $g$ at the start $t_n$ of *every* step. Use this
# model to predict its order, and its error at $t = 1$ for $\tau = 0.01$.
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The step from $t_n$ adds $-\tau e^{-t_n}$ to $a$. Compare that with the exact change,
# $e^{-t_n - \tau} - e^{-t_n}$. How many steps are there?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Each step is off by about $\tau^2 e^{-t_n}/2$. The sum over the $1/\tau$ steps is about
# $\frac{\tau}{2}\int_0^1 e^{-t}\,dt = (1 - e^{-1})\,\tau/2$. So the order drops to 1, and the error
# is $3.2 \times 10^{-3}$, nearly 70 times that in Table 6.
#
# The paper's code makes this error, $\tau^2/2$, in its first step only. We can afford one such
# step, but not $1/\tau$ of them.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 10.2 (computer, warm-up).** Manufacture a travelling wave, $u = \sin(ax + by - t)$ with
# integers $a$ and $b$, on $[0, 2\pi]^2$. Return its forcing for any $p$.
#
# </div>


# %% tags=["exercise"]
def wave_forcing(x, y, t, a, b, p):
    """Return g for u = sin(a x + b y - t)."""
    raise NotImplementedError  # replace this line with your code


check("10.2", wave_forcing)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The Laplacian is a factor $-(a^2 + b^2)$, and every term of $g$ contains $\cos(ax + by - t)$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def wave_forcing(x, y, t, a, b, p):
#     phase, K = a * x + b * y - t, a**2 + b**2
#     return (-(1 + K**2) - a * K + (a + b) * (1 + np.sin(phase) ** p)) * np.cos(phase)
# ```
#
# With $a \ne b$, this wave would expose a code that takes $2u_{xx}$ for $\Delta u$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 10.3 (computer, extra).** Predict LC-FD's errors in Table 6 without running the scheme.
# Write its solution as $a(t) \sin kx \sin ky$, leave time continuous, and keep only the largest term
# of the equation, $u_t + \Delta^2 u_t$. The three-point second difference multiplies $\sin kx$ by
# $-\kappa^2$ in place of $-k^2$, where $\kappa = (2/h)\sin(kh/2)$. Return the size of the error in
# $a(t)$, and compare it with the table. Would a shorter step help LC-FD?
#
# </div>


# %% tags=["exercise"]
def predicted_error(N, t):
    """Return the model's error at time t, for k = 2 pi and h = 1 / N."""
    raise NotImplementedError  # replace this line with your code


check("10.3", predicted_error)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The forcing still contains $1 + 4k^4$, but the scheme divides it by $1 + 4\kappa^4$. Integrate
# from $a(0) = 1$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The model is $a' = -R\,e^{-t}$ with $R = (1 + 4k^4)/(1 + 4\kappa^4)$. So
# $a = 1 - R\,(1 - e^{-t})$, which misses $e^{-t}$ by $(R - 1)(1 - e^{-t})$.
#
# ```python
# def predicted_error(N, t):
#     k = 2 * np.pi
#     kappa = 2 * N * np.sin(k / (2 * N))
#     R = (1 + 4 * k**4) / (1 + 4 * kappa**4)
#     return (R - 1) * (1 - np.exp(-t))
# ```
#
# ```python
# rival = table_6.studies["LC-FD"]
# confirm("relative misfit", predicted_error(rival.n, 1) / rival.errors - 1, below=0.02)
# ```
#
# A model with no $\tau$ in it explains the errors to within 2 per cent, so a shorter step would
# not help. Since $R - 1 \approx (kh)^2/6$, only a finer grid does.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 10.4 (computer, after the optional section).** Turn the oblique wave. Let it vary along
# $z = x\cos\theta + y\sin\theta$, with $0 < \theta < \pi/2$, for any power $p$. Derive its
# one-dimensional equation. Find the rectangle on which it is periodic, if its copies are `period`
# apart in $z$. Return the unforced `problems.Problem`, with `initial` and `exact`.
#
# </div>


# %% tags=["exercise"]
def oblique_problem(theta, p, period):
    """Return a Problem for rk.Equation(p=p) in 2D, solved by a wave in the direction theta."""
    raise NotImplementedError  # replace this line with your code


check("10.4", oblique_problem)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Now $\partial_x = \cos\theta\,\partial_z$ and
# $\mathbb{L} = (\cos\theta + \sin\theta)\,\partial_z$. Rescale the time so that $w_z$ has the
# coefficient 1, and read off `kdv`. How far must $x$ go for $z$ to grow by one period?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# With $r = \cos\theta + \sin\theta$ and $s = rt$, the third derivative gets the coefficient
# $\cos\theta/r$.
#
# ```python
# def oblique_problem(theta, p, period):
#     cos, sin = np.cos(theta), np.sin(theta)
#     r = cos + sin
#     w = rk.solitary_wave(rk.Equation(p=p, kdv=cos / r))
#
#     def exact(x, y, t=0):
#         return w(cos * x + sin * y, r * t, period=period)
#
#     bounds = [(0, period / cos), (0, period / sin)]
#     return problems.Problem(rk.Equation(p=p), bounds, initial=exact, exact=exact)
# ```
#
# ```python
# (order,) = rk.convergence_study(oblique_problem(np.pi / 6, 2, 100), 96, [0.1, 0.05]).rates
# print(f"order {order:.2f}")
# assert abs(order - 2) < 0.05
# ```
#
# The two axes now differ in their lengths, their spacings and their share of the wave, so a code
# that confuses them fails. The wave widens as $\theta$ nears $\pi/2$, and `period` must grow with
# it to keep the copies apart.
#
# </details>

# %% [markdown]
# <!-- slide: Exercise: design a better test -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 10.5 (computer, main).** Manufacture a solution that catches both of our bugs. Return
# its `problems.Problem` for `rk.Equation(p=p)` on $[0, l_1] \times [0, l_2]$. The power $p$ is 2 or
# 3, and both lengths lie between 3 and 4.
#
# The check measures the order at $t = 1$, on $16 \times 16$ points, from $\tau = 0.02$ and $0.01$.
# The order must be
#
# - between 1.8 and 2.2 for the right code, `rk.LCNMP()`;
# - below 1.5 with a slip of 1 per cent in the nonlinear coefficient;
# - below 1.5 for `unextrapolated`, which takes $W = U^n$.
#
# </div>


# %% tags=["exercise"]
def sharp_test(p, l1, l2):
    """Return a Problem with `initial`, `exact` and `forcing`."""
    raise NotImplementedError  # replace this line with your code


check("10.5", sharp_test)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Start from Example 1, with one wave along each side, so that the two wavenumbers differ. Get the
# order 2 first; if you cannot, test your $g$ with `residual`. Then make the nonlinear term larger.
# Which change of $u$ does that, and leaves every derivative of $u$ as it was?
#
# Keep the height of the wave near 1, and $|u|$ below about 4. A much larger $u$ needs shorter steps
# than the check takes.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Adding a constant to $u$ enlarges $u^p$ and changes no other term. We take $u = 2 + v$, where
# $v = \sin ax\,\sin by\;e^{-t}$ has one wave along each side. The Laplacian multiplies $v$ by $-K$,
# with $K = a^2 + b^2$.
#
# ```python
# def sharp_test(p, l1, l2):
#     a, b = 2 * np.pi / l1, 2 * np.pi / l2
#     K = a**2 + b**2
#
#     def exact(x, y, t=0):
#         return 2 + np.sin(a * x) * np.sin(b * y) * np.exp(-t)
#
#     def forcing(x, y, t):
#         v = np.sin(a * x) * np.sin(b * y) * np.exp(-t)
#         v_x = a * np.cos(a * x) * np.sin(b * y) * np.exp(-t)
#         v_y = b * np.sin(a * x) * np.cos(b * y) * np.exp(-t)
#         return -(1 + K**2) * v - K * v_x + (1 + exact(x, y, t) ** p) * (v_x + v_y)
#
#     return problems.Problem(rk.Equation(p=p), [(0, l1), (0, l2)], exact, exact, forcing)
# ```
#
# ```python
# test = sharp_test(2, 3, 4)
# confirm("residual", residual(test, lambda x, y, t: 2 - test.exact(x, y, t), 0.3), below=1e-8)
# ```
#
# The next cell draws the three orders. The bug in $W$ leaves the order 1, and the slip leaves a
# floor, so this test even tells the two bugs apart. Without the constant, both bugs can stay hidden.
#
# A taller wave exposes them too for this $v$, but that way is less reliable. A travelling wave with
# the mean 0 may become too tall for the check's steps before both bugs show. A $u$ that does not
# depend on $y$ can catch these two bugs as well, but it misses every bug in the derivatives along $y$.
#
# </details>

# %% [markdown]
# <!-- skip -->
#
# Now the paper's test and yours each meet three codes: the right one, and the two with our bugs.

# %% tags=["payoff"]
if solved("10.5", sharp_test):
    slip = 0.01
    steps = [0.02, 0.01, 0.005]
    tests = {"Example 1": problems.example_1(), "your test": sharp_test(2, 3.2, 3.8)}
    fig, axes = plt.subplots(1, 2, sharey=True)
    for ax, (title, test) in zip(axes, tests.items(), strict=True):
        for label, style, posed, scheme in [
            ("right code", "o-", test, rk.LCNMP()),
            ("with the slip", "s--", with_slip(test, slip), rk.LCNMP()),
            ("with $W = U^n$", "^:", test, unextrapolated),
        ]:
            study = rk.convergence_study(posed, 16, steps, scheme=scheme, progress=False)
            ax.loglog(steps, study.errors, style, label=f"{label}: order {study.rates[-1]:z.1f}")
        ax.set(
            title=title, xlabel=r"$\tau$", ylabel="maximum error", xticks=steps, xticklabels=steps
        )
        ax.minorticks_off()
        ax.legend()
    show(fig, "Three codes on two tests. Example 1 cannot tell them apart, but your test can.")

# %% [markdown]
# **Try it.** Change `slip = 0.01` to `slip = 0.001`, and run the cell again. How small can you make
# the slip before your test misses it?
#
# <details>
# <summary>Answer</summary>
#
# That depends on your $u$. A well-balanced test still sees the slip 0.001, but at these steps it
# misses the slip 0.00001. The floor is proportional to the slip, and the time error to $\tau^2$. So to
# see a slip that is a hundred times smaller, you need steps that are ten times shorter.
#
# </details>
#
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - To manufacture a solution, choose $u$ and derive $g$. Check $g$ before you blame the solver.
# - Tables 4 to 6 come out if the first step samples $g$ at $t = 0$. The floor of Table 5 is time
#   error.
# - A test sees only the bugs whose effect exceeds its other errors. Plant a bug to learn what your
#   test proves.
#
# <!-- show -->
#
# **Still open.** All these runs stopped at $t = 1$, too early for conservation to matter.
# [Lesson 11](11_long_runs.ipynb) goes on for thousands of steps.
#
# <!-- skip -->
#
# ## Further reading
#
# - C. Jiang, J. Cui, W. Cai and Y. Wang, *A novel linearized and momentum-preserving Fourier
#   pseudo-spectral scheme for the Rosenau-Korteweg de Vries equation*. Compare the hypotheses of
#   its error bound (Theorem 4.2) with the examples of Section 5.
