# %% [markdown]
# # 02. Differentiation matrices
#
# The equation of [lesson 01](01_the_equation.ipynb) contains up to four derivatives in space, but a
# computer holds only finitely many values of $u$. **How do we differentiate a list of numbers, and
# how accurate can the answer be?**
#
# **You will be able to** build a spectral matrix from its eigenvalues, and so solve a linear wave
# equation on a periodic grid.
#
# **Builds on** Fourier series, Taylor's theorem and eigenvalues.
#
# **Time:** about 120 minutes for the core and the main exercise, 2.5; 3½ hours for all.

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

from rkdv_helpers import matrices
from rkdv_helpers.checks import check, claim, solved
from rkdv_helpers.plotting import reference_slope, show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## Differences of neighbours
#
# <!-- slide: The simplest derivative uses neighbours -->
#
# Let $u$ have period $l$. We take an **even** number $N$ of points $x_j = jh$, for
# $j = 0, \dots, N - 1$, with the spacing $h = l/N$. The vector $U$ holds the values $U_j = u(x_j)$.
# Because $u$ is periodic, indices wrap around: $U_N$ means $U_0$.
#
# The oldest way to approximate a derivative is a **finite difference**, which combines neighbouring
# values. By Taylor's theorem, with $u$ and its derivatives taken at $x_j$,
#
# <!-- point: Take $N$ points $x_j = jh$ in one period $l$, with $N$ even, and values $U_j = u(x_j)$. -->
#
# $$
# \begin{aligned}
# U_{j\pm1} = u &\pm h u' + \tfrac12 h^2 u'' \\
#   &\pm \tfrac16 h^3 u''' + O(h^4).
# \end{aligned}
# $$
#
# The symbol $O(h^4)$, read "big O of $h^4$", stands for a term whose size is at most a constant
# times $h^4$ when $h$ is small. If we add the two expansions, the odd powers of $h$ cancel. Solving
# for $u''$ gives the *three-point second difference*:
#
# <!-- point: $O(h^4)$ is at most a constant times $h^4$. Add the two expansions: -->
#
# $$
# \begin{aligned}
# (B_1 U)_j &= \frac{U_{j+1} - 2U_j + U_{j-1}}{h^2} \\
#   &= u''(x_j) + O(h^2).
# \end{aligned}
# \tag{1}
# $$
#
# An error of $O(h^2)$ is said to be of *order* 2: twice as many points give a quarter of the error.
# The formula is linear in $U$, so $B_1$ is a matrix. (Its subscript names the axis. The next lesson
# adds $B_2$ for $y$.) In the code, `np.roll` shifts the ones of the identity matrix sideways.
#
# <!-- slide: A difference is a matrix -->


# %% tags=["method"]
def second_difference(N, length):
    I = np.eye(N)
    h = length / N
    return (np.roll(I, 1, axis=1) - 2 * I + np.roll(I, -1, axis=1)) / h**2


print(second_difference(6, length=6).astype(int))

# %% [markdown]
# <!-- point: Each row holds $1, -2, 1$, divided by $h^2$, and wraps around at the ends. -->
#
# <!-- point: A **spectral** method uses all the points: it differentiates a sum of Fourier modes. -->
#
# The ones in the corners come from the wrap-around. A **spectral** method uses every point of the
# grid. It passes a sum of Fourier modes through the values, and differentiates that sum exactly.
#
# ## What a grid can see
#
# <!-- slide: A grid confuses short waves with longer ones -->
#
# <!-- point: **Aliasing**: with $\mu = 2\pi/l$, the modes $e^{im\mu x}$ and $e^{i(m-N)\mu x}$ agree on the grid. -->
#
# Which modes should that sum contain? With $\mu = 2\pi/l$, the Fourier modes are $e^{im\mu x}$ for
# integers $m$. Since $N\mu x_j = 2\pi j$, the modes $m$ and $m - N$ have the same value at every
# grid point. This is **aliasing**: on the grid, every mode looks like one with $|m| \le N/2$. Modes
# with the same grid values are *aliases*.
#
# The grid below has 16 points, and cannot tell the mode 18 from the mode 2. Predict which wave it
# sees for $m = 13$. Does the sine of that wave start upwards or downwards?


# %% tags=["drawing"]
# Draw a mode, and the longest mode with the same grid values.
def draw_alias(m):
    points, fine = np.arange(16) / 16, np.linspace(0, 1, 600)
    seen = (m + 7) % 16 - 7
    with claim("the modes m and m - N have the same value at every grid point"):
        gap = np.exp(2j * np.pi * m * points) - np.exp(2j * np.pi * seen * points)
        assert np.abs(gap).max() < 1e-8
    fig, axes = plt.subplots(2, 1, sharex=True, figsize=(7, 3.6))
    for ax, f in zip(axes, (np.cos, np.sin), strict=True):
        ax.plot(fine, f(2 * np.pi * m * fine), linewidth=0.8, label=f"mode {m}")
        ax.plot(fine, f(2 * np.pi * seen * fine), "--", label=f"mode {seen}")
        ax.plot(points, f(2 * np.pi * m * points), "ko", label="grid values")
        ax.set(ylabel=rf"$\{f.__name__}(m \mu x)$", ylim=(-1.2, 1.2))
    axes[1].set(xlabel="$x / l$")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    show(fig, "A cosine and a sine, and the longest waves with the same 16 grid values.")


with claim("the grid sees the mode 13 - 16 = -3"):
    angles = 2 * np.pi * np.arange(16) / 16
    assert np.abs(np.exp(13j * angles) - np.exp(-3j * angles)).max() < 1e-8

explore(draw_alias, m=slider("mode m", range(21), default=18))

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# The grid sees the mode $13 - 16 = -3$. The cosine looks like $\cos 3\mu x$, but the sine looks like
# $-\sin 3\mu x$, which starts downwards.
#
# </details>
#
# <!-- step -->
#
# <!-- point: At the **Nyquist mode** $m = N/2$, the grid sees the sawtooth $(-1)^j$ and no sine. -->
#
# Now move the slider to $m = 8$. The cosine becomes the *sawtooth*
# $(-1)^j$, the shortest wave that the grid can hold, and the sine vanishes at every grid point.
# This borderline case, $m = N/2$, is the **Nyquist mode**. (An odd $N$ has no such mode; see
# Exercise 2.4. The package accepts both kinds of grid, but we follow the paper and keep $N$ even.)
#
# ## Interpolate, then differentiate
#
# <!-- slide: The transform splits the values into modes -->
#
# <!-- point: The matrix of the **discrete Fourier transform** is unitary, $F^H F = I$: -->
#
# So a grid of $N$ points can tell only $N$ modes apart. The *discrete Fourier transform* (DFT) finds
# how much of each one is in $U$. Its matrix is
#
# $$
# F_{qj} = \frac{1}{\sqrt N}\, e^{-2\pi i qj/N}.
# $$
#
# Write $F^H$ for its conjugate transpose. Column $q$ of $F^H$ holds the grid values of the mode $q$,
# divided by $\sqrt N$. Like the modes of a Fourier series, these columns are orthonormal: $F^H F = I$.
# So $U = F^H (FU)$ is a sum of modes in exactly one way, and $FU$ lists the coefficients.
#
# <!-- point: The columns of $F^H$ are the modes, and $FU$ lists their coefficients. -->
#
# <!-- step -->
#
# <!-- point: Among aliases, choose the longest wave. For $N = 8$: $m = 0, 1, 2, 3, -4, -3, -2, -1$. -->
#
# <!-- point: Between the points, this sum of modes is the **interpolant**. The sawtooth becomes $\cos(N\mu x/2)$. -->
#
# Among aliases we choose the longest wave, with the smallest $|m|$. So column $q$ stands for the
# mode $m = q$ if $q < N/2$, and for $m = q - N$ otherwise. For $N = 8$ the list of modes is
# $0, 1, 2, 3, -4, -3, -2, -1$.
#
# If we now let $x$ run between the grid points, the same sum of modes is a smooth curve through the
# values. It is the *trigonometric interpolant*, $I_N u$. For the sawtooth, the modes $N/2$ and $-N/2$
# are equally long. We take their average, $\cos(N\mu x/2)$, which keeps the curve real.
#
# <!-- slide: The modes are the eigenvectors -->
#
# <!-- point: The **differentiation matrix** $D_s$ takes $U$ to the $s$-th derivative of its interpolant. -->
#
# <!-- point: It multiplies the mode $m$ by $(im\mu)^s$. -->
#
# <!-- point: Odd derivatives of $\cos(N\mu x/2)$ vanish on the grid: **for odd $s$ the Nyquist eigenvalue is zero.** -->
#
# The **differentiation matrix** $D_s$ takes $U$ to the $s$-th derivative of the interpolant, at the
# grid points. Differentiating $s$ times multiplies the mode $m$ by $(im\mu)^s$. So the mode is an
# eigenvector of $D_s$, and this number is its eigenvalue.
#
# The Nyquist mode is the exception. The even derivatives of $\cos(N\mu x/2)$ are cosines, and follow
# the same rule. But its odd derivatives are sines that vanish on the grid, so **for odd $s$ the
# Nyquist eigenvalue is zero**. With the eigenvalues in a diagonal matrix $\Lambda$, we get
#
# <!-- step -->
#
# <!-- point: With the eigenvalues in a diagonal matrix $\Lambda$: transform, multiply, and transform back. -->
#
# $$
# D_s = F^H \Lambda F.
# \tag{2}
# $$
#
# Read it from right to left: transform, multiply each coefficient by a number, and transform back.
# The interpolant is real, so $D_s$ is real too; `.real` below removes only round-off.
#
# <!-- slide: The code follows the formula -->
#
# In the code, `np.fft.fftfreq(N, h)` returns the list of modes $m$, divided by $l$. Multiplied by
# $2\pi$, these are the wavenumbers $k = m\mu$.


# %% tags=["method"]
def dft_matrix(N):
    return np.exp(-2j * np.pi * np.outer(range(N), range(N)) / N) / np.sqrt(N)


def eigenvalues(N, length, s):
    k = 2 * np.pi * np.fft.fftfreq(N, length / N)
    values = (1j * k) ** s
    if s % 2 == 1:
        values[N // 2] = 0  # the Nyquist mode
    return values


def spectral_matrix(N, length, s):
    F = dft_matrix(N)
    return (F.conj().T @ np.diag(eigenvalues(N, length, s)) @ F).real


# %% [markdown]
# The package's module `matrices` builds the same matrices.

# %%
N, length = 16, 5.0
D = {s: spectral_matrix(N, length, s) for s in (1, 2, 3, 4)}
grid = rk.Grid(bounds=[(0, length)], n=N)
with claim("the package's module matrices builds the same matrices"):
    for s in D:
        gap = D[s] - matrices.differentiation_matrix(grid, s)
        assert np.abs(gap).max() < 1e-12 * np.abs(D[s]).max()

# %% [markdown]
# In practice we seldom store a matrix. The *fast Fourier transform* (FFT) applies $F$ in about
# $N \log N$ operations instead of $N^2$, and that is how `grid.derivative` works. A method that
# differentiates this way, but forms products such as $u\,u_x$ point by point, is called
# *pseudo-spectral*.
#
# ## Integrating by parts
#
# Lesson 01 proved the conservation of momentum by integrating by parts. To see why our matrices can do
# the same, look at the entries of $D_1$ and $D_2$.
#
# <!-- slide: The matrices integrate by parts -->

# %% tags=["drawing"]
# Draw the entries of the first two matrices.
with claim("D_1 and D_3 are antisymmetric, while D_2 and D_4 are symmetric"):
    for s in D:
        assert np.abs(D[s].T - (-1) ** s * D[s]).max() < 1e-13 * np.abs(D[s]).max()
with claim("each of their diagonals is constant"):
    for s in D:
        assert np.abs(np.roll(D[s], (1, 1), (0, 1)) - D[s]).max() < 1e-13 * np.abs(D[s]).max()
fig, axes = plt.subplots(1, 2, figsize=(7, 3), sharey=True)
for s, ax in enumerate(axes, start=1):
    picture = ax.imshow(D[s] / np.abs(D[s]).max(), cmap="RdBu_r", vmin=-1, vmax=1)
    ax.set(xlabel="column $q$", title=f"$D_{s}$")
    ax.grid(False)
axes[0].set(ylabel="row $j$")
axes[0].locator_params(integer=True, nbins=4)
fig.colorbar(picture, ax=axes, label="entry / largest entry")
show(fig, "The first matrix is antisymmetric and the second symmetric. Each diagonal is constant.")

# %% [markdown]
# <!-- point: Transposing conjugates $(im\mu)^s$. So $D_s^T = (-1)^s D_s$: integration by parts on the grid. -->
#
# <!-- skip -->
#
# Unlike $B_1$, these matrices link even distant points. Each of their diagonals is constant, because
# all grid points are treated alike. Mirrored in its main diagonal, the first picture changes sign and
# the second stays the same. Equation (2) shows why. Since $D_s$ is real,
# $D_s^T = D_s^H = F^H \bar\Lambda F$. Conjugating $(im\mu)^s$ multiplies it by $(-1)^s$, and hence
#
# $$
# D_s^T = (-1)^s D_s.
# $$
#
# So $D_1$ and $D_3$ are **antisymmetric**, while $D_2$ and $D_4$ are **symmetric**. For any two
# vectors, $V^T (D_1 U) = -(D_1 V)^T U$. This is integration by parts on the grid.
#
# **A place to pause.** You have built $D_s$, and seen that it integrates by parts.
#
# ## How accurate is it?
#
# <!-- slide: The spectral error falls faster than any power -->
#
# Was it worth filling the whole matrix? We compare $B_1$ and $D_2$ on the function $u = e^{\sin x}$,
# whose second derivative we know.


# %%
def errors(N, peaks=1):
    x = 2 * np.pi / N * np.arange(N)
    U = np.exp(np.sin(peaks * x))
    exact = peaks**2 * (np.cos(peaks * x) ** 2 - np.sin(peaks * x)) * U
    both = second_difference(N, 2 * np.pi), spectral_matrix(N, 2 * np.pi, 2)
    return [np.abs(matrix @ U - exact).max() for matrix in both]


for n in (8, 16):
    print("N = {}: error {:.1e} with B_1, and {:.1e} with D_2".format(n, *errors(n)))

# %% tags=["drawing"]
# Draw both errors against N.
sizes = np.array([8, 12, 16, 20, 24, 28, 32, 48, 64, 96])
three_point, spectral = np.array([errors(n) for n in sizes]).T
with claim("with about 30 points only round-off is left"):
    assert errors(32)[1] < 1e-10, f"with 32 points the error of D_2 is {errors(32)[1]:.1e}"
with claim("going from 8 to 16 points divides the error of D_2 by more than 10,000"):
    gain = errors(8)[1] / errors(16)[1]
    assert gain > 1e4, f"it is divided by {gain:.2g}"
with claim("the error of B_1 falls with order 2"):
    order = np.log2(three_point[-3] / three_point[-1])
    assert abs(order - 2) < 0.05, f"order {order:.1f}"
fig, ax = plt.subplots(figsize=(6.5, 3.5))
ax.loglog(sizes, three_point, "s-", color="C1", label="three-point $B_1$")
ax.loglog(sizes, spectral, "o-", color="C0", label="spectral $D_2$")
reference_slope(ax, sizes, 4 * three_point[0], -2, "order 2")
ax.set(xlabel="$N$", ylabel="largest error in $u''$")
ax.set_xticks([8, 16, 32, 64], labels=[8, 16, 32, 64])
ax.minorticks_off()
ax.legend()
show(fig, "The three-point error falls with order 2. The spectral error plunges to round-off.")

# %% [markdown]
# <!-- point: For the smooth function $e^{\sin x}$, about 30 points bring $D_2$ down to round-off. -->
#
# The error of $B_1$ falls with order 2: twice as many points divide it by about 4. But going from 8 to
# 16 points divides the error of $D_2$ by more than 10,000. With about 30 points only round-off is
# left, and with more points it slowly grows.
#
# Such a fast fall is called **spectral accuracy**. The error comes only from the modes with
# $|m| \ge N/2$. If a periodic function is *smooth*, meaning infinitely differentiable, their
# coefficients decay faster than any power of $1/|m|$. A rougher function gains less, as
# [lesson 08a](08a_approximation.ipynb) shows.
#
# **Try it.** Change `peaks=1` to `peaks=3`, which gives $e^{\sin 3x}$, and choose Run All. How many
# points does $D_2$ need now? Then go back, and change `peaks=1` to `peaks=1.5`. Why do both matrices
# fail?
#
# <details>
# <summary>Answer</summary>
#
# With three peaks, $D_2$ needs three times as many points, about 90, to reach round-off. What counts
# is the number of points for each peak.
#
# The function $e^{\sin 1.5x}$ does not have the period $2\pi$. Its slope is $1.5$ at $x = 0$, but
# $-1.5$ at $x = 2\pi$. Both matrices wrap around, so they see a corner there, which has no second
# derivative. Their errors grow in proportion to $N$.
#
# </details>
#
# ## Do two first derivatives make a second?
#
# <!-- slide: Two first derivatives do not make a second -->
#
# In calculus, differentiating twice gives the second derivative. Our matrices share their
# eigenvectors, so multiplying them just multiplies their eigenvalues. Only the Nyquist mode can go
# wrong, so we try the sawtooth.
#
# <!-- point: A product of these matrices multiplies their eigenvalues. -->
#
# <!-- point: $D_2$ multiplies the sawtooth by $-(N\mu/2)^2$, but $D_1$ multiplies it by zero. -->

# %%
sawtooth = (-1.0) ** np.arange(N)
print(f"largest entry of D_2 U:     {np.abs(D[2] @ sawtooth).max():6.2f}")
print(f"largest entry of D_1 D_1 U: {np.abs(D[1] @ D[1] @ sawtooth).max():6.2f}")

# %% tags=["guard"]
# Test the three products.
with claim("the two matrices differ on the sawtooth, and on no other mode"):
    missing = -((N * np.pi / length) ** 2) * np.outer(sawtooth, sawtooth) / N
    assert np.abs(D[1] @ D[1] + missing - D[2]).max() < 1e-13 * np.abs(D[2]).max()
with claim("D_1 D_2 = D_3, because both sides remove the sawtooth"):
    assert np.abs(D[1] @ D[2] - D[3]).max() < 1e-13 * np.abs(D[3]).max()
with claim("D_2^2 = D_4, because both sides keep it"):
    assert np.abs(D[2] @ D[2] - D[4]).max() < 1e-13 * np.abs(D[4]).max()

# %% [markdown]
# <!-- step -->
#
# <!-- point: So $D_1^2 \ne D_2$, although $D_1 D_2 = D_3$ and $D_2^2 = D_4$. -->
#
# <!-- point: The scheme's fourth derivative is $D_2^2$, since $D_1^4$ would treat the sawtooth like a constant. -->
#
# $D_2$ multiplies the sawtooth by $-(N\mu/2)^2 = -101.06$, but $D_1$ removes it, and a second $D_1$
# cannot bring it back. So $D_1^2 \ne D_2$: the two matrices differ on the sawtooth, and on no other
# mode. On the other hand $D_1 D_2 = D_3$, because both sides
# remove the sawtooth, and $D_2^2 = D_4$, because both sides keep it. The scheme uses $D_2^2$ for the
# fourth derivative. With $D_1^4$ in its place, the roughest wave on the grid would have a zero
# fourth derivative, like a constant.
#
# ## The two second derivatives are close in size
#
# <!-- slide: The two second derivatives are close in size -->
#
# The matrices $B_1$ and $D_2$ differ greatly in accuracy, but their eigenvalues differ by a factor
# below 2.5. [Lesson 04](04_seminorm_equivalence.ipynb) uses this to compare $\|B_1U\|$ with
# $\|D_2U\|$.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Lemma 2.2 (eigenvalues).** Each mode $m$, with $|m| \le N/2$, is an eigenvector of $B_1$, $D_1$ and
# $D_2$. Its eigenvalues are $\lambda_{B_1} = -(4/h^2)\sin^2(m\pi/N)$, $\lambda_{D_2} = -(m\mu)^2$ and
# $\lambda_{D_1} = im\mu$, except that $\lambda_{D_1} = 0$ for the Nyquist mode. They obey
#
# $$
# \begin{aligned}
# 0 \le -\tfrac{4}{\pi^2}\lambda_{D_1}^2 &\le -\tfrac{4}{\pi^2}\lambda_{D_2} \\
#   &\le -\lambda_{B_1} \le -\lambda_{D_2},
# \end{aligned}
# $$
#
# and their squares obey
#
# $$
# \tfrac{16}{\pi^4}\lambda_{D_2}^2 \le \lambda_{B_1}^2 \le \lambda_{D_2}^2.
# $$
#
# </div>
#
# <!-- slide: The proof compares a sine with its angle -->
#
# <!-- point: Put $\theta = |m|\pi/N \le \pi/2$. A shift by one point multiplies the mode by $e^{\pm 2i\theta}$. So -->
#
# *Proof.* We know $\lambda_{D_1}$ and $\lambda_{D_2}$ already, and $\lambda_{D_1}^2$ is either
# $\lambda_{D_2}$ or zero. For $B_1$, put $\theta = |m|\pi/N$, which lies between 0 and $\pi/2$. A shift
# by one point multiplies the mode by $e^{2i\theta}$ in one direction, and by $e^{-2i\theta}$ in the
# other. So equation (1) multiplies it by $(2\cos 2\theta - 2)/h^2$, and
#
# $$
# \begin{aligned}
# -h^2\lambda_{B_1} &= 4\sin^2\theta, \\
# -h^2\lambda_{D_2} &= 4\theta^2.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <!-- point: Between 0 and $\pi/2$, the sine lies between two straight lines: $2\theta/\pi \le \sin\theta \le \theta$. -->
#
# <!-- point: Square once to compare the eigenvalues, and again to compare their squares. -->
#
# The sine lies above the straight line from $(0, 0)$ to $(\pi/2, 1)$, and below its tangent at
# zero: $2\theta/\pi \le \sin\theta \le \theta$. Squaring gives
# $\frac{4}{\pi^2}\theta^2 \le \sin^2\theta \le \theta^2$, which compares $\lambda_{B_1}$ with
# $\lambda_{D_2}$. Squaring again compares their squares.
#
# <!-- slide: The sawtooth is the worst case -->
#
# The picture tests the lemma. The eigenvalues computed from our matrices agree with the lemma's
# formulas, and they obey the lemma's inequalities.

# %% tags=["drawing"]
# Test Lemma 2.2, and draw the eigenvalues.
F = dft_matrix(N)
diagonals = [F @ X @ F.conj().T for X in (second_difference(N, length), D[1] @ D[1], D[2])]
b, d11, d2 = (-((length / N) ** 2) * np.diag(X).real for X in diagonals)
with claim("each mode m ... is an eigenvector of B_1, D_1 and D_2"):
    for X in diagonals:
        assert np.abs(X - np.diag(np.diag(X).real)).max() < 1e-13 * np.abs(X).max()
with claim("the eigenvalues computed from our matrices agree with the lemma's formulas"):
    assert np.abs(b - 4 * np.sin(np.arange(N) * np.pi / N) ** 2).max() < 1e-12
with claim("they obey the lemma's inequalities"):
    first_chain = [0 * b, 4 / np.pi**2 * d11, 4 / np.pi**2 * d2, b, d2]
    second_chain = [0 * b, 16 / np.pi**4 * d2**2, b**2, d2**2]
    for chain in (first_chain, second_chain):
        assert np.diff(chain, axis=0).min() > -1e-11
with claim("at the sawtooth, on the right, B_1 touches the bottom of the band"):
    assert abs(b[N // 2] / d2[N // 2] - 4 / np.pi**2) < 1e-12

m = np.arange(N // 2 + 1)
fig, ax = plt.subplots(figsize=(6.5, 3.5))
ax.fill_between(m, 4 / np.pi**2 * d2[m], d2[m], color="0.88", label="the lemma's range for $B_1$")
ax.plot(d2[m], "o-", label="$D_2$")
ax.plot(b[m], "s-", label="$B_1$")
ax.plot(d11[m], "kx", markersize=9, label="$D_1^2$")
ax.set(xlabel=f"mode $|m|$, for $N = {N}$", ylabel=r"$-h^2 \lambda$")
ax.legend()
show(fig, "In size, the three-point eigenvalues lie in a band under the spectral ones.")

# %% [markdown]
# <!-- point: The constants $4/\pi^2$ and 1 cannot be improved, and do not depend on $N$. -->
#
# For long waves, on the left, $B_1$ and $D_2$ almost agree. At the sawtooth, on the right, $B_1$
# touches the bottom of the band, so the constant $4/\pi^2$ cannot be improved. What matters most is
# that the lemma's constants **do not depend on $N$**.
#
# <!-- skip -->
#
# ## The entries of the matrix (optional)
#
# The paper and Trefethen (2000) reach $D_s$ by another route. The *cardinal function* $g_q$ is the
# interpolant that is 1 at $x_q$, and 0 at all other grid points:
#
# $$
# g_q(x) = \frac{1}{N} \sum_{m=-N/2}^{N/2} w_m\, e^{im\mu(x - x_q)}.
# $$
#
# The weights $w_m$ are 1, except that $w_{\pm N/2} = 1/2$. At a grid point $x_j$ these two half terms
# join into one, which leaves $N$ consecutive powers of $z = e^{2\pi i(j - q)/N}$. For $j = q$ each power is 1.
# Otherwise their sum is a multiple of $(z^N - 1)/(z - 1) = 0$.
#
# So $I_N u = \sum_q U_q\, g_q$, and the entries of the matrix are derivatives of the cardinal functions:
# $(D_s)_{jq} = g_q^{(s)}(x_j)$.


# %%
def cardinal(distance, N, length, s=0):
    """Return the s-th derivative of g_q where x - x_q = distance."""
    mu = 2 * np.pi / length
    total = 0
    for m in range(-N // 2, N // 2 + 1):
        w = 1 / 2 if abs(m) == N // 2 else 1
        total = total + w * (1j * m * mu) ** s * np.exp(1j * m * mu * distance)
    return total.real / N


x = length / N * np.arange(N)
with claim("the entries of the matrix are derivatives of the cardinal functions"):
    for s in D:
        gap = D[s] - cardinal(x[:, None] - x, N, length, s)
        assert np.abs(gap).max() < 1e-12 * np.abs(D[s]).max()

# %% tags=["drawing"]
# Draw an interpolant, and the scaled cardinal functions that add up to it.
fine = np.linspace(0, length, 400)
samples = np.exp(np.sin(2 * np.pi * x / length))
pieces = samples * cardinal(fine[:, None] - x, N, length)
with claim("the interpolant that is 1 at x_q, and 0 at all other grid points"):
    assert np.abs(cardinal(x[:, None] - x, N, length) - np.eye(N)).max() < 1e-13
with claim("the sum closely follows the smooth function that we sampled"):
    assert np.abs(pieces.sum(axis=1) - np.exp(np.sin(2 * np.pi * fine / length))).max() < 1e-6
q = N // 3
fig, ax = plt.subplots(figsize=(7, 3.3))
ax.plot(fine, pieces, color="0.7", linewidth=0.6)
ax.plot(fine, pieces[:, q], "C1", label=rf"one term, $U_{{{q}}}\, g_{{{q}}}$")
ax.plot(fine, pieces.sum(axis=1), "C0", label="the sum, $I_N u$")
ax.plot(x, samples, "ko", label="grid values")
ax.set(xlabel="$x$", ylabel="$u$")
ax.legend()
show(fig, "The scaled cardinal functions add up to a smooth curve through the grid values.")

# %% [markdown]
# Between the dots, the sum closely follows the smooth function that we sampled.
#
# ## Exercises
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 2.1 (pencil, warm-up).** Take $N = 8$ and $l = 2\pi$. Find $D_1 U$ and $D_2 U$ when $U$
# holds the values of (a) $\sin 3x$, (b) $\sin 7x$, (c) $\cos 4x$. Which results are exact at the
# grid points?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# First replace each function by its interpolant, the alias with $|m| \le 4$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# (a) $3\cos 3x_j$ and $-9\sin 3x_j$, both exact. (b) The grid sees $-\sin x$, which gives
# $-\cos x_j$ and $\sin x_j$; the true values are $7\cos x_j$ and $49 \sin x_j$. (c) $0$ and
# $-16(-1)^j$, both exact. Applying $D_1$ twice would give $0$, which is not.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 2.2 (computer).** Compute $D_s U$ with `np.fft`, without forming a matrix. `U` is a
# real vector with an even number of entries, and `length` is the period. Return a real vector.
#
# </div>


# %% tags=["exercise"]
def fft_derivative(U, length, s):
    """Return D_s U."""
    raise NotImplementedError  # replace this line with your code


check("2.2", fft_derivative)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Follow equation (2). `np.fft.fft` and `np.fft.ifft` apply $F$ and $F^H$, up to factors that cancel.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def fft_derivative(U, length, s):
#     N = len(U)
#     factors = (1j * np.fft.fftfreq(N, 1 / N) * 2 * np.pi / length) ** s
#     if s % 2:
#         factors[N // 2] = 0
#     return np.fft.ifft(factors * np.fft.fft(U)).real
# ```
#
# Here `np.fft.fftfreq(N, 1 / N)` lists the modes $m$, and `factors` equals the lesson's
# `eigenvalues(N, length, s)`. For odd $s$ the Nyquist term would be purely imaginary, so `.real` alone
# would remove it too. In Exercise 2.5 that shortcut fails.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 2.3 (computer).** The five-point second difference, with the error $O(h^4)$, is
# $(-U_{j+2} + 16U_{j+1} - 30U_j + 16U_{j-1} - U_{j-2})/(12h^2)$. Return its $N$ real eigenvalues, one
# for each column of $F^H$.
#
# </div>


# %% tags=["exercise"]
def five_point_eigenvalues(N, length):
    """Return the real eigenvalues for the columns q = 0, ..., N - 1."""
    raise NotImplementedError  # replace this line with your code


check("2.3", five_point_eigenvalues)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# A shift by one point multiplies column $q$ of $F^H$ by $e^{i\varphi}$, with $\varphi = 2\pi q/N$.
# Pair opposite shifts into cosines.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def five_point_eigenvalues(N, length):
#     phi = 2 * np.pi * np.arange(N) / N
#     return (32 * np.cos(phi) - 2 * np.cos(2 * phi) - 30) / (12 * (length / N) ** 2)
# ```
#
# The sawtooth, $\varphi = \pi$, gives $-16/(3h^2)$, where $D_2$ has $-\pi^2/h^2$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 2.4 (computer, extra).** Build the real matrix $D_s$ for an **odd** number $N$ of points,
# and any $s \ge 1$. First decide which modes the interpolant holds. You may use `dft_matrix`, but
# `eigenvalues` assumes an even $N$. Is $D_1^2 = D_2$ now?
#
# </div>


# %% tags=["exercise"]
def odd_matrix(N, length, s):
    """Return the N-by-N matrix D_s, for odd N."""
    raise NotImplementedError  # replace this line with your code


check("2.4", odd_matrix)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# For $N = 7$, find the longest wave for each column of $F^H$. Does any column have two that are equally
# long, as the sawtooth had? Then follow equation (2).
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The interpolant holds the $N$ modes with $|m| \le (N - 1)/2$, and no two of them are aliases. There is
# no Nyquist mode, so every eigenvalue is $(im\mu)^s$.
#
# ```python
# def odd_matrix(N, length, s):
#     k = 2 * np.pi * np.fft.fftfreq(N, length / N)
#     F = dft_matrix(N)
#     return (F.conj().T @ np.diag((1j * k) ** s) @ F).real
# ```
#
# Since the rule has no exception, $D_1^s = D_s$ for every $s$. In particular, $D_1^2 = D_2$.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: a first spectral solver -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 2.5 (computer, main).** Small waves obey $u_t + u_{xxxxt} + u_{xxx} + u_x = 0$. On a grid
# with an even number $N$ of points, this becomes
#
# $$
# (I + D_4)\,\frac{dU}{dt} + (D_3 + D_1)\,U = 0.
# $$
#
# Solve this system exactly, without time steps: return the real matrix $E$ for which
# $U(t) = E\,U(0)$. First put $U(t) = a(t)\,V$, where $V$ is a single mode, and solve for the number
# $a(t)$, with $a(0) = 1$. That is this mode's eigenvalue in $E$. You may use `eigenvalues` and
# `dft_matrix`.
#
# </div>
#
# <!-- skip -->


# %% tags=["exercise"]
def evolution_matrix(N, length, t):
    """Return the N-by-N matrix E that takes U(0) to U(t)."""
    raise NotImplementedError  # replace this line with your code


check("2.5", evolution_matrix)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Each matrix becomes a number, and you get an equation $a' = \lambda a$. So $E$ has the form of
# equation (2), with other eigenvalues. `np.exp` acts entry by entry, so apply it before `np.diag`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# Let $\lambda_s$ be a mode's eigenvalue in $D_s$. The coefficient $a$ of that mode obeys
# $(1 + \lambda_4)\,a' + (\lambda_3 + \lambda_1)\,a = 0$, so in the time $t$ it is multiplied by
# $e^{\lambda t}$, with $\lambda = -(\lambda_3 + \lambda_1)/(1 + \lambda_4)$. These factors are the
# eigenvalues of $E$.
#
# ```python
# def evolution_matrix(N, length, t):
#     d1, d3, d4 = (eigenvalues(N, length, s) for s in (1, 3, 4))
#     factors = np.exp(-(d3 + d1) / (1 + d4) * t)
#     F = dft_matrix(N)
#     return (F.conj().T @ np.diag(factors) @ F).real
# ```
#
# For $|m| < N/2$ we have $\lambda = -i\omega$, with the frequency $\omega$ of lesson 01: the grid moves
# each of these modes at exactly the right speed. The sawtooth has $\lambda = 0$, and stands still.
# Every factor has modulus 1, so no mode grows or decays, and the momentum is conserved.
#
# </details>

# %% [markdown]
# Your matrix is a complete solver. The next cell applies it again and again to a narrow hump. Which
# waves run to the left, the long ones or the short ones? Change `width = 1.5` to `width = 6`, and see
# what becomes of them.

# %% tags=["payoff"]
if solved("2.5", evolution_matrix):
    count, period, step = 256, 120, 0.25
    width = 1.5
    points, times = period / count * np.arange(count), step * np.arange(200)
    E = evolution_matrix(count, period, step)
    states = [np.exp(-(((points - period / 2) / width) ** 2))]
    for _ in times[1:]:
        states.append(E @ states[-1])
    fig, ax = plt.subplots(figsize=(7, 4))
    picture = ax.pcolormesh(points, times, states, cmap="RdBu_r", vmin=-0.3, vmax=0.3)
    ax.set(xlabel="$x$", ylabel="$t$")
    ax.grid(False)
    fig.colorbar(picture, ax=ax, label="$u$", extend="both")
    show(fig, "A narrow hump disperses into a fan of waves. Time runs upwards.")

# %% [markdown]
# <details>
# <summary>Answer</summary>
#
# Short ones, but not the very shortest. A packet of waves travels at the *group speed* $d\omega/dk$,
# which is negative where the curve $\omega(k)$ of lesson 01 falls: from $k = 0.52$ to $k = 1.93$. At the
# left edge of the fan the waves are about 6 units long, so $k \approx 1$ and $d\omega/dk \approx -1$,
# although their crests hardly move. The wide hump contains almost no such waves, and the left half of
# the fan disappears.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - The matrix $D_s$ differentiates the trigonometric interpolant. For smooth periodic functions, its
#   error falls faster than any power of $1/N$.
# - It integrates by parts, $D_s^T = (-1)^s D_s$, and its eigenvectors are the Fourier modes.
# - Odd derivatives remove the Nyquist mode, so $D_1^2 \ne D_2$.
# - The eigenvalues of $B_1$ and $D_2$ differ by a factor of at most $\pi^2/4$ (Lemma 2.2).
#
# <!-- show -->
#
# **Still open.** On a rectangle the grid values form a table, not a vector.
# [Lesson 03](03_two_dimensions.ipynb) shows how to differentiate such a table.
#
# <!-- skip -->
#
# ## Further reading
#
# - L. N. Trefethen, *Spectral Methods in MATLAB*, 2000: closed formulas for the entries of these
#   matrices, and many short programs that use them.
