# %% [markdown]
# # 01. The equation
#
# In [lesson 00](00_start_here.ipynb) a wave travelled without changing its shape, and a quantity
# called the momentum stayed constant. **What lets a wave keep its shape, and an equation its
# momentum?**
#
# **You will be able to** derive a solitary wave for an equation of this kind. On the way you will see
# what each term does, and why the momentum is conserved.
#
# **Builds on** lesson 00, Fourier series and integration by parts.
#
# **Time:** about 115 minutes for the core and the main exercise, 1.4; 2½ hours for all.

# %% tags=["setup"]
# Set-up: import NumPy, Matplotlib and the course's package.
try:
    import rkdv_helpers as rk
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "Install the course first: run `%pip install --no-deps <its folder or git+URL>`, then "
        "restart. Leave out --no-deps only on your own computer: it can break a hosted kernel."
    ) from None

import matplotlib.pyplot as plt
import numpy as np

from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## The terms of the equation
#
# <!-- slide: Each term has a job -->
#
# <!-- point: The **Rosenau-KdV equation**, for the height $u(x, t)$ of a wave: -->
#
# Our subject is the **Rosenau-KdV equation**,
#
# $$
# u_t + u_{xxxxt} + u_{xxx} + u_x + u\,u_x = 0.
# \tag{1}
# $$
#
# <!-- point: $u_x$ carries the wave to the right at speed 1. -->
#
# <!-- point: $u\,u_x$ raises that speed to $1 + u$, so the front of a hump steepens. -->
#
# <!-- point: $u_{xxxxt}$ (from Rosenau) and $u_{xxx}$ (from Korteweg and de Vries, KdV) spread it out. -->
#
# The simplest part of it, $u_t + u_x = 0$, carries any shape to the right at speed 1. The nonlinear
# term $u\,u_x$ changes that speed to $1 + u$, because $u_x + u\,u_x = (1 + u)\,u_x$. The top of a
# hump therefore moves faster than its foot, and the front becomes steeper.
#
# The terms $u_{xxxxt}$ and $u_{xxx}$ work against this steepening. Rosenau (1986, 1988) introduced
# $u_{xxxxt}$ in a model of a dense chain of masses and springs. The term $u_{xxx}$ comes from the
# Korteweg-de Vries (KdV) equation for waves in shallow water.
#
# ## Small waves disperse
#
# <!-- slide: Small waves disperse -->
#
# <!-- point: Drop $u\,u_x$, and try one mode $u = e^{i(kx - \omega t)}$, with wavenumber $k$ and frequency $\omega$: -->
#
# If $u$ is small, then $u\,u_x$ is much smaller still, and we may drop it. What remains is linear, so
# we try one Fourier mode, $u = e^{i(kx - \omega t)}$, with wavenumber $k$ and frequency $\omega$.
# Each derivative in $x$ becomes a factor $ik$, and the derivative in $t$ a factor $-i\omega$. This
# gives $-i\omega(1 + k^4) - ik^3 + ik = 0$. Solving for $\omega$, we get the **dispersion relation**
#
# $$
# \omega(k) = \frac{k - k^3}{1 + k^4}.
# $$
#
# <!-- point: The crests travel at the **phase speed** $\omega/k$, which is at most 1. -->
#
# <!-- point: That speed depends on $k$, so the modes of a hump drift apart. -->
#
# The crests of the mode travel at the *phase speed* $\omega/k$, which is at most 1 and depends on
# $k$. A hump is a sum of many modes, so its parts drift apart: it *disperses*.
#
# Compare this frequency with that of KdV, which has no $u_{xxxxt}$ and hence no denominator.


# %%
def omega(k):
    return (k - k**3) / (1 + k**4)


k = np.linspace(0, 6, 2000)
print(f"largest |omega|: {np.abs(omega(k)).max():.3f}")

# %% [markdown]
# <!-- slide: Our frequencies stay below 0.354 -->

# %% tags=["drawing"]
# Draw the frequency against the wavenumber.
with claim("no frequency exceeds 0.354"):
    assert abs(np.abs(omega(k)).max() - 8**-0.5) < 1e-5
with claim("the phase speed ω/k, which is at most 1"):
    assert (k * omega(k) - k**2).max() <= 0
fig, ax = plt.subplots(figsize=(6.5, 3.3))
ax.plot(k, omega(k), label="Rosenau-KdV")
ax.plot(k, k - k**3, "--", label="KdV")
ax.set(xlabel="wavenumber $k$", ylabel=r"frequency $\omega$")
ax.set_ylim(omega(k).min() - 0.85, omega(k).max() + 0.25)
ax.legend()
show(fig, "The Rosenau-KdV frequency stays small, while that of KdV falls without limit.")

# %% [markdown]
# <!-- point: In KdV, short waves oscillate very fast: it is **stiff**. Our equation is not. -->
#
# This matters for computing. A simple simulation needs several time steps for each
# oscillation in time, even for the mode with the highest frequency. In KdV the frequency of short waves grows like $k^3$, so a
# grid twice as fine needs steps eight times as short. Such an equation is called *stiff*. In ours no
# frequency exceeds 0.354, however fine the grid, so **our equation is not stiff**.
#
# ## A balance: the solitary wave
#
# <!-- slide: A travelling wave obeys an ordinary differential equation -->
#
# <!-- point: For a shape $\phi$ that moves at speed $c$, put $u = \phi(\zeta)$ with $\zeta = x - ct$. Integrate once: -->
#
# Can steepening and dispersion cancel? We look for a fixed shape $\phi$ that moves at a speed $c$ and
# vanishes far away. So we put $u = \phi(\zeta)$, where $\zeta = x - ct$. Then $u_x = \phi'$,
# $u_t = -c\,\phi'$ and $u\,u_x = (\phi^2/2)'$. Every term of equation (1) is now a derivative, and we
# can integrate once. The constant of integration is zero, because $\phi$ vanishes far away:
#
# $$
# (1 - c)\,\phi + \phi'' - c\,\phi'''' + \tfrac12\phi^2 = 0.
# \tag{2}
# $$
#
# <!-- step -->
#
# <!-- point: Try $\phi = A\,S^m$, with the bell-shaped $S = 1/\cosh(\kappa\zeta)$. Its powers obey -->
#
# We try $\phi = A\,S^m$, with the bell-shaped function
# $S = \operatorname{sech}(\kappa\zeta) = 1/\cosh(\kappa\zeta)$. Here $A$ is the height, and
# $1/\kappa$ sets the width. Powers of $S$ are convenient, because two derivatives turn them into
# powers of $S$ again. Use $S' = -\kappa S\tanh(\kappa\zeta)$ and $\tanh^2(\kappa\zeta) = 1 - S^2$ to
# find
#
# $$
# (S^m)'' = \kappa^2\big(m^2 S^m - m(m+1)S^{m+2}\big).
# \tag{3}
# $$
#
# <!-- slide: The highest powers fix the exponent -->
#
# <!-- point: The highest power is $S^{m+4}$ in $\phi''''$, and $S^{2m}$ in $\phi^2$. -->
#
# <!-- point: These two must cancel, so $m = 4$. Then -->
#
# The highest power in $\phi''''$ is therefore $S^{m+4}$, and the only term that can cancel it is
# $\phi^2$, which contains $S^{2m}$. So $m + 4 = 2m$, that is, $m = 4$. We apply equation (3) to $S^4$, and
# then again to each term of the result:
#
# $$
# \begin{aligned}
# \phi'' &= A\kappa^2(16S^4 - 20S^6), \\
# \phi'''' &= A\kappa^4(256S^4 - 1040S^6 + 840S^8).
# \end{aligned}
# $$
#
# <!-- slide: Three powers fix width, speed and height -->
#
# <!-- point: In the equation for $\phi$, the coefficient of each power of $S$ must vanish. -->
#
# Put these into equation (2) and divide by $A$. The coefficient of each power of $S$ must vanish,
# which gives three conditions for $\kappa$, $c$ and $A$. We start with $S^6$. Its result turns the
# next condition into $c - 1 = \frac{4}{13c} - \frac{16}{169c}$, which we multiply by $c$.
#
# | Power | Condition | Result |
# |---|---|---|
# | $S^6$ | $-20\kappa^2 + 1040\,c\,\kappa^4 = 0$ | $\kappa^2 = 1/(52c)$ |
# | $S^4$ | $1 - c + 16\kappa^2 - 256\,c\,\kappa^4 = 0$ | $c\,(c - 1) = 36/169$ |
# | $S^8$ | $-840\,c\,\kappa^4 + A/2 = 0$ | $A = 1680\,c\,\kappa^4$ |
#
# <!-- point: The positive root is $c \approx 1.18$: faster than any small wave. -->
#
# Since $\kappa^2$ is positive, we need the positive root $c$.

# %%
c = (1 + np.sqrt(1 + 4 * 36 / 169)) / 2
kappa = np.sqrt(1 / (52 * c))
A = 1680 * c * kappa**4
print(f"A = {A:.6f}, kappa = {kappa:.6f}, c = {c:.6f}")

# %% [markdown]
# This is the exact wave of lesson 00, found by Zuo. Its speed, 1.18, is greater than that of any small
# wave. Our trial shape fits at this one speed only;
# [lesson 12](12_wider_family.ipynb) computes waves of other speeds.
#
# To test the algebra, we put the wave into equation (1) and look at what is left over, the
# *residual*. The function `grid.derivative(u, s)` differentiates grid values $s$ times; the next
# lesson shows how. It needs a periodic function, so our interval ends where the wave has
# vanished. `confirm` checks that every entry is smaller in size than `below`: zero, apart from
# round-off.

# %%
grid = rk.Grid(bounds=[(-80, 80)], n=256)
(x,) = grid.coords
phi = A / np.cosh(kappa * x) ** 4
phi_x = grid.derivative(phi, 1)
phi_t = -c * phi_x
residual = phi_t + grid.derivative(phi_t, 4) + grid.derivative(phi, 3) + phi_x + phi * phi_x
confirm("residual", residual, below=1e-11)

# %% [markdown]
# <!-- slide: What if we upset the balance? -->
#
# To see the balance, we start from the same shape but multiply the term $u\,u_x$ by a factor. The
# slider starts at 1. Predict what happens with the factor 0, where only dispersion acts, and with the
# factor 3. Will the hump end taller or lower than the solitary wave, and ahead of it or behind?

# %% tags=["drawing"]
# Solve with a weaker or stronger nonlinear term, and draw the result.
with claim("this is the exact wave of lesson 00"):
    assert np.abs(phi - rk.solitary_wave(rk.Equation())(x)).max() < 1e-14


def draw_balance(strength, t_end=40):
    final = rk.solve(rk.Equation(nonlinear=strength), grid, phi, dt=0.2, t_end=t_end).final
    balanced = rk.SolitaryWave(A, kappa, c, p=1)(x, t_end, period=grid.lengths[0])
    gains = np.array([final.max() - A, x[final.argmax()] - x[balanced.argmax()]])
    if strength == 1:
        with claim("with the factor 1 the hump stays the solitary wave"):
            assert np.abs(final - balanced).max() < 2e-3
    else:
        with claim("a smaller factor leaves it lower and behind, a larger one taller and ahead"):
            report = f"it gains {gains[0]:.2g} in height and {gains[1]:.2g} in distance"
            assert (gains * (strength - 1) > 0).all(), report
    fig, ax = plt.subplots(figsize=(7, 3.3))
    ax.plot(x, final, label=f"computed, with the factor {strength:g}")
    ax.plot(x, balanced, "k--", label="solitary wave")
    ax.set(xlabel="$x$", ylabel=f"$u$ at $t = {t_end}$")
    ax.legend(loc="upper left")
    show(fig, "The computed hump at the end of a run, and the solitary wave at the same time.")


with claim("a smaller factor leaves it lower and behind ... it also sheds ripples"):
    weak = rk.solve(rk.Equation(nonlinear=0), grid, phi, dt=0.2, t_end=40).final
    assert weak.max() < A and x[weak.argmax()] < 40 * c and weak.min() < -A / 10
with claim("a larger one taller and ahead ... it leaves a small wave behind"):
    strong = rk.solve(rk.Equation(nonlinear=3), grid, phi, dt=0.2, t_end=40).final
    assert strong.max() > A and x[strong.argmax()] > 40 * c
    assert strong[x < x[strong.argmax()] - 15].max() > A / 10
with claim("if u solves the equation with the factor 3, then 3u solves equation (1)"):
    tripled = rk.solve(rk.Equation(), grid, 3 * phi, dt=0.2, t_end=40).final
    assert np.abs(tripled - 3 * strong).max() < 1e-9

explore(draw_balance, strength=slider("factor", np.arange(7) / 2, default=1))

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# With the factor 1 the hump stays the solitary wave. A smaller factor leaves it lower and behind, a
# larger one taller and ahead. With the factor 0 it also sheds ripples. With the factor 3 it leaves a
# small wave behind, like the tall hump of lesson 00. This is no accident: if $u$ solves the equation
# with the factor 3, then $3u$ solves equation (1).
#
# </details>
#
# <!-- step -->
#
# <!-- point: With a weaker $u\,u_x$ the hump sinks and falls behind. With a stronger one it grows and runs ahead. -->
#
# <!-- skip -->
#
# **A place to pause.** You know what each term does, and you have derived a solitary wave.
#
# ## What is conserved
#
# Most humps are not in balance. Here is one with a flat top and steep sides.
#
# <!-- slide: A hump breaks up, and its momentum stays -->

# %%
hump = 2 * np.exp(-(((x + 20) / 6) ** 4))
run = rk.solve(rk.Equation(), grid, u0=hump, dt=0.05, t_end=42, save_every=12)
movie(run, "A flat-topped hump breaks up into two solitary waves and a tail of ripples.", still=36)

# %% [markdown]
# <!-- point: Solitary waves run ahead, and the rest disperses. Why is the momentum constant? -->
#
# The hump breaks up into two solitary waves and a tail of ripples. The solitary waves run ahead, and
# the ripples disperse, as small waves do. Nothing is left of the first shape, and yet the momentum
# has not changed. Let us see why.
#
# <!-- slide: Two rules conserve the mass -->
#
# <!-- point: **Integration by parts**, over one period: $\int f\,g_x\,dx = -\int f_x\,g\,dx$. -->
#
# <!-- point: With $f = 1$: the integral of a derivative is zero. -->
#
# <!-- point: **The chain rule**: $u\,u_x = (u^2/2)_x$. -->
#
# <!-- step -->
#
# <!-- point: So every term but $u_t$ is an $x$-derivative, and the **mass** $\int u\,dx$ is constant. -->
#
# Let $u$ be periodic, and take all integrals over one period. Two rules will do all the work. The
# first is *integration by parts*, which has no boundary terms here:
# $\int f\,g_x\,dx = -\int f_x\,g\,dx$. With $f = 1$, it says that the integral of a derivative is
# zero. The second is the *chain rule*, which turns the nonlinear term into a derivative.
#
# **Mass.** Every term of equation (1) except $u_t$ is the $x$-derivative of something. When we
# integrate the equation, only $\int u_t\,dx = 0$ remains. So the *mass* $\int u\,dx$ is constant.
#
# <!-- slide: For the momentum, multiply by the solution -->
#
# <!-- point: Multiply the equation by $u$. Three terms are again derivatives: -->
#
# **Momentum.** This time we multiply the equation by $u$ before we integrate. The three terms without
# a time derivative are again derivatives in $x$:
#
# $$
# \begin{aligned}
# u\,u_{xxx} &= \big(u\,u_{xx} - \tfrac12 u_x^2\big)_x, \\
# u\,u_x &= \big(\tfrac12 u^2\big)_x, \\
# u^2 u_x &= \big(\tfrac13 u^3\big)_x.
# \end{aligned}
# $$
#
# <!-- point: So their integrals over a period vanish. -->
#
# <!-- slide: Then integrate by parts twice -->
#
# Their integrals vanish, and two terms remain. In the second one we integrate by parts twice:
#
# $$
# \begin{aligned}
# 0 &= \int (u\,u_t + u\,u_{xxxxt})\,dx \\
#   &= \int (u\,u_t + u_{xx}u_{xxt})\,dx \\
#   &= \frac12\,\frac{d}{dt}\int (u^2 + u_{xx}^2)\,dx.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Conservation of momentum.** Every smooth periodic solution keeps
# $\mathcal{P} = \int (u^2 + u_{xx}^2)\,dx$ constant.
#
# </div>
#
# <!-- slide: The two parts change, but their sum does not -->
#
# Let us measure the two parts of $\mathcal{P}$ in the run of the film. `grid.integral` adds up the
# grid values and multiplies by their spacing.

# %%
height_part = np.array([grid.integral(u**2) for u in run.states])
bending_part = np.array([grid.integral(grid.derivative(u, 2) ** 2) for u in run.states])

# %% tags=["drawing"]
# Draw how the two parts and their sum change.
total = height_part + bending_part
with claim("the hump breaks up into two solitary waves and a tail of ripples"):
    last = run.final
    crests = last[(last > np.roll(last, 1)) & (last > np.roll(last, -1)) & (last > 0.02)]
    waves, ripples = (crests > 0.3).sum(), (crests <= 0.3).sum()
    assert waves == 2 and ripples > 4, f"tall crests: {waves}, ripples: {ripples}"
with claim("both parts change while the hump breaks up"):
    assert np.ptp(height_part) > 0.01, f"they change by only {np.ptp(height_part):.0e}"
with claim("what one part loses, the other gains"):
    assert np.ptp(total) < 1e-12 * total[0]
fig, ax = plt.subplots(figsize=(7, 3.3))
ax.plot(run.times, height_part - height_part[0], label="integral of $u^2$")
ax.plot(run.times, bending_part - bending_part[0], "--", label="integral of $u_{xx}^2$")
ax.plot(run.times, total - total[0], "k:", label="their sum")
ax.set(xlabel="$t$", ylabel="change since $t = 0$")
fig.legend(loc="outside upper center", ncols=3)
show(fig, "The two parts of the momentum change by opposite amounts, so their sum stays constant.")

# %% [markdown]
# <!-- point: What one part loses, the other gains. -->
#
# <!-- point: Both are integrals of squares, so neither can exceed $\mathcal{P}$. That limits the wave's height. -->
#
# Both parts change while the hump breaks up. What one part loses, the other gains. (This is no proof:
# the solver is built to obey the law.)
#
# **Try it.** Change `u0=hump` to `u0=phi`, the solitary wave, in the film's cell, and choose Run All.
# Read the scale of the vertical axis in the figure above. Why do the two parts now hardly change?
#
# <details>
# <summary>Answer</summary>
#
# The wave moves without changing its shape, and a shift does not change an integral over a period. So
# each part is constant by itself. The changes that remain, about $10^{-6}$, are the solver's error.
#
# </details>
#
# Why do we care more about the momentum than about the mass? A wave can grow without changing its
# mass, upwards in one place and downwards in another. But the momentum is a sum of *squares*, in
# which nothing can cancel. A tall, wide hump would make $\int u^2\,dx$ too large, and a tall, narrow
# spike would make $\int u_{xx}^2\,dx$ too large. So the momentum limits the height, as
# [lesson 04](04_seminorm_equivalence.ipynb) will prove.
#
# ## The paper's equation
#
# <!-- slide: The paper's equation has two dimensions and a power -->
#
# <!-- point: With $\Delta = \partial_x^2 + \partial_y^2$, $\mathbb{L} = \partial_x + \partial_y$ and an integer $p \ge 1$: -->
#
# The paper works on a periodic rectangle, and allows any integer power $p \ge 1$ in the nonlinear
# term. With the Laplacian $\Delta = \partial_x^2 + \partial_y^2$ and with
# $\mathbb{L} = \partial_x + \partial_y$, its **generalized Rosenau-KdV (GR-KdV) equation** is
#
# $$
# u_t + \Delta^2 u_t + \Delta u_x + (1 + u^p)\,\mathbb{L}u = 0.
# $$
#
# <!-- point: The same two rules conserve the mass, and the momentum -->
#
# If $u$ does not depend on $y$, and $p = 1$, this is equation (1). The same two rules show that it conserves the
# mass, and the momentum
#
# $$
# \mathcal{P} = \iint \big(u^2 + (\Delta u)^2\big)\,dx\,dy.
# $$
#
# Some sources write the nonlinear term as $(u^p)_x$. Take care:
# $(u^3)_x = 3u^2u_x$ corresponds to our $p = 2$, apart from the factor 3.
#
# <!-- skip -->
#
# ## Exercises
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 1.1 (pencil, warm-up).** Which modes of the linearized equation stand still, and
# which travel to the left? What happens to the phase speed of very short waves?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Cancel $k$ in $\omega/k$ and look at the sign of the numerator.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The phase speed is $(1 - k^2)/(1 + k^4)$. It is zero for $k = \pm 1$ and negative for all shorter
# waves. For large $k$ it behaves like $-1/k^2$, so very short waves hardly move.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 1.2 (computer).** Return the momentum of the one-dimensional grid values `u`.
# `grid.derivative` and `grid.integral` will help.
#
# </div>


# %% tags=["exercise"]
def momentum(grid, u):
    """Return the integral of u^2 + u_xx^2."""
    raise NotImplementedError  # replace this line with your code


check("1.2", momentum)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Square the second derivative, point by point, before you integrate.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def momentum(grid, u):
#     return grid.integral(u**2 + grid.derivative(u, 2) ** 2)
# ```
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 1.3 (computer).** A packet of waves with wavenumbers near $k$ moves at the *group
# speed* $d\omega/dk$. Return it, for an array of wavenumbers of either sign.
#
# </div>


# %% tags=["exercise"]
def group_speed(k):
    """Return d omega / dk for an array of wavenumbers."""
    raise NotImplementedError  # replace this line with your code


check("1.3", group_speed)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Use the quotient rule.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def group_speed(k):
#     return ((1 - 3 * k**2) * (1 + k**4) - 4 * k**3 * (k - k**3)) / (1 + k**4) ** 2
# ```
#
# At $k = 1$ the group speed is $-1$, although the phase speed is zero.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: a wave of another equation -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 1.4 (computer, main).** For given $a > 0$ and $b > 0$, derive a solitary wave of
#
# $$
# u_t + u_{xxxxt} + a\,u_{xxx} + u_x + b\,u^2u_x = 0.
# $$
#
# Try $A \operatorname{sech}^m(\kappa(x - ct))$. Find $m$ first, and then the three conditions for
# $\kappa$, $c$ and $A$. Return the wave as a function `wave(x, t)` of an array `x` and a time `t`.
#
# </div>
#
# <!-- skip -->


# %% tags=["exercise"]
def cubic_wave(a, b):
    """Return a function wave(x, t), whose crest is at x = 0 when t = 0."""
    raise NotImplementedError  # replace this line with your code


check("1.4", cubic_wave)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# When you integrate once, $b\,\phi^2\phi'$ becomes $b\,\phi^3/3$. The highest power of $S$ in this
# term must equal the highest power in $\phi''''$. Use equation (3) twice, and start with the middle
# one of the three powers. Take the root $c$ that makes $\kappa^2$ positive.
# In the code, define `wave` inside `cubic_wave`, and end with `return wave`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Integrating once gives $(1 - c)\phi + a\phi'' - c\phi'''' + b\phi^3/3 = 0$. The highest powers match
# if $3m = m + 4$, so $m = 2$. Then $\phi'' = A\kappa^2(4S^2 - 6S^4)$ and
# $\phi'''' = A\kappa^4(16S^2 - 120S^4 + 120S^6)$.
#
# | Power | Condition | Result |
# |---|---|---|
# | $S^4$ | $-6a\kappa^2 + 120\,c\,\kappa^4 = 0$ | $\kappa^2 = a/(20c)$ |
# | $S^2$ | $1 - c + 4a\kappa^2 - 16\,c\,\kappa^4 = 0$ | $c\,(c - 1) = 4a^2/25$ |
# | $S^6$ | $-120\,c\,\kappa^4 + bA^2/3 = 0$ | $A^2 = 360\,c\,\kappa^4/b$ |
#
# ```python
# def cubic_wave(a, b):
#     c = (1 + np.sqrt(1 + 16 * a**2 / 25)) / 2
#     kappa = np.sqrt(a / (20 * c))
#     A = np.sqrt(360 * c * kappa**4 / b)
#
#     def wave(x, t):
#         return A / np.cosh(kappa * (x - c * t)) ** 2
#
#     return wave
# ```
#
# Either sign of $A$ will do: if $u$ solves this equation, so does $-u$.
#
# </details>

# %% [markdown]
# The next cell hands your wave to the solver, and draws it at four times. If the wave is right, the
# solver must follow your formula. Change `height = 1` to `height = 1.3`, so that the run starts from a
# hump that is too tall. Does it sink back to your wave?

# %% tags=["payoff"]
if solved("1.4", cubic_wave):
    a, b = 1.5, 2
    height = 1
    my_wave = cubic_wave(a, b)
    cubic = rk.Equation(p=2, kdv=a, nonlinear=b)
    trip = rk.solve(cubic, grid, height * my_wave(x, 0), dt=0.05, t_end=36, save_every=240)
    fig, ax = plt.subplots(figsize=(7, 3.3))
    for t, u in zip(trip.times, trip.states, strict=True):
        ax.plot(x, u, linewidth=3, label=f"$t = {t:g}$")
        ax.plot(x, my_wave(x, t), "k--", linewidth=1)
    ax.set(
        xlabel="$x$", ylabel="$u$", xlim=(-20, 80), title="The solver, and your formula (dashed)"
    )
    ax.legend(loc="upper right")
    show(fig, "The simulated wave at several times, with your formula drawn over it.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# No. It grows taller still, and runs ahead of your wave. It sheds a tail of ripples, and settles into
# another solitary wave, which your formula does not describe.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - The nonlinear term steepens a wave, and the higher derivatives disperse it. In a solitary wave the
#   two effects balance.
# - To derive such a wave, try a power of sech, and make each power cancel.
# - The term $u_{xxxxt}$ keeps all frequencies small, so the equation is not stiff.
# - Mass and momentum are conserved. The proof uses integration by parts and the chain rule.
#
# <!-- show -->
#
# **Still open.** Do those two rules still hold on a grid? First we need derivatives of grid values,
# which are the subject of [lesson 02](02_differentiation_matrices.ipynb).
#
# <!-- skip -->
#
# ## Further reading
#
# - P. Rosenau, *Dynamics of dense discrete systems: High order effects*, 1988: where the equation
#   comes from.
# - N. J. Zabusky and M. D. Kruskal, *Interaction of "solitons" in a collisionless plasma and the
#   recurrence of initial states*, 1965: the computation that gave solitons their name.
