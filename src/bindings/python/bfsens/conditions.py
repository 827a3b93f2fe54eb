"""The viscosity, the boundary conditions and the body force of a flow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import shaped, store, view
from ._handle import Thunk
from .context import Context, Member, default_context
from .enums import Abscissa
from .errors import ArgumentError
from .mesh import FilePath, Tags, tag_list

VectorFunction = Callable[[float, float], ArrayLike]
#: Two numbers or formulas in x and y, such as ("4*y*(1 - y)", 0), or a function of x and y.
VectorField = Union[Sequence[Union[str, float]], VectorFunction]


def vector_callback(function: VectorFunction) -> Thunk:
    def body(x: float, y: float, value: Any) -> None:
        store("The result of the function", function(x, y), view(value, 2))

    return raw.vector_fn.wrap(body)


def formulas(field: Sequence[str | float]) -> list[str]:
    if isinstance(field, str) or len(field) != 2:
        raise ArgumentError(f"The field is {field!r}. Give a pair of numbers or formulas, or a function.")
    return [each if isinstance(each, str) else repr(float(each)) for each in field]


class Conditions(Member):
    """A kinematic viscosity, a body force and conditions by tag. The density is 1.

    They belong to no mesh: tags are looked up when a flow is made. Where two conditions name the same edge,
    the later one holds. Each `set_` method returns the conditions, so that calls can be chained.
    """

    _free = raw.conditions_free

    def __init__(self, viscosity: float, *, context: Context | None = None) -> None:
        raw.conditions_create(context or default_context(), viscosity, self)

    @classmethod
    def step(cls, reynolds: float = 500, *, context: Context | None = None) -> Conditions:
        """The conditions for `Mesh.step`. `reynolds` is peak speed times step height over viscosity."""
        return cls._make(raw.conditions_create_step, context or default_context(), reynolds)

    def set_viscosity(self, viscosity: float) -> Conditions:
        """Changes the viscosity. Flows that were already made keep theirs."""
        raw.conditions_set_viscosity(self, viscosity)
        return self

    def set_wall(self, tags: Tags) -> Conditions:
        """No slip."""
        raw.conditions_set_wall(self, tag_list(tags))
        return self

    def set_outflow(self, tags: Tags) -> Conditions:
        """`nu du/dn - p n = 0`."""
        raw.conditions_set_outflow(self, tag_list(tags))
        return self

    def set_pressure(self, tags: Tags, pressure: float) -> Conditions:
        """An open boundary at this pressure. Fluid may enter or leave."""
        raw.conditions_set_pressure(self, tag_list(tags), pressure)
        return self

    def set_symmetry(self, tags: Tags) -> Conditions:
        """No normal velocity, and no normal derivative of the rest. On a straight boundary it is slip."""
        raw.conditions_set_symmetry(self, tag_list(tags))
        return self

    def set_mirrors(self, tags: Tags | None) -> Conditions:
        """Names the symmetry boundaries about which odd disturbances are odd. None stands for all."""
        raw.conditions_set_mirrors(self, tag_list(tags))
        return self

    def set_slip(self, tags: Tags) -> Conditions:
        """Free slip on a wall of any shape: no normal velocity, and no tangential stress."""
        raw.conditions_set_slip(self, tag_list(tags))
        return self

    def set_periodic(self, tags: Tags, other: Tags) -> Conditions:
        """Makes the flow on `tags` equal to that on `other`, onto which one translation carries its nodes."""
        raw.conditions_set_periodic(self, tag_list(tags), tag_list(other))
        return self

    def set_plug(self, tags: Tags, speed: float = 1) -> Conditions:
        """A uniform normal inflow, whose flux is exactly `speed` times the length of the boundary."""
        raw.conditions_set_plug(self, tag_list(tags), speed)
        return self

    def set_table(self, tags: Tags, positions: ArrayLike, values: ArrayLike,
                  along: Abscissa | str = Abscissa.Y) -> Conditions:
        """An inflow that is linear between the rows of a table: normal speeds, (n,), or u and v, (n, 2)."""
        rows = np.size(positions)
        table = shaped("values", values, rows, 2) if np.ndim(values) > 1 else shaped("values", values, rows)
        raw.conditions_set_table(self, tag_list(tags), along, positions, table.T.ravel())
        return self

    def read_table(self, tags: Tags, path: FilePath) -> Conditions:
        """As `set_table`, from a CSV file whose header names x, y or s, and then u and v, or value."""
        raw.conditions_read_table(self, tag_list(tags), path)
        return self

    def set_parabolic(self, tags: Tags, peak: float = 1) -> Conditions:
        """A normal inflow that is a parabola of this peak across each stretch of the boundary."""
        raw.conditions_set_parabolic(self, tag_list(tags), peak)
        return self

    def set_velocity(self, tags: Tags, velocity: VectorField) -> Conditions:
        """A given velocity: a pair of numbers or formulas, or a function of x and y."""
        if callable(velocity):
            raw.conditions_set_velocity_callback(self, tag_list(tags), self._keep(vector_callback(velocity)))
        else:
            raw.conditions_set_velocity(self, tag_list(tags), *formulas(velocity))
        return self

    def set_force(self, force: VectorField) -> Conditions:
        """A body force: a pair of numbers or formulas, or a function of x and y."""
        if callable(force):
            raw.conditions_set_force_callback(self, self._keep(vector_callback(force)))
        else:
            raw.conditions_set_force(self, *formulas(force))
        return self
