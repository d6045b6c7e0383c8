# %% [markdown]
# # 11. Long runs
#
# So far we have measured errors after a short time. Conservation is meant to pay off over a long
# one. **What survives thousands of steps, what drifts, and what does a kept invariant do for the
# error?**
#
# **You will be able to** audit the invariants of any scheme, and tell round-off from real drift. On
# the way you rerun the experiments of the paper's Figures 1 and 2.
#
# **Builds on** the conserved momentum and the generators of
# [lesson 06](06_building_the_scheme.ipynb), and the finite-difference scheme LC-FD of
# [lesson 09](09_convergence_1d.ipynb).
#
# **Time:** about 110 minutes for the core and the main exercise, 11.4; 3¾ hours for all.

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

from rkdv_helpers import problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, reference_slope, show, space_time, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## The paper's two long runs
#
# The paper's Figure 1 follows the solitary wave on $[-50, 50]$ up to $t = 200$, with
# $h = \tau = 0.1$. Its Figure 2 is two-dimensional. It takes $p = 2$ and starts from
# $u_0 = 0.1\,(1 + \sin 3x \sin 5y)$ on $[0, 2\pi]^2$, with $50 \times 50$ points and the same step.
# We run both with LCN-MP and with LC-FD. (We have seen only the captions of the paper's figures, so
# ours may look different.)
#
# <!-- slide: Figure 1: the wave survives 2,000 steps -->
#
# <!-- point: LCN-MP on a periodic box, with the grid spacing $h = 0.1$ and the step $\tau = 0.1$. -->

# %%
line, plane = {}, {}
for name, scheme in [("LCN-MP", rk.LCNMP()), ("LC-FD", rk.LCFD())]:
    line[name] = problems.soliton().solve(1000, 0.1, t_end=200, scheme=scheme, save_every=10)
    plane[name] = problems.example_2().solve(50, 0.1, t_end=200, scheme=scheme, save_every=20)

# %% tags=["drawing"]
# Draw LCN-MP's wave in space and time.
fig, ax = plt.subplots(figsize=(6, 3.4))
space_time(ax, line["LCN-MP"])
show(fig, "The solitary wave in space and time. It crosses the box in straight, even bands.")

# %% [markdown]
# The bands are straight and of even width, so the wave keeps its speed and its shape.
#
# Now for the momentum, $P^n = \|U^n\|_h^2 + |U^n|_{2,h}^2$. We measure its *relative drift*,
# $|P^n/P^0 - 1|$.
#
# <!-- slide: Figures 1 and 2: the drift of the momentum -->
#
# <!-- point: The relative drift is $|P^n/P^0 - 1|$, with $P^n = \|U^n\|_h^2 + |U^n|_{2,h}^2$. -->
#
# <!-- point: LCN-MP's is round-off. Why is that of the finite-difference scheme LC-FD larger? -->


# %%
def drift(values):
    return np.abs(np.array(values) / values[0] - 1)


print(f"initial momentum in 2D: {plane['LCN-MP'].momentum[0]:.2f}")


# %% tags=["drawing"]
# Draw the drift of the momentum in both runs, and test its size.
fig, axes = plt.subplots(1, 2, sharey=True)
for ax, title, runs in zip(axes, ("Figure 1: 1D", "Figure 2: 2D"), (line, plane), strict=True):
    for style, (name, run) in zip(("-", "--"), runs.items(), strict=True):
        ax.semilogy(run.times[1:], np.maximum(drift(run.momentum)[1:], 1e-16), style, label=name)
    ax.set(xlabel="$t$", title=title)
axes[0].set_ylabel("relative drift of $P$")
axes[0].legend()
show(fig, "The drift of the momentum is round-off for LCN-MP, and far larger for LC-FD.")

with claim("The initial momentum in 2D is the paper's 114.59"):
    assert abs(plane["LCN-MP"].momentum[0] - 114.59) < 0.005
with claim("LCN-MP keeps the momentum to round-off"):
    for runs in (line, plane):
        assert drift(runs["LCN-MP"].momentum).max() < 1e-12
with claim("LC-FD's drift is many powers of ten larger"):
    assert drift(line["LC-FD"].momentum).max() > 1e-9
    assert drift(plane["LC-FD"].momentum).max() > 1e-11

# %% [markdown]
# The initial momentum in 2D is the paper's 114.59. LCN-MP keeps the momentum to round-off, as lesson
# 06 proved. LC-FD's drift is many powers of ten larger, and the paper reports such a gap too. Yet
# the C in LC-FD stands for *conservative*. How can both be true?
#
# ## What LC-FD conserves
#
# <!-- slide: LC-FD has a momentum of its own -->
#
# <!-- show -->
#
# Recall the scheme. It uses the three-point Laplacian $\Delta_h$, and an antisymmetric matrix
# $\mathbb{D}_h$ built from central differences:
#
# $$
# \begin{aligned}
# &(I + \Delta_h^2)\,\frac{U^{n+1} - U^{n-1}}{2\tau} \\[1ex]
# &\quad + \mathbb{D}_h(U^n)\,\frac{U^{n+1} + U^{n-1}}{2} = 0.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# As in lesson 06's proof, the inner product with $U^{n+1} + U^{n-1}$ removes the second
# term. What is left says that $P_{\text{FD}}^{n+1} = P_{\text{FD}}^{n-1}$, where
#
# $$
# P_{\text{FD}}^n = \|U^n\|_h^2 + \|\Delta_h U^n\|_h^2.
# $$
#
# The first step gives $P_{\text{FD}}^1 = P_{\text{FD}}^0$ in the same way. So LC-FD keeps a
# momentum of its own, with the finite-difference Laplacian in place of the spectral one. Let us
# measure both schemes by $P_{\text{FD}}$.


# %%
def fd_momentum(grid, U):
    laplacian = 0
    for axis, h in enumerate(grid.h):
        laplacian += (np.roll(U, 1, axis) - 2 * U + np.roll(U, -1, axis)) / h**2
    return grid.norm(U) ** 2 + grid.norm(laplacian) ** 2


def fd_drift(run):
    return drift([fd_momentum(run.grid, U) for U in run.states]).max()


# %% tags=["drawing"]
# Print each scheme's drift of the finite-difference momentum, and test it.
for title, runs in [("1D", line), ("2D", plane)]:
    print(f"{title}, LCN-MP: drift of P_FD {fd_drift(runs['LCN-MP']):.0e}")
    confirm(f"{title}, LC-FD:  drift of P_FD", fd_drift(runs["LC-FD"]), below=1e-12)

with claim("Each scheme keeps its own momentum ... and the other's only approximately"):
    assert fd_drift(line["LCN-MP"]) > 1e-11 and fd_drift(plane["LCN-MP"]) > 1e-11
with claim("LC-FD keeps a momentum of its own, with the finite-difference Laplacian"):
    for run in (line["LC-FD"], plane["LC-FD"]):
        packaged = run.equation.momentum(run.grid, run.final, finite_difference=True)
        assert abs(packaged / fd_momentum(run.grid, run.final) - 1) < 1e-12

# %% [markdown]
# <!-- slide: Round-off, or real drift? -->
#
# <!-- point: Measured by $P_{\text{FD}}$, the roles swap. A comparison must say which momentum it measures. -->
#
# The roles have swapped. Each scheme keeps its own momentum to twelve digits, and the other's only
# approximately. So a comparison must say which momentum it measures.
#
# <!-- show -->
#
# We have met two kinds of drift, and a second, finer run tells them apart.
#
# - **Round-off** adds roughly $10^{-16}$ in each step, or more if the linear system is solved less
#   accurately. These errors have either sign, so they partly cancel. Refining does not reduce them.
# - **Real drift** comes from the method. It shrinks like a power of $h$ or $\tau$.
#
# ## The mass
#
# The equation has a second invariant, the mass $\int u\,dx$. On the grid it is
# $Q^n = \langle U^n, \mathbf{1}\rangle_h$, where $\mathbf{1}$ is a vector of ones. None of the
# paper's theorems mentions it. Does LCN-MP keep it?
#
# From here on we use 96 points, and an exact solution that wraps around the box. The plot divides
# the change in mass by $\tau^2$. Predict which part of the curve will stay the same when you
# shorten the step.
#
# <!-- slide: LCN-MP loses mass, $Q^n = \langle U^n, \mathbf{1}\rangle_h$ -->
#
# <!-- point: Which part of this curve will stay the same with a shorter step? -->

# %%
soliton, N = problems.soliton(periodic=True), 96


# %% tags=["drawing"]
# Draw the change in mass for a chosen step.
def draw_mass(tau):
    run = soliton.solve(N, tau, t_end=40, save_every=1)
    fig, ax = plt.subplots(figsize=(6, 3.3))
    ax.plot(run.times, (run.mass - run.mass[0]) / tau**2)
    ax.set(xlabel="$t$", ylabel=r"$(Q^n - Q^0)\,/\,\tau^2$")
    ax.update_datalim([(0, -0.043)])  # the same scale for every step
    ax.autoscale_view()
    show(fig, "The change in mass, over the step squared: a jump at the start, then a steady leak.")


explore(draw_mass, tau=slider("step τ", [0.05, 0.1, 0.2, 0.5, 1], default=0.5))

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# LCN-MP does not keep the mass. The jump at the start keeps its height in this plot, so it is
# $O(\tau^2)$. The slope of the leak that follows is proportional to $\tau$. We divided by $\tau^2$,
# so the mass lost per unit of time is $O(\tau^3)$.
#
# </details>
#
# <!-- step -->
#
# <!-- point: The first step's jump: it is $O(\tau^2)$. The leak is $O(\tau^3)$ per unit time. -->
#
# The mass falls with a jump in the first step, and then leaks away steadily. The cause is that the
# step uses an extrapolated guess $W$ in place of the true midpoint, as an optional section shows.
#
# A linear step does not have to lose mass. [Lesson 14](14_other_ways_to_conserve.ipynb) derives one
# that keeps both invariants, and we shall borrow it as `rk.LCNMP(keep_mass=True)`.
#
# <!-- skip -->
#
# **A place to pause.** You now know which invariants LCN-MP and LC-FD keep, and how to tell
# round-off from real drift.
#
# ## How the error grows
#
# <!-- slide: A rival that lets the momentum drift -->
#
# <!-- point: Heun's method for the system $dU/dt = f(U)$ on the grid is explicit, and of second order: -->
#
# To see what conservation is worth, we need a rival that has the same order and the same grid, but
# lets the momentum drift. On the grid, our equation is a system $dU/dt = f(U)$. *Heun's method*
# averages the slopes $f$ at the two ends of an Euler step:
#
# $$
# \begin{aligned}
# U^* &= U^n + \tau f(U^n), \\
# U^{n+1} &= U^n + \frac{\tau}{2}\big(f(U^n) + f(U^*)\big).
# \end{aligned}
# $$
#
# We write it as a generator, for $p = 1$ and no forcing. The slope
# $f(U) = -(I + \mathbb{A}^2)^{-1}\,\mathbb{D}(U)\,U$ is computed mode by mode, as in
# [lesson 07](07_solving_it_fast.ipynb). `equation.symbols(grid)` returns the factors by which the
# linear operators multiply each Fourier mode.


# %%
def heun(equation, grid, U, tau, forcing):
    M, S, L = equation.symbols(grid)  # I + A^2, B + L_h and L_h, mode by mode

    def f(U):
        U_hat = grid.fft(U)
        nonlinear = (grid.fft(U * grid.ifft(L * U_hat)) + L * grid.fft(U * U)) / 3
        return -grid.ifft((S * U_hat + nonlinear) / M)

    while True:
        slope = f(U)
        U = U + tau / 2 * (slope + f(U + tau * slope))
        yield U


# %% [markdown]
# We run Heun's method, LCN-MP and its variant `keep_mass` with $\tau = 0.25$ up to $t = 3200$, which
# is about 38 laps of the box. This takes several seconds.
#
# <!-- point: It keeps the mass, since every slope $f(U)$ sums to zero, but not the momentum. -->
#
# <!-- point: We race it against LCN-MP on the solitary wave, with $\tau = 0.25$, for 38 laps of the box. The variant `keep_mass` keeps both invariants. -->


# %%
def long_run(scheme, tau=0.25, t_end=3200):
    return soliton.solve(N, tau, t_end, scheme=scheme, save_every=40, progress=False)


schemes = {"Heun": heun, "LCN-MP": rk.LCNMP(), "keep_mass": rk.LCNMP(keep_mass=True)}
long = {name: long_run(scheme) for name, scheme in schemes.items()}

# %% [markdown]
# To watch the race, we travel with the exact wave at its speed $c$. In this *moving frame* the exact
# wave stands still, so any motion that you see is error. We shift each state back by $ct$, which
# multiplies its Fourier coefficient of wavenumber $k$ by $e^{ikct}$.
#
# Watch each crest, and the momentum above it.
#
# <!-- slide: Two crests part from the exact wave -->
#
# <!-- point: We travel with the exact wave (dashed). Heun's wave gains momentum, and runs ahead ever faster. -->


# %%
def in_moving_frame(run, every=1):
    grid, times, states = run.grid, run.times[::every], run.states[::every]
    c = rk.solitary_wave(run.equation).speed
    shifts = np.exp(1j * np.outer(c * times, grid.wavenumbers()))
    return rk.Run(run.equation, grid, times, grid.ifft(shifts * grid.fft(states)))


# %%
movie(
    {name: in_moving_frame(long[name], every=8) for name in ("LCN-MP", "Heun")},
    "Seen from the exact wave, Heun's crest runs ahead ever faster, while LCN-MP's lags a little.",
    exact=lambda x, t: soliton.exact(x, 0),
    still=3200,
    xlim=(-20, 35),
    xlabel="$x - ct$",
)

# %% [markdown]
# Both waves keep their shape well, but not their place. Heun's wave gains momentum, grows a little
# taller, and runs ahead ever faster. LCN-MP's wave falls slowly behind.
#
# Now we measure the error. The bound of [lesson 08b](08b_error_estimate.ipynb) would allow it to
# grow exponentially.
#
# <!-- slide: Over 38 laps, conservation pays -->
#
# <!-- point: Up to $t = 3200$, the error grows about linearly if the momentum is kept. -->

# %%
other_steps = []  # Heun's method is run again with each of these steps
reruns = {f"Heun, τ = {tau:g}": long_run(heun, tau) for tau in other_steps}

# %% tags=["drawing"]
# Draw the error of each run against time, and test how it grows.
fig, ax = plt.subplots(figsize=(6, 3.6))
styles = {"Heun": "C1--", "LCN-MP": "C0-", "keep_mass": "C2-."}
errors = {name: soliton.errors(run) for name, run in (long | reruns).items()}
for name, run in (long | reruns).items():
    ax.loglog(run.times[1:], errors[name][1:], styles.get(name, "C3-"), label=name)
t = long["Heun"].times
reference_slope(ax, t[-1] * np.array([1 / 16, 1]), errors["keep_mass"][-1] / 32, 1, "slope 1")
ax.set(xlabel="$t$", ylabel="maximum error")
ax.legend()
show(fig, "Error against time. Heun's bends upwards, while the other two grow about linearly.")


def growth(times, error, start, end):
    """Return the slope of a curve in this plot, between two times."""
    window = (times >= start) & (times <= end)
    return np.polyfit(np.log(times[window]), np.log(error[window]), 1)[0]


with claim("Heun's wave gains momentum, grows a little taller, and runs ahead"):
    seen = in_moving_frame(long["Heun"])
    assert seen.momentum[-1] > seen.momentum[0]
    assert seen.final.max() > seen.states[0].max()
    crests = np.unwrap(seen.grid.coords[0][seen.states.argmax(axis=1)], period=seen.grid.lengths[0])
    assert crests[-1] > crests[0], f"its crest has moved by {crests[-1] - crests[0]:.1f}"
with claim("The errors of the two conservative schemes grow about linearly"):
    for name in ("LCN-MP", "keep_mass"):
        slope = growth(t, errors[name], t[-1] / 8, t[-1] / 2)
        assert abs(slope - 1) <= 0.2, f"{name} has the slope {slope:.2f}"
with claim("Heun's error bends upwards"):  # wherever the bend lies, which depends on the step
    slope = max(growth(t, errors["Heun"], end / 4, end) for end in t[-1] / np.arange(1, 9))
    assert slope > 1.35, f"its steepest slope is {slope:.2f}"
with claim("It levels off only because it has reached the height of the wave"):
    assert errors["Heun"].max() > 0.5, f"Heun's error reaches {errors['Heun'].max():.2f}"
with claim("LCN-MP's error stays below 0.1"):
    assert errors["LCN-MP"].max() < 0.1, f"it reaches {errors['LCN-MP'].max():.2f}"
with claim("The scheme keep_mass keeps both invariants to round-off"):
    last = long["keep_mass"]
    assert drift(last.mass).max() < 1e-11 and drift(last.momentum).max() < 1e-11

# %% [markdown]
# The errors of the two conservative schemes grow about linearly, and LCN-MP's error stays below 0.1.
# Heun's error bends upwards. It levels off only because it has reached the height of the wave.
#
# <!-- slide: A drifting invariant changes the speed -->
#
# <!-- show -->
#
# Nearly all of this error is in the wave's position. The explanation goes back to de Frutos and
# Sanz-Serna.
#
# - Every scheme gets the speed slightly wrong, by some amount $a$. So the position error grows like
#   $at$.
# - Our wave belongs to a family in which taller waves are faster. A scheme that steadily gains
#   momentum makes the wave taller, and so faster.
# - The speed error is then $a + bt$, for some constant $b$, and the position error is
#   $at + bt^2/2$.
#
# <!-- step -->
#
# <!-- point: Conservation does not remove $a$. A small drift does not show a small position error. -->
#
# The scheme `keep_mass` keeps both invariants to round-off, and still its error grows. A shifted
# wave has exactly the same invariants as the true one. So **a small drift does not show that the
# position error is small**. Conservation does not remove $a$. To make $a$ small, take a shorter
# step; the phase rule, as used in [lesson 09](09_convergence_1d.ipynb), gives a first guess at it.
#
# **Try it.** Change `other_steps = []` to `other_steps = [0.125]`, and choose Run All. This adds
# Heun's method with half the step to the plot. Does the shorter step straighten Heun's curve, or does
# it only put off the bend?
#
# <details>
# <summary>Answer</summary>
#
# It only puts off the bend. At first the new curve lies about four times lower, as the order 2
# predicts. But it steepens too, and at the end its slope is about 1.5.
#
# Half the step divides $a$ by about 4. It divides the gain of momentum, and so $b$, by about 8. The
# term $bt^2/2$ therefore overtakes $at$ about twice as late.
#
# </details>
#
# All this is evidence about one solitary wave, up to $t = 3200$. It is not a theorem, and **linear
# growth has a horizon**. In the end the speed can drift away even with `keep_mass`, as the last
# optional section shows with a long step.
#
# ## Measuring the speed error (optional)
#
# To measure $a$ and $b$, we need the wave's position. A shift by $d$ multiplies the Fourier
# coefficient of $e^{2\pi ix/100}$ by $e^{-2\pi id/100}$, so we can read $d$ from the angle of that
# coefficient. We use $U^2$ in place of $U$, so that small ripples hardly count. If $d$ is the
# position error, then $d/t$ should be the straight line $a + bt/2$. We fit that line.
#
# <!-- slide: Invariants shrink $b$, but they leave $a$ -->
#
# <!-- point: The position error is $d \approx at + bt^2/2$. $P$ is the momentum, and $Q$ the mass. -->
#
# <!-- point: LCN-MP's $b$ is about fifty times smaller than Heun's. Keeping $Q$ too shrinks it again. -->
#
# <!-- point: The last row keeps both, yet it lags. A shifted wave has the same invariants. -->


# %%
def position_errors(run):
    grid = run.grid
    exact = np.array([soliton.exact(grid.coords[0], t) for t in run.times])
    angles = np.angle(grid.fft(exact**2)[:, 1] / grid.fft(run.states**2)[:, 1])
    return np.unwrap(angles) * grid.lengths[0] / (2 * np.pi)


def speed_error(run):
    late = run.times > min(400, run.times[-1] / 3)  # leave out the start, where the wave settles
    slope, a = np.polyfit(run.times[late], position_errors(run)[late] / run.times[late], 1)
    return a, 2 * slope


# %% tags=["drawing", "result"]
# Tabulate the drifts, the fitted a and b, and the last position error, and test them.
print(f"{'':10}{'drift of P':>12}{'drift of Q':>12}{'a':>10}{'b':>10}{'last d':>8}")
for name, run in long.items():
    drifts = [drift(values).max() for values in (run.momentum, run.mass)]
    P_text, Q_text = (f"{size:.0e}" if size > 1e-11 else "round-off" for size in drifts)
    a, b = speed_error(run)
    print(f"{name:10}{P_text:>12}{Q_text:>12}{a:10.1e}{b:10.1e}{position_errors(run)[-1]:8.1f}")

with claim("For LCN-MP, b is some fifty times smaller"):
    b = {name: speed_error(run)[1] for name, run in long.items()}
    assert b["Heun"] > -40 * b["LCN-MP"] > 0
with claim("the step that keeps both invariants shrinks b much further"):
    b = {name: speed_error(run)[1] for name, run in long.items()}
    assert abs(b["LCN-MP"]) > 20 * abs(b["keep_mass"])
with claim("shrinks b much further, to about 10^{-9}"):
    assert abs(speed_error(long["keep_mass"])[1]) < 2e-9
with claim("that step's wave still lags by 0.8"):
    lag = -position_errors(long["keep_mass"])[-1]
    assert 0.7 < lag < 0.9, f"it lags by {lag:.2f}"
with claim("Nearly all of this error is in the wave's position"):
    last = long["keep_mass"]
    moved = soliton.exact(last.grid.coords[0] - position_errors(last)[-1], last.times[-1])
    share = np.abs(last.final - moved).max() / soliton.errors(last)[-1]
    assert share < 0.1, f"a shift leaves {share:.0%} of the error of keep_mass"

# %% [markdown]
# Heun's momentum drifts by 8 per cent, and its wave ends up 16 units ahead. For LCN-MP, $b$ is some
# fifty times smaller. What remains comes from the leak of mass: the step that keeps both invariants
# shrinks $b$ much further, to about $10^{-9}$. Yet that step's wave still lags by 0.8, nearly as much
# as LCN-MP's.

# %% [markdown]
# ## Where the mass goes (optional)
#
# <!-- slide: Where the mass goes -->
#
# <!-- point: The step for $p = 1$, with the midpoint $V = (U^n + U^{n+1})/2$ and its guess $W$: -->
#
# Why does LCN-MP lose mass? Its step for $p = 1$ contains the midpoint $V = (U^n + U^{n+1})/2$,
# and the extrapolated guess $W$ of that midpoint:
#
# $$
# \begin{aligned}
# &(I + \mathbb{A}^2)\,\frac{U^{n+1} - U^n}{\tau} + (\mathbb{B} + \mathbb{L}_h)\,V \\[1ex]
# &\quad + \frac{W\cdot\mathbb{L}_hV + \mathbb{L}_h(W\cdot V)}{3} = 0.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# The matrices $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ are derivatives, and a derivative sums
# to zero over the grid. So the inner product with $\mathbf{1}$ leaves only
#
# $$
# Q^{n+1} - Q^n = -\frac{\tau}{3}\,\langle W, \mathbb{L}_h V\rangle_h.
# \tag{1}
# $$
#
# <!-- point: This would vanish for $W = V$. Another linear step, `keep_mass=True`, keeps the mass. -->
#
# Since $\mathbb{L}_h$ is antisymmetric, this would vanish for $W = V$. Mass is lost because $W$ is
# only a guess, and the poorest guess is $W = U^0$ in the first step.
#
# Equation (1) gives the change in mass in every step. The guess is off by $O(\tau)$ in the first
# step, and by $O(\tau^2)$ later. So the jump has the order 2, and the leak per unit of time has at
# least that order. For this wave the leak has the order 3, as we measure here.

# %% tags=["drawing"]
# Measure the orders of the jump and the leak, and test them and equation (1).
masses = [soliton.solve(N, tau, t_end=20, save_every=1).mass for tau in (0.2, 0.1)]
losses = np.array([(Q[1] - Q[0], Q[-1] - Q[len(Q) // 2]) for Q in masses])
jump_order, leak_order = np.log2(losses[0] / losses[1])
print(f"order of the jump {jump_order:.1f}, of the leak {leak_order:.1f}")

with claim("the jump has the order 2"):
    assert abs(jump_order - 2) < 0.1
with claim("For this wave the leak has the order 3"):
    assert abs(leak_order - 3) < 0.1
with claim("Equation (1) gives the change in mass in every step"):
    for tau in (0.2, 0.1):
        run = soliton.solve(N, tau, t_end=20, save_every=1)
        U = run.states
        pairs = zip([U[0], *(1.5 * U[1:-1] - 0.5 * U[:-2])], (U[1:] + U[:-1]) / 2, strict=True)
        predicted = [-tau / 3 * run.grid.inner(W, run.grid.derivative(V)) for W, V in pairs]
        assert np.abs(np.diff(run.mass) - predicted).max() < 1e-12

# %% [markdown]
# ## How long does it last? (optional)
#
# With the much longer step $\tau = 2$, we can afford to watch the linear growth end. For comparison
# we also use `corrector=True`, an option that improves the guess $W$.
#
# <!-- slide: Linear growth has a horizon -->
#
# <!-- point: Here $\tau = 2$, and both runs keep both invariants. The corrector improves the guess $W$. -->

# %%
coarse = {}
for corrector in (False, True):
    scheme = rk.LCNMP(keep_mass=True, corrector=corrector)
    coarse[corrector] = soliton.solve(64, 2, 4800, scheme=scheme, save_every=10, progress=False)

# %% tags=["drawing"]
# Draw the speed error over successive windows of time, and test it and the invariants.
fig, ax = plt.subplots(figsize=(6, 3.3))
speeds = {}
for corrector, style, label in [
    (False, "C2o-", "keep_mass"),
    (True, "C3s--", "keep_mass and corrector"),
]:
    run = coarse[corrector]
    ends = np.linspace(0, len(run.times) - 1, 7).astype(int)  # of six windows
    t = run.times[ends]
    speeds[corrector] = np.diff(position_errors(run)[ends]) / np.diff(t)
    ax.plot((t[1:] + t[:-1]) / 2, speeds[corrector], style, label=label)
ax.axhline(0, color="0.35", linewidth=0.8)
ax.set(xlabel="$t$", ylabel="speed error")
ax.legend()
show(fig, "With a long step the speed error grows in the end, unless the corrector is used.")

with claim("both invariants are still kept"):
    for run in coarse.values():
        assert drift(run.mass).max() < 1e-11 and drift(run.momentum).max() < 1e-11
with claim("the speed error is steady at first, but then it more than triples"):
    assert abs(speeds[False][1] / speeds[False][0] - 1) < 0.1
    assert speeds[False][-1] / speeds[False][0] > 3
with claim("With the corrector it starts larger, but it stays steady"):
    change = np.abs(speeds[True] / speeds[True][0] - 1).max()
    assert change <= 0.1, f"the speed error changes by {change:.0%}"

# %% [markdown]
# Without the corrector, the speed error is steady at first, but then it more than triples, although
# both invariants are still kept. With the corrector it starts larger, but it stays steady. That
# points to the extrapolation of $W$ as the cause. [Lesson 16](16_stability.ipynb) shows how the
# extrapolation can make ripples grow, and derives the corrector.
#
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 11.1 (pencil, warm-up).** A wave of fixed shape $\phi$ has the speed error $a + bt$.
# Estimate its maximum error while the displacement is small. When does the $b$ term take over?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Integrate the speed, and use $\phi(x - d) - \phi(x) \approx -d\,\phi'(x)$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The displacement is $d = at + bt^2/2$, and the error about $|d|\max|\phi'|$. The two terms are
# equal in size at $t = 2|a/b|$. A shorter run cannot show what conservation is worth.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 11.2 (computer, after the optional sections).** Generalise equation (1) to any power
# $p$, for which the nonlinear term is
# $\big(W^p\cdot\mathbb{L}_hV + \mathbb{L}_h(W^p\cdot V)\big)/(p + 2)$. Return the change in
# mass, in one dimension. For $p = 2$, would $W = V$ make it vanish?
#
# </div>


# %% tags=["exercise"]
def mass_change(grid, W, V, tau, p):
    """Return Q^{n+1} - Q^n."""
    raise NotImplementedError  # replace this line with your code


check("11.2", mass_change)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Only $\operatorname{diag}(W^p)\,\mathbb{L}_h$ survives the sum. Use `grid.inner` and
# `grid.derivative`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def mass_change(grid, W, V, tau, p):
#     return -tau / (p + 2) * grid.inner(W**p, grid.derivative(V))
# ```
#
# Not exactly. The integral of $v^2 v_x$ is zero, but the grid sum
# $\langle V^2, \mathbb{L}_h V\rangle_h$ differs from it by aliasing. Antisymmetry helps only for
# $p = 1$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 11.3 (computer).** Can Heun's method be repaired? Multiply `U` by a positive number so
# that its momentum, `equation.momentum(grid, U)`, becomes `P0`. Heun's method keeps the mass. Will
# it still do so, if you rescale after every step?
#
# </div>


# %% tags=["exercise"]
def rescale(equation, grid, U, P0):
    """Return the multiple of U whose momentum is P0."""
    raise NotImplementedError  # replace this line with your code


check("11.3", rescale)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The momentum is quadratic in $U$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def rescale(equation, grid, U, P0):
#     return U * np.sqrt(P0 / equation.momentum(grid, U))
# ```
#
# ```python
# def rescaled(equation, grid, U, tau, forcing):
#     P0 = equation.momentum(grid, U)
#     while True:
#         U = rescale(equation, grid, next(heun(equation, grid, U, tau, forcing)), P0)
#         yield U
#
#
# mass = soliton.solve(N, 0.25, 320, scheme=rescaled).mass
# print(f"relative change in mass {mass[-1] / mass[0] - 1:.1e}")
# assert 0.003 < 1 - mass[-1] / mass[0] < 0.004
# ```
#
# The mass now leaks, five times as fast as with LCN-MP. Heun's step raises the momentum, so the
# factor is below 1, and it multiplies the mean of $U$ along with everything else.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 11.3b (computer, after the optional sections).** Keep both invariants. Write a scheme
# that takes one step of `heun`, and then rescales only the deviation $U - m$ from the mean $m$, so
# that the momentum returns to its initial value. Repeat the long run up to $t = 1200$. What becomes
# of $a$ and $b$?
#
# </div>


# %% tags=["exercise"]
def repaired(equation, grid, U, tau, forcing):
    """Yield U^1, U^2, ... for p = 1 without forcing, keeping the mass and the momentum."""
    raise NotImplementedError  # replace this line with your code


check("11.3b", repaired)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# `next(heun(equation, grid, U, tau, forcing))` is one step from `U`. Constants are orthogonal to
# $U - m$, so $P(U) = P(m) + P(U - m)$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def repaired(equation, grid, U, tau, forcing):
#     m = U.mean()
#     target = equation.momentum(grid, U - m)
#     while True:
#         deviation = next(heun(equation, grid, U, tau, forcing)) - m
#         U = m + deviation * np.sqrt(target / equation.momentum(grid, deviation))
#         yield U
# ```
#
# ```python
# run = long_run(repaired, t_end=1200)
# confirm("drift in mass and momentum", [drift(run.mass), drift(run.momentum)], below=1e-11)
# a, b = speed_error(run)
# print(f"a = {a:.0e}, b = {b:.0e}")
# assert abs(b) < 2.5e-8 and a > 7e-4
# ```
#
# Now $b$ is over a hundred times smaller than Heun's, while $a$ is much as before. So over this
# run, the slow growth is due to the invariants, and an explicit method can have it too. The
# momentum also bounds this scheme's solution for every $\tau$.
#
# </details>

# %% [markdown]
# <!-- slide: Exercise: audit a scheme -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 11.4 (computer, main).** Audit a scheme. Run it on `problem` up to `t_end` with `N`
# points, once with the step `tau` and once with half of it. In each run, find the *largest*
# relative drift over all steps, for the mass and for the momentum. Return the two observed orders
# in $\tau$, that of the mass first.
#
# Report `np.inf` for an invariant whose drift is round-off in both runs, that is, below $10^{-14}$
# times that run's number of steps.
#
# </div>


# %% tags=["exercise"]
def audit(problem, scheme, N, tau, t_end):
    """Return the order of the drift in mass, and that of the drift in momentum."""
    raise NotImplementedError  # replace this line with your code


check("11.4", audit)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# `problem.solve(N, tau, t_end, scheme=scheme, save_every=1)` returns a run with the arrays `mass`
# and `momentum`. Our function `drift` turns each into relative drifts. Take their maximum, since a
# drift may return to zero by the end.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def audit(problem, scheme, N, tau, t_end):
#     runs = [problem.solve(N, dt, t_end, scheme=scheme, save_every=1) for dt in (tau, tau / 2)]
#     round_off = np.array([1e-14 * (len(run.times) - 1) for run in runs])
#     orders = []
#     for series in ([run.mass for run in runs], [run.momentum for run in runs]):
#         drifts = np.array([np.abs(values / values[0] - 1).max() for values in series])
#         if np.all(drifts < round_off):
#             orders.append(np.inf)
#         else:
#             orders.append(np.log2(drifts[0] / drifts[1]))
#     return orders
# ```
#
# The threshold grows with the number of steps, because round-off accumulates. Without a threshold,
# the audit would divide one round-off error by another, and report a meaningless order.
#
# </details>

# %% [markdown]
# <!-- skip -->
#
# Each panel below has the audit of one scheme as its title. It shows the path of that scheme's wave
# up to $t = 1200$, with $\tau = 0.5$. We use the moving frame again, so the exact crest follows the
# dashed line. The cell takes a few seconds.

# %% tags=["payoff"]
if solved("11.4", audit):
    audited = {"Heun": heun, "LC-FD": rk.LCFD(), "LCN-MP": rk.LCNMP()}
    audited["keep_mass"] = rk.LCNMP(keep_mass=True)
    orders = {name: audit(soliton, scheme, N, 0.05, 10) for name, scheme in audited.items()}
    paths = {name: in_moving_frame(long_run(scheme, 0.5, 1200)) for name, scheme in audited.items()}

    fig, axes = plt.subplots(1, len(paths), sharey=True, figsize=(8, 4.2), layout="constrained")
    for ax, (name, run) in zip(axes, paths.items(), strict=True):
        mass, momentum = ("kept" if np.isinf(q) else f"order {q:z.1f}" for q in orders[name])
        (x,), heights = run.grid.coords, np.linspace(0.05, 0.65, 13)
        bands = ax.contourf(x, run.times, run.states, heights, cmap="Reds", extend="max")
        ax.axvline(0, color="k", linestyle="--", linewidth=1)
        ax.set_title(f"{name}\nmass: {mass}\nmomentum: {momentum}", fontsize="small")
        ax.set(xlabel="$x - ct$", xlim=(-35, 35))
        ax.grid(False)
    axes[0].set_ylabel("$t$")
    fig.colorbar(bands, ax=axes, label="$u$")
    show(fig, "Four audits, each above the path of that scheme's wave in the moving frame.")

# %% [markdown]
# Two of the schemes let the momentum drift, but only one of the paths bends visibly. Why? And what
# does the order 0 mean?
#
# <details>
# <summary>Answer</summary>
#
# Heun's method keeps the mass, because every slope $f(U)$ sums to zero. But its momentum grows
# steadily, so its wave speeds up and its path bends. This drift has the order 3, which is better than
# the order of the error. On $y' = i\omega y$, one step multiplies $|y|^2$ by $1 + (\omega\tau)^4/4$,
# and there are $1/\tau$ steps per unit time.
#
# LC-FD's drift of the momentum has the order 0, so it is real, but it is not due to $\tau$. It comes
# from the gap between $P$ and $P_{\text{FD}}$, which only a finer grid closes. That gap depends only
# on the shape of the wave. Since $P_{\text{FD}}$ is kept and the shape hardly changes, this drift does
# not pile up, and the path is nearly straight. It slants because the speed is wrong from the start,
# which no audit of invariants can show.
#
# The mass of LC-FD drifts too, here with an order between 2 and 3. For LCN-MP, the order 2 of the mass
# is that of the jump in the first step. Its leak is too slow to bend the path visibly.
#
# </details>
#
# **Try it.** If you have solved Exercise 11.3b, change `"Heun": heun` to `"repaired": repaired` in
# the cell above. What becomes of the bend?
#
# <details>
# <summary>Answer</summary>
#
# The audit finds both invariants kept, and the path is nearly straight. It still slants to the right,
# because the repair leaves the speed error $a$.
#
# </details>

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - LCN-MP keeps the spectral momentum, and LC-FD keeps the finite-difference one.
# - LCN-MP loses mass, but another linear step keeps it.
# - For a solitary wave, a drifting invariant adds a $t^2$ term to the position error. Keeping the
#   invariants removes that term for a long time, though not for ever. It leaves the term in $t$.
#
# <!-- show -->
#
# **Still open.** We have watched a single wave of a single equation.
# [Lesson 12](12_wider_family.ipynb) changes the equation, and lets waves collide.
#
# <!-- skip -->
#
# ## Further reading
#
# - H. Ranocha, M. Quezada de Luna and D. I. Ketcheson, *On the rate of error growth in time for
#   numerical solutions of nonlinear dispersive wave equations* (2021). Linear against quadratic
#   growth, for several equations.
