"""Argument checks whose messages name the argument and the cure."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

MAX_BYTES = 2**30


def scalar(value: Any) -> Any:
    """Return the value in a 0-d array, such as ``np.load`` gives, and anything else as it is."""
    if isinstance(value, np.ndarray | np.generic) and not value.ndim and not np.ma.is_masked(value):
        return value.item()
    return value


def brief(value: Any) -> str:
    """Return `value` as an error message should show it: on one short line."""
    if isinstance(value, np.ndarray) and value.size > 6:
        return f"an array of shape {value.shape}"
    text = " ".join(repr(value).split())
    return text if len(text) <= 80 else f"{text[:60]} ... {text[-15:]}"


def flag(name: str, value: Any) -> bool:
    """Return `value` as a bool, lest a text such as "no" count as true."""
    if not isinstance(scalar(value), int):
        raise TypeError(f"{name} must be True or False, not {brief(value)}.")
    return bool(value)


def integer(name: str, value: Any, least: int, most: float = math.inf) -> int:
    """Return `value` as an int between `least` and `most`."""
    value = scalar(value)
    wanted = f"from {least} to {most}" if most < math.inf else f"of at least {least}"
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer {wanted}, not {brief(value)}.")
    if not least <= int(value) <= most:
        raise ValueError(f"{name} must be an integer {wanted}, not {value}.")
    return int(value)


def real(name: str, value: Any) -> float:
    """Return `value` as a finite float."""
    value = scalar(value)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a real number, not {brief(value)}.")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value}.")
    return float(value)


def positive(name: str, value: Any) -> float:
    """Return `value` as a finite float above zero."""
    if real(name, value) <= 0:
        raise ValueError(f"{name} must be greater than 0, not {value}.")
    return float(value)


def one_of(name: str, value: Any, *choices: str) -> str:
    """Return `value`, which must be among `choices`."""
    value = scalar(value)
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {brief(value)}.")
    return value


def grid_values(name: str, values: Any, shape: tuple[int, ...], real: bool = True) -> Array:
    """Return `values` as a finite array of `shape` in double precision, copying only if needed."""
    try:
        array = values if type(values) is np.ndarray else np.ma.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length; give shape {shape}.") from None
    if array is not values and np.ma.is_masked(array):
        raise ValueError(f"{name} has masked entries. Fill them in: every point needs a value.")
    array = np.asarray(array)
    if array.dtype.kind == "c" and real:
        raise TypeError(
            f"{name} is complex, but must be real. If its imaginary part is round-off, pass its "
            "real part. A complex equation needs your own scheme=, and NumPy in place of the "
            "grid's methods: np.fft.fft for derivatives, and np.vdot for inner products."
        )
    if array.dtype.kind not in "fiubc":
        found = "None (is a return missing?)" if values is None else type(values).__name__
        raise TypeError(f"{name} must be an array of numbers, not {found}.")
    if array.shape != shape:
        if array.shape == tuple(n + 1 for n in shape):
            cure = "The periodic grid omits the right end, so drop the last value on each axis."
        elif array.shape[1:] == shape:
            cure = "Give one field at a time; only a scheme of your own can step a stack of them."
        elif array.shape == shape[::-1]:
            cure = "Transpose it: the layout is u[i, j] = u(x_i, y_j)."
        else:
            cure = "Give one value per point, for example by evaluating on grid.coords."
        raise ValueError(f"{name} has shape {array.shape}, but must have {shape}. {cure}")
    array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    # One dot product is the cheapest test; look at single values only when it fails.
    if not math.isfinite(np.vdot(array, array).real) and not np.isfinite(array).all():
        index = tuple(int(i) for i in np.argwhere(~np.isfinite(array))[0])
        raise ValueError(
            f"{name} is not finite: it is {array[index]} at index {index}. "
            "Look for a division by zero, an overflow or a root of a negative number there."
        )
    return array


def within_memory(what: str, nbytes: int, max_bytes: float, cure: str) -> None:
    """Refuse an allocation of `nbytes` that exceeds `max_bytes`."""
    if nbytes > positive("max_bytes", max_bytes):
        raise ValueError(
            f"{what} would take {nbytes / 2**30:.3g} GiB, over the limit of "
            f"{max_bytes / 2**30:.3g} GiB. {cure}"
        )
