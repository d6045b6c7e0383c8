# %% [markdown]
# # 03. Two dimensions
#
# [Lesson 02](02_differentiation_matrices.ipynb) differentiated a vector of values on a line. On a
# rectangle the values form a table. **How do we turn partial derivatives into matrices, and can those
# matrices still integrate by parts?**
#
# **You will be able to** build the matrices for partial derivatives from Kronecker products, in two
# dimensions or more.
#
# **Builds on** the matrices $D_s$ and $B_1$ of lesson 02, and their eigenvalues.
#
# **Time:** about 120 minutes for the core and the main exercise, 3.4; three hours for all.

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

from rkdv_helpers import matrices, norms
from rkdv_helpers.checks import check, claim, confirm, solved
from rkdv_helpers.plotting import show, use_style
from rkdv_helpers.widgets import explore, slider

use_style()

# %% [markdown]
# ## From a table to a vector
#
# <!-- slide: Stack the table's columns -->
#
# <!-- point: A periodic rectangle has $N_1 \times N_2$ points, with the spacings $h_1$ and $h_2$. -->
#
# <!-- point: The values $u(j_1 h_1, j_2 h_2)$ form a table $\mathcal{U}$, whose first index belongs to $x$. -->
#
# <!-- point: In the vector $U = \operatorname{vec}(\mathcal{U})$, that value lands at position $j_1 + N_1 j_2$. -->
#
# Take a periodic rectangle with sides $l_1$ and $l_2$, and even numbers $N_1$ and $N_2$ of points
# along them. The spacings are $h_1 = l_1/N_1$ and $h_2 = l_2/N_2$. The values
# $U_{j_1,j_2} = u(j_1 h_1, j_2 h_2)$ form an $N_1 \times N_2$ table $\mathcal{U}$, whose **first
# index belongs to $x$**.
#
# A matrix acts on vectors, so we stack the columns of the table, one under the other, and call the
# result $U = \operatorname{vec}(\mathcal{U})$. The value $U_{j_1,j_2}$ lands at position
# $j_1 + N_1 j_2$. By default NumPy would join the rows, so we ask for columns with `order="F"`. The
# package's `matrices.vec` stacks in the same order.


# %% tags=["method"]
def vec(table):
    return table.flatten(order="F")


def unvec(vector, shape):
    return vector.reshape(shape, order="F")


# %% [markdown]
# <!-- slide: The first index runs fastest -->
#
# Here is that order on a small grid.

# %%
small = rk.Grid(bounds=[(0, 6), (0, 4)], n=(6, 4))

# %% tags=["drawing"]
# Draw the position of each grid point in the vector, and test it.
N1, N2 = small.shape
j1, j2 = np.indices(small.shape)
with claim("The value ... lands at position j_1 + N_1 j_2"):
    table = unvec(np.arange(small.size), small.shape)
    assert np.abs(table - (j1 + N1 * j2)).max() == 0
with claim("The package's matrices.vec stacks in the same order"):
    assert np.abs(vec(j1 + N1 * j2) - matrices.vec(j1 + N1 * j2)).max() == 0

fig, ax = plt.subplots(figsize=(5.5, 3))
ax.plot(vec(j1), vec(j2), "o-", markersize=18, markerfacecolor="white", linewidth=0.8)
for position, point in enumerate(zip(vec(j1), vec(j2), strict=True)):
    ax.text(*point, position, ha="center", va="center")
ax.set(xlabel="$j_1$ (along $x$)", ylabel="$j_2$ (along $y$)", yticks=range(N2))
ax.set_ylim(-0.4, N2 - 0.6)
show(fig, "The points of a small grid, numbered along one line of constant y after another.")

# %% [markdown]
# <!-- point: $U$ has $N_2$ blocks of length $N_1$, one for each line of constant $y$. -->
#
# Each horizontal line of this picture is one column of the table, because the first index runs down
# a column. So $U$ consists of $N_2$ *blocks*
# of length $N_1$, one for each value of $y$. Neighbours in $x$ sit side by side in the vector, while
# neighbours in $y$ are $N_1$ places apart.
#
# ## Kronecker products
#
# <!-- slide: One product serves both axes -->
#
# Let $D_s^x$ and $D_s^y$ be the differentiation matrices for $s$ derivatives on the two axes. To
# differentiate in $x$, we apply $D_s^x$ *within* each block. To differentiate in $y$, we combine
# *whole blocks*, with the entries of $D_s^y$ as weights. One construction does both.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Definition 2.1 (Kronecker product).** The matrix $Y \otimes X$ is made by replacing each entry
# $Y_{jk}$ of the $m \times n$ matrix $Y$ by the block $Y_{jk} X$:
#
# $$
# Y \otimes X = \begin{pmatrix} Y_{11} X & \cdots & Y_{1n} X \\ \vdots & & \vdots \\
#   Y_{m1} X & \cdots & Y_{mn} X \end{pmatrix}.
# $$
#
# </div>
#
# <!-- step -->
#
# <!-- point: With each axis's differentiation matrix, and identity matrices $I_{N_1}$ and $I_{N_2}$: -->
#
# The left factor combines whole blocks, and the right factor works inside them. If $I_{N_1}$ and
# $I_{N_2}$ are the identity matrices of those sizes, the partial derivatives become
#
# $$
# \begin{aligned}
# \partial_x^s &\;\to\; I_{N_2} \otimes D_s^x, \\
# \partial_y^s &\;\to\; D_s^y \otimes I_{N_1}.
# \end{aligned}
# $$
#
# <!-- slide: The left factor combines blocks, the right works inside them -->
#
# Remember this as **$y$ on the left, $x$ on the right**. NumPy's name for the product is `np.kron`.
# Here are the two second derivatives for the grid above.


# %%
def axis_matrices(grid, axis):
    """Return [I, D_1, D_2, D_3] for one axis: 0 is x and 1 is y."""
    derivatives = [matrices.differentiation_matrix(grid, s, axis) for s in (1, 2, 3)]
    return [np.eye(grid.shape[axis]), *derivatives]


Dx, Dy = axis_matrices(small, 0), axis_matrices(small, 1)
Dxx, Dyy = np.kron(Dy[0], Dx[2]), np.kron(Dy[2], Dx[0])

# %% tags=["drawing"]
# Draw the entries of the two matrices, and test the three rules that follow.
titles = rf"$I_{{{N2}}} \otimes D_2^x$", rf"$D_2^y \otimes I_{{{N1}}}$"
largest, blocks = np.abs([Dxx, Dyy]).max(), range(0, small.size, N1)
fig, axes = plt.subplots(1, 2, figsize=(7, 3), sharey=True)
for ax, title, matrix in zip(axes, titles, (Dxx, Dyy), strict=True):
    picture = ax.imshow(matrix, cmap="RdBu_r", vmin=-largest, vmax=largest)
    ax.set(xlabel="column", title=title, xticks=blocks, yticks=blocks)
    ax.grid(False)
axes[0].set(ylabel="row")
fig.colorbar(picture, ax=axes, label="entry")
show(fig, "The x derivative is block diagonal. The y derivative has stripes one block apart.")

integers = np.random.default_rng(3).integers
sizes = [(2, 3), (3, 4), (5, 6), (6, 7), (6, 3)]
Y1, Y2, X1, X2, table = (integers(-9, 10, size) for size in sizes)
with claim("Kronecker products are multiplied one axis at a time"):
    assert np.abs(np.kron(Y1, X1) @ np.kron(Y2, X2) - np.kron(Y1 @ Y2, X1 @ X2)).max() == 0
with claim("The first transposes a Kronecker product, and the second applies it to a table"):
    assert np.abs(np.kron(Y1, X1).T - np.kron(Y1.T, X1.T)).max() == 0
    assert np.abs(np.kron(Y1, X1) @ vec(table) - vec(X1 @ table @ Y1.T)).max() == 0

# %% [markdown]
# <!-- point: Remember: $y$ on the left, $x$ on the right. -->
#
# The first matrix holds four copies of $D_2^x$, one for each block. In the second, the stripes link
# points that are six places apart, and so have the same $x$.
#
# <!-- slide: Kronecker products work one axis at a time -->
#
# We need one rule above all: Kronecker products are multiplied one axis at a time.
#
# <div class="alert theorem" style="background-color: rgba(0, 114, 178, 0.1)">
#
# **Corollary 2.1 (mixed products).** Whenever the products $Y_1 Y_2$ and $X_1 X_2$ exist,
#
# $$
# \begin{gathered}
# (Y_1 \otimes X_1)(Y_2 \otimes X_2) \\
# = Y_1 Y_2 \otimes X_1 X_2.
# \end{gathered}
# $$
#
# </div>
#
# *Proof.* Multiply block by block. Block $(j, k)$ of the left side is the sum over $q$ of
# $(Y_1)_{jq} (Y_2)_{qk}\, X_1 X_2$. This equals $(Y_1 Y_2)_{jk}\, X_1 X_2$, the same block of the
# right side.
#
# <!-- step -->
#
# <!-- point: So $\partial_x^s\partial_y^q$ becomes $D_q^y \otimes D_s^x$. The definition also gives -->
#
# For example, the mixed derivative $\partial_x^s\partial_y^q$ becomes $D_q^y \otimes D_s^x$, whichever
# derivative we take first. We need two more rules. The first transposes a Kronecker product,
# and the second applies it to a table without forming the large matrix:
#
# $$
# \begin{gathered}
# (Y \otimes X)^T = Y^T \otimes X^T, \\
# (Y \otimes X)\operatorname{vec}(\mathcal{U}) = \operatorname{vec}(X \mathcal{U} Y^T).
# \end{gathered}
# \tag{1}
# $$
#
# Both follow from the definition. In the second, block $j$ of each side is the sum over $k$ of
# $Y_{jk} X$ times column $k$ of the table.
#
# ## A mistake that raises no error
#
# <!-- slide: Swapped factors raise no error -->
#
# The swapped product $D_1^x \otimes I_{N_2}$ has the same size as the right one, so Python accepts
# it. We try both on $u = \sin(x + y)$, in a square of side $2\pi$ with $N_1 = 16$. Here
# `grid.coords` holds two tables, the $x$ and the $y$ of every point. To measure the errors we use
# `grid.derivative(u, s, axis)`, which differentiates a table $s$ times along one axis: 0 is $x$, and
# 1 is $y$.
#
# Predict: is there an $N_2$ for which the wrong matrix gives the right answer?


# %%
def both_orders(N2, N1=16):
    grid = rk.Grid(bounds=[(0, 2 * np.pi), (0, 2 * np.pi)], n=(N1, N2))
    x, y = grid.coords
    u = np.sin(x + y)
    D1x, I = matrices.differentiation_matrix(grid, 1, axis=0), np.eye(N2)
    results = np.kron(I, D1x) @ vec(u), np.kron(D1x, I) @ vec(u)
    u_x = grid.derivative(u, 1, axis=0)
    return grid, results, [np.abs(result - vec(u_x)).max() for result in results]


# %% tags=["drawing"]
# Draw both results with their errors, and test the answer to the prediction.
def draw_orders(N2):
    grid, results, errors = both_orders(N2)
    with claim("The correct matrix gives the x derivative, up to round-off"):
        assert errors[0] < 1e-13, f"an error of {errors[0]:.2g}"
    titles = r"$I \otimes D_1^x$", r"swapped, $D_1^x \otimes I$"
    fig, axes = plt.subplots(1, 2)
    for ax, result, error, title in zip(axes, results, errors, titles, strict=True):
        table, top = unvec(result, grid.shape), np.abs(result).max()
        picture = ax.pcolormesh(*grid.coords, table, cmap="RdBu_r", vmin=-top, vmax=top)
        ax.set(xlabel="$x$", ylabel="$y$", title=f"{title}: error {error:.2f}")
        fig.colorbar(picture, ax=ax, label="computed $u_x$")
    show(fig, "The x derivative of a diagonal wave, with the factors in the right and wrong order.")


swapped_errors = {count: both_orders(count)[2][1] for count in range(8, 26, 2)}
with claim("with N_2 = 16 the swapped matrix looks perfect"):
    assert swapped_errors[16] < 1e-13, f"an error of {swapped_errors[16]:.2f} on that grid"
with claim("On the slider's other grids its error is large"):
    smallest = min(error for count, error in swapped_errors.items() if count != 16)
    assert smallest > 0.5, f"an error of only {smallest:.2g} on one of them"
explore(draw_orders, N2=slider("y points N₂", range(8, 26, 2), default=12))

# %% [markdown]
# The correct matrix gives the $x$ derivative, up to round-off. With $N_2 = 12$ the swapped matrix cuts
# the vector into blocks of the wrong length, and its result is far off.
#
# <details>
# <summary>Answer</summary>
#
# Yes: with $N_2 = 16$ the swapped matrix looks perfect. There it computes $u_y$, which for this function
# happens to equal $u_x$. On the slider's other grids its error is large. A test that treats $x$ and $y$
# alike has accepted a wrong program.
#
# </details>
#
# <!-- step -->
#
# <!-- point: Here $u = \sin(x + y)$ and $N_1 = 16$. At $N_2 = 16$ the wrong matrix passes, so test on unequal axes. -->
#
# **Try it.** Change `np.sin(x + y)` to `np.sin(x + 2 * y)`, choose Run All, and move the slider again.
# Does the answer change? Why?
#
# <details>
# <summary>Answer</summary>
#
# Now the swapped matrix fails on every grid of the slider. With $N_2 = 16$ it still computes $u_y$, but
# that is now twice $u_x$. So there the two pictures have the same pattern, but different colour bars.
#
# </details>
#
# ## The scheme's three operators
#
# <!-- slide: The equation needs three matrices -->
#
# <!-- point: With $\Delta = \partial_x^2 + \partial_y^2$ and a positive integer $p$: -->
#
# With $\Delta = \partial_x^2 + \partial_y^2$ and a positive integer $p$, the paper's equation is
#
# $$
# \begin{aligned}
# u_t &+ \Delta^2 u_t + \Delta u_x \\
#   &+ (1 + u^p)(u_x + u_y) = 0.
# \end{aligned}
# $$
#
# <!-- step -->
#
# <!-- point: For $\Delta$, $\Delta\partial_x$ and $\partial_x + \partial_y$ we take -->
#
# It needs a matrix $\mathbb{A}$ for $\Delta$, a matrix $\mathbb{B}$ for
# $\Delta\partial_x = \partial_x^3 + \partial_y^2\partial_x$, and a matrix $\mathbb{L}_h$ for
# $\partial_x + \partial_y$. We translate them term by term:
#
# $$
# \begin{aligned}
# \mathbb{A} &= I_{N_2} \otimes D_2^x + D_2^y \otimes I_{N_1}, \\
# \mathbb{B} &= I_{N_2} \otimes D_3^x + D_2^y \otimes D_1^x, \\
# \mathbb{L}_h &= I_{N_2} \otimes D_1^x + D_1^y \otimes I_{N_1}.
# \end{aligned}
# \tag{2}
# $$
#
# For $\Delta^2$ we use $\mathbb{A}^2$. Do not confuse $\mathbb{B}$ with the second difference $B_1$.
#
# <!-- slide: The code follows the formulas -->
#
# <!-- point: `Dx[s]` is $D_s^x$, `Dy[s]` is $D_s^y$, and entry 0 is the identity. -->

# %% tags=["method"]
grid = rk.Grid(bounds=[(0, 4), (0, 7)], n=(12, 8))
Dx, Dy = axis_matrices(grid, 0), axis_matrices(grid, 1)

A = np.kron(Dy[0], Dx[2]) + np.kron(Dy[2], Dx[0])
B = np.kron(Dy[0], Dx[3]) + np.kron(Dy[2], Dx[1])
L = np.kron(Dy[0], Dx[1]) + np.kron(Dy[1], Dx[0])

# %% [markdown]
# <!-- point: Test them on a wave $\sin(ax + by)$ that fits the rectangle. Only round-off should be left. -->
#
# We test them on a wave $\sin(ax + by)$ that fits the rectangle, because we know its derivatives.
# Then we check that the package builds the same matrices. Make a habit of what we do here: **test
# with $N_1 \ne N_2$, with $l_1 \ne l_2$, and with a function that treats $x$ and $y$ differently.**

# %%
x, y = grid.coords
l1, l2 = grid.lengths
a, b = 2 * (2 * np.pi / l1), 3 * (2 * np.pi / l2)  # two periods in x, three in y
sine, cosine = vec(np.sin(a * x + b * y)), vec(np.cos(a * x + b * y))
confirm("error of A", A @ sine + (a**2 + b**2) * sine, below=1e-11)
confirm("error of B", B @ sine + a * (a**2 + b**2) * cosine, below=1e-11)
confirm("error of L", L @ sine - (a + b) * cosine, below=1e-11)
with claim("the package builds the same matrices"):
    assert np.abs(np.array([A, B, L]) - matrices.operators(grid)).max() < 1e-10

# %% [markdown]
# <!-- skip -->
#
# **A place to pause.** You can now build the matrix of any partial derivative, and you have the three
# that the scheme needs.
#
# ## Integrating by parts on the grid
#
# <!-- slide: Transposing is integrating by parts -->
#
# <!-- point: Give each point the area of its cell, so that sums stand for integrals: -->
#
# The momentum is an integral, so we need integrals on the grid too. We give each point the area
# $h_1 h_2$ of its cell, and add up. This defines the **discrete inner product** and its norm:
#
# $$
# \begin{aligned}
# \langle U, V\rangle_h &= h_1 h_2\, V^T U, \\
# \|U\|_h^2 &= \langle U, U\rangle_h.
# \end{aligned}
# $$
#
# In the package these are `grid.inner` and `grid.norm`.
#
# <!-- step -->
#
# <!-- point: Then $\langle XU, V\rangle_h = \langle U, X^T V\rangle_h$, and each derivative brings one minus sign: -->
#
# For any matrix $X$ we have $\langle XU, V\rangle_h = \langle U, X^T V\rangle_h$. So when we move an
# operator to the other side, as in integration by parts, we must transpose it. Lesson 02 showed that
# $D_s^T = (-1)^s D_s$. By equation (1), each term in equation (2) therefore gets one minus sign for
# each derivative that it contains:
#
# $$
# \begin{gathered}
# \mathbb{A}^T = \mathbb{A}, \\
# \mathbb{B}^T = -\mathbb{B}, \qquad \mathbb{L}_h^T = -\mathbb{L}_h.
# \end{gathered}
# $$
#
# <!-- slide: Antisymmetric terms drop out -->
#
# On the grid, and without its nonlinear term, the equation becomes
#
# $$
# (I + \mathbb{A}^2)\,U_t + \mathbb{B}U + \mathbb{L}_hU = 0.
# $$
#
# In lesson 01 we found the momentum by multiplying by $u$ and integrating. Here we take the inner
# product with $U$, which gives terms such as $\langle \mathbb{B}U, U\rangle_h$.
#
# <!-- point: Take the inner product of this linear equation with $U$. -->
#
# <!-- point: If $X^T = -X$, then $\langle XU, U\rangle_h = -\langle U, XU\rangle_h$, so this number is zero. -->
#
# <!-- point: That holds for every real $U$, however rough. -->
#
# If $X$ is antisymmetric, then $\langle XU, U\rangle_h = -\langle U, XU\rangle_h$. A number that
# equals its own negative is zero, so $\langle XU, U\rangle_h = 0$ for every real $U$, however rough.
# Let us try random noise.


# %%
def inner(U, V):
    h1, h2 = grid.h
    return h1 * h2 * (V @ U)


u = np.random.default_rng(3).standard_normal(grid.shape)
U = vec(u)
for name, X in [("A", A), ("B", B), ("L", L)]:
    print(f"|<{name} U, U>| = {abs(inner(X @ U, U)):11.6f}")

# %% tags=["guard"]
# Test the symmetries entry by entry, and the inner product against the package's.
with claim("A is symmetric, while B and L_h are antisymmetric"):
    assert max(np.abs(X).max() for X in (A - A.T, B + B.T, L + L.T)) < 1e-11
with claim("In the package these are grid.inner and grid.norm"):
    assert abs(inner(U, U) - grid.norm(u) ** 2) < 1e-12

# %% [markdown]
# <!-- point: So the terms $\mathbb{B}U$ and $\mathbb{L}_hU$ will not change the momentum. -->
#
# So the terms $\mathbb{B}U$ and $\mathbb{L}_hU$ drop out, and cannot change the momentum. The
# nonlinear term is harder, and must wait for [lesson 05](05_skew_symmetric_form.ipynb).
#
# ## Measuring slope and curvature
#
# <!-- slide: The symmetric matrix gives the momentum -->
#
# <!-- point: What remains is half the time derivative of $\|U\|_h^2 + \|\mathbb{A}U\|_h^2$. Two **semi-norms** measure curvature and slope: -->
#
# The terms with $U_t$ remain. Since $\mathbb{A}$ is symmetric,
# $\langle \mathbb{A}^2 U_t, U\rangle_h = \langle \mathbb{A}U_t, \mathbb{A}U\rangle_h$. This is half
# the time derivative of $\|\mathbb{A}U\|_h^2$, which measures the curvature of $U$. We
# give a name to this measure, and to a similar one for the slope:
#
# $$
# \begin{aligned}
# |U|_{2,h} &= \|\mathbb{A}U\|_h, \\
# |U|_{1,h}^2 &= \|(I_{N_2} \otimes D_1^x)U\|_h^2 \\
#   &+ \|(D_1^y \otimes I_{N_1})U\|_h^2.
# \end{aligned}
# $$
#
# <!-- point: The **discrete momentum** is $P = \|U\|_h^2 + |U|_{2,h}^2$. -->
#
# They are called *semi-norms*, because they behave like norms but can vanish when $U \ne 0$, for
# example on constants. The **discrete momentum** is $P = \|U\|_h^2 + |U|_{2,h}^2$, the grid's version of the integral of
# $u^2 + (\Delta u)^2$.
#
# <!-- slide: Finite differences give two more measures -->
#
# <!-- point: The forward difference is $\delta_x^+ U_{j_1,j_2} = (U_{j_1+1,j_2} - U_{j_1,j_2})/h_1$, and likewise $\delta_y^+$. -->
#
# <!-- point: $B_1$ and $B_2$ are the three-point second differences in $x$ and $y$. -->
#
# The paper also measures slope and curvature with finite differences. The *forward difference*
# $\delta_x^+ U_{j_1,j_2} = (U_{j_1+1,j_2} - U_{j_1,j_2})/h_1$ is the slope between two neighbours in
# $x$, and $\delta_y^+$ is the same in $y$. With the second differences $B_1$ in $x$ and $B_2$ in $y$,
# we define
#
# $$
# \begin{aligned}
# \|\nabla_h U\|_h^2 &= \|\delta_x^+ U\|_h^2 + \|\delta_y^+ U\|_h^2, \\
# \Delta_h &= I_{N_2} \otimes B_1 + B_2 \otimes I_{N_1}.
# \end{aligned}
# $$
#
# <!-- point: They integrate by parts too: $\|\nabla_h U\|_h^2 = -\langle \Delta_h U, U\rangle_h$. -->
#
# So $\|\nabla_h U\|_h$ measures the slope, and $\|\Delta_h U\|_h$ the curvature. Finite differences
# integrate by parts too. On the $x$ axis, the transpose of $\delta_x^+$ takes $V$ to
# $(V_{j-1} - V_j)/h_1$, so $(\delta_x^+)^T\delta_x^+ = -B_1$. Adding the two axes gives
# $\|\nabla_h U\|_h^2 = -\langle \Delta_h U, U\rangle_h$.
#
# The package's module `norms` has all four measures of slope and curvature. The spectral ones are
# `seminorm_1` and `seminorm_2`, and the others are `gradient_norm` and `laplacian_norm`.

# %% tags=["guard"]
# Test this identity on the noise, and the four measures against the package's.
with claim("Finite differences integrate by parts too"):
    B1, B2 = (matrices.differentiation_matrix(grid, 2, r, finite_difference=True) for r in (0, 1))
    laplacian = np.kron(Dy[0], B1) + np.kron(B2, Dx[0])
    forward = [vec(np.roll(u, -1, r) - u) / grid.h[r] for r in (0, 1)]
    assert abs(sum(inner(V, V) for V in forward) / inner(-laplacian @ U, U) - 1) < 1e-13
with claim("The package's module norms has all four measures of slope and curvature"):
    slopes = [np.kron(Dy[0], Dx[1]) @ U, np.kron(Dy[1], Dx[0]) @ U]
    for norm, parts in [
        (norms.gradient_norm, forward),
        (norms.laplacian_norm, [laplacian @ U]),
        (norms.seminorm_1, slopes),
        (norms.seminorm_2, [A @ U]),
    ]:
        assert abs(sum(inner(V, V) for V in parts) / norm(grid, u) ** 2 - 1) < 1e-13

# %% [markdown]
# ## The same operators by FFT
#
# <!-- slide: The 2D transform diagonalises all three -->
#
# <!-- point: A dense $\mathbb{A}$ takes 800 MB on a $100 \times 100$ grid. -->
#
# <!-- point: But on each axis $D_s = F^H \Lambda F$, with the Fourier transform $F$ and a diagonal $\Lambda$. So -->
#
# The matrix $\mathbb{A}$ has $(N_1 N_2)^2$ entries, which take 800 MB on a $100 \times 100$ grid.
# Fortunately we need not store it. Lesson 02 wrote each $D_s$ as $F^H \Lambda F$, with the DFT matrix
# $F$ and a diagonal matrix $\Lambda$ of eigenvalues. By Corollary 2.1, a Kronecker product of two such matrices
# has the same form:
#
# $$
# \begin{gathered}
# D_q^y \otimes D_s^x = \mathcal{F}^H (\Lambda^y \otimes \Lambda^x)\, \mathcal{F}, \\
# \mathcal{F} = F_{N_2} \otimes F_{N_1}.
# \end{gathered}
# $$
#
# <!-- point: Each operator multiplies each Fourier coefficient by a number. Their table is its **symbol**. -->
#
# <!-- slide: Reason with matrices, compute with symbols -->
#
# <!-- point: Replace each matrix by its eigenvalues, and $\otimes$ by an ordinary product. -->
#
# Here $\mathcal{F}$ is the two-dimensional DFT, which `np.fft.fft2` applies up to a constant factor.
# The middle factor is diagonal. So each of our operators just multiplies each Fourier coefficient by
# a number, and the table of these numbers is called its **symbol**.
#
# To find a symbol, replace each matrix in equation (2) by its eigenvalues, and $\otimes$ by an
# ordinary product. We store the eigenvalues for $x$ as a column and those for $y$ as a row, so that
# NumPy combines them into a table.


# %% tags=["method"]
def eigenvalues(grid, s, axis):
    N = grid.shape[axis]
    values = (2j * np.pi * np.fft.fftfreq(N, grid.h[axis])) ** s
    if s % 2 == 1:
        values[N // 2] = 0  # the Nyquist mode
    return values[:, None] if axis == 0 else values[None, :]


dx1, dx2, dx3 = (eigenvalues(grid, s, axis=0) for s in (1, 2, 3))
dy1, dy2 = (eigenvalues(grid, s, axis=1) for s in (1, 2))
symbols = {"A": dx2 + dy2, "B": dx3 + dy2 * dx1, "L": dx1 + dy1}

# %% [markdown]
# Noise contains every mode, so it is a hard test of whether the two routes agree.

# %%
for name, X in [("A", A), ("B", B), ("L", L)]:
    by_fft = np.fft.ifft2(symbols[name] * np.fft.fft2(u))
    confirm(f"{name}: FFT minus matrix", vec(by_fft) - X @ U, below=1e-10)

# %% [markdown]
# They do, and the FFT needs only a few tables of $N_1 N_2$ numbers. From now on we shall reason with
# the matrices, but compute with the symbols. `grid.derivative` works this way, so the table of
# $\mathbb{A}U$ is `grid.derivative(u, 2, 0) + grid.derivative(u, 2, 1)`.
#
# <!-- skip -->
#
# ## Exercises
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 3.1 (pencil, warm-up).** Show that $\mathbb{B} = \mathbb{A}\,(I_{N_2} \otimes D_1^x)$,
# and write $\mathbb{A}^2$ with $D_2$ and $D_4$. Is $\langle -\mathbb{A}U, U\rangle_h = |U|_{1,h}^2$
# for every $U$?
#
# </div>

# %% [markdown] tags=["answer"]
# *Your answer:*

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Use Corollary 2.1 and the products of lesson 02. For the question, try $U_{j_1,j_2} = (-1)^{j_1}$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The product is $I \otimes D_2^x D_1^x + D_2^y \otimes D_1^x$, and $D_2 D_1 = D_3$. Since
# $D_2^2 = D_4$, we get $\mathbb{A}^2 = I \otimes D_4^x + 2 D_2^y \otimes D_2^x + D_4^y \otimes I$.
# The last identity fails, because $D_1^2 \ne D_2$: the sawtooth $(-1)^{j_1}$ has $|U|_{1,h} = 0$,
# but $\langle -\mathbb{A}U, U\rangle_h = (\pi/h_1)^2\, l_1 l_2$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 3.2 (computer).** Build the matrix for $\Delta\partial_y$, acting on
# $\operatorname{vec}(\mathcal{U})$. The lists `Dx` and `Dy` hold $[I, D_1, D_2, D_3]$ for each axis.
#
# </div>


# %% tags=["exercise"]
def laplacian_dy(Dx, Dy):
    """Return the matrix for u_xxy + u_yyy."""
    raise NotImplementedError  # replace this line with your code


check("3.2", laplacian_dy)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# There are two terms. In each, the matrix for $y$ is the left factor.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def laplacian_dy(Dx, Dy):
#     return np.kron(Dy[1], Dx[2]) + np.kron(Dy[3], Dx[0])
# ```
#
# Each term holds three derivatives, so this matrix is antisymmetric, like $\mathbb{B}$.
#
# </details>

# %% [markdown]
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 3.3 (computer).** To find $V = U_t$ from the equation on the grid, we must solve
# $(I + \mathbb{A}^2)\,V = \operatorname{vec}(f)$, where the table $f$ holds the other terms.
# Do it by FFT, without forming
# the matrix, and return $V$ as a real table.
#
# </div>


# %% tags=["exercise"]
def solve_by_fft(grid, f):
    """Return the table of V, of the same shape as f."""
    raise NotImplementedError  # replace this line with your code


check("3.3", solve_by_fft)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# Inverting a diagonal matrix is a division. Along axis `r`, the wavenumbers are
# `2 * np.pi * np.fft.fftfreq(grid.shape[r], grid.h[r])`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# ```python
# def solve_by_fft(grid, f):
#     kx, ky = (2 * np.pi * np.fft.fftfreq(grid.shape[r], grid.h[r]) for r in (0, 1))
#     symbol = -(kx[:, None] ** 2) - ky**2
#     return np.fft.ifft2(np.fft.fft2(f) / (1 + symbol**2)).real
# ```
#
# [Lesson 07](07_solving_it_fast.ipynb) builds its solver on such a division.
#
# </details>

# %% [markdown]
# <!-- slide: Your turn: three dimensions -->
#
# <div class="alert exercise" style="background-color: rgba(0, 158, 115, 0.1)">
#
# **Exercise 3.4 (computer, main).** In **three** dimensions, the value $U_{j_1,j_2,j_3}$ stands at
# position $j_1 + N_1 j_2 + N_1 N_2 j_3$. The lists `Dx`, `Dy` and `Dz` hold $[I, D_1, D_2, D_3]$ for
# each axis. Return the matrices $\mathbb{A}$, $\mathbb{B}$ and $\mathbb{L}_h$ for $\Delta$,
# $\Delta\partial_x$ and $\partial_x + \partial_y + \partial_z$, where $\Delta$ now includes
# $\partial_z^2$.
#
# </div>
#
# <!-- skip -->


# %% tags=["exercise"]
def operators_3d(Dx, Dy, Dz):
    """Return the three matrices A, B, L."""
    raise NotImplementedError  # replace this line with your code


check("3.4", operators_3d)  # NameError? Run the cells above first.

# %% [markdown]
# <details>
# <summary>Hint</summary>
#
# The vector consists of $N_3$ blocks, each a stacked 2D table. Write a helper for
# $\partial_x^q\partial_y^r\partial_z^s$. `np.kron` takes only two factors at a time. Take $D_2$ from the
# list, since $D_1^2 \ne D_2$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Solution</summary>
#
# The slowest index belongs to the leftmost factor, so $\partial_x^q\partial_y^r\partial_z^s$ becomes
# $D_s^z \otimes D_r^y \otimes D_q^x$.
#
# ```python
# def operators_3d(Dx, Dy, Dz):
#     def partial(q, r, s):
#         return np.kron(Dz[s], np.kron(Dy[r], Dx[q]))
#
#     A = partial(2, 0, 0) + partial(0, 2, 0) + partial(0, 0, 2)
#     B = partial(3, 0, 0) + partial(1, 2, 0) + partial(1, 0, 2)
#     L = partial(1, 0, 0) + partial(0, 1, 0) + partial(0, 0, 1)
#     return A, B, L
# ```
#
# Each term of $\mathbb{A}$ holds an even number of derivatives, and each term of $\mathbb{B}$ and
# $\mathbb{L}_h$ an odd number. So the symmetries hold in any dimension.
#
# </details>

# %% [markdown]
# The three matrices of Exercise 3.4 can carry a ball through a periodic box. The next cell solves the
# linear equation $(I + \mathbb{A}^2)\,U_t + \mathbb{B}U + \mathbb{L}_hU = 0$ exactly, one mode at a
# time. For that it needs your matrices' symbols. The FFT of the vector $(1, 0, \dots, 0)$ is all ones, so
# the FFT of a matrix's first column is its symbol. The picture shows where $u > 0.04$ in red, and where
# $u < -0.04$ in blue.

# %% tags=["payoff"]
if solved("3.4", operators_3d):
    shape, h, level = (14, 12, 12), 2, 0.04
    sides = h * np.array(shape)
    lists = [axis_matrices(rk.Grid([(0, h * N)], N), 0) for N in shape]
    first = np.eye(1, np.prod(shape))[0]  # X @ first is the first column of X
    A3, B3, L3 = (np.fft.fftn(unvec(X @ first, shape)) for X in operators_3d(*lists))
    rate = -(B3 + L3) / (1 + A3**2)
    x, y, z = h * np.indices(shape)
    ball = np.exp(-((x - 11) ** 2 + (y - 7) ** 2 + (z - 7) ** 2) / 10)

    def draw_solid(ax, u):  # as a stack of thin slices, from the bottom up
        for axis, N in enumerate(shape):  # interpolate to three times as many points
            u = 3 * np.fft.irfft(np.fft.rfft(u, axis=axis), 3 * N, axis=axis)
        xs, ys, zs = (h / 3 * np.arange(count) for count in u.shape)
        for layer, height in zip(u.T, zs, strict=True):
            for part, colours in [(layer, plt.cm.Reds), (-layer, plt.cm.Blues)]:
                if part.max() > level:
                    shade = colours(0.85 - 0.6 * height / sides[2])
                    piece = ax.contourf(xs, ys, part, [level, 2], offset=height, colors=[shade])
                    piece.set(edgecolor=colours(0.95), linewidth=0.4)

    solid = {"projection": "3d", "computed_zorder": False}
    fig, axes = plt.subplots(1, 3, subplot_kw=solid, figsize=(9, 3.4))
    states = {t: np.fft.ifftn(np.exp(t * rate) * np.fft.fftn(ball)).real for t in (0, 4, 8)}
    for ax, (t, state) in zip(axes, states.items(), strict=True):
        draw_solid(ax, state)
        ax.set(xlim=(0, sides[0]), ylim=(0, sides[1]), zlim=(0, sides[2]), title=f"$t = {t}$")
        ax.set(
            xlabel="$x$", ylabel="$y$", zlabel="$z$", xticks=[0, 20], yticks=[20], zticks=[0, 20]
        )
        ax.set_box_aspect(shape, zoom=0.88)
        ax.view_init(elev=20, azim=-78)
    show(fig, "A ball drifts diagonally, and leaves troughs and crests behind it.")

# %% [markdown]
# The ball drifts diagonally, and leaves a wake of troughs and crests. Is the third derivative
# $\mathbb{B}$ the only cause of this wake? Predict, and then change `(B3 + L3)` to `L3`.
#
# <details>
# <summary>Answer</summary>
#
# No. The picture changes little, and most of the wake remains. The matrix $I + \mathbb{A}^2$ also makes
# short waves slower than long ones, so they fall behind. The term $\mathbb{B}U$ shifts the wake in $x$:
# without it the equation treats $x$, $y$ and $z$ alike, and the wake lies along the diagonal.
#
# </details>

# %% [markdown]
# <!-- slide: What you learned -->
#
# ## What you learned
#
# - When the columns are stacked, $Y \otimes X$ applies $X$ along $x$ and $Y$ along $y$. A test that
#   treats $x$ and $y$ alike can miss a swap of the factors.
# - $\mathbb{A}$ is symmetric, while $\mathbb{B}$ and $\mathbb{L}_h$ are antisymmetric. So integration
#   by parts holds exactly on the grid.
# - The FFT applies all three operators without storing a matrix.
#
# <!-- show -->
#
# **Still open.** We now have the momentum $P$ on a grid. Does it limit the height of the wave, however
# fine the grid is? [Lesson 04](04_seminorm_equivalence.ipynb) shows that it does.
#
# <!-- skip -->
#
# ## Further reading
#
# - L. N. Trefethen, *Spectral Methods in MATLAB*, 2000: Kronecker products, also on grids that are
#   not periodic.
# - Section 2 of the paper defines these operators and norms, in the same notation.
