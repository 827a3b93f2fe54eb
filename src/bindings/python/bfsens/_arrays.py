"""Array types, and the checks of shape that the library's flat arrays cannot make."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .errors import ArgumentError

Array = NDArray[Any]
Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.int64]


def cast(name: str, values: ArrayLike, dtype: DTypeLike) -> Array:
    """Converts to a contiguous array, but never drops an imaginary or a fractional part."""
    array = np.asarray(values)
    if array.size and not np.can_cast(array.dtype, dtype, "same_kind"):
        raise TypeError(f"{name} must be of a type that converts to {np.dtype(dtype)}, not {array.dtype}.")
    return np.require(array.astype(dtype, copy=False), requirements=["C", "A"])


def shaped(name: str, values: ArrayLike, *shape: int | None) -> Array:
    """Checks the shape, in which None stands for any length."""
    array = np.asarray(values)
    if array.ndim != len(shape) or any(wanted not in (None, got) for wanted, got in zip(shape, array.shape)):
        wanted_shape = str(shape).replace("None", "n")
        raise ArgumentError(f"{name} has the shape {array.shape}. Give the shape {wanted_shape}.")
    return array


def linear(function: Callable[[Array], Array], values: ArrayLike) -> Array:
    """Extends a real linear map to complex arrays."""
    array = np.asarray(values)
    if not np.iscomplexobj(array):
        return function(array)
    return np.asarray(function(array.real) + 1j * function(array.imag))


def position(name: str, index: int, count: int) -> int:
    """Checks an index, and counts a negative one from the end."""
    if not -count <= operator.index(index) < count:
        raise IndexError(f"There is no {name} {index}: there are {count}.")
    return index % count


def view(pointer: Any, length: int) -> Array:
    """An array that the library lends to a callback."""
    return np.ctypeslib.as_array(pointer, (length,)) if length else np.empty(0, pointer._type_)


def store(name: str, values: ArrayLike, target: Array) -> None:
    """Copies the result of a callback into the library's array."""
    target[:] = shaped(name, np.atleast_1d(cast(name, values, target.dtype)), len(target))
