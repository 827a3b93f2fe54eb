"""Operators, modes and gains, against SciPy on the exported matrices."""

import numpy as np
import pytest
from conftest import channel_conditions, channel_space
from numpy.testing import assert_allclose

import bfsens


def test_the_operator_is_its_matrix(flow, operator, random):
    a, p = operator.matrix(), operator.matrix("unknowns")
    assert p.shape == (flow.space.size, operator.unknown_count) and "beta=1.0" in repr(operator)
    x = random.normal(size=a.shape[0]) + 1j * random.normal(size=a.shape[0])
    for adjoint, matrix in ((False, a), (True, a.T)):
        load = operator.apply(p @ x, adjoint=adjoint)
        assert_allclose(p.T @ load, matrix @ x, atol=1e-10)
        assert_allclose(operator.solve(load, adjoint=adjoint), p @ x, atol=1e-6)


def test_modes_solve_the_eigenproblem(flow, operator):
    a, m, p = map(operator.matrix, bfsens.Matrix)
    modes = bfsens.Modes(operator, 2, shift=-0.05 + 0.2j)
    assert len(modes) == 2 and modes.residuals.max() < 1e-6 and "j" in repr(modes)
    direct, adjoint = p.T @ modes.state(-1), p.T @ modes.state(-1, adjoint=True)
    assert_allclose(a @ direct, -modes.eigenvalues[1] * m @ direct, atol=1e-7)
    assert np.vdot(adjoint, m @ direct) == pytest.approx(1)
    speeds = [np.linalg.norm(flow.space.split(p @ mode)[:3], axis=0) for mode in (direct, adjoint)]
    assert_allclose(modes.wavemaker(1), speeds[0] * speeds[1], atol=1e-10)
    assert bfsens.Modes(operator, 1).eigenvalues[0].real >= modes.eigenvalues[0].real - 1e-9


def test_the_gain_is_the_norm_of_the_response(flow, operator, control):
    gain = bfsens.Gain(operator, control, omega=0.3)
    forcing, response = gain.forcing, gain.response
    assert np.vdot(forcing, control.norm @ forcing) == pytest.approx(1)
    assert np.vdot(response, flow.space.apply_mass(response)) == pytest.approx(gain.value**2)
    assert control.profile(forcing).dtype == complex and str(gain.value) in repr(gain)


def test_the_mode_is_neutral_at_the_onset(wake):
    onset = wake.find_onset(parity="odd")
    neutral = bfsens.Flow(wake.space, wake.conditions.set_viscosity(onset.viscosity), guess=wake)
    modes = bfsens.Modes(bfsens.Operator(neutral, onset.beta, parity="odd"), 1, shift=0.7j)
    assert modes.eigenvalues[0] == pytest.approx(1j * onset.frequency, abs=1e-4)


def test_a_verdict_names_the_least_stable_mode(flow):
    stability, modes = bfsens.Stability(flow, 1), bfsens.Modes(bfsens.Operator(flow), 1)
    assert (stability.verdict, list(stability.betas)) == ("stable", [0, 1, 2])
    assert (stability.beta, stability.parity, stability.frequency) == (0, bfsens.Parity.EVEN, 0)
    assert stability.growth == pytest.approx(modes.eigenvalues[0].real) and "stable" in repr(stability)
    assert (modes.unstable_count, modes.uncleared) == (0, None)
    with pytest.warns(bfsens.BfsensWarning, match="unstable"):
        bfsens.Stability(expansion(1 / 150), 0, check="quick").warn()


def expansion(viscosity):
    """A symmetric sudden expansion, on a grid that is just fine enough to have its pitchfork."""
    xs, ys = [-1, 0, 1, 2, 3.5, 5, 7, 10, 15], [0, 0.5, 1, 1.5]
    nodes = {(x, side * y) for x in xs for y in ys for side in (1, -1)}
    number = {node: index for index, node in enumerate(sorted(nodes))}
    triangles = [[number[x, side * y] for x, y in corners] for side in (1, -1)
                 for left, right in zip(xs, xs[1:]) for low, high in zip(ys, ys[1:]) if left >= 0 or low == 0
                 for corners in ([(left, low), (right, low), (right, high)],
                                 [(left, low), (right, high), (left, high)])]
    mesh = bfsens.Mesh(sorted(nodes), triangles).tag_places("x:-1,x:15,untagged")
    conditions = bfsens.Conditions(viscosity).set_wall("untagged").set_parabolic("x:-1").set_outflow("x:15")
    return bfsens.Flow(bfsens.Space(mesh, 4), conditions)


def test_the_branches_of_a_pitchfork():
    diagram = bfsens.Diagram(expansion(1 / 70), 1 / 95)
    pitchfork, = (point for point in diagram if point.event == bfsens.Bifurcation.PITCHFORK)
    assert (diagram[0].previous, diagram[0].stable, diagram[-1].branch) == (None, True, 2)
    assert diagram.flow(-1).viscosity == diagram[-1].viscosity and str(len(diagram)) in repr(diagram)

    symmetric = expansion(1 / 95)
    assert symmetric.find_onset(shift=0).viscosity == pytest.approx(pitchfork.viscosity, rel=1e-3)
    lifts = [symmetric.switch_branch(side).force("untagged")[1] for side in ("stable", "mirror")]
    assert lifts[0] == pytest.approx(-lifts[1]) and abs(lifts[0]) > 1e-4


def test_mirrors_choose_what_is_odd():
    conditions = channel_conditions().set_symmetry("floor,roof").set_plug("in")
    flow = bfsens.Flow(channel_space(), conditions)
    flows = flow, flow.with_mirrors("roof"), bfsens.Flow(flow.space, conditions.set_mirrors("roof"))
    both, *one = (bfsens.Operator(each, 1, parity="odd").unknown_count for each in flows)
    assert both < one[0] == one[1]


def test_transient_growth_is_the_energy_of_its_outcome(operator):
    mass, best = operator.flow.space.apply_mass, bfsens.Transient(operator)
    assert best.disturbance @ mass(best.disturbance) == pytest.approx(1)
    assert best.outcome @ mass(best.outcome) == pytest.approx(best.energy_growth)
    assert best.points()[-1] == pytest.approx([best.time, best.energy_growth]) and best.time_step_error < 0.01
    assert bfsens.Transient(operator, best.time / 2).energy_growth < best.energy_growth
    assert str(best.time) in repr(best)
