# %% [markdown]
# # 07. Solving it fast
#
# Each step of [lesson 06](06_building_the_scheme.ipynb) solves a dense system, at a cost of about
# $N^3$ operations for $N$ grid points. An FFT costs only about $N \log N$. **Can a few FFTs take a
# step of LCN-MP?**
#
# **You will be able to** code the paper's FFT iteration in two dimensions, and predict how fast it
# converges.
#
# **Builds on** the symbols of [lesson 03](03_two_dimensions.ipynb) and the midpoint system of
# lesson 06.
#
# **Time:** about 130 minutes for the core and the main exercise, 7.4, with its second half 7.4b;
# 4½ hours for all.

# %% tags=["setup"]
# Set-up: import NumPy and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

from functools import partial
from itertools import cycle
from timeit import repeat

import matplotlib.pyplot as plt
import numpy as np
import scipy.signal
import scipy.sparse.linalg

from rkdv_helpers import matrices, norms
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## An easy part and a hard part
#
# <!-- slide: Split the matrix into an easy and a hard part -->
#
# <!-- point: A step solves $(C + E)\,V = MU^n$ for the midpoint $V$. With lesson 06's matrices and extrapolated state $W$, -->
#
# Write $V = U^{n+1/2}$ for the unknown midpoint, and $W$ for the extrapolated state. A step solves
# $(C + E)\,V = MU^n$ and then sets $U^{n+1} = 2V - U^n$. Here we have split lesson 06's matrix into
# two parts:
#
# $$
# \begin{aligned}
# C &= M + \frac{\tau}{2}(\mathbb{B} + \mathbb{L}_h), \\
# E &= \frac{\tau}{2}\,
#   \frac{\operatorname{diag}(W^p)\,\mathbb{L}_h + \mathbb{L}_h \operatorname{diag}(W^p)}{p+2}.
# \end{aligned}
# $$
#
# <!-- point: $C$ has constant coefficients. $E$ changes with $x$, and at every step. -->
#
# We keep the dense matrices only to test the fast method.

# %%
p = 1
equation = rk.Equation(p=p)
wave = rk.solitary_wave(equation)
grid = rk.Grid(bounds=[(-50, 50)], n=256)
(x,) = grid.coords
U0 = wave(x, 0)
A, B, L = matrices.operators(grid)
M = np.eye(grid.size) + A @ A


def dense_parts(W, tau, p):
    C = M + tau / 2 * (B + L)
    E = tau / 2 * (np.diag(W**p) @ L + L @ np.diag(W**p)) / (p + 2)
    return C, E


# %% [markdown]
# <!-- slide: The FFT inverts $C$, and applies $E$ -->
#
# <!-- point: $C$ multiplies the mode $e^{ikx}$ by its *symbol*: -->
#
# The easy part is $C$. It is made of derivatives with constant coefficients, so it multiplies the
# Fourier mode $e^{ikx}$ by a number, its symbol:
#
# $$
# \hat C(k) = 1 + k^4 + \frac{\tau}{2}\,i\,(k - k^3).
# $$
#
# Here a hat marks a symbol or a transform, not an extrapolation. To solve a system with $C$, we
# transform, divide by $\hat C$ and transform back. That does not work for $E$, because multiplying
# by $W^p$ mixes the modes. But $E$ is cheap to *apply*: we take the derivatives by FFT, and the
# products on the grid.
#
# In real data, the coefficient of $-k$ is the complex conjugate of that of $k$. So `grid.fft` keeps
# only the wavenumbers $k \ge 0$, as `np.fft.rfft` does, and our 256 values give 129 coefficients.
# The array `grid.symbol(r)` holds $(ik)^r$ for these 129 wavenumbers, with the Nyquist mode set to
# zero for odd $r$. The call `grid.apply(symbol, U)` transforms `U`, multiplies by the symbol, and
# transforms back with `grid.ifft`. It needs an operator that turns real values into real values, as
# ours do.


# %% tags=["method"]
def fast_parts(grid, W, tau, p):
    L_hat, M_hat = grid.symbol(1), 1 + grid.symbol(2) ** 2
    C_hat = M_hat + tau / 2 * (grid.symbol(3) + L_hat)
    weight = tau / 2 * W**p / (p + 2)

    def apply_E(V):
        return weight * grid.apply(L_hat, V) + grid.apply(L_hat, weight * V)

    return M_hat, C_hat, apply_E


# %% [markdown]
# ## The paper's iteration
#
# <!-- slide: The paper's iteration lags the hard part -->
#
# <!-- point: Start from the guess $V^{(0)} = U^n$. Each *sweep* improves it: -->
#
# Move the hard part to the right-hand side, and evaluate it at the latest guess $V^{(l)}$:
#
# $$
# C\,V^{(l+1)} = M U^n - E\,V^{(l)}.
# \tag{1}
# $$
#
# One such update is called a *sweep*, and $l$ counts the sweeps. The first guess is
# $V^{(0)} = U^n$. If the guesses settle, their limit solves the system. Jiang, Cui, Cai and Wang
# stop when every entry changes by less than $10^{-14}$. We add a limit of 200 sweeps, and record
# each change.


# %% tags=["method"]
def iterate(grid, U, W, tau, p, sweeps=200):
    M_hat, C_hat, apply_E = fast_parts(grid, W, tau, p)
    MU_hat = M_hat * grid.fft(U)
    V, changes = U, []
    for _ in range(sweeps):
        old, V = V, grid.ifft((MU_hat - grid.fft(apply_E(V))) / C_hat)
        changes.append(norms.max_norm(V - old))
        if changes[-1] < 1e-14 or changes[-1] > 1e50:  # settled, or hopeless
            break
    return V, np.array(changes)


# %% [markdown]
# We try it on the solitary wave's first step, with $\tau = 0.1$.

# %%
tau = 0.1
V, changes = iterate(grid, U0, U0, tau, p)
print("first changes:", ", ".join(f"{change:.1e}" for change in changes[:4]))
C, E = dense_parts(U0, tau, p)
confirm("difference from the dense solve", V - np.linalg.solve(C + E, M @ U0), below=1e-11)
package = rk.solve(equation, grid, U0, dt=tau, t_end=tau).final
confirm("difference from rk.solve", 2 * V - U0 - package, below=1e-13)

# %% [markdown]
# Each sweep gains about two digits. With such a step we can afford two dimensions. Here is a round
# hump of height 2 on $96 \times 96$ points, where one dense matrix would fill 0.7 GB. Our
# `fast_parts` works in one dimension only, so for now the package takes the steps, by the same
# sweeps.
#
# <!-- slide: The same sweeps take steps in two dimensions -->

# %%
box = rk.Grid(bounds=[(-30, 30), (-30, 30)], n=96)
X, Y = box.coords
hump = 2 * np.exp(-((X + 10) ** 2 + (Y + 10) ** 2) / 16)
dt, steps = 0.2, 60
spreading = rk.solve(equation, box, hump, dt=dt, t_end=steps * dt, save_every=1)

# %% tags=["drawing"]
# Play the run, and test what the text says of it.
goal = spreading.final
with claim("the hump travels to the upper right, and ripples spread out behind it"):
    crest_x, crest_y = X.flat[goal.argmax()], Y.flat[goal.argmax()]
    assert crest_x > 0 and crest_y > 0, f"a crest at ({crest_x:.1f}, {crest_y:.1f})"
    assert goal.min() < -0.1, f"a deepest trough of {goal.min():.2f}"
with claim("the momentum's digits stand still"):
    drift = np.ptp(spreading.momentum) / spreading.momentum[0]
    assert drift < 1e-11, f"a relative change of {drift:.0e}"

caption = "A round hump travels to the upper right, and ripples spread out behind it."
movie(spreading, caption, u_range=(-0.25, 0.25))

# %% [markdown]
# <!-- point: A hump of height 2 on $96 \times 96$ points. The colours end at $\pm 0.25$, to show the ripples. -->
#
# <!-- point: One dense matrix would fill 0.7 GB. -->
#
# The hump travels to the upper right, and ripples spread out behind it. The colours end at
# $\pm 0.25$ to bring out the ripples, so the hump looks like a flat disc. The sweeps solve each
# system so well that the momentum's digits stand still.
#
# <!-- slide: The FFT wins as the grid grows -->
#
# How much time do the sweeps save? We time the solitary wave's first step on a range of grids. To be
# generous to the dense method, we do not count the time that it takes to build the matrix.

# %% tags=["drawing", "timing"]
# Time one step both ways, and draw the times against N.
sizes, seconds, sweep_counts = [64, 128, 256, 512, 1024, 2048], [], []
for N in sizes:
    line, U = rk.Grid(bounds=grid.bounds, n=N), scipy.signal.resample(U0, N)
    G = matrices.momentum_matrix(equation, line)
    right = G @ U
    G = G + tau / 2 * matrices.skew_matrix(equation, line, U)
    jobs = partial(np.linalg.solve, G, right), partial(iterate, line, U, U, tau, p)
    seconds.append([min(repeat(job, number=1, repeat=3)) for job in jobs])
    sweep_counts.append(len(iterate(line, U, U, tau, p)[1]))
with claim("no grid needs more than eight sweeps"):
    assert max(sweep_counts) <= 8, f"{max(sweep_counts)} sweeps"
fig, ax = plt.subplots(figsize=(6, 3.6))
ax.loglog(sizes, np.transpose(seconds)[0], "s-", label="dense solve")
ax.loglog(sizes, np.transpose(seconds)[1], "o-", label="FFT iteration")
ax.set_xticks(sizes, labels=sizes)
ax.minorticks_off()
ax.set(xlabel="grid points $N$", ylabel="seconds for one step")
ax.legend()
show(fig, "The dense solve's time climbs steeply with N, while the iteration's hardly grows.")

# %% [markdown]
# <!-- point: One step of the solitary wave, with $\tau = 0.1$, takes at most eight sweeps on each grid. -->
#
# On the smallest grids the dense solve wins, since the iteration spends its time on Python's
# function calls. But each doubling of $N$ multiplies the dense solve's work by eight, and a sweep's
# work only by about two. No grid needs more than eight sweeps.
#
# ## How fast do the sweeps converge?
#
# <!-- slide: The spectral radius sets the rate -->
#
# <!-- point: The error $e^{(l)} = V^{(l)} - V$ obeys -->
#
# The true midpoint obeys $CV = MU^n - EV$. Subtracting this from equation (1) shows that the error
# $e^{(l)} = V^{(l)} - V$ obeys
#
# $$
# e^{(l+1)} = K e^{(l)}, \qquad K = -C^{-1}E.
# $$
#
# <!-- point: Each sweep multiplies it by about $\rho$, the largest modulus of an eigenvalue of $K$. -->
#
# Along an eigenvector of $K$, each sweep multiplies the error by the eigenvalue. In the end, the
# eigenvalue of largest modulus dominates. That modulus is called the *spectral radius* $\rho$. So
# each sweep multiplies the error, and the change, by about $\rho$. The iteration converges from every
# start exactly when $\rho < 1$.
#
# <!-- step -->
#
# <!-- point: Pretend that $W^p$ is the constant $w = \max |W|^p$: -->
#
# To estimate $\rho$, pretend that $W^p$ is a constant, equal to its largest magnitude
# $w = \max |W|^p$. Then $E$ has a symbol too, namely $\tau w\,ik/(p+2)$, and the eigenvalues of $K$
# are quotients of symbols. Since $|\hat C| \ge 1 + k^4$, we estimate
#
# $$
# \begin{aligned}
# \rho &\approx \frac{\tau w}{p+2}\,\max_k \frac{|k|}{1 + k^4} \\
#   &\approx 0.57\,\frac{\tau w}{p+2}.
# \end{aligned}
# \tag{2}
# $$
#
# <!-- point: The maximum lies at a long wave, $k \approx 0.76$. In two dimensions the constant is 0.81. -->
#
# The maximum lies at $k \approx 0.76$, a long wave that any useful grid holds. So the estimate
# depends only on the step, the height and $p$. In two dimensions, the symbol $i(k_x + k_y)$ of
# $\mathbb{L}_h$ can reach the modulus $\sqrt2\,|k|$, where $|k|^2 = k_x^2 + k_y^2$. So the constant
# is 0.57 in one dimension, and 0.81 in two.
#
# Let us compare the estimate with the true $\rho$, for the solitary wave and steps of many lengths.
#
# <!-- slide: The estimate is good for short steps -->


# %%
def spectral_radius(W, tau, p):
    C, E = dense_parts(W, tau, p)
    return np.abs(np.linalg.eigvals(np.linalg.solve(C, E))).max()


trial = U0
taus = np.array([0.1, 1, 2, 4, 6, 8])
estimates = 0.57 * taus * norms.max_norm(trial) ** p / (p + 2)
true_radii = np.array([spectral_radius(trial, length, p) for length in taus])
print(f"τ = {taus[0]}: estimate {estimates[0]:.3f}, ρ = {true_radii[0]:.3f}")

# %% tags=["drawing"]
# Draw the estimate and the true ρ. Test the estimate and the observed rate.
fig, ax = plt.subplots(figsize=(6, 3.3))
ax.plot(taus, estimates, "k:", label="estimate")
ax.plot(taus, true_radii, "o-", label=r"true $\rho$")
ax.set(xlabel=r"step $\tau$", ylabel="spectral radius")
ax.legend()
show(fig, "The true spectral radius stays below the estimate, and far below it for long steps.")
ratios = estimates / true_radii
with claim("up to τ = 1, the estimate is about a third too large"):
    for ratio in ratios[taus <= 1]:
        assert 1.2 < ratio < 1.45, f"it is {ratio:.2f} times the true ρ"
with claim("each sweep multiplies the error, and the change, by about ρ"):
    for factor, length in [(1, tau), (2, 1), (8, 1)]:
        changes = iterate(grid, factor * U0, factor * U0, length, p)[1]
        late = changes[changes > 1e-10][1:]
        rate = (late[-1] / late[0]) ** (1 / (len(late) - 1))
        rho = spectral_radius(factor * U0, length, p)
        assert 0.7 < rate / rho < 1.3, f"a factor of {rate:.3f}, where ρ = {rho:.3f}"
with claim("the constant is 0.57 in one dimension, and 0.81 in two"):
    for ndim, constant in [(1, 0.57), (2, 0.81)]:  # W = 1 and a short step
        A2, B2, L2 = matrices.operators(rk.Grid(bounds=[(0, 58)] * ndim, n=16))
        C = np.eye(len(A2)) + A2 @ A2 + 0.01 / 2 * (B2 + L2)
        found = np.abs(np.linalg.eigvals(np.linalg.solve(C, L2))).max()
        assert abs(found - constant) < 0.01, f"{found:.2f} in {ndim}D"

# %% [markdown]
# <!-- point: The solitary wave has its full height only at the crest, so the estimate is cautious. -->
#
# For $\tau = 0.1$, $\rho$ is near $1/100$, which explains the two digits gained by each sweep. Up to
# $\tau = 1$, the estimate is about a third too large, because the wave has its full height only at
# the crest. For narrow waves it can be several times too large. The same goes for long steps, where
# the imaginary part of $\hat C$, which we left out, is no longer small.
#
# **Try it.** Change `trial = U0` to `trial = 1 + U0`, and choose Run All. The wave now rides on a
# raised level. Does the ratio of the estimate to the true $\rho$ come closer to 1, and why?
#
# <details>
# <summary>Answer</summary>
#
# Yes, for every step in the figure. For short steps the estimate is now only about 15% too large. We
# derived it for a constant $W$, and compared with its height, the raised wave is more nearly
# constant. Both curves are also higher, since $w$ has almost tripled.
#
# </details>
#
# <!-- slide: The rate ignores the grid only because $M$ grows fast -->
#
# <!-- point: In $|k|/(1 + k^4)$, the symbol of $M$ outgrows that of the nonlinear term. KdV has $M = I$. -->
#
# **Refining the grid does not slow our iteration, because $M$ outgrows the nonlinear term**: in
# equation (2), $1 + k^4$ grows faster than $|k|$. Here is the true $\rho$ for the same wave and a
# short step, beside that of two equations with $M = I$.

# %% tags=["drawing", "result"]
# Print the spectral radius for three equations, on finer and finer grids.
members = {
    "Rosenau-KdV": equation,
    "KdV": rk.Equation(p=p, rosenau=0),
    "no dispersion": rk.Equation(p=p, rosenau=0, kdv=0),
}
grid_sizes, short_step, radii = (64, 128, 256, 512), 0.001, {}
print(f"ρ / τ for τ = {short_step}", *(f"N = {N:3}" for N in grid_sizes), sep="   ")
for name, member in members.items():
    radii[name] = []
    for N in grid_sizes:
        line, W = rk.Grid(bounds=grid.bounds, n=N), scipy.signal.resample(U0, N)
        linear, whole = (matrices.skew_matrix(member, line, state) for state in (0 * W, W))
        C = matrices.momentum_matrix(member, line) + short_step / 2 * linear
        K = -np.linalg.solve(C, short_step / 2 * (whole - linear))
        radii[name].append(np.abs(np.linalg.eigvals(K)).max() / short_step)
    print(f"{name:19}", *(f"{radius:7.2f}" for radius in radii[name]), sep="   ")
with claim("refining the grid does not slow our iteration"):
    ours = radii["Rosenau-KdV"]
    assert np.allclose(ours, ours[0], rtol=0.01), f"ρ / τ = {np.round(ours, 3)}"
with claim("for KdV, ρ doubles with N until the term ... takes over"):
    growth = np.divide(radii["KdV"][1:], radii["KdV"][:-1])
    doubles = np.allclose(growth[:2], 2, rtol=0.25)
    assert doubles and growth[2] < 1.2, f"growth by the factors {growth.round(2)}"
with claim("without that term it goes on doubling"):
    doublings = np.diff(np.log2(radii["no dispersion"]))
    assert np.allclose(doublings, 1, atol=0.3), f"growth by the factors {np.round(2**doublings, 2)}"

# %% [markdown]
# <!-- point: KdV's $\rho$ doubles with $N$, until $\tau k^3/2$ in $\hat C$ takes over. Without dispersion it never stops. -->
#
# For KdV, $\rho$ doubles with $N$ until the term $\tau k^3/2$ in $\hat C$ takes over. Without that
# term it goes on doubling, so that a fine enough grid makes the sweeps diverge.
#
# <!-- slide: How tall a wave can the iteration take? -->
#
# <!-- point: The solitary wave's height is 0.53. Predict the limit from $\rho \approx 0.57\,\tau w/(p+2)$. -->
#
# The solitary wave's height is 0.53. Use equation (2) to predict how many times taller it may be,
# with $p = 1$ and $\tau = 1$, before the iteration diverges. Then try it.


# %% tags=["drawing"]
# Draw the change made by each sweep.
def draw_iteration(factor, tau, p):
    W = factor * U0
    changes = iterate(grid, W, W, tau, p, sweeps=40)[1]
    rho, before = spectral_radius(W, tau, p), np.arange(len(changes))
    fig, ax = plt.subplots(figsize=(6, 3.3))
    ax.semilogy(before + 1, np.maximum(changes, 1e-17), ".-", label="measured")
    ax.semilogy(before + 1, changes[0] * rho**before, "k:", label=rf"rate $\rho$ = {rho:.2f}")
    ax.set(xlabel="sweep", ylabel="largest change")
    ax.locator_params(axis="x", integer=True)
    ax.legend()
    show(fig, "The change made by each sweep, beside the rate that the spectral radius predicts.")


explore(
    draw_iteration,
    factor=slider("height factor", [1, 2, 5, 10, 12, 14, 20], default=5),
    tau=slider("step τ", [0.1, 0.5, 1], default=1),
    p=slider("power p", sorted({1, 2, p}), default=p),
)
with claim("the estimate says 10"):
    limit = (p + 2) / (0.57 * norms.max_norm(U0))
    assert round(limit) == 10, f"it says {limit:.1f}"
with claim("the changes still shrink for the factor 12, and grow for 14"):
    lower, taller = spectral_radius(12 * U0, 1, p), spectral_radius(14 * U0, 1, p)
    assert lower < 1 < taller, f"ρ = {lower:.2f} and {taller:.2f}"

# %% [markdown]
# <!-- step -->
#
# <!-- point: For $p = \tau = 1$, the estimate allows 10 times the solitary wave. Divergence begins between 12 and 14. -->
#
# <details>
# <summary>Answer</summary>
#
# The estimate says 10. In fact the changes still shrink for the factor 12, and grow for 14, where
# $\rho$ has passed 1.
#
# </details>
#
# The system always has a solution, but the sweeps may not find it. So a solver must limit their
# number, and report a failure. It should also measure each change *relative* to the size of the
# solution, because round-off grows with that size.
#
# <!-- skip -->
#
# **A place to pause.** You now have the fast step, and you can predict its rate. What remains of the
# core is to write it yourself in two dimensions, from "Preparing the main exercise" on.
#
# ## Three ways to fail (optional)
#
# <!-- slide: A solvable system can defeat the iteration -->
#
# A good first step is no guarantee, because with a long step the extrapolated $W$ can become much
# taller than the wave. We run three tall waves with the package, and give the fourth step of each
# to our iteration.


# %%
def fourth_step(factor, tau, p):
    tall = factor * wave(x, 0)
    run = rk.solve(rk.Equation(p=p), grid, tall, tau, 3 * tau, save_every=1, warn=False)
    older, U = run.states[-2:]
    return U, (3 * U - older) / 2, tau, p


cases = {}
for factor, length, power in [(10, 1, 1), (5, 0.1, 4), (5000, 0.001, 1)]:
    cases[f"{factor} x, p = {power}, τ = {length}"] = fourth_step(factor, length, power)
for name, system in cases.items():
    print(f"{name}: ρ = {spectral_radius(*system[1:]):.2f}")

# %% tags=["drawing"]
# Draw the changes in the three cases, and test how each ends.
histories = [iterate(grid, *system)[1] for system in cases.values()]
with claim("the extrapolated W can become much taller than the wave"):
    _, W, *_ = list(cases.values())[1]
    assert W.max() > 1.5 * 5 * wave.amplitude
with claim("with ρ > 1 the changes grow"):
    assert histories[0][-1] > histories[0][0]
with claim("each digit costs 25 sweeps, and 200 are not enough"):
    assert 1e-10 < histories[1][-1] < 1e-6
with claim("the changes stall there, and can get below ... only by luck"):
    assert histories[2][-1] < 1e-10 and np.spacing(5000 * wave.amplitude) > 4e-13
    similar = [factor * wave(x, 0) for factor in range(5000, 5010)]  # one alone might be lucky
    stalled = any(iterate(grid, U, U, 0.001, 1)[1][-1] >= 1e-14 for U in similar)
    assert stalled, f"all of {len(similar)} similar waves got below the tolerance"
fig, ax = plt.subplots(figsize=(6, 3.8))
for style, name, changes in zip(cycle(["-", "--"]), cases, histories):
    ax.semilogy(1 + np.arange(len(changes)), np.maximum(changes, 1e-16), style, label=name)
ax.axhline(1e-14, color="0.35", linestyle=":", label="tolerance")
ax.set(xlabel="sweep", ylabel="largest change")
fig.legend(loc="outside upper center", ncols=2)
show(fig, "Three tall waves: the changes grow, shrink very slowly, or stall at round-off.")

# %% [markdown]
# <!-- point: The fourth step of runs from 10, 5 and 5000 times the solitary wave. -->
#
# <!-- slide: Three ways to fail -->
#
# 1. **Divergence.** With $\rho > 1$ the changes grow, although the system has exactly one solution.
# 2. **Slow convergence.** With $\rho = 0.91$, each digit costs 25 sweeps, and 200 are not enough.
# 3. **A tolerance below round-off.** Floating-point numbers near the third wave's height are about
#    $5 \times 10^{-13}$ apart. The changes stall there, and can get below $10^{-14}$ only by luck.
#
# <!-- point: A relative tolerance cures the third. For the others, shorten the step or use GMRES. -->
#
# The paper's waves are far lower, and its iteration serves them well. A relative tolerance cures
# the third failure. To cure the other two, use a shorter step, or a stronger method called GMRES.
# The package's solver switches to GMRES when the sweeps prove slow.
#
# ## A stronger method: GMRES (optional)
#
# <!-- slide: GMRES combines the same vectors with the best weights -->
#
# <!-- point: With $f = C^{-1}MU^n$, the system is $(I - K)V = f$. A guess has the *residual* $r = f - (I - K)V$. -->
#
# <!-- point: A sweep adds $r$ to the guess, which turns $r$ into $Kr$: -->
#
# Multiply the system by $C^{-1}$. It becomes $(I - K)V = f$, with $f = C^{-1}MU^n$. The *residual*
# of a guess $V$ is $r = f - (I - K)V$. A sweep computes $f + KV$, so it adds the residual to the
# guess, and this turns the residual into $Kr$. Starting with the residual $r_0$, we get
#
# $$
# V^{(l)} = V^{(0)} + r_0 + Kr_0 + \dots + K^{l-1}r_0.
# $$
#
# <!-- point: GMRES replaces the weights 1 by those that leave the smallest residual. -->
#
# <!-- point: That costs a small least-squares problem, and no further FFT. -->
#
# Each vector here has the weight 1, but other weights would cost no further FFT. **GMRES**, the
# generalized minimal residual method of Saad and Schultz (1986), chooses the weights that leave the
# smallest residual. That is a small least-squares problem.
#
# <!-- slide: GMRES in fifteen lines -->
#
# The vectors $K^jr_0$ soon become almost parallel, so the code keeps an orthonormal basis of their
# span instead. The function `apply` multiplies a vector by $I - K$.


# %% tags=["method"]
def gmres(apply, f, V0, rtol=1e-13, most=60):
    V, r0 = V0, f - apply(V0)
    new, residual, basis, images = r0, r0, [], []
    while np.linalg.norm(residual) > rtol * np.linalg.norm(f):
        if len(basis) == most:
            raise RuntimeError(f"GMRES needs more than {most} iterations.")
        for q in basis:  # Gram-Schmidt
            new = new - (q @ new) * q
        basis.append(new / np.linalg.norm(new))
        new = apply(basis[-1])
        images.append(new)
        weights = np.linalg.lstsq(np.transpose(images), r0)[0]
        V, residual = V0 + weights @ basis, r0 - weights @ images
    return V, len(basis)


# %%
def by_gmres(U, W, tau, p, rtol):
    M_hat, C_hat, apply_E = fast_parts(grid, W, tau, p)
    f = grid.apply(M_hat / C_hat, U)
    return gmres(lambda V: V + grid.apply(1 / C_hat, apply_E(V)), f, U, rtol)


for name, system in cases.items():
    print(f"{name}: ten digits in {by_gmres(*system, rtol=1e-10)[1]} iterations")

# %% tags=["guard"]
# Test GMRES against the dense solve.
with claim("GMRES solves all three systems, in fewer than twenty iterations"):
    for U, W, length, power in cases.values():
        V, count = by_gmres(U, W, length, power, rtol=1e-13)
        dense = np.linalg.solve(sum(dense_parts(W, length, power)), M @ U)
        assert norms.max_norm(V - dense) < 1e-11 * norms.max_norm(V) and count < 20

# %% [markdown]
# <!-- slide: In two dimensions a long step is expensive -->
#
# GMRES solves all three systems, in fewer than twenty iterations. It is fast when only a few
# eigenvalues of $K$ lie far from zero. We owe that to the factor $C^{-1}$, which is called a
# *preconditioner*.
#
# Does it stay fast however long the step is? We count the iterations until SciPy's GMRES reaches
# eight digits. The test is the first step of a hump, with and without a constant background, in one
# and two dimensions.


# %% tags=["drawing"]
# Count SciPy's iterations against the step, and draw the counts.
def count_iterations(ndim, background, tau):
    box = rk.Grid(bounds=[(-20, 20)] * ndim, n=48)
    U = background + np.exp(-sum(z**2 for z in box.coords) / 9)
    A_hat, L_hat = box.symbol_sum(2), box.symbol_sum(1)
    C_hat = 1 + A_hat**2 + tau / 2 * (A_hat * box.symbol(1) + L_hat)
    weight = tau / 2 * U**p / (p + 2)

    def product(flat):
        V = flat.reshape(box.shape)
        EV = weight * box.apply(L_hat, V) + box.apply(L_hat, weight * V)
        return flat + box.apply(1 / C_hat, EV).ravel()

    operator = scipy.sparse.linalg.LinearOperator((box.size, box.size), product, dtype=float)
    f, residuals = box.apply((1 + A_hat**2) / C_hat, U).ravel(), []
    options = {"rtol": 1e-8, "restart": 400, "callback_type": "pr_norm"}
    failed = scipy.sparse.linalg.gmres(operator, f, U.ravel(), callback=residuals.append, **options)
    with claim("SciPy's GMRES reaches eight digits"):
        assert not failed[1], f"not within {len(residuals)} iterations"
    return len(residuals)


long_steps, counts = [0.1, 1, 10, 100, 1000], {}
fig, ax = plt.subplots(figsize=(6, 3.6))
for ndim, background, style in [
    (2, 0.5, "C1s-"),
    (2, 0, "C1o--"),
    (1, 0.5, "C0s-"),
    (1, 0, "C0o--"),
]:
    counts[ndim, background] = [count_iterations(ndim, background, s) for s in long_steps]
    ax.loglog(
        long_steps, counts[ndim, background], style, label=f"{ndim}D, background {background}"
    )
with claim("up to τ = 1, fewer than ten iterations suffice"):
    most = max(row[1] for row in counts.values())
    assert most < 10, f"{most} iterations"
with claim("in one dimension the count then levels off, below twenty"):
    for row in counts[1, 0], counts[1, 0.5]:
        assert row[-1] <= row[2] + 1 <= 20, f"the counts {row}"
with claim("in two it climbs on, past 200 with the background"):
    assert counts[2, 0][-1] > 1.5 * counts[2, 0][2] and counts[2, 0.5][-1] > 200
ax.set_yticks([3, 10, 30, 100, 300], labels=[3, 10, 30, 100, 300])
ax.set(xlabel=r"step $\tau$", ylabel="iterations for eight digits")
ax.legend()
show(fig, "For a hump of height 1, the GMRES count levels off early in 1D, but climbs on in 2D.")

# %% [markdown]
# <!-- point: The first step of a hump of height 1, on 48 points in each direction. -->
#
# Up to $\tau = 1$, fewer than ten iterations suffice. In one dimension the count then levels off,
# below twenty. In two it climbs on, past 200 with the background. The reason is that $E$ grows with
# $\tau$, while $\hat C$ fails to grow wherever the symbol of $\mathbb{B} + \mathbb{L}_h$ vanishes.
# That happens at single wavenumbers in one dimension, but along a whole curve in two, so far more
# modes are difficult.
#
# <!-- skip -->
#
# ## Exercises
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 7.1 (pencil, warm-up).** Take $p = 4$ and $\tau = 0.1$ in one dimension. For waves of
# height 1 and 3, estimate $\rho$ and the number of sweeps that gain 14 digits. Which step gives the
# taller wave the rate of the lower one? What changes in two dimensions?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Use $\rho \approx 0.57\,\tau w/(p+2)$ and solve $\rho^l = 10^{-14}$ for $l$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Height 1 gives $\rho \approx 0.0095$ and $l = 14/(-\log_{10}\rho) \approx 7$. Height 3 multiplies
# $w$ by $3^4 = 81$, so $\rho \approx 0.77$ and $l \approx 123$. The step must shrink by the same
# factor 81, to about 0.0012. In 2D the estimates are 0.0135 and 1.09, so the taller wave may defeat
# the iteration altogether. These estimates are cautious: a real crest of that height needs fewer
# sweeps.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 7.2 (computer, investigation).** Suppose that we stop early, at a $V$ with the defect
# $d = (C + E)V - MU^n$, and set $U^{n+1} = 2V - U^n$. Express $P^{n+1} - P^n$ through $d$, $V$ and the
# spacing $h$ of a one-dimensional grid alone, and code it. Keep the sign: a gain is positive.
#
# </div>


# %% tags=["exercise"]
def momentum_change(d, V, h):
    """Return P^{n+1} - P^n."""
    raise NotImplementedError  # replace this line with your code


check("7.2", momentum_change)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Repeat lesson 06's proof that a step keeps the momentum: take the inner product of
# $d = M(V - U^n) + \frac{\tau}{2}\mathbb{D}(W)V$ with $V$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The antisymmetric term vanishes. Since $V - U^n$ and $V$ are half the difference and half the sum
# of the two states, $\langle d, V\rangle_h = (P^{n+1} - P^n)/4$.
#
# ```python
# def momentum_change(d, V, h):
#     return 4 * h * np.sum(d * V)
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 7.2b (computer, investigation).** How many sweeps does conservation need? You receive a
# function `sweep(V)` that returns the next guess. Start from $V^{(0)} = $ `U`, and return the drift
# `momentum(new) / momentum(U) - 1` of the new state if we stop after $1, 2, \dots,$ `count` sweeps.
#
# Then write your own `sweep` and `momentum`, with `U0` for both $U^n$ and $W$, and $\tau = p = 1$.
# How does the drift compare with $\rho^l$?
#
# </div>


# %% tags=["exercise"]
def early_drifts(sweep, momentum, U, count):
    """Return `count` relative changes of the momentum, with their signs."""
    raise NotImplementedError  # replace this line with your code


check("7.2b", early_drifts)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# A guess is a midpoint, not a new state. For the trial, build `sweep` from `dense_parts`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def early_drifts(sweep, momentum, U, count):
#     V, drifts = U, []
#     for _ in range(count):
#         V = sweep(V)
#         drifts.append(momentum(2 * V - U) / momentum(U) - 1)
#     return np.array(drifts)
# ```
#
# ```python
# C, E = dense_parts(U0, 1, 1)
#
#
# def sweep(V):
#     return np.linalg.solve(C, M @ U0 - E @ V)
#
#
# def momentum(U):
#     return grid.inner(M @ U, U)
#
#
# rho = spectral_radius(U0, 1, 1)
# for count, drift in enumerate(early_drifts(sweep, momentum, U0, 6), start=1):
#     print(f"{count} sweeps: drift {drift:+.0e}, rho^l = {rho**count:.0e}")
#     assert abs(drift) < rho**count
# ```
#
# The drift falls roughly like $\rho^l$, and can have either sign. The momentum is kept only as well
# as the system is solved. That is why the tolerance sits at round-off, far below the scheme's own
# error.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 7.3 (pencil).** Turn the estimate into a guarantee. Let $M^{1/2}$ have the symbol
# $\sqrt{1 + k^4}$. In the norm $\|V\|_M = \|M^{1/2}V\|_h$, whose square is the momentum, prove that
# $\|KV\|_M \le \frac{\tau w}{\sqrt2\,(p+2)}\|V\|_M$ on every one-dimensional grid. What is the
# constant in two dimensions?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Write $M^{1/2}KM^{-1/2} = -(M^{1/2}C^{-1}M^{1/2})(M^{-1/2}EM^{-1/2})$. The norm of a matrix with a
# symbol is that symbol's largest modulus.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Up to its sign, $M^{1/2}KM^{-1/2}$ is the product of $M^{1/2}C^{-1}M^{1/2}$ and
# $M^{-1/2}EM^{-1/2}$. The first factor has norm at most 1, as $|\hat C| \ge 1 + k^4$. The second is
# $\tau/(2(p+2))$ times the sum of $M^{-1/2}\operatorname{diag}(W^p)\,\mathbb{L}_hM^{-1/2}$ and a
# term of the same norm. There $\|M^{-1/2}\| \le 1$, $\|\operatorname{diag}(W^p)\| = w$, and
# $\|\mathbb{L}_hM^{-1/2}\| \le \max_k |k|/\sqrt{1 + k^4} = 1/\sqrt2$. Multiply them. The guaranteed
# constant, 0.71, is not far above the estimated 0.57. In 2D, $|k_x + k_y| \le \sqrt2\,|k|$ raises
# it to 1, against the estimated 0.81. Without a forcing, lesson 06's bound on the height
# (Lemma 3.1) limits $w$ for the whole run, so one short enough step works for all time, on
# every grid.
#
# </details>

# %% [markdown]
# ### Preparing the main exercise
#
# To compute the film's hump, you need the symbols in two dimensions. Build them as in lesson 03,
# from those of each axis. This function returns an axis's symbols for all $n$ wavenumbers, the
# negative ones included, in the order of `np.fft.fft`.


# %%
def axis_symbols(n, length):
    """Return the symbols of the first and the second derivative, on n points."""
    k = 2 * np.pi * np.fft.fftfreq(n, length / n)
    first, second = 1j * k, -(k**2)
    if n % 2 == 0:
        first[n // 2] = 0  # the Nyquist mode
    return first, second


# %% [markdown]
# <!-- slide: Your turn: the iteration in two dimensions -->
#
# <!-- point: Exercise 7.4 builds the sweeps from two-dimensional FFTs, with no dense matrix. -->
#
# <!-- point: How do the symbols of the two axes combine into those of $M$, $\mathbb{B}$ and $\mathbb{L}_h$? -->
#
# <!-- point: Exercise 7.4b makes a solver of that step, and draws the wave. -->
#
# <!-- skip -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 7.4 (computer, main).** Write the paper's iteration in two dimensions, with FFTs and no
# dense matrix, and return the real midpoint $V$. The arrays hold `U[i, j]` $= U(x_i, y_j)$ on a
# periodic box with the side lengths `lengths`. Take each axis's symbols from `axis_symbols`.
#
# Recall that $M = I + \mathbb{A}^2$, and that $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ stand
# for $\Delta$, $\Delta\partial_x$ and $\partial_x + \partial_y$. Every $\partial_x$ and
# $\partial_y$ drops the Nyquist mode, but $\Delta$ keeps it.
#
# Stop when the largest change is at most $10^{-13}$ times the largest entry of $|V|$. If 200 sweeps
# are not enough, end with `raise RuntimeError("no convergence")`.
#
# </div>


# %% tags=["exercise"]
def midpoint_2d(U, W, tau, p, lengths):
    """Return the real array V that solves (C + E) V = M U."""
    raise NotImplementedError  # replace this line with your code


check("7.4", midpoint_2d)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Turn each symbol of the $x$ axis into a column, with `[:, None]`, so that it broadcasts against
# those of $y$. Form the Laplacian's symbol first, and square it whole for $M$. Then copy
# `fast_parts` and `iterate`. Replace `grid.fft` by `np.fft.fft2`, and `grid.ifft(...)` by
# `np.fft.ifft2(...).real`, and write out `grid.apply` with these two. The stopping test changes
# too. The check begins with $W = 0$, which makes $E = 0$: if that case fails, look at $M$ and $C$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def midpoint_2d(U, W, tau, p, lengths):
#     fft, ifft = np.fft.fft2, np.fft.ifft2
#     x1, x2 = axis_symbols(U.shape[0], lengths[0])
#     y1, y2 = axis_symbols(U.shape[1], lengths[1])
#     A = x2[:, None] + y2
#     B = A * x1[:, None]
#     L = x1[:, None] + y1
#     M = 1 + A**2
#     C = M + tau / 2 * (B + L)
#     MU, weight, V = M * fft(U), tau / 2 * W**p / (p + 2), U
#     for _ in range(200):
#         EV = fft(weight * ifft(L * fft(V))) + L * fft(weight * V)
#         old, V = V, ifft((MU - EV) / C).real
#         if np.abs(V - old).max() <= 1e-13 * np.abs(V).max():
#             return V
#     raise RuntimeError("The iteration did not converge; shorten the step.")
# ```
#
# One step of the hump agrees with the package's.
#
# ```python
# new = 2 * midpoint_2d(hump, hump, dt, p, box.lengths) - hump
# package = rk.solve(equation, box, hump, dt=dt, t_end=dt).final
# confirm("difference from rk.solve", new - package, below=1e-11)
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 7.4b (computer).** Make a solver of your step. Take `steps` steps of LCN-MP from `U0`,
# and return the last state. Take each step with the argument `midpoint`, a function like your
# `midpoint_2d`.
#
# </div>


# %% tags=["exercise"]
def solve_2d(midpoint, U0, tau, steps, p, lengths):
    """Return the state after `steps` steps; midpoint(U, W, tau, p, lengths) returns V."""
    raise NotImplementedError  # replace this line with your code


check("7.4b", solve_2d)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Keep the last two states, to extrapolate $W$ from them. A midpoint is not yet the new state.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def solve_2d(midpoint, U0, tau, steps, p, lengths):
#     older = U = U0
#     for _ in range(steps):
#         V = midpoint(U, (3 * U - older) / 2, tau, p, lengths)
#         older, U = U, 2 * V - U
#     return U
# ```
#
# At the start `older` is `U`, so the first step has $W = U^0$.
#
# </details>

# %% [markdown]
# The next cell runs the film's hump with the code of Exercises 7.4 and 7.4b, and also a hollow,
# `-hump`. Does the hollow travel faster or slower than the hump? Afterwards you can add a start of
# your own to `shapes`, such as a ring.

# %% tags=["payoff"]
if solved("7.4", midpoint_2d) and solved("7.4b", solve_2d):
    shapes = {"hump": hump, "hollow": -hump}
    ends = {
        name: np.array(solve_2d(midpoint_2d, start, dt, steps, p, box.lengths))
        for name, start in shapes.items()
    }
    print(f"the hump's difference from the package: {norms.max_norm(ends['hump'] - goal):.0e}")

    fig, axes = plt.subplots(1, len(ends), figsize=(4 * len(ends), 3.6), layout="constrained")
    colours = {"cmap": "RdBu_r", "vmin": -0.8, "vmax": 0.8, "shading": "gouraud"}
    for ax, (name, U) in zip(axes, ends.items(), strict=True):
        mesh = ax.pcolormesh(X, Y, U, **colours)
        size = np.abs(shapes[name])
        ax.contour(X, Y, size, [size.max() / 2], colors="k", linestyles="--", linewidths=1)
        ax.set(title=f"{name} at $t = {steps * dt:g}$", xlabel="$x$", ylabel="$y$", aspect="equal")
        ax.grid(False)
    fig.colorbar(mesh, ax=axes, label="$u$", extend="both")
    show(fig, "The hump and the hollow, from your own solver. Each started in the dashed circle.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The hollow is slower. The term $(1 + u)\,\mathbb{L}u$ carries each value along the diagonal, at a
# speed that grows with $u$. Where $u < -1$, it even carries the wave backwards. So the hollow's
# deepest point stays near the start, while ripples spread out behind it.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - The FFT inverts the part with constant coefficients. Sweeps deal with the rest, each at a cost
#   of $O(N \log N)$.
# - Their rate depends on the step and on the wave's height. It ignores the grid because our $M$
#   outgrows the nonlinear term; KdV's $M$ does not.
# - A solvable system can defeat an iteration. Use a relative tolerance, and report a failure.
#
# <!-- show -->
#
# **Still open.** We can compute $U^n$ quickly, but we have not proved that it is close to the true
# solution. [Lesson 08a](08a_approximation.ipynb) starts on that proof.
#
# <!-- skip -->
#
# ## Further reading
#
# - Y. Saad and M. H. Schultz, *GMRES: a generalized minimal residual algorithm for solving
#   nonsymmetric linear systems*, 1986.
