"""Handles and callbacks live exactly as long as they are needed, and exceptions cross the library."""

import gc
import random
import weakref

import numpy as np
import pytest
import scipy.sparse.linalg
from conftest import channel_conditions, channel_space, poiseuille, small_step

import bfsens


class Mine(Exception):
    pass


def fail(*arguments):
    raise Mine


def counting_context():
    """A context whose solver shows how many factorisations the library still holds."""
    alive = weakref.WeakSet()

    def factor(matrix):
        def solve(b, transpose, factors=scipy.sparse.linalg.splu(matrix)):
            return factors.solve(b, "T" if transpose else "N")

        alive.add(solve)
        return solve

    context = bfsens.Context(stability_check="none")
    context.set_solver(factor)
    return context, alive


@pytest.mark.parametrize("seed", range(4))
def test_handles_go_in_any_order_and_the_last_frees_the_factors(seed):
    def build():
        context, alive = counting_context()
        flow = bfsens.Flow(channel_space(context), channel_conditions(context).set_velocity("in", poiseuille))
        parts = bfsens.Operator(flow, 1), bfsens.Objective.force(flow, "floor"), bfsens.Control(flow, "roof")
        tensor = bfsens.Tensor(*parts)
        optimum = bfsens.Optimum(tensor)
        return [flow, flow.space, flow.space.mesh, *parts, tensor, optimum, optimum.response()], alive

    gc.disable()  # none of this may wait for the cycle collector
    try:
        handles, alive = build()
        assert len(alive) > 0
        random.Random(seed).shuffle(handles)
        descriptions = list(map(repr, handles))
        while handles:
            assert list(map(repr, handles)) == descriptions[:len(handles)]
            handles.pop()
        assert len(alive) == 0
    finally:
        gc.enable()


def test_a_callback_lives_as_long_as_anything_that_can_call_it():
    def inflow(x, y):
        return poiseuille(x, y)

    conditions = bfsens.Flow(channel_space(), channel_conditions().set_velocity("in", inflow)).conditions
    watched = weakref.ref(inflow)
    del inflow
    gc.collect()
    assert bfsens.Flow(channel_space(), conditions).refine().force("floor")[0] == pytest.approx(0.8)
    del conditions
    assert watched() is None


def test_a_tensor_keeps_the_callbacks_of_a_sum(flow, operator, objective, control):
    def product(keep):
        mass = flow.space.apply_mass
        keep.append(bfsens.Objective(flow, mass, mass))
        return bfsens.Tensor(operator, keep[0] + objective, control)

    kept = []
    reference, alone = product(kept), product([])
    gc.collect()
    assert np.array_equal(alone @ np.ones(control.size), reference @ np.ones(control.size))


def test_a_cycle_through_a_callback_is_collected():
    def build():
        context, alive = counting_context()
        operator = bfsens.Operator(bfsens.Flow(channel_space(context), channel_conditions(context)), 1)
        operator.solve(operator.flow.state)
        context.set_progress(lambda stage, fraction: operator)
        return alive

    alive = build()
    gc.collect()
    assert len(alive) == 0


@pytest.mark.parametrize("call", [
    lambda flow: small_step(bfsens.Context(progress=fail)),
    lambda flow: small_step(bfsens.Context(log=fail)),
    lambda flow: bfsens.Flow(flow.space, flow.conditions.set_force(fail)),
    lambda flow: bfsens.Flow.adopt(flow.space, flow.conditions, fail),
    lambda flow: bfsens.Objective(flow, fail),
    lambda flow: bfsens.Control(flow, "upper").project(fail),
    lambda flow: bfsens.Objective(flow, lambda state: bfsens.Control(flow, "upper").project(fail)),
])
def test_an_exception_in_a_callback_is_raised_again(flow, call, capfd):
    with pytest.raises(Mine) as caught:
        call(flow)
    assert caught.traceback[-1].name == "fail" and capfd.readouterr().err == ""


def test_a_callback_that_returns_the_wrong_thing_is_named(flow, control):
    with pytest.raises(bfsens.ArgumentError, match="gradient has the shape"):
        bfsens.Objective(flow, lambda state: state[1:])
    with pytest.raises(TypeError, match="result of the function"):
        control.project(lambda x, y, s: None)


def test_a_solver_that_fails_loses_no_factors():
    context, alive = counting_context()
    context.set_progress(lambda stage, fraction: fail() if alive else None)
    with pytest.raises(Mine):
        small_step(context)
    gc.collect()
    assert len(alive) == 0


def test_a_cancelled_sweep_keeps_its_points_and_goes_on(objective, control):
    def stop(point):
        raise bfsens.CancelledError

    sweep = bfsens.Sweep(objective, control)
    sweep.set_callback(stop)
    with pytest.raises(bfsens.CancelledError):
        sweep.run([1, 2, 3])
    sweep.set_callback(None)
    assert list(sweep.run(2).betas) == [1, 2]
