"""Objectives: numbers that depend on the flow."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Reals, position, shaped, store, view
from ._function import Function
from ._handle import Thunk
from .context import Member
from .enums import EigenvaluePart, Map
from .errors import ArgumentError
from .flow import Flow, Zero
from .linear import Modes
from .mesh import Tags, tag_list
from .space import Space

StateFunction = Callable[[Reals], ArrayLike]


class TaylorOrders(NamedTuple):
    """The orders at which the remainders shrink: at least 2 and 3, or infinity for round-off."""

    gradient: float
    hessian: float


def value_callback(function: Callable[[Reals], float]) -> Thunk:
    def body(state: Any, length: int, value: Any) -> None:
        store("The value", function(view(state, length).copy()), view(value, 1))

    return raw.value_fn.wrap(body)


def state_callback(name: str, function: StateFunction) -> Thunk:
    def body(given: Any, result: Any, length: int) -> None:
        store(name, function(view(given, length).copy()), view(result, length))

    return raw.state_fn.wrap(body)


class Objective(Member):
    """A number J that depends on the flow, with its adjoint base flow.

    The class methods make the built-in ones, and objectives of one flow combine as in `2 * a - b`.

    The constructor makes your own: the spanwise mean of a function of the state on each plane, even in w.
    `gradient(state)` returns g and `hessian(d)` returns H d, so that

        J(q0 + d) = J(q0) + g @ d + d @ H d / 2.

    Without `hessian`, J is linear. `value(state)` serves the Taylor test and the nonlinear check.
    """

    _free = raw.objective_free

    def __init__(self, flow: Flow, gradient: StateFunction, hessian: StateFunction | None = None, *,
                 value: Callable[[Reals], float] | None = None) -> None:
        raw.objective_create_custom(
            flow, None if value is None else self._keep(value_callback(value)),
            self._keep(state_callback("The gradient", gradient)),
            None if hessian is None else self._keep(state_callback("The Hessian's product", hessian)), self)
        self._space = flow.space

    @classmethod
    def _of_flow(cls, function: Function[None], flow: Flow, *arguments: object) -> Objective:
        return cls._make(function, flow, *arguments)._on(flow.space)

    def _on(self, space: Space) -> Objective:
        self._space = space
        return self

    @classmethod
    def reattachment(cls, flow: Flow, walls: Tags | None = None) -> Objective:
        """The reattachment point that ends the longest stretch of reversed flow on these walls, or on any."""
        return cls._of_flow(raw.objective_create_reattachment, flow, tag_list(walls))

    @classmethod
    def zero(cls, zero: Zero, *, width_factor: float = 1) -> Objective:
        """Any zero of the wall shear. It moves by arc length, positive downstream.

        `width_factor` scales the kernel that measures the shear: vary it to see that it has no effect.
        """
        return cls._of_flow(raw.objective_create_zero, zero.flow, zero.index, width_factor)

    @classmethod
    def length(cls, first: Zero, second: Zero) -> Objective:
        """The arc length between two zeros on one smooth wall."""
        if first.flow is not second.flow:
            raise ArgumentError("The two zeros are of different flows. Take both from one.")
        return cls._of_flow(raw.objective_create_length, first.flow, first.index, second.index)

    @classmethod
    def bubble(cls, flow: Flow, y: float = 0, *, near_x: float | None = None) -> Objective:
        """Where u changes sign at height `y`: nearest to `near_x`, or at the end of the longest bubble."""
        return cls._of_flow(raw.objective_create_bubble, flow, y, math.nan if near_x is None else near_x)

    @classmethod
    def force(cls, flow: Flow, walls: Tags, direction: ArrayLike = (1, 0)) -> Objective:
        """The force on these walls along a direction: drag by default, and lift with (0, 1)."""
        x, y = shaped("direction", direction, 2)
        return cls._of_flow(raw.objective_create_force, flow, tag_list(walls), x, y)

    @classmethod
    def eigenvalue(cls, modes: Modes, mode: int = 0,
                   part: EigenvaluePart | str = EigenvaluePart.GROWTH) -> Objective:
        """The growth rate or the frequency of a simple mode at beta = 0."""
        index = position("mode", mode, raw.modes_count(modes))
        return cls._make(raw.objective_create_eigenvalue, modes, index, part)._on(modes._space)

    def carry(self, flow: Flow) -> Objective:
        """The same objective on another flow of the same geometry. Your own cannot be carried."""
        return Objective._make(raw.objective_carry, self, flow)._on(flow.space)

    def _combine(self, weight: float, other: Objective, other_weight: float) -> Objective:
        return Objective._make(raw.objective_create_sum, self, weight, other, other_weight)._on(self._space)

    def __add__(self, other: Objective) -> Objective:
        return self._combine(1, other, 1)

    def __sub__(self, other: Objective) -> Objective:
        return self._combine(1, other, -1)

    def __mul__(self, weight: float) -> Objective:
        return self._combine(weight / 2, self, weight / 2)

    __rmul__ = __mul__

    def __neg__(self) -> Objective:
        return self * -1

    @property
    def value(self) -> float:
        """J without control; NaN for your own objective if it has no `value` function."""
        return raw.objective_value(self)

    def map(self, which: Map | str = Map.ADJOINT) -> Reals:
        """A first-order map, as a state: "adjoint", "gradient" or "base_flow". See `Map`."""
        return raw.objective_map(self, which, np.empty(self._space.size))

    def taylor_test(self) -> TaylorOrders:
        """Checks the gradient and the Hessian against values of J. A wrong one raises `CallbackError`."""
        return TaylorOrders(*raw.objective_taylor_test(self))

    def __repr__(self) -> str:
        return self._describe(value=self.value)
