"""Finite amplitude: the steady 3D flow under a control, its stability, designs, and time stepping."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Complexes, Reals, position, shaped
from .context import Member
from .enums import Family, Goal, Parity, Verdict
from .mesh import FilePath
from .space import Space
from .tensor import Tensor, along_span


class Change(NamedTuple):
    """The change of the spanwise mean of the objective, and what the tensor predicts for it."""

    actual: float
    predicted: float


class Gradient(NamedTuple):
    """The change of the mean objective, and its derivatives along beta and along the control vector.

    `vector` has a row for each harmonic of the control. A small step `d` adds `(vector * d).sum()`.
    """

    change: float
    beta: float
    vector: Reals


class AmplitudeOnset(NamedTuple):
    """Where a controlled flow turns unstable, and the angular frequency of the neutral mode."""

    amplitude: float
    frequency: float


class BlochModes(NamedTuple):
    """The verdict on one family, "stable", "unstable" or "unknown", and its least stable eigenvalues."""

    verdict: str
    eigenvalues: Complexes


class BlochStability(NamedTuple):
    """The verdict on all families, with the least stable mode that came into view, if `growth` is not NaN."""

    verdict: str
    family: str
    growth: float
    frequency: float


class Steady(Member):
    """The steady nonlinear flow under the control `amplitude c cos(beta z)`, as a Fourier series in z.

    It starts at amplitude 0, with the wavenumber, the objective and the control of the tensor.
    """

    _free = raw.steady_free

    def __init__(self, tensor: Tensor, vector: ArrayLike, *, harmonics: int | None = None) -> None:
        raw.steady_create(tensor, vector, self)
        self._size = tensor.size
        self.set_harmonics(harmonics)

    def set_harmonics(self, harmonics: int | None) -> None:
        """Fixes the highest harmonic for later solves. None adds them until the last is negligible."""
        raw.steady_set_harmonics(self, harmonics or 0)

    def solve(self, amplitude: float) -> Steady:
        """Continues to this amplitude, past folds. After a failure, the flow stays at the nearest one."""
        raw.steady_solve(self, amplitude)
        return self

    def solve_from(self, guess: Steady) -> Steady:
        """Solves at the amplitude of `guess`, starting from that flow, which may be on another mesh."""
        raw.steady_solve_from(self, guess)
        return self

    def vary(self, vectors: ArrayLike, *, beta: float | None = None) -> Steady:
        """The flow at this amplitude under a nearby control and wavenumber. It has no prediction.

        `vectors` is a control vector, or has a row for each harmonic `cos(k beta z)`, from k = 1.
        """
        rows = shaped("vectors", np.atleast_2d(vectors), None, self._size)
        varied = Steady._make(raw.steady_vary, self, self.beta if beta is None else beta, rows.ravel())
        varied._size = self._size
        return varied

    def gradient(self) -> Gradient:
        """The exact derivatives of the change of the mean objective, for one transposed solve."""
        return Gradient(*raw.steady_gradient(self, np.empty((self.control_harmonics, self._size))))

    @property
    def control_harmonics(self) -> int:
        """The number of harmonics in the control: 1, unless `vary` gave it more."""
        return raw.steady_control_harmonics(self)

    @property
    def folds(self) -> list[float]:
        """The amplitudes of the folds that the branch has passed."""
        return [raw.steady_fold(self, fold) for fold in range(raw.steady_fold_count(self))]

    @property
    def linear_amplitude(self) -> float:
        """About where the linear range ends."""
        return raw.steady_linear_amplitude(self)

    @property
    def largest_amplitude(self) -> float:
        """The amplitude at which a deformation folds the mesh; infinite for other controls."""
        return raw.steady_largest_amplitude(self)

    @property
    def space(self) -> Space:
        """The space of each plane."""
        return Space._make(raw.steady_space, self)

    @property
    def beta(self) -> float:
        """The wavenumber."""
        return raw.steady_beta(self)

    @property
    def amplitude(self) -> float:
        """The present amplitude."""
        return raw.steady_amplitude(self)

    @property
    def harmonics(self) -> int:
        """The highest harmonic in use."""
        return raw.steady_harmonics(self)

    @property
    def tail(self) -> float:
        """The share of the highest harmonic in the energy of the change to the flow."""
        return raw.steady_tail(self)

    def change(self) -> Change:
        """The change of the mean objective beside its prediction. Fails where a line of zeros folds."""
        return Change(*raw.steady_change(self))

    def line(self, z: ArrayLike) -> Reals:
        """The objective on the planes `z`: for a zero of the wall shear, the line xr(z)."""
        return along_span(lambda planes, values: raw.steady_line(self, planes, values), z)

    def plane(self, z: float = 0) -> Reals:
        """The state on the plane `z`."""
        return raw.steady_plane(self, z, np.empty(self.space.size))

    def nodes(self, z: float = 0) -> Reals:
        """x and y of each velocity node on the plane `z`, (n, 2), where a deformation has moved it."""
        return raw.steady_nodes(self, z, np.empty((self.space.node_count, 2)))

    def find_departure(self, amplitude_max: float, *, fraction: float = 0.1) -> float:
        """The amplitude at which the change first differs from the prediction by this fraction of it."""
        return raw.steady_find_departure(self, fraction, amplitude_max)

    def eigenvalues(self, count: int = 4, family: Family | str = Family.FUNDAMENTAL_VARICOSE, *,
                    shift: complex = 0, parity: Parity | str = Parity.EVEN) -> Complexes:
        """The Bloch eigenvalues of one family that are nearest to `shift`, least stable first."""
        return raw.steady_eigenvalues(self, family, parity, shift.real, shift.imag, np.empty(count, complex))

    def search(self, count: int = 2, family: Family | str = Family.FUNDAMENTAL_VARICOSE, *,
               parity: Parity | str = Parity.EVEN) -> BlochModes:
        """Searches the whole plane for the least stable Bloch eigenvalues of one family. `count` may be 0."""
        verdict, eigenvalues = raw.steady_search(self, family, parity, np.empty(count, complex))
        return BlochModes(raw.verdict_name(Verdict(verdict)), eigenvalues)

    def stability(self) -> BlochStability:
        """Examines all four families, up to the first that is unstable. It warns unless all are stable."""
        verdict, family, growth, frequency = raw.steady_stability(self)
        return BlochStability(raw.verdict_name(Verdict(verdict)), raw.family_name(Family(family)), growth,
                              frequency)

    def find_onset(self, amplitude_max: float, family: Family | str = Family.FUNDAMENTAL_VARICOSE, *,
                   omega: float = 0, parity: Parity | str = Parity.EVEN) -> AmplitudeOnset:
        """Raises the amplitude until the family's least stable eigenvalue near `i omega` is neutral."""
        return AmplitudeOnset(*raw.steady_find_onset(self, family, parity, omega, amplitude_max))

    def write_vtu(self, path: FilePath, *, layers: int = 16) -> None:
        """Writes the flow over one wavelength, as layers of wedges."""
        raw.steady_write_vtu(self, layers, path)

    def __repr__(self) -> str:
        return self._describe(beta=self.beta, amplitude=self.amplitude, harmonics=self.harmonics)


class Design(Member):
    """The control `amplitude sum c_k cos(k beta z)`, of unit norm, that is locally best in the 3D flow.

    It starts at amplitude 0, as the optimum of the tensor. `bfsens.design` adds the command's checks.
    """

    _free = raw.design_free

    def __init__(self, tensor: Tensor, goal: Goal | str = Goal.MINIMIZE) -> None:
        raw.design_create(tensor, goal, self)
        self._size = tensor.size

    def set_control_harmonics(self, harmonics: int) -> None:
        """Lets later climbs use `cos(k beta z)` for k from 1 to this. The default is 1."""
        raw.design_set_control_harmonics(self, harmonics)

    def set_beta_range(self, low: float, high: float) -> None:
        """Frees the wavenumber within a range, which must hold that of the tensor."""
        raw.design_set_beta_range(self, low, high)

    def set_harmonics(self, harmonics: int | None) -> None:
        """As `Steady.set_harmonics`."""
        raw.design_set_harmonics(self, harmonics or 0)

    def set_tolerance(self, tolerance: float) -> None:
        """Sets the `gradient_norm` at which a climb stops. The default is 0.01."""
        raw.design_set_tolerance(self, tolerance)

    def set_max_iterations(self, iterations: int) -> None:
        """Sets the iterations after which a climb stops with a warning. The default is 100."""
        raw.design_set_max_iterations(self, iterations)

    def set_start(self, vectors: ArrayLike, *, beta: float | None = None) -> None:
        """Makes the next climb start from this control vector, or from a row for each harmonic."""
        rows = shaped("vectors", np.atleast_2d(vectors), None, self._size)
        raw.design_set_start(self, self.beta if beta is None else beta, rows.ravel())

    def set_callback(self, callback: Callable[[int], object] | None) -> None:
        """Calls `callback(iteration)` after each. It may read the design. An exception stops the climb."""
        raw.design_set_callback(self, None if callback is None else self._keep(raw.point_fn.wrap(callback)))

    def climb(self, amplitude: float) -> Design:
        """Finds the best control at this amplitude. After a failure or Ctrl-C, the last iterate is kept."""
        raw.design_climb(self, amplitude)
        return self

    def control(self) -> Reals:
        """The control vectors, with a row for each harmonic."""
        return raw.design_control(self, np.empty((raw.design_size(self) // self._size, self._size)))

    @property
    def amplitude(self) -> float:
        """The present amplitude."""
        return raw.design_amplitude(self)

    @property
    def beta(self) -> float:
        """The present wavenumber."""
        return raw.design_beta(self)

    @property
    def change(self) -> float:
        """The change of the spanwise mean of the objective under the design."""
        return raw.design_change(self)

    @property
    def linear_change(self) -> float:
        """The true change under the optimum of the tensor; NaN if that flow was not found."""
        return raw.design_linear_change(self)

    @property
    def predicted_change(self) -> float:
        """What the tensor predicts for its optimum."""
        return raw.design_predicted_change(self)

    @property
    def iterations(self) -> int:
        """How often the last climb found a better control."""
        return raw.design_iterations(self)

    @property
    def failed_trials(self) -> int:
        """How many trial steps the last climb had to shorten."""
        return raw.design_failed_trials(self)

    @property
    def gradient_norm(self) -> float:
        """The norm of the gradient along the sphere, relative to that at the optimum of the tensor."""
        return raw.design_gradient_norm(self)

    @property
    def steady(self) -> Steady:
        """The flow under the design."""
        return self._flow(raw.design_steady)

    @property
    def linear_steady(self) -> Steady:
        """The flow under the optimum of the tensor."""
        return self._flow(raw.design_linear_steady)

    def _flow(self, function: Callable[..., None]) -> Steady:
        steady = Steady._make(function, self)
        steady._size = self._size
        return steady

    def __repr__(self) -> str:
        return self._describe(beta=self.beta, amplitude=self.amplitude, change=self.change)


class Simulation(Member):
    """The unsteady 3D flow under the control of a steady one, with no spanwise symmetry imposed.

    It starts at time 0 from `steady` as it is now, and by default keeps its `amplitude`. The span is 1 or 2
    `wavelengths`, resolved up to the wavenumber `harmonics * beta`. Steps are implicit and of second order.
    """

    _free = raw.simulation_free

    def __init__(self, steady: Steady, time_step: float, *, amplitude: float | None = None,
                 wavelengths: int = 1, harmonics: int = 4) -> None:
        raw.simulation_create(steady, steady.amplitude if amplitude is None else amplitude, wavelengths,
                              harmonics, time_step, self)
        self._wavenumber_count = harmonics * wavelengths + 1
        self._probe_count = 0

    def perturb(self, size: float, *, seed: int = 0) -> None:
        """Adds a smooth random disturbance, whose largest velocity in each harmonic is `size`."""
        raw.simulation_perturb(self, size, seed)

    def add_probe(self, x: float, y: float, z: float = 0) -> int:
        """Records a point after every step, and returns the probe's number. Add it before the first step."""
        raw.simulation_add_probe(self, x, y, z)
        self._probe_count += 1
        return self._probe_count - 1

    def advance(self, steps: int = 1) -> Simulation:
        """Takes more steps. After a failure or Ctrl-C, those that were finished are kept."""
        raw.simulation_advance(self, steps)
        return self

    @property
    def space(self) -> Space:
        """The space of each plane."""
        return Space._make(raw.simulation_space, self)

    @property
    def span(self) -> float:
        """The length of the span."""
        return raw.simulation_span(self)

    @property
    def step_count(self) -> int:
        """The number of steps taken."""
        return raw.simulation_step_count(self)

    @property
    def time(self) -> float:
        """The present time."""
        return raw.simulation_time(self)

    @property
    def time_step(self) -> float:
        """The time step."""
        return raw.simulation_time_step(self)

    @property
    def tail(self) -> float:
        """The share of the last harmonic in `energy`."""
        return raw.simulation_tail(self)

    def history(self, probe: int = 0) -> Reals:
        """u, v, w and p at a probe after each step, (n, 4)."""
        return raw.simulation_history(self, position("probe", probe, self._probe_count),
                                      np.empty((self.step_count, 4)))

    def frequency(self, probe: int = 0) -> float:
        """The dominant angular frequency in the second half of a probe's record, or 0 if it shows none."""
        return raw.simulation_frequency(self, position("probe", probe, self._probe_count))

    def energy(self) -> Reals:
        """The energy of the change to the flow at each wavenumber `k beta / wavelengths`, from k = 0."""
        return raw.simulation_energy(self, np.empty(self._wavenumber_count))

    def change(self) -> float:
        """The change of the spanwise mean of the objective, now."""
        return raw.simulation_change(self)

    def plane(self, z: float = 0) -> Reals:
        """The state on the plane `z`."""
        return raw.simulation_plane(self, z, np.empty(self.space.size))

    def nodes(self, z: float = 0) -> Reals:
        """As `Steady.nodes`."""
        return raw.simulation_nodes(self, z, np.empty((self.space.node_count, 2)))

    def save(self, path: FilePath) -> None:
        """Writes a checkpoint."""
        raw.simulation_save(self, path)

    def restore(self, path: FilePath) -> None:
        """Returns to the checkpoint of a simulation that had the same flow, control, settings and probes."""
        raw.simulation_restore(self, path)

    def write_vtu(self, path: FilePath, *, layers: int = 16) -> None:
        """Writes the present flow over the span, as layers of wedges."""
        raw.simulation_write_vtu(self, layers, path)

    def __repr__(self) -> str:
        return self._describe(time=self.time, step_count=self.step_count)
