"""Taylor-Hood finite elements, and the states that live on them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Array, Indices, Reals, linear, shaped
from .context import Member
from .errors import ArgumentError
from .mesh import Mesh


class Fields(NamedTuple):
    """The parts of a state: u, v and w at the velocity nodes, and p at the pressure nodes."""

    u: Array
    v: Array
    w: Array
    p: Array


class Space(Member):
    """Continuous velocities of degree `order`, from 2 to 6, with pressures of one degree less.

    A state is a flat array of `size` values, which `split` and `join` take apart and put together. At a
    wavenumber beta it stands for (u cos beta z, v cos beta z, w sin beta z, p cos beta z). Every method here
    that takes a state also takes a complex one.
    """

    _free = raw.space_free

    def __init__(self, mesh: Mesh, order: int = 4) -> None:
        raw.space_create(mesh, order, self)

    @property
    def mesh(self) -> Mesh:
        """The mesh."""
        return Mesh._make(raw.space_mesh, self)

    @property
    def order(self) -> int:
        """The degree of the velocity."""
        return raw.space_order(self)

    @property
    def node_count(self) -> int:
        """The number of velocity nodes."""
        return raw.space_node_count(self)

    @property
    def pressure_count(self) -> int:
        """The number of pressure nodes."""
        return raw.space_pressure_count(self)

    @property
    def size(self) -> int:
        """The length of a state."""
        return raw.space_size(self)

    @property
    def nodes(self) -> Reals:
        """x and y of each velocity node, (n, 2)."""
        return raw.space_nodes(self, np.empty((self.node_count, 2)))

    @property
    def pressure_nodes(self) -> Reals:
        """x and y of each pressure node, (n, 2)."""
        return raw.space_pressure_nodes(self, np.empty((self.pressure_count, 2)))

    @property
    def cells(self) -> Indices:
        """The velocity nodes of each triangle, a row for each, in the order of VTK's Lagrange triangle."""
        shape = raw.mesh_triangle_count(self.mesh), (self.order + 1) * (self.order + 2) // 2
        return raw.space_cells(self, np.empty(shape, np.int64))

    @property
    def linear_cells(self) -> Indices:
        """Straight triangles between the velocity nodes, (n, 3), as Matplotlib's `tricontourf` takes them."""
        count = raw.mesh_triangle_count(self.mesh) * self.order**2
        return raw.space_linear_cells(self, np.empty((count, 3), np.int64))

    def split(self, state: ArrayLike) -> Fields:
        """Views of u, v, w and p in a state."""
        return Fields(*np.split(shaped("state", state, self.size), self.node_count * np.arange(1, 4)))

    def join(self, u: ArrayLike = 0, v: ArrayLike = 0, w: ArrayLike = 0, p: ArrayLike = 0) -> Array:
        """The state with these parts. A single number holds at every node."""
        counts = [self.node_count] * 3 + [self.pressure_count]
        parts = [shaped(name, part, count) if np.ndim(part) else np.full(count, part)
                 for name, part, count in zip(Fields._fields, (u, v, w, p), counts)]
        return np.concatenate(parts, dtype=np.result_type(float, *parts))

    def nodal_pressure(self, state: ArrayLike) -> Array:
        """The pressure of a state at the velocity nodes."""
        return linear(lambda part: raw.space_nodal_pressure(self, part, np.empty(self.node_count)), state)

    def probe(self, state: ArrayLike, points: ArrayLike) -> Array:
        """u, v, w and p at points (..., 2), as (..., 4). They are NaN outside the mesh."""
        xy = np.asarray(points)
        if xy.shape[-1:] != (2,):
            raise ArgumentError(f"points has the shape {xy.shape}. Give x and y along the last axis.")
        shape = (*xy.shape[:-1], 4)
        return linear(lambda part: raw.space_probe(self, part, xy.ravel(), np.empty(shape)), state)

    def interpolate(self, state: ArrayLike, target: Space) -> Array:
        """A state of this space, interpolated at the nodes of `target`."""
        size = raw.space_size(target)
        return linear(lambda part: raw.space_interpolate(self, part, target, np.empty(size)), state)

    def apply_mass(self, state: ArrayLike) -> Array:
        """Multiplies by the velocity mass matrix, which makes a body force a load for `Operator.solve`."""
        return linear(lambda part: raw.space_apply_mass(self, part, np.empty(self.size)), state)

    def __repr__(self) -> str:
        return self._describe(order=self.order, size=self.size)
