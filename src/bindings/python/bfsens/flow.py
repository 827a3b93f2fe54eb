"""The steady 2D base flow, and the zeros of its wall shear."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Reals, shaped
from .conditions import Conditions, VectorFunction, vector_callback
from .context import Context, Member, default_context
from .enums import Branch, Parity, ZeroKind, ZeroQuantity
from .mesh import FilePath, Tags, tag_list
from .space import Space


@dataclass(frozen=True)
class Zero:
    """A zero of the wall shear. `slope` and `curvature` are the shear's derivatives along the wall,
    downstream, measured through a kernel that is twice `width` wide."""

    wall: str
    kind: ZeroKind
    x: float
    y: float
    slope: float
    curvature: float
    width: float
    flow: Flow = field(repr=False)
    index: int = field(repr=False)


class Onset(NamedTuple):
    """Where a flow turns unstable, with the wavenumber and the angular frequency of the neutral mode."""

    viscosity: float
    beta: float
    frequency: float


class ErrorEstimate(NamedTuple):
    """The distance of a figure from its limit, and whether it converges fast enough to trust that."""

    error: float
    converging: bool


class Flow(Member):
    """A steady 2D flow, solved by Newton's method with continuation. It never changes once made.

    `guess` may be a flow on any mesh and order, at any viscosity. Without one, the solve starts from rest.
    """

    _free = raw.flow_free

    def __init__(self, space: Space, conditions: Conditions, *, guess: Flow | None = None) -> None:
        raw.flow_solve(space, conditions, guess, self)

    @classmethod
    def step(cls, reynolds: float = 500, *, context: Context | None = None) -> Flow:
        """The paper's step at this Reynolds number, with order 4 on the default mesh."""
        return cls._make(raw.flow_solve_step, context or default_context(), reynolds)

    @classmethod
    def adopt(cls, space: Space, conditions: Conditions, velocity: ArrayLike | VectorFunction, *,
              polish: bool = True) -> Flow:
        """Takes a flow from another code: u and v at `space.nodes`, (n, 2), or a function of x and y.

        With `polish`, Newton's method converges it on this space. Without, it is used as it is.
        """
        if callable(velocity):
            callback = vector_callback(velocity)
            return cls._make(raw.flow_adopt_callback, space, conditions, callback, bool(polish))
        values = shaped("velocity", velocity, raw.space_node_count(space), 2)
        return cls._make(raw.flow_adopt, space, conditions, values.T.ravel(), bool(polish))

    @classmethod
    def load(cls, path: FilePath, *, context: Context | None = None) -> Flow:
        """Loads a flow as it was saved."""
        return cls._make(raw.flow_load, context or default_context(), path)

    def save(self, path: FilePath) -> None:
        """Saves the flow with its mesh and conditions."""
        raw.flow_save(self, path)

    def refine(self) -> Flow:
        """The same flow with elements of the next order, for `estimate_error`."""
        return Flow._make(raw.flow_refine, self)

    def with_mirrors(self, tags: Tags | None) -> Flow:
        """The same flow with other mirrors, as `Conditions.set_mirrors` names them. Nothing is solved."""
        return Flow._make(raw.flow_with_mirrors, self, tag_list(tags))

    def switch_branch(self, branch: Branch | str = Branch.STABLE) -> Flow:
        """Leaves this flow along its growing steady 2D mode, for the "stable" flow or its "mirror"."""
        return Flow._make(raw.flow_switch_branch, self, branch)

    @property
    def space(self) -> Space:
        """The space."""
        return Space._make(raw.flow_space, self)

    @property
    def conditions(self) -> Conditions:
        """A copy of the conditions."""
        return Conditions._make(raw.flow_conditions, self)

    @property
    def viscosity(self) -> float:
        """The kinematic viscosity."""
        return raw.flow_viscosity(self)

    @property
    def residual(self) -> float:
        """The largest change of velocity in a further Newton step, over the largest velocity."""
        return raw.flow_residual(self)

    @property
    def state(self) -> Reals:
        """The state, whose w is 0."""
        return raw.flow_state(self, np.empty(self.space.size))

    @property
    def walls(self) -> list[str]:
        """The names of the boundaries that are walls throughout."""
        boundaries = enumerate(self.space.mesh.boundaries)
        return [boundary.name for index, boundary in boundaries if raw.flow_is_wall(self, index)]

    @property
    def solids(self) -> list[str]:
        """The names of the boundaries that no fluid crosses: walls at rest, sliding walls and slip walls."""
        boundaries = enumerate(self.space.mesh.boundaries)
        return [boundary.name for index, boundary in boundaries if raw.flow_is_solid(self, index)]

    def force(self, tags: Tags) -> Reals:
        """x and y of the pressure and viscous force of the fluid on these boundaries."""
        return raw.flow_force(self, tag_list(tags), np.empty(2))

    def torque(self, tags: Tags, about: ArrayLike = (0, 0)) -> float:
        """The anticlockwise torque of that force about a point."""
        return raw.flow_torque(self, tag_list(tags), *shaped("about", about, 2))

    @property
    def zeros(self) -> list[Zero]:
        """Every separation and reattachment point that the mesh resolves."""
        return [self._zero(index) for index in range(raw.flow_zero_count(self))]

    def find_zero(self, walls: Tags | None = None, kind: ZeroKind | str = ZeroKind.REATTACHMENT, *,
                  near_x: float | None = None) -> Zero:
        """The zero nearest to `near_x`, or else the one that bounds the longest stretch of reversed flow."""
        hint = math.nan if near_x is None else near_x
        return self._zero(raw.flow_find_zero(self, kind, tag_list(walls), hint))

    def _zero(self, index: int) -> Zero:
        figures = {each.name.lower(): raw.flow_zero_value(self, index, each) for each in ZeroQuantity}
        return Zero(raw.flow_zero_wall(self, index), ZeroKind(raw.flow_zero_kind(self, index)), flow=self,
                    index=index, **figures)

    def wall_shear(self, walls: Tags, state: ArrayLike | None = None, *, count: int = 200) -> Reals:
        """x, y and the shear at equally spaced points, (count, 3), of this flow or of another state."""
        return raw.flow_wall_shear(self, tag_list(walls), self.state if state is None else state,
                                   np.empty((count, 3)))

    def find_onset(self, beta_min: float = 0, beta_max: float | None = None, *,
                   parity: Parity | str = Parity.EVEN, shift: complex | None = None) -> Onset:
        """The largest viscosity at which a mode in this range of wavenumbers is neutral.

        Without `beta_max`, the range is `beta_min` alone. An infinite one stands for all the wavenumbers that
        viscosity does not surely damp. With a `shift`, it is the onset of the mode near that eigenvalue.
        """
        beta_max = beta_min if beta_max is None else beta_max
        if shift is None and beta_max != math.inf:
            return Onset(*raw.flow_find_onset(self, beta_min, beta_max, parity))
        near = () if shift is None else (shift.real, shift.imag)
        return Onset(*raw.flow_search_onset(self, beta_min, beta_max, parity, near))

    def __repr__(self) -> str:
        return self._describe(viscosity=self.viscosity, order=self.space.order, size=self.space.size)


def estimate_error(value: float, finer: float, finest: float) -> ErrorEstimate:
    """Estimates the error of a figure from its values on a flow and on two successive refinements of it."""
    error, converging = raw.estimate_error(value, finer, finest)
    return ErrorEstimate(error, bool(converging))
