# %% [markdown]
# # 15. Your own equation
#
# **Given a new equation, how do you find a scheme that keeps its momentum, and how do you test that
# scheme?**
#
# **You will be able to** find the matrices $M$ and $\mathbb{D}(W)$ for an equation that the course
# has not met, build a scheme for it from an empty cell, and hand it to the package.
#
# **Builds on** the skew-symmetric form of [lesson 05](05_skew_symmetric_form.ipynb), and the scheme
# and solver of lessons [06](06_building_the_scheme.ipynb) and [07](07_solving_it_fast.ipynb).
#
# **Time:** about 130 minutes for the core and the main exercise, 15.3, with its preparation in
# 15.1. The two sections on handing an equation to the package take 40 more; 4¾ hours for all.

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
from rkdv_helpers.plotting import movie, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## The recipe
#
# Lesson 06 proved that the step keeps the momentum, and that it can always be solved. Those proofs
# used nothing of the Rosenau-KdV equation but this form:
#
# <!-- slide: The proofs used only a form -->
#
# $$
# M\,\frac{dU}{dt} + \mathbb{D}(U)\,U = 0,
# \tag{1}
# $$
#
# <!-- show -->
#
# with $M$ symmetric and positive definite, and $\mathbb{D}(W)$ antisymmetric for every $W$.
#
# <!-- step -->
#
# <!-- show -->
#
# So any equation in this form has a linear step that is uniquely solvable and keeps
# $P = \langle MU, U\rangle_h$.
#
# <!-- point: The form needs a periodic problem with a positive quadratic invariant. It does not promise stability. -->
#
# This form also marks the limits of the recipe. It is for periodic problems that conserve a
# positive *quadratic* quantity, so it does not cover an equation with friction, for example. And it
# promises neither stability nor convergence. The convergence proof of
# [lesson 08b](08b_error_estimate.ipynb) carries over to some equations, such as the BBM equation
# of [lesson 12](12_wider_family.ipynb) (Hong, Wang and Gong, 2020). But you must check it anew for
# each.
#
# To find the form, work with functions first. Integration by parts shows which operators are
# antisymmetric, and lesson 05 showed that their matrices are antisymmetric too. These three
# building blocks, and their sums, go a long way.
#
# <!-- slide: Three antisymmetric building blocks -->
#
# <!-- point: Work with functions first. Integration by parts shows what is antisymmetric. -->
#
# | Operator on $f$ | Why it is antisymmetric |
# |---|---|
# | $f_x$, $f_{xxx}$, ... | Each integration by parts changes the sign |
# | $w\,f_x + (w\,f)_x$, for any function $w$ | Integration by parts turns each term into minus the other |
# | $R^TJR\,f$, for antisymmetric $J$ and any $R$ | $\langle R^TJRf, f\rangle = \langle JRf, Rf\rangle = 0$ |
#
# <!-- point: Sums of these are antisymmetric too. -->
#
# <!-- point: On the grid, $\partial_x$ becomes the antisymmetric matrix $D_1$, and $w$ becomes $\operatorname{diag}(w)$. -->
#
# <!-- slide: The recipe -->
#
# 1. **Find $M$.** Collect the terms with a time derivative as $Mu_t$.
# 2. **Test the invariant.** Multiply the equation by $u$ and integrate. If the other integrals do not
#    add up to zero, then $\int u\,Mu\,dx$ is not conserved. Apply an invertible operator to the
#    equation, and start again.
#
# <!-- step -->
#
# 3. **Find $\mathbb{D}$.** Write the other terms as building blocks.
#
# <!-- step -->
#
# 4. **Check the matrices:** antisymmetry on rough data, and consistency on smooth data.
# 5. **Check the scheme:** its invariant and its order, on more than one grid.
#
# <!-- point: $\mathbb{D}$ is not unique. Let the highest derivative act on the unknown midpoint, not on the extrapolated $W$. -->
#
# **The matrix $\mathbb{D}$ is not unique.** The equation fixes only the product $\mathbb{D}(U)\,U$, while the
# scheme uses $\mathbb{D}(W)\,V$, with the extrapolated $W$ and the unknown midpoint $V$. So
# different matrices give different schemes. If you have a choice, prefer the one in which the
# highest derivative acts on $V$ and not on $W$. [Lesson 16](16_stability.ipynb) shows why this helps,
# and why it is not always enough.
#
# ## A worked example: KdV
#
# The Korteweg-de Vries equation, with two constants $\alpha$ and $\beta$, is
#
# <!-- slide: KdV, step by step -->
#
# $$
# u_t + \alpha\,uu_x + \beta\,u_{xxx} = 0.
# $$
#
# 1. The only time derivative is $u_t$, so $M = I$.
#
# <!-- step -->
#
# 2. Multiplied by $u$, the other terms are the derivatives of $\alpha u^3/3$ and of
#    $\beta\,(uu_{xx} - u_x^2/2)$. So $\int u^2\,dx$ is conserved.
#
# <!-- step -->
#
# 3. The term $u_{xxx}$ is a block already. For the other we try $w = cu$, with a constant $c$. Then
#    $w\,u_x + (wu)_x = 3c\,uu_x$, so $c = \alpha/3$.
#
# <!-- step -->
#
# $$
# \begin{gathered}
# \mathbb{D}(W) = \beta D_3 + \operatorname{diag}(w)\,D_1 + D_1\operatorname{diag}(w), \\
# w = \alpha W/3.
# \end{gathered}
# $$
#
# The package's `rk.Equation` covers KdV, but we shall pretend that it does not. If we bring our own
# scheme, `rk.solve` accepts any object as the equation. It hands that object to the scheme, and
# `run.momentum` calls its method `momentum`.
#
# <!-- slide: The equation knows its matrices -->
#
# <!-- point: With our own scheme, `rk.solve` accepts any object as the equation. -->


# %% tags=["method"]
class KdV:
    def __init__(self, alpha, beta):
        self.alpha, self.beta = alpha, beta

    def M(self, grid):
        return np.eye(grid.size)

    def D(self, grid, W):
        D1, D3 = (matrices.differentiation_matrix(grid, s) for s in (1, 3))
        w = self.alpha * W / 3
        return self.beta * D3 + w[:, None] * D1 + D1 * w

    def momentum(self, grid, U):
        return grid.inner(self.M(grid) @ U, U)


# %% [markdown]
# The scheme is that of lesson 06, and it asks the equation only for its two matrices. The calls of
# `ravel` and `reshape` do nothing yet. They let it solve systems too.
#
# <!-- slide: One scheme serves every such equation -->
#
# <!-- point: This is the step of lesson 06. It asks the equation only for $M$ and $\mathbb{D}(W)$. -->
#
# <!-- point: Solve $\big(M + \frac{\tau}{2}\mathbb{D}(W)\big)V = MU^n$ for the midpoint $V$. Then $U^{n+1} = 2V - U^n$. -->


# %% tags=["method"]
def linear_midpoint(equation, grid, U, tau, forcing):
    M, W = equation.M(grid), U
    while True:
        V = np.linalg.solve(M + tau / 2 * equation.D(grid, W), M @ U.ravel())
        old, U = U, 2 * V.reshape(U.shape) - U
        W = (3 * U - old) / 2
        yield U


# %% [markdown]
# Step 4 has two checks, and we need both. A wrong factor in $w$ would leave the matrix
# antisymmetric, so only the second check would find it. A form that is not antisymmetric can still
# be accurate on smooth data, so only the first check would find that.
#
# <!-- slide: Check the matrices, on rough data and on smooth -->
#
# <!-- point: A wrong factor in $w$ leaves the matrix antisymmetric. The second check finds it. -->
#
# <!-- point: A form that does not conserve can be accurate on smooth data. The first check finds it. -->

# %% tags=["method"]
kdv, grid = KdV(alpha=1, beta=0.022**2), rk.Grid([(0, 2)], n=128)
D = kdv.D(grid, np.random.default_rng(0).standard_normal(grid.size))
confirm("D + D^T on rough data", D + D.T, below=1e-10)

u = np.exp(np.sin(np.pi * grid.coords[0]))
terms = kdv.alpha * u * grid.derivative(u) + kdv.beta * grid.derivative(u, 3)
confirm("D(u) u - terms on smooth data", kdv.D(grid, u) @ u - terms, below=1e-9)

# %% [markdown]
# ## Zabusky and Kruskal's solitons
#
# Zabusky and Kruskal (1965) solved KdV with our two constants, from $u = \cos \pi x$. The term $uu_x$
# carries the high parts of the wave forwards and the low parts backwards. Without the small term
# $\beta u_{xxx}$, the front would become vertical at the *breaking time*
# $t_B = 1/(\pi\alpha) \approx 0.32$. Watch the front near $x = 0.5$, and the momentum above the
# picture.
#
# <!-- slide: Our scheme repeats Zabusky and Kruskal's experiment -->


# %%
def cosine(x):
    return np.cos(np.pi * x)


filmed, fine = KdV(kdv.alpha, beta=kdv.beta), rk.Grid(grid.bounds, 2 * grid.size)
solitons = rk.solve(filmed, fine, cosine, 0.004, 1.2, linear_midpoint, save_every=5)
movie(solitons, "Under KdV, a cosine steepens and then splits into a row of solitons.", still=1.2)

# %% [markdown]
# <!-- point: The front steepens, and then splits into eight solitons. The momentum stands still. -->
#
# By the end, the cosine has split into eight solitary waves, which Zabusky and Kruskal named
# *solitons*. The digits of the momentum never change.
#
# <!-- skip -->
#
# **Try it.** Change `beta=kdv.beta` to `beta=4 * kdv.beta`, and choose Run All. Does more dispersion
# give more solitons or fewer?
#
# <details>
# <summary>Answer</summary>
#
# Fewer: the last frame has four crests, and the tallest is about twice as wide as before. A soliton
# of a given height has a width proportional to $\sqrt\beta$, so fewer of them fit into the cosine.
#
# </details>


# %% tags=["guard"]
# Count the solitons, and test the momentum.
with claim("the cosine has split into eight solitary waves"):
    u = solitons.final
    crests = np.sum((u > np.roll(u, 1)) & (u > np.roll(u, -1)))
    assert crests == 8, f"{crests} crests"
with claim("The digits of the momentum never change"):
    assert np.ptp(solitons.momentum) < 1e-11

# %% [markdown]
# ## The order, with no exact solution
#
# <!-- slide: Measure the order with no exact solution -->
#
# For step 5 we have no exact solution, but we can do without one.
#
# <!-- show -->
#
# If the error is about $C\tau^q$, then the *difference* between the runs with the steps $\tau$ and
# $\tau/2$ is about $C\,(1 - 2^{-q})\,\tau^q$. It falls at the same rate as the error.
#
# `rk.convergence_study` uses these differences when its problem has no exact solution. We then
# repeat the study on a finer grid. We also follow the momentum of one run, and compare that run with
# the package's own scheme.

# %%
problem = problems.Problem(kdv, grid.bounds, initial=cosine)
N, taus, t_end = grid.size, [0.008, 0.004, 0.002, 0.001], 0.2
study = rk.convergence_study(problem, N, taus, t_end, scheme=linear_midpoint)
finer = rk.convergence_study(problem, 2 * N, taus[:3], t_end, scheme=linear_midpoint)

run = rk.solve(kdv, grid, cosine, taus[2], t_end, linear_midpoint)
packaged = rk.Equation(rosenau=0, advection=0, nonlinear=kdv.alpha, kdv=kdv.beta)
theirs = rk.solve(packaged, grid, cosine, taus[2], t_end)

# %% tags=["drawing"]
# Print the orders, the change in the momentum and the difference from the package.
print(study)
print(f"order on {2 * N} points: {finer.rates[-1]:.2f}")
confirm("relative change in P", run.momentum / run.momentum[0] - 1, below=1e-12)
confirm("difference from rk.LCNMP", run.final - theirs.final, below=1e-11)
with claim("The order is 2 on both grids"):
    orders = f"orders {study.rates[-1]:.2f} and {finer.rates[-1]:.2f}"
    assert abs(study.rates[-1] - 2) < 0.1 and abs(finer.rates[-1] - 2) < 0.1, orders

# %% [markdown]
# <!-- point: For KdV and $\tau = 0.008$, $0.004$ and $0.002$, the differences are $4.7$, $1.2$ and $0.30$ times $10^{-4}$. -->
#
# <!-- point: Each is a quarter of the one before, so the order is $q = 2$. -->
#
# <!-- point: This cannot tell *which* equation the scheme solves. That was the job of step 4. -->
#
# The order is 2 on both grids, and the momentum is kept. Such a study cannot tell *which* equation
# the scheme converges to. That was the job of the consistency check.
#
# <!-- skip -->
#
# **A place to pause.** You now have the recipe, and have seen all five steps on KdV. After three
# optional sections, you apply it yourself, to the Camassa-Holm equation. The last section, on a new
# linear term, needs none of the exercises.
#
# ## When step 2 fails (optional)
#
# <!-- slide: If step 2 fails, apply an operator first -->
#
# <!-- point: The Degasperis-Procesi equation does not keep $\int u\,(u - u_{xx})\,dx$. -->
#
# The Degasperis-Procesi equation is a model of water waves:
#
# $$
# \begin{aligned}
# &u_t - u_{xxt} + 4uu_x \\
# &\quad = 3u_xu_{xx} + uu_{xxx}.
# \end{aligned}
# $$
#
# Step 1 suggests $M = 1 - \partial_x^2$. But in step 2 the integral of $u_x^3/2$ is left over, so
# this $M$ gives no invariant.
#
# <!-- step -->
#
# <!-- show -->
#
# The three nonlinear terms, moved to the left, are $(4 - \partial_x^2)(uu_x)$. The operator
# $4 - \partial_x^2$ multiplies each mode by $4 + k^2$, so we can apply its inverse:
#
# $$
# Mu_t + uu_x = 0, \qquad M = \frac{1 + k^2}{4 + k^2}.
# $$
#
# This $M$ is given mode by mode. It is positive, and $uu_x$ is KdV's nonlinear term. So we only
# have to replace $M$.
#
# <!-- skip -->


# %%
class DegasperisProcesi(KdV):
    def M(self, grid):
        identity, D2 = np.eye(grid.size), matrices.differentiation_matrix(grid, 2)
        return np.linalg.solve(4 * identity - D2, identity - D2)


ring, dp = rk.Grid([(0, 2 * np.pi)], n=64), DegasperisProcesi(alpha=1, beta=0)
run = rk.solve(dp, ring, lambda x: 0.2 * np.sin(x), 0.02, 2, linear_midpoint)
before, after = (ring.inner(u - ring.derivative(u, 2), u) for u in run.states)

# %% tags=["drawing"]
# Print the change in both candidates, and test the new form against the equation.
print(f"relative change in the integral of u (u - u_xx): {after / before - 1:.2f}")
confirm("relative change in P", run.momentum / run.momentum[0] - 1, below=1e-12)
with claim("On smooth data, the new form agrees with the original equation"):
    u = 0.3 * np.sin(ring.coords[0]) + 0.1 * np.sin(2 * ring.coords[0])
    u_x, u_xx, u_xxx = (ring.derivative(u, order) for order in (1, 2, 3))
    u_t = -np.linalg.solve(dp.M(ring), dp.D(ring, u) @ u)
    terms = 4 * u * u_x - 3 * u_x * u_xx - u * u_xxx
    assert np.abs(u_t - ring.derivative(u_t, 2) + terms).max() < 1e-9
with claim("in step 2 the integral of ... is left over, so this M gives no invariant"):
    left_over = ring.inner(u, terms)
    assert np.isclose(left_over, ring.inner(u_x**2, u_x) / 2), f"{left_over:.3g} is left over"
    assert abs(after / before - 1) > 0.01, f"a relative change of {after / before - 1:.2g}"

# %% [markdown]
# The first candidate changes, as it should. The scheme keeps the true invariant,
# $P = \langle MU, U\rangle_h$ with the new $M$. On smooth data, the new form agrees with the original
# equation, as the folded cell checks.
#
# ## Systems and complex equations (optional)
#
# Nothing in equation (1) says that $U$ holds only one field. For two fields $u$ and $v$, we put
# their grid values one after the other in a vector of length $2N$. In step 2, we multiply each
# equation by its own unknown and add the results. In step 3 there is one more building block, for
# the terms that couple the fields. For any matrix $K$, it is
#
# <!-- slide: Systems and complex equations fit the same form -->
#
# <!-- point: For two fields $u$ and $v$ and any matrix $K$, one more block is antisymmetric: -->
#
# $$
# \begin{pmatrix} 0 & K \\ -K^T & 0 \end{pmatrix}.
# \tag{2}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# A complex equation is such a system. Take the cubic Schrödinger equation,
# $i\psi_t + \psi_{xx} + 2|\psi|^2\psi = 0$. With $\psi = u + iv$, it becomes
#
# $$
# \begin{gathered}
# u_t + Kv = 0, \qquad v_t - Ku = 0, \\
# K = \partial_x^2 + 2(u^2 + v^2).
# \end{gathered}
# $$
#
# <!-- show -->
#
# This $K$ is symmetric, so we have the block above, with $M = I$. The scheme keeps
# $\int |\psi|^2\,dx$.
#
# We give `rk.solve` the two fields as the rows of one array, and compare with the exact solution
# $\psi = e^{it}/\cosh x$.
#
# <!-- slide: The same scheme solves Schrödinger's equation -->
#
# <!-- point: The two fields are the rows of one array. The equation supplies its matrices and $P$. -->


# %% tags=["method"]
class Schroedinger:
    def M(self, grid):
        return np.eye(2 * grid.size)

    def D(self, grid, W):
        u, v = W
        K = matrices.differentiation_matrix(grid, 2) + np.diag(2 * (u**2 + v**2))
        return np.block([[0 * K, K], [-K.T, 0 * K]])

    def momentum(self, grid, U):
        return grid.h[0] * np.sum(U**2)  # grid.inner takes only one field


# %%
line = rk.Grid([(-20, 20)], n=128)
bump, finish, errors = 1 / np.cosh(line.coords[0]), 1, []
for tau in (0.04, 0.02):
    run = rk.solve(Schroedinger(), line, [bump, 0 * bump], tau, finish, linear_midpoint)
    u, v = run.final
    errors.append(norms.max_norm(u + 1j * v - np.exp(1j * finish) * bump))

# %% tags=["drawing"]
# Print the errors, their order and the change in the momentum.
order = np.log2(errors[0] / errors[1])
print(f"errors {errors[0]:.1e} and {errors[1]:.1e}, order {order:.2f}")
confirm("relative change in P", run.momentum / run.momentum[0] - 1, below=1e-12)
with claim("The same scheme, with no change, is again of second order"):
    assert abs(order - 2) < 0.1, f"order {order:.2f}"
with claim("keeps the invariant, whose value for this solution is 2"):
    assert abs(run.momentum[0] - 2) < 1e-6, f"P = {run.momentum[0]:.7g}"

# %% [markdown]
# <!-- point: `linear_midpoint` needs no change. It is of second order, and keeps $\int |\psi|^2\,dx$. -->
#
# The same scheme, with no change, is again of second order. It keeps the invariant, whose value for
# this solution is 2.
#
# ## What becomes of the solitons (optional)
#
# Zabusky and Kruskal went on far beyond the end of our film. Taller solitons are faster, so in the
# periodic box they collide again and again. The figure starts with the eight solitons at
# $t = 3.6\,t_B$. Predict whether any order is left by $30\,t_B$, and then move the slider. For this
# long run we use `rk.Gauss`, the accurate scheme of [lesson 13](13_higher_order.ipynb).
#
# <!-- slide: What becomes of the solitons? -->

# %%
t_B = 1 / (np.pi * abs(kdv.alpha))
long = rk.solve(
    packaged, fine, cosine, t_B / 50, 31 * t_B, rk.Gauss(5), save_every=5, progress=False
)


# %% tags=["drawing"]
# Draw the solution at the chosen time, and test what the text says of it.
def draw_state(t):
    state = long.states[np.abs(long.times - t * t_B).argmin()]
    fig, ax = plt.subplots(figsize=(7, 3.3))
    ax.plot(fine.coords[0], long.states[0], ":", color="0.35", label="$t = 0$")
    ax.plot(fine.coords[0], state, label=f"$t = {t:g}\\,t_B$")
    ax.set(xlabel="$x$", ylabel="$u$", ylim=(long.states.min() - 0.2, long.states.max() + 0.5))
    ax.legend(loc="upper right", ncols=2)
    show(fig, "The initial cosine (dotted), and the solution of KdV at the chosen time.")


with claim("The figure starts with the eight solitons"):
    u = long.states[36]
    crests = np.sum((u > np.roll(u, 1)) & (u > np.roll(u, -1)))
    assert crests == 8, f"{crests} crests"
with claim("the cosine all but vanishes. But ... rebuild most of it"):
    longest_wave = np.abs(fine.fft(long.states)[:, 1]) / fine.size
    share = 2 * longest_wave**2 / np.mean(long.states**2, axis=1)
    shares = f"its share of P falls to {share.min():.0%}, and returns to {share[300]:.0%}"
    assert share.min() < 0.01 and share[300] > 0.8, shares

times = [3.6, 5, 7.6, 10.1, 15.2, 20, 25, 28, 29, 30, 30.4]
explore(draw_state, t=slider("time / breaking time", times, default=3.6))

# %% [markdown]
# <!-- point: The solitons collide again and again. Is any order left at 30 times the breaking time? -->
#
# <!-- step -->
#
# <!-- point: Yes. They arrive almost in step, and most of the cosine returns. -->
#
# <details>
# <summary>Answer</summary>
#
# One might expect all order to be lost, and for a while the cosine all but vanishes. But at
# $t = 30\,t_B$ the solitons arrive almost in step, and rebuild most of it, shifted along the box.
# This is called *recurrence*.
#
# </details>

# %% [markdown]
# ## Your project: Camassa-Holm
#
# Camassa and Holm (1993) proposed this model of waves on shallow water:
#
# <!-- slide: Your project: Camassa-Holm -->
#
# <!-- point: A model of waves on shallow water, whose nonlinear terms have up to three derivatives: -->
#
# $$
# \begin{aligned}
# &u_t - u_{xxt} + 3uu_x \\
# &\quad = 2u_xu_{xx} + uu_{xxx}.
# \end{aligned}
# $$
#
# - Find $M$ and $\mathbb{D}(W)$, and check them.
# - Build a scheme that needs no matrices.
# - Measure its order, and find where it fails.
# - Hand it to the package's solver.
#
# <!-- skip -->
#
# To do without matrices, use the FFT as in lesson 07. `grid.symbol(2)` is $D_2$ mode by mode, and
# `grid.apply(symbol, U)` multiplies each Fourier coefficient of $U$ by the symbol.

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 15.1 (pencil).** Carry out steps 1 to 3 of the recipe. What are $M$ and the momentum?
# For step 3, expand the block $w\,u_x + (w\,u)_x$ with $w = a\,u + b\,u_{xx}$, and choose the
# constants $a$ and $b$ so that it gives all three nonlinear terms. For KdV each term was a block of
# its own. Why does that fail here?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Move every term to the left. The block is $2w\,u_x + u\,w_x$, and you should find that $w = Mu$.
# For the last question, try step 2 on $uu_{xxx}$ alone.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# $M = 1 - \partial_x^2$, so the momentum is $\int u^2 + u_x^2\,dx$. With $a = 1$ and $b = -1$,
# we have $w = u - u_{xx}$ and
#
# $$
# \begin{aligned}
# w\,u_x + (w\,u)_x &= 2w\,u_x + u\,w_x \\
# &= 3uu_x - 2u_xu_{xx} - uu_{xxx}.
# \end{aligned}
# $$
#
# So the whole nonlinear part is one building block, which also settles step 2:
#
# $$
# \begin{gathered}
# M = I - D_2, \qquad w = MW, \\
# \mathbb{D}(W) = \operatorname{diag}(w)\,D_1 + D_1\operatorname{diag}(w).
# \end{gathered}
# $$
#
# The terms cannot be treated one at a time. Multiplied by $u$, the term $uu_{xxx}$ has the integral
# $\int u_x^3\,dx$, which is not 0. So no antisymmetric operator gives that term alone, but only its
# sum with $2u_xu_{xx}$.
#
# This $\mathbb{D}$ is the simplest, and we start with it. It is not the only one. With
# $J = \operatorname{diag}(W)\,D_1 + D_1\operatorname{diag}(W)$, the matrix $J + \frac12 D_1^TJD_1$
# is right too, and there the third derivative acts on the unknown.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 15.2 (computer).** Write the equation as a class with the methods `M(grid)`, `D(grid,
# W)` and `momentum(grid, U)`, like `KdV`. Run the two checks of step 4 yourself before you call
# ours.
#
# </div>


# %% tags=["exercise"]
class CamassaHolm:
    def __init__(self):
        raise NotImplementedError  # replace this method with your own three


check("15.2", CamassaHolm)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# `matrices.differentiation_matrix(grid, 2)` is $D_2$. Lesson 02 showed why `D1 @ D1` is not the
# same.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# class CamassaHolm:
#     def M(self, grid):
#         return np.eye(grid.size) - matrices.differentiation_matrix(grid, 2)
#
#     def D(self, grid, W):
#         D1, w = matrices.differentiation_matrix(grid, 1), self.M(grid) @ W
#         return w[:, None] * D1 + D1 * w
#
#     def momentum(self, grid, U):
#         return grid.inner(self.M(grid) @ U, U)
# ```
#
# `linear_midpoint` now runs this equation unchanged, at $O(N^3)$ operations a step.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 15.3 (computer, main).** Write a second-order scheme for Camassa-Holm that keeps the
# momentum to round-off and forms no $N \times N$ matrix. Make it a generator like
# `linear_midpoint`, and ignore the argument `equation`. We suggest the $\mathbb{D}$ of Exercise
# 15.1. It puts the highest derivative on $W$, and Exercise 15.4 shows the price. The run starts at
# $t = 0$. Allow a forcing $g$ on the right of equation (1): the argument `forcing` is either `None`
# or a function of time that returns grid values. Raise an error if your iteration has not converged
# after 200 sweeps.
#
# </div>


# %% tags=["exercise"]
def camassa_holm_scheme(equation, grid, U, tau, forcing):
    """Yield U^1, U^2, ... for ever."""
    raise NotImplementedError  # replace this line with your code


check("15.3", camassa_holm_scheme)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Keep $M$ on the left of the midpoint system, and move the rest to the right. With $w = MW$, one
# sweep is
#
# $$
# V \leftarrow U^n + \tfrac{\tau}{2}M^{-1}\big(g - wV_x - (wV)_x\big).
# $$
#
# Stop when $V$ changes by at most $10^{-14}$ times its largest absolute value. At what time does $g$
# belong? The symbol of $M^{-1}$ is 1 divided by that of $M$, and `grid.derivative(U)` is $D_1U$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def camassa_holm_scheme(equation, grid, U, tau, forcing):
#     M, W, t = 1 - grid.symbol(2), U, 0
#     while True:
#         w, V = grid.apply(M, W), U
#         g = forcing(t + tau / 2) if forcing else 0
#         for _ in range(200):
#             DV = w * grid.derivative(V) + grid.derivative(w * V)
#             last, V = V, U + tau / 2 * grid.apply(1 / M, g - DV)
#             if norms.max_norm(V - last) <= 1e-14 * norms.max_norm(V):
#                 break
#         else:
#             raise RuntimeError("The iteration does not converge. Shorten the step.")
#         old, U, t = U, 2 * V - U, t + tau
#         W = (3 * U - old) / 2
#         yield U
# ```
#
# With this $\mathbb{D}$, a sweep differentiates $V$ once and applies $M^{-1}$, which integrates
# twice. So $M$ outgrows the nonlinear term, and a finer grid does not slow the sweeps. That is not
# true of every $\mathbb{D}$, as the section after Exercise 15.5 explains.
#
# </details>

# %% [markdown]
# The next cell gives the scheme of Exercise 15.3 a smooth hump on still water. What shape does the
# wave take? Then let the water flow: change `current = 0` to `current = 0.3`.

# %% tags=["payoff"]
if solved("15.3", camassa_holm_scheme):
    current = 0
    channel = rk.Grid([(0, 40)], n=192)
    hump = current + 0.5 * np.exp(-(((channel.coords[0] - 10) / 3) ** 2))
    options = {"save_every": 20, "warn": False, "progress": False}
    waves = rk.solve(None, channel, hump, 0.05, 16, camassa_holm_scheme, **options)
    fig, ax = plt.subplots(figsize=(6, 4.5))
    for t, U in zip(waves.times, waves.states, strict=True):
        ax.plot(channel.coords[0], t + 6 * (U - current), "C0", linewidth=1)
    ax.set(xlabel="$x$", ylabel="$t$, plus 6 times the wave's height")
    show(fig, "A hump under Camassa-Holm. Each curve is one time, and later ones lie higher.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# On still water the crest sharpens towards a corner, like the *peaked solitons* that Camassa and
# Holm found. Our grid cannot resolve a corner, so small wiggles appear. They are no fault of your
# code. With the current, the wave travels farther and stays smooth.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 15.4 (computer, investigation).** Write a function that measures any scheme's order in
# time with no exact solution, from runs with the steps $\tau$, $\tau/2$ and $\tau/4$. Apply it to
# your scheme with the $\mathbb{D}$ of Exercise 15.1, and pass Exercise 15.2's `CamassaHolm()` as the
# equation. Take $u_0 = 1 + 0.2\sin x$ on
# $[0, 2\pi]$, $\tau = 0.04$ and $t = 2$, first on 32 points and then on 64. Plot the solutions, and
# look at their momentum. What goes wrong? You need not explain it: that is the task of lesson 16.
#
# </div>


# %% tags=["exercise"]
def observed_order(equation, scheme, grid, u0, tau, t_end):
    """Return the order that three runs of rk.solve show."""
    raise NotImplementedError  # replace this line with your code


check("15.4", observed_order)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Three runs give two differences, and a method of order $q$ makes their ratio $2^q$. If the order
# looks strange, plot each of the three runs. `rk.solve` may warn that the run lost resolution, and
# name two possible causes. Compare the two grids to find out which it is.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def observed_order(equation, scheme, grid, u0, tau, t_end):
#     finals = []
#     for step in (tau, tau / 2, tau / 4):
#         finals.append(rk.solve(equation, grid, u0, step, t_end, scheme, warn=False).final)
#     coarse = norms.max_norm(finals[0] - finals[1])
#     fine = norms.max_norm(finals[1] - finals[2])
#     return np.log2(coarse / fine)
# ```
#
# The dense scheme takes the same steps as yours, but has no iteration. So whatever goes wrong here
# is the fault of the scheme, and not of its solver.
#
# ```python
# class Dense:  # Exercise 15.2 again, in case you skipped it
#     def M(self, grid):
#         return np.eye(grid.size) - matrices.differentiation_matrix(grid, 2)
#
#     def D(self, grid, W):
#         D1, w = matrices.differentiation_matrix(grid, 1), self.M(grid) @ W
#         return w[:, None] * D1 + D1 * w
#
#     momentum = KdV.momentum
#
#
# fig, ax = plt.subplots()
# for n in (32, 64):
#     ring = rk.Grid([(0, 2 * np.pi)], n)
#     setting = ring, 1 + 0.2 * np.sin(ring.coords[0]), 0.04, 2
#     order = observed_order(Dense(), linear_midpoint, *setting)
#     run = rk.solve(Dense(), *setting, linear_midpoint, warn=False)
#     confirm(f"N = {n}: order {order:.1f}, change in P", np.diff(run.momentum), below=1e-10)
#     assert abs(order - 2) < 0.1 if n == 32 else order > 5
#     ax.plot(ring.coords[0], run.final, label=f"N = {n}")
# ax.set(xlabel="$x$", ylabel="$u$ at $t = 2$")
# ax.legend()
# show(fig, "The solution is smooth on 32 points, and has a zigzag on 64.")
# ```
#
# On 32 points the order is 2. On 64 points the "order" is absurdly high, because the run with
# $\tau = 0.04$ is ruined by a zigzag on the scale of the grid. **A finer grid made the answer
# worse**, although the matrix passed both checks and the momentum is exact.
#
# Where does the zigzag come from, and could we have predicted it? Nothing in our recipe can say.
# [Lesson 16](16_stability.ipynb) gives you the tool.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 15.5 (pencil, after the optional section on systems).**
# This Boussinesq system describes water waves that travel both ways,
# with the height $v$ and the velocity $u$. Find its $M$ and a $\mathbb{D}(W)$.
#
# $$
# \begin{aligned}
# &u_t - \tfrac16u_{xxt} + v_x + \tfrac12vv_x + \tfrac32uu_x = 0, \\
# &v_t - \tfrac16v_{xxt} + u_x + \tfrac12(uv)_x = 0.
# \end{aligned}
# $$
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Write the last two terms of the second equation as $-K^Tu$. By equation (2), the first equation
# must then contain $Kv$. Compute $Kv$, and see which term of the first equation is left over.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# $M$ applies $I - D_2/6$ to each field. The coupling terms are $(1 + v/2)\,v_x$ in the first
# equation and $\big((1 + v/2)\,u\big)_x$ in the second. The term $\frac32uu_x$ that is left over is
# a block of the second kind, with $w = u/2$. If $W_u$ and $W_v$ are the two fields of $W$, then
#
# $$
# \begin{gathered}
# \mathbb{D}(W) = \begin{pmatrix} J & K \\ -K^T & 0 \end{pmatrix}, \\
# K = \operatorname{diag}(1 + W_v/2)\,D_1, \\
# J = \tfrac12\big(\operatorname{diag}(W_u)\,D_1 + D_1\operatorname{diag}(W_u)\big).
# \end{gathered}
# $$
#
# Put these in a class like `Schroedinger`, and `linear_midpoint` solves the system. Not every
# Boussinesq system passes step 2. This is one of the *symmetric* systems of Bona, Colin and Lannes,
# which are designed to keep a quadratic energy.
#
# </details>

# %% [markdown]
# ## Hand the package a nonlinear term
#
# <!-- slide: A better form needs a better solver -->
#
# In the $\mathbb{D}$ of Exercise 15.1, the third derivative acts on $W$. That has a price, which
# Exercise 15.4 explores: a fine grid can fill the solution with a zigzag. The third building block
# moves that derivative to $V$:
#
# <!-- point: Another form for Camassa-Holm lets the third derivative act on $V$: -->
#
# $$
# \begin{gathered}
# \mathbb{D}(W)\,V = J(V) - \tfrac12\,\big(J(V_x)\big)_x, \\
# J(f) = Wf_x + (Wf)_x.
# \end{gathered}
# \tag{3}
# $$
#
# <!-- point: But $M$ no longer outgrows this term, so on a fine grid the sweeps diverge. -->
#
# <!-- point: Give it to the package as `skew_form`, and GMRES takes over where the sweeps fail. -->
#
# This form has a price too. A finer grid slows the sweeps of lesson 07, unless $M$ outgrows the
# nonlinear term. Here that term takes three derivatives of $V$, and $M$ only two. So a sweep
# multiplies the error in a short wave by about $\tau\,|u|\,k/2$. Sweeps with this form pass the
# check of Exercise 15.3. But on 2,048 points they diverge for the data of Exercise 15.4, even with
# $\tau = 0.002$.
#
# The package's solver turns to GMRES when the sweeps fail, and it can take your term. Write a
# subclass of `rk.Equation` whose method `skew_form(grid, W, V)` returns the nonlinear part of
# $\mathbb{D}(W)\,V$, in grid values. The linear terms come from the coefficients, as in lesson 12.
#
# <!-- skip -->

# %% tags=["guard"]
# Test the factor by which a sweep multiplies a short wave, on 2,048 points.
with claim("a sweep multiplies the error in a short wave by about τ|u|k/2"):
    many = rk.Grid([(0, 2 * np.pi)], n=2048)
    W, ripple = 1 + 0.2 * np.sin(many.coords[0]), np.cos(1000 * many.coords[0])
    J_V, J_V_x = (
        W * many.derivative(f) + many.derivative(W * f) for f in (ripple, many.derivative(ripple))
    )
    swept = 0.002 / 2 * many.apply(1 / (1 - many.symbol(2)), J_V - many.derivative(J_V_x) / 2)
    factor = norms.max_norm(swept)
    assert abs(factor - 0.002 * W.max() * 1000 / 2) < 0.02, f"a factor of {factor:.2f}"
with claim("on 2,048 points they diverge for the data of Exercise 15.4"):
    assert factor > 1.1, f"a factor of {factor:.2f} in each sweep"

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 15.6 (computer).** Hand Camassa-Holm to the package, in the form of equation (3). We
# shall make the equation with `rlw=1`, which gives its $M$, and switch off the other linear terms.
#
# </div>


# %% tags=["exercise"]
class PackagedCamassaHolm(rk.Equation):
    def skew_form(self, grid, W, V):
        """Return the grid values of D(W) V."""
        raise NotImplementedError  # replace this line with your code


check("15.6", PackagedCamassaHolm)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Write $J$ as a small function inside the method, and call it twice. You need no matrix, only
# `grid.derivative`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# class PackagedCamassaHolm(rk.Equation):
#     def skew_form(self, grid, W, V):
#         def J(f):
#             return W * grid.derivative(f) + grid.derivative(W * f)
#
#         return J(V) - grid.derivative(J(grid.derivative(V))) / 2
# ```
#
# The package makes the first check of step 4 itself, and refuses a form that is not antisymmetric.
# It cannot know which equation you meant, so the second check is still yours.
#
# </details>

# %% [markdown]
# The next cell runs the class of Exercise 15.6 in the package's solver. It takes the data of
# Exercise 15.4, on a grid that is 16 times finer than the one that fails there.

# %% tags=["payoff"]
if solved("15.6", PackagedCamassaHolm):
    mine = PackagedCamassaHolm(rlw=1, rosenau=0, kdv=0, advection=0)
    circle = rk.Grid([(0, 2 * np.pi)], n=1024)
    swell = 1 + 0.2 * np.sin(circle.coords[0])
    waves = rk.solve(mine, circle, swell, 0.04, 2, rk.LCNMP(), save_every=25, progress=False)
    confirm("relative change in P", waves.momentum / waves.momentum[0] - 1, below=1e-11)
    fig, ax = plt.subplots()
    ax.plot(circle.coords[0], waves.states.T, label=[f"$t = {t:g}$" for t in waves.times])
    ax.set(xlabel="$x$", ylabel="$u$")
    fig.legend(loc="outside right center")
    show(fig, "Camassa-Holm in the package's solver. The wave travels on, with no zigzag.")

# %% [markdown]
# ## Hand the package a linear term
#
# <!-- slide: A new linear term: Whitham's equation -->
#
# On water of depth 1, with gravity 1, a small wave $e^{ikx}$ has the phase speed
#
# <!-- point: Small water waves have this phase speed. KdV keeps only its first terms, $1 - k^2/6$. -->
#
# $$
# c(k) = \sqrt{\frac{\tanh k}{k}}.
# \tag{4}
# $$
#
# As a model of such waves, KdV keeps only the first terms of its Taylor series, $1 - k^2/6$. Whitham
# proposed to keep all of it:
#
# $$
# u_t + C\,u_x + \tfrac32\,uu_x = 0.
# $$
#
# <!-- show -->
#
# The operator $C$ multiplies each mode by $c(k)$. Since $c$ is real and even, $C\,\partial_x$ is
# antisymmetric, and the momentum $\int u^2\,dx$ is conserved.
#
# No choice of the coefficients of `rk.Equation` gives this operator. But the package's schemes need
# only its symbol. In the equation $Mu_t + Su + \alpha\,uLu = 0$, they get the symbols of $M$, $S$ and
# $L$ from the method `symbols`, which a subclass can replace. Here $M = 1$, $S = C\,\partial_x$ and
# $L = \partial_x$, and the argument `nonlinear` is $\alpha$. The coefficients of the linear terms,
# such as `rosenau`, then have no effect, so we need not switch them off.
#
# <!-- slide: The package needs only the symbols -->
#
# <!-- point: For $Mu_t + Su + \alpha\,uLu = 0$, return the symbols of $M$, $S$ and $L$. -->


# %% tags=["method"]
class Whitham(rk.Equation):
    def symbols(self, grid, finite_difference=False):  # only rk.LCFD sets this flag
        k, d_dx = grid.wavenumbers(), grid.symbol(1)
        c = np.ones_like(k)  # k[0] is 0, where c has the limit 1
        c[1:] = np.sqrt(np.tanh(k[1:]) / k[1:])
        return 1, c * d_dx, d_dx  # M, S, L


whitham = Whitham(nonlinear=3 / 2)

# %% [markdown]
# <!-- point: Take the limit at $k = 0$. `grid.symbol(1)` is $ik$, with 0 at the Nyquist mode. -->
#
# Two modes need care. At $k = 0$, equation (4) reads $0/0$, so we put in its limit. At the Nyquist
# mode, the symbol of a real antisymmetric operator must be 0. We get that from `grid.symbol(1)`,
# which is $ik$ at every other mode.
#
# The package cannot know whether these are the symbols that we meant, so we test them on a run. We
# start eight waves together, so small that the nonlinear term does not matter. A wave with the speed
# $c$ turns its Fourier coefficient by the angle $-kct$, so that angle measures its speed.
#
# <!-- slide: Test the symbol by the speeds of small waves -->

# %%
pond, k, duration = rk.Grid([(0, 4 * np.pi)], n=64), np.arange(1, 9) / 2, 1
small = 1e-6 * sum(np.cos(wavenumber * pond.coords[0]) for wavenumber in k)
moved = rk.solve(whitham, pond, small, 0.01, duration).final
turns = np.angle(pond.fft(moved)[1:9] / pond.fft(small)[1:9])
speeds = -turns / (k * duration)

# %% tags=["drawing"]
# Draw the measured speeds, with those of water waves and of KdV.
scan = np.linspace(0.01, k.max(), 200)
fig, ax = plt.subplots(figsize=(7, 3.3))
ax.plot(scan, np.sqrt(np.tanh(scan) / scan), label="water waves, equation (4)")
ax.plot(k, speeds, "o", label="measured in the run")
ax.plot(scan, 1 - scan**2 / 6, "--", label="KdV")
ax.set(xlabel="wavenumber $k$", ylabel="phase speed", ylim=(-0.3, 1.1))
ax.legend(loc="lower left")
show(fig, "The measured speeds lie on the curve for water waves. KdV's fit only the long waves.")
miss = np.abs(speeds - np.sqrt(np.tanh(k) / k)).max()
print(f"largest difference from equation (4): {miss:.0e}")
with claim("All eight waves travel at the speed of equation (4)"):
    assert miss < 1e-4, f"a difference of {miss:.1e}"
with claim("The coefficients of the linear terms, such as rosenau, then have no effect"):
    bare = Whitham(nonlinear=whitham.nonlinear, rosenau=0, kdv=0, advection=0)
    gap = norms.max_norm(rk.solve(bare, pond, small, 0.01, duration).final - moved)
    assert gap < 1e-12 * norms.max_norm(moved), f"a difference of {gap:.0e}"

# %% [markdown]
# <!-- point: All eight waves travel at the speed of water waves. KdV is right only for long ones. -->
#
# All eight waves travel at the speed of equation (4), up to the small error of the time step.
#
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - A positive definite $M$ and an antisymmetric $\mathbb{D}(W)$ give a linear step that is uniquely
#   solvable and keeps the momentum.
# - The recipe needs a periodic problem that keeps a positive quadratic quantity.
# - $\mathbb{D}$ is not unique. The choice decides the scheme, and whether the sweeps converge.
# - Check antisymmetry on rough data, consistency on smooth data, and the order by halving the step.
# - The package takes your own nonlinear term through `skew_form`, and a linear one through `symbols`.
#
# <!-- show -->
#
# **Still open.** The recipe promises an exact momentum, but not stability.
# [Lesson 16](16_stability.ipynb) shows how such a scheme can fail, and how to foresee it.
#
# <!-- skip -->
#
# ## Further reading
#
# - Zabusky and Kruskal, *Interaction of "solitons" in a collisionless plasma and the recurrence of
#   initial states* (1965): the experiment above, in four pages.
# - Camassa and Holm, *An integrable shallow water equation with peaked solitons* (1993).
# - Ranocha, Mitsotakis and Ketcheson, *A broad class of conservative numerical methods for
#   dispersive wave equations* (2021): conservative forms for Camassa-Holm and other equations.
