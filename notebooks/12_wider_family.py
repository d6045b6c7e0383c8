# %% [markdown]
# # 12. The wider family
#
# So far we have studied one equation and one wave. The paper closes by saying that its method
# carries over to related equations. **Does the scheme serve a whole family of equations, and what
# do their waves do when they meet?**
#
# **You will be able to** compute solitary waves throughout the family, even where no formula is
# known. On the way you let two of them collide.
#
# **Builds on** the solitary wave of [lesson 01](01_the_equation.ipynb) and the scheme of
# [lesson 06](06_building_the_scheme.ipynb).
#
# **Time:** about 105 minutes for the core and the main exercise, 12.4; 3½ hours for all.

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

from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import movie, show, space_time, use_style
from rkdv_helpers.widgets import choice, explore

use_style()

# %% [markdown]
# ## Six coefficients
#
# <!-- slide: One family, from KdV to Rosenau-KdV -->
#
# We give each term a coefficient, and add two more terms:
#
# $$
# \begin{aligned}
# &u_t - m_2\,u_{xxt} + m_4\,u_{xxxxt} + \beta\,u_{xxx} \\
# &\quad - \gamma\,u_{xxxxx} + (\eta + \nu\,u^p)\,u_x = 0.
# \end{aligned}
# \tag{1}
# $$
#
# `rk.Equation` takes the power `p` and these six coefficients. Its defaults give the paper's
# equation. The name `rlw` stands for "regularized long wave".
#
# | Symbol | Argument | Default |
# |---|---|---|
# | $m_2$, $\gamma$ | `rlw`, `kawahara` | 0 |
# | $m_4$, $\beta$ | `rosenau`, `kdv` | 1 |
# | $\eta$, $\nu$ | `advection`, `nonlinear` | 1 |
#
# The term in $m_4$ is due to Rosenau (1986, 1988). With $m_4 = 0$, we find two older equations.
# `Equation(rosenau=0, advection=0, nonlinear=6)` is the Korteweg-de Vries (KdV) equation.
# `Equation(rosenau=0, rlw=1, kdv=0)` is the equation of Benjamin, Bona and Mahony (1972), or BBM.
#
# <!-- point: The defaults of `rk.Equation`, with the power $p = 1$, give Rosenau-KdV. -->
#
# <!-- point: KdV has $m_2 = m_4 = \eta = 0$. Benjamin-Bona-Mahony (BBM) has $m_2 = 1$, $m_4 = \beta = 0$. -->
#
# <!-- slide: Each member has a momentum, and the scheme keeps it -->
#
# <!-- show -->
#
# Multiply the equation by $u$ and integrate, as in lesson 01. Only the terms with a time derivative
# remain, so every member keeps the momentum
#
# $$
# \mathcal{P} = \int \big(u^2 + m_2\,u_x^2 + m_4\,u_{xx}^2\big)\,dx.
# $$
#
# <!-- show -->
#
# The scheme hardly changes. Its matrix $M$ becomes $I - m_2\mathbb{A} + m_4\mathbb{A}^2$, where
# $\mathbb{A}$ is the spectral second derivative. The other terms still form an antisymmetric
# matrix.
#
# <!-- show -->
#
# If $m_2$ and $m_4$ are not negative, then $M$ is positive definite. So each step has exactly one
# solution, and it keeps the momentum.
#
# The error estimate also needs a bound on the height. The momentum gives one only if it contains
# $u_x$ or $u_{xx}$. For KdV it contains neither. On that equation the paper's step can even be
# unstable, as [lesson 16](16_stability.ipynb) shows.
#
# Let us try four members. Each has a solitary wave with a formula, which `rk.solitary_wave` knows.
# We run it to $t = 10$ with two step sizes.
#
# <!-- slide: The same scheme is of second order on each -->
#
# <!-- point: Each member's exact solitary wave, run to $t = 10$ with the steps 0.1 and 0.05. -->
#
# <!-- point: Rosenau-RLW has $m_2 = 1$ and $\beta = 0$. Rosenau-Kawahara has $\gamma = 1$. -->
#
# <!-- point: Each run keeps its own momentum to round-off. -->

# %%
family = {
    "Rosenau-KdV": rk.Equation(),
    "Rosenau-RLW": rk.Equation(rlw=1, kdv=0),
    "Rosenau-Kawahara": rk.Equation(kawahara=1),
    "Rosenau-KdV, p = 2": rk.Equation(p=2),
}
grid = rk.Grid(bounds=[(-100, 100)], n=384)
(x,) = grid.coords

# %% tags=["result"]
print(f"{'equation':20}{'height':>8}{'speed':>8}{'order':>8}")
orders, drifts = [], []
for name, equation in family.items():
    wave = rk.solitary_wave(equation)
    runs = [rk.solve(equation, grid, wave(x), dt=tau, t_end=10) for tau in (0.1, 0.05)]
    errors = [np.abs(run.final - wave(x, run.times[-1])).max() for run in runs]
    orders.append(np.log2(errors[0] / errors[1]))
    drifts += [run.momentum[-1] / run.momentum[0] - 1 for run in runs]
    print(f"{name:20}{wave.amplitude:8.3f}{wave.speed:8.3f}{orders[-1]:8.2f}")
confirm("largest relative change in momentum", drifts, below=1e-12)

# %% tags=["guard"]
# Test the order.
with claim("the scheme is of second order on each equation"):
    assert np.allclose(orders, 2, atol=0.07), f"the orders {np.round(orders, 2)}"

# %% [markdown]
# The scheme is of second order on each equation, and it keeps each momentum to round-off.
#
# ## Waves without a formula
#
# KdV and BBM have a formula for every speed, but our four equations have one for a single speed
# only. For a collision we need two waves of the same equation, so we must compute the others.
#
# <!-- slide: The profile of a travelling wave -->
#
# <!-- point: Put $u = \phi(x - ct)$, for a wave of speed $c$, and integrate once: -->
#
# A wave of speed $c$ has the form $u = \phi(x - ct)$. Put this into equation (1), and integrate
# once. Since the *profile* $\phi$ vanishes far away, we get
#
# $$
# \begin{gathered}
# (c - \eta)\,\phi - a\,\phi'' + b\,\phi'''' = \frac{\nu\,\phi^{p+1}}{p+1}, \\[1ex]
# a = \beta + c\,m_2, \quad b = \gamma + c\,m_4.
# \end{gathered}
# \tag{2}
# $$
#
# <!-- show -->
#
# For Rosenau-KdV, this reads $G\phi = \phi^2/2$. Here $G$ is the linear operator that multiplies
# the Fourier mode of wavenumber $k$ by
#
# $$
# G(k) = c - 1 + k^2 + c\,k^4.
# $$
#
# For $c > 1$ this factor is positive, so we can divide by it.
#
# <!-- slide: Petviashvili's iteration -->
#
# <!-- point: Repeating $\phi \leftarrow G^{-1}\phi^2/2$ fails: $\lambda$ times the wave becomes $\lambda^2$ times the wave. -->
#
# It is tempting to start from a guess and repeat $\phi \leftarrow G^{-1}\phi^2/2$. But suppose that
# the guess is $\lambda$ times the true wave. The next one is then $\lambda^2$ times the wave. So a
# guess that is too tall grows without limit, and one that is too low shrinks to zero.
#
# <!-- show -->
#
# *Petviashvili's iteration* measures the wrong height and corrects it. It compares the two sides of
# the equation by their inner products with $\phi$:
#
# $$
# s = \frac{\langle G\phi, \phi\rangle_h}{\langle \phi^2/2, \phi\rangle_h}, \qquad
# \phi \leftarrow s^2\,G^{-1}\frac{\phi^2}{2}.
# $$
#
# <!-- show -->
#
# For $\lambda$ times the wave, the numerator of $s$ gains a factor $\lambda^2$ and the denominator
# a factor $\lambda^3$. So $s = 1/\lambda$, and the factor $s^2$ cancels the unwanted $\lambda^2$.
# For the true wave, $s = 1$ and nothing changes.
#
# In the code, `grid.apply(G, phi)` multiplies each Fourier mode of `phi` by `G`. The wave stays
# centred where the first guess is.
#
# <!-- slide: The iteration in code -->
#
# <!-- point: `grid.apply(G, phi)` multiplies each Fourier mode of `phi` by `G`. -->


# %% tags=["method"]
def profile(grid, c, centre=0):
    (x,) = grid.coords
    k = grid.wavenumbers()
    G = c - 1 + k**2 + c * k**4
    phi = np.exp(-(((x - centre) / 5) ** 2))
    for _ in range(100):
        s = grid.inner(grid.apply(G, phi), phi) / grid.inner(phi**2 / 2, phi)
        phi = s**2 * grid.apply(1 / G, phi**2 / 2)
    return phi


# %%
known = rk.solitary_wave(rk.Equation())
confirm("difference from the formula", profile(grid, known.speed) - known(x), below=1e-12)

# %% [markdown]
# At the one speed for which we have a formula, the iteration finds the same wave. Here are two
# more.
#
# <!-- slide: Faster waves are taller -->
#
# <!-- point: Only the lowest of these three has a known formula. -->

# %% tags=["drawing"]
# Draw the profiles of three speeds.
fig, ax = plt.subplots(figsize=(6, 3.3))
for c, style in [(2, "-"), (1.3, "--"), (known.speed, ":")]:
    ax.plot(x, profile(grid, c), style, label=f"$c$ = {c:.3g}")
ax.set(xlabel="$x$", ylabel=r"$\phi$", xlim=(-20, 20))
ax.legend()
show(fig, "Three solitary waves of Rosenau-KdV. The faster a wave is, the taller it is.")

# %% [markdown]
# ## An overtaking collision
#
# In the opening film of [lesson 00](00_start_here.ipynb), a tall wave overtook a low one, and both
# came out again. In the KdV equation more is true. There such a collision is *elastic*: both waves
# come out exactly as they went in, and nothing else is left. That is why Zabusky and Kruskal (1965)
# named those waves *solitons*. Is the collision elastic here too?
#
# The answer may lie in differences too small for that film, so we use `rk.Gauss(4)`, a scheme of
# order 8 that [lesson 13](13_higher_order.ipynb) builds. We put a wave of speed 2 behind one of
# speed 1.3. Each wave is given by its speed and its starting point.
#
# <!-- slide: Is an overtaking collision elastic? -->
#
# <!-- point: In an *elastic* collision, both waves come out unchanged and leave nothing behind. -->
#
# <!-- point: The speeds are 2 and 1.3, and the picture moves at their mean speed. -->


# %%
tau = 0.5


def run_waves(waves, grid=grid, tau=tau):
    u0 = sum(profile(grid, c, centre) for c, centre in waves)
    return rk.solve(rk.Equation(), grid, u0, tau, t_end=110, scheme=rk.Gauss(4), save_every=2)


fast, slow = (2.0, 30), (1.3, 65)
collision = run_waves([fast, slow])


# %% tags=["drawing"]
# Draw the collision in a frame that moves at the mean speed.
def seen_from(run, speed, start):
    """Return the run in a frame whose origin lies at start + speed * t."""
    moved = [
        grid.apply(np.exp(1j * grid.wavenumbers() * (start + speed * t)), u)
        for t, u in zip(run.times, run.states, strict=True)
    ]
    return rk.Run(run.equation, grid, run.times, np.array(moved))


mean_speed, mean_start = np.mean([fast, slow], axis=0)
fig, ax = plt.subplots(figsize=(6, 3.6))
space_time(ax, seen_from(collision, mean_speed, mean_start))
ax.set(xlabel=f"$x - {mean_start:g} - {mean_speed:g}\\,t$", xlim=(x[0] / 2, x[-1] / 2))
show(fig, "The fast wave overtakes the slow one. Both survive, but their paths are displaced.")

# %% [markdown]
# The picture moves along at the mean speed, so the slow wave seems to go backwards. The two crests
# merge into one, and part again. The collision displaces their paths: the fast wave is pushed ahead,
# and the slow one is set back.
#
# Apart from that, nothing seems to have changed. So we magnify the run, and play it as a film that
# moves at the slow wave's speed. It shows only the values between $-0.03$ and $0.03$, so each wave
# appears as two steep walls, with its crest far above. As a *control*, we also run each wave alone,
# and add the two results. Compare the left halves of the two panels, once the waves have met.
#
# <!-- slide: Magnified, the collision leaves a wake -->

# %%
fast_alone, slow_alone = run_waves([fast]), run_waves([slow])
control = rk.Run(None, grid, collision.times, fast_alone.states + slow_alone.states)

# %% tags=["drawing"]
# Play the collision above the control, magnified, in the frame of the slow wave.
movie(
    {"collision": seen_from(collision, *slow), "control": seen_from(control, *slow)},
    "The feet of the two waves, magnified. Only the collision leaves ripples behind.",
    u_range=(-0.03, 0.03),
    still=collision.times[-1],
    xlabel=f"$x - {slow[1]:g} - {slow[0]:g}\\,t$",
)

# %% [markdown]
# <!-- point: The control is the sum of two runs, each with one wave alone. The crests lie far above the top. -->
#
# The collision leaves a *wake* of ripples, which the control lacks. (The dips beside the fast wave
# are part of its profile, so both panels have them.) Does the wake belong to the equation, or to our
# method? We try to make it go away, with a shorter step, a finer grid and a longer box. Each time we
# measure its height in the film's last frame, between $-100$ and $-40$.
#
# <!-- slide: Try to make the wake go away -->
#
# <!-- point: We measure the wake's height well behind the slow wave. -->
#
# <!-- point: A numerical error would shrink with a shorter step, a finer grid or a longer box. The wake does not. -->
#
# <!-- point: So this collision is nearly, but not exactly, elastic. -->

# %%
(left, right), N = grid.bounds[0], grid.size
trials = {
    "as above": collision,
    "half the step": run_waves([fast, slow], tau=tau / 2),
    "twice the points": run_waves([fast, slow], rk.Grid(grid.bounds, 2 * N)),
    "twice the box": run_waves([fast, slow], rk.Grid([(left, 2 * right - left)], 2 * N)),
}


# %% tags=["drawing", "result"]
# Print the height of each wake. Test that they agree, and that the control has none.
def wake_height(run):
    """Return the largest |u| from 40 to 100 units behind where the slow wave would be alone."""
    (x,), (length,), (c, start) = run.grid.coords, run.grid.lengths, slow
    distance = (start + c * run.times[-1] - x) % length
    return np.abs(run.final[(distance > 40) & (distance < 100)]).max()


wakes = {name: wake_height(run) for name, run in trials.items()}
for name, height in wakes.items():
    print(f"{name:18}height of the wake {height:.4f}")
with claim("the collision leaves a wake of ripples, which the control lacks"):
    assert wakes["as above"] > 1e-3, f"a wake of height {wakes['as above']:.1e}"
    assert wake_height(control) < 1e-5, f"a height of {wake_height(control):.1e} in the control"
with claim("the wake does not change, so it belongs to the equation"):
    differences = {
        "half the step": np.abs(trials["half the step"].final - collision.final).max(),
        "twice the points": np.abs(trials["twice the points"].final[::2] - collision.final).max(),
        "twice the box": abs(wakes["twice the box"] - wakes["as above"]),
    }
    for name, difference in differences.items():
        assert difference < 1e-5, f"a change of {difference:.1e} with {name}"

# %% [markdown]
# The wake does not change, so it belongs to the equation. **This collision is nearly, but not
# exactly, elastic.**
#
# **Try it.** Change `(1.3, 65)` to `(1.7, 50)`, and choose Run All. The two speeds are now much
# closer. Do the crests still merge into one, and what becomes of the wake?
#
# <details>
# <summary>Answer</summary>
#
# No, there are two crests at all times. The rear one shrinks while the front one grows, until the
# waves have exchanged their roles. They still leave a wake. Its ripples are longer, and its measured
# height is 0.019 instead of 0.014.
#
# </details>
#
# <!-- skip -->
#
# **A place to pause.** What remains of the core is Exercise 12.4, which finds the waves of the whole
# family.
#
# ## Where the formula comes from (optional)
#
# Try $\phi = A\,S^q$ in equation (2), with $S = \operatorname{sech}\kappa(x - ct)$. Two derivatives
# give $(S^q)'' = \kappa^2\big(q^2S^q - q(q+1)S^{q+2}\big)$. So the highest power in $\phi''''$ is
# $S^{q+4}$, and it can cancel $\phi^{p+1}$ if $q = 4/p$. The coefficients of $S^{q+2}$, $S^q$ and
# $S^{q+4}$ must each vanish. With $r = q^2 + (q+2)^2$, this gives
#
# $$
# \begin{gathered}
# \kappa^2 = \frac{a}{rb}, \quad (c - \eta)\,b = \Big(\frac{q(q+2)\,a}{r}\Big)^2, \\[1ex]
# \frac{\nu A^p}{p+1} = q(q+1)(q+2)(q+3)\,b\,\kappa^4.
# \end{gathered}
# $$
#
# The second condition is a quadratic equation for $c$, which is why the speed is not free. We need
# a root with $a/b > 0$, so that $\kappa$ is real. For our four equations it is the larger root.
# These formulas give the waves of `rk.solitary_wave`.


# %%
def wave_parameters(eq):
    q = 4 / eq.p
    r = q**2 + (q + 2) ** 2
    speed = np.polynomial.Polynomial([0, 1])  # the unknown c
    a, b = eq.kdv + speed * eq.rlw, eq.kawahara + speed * eq.rosenau
    c = max(((speed - eq.advection) * b - (q * (q + 2) * a / r) ** 2).roots())
    kappa = np.sqrt(a(c) / (r * b(c)))
    A_to_p = (eq.p + 1) * q * (q + 1) * (q + 2) * (q + 3) * b(c) * kappa**4 / eq.nonlinear
    return A_to_p ** (1 / eq.p), kappa, c


with claim("these formulas give the waves of rk.solitary_wave"):
    for equation in family.values():
        wave = rk.solitary_wave(equation)
        packaged = wave.amplitude, wave.wavenumber, wave.speed
        ours = np.array(wave_parameters(equation))
        assert np.allclose(ours, packaged, rtol=1e-12, atol=0), f"differences of {ours - packaged}"

# %% [markdown]
# ## Waves from other data (optional)
#
# Solitary waves matter because they arise by themselves, as the film of lesson 01 showed. A broad
# hump steepens, and then breaks into a train of waves. They line up by height, since taller waves
# are faster.
#
# <!-- slide: A hump sorts itself into waves -->
#
# <!-- point: Taller waves are faster, so they line up by height. -->

# %%
u0 = np.exp(-(((x + 50) / 12) ** 2))
hump = rk.solve(rk.Equation(), grid, u0, dt=0.1, t_end=85, save_every=5)

# %% tags=["drawing"]
# Draw the hump at the start and at the end.
fig, ax = plt.subplots(figsize=(7, 3.2))
ax.plot(x, u0, "k--", label="$t = 0$")
ax.plot(x, hump.final, label=f"$t = {hump.times[-1]:g}$")
ax.set(xlabel="$x$", ylabel="$u$")
ax.legend(loc="upper left")
show(fig, "A broad hump splits into a train of waves, with the tallest in front.")
with claim("a broad hump steepens, and then breaks into a train of waves. They line up by height"):
    u = hump.final
    crests = u[(u > np.roll(u, 1)) & (u > np.roll(u, -1)) & (u > 0.2)]
    assert len(crests) == 3 and np.all(np.diff(crests) > 0), f"the heights {crests.round(2)}"

# %% [markdown]
# The next figure starts with another hump. Predict what becomes of a dip, which is slower than its
# surroundings, because the local speed is $1 + u$. Will it break into solitary waves too? Choose it
# from the list to find out. To try your own data, add it to `shapes` and run both cells again.
#
# <!-- slide: This is a hump. What becomes of a dip? -->

# %%
shapes = {
    "hump": lambda x: np.exp(-((x / 8) ** 2)),
    "dip": lambda x: -np.exp(-((x / 8) ** 2)),
    "sine": lambda x: np.sin(np.pi * x / 25),
}


# %% tags=["drawing"]
# Draw a run of the chosen equation and initial data.
def play(equation, shape):
    box = rk.Grid(bounds=[(-50, 50)], n=256)
    return rk.solve(equation, box, shapes[shape], dt=0.1, t_end=30, save_every=4)


def draw_playground(name, shape):
    fig, ax = plt.subplots(figsize=(6, 3.6))
    space_time(ax, play(family[name], shape))
    show(fig, "The chosen run in space and time. Steeper bands belong to slower waves.")


explore(draw_playground, name=choice("equation", family), shape=choice("initial data", shapes))
with claim("their crests are no solitary waves: they move more slowly than 1"):
    dip = play(rk.Equation(), "dip")
    earlier, last = dip.grid.coords[0][dip.states[[-16, -1]].argmax(axis=1)]
    pace = abs(last - earlier) / (dip.times[-1] - dip.times[-16])
    assert dip.final.max() > 0.1, f"a tallest crest of {dip.final.max():.2f}"
    assert pace < 0.9, f"the speed {pace:.2f}"

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The dip spreads out, and sheds ripples from its rear edge. Their crests are no solitary waves:
# they move more slowly than 1, and a solitary wave needs $c > 1$.
#
# </details>
#
# <!-- step -->
#
# <!-- point: It sheds ripples. Their crests are slower than 1, so they are no solitary waves. -->
#
# <!-- skip -->
#
# ## Exercises

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 12.1 (pencil, warm-up).** Show that if $u$ solves the equation with $\nu = 1$, then a
# multiple of $u$ solves it for any $\nu > 0$. What does that mean for the speed and width of the
# wave?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Try $v = \lambda u$. All terms but one are linear.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# We need $\nu\,v^p = u^p$, so $\lambda = \nu^{-1/p}$. Only the height depends on $\nu$; the speed
# and the width do not.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 12.2 (computer).** Return the frequency $\omega(k)$ of a small wave
# $e^{i(kx - \omega t)}$ in equation (1), for $m_4 = \eta = 1$. Which coefficient makes it
# unbounded?
#
# </div>


# %% tags=["exercise"]
def frequency(k, rlw, kdv, kawahara):
    """Return omega for an array of wavenumbers."""
    raise NotImplementedError  # replace this line with your code


check("12.2", frequency)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Replace $\partial_x$ by $ik$ and $\partial_t$ by $-i\omega$. Take care with $(ik)^3$ and $(ik)^5$.
# Every $i$ cancels, so your formula should be real.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def frequency(k, rlw, kdv, kawahara):
#     return (k - kdv * k**3 - kawahara * k**5) / (1 + rlw * k**2 + k**4)
# ```
#
# With $\gamma \ne 0$ the frequency grows like $-\gamma k$, so short waves travel at the speed
# $-\gamma$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 12.3 (computer, after the optional sections).** Are the hump's crests really solitary
# waves? To find out, we must measure a crest that lies between grid points. Return the height of
# the parabola through three neighbouring values, of which the middle one is the largest.
#
# </div>


# %% tags=["exercise"]
def crest_height(left, middle, right):
    """Return the maximum of the parabola through three equally spaced values."""
    raise NotImplementedError  # replace this line with your code


check("12.3", crest_height)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The parabola is $\text{middle} + Bz + Cz^2$ for $z = -1, 0, 1$. Find its vertex.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def crest_height(left, middle, right):
#     B, C = (right - left) / 2, (left - 2 * middle + right) / 2
#     return middle - B**2 / (4 * C)
# ```
#
# The vertex lies at $z = -B/(2C)$, which the next exercise needs.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 12.3b (computer, after Exercise 12.3).** Return the mean speed of the tallest crest,
# from the first of the given `states` to the last. Locate it by the vertex of the same parabola. It
# may move either way and cross the ends of the box, but it moves less than half the box between
# states.
#
# Apply this to the last ten time units of `hump`. Does the solitary wave of the same height have
# this speed?
#
# </div>


# %% tags=["exercise"]
def crest_speed(grid, times, states):
    """Return the distance that the tallest crest travels, divided by the time taken."""
    raise NotImplementedError  # replace this line with your code


check("12.3b", crest_speed)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Take the neighbours' indices modulo $N$. `np.unwrap(positions, period=grid.lengths[0])` removes
# the jumps. The states of `hump` are half a time unit apart. To find the $c$ for which
# `profile(grid, c)` has a given height, use `scipy.optimize.brentq` between 1.1 and 3.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def crest_speed(grid, times, states):
#     positions = []
#     for u in states:
#         j = u.argmax()
#         left, middle, right = u[j - 1], u[j], u[(j + 1) % grid.size]
#         z = (left - right) / (2 * (left - 2 * middle + right))
#         positions.append(grid.coords[0][j] + z * grid.h[0])
#     path = np.unwrap(positions, period=grid.lengths[0])
#     return (path[-1] - path[0]) / (times[-1] - times[0])
# ```
#
# ```python
# from scipy.optimize import brentq
# from scipy.signal import resample
#
# height = resample(hump.final, 16 * grid.size).max()  # or crest_height, from Exercise 12.3
# c = brentq(lambda c: profile(grid, c).max() - height, 1.1, 3)
# speed = crest_speed(grid, hump.times[-21:], hump.states[-21:])
# print(f"the crest's speed {speed:.3f}, the solitary wave's {c:.3f}")
# assert abs(speed / c - 1) < 0.003
# ```
#
# The speeds agree to a fraction of a per cent, so the leading crest travels as the solitary wave of
# its height does. Positions rounded to the grid could be off by 3 per cent of the distance.
#
# </details>

# %% [markdown]
# <!-- slide: Exercise: the waves of the whole family -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 12.4 (computer, main).** Write Petviashvili's iteration for the whole family: any power
# $p$ and all six coefficients, with $\nu > 0$. Return the solitary wave of speed $c$, with its
# crest at $x = 0$, the middle of the grid.
#
# 1. Derive $G$ from equation (2). You may assume that $G > 0$.
# 2. Find the new $s$, and the power of it that corrects a wrong height.
# 3. Iterate until $\phi$ is accurate to $10^{-8}$. It is enough to stop when no value changes by
#    more than $10^{-10}$.
#
# Then compare with `rk.solitary_wave(equation, speed=c)(x)` on our `grid`, for KdV with $c = 0.25$
# and BBM with $c = 1.3$. Expect about nine digits. A narrower wave would need a finer grid.
#
# </div>


# %% tags=["exercise"]
def wave_profile(equation, grid, c):
    """Return the grid values of the solitary wave of speed c."""
    raise NotImplementedError  # replace this line with your code


check("12.4", wave_profile)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The coefficients are attributes, such as `equation.rlw`. For $\lambda$ times the wave, the plain
# iteration returns $\lambda^{p+1}$ times the wave. What is $s$ then?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Here $G(k) = c - \eta + ak^2 + bk^4$. For $\lambda$ times the wave, $s = \lambda^{-p}$, so the
# factor $s^{(p+1)/p}$ cancels $\lambda^{p+1}$.
#
# ```python
# def wave_profile(equation, grid, c):
#     p, k = equation.p, grid.wavenumbers()
#     a, b = equation.kdv + c * equation.rlw, equation.kawahara + c * equation.rosenau
#     G = c - equation.advection + a * k**2 + b * k**4
#     phi = np.exp(-((grid.coords[0] / 5) ** 2))
#     for _ in range(500):
#         source = equation.nonlinear * phi ** (p + 1) / (p + 1)
#         s = grid.inner(grid.apply(G, phi), phi) / grid.inner(source, phi)
#         old, phi = phi, s ** ((p + 1) / p) * grid.apply(1 / G, source)
#         if np.abs(phi - old).max() < 1e-10:
#             return phi
#     raise RuntimeError("Petviashvili's iteration did not converge")
# ```
#
# ```python
# kdv = rk.Equation(rosenau=0, advection=0, nonlinear=6)
# bbm = rk.Equation(rosenau=0, rlw=1, kdv=0)
# for equation, c in [(kdv, 0.25), (bbm, 1.3)]:
#     difference = wave_profile(equation, grid, c) - rk.solitary_wave(equation, speed=c)(x)
#     confirm("difference from the formula", difference, below=1e-8)
# ```
#
# Without fifth derivatives there is a formula for every speed, a power $2/p$ of sech. With them,
# the iteration finds the waves that the formula misses.
#
# </details>

# %% [markdown]
# <!-- skip -->
#
# With the sign of $u_{xxx}$ reversed, the iteration of Exercise 12.4 finds a wave that has a deep
# trough on either side. The solver shows whether it really keeps its shape. The dashed curve is the
# same profile, simply shifted by $ct$. You can put in other coefficients and speeds, as long as
# $G > 0$.

# %% tags=["payoff"]
if solved("12.4", wave_profile):
    member, speed = rk.Equation(kdv=-1), 1.4
    box = rk.Grid(bounds=[(-60, 60)], n=384)
    found = wave_profile(member, box, speed)
    voyage = rk.solve(member, box, found, dt=0.5, t_end=25, scheme=rk.Gauss(4), save_every=1)
    movie(
        voyage,
        "Your wave has oscillating tails, and it travels without changing its shape.",
        exact=lambda x, t: box.apply(np.exp(-1j * box.wavenumbers() * speed * t), found),
        still=15,
        xlim=(-20, 60),
    )

# %% [markdown]
# ## What you learned
#
# <!-- slide: What you learned -->
#
# - The scheme needs only a positive definite part and an antisymmetric part, so it keeps the
#   momentum of the whole family.
# - Petviashvili's iteration computes solitary waves that have no formula.
# - Two waves of Rosenau-KdV survived our collision, but they left a small wake.
# - Before you believe a small effect, try a control run, a shorter step, a finer grid and a longer
#   box.
#
# <!-- show -->
#
# **Still open.** For the collision we borrowed a better scheme. [Lesson 13](13_higher_order.ipynb)
# builds it.
#
# <!-- skip -->
#
# ## Further reading
#
# - N. J. Zabusky and M. D. Kruskal, *Interaction of "solitons" in a collisionless plasma and the
#   recurrence of initial states* (1965). The computation that discovered elastic collisions.
# - T. B. Benjamin, J. L. Bona and J. J. Mahony, *Model equations for long waves in nonlinear
#   dispersive systems* (1972). Why one might trade $u_{xxx}$ for $-u_{xxt}$.
