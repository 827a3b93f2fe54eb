"""SciPy's view of the library's symmetric matrices."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator  # type: ignore[import]

from ._arrays import Array, linear
from ._function import Function
from ._handle import Handle


class Symmetric(LinearOperator):  # type: ignore[misc]
    """A real symmetric matrix that is known by its products."""

    def __init__(self, size: int) -> None:
        super().__init__(np.dtype(float), (size, size))

    _product: Callable[..., Array]

    def _matvec(self, vector: Array) -> Array:
        return linear(self._product, np.ravel(vector))

    def _adjoint(self) -> Symmetric:
        return self

    _transpose = _adjoint

    # Before SciPy 1.11, NumPy takes the operator in `c @ T` for a scalar.
    __array_ufunc__ = None

    def __rmatmul__(self, left: ArrayLike) -> Array:
        return np.transpose(self @ np.transpose(left))


class Product(Symmetric):
    """The matrix that one function of a handle multiplies by."""

    def __init__(self, function: Function[Array], handle: Handle, size: int) -> None:
        super().__init__(size)
        self._product = lambda vector: function(handle, vector, np.empty(size))
