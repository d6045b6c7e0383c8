# %% [markdown]
# # 05b. Time stepping
#
# [Lesson 05](05_skew_symmetric_form.ipynb) turned the equation into a system of ordinary
# differential equations. A computer has to follow it in finite steps, and our solutions are waves,
# which neither grow nor fade. **Which time steps keep an oscillation's amplitude, and how accurate
# are they?**
#
# **You will be able to** code any explicit Runge-Kutta method from its coefficients, find a
# method's order and its step limit, and choose a step for a given accuracy.
#
# **Builds on** Taylor series, complex numbers and the dispersion relation of
# [lesson 01](01_the_equation.ipynb).
#
# **Time:** about 130 minutes for the core and the main exercise, 5b.3; 3½ hours for all.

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

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers import matrices
from rkdv_helpers.checks import check, claim, solved
from rkdv_helpers.plotting import movie, reference_slope, show, use_style
from rkdv_helpers.widgets import choice, explore, slider

use_style()

# %% [markdown]
# ## One mode is enough
#
# <!-- slide: Each small wave is an oscillator -->
#
# <!-- point: Without the nonlinear term, each Fourier coefficient $y$ turns at a frequency $\omega$: -->
#
# Without the nonlinear term, the Fourier modes of our equation do not affect each other. The
# coefficient $y(t)$ of each mode turns in the complex plane at a fixed frequency $\omega$, whose
# sign will not matter:
#
# $$
# y' = i\omega y, \qquad y(t) = e^{i\omega t}\,y(0).
# \tag{1}
# $$
#
# So $|y|$ is constant. The momentum is a weighted sum of the $|y|^2$ of all modes, so a method that
# is to keep the momentum must keep $|y|$.
#
# <!-- point: For $y' = f(y)$ and a step $\tau$, a method sets $(y^{n+1} - y^n)/\tau$ equal to a slope. -->
#
# Choose a *time step* $\tau$ and put $t_n = n\tau$. A method computes values $y^n \approx y(t_n)$,
# one after another; this $n$ is an index, not a power. For an equation $y' = f(y)$, the simplest
# methods set the difference quotient $(y^{n+1} - y^n)/\tau$ equal to a slope:
#
# | Method | Slope | Kind |
# |---|---|---|
# | forward Euler | $f(y^n)$ | explicit |
# | backward Euler | $f(y^{n+1})$ | implicit |
# | midpoint rule | $f\big((y^n + y^{n+1})/2\big)$ | implicit |
#
# An *explicit* method is a formula for $y^{n+1}$. In an *implicit* method the unknown stands inside
# $f$, so every step must solve an equation. For a linear $f$, the midpoint rule is also called the
# *Crank-Nicolson* method.
#
# <!-- slide: On one mode, a step is a multiplication -->
#
# <!-- point: With $z = i\omega\tau$, the midpoint rule gives -->
#
# For equation (1) we can solve by hand. With $z = i\omega\tau$, the midpoint rule reads
# $y^{n+1} - y^n = z\,(y^n + y^{n+1})/2$. Collecting the terms in $y^{n+1}$ gives
#
# $$
# \begin{gathered}
# y^{n+1} = R(z)\,y^n, \\
# R(z) = \frac{1 + z/2}{1 - z/2}.
# \end{gathered}
# $$
#
# <!-- point: $R$ is the *amplification factor*. The exact solution's is $e^z$. -->
#
# The number $R(z)$ is the method's *amplification factor*. In the same time, the exact solution is
# multiplied by $e^z$. Derive the two Euler factors yourself, and compare them with the cell.

# %% tags=["method"]
factors = {
    "forward Euler": lambda z: 1 + z,
    "backward Euler": lambda z: 1 / (1 - z),
    "midpoint": lambda z: (1 + z / 2) / (1 - z / 2),
}

# %% [markdown]
# ## Runge-Kutta methods
#
# <!-- slide: Runge-Kutta methods average several slopes -->
#
# <!-- point: The classical method, RK4, is explicit and has four *stages*. -->
#
# To gain accuracy without solving equations, sample the slope at several trial states, called
# *stages*, and step along a weighted mean of these slopes. The classical method, RK4, takes one
# slope at the start of the step, two half-way and one at the end.


# %% tags=["method"]
def rk4_step(f, y, tau):
    k1 = f(y)
    k2 = f(y + tau / 2 * k1)
    k3 = f(y + tau / 2 * k2)
    k4 = f(y + tau * k3)
    return y + tau * (k1 + 2 * k2 + 2 * k3 + k4) / 6


# %% [markdown]
# <!-- point: Its factor is $R(z) = 1 + z + z^2/2 + z^3/6 + z^4/24$. -->
#
# For equation (1), each stage brings one more power of $z$. RK4's factor turns out to be the Taylor
# polynomial of $e^z$ of degree 4.

# %%
factors["RK4"] = lambda z: 1 + z + z**2 / 2 + z**3 / 6 + z**4 / 24

# %% [markdown]
# <!-- slide: A method is a table of coefficients -->
#
# <!-- point: With $s$ stages $Y_i$ and slopes $k_i$, for $y' = f(t, y)$: -->
#
# Every *Runge-Kutta method* follows this pattern. Number the $s$ stages by an index $i$, which is
# not the imaginary unit. With the stages $Y_i$, their slopes $k_i$, and an $f$ that may also depend
# on time, a step is
#
# $$
# \begin{aligned}
# Y_i &= y^n + \tau \textstyle\sum_j a_{ij}\,k_j, \\
# k_i &= f(t_n + c_i\tau,\ Y_i), \\
# y^{n+1} &= y^n + \tau \textstyle\sum_i b_i\,k_i.
# \end{aligned}
# $$
#
# <!-- point: The matrix $a$ and the weights $b$ are the *tableau*, and $c_i = \sum_j a_{ij}$. -->
#
# <!-- point: Explicit means $a_{ij} = 0$ for $j \ge i$. -->
#
# <!-- point: The midpoint rule has $s = 1$, $a_{11} = 1/2$ and $b_1 = 1$. -->
#
# The $s \times s$ matrix $a$ and the weights $b$ are the method's *tableau*. Stage $i$ approximates
# $y(t_n + c_i\tau)$, where $c_i = \sum_j a_{ij}$. The method is explicit if $a_{ij} = 0$ for
# $j \ge i$, since each stage then needs only earlier ones.
#
# The midpoint rule has the single stage $Y_1 = (y^n + y^{n+1})/2$, so $a_{11} = 1/2$ and $b_1 = 1$.
# Here is RK4's tableau. Python counts from 0, so $a_{21}$ is `rk4_a[1, 0]`.

# %%
rk4_a = np.array(
    [
        [0.0, 0.0, 0.0, 0.0],
        [0.5, 0.0, 0.0, 0.0],
        [0.0, 0.5, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
    ]
)
rk4_b = np.array([1, 2, 2, 1]) / 6

# %% [markdown]
# ## Four methods on a circle
#
# <!-- slide: Which method stays on the circle? -->
#
# <!-- point: One method does. Will it end ahead of the exact solution, behind it, or on it? -->
#
# We start from $y^0 = 1$ and take twenty steps. Forward Euler moves along the tangent of the
# circle, and so it leaves the circle. One of the other methods stays on it. Predict whether that
# method ends ahead of the exact solution, behind it, or on it. Then find it, with
# $\omega\tau = 0.5$, and try longer steps too.


# %% tags=["drawing"]
# Draw twenty steps in the complex plane, and test what the text says of the factors.
def draw_orbit(method, angle):
    y = factors[method](1j * angle) ** np.arange(21)
    circle, end = np.exp(2j * np.pi * np.linspace(0, 1, 200)), np.exp(20j * angle)
    fig, ax = plt.subplots(figsize=(6, 3.6))
    ax.plot(circle.real, circle.imag, "k--", y.real, y.imag, "C0.-")
    ax.plot(end.real, end.imag, "ko", fillstyle="none", markersize=9, label="exact end")
    ax.plot(y[-1].real, y[-1].imag, "C1s", label="computed end")
    ax.set(xlabel="real part", ylabel="imaginary part")
    ax.set(title=f"{method}: $|y^{{20}}|$ = {abs(y[-1]):.4g}")
    ax.axis("equal")
    fig.legend(loc="outside right center")
    show(fig, "Twenty steps in the complex plane. The exact solution stays on the dashed circle.")


with claim("RK4's factor turns out to be the Taylor polynomial ... of degree 4"):
    for z in 0.4j * np.arange(-5, 6):
        stages = np.linalg.solve(np.eye(4) - z * rk4_a, np.ones(4))
        assert abs(1 + z * rk4_b @ stages - factors["RK4"](z)) < 1e-13
        assert abs(rk4_step(lambda y, z=z: z * y, 1, 1) - factors["RK4"](z)) < 1e-14
with claim("the table gives the squared modulus of each factor"):
    phi = np.linspace(0, 3, 31)
    table = [1 + phi**2, 1 / (1 + phi**2), 1 + 0 * phi, 1 - phi**6 / 72 + phi**8 / 576]
    mismatch = np.abs(np.abs([R(1j * phi) for R in factors.values()]) ** 2 - table).max()
    assert mismatch < 1e-12
with claim("the midpoint rule ends behind the exact solution"):
    lead = np.angle(factors["midpoint"](0.5j) ** 20 / np.exp(10j))
    assert -0.3 < lead < -0.1

explore(
    draw_orbit,
    method=choice("method", factors),
    angle=slider("ωτ", [0.1, 0.3, 0.5, 1, 2, 2.8, 2.9], default=0.3),
)

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The midpoint rule ends behind the exact solution, which turns anticlockwise. It keeps the
# amplitude, but it turns too slowly.
#
# </details>
#
# <!-- step -->
#
# <!-- point: Only the midpoint rule stays on it, for every step. But it turns too slowly. -->
#
# Forward Euler spirals out and backward Euler spirals in, at every step size. RK4 stays close to
# the circle for short steps, fades for longer ones, and grows at $\omega\tau = 2.9$. The midpoint
# rule never leaves the circle.
#
# <!-- slide: The factor's modulus explains all four -->
#
# <!-- point: Let $\varphi = \omega\tau$ be the angle of one exact step. -->
#
# To see why, write $\varphi = \omega\tau$ for the angle of one exact step. The table gives the
# squared modulus of each factor.
#
# | Method | $\lvert R(i\varphi)\rvert^2$ |
# |---|---|
# | forward Euler | $1 + \varphi^2$ |
# | backward Euler | $1/(1 + \varphi^2)$ |
# | midpoint | $1$ |
# | RK4 | $1 - \varphi^6/72 + \varphi^8/576$ |
#
# The midpoint rule divides $1 + i\varphi/2$ by its complex conjugate, so its factor has modulus 1.
#
# ## Order
#
# <!-- slide: Order: how well does the exact solution fit the method? -->
#
# <!-- point: The *truncation error* is one step's miss, per unit of time: -->
#
# Start one step on the exact solution, and measure its error, or *miss*. Divide by $\tau$, to get
# the miss per unit of time. This is the *truncation error*:
#
# $$
# \xi^n = \frac{y(t_{n+1}) - R(z)\,y(t_n)}{\tau}.
# \tag{2}
# $$
#
# <!-- point: *Order* $q$ means $\xi = O(\tau^q)$, or $e^z - R(z) = O(z^{q+1})$. -->
#
# A method is *consistent* if $\xi \to 0$ as $\tau \to 0$, and it has *order* $q$ if
# $\xi = O(\tau^q)$. Since $y(t_{n+1}) = e^z y(t_n)$, we find the order by comparing the Taylor
# series of $R(z)$ and $e^z$. Equation (2) divides by $\tau$, so a difference that begins with
# $z^{q+1}$ means order $q$.
#
# <!-- step -->
#
# | Method | $e^z - R(z)$ begins with | Order |
# |---|---|---|
# | forward Euler | $z^2/2$ | 1 |
# | backward Euler | $-z^2/2$ | 1 |
# | midpoint | $-z^3/12$ | 2 |
# | RK4 | $z^5/120$ | 4 |
#
# <!-- slide: The error at a fixed time falls like $\tau^q$ -->
#
# Reaching a time $T$ takes $T/\tau$ steps, and each misses by $\tau\xi$. So we expect a final error
# proportional to $\tau^q$, and halving the step should divide it by $2^q$. We measure this for
# $\omega = 1$ and $T = 2$.

# %%
omega = 1
T = 2
steps = np.array([10, 20, 40, 80, 160])
taus, errors = T / steps, {}
for name, R in factors.items():
    errors[name] = np.abs(R(1j * omega * taus) ** steps - np.exp(1j * omega * T))
    print(f"{name}: order {np.log2(errors[name][-2] / errors[name][-1]):.2f}")

# %% tags=["drawing"]
# Draw the error against the step, and test the orders.
with claim("the measured orders are 1, 1, 2 and 4"):
    orders = [np.log2(error[-2] / error[-1]) for error in errors.values()]
    assert np.allclose(orders, [1, 1, 2, 4], atol=0.05), f"orders {np.round(orders, 2)}"
fig, ax = plt.subplots(figsize=(7, 3.6))
for marker, (name, error) in zip(itertools.cycle("^vos"), errors.items()):
    ax.loglog(taus, error, marker + "-", label=name)
for name, order in [("backward Euler", 1), ("midpoint", 2), ("RK4", 4)]:
    reference_slope(ax, taus, errors[name][0] / 3, order, "slopes 1, 2, 4" if order == 4 else "")
ax.set_xticks(taus, labels=[f"{length:.3g}" for length in taus])
ax.minorticks_off()
ax.set(xlabel=r"$\tau$", ylabel=f"error at $T = {T:g}$")
fig.legend(loc="outside right center")
show(fig, "On logarithmic axes, the slope of the error is the order. The Euler curves overlap.")

# %% [markdown]
# <!-- point: Halving the step divides the error by $2^q$. -->
#
# The measured orders are 1, 1, 2 and 4, as in the table.
#
# **Try it.** Change `omega = 1` to `omega = 2`, and choose Run All. Predict first, from the table:
# by what factors will the errors of the midpoint rule and of RK4 rise?
#
# <details>
# <summary>Answer</summary>
#
# By about 8 and 32. The number of steps is the same, and each miss is proportional to $z^{q+1}$, so
# it grows by $2^{q+1}$. The orders do not change.
#
# </details>
#
# <!-- slide: The midpoint rule has order 2 for every smooth $f$ -->
#
# <!-- point: Expand about the half-way time $t$, with $y_\pm = y(t \pm \tau/2)$: -->
#
# These four orders also hold for a nonlinear $f$, although equation (1) alone cannot prove that
# (Hairer, Lubich and Wanner, 2006). For the midpoint rule the argument is short. Let $t$ be the
# time half-way through a step, and expand the two ends $y_\pm = y(t \pm \tau/2)$ in Taylor series
# about $t$. The even powers of $\tau$ cancel in the difference, and the odd powers in the sum:
#
# $$
# \begin{aligned}
# \frac{y_+ - y_-}{\tau} &= y'(t) + \frac{\tau^2}{24}\,y'''(t) + \dots, \\
# \frac{y_+ + y_-}{2} &= y(t) + \frac{\tau^2}{8}\,y''(t) + \dots
# \end{aligned}
# $$
#
# <!-- point: Since $y'(t) = f(y(t))$, the exact solution satisfies the rule up to $O(\tau^2)$. -->
#
# Since $y'(t) = f(y(t))$, the exact solution satisfies the midpoint rule up to $O(\tau^2)$.
#
# ## How short must a step be?
#
# <!-- slide: The phase rule chooses the step -->
#
# <!-- point: A midpoint step turns by $2\arctan(\varphi/2) \approx \varphi - \varphi^3/12$, with $\varphi = \omega\tau$. -->
#
# <!-- point: Over $T/\tau$ steps, the shortfalls add up: -->
#
# The order says how an error shrinks, but not how large it is. For the midpoint rule we can find
# that too. Its amplitude is exact, so all of its error lies in the angle, or *phase*. A midpoint
# step turns by $2\arctan(\varphi/2) \approx \varphi - \varphi^3/12$, which falls short by
# $(\omega\tau)^3/12$. Over $T/\tau$ steps these shortfalls add up. On the unit circle a small angle
# is also a distance, so we get the **phase rule**:
#
# $$
# \text{relative error} \approx \frac{T\,|\omega|^3\,\tau^2}{12}.
# \tag{3}
# $$
#
# <!-- point: Solve it for $\tau$. Here the step is chosen for an error of 0.001 in each run: -->
#
# It holds as long as $\varphi$ and the error are both well below 1. To choose a step, solve
# equation (3) for $\tau$. We ask for the same error in a short run and in a long one.

# %% tags=["result"]
target, frequency = 1e-3, 1
misses = []
for duration in (2, 200):
    longest = np.sqrt(12 * target / (duration * abs(frequency) ** 3))
    count = int(np.ceil(duration / longest))
    tau = duration / count
    y = factors["midpoint"](1j * frequency * tau) ** count
    misses.append(abs(y - np.exp(1j * frequency * duration)))
    print(f"T = {duration:3}: τ = {tau:.4f}, error {misses[-1]:.6f}")

# %% [markdown]
# The chosen steps meet the target, with little to spare. A run that is a hundred times longer needs
# a step that is ten times shorter. Four times the frequency gives 64 times the error, and so needs
# a step that is 8 times shorter. Keeping the number of steps per period is not enough, because the
# run then holds four times as many periods.
#
# <!-- skip -->
#
# **A place to pause.** You can now find a method's factor and its order, and choose a step for a
# given accuracy. Next comes a second limit on the step, which has nothing to do with accuracy.
#
# ## Stability regions
#
# <!-- slide: Waves live on the imaginary axis -->
#
# Now allow any complex rate, $y' = \lambda y$, and put $z = \lambda\tau$. A method's *stability
# region* is the set of $z$ for which $|R(z)| \le 1$, so that its values do not grow. Decaying
# solutions have $z$ in the left half-plane, and waves have $z$ on the imaginary axis.

# %% tags=["drawing"]
# Test the phase rule above, and draw the four stability regions.
with claim("a midpoint step turns by 2 arctan(...)"):
    phi = np.linspace(0, 3, 31)
    mismatch = np.abs(np.angle(factors["midpoint"](1j * phi)) - 2 * np.arctan(phi / 2)).max()
    assert mismatch < 1e-14
with claim("the chosen steps meet the target, with little to spare"):
    for miss in misses:
        assert 0.9 * target < miss < target
with claim("four times the frequency gives 64 times the error"):
    slow, fast = (abs(factors["midpoint"](0.01j * w) ** 200 - np.exp(2j * w)) for w in (1, 4))
    assert round(fast / slow) == 64

plane = np.linspace(-5, 5, 300) + 1j * np.linspace(-3.3, 3.3, 300)[:, None]
fig, axes = plt.subplots(2, 2, figsize=(5.6, 4.3), sharex=True, sharey=True)
for ax, (name, R) in zip(axes.flat, factors.items(), strict=False):
    ax.contourf(plane.real, plane.imag, np.abs(R(plane)), [0, 1], colors="C5", alpha=0.5)
    ax.contour(plane.real, plane.imag, np.abs(R(plane)), [1], colors="C0")
    ax.axvline(0, color="C1", linestyle="--")
    ax.set(title=name, xlabel="Re $z$", ylabel="Im $z$", aspect="equal")
    ax.label_outer()
show(fig, "The stability regions are shaded. Waves lie on the dashed imaginary axis.")

# %% [markdown]
# <!-- point: Shaded: $|R(z)| \le 1$. RK4 needs $|\omega|\tau \le \sqrt8$; the midpoint rule has no limit. -->
#
# Forward Euler's region touches the imaginary axis only at 0. The midpoint rule's region has the
# whole axis as its boundary. RK4's region holds a piece of it: by the table of $|R(i\varphi)|^2$,
# $|R| \le 1$ exactly when $|\omega|\tau \le \sqrt8 \approx 2.83$. Every explicit Runge-Kutta method
# has such a limit, because its $R$ is a polynomial and grows without bound.
#
# ## Beyond the limit
#
# <!-- slide: The fastest mode on the grid limits an explicit step -->
#
# <!-- point: In the linear KdV equation $u_t + u_x + u_{xxx} = 0$, the wavenumber $k$ has the frequency -->
#
# The limit applies to *every* mode on the grid, however small its coefficient. Take the linear KdV
# equation $u_t + u_x + u_{xxx} = 0$. Its mode $e^{i(kx - \omega t)}$, with the wavenumber $k$ (no
# longer a slope), has $z = -i\omega\tau$ and
#
# $$
# \omega = k - k^3.
# $$
#
# <!-- point: RK4's limit is $\tau = \sqrt8 / \max|\omega|$, however small that mode's coefficient is. -->
#
# So the shortest waves on our grid turn fastest, and they set RK4's limit. A smooth hump contains
# very little of them.


# %%
def kdv_frequencies(grid):
    k = grid.wavenumbers()  # one k >= 0 for each entry of np.fft.rfft
    if grid.size % 2 == 0:
        k[-1] = 0  # odd derivatives drop the Nyquist mode
    return k - k**3


linear_kdv = rk.Equation(rosenau=0, nonlinear=0)
grid = rk.Grid(bounds=[(-50, 50)], n=128)
hump_hat = np.fft.rfft(1 / np.cosh(grid.coords[0] / 2))
frequencies = kdv_frequencies(grid)
limit = np.sqrt(8) / np.abs(frequencies).max()

# %% [markdown]
# <!-- slide: One per cent over the limit ruins the run -->
#
# We follow the hump to the same time twice, with a step 1% shorter than the limit and with one 1%
# longer. After $n$ steps, each Fourier coefficient has been multiplied by $R(z)^n$. The smooth
# ripples behind the hump belong to the true solution. Watch the flat part ahead of it in the lower
# panel. Watch the momentum too, which for KdV is just $\int u^2\,dx$.

# %%
method = "RK4"
t_end = 210 * limit
runs = {}
for count in (212, 208):  # 1% more and 1% fewer steps than 210
    tau = t_end / count
    R = factors[method](-1j * frequencies * tau)
    states = np.fft.irfft([R**n * hump_hat for n in range(count + 1)])
    times = np.linspace(0, t_end, count + 1)
    runs[f"τ = {tau / limit:.2f} × limit"] = rk.Run(linear_kdv, grid, times, states)

caption = "A hump under linear KdV. With a step just beyond its limit, RK4 grows a zigzag."
movie(runs, caption, still=0.83 * t_end, u_range=(-0.7, 1))

# %% tags=["drawing"]
# Print each run's final error, and the largest factor of any mode, and test them.
exact = np.fft.irfft(np.exp(-1j * frequencies * t_end) * hump_hat)
final_errors, gains = [], []
for name, run in runs.items():
    final_errors.append(np.abs(run.final - exact).max())
    gains.append(np.abs(factors[method](-1j * frequencies * run.times[1])).max())
    print(f"{method}, {name}: error {final_errors[-1]:.0e}, largest |R| {gains[-1]:.2f}")
with claim("just inside the limit, the run is accurate"):
    assert final_errors[0] < 0.01, f"error {final_errors[0]:.0e}"
with claim("the fastest mode gains 7% in each step, until its zigzag swamps the hump"):
    assert round(gains[1], 2) == 1.07, f"largest |R| {gains[1]:.2f}"
    assert final_errors[1] > 1, f"error {final_errors[1]:.0e}"

# %% [markdown]
# <!-- point: Beyond RK4's limit, a mode that was too small to see gains 7% in each step. -->
#
# Just inside the limit, the run is accurate. Just beyond it, the fastest mode gains 7% in each
# step, until its zigzag swamps the hump. That mode grows from the very first step. Half-way through
# the run it is still too small to see, but the rising momentum already gives it away. In the upper
# panel the momentum falls a little instead, because RK4 damps the modes inside its limit.
#
# **Try it.** Change `method = "RK4"` to `method = "midpoint"`, and choose Run All. Does the zigzag
# still appear? Which method is more accurate with the shorter step?
#
# <details>
# <summary>Answer</summary>
#
# No zigzag appears, and the momentum is constant in both runs, since the midpoint rule keeps every
# amplitude. But its phases are less accurate: with the shorter step, its error is more than five
# times that of RK4.
#
# </details>
#
# ## Stiffness
#
# <!-- slide: KdV is stiff, and our equation is not -->
#
# <!-- point: The frequency of the wavenumber $k$ is $k - k^3$ for KdV. For Rosenau-KdV it is -->
#
# A problem is *stiff* if its fastest modes force a much shorter explicit step than accuracy would
# need. KdV's frequencies grow like $k^3$, so a finer grid lowers its limit. Compare this with the
# Rosenau-KdV equation, whose frequencies are
#
# $$
# \omega = \frac{k - k^3}{1 + k^4}.
# $$

# %%
limits = []
print("RK4's longest step      KdV   Rosenau-KdV")
for N in (128, 256, 512, 1024):
    finer = rk.Grid(bounds=[(-50, 50)], n=N)
    kdv = np.abs(kdv_frequencies(finer))
    rosenau = kdv / (1 + finer.wavenumbers() ** 4)
    limits.append(np.sqrt(8) / np.array([kdv.max(), rosenau.max()]))
    print(f"N = {N:4} {limits[-1][0]:18.5f} {limits[-1][1]:13.1f}")

# %% tags=["guard"]
# Test the table's message.
with claim("for KdV, each doubling of N cuts the step about eightfold"):
    cuts = np.divide(limits[:-1], limits[1:])[:, 0]
    assert np.allclose(cuts, 8, rtol=0.1), f"factors {cuts.round(1)}"
with claim("for waves of small height, RK4's limit is τ = 8 on every grid"):
    longest_steps = np.array(limits)[:, 1]
    assert np.allclose(longest_steps, 8, atol=0.04), f"limits {longest_steps.round(2)}"

# %% [markdown]
# <!-- point: KdV is *stiff*: twice the grid points need an eighth of the RK4 step. -->
#
# <!-- point: Rosenau-KdV is not. Its frequencies are bounded, so RK4's limit is $\tau = 8$ on every grid. -->
#
# For KdV, each doubling of $N$ cuts the step about eightfold. For Rosenau-KdV the frequencies are
# bounded, so **our equation is not stiff.** For waves of small height, RK4's limit is $\tau = 8$ on
# every grid. (Accuracy needs far shorter steps.)
#
# ## Consistency and stability give convergence (optional)
#
# <!-- slide: Consistency and stability give convergence -->
#
# We assumed earlier that the misses of the single steps simply add up. RK4's zigzag shows that later
# steps can magnify them instead. Call a method *stable* if $|R| \le 1 + C\tau$, with a constant
# $C \ge 0$ that does not depend on $\tau$. This asks less than the stability region does: it allows
# growth, but only at a bounded rate.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Theorem (convergence).** If $|R| \le 1 + C\tau$, then for $t_n \le T$ the error
# $e^n = y(t_n) - y^n$ obeys
#
# $$
# |e^n| \le \exp(CT)\,\Big(|e^0| + \tau\sum_{m<n} |\xi^m|\Big).
# $$
#
# </div>
#
# <!-- point: The sum has at most $T/\tau$ terms, so $\xi = O(\tau^q)$ and $e^0 = 0$ give $e^n = O(\tau^q)$. -->
#
# In this section $e$ always means the error, and $e^0$ is the initial one. The sum has at most
# $T/\tau$ terms. So a stable method of order $q$, started from the exact value, has an error of
# $O(\tau^q)$: it *converges*.
#
# <!-- slide: The proof has three moves -->
#
# *Proof.* We compare the exact and computed values in three moves.
#
# 1. **Consistency.** By equation (2), the exact solution satisfies
#    $y(t_{n+1}) = R\,y(t_n) + \tau\xi^n$.
#
# <!-- step -->
#
# 2. **Stability.** Subtract $y^{n+1} = R\,y^n$. This gives the *error equation*
#    $e^{n+1} = R\,e^n + \tau\xi^n$, and so $|e^{n+1}| \le (1 + C\tau)\,|e^n| + \tau|\xi^n|$.
#
# <!-- step -->
#
# 3. **Summation.** Apply this inequality $n$ times. Each term is magnified by at most
#    $(1 + C\tau)^n \le \exp(Cn\tau) \le \exp(CT)$.
#
# <!-- point: For a PDE, one $C$ must serve all modes on all grids. -->
#
# The third move is called a *discrete Gronwall inequality*. [Lesson 08b](08b_error_estimate.ipynb)
# makes the same three moves for the whole nonlinear scheme.
#
# For one mode and short steps, all four methods obey the theorem's bound. Even forward Euler
# converges, although it spirals out: its $|R|$ is below $1 + |\omega|\tau$, so $C = |\omega|$ will
# do. For a partial differential equation, however, one $C$ must serve all modes on all grids, and
# KdV's frequencies have no bound. Forward Euler then has no such $C$, unless $\tau$ shrinks very
# fast as the grid is refined. The midpoint rule has $C = 0$ for every $\omega$.

# %% tags=["guard"]
# Test the theorem's bound for 100 steps of each method.
with claim("all four methods obey the theorem's bound"):
    for factor in factors.values():
        R, exact = factor(0.1j), np.exp(0.1j)
        assert abs(exact**100 - R**100) < np.exp(100 * max(abs(R) - 1, 0)) * 100 * abs(exact - R)

# %% [markdown]
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5b.1 (pencil, warm-up).** The *explicit* midpoint method guesses the half-way state by
# an Euler step: $y^{n+1} = y^n + \tau f\big(y^n + \frac{\tau}{2} f(y^n)\big)$. Find its tableau,
# its factor $R(z)$, its order for equation (1) and $|R(i\varphi)|^2$. For which steps does it
# keep an oscillation from growing?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Put $\tau f(y) = zy$, from the inside out. Then split $R(i\varphi)$ into its real and imaginary
# parts.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# There are two stages, with $a_{21} = 1/2$ and $b = (0, 1)$. The factor is $R = 1 + z + z^2/2$, so
# $e^z - R$ begins with $z^3/6$ and the order is 2. But
# $|R(i\varphi)|^2 = (1 - \varphi^2/2)^2 + \varphi^2 = 1 + \varphi^4/4$, so every step size gives
# growth. The implicit midpoint rule owes its modulus 1 to solving for the half-way state, not to
# its order.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5b.2 (computer).** Find the amplification factor of any Runge-Kutta method, explicit or
# implicit. Your function receives the $s \times s$ array `a`, the $s$ weights `b` and one complex
# number `z`.
#
# </div>


# %% tags=["exercise"]
def amplification(a, b, z):
    """Return R(z) for the tableau a, b."""
    raise NotImplementedError  # replace this line with your code


check("5b.2", amplification)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Take $y^n = 1$ and $\tau k_i = zY_i$. The stage equations are then a linear system for the vector
# $Y$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# With $\mathbf{1}$ for a vector of ones, the stages obey $Y = \mathbf{1} + z\,aY$, and the step
# gives $R = 1 + z\,b^T Y$.
#
# ```python
# def amplification(a, b, z):
#     stages = np.linalg.solve(np.eye(len(b)) - z * a, np.ones(len(b)))
#     return 1 + z * (b @ stages)
# ```
#
# Try it on an implicit method with two stages, which [lesson 13](13_higher_order.ipynb) derives.
#
# ```python
# a, b = 1 / 4 + np.array([[0, -1], [1, 0]]) / np.sqrt(12), np.array([0.5, 0.5])
# assert all(abs(abs(amplification(a, b, 1j * phi)) - 1) < 1e-13 for phi in (0.1, 3, 50))
# misses = [abs(amplification(a, b, z) - np.exp(z)) for z in (0.2j, 0.1j)]
# print(f"order {np.log2(misses[0] / misses[1]) - 1:.1f}")
# ```
#
# It has modulus 1 like the midpoint rule, and order 4 like RK4.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: any explicit Runge-Kutta method -->
#
# <!-- point: Exercise 5b.3 builds one solver for $y' = f(t, y)$ that takes any explicit tableau. -->
#
# <!-- point: Which slopes does stage $i$ need, and at what time does it stand? -->
#
# <!-- point: Measure the order of RK4, then let your solver carry the solitary wave. -->
#
# <!-- skip -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5b.3 (computer, main).** Write a solver for $y' = f(t, y)$ that works with any explicit
# tableau `a`, `b`. Start from the real vector `y0` at $t = 0$, take `steps` steps of length `tau`,
# and return the last state. Leave `y0` unchanged, and give each stage its own time $t_n + c_i\tau$.
#
# Then measure the order of RK4 on $y' = -2ty^2$, whose solution from $y(0) = 1$ is $1/(1 + t^2)$.
# Start from `np.array([1.0])`, and reach $t = 2$ in 20 and in 40 steps.
#
# </div>


# %% tags=["exercise"]
def runge_kutta(f, y0, tau, steps, a, b):
    """Return the state at t = steps * tau. f(t, y) returns a vector like y."""
    raise NotImplementedError  # replace this line with your code


check("5b.3", runge_kutta)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Loop over the steps, and inside over the stages. Keep the slopes as the rows of
# `k = np.zeros((len(b), len(y0)))`; then `a[i, :i] @ k[:i]` is the sum in stage `i`. The fractions
# $c_i$ are `a.sum(axis=1)`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def runge_kutta(f, y0, tau, steps, a, b):
#     c = a.sum(axis=1)
#     k = np.zeros((len(b), len(y0)))
#     y = y0
#     for n in range(steps):
#         for i in range(len(b)):
#             stage = y + tau * a[i, :i] @ k[:i]
#             k[i] = f((n + c[i]) * tau, stage)
#         y = y + tau * b @ k
#     return y
# ```
#
# The exact value at $t = 2$ is $0.2$.
#
# ```python
# y0 = np.array([1.0])
# ends = [runge_kutta(lambda t, y: -2 * t * y**2, y0, 2 / n, n, rk4_a, rk4_b) for n in (20, 40)]
# print(f"order {np.log2((ends[0][0] - 0.2) / (ends[1][0] - 0.2)):.1f}")
# ```
#
# It prints 4.0. Now give every stage the time $t_n$: the order drops to 1, which no test on
# $y' = i\omega y$ could have revealed.
#
# </details>

# %% [markdown]
# The solver of Exercise 5b.3 can carry the solitary wave, if $f$ comes from lesson 05's system. We
# give RK4 and forward Euler the same work: Euler takes four steps for each step of RK4.

# %% tags=["payoff"]
if solved("5b.3", runge_kutta):
    equation, box = rk.Equation(p=1), rk.Grid(bounds=[(-30, 70)], n=96)
    wave, (x,) = rk.solitary_wave(equation), box.coords
    M = matrices.momentum_matrix(equation, box)

    def slope(t, U):
        return -np.linalg.solve(M, matrices.skew_matrix(equation, box, U) @ U)

    long_step = 1
    times = long_step * np.arange(round(40 / long_step) + 1)
    tableaux = {"RK4": (rk4_a, rk4_b), "forward Euler": (np.zeros((1, 1)), np.ones(1))}
    race = {}
    for name, (a, b) in tableaux.items():
        count = 4 // len(b)  # so that both compute four slopes between two frames
        states = [wave(x, 0)]
        for _ in times[1:]:
            states.append(np.array(runge_kutta(slope, states[-1], long_step / count, count, a, b)))
            if np.abs(states[-1]).max() > 1:
                break  # the run is blowing up
        race[name] = rk.Run(equation, box, times[: len(states)], np.array(states))
    caption = "For the same work, RK4 follows the dashed exact wave, while Euler's wave grows."
    movie(race, caption, exact=wave, u_range=(-0.2, 0.9))

# %% [markdown]
# **Try it.** Change `long_step = 1` to `long_step = 4`, which is half of RK4's limit for small
# waves. Can you see RK4's error now?
#
# <details>
# <summary>Answer</summary>
#
# Yes. RK4's wave fades, as its orbit on the circle did for long steps. So a step inside the
# limit need not be accurate. Forward Euler's wave grows out of the picture, and we stop its run.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 5b.4 (pencil).** This needs the optional section on convergence. Solve $y' = i\omega y$ from
# $y^0 = y(0) = 1$ by one forward Euler step, followed by midpoint steps. What is the order of the
# error at a fixed time $T$? What if every tenth step is an Euler step?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The proof of the theorem allows a different $R$ in each step. Count the terms of each size in
# $\tau\sum|\xi^m|$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Both factors obey $|R| \le 1 + |\omega|\tau$. The Euler step has $\xi^0 = O(\tau)$ and adds
# $O(\tau^2)$ to $\tau\sum|\xi^m|$. So do the $T/\tau$ midpoint steps together, and the order is 2.
# **A fixed number of steps may be one order worse than the rest.** Lesson 06 starts its scheme with
# such a step.
#
# With every tenth step, there are $T/(10\tau)$ terms of size $\tau^2$, and the bound is only
# $O(\tau)$. The error really is that large, since each Euler step raises the amplitude by about
# $\omega^2\tau^2/2$ and no midpoint step lowers it.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - On one mode, a step multiplies by $R(z)$. Its Taylor series gives the order, and its modulus
#   tells for which steps nothing grows.
# - The midpoint rule is implicit, has order 2, and keeps every amplitude for every step. Its
#   relative error is about $T|\omega|^3\tau^2/12$, which tells you how to choose $\tau$.
# - Forward Euler amplifies waves at every step size. RK4 has a step limit, which is severe for KdV
#   but mild for Rosenau-KdV.
#
# <!-- show -->
#
# **Still open.** On a nonlinear equation, each midpoint step is a nonlinear system.
# [Lesson 06](06_building_the_scheme.ipynb) keeps the conservation and solves only a linear one.
#
# <!-- skip -->
#
# ## Further reading
#
# - E. Hairer, C. Lubich and G. Wanner, *Geometric Numerical Integration*, 2nd ed., 2006: the order
#   conditions of Runge-Kutta methods.
