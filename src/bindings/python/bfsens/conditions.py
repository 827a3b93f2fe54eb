"""The viscosity, the boundary conditions and the body force of a flow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Union

from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import store, view
from ._handle import Thunk
from .context import Context, Member, default_context
from .errors import ArgumentError
from .mesh import Tags, tag_list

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

    def set_symmetry(self, tags: Tags) -> Conditions:
        """Symmetry, or slip: no normal velocity, and no normal derivative of the rest."""
        raw.conditions_set_symmetry(self, tag_list(tags))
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
