"""Calls one C function: converts its arguments, and turns its status and warnings into Python's."""

from __future__ import annotations

import functools
from typing import Any, Generic, TypeVar, cast

from ._guard import run_call
from ._handle import Handle
from ._kinds import STATUS, TEXT, Arguments, Choice, Given, Kind, Made, decode
from ._library import library
from .enums import Status
from .errors import BY_STATUS, Error

Result = TypeVar("Result")


class Function(Generic[Result]):
    """Takes the C arguments without lengths, `data` pointers and scalar outputs. Returns the C result, or if
    that is a status, the outputs."""

    def __init__(self, symbol: str, result: Kind, /, **parameters: Kind) -> None:
        self.symbol = symbol
        self.result = result
        self.parameters: list[tuple[str, Any]] = list(parameters.items())

    @functools.cached_property
    def native(self) -> Any:
        function = library()[self.symbol]
        function.restype = self.result.ctype
        function.argtypes = [ctype for _, kind in self.parameters for ctype in kind.ctypes]
        return function

    def __call__(self, *values: Any) -> Result:
        remaining = list(values)
        bound: list[tuple[Kind, Any, Arguments]] = []
        for name, kind in self.parameters:
            value = remaining.pop(0) if kind.is_given else None
            bound.append((kind, value, kind.convert(name, value)))
        assert not remaining
        if not bound or not isinstance(bound[0][0], Given):
            return cast(Result, self._invoke(None, bound))
        if values[0] is None:
            raise TypeError(f"{self.parameters[0][0]} must be a bfsens.{bound[0][0].class_name}, not None.")
        context = values[0].context
        handles = [value for value in values if isinstance(value, Handle)]
        with context._lock:
            if isinstance(bound[-1][0], Made):
                values[-1]._context = context
                values[-1]._callbacks = frozenset().union(*(handle._callbacks for handle in handles))
            return cast(Result, self._invoke(context, bound))

    def _invoke(self, context: Any, bound: list[tuple[Kind, Any, Arguments]]) -> object:
        arguments = [argument for _, _, converted in bound for argument in converted]
        if self.result is not STATUS:
            result = self.native(*arguments)
            return decode(result) if self.result is TEXT else result
        status, error = run_call(self.native, arguments)
        if status != Status.OK and error is None:
            error = BY_STATUS.get(status, Error)(self._message(context, status))
        try:
            if context is not None:
                context._issue_warnings()
        finally:
            if error is not None:
                try:
                    raise error
                finally:
                    del error  # its traceback holds this frame
        outputs = [each for kind, value, converted in bound for each in kind.outputs(value, converted)]
        return tuple(outputs) if len(outputs) > 1 else outputs[0] if outputs else None

    def _message(self, context: Any, status: int) -> str:
        if context is None:
            return f"{self.symbol}: {status_name(Status(status))}."
        return str(context._message())


status_name = Function[str]("bfsens_status_name", TEXT, status=Choice(Status))
