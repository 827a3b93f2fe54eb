"""Meshes, spaces, conditions and base flows."""

import numpy as np
import pytest
from conftest import ROOT, channel_conditions, channel_space, poiseuille, small_step, small_tensor
from numpy.testing import assert_allclose, assert_array_equal

import bfsens


def areas(nodes, triangles):
    a, b, c = (nodes[triangles[:, corner]] for corner in range(3))
    return np.linalg.det(np.stack([b - a, c - a], axis=1)) / 2


def assert_poiseuille(flow):
    space = flow.space
    exact = space.join(*poiseuille(*space.nodes.T), p=0.8 * (2 - space.pressure_nodes[:, 0]))
    assert_allclose(flow.state, exact, atol=1e-8)


def test_a_mesh_comes_back_from_its_own_arrays():
    mesh = bfsens.Mesh.read(ROOT / "examples/meshes/dfg.msh")
    assert mesh.triangles.shape[1] == 6
    boundaries = mesh.boundaries
    copy = bfsens.Mesh(mesh.nodes, mesh.triangles, np.vstack([each.edges for each in boundaries]),
                       [each.tag for each in boundaries for _ in each.edges],
                       names={each.tag: each.name for each in boundaries})
    assert copy.value("area") == pytest.approx(2.2 * 0.41 - np.pi * 0.05**2, rel=1e-5)
    assert repr(copy) == repr(mesh)


def test_the_step_has_the_size_that_was_asked_for():
    mesh = bfsens.Mesh.step(expansion_ratio=3, inlet_length=2, outlet_length=8, density=0.3)
    assert areas(mesh.nodes, mesh.triangles).sum() == pytest.approx(2 * 0.5 + 8 * 1.5)
    assert mesh.value(bfsens.MeshMeasure.AREA) == pytest.approx(13)
    assert [each.name for each in bfsens.Mesh(mesh.nodes, mesh.triangles).boundaries] == ["untagged"]


def test_the_cells_of_a_space_tile_the_mesh():
    space = channel_space()
    assert space.cells.shape == (4, 10)
    assert areas(space.nodes, space.cells).sum() == pytest.approx(2)
    assert_allclose(areas(space.nodes, space.linear_cells), 2 / 36)
    assert repr(space) == f"<bfsens.Space order=3 size={3 * space.node_count + space.pressure_count}>"


def test_a_complex_polynomial_is_probed_and_interpolated_exactly():
    def state(space):
        x, y = space.nodes.T
        return space.join(x * y, 1j * y**2, 2, (1 + 1j) * space.pressure_nodes[:, 0])

    space = channel_space()
    finer = bfsens.Space(space.mesh, 4)
    assert_allclose(space.probe(state(space), (0.5, 0.2)), [0.1, 0.04j, 2, 0.5 + 0.5j])
    assert np.isnan(space.probe(state(space).real, np.full((3, 5, 2), 9))).sum() == 3 * 5 * 4
    assert_allclose(space.interpolate(state(space), finer), state(finer), atol=1e-12)
    assert_allclose(space.nodal_pressure(state(space)), (1 + 1j) * space.nodes[:, 0], atol=1e-12)
    assert_array_equal(space.join(*space.split(state(space))), state(space))
    assert space.join(w=1) @ space.apply_mass(state(space)) == pytest.approx(2 * 2)


@pytest.mark.parametrize("inflow", [("4*y*(1 - y)", 0), poiseuille])
def test_a_velocity_is_given_by_formulas_or_a_function(inflow):
    conditions = channel_conditions().set_parabolic("in", 7).set_velocity("in", inflow)
    assert_poiseuille(bfsens.Flow(channel_space(), conditions))


@pytest.mark.parametrize("force", [(0.8, "0*x"), lambda x, y: (0.8, 0)])
def test_a_force_replaces_the_pressure_gradient(force):
    flow = bfsens.Flow(channel_space(), channel_conditions().set_force(force))
    assert_allclose(flow.space.split(flow.state).p, 0, atol=1e-8)


def test_the_figures_of_a_channel():
    flow = bfsens.Flow(channel_space(), channel_conditions())
    assert (flow.viscosity, flow.walls, flow.zeros) == (0.1, ["floor", "roof"], [])
    assert flow.residual < 1e-8
    assert_allclose(flow.force(flow.walls), [1.6, 0], atol=1e-8)
    assert_allclose(flow.wall_shear("floor", count=7)[:, 1:], [[0, 4]] * 7, atol=1e-6)
    assert_allclose(flow.wall_shear("floor", 2 * flow.state)[:, 2], 8, atol=1e-6)
    thicker = bfsens.Flow(flow.space, flow.conditions.set_viscosity(0.2), guess=flow)
    assert_allclose(thicker.force("floor,roof"), [3.2, 0], atol=1e-8)
    assert "viscosity=0.1 order=4" in repr(flow.refine())


def test_a_flow_is_adopted_from_an_array_or_a_function():
    space, conditions = channel_space(), channel_conditions()
    velocity = np.column_stack(poiseuille(*space.nodes.T))
    assert_poiseuille(bfsens.Flow.adopt(space, conditions, velocity, polish=False))
    assert_poiseuille(bfsens.Flow.adopt(space, conditions, poiseuille, polish=False))
    assert_poiseuille(bfsens.Flow.adopt(space, conditions, 0.9 * velocity))


def test_the_default_step_reattaches():
    flow = bfsens.Flow.step(10)
    assert (flow.viscosity, flow.space.order, flow.find_zero().wall) == (0.1, 4, "lower")


def test_the_shear_vanishes_at_a_zero(flow):
    zero = flow.find_zero("lower")
    assert zero in flow.zeros and zero == flow.find_zero(kind="reattachment", near_x=zero.x + 0.1)
    assert (zero.wall, zero.kind, zero.y) == ("lower", bfsens.ZeroKind.REATTACHMENT, 0)
    x, _, shear = flow.wall_shear("lower", count=500).T
    assert np.interp(zero.x, x, shear) == pytest.approx(0, abs=0.02 * zero.slope)


def test_a_saved_flow_is_loaded(flow, tmp_path):
    flow.save(tmp_path / "écoulement.bfs")
    assert_array_equal(bfsens.Flow.load(str(tmp_path / "écoulement.bfs")).state, flow.state)


def test_fields_reach_a_vtu_file(flow, tmp_path):
    vtu = bfsens.Vtu(flow.space).add_state("base", flow.state).add_scalar("height", flow.space.nodes[:, 1])
    vtu.write(tmp_path / "flow.vtu")
    text = (tmp_path / "flow.vtu").read_text()
    assert '"base_velocity"' in text and '"height"' in text


def test_an_error_estimate():
    error, converging = bfsens.estimate_error(1.1, 1.001, 1.00001)
    assert error == pytest.approx(0.1, rel=0.5) and converging is True
    assert bfsens.estimate_error(1, 2, 3).converging is False


def test_other_ways_to_drive_a_channel(tmp_path):
    space = bfsens.Space(channel_space().mesh.refine_uniformly(), 3)

    def speed(conditions):
        return space.probe(bfsens.Flow(space, conditions).state, (1, 0.5))[0]

    def walled():
        return bfsens.Conditions(0.1).set_wall("floor,roof")

    def slippery():
        return bfsens.Conditions(0.1).set_slip("floor,roof").set_outflow("out")

    assert speed(walled().set_pressure("in", 1.6).set_outflow("out")) == pytest.approx(1)
    assert speed(walled().set_periodic("in", "out").set_force((0.8, 0))) == pytest.approx(1)
    (table := tmp_path / "inflow.csv").write_text("y,u\n0,2\n1,2\n")
    for conditions in (slippery().set_plug("in", 2), slippery().set_table("in", [0, 1], [2, 2]),
                       slippery().set_table("in", [0, 1], [(2, 0), (2, 0)], "arc"),
                       slippery().read_table("in", table)):
        assert speed(conditions) == pytest.approx(2)
    flow = bfsens.Flow(space, conditions)
    assert (flow.walls, flow.solids) == ([], ["floor", "roof"])


def test_the_torque_moves_with_its_point(flow):
    assert flow.torque("lower") - flow.torque("lower", (0, 1)) == pytest.approx(-flow.force("lower")[0])


def test_tolerances_reach_the_solvers():
    context = bfsens.Context()
    context.set_newton_tolerance(1e-4)
    context.set_optimum_tolerance(1e-2)
    flow = small_step(context)
    assert 1e-10 < flow.residual < 1e-4 and 1e-6 < bfsens.Optimum(small_tensor(flow)).residuals[0] < 1e-2
