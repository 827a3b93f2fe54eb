"""Whether a base flow is stable, and how much a disturbance can grow on it meanwhile."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Reals
from .context import Member
from .enums import Parity, StabilityCheck, TransientCurve, Verdict
from .flow import Flow
from .linear import Modes, Operator


class Stability(Member):
    """A verdict on a flow, for results at the wavenumbers `betas`, with the least stable mode that was found.

    The standard check takes 0, each wavenumber and its double. It gives no warning until `warn` is called.
    """

    _free = raw.stability_free

    def __init__(self, flow: Flow, betas: ArrayLike = (),
                 check: StabilityCheck | str = StabilityCheck.STANDARD) -> None:
        raw.stability_compute(flow, np.atleast_1d(betas), check, self)

    def warn(self, intended: Modes | None = None, mode: int = 0) -> None:
        """Warns if the flow is unstable, other than to an `intended` mode, or if a search did not finish."""
        raw.stability_warn(self, intended, mode)

    @property
    def verdict(self) -> str:
        """One of "stable", "unstable", "unknown" and "unchecked"."""
        return raw.verdict_name(Verdict(raw.stability_verdict(self)))

    @property
    def growth(self) -> float:
        """The growth rate of the least stable mode; NaN if none was found."""
        return raw.stability_growth(self)

    @property
    def frequency(self) -> float:
        """Its angular frequency."""
        return raw.stability_frequency(self)

    @property
    def beta(self) -> float:
        """Its wavenumber."""
        return raw.stability_beta(self)

    @property
    def parity(self) -> Parity:
        """Its parity."""
        return Parity(raw.stability_parity(self))

    @property
    def betas(self) -> Reals:
        """The wavenumbers that were examined, in ascending order."""
        return raw.stability_betas(self, np.empty(raw.stability_beta_count(self)))

    def __repr__(self) -> str:
        return self._describe(verdict=self.verdict, growth=self.growth, beta=self.beta)


class Transient(Member):
    """The disturbance whose kinetic energy grows most in this `time`, or without one, in the best time."""

    _free = raw.transient_free

    def __init__(self, operator: Operator, time: float | None = None) -> None:
        if time is None:
            raw.transient_compute_best(operator, self)
        else:
            raw.transient_compute(operator, time, self)
        self._size = operator.flow.space.size

    @property
    def time(self) -> float:
        """The time T."""
        return raw.transient_time(self)

    @property
    def energy_growth(self) -> float:
        """G(T): the energy of the outcome over that of the disturbance."""
        return raw.transient_energy_growth(self)

    @property
    def time_step_error(self) -> float:
        """The relative change of G under the last shortening of the time step."""
        return raw.transient_time_step_error(self)

    @property
    def disturbance(self) -> Reals:
        """The optimal disturbance, as a state of unit norm."""
        return raw.transient_disturbance(self, np.empty(self._size))

    @property
    def outcome(self) -> Reals:
        """What it has become at time T."""
        return raw.transient_outcome(self, np.empty(self._size))

    def points(self, curve: TransientCurve | str = TransientCurve.HISTORY) -> Reals:
        """Time and energy, (n, 2), of the disturbance's "history", or of the "envelope" G."""
        return raw.transient_points(self, curve, np.empty((raw.transient_point_count(self, curve), 2)))

    def __repr__(self) -> str:
        return self._describe(time=self.time, energy_growth=self.energy_growth)
