"""Fields for ParaView."""

from __future__ import annotations

from numpy.typing import ArrayLike

from . import _raw as raw
from .context import Member
from .mesh import FilePath
from .space import Space


class Vtu(Member):
    """Fields on one space, gathered for a VTU file of curved triangles. Calls can be chained."""

    _free = raw.vtu_free

    def __init__(self, space: Space) -> None:
        raw.vtu_create(space, self)

    def add_state(self, name: str, state: ArrayLike) -> Vtu:
        """Adds a real state, as the point arrays `NAME_velocity` and `NAME_pressure`."""
        raw.vtu_add_state(self, name, state)
        return self

    def add_scalar(self, name: str, values: ArrayLike) -> Vtu:
        """Adds a value for each velocity node."""
        raw.vtu_add_scalar(self, name, values)
        return self

    def write(self, path: FilePath) -> None:
        """Writes the file."""
        raw.vtu_write(self, path)
