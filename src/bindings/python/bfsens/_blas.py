"""Keeps OpenBLAS to one thread while studies run, as the command does. NumPy may share that OpenBLAS."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterator

from . import _raw as raw
from ._library import library

lock = threading.Lock()
#: For each study that is running, the number of threads that OpenBLAS had before the first of them.
held: list[int] = []


def thread_count() -> int:
    """That of the OpenBLAS which the library links, and among whose symbols the loader therefore looks."""
    return int(library().openblas_get_num_threads())


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    with lock:
        held.append(held[0] if held else thread_count())
        raw.set_blas_threads(1)
    try:
        yield
    finally:
        with lock:
            before = held.pop()
            if not held:
                raw.set_blas_threads(before)
