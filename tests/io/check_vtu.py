"""Reads the files of write_vtu.c, which are in the present folder, with VTK and with meshio."""

import unittest

import meshio
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference, vtkOutputWindow, vtkStringOutputWindow, vtkVersion
from vtkmodules.vtkFiltersGeneral import vtkCellValidator
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

AWKWARD_NAME = 'Entrée <a> & "b", c'
BETA, AMPLITUDE, LAYERS = 2, 0.01, 8
#: VTK 9.7 reversed the order of a wedge's nodes. Ours is that of the releases before it.
REVERSED = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) >= (9, 7)


def exact_velocity(points):
    return np.sin((points[..., 0] + 2 * points[..., 1])[..., None] + np.arange(3))


def wave(points):
    """The control at its crest, on each plane."""
    return AMPLITUDE * np.cos(BETA * points[:, 0, 2])


def cell_sizes(grid, name):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name))


def interpolation_error(grid, velocity):
    """Between the nodes, by VTK's own basis. It is small only if they are in VTK's order."""
    errors = []
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        nodes = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
        for place in [0.13, 0.29, 0], [0.61, 0.22, 0], [0.07, 0.81, 0]:
            point, weights = np.zeros(3), np.zeros(len(nodes))
            cell.EvaluateLocation(reference(0), place, point, weights)
            errors.append(abs(weights @ velocity[nodes] - exact_velocity(point)).max())
    return max(errors)


class Files(unittest.TestCase):
    def read(self, name):
        """Gives the grid of VTK, and the mesh of meshio, once they agree."""
        complaints = vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(complaints)
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(f"{name}.vtu")
        reader.Update()
        self.assertFalse(complaints.GetOutput())
        grid, mesh = reader.GetOutput(), meshio.read(f"{name}.vtu")
        assert_array_equal(vtk_to_numpy(grid.GetPoints().GetData()), mesh.points)
        self.assertEqual([len(block.data) for block in mesh.cells], [grid.GetNumberOfCells()])
        self.assertEqual(grid.GetPointData().GetNumberOfArrays(), len(mesh.point_data))
        for array, values in mesh.point_data.items():
            assert_array_equal(vtk_to_numpy(grid.GetPointData().GetArray(array)), values)
        return grid, mesh

    def planes(self, name, wavelengths=1):
        """Gives the grid, and its points and velocity, plane by plane."""
        grid, mesh = self.read(name)
        points = mesh.points.reshape(wavelengths * LAYERS + 1, -1, 3)
        assert_allclose(points[:, 0, 2], np.linspace(0, wavelengths * 2 * np.pi / BETA, len(points)))
        self.assertEqual((mesh.cells[0].type, list(mesh.point_data)), ("wedge", ["velocity", "pressure"]))
        volumes = cell_sizes(grid, "Volume") * (-1 if REVERSED else 1)
        self.assertGreater(volumes.min(), 0)  # a wedge whose nodes run the other way has a negative volume
        assert_allclose(volumes.sum(), 4 * points[-1, 0, 2], rtol=1e-4)
        return grid, points, mesh.point_data["velocity"].reshape(points.shape)

    def test_triangles_of_every_order(self):
        bound = 0.15
        for order in range(2, 7):
            with self.subTest(order=order):
                grid, mesh = self.read(f"order{order}")
                self.assertEqual(list(mesh.point_data), ["q_velocity", "q_pressure", AWKWARD_NAME])
                self.assertEqual(mesh.cells[0].data.shape, (16, (order + 1) * (order + 2) // 2))
                assert_allclose(mesh.point_data["q_velocity"], exact_velocity(mesh.points), atol=1e-14)
                assert_allclose(mesh.point_data["q_pressure"], mesh.points @ [1, -3, 0],
                                atol=1e-13 if order > 2 else 0.13)
                assert_allclose(cell_sizes(grid, "Area").sum(), 4)
                error = interpolation_error(grid, mesh.point_data["q_velocity"])
                self.assertLess(error, bound)
                bound = error / 3

    def test_blowing(self):
        _, points, steady = self.planes("steady")
        crest = np.hypot(points[0, :, 0] - 1, points[0, :, 1] - 1).argmin()
        assert_allclose(steady[:, crest, 1], -wave(points), atol=1e-12)
        self.assertGreater(abs(steady[LAYERS // 4, :, 2]).max(), 0.1 * AMPLITUDE)
        assert_allclose(self.planes("predicted")[2], steady, atol=0.01 * AMPLITUDE)
        grid, _, simulated = self.planes("simulated", wavelengths=2)
        assert_allclose(simulated[LAYERS:], steady, atol=0.01 * AMPLITUDE)
        self.assertEqual(grid.GetFieldData().GetArray("TimeValue").GetValue(0), 0.75)

    def test_vtk_accepts_our_wedges_and_not_their_mirror_images(self):
        grid, _ = self.read("steady")
        for mirrored in False, True:
            if mirrored:
                vtk_to_numpy(grid.GetPoints().GetData())[:, 2] *= -1
                grid.Modified()
            self.assertEqual(vtkCellValidator.Check(grid.GetCell(0), 1e-9) != 0, mirrored != REVERSED)
            self.assertEqual(set(np.sign(cell_sizes(grid, "Volume"))), {-1 if mirrored != REVERSED else 1})

    def test_a_deformed_wall_has_moved(self):
        _, points, _ = self.planes("deformed")
        crest = np.hypot(points[0, :, 0] - 1, points[0, :, 1] - 1).argmin()
        assert_allclose(points[:, crest, 1], 1 - wave(points), atol=1e-12)


if __name__ == "__main__":
    unittest.main()
