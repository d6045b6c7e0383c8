# %% [markdown]
# # 17. Which method when
#
# The course has built explicit, linearly implicit and fully implicit methods. It still lacks the
# one that many practitioners would try first on a stiff periodic problem, ETDRK4. We build it here,
# and then hold a race. **Which method should you choose, and how do you find out fairly?**
#
# **You will be able to** build ETDRK4 with accurate weights, make it keep mass and momentum, and
# compare methods by the time that they need to reach a given error.
#
# **Builds on** RK4 and stiffness in [lesson 05b](05b_time_stepping.ipynb), the Gauss methods of
# [lesson 13](13_higher_order.ipynb), the projection of
# [lesson 14](14_other_ways_to_conserve.ipynb) and KdV in [lesson 15](15_your_own_equation.ipynb).
#
# **Time:** about 140 minutes for the core and the main exercise, 17.3; 3 hours for all.

# %% tags=["setup"]
# Set-up: import NumPy and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

from time import process_time

import matplotlib.pyplot as plt
import numpy as np
from scipy.signal import resample

from rkdv_helpers import problems
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.gauss import tableau
from rkdv_helpers.plotting import movie, reference_slope, show, use_style
from rkdv_helpers.scheme import FourierStates
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Solve the linear part exactly
#
# <!-- slide: The stiff part is linear and diagonal -->
#
# We work in one dimension with $p = 1$, where our equations read $Mu_t + Su + \alpha\,uu_x = 0$,
# and $S$ collects the linear terms. Let $y$ be the vector of Fourier coefficients of $u$. On each
# mode, $M$ and $S$ are just numbers, so
#
# <!-- point: The Fourier coefficients $y$ of $Mu_t + Su + \alpha\,uu_x = 0$ obey -->
#
# $$
# y' = \lambda y + F(y), \qquad \lambda = -S/M.
# $$
#
# <!-- point: $F$ is the nonlinear term. For KdV, $\lambda = i\beta k^3$ is huge on short waves. -->
#
# The number $\lambda$ differs from mode to mode, and $F$ is only the nonlinear part of the slope:
# the coefficients of $-M^{-1}(\alpha u^2/2)_x$. This conservative form of the nonlinear term is the
# cheapest, as it needs only two transforms.


# %% tags=["method"]
def split(equation, grid):
    """Return the array lambda and the function F."""
    M, S, L = equation.symbols(grid)  # one number for each mode; L stands for d/dx
    factor = -equation.nonlinear * L / (2 * M)
    term = equation.nonlinear_term(grid)  # its FFTs are those of the package's schemes
    return -S / M, lambda y: factor * term.fft(term.ifft(y) ** 2)


# %% [markdown]
# <!-- slide: An exact formula for one step -->
#
# For KdV, $\lambda = i\beta k^3$, and RK4 is stable only if $\tau|\lambda| \le 2\sqrt2$ for every
# mode. Yet this troublesome term is the one that we can solve exactly. The derivative of
# $e^{-\lambda t}y$ is $e^{-\lambda t}F$. Integrate this over one step, with $z = \lambda\tau$, and
# let $f(\theta)$ be the value of $F$ at the time $t_n + \theta\tau$:
#
# <!-- point: RK4 needs $\tau|\lambda| \le 2\sqrt2$ for every mode. Yet the linear part can be solved exactly. -->
#
# <!-- point: Let $z = \lambda\tau$, and let $f(\theta)$ be the value of $F$ at the time $t_n + \theta\tau$. -->
#
# $$
# y^{n+1} = e^z y^n + \tau\int_0^1 e^{(1-\theta)z}f(\theta)\,d\theta.
# \tag{1}
# $$
#
# <!-- step -->
#
# <!-- show -->
#
# *Exponential time differencing* (ETD) replaces only $f(\theta)$ by a polynomial, and integrates
# the rapidly turning exponential exactly.
#
# <!-- slide: ETDRK4: four stages, as in RK4 -->
#
# The simplest polynomial is a constant. Over half a step it gives $e^{z/2}y^n + \tau aF$, with a
# weight $a$ that we list below. Cox and Matthews (2002) use three such half steps to sample $F$
# where RK4 does: once at the start, twice half-way and once at the end. The last half step starts
# from the half-way state $Y$, and uses $2F_3 - F_1$, an estimate of $F$ at the end of the step.
#
# <!-- point: Three half steps, each with a constant $F$ and a weight $a$ (Cox and Matthews, 2002): -->
#
# $$
# \begin{aligned}
# F_1 &= F(y^n), \\
# Y &= e^{z/2}y^n + \tau aF_1, \\
# F_2 &= F(Y), \\
# F_3 &= F\big(e^{z/2}y^n + \tau aF_2\big), \\
# F_4 &= F\big(e^{z/2}Y + \tau a\,(2F_3 - F_1)\big).
# \end{aligned}
# $$
#
# <!-- slide: A parabola through the stages gives the weights -->
#
# <!-- show -->
#
# In equation (1), replace $f$ by the parabola that takes the values $F_1$, $(F_2 + F_3)/2$ and
# $F_4$ at $\theta = 0$, $1/2$ and $1$. The result is the fourth-order method **ETDRK4**:
#
# $$
# \begin{aligned}
# y^{n+1} = e^z y^n &+ \tau b_1F_1 + \tau b_3F_4 \\
# &+ \tau b_2\,(F_2 + F_3).
# \end{aligned}
# $$
#
# <!-- show -->
#
# Unlike the numbers in a Runge-Kutta tableau, each weight depends on $z$. It is an integral over
# $0 \le \theta \le 1$.
#
# | Weight | Integrand |
# |---|---|
# | $b_1$ | $e^{(1-\theta)z}\,(1 - \theta)(1 - 2\theta)$ |
# | $b_2$ | $e^{(1-\theta)z}\,2\theta\,(1 - \theta)$ |
# | $b_3$ | $e^{(1-\theta)z}\,\theta\,(2\theta - 1)$ |
# | $a$ | $e^{(1-\theta)z/2}/2$ |
#
# For now we compute these integrals by Gauss quadrature, once for each run. Fifty nodes can follow
# the exponential only up to $|z| = 100$. That is enough for our races, but not for a really stiff
# problem. In Exercise 17.3 you build a version that has no such limit.
#
# <!-- skip -->


# %%
nodes, node_weights = np.polynomial.legendre.leggauss(50)
theta, dtheta = (nodes + 1) / 2, node_weights / 2  # from [-1, 1] to [0, 1]


def weights(z):
    """Return a, b1, b2 and b3 for an array z."""
    if np.abs(z).max() > 100:
        raise rk.ConvergenceError("This quadrature needs |z| <= 100. Shorten the step.")
    half = np.exp(np.outer(z, 1 - theta) / 2)
    parabolas = (1 - theta) * (1 - 2 * theta), 2 * theta * (1 - theta), theta * (2 * theta - 1)
    return half @ dtheta / 2, *(half**2 @ (dtheta * parabola) for parabola in parabolas)


# %% [markdown]
# Our earlier schemes yielded grid values, which `rk.solve` checks after every step. The package's
# own schemes are spared that work: they yield Fourier coefficients, wrapped in `FourierStates`. A
# fair race gives ETDRK4 and RK4 the same privilege, so we write a decorator that wraps them too.
# Both ignore the forcing.


# %%
def in_fourier_space(steps):
    """Turn a generator of Fourier coefficients into a scheme for rk.solve."""

    def scheme(equation, grid, U, tau, forcing):
        return FourierStates(grid, steps(equation, grid, grid.fft(U), tau))

    return scheme


# %% [markdown]
# <!-- slide: ETDRK4 in code -->
#
# <!-- point: The weights are computed once. A step then evaluates $F$ four times, as RK4 does. -->


# %% tags=["method"]
@in_fourier_space
def etdrk4(equation, grid, y, tau):
    lam, F = split(equation, grid)
    a, b1, b2, b3 = (tau * weight for weight in weights(lam * tau))
    whole, half = np.exp(lam * tau), np.exp(lam * tau / 2)
    while True:
        F1 = F(y)
        Y = half * y + a * F1
        F2 = F(Y)
        F3 = F(half * y + a * F2)
        F4 = F(half * Y + a * (2 * F3 - F1))
        y = whole * y + b1 * F1 + b2 * (F2 + F3) + b3 * F4
        yield y


# %%
@in_fourier_space
def rk4(equation, grid, y, tau):
    lam, F = split(equation, grid)
    while True:
        slopes = [lam * y + F(y)]
        for fraction in (0.5, 0.5, 1):
            Y = y + fraction * tau * slopes[-1]
            slopes.append(lam * Y + F(Y))
        y = y + tau / 6 * (slopes[0] + 2 * (slopes[1] + slopes[2]) + slopes[3])
        yield y


# %% [markdown]
# ## Solitons and radiation
#
# A fair race needs problems that differ in kind. The main difference shows in a film of two humps
# of the same height. Both obey KdV with $\alpha = 6$ and $\beta = 1$, that is,
# $u_t + 6uu_x + u_{xxx} = 0$. The first is a soliton, and the second is narrower than a soliton of
# its height would be. Watch the space to the left of each.
#
# <!-- slide: A soliton keeps its shape, and another hump radiates -->

# %%
collision = problems.two_solitons()  # we borrow its equation, KdV, and its box
kdv = collision.equation, collision.bounds
humps = {
    "soliton": problems.Problem(*kdv, lambda x: 0.5 / np.cosh(x / 2) ** 2),
    "narrow hump": problems.Problem(*kdv, lambda x: 0.5 * np.exp(-(x**2))),
}
films = {}
for name, problem in humps.items():
    films[name] = problem.solve(384, dt=1 / 30, t_end=2, scheme=rk.Gauss(8), save_every=1)

# %% tags=["drawing"]
# Play both runs, and test what they show.
movie(films, "The soliton glides to the right. The narrow hump sheds ripples to the left.", still=1)

(x,) = films["soliton"].grid.coords
with claim("the soliton glides to the right, and keeps its shape"):
    glided = humps["soliton"].initial(x - films["soliton"].times[-1])
    assert np.abs(films["soliton"].final - glided).max() < 1e-6
with claim("the narrow hump sinks, and sheds a train of ripples that run to the left"):
    halfway = films["narrow hump"].states[len(films["narrow hump"].times) // 2]
    assert halfway.max() < 0.4
    assert np.ptp(halfway[x < -10]) > 5 * np.ptp(halfway[x > 10])

# %% [markdown]
# <!-- point: *Radiation* is small, almost linear ripples. Under KdV, the shortest are the fastest. -->
#
# The soliton glides to the right, and keeps its shape. The narrow hump sinks, and sheds a train of
# ripples that run to the left. Such ripples are called *radiation*. They are small, so they obey
# almost the linear equation, in which shorter waves are faster. The shortest leave the periodic box
# on the left, and come back in on the right. A time step must follow a slow change in the first
# panel, and a fast oscillation in the second.
#
# Our five problems cover both kinds of solution, for both equations.
#
# <!-- slide: Five problems that differ in kind -->
#
# | Problem | Equation | What happens |
# |---|---|---|
# | Solitary wave | Rosenau-KdV | One shape travels |
# | Collision | KdV | One soliton overtakes another |
# | Slow radiation | Rosenau-KdV | A trough spreads into slow ripples |
# | Fast radiation | KdV | The film's narrow hump sheds fast ripples |
# | Weak dipole | KdV | A low crest and trough turn into fast ripples |
#
# <!-- point: KdV is $u_t + 6uu_x + u_{xxx} = 0$, which is stiff. Rosenau-KdV is not. -->
#
# <!-- point: We measure the largest error at the final time. -->
#
# KdV is stiff, and Rosenau-KdV is not. The first two problems have exact solutions. For the others
# we use a very accurate run on a finer grid.

# %%
soliton = problems.soliton(periodic=True)
rosenau = soliton.equation, soliton.bounds
cases = {  # each problem, and its final time
    "solitary wave": (soliton, 200),
    "collision": (collision, 16),
    "slow radiation": (problems.Problem(*rosenau, lambda x: -0.5 * np.exp(-(x**2) / 9)), 40),
    "fast radiation": (humps["narrow hump"], 2),
    "weak dipole": (problems.Problem(*kdv, lambda x: 0.4 * x * np.exp(-(x**2))), 1),
}
quietly = {"warn": False, "progress": False}


def final_state(case, scheme, N, steps):
    """Return the last state of a run. If the run breaks down, it holds NaN or infinity."""
    problem, t_end = cases[case]
    try:
        with np.errstate(all="ignore"):
            return problem.solve(N, t_end / steps, t_end, scheme=scheme, **quietly).final
    except rk.ConvergenceError:
        return np.full(N, np.nan)


inexact = [case for case, (problem, _) in cases.items() if not problem.exact]
references = {case: final_state(case, rk.Gauss(12), 384, 160) for case in inexact}


def truth(case, N):
    """Return the exact final state on N points, or the reference's Fourier interpolant."""
    problem, t_end = cases[case]
    if problem.exact:
        return problem.exact(*rk.Grid(problem.bounds, N).coords, t_end)
    return resample(references[case], 16 * N)[::16]


def error(case, scheme, N, steps):
    return np.abs(final_state(case, scheme, N, steps) - truth(case, N)).max()


# %% [markdown]
# ## First choose the grid
#
# The figure shows the two explicit methods on the fast radiation. RK4 fails if it has fewer steps
# than its limit, the dashed line. Before you move the slider, predict what more points will do to
# each curve.
#
# <!-- slide: What do more points do to each method? -->


# %% tags=["drawing"]
# Draw the error against the number of steps, and test the weights and the answer below.
def draw_errors(N):
    counts, (problem, t_end) = 20 * 2 ** np.arange(7), cases["fast radiation"]
    fig, ax = plt.subplots(figsize=(7, 3.6))
    for name, scheme, style in [("RK4", rk4, "C1s-"), ("ETDRK4", etdrk4, "C0o-")]:
        found = np.array([error("fast radiation", scheme, N, steps) for steps in counts])
        ax.loglog(counts[found < 1], found[found < 1], style, label=name)
    fastest = np.abs(split(problem.equation, rk.Grid(problem.bounds, N))[0]).max()
    ax.axvline(t_end * fastest / np.sqrt(8), color="C1", linestyle="--", label="RK4's limit")
    reference_slope(ax, counts[1:5], 1e-5, -4, "order 4")
    ax.set_xticks(counts, labels=counts)
    ax.minorticks_off()
    ax.set(xlabel="number of steps", ylabel="maximum error", xlim=(17, 1500), ylim=(1e-9, 1e-2))
    fig.legend(loc="outside right center")
    show(fig, "Error against steps, on the chosen grid. RK4 fails left of the dashed line.")


explore(draw_errors, N=slider("points N", [96, 128, 160, 192, 224, 256], default=128))

with claim("fifty nodes can follow the exponential only up to |z| = 100"):
    z = np.array([3j, 100j])
    closed_form = 2 * (2 + z + np.exp(z) * (z - 2)) / z**3
    assert np.abs(weights(z)[2] / closed_form - 1).max() <= 1e-9
with claim("its observed order is only about 3 here ... On the solitary wave it is 4"):
    coarse, fine = (error("fast radiation", etdrk4, 224, steps) for steps in (20, 320))
    order = np.log2(coarse / fine) / 4
    assert abs(order - 3) < 0.3, f"order {order:.2f} on the fast radiation"
    coarse, fine = (error("solitary wave", etdrk4, 80, steps) for steps in (400, 800))
    order = np.log2(coarse / fine)
    assert abs(order - 4) < 0.2, f"order {order:.2f} on the solitary wave"
with claim("with enough steps the error reaches a floor"):
    for steps in (640, 1280):
        floor = error("fast radiation", etdrk4, 192, steps)
        assert 5e-7 < floor < 2e-6, f"error {floor:.1e} with {steps} steps"
with claim("RK4 fails if it has fewer steps than its limit"):
    miss = error("fast radiation", rk4, 192, 280)
    assert not miss < 1, f"error {miss:.1e}"
with claim("ETDRK4 gives a rough answer even with 20 steps"):
    assert error("fast radiation", etdrk4, 192, 20) < 1e-2
with claim("for the others we use a very accurate run on a finer grid"):
    for case in inexact:
        miss = error(case, etdrk4, 320, 1800)
        assert miss < 5e-10, f"a second accurate run of the {case} differs by {miss:.1e}"

# %% [markdown]
# <!-- step -->
#
# <!-- point: They lower the floor. But twice the points need eight times the steps for RK4 to be stable. -->
#
# <details>
# <summary>Answer</summary>
#
# With enough steps the error reaches a floor, which is the error of the grid. More points lower the
# floor, but they also push RK4's limit to the right: twice the points need eight times the steps.
# ETDRK4 gives a rough answer even with 20 steps. Its observed order is only about 3 here, because
# these steps are too long to follow the fastest ripples. On the solitary wave it is 4.
#
# </details>
#
# Stiffness belongs to the grid as well as to the equation. So whoever chooses the grid can decide a
# race.
#
# ## Iterate only as far as you need, and project
#
# <!-- slide: Iterate only as far as you need, and project -->
#
# Gauss has a setting of its own. In lesson 13 we iterated its stage equations to round-off, because
# only their exact solution keeps the momentum. But if we want eight digits, the sweeps that find
# digits 11 to 15 do nothing for the error.
#
# `rk.Gauss(stages, tolerance=...)` separates the two jobs.
#
# - **For accuracy,** it stops the sweeps when the next one would change the stages by less than the
#   tolerance, relative to the wave: the state without its mean.
# - **For the momentum,** it then projects, as in lesson 14: it rescales $U$ minus its mean.
#
# <!-- show -->
#
# The momentum no longer rests on the skew-symmetric form, so the sweeps can use our cheaper $F$.
#
# We try several tolerances on the collision.
#
# <!-- slide: The tolerance sets the error, and not the momentum -->

# %% tags=["result"]
tolerances, points, gauss_steps = [1e-4, 1e-6, 1e-8, 1e-10, 1e-12], 288, 32
t_end, misses, drifts = cases["collision"][1], [], []
for tolerance in tolerances:
    gauss = rk.Gauss(12, tolerance=tolerance)
    run = collision.solve(points, t_end / gauss_steps, t_end, scheme=gauss, **quietly)
    misses.append(collision.errors(run)[-1])
    drifts.append(run.momentum[-1] / run.momentum[0] - 1)
    print(f"tolerance {tolerance:.0e}: error {misses[-1]:.1e}")
confirm("relative change in P, in all runs", drifts, below=1e-13)

# %% [markdown]
# <!-- slide: Each digit costs sweeps -->


# %% tags=["drawing", "timing"]
# Time those runs and one that iterates to round-off. Draw the times, and test the errors.
def best_times(runs):
    """Time the runs in turn, and keep the best of five rounds. A long run is not repeated."""
    best = {}
    for _ in range(5):
        for name, arguments in runs.items():
            if best.get(name, 0) < 0.25:
                start = process_time()
                final_state(*arguments)
                seconds = max(process_time() - start, 1e-4)  # a coarse clock may show no time
                best[name] = min(seconds, best.get(name, np.inf))
    return best


runs = {
    tolerance: ("collision", rk.Gauss(12, tolerance=tolerance), points, gauss_steps)
    for tolerance in [*tolerances, None]
}
labels = [*(f"tolerance {tolerance:.0e}" for tolerance in tolerances), "to round-off"]
fig, ax = plt.subplots(figsize=(7, 3.2))
bars = ax.barh(labels, list(best_times(runs).values()), color=["C2"] * len(tolerances) + ["0.6"])
ax.bar_label(bars, [f"error {miss:.0e}" for miss in [*misses, error(*runs[None])]], padding=4)
ax.set(xlabel="seconds")
ax.margins(x=0.22)
ax.invert_yaxis()
ax.grid(False)
show(fig, "Gauss's time on the collision, with each tolerance and with none, and its error.")

with claim("the error is a few times the tolerance, until it reaches the error of the step"):
    for tolerance, miss in zip(tolerances[:3], misses, strict=False):
        assert 1 < miss / tolerance < 10, f"error {miss:.1e} with the tolerance {tolerance:.0e}"
    assert misses[-1] > misses[-2] / 2, f"the last errors are {misses[-2]:.1e} and {misses[-1]:.1e}"

# %% [markdown]
# <!-- point: Start with a tolerance of a tenth of the goal, and then tune it. -->
#
# The error is a few times the tolerance, until it reaches the error of the step and the grid.
# So start with a tolerance of a tenth of your goal, and then tune it. The last bar's error is larger
# again, because on this grid the skew-symmetric form is the less accurate one. The momentum is exact
# in every run, and so it tells you nothing about the error.
#
# <!-- skip -->
#
# **Try it.** Change `288, 32` to `288, 128`, and choose Run All. Can four times the steps make up for
# a loose tolerance?
#
# <details>
# <summary>Answer</summary>
#
# No. With the three loosest tolerances, the error stays about where it was. Each step leaves an
# error from its unfinished sweeps, and now there are more steps. Only the two tightest tolerances
# gain from the shorter step.
#
# </details>
#
# **A place to pause.** You have built ETDRK4, and you have seen how the grid and the tolerance set
# a method's error and its cost.
#
# ## The race
#
# <!-- slide: The rules of a fair race -->
#
# 1. **Fix the error, and compare the time.** A step of one method may cost as much as dozens
#    of steps of another.
# 2. **Give each method the coarsest grid** on which it can meet the goal.
# 3. **Tune each method's step**, and any other setting that it has.
# 4. **Use several problems and goals**, and report the losses too.
#
# <!-- point: Our goals are the errors $10^{-3}$ and $10^{-8}$. -->
#
# <!-- point: The methods are ETDRK4, RK4, LCN-MP, and Gauss with tuned stages and tolerance. -->
#
# Our goals are the errors $10^{-3}$ and $10^{-8}$. We tuned the settings below beforehand, to within
# about 20% of the time: the points, the steps, and Gauss's stages and tolerance. In each race, one
# grid turned out to suit all methods, and a sixth fewer points miss the goal. LCN-MP is stable here
# without the corrector. It enters only for the rough goal, since at second order five more digits
# would take 300 times the steps.
#
# <!-- skip -->

# %%
settings = {  # the points; Gauss's stages and tolerance; steps of ETDRK4, RK4, Gauss, LCN-MP
    ("solitary wave", 1e-3): (32, 6, 1e-4, [88, 340, 24, 2000]),
    ("collision", 1e-3): (144, 8, 1e-4, [760, 1000, 16, 2200]),
    ("slow radiation", 1e-3): (64, 6, 1e-3, [14, 34, 3, 190]),
    ("fast radiation", 1e-3): (112, 12, 1e-3, [12, 104, 6, 520]),
    ("weak dipole", 1e-3): (128, 8, 1e-3, [5, 94, 8, 335]),
    ("solitary wave", 1e-8): (72, 16, 1e-9, [1400, 4600, 13]),
    ("collision", 1e-8): (256, 12, 1e-10, [12000, 5600, 28]),
    ("slow radiation", 1e-8): (144, 12, 1e-9, [215, 500, 4]),
    ("fast radiation", 1e-8): (256, 12, 1e-9, [800, 6300, 88]),
    ("weak dipole", 1e-8): (288, 12, 1e-8, [230, 3400, 68]),
}
names, entries = ["ETDRK4", "RK4", "Gauss", "LCN-MP"], {}
for (case, goal), (N, stages, tolerance, counts) in settings.items():
    schemes = [etdrk4, rk4, rk.Gauss(stages, tolerance=tolerance), rk.LCNMP()]
    for name, scheme, steps in zip(names, schemes, counts, strict=False):
        entries[case, goal, name] = case, scheme, N, steps

# %% [markdown]
# We first test that every run meets its goal, and then we time it. Each part takes several seconds.

# %% tags=["drawing"]
# Print the error that each run reaches, and test the goals and the grids.
reached = {key: error(*entry) for key, entry in entries.items()}
print(f"{'error reached':<15}{'goal':>6}" + "".join(f"{name:>10}" for name in names))
for case, goal in settings:
    row = [reached[case, goal, name] for name in names if (case, goal, name) in reached]
    print(f"{case:<15}{goal:6.0e}" + "".join(f"{value:10.1e}" for value in row))

with claim("every run meets its goal"):
    for (case, goal, name), found in reached.items():
        assert found < goal, f"{name} has the error {found:.1e} on the {case}"
with claim("one grid turned out to suit all methods, and a sixth fewer points miss the goal"):
    for (case, goal), (N, stages, tolerance, counts) in settings.items():
        careful = rk.Gauss(stages, tolerance=tolerance / 100)
        found = error(case, careful, 2 * (5 * N // 12), 2 * counts[2])
        assert found > goal, f"fewer points reach {found:.1e} on the {case}"

# %% [markdown]
# Times depend on the computer, so treat anything within a factor of two as a draw.
#
# <!-- slide: The winner depends on the data and on the goal -->

# %% tags=["drawing", "timing"]
# Time the runs, and draw each time as a multiple of the winner's.
times = best_times(entries)
goals = sorted({goal for _, goal in settings}, reverse=True)
fig, axes = plt.subplots(1, len(goals), figsize=(8, 4.2), sharex=True, sharey=True, squeeze=False)
markers = {}
for (case, goal, name), seconds in times.items():
    winner = min(times.get((case, goal, rival), np.inf) for rival in names)
    ax, i = axes[0, goals.index(goal)], names.index(name)
    height = list(cases).index(case) + (i - 1.5) / 7
    (markers[name],) = ax.semilogx(seconds / winner, height, f"C{i}" + "os^D"[i], markersize=8)
for ax, goal in zip(axes[0], goals, strict=True):
    ax.axvspan(1, 2, color="0.5", alpha=0.15, linewidth=0)
    ax.set(xlabel="time, relative to the winner", title=f"to an error of {goal:.0e}")
    ax.set_xticks([1, 2, 5, 10, 20, 50], labels=[1, 2, 5, 10, 20, 50])
    ax.minorticks_off()
axes[0, 0].set_yticks(range(len(cases)), labels=list(cases))
axes[0, 0].set_ylim(len(cases) - 0.5, -0.5)
fig.legend(markers.values(), markers.keys(), loc="outside upper center", ncols=4)
show(
    fig, "Each method's time, relative to the winner's. Inside the shaded band, the race is a draw."
)

# %% [markdown]
# <!-- point: For many digits Gauss leads, or draws on fast ripples. For few, ETDRK4 leads on radiation. -->
#
# **Gauss is at its best when the solution changes slowly, and many digits are wanted.** A method of
# order 24 or 32 can then take enormous steps. For eight digits it wins by far on both soliton
# problems. It is also ahead on the slow radiation, which it crosses in four steps. For three digits,
# it wins only the collision.
#
# **ETDRK4 is at its best on small, fast ripples.** They are almost linear, and it solves the linear
# part exactly, while Gauss must follow every turn. For three digits ETDRK4 wins on the weak dipole,
# and is at least level on the other radiation and on the solitary wave. For eight digits, Gauss's
# higher order catches up: the fast radiation and the dipole are close races.
#
# In a KdV soliton the linear and the nonlinear term balance each other, so little is gained by
# treating only one of them exactly.
#
# **RK4 manages a draw at best, and LCN-MP loses every race.** LCN-MP's second order costs too many steps,
# even for three digits.
#
# ## Gauss does not damp stiff modes
#
# <!-- slide: Gauss does not damp stiff modes -->
#
# Gauss's long steps have a weakness that our five problems do not show. On $y' = \lambda y$, a step
# multiplies $y$ by the amplification factor $R(z)$ of lesson 05b, where the exact factor is $e^z$.
# Call a mode *stiff* if $|z| = \tau|\lambda|$ is huge. For the midpoint rule,
# $R = (1 + z/2)/(1 - z/2)$ tends to $-1$. Gauss with $s$ stages behaves alike:
#
# <!-- point: On $y' = \lambda y$ a step multiplies $y$ by $R(z)$, with $z = \lambda\tau$. With $s$ stages, -->
#
# $$
# R(z) \to (-1)^s \quad\text{as } |z| \to \infty.
# $$
#
# <!-- step -->
#
# - **For waves,** $z$ is imaginary and $|R| = 1$, as it should be. But a stiff mode turns by the
#   wrong angle. Whatever it holds, signal or noise, stays in the run and travels at the wrong speed.
#
# <!-- step -->
#
# - **With dissipation,** $z$ is large and negative, and $e^z$ is almost 0. A stiff mode should
#   vanish in one step, but Gauss keeps nearly all of it.
#
# Both faults do little harm if the stiff modes hold less than the error that you can accept. That
# is why long steps suit smooth solitons. A jump is different, because it fills the short waves. We
# try a block with two jumps in the heat equation $u_t = u_{xx}$, for which $\lambda = -k^2$. To get
# $R(z)$, we solve lesson 13's stage equations for $y' = \lambda y$, starting from $y = 1$.
#
# <!-- slide: The heat equation smooths a jump, but long Gauss steps do not -->


# %%
def gauss_factor(s, z):
    """Return R(z) of Gauss with s stages, for an array z."""
    a, b, _ = tableau(s)
    stages = np.linalg.inv(np.eye(s) - z[:, None, None] * a) @ np.ones(s)
    return 1 + z * (stages @ b)


rod = rk.Grid([(-8, 8)], 1024)
block = rod.sample(lambda x: np.where(np.abs(x) < 3, 1.0, 0.0))
heat_tau, heat_steps = 0.2, 5
heat_z = -heat_tau * rod.wavenumbers() ** 2
exactly = rod.ifft(np.exp(heat_z) ** heat_steps * rod.fft(block))
by_gauss = {s: rod.ifft(gauss_factor(s, heat_z) ** heat_steps * rod.fft(block)) for s in (2, 12)}

# %% tags=["drawing"]
# Draw the factors and the block after the steps, and test what this section says.
fig, (factors, ax) = plt.subplots(1, 2, figsize=(8, 3.4), width_ratios=(2, 3))
sizes, (x,) = np.logspace(-1, 5, 400), rod.coords
ax.plot(x, block, ":", color="0.5", label="start")
for s, U in by_gauss.items():
    factors.semilogx(sizes, np.abs(gauss_factor(s, -sizes)), label=f"Gauss, $s = {s}$")
    ax.plot(x, U)
factors.semilogx(sizes, np.exp(-sizes), "k--", linewidth=1, label="exact")
ax.plot(x, exactly, "k--", linewidth=1)
factors.set(xlabel="$-z$", ylabel="$|R(z)|$")
ax.set(xlabel="$x$", ylabel=f"$u$ after {heat_steps} steps")
fig.legend(loc="outside upper center", ncols=4)
show(fig, "Left: Gauss's factor returns to 1 for stiff modes. Right: so spikes stay at the jumps.")

with claim("R = (1 + z/2)/(1 - z/2) tends to -1. Gauss with s stages behaves alike"):
    for s in range(1, 17):
        assert np.abs(gauss_factor(s, np.array([-1e8, 1e8j])) - (-1) ** s).max() < 1e-4
with claim("for waves, z is imaginary and |R| = 1 ... But a stiff mode turns by the wrong angle"):
    for s in (1, 2, 12):
        turns = gauss_factor(s, 1j * sizes)
        assert np.abs(np.abs(turns) - 1).max() < 1e-9
        assert np.abs(turns - np.exp(1j * sizes))[sizes > 100].mean() > 1
with claim("Gauss leaves a spike at each jump, even with 12 stages"):
    for s, U in by_gauss.items():
        miss = np.abs(U - exactly)
        assert miss.max() > 0.1, f"error {miss.max():.1e} with {s} stages"
        assert abs(abs(x[miss.argmax()]) - 3) < 0.1

# %% [markdown]
# <!-- point: ETDRK4 uses the exact factor $e^z$, so it has no such fault. -->
#
# The exact solution is smooth, but Gauss leaves a spike at each jump, even with 12 stages. More
# stages only move the fault to shorter waves. LCN-MP shares it, since it treats the linear terms by
# the midpoint rule. ETDRK4 uses the exact factor $e^z$, and so it damps each mode as the linear
# terms demand. For such large $|z|$ it needs the weights of Exercise 17.3. But leave out that
# exercise's projection, because with dissipation the momentum should fall.
#
# ## The verdict
#
# <!-- slide: When is an explicit method the right choice? -->
#
# One strong rival was missing from our race: SciPy's DOP853, the explicit Runge-Kutta method of
# order 8. In lesson 13 it needed fewer transforms than Gauss, which there iterated to round-off.
# The book's page "Benchmarks" times it against a well-tuned Gauss with a tolerance, to an error of
# $10^{-8}$.
#
# <!-- point: DOP853, explicit and of order 8, against Gauss with a tolerance, for eight digits: -->
#
# - **In one dimension Gauss is several times faster.** On small grids much of the time goes to
#   Python's overhead for each call, and Gauss transforms all its stages in one call.
# - **For Rosenau-KdV in two dimensions DOP853 is ahead,** by less than a factor of two. The arrays
#   are large, so the arithmetic decides, and DOP853 evaluates $F$ less often.
# - **On a stiff equation,** DOP853 has a limit like RK4's.
#
# <!-- show -->
#
# **If the equation is not stiff, an explicit method of high order is a good first choice.**
#
# On Rosenau-KdV, Gauss earns its lead in one dimension by tuning: with its default of four stages
# and no tolerance, it only draws. DOP853 needs nothing but a tolerance, and has no iteration that
# can fail.
#
# <!-- slide: Which method when -->
#
# | Your case | Try first | What you give up |
# |---|---|---|
# | Not stiff: in 2D, or with no time to tune | DOP853 | The momentum drifts, unless you project. |
# | Many digits in 1D, or KdV solitons | Gauss, with many stages and a tolerance | It has three settings, and fails if the step is too long. |
# | A few digits; weak, fast ripples; or stiff dissipation | ETDRK4 | It keeps the momentum only if you project. It is slow on KdV solitons. |
# | A proof, more than speed | LCN-MP, with the corrector if stiff | It is the slowest here. Its error bound does not cover KdV. |
#
# RK4 has the simplest code, and is good enough for a small problem that is not stiff. Gauss and
# LCN-MP both keep the momentum, but only LCN-MP's step is sure to have exactly one solution for
# every $\tau$.
#
# This table rests on a few smooth and periodic problems, and we raced no dissipative one. For your
# own problem, take the four rules and run your own race.
#
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 17.1 (pencil, warm-up).** Find the four weights for $z = 0$. Which method does ETDRK4
# become? Then show that ETDRK4 is exact for every $z$ if $F$ is constant, and that it keeps the
# mass.
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Add up the polynomials in $b_1 + 2b_2 + b_3$. The mass is proportional to the coefficient of the
# mode $k = 0$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# For $z = 0$ the integrals are $a = 1/2$, $b_1 = b_3 = 1/6$ and $b_2 = 1/3$. The last stage becomes
# $F(y^n + \tau F_3)$, so the method is RK4.
#
# The polynomials in $b_1 + 2b_2 + b_3$ add up to 1, so for a constant $F$ the step is equation (1)
# itself. Both $\lambda$ and $F$ contain a derivative, so they vanish for $k = 0$, and that
# coefficient never changes.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 17.2 (computer).** Write the tuner that a race needs. The function `error_of(steps)`
# makes a run and returns its error, which may be infinite or NaN if there are too few steps. Return
# the fewest steps with an error below `goal`. Assume that any larger number meets the goal too. The
# answer may be as large as 100,000, and you may make at most 40 runs.
#
# </div>


# %% tags=["exercise"]
def fewest_steps(error_of, goal):
    """Return the smallest number of steps, 1 or more, with error_of(steps) < goal."""
    raise NotImplementedError  # replace this line with your code


check("17.2", fewest_steps)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Double the steps until a run succeeds, and then bisect. Every comparison with NaN is false.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def fewest_steps(error_of, goal):
#     failed, enough = 0, 1
#     while not error_of(enough) < goal:
#         if enough >= 100_000:
#             raise RuntimeError("Even 100,000 steps do not meet the goal.")
#         failed, enough = enough, 2 * enough
#     while enough - failed > 1:
#         middle = (failed + enough) // 2
#         if error_of(middle) < goal:
#             enough = middle
#         else:
#             failed = middle
#     return enough
# ```
#
# The check does not need the bound on the search, but a real race does. With too coarse a grid, or
# too loose a tolerance for Gauss, no number of steps meets the goal.
#
# Use the tuner to see what breaking the second rule does to RK4.
#
# ```python
# for points in (112, 224):
#     needed = fewest_steps(lambda steps, N=points: error("fast radiation", rk4, N, steps), 1e-3)
#     print(f"{points} points: {needed} steps")
# ```
#
# On the coarser grid, accuracy sets the number of steps. On the finer one stability does, and the
# same goal takes about four times as many.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: an ETDRK4 that conserves -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 17.3 (computer, main).** Build a full ETDRK4. You may reuse `split` and `weights`.
# Yield grid values, as the schemes of earlier lessons did, so leave out the decorator.
#
# 1. Get the weights right to ten decimals for *every* imaginary $z$, including 0. Start from the
#    closed forms below, but print them for $z = 10^{-6}i$ before you trust them.
# 2. After every step, rescale $U$ minus its mean so that mass and momentum are both kept.
#
# $$
# \begin{aligned}
# a &= (e^{z/2} - 1)/z, \\
# b_1 &= \big(e^z(4 - 3z + z^2) - 4 - z\big)/z^3, \\
# b_2 &= 2\,\big(e^z(z - 2) + 2 + z\big)/z^3, \\
# b_3 &= \big(e^z(4 - z) - 4 - 3z - z^2\big)/z^3.
# \end{aligned}
# $$
#
# </div>
#
# <!-- skip -->


# %% tags=["exercise"]
def conserving_etdrk4(equation, grid, U, tau, forcing):
    """Yield U^1, U^2, ... for ever."""
    raise NotImplementedError  # replace this line with your code


check("17.3", conserving_etdrk4)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# For small $z$, each numerator is a tiny difference of numbers near 1, and its round-off is then
# divided by $z^3$. So use the lesson's `weights` where $|z| < 1$, and the closed forms elsewhere.
# With `small = np.abs(z) < 1`, make a complex array `w` of shape `(4, len(z))`. Set
# `w[:, small] = weights(z[small])`, and fill `w[:, ~small]` from the closed forms.
#
# The step keeps the mean. The momentum of $U$ is that of its mean plus that of the rest, so restore
# the momentum of the rest. `equation.momentum(grid, rest)` computes it, and it is quadratic. Then
# set `y = grid.fft(U)`, so that the next step starts from the rescaled state.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# For $z = 10^{-6}i$ the numerator of $b_1$ should be about $10^{-19}$, but its terms are of size 4
# and carry a round-off of about $10^{-16}$. No digit survives this *cancellation*.
#
# ```python
# def safe_weights(z):
#     small = np.abs(z) < 1
#     Z = np.where(small, 1, z)  # so that the closed forms never divide by 0
#     closed = [
#         (np.exp(Z / 2) - 1) / Z,
#         (np.exp(Z) * (4 - 3 * Z + Z**2) - 4 - Z) / Z**3,
#         2 * (np.exp(Z) * (Z - 2) + 2 + Z) / Z**3,
#         (np.exp(Z) * (4 - Z) - 4 - 3 * Z - Z**2) / Z**3,
#     ]
#     return np.where(small, weights(np.where(small, z, 0)), closed)
#
#
# def conserving_etdrk4(equation, grid, U, tau, forcing):
#     lam, F = split(equation, grid)
#     a, b1, b2, b3 = tau * safe_weights(lam * tau)
#     whole, half, mean = np.exp(lam * tau), np.exp(lam * tau / 2), U.mean()
#     target = equation.momentum(grid, U - mean)
#     while True:
#         y = grid.fft(U)
#         F1 = F(y)
#         Y = half * y + a * F1
#         F2 = F(Y)
#         F3 = F(half * y + a * F2)
#         F4 = F(half * Y + a * (2 * F3 - F1))
#         rest = grid.ifft(whole * y + b1 * F1 + b2 * (F2 + F3) + b3 * F4) - mean
#         U = mean + rest * np.sqrt(target / equation.momentum(grid, rest))
#         yield U
# ```
#
# Kassam and Trefethen (2005) avoid the cancellation in another way, which rests on complex
# analysis. They average each closed form over a circle of radius 1 around $z$. The 32 angles
# $2\pi(j + \frac12)/32$ are enough, and for an imaginary $z$ none of these points lands on 0.
#
# </details>

# %% [markdown]
# The conserving scheme of Exercise 17.3 and the plain ETDRK4 now carry the solitary wave round the
# box 26 times, with the same long step. A wave with the wrong momentum also has the wrong speed.
# What does the repair gain?

# %% tags=["payoff"]
if solved("17.3", conserving_etdrk4):
    step, finish = 4, 2200
    fig, (ax, wave) = plt.subplots(1, 2, figsize=(8, 3.6))
    laps = {}
    for name, scheme in [("plain ETDRK4", etdrk4), ("conserving ETDRK4", conserving_etdrk4)]:
        run = laps[name] = soliton.solve(128, step, finish, scheme=scheme, save_every=10, **quietly)
        ax.loglog(run.times[1:], soliton.errors(run)[1:], label=name)
        wave.plot(run.grid.coords[0], run.final)
    wave.plot(run.grid.coords[0], soliton.exact(*run.grid.coords, finish), "k--", linewidth=1)
    ax.set(xlabel="$t$", ylabel="maximum error")
    ax.legend()
    wave.set(xlabel="$x$", ylabel=f"$u$ at $t = {finish}$")
    show(fig, "The errors of both schemes, and their last waves beside the exact one (dashed).")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The plain scheme gains about 6% of momentum, so its wave grows taller and runs ever further ahead.
# The conserving scheme's wave keeps its height. Its speed is still slightly wrong, so its error
# grows too, but only in proportion to the time. At the end that error is about eight times smaller.
#
# </details>
#
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - ETDRK4 solves the linear part exactly, so $k^3$ no longer limits its step. The closed forms of
#   its weights suffer from cancellation for small $z$.
# - A fair race fixes the error, and gives each method its coarsest grid and its best settings.
# - Iterate only as far as the goal needs, and project to keep the momentum. But no number of steps
#   makes up for too loose a tolerance.
# - The winner depends on the data and on the goal. Without stiffness, an explicit method of high
#   order is a good first choice. Gauss allows very long steps, but does not damp stiff modes.
#
# <!-- show -->
#
# **This closes the course.** One idea ran through it: find the identity behind a conservation law,
# and discretise so that the identity survives, first in space and then in time.
#
# <!-- show -->
#
# One habit ran through it too. We proved what we could, measured the rest, and looked for the case
# in which a method fails. Take both to an equation of your own.
#
# <!-- skip -->
#
# ## Further reading
#
# - S. M. Cox and P. C. Matthews, *Exponential time differencing for stiff systems*, 2002: ETDRK4 and
#   its relatives.
# - A.-K. Kassam and L. N. Trefethen, *Fourth-order time-stepping for stiff PDEs*, 2005: its weights
#   without cancellation. Their code keeps only the real part, which is wrong for our imaginary $z$.
