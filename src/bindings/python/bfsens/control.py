"""Controls: where and how the flow is actuated, and the norm of that actuation."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Array, Reals, linear, shaped, store, view
from ._symmetric import Product, Symmetric
from .context import Member
from .enums import Abscissa, Actuator, ExportFormat
from .flow import Flow
from .mesh import FilePath, Tags, tag_list
from .objective import Objective

Interval = tuple[float, float]
EVERYWHERE = (-math.inf, math.inf)


class Sensitivity(NamedTuple):
    """The first-order sensitivity to a 2D control: `eps c` changes J by `eps c @ norm @ vector`.

    So `-vector / slope` is the optimal 2D control of unit norm, and lowers J by `eps slope`.
    """

    vector: Reals
    slope: float


class Control(Member):
    """An actuator on some walls, or everywhere for a "force". The keywords are as in the `set_` methods.

    The solvers take and return flat control vectors of `size` values. `profile` turns one into values at
    `points`, and `project`, `interpolate` and `read` make one. Values at points have the shape (n,) for one
    component and (n, 3) for three. What is made from a control keeps the settings that it had then.
    """

    _free = raw.control_free

    def __init__(self, flow: Flow, walls: Tags | None = None, actuator: Actuator | str = Actuator.NORMAL, *,
                 window: Interval | None = None, taper: float = 0, smoothing: float = 0) -> None:
        raw.control_create(flow, actuator, tag_list(walls), self)
        if window is not None:
            self.set_window(window)
        if taper:
            self.set_taper(taper)
        if smoothing:
            self.set_smoothing(smoothing)

    def set_window(self, x: Interval = EVERYWHERE, y: Interval = EVERYWHERE) -> Control:
        """Keeps the control within a box, whose sides may be infinite. It need not follow the mesh."""
        raw.control_set_window(self, *shaped("x", x, 2), *shaped("y", y, 2))
        return self

    def set_taper(self, length: float) -> Control:
        """Fades a wall control to 0 over this length at its ends and corners. 0 removes the taper."""
        raw.control_set_taper(self, length)
        return self

    def set_filter(self, x_edge: float = -0.02, steepness: float = 500) -> Control:
        """Multiplies a wall control by `1 / (exp(steepness (x - x_edge)) + 1)`.

        The defaults are the paper's filter at the corner of the step. A `steepness` of 0 removes it.
        """
        raw.control_set_filter(self, x_edge, steepness)
        return self

    def set_smoothing(self, length: float) -> Control:
        """Uses the H1 norm, the integral of `c^2 + length^2 |grad c|^2`. 0 returns to the L2 norm."""
        raw.control_set_smoothing(self, length)
        return self

    def set_basis(self, shapes: ArrayLike | None) -> Control:
        """Restricts the control to combinations of these shapes, each given by its values at `points`.

        A control vector then holds their coefficients. Set the window first. None removes the basis.
        """
        if shapes is None:
            raw.control_set_basis(self, ())
        else:
            values = shaped("shapes", shapes, None, *self._shape(self.point_count))
            raw.control_set_basis(self, np.moveaxis(values, 1, -1).ravel())
        return self

    def _shape(self, count: int) -> tuple[int, ...]:
        return (count,) if self.component_count == 1 else (count, self.component_count)

    @property
    def size(self) -> int:
        """The length of a control vector."""
        return raw.control_size(self)

    @property
    def component_count(self) -> int:
        """1, or 3 for a "velocity" or a "force"."""
        return raw.control_component_count(self)

    @property
    def point_count(self) -> int:
        """The number of points that carry the control."""
        return raw.control_point_count(self)

    @property
    def points(self) -> Reals:
        """x, y and the arc length of each point, (n, 3). On a wall they are in order of arc length."""
        return raw.control_points(self, np.empty((self.point_count, 3)))

    @property
    def norm(self) -> Symmetric:
        """The matrix N of the squared norm `c @ N @ c`, as a SciPy `LinearOperator`."""
        return Product(raw.control_apply_norm, self, self.size)

    @property
    def inverse_norm(self) -> Symmetric:
        """The inverse of `norm`, which SciPy's `eigsh` takes as `Minv`."""
        return Product(raw.control_solve_norm, self, self.size)

    def profile(self, vector: ArrayLike) -> Array:
        """What a real or complex control vector applies at `points`, after basis, taper and filter."""
        shape = self._shape(self.point_count)[::-1]
        return linear(lambda part: raw.control_profile(self, part, np.empty(shape)), vector).T

    def project(self, function: Callable[[float, float, float], ArrayLike]) -> Reals:
        """The control vector nearest to `function(x, y, s)`, where s is the arc length."""
        components = self.component_count

        def body(x: float, y: float, s: float, values: Any) -> None:
            store("The result of the function", function(x, y, s), view(values, components))

        return raw.control_project(self, raw.profile_fn.wrap(body), np.empty(self.size))

    def interpolate(self, positions: ArrayLike, values: ArrayLike,
                    along: Abscissa | str = Abscissa.X) -> Reals:
        """The wall control vector nearest to a table that is linear between its rows and 0 outside them."""
        table = shaped("values", values, *self._shape(np.size(positions)))
        return raw.control_interpolate(self, along, positions, table.T.ravel(), np.empty(self.size))

    def read(self, path: FilePath) -> Reals:
        """The control vector nearest to the table in a CSV file."""
        return raw.control_read(self, path, np.empty(self.size))

    def write(self, path: FilePath, vector: ArrayLike) -> None:
        """Writes what a control vector applies, as a CSV file that `read` takes."""
        raw.control_write(self, vector, path)

    def export(self, path: FilePath, vectors: ArrayLike, format: ExportFormat | str, *, beta: float,
               amplitude: float) -> None:
        """Writes `amplitude c cos(beta z)` for a 3D code, as "stl", "openfoam" or "csv".

        `vectors` is the control vector c, or has a row for each harmonic `cos(k beta z)`, from k = 1.
        """
        rows = shaped("vectors", np.atleast_2d(vectors), None, self.size)
        raw.control_export(self, rows.ravel(), beta, amplitude, format, path)

    def carry(self, flow: Flow) -> Control:
        """The same control, with its settings and its basis, on another flow of the same geometry."""
        return Control._make(raw.control_carry, self, flow)

    def carry_vector(self, vector: ArrayLike, carried: Control) -> Reals:
        """The vector of a control from `carry` that is nearest to a vector of this one."""
        return raw.control_carry_vector(self, vector, carried, np.empty(raw.control_size(carried)))

    def sensitivity(self, objective: Objective) -> Sensitivity:
        """The first-order sensitivity of an objective to this control, uniform in z."""
        return Sensitivity(*raw.control_sensitivity(self, objective, np.empty(self.size)))

    def __repr__(self) -> str:
        return self._describe(size=self.size, component_count=self.component_count)
