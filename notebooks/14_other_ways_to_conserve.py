# %% [markdown]
# # 14. Other ways to conserve
#
# LCN-MP keeps one invariant, at the price of one linear system in each step. **What else can a
# scheme conserve, and by which other means?**
#
# **You will be able to** build a linear step that keeps both mass and momentum, for every $p$. You
# will also see how to repair an explicit method so that it keeps both.
#
# **Builds on** Runge-Kutta methods in [lesson 05b](05b_time_stepping.ipynb), the scheme of
# [lesson 06](06_building_the_scheme.ipynb) and the lost mass of [lesson 11](11_long_runs.ipynb).
#
# **Time:** about 120 minutes for the core and the main exercise, 14.2, with its warm-up; 3½ hours
# for all.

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

from rkdv_helpers import matrices, norms, problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import show, space_time, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## A linear step that keeps the mass
#
# Split the scheme's matrix as $\mathbb{D}(W) = S + N(W)$. The constant part is
# $S = \mathbb{B} + \mathbb{L}_h$, and $N(W)$ comes from the nonlinear term.
# Let $V = U^{n+1/2}$ be the midpoint, so that a step is
# $M(U^{n+1} - U^n) = -\tau\,\big(S + N(W)\big)V$. Take its inner product with a vector of ones,
# $\mathbf{1}$. Derivatives of a constant vanish, so $M\mathbf{1} = \mathbf{1}$ and
# $S\mathbf{1} = 0$. The left side is then the change of mass, and on the right only $N(W)$ remains.
# By antisymmetry, the change is
#
# <!-- slide: To keep the mass, send constants to zero -->
#
# <!-- point: $N(W)$ is the nonlinear part of $\mathbb{D}(W)$, and $V = U^{n+1/2}$. A step changes the mass by -->
#
# $$
# -\tau\,\langle N(W)V, \mathbf{1}\rangle_h = \tau\,\langle V, N(W)\mathbf{1}\rangle_h.
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# So we want $N(W)\mathbf{1} = 0$, without losing the antisymmetry. Let $\Pi$ be the symmetric
# matrix that subtracts from a vector its mean. We put it on both sides of the skew-symmetric form:
#
# $$
# N(W) = \Pi\,\big(\operatorname{diag}(w)\,\mathbb{L}_h + \mathbb{L}_h\operatorname{diag}(w)\big)\,\Pi.
# $$
#
# <!-- point: This keeps mass and momentum for *every* vector $w$. -->
#
# For *every* vector $w$, this matrix is antisymmetric and sends constants to zero. So conservation
# is settled, and we are free to choose the $w$ that makes the scheme solve the right equation.
#
# <!-- slide: Consistency chooses $w$ -->
#
# <!-- show -->
#
# Think of functions in one dimension. Split $u = m + v$ into its mean $m$ and the rest. We try a $w$
# whose value at each point depends only on $v$ there, so that $w_x = (dw/dv)\,v_x$. The right-hand
# $\Pi$ turns $u$ into $v$, and $v_x = u_x$. So the product rule gives
#
# $$
# w\,v_x + (w\,v)_x = \Big(2w + v\,\frac{dw}{dv}\Big)\,u_x.
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# We want this to be $u^pu_x$. That term is a derivative, so its mean is zero, and the left-hand
# $\Pi$ does not change it. The condition on $w$ is therefore
#
# $$
# 2w + v\,\frac{dw}{dv} = (m + v)^p.
# \tag{1}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# For $p = 1$ the solution is $w = m/2 + v/3$.
#
# In the scheme we take $m$ and $v$ from the extrapolated $W$. The step is then still one linear
# system. Lesson 06's proofs, that it has one solution and keeps the momentum, hold word for word.
# Here it is with dense matrices, for $p = 1$. We test it on a hump that changes its shape.
#
# <!-- slide: The mass-keeping scheme, for $p = 1$ -->
#
# <!-- point: `S` is the constant part of $\mathbb{D}(W)$, and `L` is $\mathbb{L}_h$. -->

# %%
equation = rk.Equation()  # the formulas in this lesson's cells are for its p = 1
grid, tau, t_end = rk.Grid([(-50, 50)], n=96), 0.1, 20
(x,) = grid.coords
hump = np.exp(-((x / 8) ** 2))
A, B, L = matrices.operators(grid)
M, S = np.eye(grid.size) + A @ A, B + L


# %% tags=["method"]
def mass_keeping(equation, grid, U, tau, forcing):
    Pi = np.eye(grid.size) - 1 / grid.size
    W = U
    while True:
        m = W.mean()
        w = m / 2 + (W - m) / 3
        D = S + Pi @ (w[:, None] * L + L * w) @ Pi
        midpoint = np.linalg.solve(M + tau / 2 * D, M @ U)
        old, U = U, 2 * midpoint - U
        W = (3 * U - old) / 2
        yield U


# %% [markdown]
# <!-- slide: The new step keeps the mass -->

# %%
paper, ours, theirs = (
    rk.solve(equation, grid, hump, tau, t_end, scheme, save_every=1)
    for scheme in (rk.LCNMP(), mass_keeping, rk.LCNMP(keep_mass=True))
)
print(f"LCN-MP: relative change in mass {paper.mass[-1] / paper.mass[0] - 1:.1e}")
confirm("new step: relative change in mass", ours.mass / ours.mass[0] - 1, below=1e-12)
confirm("new step: relative change in P", ours.momentum / ours.momentum[0] - 1, below=1e-12)
confirm("difference from rk.LCNMP(keep_mass=True)", ours.final - theirs.final, below=1e-12)

# %% tags=["drawing"]
# Draw the last state, and the change in mass against time.
fig, (left, right) = plt.subplots(1, 2)
for run, style, label in [(ours, "C1-", "mass-keeping step"), (paper, "C0--", "LCN-MP")]:
    left.plot(x, run.final, style)
    right.plot(run.times, run.mass / run.mass[0] - 1, style, label=label)
left.set(xlabel="$x$", ylabel=f"$u$ at $t = {t_end:g}$")
right.ticklabel_format(axis="y", scilimits=(0, 0))
right.set(xlabel="$t$", ylabel="relative change in mass")
right.legend()
show(fig, "Both steps carry the hump alike. LCN-MP changes its mass, and the new step does not.")
with claim("the two solutions agree to the eye"):
    gap = norms.max_norm(ours.final - paper.final) / norms.max_norm(paper.final)
    assert gap < 0.01, f"they differ by {gap:.0%} of the height"
with claim("LCN-MP keeps the momentum, but not the mass"):
    leak, change = paper.mass[-1] / paper.mass[0] - 1, paper.momentum[-1] / paper.momentum[0] - 1
    assert abs(leak) > 1e-6, f"a relative change in mass of {leak:.1e}"
    assert abs(change) < 1e-12, f"a relative change in momentum of {change:.1e}"

# %% [markdown]
# <!-- point: A hump, with $\tau = 0.1$. Both steps keep the momentum to round-off. -->
#
# The two solutions agree to the eye. LCN-MP keeps the momentum, but not the mass. The new step keeps
# both invariants. The package has it as `rk.LCNMP(keep_mass=True)`, and
# [lesson 11](11_long_runs.ipynb) showed what it gains in a long run.
#
# **Try it.** Change `+ (W - m) / 3` to `- (W - m) / 3` in `mass_keeping`, and choose Run All. Are mass
# and momentum still kept? Would they have warned you of this bug?
#
# <details>
# <summary>Answer</summary>
#
# Both are still kept to round-off, as they are for every $w$, so they give no warning. Yet the wave is
# completely wrong: it lags far behind, and it trails large ripples. The step now solves another
# equation. It is the comparison with LCN-MP that reveals the bug.
#
# </details>

# %% [markdown]
# ## Explicit steps that conserve
#
# An explicit step needs no system of equations, but it changes the momentum a little. We can look
# at its result and repair it. Write $(U, Z)_M = \langle MU, Z\rangle_h$, so that $P = (U, U)_M$.
# Suppose that an explicit method proposes the new state $U + d$. The update $d$ is a sum of slopes,
# and for $p = 1$ each slope has the mean zero. (For other $p$, write the nonlinear term as a
# derivative to get this.) So the mass is already right, and the repair must not spoil it.
#
# <!-- slide: Repair an explicit step: project, or relax -->
#
# <!-- point: An explicit method proposes $U + d$, where $d$ has the mean 0. Write $(U, Z)_M = \langle MU, Z\rangle_h$. -->
#
# <!-- point: **Projection** keeps the mean $m$, and rescales the rest of $U + d$ to the right momentum. -->
#
# **Projection** rescales the result. Rescaling all of it would change the mass. But the constant
# vector $m\mathbf{1}$, where $m$ is the mean, is orthogonal to the rest in $(\cdot, \cdot)_M$. So
# $P(U) = P(m\mathbf{1}) + P(U - m\mathbf{1})$. We leave the mean alone, and rescale
# $U + d - m\mathbf{1}$ until it has the same momentum as $U - m\mathbf{1}$.
#
# <!-- step -->
#
# <!-- point: **Relaxation** takes $U + \gamma d$, and advances the time by $\gamma\tau$, where -->
#
# **Relaxation** (Ketcheson, 2019) stretches the update instead. It takes $U + \gamma d$ as the new
# state, and advances the time by $\gamma\tau$. The momentum changes by
# $2\gamma\,(U, d)_M + \gamma^2(d, d)_M$, and this is zero for
#
# $$
# \gamma = -2\,\frac{(U, d)_M}{(d, d)_M}.
# $$
#
# <!-- slide: Two ways back to the right momentum -->

# %% tags=["drawing"]
# Draw both repairs for one long step of Heun's method on a rotation.
d = 1.3j + 1.3j**2 / 2  # a point of the plane, as a complex number
circle = np.exp(1j * np.linspace(-0.2, 2, 100))
points = {
    "$U$": (1, "ko", (8, 0)),
    "$U + d$": (1 + d, "ko", (8, 0)),
    "projection": ((1 + d) / abs(1 + d), "C0s", (-62, -16)),
    "relaxation": (1 - 2 * d.real / abs(d) ** 2 * d, "C1^", (8, 4)),
}
fig, ax = plt.subplots(figsize=(4.6, 3.8))
ax.plot(circle.real, circle.imag, color="0.35")
ax.plot([0, 1 + d.real], [0, d.imag], "C0:")
ax.plot([1, 1 + d.real], [0, d.imag], "C1--")
for name, (point, style, offset) in points.items():
    ax.plot(point.real, point.imag, style, markersize=8)
    ax.annotate(name, (point.real, point.imag), offset, textcoords="offset points")
ax.set(xlabel="first component", ylabel="second component", aspect="equal")
ax.set(xlim=(-0.5, 1.3), ylim=(-0.15, 1.45))
show(
    fig, "A step leaves the circle. Projection returns along the radius, relaxation along the step."
)

# %% [markdown]
# <!-- point: All states on the circle have the same momentum as $U$. -->
#
# In this picture a state has two components, and all states on the circle have the right momentum.
#
# Does the repair cost accuracy? A step of order $q$ misses the momentum by $O(\tau^{q+1})$, so
# projection moves the result no further than the step's own error, and the order stays $q$.
# Relaxation keeps the order too, provided that the time advances by $\gamma\tau$; we quote this
# from Ketcheson. To test both, we take $d$ from the classical Runge-Kutta method RK4.

# %%
M_inverse = np.linalg.inv(M)


def slope(U):
    return -M_inverse @ (S @ U + (U * (L @ U) + L @ (U * U)) / 3)


def rk4_update(U, tau):
    k1 = slope(U)
    k2 = slope(U + tau / 2 * k1)
    k3 = slope(U + tau / 2 * k2)
    k4 = slope(U + tau * k3)
    return tau / 6 * (k1 + 2 * k2 + 2 * k3 + k4)


# %% [markdown]
# Each of the three steps below returns the new state and the time that has passed.
#
# <!-- slide: Each repair takes a few lines -->
#
# <!-- point: Each returns the new state and the time that has passed. -->


# %% tags=["method"]
def plain(U, tau):
    return U + rk4_update(U, tau), tau


def project(U, tau):
    m = U.mean()
    old, new = U - m, U + rk4_update(U, tau) - m
    return m + new * np.sqrt((old @ M @ old) / (new @ M @ new)), tau


def relax(U, tau):
    d = rk4_update(U, tau)
    gamma = -2 * (U @ M @ d) / (d @ M @ d)
    return U + gamma * d, gamma * tau


# %% [markdown]
# We run the hump up to $t = 20$. A relaxed run does not end exactly there, so we measure its error
# at the time that it has really reached. The last two columns are relative changes, for $\tau = 0.2$.
#
# <!-- slide: The repairs cost no order -->
#
# <!-- point: RK4 on the hump, up to $t = 20$. The last two columns are relative changes, with $\tau = 0.2$. -->


# %% tags=["setup"]
# Run each step with two values of tau, and measure its order and its invariants.
def march(step, U, tau, steps):
    """Return the last state, and the time that passed in each step."""
    passed = np.zeros(steps)
    for n in range(steps):
        U, passed[n] = step(U, tau)
    return U, passed


orders, changes = {}, {}
for step in (plain, project, relax):
    errors = []
    for length in (tau, 2 * tau):
        with np.errstate(all="ignore"):  # with too long a step, plain RK4 overflows
            U, passed = march(step, hump, length, max(round(t_end / length), 1))
            changes[step] = U.sum() / hump.sum() - 1, (U @ M @ U) / (hump @ M @ hump) - 1
        t = passed.sum()
        try:
            reference = rk.solve(
                equation, grid, hump, t / len(passed[::4]), t, rk.Gauss(6), warn=False
            ).final
        except (rk.ConvergenceError, ValueError):  # that step is too long too, or t is not positive
            reference = np.nan
        errors.append(np.abs(U - reference).max())
    orders[step] = np.log2(errors[1] / errors[0])

# %% tags=["drawing", "result"]
# Tabulate the orders, and the relative changes in mass and momentum.
print(f"{'step':<10}{'order':>7}{'mass':>12}{'momentum':>12}")
for step, order in orders.items():
    mass, P = ("round-off" if abs(c) < 1e-12 else f"{abs(c):.0e}" for c in changes[step])
    print(f"{step.__name__:<10}{order:7.1f}{mass:>12}{P:>12}")
with claim("both repairs keep both invariants, and the order 4"):
    for step, (mass, P) in changes.items():
        name = step.__name__
        assert abs(orders[step] - 4) < 0.2, f"the order {orders[step]:.2f} for {name}"
        assert abs(mass) < 1e-12, f"a change in mass of {mass:.0e} for {name}"
        assert (abs(P) < 1e-12) == (step is not plain), f"a change in P of {P:.0e} for {name}"

# %% [markdown]
# <!-- point: Projection moves the state no further than the step's own error, so the order stays. -->
#
# <!-- point: The steps are explicit, and yet the momentum bounds the solution. Is there a catch? -->
#
# Both repairs keep both invariants, and the order 4. We have inverted only the constant $M$, which
# the FFT could do. Yet the momentum bounds the solution for every $\tau$, just as it does for
# LCN-MP. Is there a catch?
#
# Below, relaxed RK4 takes 30 steps on a multiple of the solitary wave. For the wave itself, $\gamma$
# stays near 1. On a much taller one, the longer steps make plain RK4 unstable. Predict what $\gamma$
# does then, and raise the height to find out.
#
# <!-- slide: What will $\gamma$ do on a taller wave, where RK4 is unstable? -->

# %%
soliton = problems.soliton(half_width=grid.lengths[0] / 2, periodic=True)


# %% tags=["drawing"]
# Draw the factor gamma of each relaxed step.
def draw_gammas(height):
    fig, ax = plt.subplots(figsize=(6, 3.8))
    for tau, marker in [(0.1, "o"), (1, "s"), (2, "^")]:
        gammas = march(relax, height * soliton.initial(x), tau, 30)[1] / tau
        label = f"$\\tau$ = {tau} reaches\n$t$ = {tau * gammas.sum():.1f} of {30 * tau:g}"
        ax.plot(np.arange(1, 31), gammas, marker + "-", label=label)
    ax.update_datalim([(1, 0), (1, 1.2)])
    ax.set(xlabel="step", ylabel=r"$\gamma$")
    fig.legend(loc="outside upper center", ncols=3)
    show(fig, "The relaxation factor in each step. Each curve belongs to one step size.")


explore(draw_gammas, height=slider("height factor", [1, 5, 10, 20], default=1))
with claim("for the wave itself, γ stays near 1"):
    furthest = abs(march(relax, soliton.initial(x), 2, 30)[1] / 2 - 1).max()
    assert furthest < 0.1, f"a distance of {furthest:.2f} from 1"
tall = 20 * soliton.initial(x)
with claim("on a much taller one, the longer steps make plain RK4 unstable"):
    with np.errstate(all="ignore"):
        reached = np.abs(march(plain, tall, 1, 30)[0]).max()
    assert not reached < 1e3, f"a height of only {reached:.1f}"
with claim("on the tallest wave, γ stays near 1 for τ = 0.1"):
    furthest = abs(march(relax, tall, 0.1, 30)[1] / 0.1 - 1).max()
    assert furthest < 0.01, f"a distance of {furthest:.2f} from 1"
with claim("the step τ = 1 is beyond the limit of RK4, and γ jumps about"):
    spread = np.ptp(march(relax, tall, 1, 6)[1])
    assert spread > 0.3, f"γ varies by {spread:.2f}"
with claim("for τ = 2 it is nearly 0, and the momentum is kept only because time stands still"):
    last_gamma = march(relax, tall, 2, 30)[1][-1] / 2
    assert abs(last_gamma) < 0.01, f"γ = {last_gamma:.2f}"

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# On the tallest wave, $\gamma$ stays near 1 for $\tau = 0.1$. The step $\tau = 1$ is beyond the limit
# of RK4, and $\gamma$ jumps about. For $\tau = 2$ it is nearly 0, and the momentum is kept only
# because time stands still. So neither repair removes the step limit of the method beneath it.
#
# </details>
#
# <!-- step -->
#
# <!-- point: It jumps about, or falls to 0 so that time stands still. The step limit remains. -->
#
# When you use relaxation, keep an eye on $\gamma$. Projection gives you no such signal: it always
# advances the time by $\tau$, and its solution stays bounded, however wrong it is.
#
# <!-- skip -->
#
# **A place to pause.** You now know three ways to keep both mass and momentum. What remains of the
# core is Exercises 14.1 and 14.2, which extend the linear step to every $p$.
#
# ## A third invariant (optional)
#
# In one dimension the equation has one more invariant. With $M = 1 + \partial_x^4$, every term but
# $Mu_t$ is a derivative in $x$:
#
# <!-- slide: A third invariant: the energy -->
#
# <!-- point: In one dimension, with $M = 1 + \partial_x^4$, the equation is -->
#
# $$
# Mu_t = -G_x, \quad G = u + u_{xx} + \frac{u^{p+1}}{p+1}.
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# The **energy** is
#
# $$
# H = \int \frac{u^2 - u_x^2}{2} + \frac{u^{p+2}}{(p+1)(p+2)}\;dx.
# $$
#
# <!-- show -->
#
# Its gradient is $G$. This means that a small change $\delta u$ changes $H$ by $\int G\,\delta u\,dx$.
#
# To check this, expand $H(u + \delta u)$ to first order, and integrate $-u_x\,(\delta u)_x$ by parts.
#
# <!-- step -->
#
# <!-- show -->
#
# So $u_t = JG$, where $J = -M^{-1}\partial_x$ is antisymmetric, and $dH/dt = \int G\,JG\,dx = 0$.
#
# An antisymmetric operator applied to a gradient is called a *Hamiltonian form*.
#
# None of our schemes keeps the energy exactly, because their arguments work only for linear and
# quadratic invariants. Exercise 14.4 builds a step that keeps $H$ instead of $P$. But an invariant
# that a scheme does *not* keep has a use of its own: a large drift in it proves that the solution
# is wrong. Does a small drift prove that the solution is right? We try the solitary wave.
#
# <!-- slide: A small drift in the energy hides a phase error -->

# %%
run = soliton.solve(256, 0.5, 1000, scheme=rk.LCNMP(keep_mass=True), progress=False)
drift = abs(run.energy[-1] / run.energy[0] - 1)
error = soliton.errors(run)[-1] / run.states[0].max()
print(f"relative change in the energy {drift:.0e}, error over the wave's height {error:.2f}")

# %% tags=["drawing"]
# Draw the computed wave beside the exact one.
(fine,) = run.grid.coords
fig, ax = plt.subplots(figsize=(6, 3.3))
crest = fine[run.final.argmax()]
ax.plot(fine, soliton.exact(fine, run.times[-1]), "k--", label="exact")
ax.plot(fine, run.final, label="computed")
ax.set(xlabel="$x$", ylabel=f"$u$ at $t = {run.times[-1]:g}$", xlim=(crest - 20, crest + 20))
ax.set_title(f"relative change in the energy {drift:.0e}")
ax.legend()
show(fig, "The computed wave has the right shape and energy, but it lags behind the exact wave.")
with claim("the energy is right to five digits, but the error is 15% of the wave's height"):
    assert 1e-7 < drift < 1e-5, f"a relative change in the energy of {drift:.0e}"
    assert 0.14 < error < 0.16, f"an error of {error:.0%}"
with claim("the wave lags behind"):
    earlier = run.times[-1] - np.arange(0, 2, 0.02)
    nearest = min(norms.max_norm(run.final - soliton.exact(fine, t)) for t in earlier)
    assert nearest < soliton.errors(run)[-1] / 5, f"no lag brings the error below {nearest:.1e}"

# %% [markdown]
# <!-- point: A large drift in $H$ reveals an error. A small one proves little: a shifted wave has the same $H$. -->
#
# It does not. The energy is right to five digits, but the error is 15% of the wave's height. The
# wave lags behind. A shift does not change the energy, so the energy cannot reveal
# such a *phase error*. To find it, repeat the run with a shorter step.
#
# ## What does linearising buy? (optional)
#
# The paper freezes $W$ in order to avoid a nonlinear system. Yet it solves the linear system by the
# iteration of [lesson 07](07_solving_it_fast.ipynb), and the same iteration also solves the
# nonlinear midpoint rule: we just put the latest iterate in place of $W$. A sweep costs the same
# either way. We count the sweeps in a typical step on the solitary wave.
#
# <!-- slide: What does linearising buy? -->
#
# <!-- point: Lesson 07's iteration also solves the nonlinear midpoint rule. Sweeps in one step: -->


# %%
def midpoint_sweeps(U, W, tau):
    """Return U^{n+1} and the number of sweeps. W = None means the nonlinear step."""
    M_hat, S_hat, L_hat = equation.symbols(grid)  # M, S and L, mode by mode
    V, right = U, M_hat * grid.fft(U)
    for sweeps in range(1, 100):
        w = (V if W is None else W) / 3
        N = grid.fft(w * grid.derivative(V)) + L_hat * grid.fft(w * V)
        old, V = V, grid.ifft((right - tau / 2 * N) / (M_hat + tau / 2 * S_hat))
        if norms.max_norm(V - old) < 1e-14:
            return 2 * V - U, sweeps
    raise RuntimeError("The iteration does not converge.")


# %% tags=["result"]
counts = {}
print(f"{'step':<6}{'linear':>8}{'nonlinear':>11}")
for dt in (0.02, 0.1, 1):
    old, U = soliton.exact(x, -dt), soliton.exact(x, 0)
    counts[dt] = [midpoint_sweeps(U, W, dt)[1] for W in ((3 * U - old) / 2, None)]
    print(f"{dt:<6}{counts[dt][0]:8}{counts[dt][1]:11}")

# %% tags=["guard"]
# Test the claims on the sweeps, and on the mass of Gauss methods.
with claim("linearising saves no sweep, and at the other steps it saves at most two"):
    saved = {dt: nonlinear - linear for dt, (linear, nonlinear) in counts.items()}
    assert saved[0.1] == 0, f"{saved[0.1]} sweeps saved for τ = 0.1"
    for dt, sweeps in saved.items():
        assert 0 <= sweeps <= 2, f"{sweeps} sweeps saved for τ = {dt}"
with claim("for p = 1 the nonlinear step keeps the mass, as all Gauss methods do"):
    for s in (1, 2):
        assert np.ptp(rk.solve(equation, grid, hump, 0.5, 5, rk.Gauss(s)).mass) < 1e-11

# %% [markdown]
# <!-- point: The nonlinear step has a solution too, by Brouwer's fixed-point theorem. -->
#
# At the paper's $\tau = 0.1$ linearising saves no sweep, and at the other steps it saves at most
# two. It even has a cost: for $p = 1$ the nonlinear step keeps the mass, as all Gauss methods do.
#
# Nor is linearising needed for the step to exist. Brouwer's fixed-point theorem says that a
# continuous map of a closed ball into itself leaves some point fixed. The linear step maps any $W$
# continuously to a midpoint $V$ in the ball $P(V) \le P^n$. So some $W$ is mapped to itself, and
# that $W$ solves the nonlinear step.
#
# <!-- show -->
#
# What linearity buys is *uniqueness*, which lesson 06 proved, and a choice of solvers. If the iteration
# fails, a direct solver still finds the one solution.
#
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 14.1 (pencil, warm-up).** Find the polynomial $w(v)$ that solves equation (1), for any
# $p$. What is it for $m = 0$?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# What does the left-hand side do to $v^j$? Expand the right-hand side by the binomial theorem.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The left-hand side multiplies $v^j$ by $j + 2$. So
#
# $$
# w = \sum_{j=0}^p \binom{p}{j}\,\frac{m^{p-j}\,v^j}{j + 2}.
# $$
#
# For $m = 0$ this is $v^p/(p + 2)$, the paper's weight. The two schemes still differ then, by the
# matrices $\Pi$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 14.2 (computer, main).** Write the mass-keeping scheme for every $p$, with a forcing.
# Start from `mass_keeping`; the same code serves one and two dimensions. The
# equation is $M\,dU/dt + SU + U^p\,\mathbb{L}_hU = g(t)$. You get the
# dense matrices `M`, `S` and `L`, and a function `g` that returns a vector. Start at $t = 0$, and
# return $U$ after `steps` steps. The scheme must be of second order. With $g = 0$ it must keep mass
# and momentum, however rough $U$ is.
#
# </div>


# %% tags=["exercise"]
def keep_both(M, S, L, p, g, U, tau, steps):
    """Return the vector U at time steps * tau."""
    raise NotImplementedError  # replace this line with your code


check("14.2", keep_both)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Exercise 14.1 gives $w = \sum_{j=0}^p \binom{p}{j} m^{p-j}v^j/(j+2)$; `math.comb` gives the
# binomial coefficients. A forcing changes the mean, so take $m$ from $W$ in every step. The
# right-hand side gains $\frac{\tau}{2}g$, taken at the middle of the step.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# from math import comb
#
#
# def keep_both(M, S, L, p, g, U, tau, steps):
#     Pi = np.eye(len(U)) - 1 / len(U)
#     W = U
#     for n in range(steps):
#         m = W.mean()
#         w = sum(comb(p, j) * m ** (p - j) * (W - m) ** j / (j + 2) for j in range(p + 1))
#         D = S + Pi @ (w[:, None] * L + L * w) @ Pi
#         midpoint = np.linalg.solve(M + tau / 2 * D, M @ U + tau / 2 * g((n + 0.5) * tau))
#         old, U = U, 2 * midpoint - U
#         W = (3 * U - old) / 2
#     return U
# ```
#
# Nothing here knows the dimension. With a forcing, the mean of $U$ changes in each step by $\tau$
# times the mean of $g$, as the equation's does.
#
# </details>

# %% [markdown]
# Here is a job for the scheme of Exercise 14.2, with $p = 2$. A pump pours mass into still water until
# $t = 10$, and the heap then runs off as waves. From then on, the equation keeps its mass and its
# momentum. The right-hand panel shows whether the scheme does so too. LCN-MP, with the same step,
# keeps only the momentum.
#
# Since `keep_both` returns only its last state, we run it from $t = 0$ for each time that we draw.
# Going on from the previous state would be cheaper, but every call begins with $W = U$. Doing that
# every few steps would lower the order to 1.


# %% tags=["payoff"]
def pump(x, t):
    return (t < 10) * 0.4 * np.sin(np.pi * t / 10) ** 2 * np.exp(-(((x + 35) / 4) ** 2))


if solved("14.2", keep_both):
    member, rest, dt = rk.Equation(p=2), np.zeros(grid.size), 0.1
    leaking = rk.solve(member, grid, rest, dt, t_end=30, forcing=pump, save_every=10)
    states = [rest]
    for steps in np.rint(leaking.times[1:] / dt):
        U = keep_both(M, S, L, member.p, lambda t: pump(x, t), rest.copy(), dt, int(steps))
        states.append(np.ravel(U))
    yours = rk.Run(member, grid, leaking.times, np.array(states))

    fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    space_time(left, yours, shading="gouraud")
    left.axhline(10, color="0.35", linestyle=":")
    left.text(48, 10.5, "the pump stops", ha="right")
    after = yours.times >= 10
    for values, style, label in [
        (yours.mass, "C1-", "your scheme's mass"),
        (yours.momentum, "C2o", "your scheme's momentum"),
        (leaking.mass, "C0--", "LCN-MP's mass"),
    ]:
        percent = 100 * (values[after] / values[after][0] - 1)
        right.plot(yours.times[after], percent, style, markevery=2, label=label)
    right.set(xlabel="$t$", ylabel="change since the pump stopped (%)")
    right.legend(loc="lower left")
    show(fig, "Once the pump stops, your scheme keeps mass and momentum. LCN-MP's mass drifts.")

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 14.3 (computer).** Relax *any* explicit Runge-Kutta method, given by its tableau `a`,
# `b`, for a system $dy/dt = f(y)$ that keeps `inner(y, y)`. Return the new state and the time that
# has passed. At a steady state, where the update is zero, take $\gamma = 1$.
#
# </div>


# %% tags=["exercise"]
def relaxed_step(f, inner, a, b, y, tau):
    """Return the new y, and gamma * tau."""
    raise NotImplementedError  # replace this line with your code


check("14.3", relaxed_step)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Stage $i$ needs only the slopes before it, so one loop fills an array of slopes.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def relaxed_step(f, inner, a, b, y, tau):
#     slopes = np.zeros((len(b), len(y)), np.result_type(y, float))  # y may be complex
#     for i in range(len(b)):
#         slopes[i] = f(y + tau * a[i] @ slopes)
#     d = tau * b @ slopes
#     if not d.any():
#         return y, tau
#     gamma = -2 * inner(y, d) / inner(d, d)
#     return y + gamma * d, gamma * tau
# ```
#
# Try it with forward Euler: there $(y, d) = 0$, so $\gamma = 0$. Relaxation needs a method of at
# least second order.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 14.4 (pencil).** Let $dU/dt = J\,\nabla H(U)$, with a constant antisymmetric matrix
# $J$. The *average vector field* step (Quispel and McLaren, 2008) is $U^{n+1} - U^n = \tau J\bar G$,
# where $\bar G$ is the average of $\nabla H$ along the straight line from $U^n$ to $U^{n+1}$. Show
# that it keeps $H$. If $\nabla H$ has a term $u^2/2$, what replaces it in $\bar G$? Is the step linear?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Integrate the derivative of $H$ along that line.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Along the line, $H(U^{n+1}) - H(U^n) = \bar G\cdot(U^{n+1} - U^n)$. That is
# $\tau\,\bar G\cdot J\bar G = 0$.
#
# Linear terms of $\nabla H$ average to their midpoint values. With the old value $u$ and the new value
# $\tilde u$, the term $u^2/2$ averages to $(u^2 + u\tilde u + \tilde u^2)/6$. So the step is
# nonlinear. With the $H$ and $J$ of the section "A third invariant", it keeps the energy and the
# mass, but in general not the momentum.
#
# </details>

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - An antisymmetric $\mathbb{D}(W)$ that sends constants to zero gives a linear step that keeps
#   both mass and momentum.
# - Conservation holds for every weight $w$. It is consistency that chooses $w$.
# - Projection and relaxation make an explicit method keep both, but they do not remove its step
#   limit.
#
# <!-- show -->
#
# **Next.** So far, every equation came with its
# antisymmetric form. In [lesson 15](15_your_own_equation.ipynb) you find that form yourself.
#
# <!-- skip -->
#
# ## Further reading
#
# - Ketcheson, *Relaxation Runge-Kutta methods: conservation and stability for inner-product norms*
#   (2019): relaxation and its order.
# - Quispel and McLaren, *A new class of energy-preserving numerical integration methods* (2008):
#   the step of Exercise 14.4.
# - Ranocha and Ketcheson, *Conserving mass, momentum, and energy for the Benjamin-Bona-Mahony,
#   Korteweg-de Vries, and nonlinear Schrödinger equations* (2025): three invariants at once.
