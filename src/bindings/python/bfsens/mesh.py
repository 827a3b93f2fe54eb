"""Triangle meshes with tagged boundaries."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _meshio
from . import _raw as raw
from ._arrays import Indices, Reals, shaped
from ._constants import CORNER_ANGLE
from .context import Context, Member, default_context
from .enums import MeshMeasure

#: Boundaries by name or number: "upper", 3, "upper,lower" or ["upper", 6].
Tags = Union[str, int, Iterable[Union[str, int]]]
FilePath = Union[str, "os.PathLike[str]"]


def tag_list(tags: Tags | None) -> str | None:
    if tags is None or isinstance(tags, str):
        return tags
    return ",".join(map(str, tags)) if isinstance(tags, Iterable) else str(tags)


class Boundary(NamedTuple):
    """The edges that have one tag, as pairs of vertices with the fluid on their left."""

    tag: int
    name: str
    edges: Indices


class Mesh(Member):
    """A checked mesh. Its triangles are counter-clockwise, and it has no unused node.

    `nodes` is (n, 2). `triangles` is (n, 3), or (n, 6) with the middles of the sides 0-1, 1-2 and 2-0 after
    the vertices. `edges` is (n, 2), with a positive number for each in `tags`. `names` maps tags to names.
    """

    _free = raw.mesh_free

    def __init__(self, nodes: ArrayLike, triangles: ArrayLike, edges: ArrayLike = (), tags: ArrayLike = (), *,
                 names: Mapping[int, str] | None = None, context: Context | None = None) -> None:
        cells = shaped("triangles", triangles, None, None)
        pairs = shaped("edges", edges, None, 2).ravel() if np.size(edges) else ()
        raw.mesh_create(context or default_context(), shaped("nodes", nodes, None, 2).ravel(), cells.ravel(),
                        cells.shape[1], pairs, tags, self)
        for tag, name in (names or {}).items():
            self.name_boundary(tag, name)

    @classmethod
    def step(cls, *, expansion_ratio: float = 2, inlet_length: float = 5, outlet_length: float = 50,
             density: float = 1, corner_cell: float | None = None, context: Context | None = None) -> Mesh:
        """The backward-facing step, in step heights, with its corner at (0, 1). The defaults are the paper's.

        Its boundaries are inlet, outlet, upper, upstream, step and lower. A `density` of 2 halves every cell.
        `corner_cell` is the size of the cells at the corner, by default `0.001 / density**2`.
        """
        return cls._make(raw.mesh_create_step, context or default_context(), expansion_ratio, inlet_length,
                         outlet_length, density, corner_cell or 0)

    @classmethod
    def read(cls, path: FilePath, *, regions: Tags | None = None, context: Context | None = None) -> Mesh:
        """Reads a Gmsh, FreeFem++ or Medit file. `regions` picks the surfaces that are fluid."""
        return cls._make(raw.mesh_read, context or default_context(), path, tag_list(regions))

    @classmethod
    def from_meshio(cls, mesh: Any, *, tags: str | None = None, context: Context | None = None) -> Mesh:
        """Takes the triangles of a `meshio.Mesh`, straight or curved, with its lines as boundaries.

        `tags` names the cell data that numbers the lines. By default that is Gmsh's, Medit's or the only one
        of integers, and without any, each cell set of lines is a boundary. Names come from `field_data`.
        """
        nodes, triangles, edges, numbers, names = _meshio.take_apart(mesh, tags)
        return cls(nodes, triangles, edges, numbers, names=names, context=context)

    def to_meshio(self) -> Any:
        """A `meshio.Mesh`, with the tags as the cell data "gmsh:physical" and the names as `field_data`."""
        return _meshio.put_together(self.nodes, self.triangles, self.boundaries)

    def write(self, path: FilePath) -> None:
        """Writes the mesh with its tags, names and curved edges, in Gmsh's format 2.2."""
        raw.mesh_write(self, path)

    def cut(self, tags: Tags) -> Mesh:
        """The mesh in which these curves inside the fluid are boundaries with two sides, like thin plates."""
        return Mesh._make(raw.mesh_cut, self, tag_list(tags))

    def smooth(self, corner_angle: float = CORNER_ANGLE, *, tags: Tags | None = None) -> Mesh:
        """The mesh whose boundary edges, or those of `tags`, follow the smooth wall through their nodes.

        A node stays a corner if the boundary turns there by `corner_angle` degrees or more.
        """
        return Mesh._make(raw.mesh_smooth, self, corner_angle, tag_list(tags))

    def refine(self, marks: ArrayLike, *, pairs: ArrayLike = ()) -> Mesh:
        """The mesh that is refined as the `Mark` of each triangle says.

        `pairs`, (n, 4), holds the vertices of boundary edges that split together, as periodic ones must.
        """
        return Mesh._make(raw.mesh_refine, self, marks, np.ravel(pairs))

    def refine_uniformly(self, density: float = 2) -> Mesh:
        """The mesh that is finer everywhere. A `density` of 2 halves every edge."""
        return Mesh._make(raw.mesh_refine_uniformly, self, density)

    def tag_places(self, places: Tags) -> Mesh:
        """The mesh with a further boundary for each place, such as "x:0" or "x:0:5/y:1", of that name."""
        return Mesh._make(raw.mesh_tag_places, self, tag_list(places))

    def require_tags(self) -> None:
        """Raises an error that lists the places of the boundary edges without a tag, if there are any."""
        raw.mesh_require_tags(self)

    def name_boundary(self, tag: int, name: str) -> None:
        """Names the boundary that has this tag."""
        raw.mesh_name_boundary(self, tag, name)

    @property
    def nodes(self) -> Reals:
        """x and y of each node, (n, 2): the vertices first, then the middle nodes of a curved mesh."""
        return raw.mesh_nodes(self, np.empty((raw.mesh_node_count(self), 2)))

    @property
    def triangles(self) -> Indices:
        """The nodes of each triangle: (n, 6) if any edge is curved, otherwise (n, 3)."""
        shape = raw.mesh_triangle_count(self), raw.mesh_nodes_per_triangle(self)
        return raw.mesh_triangles(self, np.empty(shape, np.int64))

    @property
    def boundaries(self) -> list[Boundary]:
        """The boundaries, sorted by tag. Edges without a tag form the one with tag 0."""
        def boundary(index: int) -> Boundary:
            edges = np.empty((raw.mesh_boundary_edge_count(self, index), 2), np.int64)
            return Boundary(raw.mesh_boundary_tag(self, index), raw.mesh_boundary_name(self, index),
                            raw.mesh_boundary_edges(self, index, edges))

        return [boundary(index) for index in range(raw.mesh_boundary_count(self))]

    def value(self, measure: MeshMeasure | str) -> float:
        """One figure of size or quality, such as "area" or "smallest_angle"."""
        return raw.mesh_value(self, measure)

    def __repr__(self) -> str:
        return self._describe(triangles=raw.mesh_triangle_count(self),
                              boundaries=",".join(each.name for each in self.boundaries))
