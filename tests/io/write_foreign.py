"""Writes one known flow in many of the ways that VTK and meshio can.

`write_foreign.py tests/cases/vtk` renews the few that test_import.c reads; check_import.py takes them all.
The domain is [0, 2] x [0, 1]. The velocity is (1 + x - 2 y, 3 x + y), with x y and -x^2 added from order 2.
"""

import itertools
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

import meshio
import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
from vtkmodules.vtkIOParallelXML import vtkXMLPUnstructuredGridWriter

Array = NDArray[np.float64]

# For each kind: VTK's type, its number of nodes, and its order.
KINDS = {"triangle": (5, 3, 1), "quad": (9, 4, 1), "pixel": (8, 4, 1), "hexahedron": (12, 8, 1),
         "voxel": (11, 8, 1), "wedge": (13, 6, 1), "triangle6": (22, 6, 2), "triangle7": (34, 7, 2),
         "quad8": (23, 8, 2), "quad9": (28, 9, 2), "triangle21": (69, 21, 5), "quad16": (70, 16, 3)}
KEPT = ["triangle6-raw-zlib-64-big.vtu", "quad16-base64-zlib-32-little.vtu", "quad8-inline-plain-64-big.vtu",
        "triangle21-inline-zlib-32-little.vtu", "voxel-raw-plain-32-little.vtu", "wedge-binary-51.vtk",
        "hexahedron-binary-42.vtk", "pixel-ascii-51.vtk", "meshio-binary.vtu", "meshio-binary.vtk"]


def velocity(x: Array, y: Array, order: int) -> Array:
    return np.stack([1 + x - 2 * y + (order > 1) * x * y, 3 * x + y - (order > 1) * x * x, 0 * x], axis=1)


def reference_nodes(kind: str) -> Array:
    """Where VTK itself puts the nodes of such a cell."""
    number, count, _ = KINDS[kind]
    cell = model.vtkGenericCell()
    cell.SetCellType(number)
    cell.GetPointIds().SetNumberOfIds(count)
    cell.GetPoints().SetNumberOfPoints(count)
    if kind == "quad16":
        cell.GetRepresentativeCell().SetOrder(3, 3)
    if number >= 69:
        cell.Initialize()
    return np.array(cell.GetRepresentativeCell().GetParametricCoords()[:3 * count]).reshape(count, 3)


def grid(kind: str, axes: tuple[int, int, int] = (0, 1, 2), dtype: Any = np.float64) -> Any:
    """Two squares, or four triangles, each with points of its own."""
    number, count, order = KINDS[kind]
    nodes = reference_nodes(kind)
    halves = [nodes, nodes * [-1, -1, 1] + [1, 1, 0]] if kind.startswith(("triangle", "wedge")) else [nodes]
    places = np.concatenate([half + [shift, 0, 0.5] for shift in (0, 1) for half in halves])
    made, points = model.vtkUnstructuredGrid(), vtkPoints()
    back = np.argsort(axes)
    points.SetData(numpy_to_vtk(np.ascontiguousarray(places[:, back], dtype), deep=True))
    made.SetPoints(points)
    for first in range(0, len(places), count):
        made.InsertNextCell(number, count, list(range(first, first + count)))
    for name, values in ("p", places[:, 0]), ("U", velocity(places[:, 0], places[:, 1], order)[:, back]):
        array = numpy_to_vtk(np.ascontiguousarray(values, dtype), deep=True)
        array.SetName(name)
        array.SetComponentName(0, "first one")
        array.GetRange(-1)  # which the file then holds as metadata
        made.GetPointData().AddArray(array)
    return made


def write(writer: Any, data: Any, path: Path) -> Path:
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    writer.Write()
    return path


def vtk_files(folder: Path, kind: str) -> Iterator[Path]:
    spellings = ["ascii", "inline", "base64", "raw"]
    ways = itertools.product(spellings, ["plain", "zlib"], [32, 64], ["little", "big"])
    for spelling, packing, bits, order in ways:
        writer = xml.vtkXMLUnstructuredGridWriter()
        writer.SetDataMode(min(spellings.index(spelling), 2))
        writer.SetEncodeAppendedData(spelling != "raw")
        writer.SetCompressorType(packing == "zlib")
        writer.SetBlockSize(128)
        writer.SetHeaderType(bits)
        writer.SetByteOrder(order == "little")
        is_turned = order == "big" and kind not in ("hexahedron", "voxel")  # which are one layer in z too
        data = grid(kind, (0, 2, 1) if is_turned else (0, 1, 2), np.float32 if bits == 32 else np.float64)
        yield write(writer, data, folder / f"{kind}-{spelling}-{packing}-{bits}-{order}.vtu")
    for spelling, version in itertools.product(["ascii", "binary"], [42, 51]):
        legacy = vtkUnstructuredGridWriter()
        legacy.SetFileType(1 if spelling == "ascii" else 2)
        legacy.SetFileVersion(version)
        data = grid(kind, (1, 2, 0) if kind == "wedge" else (0, 1, 2))
        yield write(legacy, data, folder / f"{kind}-{spelling}-{version}.vtk")


def other_files(folder: Path) -> Iterator[Path]:
    points = np.array([[x, y, 0] for y in (0, 1) for x in (0, 1, 2)], float)
    cells = [("line", [[3, 0]]), ("quad", [[0, 1, 4, 3]]), ("triangle", [[1, 2, 5], [1, 5, 4]])]
    mesh = meshio.Mesh(points, cells, point_data={"velocity": velocity(points[:, 0], points[:, 1], 1)},
                       cell_data={"gmsh:physical": [[7], [1], [1, 1]]})
    for spelling, suffix in itertools.product(["ascii", "binary"], ["vtu", "vtk"]):
        path = folder / f"meshio-{spelling}.{suffix}"
        mesh.write(path, binary=spelling == "binary")
        yield path
    blocks = model.vtkMultiBlockDataSet()
    blocks.SetBlock(0, grid("quad"))
    yield write(xml.vtkXMLMultiBlockDataWriter(), blocks, folder / "quad-blocks.vtm")
    yield write(vtkXMLPUnstructuredGridWriter(), grid("quad"), folder / "quad-pieces.pvtu")


def all_files(folder: Path) -> list[Path]:
    return [path for kind in KINDS for path in vtk_files(folder, kind)] + list(other_files(folder))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for file in all_files(Path(scratch)):
            if file.name in KEPT:
                shutil.copy(file, sys.argv[1])
