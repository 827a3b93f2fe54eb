"""The steady 3D flow and the simulation, against the tensor and the modes."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bfsens

EPS = 1e-3


@pytest.fixture
def steady(tensor, optimum):
    return bfsens.Steady(tensor, optimum.control(), harmonics=2)


def test_a_small_amplitude_follows_the_prediction(flow, optimum, steady, tmp_path):
    actual, predicted = steady.solve(EPS).change()
    assert predicted == pytest.approx(EPS**2 * optimum.value) and actual == pytest.approx(predicted, rel=1e-2)
    assert repr(steady) == "<bfsens.Steady beta=1.0 amplitude=0.001 harmonics=2>" and 0 < steady.tail < 1e-2
    z = [0, 1, 2]
    assert_allclose(steady.line(z), optimum.response().line(EPS, z), atol=0.1 * abs(predicted))
    assert_allclose(steady.plane(1), optimum.response().plane(EPS, 1), atol=1e-5)
    assert_allclose(steady.nodes(1), flow.space.nodes)
    steady.write_vtu(tmp_path / "steady.vtu", layers=4)
    assert "VTKFile" in (tmp_path / "steady.vtu").read_text()


def test_the_departure_is_the_fraction_that_was_asked_for(steady):
    actual, predicted = steady.solve(steady.find_departure(0.1, fraction=0.05)).change()
    assert abs(actual / predicted - 1) == pytest.approx(0.05, rel=0.2)


def test_bloch_eigenvalues_at_rest_are_modes(flow, steady):
    value, = steady.eigenvalues(1, "subharmonic_varicose", shift=0.1j)
    nearest = [bfsens.Modes(bfsens.Operator(flow, beta), 1, shift=0.1j).eigenvalues[0] for beta in (0.5, 1.5)]
    assert value == pytest.approx(min(nearest, key=lambda each: abs(each - 0.1j)), rel=1e-4)


def test_a_stable_flow_has_no_onset(steady):
    with pytest.raises(bfsens.NotFoundError):
        steady.find_onset(1e-4)


def test_a_simulation_keeps_a_steady_flow_and_resumes(flow, steady, tmp_path):
    simulation = bfsens.Simulation(steady.solve(EPS), 0.5, harmonics=2)
    assert (simulation.add_probe(2, 1, 0.3), simulation.add_probe(4, 1)) == (0, 1)
    assert repr(simulation.advance(2)) == "<bfsens.Simulation time=1.0 step_count=2>"
    assert simulation.span == pytest.approx(2 * math.pi)
    assert_allclose(simulation.plane(0.3), steady.plane(0.3), atol=1e-6)
    assert_allclose(simulation.history(), [flow.space.probe(steady.plane(0.3), (2, 1))] * 2, atol=1e-6)
    assert_allclose(simulation.nodes(), flow.space.nodes)
    assert simulation.change() == pytest.approx(steady.change().actual, rel=1e-2)
    assert simulation.frequency(1) == 0 and np.argmax(simulation.energy()) == 1
    simulation.save(tmp_path / "checkpoint")
    before = simulation.plane()
    simulation.perturb(1e-3, seed=4)
    assert np.abs(simulation.advance().plane() - before).max() > 1e-5
    simulation.restore(tmp_path / "checkpoint")
    assert_array_equal(simulation.plane(), before)
    simulation.write_vtu(tmp_path / "now.vtu", layers=4)
    assert "VTKFile" in (tmp_path / "now.vtu").read_text()


def test_the_gradient_predicts_a_varied_flow(tensor, optimum):
    vector = optimum.control()
    steady = bfsens.Steady(tensor, vector, harmonics=2).solve(0.01)
    assert steady.folds == [] and 0.01 < steady.linear_amplitude < steady.largest_amplitude == np.inf
    gradient = steady.gradient()
    varied = steady.vary([1.001 * vector, 0 * vector], beta=1.001)
    assert varied.control_harmonics == len(varied.gradient().vector) == 2
    assert varied.gradient().change - gradient.change == pytest.approx(
        0.001 * (gradient.vector[0] @ vector + gradient.beta), rel=0.01)
    again = bfsens.Steady(tensor, vector, harmonics=2).solve_from(steady)
    assert again.change().actual == pytest.approx(gradient.change)


def test_the_stability_of_a_weakly_controlled_flow_is_that_of_the_base_flow(flow, tensor, optimum):
    steady = bfsens.Steady(tensor, optimum.control(), harmonics=1).solve(1e-4)
    verdict, eigenvalues = steady.search(1)
    assert eigenvalues == pytest.approx(bfsens.Modes(bfsens.Operator(flow), 1).eigenvalues, rel=1e-3)
    assert verdict == steady.stability().verdict == "stable"
    simulation = bfsens.Simulation(steady, 0.5, harmonics=1).advance()
    assert simulation.time_step == 0.5 and 0 < simulation.tail <= 1


def test_a_design_beats_the_optimum_of_the_tensor(tensor, optimum):
    design, seen = bfsens.Design(tensor), []
    design.set_harmonics(2)
    design.set_control_harmonics(2)
    design.set_beta_range(0.5, 2)
    design.set_tolerance(1e-3)
    design.set_max_iterations(2)
    design.set_callback(lambda iteration: seen.append(design.change))
    design.set_start(optimum.control())
    with pytest.warns(bfsens.BfsensWarning, match="2 iterations"):
        design.climb(0.03)

    assert design.predicted_change == pytest.approx(0.03**2 * optimum.value)
    assert seen[-1] == design.change < design.linear_change < 0
    assert (design.iterations, design.failed_trials) == (2, 0) and design.gradient_norm > 1e-3
    assert design.beta != 1 and "amplitude=0.03 " in repr(design)
    assert sum(row @ (tensor.control.norm @ row) for row in design.control()) == pytest.approx(1)
    assert design.steady.gradient().change == pytest.approx(design.change)
    assert design.linear_steady.change().actual == pytest.approx(design.linear_change)
