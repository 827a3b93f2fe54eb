"""Each command as a function, which runs a `Study` and returns its results."""

from __future__ import annotations

import importlib
import inspect
import sys
from collections.abc import Callable
from types import ModuleType
from typing import TYPE_CHECKING, Any, Protocol

from . import _settings
from .context import Context
from .results import Outcome
from .study import Study

VALUES = """
It returns a `Result`, or a sequence of `Results` if there are several or a keyword is a list.

A keyword takes the text of the command's option, or the same as Python values: numbers, lists and arrays;
True for a switch; `window=(0, 10)`; `bc={"inlet": ("parabolic", 1), "outlet": "outflow"}`; a table for a CSV
file, as in `profile=(x, values)`; and a handle as `mesh`, `flow`, `objective`, `control` or `context`.
"""


class Analysis(Protocol):
    def __call__(self, *, context: Context | None = None, **settings: Any) -> Outcome:
        """Runs a study."""


def analysis(kind: str, name: str | None = None) -> Analysis:
    def run(*, context: Context | None = None, **settings: Any) -> Outcome:
        study = Study(kind, context=context, **settings)
        if context is None and not study.is_set("threads"):
            study.update(threads=0)
        return study.run()

    summary, _, keywords = _settings.describe(kind).partition("\n\n")
    run.__doc__ = f"{summary}\n{VALUES}\n{keywords}"
    run.__name__ = run.__qualname__ = name or kind
    words = [_settings.keyword_of(setting.name) for setting in _settings.settings_of(kind)]
    setattr(run, "__signature__", inspect.Signature([
        inspect.Parameter(word, inspect.Parameter.KEYWORD_ONLY, default=None)
        for word in (*words, "context")]))
    return run


def callable_module(name: str) -> ModuleType:
    """Lets the module of this name be called as the function of this name, since both are `bfsens.NAME`."""
    function = analysis(name)

    class CallableModule(ModuleType):
        __call__ = staticmethod(function)
        __signature__ = inspect.signature(function)

        def __reduce__(self) -> tuple[Callable[[str], ModuleType], tuple[str]]:
            return importlib.import_module, (self.__name__,)

    module = sys.modules[f"{__package__}.{name}"]
    module.__class__ = CallableModule
    module.__doc__ = f"As a function: {function.__doc__}\n\nAs a module: {module.__doc__}"
    return module


if TYPE_CHECKING:
    # To a type checker, only a class can both be called and hold other classes.
    from typing_extensions import TypeAlias

    from .flow import ErrorEstimate as _ErrorEstimate, Flow as _Flow, Onset as _Onset, Zero as _Zero
    from .flow import estimate_error
    from .optimize import Gain as _Gain, Optimum as _Optimum, Sweep as _Sweep

    class flow(Outcome):
        ErrorEstimate: TypeAlias = _ErrorEstimate
        Flow: TypeAlias = _Flow
        Onset: TypeAlias = _Onset
        Zero: TypeAlias = _Zero
        estimate_error = staticmethod(estimate_error)

        def __init__(self, *, context: Context | None = None, **settings: Any) -> None: ...

    class optimize(Outcome):
        Gain: TypeAlias = _Gain
        Optimum: TypeAlias = _Optimum
        Sweep: TypeAlias = _Sweep

        def __init__(self, *, context: Context | None = None, **settings: Any) -> None: ...
else:
    flow = callable_module("flow")
    optimize = callable_module("optimize")

evaluate = analysis("evaluate")
modes = analysis("modes")
gain = analysis("gain")
transient = analysis("transient")
continuation = analysis("continue", "continuation")
validate = analysis("validate")
design = analysis("design")
simulate = analysis("simulate")
