"""Finds and loads libbfsens."""

from __future__ import annotations

import ctypes
import functools
import os
from pathlib import Path

from ._constants import VERSION


def locate(soname: str) -> str:
    """$BFSENS_LIBRARY, or the library that came with the package, or a name for the system's loader."""
    if chosen := os.environ.get("BFSENS_LIBRARY"):
        return chosen
    package = Path(__file__).resolve().parent
    folders = [package]  # as in the wheel
    if package.match("src/bindings/python/bfsens"):  # a checkout
        folders.append(package.parents[3] / "lib")
    return next((str(folder / soname) for folder in folders if (folder / soname).exists()), soname)


def load(version: str) -> ctypes.CDLL:
    """Loads a library that has every function of this version."""
    major, minor = map(int, version.split(".")[:2])
    path = locate(f"libbfsens.so.{major}")
    remedy = f"Install bfsens {version} and the libraries that it needs, or set BFSENS_LIBRARY to its path."
    try:
        library = ctypes.CDLL(path)
        found = ctypes.CFUNCTYPE(ctypes.c_char_p)(("bfsens_version", library))().decode()
    except (OSError, AttributeError) as error:
        raise ImportError(f"Cannot load the bfsens library: {error}. {remedy}") from None
    found_major, found_minor = map(int, found.split(".")[:2])
    if found_major != major or found_minor < minor:
        raise ImportError(f"{path} is version {found}, which this package cannot use. {remedy}")
    return library


@functools.cache
def library() -> ctypes.CDLL:
    return load(VERSION)
