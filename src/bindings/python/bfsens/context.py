"""The context: threads, progress, the log, warnings and statistics."""

from __future__ import annotations

import inspect
import logging
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from . import _raw as raw
from ._guard import thread
from ._handle import Handle
from ._kinds import decode
from ._solver import Factor, Solver
from .enums import LogLevel, StabilityCheck, Statistic
from .errors import BfsensWarning

Progress = Callable[[str, float], object]
Log = Callable[[LogLevel, str], object]

logger = logging.getLogger("bfsens")


class Statistics(NamedTuple):
    """The work done on a context, summed over its threads."""

    factorizations: int
    solves: int
    factor_seconds: float
    solve_seconds: float


@dataclass
class Listeners:
    """The user's callbacks. They are kept apart from the context, so that it is in no reference cycle."""

    progress: Progress | None = None
    log: Log | None = None

    def on_progress(self, stage: bytes, fraction: float) -> None:
        if self.progress is not None:
            self.progress(decode(stage), fraction)

    def on_log(self, level: int, message: bytes) -> None:
        if self.log is not None:
            self.log(LogLevel(level), decode(message))
        elif level != LogLevel.WARNING:
            logger.log(logging.INFO if level == LogLevel.INFO else logging.DEBUG, "%s", decode(message))


class Context(Handle):
    """Settings and statistics, shared by everything that is made on it.

    Objects that are made without one use `default_context()`. Calls on one context take turns, so to work in
    parallel, give each Python thread its own. The keywords are as in the `set_` methods.
    """

    _free = raw.context_free

    def __init__(self, *, threads: int = 1, memory_budget: float = 0,
                 stability_check: StabilityCheck | str = StabilityCheck.QUICK,
                 progress: Progress | None = None, log: Log | None = None) -> None:
        self._lock = threading.RLock()
        self._listeners = Listeners(progress, log)
        raw.context_create(self)
        # Always set: Python handles a signal only when the library calls it back.
        raw.context_set_progress(self, self._keep(raw.progress_fn.wrap(self._listeners.on_progress)))
        raw.context_set_log(self, self._keep(raw.log_fn.wrap(self._listeners.on_log)))
        self.set_threads(threads)
        self.set_memory_budget(memory_budget)
        self.set_stability_check(stability_check)

    @property
    def context(self) -> Context:
        """This context."""
        return self

    def set_threads(self, threads: int) -> None:
        """Sets how many threads a call may use; 0 means one for each core. Results do not depend on it."""
        raw.context_set_threads(self, threads)

    def set_memory_budget(self, size: float) -> None:
        """Limits the threads of a sweep so that their factors fit in `size` bytes; 0 is half the memory."""
        raw.context_set_memory_budget(self, size)

    def set_stability_check(self, check: StabilityCheck | str) -> None:
        """Chooses how hard results look for an instability of the flow."""
        raw.context_set_stability_check(self, check)

    def set_newton_tolerance(self, tolerance: float) -> None:
        """Sets the `Flow.residual` at which Newton's method stops."""
        raw.context_set_newton_tolerance(self, tolerance)

    def set_optimum_tolerance(self, tolerance: float) -> None:
        """Sets the residual at which the search for an optimal control or gain stops."""
        raw.context_set_optimum_tolerance(self, tolerance)

    def set_progress(self, progress: Progress | None) -> None:
        """Calls `progress(stage, fraction)` during long calls. An exception in it stops the call."""
        self._listeners.progress = progress

    def set_log(self, log: Log | None) -> None:
        """Calls `log(level, message)` for each line. With None, lines go to the logger named "bfsens"."""
        self._listeners.log = log

    def set_solver(self, factor: Factor, *, share: int = 0, shares: int = 1) -> None:
        """Replaces the sparse solver, before any flow is made on this context.

        `factor(matrix)` receives a real or complex SciPy matrix, already in a fill-reducing order, and
        returns `solve(b, transpose)`, which must not conjugate. Where `shares` processes run the same calls
        together, the matrix is the sum of theirs.
        """
        solver = Solver(factor)
        raw.context_set_solver(self, self._keep(raw.factor_fn.wrap(solver.factor)),
                               self._keep(raw.solve_fn.wrap(solver.solve)),
                               self._keep(raw.release_fn.wrap(solver.release, always=True)), share, shares)

    @property
    def statistics(self) -> Statistics:
        """The work done so far."""
        factorizations, solves, *seconds = (raw.context_statistic(self, Statistic[name.upper()])
                                            for name in Statistics._fields)
        return Statistics(round(factorizations), round(solves), *seconds)

    def _message(self) -> str:
        return raw.context_message(self)

    def _issue_warnings(self) -> None:
        """Hands the library's warnings to Python, as coming from the first caller outside this package."""
        if thread.call is not None:  # in a callback, the library's threads may still be adding some
            return
        messages = [raw.context_warning(self, each) for each in range(raw.context_warning_count(self))]
        if not messages:
            return
        raw.context_clear_warnings(self)
        level, frame = 1, inspect.currentframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        for message in messages:
            warnings.warn(message, BfsensWarning, level)


class Member(Handle):
    """A handle that is made on a context: any but the context itself."""

    @property
    def context(self) -> Context:
        """The context that this was made on."""
        assert isinstance(self._context, Context)
        return self._context


_default = Context()


def default_context() -> Context:
    """The context of everything that is made without one."""
    return _default


def library_version() -> str:
    """The version of the libbfsens that is loaded, which may be newer than the package's."""
    return raw.version()


def set_blas_threads(threads: int) -> None:
    """Sets the threads of OpenBLAS for the whole process. One is the fastest for these problems."""
    raw.set_blas_threads(threads)
