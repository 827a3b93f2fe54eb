"""Objectives, controls, the tensor, optima and sweeps."""

import math

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse.linalg
from conftest import channel_conditions, channel_space
from numpy.testing import assert_allclose

import bfsens
from bfsens import Control, Objective


def test_built_in_objectives_have_the_values_of_their_flow(flow, objective):
    zero = flow.find_zero()
    assert objective.value == zero.x and str(zero.x) in repr(objective)
    assert Objective.zero(zero, width_factor=0.8).value == pytest.approx(zero.x, rel=1e-2)
    assert Objective.force(flow, "lower", (0, 1)).value == pytest.approx(flow.force("lower")[1])
    end = Objective.bubble(flow, 0.3).value
    before, after = flow.space.probe(flow.state, [(end - 0.1, 0.3), (end + 0.1, 0.3)])[:, 0]
    assert before < 0 < after


def test_a_length_joins_two_zeros_of_one_flow(flow):
    mesh = bfsens.Mesh.step(inlet_length=2, outlet_length=25, density=0.4, corner_cell=0.1)
    fast = bfsens.Flow(bfsens.Space(mesh, 3), bfsens.Conditions.step(400), guess=flow)
    start, end = fast.find_zero("upper", "separation"), fast.find_zero("upper")
    assert Objective.length(start, end).value == pytest.approx(end.x - start.x)
    with pytest.raises(bfsens.ArgumentError, match="different flows"):
        Objective.length(start, flow.find_zero())


def test_an_eigenvalue_is_an_objective(wake):
    modes = bfsens.Modes(bfsens.Operator(wake, parity="odd"), 1, shift=0.7j)
    growth, frequency = Objective.eigenvalue(modes), Objective.eigenvalue(modes, 0, "frequency")
    assert complex(growth.value, frequency.value) == pytest.approx(modes.eigenvalues[0])
    assert growth.map("base_flow").shape == wake.state.shape


def test_objectives_combine(flow, objective):
    drag = Objective.force(flow, "lower")
    combined = -(2 * objective - drag) + drag * 3
    assert combined.value == pytest.approx(4 * drag.value - 2 * objective.value)
    assert_allclose(combined.map(), 4 * drag.map() - 2 * objective.map(), atol=1e-7)


def test_an_objective_of_python_functions(flow, operator, control):
    mass = flow.space.apply_mass  # so these callbacks call the library in turn
    energy = Objective(flow, mass, mass, value=lambda state: state @ mass(state) / 2)
    assert energy.value == pytest.approx(flow.state @ energy.map("gradient") / 2)
    assert energy.taylor_test().gradient > 1.9
    response = bfsens.Tensor(operator, energy, control).evaluate(np.ones(control.size))
    assert response.value("term_II") == pytest.approx(response.field() @ mass(response.field()) / 4)
    assert math.isnan(Objective(flow, mass).value)
    with pytest.raises(bfsens.CallbackError):
        Objective(flow, lambda state: 3 * mass(state), value=lambda state: state @ mass(state)).taylor_test()


@pytest.mark.parametrize("actuator, weights", [("normal", 2), ("velocity", [1, 2, 3])])
def test_every_way_to_give_a_control_agrees(actuator, weights, tmp_path):
    control = Control(bfsens.Flow(channel_space(), channel_conditions()), "roof", actuator)
    exact = np.multiply.outer(control.points[:, 0], weights)
    assert f"component_count={np.size(weights)}" in repr(control)
    header = "x,value" if actuator == "normal" else "x,normal,tangential,spanwise"
    table = np.multiply.outer([0, 2], weights)
    np.savetxt(tmp_path / "c.csv", np.c_[[0, 2], table], delimiter=",", header=header, comments="")
    for vector in (control.project(lambda x, y, s: np.multiply(x, weights)), control.read(tmp_path / "c.csv"),
                   control.interpolate([0, 2], table), control.interpolate([0, 2], table, "arc")):
        assert_allclose(control.profile(vector), exact, atol=1e-10)
    assert vector @ control.norm @ vector == pytest.approx(8 / 3 * np.sum(np.square(weights)))
    assert_allclose(control.set_basis([exact, exact**2]).profile([3, -1]), 3 * exact - exact**2, atol=1e-10)
    assert control.set_basis(None).size == exact.size


def test_the_settings_of_a_control(flow):
    def squared_norm(control, function):
        vector = control.project(function)
        return vector @ control.norm @ vector

    assert squared_norm(Control(flow, "upper", window=(1, 3.5)), lambda x, y, s: 1) == pytest.approx(2.5)
    assert squared_norm(Control(flow, "upstream", smoothing=2), lambda x, y, s: x) == pytest.approx(8 / 3 + 8)
    force = Control(flow, actuator="force").set_window((0, 1), (0.5, math.inf))
    assert squared_norm(force, lambda x, y, s: (0, 0, 1)) == pytest.approx(1.5)
    tapered, filtered = Control(flow, "upstream", taper=0.5), Control(flow, "upstream").set_filter(-1, 3)
    x = tapered.points[:, 0]
    s = np.minimum(1, -x / 0.5)
    assert_allclose(tapered.profile(np.ones(x.size)), s**2 * (3 - 2 * s), atol=1e-12)
    assert_allclose(filtered.profile(np.ones(x.size)), 1 / (np.exp(3 * (x + 1)) + 1), atol=1e-12)


def test_the_2d_sensitivity_is_the_first_order_of_the_2d_tensor(objective, control):
    vector, slope = control.sensitivity(objective)
    tensor = bfsens.Tensor.uniform(objective, control)
    response = tensor.evaluate(-vector / slope)
    assert response.value("first_order") == pytest.approx(-slope)
    assert response.value() == pytest.approx(vector @ tensor @ vector / slope**2)


def test_scipy_finds_the_same_optimum(tensor, control, optimum):
    assert isinstance(tensor, scipy.sparse.linalg.LinearOperator) and str(control.size) in repr(tensor)
    dense, norm = tensor.toarray(), control.norm @ np.eye(control.size)
    assert_allclose(optimum.values, scipy.linalg.eigvalsh(dense, norm)[:2], rtol=1e-6)
    value, = scipy.sparse.linalg.eigsh(tensor, 1, control.norm, Minv=control.inverse_norm, which="SA",
                                       v0=np.ones(control.size), tol=1e-8, return_eigenvectors=False)
    assert value == pytest.approx(optimum.value)
    assert_allclose(tensor.H @ (1j * optimum.control()), 1j * dense @ optimum.control(), atol=1e-8)
    assert bfsens.Optimum(tensor, "maximize").value == pytest.approx(scipy.linalg.eigvalsh(dense, norm)[-1])
    assert optimum.iterations > 0 and optimum.residuals.max() < 1e-3 and "values" in repr(optimum)


def test_a_tensor_multiplies_from_either_side(tensor, random):
    rows = random.normal(size=(2, tensor.size))
    assert_allclose(rows @ tensor, (tensor @ rows.T).T)
    assert rows[0] @ tensor @ rows[1] == pytest.approx(rows[1] @ (tensor @ rows[0]))


def test_a_tensor_keeps_the_settings_of_its_control(operator, objective, control):
    tensor = bfsens.Tensor(operator, objective, control.set_window((0, 5)))
    assert tensor.control.size == tensor.size < control.set_window().size


def test_a_response_adds_up(flow, objective, optimum, tmp_path):
    response, eps = optimum.response(1), 1e-3
    assert sum(map(response.value, ("term_I", "term_II", "term_III"))) == pytest.approx(optimum.values[1])
    assert "beta=1.0" in repr(response)
    z = np.linspace(0, 6, 12).reshape(3, 4)
    first, mean, harmonic = map(response.value, ("first_order", "mean_shift", "second_harmonic"))
    line = objective.value + eps * first * np.cos(z) + eps**2 * (mean + harmonic * np.cos(2 * z))
    assert_allclose(response.line(eps, z), line)
    assert response.line(eps, 0).shape == ()
    q1, q2_mean, q2_harm = map(response.field, bfsens.Field)
    state = flow.state + eps * q1 + eps**2 * (q2_mean + q2_harm)
    assert_allclose(response.space.split(response.plane(eps)).u, flow.space.split(state).u, atol=1e-12)
    response.write_vtu(tmp_path / "3d.vtu", eps, layers=4)
    assert "VTKFile" in (tmp_path / "3d.vtu").read_text()


def test_a_sweep_repeats_the_optimum(objective, control, optimum):
    sweep, seen = bfsens.Sweep(objective, control, count=2, second_harmonic=True), []
    sweep.set_callback(lambda point: seen.append(sweep.betas[point]))
    sweep.run([0.5, 1])
    assert seen == [0.5, 1] and "0.5" in repr(sweep)
    assert sweep.values(rank=1)[1] == pytest.approx(optimum.values[1])
    harmonic = optimum.response().value("second_harmonic")
    assert sweep.values("second_harmonic")[1] == pytest.approx(harmonic, rel=1e-3)
    assert_allclose(sweep.control(-1), optimum.control(), atol=1e-3)
    assert sweep.residuals().max() < 1e-3
    sweep.set_callback(None)
    sweep.set_second_harmonic(False)
    best = sweep.find_best(0.2, 2)
    assert best == np.argmin(sweep.values()) and len(seen) == 2
    assert math.isnan(sweep.run(3).values("second_harmonic")[-1])


def test_an_objective_and_a_control_are_carried_to_a_finer_flow(flow, objective, control):
    finer = flow.refine()
    assert objective.carry(finer).value == finer.find_zero("lower").x
    carried = control.carry(finer)
    vector = control.carry_vector(control.project(lambda x, y, s: x), carried)
    assert carried.profile(vector) == pytest.approx(carried.points[:, 0], abs=1e-9)


def test_a_control_is_written_and_exported(control, tmp_path):
    vector = control.project(lambda x, y, s: x)
    control.write(tmp_path / "control.csv", vector)
    assert control.read(tmp_path / "control.csv") == pytest.approx(vector, abs=1e-9)
    control.export(tmp_path / "design.csv", vector, "csv", beta=1, amplitude=0.5)
    table = np.genfromtxt(tmp_path / "design.csv", delimiter=",", names=True)
    inside = np.abs(table["x"] - 5) < 3
    assert inside.any()
    assert table["v"][inside] == pytest.approx(-0.5 * (table["x"] * np.cos(table["z"]))[inside], abs=1e-6)
