"""The second-order sensitivity tensor, and the effect of one control."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Array, Reals
from ._symmetric import Symmetric
from .context import Member
from .control import Control
from .enums import Field, Quantity
from .linear import Operator
from .mesh import FilePath
from .objective import Objective
from .space import Space


def along_span(function: Callable[[Array, Array], Array], z: ArrayLike) -> Reals:
    """Fills an array of the shape of `z`."""
    return function(np.ravel(z), np.empty(np.shape(z)))


class Tensor(Member, Symmetric):
    """The symmetric T for which the control `eps c cos(beta z)` changes the mean of J by `eps^2 c @ T @ c`.

    It is a SciPy `LinearOperator`. Each product `T @ c` costs one solve and one transposed solve.
    """

    _free = raw.tensor_free

    def __init__(self, operator: Operator, objective: Objective, control: Control) -> None:
        raw.tensor_create(operator, objective, control, self)
        super().__init__(self.size)

    @classmethod
    def uniform(cls, objective: Objective, control: Control) -> Tensor:
        """The tensor of a 2D control, for which `J = J0 + eps X1 + eps^2 c @ T @ c`."""
        tensor = cls._make(raw.tensor_create_2d, objective, control)
        Symmetric.__init__(tensor, tensor.size)
        return tensor

    @property
    def size(self) -> int:
        """The length of its control vectors."""
        return raw.tensor_size(self)

    @property
    def control(self) -> Control:
        """A copy of the control, with the settings that the tensor was made with."""
        return Control._make(raw.tensor_control, self)

    def _product(self, vector: Array) -> Array:
        return raw.tensor_apply(self, vector, np.empty(self.size))

    def toarray(self) -> Reals:
        """Forms T as a dense matrix, at the cost of two solves for each column."""
        return raw.tensor_matrix(self, np.empty((self.size, self.size)))

    def evaluate(self, vector: ArrayLike) -> Response:
        """The effect of a control vector, which is used as given and not normalised."""
        return Response._make(raw.tensor_evaluate, self, vector)

    def __repr__(self) -> str:
        return self._describe(size=self.size)


class Response(Member):
    """The effect of one control: `J(z) = J0 + eps X1 cos(beta z) + eps^2 (X2mean + X2harm cos(2 beta z))`.

    It comes from `Tensor.evaluate` or `Optimum.response`.
    """

    _free = raw.response_free

    @property
    def space(self) -> Space:
        """The space of its fields."""
        return Space._make(raw.response_space, self)

    @property
    def beta(self) -> float:
        """The wavenumber."""
        return raw.response_beta(self)

    def value(self, quantity: Quantity | str = Quantity.MEAN_SHIFT) -> float:
        """One figure, such as "mean_shift", "term_I", "first_order" or "gain". `Quantity` lists them."""
        return raw.response_value(self, quantity)

    def field(self, field: Field | str = Field.Q1) -> Reals:
        """The state "q1", "q2_mean" or "q2_harm". Those of second order are computed on request."""
        return raw.response_field(self, field, np.empty(self.space.size))

    def line(self, amplitude: float, z: ArrayLike) -> Reals:
        """The predicted J(z) at this amplitude: for a zero of the wall shear, the whole line xr(z)."""
        return along_span(lambda planes, values: raw.response_line(self, amplitude, planes, values), z)

    def plane(self, amplitude: float, z: float = 0) -> Reals:
        """The predicted state on the plane `z` at this amplitude, to second order."""
        return raw.response_plane(self, amplitude, z, np.empty(self.space.size))

    def write_vtu(self, path: FilePath, amplitude: float, *, layers: int = 16) -> None:
        """Writes the predicted 3D flow over one wavelength, as layers of wedges."""
        raw.response_write_vtu(self, amplitude, layers, path)

    def __repr__(self) -> str:
        return self._describe(beta=self.beta, mean_shift=self.value())
