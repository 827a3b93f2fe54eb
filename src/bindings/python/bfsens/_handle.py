"""The base of every class that stands for a C handle."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any, ClassVar, NoReturn, Protocol, TypeVar

H = TypeVar("H", bound="Handle")


class Thunk:
    """A C function that calls a Python one. It is valid for as long as this object lives."""

    def __init__(self, pointer: Any) -> None:
        self.pointer = pointer


class Destructor(Protocol):
    """What a handle needs of the function that frees it."""

    parameters: list[tuple[str, Any]]

    @property
    def native(self) -> Any:
        """The C function."""


class Handle:
    """Owns one reference to an object of the library, and gives it up when it is collected."""

    _free: ClassVar[Destructor]
    _address: ctypes.c_void_p | None = None
    _context: Handle | None = None
    #: Every callback that the C object may still call. A handle inherits those of the ones it is made from.
    _callbacks: frozenset[Thunk] = frozenset()

    @classmethod
    def _make(cls: type[H], function: Callable[..., object], *arguments: object) -> H:
        """Calls a function whose last parameter receives a handle of this class."""
        handle = cls.__new__(cls)
        function(*arguments, handle)
        return handle

    def _keep(self, callback: Thunk) -> Thunk:
        self._callbacks |= {callback}
        return callback

    # Not weakref.finalize: it would have to hold the callbacks, and those may refer back to this handle.
    def __del__(self) -> None:
        address, self._address = self._address, None
        if address:
            self._free.native(address)

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"{type(self).__name__} objects cannot be copied or pickled. A Flow can be saved.")

    def _describe(self, **figures: object) -> str:
        pairs = " ".join(f"{key}={value}" for key, value in figures.items())
        return f"<bfsens.{type(self).__name__} {pairs}>"
