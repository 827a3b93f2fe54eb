"""Adapts a sparse solver written in Python to the library's three callbacks."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_matrix  # type: ignore[import]

from ._arrays import Array, store, view

Solve = Callable[[Array, bool], ArrayLike]
Factor = Callable[[csc_matrix], Solve]


class Solver:
    """The library holds a number for each set of factors, and this holds the factors."""

    def __init__(self, factor: Factor) -> None:
        self._factor = factor
        self._numbers = itertools.count(1)
        self._factors: dict[int, tuple[Solve, int, np.dtype[Any]]] = {}

    def factor(self, size: int, first: int, columns: int, starts: Any, rows: Any, values: Any,
               is_complex: int, factors: Any) -> None:
        dtype: np.dtype[Any] = np.dtype(complex if is_complex else float)
        count = starts[columns]
        all_starts = np.pad(view(starts, columns + 1), (first, size - first - columns), "edge")
        entries = view(values, count * dtype.itemsize // 8).view(dtype)
        matrix = csc_matrix((entries.copy(), view(rows, count).copy(), all_starts), shape=(size, size))
        number = next(self._numbers)
        self._factors[number] = (self._factor(matrix), size, dtype)
        factors[0] = number

    def solve(self, number: int, transpose: int, x: Any) -> None:
        solve, size, dtype = self._factors[number]
        vector = view(x, size * dtype.itemsize // 8).view(dtype)
        store("The solution", solve(vector.copy(), bool(transpose)), vector)

    def release(self, number: int) -> None:
        del self._factors[number]
