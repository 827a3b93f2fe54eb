"""Carries exceptions across the C library.

An exception cannot unwind through C: ctypes would print it and go on. So a callback that raises keeps the
exception and reports a failure. Every later callback of that call fails too, the progress callback among
them, and the exception is raised again once the library has returned.

Python runs a signal handler at the next bytecode, which during a call is the very start of a callback,
outside any `try`. So for the length of a call the handlers are wrapped, and what they raise is kept in the
same way.
"""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

from .enums import Status

#: The signals whose handlers commonly raise: Ctrl-C, a scheduler's notice, a time limit.
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM, signal.SIGUSR1, signal.SIGUSR2)


class Call:
    """One call into the library."""

    error: BaseException | None = None
    #: Whether the running code is inside the `try` of a callback, where it is safe to raise.
    catching = False


class Thread(threading.local):
    #: The innermost call. Calls nest when a callback uses the library.
    call: Call | None = None


thread = Thread()


def run_callback(body: Callable[..., object], arguments: tuple[object, ...], always: bool) -> int:
    """Runs `body`, unless the call has already failed and `always` is false. Returns a status."""
    call = thread.call or Call()
    was_catching = call.catching
    if always or call.error is None:
        try:
            try:
                call.catching = True
                body(*arguments)
            finally:
                call.catching = was_catching
        except BaseException as error:
            call.error = call.error or error
    return Status.OK if call.error is None else Status.ERROR_CALLBACK


class Deferring:
    """A signal handler that raises only where the exception will not be lost."""

    def __init__(self, handler: Callable[[int, FrameType | None], object]) -> None:
        self.handler = handler

    def __call__(self, number: int, frame: FrameType | None) -> None:
        call = thread.call
        if call is None or call.catching:
            self.handler(number, frame)
        else:
            run_callback(self.handler, (number, frame), always=True)


@contextlib.contextmanager
def deferred_signals() -> Iterator[None]:
    wrapped: dict[int, Any] = {}
    try:
        for number in SIGNALS:
            if callable(handler := signal.getsignal(number)):
                wrapped[number] = Deferring(handler)
                signal.signal(number, wrapped[number])
        yield
    finally:
        for changed, wrapper in reversed(wrapped.items()):
            if signal.getsignal(changed) is wrapper:  # unless a callback has set its own
                signal.signal(changed, wrapper.handler)


def run_call(function: Callable[..., int], arguments: list[object]) -> tuple[int, BaseException | None]:
    """Calls the library. Returns its status, and the first exception of a callback or a signal handler."""
    outer, call = thread.call, Call()
    owns_signals = outer is None and threading.current_thread() is threading.main_thread()
    with deferred_signals() if owns_signals else contextlib.nullcontext():
        try:
            thread.call = call
            status = function(*arguments)
        finally:
            thread.call = outer
    error, call.error = call.error, None  # its traceback holds `call`, and a cycle would delay every free
    return status, error
