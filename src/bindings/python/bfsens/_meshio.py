"""Between a `meshio.Mesh` and the arrays of a `Mesh`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import Array
from ._optional import require
from .errors import FormatError

#: The cell data in which meshio's readers put the numbers of boundaries.
USUAL_TAGS = ("gmsh:physical", "medit:ref")
#: A mesh is flat if its range of z is under this share of its size: round-off, even in single precision.
FLAT = 1e-6


def plane_nodes(mesh: Any) -> Array:
    points = np.asarray(mesh.points, float)
    if points.shape[1] > 2 and np.ptp(points[:, 2]) > FLAT * np.ptp(points[:, :2], axis=0).max():
        raise FormatError("The mesh does not lie in a plane of constant z. Give a 2D mesh in x and y.")
    return points[:, :2]


def triangles_of(mesh: Any) -> Array:
    kinds = {block.type for block in mesh.cells} - {"vertex", "line", "line3"}
    if kinds not in ({"triangle"}, {"triangle6"}):
        raise FormatError(f"The mesh has cells of the types {sorted(kinds)}. Give triangles, all of three "
                          "nodes or all of six. `Mesh.read` and `Import` also split quadrilaterals.")
    cells = np.concatenate([block.data for block in mesh.cells if block.type in kinds])

    # Gmsh's format 2.2 repeats a triangle for each group that holds it.
    _, first = np.unique(cells, axis=0, return_index=True)
    return np.asarray(cells[np.sort(first)], np.int64)


def tag_data(mesh: Any, chosen: str | None) -> str | None:
    """The name of the cell data that holds the tags, if any does."""
    whole = [name for name, blocks in mesh.cell_data.items()
             if name != "gmsh:geometrical" and np.asarray(blocks[0]).dtype.kind in "iu"]
    found = [chosen] if chosen else [name for name in USUAL_TAGS if name in mesh.cell_data] or whole
    if len(found) > 1 or not set(found) <= set(mesh.cell_data):
        raise FormatError(f"Cannot tell which cell data holds the tags. Give one of {sorted(mesh.cell_data)} "
                          "as `tags` to `Mesh.from_meshio`.")
    return found[0] if found else None


def take_apart(mesh: Any, chosen: str | None) -> tuple[Array, Array, Array, Array, dict[int, str]]:
    """The nodes, the triangles, the tagged edges, their tags, and the names of the tags."""
    nodes, triangles = plane_nodes(mesh), triangles_of(mesh)
    lines = {index: block.data[:, :2] for index, block in enumerate(mesh.cells) if "line" in block.type}
    rows = [np.empty((0, 3), np.int64)]  # two vertices and a tag

    def add(edges: Array, tags: Any) -> None:
        rows.append(np.column_stack([edges, np.broadcast_to(tags, len(edges))]).astype(np.int64))

    if data := tag_data(mesh, chosen):
        for index, edges in lines.items():
            add(edges, np.ravel(mesh.cell_data[data][index]))

    # A line may be in several groups, of which the cell data has one, and the cell sets have all.
    numbers = {name: int(np.ravel(value)[0]) for name, value in mesh.field_data.items()
               if np.size(value) == 2 and np.ravel(value)[1] == 1}  # a tag and its dimension
    for name, members in mesh.cell_sets.items():
        parts = [edges[members[index]] for index, edges in lines.items()
                 if not name.startswith("gmsh:") and members[index] is not None and len(members[index])]
        if parts and (name in numbers or not data):
            add(np.concatenate(parts), numbers.setdefault(name, max(numbers.values(), default=0) + 1))

    tagged = np.unique(np.concatenate(rows), axis=0)
    tagged = tagged[tagged[:, 2] > 0]
    names = {tag: name for name, tag in numbers.items() if tag in tagged[:, 2]}
    return nodes, triangles, tagged[:, :2], tagged[:, 2], names


def put_together(nodes: Array, triangles: Array, boundaries: Sequence[tuple[int, str, Array]]) -> Any:
    meshio = require("meshio", "Mesh.to_meshio")
    lines = np.concatenate([edges for _, _, edges in boundaries])
    tags = np.concatenate([np.full(len(edges), tag) for tag, _, edges in boundaries])
    curved = triangles.shape[1] == 6
    if curved:
        middles = {(cell[k], cell[(k + 1) % 3]): cell[3 + k] for cell in triangles.tolist() for k in range(3)}
        lines = np.column_stack([lines, [middles[first, second] for first, second in lines.tolist()]])

    numbers = [np.full(len(triangles), tags.max() + 1), tags]
    return meshio.Mesh(np.column_stack([nodes, np.zeros(len(nodes))]),
                       [("triangle6" if curved else "triangle", triangles),
                        ("line3" if curved else "line", lines)],
                       cell_data={"gmsh:physical": numbers, "gmsh:geometrical": numbers},
                       field_data={name: np.array([tag, 1]) for tag, name, _ in boundaries
                                   if tag > 0 and name != str(tag)})
