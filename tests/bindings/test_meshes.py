"""Meshes from and to meshio, meshes that are made from others, and other programs' flows."""

import meshio
import numpy as np
import pytest
from conftest import CASES, ROOT, channel_conditions, channel_space, poiseuille

import bfsens

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
CELLS = [("triangle", [(0, 1, 2), (0, 2, 3)]), ("line", [(0, 1), (1, 2), (2, 3), (3, 0)])]


def summary(mesh):
    """What does not depend on the numbers of the nodes."""
    nodes = mesh.nodes.round(12)
    return (len(mesh.triangles), round(mesh.value("area"), 9), mesh.value("curved_cells"),
            [(each.tag, each.name, sorted(nodes[each.edges].tolist())) for each in mesh.boundaries])


@pytest.mark.parametrize("path", [ROOT / "examples/meshes/half_cylinder.msh", CASES / "couette.msh",
                                  CASES / "coarse_step.msh", CASES / "channel_medit.mesh"])
def test_meshio_reads_what_the_library_reads(path, tmp_path):
    mesh = bfsens.Mesh.read(path)
    assert summary(bfsens.Mesh.from_meshio(meshio.read(path))) == summary(mesh)
    assert summary(bfsens.Mesh.from_meshio(mesh.to_meshio())) == summary(mesh)
    meshio.write(tmp_path / "theirs.msh", mesh.to_meshio(), "gmsh22", binary=False)
    mesh.write(tmp_path / "ours.msh")
    assert all(summary(bfsens.Mesh.read(file)) == summary(mesh) for file in tmp_path.iterdir())


def test_where_the_tags_come_from():
    def boundaries(tags=None, **data):
        mesh = bfsens.Mesh.from_meshio(meshio.Mesh(SQUARE, CELLS, **data), tags=tags)
        return [(each.tag, len(each.edges)) for each in mesh.boundaries], mesh.boundaries[-1].name

    marks = {"marks": [[0, 0], [5, 5, 7, 0]]}
    assert boundaries()[0] == [(0, 4)]
    assert boundaries(cell_data=marks)[0] == [(0, 1), (5, 2), (7, 1)]
    assert boundaries(cell_sets={"in": [[], [3]], "rest": [[], [0, 1, 2]]}) == ([(1, 1), (2, 3)], "rest")
    marks["others"] = [[0, 0], [1, 1, 1, 1]]
    assert boundaries("others", cell_data=marks)[0] == [(1, 4)]
    with pytest.raises(bfsens.FormatError, match="marks.*others"):
        boundaries(cell_data=marks)


def test_what_is_no_plane_mesh_of_triangles_is_refused():
    with pytest.raises(bfsens.FormatError, match="quad"):
        bfsens.Mesh.from_meshio(meshio.Mesh(SQUARE, [("quad", [(0, 1, 2, 3)])]))
    with pytest.raises(bfsens.FormatError, match="plane"):
        bfsens.Mesh.from_meshio(meshio.Mesh([(x, y, x) for x, y in SQUARE], CELLS))


def test_meshes_that_are_made_from_others():
    mesh = channel_space().mesh
    assert len(mesh.refine_uniformly().triangles) == 16
    assert len(mesh.refine([bfsens.Mark.BISECT, 0, 0, 0]).triangles) == 5
    assert len(mesh.refine([bfsens.Mark.BISECT, 0, 0, 0], pairs=[(0, 1, 3, 2)]).triangles) == 6

    polygon = bfsens.Mesh.read(CASES / "polygon_cylinder.msh")
    assert polygon.smooth(0).value("curved_cells") == 0 < polygon.smooth().value("curved_cells")
    fence = bfsens.Mesh.read(CASES / "fence.msh")
    assert len(fence.cut("plate").nodes) > len(fence.nodes)


def test_a_foreign_flow_is_imported(tmp_path):
    space = bfsens.Space(channel_space().mesh.refine_uniformly(3), 2)
    points = np.column_stack([space.nodes, np.zeros(space.node_count)])
    velocity = np.column_stack([*poiseuille(*space.nodes.T), points[:, 2]])
    path = tmp_path / "flow.vtu"
    meshio.write(path, meshio.Mesh(points, [("triangle6", space.cells)], {"U": velocity}))

    imported = bfsens.Import(path)
    assert imported.velocity([(1, 0.25)]) == pytest.approx(np.array([(0.75, 0)]))
    with pytest.raises(bfsens.Error, match="x:0"):
        imported.mesh.require_tags()
    imported.mesh.tag_places(["x:0", "x:2", "y:0", "y:1"]).require_tags()
    flow, residual, change = imported.flow(channel_space(), channel_conditions())
    assert max(residual, change) < 1e-9 and flow.force("floor")[0] == pytest.approx(0.8)

    result = bfsens.flow(import_=path, viscosity=0.1, no_checks=True,
                         bc={"x:0": "parabolic:1", "x:2": "outflow", ("y:0", "y:1"): "wall"})
    assert result.imported.relative_change < 1e-9
