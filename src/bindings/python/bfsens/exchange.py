"""Other programs' flows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _raw as raw
from ._arrays import Reals, shaped
from .conditions import Conditions
from .context import Context, Member, default_context
from .flow import Flow
from .mesh import FilePath, Mesh
from .space import Space


class Imported(NamedTuple):
    """A flow, the residual of the file's velocity, and the relative change that converging it made."""

    flow: Flow
    residual: float
    relative_change: float


class Import(Member):
    """The mesh and the velocity of another program's 2D flow, from one of VTK's files.

    `velocity_name` names a vector array, or two scalar ones as in "ux,uy".
    """

    _free = raw.import_free

    def __init__(self, path: FilePath, velocity_name: str | None = None, *,
                 context: Context | None = None) -> None:
        raw.import_read(context or default_context(), path, velocity_name, self)

    @property
    def mesh(self) -> Mesh:
        """The file's mesh, in triangles. Where it has no boundaries, see `Mesh.tag_places`."""
        return Mesh._make(raw.import_mesh, self)

    def velocity(self, points: ArrayLike) -> Reals:
        """u and v at points, (n, 2). One outside the mesh takes the value of the nearest point inside."""
        xy = shaped("points", points, None, 2)
        return raw.import_velocity(self, xy.ravel(), np.empty(xy.shape))

    def flow(self, space: Space, conditions: Conditions, *, converge: bool = True) -> Imported:
        """Makes a flow on any space of the same domain. Without `converge`, the velocity is used as it is."""
        flow = Flow.__new__(Flow)
        return Imported(flow, *raw.import_flow(self, space, conditions, bool(converge), flow))
