"""What every call shares: arguments, errors, warnings, the log, threads and your own solver."""

import copy
import logging
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse.linalg
from conftest import channel_conditions, channel_space, poiseuille, small_step, small_tensor
from numpy.testing import assert_allclose

import bfsens
from bfsens import ArgumentError, Conditions, Control, Flow, Mesh, Space


@pytest.mark.parametrize("error, words, call", [
    (ArgumentError, "99", lambda flow: Space(flow.space.mesh, 99)),
    (ArgumentError, "nowhere", lambda flow: flow.force("nowhere")),
    (ArgumentError, "too large", lambda flow: Space(flow.space.mesh, 2**32 + 3)),
    (ArgumentError, "null character", lambda flow: flow.force("lower\0upper")),
    (ArgumentError, "'tangential'", lambda flow: Control(flow, "upper", "sideways")),
    (ArgumentError, "Actuator", lambda flow: Control(flow, "upper", bfsens.Goal.MAXIMIZE)),
    (ArgumentError, r"\(2, 3\).*\(n, 2\)", lambda flow: Mesh(np.zeros((2, 3)), [(0, 1, 2)])),
    (ArgumentError, "last axis", lambda flow: flow.space.probe(flow.state, np.zeros((2, 4)))),
    (ArgumentError, "3", lambda flow: flow.space.apply_mass([1, 2, 3])),
    (ArgumentError, "pair", lambda flow: Conditions(1).set_force("xy")),
    (ArgumentError, "NULL", lambda flow: Flow(flow.space, None)),
    (ArgumentError, "bfsens_set_blas_threads", lambda flow: bfsens.set_blas_threads(-1)),
    (bfsens.FormatError, "x", lambda flow: Conditions(1).set_force(("x +", 0))),
    (bfsens.FileError, "missing.msh", lambda flow: Mesh.read("missing.msh")),
    (bfsens.NotFoundError, "upper", lambda flow: flow.find_zero("upper")),
    (TypeError, "Mesh, not Flow", lambda flow: Space(flow)),
    (TypeError, "Mesh, not None", lambda flow: Space(None)),
    (TypeError, "integer", lambda flow: Space(flow.space.mesh, 2.5)),
    (TypeError, "real number", lambda flow: bfsens.Operator(flow, "1")),
    (TypeError, "real number", lambda flow: bfsens.Operator(flow, np.complex128(1j))),
    (TypeError, "complex", lambda flow: bfsens.Vtu(flow.space).add_state("q", 1j * flow.state)),
    (TypeError, "float64", lambda flow: Mesh(np.eye(3, 2), [(0, 1, 2.5)])),
    (TypeError, "copied", copy.copy),
    (TypeError, "pickled", pickle.dumps),
    (IndexError, "no rank 1", lambda flow: bfsens.Optimum(small_tensor(flow)).control(1)),
])
def test_bad_input_is_named(flow, error, words, call):
    with pytest.raises(error, match=words):
        call(flow)


def test_arrays_may_be_strided_narrow_or_read_only(flow):
    state = flow.state.astype(np.float32)
    strided = np.column_stack([state, state]).astype(">f8")[:, 0]
    strided.flags.writeable = False
    assert_allclose(flow.space.apply_mass(strided), flow.space.apply_mass(state), rtol=0)


def test_a_name_that_is_not_utf8_selects_its_boundary():
    space = channel_space()
    space.mesh.name_boundary(4, b"d\xe9".decode(errors="surrogateescape"))
    flow = Flow(space, channel_conditions())
    assert flow.force(flow.walls[1])[0] == pytest.approx(0.8)


def rough_flow():
    space = channel_space()
    velocity = np.column_stack(poiseuille(*space.nodes.T)) + 0.1 * np.sin(7 * space.nodes)
    return Flow.adopt(space, channel_conditions(), velocity, polish=False)


def test_each_warning_points_at_the_caller_every_time():
    for _ in range(2):
        with pytest.warns(bfsens.BfsensWarning, match="not a solution") as caught:
            rough_flow()
        assert {each.filename for each in caught} == {__file__}
    with warnings.catch_warnings(), pytest.raises(bfsens.BfsensWarning):
        warnings.simplefilter("error")
        rough_flow()


def test_the_log_goes_to_a_function_or_else_to_logging(caplog):
    caplog.set_level(logging.DEBUG, "bfsens")
    context, lines, fractions = bfsens.Context(stability_check="none", memory_budget=1e9), [], []
    context.set_log(lambda level, message: lines.append((level.name, message)))
    context.set_progress(lambda stage, fraction: fractions.append(fraction))
    small_step(context)
    assert not caplog.records and 0 <= min(fractions) <= max(fractions) <= 1
    context.set_log(None)
    small_step(context)
    levels = [level for level, _ in lines if level != "WARNING"]
    assert levels and [each.levelname for each in caplog.records] == levels
    statistics = context.statistics
    assert statistics.solves >= statistics.factorizations > 0 and statistics.factor_seconds > 0


@pytest.mark.parametrize("make_context", [bfsens.default_context, bfsens.Context])
def test_python_threads_get_the_serial_result(make_context, optimum):
    def job(_):
        return bfsens.Optimum(small_tensor(small_step(make_context()))).value

    with ThreadPoolExecutor(3) as pool:
        values = list(pool.map(job, range(3)))
    assert_allclose(values, optimum.value, rtol=1e-7)


def test_superlu_stands_in_for_umfpack(operator, optimum):
    kinds = set()

    def factor(matrix):
        kinds.add(matrix.dtype.kind)
        factors = scipy.sparse.linalg.splu(matrix)
        return lambda b, transpose: factors.solve(b, "T" if transpose else "N")

    context = bfsens.Context()
    context.set_solver(factor)
    flow = small_step(context)
    assert bfsens.Optimum(small_tensor(flow)).value == pytest.approx(optimum.value)
    ours, theirs = (bfsens.Modes(each, 1, shift=0.2j) for each in (operator, bfsens.Operator(flow, 1)))
    assert_allclose(theirs.eigenvalues, ours.eigenvalues)
    assert kinds == {"f", "c"}
