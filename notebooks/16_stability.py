# %% [markdown]
# # 16. Stability
#
# The recipe of lesson 15 gives a scheme that keeps its momentum exactly, and on KdV that scheme
# worked well. But one small change to the data is enough to ruin it.
# **Why does a conservative scheme go unstable, and how can you tell before you run it?**
#
# **You will be able to** carry out a von Neumann analysis of a scheme that you have not met, and
# predict from it which waves will grow, and for which steps.
#
# **Builds on** the amplification factors of [lesson 05b](05b_time_stepping.ipynb), the scheme and
# iteration of lessons [06](06_building_the_scheme.ipynb) and [07](07_solving_it_fast.ipynb), and
# the KdV and Camassa-Holm equations of [lesson 15](15_your_own_equation.ipynb).
#
# **Time:** about 130 minutes for the core and the main exercise, 16.3; 3½ hours for all.

# %% tags=["setup"]
# Set-up: import NumPy and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

import warnings
from itertools import cycle

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers import matrices, problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## A ripple from nowhere
#
# <!-- slide: A harmless change to a problem that we have solved -->
#
# We return to Zabusky and Kruskal's problem, which is KdV with $\alpha = 1$ and $\beta = 0.022^2$
# on $[0, 2]$. We make one change, and lower the initial cosine by one half:
#
# <!-- point: KdV on $[0, 2]$ with $\beta = 0.022^2$, from a lowered cosine: -->
#
# $$
# \begin{gathered}
# u_t + uu_x + \beta\,u_{xxx} = 0, \\
# u(x, 0) = \cos \pi x - 0.5.
# \end{gathered}
# $$
#
# <!-- point: The exact solution is the old one, lowered and drifting to the left. -->
#
# The exact solution has the same solitons as before, only lower down and drifting to the left at the
# speed 0.5. We solve the problem twice, with the time step $\tau = 0.001$. The first run takes the
# paper's step, LCN-MP. The second takes a corrected step, which we shall build in this lesson.

# %%
beta, grid = 0.022**2, rk.Grid([(0, 2)], n=256)
kdv = rk.Equation(rosenau=0, advection=0, kdv=beta)
u0 = np.cos(np.pi * grid.coords[0]) - 0.5
quietly = {"warn": False, "progress": False}

# %% [markdown]
# The film begins after $t = 1.15$, when the solitons have formed. Watch the troughs in the upper
# panel, and the momentum above it.
#
# <!-- slide: A ripple grows, while the momentum stands still -->

# %%
start = u0
film = {}
for name, scheme in [("paper's step", rk.LCNMP()), ("corrected step", rk.LCNMP(corrector=True))]:
    run = rk.solve(kdv, grid, start, 0.001, 1.68, scheme, save_every=12, **quietly)
    is_late = run.times > 1.15
    film[name] = rk.Run(kdv, grid, run.times[is_late], run.states[is_late])
movie(film, "The solitons of KdV, by the paper's step and by the corrected step.", still=1.6)

# %% [markdown]
# <!-- point: The two runs have the same data, grid and time step. Both keep the momentum. -->
#
# At first the two runs look the same. Then a fine ripple grows in the upper run, until it is as tall
# as some of the solitons. The lower run stays smooth. The momentum is exact in both runs, so it
# gives no warning.
#
# <!-- skip -->
#
# **Try it.** Raise the cosine by one half, instead of lowering it: change `start = u0` to
# `start = u0 + 1`, and choose Run All. Does the ripple still appear?
#
# <details>
# <summary>Answer</summary>
#
# No. Both runs stay smooth to the end of the film. The exact solution has the same solitons on either
# level, so the level matters only to the scheme. Our analysis will have to explain that.
#
# </details>

# %% tags=["guard"]
# Test what the film shows. The ripple is the part of a state with k > 180.
with claim("At first the two runs look the same"):
    upper, lower = film.values()
    gap = np.abs(upper.states[0] - lower.states[0]).max()
    assert gap < 0.02, f"they differ by {gap:.2g}"
with claim("a fine ripple grows in the upper run, until it is as tall as some of the solitons"):
    height = max(np.ptp(grid.apply(grid.wavenumbers() > 180, u)) for u in upper.states)
    assert height > 0.6, f"the finest waves reach a height of {height:.0e}"
with claim("The lower run stays smooth"):
    height = max(np.ptp(grid.apply(grid.wavenumbers() > 180, u)) for u in lower.states)
    assert height < 0.01, f"the finest waves reach a height of {height:.0e}"
with claim("The momentum is exact in both runs"):
    assert max(np.ptp(upper.momentum), np.ptp(lower.momentum)) < 1e-11

# %% [markdown]
# ## Three step sizes
#
# To measure the failure, we run the paper's step with three step sizes. We compare each run with one
# by `rk.Gauss`, the accurate scheme of [lesson 13](13_higher_order.ipynb).

# %%
taus, t_end = [0.002, 0.001, 0.0005], 1.5


def solve_kdv(data, tau, finish, scheme):
    """Solve KdV quietly, and save the state at t = 0, 0.05, 0.1, ..."""
    steps = max(1, round(0.05 / tau))  # we adjust a step that does not divide 0.05
    return rk.solve(kdv, grid, data, 0.05 / steps, finish, scheme, save_every=steps, **quietly)


accurate = solve_kdv(u0, 0.005, t_end, rk.Gauss(4))
runs = {tau: solve_kdv(u0, tau, t_end, rk.LCNMP()) for tau in taus}
errors = {tau: np.abs(runs[tau].states - accurate.states).max(axis=1) for tau in taus}

# %% [markdown]
# The figure shows the first third of the runs, where halving the step divides the error by four.
# Predict which run will fail first, and then move the slider.
#
# <!-- slide: Which run fails first? -->


# %% tags=["drawing"]
# Draw the errors up to the chosen time, and test the answer.
def draw_runs(t):
    shown = slice(1, np.abs(accurate.times - t).argmin() + 1)
    fig, ax = plt.subplots(figsize=(7, 3.6))
    for tau, marker in zip(taus, cycle("os^")):
        label = rf"$\tau = {tau}$"
        ax.semilogy(accurate.times[shown], errors[tau][shown], marker + "-", label=label)
    ax.set(xlabel="$t$", ylabel="maximum error", xlim=(0, t_end))
    ax.set_ylim(min(errors[tau][1] for tau in taus) / 2, 2 * np.ptp(u0))
    ax.legend(loc="lower right")
    show(fig, "The errors of the three runs, up to the chosen time.")


with claim("the first third of the runs, where halving the step divides the error by four"):
    early = np.array([errors[tau][len(accurate.times) // 3] for tau in taus])
    ratios = early[:-1] / early[1:]
    assert np.allclose(ratios, 4, atol=0.2), f"ratios {ratios.round(1)}"
with claim("The shortest step fails first. ... The middle step follows"):
    late = np.array([errors[tau][-1] for tau in taus])
    final_errors = f"final errors {late.round(3)}"
    assert late[0] < 0.02 and np.all(np.diff(late) > 0) and late[-1] > 1.5, final_errors
with claim("All three runs keep their momentum to round-off"):
    drift = max(np.abs(one.momentum / one.momentum[0] - 1).max() for one in runs.values())
    assert drift < 1e-11, f"a relative change of {drift:.0e}"

moments = [round(t_end * sixths / 6, 3) for sixths in range(2, 7)]
explore(draw_runs, t=slider("time t", moments, default=moments[0]))

# %% [markdown]
# <!-- step -->
#
# <!-- point: The shortest step. Its error grows exponentially, although the momentum is exact. -->
#
# <details>
# <summary>Answer</summary>
#
# The *shortest* step fails first. Its error begins to grow exponentially, until it is as large as
# the solution. The middle step follows: that is the run of the film. So here the usual remedy, a
# shorter step, makes matters worse. All three runs keep their momentum to round-off.
#
# </details>
#
# ## Von Neumann analysis
#
# An error that grows exponentially suggests that each step multiplies it by a factor larger than 1.
# *Von Neumann analysis* finds that factor, for any scheme, in four moves.
#
# <!-- slide: Von Neumann analysis, for any scheme -->
#
# 1. **Linearise.** Put a tiny ripple on a constant state $c$, and drop all products of ripples.
# 2. **Insert one mode.** Let the ripple have the shape $e^{ikx}$, and let each step multiply it by
#    an unknown number $R$. Each derivative becomes a factor $ik$.
#
# <!-- step -->
#
# 3. **Solve for $R$**, the *growth factor*. A scheme that uses two old states gives a quadratic
#    equation, and the root of larger modulus wins.
# 4. **Scan every $k$ on the grid.** A mode grows like $e^{rt}$, at the *rate*
#    $r = \ln\lvert R\rvert/\tau$.
#
# <!-- point: A scheme is *stable* if $r$ stays bounded as we refine the step and the grid. -->
#
# The growth factor is lesson 05b's amplification factor. We call a scheme *stable* if $r$ stays
# bounded as we refine the step and the grid. Over a fixed time, errors then grow at most by a
# fixed factor.
#
# <!-- slide: Move 1: a third of the advection is explicit -->
#
# **Move 1.** Let $V$ be the midpoint $(U^{n+1} + U^n)/2$, and $W$ the extrapolation
# $(3U^n - U^{n-1})/2$. Our step is
#
# <!-- point: With the midpoint $V$ and the extrapolation $W = (3U^n - U^{n-1})/2$: -->
#
# $$
# \begin{aligned}
# &\frac{U^{n+1} - U^n}{\tau} + \beta\,V_{xxx} \\
# &\quad + \frac{WV_x + (WV)_x}{3} = 0.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# Put $V = c + \tilde v$ and $W = c + \tilde w$, where a tilde marks a tiny ripple. The nonlinear
# term becomes
#
# $$
# \tfrac23\,c\,\tilde v_x + \tfrac13\,c\,\tilde w_x.
# $$
#
# So the ripple is advected at the speed $c$. But one third of this advection acts on $\tilde w$,
# which comes from old states, so that third is *explicit*.
#
# <!-- slide: Moves 2 and 3: a quadratic equation for $R$ -->
#
# **Move 2.** Give the ripple in $U^n$ the amplitude 1. Then its amplitude is $R$ in $U^{n+1}$, and
# $1/R$ in $U^{n-1}$. So $\tilde v$ has the amplitude $(R + 1)/2$, and $\tilde w$ has $(3 - 1/R)/2$.
# Insert these in the step, and multiply by $\tau$:
#
# <!-- point: The ripple has the amplitudes $R$, $1$ and $1/R$ in $U^{n+1}$, $U^n$ and $U^{n-1}$. -->
#
# $$
# R - 1 + ia\,\frac{R + 1}{2} + ib\,\frac{3 - 1/R}{2} = 0.
# \tag{1}
# $$
#
# <!-- show -->
#
# Here $a$ collects the implicit terms, and $b$ the explicit one:
#
# $$
# a = \tau\,\big(\tfrac23 ck - \beta k^3\big), \qquad b = \tfrac13\,\tau ck.
# $$
#
# <!-- point: The exact ripple turns by the angle $a + b$ in a step, and does not grow. -->
#
# Both are angles: in one step, the exact ripple turns by $a + b$ in the complex plane, and keeps
# its size.
#
# **Move 3.** Multiplied by $R$, equation (1) is a quadratic equation.
#
# <!-- slide: The analysis in code -->
#
# <!-- point: Multiplied by $R$, equation (1) is a quadratic equation. We want its larger root. -->


# %% tags=["method"]
def largest_root(A, B, C):
    """Return the larger |R| of the two roots of A R^2 + B R + C = 0."""
    root = np.sqrt(B**2 - 4 * A * C + 0j)
    return np.maximum(abs(-B + root), abs(-B - root)) / abs(2 * A)


def growth(a, b):
    return largest_root(1 + 0.5j * a, -1 + 0.5j * a + 1.5j * b, -0.5j * b)


def angles(c, k, tau):
    return tau * (2 * c * k / 3 - beta * k**3), tau * c * k / 3


# %% [markdown]
# **Move 4.** The figure scans the modes of our grid. Change the sign of $c$. Then go back, shorten
# the step, and watch both the peak and the rate in the title.
#
# <!-- slide: Move 4: scan the modes of the grid -->

# %%
k = grid.wavenumbers()[1:-1]  # the mean and the Nyquist mode do not move


# %% tags=["drawing"]
# Draw the growth factor against the wavenumber.
def draw_growth(c, tau):
    factor = growth(*angles(c, k, tau))
    fig, ax = plt.subplots(figsize=(7, 3.4))
    ax.plot(k, factor)
    ax.axhline(1, color="k", linestyle="--")
    ax.set(xlabel="wavenumber $k$", ylabel="growth factor $|R|$")
    ax.set_ylim(min(0.91, factor.min()), max(1.09, factor.max()))
    ax.set_title(f"largest rate on this grid: $r$ = {np.log(factor.max()) / tau:.1f}")
    show(fig, "The growth factor of each mode. Short waves grow if c is negative, and fade if not.")


explore(
    draw_growth,
    c=slider("constant state c", [-1, -0.5, 0.5, 1], default=-0.5),
    tau=slider("step τ", [0.00002, 0.00005, 0.0001, 0.0002, 0.0005, 0.001, 0.002], default=0.001),
)

# %% [markdown]
# <!-- point: For $c < 0$, a shorter step lowers the peak, but at first raises the rate. -->
#
# For $c > 0$ the short waves fade, and for $c < 0$ they grow. A shorter step lowers the peak, but
# more steps are needed to reach a given time, and the rate *rises*. It falls again only when the
# peak has moved beyond the last mode of the grid.
#
# <!-- slide: One formula explains the picture -->
#
# For $b = 0$, equation (1) is the midpoint rule, with $|R| = 1$. Short waves are close to this
# case, since their $|b|$ is small, and much smaller than $|a|$. We quote the result of expanding
# the root in $b$, which you need not derive:
#
# <!-- point: If the explicit angle $b$ is small, and much smaller than $a$: -->
#
# $$
# |R| \approx 1 + \frac{4a^3b}{(4 + a^2)^2}.
# \tag{2}
# $$
#
# <!-- point: Short waves grow if $c$ and $\beta$ have opposite signs. -->
#
# So a short wave grows if $a$ and $b$ have the same sign. Since $a \approx -\tau\beta k^3$, this
# happens if $c$ and $\beta$ have opposite signs. We also quote the maximum of equation (2) over
# $k$. It lies at $a^2 = 20$, and has the rate
#
# <!-- step -->
#
# <!-- point: The fastest has $a^2 = 20$, and a rate with no bound as $\tau \to 0$: -->
#
# $$
# r \approx \frac{0.341\,|c|}{|\beta\tau|^{1/3}}.
# \tag{3}
# $$
#
# If the grid is fine enough to hold that mode, the rate has no bound as $\tau \to 0$. So the scheme
# is unstable.
#
# ## Prediction against measurement
#
# To test the analysis, we add tiny noise to the constant $c = -0.5$, the mean of our data, and run
# the full nonlinear scheme. The sizes of a Fourier coefficient at two times give that mode's rate.
#
# <!-- slide: Every mode grows at its predicted rate -->

# %%
c = -0.5
noisy = c + 1e-9 * np.random.default_rng(0).standard_normal(grid.size)
predicted, measured = {}, {}
for tau in taus:
    sizes = np.abs(grid.fft(solve_kdv(noisy, tau, 0.25, rk.LCNMP()).states))[:, 1:-1]
    measured[tau] = np.log(sizes[5] / sizes[1]) / 0.2  # from t = 0.05 to t = 0.25
    predicted[tau] = np.log(growth(*angles(c, k, tau))) / tau

# %% tags=["drawing"]
# Draw the predicted and the measured rates, and print the largest.
fig, ax = plt.subplots(figsize=(7, 3.6))
print(f"{'largest rate':<14}{'measured':>10}{'equation (1)':>15}{'equation (3)':>15}")
peak = {tau: 0.341 * abs(c / np.cbrt(beta * tau)) if c * beta < 0 else 0 for tau in taus}
for tau, marker in zip(taus, cycle("os^")):
    (line,) = ax.plot(k, predicted[tau])
    ax.plot(k[::4], measured[tau][::4], marker, color=line.get_color(), label=rf"$\tau = {tau}$")
    print(f"tau = {tau:<8}{measured[tau].max():10.1f}{predicted[tau].max():15.1f}{peak[tau]:15.1f}")
ax.plot([], [], "k", label="predicted")
ax.set(xlabel="wavenumber $k$", ylabel="rate of growth $r$")
ax.legend()
show(fig, "Measured rates of growth (markers) lie on the predicted ones (lines), mode by mode.")
with claim("Equation (1) predicts every mode's rate"):
    miss = max(np.abs(measured[tau] - predicted[tau]).max() for tau in taus)
    assert miss < 0.01, f"a rate is off by {miss:.2g}"
with claim("equation (3) comes close to the peak"):
    misses = np.array([abs(predicted[tau].max() - peak[tau]) for tau in taus])
    assert np.all(misses < 0.05 * np.array([*peak.values()])), f"it is off by {misses.round(1)}"
with claim("the result of expanding the root in b"):
    scan = np.linspace(-20, 20, 401)
    slope, formula = (growth(scan, 1e-6) - 1) / 1e-6, 4 * scan**3 / (4 + scan**2) ** 2
    assert np.allclose(slope, formula, atol=1e-5), f"off by {np.abs(slope - formula).max():.0e}"

# %% [markdown]
# <!-- point: The markers are measured, from noise on $c = -0.5$. The lines come from equation (1). -->
#
# Equation (1) predicts every mode's rate, and equation (3) comes close to the peak.
#
# <!-- skip -->
#
# **Try it.** Change `c = -0.5` to `c = -0.25`, and choose Run All. What do you expect of the height
# of each peak, and of its place?
#
# <details>
# <summary>Answer</summary>
#
# Each peak is half as high, since the rate in equation (3) is proportional to $|c|$. It hardly moves,
# because its place is set by $a^2 = 20$, and $a \approx -\tau\beta k^3$ does not depend on $c$.
#
# </details>
#
# The lowered cosine is not a constant, so there the analysis is a guide and not a proof. Its short
# waves cross the box many times, and so they feel the *mean* of $u$. That mean was 0 in lesson 15.
# It is $+0.5$ for the raised cosine, where short waves fade, and $-0.5$ for ours, where they grow.
# To test this, we plant the fastest mode on our cosine.

# %% tags=["drawing"]
# Add a tiny multiple of the fastest mode to the cosine, and print its rate of growth.
tau = taus[len(taus) // 2]
factors = growth(*angles(u0.mean(), k, tau))
expected = np.log(factors.max()) / tau
planted = u0 + 1e-9 * np.cos(k[factors.argmax()] * grid.coords[0])
ripple = solve_kdv(planted, tau, 0.6, rk.LCNMP()).final - solve_kdv(u0, tau, 0.6, rk.LCNMP()).final
rate = np.log(grid.norm(ripple) / grid.norm(planted - u0)) / 0.6
print(f"rate on the cosine: measured {rate:.1f}, predicted {expected:.1f}")
with claim("The planted mode grows at about the rate that the mean predicts"):
    assert abs(rate - expected) < 0.1 * expected, f"rate {rate:.1f}, against {expected:.1f}"
with claim("growth_factors makes the same analysis about the mean"):
    packaged = rk.LCNMP().growth_factors(kdv, grid, tau, u0)[1:-1]
    assert np.allclose(packaged, factors), f"they differ by {np.abs(packaged - factors).max():.0e}"

# %% [markdown]
# The planted mode grows at about the rate that the mean predicts. At this rate, even round-off grows
# into view by $t = 1.5$. That is where the film's ripple came from, so its details differ from one
# computer to another. For your own runs, the package's method `rk.LCNMP().growth_factors` makes the
# same analysis about the mean.
#
# **A place to pause.** You now have the four moves, and have tested what they predict.
#
# ## The same analysis for Camassa-Holm
#
# <!-- slide: Camassa-Holm: only the angles change -->
#
# <!-- point: With $M = 1 - \partial_x^2$, lesson 15's nonlinear term is $(MW)\,V_x + ((MW)\,V)_x$. -->
#
# <!-- point: About a constant it is $2c\,\tilde v_x + c\,(M\tilde w)_x$. -->
#
# Equation (1) holds for other equations too, and only the angles change. The scheme of Exercise 15.3
# for Camassa-Holm has $M = 1 - \partial_x^2$, and the nonlinear term $(MW)\,V_x + ((MW)\,V)_x$. About
# a constant, this term becomes $2c\,\tilde v_x + c\,(M\tilde w)_x$. The time derivative is now $Mu_t$,
# so we divide both angles by $1 + k^2$, the number by which $M$ multiplies the mode:
#
# $$
# a = \frac{2\tau ck}{1 + k^2}, \qquad b = \tau ck.
# $$
#
# <!-- point: Short waves are stepped explicitly, and a finer grid adds faster ones. -->
#
# The highest derivative falls on the extrapolated $\tilde w$. So short waves have $a \approx 0$, and
# their step is fully explicit. Since $b$ grows with $k$, a finer grid should make matters worse.
#
# To test this, we take 50 steps of $\tau = 0.04$ from $u = 1 + 0.2\sin x$ on $[0, 2\pi]$, on two
# grids. The analysis takes the worst case: the shortest wave, on the highest level, $c = 1.2$.

# %%
speed, step, shortest = 1.2, 0.04, {}
for N in (32, 64):
    top = N // 2 - 1  # the largest wavenumber that moves
    shortest[N] = growth(2 * step * speed * top / (1 + top**2), step * speed * top)
    print(f"{N} points: |R| = {shortest[N]:.2f}, which in 50 steps makes {shortest[N] ** 50:.0e}")

# %% [markdown]
# <!-- slide: A finer grid makes the answer worse -->


# %% tags=["drawing"]
# Run lesson 15's scheme for Camassa-Holm on both grids, and draw the results.
def camassa_holm_states(ring, U, count):
    D1, D2 = (matrices.differentiation_matrix(ring, order) for order in (1, 2))
    M, past = np.eye(ring.size) - D2, [U, U]
    for _ in range(count):
        w = M @ (3 * past[-1] - past[-2]) / 2
        V = np.linalg.solve(M + step / 2 * (w[:, None] * D1 + D1 * w), M @ past[-1])
        past.append(2 * V - past[-1])
    return past


fig, ax = plt.subplots(figsize=(7, 3.3))
zigzags = []
for size in shortest:
    ring = rk.Grid([(0, 2 * np.pi)], size)
    final = camassa_holm_states(ring, 1 + (speed - 1) * np.sin(ring.coords[0]), 50)[-1]
    zigzags.append(np.ptp(ring.apply(ring.wavenumbers() > 0.4 * size, final)))
    ax.plot(ring.coords[0], final, label=f"{size} points")
ax.set(xlabel="$x$", ylabel="$u$ after 50 steps")
ax.legend()
show(fig, "Camassa-Holm on two grids. The coarse run is smooth, and the fine one has a zigzag.")
with claim("On 32 points, a tiny ripple stays invisible"):
    assert zigzags[0] < 1e-3, f"a ripple of height {zigzags[0]:.0e}"
with claim("On 64 points it more than doubles in every step"):
    past = camassa_holm_states(ring, speed + 1e-12 * np.cos(top * ring.coords[0]), 12)
    factor = abs(ring.fft(past[-1])[top] / ring.fft(past[-2])[top])
    both = f"a factor of {factor:.2f} in a run, and {shortest[N]:.2f} by the analysis"
    assert abs(factor - shortest[N]) < 0.01 and shortest[N] > 2, both
with claim("even round-off grows into a zigzag"):
    assert zigzags[-1] > 1e-3, f"a ripple of height {zigzags[-1]:.0e}"
with claim("the zigzag takes its share from the rest of the wave, which sinks"):
    assert final.mean() < 0.9, f"a mean of {final.mean():.2f}"

# %% [markdown]
# <!-- point: The shortest wave has $|R| = 1.17$ on 32 points, and $|R| = 2.24$ on 64. -->
#
# On 32 points, a tiny ripple stays invisible. On 64 points it more than doubles in every step, so
# even round-off grows into a zigzag. The total momentum is fixed, so the zigzag takes its share from
# the rest of the wave, which sinks.
#
# ## The paper's equation (optional)
#
# <!-- slide: On the paper's equation, $M$ bounds the rate -->
#
# For Rosenau-KdV, the angles are
#
# $$
# a = \tau\,\frac{k + \frac23 ck - k^3}{1 + k^4}, \qquad b = \tau\,\frac{\frac13 ck}{1 + k^4}.
# $$
#
# <!-- point: Both angles are $O(\tau)$ for all $k$, so $r = O(\tau^3)$ on every grid. -->
#
# <!-- point: But its constant grows like $c^4$. It is harmless only for moderate speeds. -->
#
# The denominator makes both $O(\tau)$, for all $k$ at once. When both are small, the expansion of
# the root is $|R| \approx 1 + b\,(a + b)^3/4$. So the rate is $O(\tau^3)$ on every grid, and the
# scheme is stable. That agrees with the error estimate of [lesson 08b](08b_error_estimate.ipynb),
# which is about this equation and promises nothing for KdV.
#
# But both angles grow with $c$, so the constant in $O(\tau^3)$ grows like $c^4$. We put noise of
# size $10^{-6}$ on three constant levels, and run the paper's own step $\tau = 0.1$ up to $t = 120$.

# %% tags=["result"]
box, step = rk.Grid([(0, 200)], n=128), 0.1
q, noise = box.wavenumbers(), 1e-6 * np.random.default_rng(0).standard_normal(box.size)
for level in (1, 3, 10):
    a, b = step * np.array([q + 2 * level * q / 3 - q**3, level * q / 3]) / (1 + q**4)
    final = rk.solve(rk.Equation(), box, level + noise, step, 120, **quietly).final
    r = np.log(growth(a, b).max()) / step
    print(f"c = {level:<2}: largest rate {r:.0e}, final size of the noise {np.std(final):.0e}")

# %% tags=["guard"]
# Test the formula for small angles, both powers, and the last run.
with claim("When both are small, the expansion of the root is |R| ≈ 1 + b (a + b)^3/4"):
    for a, b in [(0.01, 0.01), (-0.01, 0.02), (-0.02, 0.01)]:
        assert abs((growth(a, b) - 1) / (b * (a + b) ** 3 / 4) - 1) < 0.01
with claim("the constant in O(τ^3) grows like c^4"):
    rates = [
        np.log(rk.LCNMP().growth(rk.Equation(), box, dt, np.full(box.size, height))) / dt
        for dt, height in [(2e-4, 100), (1e-4, 100), (1e-4, 200)]
    ]
    powers = np.diff(np.log2(rates)) * [-1, 1]
    assert np.allclose(powers, [3, 4], atol=0.1), f"the powers {powers.round(1)} of τ and c"
with claim("On the highest level, the noise has grown more than ten thousandfold"):
    assert np.std(final) > 1e4 * np.std(noise), f"a factor of {np.std(final) / np.std(noise):.0e}"

# %% [markdown]
# So the rate is harmless only for moderate speeds. On the highest level, the noise has grown more
# than ten thousandfold. Here a shorter step is the cure, since half the step has an eighth of the rate.
#
# ## A corrector
#
# On KdV the highest derivative is implicit already, and the fault lies in $W$. Each step turns the
# fastest-growing mode by $2\arctan(|a|/2)$, which is about 130°. A straight line through two such
# states says nothing about the next midpoint. We need a prediction that knows about the dispersion.
#
# <!-- slide: Correct $W$ by one sweep before freezing it -->
#
# Lesson 07's iteration provides one. Split $\mathbb{D}(W) = S + N(W)$ into its linear and nonlinear
# parts. The midpoint of the fully implicit rule solves
# $(M + \frac{\tau}{2}S)\,V = MU^n - \frac{\tau}{2}N(V)\,V$. Put the extrapolation on the right-hand
# side, and call the result $W^*$:
#
# <!-- point: Fast modes turn too far in a step for a straight line to predict their midpoint. -->
#
# <!-- point: Split $\mathbb{D}(W) = S + N(W)$ into its linear and nonlinear parts, and solve -->
#
# $$
# \Big(M + \frac{\tau}{2}S\Big)W^* = MU^n - \frac{\tau}{2}N(W)\,W.
# $$
#
# <!-- point: Then take the usual step with $\mathbb{D}(W^*)$. -->
#
# <!-- point: It is still linear and of second order, and any $W^*$ keeps the momentum. -->
#
# Then take the usual step with $\mathbb{D}(W^*)$. Like $W$, the new $W^*$ is within $O(\tau^2)$ of
# the midpoint, so the order is still 2. The step is solvable and keeps the momentum whatever vector
# we freeze, as lesson 06 proved. And the extra work is small, because $M + \frac{\tau}{2}S$ is
# diagonal in Fourier space. In the package this step is `rk.LCNMP(corrector=True)`, which made
# the lower panel of the film.
#
# <!-- slide: With the corrector, a shorter step is better again -->

# %%
cured = rk.LCNMP(corrector=True)
repaired = {tau: solve_kdv(u0, tau, t_end, cured) for tau in taus}
new_errors = {tau: np.abs(repaired[tau].states - accurate.states).max(axis=1) for tau in taus}

# %% tags=["drawing"]
# Draw the errors with and without the corrector.
fig, ax = plt.subplots(figsize=(7, 3.6))
for tau, marker in zip(taus, cycle("os^")):
    times, label = accurate.times[1:], rf"$\tau = {tau}$"
    (line,) = ax.semilogy(times, new_errors[tau][1:], marker + "-", label=label)
    ax.semilogy(times, errors[tau][1:], ":", color=line.get_color())
    print(f"tau = {tau:<7} error at t = {t_end:g}: {new_errors[tau][-1]:.1e}")
ax.plot([], [], "k:", label="without the corrector")
ax.set(xlabel="$t$", ylabel="maximum error")
ax.legend()
show(fig, "With the corrector (markers), all errors stay small. Without it (dotted), two explode.")
with claim("halving the step divides the final error by four or five"):
    late = np.array([new_errors[tau][-1] for tau in taus])
    ratios = late[:-1] / late[1:]
    assert np.allclose(ratios, 4.5, atol=0.7), f"ratios {ratios.round(1)}"
with claim("The step is solvable and keeps the momentum whatever vector we freeze"):
    drift = max(np.ptp(one.momentum) for one in repaired.values())
    assert drift < 1e-11, f"a change of {drift:.0e}"
with claim("When that goes unstable, rk.solve gives a StabilityWarning"):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rk.solve(kdv, grid, u0, taus[-1], t_end, progress=False)
    count = [warning.category for warning in caught].count(rk.StabilityWarning)
    assert count > 0, f"{count} such warnings"

# %% [markdown]
# <!-- point: No run fails, and halving the step divides the error by four or five. -->
#
# No run fails now, and halving the step divides the final error by four or five. The default remains
# the paper's step. When that goes unstable, `rk.solve` gives a `StabilityWarning`, which we silenced
# above with `warn=False`.
#
# <!-- slide: The corrector is safer, and not always more accurate -->
#
# <!-- show -->
#
# **The corrector has a limit of its own.** Its sweep treats the advection explicitly. We computed
# its growth factor by the same four moves. About a constant state $c$, no mode grows, whatever the
# dispersion, as long as every $k$ on the grid has
#
# $$
# |\tau ck| \le 1.
# $$
#
# <!-- point: Beyond this limit modes can grow, but a shorter step always brings you back. -->
#
# With the mean $c = -0.5$, our longest step has $|\tau ck| \le 0.4$. Beyond the limit some modes can
# grow, but now a shorter step is a cure.
#
# <!-- show -->
#
# **It is safer, but not always more accurate.** On the paper's solitary wave, where both steps are
# stable, it doubles the error.

# %%
soliton, misses = problems.soliton(periodic=True), {}
for name, scheme in [("without", rk.LCNMP()), ("with", cured)]:
    misses[name] = soliton.errors(soliton.solve(128, 0.1, 10, scheme=scheme))[-1]

# %% tags=["drawing", "result"]
# Print the two errors, and test the longest step against the limit.
for name, miss in misses.items():
    print(f"error {name} the corrector: {miss:.1e}")
with claim("our longest step has |τck| ≤ 0.4"):
    angle = abs(max(taus) * u0.mean() * k.max())
    assert angle <= 0.4, f"|τck| = {angle:.2f}"
with claim("On the paper's solitary wave, where both steps are stable, it doubles the error"):
    ratio = misses["with"] / misses["without"]
    assert 1.7 < ratio < 2.5, f"a factor of {ratio:.1f}"

# %% [markdown]
# ## The corrector's code and its stability (optional)
#
# We write the corrected step with dense matrices, and compare it with the package's.
#
# <!-- slide: The corrected step for KdV, where $M = I$ -->


# %% tags=["method"]
def corrected(equation, grid, U, tau, forcing):
    D1, D3 = (matrices.differentiation_matrix(grid, order) for order in (1, 3))
    left = np.eye(grid.size) + tau / 2 * equation.kdv * D3  # M + tau/2 S

    def N(W):
        return (W[:, None] * D1 + D1 * W) / 3

    W = U
    while True:
        W = np.linalg.solve(left, U - tau / 2 * N(W) @ W)  # the corrector
        midpoint = np.linalg.solve(left + tau / 2 * N(W), U)
        old, U = U, 2 * midpoint - U
        W = (3 * U - old) / 2
        yield U


# %%
ours, theirs = (solve_kdv(u0, taus[0], 0.1, scheme).final for scheme in (corrected, cured))
confirm("difference from the package", ours - theirs, below=1e-11)

# %% [markdown]
# Where does the limit $|\tau ck| \le 1$ come from? About a constant, $N(W)\,W$ is the whole advection
# $c\,\tilde w_x$, whose angle is $\tau ck = 3b$. The dispersion $S$ has the angle
# $-\tau\beta k^3 = a - 2b$. So the ripple in $W^*$ has the amplitude
#
# <!-- slide: The same analysis finds the limit -->
#
# <!-- point: In equation (1), the amplitude $(3 - 1/R)/2$ of the ripple in $W$ is replaced by -->
#
# $$
# \tilde w^* = \frac{1 - \frac34\,ib\,(3 - 1/R)}{1 + \frac12\,i\,(a - 2b)}.
# $$
#
# <!-- point: The denominator makes $\tilde w^*$ small for fast modes, as the true midpoint is. -->
#
# <!-- point: A scan finds $|R| \le 1$ for $|\tau ck| \le 1$, whatever the dispersion. That is computed, not proved. -->
#
# The denominator makes $\tilde w^*$ small for fast modes, just as their true midpoint is. In
# equation (1), $\tilde w^*$ takes the place of $(3 - 1/R)/2$, and we get another quadratic
# equation. We scan it for $|\tau ck| \le 1$, with dispersion of either sign and of very different
# strengths.


# %%
def corrected_growth(a, b):
    q = 1j * b / (1 + 0.5j * (a - 2 * b))  # ib, divided by the denominator of w*
    return largest_root(1 + 0.5j * a, -1 + 0.5j * a + q * (1 - 2.25j * b), 0.75j * b * q)


b = np.linspace(-1, 1, 201)[:, None] / 3
a = 2 * b + np.sinh(np.linspace(-10, 10, 2001))  # from about -10,000 to 10,000
largest_without, largest_with = growth(a, b).max(), corrected_growth(a, b).max()

# %% tags=["drawing"]
# Print the result of the scan, and test the growth factor against a run.
print(f"largest |R| without the corrector: {largest_without:.6f}")
print(f"largest |R| with the corrector:    {largest_with:.6f}")
with claim("no mode grows for |τck| ≤ 1, although some do at |τck| = 3"):
    beyond = corrected_growth(a, 3 * b).max()
    assert largest_with < 1 + 1e-12 and beyond > 1.1, f"|R| up to {largest_with:g} and {beyond:g}"
with claim("A run from noise on a constant has the growth factors of this quadratic equation"):
    sizes = np.abs(grid.fft(solve_kdv(noisy, taus[0], 0.25, cured).states))[:, 1:-1]
    per_step = (sizes[5] / sizes[1]) ** (taus[0] / 0.2)
    roots = corrected_growth(*angles(c, k, taus[0]))
    assert np.allclose(per_step, roots), f"they differ by {np.abs(per_step - roots).max():.0e}"

# %% [markdown]
# A run from noise on a constant has the growth factors of this quadratic equation, as the folded cell
# checks. With the corrector, no mode grows for $|\tau ck| \le 1$, although some do at $|\tau ck| = 3$.
# This is computed and not proved, and it covers only constant states. A nonlinear term of another
# kind needs a scan of its own, and may have no such limit.

# %% [markdown]
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 16.1 (pencil, warm-up).** Is the extrapolation to blame? Analyse the first-order choice
# $W = U^n$ on KdV. Find $|R|^2$ in terms of $a$ and $b$, and say which short waves grow.
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Only the last term of equation (1) changes, and the equation becomes linear in $R$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The ripple in $W$ is now 1, so $R - 1 + ia\,(R + 1)/2 + ib = 0$, and
#
# $$
# \begin{gathered}
# R = \frac{1 - ia/2 - ib}{1 + ia/2}, \\
# |R|^2 = 1 + \frac{b\,(a + b)}{1 + a^2/4}.
# \end{gathered}
# $$
#
# Short waves have $a + b \approx -\tau\beta k^3$, so again they grow if $c$ and $\beta$ have
# opposite signs. Giving up the extrapolation does not help: this $W$ ignores the dispersion too.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 16.2 (computer).** Camassa-Holm, whose $M$ is $1 - \partial_x^2$, has another
# antisymmetric form. With $J(f) = Wf_x + (Wf)_x$, it is
#
# $$
# \mathbb{D}(W)\,V = J(V) - \tfrac12\,\big(J(V_x)\big)_x.
# $$
#
# Linearise it about the constant $c$, and return the two angles of equation (1) for an array `k`.
# Then pass them to `growth`. Does a finer grid still raise the rate?
#
# </div>


# %% tags=["exercise"]
def other_angles(c, k, tau):
    """Return the arrays a and b."""
    raise NotImplementedError  # replace this line with your code


check("16.2", other_angles)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# $V_x = \tilde v_x$ is tiny already, so in $J(V_x)$ you may replace $W$ by $c$. Remember $M$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# $J(V)$ becomes $2c\,\tilde v_x + c\,\tilde w_x$, and the second term becomes $-c\,\tilde v_{xxx}$.
#
# ```python
# def other_angles(c, k, tau):
#     return tau * c * k * (2 + k**2) / (1 + k**2), tau * c * k / (1 + k**2)
# ```
#
# ```python
# for size in (32, 64, 256, 4096):
#     largest = growth(*other_angles(1.2, np.arange(size // 2), 0.04)).max()
#     print(f"N = {size}: largest rate {np.log(largest) / 0.04:.4f}")
# ```
#
# The rate levels off at 0.014. The explicit angle now *falls* with $k$ and never exceeds
# $\tau|c|/2$, so the rate has one bound for all grids.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: where does a three-level scheme fail? -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 16.3 (computer, main).** This three-level scheme for $u_t + uu_x + \beta u_{xxx} = 0$
# also keeps the momentum, and it needs no extrapolation. Its $\mathbb{D}$ is the same as before.
#
# $$
# \begin{gathered}
# \frac{U^{n+1} - U^{n-1}}{2\tau} + \mathbb{D}(U^n)\,V = 0, \\
# V = (U^{n+1} + U^{n-1})/2.
# \end{gathered}
# $$
#
# 1. Analyse it about the constant $c$. Return the larger $|R|$ for each wavenumber in the array
#    `k`, at the step `tau`.
# 2. Also return the longest step at which none of these modes grows, or `np.inf` if there is no
#    limit.
#
# </div>
#
# <!-- skip -->


# %% tags=["exercise"]
def three_level(c, beta, k, tau):
    """Return the array of |R|, and the longest stable step."""
    raise NotImplementedError  # replace this line with your code


check("16.3", three_level)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Move 1 is unchanged, so you can keep the angles $a$ and $b$. Compute them from your argument
# `beta`: the function `angles` uses the global one. The ripple in $W = U^n$ has the amplitude 1,
# and the one in $V$ has $(R + 1/R)/2$. Pass your quadratic equation to `largest_root`.
#
# For part 2, solve it by hand. Both roots have modulus 1 until the number under the square root
# changes sign. With this lesson's `beta` and `k`, one sign of $c$ should give a limit near 0.08.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The ripple in $V$ is $(R + 1/R)/2$, and the one in $W$ is 1. With the lesson's angles,
#
# $$
# \begin{gathered}
# (1 + ia)\,R^2 + 2ib\,R - (1 - ia) = 0, \\
# R = \frac{-ib \pm \sqrt{1 + a^2 - b^2}}{1 + ia}.
# \end{gathered}
# $$
#
# If the square root is real, both roots have modulus 1. Otherwise one of them is larger. So a mode
# grows exactly when $b^2 - a^2 > 1$, and the left-hand side is proportional to $\tau^2$.
#
# ```python
# def three_level(c, beta, k, tau):
#     implicit, explicit = 2 * c * k / 3 - beta * k**3, c * k / 3  # the angles per unit of time
#     a, b = tau * implicit, tau * explicit
#     worst = np.max(explicit**2 - implicit**2)
#     longest = 1 / np.sqrt(worst) if worst > 0 else np.inf
#     return largest_root(1 + 1j * a, 2j * b, -1 + 1j * a), longest
# ```
#
# Growth needs $|a| < |b|$, which means that $\beta k^2$ lies between $c/3$ and $c$. So this scheme
# fails where LCN-MP does not: when $c$ and $\beta$ have the *same* sign. For $c = 1$ we predict
# failure from $\tau = 0.080$ on, near $k = 38$. This is a milder failure than LCN-MP's. A shorter
# step cures it, and a finer grid does not lower the limit.
#
# </details>

# %% [markdown]
# The next cell compares the analysis of Exercise 16.3 with the real scheme, run from noise on a
# constant with two nearby steps. Does the analysis foresee which of them fails, and how fast? Then
# change `level = 1` to `level = -1`.

# %% tags=["payoff"]
if solved("16.3", three_level):
    level = 1
    steps = np.arange(1, 61)
    D1, D3 = (matrices.differentiation_matrix(grid, order) for order in (1, 3))
    fig, (modes, ax) = plt.subplots(1, 2, figsize=(8, 3.6))
    for step in (0.078, 0.083):
        factors, longest = three_level(level, beta, k, step)
        old = new = level + 1e-12 * np.random.default_rng(0).standard_normal(grid.size)
        heights = []
        for _ in steps:
            D = beta * D3 + (new[:, None] * D1 + D1 * new) / 3
            old, new = new, 2 * np.linalg.solve(np.eye(grid.size) + step * D, old) - old
            heights.append(np.std(new))
        (line,) = modes.semilogx(k, factors, ".-", label=rf"$\tau = {step}$")
        ax.semilogy(steps, heights, ".", color=line.get_color())
        ax.semilogy(steps, heights[-1] * np.max(factors) ** (steps - steps[-1]), line.get_color())
    modes.set(
        xlabel="$k$", ylabel="predicted $|R|$", title=f"step limit: {np.squeeze(longest):.3f}"
    )
    ax.set(
        xlabel="step", ylabel="size of the ripple", title="runs (dots), predicted slopes (lines)"
    )
    ax.set_ylim(1e-13, max(1e-5, ax.get_ylim()[1]))
    modes.legend()
    show(
        fig,
        "The predicted growth factors for two steps, and the ripple in real runs with those steps.",
    )

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# Yes. The limit 0.080 lies between the two steps. With the longer one the ripple grows at the
# predicted slope, and with the shorter one it stays small. On the level $-1$ there is no limit, and
# neither run grows. So this scheme is safe on a level where LCN-MP fails.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - Von Neumann analysis: linearise, insert one mode, solve for its growth factor, and scan the grid.
# - Freezing $W$ makes a part of the advection explicit. On a stiff equation that part can make short
#   waves grow, and a shorter step can make them grow faster.
# - On the paper's equation the rate is $O(\tau^3)$, which is harmless only for moderate speeds.
# - One correcting sweep cured our KdV runs. About a constant it is safe for $|\tau ck| \le 1$, but
#   it is not always more accurate.
#
# <!-- show -->
#
# **Still open.** The corrected step works on KdV, but is it a good choice?
# [Lesson 17](17_which_method_when.ipynb) races the methods of the course.
#
# <!-- skip -->
#
# ## Further reading
#
# - L. N. Trefethen, *Spectral Methods in MATLAB*, 2000: step limits for spectral discretisations,
#   found from the modes of a linear problem.
