"""The linearised operator at a spanwise wavenumber, and its global modes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_matrix  # type: ignore[import]

from . import _raw as raw
from ._arrays import Array, Complexes, Reals, linear, position
from .context import Member
from .enums import Matrix, Parity, Side
from .flow import Flow


def side(adjoint: bool) -> Side:
    return Side.ADJOINT if adjoint else Side.DIRECT


class Operator(Member):
    """A(beta), the Navier-Stokes equations linearised about a flow. It is factored once, when first needed.

    `parity` says how disturbances reflect in symmetry boundaries. The adjoint is the exact transpose.
    """

    _free = raw.operator_free

    def __init__(self, flow: Flow, beta: float = 0, *, parity: Parity | str = Parity.EVEN) -> None:
        raw.operator_create(flow, beta, parity, self)
        self._flow = flow

    @property
    def flow(self) -> Flow:
        """The base flow."""
        return self._flow

    @property
    def beta(self) -> float:
        """The wavenumber."""
        return raw.operator_beta(self)

    @property
    def unknown_count(self) -> int:
        """The number of values of a state that the boundary conditions leave free."""
        return raw.operator_unknown_count(self)

    def apply(self, state: ArrayLike, *, adjoint: bool = False) -> Array:
        """Multiplies a real or complex state by A. Values that the boundary conditions fix count as 0."""
        return linear(lambda part: raw.operator_apply(self, side(adjoint), part, np.empty(part.size)), state)

    def solve(self, load: ArrayLike, *, adjoint: bool = False) -> Array:
        """The inverse of `apply`."""
        return linear(lambda part: raw.operator_solve(self, side(adjoint), part, np.empty(part.size)), load)

    def matrix(self, matrix: Matrix | str = Matrix.OPERATOR) -> csc_matrix:
        """A or the "mass" M on the free unknowns, or "unknowns" for P, which turns those into a state."""
        entries, columns = raw.operator_entry_count(self, matrix), self.unknown_count
        starts, rows, values = raw.operator_matrix(self, matrix, np.empty(columns + 1, np.int64),
                                                   np.empty(entries, np.int64), np.empty(entries))
        square = (Matrix[matrix.upper()] if isinstance(matrix, str) else matrix) != Matrix.UNKNOWNS
        height = columns if square else self.flow.space.size
        return csc_matrix((values, rows, starts), shape=(height, columns))

    def __repr__(self) -> str:
        return self._describe(beta=self.beta, unknown_count=self.unknown_count)


class Modes(Member):
    """The `count` least stable modes of `lambda M q = -A q`, which grow as `exp(lambda t)`.

    With a `shift`, they are the ones nearest to it, which is several times quicker. There are fewer than
    `count`, with a warning, if some do not converge.
    """

    _free = raw.modes_free

    def __init__(self, operator: Operator, count: int = 6, *, shift: complex | None = None) -> None:
        if shift is None:
            raw.modes_compute(operator, count, self)
        else:
            raw.modes_compute_near(operator, count, shift.real, shift.imag, self)
        self._space = operator.flow.space

    def __len__(self) -> int:
        return raw.modes_count(self)

    @property
    def eigenvalues(self) -> Complexes:
        """Growth rate plus i times angular frequency, least stable first."""
        return np.array([complex(raw.modes_growth(self, mode), raw.modes_frequency(self, mode))
                         for mode in range(len(self))], complex)

    @property
    def residuals(self) -> Reals:
        """The true residual of each mode, over the size of the terms that cancel in it."""
        return np.array([raw.modes_residual(self, mode) for mode in range(len(self))])

    @property
    def unstable_count(self) -> int | None:
        """How many growing modes were found, listed or not; None for modes near a shift."""
        count = raw.modes_unstable_count(self)
        return None if count < 0 else count

    @property
    def uncleared(self) -> Reals | None:
        """The range of growth rates and that of frequencies, (2, 2), that could not be searched, if any."""
        is_left, patch = raw.modes_uncleared(self, np.empty((2, 2)))
        return patch if is_left else None

    def state(self, mode: int = 0, *, adjoint: bool = False) -> Complexes:
        """A direct mode q, of unit norm, or the adjoint mode a with `a^H M q = 1`."""
        return raw.modes_state(self, position("mode", mode, len(self)), side(adjoint),
                               np.empty(self._space.size, complex))

    def wavemaker(self, mode: int = 0) -> Reals:
        """The speed of the direct mode times that of the adjoint one, at each velocity node."""
        return raw.modes_wavemaker(self, position("mode", mode, len(self)), np.empty(self._space.node_count))

    def __repr__(self) -> str:
        return self._describe(eigenvalues=self.eigenvalues)
