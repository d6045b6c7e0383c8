# %% [markdown]
# # 05. The skew-symmetric form
#
# [Lesson 04](04_seminorm_equivalence.ipynb) showed that a bounded momentum means a bounded
# solution. **Does the equation still conserve its momentum once we replace derivatives by
# matrices?** That depends on how we write one term.
#
# **You will be able to** explain how aliasing breaks a conservation law, and write a nonlinear term
# so that it cannot.
#
# **Builds on** the proof of conservation in [lesson 01](01_the_equation.ipynb), aliasing in
# [lesson 02](02_differentiation_matrices.ipynb) and the operators of
# [lesson 03](03_two_dimensions.ipynb).
#
# **Time:** about 115 minutes for the core and the main exercise, 5.4; 3¼ hours for all.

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
from scipy.integrate import solve_ivp

from rkdv_helpers import matrices
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Two obvious ways
#
# <!-- slide: Two obvious ways to write the nonlinear term -->
#
# <!-- point: $U(t)$ holds the grid values. $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ stand for $\Delta$, $\Delta\partial_x$ and $\mathbb{L} = \partial_x + \partial_y$. -->
#
# We discretize space and leave time continuous. Let $U(t)$ be the vector of grid values, and let
# the matrices $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ stand for $\Delta$, $\Delta\partial_x$
# and $\mathbb{L} = \partial_x + \partial_y$. In one dimension they are $D_2$, $D_3$ and $D_1$. The
# equation becomes a *semi-discrete* system of ordinary differential equations,
#
# $$
# \begin{aligned}
# (I + \mathbb{A}^2)\,\frac{dU}{dt} &+ (\mathbb{B} + \mathbb{L}_h)\,U \\
#   &+ F(U) = 0,
# \end{aligned}
# \tag{1}
# $$
#
# <!-- step -->
#
# <!-- point: $F(U)$ stands for $u^p\,\mathbb{L}u$, in *advective* or in *conservative* form: -->
#
# where $F(U)$ stands for $u^p\,\mathbb{L}u$. By the chain rule, that term equals
# $\mathbb{L}(u^{p+1})/(p+1)$. So there are two natural choices, called the *advective* and the
# *conservative* form:
#
# $$
# \begin{aligned}
# F_{\text{adv}}(U) &= U^p \cdot \mathbb{L}_h U, \\
# F_{\text{con}}(U) &= \mathbb{L}_h\,U^{p+1}/(p+1).
# \end{aligned}
# $$
#
# Powers of a vector, and the product marked by a dot, are taken point by point. The conservative
# form is named for keeping the *mass* (Exercise 5.1).


# %%
def advective(L, U, p):
    return U**p * (L @ U)


def conservative(L, U, p):
    return L @ U ** (p + 1) / (p + 1)


# %% [markdown]
# To test them, we start from a tall hump with $p = 1$, and follow the discrete momentum
# $P = \|U\|_h^2 + \|\mathbb{A}U\|_h^2$. SciPy's `solve_ivp` solves equation (1) to about ten
# digits, so any larger change in $P$ is the fault of $F$.
#
# If $P$ grows a thousandfold, we call that a *blow-up*, and stop the run. For this, `solve_ivp` takes
# a function under the name `events`. It watches that function, and stops when it passes through zero.


# %%
def simulate(form, N, t_end=10, p=1, height=10, tol=1e-11, saved=None):
    """Return the times (every step's, or those `saved`), the states, and P / P(0) - 1."""
    grid = rk.Grid(bounds=[(-20, 20)], n=N)
    A, B, L = matrices.operators(grid)
    M = np.eye(N) + A @ A
    inverse = np.linalg.inv(M)
    U0 = height * np.exp(-((grid.coords[0] / 3) ** 2))
    P0 = grid.inner(U0, M @ U0)

    def slope(t, U):
        return -inverse @ (B @ U + L @ U + form(L, U, p))

    def runaway(t, U):  # is zero when P has grown a thousandfold
        return grid.h[0] * (U @ M @ U) - 1000 * P0

    runaway.terminal = True  # stop at that zero, rather than only record it
    run = solve_ivp(slope, (0, t_end), U0, "DOP853", saved, events=runaway, rtol=tol, atol=tol)
    P = grid.h[0] * np.sum(run.y * (M @ run.y), axis=0)
    return run.t, run.y.T, P / P0 - 1


# %% [markdown]
# <!-- slide: Both forms change the momentum -->
#
# On 16 points, both forms change the momentum by 2 or 3 per cent, mostly in opposite directions.
# Predict how much of that change is left on 32 points: a half, a quarter, or far less?


# %% tags=["drawing"]
# Draw the change in momentum against time, and test its size.
def draw_forms(N):
    fig, ax = plt.subplots(figsize=(6, 3.3))
    for form, style in ((advective, "C0-"), (conservative, "C2--")):
        times, _, change = simulate(form, N)
        ax.plot(times, change, style, label=form.__name__)
    ax.set(xlabel="$t$", ylabel="relative change in $P$")
    ax.legend()
    show(fig, "The change in the momentum of a tall hump, with each of the two forms.")


with claim("On 16 points, both forms change the momentum by 2 or 3 per cent"):
    for form in (advective, conservative):
        largest = np.abs(simulate(form, 16)[2]).max()
        assert 0.015 < largest < 0.035, f"{largest:.1%} for the {form.__name__} form"
with claim("On 32 points the change is about one part in a million"):
    for form in (advective, conservative):
        largest = np.abs(simulate(form, 32)[2]).max()
        assert 5e-7 < largest < 3e-6, f"{largest:.1e} for the {form.__name__} form"
with claim("On 48 points the grid resolves the wave, and only SciPy's own error is left"):
    for form in (advective, conservative):
        largest = np.abs(simulate(form, 48)[2]).max()
        assert largest < 1e-9, f"a change of {largest:.1e} for the {form.__name__} form"
explore(draw_forms, N=slider("points N", [16, 24, 32, 48], default=16))

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# Far less. On 32 points the change is about one part in a million. It falls as fast as the error of a
# spectral derivative. On 48 points the grid resolves the wave, and only SciPy's own error is left.
#
# </details>
#
# <!-- step -->
#
# <!-- point: The momentum is $P = \|U\|_h^2 + \|\mathbb{A}U\|_h^2$. Its change fades as the grid resolves the wave. -->
#
# ## Where the momentum goes
#
# <!-- slide: Only the nonlinear term can leak -->
#
# <!-- point: Take the inner product with $U$. The antisymmetric $\mathbb{B}$ and $\mathbb{L}_h$ drop out: -->
#
# We copy the proof of lesson 01, and take the inner product of equation (1) with $U$. Since
# $I + \mathbb{A}^2$ is symmetric, the first term gives $\frac12\,dP/dt$. The matrices $\mathbb{B}$
# and $\mathbb{L}_h$ drop out because they are antisymmetric:
# $\langle \mathbb{B}U, U\rangle_h = -\langle U, \mathbb{B}U\rangle_h = 0$. That leaves
#
# $$
# \frac12\,\frac{dP}{dt} = -\langle F(U), U\rangle_h.
# $$
#
# <!-- step -->
#
# <!-- point: Both leaks are multiples of $S = \langle U^{p+1}, \mathbb{L}_h U\rangle_h$: -->
#
# So only the nonlinear term can *leak* momentum. Both leaks are multiples of one number,
# $S = \langle U^{p+1}, \mathbb{L}_h U\rangle_h$. For the advective form, move the factor $U^p$ to
# the other side of the inner product. For the conservative form, move $\mathbb{L}_h$, which changes
# the sign:
#
# $$
# \begin{aligned}
# \langle F_{\text{adv}}(U), U\rangle_h &= S, \\
# \langle F_{\text{con}}(U), U\rangle_h &= -S/(p+1).
# \end{aligned}
# \tag{2}
# $$
#
# <!-- slide: The chain rule fails, because products alias -->
#
# <!-- point: For $u = \cos 6x$ on 16 points, the grid takes the $\cos 12x$ in $u^2$ for $\cos 4x$. -->
#
# If the chain rule held on the grid, the two forms would be equal, and $S$ would have to be zero.
# **The chain rule fails because products alias.** Take $u = \cos 6x$ on 16 points, so that
# $u^2/2 = (1 + \cos 12x)/4$. On this grid, $\cos 12x$ has the same values as $\cos 4x$. The
# conservative form differentiates this alias and returns $-\sin 4x$. The advective form returns the
# true values $u\,u_x = -3\sin 12x$, which on the grid equal $+3\sin 4x$.

# %% tags=["drawing"]
# Draw both forms for u = cos 6x on 16 points, and test their values.
x, between = np.arange(16) * np.pi / 8, np.linspace(0, 2 * np.pi, 800)
D1 = matrices.differentiation_matrix(rk.Grid(bounds=[(0, 2 * np.pi)], n=16), 1)
U = np.cos(6 * x)
with claim("The advective form returns the true values ... which on the grid equal +3 sin 4x"):
    assert np.abs(advective(D1, U, 1) - 3 * np.sin(4 * x)).max() < 1e-13
with claim("The conservative form differentiates this alias and returns -sin 4x"):
    assert np.abs(conservative(D1, U, 1) + np.sin(4 * x)).max() < 1e-13
fig, ax = plt.subplots(figsize=(6.5, 3.5))
ax.plot(between, -3 * np.sin(12 * between), "C0", linewidth=0.7, label=r"$u\,u_x = -3\sin 12x$")
ax.plot(between, -np.sin(4 * between), "C2--", label=r"the alias's derivative, $-\sin 4x$")
ax.plot(x, advective(D1, U, 1), "C0o", label="advective")
ax.plot(x, conservative(D1, U, 1), "C2s", label="conservative")
ax.set(xlabel="$x$", ylabel="nonlinear term")
fig.legend(loc="outside upper center", ncols=2)
show(fig, "For cos 6x on 16 points, the two forms differ in size and even in sign.")

# %% [markdown]
# Both results are orthogonal to $\cos 6x$, so for this $U$ neither form leaks. But if $U$ also
# contains $\sin 4x$, the mode on which the alias lands, then $S$ is not zero and both forms leak.

# %%
circle = rk.Grid(bounds=[(0, 2 * np.pi)], n=16)
(x,) = circle.coords
U = np.cos(6 * x) + np.sin(4 * x)
print(f"S = {circle.inner(U**2, circle.derivative(U)):.2f}")

# %% [markdown]
# ## The cure
#
# <!-- slide: Opposite leaks can cancel -->
#
# <!-- point: Blend a share $\gamma$ of the advective form with $1 - \gamma$ of the conservative one. Here $p = 1$. -->
#
# The two leaks in equation (2) have opposite signs, so a suitable blend should have none. Mix a
# share $\gamma$ of the advective form with $1 - \gamma$ of the conservative one. Every such blend
# approximates the same term. We try thirteen of them on 16 points, and record the largest change in
# $P$ for each.


# %%
def blend(gamma):
    return lambda L, U, p: gamma * advective(L, U, p) + (1 - gamma) * conservative(L, U, p)


def drift(form):
    _, _, change = simulate(form, 16, p=p_blend, height=height_blend)
    return np.abs(change).max()


p_blend, height_blend = 1, 10
shares = np.arange(13) / 12
drifts = np.array([drift(blend(gamma)) for gamma in shares])
print(f"best share: {shares[drifts.argmin()]:.3f}")

# %% tags=["drawing"]
# Draw the change in momentum against the share, and test where it vanishes.
with claim("Of the shares that we tried, only γ = 1/(p+2) keeps the momentum"):
    is_best = np.isclose(shares, 1 / (p_blend + 2))
    assert is_best.any(), f"the share {1 / (p_blend + 2):.3f} is not among them"
    assert drifts[is_best].max() < 1e-9 and drifts[~is_best].min() > 1e-4
fig, ax = plt.subplots(figsize=(6, 3.2))
ax.plot(shares, drifts, "o-")
ax.set(xlabel=r"share $\gamma$ of the advective form", ylabel="largest relative change in $P$")
show(fig, "The change in momentum falls to zero at one share, and rises on both sides of it.")

# %% [markdown]
# <!-- slide: One blend never leaks -->
#
# <!-- point: The leak $\big(\gamma - \frac{1 - \gamma}{p+1}\big)S$ vanishes for $\gamma = 1/(p+2)$. This is the **skew-symmetric form**: -->
#
# Of the shares that we tried, only $\gamma = 1/(p+2)$ keeps the momentum. By equation (2), the blend's
# leak is $\big(\gamma - \frac{1 - \gamma}{p+1}\big)S$, and this share makes it zero for every $U$. It
# gives the **skew-symmetric form**
#
# $$
# F(U) = \frac{U^p\cdot\mathbb{L}_h U + \mathbb{L}_h(U^p\cdot U)}{p+2}.
# $$
#
# Such blends are also called *split forms* (Ranocha, Mitsotakis and Ketcheson, 2021).


# %% tags=["method"]
def skew_symmetric(L, U, p):
    return (U**p * (L @ U) + L @ U ** (p + 1)) / (p + 2)


# %% [markdown]
# <!-- skip -->
#
# **Try it.** Change `p_blend, height_blend = 1, 10` to `p_blend, height_blend = 2, 4`, and choose Run
# All. Where does the best share move?
#
# <details>
# <summary>Answer</summary>
#
# It moves from 1/3 to 1/4, as the formula says. The share 1/3 now changes the momentum by about 2 per
# cent: each power needs its own blend.
#
# </details>
#
# **A place to pause.** You now know why the two obvious forms leak, and you have a form that does
# not.
#
# ## What conservation buys
#
# <!-- slide: All three forms converge -->
#
# On a range of grids, we measure the change in $P$, and the error at $t = 10$ against a run on 96
# points.

# %% tags=["drawing"]
# Draw the change in momentum and the error against N, and test both.
sizes = [12, 16, 24, 32, 48]
fine_times, fine_states, _ = simulate(skew_symmetric, 96)
changes, errors = {}, {}
fig, (left, right) = plt.subplots(1, 2)
for form, style in ((advective, "C0o-"), (conservative, "C2s--"), (skew_symmetric, "C1^-")):
    changes[form], errors[form] = [], []
    for N in sizes:
        times, states, change = simulate(form, N)
        error = np.abs(states[-1] - fine_states[-1][:: 96 // N]).max()
        changes[form].append(np.abs(change).max())
        errors[form].append(error if times[-1] == fine_times[-1] else np.nan)  # or it blew up
    left.semilogy(sizes, changes[form], style, label=form.__name__.replace("_", "-"))
    right.semilogy(sizes, errors[form], style)
with claim("the new form keeps P on every grid"):
    assert max(changes[skew_symmetric]) < 1e-9
with claim("all three forms converge ... from an error above 1 to one below a millionth"):
    for form in errors:
        assert errors[form][0] > 1 and errors[form][-1] < 1e-6
with claim("On 48 points the grid resolves the wave, and only SciPy's own error is left"):
    for form in changes:
        assert changes[form][-1] < 1e-6
left.set(xlabel="$N$", ylabel="largest relative change in $P$", xticks=sizes)
right.set(xlabel="$N$", ylabel=f"maximum error at $t = {fine_times[-1]:g}$", xticks=sizes)
fig.legend(loc="outside upper center", ncols=3)
show(
    fig, "Only the skew-symmetric form keeps the momentum on all grids, but all errors fall alike."
)

# %% [markdown]
# <!-- point: The new form keeps $P$ on every grid. Its error is like the others'. -->
#
# On the left, the new form keeps $P$ on every grid, to SciPy's tolerance. Products still alias, but
# they can no longer change the momentum. On the right, all three forms converge at the same pace,
# from an error above 1 to one below a millionth.
#
# The difference shows when we stay on one coarse grid and wait. We take 20 points, and try to follow the
# hump to $t = 250$ with each form.
#
# <!-- slide: Stay on a coarse grid, and wait -->

# %%
N_long, t_long = 20, 250
forms = {"advective": advective, "conservative": conservative, "skew-symmetric": skew_symmetric}
long_runs = {name: simulate(form, N_long, t_long, tol=1e-9) for name, form in forms.items()}

# %% [markdown]
# The advective run never gets there. The film shows its last 12 units of time, with the skew-symmetric
# run below it. By then the hump has gone round the periodic box many times. Watch the ripples around it,
# and the momentum above each panel.

# %%
coarse = rk.Grid(bounds=[(-20, 20)], n=N_long)
end = round(long_runs["advective"][0][-1])
frames = np.linspace(max(end - 12, 0), end + 1, 66)
replays = {}
for name in ("advective", "skew-symmetric"):
    times, states, _ = simulate(forms[name], N_long, frames[-1], saved=frames)
    replays[name] = rk.Run(rk.Equation(), coarse, times, states)

caption = "The advective run explodes, while the skew-symmetric hump travels on."
movie(replays, caption, u_range=(-15, 20), still=end - 0.4)

# %% [markdown]
# <!-- point: The same hump on the same 20 points. Only the form of the nonlinear term differs. -->
#
# The ripples grow until they are as tall as the hump, and then the advective run explodes. The true
# solution cannot do this, because it keeps its momentum. Here is the momentum of all three runs, from
# the start.
#
# <!-- slide: Conservation buys a bound for all time -->

# %% tags=["drawing"]
# Draw the momentum of the long runs, and test how they end.
for name, (times, _, change) in long_runs.items():
    ending = "blows up at" if change[-1] > 900 else "is still bounded at"
    print(f"{name} {ending} t = {times[-1]:.0f}")
with claim("The ripples grow until they are as tall as the hump"):
    filmed = replays["advective"].states
    is_crest = (filmed > np.roll(filmed, 1, axis=1)) & (filmed > np.roll(filmed, -1, axis=1))
    ripple, crest = np.sort(filmed * is_crest, axis=1)[:, -2:].T
    reach = (ripple / crest).max()
    assert reach > 0.9, f"they reach {reach:.0%} of its height"
with claim("Both leaking forms look sound for a long while, and then blow up"):
    for name in ("advective", "conservative"):
        assert long_runs[name][0][-1] < t_long, f"the {name} run reaches t = {t_long}"
times, states, change = long_runs["skew-symmetric"]
with claim("The skew-symmetric form cannot blow up, because it keeps P"):
    assert times[-1] == t_long and np.abs(change).max() < 1e-6
with claim("Here its height grows by less than a tenth"):
    growth = np.abs(states).max() / np.abs(states[0]).max()
    assert growth < 1.1, f"it grows by the factor {growth:.2f}"
with claim("at the end, it differs by more than 1 from a run on twice as many points"):
    finer = simulate(skew_symmetric, 2 * N_long, t_long, tol=1e-6)[1][-1]
    difference = np.abs(states[-1] - finer[::2]).max()
    assert difference > 1, f"a difference of {difference:.2g}"
ratios = 1 + np.concatenate([change for _, _, change in long_runs.values()])
fig, ax = plt.subplots(figsize=(6.5, 3.2))
styles = "C0-", "C2--", "C1-"
for (name, (times, _, change)), style in zip(long_runs.items(), styles, strict=True):
    ax.semilogy(times, 1 + change, style, label=name)
ax.set(
    xlabel="$t$", ylabel="$P(t) / P(0)$", ylim=(0.7 * ratios.min(), min(1.4 * ratios.max(), 100))
)
ax.legend(loc="upper left")
show(
    fig, "In the long run, both leaking forms blow up. The skew-symmetric form keeps its momentum."
)

# %% [markdown]
# <!-- point: On 20 points, both leaking forms blow up in the end. The third cannot. -->
#
# Both leaking forms look sound for a long while, and then blow up. Their leaks have opposite signs
# for one and the same $U$, but the two runs reach different states, so both can gain momentum.
#
# The skew-symmetric form cannot blow up, because it keeps $P$. By lesson 04, that bounds the height
# **on every grid and for all time**. Here its height grows by less than a tenth. But a bounded run need
# not be accurate: at the end, it differs by more than 1 from a run on twice as many points.
#
# **Try it.** On 16 points the grid is coarser still. Do the two leaking forms blow up sooner there?
# Predict, and then run `simulate(advective, 16, 250)[0][-1]` in a new cell, to see when that run ends.
# Do the same for `conservative`.
#
# <details>
# <summary>Answer</summary>
#
# No: on 16 points both survive to $t = 250$. A leak makes a blow-up possible, but does not tell us on
# which grid, or when, it will come. So a run that went well is no guarantee for the next one.
#
# </details>
#
# ## One antisymmetric matrix
#
# <!-- slide: The form is one antisymmetric matrix -->
#
# <!-- point: For any vector $W$, define -->
#
# Multiplying point by point with a vector $W^p$ is the same as multiplying by the diagonal matrix
# $\operatorname{diag}(W^p)$. For any vector $W$, define
#
# $$
# \begin{aligned}
# \mathbb{D}(W) &= \mathbb{B} + \mathbb{L}_h \\
#   &+ \frac{\operatorname{diag}(W^p)\,\mathbb{L}_h + \mathbb{L}_h\operatorname{diag}(W^p)}{p+2}.
# \end{aligned}
# $$
#
# <!-- point: Transposing swaps the two products and changes their signs: $\mathbb{D}(W)^T = -\mathbb{D}(W)$. -->
#
# With the new form, $\mathbb{D}(U)\,U$ collects all of equation (1) except its first term.
# Transposing swaps the two products and changes the sign of each, so
# $\mathbb{D}(W)^T = -\mathbb{D}(W)$. The matrix is antisymmetric, or *skew-symmetric*, which gives
# the form its name.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 2.6 (semi-discrete momentum).** Every solution of
# $(I + \mathbb{A}^2)\,dU/dt + \mathbb{D}(U)\,U = 0$ keeps $P = \|U\|_h^2 + \|\mathbb{A}U\|_h^2$
# constant.
#
# </div>
#
# *Proof.* The inner product with $U$ gives
# $\frac12\,dP/dt + \langle\mathbb{D}(U)U, U\rangle_h = 0$, and the second term is zero by
# antisymmetry.
#
# We test the antisymmetry in two dimensions, on noise. This is a hard test: on noise the advective
# form leaks, and the skew-symmetric form must not.

# %%
box, power = rk.Grid(bounds=[(0, 5), (0, 9)], n=(6, 10)), 3
A, B, L = matrices.operators(box)
noise = np.random.default_rng(5).standard_normal(box.shape)
W = matrices.vec(noise)
D = B + L + (np.diag(W**power) @ L + L @ np.diag(W**power)) / (power + 2)
confirm("D + D^T", D + D.T, below=1e-12)
package = matrices.skew_matrix(rk.Equation(p=power), box, noise)
confirm("difference from the package", D - package, below=1e-12)

# %% tags=["guard"]
# Test other powers, on noise where the advective form leaks.
with claim("on noise the advective form leaks, and the skew-symmetric form must not"):
    for exponent in (1, 2, 3):
        assert abs(W @ advective(L, W, exponent)) > 0.1
        assert abs(W @ skew_symmetric(L, W, exponent)) < 1e-11

# %% [markdown]
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5.1 (pencil, warm-up).** The discrete mass is $\langle U, \mathbf{1}\rangle_h$, where
# $\mathbf{1}$ is the vector of ones. Show that the conservative form keeps it for every $p$, and
# the other two forms for $p = 1$.
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Take the inner product of the system with $\mathbf{1}$. What do the matrices do to a constant?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# All three matrices send $\mathbf{1}$ to zero, so by their symmetry or antisymmetry the mass
# changes at the rate $-\langle F(U), \mathbf{1}\rangle_h$. For the conservative form this is a
# multiple of $\langle U^{p+1}, \mathbb{L}_h\mathbf{1}\rangle_h = 0$. For the advective form it is
# $-\langle U^p, \mathbb{L}_h U\rangle_h$, which antisymmetry makes zero if $p = 1$. The
# skew-symmetric form is a blend of the two.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5.2 (computer).** Apply the nonlinear part of $\mathbb{D}(W)$ to a different vector
# $V$, in one dimension, where `grid.derivative(V)` returns $\mathbb{L}_h V$.
#
# </div>


# %% tags=["exercise"]
def nonlinear_part(grid, W, V, p):
    """Return (diag(W^p) L V + L diag(W^p) V) / (p + 2)."""
    raise NotImplementedError  # replace this line with your code


check("5.2", nonlinear_part)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# In one term you differentiate and then multiply; in the other you multiply first.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def nonlinear_part(grid, W, V, p):
#     return (W**p * grid.derivative(V) + grid.derivative(W**p * V)) / (p + 2)
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5.3 (computer).** Another cure is to remove the high modes. Write a filter that keeps
# the modes with $|m| \le m_{\max}$ of a real vector, whose length may be even or odd.
#
# </div>


# %% tags=["exercise"]
def low_pass(U, m_max):
    """Return U without its modes above m_max."""
    raise NotImplementedError  # replace this line with your code


check("5.3", low_pass)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Entry $m$ of `np.fft.rfft(U)` is mode $m$. Give `np.fft.irfft` the length of `U`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def low_pass(U, m_max):
#     coefficients = np.fft.rfft(U)
#     coefficients[m_max + 1 :] = 0
#     return np.fft.irfft(coefficients, len(U))
# ```
#
# If you take the mode numbers from `np.fft.fftfreq`, round them before you compare them with `m_max`:
# `np.fft.fftfreq(10) * 10` holds 3.0000000000000004.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5.3b (computer, investigation).** How much must a filter remove? Return the largest
# $m_{\max}$ for which the leak $S = \langle U^{p+1}, \mathbb{L}_h U\rangle_h$ vanishes for every
# $U$ on $N$ points that has no higher mode. Filter noise with `low_pass`, and treat
# $|S| < 10^{-10}$ as zero. Begin with $N = 30$ and $p = 1$, then find the rule and explain it.
#
# </div>


# %% tags=["exercise"]
def highest_safe_mode(N, p):
    """Return the largest m_max that cannot leak."""
    raise NotImplementedError  # replace this line with your code


check("5.3b", highest_safe_mode)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Each term of $S$ multiplies $p + 2$ modes. Which sums of mode numbers look constant on the grid?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The sum $S$ differs from its integral, which is zero, only if $p + 2$ mode numbers can add up to a
# nonzero multiple of $N$. So $(p + 2)\,m_{\max} < N$ is safe. With one mode more, some $p + 2$ mode
# numbers add up to $N$, and the test below shows that they do leak.
#
# ```python
# def highest_safe_mode(N, p):
#     return (N - 1) // (p + 2)
# ```
#
# ```python
# line = rk.Grid(bounds=[(0, 1)], n=30)
# rough = 6 * np.exp(2j * np.pi * np.random.default_rng(0).random(16))  # random phases
# for power in (1, 2, 3):
#     safe = highest_safe_mode(30, power)
#     for m_max in (safe, safe + 1):
#         V = np.fft.irfft(rough[: m_max + 1], 30)
#         leak = line.inner(V ** (power + 1), line.derivative(V))
#         print(f"p = {power}, m_max = {m_max}: |S| = {abs(leak):.0e}")
#         assert (abs(leak) < 1e-10) == (m_max == safe)
# ```
#
# For $p = 1$ this is the *two-thirds rule* of Orszag (1971). Filtering the initial state and every
# value of $F$ then conserves the momentum too, but gives up a third of the modes, and more for
# larger $p$. The skew-symmetric form gives up none.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: any polynomial speed -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5.4 (computer, main).** In two dimensions, discretize
#
# $$
# \begin{gathered}
# u_t + \Delta^2 u_t + \Delta u_x + q(u)\,\mathbb{L}u = 0, \\
# q(u) = c_0 + c_1 u + c_2 u^2 + \cdots,
# \end{gathered}
# $$
#
# so that it keeps $P$ on every grid. Given a two-dimensional array `u` and the list `c` of
# coefficients, return $dU/dt$ in the shape of `u`. Use `matrices.operators(grid)`, with
# `matrices.vec(u)` and `matrices.unvec(grid, U)` in place of `ravel` and `reshape`.
# (`grid.derivative(u)` is only $u_x$.) The check measures your error on a smooth wave, and $dP/dt$
# on noise.
#
# </div>
#
# <!-- skip -->


# %% tags=["exercise"]
def conserving_slope(grid, u, c):
    """Return dU/dt, as an array of the grid's shape."""
    raise NotImplementedError  # replace this line with your code


check("5.4", conserving_slope)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# No single blend serves all the powers, but a sum of terms that do not leak does not leak. The
# skew-symmetric form also works for $p = 0$. Remember to solve with $I + \mathbb{A}^2$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Give each power its own blend. Together they make
# $\operatorname{diag}(w)\,\mathbb{L}_h + \mathbb{L}_h\operatorname{diag}(w)$, with the weight
# $w = \sum_p c_p U^p/(p + 2)$. The constant term fits in as $p = 0$.
#
# ```python
# def conserving_slope(grid, u, c):
#     A, B, L = matrices.operators(grid)
#     U = matrices.vec(u)
#     w = np.zeros(grid.size)
#     for p, coefficient in enumerate(c):
#         w += coefficient * U**p / (p + 2)
#     F = w * (L @ U) + L @ (w * U)
#     M = np.eye(grid.size) + A @ A
#     return matrices.unvec(grid, -np.linalg.solve(M, B @ U + F))
# ```
#
# Any weight $w$ would conserve $P$. This one is also accurate, because
# $w\,u_x + (wu)_x = (2w + u\,dw/du)\,u_x = q(u)\,u_x$.
# [Lesson 15](15_your_own_equation.ipynb) makes a recipe of this.
#
# </details>

# %% [markdown]
# With $q = u - u^2/2$, the top of a tall hump runs backwards while its foot runs forwards. The next
# cell follows such a hump on a grid that is far too coarse for it. The upper row uses the advective
# form $q(U)\cdot\mathbb{L}_hU$, and the lower row uses the answer to Exercise 5.4. Neither is accurate,
# but compare their momenta.

# %% tags=["payoff"]
if solved("5.4", conserving_slope):
    plane, coefficients = rk.Grid([(-16, 16), (-14, 14)], (16, 14)), [0, 1, -0.5]
    X, Y = plane.coords
    hump = matrices.vec(4 * np.exp(-(X**2 + Y**2) / 24))
    A, B, L = matrices.operators(plane)
    inverse = np.linalg.inv(np.eye(plane.size) + A @ A)
    q = np.polynomial.Polynomial(coefficients)

    def leaking(t, U):
        return -(inverse @ (B @ U + q(U) * (L @ U)))

    def conserving(t, U):
        return matrices.vec(conserving_slope(plane, matrices.unvec(plane, U), coefficients))

    def too_tall(t, U):  # ends a run that blows up, which leaves its later panels empty
        return np.abs(U).max() - 10 * hump.max()

    too_tall.terminal = True
    shown, trips = np.linspace(0, 33, 4), {}
    for name, slope in [("advective", leaking), ("conserving", conserving)]:
        trips[name] = solve_ivp(
            slope, shown[[0, -1]], hump, t_eval=shown, events=too_tall, rtol=1e-6
        )

    fig, axes = plt.subplots(2, 4, sharex=True, sharey=True, figsize=(9, 4.3))
    colours = {"cmap": "RdBu_r", "vmin": -hump.max(), "vmax": hump.max(), "shading": "gouraud"}
    for row, (name, trip) in zip(axes, trips.items(), strict=True):
        for ax, t, U in zip(row, trip.t, trip.y.T, strict=False):
            u = matrices.unvec(plane, U)
            picture = ax.pcolormesh(X, Y, u, **colours)
            ax.set(title=f"$t = {t:g}$: $P = {rk.Equation().momentum(plane, u):.0f}$")
            ax.grid(False)
        row[0].set(ylabel=f"{name}\n$y$")
    plt.setp(axes[-1], xlabel="$x$")
    fig.colorbar(picture, ax=axes, label="$u$", extend="both")
    show(fig, "The advective run fills the box with false waves. The other keeps its momentum.")

# %% [markdown]
# Change `[0, 1, -0.5]` to `[1]`, so that $q = 1$. Does the advective form still leak?
#
# <details>
# <summary>Answer</summary>
#
# No. The two rows are now the same, and both keep $P$. With a constant $q$ the equation is linear, so
# there is no product of waves that could alias.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - On a grid, integration by parts survives as antisymmetry, but the chain rule fails.
# - One blend of the advective and conservative forms never leaks momentum (Lemma 2.6).
# - All three forms converge. Conservation adds a bound on every grid and for all time.
#
# <!-- show -->
#
# **Still open.** Time was continuous here. [Lesson 05b](05b_time_stepping.ipynb) introduces time
# steps, and [lesson 06](06_building_the_scheme.ipynb) finds one that keeps the momentum exactly.
#
# <!-- skip -->
#
# ## Further reading
#
# - S. A. Orszag, *On the elimination of aliasing in finite-difference schemes by filtering
#   high-wavenumber components*, 1971: the two-thirds rule.
# - H. Ranocha, D. Mitsotakis and D. I. Ketcheson, *A broad class of conservative numerical methods
#   for dispersive wave equations*, 2021: split forms for other equations.
