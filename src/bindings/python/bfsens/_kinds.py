"""The kinds of parameter in the C API, and how a Python value is passed as each."""

from __future__ import annotations

import ctypes
import enum
import operator
import os
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import cast, shaped
from ._guard import run_callback
from ._handle import Handle, Thunk
from .errors import ArgumentError

#: The C arguments that one parameter becomes.
Arguments = tuple[Any, ...]


class Kind:
    """A parameter or a result. This base takes no Python argument, and passes NULL."""

    is_given = False

    def __init__(self, ctype: Any) -> None:
        self.ctype = ctype
        self.ctypes: tuple[Any, ...] = (ctype,)

    def convert(self, name: str, value: Any) -> Arguments:
        return (None,)

    def outputs(self, value: Any, arguments: Arguments) -> tuple[Any, ...]:
        """What the parameter adds to the result of the call."""
        return ()


class Input(Kind):
    is_given = True


class Integer(Input):
    def convert(self, name: str, value: Any) -> Arguments:
        if not hasattr(value, "__index__"):
            raise TypeError(f"{name} must be an integer, not {value!r}.")
        number = self.ctype(operator.index(value))
        if number.value != value:
            raise ArgumentError(f"{name} is {value}, which is too large.")
        return (number,)


class Real(Input):
    def convert(self, name: str, value: Any) -> Arguments:
        if not hasattr(value, "__float__") or np.iscomplexobj(value):
            raise TypeError(f"{name} must be a real number, not {value!r}.")
        return (float(value),)


class Text(Input):
    def convert(self, name: str, value: Any) -> Arguments:
        if value is None:
            return (None,)
        text = os.fsencode(value) if name == "path" else str.encode(value, errors="surrogateescape")
        if b"\0" in text:
            raise ArgumentError(f"{name} is {value!r}, which holds a null character.")
        return (text,)


def decode(text: bytes) -> str:
    """Names from a mesh file need not be UTF-8, and must select the same boundary when passed back."""
    return text.decode(errors="surrogateescape")


class Choice(Input):
    """A member of an enumeration, or its name in any case."""

    def __init__(self, members: type[enum.IntEnum]) -> None:
        super().__init__(ctypes.c_int)
        self.members = members

    def convert(self, name: str, value: Any) -> Arguments:
        member = self.members.__members__.get(value.upper()) if isinstance(value, str) else value
        if not isinstance(member, self.members):
            names = ", ".join(repr(each.name.lower()) for each in self.members)
            remedy = f"Give a bfsens.{self.members.__name__}, or one of {names}."
            raise ArgumentError(f"{name} is {value!r}. {remedy}")
        return (member,)


class Given(Input):
    """A handle of the class that has this name. None is NULL."""

    def __init__(self, class_name: str) -> None:
        super().__init__(ctypes.c_void_p)
        self.class_name = class_name

    def convert(self, name: str, value: Any) -> Arguments:
        if value is None:
            return (None,)
        if not isinstance(value, Handle) or value._free.parameters[0][1].class_name != self.class_name:
            raise TypeError(f"{name} must be a bfsens.{self.class_name}, not {type(value).__name__}.")
        return (value._address,)


class Made(Input):
    """An empty Python object, into which the library stores a handle. So no exception can lose the handle."""

    def __init__(self, class_name: str) -> None:
        super().__init__(ctypes.POINTER(ctypes.c_void_p))
        self.class_name = class_name

    def convert(self, name: str, value: Any) -> Arguments:
        value._address = ctypes.c_void_p()
        return (ctypes.byref(value._address),)


class Output(Kind):
    """One number that the call returns."""

    def __init__(self, number: Kind) -> None:
        super().__init__(ctypes.POINTER(number.ctype))

    def convert(self, name: str, value: Any) -> Arguments:
        return (self.ctype._type_(),)

    def outputs(self, value: Any, arguments: Arguments) -> tuple[Any, ...]:
        return (arguments[0].value,)


class InputArray(Input):
    """A flat array, followed by its length."""

    def __init__(self, element: Kind) -> None:
        super().__init__(ctypes.POINTER(element.ctype))
        self.ctypes += (ctypes.c_int64,)
        self.dtype = np.dtype(element.ctype)

    def convert(self, name: str, value: Any) -> Arguments:
        array = shaped(name, cast(name, value, self.dtype), None)
        return (array.ctypes.data_as(self.ctype) if array.size else None, array.size)  # which holds `array`


class OutputArray(InputArray):
    """A new array of any shape, real or complex, that the call fills and returns."""

    def convert(self, name: str, value: Any) -> Arguments:
        assert value.flags.c_contiguous and value.real.dtype == self.dtype
        return (value.ctypes.data_as(self.ctype), value.nbytes // self.dtype.itemsize)

    def outputs(self, value: Any, arguments: Arguments) -> tuple[Any, ...]:
        return (value,)


class Callback(Input):
    """A type of callback. Its arrays have no length after them."""

    def __init__(self, symbol: str, result: Kind, /, **parameters: Kind) -> None:
        super().__init__(ctypes.CFUNCTYPE(result.ctype, *(kind.ctype for kind in parameters.values())))
        self.symbol = symbol

    def wrap(self, body: Callable[..., object], always: bool = False) -> Thunk:
        """`body` receives the C arguments after `data`, and fails by raising. With `always`, it runs even
        after another callback has failed."""
        return Thunk(self.ctype(lambda data, *arguments: run_callback(body, arguments, always)))

    def convert(self, name: str, value: Any) -> Arguments:
        return (self.ctype() if value is None else value.pointer,)


VOID = Kind(None)
STATUS = Kind(ctypes.c_int)
DATA = Kind(ctypes.c_void_p)  # a closure does its job
INT = Integer(ctypes.c_int)
INDEX = Integer(ctypes.c_int64)
DOUBLE = Real(ctypes.c_double)
TEXT = Text(ctypes.c_char_p)
