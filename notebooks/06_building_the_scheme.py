# %% [markdown]
# # 06. Building the LCN-MP scheme
#
# [Lesson 05](05_skew_symmetric_form.ipynb) ended with a system of ordinary differential equations
# that conserves the momentum exactly. [Lesson 05b](05b_time_stepping.ipynb) found that the midpoint
# rule keeps an oscillation's amplitude, but that each of its steps is an equation to solve. **Can a
# time step keep the momentum without solving nonlinear equations?**
#
# **You will be able to** derive the paper's scheme, prove that it keeps the momentum and can always
# be solved, and build it for a forced equation and unequal steps.
#
# **Builds on** the matrices of [lesson 03](03_two_dimensions.ipynb), the bounds of
# [lesson 04](04_seminorm_equivalence.ipynb), and lessons 05 and 05b.
#
# **Time:** about 130 minutes for the core and the main exercise, 6.6, with its warm-up 6.2; four
# hours for all.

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

from rkdv_helpers import matrices, norms
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, reference_slope, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Where we stand
#
# <!-- slide: Two facts carry the whole lesson -->
#
# <!-- point: The grid values $U(t)$ obey the system of lesson 05: -->
#
# The vector $U(t)$ of grid values obeys
#
# $$
# M\,\frac{dU}{dt} + \mathbb{D}(U)\,U = 0,
# \tag{1}
# $$
#
# where $M = I + \mathbb{A}^2$, and for any vector $W$
#
# $$
# \begin{aligned}
# \mathbb{D}(W) &= \mathbb{B} + \mathbb{L}_h \\
#   &+ \frac{\operatorname{diag}(W^p)\,\mathbb{L}_h + \mathbb{L}_h \operatorname{diag}(W^p)}{p+2}.
# \end{aligned}
# $$
#
# <!-- point: $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ stand for $\Delta$, $\Delta\partial_x$ and $\partial_x + \partial_y$, and $M = I + \mathbb{A}^2$. -->
#
# The matrices $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ stand for $\Delta$, $\Delta\partial_x$
# and $\partial_x + \partial_y$. We shall need only two facts.
#
# 1. $M$ is symmetric positive definite. The momentum is
#    $P = \langle M U, U\rangle_h = \|U\|_h^2 + \|\mathbb{A}U\|_h^2$.
# 2. $\mathbb{D}(W)$ is antisymmetric, so $\langle \mathbb{D}(W) V, V\rangle_h = 0$ for **any** two
#    vectors $W$ and $V$.
#
# We use dense matrices, so that the code can follow the formulas symbol by symbol. Our test case is
# the one-dimensional solitary wave, with $p = 1$.

# %%
p = 1
equation = rk.Equation(p=p)
wave = rk.solitary_wave(equation)  # the exact solution, wave(x, t)
grid = rk.Grid(bounds=[(-50, 50)], n=96)
(x,), (h,) = grid.coords, grid.h
A, B, L = matrices.operators(grid)
M = np.eye(grid.size) + A @ A
U0 = wave(x, 0)


def D(W):
    return B + L + (np.diag(W**p) @ L + L @ np.diag(W**p)) / (p + 2)


def momentum(U):
    return grid.inner(M @ U, U)


# %% [markdown]
# ## A linear step
#
# <!-- slide: Freeze one factor, and the step is linear -->
#
# <!-- point: With a time step $\tau$, let $U^n \approx U(n\tau)$. Take $W$ from the known past. -->
#
# Let $\tau$ be the time step, $t_n = n\tau$ and $U^n \approx U(t_n)$. The term $\mathbb{D}(U)\,U$
# is nonlinear because $U$ occurs in it twice, and we may treat the two copies differently. Inside
# $\mathbb{D}$ we put a vector $W$ that is already known. Outside we put a blend $V$ of the old and
# the new state, with a weight $\theta$:
#
# $$
# \begin{gathered}
# M\,\frac{U^{n+1} - U^n}{\tau} + \mathbb{D}(W)\,V = 0, \\
# V = \theta\,U^{n+1} + (1 - \theta)\,U^n.
# \end{gathered}
# $$
#
# <!-- point: For now, $W = U^n$. -->
#
# <!-- point: The weight $\theta = 0$ gives forward Euler, and $\theta = 1$ a linearized backward Euler. -->
#
# This equation is *linear* in the unknown $U^{n+1}$. For now we take $W = U^n$. Then $\theta = 0$
# gives forward Euler, and $\theta = 1$ gives a linearized backward Euler.


# %%
def blended_run(theta, tau, steps):
    states = [U0]
    for _ in range(steps):
        U = states[-1]
        left = M + tau * theta * D(U)
        right = M @ U - tau * (1 - theta) * D(U) @ U
        states.append(np.linalg.solve(left, right))
        if momentum(states[-1]) > 10 * momentum(U0):
            break  # the run is blowing up
    return states


# %% [markdown]
# <!-- slide: Which weight keeps the momentum? -->
#
# <!-- point: Forward Euler gains momentum. Predict the curve for $\theta = 1$, and for a shorter step. -->
#
# The figure shows forward Euler, which gains momentum. Predict how the curve changes if the step is
# five times shorter, and what $\theta = 1$ does. Try both. Then look for a weight that keeps the
# momentum at every step size.


# %% tags=["drawing"]
# Draw the momentum against time, and test the answer below.
def draw_blend(theta, tau):
    states = blended_run(theta, tau, round(20 / tau))
    times = tau * np.arange(len(states))
    ratios = [momentum(U) / momentum(U0) for U in states]
    fig, ax = plt.subplots(figsize=(6, 3.3))
    ax.plot(times, ratios, linewidth=2, label="computed")
    ax.axhline(1, color="k", linestyle="--", label="exact")
    ax.set(xlabel="$t$", ylabel="momentum / initial momentum", xlim=(0, 20))
    ax.set(ylim=(min(0.5, *ratios), max(2, *ratios)))
    ax.set(title=f"Ratio at $t = {times[-1]:g}$: {ratios[-1]:.4f}")
    ax.legend(loc="upper left")
    show(fig, "The computed momentum against time. The exact momentum stays on the dashed line.")


with claim("the momentum still climbs ... At θ = 1 it falls ... Only θ = 1/2 keeps it"):
    for length in (0.1, 0.5, 1):
        ends = [blended_run(theta, length, round(20 / length))[-1] for theta in (0, 0.5, 1)]
        gained, kept, lost = (momentum(U) / momentum(U0) for U in ends)
        assert gained > 1.01 and abs(kept - 1) < 1e-12 and lost < 0.99
with claim("with the shorter step the momentum still climbs, at first five times more slowly"):
    ends = [blended_run(0, length, round(2 / length))[-1] for length in (0.5, 0.1)]
    fast, slow = (momentum(U) - momentum(U0) for U in ends)
    assert 4.5 < fast / slow < 5.5, f"{fast / slow:.1f} times more slowly"

explore(
    draw_blend,
    theta=slider("weight θ", np.arange(11) / 10, default=0),
    tau=slider("step τ", [0.1, 0.5, 1], default=0.5),
)

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# With the shorter step the momentum still climbs, at first five times more slowly. At $\theta = 1$
# it falls, as backward Euler spiralled inwards in lesson 05b. Only $\theta = 1/2$ keeps it.
#
# </details>
#
# <!-- step -->
#
# <!-- point: A shorter step only slows the drift. $P$ grows for $\theta < 1/2$ and falls for $\theta > 1/2$. -->
#
# ## The weight that keeps the momentum
#
# <!-- slide: Equal weights keep the momentum -->
#
# <!-- point: Take $\theta = 1/2$, and write $U^{n+1/2} = (U^{n+1} + U^n)/2$ and $\delta_t^+ U^n = (U^{n+1} - U^n)/\tau$: -->
#
# Write $U^{n+1/2} = (U^{n+1} + U^n)/2$ for the midpoint, and
# $\delta_t^+ U^n = (U^{n+1} - U^n)/\tau$ for the difference quotient. With $\theta = 1/2$ the step
# is
#
# $$
# M\,\delta_t^+ U^n + \mathbb{D}(W)\,U^{n+1/2} = 0.
# \tag{2}
# $$
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Theorem 3.1 (momentum).** The step conserves $P^n = \|U^n\|_h^2 + \|\mathbb{A}U^n\|_h^2$, so
# that $P^n = P^0$ for all $n$ and every $\tau$.
#
# </div>
#
# <!-- slide: The proof is one inner product -->
#
# <!-- point: Take the inner product of the step with $U^{n+1/2}$. The term with $\mathbb{D}(W)$ vanishes. -->
#
# <!-- step -->
#
# <!-- point: Multiply the rest by $2\tau$. As $M$ is symmetric, the mixed products cancel: -->
#
# *Proof.* Take the inner product of equation (2) with $U^{n+1/2}$. The term with $\mathbb{D}(W)$
# vanishes by antisymmetry. Multiply what remains by $2\tau$. Since $M$ is symmetric, the mixed
# products cancel, just as in $(a - b)(a + b) = a^2 - b^2$:
#
# $$
# \begin{aligned}
# 0 &= \big\langle M(U^{n+1} - U^n),\; U^{n+1} + U^n \big\rangle_h \\
#   &= P^{n+1} - P^n.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <!-- point: The proof never asked what $W$ is. -->
#
# The same argument shows that the midpoint rule keeps every conserved quantity that is quadratic in
# $U$ (Cooper, 1987).
#
# <!-- slide: A step is one linear system -->
#
# <!-- point: Substitute $U^{n+1} = 2U^{n+1/2} - U^n$, and multiply by $\tau/2$: -->
#
# To compute a step, substitute $U^{n+1} = 2U^{n+1/2} - U^n$ in equation (2) and multiply by
# $\tau/2$. This gives a linear system for the midpoint:
#
# $$
# \Big(M + \frac{\tau}{2}\,\mathbb{D}(W)\Big)\,U^{n+1/2} = M\,U^n.
# \tag{3}
# $$


# %% tags=["method"]
def step(U, W, tau):
    midpoint = np.linalg.solve(M + tau / 2 * D(W), M @ U)
    return 2 * midpoint - U


# %% [markdown]
# ## Conservation is not accuracy
#
# <!-- slide: Conservation is not accuracy -->
#
# <!-- point: Take one step from the solitary wave, with random numbers for $W$: -->
#
# The proof never asked what $W$ is. So the step must keep the momentum even if we put random
# numbers in its place.

# %% tags=["result"]
tau = 0.5
noise = 10 * np.random.default_rng(0).standard_normal(grid.size)
nonsense = step(U0, noise, tau)
confirm("relative change in P", momentum(nonsense) / momentum(U0) - 1, below=1e-13)
miss = norms.max_norm(nonsense - wave(x, tau))
print(f"error after one step: {miss:.2f}, for a wave of height {norms.max_norm(U0):.2f}")

# %% tags=["guard"]
# Test that the error is a large part of the wave's height.
with claim("one step with a random W ruins the wave"):
    assert miss > norms.max_norm(U0) / 3, f"error {miss:.2f}"

# %% [markdown]
# <!-- point: The wave is ruined. A constant $P$ is only one condition on 96 unknowns. -->
#
# The momentum is kept to round-off, yet one step with a random $W$ ruins the wave. The equation
# $P^n = P^0$ is one condition on 96 unknowns. It confines the state to a surface, but it does not
# say where on that surface the state should be.
#
# ## Choosing $W$
#
# <!-- slide: Extrapolate to the half-way time -->
#
# <!-- point: Second order needs $W = U(t_n + \tau/2) + O(\tau^2)$. Extend the line through the last two states: -->
#
# Lesson 05b showed that the difference quotient and the midpoint are both accurate to $O(\tau^2)$
# at the half-way time $t_n + \tau/2$. So $W$ should approximate the solution at that time equally
# well. The choice $W = U^n$ is half a step old, or *lagged*, so its error is $O(\tau)$. The choice
# $W = U^{n+1/2}$ is accurate enough, and gives the midpoint rule. But it contains the unknown, so
# the step would be nonlinear. Instead we *extrapolate*: we extend the straight line through the
# last two states by half a step,
#
# $$
# W = \hat U^{n+1/2} = \frac{3U^n - U^{n-1}}{2}.
# \tag{4}
# $$
#
# <!-- point: This is the LCN-MP scheme. Its first step takes $W = U^0$. -->
#
# The first step has no $U^{-1}$, and takes $W = U^0$. This is the **linearized Crank-Nicolson
# momentum-preserving (LCN-MP) scheme** of Jiang, Cui, Cai and Wang.


# %% tags=["method"]
def lcn_mp(U, tau):
    older = U  # so that the first W is U itself
    while True:
        W = (3 * U - older) / 2
        older, U = U, step(U, W, tau)
        yield U


# %% [markdown]
# <!-- point: `yield` hands out one state, and pauses until the next is wanted. -->
#
# The word `yield` makes this function a *generator*. Calling it computes nothing yet, but returns
# an object that produces values on demand. Each `next(...)` on that object runs the code as far as
# `yield`, hands out `U`, and pauses there with all variables intact.
#
# Let us collect 40 steps, and compare them with the package's solver.


# %%
def roll_out(U, tau, steps):
    scheme = lcn_mp(U, tau)
    return np.array([U] + [next(scheme) for _ in range(steps)])


states = roll_out(U0, tau, steps=40)
run = rk.solve(equation, grid, U0, dt=tau, t_end=tau * (len(states) - 1), save_every=1)
confirm("difference from rk.solve", states - run.states, below=1e-12)

# %% [markdown]
# <!-- slide: Extrapolation gains an order -->
#
# We measure the order as in lesson 05b, by halving the step and comparing the errors at $t = 4$.
# Both choices of $W$ lie on the line through the last two states. The lagged one is 0 steps ahead
# of $U^n$, and the extrapolated one is half a step ahead.


# %%
def final_error(ahead, t_end, steps):
    older = U = U0
    for _ in range(steps):
        W = U + ahead * (U - older)
        older, U = U, step(U, W, t_end / steps)
    return norms.max_norm(U - wave(x, t_end))


t_end = 4
ahead = 0.5
counts = np.array([10, 20, 40, 80])
errors = {
    "lagged": [final_error(0, t_end, n) for n in counts],
    "extrapolated": [final_error(ahead, t_end, n) for n in counts],
}
for name, error in errors.items():
    print(f"{name} W: order {np.log2(error[-2] / error[-1]):.2f}")

# %% tags=["drawing"]
# Draw the error against the step, and test the orders.
taus = t_end / counts
fig, ax = plt.subplots(figsize=(6, 3.6))
for order, marker, (name, error) in zip((1, 2), "so", errors.items(), strict=True):
    with claim("extrapolation raises the order from 1 to 2"):
        measured = np.log2(error[-2] / error[-1])
        assert abs(measured - order) < 0.1, f"order {measured:.2f} for the {name} W"
    ax.loglog(taus, error, marker + "-", label=f"{name} $W$")
    reference_slope(ax, taus, error[0] / 2, order, "slopes 1 and 2" if order == 2 else "")
ax.set_xticks(taus, labels=[f"{length:.3g}" for length in taus])
ax.minorticks_off()
ax.set(xlabel=r"$\tau$", ylabel=f"maximum error at $t = {t_end:g}$")
ax.legend()
show(fig, "The error against the step has slope 1 for the lagged W, and 2 for the extrapolated W.")

# %% [markdown]
# <!-- point: Both conserve $P$, and both solve one linear system a step. -->
#
# For the same work, extrapolation raises the order from 1 to 2. The lagged first step does no harm.
# Its $W$ is off by $O(\tau)$, the step multiplies that by $\tau$, and this error of $O(\tau^2)$ is
# made only once. [Lesson 08b](08b_error_estimate.ipynb) proves this.
#
# **Try it.** Change `ahead = 0.5` to `ahead = 1`, and choose Run All. Now $W$ predicts the new state
# $U^{n+1}$. What is the order?
#
# <details>
# <summary>Answer</summary>
#
# The order falls to 1. This $W$ is half a step too far ahead, just as the lagged one is half a step
# behind, and for short steps the two have nearly the same error.
#
# </details>
#
# <!-- skip -->
#
# **A place to pause.** You now have the whole scheme: a linear step that keeps the momentum and has
# order 2.
#
# ## Every step can be taken
#
# <!-- slide: Every step can be taken -->
#
# So far we have trusted `np.linalg.solve`. Could the matrix in equation (3) be singular?
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Theorem 3.2 (solvability).** For every $\tau$ and $W$, the matrix
# $G = M + \frac{\tau}{2}\mathbb{D}(W)$ is invertible. So the scheme has exactly one solution.
#
# </div>
#
# *Proof.* Let $V$ be any vector.
#
# <!-- step -->
#
# 1. The antisymmetric part of $G$ drops out of $\langle GV, V\rangle_h$, which leaves
#    $\|V\|_h^2 + \|\mathbb{A}V\|_h^2 \ge \|V\|_h^2$.
#
# <!-- step -->
#
# 2. By the Cauchy-Schwarz inequality, $\langle GV, V\rangle_h \le \|GV\|_h \|V\|_h$. Therefore
#    $\|GV\|_h \ge \|V\|_h$, and $GV = 0$ forces $V = 0$.
#
# ## The solution cannot blow up
#
# <!-- slide: Conservation bounds the solution for all time -->
#
# <!-- point: $\nabla_h$ and $\Delta_h$ are the first and second differences of lesson 04. -->
#
# As in lesson 04, $\nabla_h$ and $\Delta_h$ are first and second finite differences, and
# $\|U\|_{h,\infty}$ is the height, the largest $|U_j|$.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 3.1 (bounds).** If the initial wave has a finite momentum
# $\int \big(u^2 + (\Delta u)^2\big)$, then $\|U^n\|_h$, $\|\nabla_h U^n\|_h$, $\|\Delta_h U^n\|_h$
# and $\|U^n\|_{h,\infty}$ are bounded by a constant that does not depend on $n$, $\tau$ or the
# grid.
#
# </div>
#
# *Idea of the proof.*
#
# <!-- step -->
#
# 1. The assumption keeps $P^0$ bounded as the grid is refined.
# 2. By Theorem 3.1, every $P^n$ has the same bound.
# 3. Lesson 04 proves that the momentum bounds all four norms.
#
# <!-- point: So the lemma holds for any method that keeps $P$. -->
#
# The argument holds for any method that keeps the momentum.
#
# ## Bounded does not mean accurate or stable
#
# <!-- slide: A step far too long: bounded, and wrong -->
#
# Lemma 3.1 puts no limit on the step. So let us run the solitary wave with our step $\tau = 0.5$,
# and with one that is ten times as long. The film travels with the exact wave, at its speed $c$, so
# a correct wave stands still. Watch the lower wave, and the digits of its momentum.

# %%
duration = 200
trips = {length: roll_out(U0, length, round(duration / length)) for length in (0.5, 5)}

# %% tags=["drawing"]
# Play the two runs as seen from the exact wave, and test what the text says of them.
films = {}
for length, trip in trips.items():
    clock = length * np.arange(len(trip))
    shift = np.exp(1j * np.outer(wave.speed * clock, grid.wavenumbers()))
    shift[:, -1] = 1  # the Nyquist mode cannot be shifted
    shifted = np.fft.irfft(shift * np.fft.rfft(trip), grid.size)
    kept = slice(None, None, round(max(trips) / length))
    films[f"τ = {length:g}"] = rk.Run(equation, grid, clock[kept], shifted[kept])

sound, wrong = films.values()
with claim("with the short step, the wave stays close to the exact one"):
    miss = np.abs(sound.states - U0).max()
    assert miss < 0.05 * U0.max(), f"error {miss:.2f}"
with claim("with the long step, it falls behind and breaks up"):
    miss = norms.max_norm(wrong.final - U0)
    assert miss > U0.max() / 2, f"error {miss:.2f}"
with claim("its momentum is constant, and it never grows much taller than it began"):
    drift = max(abs(momentum(U) / momentum(U0) - 1) for U in trips[max(trips)])
    growth = np.abs(wrong.states).max() / U0.max()
    assert drift < 1e-11 and growth < 1.1

caption = "With a step far too long, the wave falls behind and breaks up. Its momentum is constant."
movie(films, caption, exact=lambda x, t: wave(x, 0), still=0.75 * duration, xlabel="$x - ct$")

# %% [markdown]
# <!-- point: The film travels with the exact wave. Both runs keep $P$ and stay bounded. -->
#
# With the short step, the wave stays close to the exact one. With the long step, it falls behind
# and breaks up. Yet its momentum is constant, and it never grows much taller than it began. To know
# the error, compare with an exact solution or a finer run.
#
# <!-- slide: Bounded is not stable -->
#
# Nor does the lemma say that the scheme is stable. These are two different properties:
#
# - **Bounded:** the size of *one solution* stays below a constant.
# - **Stable:** up to a fixed time, the *distance between two solutions* that start close together
#   grows by at most a fixed factor, however much we refine the step and the grid.
#
# <!-- point: Lemma 3.1 gives only the first. A tiny error could grow as large as the wave. -->
#
# <!-- point: Lesson 08b bounds the growth of errors. Lesson 16 shows an instability with exact momentum. -->
#
# Lemma 3.1 gives only the first. It would allow a tiny error to grow until it is as large as the
# wave itself. The growth of errors needs a proof of its own, which
# [lesson 08b](08b_error_estimate.ipynb) gives for our equation. On the KdV equation the same scheme
# can be unstable, although it keeps the momentum exactly. [Lesson 16](16_stability.ipynb) shows this.
#
# ## Adding a forcing
#
# <!-- slide: A forcing drives the wave from outside -->
#
# <!-- point: A *forcing* is a given function $g(t)$ on the right-hand side: -->
#
# A *forcing* is a given function on the right-hand side of an equation. With a vector $g(t)$ of its
# grid values, equation (1) becomes
#
# $$
# M\,\frac{dU}{dt} + \mathbb{D}(U)\,U = g(t).
# \tag{5}
# $$
#
# <!-- point: Now $dP/dt = 2\langle g, U\rangle_h$. Theorem 3.1 and Lemma 3.1 need $g = 0$. -->
#
# <!-- point: It also tests a code: choose any $U(t)$, and let $g$ be the left-hand side. -->
#
# The inner product with $U$ now gives $dP/dt = 2\langle g, U\rangle_h$, so Theorem 3.1 and Lemma
# 3.1 need $g = 0$. Theorem 3.2 still holds, since the matrix is the same.
#
# A forcing is also a tool for testing. Choose any $U(t)$, put it into the left-hand side, and call
# the result $g(t)$. Your $U(t)$ then solves equation (5) exactly, so a run shows the time error
# alone.
#
# ## The price of extrapolation (optional)
#
# <!-- slide: Extrapolation gives up the symmetry in time -->
#
# <!-- point: The midpoint rule is *symmetric*: a step of $-\tau$ undoes a step of $\tau$. -->
#
# <!-- point: LCN-MP is not, since its $W$ looks only to the past. -->
#
# <!-- point: Take the solitary wave 40 steps forwards and 40 back, with $\tau = 0.5$. -->
#
# <!-- point: The midpoint rule returns to its start, up to round-off. LCN-MP misses it by $10^{-3}$. -->
#
# The midpoint rule treats the old and the new state alike, so a step of length $-\tau$ exactly
# undoes a step of length $\tau$. Such a method is called *symmetric in time*, and this tends to
# keep errors from building up in long runs (Hairer, Lubich and Wanner, 2006). LCN-MP gives the
# symmetry up, since both equation (4) and the first step look only to the past. We take 40 steps
# forwards and 40 backwards. The midpoint rule returns to its start, but LCN-MP misses its start by
# about 0.001.


# %%
def midpoint_rule(U, tau, steps):
    for _ in range(steps):
        W = U
        for _ in range(15):  # improve W until it is the midpoint itself
            W = (U + step(U, W, tau)) / 2
        U = 2 * W - U
    return U


# %%
steps = 40
back = midpoint_rule(midpoint_rule(U0, tau, steps), -tau, steps)
confirm("there and back, midpoint rule: error", back - U0, below=1e-12)
back = roll_out(roll_out(U0, tau, steps)[-1], -tau, steps)[-1]
print(f"there and back, LCN-MP: error {norms.max_norm(back - U0):.0e}")

# %% tags=["guard"]
# Test that LCN-MP misses its start by far more than round-off.
with claim("LCN-MP misses its start by about 0.001"):
    miss = norms.max_norm(back - U0)
    assert 5e-4 < miss < 2e-3, f"error {miss:.0e}"

# %% [markdown]
# <!-- skip -->
#
# ## Testing the two guarantees (optional)
#
# The proof of Theorem 3.2 gives us a number to test. The minimum of $\|GV\|_h / \|V\|_h$ over all
# $V$ is the *smallest singular value* of $G$, so that value must be at least 1. We try a tall wave
# and many step lengths. For contrast we also try lesson 05's advective form, which is not
# antisymmetric.

# %%
tall = 100 * U0
smallest = {}
for name, form in {"skew-symmetric": D(tall), "advective": B + L + np.diag(tall**p) @ L}.items():
    systems = [M + length / 2 * form for length in np.geomspace(0.01, 100, 40)]
    smallest[name] = np.linalg.svd(systems, compute_uv=False).min()
    print(f"{name} form: smallest singular value {smallest[name]:.2f}")

# %% [markdown]
# The skew-symmetric form's smallest singular value is at least 1, as we proved. The advective form's
# matrix is still invertible here, but its value is well below 1.
#
# <!-- slide: A focusing wave climbs to the bound, and no further -->
#
# Now for Lemma 3.1. In one dimension the height is at most $\sqrt{P\,(M^{-1})_{00}/h}$, where
# $(M^{-1})_{00}$ is the first diagonal entry. Each column of $M^{-1}$ looks like a spike, and its
# height equals this bound (Exercise 6.4). A wave that never grows would be no test of this bound.
# So we run a spike *backwards* in time, until it has spread into low ripples. A forward run from
# those ripples should gather them again.

# %%
inverse = np.linalg.inv(M)
spike = inverse[:, grid.size // 2]
short_step, steps_back = 0.25, 160
ripples = roll_out(spike, -short_step, steps_back)[-1]
heights = np.abs(roll_out(ripples, short_step, 2 * steps_back)).max(axis=1)
bound = np.sqrt(momentum(ripples) * inverse[0, 0] / h)
print(f"height / bound: {heights[0] / bound:.2f} at the start, {heights.max() / bound:.4f} at most")

# %% tags=["drawing"]
# Test this section's statements, and draw the height against time.
with claim("the skew-symmetric form's smallest singular value is at least 1"):
    assert smallest["skew-symmetric"] > 1 - 1e-12
with claim("the advective form's matrix is still invertible here, but its value is well below 1"):
    assert 0.01 < smallest["advective"] < 0.5
with claim("the height nearly triples, touches the bound and falls again"):
    assert heights[0] < 0.4 * bound and 0.999 < heights.max() / bound < 1 + 1e-10
with claim("all four norms of Lemma 3.1 stay below the bounds that the momentum sets"):
    wild = roll_out(20 * U0, tau=5, steps=200)
    ceilings = momentum(wild[0]) * np.array([1, 1 / 2, 1, inverse[0, 0] / h])
    for U in wild:
        differences = norms.gradient_norm(grid, U), norms.laplacian_norm(grid, U)
        shares = np.square([grid.norm(U), *differences, norms.max_norm(U)]) / ceilings
        assert shares.max() < 1, f"a norm is {np.sqrt(shares.max()):.2f} times its bound"
with claim("the norm of its second differences grows more than fivefold"):
    curvatures = [norms.laplacian_norm(grid, U) for U in roll_out(20 * U0, tau=5, steps=20)]
    growth = max(curvatures) / curvatures[0]
    assert growth > 5, f"a factor of {growth:.1f}"

fig, ax = plt.subplots(figsize=(6, 3.2))
ax.plot(short_step * np.arange(len(heights)), heights, label="height")
ax.axhline(bound, color="k", linestyle="--", label="bound")
ax.set(xlabel="$t$", ylabel=r"$\|U^n\|_{h,\infty}$", ylim=(0, 1.1 * bound))
ax.legend(loc="lower right")
show(fig, "Low ripples gather into a spike half-way through the run. Its height touches the bound.")

# %% [markdown]
# <!-- point: Ripples gather into a spike. No smaller bound would hold. -->
#
# The height nearly triples, touches the bound and falls again. We also tested a hump twenty times
# as tall as the solitary wave, with $\tau = 5$. The norm of its second differences grows more than
# fivefold, but all four norms of Lemma 3.1 stay below the bounds that the momentum sets.
#
# <!-- skip -->
#
# ## Exercises
#
# Do 6.2 before the main exercise, 6.6. The number 6.5 belonged to an exercise of an earlier edition.

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 6.1 (pencil, warm-up).** Show that the step with weight $\theta$ changes the momentum
# by $P^{n+1} - P^n = (1 - 2\theta)\,\langle Md, d\rangle_h$, where
# $d = U^{n+1} - U^n$. Does this agree with the slider?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The blend is $V = U^{n+1/2} + (\theta - \tfrac12)\,d$. Take the inner product of the step with
# $V$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The term $\langle \mathbb{D}(W)V, V\rangle_h$ vanishes, which leaves
#
# $$
# \begin{aligned}
# 0 &= \langle Md, V\rangle_h \\
#   &= \tfrac12 (P^{n+1} - P^n) \\
#   &\quad + (\theta - \tfrac12)\,\langle Md, d\rangle_h.
# \end{aligned}
# $$
#
# The last inner product is positive unless the state stands still, so $P$ grows at every step for
# $\theta < 1/2$ and falls for $\theta > 1/2$. As $d = O(\tau)$, the change is $O(\tau^2)$ per step
# and $O(\tau)$ over a fixed time: halving a short step about halves the drift.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 6.2 (computer, warm-up).** Add a forcing to one step: solve
# $M\,\delta_t^+ U^n + \mathbb{D}(W)\,U^{n+1/2} = g$ for $U^{n+1}$. Your function receives the
# matrices `M` and `DW` $= \mathbb{D}(W)$, the vectors `U` $= U^n$ and `g`, and the step `tau`.
#
# </div>


# %% tags=["exercise"]
def forced_step(M, DW, U, g, tau):
    """Return U^{n+1}."""
    raise NotImplementedError  # replace this line with your code


check("6.2", forced_step)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# This step discretizes equation (5). Repeat the derivation of equation (3). By what was the whole
# equation multiplied?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Since $\delta_t^+ U^n = 2(U^{n+1/2} - U^n)/\tau$, we multiply by $\tau/2$, and $g$ gets that
# factor too.
#
# ```python
# def forced_step(M, DW, U, g, tau):
#     midpoint = np.linalg.solve(M + tau / 2 * DW, M @ U + tau / 2 * g)
#     return 2 * midpoint - U
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 6.3 (computer, investigation).** A parabola through $U^{n-2}$, $U^{n-1}$ and $U^n$
# predicts $U(t_{n+1/2})$ better than a line. Write that extrapolation.
#
# </div>


# %% tags=["exercise"]
def parabola(oldest, older, newest):
    """Return W from U^{n-2}, U^{n-1} and U^n."""
    raise NotImplementedError  # replace this line with your code


check("6.3", parabola)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Put the three states at $s = -2, -1, 0$ and evaluate their Lagrange polynomials at $s = 1/2$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def parabola(oldest, older, newest):
#     return (3 * oldest - 10 * older + 15 * newest) / 8
# ```
#
# The weights add up to 1, as they must for a constant to be predicted exactly.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 6.3b (computer, investigation).** Does the parabola raise the order to 3? Take two
# steps as LCN-MP does, and use the parabola for $W$ from the third on. The function
# `step(U, W, tau)` takes one step.
#
# Run from `U0` to `t_end` twice, in `steps` and in `2 * steps` steps. Return the order, measured
# from the largest errors against the vector `exact`, and the finer run's final drift,
# `momentum(U) / momentum(U0) - 1`. The check also calls your function with a faulty `step`; just
# return what you measure. Then try the solitary wave, with `t_end = 4` and `steps = 40`.
#
# </div>


# %% tags=["exercise"]
def parabola_study(step, momentum, U0, exact, t_end, steps):
    """Return (order, drift)."""
    raise NotImplementedError  # replace this line with your code


check("6.3b", parabola_study)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Keep each run's states in a list. The order is $\log_2$ of the coarse error over the fine one.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def parabola_study(step, momentum, U0, exact, t_end, steps):
#     errors = []
#     for count in (steps, 2 * steps):
#         tau = t_end / count
#         U = [U0, step(U0, U0, tau)]
#         U.append(step(U[1], (3 * U[1] - U[0]) / 2, tau))
#         for n in range(2, count):
#             W = (3 * U[n - 2] - 10 * U[n - 1] + 15 * U[n]) / 8
#             U.append(step(U[n], W, tau))
#         errors.append(np.abs(U[-1] - exact).max())
#     return np.log2(errors[0] / errors[1]), momentum(U[-1]) / momentum(U0) - 1
# ```
#
# ```python
# order, drift = parabola_study(step, momentum, U0, wave(x, 4), 4, 40)
# print(f"order {order:.2f}")
# assert abs(order - 2) < 0.1
# confirm("drift", drift, below=1e-12)
# ```
#
# The momentum is conserved, as it is for any $W$. The order stays 2, because the difference
# quotient and the average have their own $O(\tau^2)$ errors.
# [Lesson 13](13_higher_order.ipynb) replaces those.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 6.4 (pencil).** In one dimension $P = h\,U^T M U$. Prove the height bound of the last
# optional section, $U_j^2 \le P\,(M^{-1})_{jj}/h$. Which vectors attain it, and why is it the same
# for every $j$?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# $(U, V) \mapsto U^T M V$ is an inner product. Which $V$ makes it equal to $U_j$?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Let $V$ be column $j$ of $M^{-1}$. Then $U^T M V = U_j$ and $V^T M V = (M^{-1})_{jj}$, and the
# Cauchy-Schwarz inequality gives $U_j^2 \le (U^T M U)(V^T M V) = P\,(M^{-1})_{jj}/h$. Equality
# holds for the multiples of $V$, so no smaller constant works. $M$ treats all grid points alike,
# hence so does its inverse, and all its diagonal entries are equal.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: a forcing, and unequal steps -->
#
# <!-- point: Exercise 6.6 builds LCN-MP for $M\,dU/dt + \mathbb{D}(U)\,U = g(t)$, with steps of unequal length. -->
#
# <!-- point: Which $W$ lies half-way through the new step? -->
#
# <!-- point: At what time should $g$ be sampled? -->
#
# <!-- point: The tests: order 2, and a constant momentum if $g = 0$. -->
#
# <!-- skip -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 6.6 (computer, main).** Build LCN-MP for the forced system
# $M\,dU/dt + \mathbb{D}(U)\,U = g(t)$, with steps of *unequal* length.
#
# You receive the matrix `M`, the functions `D(W)` and `g(t)`, an increasing array `times`, and the
# state `U0` at `times[0]`. Write a generator that yields the states at `times[1]`, `times[2]` and
# so on. Loop with `for t, tau in zip(times, np.diff(times))`, and solve each step as in Exercise
# 6.2, with the matrix `D(W)` and a value of `g`.
#
# The first step takes $W = U^0$. For the others, extend the line through the last two states to the
# middle of the new step. Your formula will contain the previous and the new step length. Decide
# when to sample $g$. The scheme must have order 2, and must keep the momentum if $g = 0$.
#
# </div>


# %% tags=["exercise"]
def uneven_lcn_mp(M, D, g, U0, times):
    """Yield the state at each of times[1:]."""
    raise NotImplementedError  # replace this line with your code


check("6.6", uneven_lcn_mp)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Every term of a step should belong to the time half-way through *that* step. The line's slope
# comes from the step before, which has another length. Carry that slope from step to step, and
# start it at zero.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Let $\tau_n = t_{n+1} - t_n$. The line through the last two states has the slope
# $(U^n - U^{n-1})/\tau_{n-1}$, and we follow it for the time $\tau_n/2$. For equal steps this gives
# equation (4). We sample $g$ at the same half-way time.
#
# ```python
# def uneven_lcn_mp(M, D, g, U0, times):
#     U, slope = U0, 0
#     for t, tau in zip(times, np.diff(times)):
#         W = U + tau / 2 * slope
#         right = M @ U + tau / 2 * g(t + tau / 2)
#         new = 2 * np.linalg.solve(M + tau / 2 * D(W), right) - U
#         slope = (new - U) / tau
#         U = new
#         yield U
# ```
#
# To test it, choose $U(t) = U^0\cos t$ and compute its forcing. The steps are short and long in
# turn. A `list` collects all that a generator yields.
#
# ```python
# def g(t):
#     U = np.cos(t) * U0
#     return -np.sin(t) * M @ U0 + D(U) @ U
#
#
# misses = []
# for pairs in (20, 40):
#     times = np.cumsum([0] + [0.5, 1.5] * pairs) / pairs
#     states = list(uneven_lcn_mp(M, D, g, U0, times))
#     misses.append(norms.max_norm(states[-1] - np.cos(2) * U0))
# order = np.log2(misses[0] / misses[1])
# print(f"order {order:.2f}")
# assert abs(order - 2) < 0.1
# ```
#
# [Lesson 10](10_convergence_2d.ipynb) uses such *manufactured solutions* in two dimensions.
#
# </details>

# %% [markdown]
# The scheme of Exercise 6.6 can make waves. A paddle pushes on still water for a moment, and we
# follow the push with short steps and the calm after it with longer ones.

# %% tags=["payoff"]
if solved("6.6", uneven_lcn_mp):
    strength = 1.5

    def paddle(t):
        return strength * np.exp(-(((x + 35) / 4) ** 2) - (t - 3) ** 2)

    times = np.concatenate([np.arange(0, 6, 0.1), np.arange(6, 40, 0.3)])
    water = [np.array(U) for U in uneven_lcn_mp(M, D, paddle, np.zeros(grid.size), times)]
    fig, ax = plt.subplots(figsize=(6, 4.5))
    for t, U in zip(times[1::5], water[::5], strict=True):
        ax.plot(x, t + 4 * U, "C0", linewidth=1)
    ax.set(xlabel="$x$", ylabel="$t + 4u$")
    show(fig, "Every fifth state of the run, raised by its time. The paddle's waves travel off.")

# %% [markdown]
# **Try it.** The push makes one tall crest, which runs to the right and keeps its shape. Change
# `strength = 1.5` to `strength = -1.5`. Does a pull make the same picture upside down?
#
# <details>
# <summary>Answer</summary>
#
# No, although a linear equation would do just that. The nonlinear term makes high parts of a wave
# faster than low ones. So the trough's front stretches into a long ramp, while its back steepens
# and breaks up into a train of short waves. The train spreads to the left, and comes in again on
# the right because the box is periodic.
#
# </details>
#
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - The weight $\theta = 1/2$ conserves the momentum, whatever $W$ is (Theorem 3.1).
# - Accuracy also needs a good $W$. Extrapolation gives order 2 with a linear step.
# - Every step can be solved (Theorem 3.2), and the solution stays bounded (Lemma 3.1).
# - A bound on the solution proves neither accuracy nor stability.
#
# <!-- show -->
#
# **Still open.** A dense solve costs about $N^3$ operations for $N$ unknowns, and a
# $100 \times 100$ grid has $N = 10^4$. [Lesson 07](07_solving_it_fast.ipynb) takes the same step
# with a few FFTs.
#
# <!-- skip -->
#
# ## Further reading
#
# - C. Jiang, J. Cui, W. Cai and Y. Wang, *A novel linearized and momentum-preserving Fourier
#   pseudo-spectral scheme for the Rosenau-Korteweg de Vries equation*, Section 3.
# - G. J. Cooper, *Stability of Runge-Kutta methods for trajectory problems*, 1987: quadratic
#   invariants.
# - E. Hairer, C. Lubich and G. Wanner, *Geometric Numerical Integration*, 2nd ed., 2006: symmetric
#   methods.
