# %% [markdown]
# # 13. Higher order
#
# LCN-MP is spectrally accurate in space, but only of second order in time. To gain two more digits,
# we must take ten times as many steps. **Can we raise the order and still keep the momentum?**
#
# **You will be able to** build a Gauss collocation step of any even order, and explain why it keeps
# the momentum.
#
# **Builds on** Runge-Kutta methods in [lesson 05b](05b_time_stepping.ipynb), the midpoint argument
# of [lesson 06](06_building_the_scheme.ipynb) and the iteration of
# [lesson 07](07_solving_it_fast.ipynb).
#
# **Time:** about 120 minutes for the core and the main exercise, 13.4; 3 hours for all.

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
import math

import matplotlib.pyplot as plt
import numpy as np
from numpy.polynomial.legendre import Legendre, leggauss
from scipy.integrate import solve_ivp

from rkdv_helpers import norms, problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import reference_slope, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## A time step is an integral
#
# With $M = I + \mathbb{A}^2$, the grid values obey $dU/dt = F(U)$, where
# $F(U) = -M^{-1}\mathbb{D}(U)\,U$. Let $\theta$ be the fraction of a step that has passed. Then the
# exact step is an integral over $\theta$:
#
# <!-- slide: A time step is an integral -->
#
# <!-- point: The grid values obey $dU/dt = F(U) = -M^{-1}\mathbb{D}(U)\,U$, with $M = I + \mathbb{A}^2$. -->
#
# $$
# U^{n+1} = U^n + \tau\int_0^1 F\big(U(t_n + \theta\tau)\big)\,d\theta.
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# The midpoint rule takes one sample of the integrand, in the middle. A *quadrature rule* takes $s$
# samples, at *nodes* $c_j$, and adds them up with *weights* $b_j$:
#
# $$
# \int_0^1 f(\theta)\,d\theta \approx \sum_{j=1}^s b_j\,f(c_j).
# $$
#
# <!-- point: We need the weights, the nodes, and the values of $U$ at the nodes. -->
#
# We need three things: the weights, the nodes, and the values of $U$ at the nodes.
#
# ### The weights
#
# <!-- slide: The weights and the nodes -->
#
# <!-- point: The Lagrange polynomial $\ell_j$ has degree $s - 1$, is 1 at $c_j$ and 0 at the other nodes. -->
#
# Suppose that the nodes are given. The *Lagrange polynomial* $\ell_j$ is the polynomial of degree
# $s - 1$ that is 1 at $c_j$ and 0 at the other nodes. So $\sum_j f(c_j)\,\ell_j$ passes through all
# the samples of $f$. If we integrate this polynomial in place of $f$, we get the weights
#
# $$
# b_j = \int_0^1 \ell_j(\theta)\,d\theta.
# $$
#
# <!-- show -->
#
# Wherever the nodes are, this rule is exact for every polynomial of degree below $s$, because such a
# polynomial is its own interpolant.
#
# But the midpoint rule, with $s = 1$, does better than that: it is exact for straight lines too.
# One well-placed node gains one degree. We now place $s$ nodes so that they gain $s$ degrees.
#
# ### The nodes
#
# <!-- step -->
#
# <!-- show -->
#
# The *Legendre polynomial* $\varphi_s$ has degree $s$, and is orthogonal on $[0, 1]$ to every
# polynomial $q$ of lower degree: $\int_0^1 q\,\varphi_s\,d\theta = 0$.
#
# Scaled so that $\varphi_s(1) = 1$, the first three are $\varphi_0 = 1$, $\varphi_1 = 2\theta - 1$
# and $\varphi_2 = 6\theta^2 - 6\theta + 1$. We quote the fact that $\varphi_s$ has $s$ roots inside
# the interval.
#
# <!-- slide: Well-placed nodes double the degree -->
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Gauss quadrature** takes the roots of $\varphi_s$ as its nodes. It is exact for every polynomial
# $f$ of degree up to $2s - 1$.
#
# </div>
#
# NumPy's `leggauss` returns the nodes and weights for the interval $[-1, 1]$, and we move them to
# $[0, 1]$. Three nodes should integrate $\theta^5$ exactly, but not $\theta^6$.

# %%
roots, weights = leggauss(3)
c, b = (roots + 1) / 2, weights / 2
for m in (4, 5, 6):
    print(f"θ^{m}: the rule gives {b @ c**m:.8f}, the integral is {1 / (m + 1):.8f}")

# %% [markdown]
# ### Why the degree doubles (optional)
#
# <!-- step -->
#
# *Proof.*
#
# 1. Divide $f$ by $\varphi_s$. This gives $f = q\,\varphi_s + r$, where the quotient $q$ and the
#    remainder $r$ have degree below $s$.
#
# <!-- step -->
#
# 2. The integral of $q\,\varphi_s$ is 0, by orthogonality. The rule gives 0 too, because
#    $\varphi_s$ vanishes at every node.
#
# <!-- step -->
#
# 3. The rule is exact for $r$, because its degree is below $s$.
#
# ### The values at the nodes
#
# <!-- slide: Collocation supplies the values at the nodes -->
#
# We do not know $U$ inside the step, so we cannot yet sample $F(U)$. *Collocation* supplies the
# missing values.
#
# <!-- show -->
#
# We look for a polynomial $Y(t)$ of degree $s$ that starts at $U^n$, and satisfies $Y' = F(Y)$ at
# the $s$ times $t_n + c_i\tau$. Its values at these times are the *stages* $Y_i$.
#
# The derivative $Y'$ has degree $s - 1$, and at the nodes it equals the slopes $F_j = F(Y_j)$. So
# $Y' = \sum_j F_j\,\ell_j$. We integrate this up to each node, and up to the end of the step:
#
# <!-- step -->
#
# <!-- point: With the slopes $F_j = F(Y_j)$ and $a_{ij} = \int_0^{c_i}\ell_j\,d\theta$: -->
#
# $$
# \begin{aligned}
# Y_i &= U^n + \tau\sum_j a_{ij}F_j, \\
# U^{n+1} &= U^n + \tau\sum_j b_jF_j,
# \end{aligned}
# \tag{1}
# $$
#
# <!-- point: This is an implicit Runge-Kutta method of order $2s$. -->
#
# where $a_{ij} = \int_0^{c_i}\ell_j\,d\theta$. This is a Runge-Kutta method as in lesson 05b, with
# the tableau $a, b, c$. It is implicit, since each stage depends on all the others. A collocation
# method has the same order as its quadrature rule, here $2s$. We quote that theorem from Hairer,
# Lubich and Wanner (2006), and test it below.
#
# ## Why it keeps the momentum
#
# <!-- slide: Gauss collocation keeps the momentum -->
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Gauss collocation conserves $P = \langle MU, U\rangle_h$**, for every $s$ and in every step
# whose stage equations are solved.
#
# </div>
#
# *Proof.*
#
# <!-- step -->
#
# 1. Follow the momentum along the polynomial $Y(t)$. Its rate of change,
#    $2\langle MY', Y\rangle_h$, is a polynomial of degree $2s - 1$.
#
# <!-- step -->
#
# 2. Gauss quadrature integrates this rate exactly, although it looks only at the nodes.
#
# <!-- step -->
#
# 3. At the nodes $MY' = -\mathbb{D}(Y)Y$, so by antisymmetry every term of the sum vanishes:
#
# $$
# P^{n+1} - P^n = -2\tau\sum_i b_i\,\langle\mathbb{D}(Y_i)Y_i, Y_i\rangle_h = 0.
# $$
#
# ## Building the method
#
# ### The tableau
#
# <!-- slide: Computing the tableau -->
#
# <!-- point: `Legendre.fit` returns the polynomial through given points, here $\ell_j$. -->
#
# The nodes and the weights come from `leggauss`, as above. It remains to compute
#
# $$
# a_{ij} = \int_0^{c_i}\ell_j(\theta)\,d\theta.
# $$
#
# `Legendre.fit` returns the polynomial of a given degree through given points, and its method
# `integ` integrates that polynomial exactly.


# %% tags=["method"]
def tableau(s):
    roots, weights = leggauss(s)
    a, b, c = np.zeros((s, s)), weights / 2, (roots + 1) / 2
    for j in range(s):
        values = np.eye(s)[j]  # 1 at node j, and 0 at the others
        ell = Legendre.fit(c, values, deg=s - 1, domain=[0, 1])
        integral = ell.integ(lbnd=0)  # the integral of ell, starting from 0
        a[:, j] = integral(c)
    return a, b, c


# %% [markdown]
# ### The stages
#
# <!-- slide: Solve the linear part exactly, and iterate on the rest -->
#
# <!-- point: One Fourier coefficient obeys $d\hat U/dt = \lambda\hat U + \mathcal{N}$: a linear part and a nonlinear one. -->
#
# <!-- point: The vectors $\hat Y$ and $\vec{\mathcal{N}}$ hold $\hat U$ and $\mathcal{N}$ at the $s$ stages, and $\mathbf{1}$ holds ones. -->
#
# The stage equations in equation (1) are nonlinear. As in lesson 07, we solve their linear part
# exactly and iterate on the rest. Look at one Fourier coefficient $\hat U$, of wavenumber $k$. Its
# time derivative is $\lambda\hat U + \mathcal{N}$. Here $\lambda = -i(k - k^3)/(1 + k^4)$ comes from
# the linear terms, and $\mathcal{N}$ from the nonlinear one.
#
# Collect the $s$ stage values of $\hat U$ in a vector $\hat Y$, and those of $\mathcal{N}$ in a
# vector $\vec{\mathcal{N}}$. With a vector of ones $\mathbf{1}$, the stage equations read
#
# $$
# \hat Y = \hat U^n\mathbf{1} + \tau a\,\big(\lambda\hat Y + \vec{\mathcal{N}}\big).
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# We move the linear part to the left and solve for $\hat Y$. This gives one sweep of the iteration:
#
# $$
# \hat Y \leftarrow (I - \tau\lambda a)^{-1}\big(\hat U^n\mathbf{1} + \tau a\,\vec{\mathcal{N}}\big).
# $$
#
# <!-- point: Each mode has its own $s \times s$ matrix. $\vec{\mathcal{N}}$ comes from the previous sweep. -->
#
# Each mode has its own small $s \times s$ matrix, which we invert once. The vector $\vec{\mathcal{N}}$
# is computed on the grid, from the stages of the previous sweep. Our test case is the solitary wave
# with $p = 1$, in its periodic form.

# %%
soliton = problems.soliton(periodic=True)
N = 96
equation, grid = soliton.equation, rk.Grid(soliton.bounds, N)
(x,) = grid.coords
U0 = soliton.initial(x)
L_hat, M_hat = grid.symbol(1), 1 + grid.symbol(2) ** 2
lam = -(grid.symbol(3) + L_hat) / M_hat


def nonlinear(Y_hat):
    """Return the nonlinear part of the time derivative, in the skew-symmetric form."""
    Y, Y_x = grid.ifft(Y_hat), grid.ifft(L_hat * Y_hat)
    return -(grid.fft(Y * Y_x) + L_hat * grid.fft(Y * Y)) / (3 * M_hat)


# %% [markdown]
# The function `gauss` has two loops. The outer one takes the steps, and the inner one sweeps until
# the stages stop changing.
#
# <!-- slide: Gauss collocation in code -->
#
# <!-- point: `lam` holds $\lambda$ for every mode, and `nonlinear` returns $\vec{\mathcal{N}}$ for every mode. -->


# %% tags=["method"]
def gauss(U0, s, tau, steps):
    a, b, _ = tableau(s)
    inverses = np.linalg.inv(np.eye(s) - tau * lam[:, None, None] * a)
    U_hat = grid.fft(U0)
    for _ in range(steps):
        Y_hat = np.tile(U_hat, (s, 1))  # one row per stage, one column per mode
        for _ in range(200):
            old, right = Y_hat, U_hat + tau * a @ nonlinear(Y_hat)
            Y_hat = np.einsum("kij,jk->ik", inverses, right)  # matrix k times column k
            if norms.max_norm(Y_hat - old) <= 1e-14 * norms.max_norm(Y_hat):
                break
        else:  # the loop ended without a break
            raise RuntimeError("The stages do not converge. Shorten the step.")
        U_hat = U_hat + tau * b @ (lam * Y_hat + nonlinear(Y_hat))
    return grid.ifft(U_hat)


# %% [markdown]
# The package's `rk.Gauss` is the same method.

# %%
theirs = rk.solve(equation, grid, U0, dt=1, t_end=20, scheme=rk.Gauss(stages=3))
confirm("difference from rk.Gauss", gauss(U0, 3, 1, 20) - theirs.final, below=1e-12)

# %% [markdown]
# Now we test both promises, the order and the momentum, on our own version.
#
# <!-- slide: The order is $2s$ -->
#
# <!-- point: Halving the step divides the error by 4, 16 and 64. All twelve runs keep $P$ to round-off. -->

# %%
t_end, taus = 20, np.array([2, 1, 0.5, 0.25])
errors, changes = {}, []
for s in (1, 2, 3):
    finals = [gauss(U0, s, tau, round(t_end / tau)) for tau in taus]
    errors[s] = [norms.max_norm(U - soliton.exact(x, t_end)) for U in finals]
    changes += [equation.momentum(grid, U) / equation.momentum(grid, U0) - 1 for U in finals]
    print(f"s = {s}: order {np.log2(errors[s][-2] / errors[s][-1]):.2f}")
confirm("largest relative change in P", changes, below=1e-12)

# %% tags=["drawing"]
# Draw the error against the step, and test the order and the tableau.
fig, ax = plt.subplots(figsize=(6, 3.8))
for s, marker in zip(errors, itertools.cycle("os^Dv")):
    ax.loglog(taus, errors[s], marker + "-", label=f"$s = {s}$")
    reference_slope(ax, taus, errors[s][0] / 3, 2 * s, "slopes $2s$" if s == max(errors) else "")
ax.set_xticks(taus, labels=taus)
ax.minorticks_off()
ax.set(xlabel=r"$\tau$", ylabel=f"maximum error at $t = {t_end:g}$")
ax.legend()
show(fig, "The error against the step, for one, two and three stages. The slopes are 2, 4 and 6.")

with claim("Gauss collocation with s stages has the order 2s"):
    for s, found in errors.items():
        order = np.log2(found[-2] / found[-1])
        assert abs(order - 2 * s) < 0.1, f"order {order:.2f} with {s} stages"
with claim("it is exact for every polynomial f of degree up to 2s - 1"):
    for s in range(1, 13):
        _, b, c = tableau(s)
        miss = max(abs((m + 1) * b @ c**m - 1) for m in range(2 * s))
        assert miss <= 1e-13, f"a relative error of {miss:.1e} with {s} nodes"
with claim("this condition is due to Cooper (1987), and every Gauss tableau meets it"):
    for s in range(1, 13):
        a, b, _ = tableau(s)
        miss = np.abs(b[:, None] * a + b * a.T - np.outer(b, b)).max()
        assert miss <= 1e-14, f"the two sides differ by {miss:.1e} with {s} stages"

# %% [markdown]
# Halving the step divides the error by 4, 16 and 64, and all twelve runs keep the momentum to
# round-off.
#
# <!-- skip -->
#
# **A place to pause.** You have built a method of any even order, and proved that it keeps the
# momentum.
#
# ## How long can a step be? (optional)
#
# The wave is about 10 wide at half its height, and it moves at the speed 1.18. So a step of
# $\tau = 10$ carries it further than its own width. Predict how many stages such a step needs for
# the result to look right.
#
# <!-- slide: How many stages does a step of 10 need? -->


# %% tags=["drawing"]
# Draw the wave after long steps beside the exact wave, and test the answer below.
def draw_long_steps(s, tau):
    fine = rk.Grid(soliton.bounds, 256)
    exact = fine.sample(soliton.exact, 100)
    fig, ax = plt.subplots(figsize=(6, 3.3))
    ax.plot(fine.coords[0], exact, "k--", label="exact")
    try:
        U = soliton.solve(256, dt=tau, t_end=100, scheme=rk.Gauss(s), warn=False).final
    except rk.ConvergenceError:
        ax.set_title("The sweeps do not converge")
    else:
        ax.plot(fine.coords[0], U, label="computed")
        ax.set_title(f"maximum error {norms.max_norm(U - exact):.0e}")
    ax.set(xlabel="$x$", ylabel="$u$ at $t = 100$")
    ax.legend()
    show(fig, "The exact wave and, if the sweeps converge, the wave after long Gauss steps.")


explore(
    draw_long_steps,
    s=slider("stages s", [1, 2, 3, 4, 6, 8], default=2),
    tau=slider("step τ", [2, 5, 10, 20, 50, 100], default=10),
)

with claim("with two stages the wave lags behind ... with eight the error is only about 10^-5"):
    for s, least, most in [(2, 0.1, 1), (4, 0.01, 0.05), (8, 5e-6, 2e-5)]:
        miss = soliton.errors(soliton.solve(256, 10, 100, scheme=rk.Gauss(s)))[-1]
        assert least < miss < most, f"error {miss:.1e} with {s} stages"
with (
    claim("if you lengthen the step instead, the sweeps fail at some point"),
    np.testing.assert_raises(rk.ConvergenceError),
):
    soliton.solve(256, 100, 100, scheme=rk.Gauss(2), warn=False)

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# With two stages the wave lags behind and sheds ripples. With four the two curves are close, and
# with eight the error is only about $10^{-5}$.
#
# </details>
#
# <!-- step -->
#
# <!-- point: Four stages come close, and eight leave an error of only $10^{-5}$. -->
#
# If you lengthen the step instead, the sweeps fail at some point, and `rk.Gauss` raises an error.
#
# ## Is high order worth its price?
#
# A step with more stages costs more, so the order alone does not tell us which method is better. A
# *work-precision plot* does. We run each method at several settings, and plot its error against the
# work that it took. We count work in Fourier transforms, because seconds depend on the computer.
# This leaves out the products with $s \times s$ matrices, so it flatters methods with many stages.
#
# A fair race needs some care. A solitary wave is an unusually easy solution, so we start from a
# hump, $e^{-(x/8)^2}$, that changes its shape. Our grid has no points to spare: with a sixth fewer,
# the error would stay above $10^{-8}$.
#
# We also invite a strong rival from outside: SciPy's DOP853, an explicit Runge-Kutta method of
# order 8, which chooses its own steps to meet a tolerance. Since it cannot keep the momentum with
# any form of the nonlinear term, we give it the cheapest one, $(u^2/2)_x$.


# %%
def hump(x):
    return np.exp(-((x / 8) ** 2))


points = 96  # of the race's grid
finish = 50  # the time at which the race ends


# %% tags=["setup"]
# Set up the race: the four methods and a reference solution.
def dop853(grid, tolerance):
    M, S, L = equation.symbols(grid)

    def F(t, U_hat):
        return -(S * U_hat + L * grid.fft(grid.ifft(U_hat) ** 2) / 2) / M

    start = grid.fft(grid.sample(hump))
    result = solve_ivp(F, (0, finish), start, "DOP853", rtol=tolerance, atol=tolerance)
    return grid.ifft(result.y[:, -1])


class Counted(rk.Equation):
    """The same equation. It takes no short cut on small grids, so the grid sees every transform."""

    def nonlinear_term(self, grid, *arguments, **options):
        term = super().nonlinear_term(grid, *arguments, **options)
        term.fft, term.ifft = grid.fft, grid.ifft
        return term


def fixed_steps(scheme):
    def run(grid, steps):
        try:
            return rk.solve(Counted(), grid, hump, finish / steps, finish, scheme, warn=False).final
        except rk.ConvergenceError:  # the plot leaves this run out
            return np.full(grid.shape, np.nan)

    return run


contenders = {  # each with its numbers of steps, or its tolerances
    "LCN-MP": (fixed_steps(rk.LCNMP()), [100, 400, 1600, 6400]),
    "Gauss, s = 2": (fixed_steps(rk.Gauss(2)), [50, 150, 500, 1500]),
    "Gauss, s = 8": (fixed_steps(rk.Gauss(8)), [6, 9, 12, 15]),
    "DOP853": (dop853, [1e-3, 1e-5, 1e-7, 3e-9]),
}
reference = fixed_steps(rk.Gauss(8))(rk.Grid(soliton.bounds, 2 * points), math.ceil(finish))[::2]

# %% [markdown]
# <!-- slide: Judge methods by error against work -->
#
# <!-- point: A hump on 96 points. DOP853 is explicit and of order 8, and does not keep $P$. -->


# %% tags=["drawing"]
# Count the transforms of each run, and draw its error against them.
class CountingGrid(rk.Grid):
    transforms = 0

    def fft(self, u):
        self.transforms += u.size // u.shape[-1]
        return super().fft(u)

    def ifft(self, u_hat):
        self.transforms += u_hat.size // u_hat.shape[-1]
        return super().ifft(u_hat)


def measure(method, setting):
    counting = CountingGrid(soliton.bounds, points)
    U = method(counting, setting)
    return counting.transforms, np.abs(U - reference).max()


race = {}
fig, ax = plt.subplots(figsize=(6, 3.8))
for marker, (name, (method, settings)) in zip(itertools.cycle("os^Dv"), contenders.items()):
    race[name] = np.transpose([measure(method, setting) for setting in settings])
    ax.loglog(*race[name], marker + "-", label=name)
ax.set(xlabel="Fourier transforms", ylabel=f"maximum error at $t = {finish:g}$")
fig.legend(loc="outside upper center", ncols=4)
show(fig, "Error against work on a hump. DOP853 needs the least work, and LCN-MP the most.")

# %% tags=["drawing"]
# Print two errors and DOP853's change in momentum, and test the claims on the race.
for name in ("LCN-MP", "Gauss, s = 8"):
    print(f"{name}: error {race[name][1, -1]:.0e} after {contenders[name][1][-1]} steps")
track = rk.Grid(soliton.bounds, points)
change = equation.momentum(track, dop853(track, 1e-5)) / equation.momentum(track, hump) - 1
print(f"DOP853 with the tolerance 1e-5: relative change in P {change:.0e}")

with claim(
    "methods of high order reach an error of 10^-8 ... LCN-MP would need about 100,000 steps"
):
    for name in ("Gauss, s = 8", "Gauss, s = 2", "DOP853"):
        assert race[name][1, -1] < 1e-8, f"{name} ends at an error of {race[name][1, -1]:.0e}"
    needed = contenders["LCN-MP"][1][-1] * np.sqrt(race["LCN-MP"][1, -1] / 1e-8)
    assert 8e4 < needed < 1.4e5, f"LCN-MP would need {needed:.0f} steps"
with claim("DOP853 needs fewer transforms for the same error"):
    ratio = race["Gauss, s = 8"][0, -1] / race["DOP853"][0, -1]
    assert ratio > 1.2, f"Gauss needs {ratio:.1f} times as many"
with claim("DOP853 changes the momentum by about its tolerance"):
    assert 1e-6 < abs(change) < 1e-4, f"a relative change of {change:.0e}"
with claim("with a sixth fewer, the error would stay above 10^-8"):
    fewer = 5 * points // 6
    coarser, finer = (
        fixed_steps(rk.Gauss(8))(rk.Grid(soliton.bounds, n), 25) for n in (fewer, 2 * fewer)
    )
    miss = np.abs(coarser - finer[::2]).max()
    assert miss > 1e-8, f"error {miss:.0e} on {fewer} points"
with claim("our equation is not stiff, since |λ| stays below 0.4"):
    assert np.abs(lam).max() < 0.4

# %% [markdown]
# <!-- point: For many digits, high order wins. The explicit method needs the fewest transforms. -->
#
# In this plot, better means lower and further left. The curve for eight stages is nearly vertical,
# because the order is 16 and shorter steps need fewer sweeps. All three methods of high order reach
# an error of $10^{-8}$, and eight stages do so in 15 steps. By its order, LCN-MP would need about
# 100,000 steps for that. **If you want many digits of a smooth solution, use a method of high
# order.**
#
# Yet Gauss is not the winner: DOP853 needs fewer transforms for the same error. Our equation is
# not stiff, since $|\lambda|$ stays below 0.4 on every grid, and so an explicit method can take
# long steps. But DOP853 changes the momentum by about its tolerance, while Gauss keeps it to
# round-off. That is what the extra work buys here.
# [Lesson 17](17_which_method_when.ipynb) makes Gauss cheaper, measures the work in seconds, and
# also tries a stiff equation.
#
# <!-- skip -->
#
# **Try it.** Change `points = 96` to `points = 48`, and choose Run All. Why do all the curves now
# level off? Is a high order still worth its price?
#
# <details>
# <summary>Answer</summary>
#
# They level off at the error of the grid, which no time step can remove. It is about
# $3 \times 10^{-4}$, and about twice that with DOP853's form of the nonlinear term.
#
# A high order still pays, but less than on an accurate grid. To reach the floor, eight stages need a
# little under half of LCN-MP's transforms. DOP853 reaches its own floor with less than a tenth.
#
# </details>
#
# ## Exercises
#
# The number 13.2 belonged to an exercise of an earlier edition, whose task is now Exercise 5b.2.

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 13.1 (pencil, warm-up).** Find the tableau for $s = 1$, and write the step in the form
# of lesson 06. At which vector $W$ is the matrix $\mathbb{D}(W)$ taken?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The only node is $c_1 = 1/2$, and $\ell_1 = 1$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# We get $a_{11} = 1/2$ and $b_1 = 1$, so $Y_1 = U^n + \frac{\tau}{2}F_1 = U^{n+1/2}$ and
# $M\,\delta_t^+U^n + \mathbb{D}(U^{n+1/2})\,U^{n+1/2} = 0$. This is lesson 06's step with
# $W = U^{n+1/2}$. LCN-MP is the one-stage Gauss method with $W$ extrapolated.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 13.3 (pencil).** Show that *any* Runge-Kutta method conserves $P$ if its tableau
# satisfies $b_ia_{ij} + b_ja_{ji} = b_ib_j$ for all $i$ and $j$. This condition is due to Cooper
# (1987), and every Gauss tableau meets it. An explicit method has $a_{ij} = 0$ for $j \ge i$. Can
# it meet the condition? What does your answer prove about explicit methods, and what does it leave
# open?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Expand $P^{n+1}$. In the term $\langle MF_i, U^n\rangle_h$, substitute
# $U^n = Y_i - \tau\sum_j a_{ij}F_j$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The expansion and the substitution give
#
# $$
# \begin{aligned}
# &P^{n+1} - P^n = 2\tau\sum_i b_i\langle MF_i, Y_i\rangle_h \\
# &\quad + \tau^2\sum_{i,j} m_{ij}\,\langle MF_i, F_j\rangle_h, \\
# &m_{ij} = b_ib_j - b_ia_{ij} - b_ja_{ji}.
# \end{aligned}
# $$
#
# The first sum vanishes by antisymmetry, and the second by the condition. For an explicit method,
# the case $i = j$ of the condition reads $b_i^2 = 0$, so a method that met it would never move.
#
# This proves only that explicit methods miss a *sufficient* condition. It does not prove that an
# explicit step must change $P$, because the second sum can vanish without each $m_{ij}$ being 0.
# Indeed we can make it vanish, if we multiply all the weights by a number that is chosen afresh in
# each step. That is the relaxation of lesson 14.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 13.4 (computer, main).** Write one Gauss step for *any* system $dy/dt = f(t, y)$, where
# $y$ is a real vector and $f$ may depend on time. You know nothing about a linear part, so sweep on
# the stages of equation (1) as they stand. Stop when a sweep changes the stages by at most
# $10^{-14}$ times the largest absolute value in them. If 200 sweeps do not get there, raise a
# `RuntimeError`, since a step that was not solved conserves nothing. You may call `tableau`.
#
# </div>


# %% tags=["exercise"]
def gauss_step(f, t, y, tau, s):
    """Return y at time t + tau, from one step with s stages. Call f as f(t, y)."""
    raise NotImplementedError  # replace this line with your code


check("13.4", gauss_step)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Keep the slopes in an array with one row per stage. Then all the stages are
# `y + tau * a @ slopes`. Slope $j$ is `f(t + c[j] * tau, Y[j])`. Start with every stage equal to
# `y`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def gauss_step(f, t, y, tau, s):
#     a, b, c = tableau(s)
#     Y = np.tile(y, (s, 1))
#     for _ in range(200):
#         slopes = np.array([f(t + c[j] * tau, Y[j]) for j in range(s)])
#         old, Y = Y, y + tau * a @ slopes
#         if np.abs(Y - old).max() <= 1e-14 * np.abs(Y).max():
#             return y + tau * b @ slopes
#     raise RuntimeError("The stages do not converge. Shorten the step.")
# ```
#
# A sweep multiplies the stages' error by $\tau a$ times the Jacobian of $f$, so this plain
# iteration has a step limit, much like an explicit method. Solving the linear part exactly, as the
# lesson does, allows longer steps; for a stiff equation such as KdV it is essential.
#
# </details>

# %% [markdown]
# <!-- skip -->
#
# The step of Exercise 13.4 serves any system, so let it carry a planet round its sun. The exact
# orbit is one fixed ellipse. All three runs take the same 400 steps, and differ only in their
# number of stages. A run that is too inaccurate shows it by an ellipse that slowly turns.


# %% tags=["payoff"]
def gravity(t, y):
    position, velocity = y[:2], y[2:]
    return np.append(velocity, -position / np.hypot(*position) ** 3)


if solved("13.4", gauss_step):
    step, stage_counts = 0.15, (1, 2, 3)
    orbits = {}
    fig, axes = plt.subplots(
        1, len(stage_counts), figsize=(8, 2.9), sharex=True, sharey=True, squeeze=False
    )
    for ax, s in zip(axes[0], stage_counts, strict=True):
        orbit = orbits[s] = [np.array([0.4, 0, 0, 2])]
        for n in range(400):
            orbit.append(np.array(gauss_step(gravity, n * step, orbit[-1], step, s)))
        ax.plot(*np.transpose(orbit)[:2], linewidth=0.7)
        ax.plot(0, 0, "C4*", markersize=10)
        ax.set(title=f"$s = {s}$", xlabel="$y_1$", ylabel="$y_2$", aspect="equal")
    show(fig, "A planet's path round its sun, the star. With too few stages, the ellipse turns.")

# %% [markdown]
# **Try it.** Change `0.15, (1, 2, 3)` to `0.3, (2, 3, 4)`, which doubles the step, and run the cell
# again. How many stages now keep the ellipse in its place?
#
# <details>
# <summary>Answer</summary>
#
# Three. With two stages the ellipse now turns by about 60 degrees, and with three by only about one
# degree. Near the sun the path looks rough, because the drawing joins the steps by straight lines.
# We left out the one-stage method because its sweeps do not converge at this step.
#
# </details>
#
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - If the nodes are the roots of a Legendre polynomial, a quadrature rule with $s$ nodes is exact
#   up to the degree $2s - 1$.
# - Gauss collocation with $s$ stages has the order $2s$. It keeps the momentum by the same
#   antisymmetry as the midpoint rule.
# - Its price is a nonlinear system in each step, which we solve by iteration.
# - A work-precision plot compares methods by their cost. For many digits, high order wins.
#
# <!-- show -->
#
# **Next.** The explicit method was the cheapest, but it let the momentum drift.
# [Lesson 14](14_other_ways_to_conserve.ipynb) repairs that, and also stops LCN-MP from losing mass.
#
# <!-- skip -->
#
# ## Further reading
#
# - Hairer, Lubich and Wanner, *Geometric Numerical Integration* (2006): collocation, its order and
#   its invariants.
# - Cooper, *Stability of Runge-Kutta methods for trajectory problems* (1987): the condition of
#   Exercise 13.3.
