# %% [markdown]
# # 08b. The error estimate
#
# **How far is the computed solution from the true one, and must the time step shrink when we refine
# the grid?**
#
# **You will be able to** turn truncation errors into a guaranteed error bound, and test it against
# the real error.
#
# **Builds on** the bounds of [lesson 04](04_seminorm_equivalence.ipynb), the scheme of
# [lesson 06](06_building_the_scheme.ipynb) and the derivative bound of
# [lesson 08a](08a_approximation.ipynb).
#
# **Time:** about 160 minutes for the core and the main exercise, 8b.5; five hours for all.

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
# ## Two sources of error
#
# <!-- slide: Two sources of error -->
#
# We carry the solitary wave to the time $T$, on $N$ points and with the step $\tau$. Write $u^n$
# for the exact solution's grid values at $t_n = n\tau$, and $U^n$ for the computed ones. Their
# difference is the error, $e^n = u^n - U^n$.

# %%
p = 1
T = 4
equation = rk.Equation(p=p)
wave = rk.solitary_wave(equation)


def line(N):
    return rk.Grid([(-50, 50)], N)


def error(N, tau, t_end):
    (x,) = line(N).coords
    run = rk.solve(equation, line(N), wave(x, 0), tau, t_end, warn=False)
    return wave(x, t_end) - run.final


points = [16, 24, 32, 48, 64, 128, 256, 1024]
largest = {tau: [np.abs(error(N, tau, T)).max() for N in points] for tau in (1, 1 / 4, 1 / 16)}

# %% tags=["drawing"]
# Draw the wave on the coarsest grid, and the largest error against N.
fig, (left, right) = plt.subplots(1, 2, width_ratios=[2, 3])
(x,), (coarse,), shortest = line(512).coords, line(points[0]).coords, min(largest)
left.plot(x, wave(x, 0), ":", color="0.5", label="start")
left.plot(x, wave(x, T), "k", linewidth=1, label="exact")
left.plot(
    coarse, wave(coarse, T) - error(points[0], shortest, T), "C3o", label=f"$N = {points[0]}$"
)
left.set(xlabel="$x$", ylabel=f"$u$ at $t = {T:g}$")
left.legend(loc="upper left", handlelength=1)
for (tau, curve), marker in zip(largest.items(), "so^vdp", strict=False):
    right.loglog(points, curve, marker + "-", label=rf"$\tau = {tau:g}$")
right.set_xticks(points[::2] + points[-1:], labels=points[::2] + points[-1:])
right.minorticks_off()
right.set(xlabel="$N$", ylabel=f"largest error at $t = {T:g}$")
right.legend(loc="upper right", ncols=3)
show(fig, "As N grows, the wave's error falls to a floor that the time step sets, and stays there.")

with claim("the floor stays level, even with τ = 1"):
    for tau, curve in largest.items():
        spread = max(curve[-3:]) / min(curve[-3:])
        assert spread < 1.05, f"for τ = {tau:g} it varies by the factor {spread:.2f}"
with claim("a quarter of the step lowers that floor about 16 times"):
    floors = np.array([curve[-1] for curve in largest.values()])
    gains = floors[:-1] / floors[1:]
    assert np.allclose(gains, 16, rtol=0.2), f"the factors {gains.round(1)}"

# %% [markdown]
# <!-- point: First the grid sets the error, then the time step. After that, a finer grid does no harm. -->
#
# On coarse grids, the grid sets the error, and it falls as fast as in lesson 08a. Then it meets a
# floor, and a quarter of the step lowers that floor about 16 times. Many schemes would now blow up,
# unless $\tau$ shrank with the spacing $h$. They have a *mesh-ratio limit*, such as $\tau \le Ch$.
# Here the floor stays level, even with $\tau = 1$ and $h = 0.1$. (Our equation is not stiff, so
# explicit methods share this good fortune.)
#
# <!-- skip -->
#
# **Try it.** Change `T = 4` to `T = 16`, and choose Run All. Do the floors stay level? By what
# factor do they rise, in four times the time?
#
# <details>
# <summary>Answer</summary>
#
# The floors stay level, and each rises only about 2.2 times. The error does not even grow in
# proportion to the time, mainly because a good part of it is made in the first step. We shall see
# why that step is less accurate than the others.
#
# </details>
#
# ## The main theorem
#
# <!-- slide: The main theorem -->
#
# <!-- point: The error is $e^n = u^n - U^n$: exact minus computed, at the grid points. -->
#
# The paper's main theorem says that the level floors are no accident. It holds for every $p$, on
# $N$ points or on $N \times N$.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Theorem 4.2 (convergence).** Let $u$ be a periodic solution of the unforced equation, and let
# $U^0 = u^0$. Let $u$ and its first three time derivatives have $\sigma + 4$ space derivatives,
# continuously in time, with $\sigma > 1$. For $t_n \le T$, each of $\|e^n\|_h$, $\|\Delta_he^n\|_h$
# and $\|e^n\|_{h,\infty}$ is then at most
#
# $$
# C\,(N^{-\sigma} + \tau^2).
# $$
#
# </div>
#
# <!-- show -->
#
# Here and below, $C$ is any constant that may depend on $u$ and $T$, but not on $N$ or $\tau$.
#
# <!-- point: The equation uses up four derivatives, and the other $\sigma$ set the rate. -->
#
# <!-- point: Nothing ties $\tau$ to $N$: there is no *mesh-ratio limit*. -->
#
# Why $\sigma + 4$? The term $\Delta^2u_t$ uses up four derivatives, and the other $\sigma$ set the
# rate. The time derivatives are for Taylor's theorem.
#
# The paper states the theorem only for steps below some length $\tau_0$, which does not depend on
# $N$ (Exercise 8b.2 shows why). Leaving that limit out makes the theorem simpler, but no stronger.
# The exact solution is bounded, and by Lemma 3.1 of lesson 06 so is $U^n$, whatever the step and
# the grid. So the error never exceeds some constant $B$, and for $\tau \ge \tau_0$ that is at most
# $(B/\tau_0^2)\,\tau^2$. For long steps the estimate is true, but it tells us nothing new.
#
# ### Is there such a solution?
#
# <!-- slide: The theorem assumes a smooth solution -->
#
# <!-- show -->
#
# The theorem *assumes* that a smooth solution exists up to the time $T$. It does exist if the
# initial wave is periodic and has $\sigma + 4$ derivatives. We only sketch the two reasons.
#
# 1. **The PDE is an ODE in a Sobolev space.** Solve it for $u_t$, by inverting $1 + \Delta^2$. That
#    gains four derivatives. The other terms take at most three, and the product $u^{p+1}$ is as
#    smooth as $u$. So $u_t$ has one derivative more than $u$, and it depends smoothly on $u$.
#    Picard's theorem for ODEs then gives a unique solution for a short time, with time derivatives
#    of every order.
#
# <!-- step -->
#
# 2. **The solution cannot blow up.** The conserved momentum bounds the Sobolev norm $\|u\|_2$. As
#    $u_t$ has one derivative more, that bounds $\|u_t\|_3$, and so $\|u\|_3$ up to any time $T$.
#    Repeat this until you reach $\sigma + 4$ derivatives.
#
# Our solitary wave is not quite periodic, because the box cuts off its tiny tails. The error that
# this causes is too small to see here, and [lesson 09](09_convergence_1d.ipynb) tracks it down.
#
# ### The plan of the proof
#
# <!-- slide: The proof has three moves -->
#
# The proof has three moves.
#
# 1. **Consistency.** Each step makes a small new error.
# 2. **Stability.** Old errors grow slowly, however fine the grid is.
# 3. **Summation.** So all the steps together make a small error.
#
# <!-- step -->
#
# <!-- point: With $M = I + \mathbb{A}^2$ and the antisymmetric $\mathbb{D}$ of lesson 06, the scheme is -->
#
# With the matrices of lesson 06, the scheme is
#
# $$
# M\,\frac{U^{n+1} - U^n}{\tau} + \mathbb{D}(\hat U)\,\bar U = 0.
# \tag{1}
# $$
#
# <!-- show -->
#
# For any sequence, a bar means the average, $\bar U = (U^{n+1} + U^n)/2$, and a hat means the
# extrapolation, $\hat U = (3U^n - U^{n-1})/2$. Step 0 has no past, so it *lags*: $\hat U = U^0$.
#
# <!-- skip -->
#
# The next cell applies these matrices to grid values $V$. Recall that $M = I + \mathbb{A}^2$, and
#
# $$
# \begin{aligned}
# \mathbb{D}(W)\,V = {}&\mathbb{B}V + \mathbb{L}_hV \\
# &+ \frac{W^p\,\mathbb{L}_hV + \mathbb{L}_h(W^pV)}{p+2}.
# \end{aligned}
# $$


# %%
def L(grid, V):
    return sum(grid.derivative(V, 1, axis) for axis in range(grid.ndim))


def A(grid, V):
    return sum(grid.derivative(V, 2, axis) for axis in range(grid.ndim))


def M(grid, V):
    return V + A(grid, A(grid, V))


def D(grid, p, W, V):
    nonlinear = (W**p * L(grid, V) + L(grid, W**p * V)) / (p + 2)
    return A(grid, grid.derivative(V)) + L(grid, V) + nonlinear


def hat(u, n):
    return u[0] if n == 0 else (3 * u[n] - u[n - 1]) / 2


# %% [markdown]
# ## Consistency: each step makes a small error
#
# <!-- slide: Consistency: each step makes a small error -->
#
# <!-- show -->
#
# Put the exact solution into the scheme. What remains is the *truncation error*:
#
# $$
# M\,\frac{u^{n+1} - u^n}{\tau} + \mathbb{D}(\hat u)\,\bar u = \xi^n.
# \tag{2}
# $$
#
# <!-- step -->
#
# The left side differs in two ways from that of the PDE, which is zero.
#
# - **In space,** matrices stand for up to four derivatives of $u_t$, $u$ or a product. By the
#   derivative bound of lesson 08a, each errs by at most $CN^{-\sigma}$.
# - **In time,** the quotient, $\bar u$ and $\hat u$ stand for $u_t$ and $u$ at the middle of the
#   step. By Taylor's theorem they and their space derivatives err by $O(\tau^2)$, but the lagged
#   $\hat u$ errs by $O(\tau)$.
#
# <!-- slide: The truncation error has order 2, except in step 0 -->
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.8 (truncation error, of $u$ instead of the paper's projection).** If $u$ is as in
# Theorem 4.2, then
#
# $$
# \begin{aligned}
# \|\xi^0\|_h &\le C(N^{-\sigma} + \tau), \\
# \|\xi^n\|_h &\le C(N^{-\sigma} + \tau^2), \quad n \ge 1.
# \end{aligned}
# $$
#
# </div>
#
# <!-- show -->
#
# On 128 points the wave is so well resolved that we see the error in time alone. The truncation
# error should have order 1 in step 0, and order 2 after it.

# %% tags=["result"]
grid = line(128)
(x,) = grid.coords
taus = [1 / 4, 1 / 8, 1 / 16, 1 / 32]


def order(sizes, errors):
    """Return the slope of the best straight line on a log-log plot."""
    return np.polyfit(np.log(sizes), np.log(errors), 1)[0]


def truncation_error(n, tau):
    u = [wave(x, j * tau) for j in range(n + 2)]
    return M(grid, u[n + 1] - u[n]) / tau + D(grid, p, hat(u, n), (u[n + 1] + u[n]) / 2)


xi_orders = [order(taus, [grid.norm(truncation_error(n, tau)) for tau in taus]) for n in (0, 1)]
print(f"order of the truncation error: {xi_orders[0]:.2f} in step 0, {xi_orders[1]:.2f} in step 1")

# %% tags=["guard"]
# Test the two orders.
with claim("The truncation error should have order 1 in step 0, and order 2 after it"):
    assert np.allclose(xi_orders, [1, 2], atol=0.1), f"orders {np.round(xi_orders, 2)}"

# %% [markdown]
# ## Stability: old errors grow slowly
#
# <!-- slide: Stability: an equation for the error -->
#
# <!-- point: Subtract the scheme, and use $\bar U = \bar u - \bar e$: -->
#
# Subtract equation (1) from equation (2), and use $\bar U = \bar u - \bar e$:
#
# $$
# \begin{gathered}
# M\,\frac{e^{n+1} - e^n}{\tau} + \mathbb{D}(\hat U)\,\bar e = \xi^n - r, \\
# r = \big(\mathbb{D}(\hat u) - \mathbb{D}(\hat U)\big)\,\bar u.
# \end{gathered}
# $$
#
# <!-- step -->
#
# <!-- point: The error obeys the scheme itself, with a forcing. So we measure it by its momentum, $\|e\|_M^2 = \|e\|_h^2 + \|\mathbb{A}e\|_h^2$. -->
#
# So the error obeys the scheme itself, with a forcing. We therefore measure it by its momentum,
# $\|e\|_M^2 = \|e\|_h^2 + \|\mathbb{A}e\|_h^2$, and repeat lesson 06's proof of conservation.
#
# <!-- slide: Stability: a constant that ignores the grid -->
#
# <!-- show -->
#
# Take the inner product with $\bar e$. Antisymmetry removes the term $\mathbb{D}(\hat U)\,\bar e$,
# and leaves
#
# $$
# \frac{\|e^{n+1}\|_M^2 - \|e^n\|_M^2}{2\tau} = \langle \xi^n - r,\; \bar e\rangle_h.
# \tag{3}
# $$
#
# The danger lies in $r$. It holds a derivative of the error, and a derivative can be larger on a
# finer grid. A mesh-ratio limit would come from here.
#
# <!-- step -->
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 3.2 (the nonlinear term, sharper than in the paper).** If $u^n$ and $U^n$ have bounded
# momentum, then with a constant $K$ that does not depend on the grid,
#
# $$
# |\langle r, \bar e\rangle_h| \le K\,\|\hat e\|_h\,\|\bar e\|_M.
# $$
#
# </div>
#
# <!-- show -->
#
# *Proof,* for $p = 1$ and a smooth $u$. The linear terms of $\mathbb{D}$ cancel in $r$, and leave
# $3r = \hat e\,\mathbb{L}_h\bar u + \mathbb{L}_h(\hat e\,\bar u)$.
#
# <!-- slide: The proof gives a number for $K$ -->
#
# 1. Integrate by parts, so that no derivative falls on $\hat e$:
#
# $$
# 3\langle r, \bar e\rangle_h = \langle \hat e\,\mathbb{L}_h\bar u, \bar e\rangle_h - \langle \hat e\,\bar u, \mathbb{L}_h\bar e\rangle_h.
# $$
#
# <!-- step -->
#
# 2. By the Cauchy-Schwarz inequality, the first term is at most
#    $\max|\mathbb{L}_hu|\,\|\hat e\|_h\,\|\bar e\|_h$, and the second is at most
#    $\max|u|\,\|\hat e\|_h\,\|\mathbb{L}_h\bar e\|_h$.
#
# <!-- step -->
#
# 3. By lesson 04, both $\|\bar e\|_h$ and $\|\mathbb{L}_h\bar e\|_h$ are at most $\|\bar e\|_M$. So,
#    with each maximum over all points and times,
#
# $$
# K = \frac{\max|u| + \max|\mathbb{L}_hu|}{3}.
# \tag{4}
# $$
#
# As $u$ is smooth, neither maximum grows with $N$. For $p > 1$, the difference
# $\hat u^p - \hat U^p$ takes the place of $\hat e$. Its size is at most $C|\hat e|$, because the
# conserved momentum bounds the height of $U$.
#
# <!-- slide: Why we measure the error by its momentum -->
#
# Would the plain norm $\|\bar e\|_h$ have served as well? We let the error be a ripple of
# wavenumber $k$ on the wave, and measure the constant that each norm needs.


# %%
def norm_M(grid, V):
    return np.hypot(grid.norm(V), grid.norm(A(grid, V)))


def needed_constants(k):
    u = wave(x, 0)
    e_hat, e_bar = 0.01 * u * np.sin(k * x), 0.01 * u * np.cos(k * x)
    r = D(grid, p, u, u) - D(grid, p, u - e_hat, u)
    size = abs(grid.inner(r, e_bar)) / grid.norm(e_hat)
    return size / grid.norm(e_bar), size / norm_M(grid, e_bar)


# %% tags=["drawing"]
# Draw the two constants against k.
ks = np.linspace(0.02, 0.75, 40) * np.pi / grid.h[0]
plain, by_momentum = np.transpose([needed_constants(k) for k in ks])
fig, ax = plt.subplots(figsize=(6, 3.3))
ax.plot(ks, plain, "C1--", label=r"with the plain norm $\|\bar e\|_h$")
ax.plot(ks, by_momentum, "C0-", label=r"with the momentum norm $\|\bar e\|_M$")
proved = (np.abs(wave(x, 0)).max() + np.abs(L(grid, wave(x, 0))).max()) / 3
if p == 1:
    ax.axhline(proved, color="k", linestyle=":", label="$K$ from the proof")
ax.set(xlabel="wavenumber $k$ of the error", ylabel="constant needed")
ax.legend()
show(fig, "For shorter ripples the constant grows in the plain norm, but not in the momentum norm.")
with claim("With the plain norm the constant grows like k, and soon passes the K of the proof"):
    growth = order(ks[20:], plain[20:])
    assert abs(growth - 1) < 0.05, f"it grows like k^{growth:.2f}"
    assert plain.max() > proved, f"it reaches {plain.max():.2f}, and K is {proved:.2f}"
with claim("With the momentum norm, one K serves every ripple"):
    assert by_momentum.max() < proved, f"{by_momentum.max():.2f} is needed, and K is {proved:.2f}"

# %% [markdown]
# <!-- point: A finer grid holds shorter ripples. In the momentum norm, one $K$ serves them all. -->
#
# With the plain norm the constant grows like $k$, and soon passes the $K$ of the proof. It would
# double whenever we doubled $N$. With the momentum norm, one $K$ serves every ripple. **This is why
# the theorem needs no mesh-ratio limit.**
#
# <!-- skip -->
#
# **A place to pause.** The two hard moves are done. It remains to add up the steps, and to turn the
# proof into a program.
#
# ## Summation: the steps add up
#
# <!-- slide: Summation: one step of the error -->
#
# <!-- point: By Lemma 3.2, $\langle \xi^n - r, \bar e\rangle_h \le (\|\xi^n\|_h + K\|\hat e\|_h)\,\|\bar e\|_M$. -->
#
# <!-- point: Factor the difference of squares, and divide by $(\|e^{n+1}\|_M + \|e^n\|_M)/2 \ge \|\bar e\|_M$: -->
#
# By Lemma 3.2, the right side of equation (3) is at most
# $(\|\xi^n\|_h + K\|\hat e\|_h)\,\|\bar e\|_M$. Factor the difference of squares on the left, and
# divide by $(\|e^{n+1}\|_M + \|e^n\|_M)/2$, which is at least $\|\bar e\|_M$:
#
# $$
# \|e^{n+1}\|_M - \|e^n\|_M \le \tau\big(\|\xi^n\|_h + K\|\hat e\|_h\big).
# $$
#
# <!-- slide: Following the bound, step by step -->
#
# <!-- show -->
#
# Let $E^n$ be the largest of $\|e^0\|_M, \dots, \|e^n\|_M$. Then
# $\|\hat e\|_h \le (3E^n + E^n)/2 = 2E^n$, and so
#
# $$
# E^{n+1} \le (1 + 2K\tau)\,E^n + \tau\,\|\xi^n\|_h.
# \tag{5}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# The error grows like a debt. Each step borrows $\tau\|\xi^n\|_h$, and pays interest at the rate
# $2K$. The code follows the worst case, starting from $E^0 = 0$.


# %% tags=["method"]
def debt(xi_norms, K, tau):
    E = [0]
    for xi_norm in xi_norms:
        E.append((1 + 2 * K * tau) * E[-1] + tau * xi_norm)
    return np.array(E)


# %% [markdown]
# We try it with $K = 1$, and with truncation errors as in Lemma 4.8: $\tau$ in step 0, and $\tau^2$
# after it. Halving $\tau$ makes the loans smaller, but interest is charged twice as often. Predict
# what it does to the debt at $t = 1$.
#
# <!-- slide: What does half the step do to the debt? -->


# %% tags=["drawing"]
# Draw the debt against time, and the loans alone.
def model_debt(steps, K):
    return debt([1 / steps] + [1 / steps**2] * (steps - 1), K, 1 / steps)


def draw_debt(steps):
    t, E = np.linspace(0, 1, steps + 1), model_debt(steps, K=1)
    fig, ax = plt.subplots(figsize=(6, 3.2))
    ax.plot(t, E, ".-", label=f"debt, up to {E[-1]:.2g}")
    ax.plot(t, model_debt(steps, K=0), "--", label="the loans, without interest")
    ax.set(xlabel="$t$", ylabel="$E^n$", title=rf"$\tau = 1/{steps}$")
    ax.legend()
    show(fig, "The debt jumps in the lagged step, and then grows by loans and interest.")


explore(draw_debt, steps=slider("steps 1/τ", [20, 40, 80, 160], default=20))

with claim("The debt falls to nearly a quarter"):
    for steps in (20, 40, 80):
        gain = model_debt(steps, K=1)[-1] / model_debt(2 * steps, K=1)[-1]
        assert 3.5 < gain < 4, f"it is divided by {gain:.2f}"
with claim("interest multiplies the loans by at most exp(2Kt_n)"):
    limit = np.exp(np.linspace(0, 2, 81)) * model_debt(80, K=0)
    excess = np.max(model_debt(80, K=1) - limit)
    assert excess <= 0, f"the debt exceeds that by {excess:.1e}"

# %% [markdown]
# <!-- point: Here $K = 1$. The truncation error is $\tau$ in step 0, and $\tau^2$ after it. -->
#
# <details>
# <summary>Answer</summary>
#
# The debt falls to nearly a quarter. The first loan is $\tau^2$, and the others add up to about
# $\tau^2$ too. Interest is charged twice as often, but each charge is half as large.
#
# </details>
#
# <!-- slide: Gronwall's inequality completes the proof -->
#
# Since $1 + 2K\tau \le \exp(2K\tau)$, interest multiplies the loans by at most $\exp(2Kt_n)$.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Gronwall's inequality.** If $E^{n+1} \le (1 + 2K\tau)E^n + \tau\|\xi^n\|_h$ in every step, then
#
# $$
# E^n \le \exp(2Kt_n)\,\Big(E^0 + \tau\sum_{j<n}\|\xi^j\|_h\Big).
# $$
#
# </div>
#
# <!-- step -->
#
# <!-- show -->
#
# Now insert Lemma 4.8. The sum has at most $T/\tau$ terms, which the factor $\tau$ in front makes
# up for. The lagged step occurs only once, so it adds only $C\tau^2$. Hence
# $\|e^n\|_M \le C(N^{-\sigma} + \tau^2)$. By lesson 04, the momentum bounds the theorem's three
# norms, and **the proof is complete**.
#
# So on 128 points, the wave's error should have order 2 in all three norms.


# %% tags=["result"]
def three_norms(e):
    return grid.norm(e), norms.laplacian_norm(grid, e), norms.max_norm(e)


orders = order(taus, [three_norms(error(grid.size, tau, t_end=4)) for tau in taus])
print("order of the error: {:.2f} in norm, {:.2f} in curvature, {:.2f} in height".format(*orders))

# %% tags=["guard"]
# Test the three orders.
with claim("the wave's error should have order 2 in all three norms"):
    assert np.allclose(orders, 2, atol=0.1), f"orders {orders.round(2)}"

# %% [markdown]
# <!-- skip -->
#
# ## Reading the paper's proof (optional)
#
# The paper makes the same three moves, with these differences.
#
# **It compares $U^n$ with a projection.** Its Lemma 4.8 gives our two bounds for $u^* = P_{N-2}u$
# in place of $u$. By the optional part of lesson 08a, $\|u^* - u\|_M \le CN^{-\sigma}$, and this
# also bounds $E^0$. The error of the grid gets a lemma of its own, in which time is continuous.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 4.7 (error of the grid).** Let $u$ be as in Theorem 4.2; one time derivative is enough.
# Then $\xi_\mathrm{grid} = Mu^*_t + \mathbb{D}(u^*)\,u^*$ obeys
# $\|\xi_\mathrm{grid}\|_h \le CN^{-\sigma}$.
#
# </div>
#
# To prove it, apply $P_{N-2}$ to the equation and subtract. The grid differentiates $u^*$ exactly,
# so the linear terms cancel, and leave
#
# $$
# \begin{aligned}
# \xi_\mathrm{grid} = {}&\frac{(u^*)^p\,\mathbb{L}u^* + \mathbb{L}\,I_N\big((u^*)^{p+1}\big)}{p+2} \\
# &- P_{N-2}\big(u^p\,\mathbb{L}u\big).
# \end{aligned}
# $$
#
# By the chain rule, this becomes zero if we drop $P_{N-2}$, drop $I_N$ and replace $u^*$ by $u$.
# By lesson 08a's bounds on interpolation and products, each change costs $CN^{-\sigma}$. This needs
# only $\sigma + 1$ derivatives, which is the projection's advantage.
#
# **It treats the lagged step apart.**
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Theorem 4.1 (first step).** For $n = 1$, the bounds of Theorem 4.2 need only two time derivatives
# of $u$.
#
# </div>
#
# Here too the paper asks for a small $\tau$, but equation (5) always gives
# $E^1 \le \tau\|\xi^0\|_h$. So the error after one step has order 2.

# %% tags=["drawing"]
# Print the order of the wave's error after one step.
first = order(taus, [three_norms(error(grid.size, tau, t_end=tau)) for tau in taus])
print("order after one step: {:.2f} in norm, {:.2f} in curvature, {:.2f} in height".format(*first))
with claim("the error after one step has order 2"):
    assert np.allclose(first, 2, atol=0.1), f"orders {first.round(2)}"

# %% [markdown]
# **Its Lemma 3.2 asks for no smoothness,** only for bounded momentum. In step 2 of the proof, put
# $Z = \hat u^p - \hat U^p$ and take the maximum of another factor:
#
# $$
# |\langle Z\,\mathbb{L}_h\bar u, \bar e\rangle_h| \le \|Z\|_h\,\|\mathbb{L}_h\bar u\|_h\,\max|\bar e|.
# $$
#
# By lesson 04, the second factor is at most $C$, and the third is at most $C\|\bar e\|_M$. As
# $2ab \le a^2 + b^2$, the paper's form follows, without $e^{n-1}$ in step 0:
#
# $$
# \begin{gathered}
# \big|\langle \mathbb{D}(\hat u)\,\bar u - \mathbb{D}(\hat U)\,\bar U,\; \bar e\rangle_h\big| \\
# \le C\big(\|e^{n-1}\|_h^2 + \|e^n\|_M^2 + \|e^{n+1}\|_M^2\big).
# \end{gathered}
# $$
#
# **It has three harmless slips.** Lemma 3.2 lacks the absolute value, which the minus sign before
# $r$ requires. The Taylor remainders in Lemma 4.8 must be integrals over time,
# because the intermediate time differs from point to point. And in the last norm of Theorem 4.2,
# the error is misprinted as $U^n$.
#
# ## Is the rate in $N$ sharp? (optional)
#
# A smooth wave cannot test a power of $N$. So we take $p = 2$ and two-dimensional data $f(x)f(y)$,
# where the coefficients of $f$ decay like $m^{-6}$. Their smoothness is $\nu = 5.5$, so the paper
# promises every rate below $\nu - 4 = 1.5$. A fine grid stands in for the exact solution, with the
# same $\tau$ so that the time errors cancel.

# %% tags=["drawing"]
# Print the rates in N for the rough data.
Ns, plane = [16, 32, 64], {N: rk.Grid([(0, 2 * np.pi)] * 2, N) for N in (16, 32, 64, 256)}
m, fine = np.arange(1, 128)[:, None], plane[256]
f = np.sum(m**-6.0 * np.cos(m * fine.coords[0][:, 0] + m**2), axis=0)
rough = np.outer(f, f)


def sample(u, N):
    return u[:: 256 // N, :: 256 // N]


def star(u, N):
    kept = np.abs(np.fft.fftfreq(256, 1 / 256)) < N / 2
    return sample(np.fft.ifft2(np.fft.fft2(u) * np.outer(kept, kept)).real, N)


M_u_t = -D(fine, 2, rough, rough)  # the equation supplies the time derivative
xi = [plane[N].norm(star(M_u_t, N) + D(plane[N], 2, star(rough, N), star(rough, N))) for N in Ns]
k_squared = np.fft.fftfreq(256, 1 / 256) ** 2
u_t = np.fft.ifft2(np.fft.fft2(M_u_t) / (1 + (k_squared[:, None] + k_squared) ** 2)).real


def truncation_in_space(N):
    u = sample(rough, N)
    return plane[N].norm(M(plane[N], sample(u_t, N)) + D(plane[N], 2, u, u))


U = {N: rk.solve(rk.Equation(p=2), plane[N], sample(rough, N), 0.1, 1, warn=False) for N in plane}
gaps = [norm_M(plane[N], sample(U[256].final, N) - U[N].final) for N in Ns]
rates = [-order(Ns, errors) for errors in ([truncation_in_space(N) for N in Ns], xi, gaps)]
for name, rate in zip(("our Lemma 4.8", "Lemma 4.7", "Theorem 4.2"), rates, strict=True):
    print(f"rate in N for {name}: {rate:.1f}")

with claim("Lemma 4.8 beats the promised rate by about 1, and that of Lemma 4.7 by more than 3"):
    assert abs(rates[0] - 2.5) < 0.5 and rates[1] > 4.5, f"rates {np.round(rates[:2], 1)}"
with claim("The error itself beats it by about 3"):
    assert abs(rates[2] - 4.5) < 0.5, f"rate {rates[2]:.1f}"

# %% [markdown]
# The truncation error of Lemma 4.8 beats the promised rate by about 1, and that of Lemma 4.7 by
# more than 3. The error itself beats it by about 3. So the theorem is not sharp for these
# data.
#
# ## Exercises
#
# The number 8b.3 belonged to an exercise of an earlier edition.

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8b.1 (pencil, warm-up).** Suppose that the first $J$ steps have truncation error $\tau$
# and the others $\tau^2$, and that the final error is $\tau$ times the sum of all of them. What is
# the order if $J = 3$, if $J = \tau^{-1/2}$, and if $J = 1/\tau$?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# There are $T/\tau$ steps in all.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The error is $J\tau^2 + (T - J\tau)\tau^2$. The orders are 2, 3/2 and 1.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8b.2 (computer).** The paper sums the squared errors $F^n = \|e^n\|_M^2$, and reaches
# $F^n \le a + C\tau\sum_{j=1}^n F^j$ for $n \ge 1$, with a constant $a$. Return the term $F^n$ of
# the worst sequence, which obeys this with equality. Why does the paper require $C\tau \le 1/2$?
#
# </div>


# %% tags=["exercise"]
def worst_case(a, C, tau, n):
    """Return F^n."""
    raise NotImplementedError  # replace this line with your code


check("8b.2", worst_case)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Subtract the equations for $n$ and $n - 1$. Note that $F^n$ stands on both sides.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Subtracting gives $(1 - C\tau)F^n = F^{n-1}$, and $(1 - C\tau)F^1 = a$.
#
# ```python
# def worst_case(a, C, tau, n):
#     return a / (1 - C * tau) ** n
# ```
#
# For $0 \le z \le 1/2$ we have $1/(1 - z) \le \exp(2z)$, so the paper's condition gives
# $F^n \le a\exp(2Ct_n)$. At $C\tau = 1$ the term $F^n$ cancels, and the inequality no longer bounds
# it.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8b.4 (computer, extra).** Measure the truncation error of another scheme, which has
# three time levels and a forcing:
#
# $$
# \begin{aligned}
# &M\,\frac{U^{n+1} - U^{n-1}}{2\tau} \\
# &\quad + \mathbb{D}(U^n)\,\frac{U^{n+1} + U^{n-1}}{2} = g(t_n).
# \end{aligned}
# $$
#
# The functions `u(t)` and `g(t)` return the grid values of an exact solution and of its forcing. The
# grid resolves both. Return $\|\xi\|_h$ for the step that is centred on the time `t`, and the order
# that you observe by halving `tau` once. You may call `M` and `D`. Predict the order first.
#
# </div>


# %% tags=["exercise"]
def three_level_truncation(grid, p, u, g, t, tau):
    """Return the norm of the truncation error for the step tau, and its observed order."""
    raise NotImplementedError  # replace this line with your code


check("8b.4", three_level_truncation)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# No scheme is run. Put the exact solution into the formula, and subtract the right side from the
# left.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def three_level_truncation(grid, p, u, g, t, tau):
#     def size_of_xi(tau):
#         before, now, after = u(t - tau), u(t), u(t + tau)
#         quotient = (after - before) / (2 * tau)
#         xi = M(grid, quotient) + D(grid, p, now, (after + before) / 2) - g(t)
#         return grid.norm(xi)
#
#     long, short = size_of_xi(tau), size_of_xi(tau / 2)
#     return long, np.log2(long / short)
# ```
#
# ```python
# size, observed = three_level_truncation(grid, p, lambda t: wave(x, t), lambda t: 0, 0.1, 0.1)
# ours = grid.norm(truncation_error(1, 0.1))
# print(f"order {observed:.2f}; norm {size:.1e}, against {ours:.1e} for LCN-MP")
# assert abs(observed - 2) < 0.05 and size > ours
# ```
#
# Everything is centred on $t_n$, so the odd terms of the Taylor series cancel, and the order is 2
# without any extrapolation. On the solitary wave the truncation error is larger than LCN-MP's, since
# the quotient and the average span $2\tau$. This is the time step of the paper's rival LC-FD, in
# [lesson 09](09_convergence_1d.ipynb).
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8b.5 (computer, main).** Turn the proof into an error bound, for $p = 1$. The array `u`
# holds any sequence of values on a 1D or 2D `grid`, with `u[n]` at $t_n$. It need not solve the
# equation. Return two sequences, each as long as `u`:
#
# 1. The bounds $E^n$. Compute $K$ from equation (4), applying `L` to one `u[n]` at a time. Then give
#    `debt` the norms of the $\xi^n$ in equation (2).
# 2. The real errors $\|u^n - U^n\|_M$. You get every $U^n$ from
#    `rk.solve(rk.Equation(p=1), grid, u[0], tau, (len(u) - 1) * tau, save_every=1).states`.
#
# </div>


# %% tags=["exercise"]
def bound_and_error(grid, u, tau):
    """Return the bounds E^n and the real errors, for n = 0, ..., len(u) - 1."""
    raise NotImplementedError  # replace this line with your code


check("8b.5", bound_and_error)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# For $K$, take each maximum over all the `u[n]`. For $\xi^n$, copy the last line of
# `truncation_error`, with 1 for `p`. There is one $\xi^n$ fewer than there are states. Measure
# $\xi^n$ with `grid.norm`, but the real errors with `norm_M`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def bound_and_error(grid, u, tau):
#     K = (np.abs(u).max() + max(np.abs(L(grid, V)).max() for V in u)) / 3
#     xi_norms = []
#     for n in range(len(u) - 1):
#         xi = M(grid, u[n + 1] - u[n]) / tau + D(grid, 1, hat(u, n), (u[n + 1] + u[n]) / 2)
#         xi_norms.append(grid.norm(xi))
#     run = rk.solve(rk.Equation(p=1), grid, u[0], tau, tau * (len(u) - 1), save_every=1)
#     return debt(xi_norms, K, tau), [norm_M(grid, e) for e in u - run.states]
# ```
#
# The bound holds for any sequence `u`, and it is small if that sequence nearly obeys the scheme.
#
# </details>

# %% [markdown]
# Here is the bound of Exercise 8b.5 for the solitary wave, with two time steps. For how long is it a
# good forecast of the real error?

# %% tags=["payoff"]
if solved("8b.5", bound_and_error):
    exact = rk.solitary_wave(rk.Equation(p=1))
    fig, ax = plt.subplots(figsize=(6.5, 3.8))
    for tau, colour in ((0.2, "C0"), (0.05, "C1")):
        times = tau * np.arange(round(10 / tau) + 1)
        bound, real = bound_and_error(grid, np.array([exact(x, t) for t in times]), tau)
        ax.semilogy(times[1:], bound[1:], colour + "--", label=rf"your bound, $\tau = {tau}$")
        ax.semilogy(times[1:], real[1:], colour + "-", label=rf"real error, $\tau = {tau}$")
        ax.fill_between(times[1:], real[1:], bound[1:], color=colour, alpha=0.12)
    ax.set(xlabel="$t$", ylabel=r"$\|u^n - U^n\|_M$")
    ax.legend()
    show(fig, "Each bound starts close above the real error, and then grows exponentially.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# Only for a short time. The bound is about 2 times too large at $t = 1$, and about 40 times at
# $t = 10$. It assumes that errors never cancel, and always grow as fast as they can. So Gronwall's
# inequality gives the right order, but it is a poor forecast for a long run.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 8b.6 (pencil).** Make the three moves yourself, for one complex unknown. Let
# $y' + i\omega(y)\,y = 0$, with $\omega(y) = 1 + \operatorname{Re} y$ and $|y(0)| = 1$. The scheme
# computes $y^n \approx y(t_n)$ from $(y^{n+1} - y^n)/\tau + i\omega(\hat y)\,\bar y = 0$, where the
# bar is still the average. Derive equation (5) for $e^n = y(t_n) - y^n$. What is $K$?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Use the inner product $\langle a, b\rangle = \operatorname{Re}(a\operatorname{conj} b)$, for which
# multiplying by $i\omega$ is antisymmetric. What does the equation do to $|y(t)|$?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Write $u^n = y(t_n)$. The equation only turns $y$, so $|u^n| = 1$. Put $u^n$ into the scheme, call
# the remainder $\xi^n$, and subtract:
#
# $$
# \begin{gathered}
# \frac{e^{n+1} - e^n}{\tau} + i\omega(\hat y)\,\bar e = \xi^n - r, \\
# r = i\,(\operatorname{Re}\hat e)\,\bar u.
# \end{gathered}
# $$
#
# So $|r| \le |\hat e|$, and $K = 1$. The inner product with $\bar e$ removes the term
# $i\omega(\hat y)\,\bar e$:
#
# $$
# \frac{|e^{n+1}|^2 - |e^n|^2}{2\tau} \le \big(|\xi^n| + |\hat e|\big)\,|\bar e|.
# $$
#
# Divide by $(|e^{n+1}| + |e^n|)/2 \ge |\bar e|$, and use $|\hat e| \le 2E^n$. The only difficulty
# that the PDE adds is the derivative in $r$.
#
# </details>

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - Consistency, stability and summation give an error $O(N^{-\sigma} + \tau^2)$, with no mesh-ratio
#   limit.
# - The first step is only of first order, but it does no harm, because it is taken only once.
# - Antisymmetry and the momentum norm keep the stability constant independent of the grid.
#
# <!-- show -->
#
# **Still open.** [Lesson 09](09_convergence_1d.ipynb) measures the errors, and
# [lesson 11](11_long_runs.ipynb) asks how they really grow in a long run.
#
# <!-- skip -->
#
# ## Further reading
#
# - Jiang, Cui, Cai and Wang, *A novel linearized and momentum-preserving Fourier pseudo-spectral
#   scheme for the Rosenau-Korteweg de Vries equation*, Section 4: the proofs in full.
