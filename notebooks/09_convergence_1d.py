# %% [markdown]
# # 09. Convergence in one dimension
#
# [Lesson 08b](08b_error_estimate.ipynb) proved that the error of LCN-MP is of second order in time,
# and very small in space when the solution is smooth. But a proof says nothing about the bugs in a
# program. **Does the code converge as the theory promises, and how short must its step be?**
#
# **You will be able to** design a convergence study, find out why an error stops falling, and use
# both skills to find a bug in a scheme. On the way you recompute the paper's Tables 1 to 3, and
# learn to choose a time step.
#
# **Builds on** the solitary wave of [lesson 01](01_the_equation.ipynb), the phase rule of
# [lesson 05b](05b_time_stepping.ipynb) and the scheme of [lesson 06](06_building_the_scheme.ipynb).
#
# **Time:** about 130 minutes for the core and the main exercise, 9.4; four hours for all.

# %% tags=["setup"]
# Set-up: import NumPy and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

from itertools import cycle

import matplotlib.pyplot as plt
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from rkdv_helpers import paper, problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.checks.suspects import unextrapolated
from rkdv_helpers.plotting import reference_slope, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Measuring an error
#
# <!-- slide: The test: a known wave, and one number -->
#
# <!-- point: Rosenau-KdV on $[-50, 50]$, with $N$ points of spacing $h$ and the time step $\tau$. -->
#
# <!-- point: The exact wave has the height $A \approx 0.526$, the speed $c \approx 1.18$ and $\kappa \approx 0.128$: -->
#
# We solve $u_t + u_{xxxxt} + u_{xxx} + u_x + uu_x = 0$ on the periodic box $[-50, 50]$, with $N$
# points of spacing $h = 100/N$ and the time step $\tau$. On the whole line, this equation has Zuo's
# solitary wave
#
# $$
# u(x, t) = A \operatorname{sech}^4\big(\kappa\,(x - ct)\big),
# $$
#
# with $A \approx 0.526$, $\kappa \approx 0.128$ and $c \approx 1.18$. We start from this wave, take
# $n = 1/\tau$ steps, and record the largest error on the grid:
#
# <!-- point: The error is the largest difference on the grid after $n = 1/\tau$ steps: -->
#
# $$
# e = \max_j \big|U^n_j - u(x_j, 1)\big|.
# $$

# %%
equation = rk.Equation(p=1)
wave = rk.solitary_wave(equation)
t_end = 1


def pointwise_error(N, tau, half_width=50):
    grid = rk.Grid(bounds=[(-half_width, half_width)], n=N)
    (x,) = grid.coords
    # Some of our grids are too coarse on purpose, so we turn the warnings off.
    run = rk.solve(equation, grid, wave(x, 0), dt=tau, t_end=t_end, warn=False)
    return np.abs(run.final - wave(x, t_end))


# %% [markdown]
# ## Refining the time step
#
# <!-- slide: Two runs give the observed order -->
#
# <!-- point: The error has two parts, with an unknown constant $C$ and the order $q$: -->
#
# We expect the error to have one part from the time step and one from the grid:
#
# $$
# e \approx C\tau^q + e_{\text{space}}(N).
# \tag{1}
# $$
#
# Here $C$ is an unknown constant, and the order $q$ should be 2. To measure one part, we must make
# the other negligible, so we take a generous $N = 1024$. Two runs with the steps $\tau_1$ and
# $\tau_2$ have the errors $e_1$ and $e_2$. In their ratio, $C$ cancels. This gives the
# *observed order*, which the paper calls the *rate*:
#
# <!-- point: Make the second part negligible, and divide the errors of two runs: -->
#
# $$
# q \approx \frac{\log(e_1/e_2)}{\log(\tau_1/\tau_2)}.
# $$
#
# We also repeat the study carelessly, on only 48 points.

# %%
taus = np.array([0.1, 0.05, 0.025, 0.0125])
generous, careless = 1024, 48
errors = {}
for N in (generous, careless):
    e = np.array([pointwise_error(N, tau).max() for tau in taus])
    errors[N] = e
    orders = np.log(e[:-1] / e[1:]) / np.log(taus[:-1] / taus[1:])
    print(f"N = {N:4}: orders", *(f"{q:.2f}" for q in orders))

# %% [markdown]
# <!-- slide: Second order, until another error takes over -->
#
# <!-- point: On 48 points the space error sets a *floor*. -->

# %% tags=["drawing"]
# Draw the error against the time step.
fig, ax = plt.subplots(figsize=(6, 3.6))
ax.loglog(taus, errors[generous], "o-", label=f"$N = {generous}$")
ax.loglog(taus, errors[careless], "s--", label=f"$N = {careless}$")
reference_slope(ax, taus, errors[generous][0] / 2, 2, "slope 2")
ax.set_xticks(taus, labels=taus)
ax.minorticks_off()
ax.set(xlabel=r"$\tau$", ylabel=f"maximum error at $t = {t_end:g}$")
ax.legend()
show(
    fig, "The error against the time step. It has slope 2 on the fine grid, but not on the coarse."
)
with claim("On the coarse grid the curve levels off"):
    gain = errors[careless][-2] / errors[careless][-1]
    assert gain < 1.5, f"the shortest step still divides the error by {gain:.2f}"

# %% [markdown]
# On the fine grid the order is 2: halving the step divides the error by four. On the coarse grid
# the curve levels off, because the second part of equation (1) has taken over. Such a level is
# called a *floor*. A floor always comes from something that we are not refining.
#
# That loop is all there is to a convergence study. The package runs it for you:
# `rk.convergence_study(problems.soliton(), 1024, taus, scheme=rk.LCNMP())` returns the `errors` and
# the `rates`. Here `problems.soliton()` bundles our equation, box and exact wave. Both $N$ and
# $\tau$ may be numbers or lists.
#
# Our fine study was the paper's Table 1, which `paper.reproduce` recomputes. The last column gives
# the relative tolerance within which our error matches the paper's. Every error of Table 1 matches,
# and the rate is 2.
#
# <!-- slide: Table 1 comes out in every digit -->
#
# <!-- point: On 1024 points the space error is negligible. -->
#
# <!-- point: Halving $\tau$ divides the error by four, so the order, or *rate*, is 2. -->
#
# <!-- point: The last column is the relative tolerance within which our error matches the paper's. -->

# %% tags=["result"]
table_1 = paper.reproduce(1)
print(table_1)

# %% tags=["guard"]
# Test Table 1, and that our loop gives it.
with claim("Every error of Table 1 matches, and the rate is 2"):
    study = table_1.studies["LCN-MP"]
    assert table_1.matches, f"errors {study.errors}"
    assert np.allclose(study.rates, 2, atol=0.02), f"rates {study.rates.round(2)}"
with claim("Our fine study was the paper's Table 1"):
    ours, theirs = errors[generous], table_1.studies["LCN-MP"].errors
    assert ours.shape == theirs.shape, f"{ours.size} runs, not {theirs.size}"
    assert np.allclose(theirs, ours, rtol=0, atol=1e-13), f"our errors are {ours}"

# %% [markdown]
# ## Choosing the step
#
# <!-- slide: The phase rule gives a first guess for $\tau$ -->
#
# <!-- point: One mode has the relative error $T|\omega|^3\tau^2/12$, and $|y'''| = |\omega|^3|y|$. For a whole wave, take -->
#
# A step must be chosen before the run. For a single mode $y$, the phase rule of lesson 05b gives
# the relative error $T|\omega|^3\tau^2/12$ at the time $T$. But a wave has many frequencies, so which
# one is $\omega$? Each mode has $|\omega|^3|y| = |y'''|$. So the errors of all modes together have
# the norm $T\tau^2\|u_{ttt}\|_h/12$, and the rule holds with
#
# $$
# \omega^3 = \frac{\|u_{ttt}\|_h}{\|u - u_{\text{mean}}\|_h}.
# $$
#
# <!-- point: The mean does not oscillate. A few tiny steps give $u_{ttt}$. -->
#
# We measure the wave's size without its mean, which does not oscillate. The third difference of a
# few tiny steps gives $u_{ttt}$.

# %%
box = rk.Grid(bounds=[(-50, 50)], n=128)


def size(U):
    return box.norm(U - U.mean())


def choose_steps(U0, T, target, tiny=0.01):
    trial = rk.solve(equation, box, U0, dt=tiny, t_end=5 * tiny, save_every=1)
    late = trial.states[-4:]  # leave out the less accurate start
    U_ttt = np.diff(late, 3, axis=0)[0] / tiny**3
    omega = (box.norm(U_ttt) / size(U0)) ** (1 / 3)
    tau = np.sqrt(12 * target / (T * omega**3))
    return omega, int(np.ceil(T / tau))


# %% [markdown]
# <!-- slide: A second run tests the guess -->
#
# <!-- point: Half the step leaves a quarter of the error, so the two runs differ by $3/4$ of it. -->
#
# <!-- point: Each step is chosen for an error of 0.001 at $T = 30$. The hump is $e^{-x^2/9}/2$. -->
#
# To test the choice without an exact solution, run again with half the step. That leaves a quarter
# of the error, so the two runs differ by three quarters of it. Our target is a relative error of
# 0.001 at $T = 30$. We try a very low hump, the solitary wave, a hollow that breaks up into
# ripples, and a hump on a raised level.

# %% tags=["result"]
T, target = 30, 1e-3
level = 1
hump = 0.5 * np.exp(-(box.coords[0] ** 2) / 9)
starts = {
    "low hump": hump / 50,
    "solitary wave": wave(box.coords[0], 0),
    "hollow": -hump,
    "raised hump": level + hump,
}

histories = {}
print("                   ω       τ   error / target")
for name, U0 in starts.items():
    omega, count = choose_steps(U0, T, target)
    run = rk.solve(equation, box, U0, dt=T / count, t_end=T, save_every=1)
    finer = rk.solve(equation, box, U0, dt=T / count / 2, t_end=T, save_every=2)
    error = 4 / 3 * np.array([box.norm(gap) for gap in run.states - finer.states]) / size(U0)
    histories[name] = run.times, error
    print(f"{name:14}{omega:6.2f}{T / count:8.3f}{error[-1] / target:17.1f}")

# %% [markdown]
# <!-- slide: The rule finds the size of the error, not its digits -->

# %% tags=["drawing"]
# Draw the errors against time, beside the phase rule.
fig, ax = plt.subplots(figsize=(6, 3.4))
for name, (times, error) in histories.items():
    ax.plot(times, error, linewidth=2, label=name)
ax.plot([0, T], [0, target], "k--", linewidth=1, label="phase rule")
ax.set(xlabel="$t$", ylabel="relative error")
ax.legend()
show(fig, "The errors against time. The low hump follows the phase rule, the others only roughly.")

with claim("the two runs differ by three quarters of it"):
    for name, (times, error) in histories.items():
        U0 = starts[name]
        computed = rk.solve(equation, box, U0, dt=times[1], t_end=T).final
        exact = rk.solve(equation, box, U0, dt=T / 60, t_end=T, scheme=rk.Gauss(stages=4)).final
        ratio = box.norm(computed - exact) / size(U0) / error[-1]
        assert abs(ratio - 1) < 0.05, f"the {name}'s true error is {ratio:.2f} times the estimate"
with claim("The rule is right for the low hump"):
    ratio = histories["low hump"][1][-1] / target
    assert abs(ratio - 1) < 0.05, f"its error is {ratio:.2f} times the target"
with claim("For the others, the error lies between a tenth of the target and about twice it"):
    for name, (_, error) in histories.items():
        ratio = error[-1] / target
        assert 0.1 < ratio < 2.3, f"the {name}'s error is {ratio:.2f} times the target"
with claim("at t = 1 the hollow's error is four times the rule's"):
    ratio = np.interp(1, *histories["hollow"]) / (target / T)
    assert 3.5 < ratio < 4.5, f"{ratio:.1f} times"

# %% [markdown]
# <!-- point: The rule is right for low waves. For others it is a first guess: test it with a second run. -->
#
# The rule is right for the low hump, whose modes hardly affect each other. For the others, the error
# lies between a tenth of the target and about twice it. The rule knows nothing of LCN-MP's
# extrapolation, or of how a nonlinear wave will change. Nor does it know the less accurate first
# step, which matters in a short run: at $t = 1$ the hollow's error is four times the rule's.
#
# So **take the rule as a first guess, and test it with a second run**. If the error proves four
# times too large, halve the step.
#
# <!-- skip -->
#
# **Try it.** Change `level = 1` to `level = 3`, and run that cell and the next again. The hump's
# shape is the same. Why does it need a shorter step?
#
# <details>
# <summary>Answer</summary>
#
# The level carries the hump along. On the level $m$, the terms $u_x + uu_x$ act on a low hump like
# $(1 + m)\,u_x$, and that factor has grown from 2 to 4. So $\omega$ doubles. The rule keeps
# $\omega^3\tau^2$ fixed, so the step falls to about a third, from 0.029 to 0.010.
#
# </details>
#
# **A place to pause.** You can now measure an order in time, and choose a step. Next we refine the
# grid, meet a floor, and track down its cause.
#
# ## Refining the grid
#
# Now we exchange the roles. The tiny step $\tau = 10^{-5}$ hides the time error, and $N$ doubles
# from run to run. The rate is computed as before, with $h$ in place of $\tau$. These five runs take
# 100,000 steps each, so **this cell is slow**: allow it half a minute.
#
# <!-- slide: Table 2: spectral accuracy, then a floor -->
#
# <!-- point: The rate in $h$ grows from 5 to 14, until the error stops near $6 \times 10^{-11}$. -->
#
# <!-- point: Is that floor time error? At $\tau = 10^{-5}$, Table 1 predicts only $3 \times 10^{-13}$. -->

# %% tags=["result"]
table_2 = paper.reproduce(2, parallel=True)
print(table_2)

# %% [markdown]
# The rate does not settle at any value: it grows from 5 to 14. This is *spectral accuracy*. The
# Fourier coefficients of the wave decay exponentially, so the error falls faster than every fixed
# power of $h$. (Round-off touches the digits of the last three errors, so we compare those more
# loosely.)
#
# ## Where does the floor come from?
#
# Table 2 matches the paper's, and from $N = 128$ on its error stays near $6 \times 10^{-11}$. The
# grid cannot be the cause, since doubling $N$ changes nothing. The natural suspect is the time step,
# and we can test that without another run. Table 1 gives us $C = e/\tau^2$, and equation (1) then
# predicts the time error for any step.

# %%
floor = table_2.studies["LCN-MP"].errors[-1]
C = errors[generous][-1] / taus[-1] ** 2
print(f"floor {floor:.0e}, predicted time error {C * 1e-5**2:.0e}")

# %% [markdown]
# The time error is about two hundred times too small to explain the floor. Round-off is a second
# suspect, after so many steps. Is there a third?
#
# A single number hides *where* the error is, so let us draw it at every point. To save time we take
# longer steps than Table 2 does. The sliders change the step and the size of the box, while $h$
# stays at $1/2$. Time error should shrink with $\tau$, and round-off should grow with the number of
# steps. Find a part of the curve that does neither. What does move it?
#
# <!-- slide: Where is the error? -->
#
# <!-- point: The hump is time error, and sinks with $\tau$. Which part ignores $\tau$? -->


# %% tags=["drawing"]
# Draw the error at every point, for a chosen step and box.
def draw_error(tau, half_width):
    x = np.arange(-half_width, half_width, 0.5)
    fig, ax = plt.subplots(figsize=(7, 3.4))
    ax.semilogy(x, np.maximum(pointwise_error(x.size, tau, half_width), 1e-17), label="error")
    ax.axhline(floor, color="k", linestyle="--", label="floor of Table 2")
    ax.set(xlabel="$x$", ylabel=f"error at $t = {t_end:g}$", xlim=(-62, 62), ylim=(1e-17, 1e-3))
    ax.legend(loc="upper center", ncols=2)
    show(fig, "The error at each point. It has a hump under the wave, and rises at the box's ends.")


explore(
    draw_error,
    tau=slider("step τ", [5e-4, 1e-3, 2.5e-3, 1e-2], default=1e-3),
    half_width=slider("half-width of the box", [30, 40, 50, 60], default=50),
)

with claim("The rate does not settle at any value: it grows from 5 to 14"):
    rates = table_2.studies["LCN-MP"].rates
    assert rates[1] > 2 * rates[0] > 10, f"rates {rates[:2].round(1)}"
with claim("Table 2 matches the paper's, and from N = 128 on its error stays near 6 × 10^-11"):
    study = table_2.studies["LCN-MP"]
    assert table_2.matches and abs(study.rates[-1]) < 0.5, f"errors {study.errors}"
with claim("The time error is about two hundred times too small to explain the floor"):
    shortfall = floor / (C * 1e-5**2)
    assert shortfall > 100, f"the floor is {shortfall:.3g} times the time error"
with claim("The hump under the wave is time error, and it sinks as τ shrinks"):
    long, short = pointwise_error(200, 1e-2), pointwise_error(200, 1e-3)
    gain = long.max() / short.max()
    assert 90 < gain < 110, f"a tenth of the step divides it by {gain:.3g}"
with claim("The peaks at the two ends ignore τ"):
    assert abs(long[0] / short[0] - 1) < 0.2, f"the left peak is {long[0]:.1e}, then {short[0]:.1e}"

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The hump under the wave is time error, and it sinks as $\tau$ shrinks. The peaks at the two ends
# ignore $\tau$. They stay near the height of the floor, until you change the box.
#
# </details>
#
# <!-- slide: The box cuts off the wave's tail -->
#
# <!-- point: The wave solves the problem on the whole line, but the scheme solves a periodic one. -->
#
# <!-- point: Far from the crest, the wave is tiny but not zero: -->
#
# Our "exact solution" is itself a suspect. It solves the problem on the whole line, but the scheme
# solves a periodic problem, in which whatever leaves at $x = 50$ comes back at $x = -50$. Far from
# its crest the wave is tiny, but not zero:
#
# $$
# u \approx 16A\,e^{-4\kappa|x - ct|}.
# \tag{2}
# $$
#
# At $t = 1$ its values at the two ends differ, and no periodic function can match both. If this is
# the cause, then the error at the end of the box must be about as large as that mismatch, whatever
# the size of the box.
#
# <!-- point: No periodic function can match its values at both ends. The error follows that mismatch: -->

# %%
ends = {}
for half_width in (30, 40, 50, 60):
    at_end = pointwise_error(4 * half_width, 1e-3, half_width)[0]
    mismatch = wave(half_width, t_end) - wave(-half_width, t_end)
    ends[half_width] = at_end, mismatch

# %% tags=["drawing", "result"]
# Print the error at the end of each box, beside the mismatch.
print("half-width   error at the left end   mismatch")
for half_width, (at_end, mismatch) in ends.items():
    print(f"{half_width:10}{at_end:24.0e}{mismatch:11.0e}")

with claim("The error follows the mismatch over more than six powers of ten"):
    for at_end, mismatch in ends.values():
        assert 0.5 < at_end / mismatch < 1, f"error {at_end:.1e}, mismatch {mismatch:.1e}"
with claim("in the paper's box it equals the floor"):
    at_end = pointwise_error(200, 1e-3)[0]
    assert abs(at_end / floor - 1) < 0.2, f"error {at_end:.1e}, floor {floor:.1e}"
with claim("A wider box lowers the floor"):
    widened = pointwise_error(280, 5e-5, half_width=70).max()
    assert widened < 1e-11, f"error {widened:.1e} with the half-width 70"

# %% [markdown]
# The error follows the mismatch over more than six powers of ten, and in the paper's box it equals
# the floor. A wider box lowers the floor, which therefore belongs to the test problem, and not to
# the scheme.
#
# ## A finite-difference rival
#
# Table 3 compares LCN-MP with a *linearized conservative finite-difference* scheme, LC-FD, due to
# Hu, Xu and Hu (2013). The following version of it reproduces the paper's errors.
#
# <!-- slide: The rival, LC-FD, uses central differences -->
#
# <!-- point: On the periodic grid, the first and second differences are -->
#
# On the periodic grid, the central differences for the first and second derivatives are
#
# $$
# \begin{aligned}
# (\delta_1 U)_j &= \frac{U_{j+1} - U_{j-1}}{2h}, \\[1ex]
# (\Delta_h U)_j &= \frac{U_{j+1} - 2U_j + U_{j-1}}{h^2}.
# \end{aligned}
# $$
#
# <!-- show -->
#
# They take the place of the spectral derivatives in the two matrices of lesson 06:
#
# $$
# \begin{aligned}
# M_h &= I + \Delta_h^2, \\[1ex]
# \mathbb{D}_h(W) &= \Delta_h\delta_1 + \delta_1 \\
# &\quad + \frac{\operatorname{diag}(W)\,\delta_1 + \delta_1\operatorname{diag}(W)}{3}.
# \end{aligned}
# $$
#
# <!-- slide: Three levels instead of an extrapolation -->
#
# <!-- show -->
#
# LC-FD is linear too, but it needs no extrapolation. It steps from $t_{n-1}$ to $t_{n+1}$, so the
# state half-way between them is already known:
#
# $$
# \begin{aligned}
# &M_h\,\frac{U^{n+1} - U^{n-1}}{2\tau} \\[1ex]
# &\quad + \mathbb{D}_h(U^n)\,\frac{U^{n+1} + U^{n-1}}{2} = 0.
# \end{aligned}
# \tag{3}
# $$
#
# <!-- show -->
#
# This is the step of lesson 06, with the length $2\tau$ and with $W = U^n$. To begin, the scheme
# needs $U^1$. That comes from one nonlinear step of length $\tau$, with $W = (U^0 + U^1)/2$.
#
# The package has this scheme as `rk.LCFD()`. In Table 3, $h$ and $\tau$ are halved together.
#
# <!-- slide: Table 3: the same rate, and 68 times the accuracy -->
#
# <!-- point: $h$ and $\tau$ are halved together, with $\tau = h/10$. -->
#
# <!-- point: LCN-MP's error is all time error. Most of LC-FD's is space error. -->

# %% tags=["result"]
table_3 = paper.reproduce(3)
print(table_3)

# %% [markdown]
# Table 3 matches the paper's too. Both schemes show the rate 2, and LCN-MP's errors are about 68
# times smaller.

# %% tags=["guard"]
# Test Table 3.
with claim("Table 3 matches the paper's too"):
    assert table_3.matches, f"errors {[study.errors for study in table_3.studies.values()]}"
with claim("LCN-MP's errors are about 68 times smaller"):
    ratios = table_3.studies["LC-FD"].errors / table_3.studies["LCN-MP"].errors
    assert np.allclose(ratios, 68, atol=0.5), f"ratios {ratios.round(1)}"

# %% [markdown]
# ## Time against error (optional)
#
# A user does not care about equal $N$ and $\tau$. The useful question is how long each scheme takes
# to reach a given error. A plot of time against error, or *work-precision diagram*, answers it, if
# the race is fair.
#
# First, both schemes need good linear solvers. Here both use the FFT iteration of
# [lesson 07](07_solving_it_fast.ipynb). Second, each scheme needs settings that suit it, and those
# of Table 3 suit neither. Most of LC-FD's error is space error, so we also try it on grids that are
# five times finer. All of LCN-MP's error is time error, so we also try it on only 96 points.
#
# We keep the fastest of five runs, since other programs can only slow a run down.
#
# <!-- slide: A fair race: time against error -->
#
# <!-- point: Lower left is better. The solid curves have settings that suit each scheme. -->

# %%
Ns, steps = np.array([250, 500, 1000, 2000]), [0.04, 0.02, 0.01, 0.005]
contest = {
    "LC-FD, τ = h/10 as in Table 3": (rk.LCFD(), Ns),
    "LC-FD, τ = h/2": (rk.LCFD(), 5 * Ns),
    "LCN-MP, τ = h/10 as in Table 3": (rk.LCNMP(), Ns),
    "LCN-MP, N = 96": (rk.LCNMP(), 96),
}
races = {}
for name, (scheme, N) in contest.items():
    tries = [rk.convergence_study(problems.soliton(), N, steps, scheme=scheme) for _ in range(5)]
    races[name] = tries[0].errors, np.min([study.seconds for study in tries], axis=0)

# %% tags=["drawing", "timing"]
# Draw the run time against the error.
fig, ax = plt.subplots(figsize=(7, 3.8))
for (name, curve), style in zip(races.items(), cycle(["s--", "v-", "o--", "D-"])):
    ax.loglog(*curve, style, label=name)
ax.set(xlabel="maximum error at $t = 1$", ylabel="seconds")
ax.tick_params(which="minor", labelleft=False)
fig.legend(loc="outside upper center", ncols=2)
show(fig, "Run time against error. LCN-MP reaches a given error sooner than LC-FD does.")

with claim("All four studies are of second order"):
    for name, (e, _) in races.items():
        orders = np.log2(e[:-1] / e[1:])
        assert np.allclose(orders, 2, atol=0.1), f"orders {orders.round(2)} for {name}"
with claim("LCN-MP is as accurate on 96 points as on 2000"):
    _, _, spectral, spectral_96 = (e for e, _ in races.values())
    ratios = spectral_96 / spectral
    assert np.allclose(ratios, 1, rtol=0.03, atol=0), f"the errors' ratios are {ratios.round(2)}"
with claim("LC-FD gains from its finer grids, but stays behind"):
    fd, fd_balanced, spectral, _ = (e for e, _ in races.values())
    gain, lag = min(fd / fd_balanced), min(fd_balanced / spectral)
    assert gain > 5 and lag > 2, (
        f"it gains a factor {gain:.1f}, and is behind by a factor {lag:.1f}"
    )

# %% [markdown]
# Choose an error on the horizontal axis, and compare the heights of the curves there. The exact
# times depend on your computer. All four studies are of second order. LC-FD gains from its finer
# grids, but stays behind. LCN-MP is as accurate on 96 points as on 2000, and its steps are cheaper
# there.
#
# This race has limits. The wave is very smooth, which is the best case for a spectral method. LC-FD
# could also use a solver for banded matrices, which we have not timed. And both schemes are only of
# second order in time. [Lesson 17](17_which_method_when.ipynb) brings in stronger rivals.
#
# <!-- skip -->
#
# ## Building LC-FD (optional)
#
# The matrices of LC-FD have at most five nonzero entries in a row, so we store them as sparse
# matrices. We write equation (3) for a step of any length $s$ from $U$ to $U + d$, and solve for
# the change $d$:
#
# $$
# \Big(M_h + \frac{s}{2}\,\mathbb{D}_h(W)\Big)\,d = -s\,\mathbb{D}_h(W)\,U.
# $$
#
# For the nonlinear first step, we repeat this linear step with ever better guesses for $U^1$.


# %%
def lc_fd(grid, U0, tau, steps):
    N, (h,) = grid.size, grid.h
    I = sparse.eye_array(N)
    shift = sparse.eye_array(N, k=1) + sparse.eye_array(N, k=1 - N)
    first, second = (shift - shift.T) / (2 * h), (shift - 2 * I + shift.T) / h**2
    M = I + second @ second

    def step(U, W, s):
        diag = sparse.diags_array(W**equation.p)
        D = second @ first + first + (diag @ first + first @ diag) / (equation.p + 2)
        return U + spsolve((M + s / 2 * D).tocsc(), -s * (D @ U))

    older = U = U0
    for _ in range(10):  # each pass shrinks the error of the guess by a factor O(tau)
        U = step(U0, (U0 + U) / 2, tau)
    for _ in range(1, steps):
        older, U = U, step(older, U, 2 * tau)
    return U


# %%
grid = rk.Grid(bounds=[(-50, 50)], n=250)
U0 = wave(grid.coords[0], 0)
tau, count = 0.04, 25
packaged = rk.solve(equation, grid, U0, dt=tau, t_end=count * tau, scheme=rk.LCFD()).final
confirm("difference from rk.LCFD()", lc_fd(grid, U0, tau, count) - packaged, below=1e-12)

# %% [markdown]
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 9.1 (pencil, warm-up).** Use Table 3 to estimate the $N$ and $\tau$ with which each
# scheme reaches an error of $10^{-8}$. Keep $\tau = h/10$ for LC-FD, and $N = 96$ for LCN-MP.
# Compare the work, counted as points times steps.
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# To divide a second-order error by $r$, divide the step by $\sqrt{r}$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# LC-FD must gain a factor $1.9 \times 10^{-5}/10^{-8} = 1900$ on its first row, so both $h$ and
# $\tau$ shrink about 43 times. That makes 43,000 points and 4,300 steps. LCN-MP must gain a factor
# 28, so $\tau$ shrinks 5.3 times. That makes 96 points and 530 steps. The work is $1.9 \times 10^8$
# against $5 \times 10^4$, a ratio of more than 3000. With the better balance $\tau = h/2$ for
# LC-FD, the ratio would be about 1000.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 9.2 (computer).** Usually there is no exact solution. Estimate the order from three
# final states alone, computed on one grid with the steps $\tau$, $\tau/r$ and $\tau/r^2$. Use the
# maximum norm. Then try it on the 48-point grid, where our study failed. You get a final state from
# `problems.soliton().solve(48, tau, warn=False).final`.
#
# </div>


# %% tags=["exercise"]
def order_from_runs(coarse, medium, fine, r):
    """Return the observed order, from three arrays of grid values."""
    raise NotImplementedError  # replace this line with your code


check("9.2", order_from_runs)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Write each state as $V + \tau^q Z$, with its own step and with unknown vectors $V$ and $Z$.
# Subtract neighbouring runs to remove $V$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The two differences are $(1 - r^{-q})\,\tau^q Z$ and $r^{-q}$ times that, so their norms have the
# ratio $r^q$.
#
# ```python
# def order_from_runs(coarse, medium, fine, r):
#     ratio = np.abs(coarse - medium).max() / np.abs(medium - fine).max()
#     return np.log(ratio) / np.log(r)
# ```
#
# ```python
# finals = [problems.soliton().solve(48, tau, warn=False).final for tau in (0.05, 0.025, 0.0125)]
# order = order_from_runs(*finals, 2)
# print(f"order {order:.2f}")
# assert abs(order - 2) < 0.05
# ```
#
# The order is 2, because the space error is part of $V$ and cancels. That is also the danger: this
# test would pass for a code that converges to the wrong answer.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 9.3 (computer, investigation).** Design the box. Return the half-width at which the
# tail in front of the wave, as given by equation (2), equals a tolerance `tol` at time $t$. The
# argument `k` is $\kappa$. Test your box for `tol=1e-7` at $t = 1$. Would the paper's box do for
# the same tolerance at $t = 20$?
#
# </div>


# %% tags=["exercise"]
def box_half_width(A, k, c, t, tol):
    """Return the half-width at which the tail in front of the wave equals tol."""
    raise NotImplementedError  # replace this line with your code


check("9.3", box_half_width)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Take logarithms. For the test, choose $N$ and $\tau$ so that the other two errors are well below
# `tol`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def box_half_width(A, k, c, t, tol):
#     return c * t + np.log(16 * A / tol) / (4 * k)
# ```
#
# ```python
# shape = wave.amplitude, wave.wavenumber, wave.speed
# early, late = box_half_width(*shape, 1, 1e-7), box_half_width(*shape, 20, 1e-7)
# error = pointwise_error(128, 1e-3, early).max()
# print(f"half-widths {early:.0f} and {late:.0f}; error in the first box {error:.0e}")
# assert 1e-8 < error < 1e-7 and 59 < late < 60
# ```
#
# At $t = 1$ a half-width of 37 is enough. At $t = 20$ we need 59, more than the paper's 50. Each
# further digit costs only $\ln 10/(4\kappa) \approx 4.5$ units, but the box must also grow with the
# distance travelled. For long runs it is better to compare with a sum of periodic copies of the
# wave.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: find the planted bug -->
#
# <!-- point: Exercise 9.4 hands you a scheme that claims second order in time, and spectral accuracy in space. -->
#
# <!-- point: It may be of first order in $\tau$, of second order in $h$, or solve another equation. -->
#
# <!-- point: Which runs tell these faults apart, if a coefficient is off by only 0.1 per cent? -->
#
# <!-- skip -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 9.4 (computer, main).** Find the planted bug. You get a `scheme` for `rk.solve` that
# claims to be of second order in time and spectral in space. It has at most one fault. Design a
# convergence study on the solitary wave, and return
#
# - `"time"` if it is only of first order in $\tau$;
# - `"space"` if it is only of second order in $h$;
# - `"equation"` if it converges to the solution of another equation;
# - `"none"` if it is sound.
#
# A wrong coefficient may be off by as little as 0.1 per cent. The check tries eight schemes, so
# keep your runs short. To see how they behave, print your errors inside `find_bug`.
#
# </div>


# %% tags=["exercise"]
def find_bug(scheme):
    """Return "time", "space", "equation" or "none"."""
    raise NotImplementedError  # replace this line with your code


check("9.4", find_bug)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Use `rk.convergence_study`. Choose $N$ and $\tau$ so that a sound scheme shows only time error,
# well below $10^{-5}$. If halving $\tau$ then changes nothing, you have met a floor. Does refining
# the grid move it?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def find_bug(scheme):
#     def error(N, tau):
#         return rk.convergence_study(problems.soliton(), N, tau, scheme=scheme).errors[0]
#
#     base = error(128, 0.02)
#     rate_in_time = np.log2(base / error(128, 0.01))
#     if rate_in_time > 1.8:
#         return "none"
#     if rate_in_time > 0.7:
#         return "time"
#     rate_in_space = np.log2(base / error(256, 0.02))
#     return "space" if rate_in_space > 1 else "equation"
# ```
#
# ```python
# def mistyped(equation, grid, U, tau, forcing):
#     return rk.LCNMP()(rk.Equation(nonlinear=1.001), grid, U, tau, forcing)
#
#
# assert [find_bug(s) for s in (rk.LCNMP(), rk.LCFD(), mistyped)] == ["none", "space", "equation"]
# run = problems.soliton().solve(128, 0.02, scheme=mistyped)
# confirm("drift in its momentum", run.momentum / run.momentum[0] - 1, below=1e-12)
# ```
#
# Three runs are enough, if they are fine enough. With $\tau = 0.1$, the time error would be as
# large as the effect of the mistyped coefficient. The mistyped scheme keeps the momentum, and it
# would pass Exercise 9.2's test as well. Only the exact solution exposes it.
#
# </details>

# %% [markdown]
# Here are four suspects, each with the verdict of `find_bug`. In one of them, the coefficient of
# $uu_x$ is too large by `typo`. Change `typo = 0.002` to `typo = 5e-6`. Does it slip past you now?

# %% tags=["payoff"]
if solved("9.4", find_bug):
    typo = 0.002

    def with_typo(equation, grid, U, tau, forcing):
        return rk.LCNMP()(rk.Equation(nonlinear=1 + typo), grid, U, tau, forcing)

    suspects = {
        "LC-FD": rk.LCFD(),
        "$W = U^n$": unextrapolated,
        "a typo in $uu_x$": with_typo,
        "LCN-MP": rk.LCNMP(),
    }
    lengths = 0.25 / 2 ** np.arange(7)
    fig, ax = plt.subplots(figsize=(7, 3.8))
    for name, scheme in suspects.items():
        study = rk.convergence_study(problems.soliton(), 128, lengths, scheme=scheme)
        ax.loglog(lengths, study.errors, "o-", label=f'{name}: "{find_bug(scheme)}"')
    ax.set(xlabel=r"$\tau$", ylabel="maximum error on 128 points")
    fig.legend(loc="outside right center", title="your verdicts")
    show(fig, "Each fault shows in the error against the step, as a wrong slope or as a floor.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# That depends on your shortest step. The typo sets a floor of about 0.03 times its size, which is
# now $1.4 \times 10^{-7}$. At $\tau = 0.01$ the time error is twice as large, so a study that stops
# there still finds an order near 2. The curve leaves LCN-MP's only at the shortest steps. A
# convergence study can miss any fault whose effect is below the smallest error that it reaches.
#
# </details>

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - To measure one error, make the others negligible. LCN-MP is of second order in time, and
#   spectrally accurate in space.
# - Guess the step by the phase rule, and test it with a run at half that step.
# - A floor has a cause that you can test. In Table 2 it is the wave's tail, which the box cuts off.
# - On this smooth wave, LCN-MP is far more accurate than LC-FD with the same grid and step.
#
# <!-- show -->
#
# **Still open.** We were lucky to know an exact solution. [Lesson 10](10_convergence_2d.ipynb)
# shows how to make one when none is known.
#
# <!-- skip -->
#
# ## Further reading
#
# - C. Jiang, J. Cui, W. Cai and Y. Wang, *A novel linearized and momentum-preserving Fourier
#   pseudo-spectral scheme for the Rosenau-Korteweg de Vries equation*. Read its Section 5 beside
#   this lesson.
