"""Operators, modes and gains, against SciPy on the exported matrices."""

import numpy as np
import pytest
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
