"""Studies: whole analyses, with the defaults and the checks of the command."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from . import _blas, _settings
from . import _raw as raw
from ._arrays import Array, Reals, view
from ._handle import Handle
from .branch import Diagram
from .context import Context, Member, default_context, logger
from .control import Control
from .enums import Event, Trait
from .flow import Flow
from .linear import Modes
from .mesh import Mesh
from .nonlinear import Simulation, Steady
from .objective import Objective
from .optimize import Gain
from .results import Data, Outcome, Result, Results, row_of
from .stability import Transient
from .tensor import Response

#: The class of the handle that may stand in for a setting, and the call that gives it.
HANDLES: dict[str, tuple[type[Handle], Callable[..., None]]] = {
    "mesh": (Mesh, raw.study_set_mesh), "load": (Flow, raw.study_set_flow),
    "objective": (Objective, raw.study_set_objective), "wall": (Control, raw.study_set_control)}


class Stage(NamedTuple):
    """A flow of a run: the place of its first result, and the points of its control."""

    first: int
    points: Reals | None


def profile_of(points: Reals, values: Array, is_force: bool) -> dict[str, Array]:
    """The columns of a control, under the names that its CSV file has. `values` is component by component."""
    components = values.reshape(-1, len(points))
    if is_force:
        return dict(zip(("x", "y", "force_x", "force_y", "force_z"), (*points.T[:2], *components)))
    names = ("value",) if len(components) == 1 else ("normal", "tangential", "spanwise")
    return dict(zip(("x", "y", "s", *names), (*points.T, *components)))


class Study(Member):
    """An analysis that has the name of a command, and takes its options as keywords, as `update` does.

    Functions such as `bfsens.optimize` make one, run it and return its results. Make your own to run it again
    with other settings, to watch it, or to go on from its handles, such as `flow` and `response`. It is made
    on the context of the handles among its settings, and uses that context's threads unless given `threads`.
    """

    _free = raw.study_free

    def __init__(self, kind: str, /, *, context: Context | None = None, **settings: Any) -> None:
        contexts = (value.context for value in settings.values() if isinstance(value, Member))
        raw.study_create(context or next(contexts, default_context()), kind, self)
        self._kind = kind.lower()
        self._writer = _settings.Writer()
        self._lists: set[str] = set()
        self._given_control: Control | None = None
        self._observer: Callable[[Event], object] | None = None
        self._stages: list[Stage] = []
        self.update(**settings)

    def update(self, **settings: Any) -> Study:
        """Replaces settings, and returns the study. None returns to the default. See `bfsens.optimize`."""
        found: dict[str, tuple[_settings.Setting, str]] = {}
        for word in settings:
            setting = _settings.find(self._kind, word)
            if setting.name in found:
                raise TypeError(f"{found[setting.name][1]!r} and {word!r} are one setting. Keep one.")
            found[setting.name] = setting, word

        # A profile may need the control, and what replaces a line of a case file keeps that from being read.
        for name in sorted(found, key=lambda name: (name == "case", name == "profile")):
            setting, word = found[name]
            raw.study_set(self, name, None)
            self._lists -= {name}
            if name == "wall":
                self._given_control = settings[word] if isinstance(settings[word], Control) else None
            if settings[word] is not None:
                try:
                    self._give(setting, settings[word])
                except TypeError as error:
                    raise TypeError(f"{word}: {error}") from None
        return self

    def _give(self, setting: _settings.Setting, value: Any) -> None:
        name = setting.name
        if name == "mesh" and hasattr(value, "cell_data"):
            value = Mesh.from_meshio(value, context=self.context)
        if name in HANDLES and isinstance(value, HANDLES[name][0]):
            HANDLES[name][1](self, value)
            self._callbacks |= value._callbacks
            return

        if name == "profile" and callable(value):
            if self._given_control is None:
                raise TypeError("A function needs a bfsens.Control as `control`, to be projected onto. "
                                "Or give its values, as (x, values).")
            value = self._given_control.project(value)
        value = _settings.plain(value)
        if name == "profile" and _settings.are_numbers(value):
            raw.study_set_vector(self, value)
        elif _settings.is_number(value):
            raw.study_set_number(self, name, value)
        elif _settings.are_numbers(value) and setting.has(Trait.LIST):
            raw.study_set_numbers(self, name, value)
            if not math.isnan(raw.study_setting_number(self, name, 0)):  # they are no tags
                self._lists.add(name)
        else:
            for text in self._writer.values(setting, value):
                raw.study_set(self, name, text)

    def is_set(self, keyword: str) -> bool:
        """Whether a setting was given, and for a switch is on."""
        return bool(raw.study_is_set(self, _settings.find(self._kind, keyword).name))

    def setting(self, keyword: str) -> str:
        """The text of a setting or of its default, which may be empty. Of one that repeats, the first."""
        return raw.study_setting(self, _settings.find(self._kind, keyword).name)

    def set_observer(self, observer: Callable[[Event], object] | None) -> None:
        """Calls `observer(event)` during a run. It may read the study. An exception in it ends the run."""
        self._observer = observer

    @property
    def point_count(self) -> int:
        """How many wavenumbers of one flow different processes could compute."""
        return raw.study_point_count(self)

    def set_group(self, rank: int, size: int, share: Callable[[Reals, int], object], *,
                  spread: bool = True) -> None:
        """Lets `size` processes run this study together, on different wavenumbers if `spread`.

        `share(values, root)` copies an array of the process `root` into that of each other, as the method
        `Bcast` of an mpi4py communicator does. Only rank 0 writes files.
        """
        callback = raw.share_fn.wrap(lambda root, values, length: share(view(values, length), root))
        raw.study_set_group(self, rank, size, bool(spread), self._keep(callback))

    def check(self) -> None:
        """Checks that the settings go together, and that their files can be written, as a run does first."""
        raw.study_check(self)

    def run(self) -> Outcome:
        """Runs the study. It returns `Results` if there are several, or if a setting was a list."""
        observer = raw.observer_fn.wrap(self._observe)  # only for this run, since it refers to the study
        with self.context._lock, _blas.one_thread():
            self._stages = []
            raw.study_set_observer(self, observer)
            try:
                raw.study_run(self)
            finally:
                raw.study_set_observer(self, None)

            results = self.results
            if self._lists or len(results) != 1:
                return results
            self._add_fields(results._rows[0])
            return Result(results._document, results._rows[0])

    def _observe(self, event: int) -> None:
        if event == Event.NOTE:
            logger.info("%s", self.text("_note"))
        if event == Event.FLOW:
            has_control = self.text("_present/flow/control")
            self._stages.append(Stage(raw.study_length(self, "results"),
                                      self.control.points if has_control else None))
        if self._observer is not None:
            self._observer(Event(event))

    @property
    def results(self) -> Results:
        """The results so far. After a failure or Ctrl-C, those that were finished are kept."""
        document = self.read(details=True) or {}
        if "results" not in document:  # it has not run, or it describes a mesh
            return Results(document, [document] if document else [])

        rows: list[Data] = []
        ends = [stage.first for stage in self._stages[1:]] + [len(document["results"])]
        for stage, end, flow in zip(self._stages, ends, document.get("flows", [document["flow"]])):
            for place in range(stage.first, end):
                rows.append(row := row_of(document, place, flow))
                if "_profile" in row and stage.points is not None:
                    row["profile"] = profile_of(stage.points, np.array(row["_profile"], float), False)
                elif self._kind == "validate" and place > stage.first and "profile" in rows[-2]:
                    row["profile"] = rows[-2]["profile"]  # the amplitudes of a wavenumber share one
        return Results(document, rows)

    def _add_fields(self, row: Data) -> None:
        """What is too large to keep for each result of a sequence."""
        if self._kind == "flow":
            flow = self.flow
            row["_field"] = flow.space.nodes, flow.space.linear_cells, flow.space.split(flow.state).u.copy()
        if self._kind == "simulate" and row["probes"]:
            times = row["time_step"] * np.arange(1, row["steps"] + 1)
            row["history"] = {"time": times, **dict(zip("uvwp", self.simulation.history().T))}
        if "control" in row.get("_flow", ()) and "profile" not in row:
            vector: Array = self.field("control")
            if row.get("omega"):
                vector = vector + 1j * self.field("control_imag")
            control = self.control
            row["profile"] = profile_of(control.points, control.profile(vector).T,
                                        row["_flow"]["control"] == "body force")

    def read(self, path: str = "", *, details: bool = False) -> Any:
        """What is at a path of the JSON document, such as "flow/stability", as dicts and lists."""
        with self.context._lock:
            return json.loads(raw.study_json(self, path, bool(details)))

    def number(self, path: str) -> float:
        """The number at a path, such as "results/0/mean_shift"; NaN if there is none."""
        return raw.study_number(self, path)

    def text(self, path: str) -> str:
        """The text at a path; empty if there is none."""
        return raw.study_text(self, path)

    def numbers(self, path: str, item: str = "") -> Reals:
        """The number at `item` in each item of the list at `path`, as in `numbers("results", "gain")`."""
        return raw.study_numbers(self, path, item, np.empty(raw.study_length(self, path)))

    def field(self, name: str = "control") -> Reals:
        """An array of the main result. Like `response`, it may compute that result once more."""
        return raw.study_field(self, name, np.empty(raw.study_field_size(self, name)))

    @property
    def mesh(self) -> Mesh:
        """The mesh. This and the handles below are of the last flow, or raise `NotFoundError`."""
        return Mesh._make(raw.study_mesh, self)

    @property
    def flow(self) -> Flow:
        """The base flow."""
        return Flow._make(raw.study_flow, self)

    @property
    def objective(self) -> Objective:
        """The objective."""
        return Objective._make(raw.study_objective, self)._on(self.flow.space)

    @property
    def control(self) -> Control:
        """A copy of the control."""
        return Control._make(raw.study_control, self)

    @property
    def response(self) -> Response:
        """The response of the main result, which is the best. It may be computed once more for this."""
        return Response._make(raw.study_response, self)

    @property
    def modes(self) -> Modes:
        """The modes of the main result."""
        modes = Modes._make(raw.study_modes, self)
        modes._space = self.flow.space
        return modes

    @property
    def gain(self) -> Gain:
        """The gain of the main result."""
        gain = Gain._make(raw.study_gain, self)
        gain._control_size, gain._state_size = self.control.size, self.flow.space.size
        return gain

    @property
    def transient(self) -> Transient:
        """The transient of the main result."""
        transient = Transient._make(raw.study_transient, self)
        transient._size = self.flow.space.size
        return transient

    @property
    def diagram(self) -> Diagram:
        """The diagram of a continuation."""
        return Diagram._make(raw.study_diagram, self)

    @property
    def steady(self) -> Steady:
        """The steady 3D flow of the last wavenumber, at the amplitude where the study left it."""
        steady = Steady._make(raw.study_steady, self)
        steady._size = self.control.size
        return steady

    @property
    def simulation(self) -> Simulation:
        """The simulation."""
        simulation = Simulation._make(raw.study_simulation, self)
        simulation._wavenumber_count = raw.study_length(self, "_present/results/0/wavenumbers")
        simulation._probe_count = raw.study_length(self, "_present/results/0/probes")
        return simulation

    def __repr__(self) -> str:
        return self._describe(kind=self._kind, results=raw.study_length(self, "results"))
