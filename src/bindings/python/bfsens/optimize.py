"""Optimal controls, optimal gains, and sweeps over the wavenumber."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Complexes, Reals, position
from .context import Member
from .control import Control
from .enums import Goal, Parity, Quantity
from .linear import Operator
from .objective import Objective
from .tensor import Response, Tensor


class Optimum(Member):
    """The `count` best controls of unit norm: the extreme solutions of `T c = mu N c`. Rank 0 is the best."""

    _free = raw.optimum_free

    def __init__(self, tensor: Tensor, goal: Goal | str = Goal.MINIMIZE, *, count: int = 1) -> None:
        raw.optimum_compute(tensor, goal, count, self)
        self._size = tensor.size

    def __len__(self) -> int:
        return raw.optimum_count(self)

    @property
    def value(self) -> float:
        """The best mu: the change of the mean objective for each unit of squared amplitude."""
        return raw.optimum_value(self, 0)

    @property
    def values(self) -> Reals:
        """mu for each rank."""
        return np.array([raw.optimum_value(self, rank) for rank in range(len(self))])

    @property
    def residuals(self) -> Reals:
        """The residual for each rank, relative to mu. The error of mu is about its square."""
        return np.array([raw.optimum_residual(self, rank) for rank in range(len(self))])

    @property
    def iterations(self) -> int:
        """How many times the tensor was applied."""
        return raw.optimum_iterations(self)

    def control(self, rank: int = 0) -> Reals:
        """A control vector, with its peak positive."""
        return raw.optimum_control(self, position("rank", rank, len(self)), np.empty(self._size))

    def response(self, rank: int = 0) -> Response:
        """The effect of one control, term by term."""
        return Response._make(raw.optimum_response, self, position("rank", rank, len(self)))

    def __repr__(self) -> str:
        return self._describe(values=self.values)


class Gain(Member):
    """The control `c exp(i omega t)` of unit norm whose response has the largest velocity norm."""

    _free = raw.gain_free

    def __init__(self, operator: Operator, control: Control, omega: float = 0) -> None:
        raw.gain_compute(operator, control, omega, self)
        self._control_size, self._state_size = control.size, operator.flow.space.size

    @property
    def value(self) -> float:
        """The norm of the response: a ratio of amplitudes, not of energies."""
        return raw.gain_value(self)

    @property
    def forcing(self) -> Complexes:
        """The control vector."""
        return raw.gain_forcing(self, np.empty(self._control_size, complex))

    @property
    def response(self) -> Complexes:
        """The state that it drives."""
        return raw.gain_response(self, np.empty(self._state_size, complex))

    def __repr__(self) -> str:
        return self._describe(value=self.value)


class Sweep(Member):
    """The `count` best controls at many wavenumbers, computed on the context's threads.

    It starts empty, and `run` and `find_best` append points. `second_harmonic` computes that figure too,
    which doubles the cost. After a failure or Ctrl-C, the points before the first unfinished one are kept.
    """

    _free = raw.sweep_free

    def __init__(self, objective: Objective, control: Control, goal: Goal | str = Goal.MINIMIZE, *,
                 count: int = 1, parity: Parity | str = Parity.EVEN, second_harmonic: bool = False) -> None:
        raw.sweep_create(objective, control, parity, goal, count, self)
        self._size, self._ranks = control.size, count
        self.set_second_harmonic(second_harmonic)

    def set_second_harmonic(self, enabled: bool) -> None:
        """Whether later points also compute the second harmonic."""
        raw.sweep_set_second_harmonic(self, bool(enabled))

    def set_callback(self, callback: Callable[[int], object] | None) -> None:
        """Calls `callback(point)` once each point can be read. An exception in it stops the sweep."""
        raw.sweep_set_callback(self, None if callback is None else self._keep(raw.point_fn.wrap(callback)))

    def run(self, betas: ArrayLike) -> Sweep:
        """Appends a point for each wavenumber, and returns the sweep."""
        raw.sweep_run(self, np.atleast_1d(betas))
        return self

    def find_best(self, beta_min: float, beta_max: float) -> int:
        """Finds the best wavenumber of a range, appends the points that it tries, and returns the best."""
        return raw.sweep_find_best(self, beta_min, beta_max)

    def __len__(self) -> int:
        return raw.sweep_count(self)

    @property
    def betas(self) -> Reals:
        """The wavenumber of each point, in the order in which they were computed."""
        return np.array([raw.sweep_beta(self, point) for point in range(len(self))])

    def values(self, quantity: Quantity | str = Quantity.MEAN_SHIFT, *, rank: int = 0) -> Reals:
        """One figure at each point; NaN where it was not computed."""
        rank = position("rank", rank, self._ranks)
        return np.array([raw.sweep_value(self, point, rank, quantity) for point in range(len(self))])

    def residuals(self, *, rank: int = 0) -> Reals:
        """The residual at each point, as in `Optimum.residuals`."""
        rank = position("rank", rank, self._ranks)
        return np.array([raw.sweep_residual(self, point, rank) for point in range(len(self))])

    def control(self, point: int, *, rank: int = 0) -> Reals:
        """The control vector at one point."""
        point, rank = position("point", point, len(self)), position("rank", rank, self._ranks)
        return raw.sweep_control(self, point, rank, np.empty(self._size))

    def __repr__(self) -> str:
        return self._describe(betas=self.betas)
