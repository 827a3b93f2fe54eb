"""The one-line functions: their keywords, and their agreement with the command."""

import inspect
import json
import logging
import os
import pickle
import pydoc
import signal
import subprocess
import sys
import warnings

import numpy as np
import pandas
import pytest
from conftest import BLOWING, BUILD, CASES, ROOT, STEP, small_step

import bfsens
from bfsens import _blas

CHECKED = {**STEP, "no_checks": False}


def command(name, settings):
    options = [f"--{key.replace('_', '-')}={'yes' if value is True else value}"
               for key, value in settings.items() if value is not False]
    return json.loads(subprocess.check_output([BUILD / "bfsens", name, *options, "--json", "--quiet"]))


@pytest.mark.parametrize("name, settings", [
    ("flow", {**CHECKED, "re": "50,100", "probe": "1,1"}),
    ("optimize", {**CHECKED, "wall": "upper", "beta": "1,2", "order": 2, "re": 300}),
    ("evaluate", {**BLOWING, "profile": CASES / "uniform.csv"}),
    ("modes", {**STEP, "count": 2}),
    ("gain", {**BLOWING, "omega": "0,1"}),
    ("transient", {**STEP, "time": 2}),
    ("continuation", {**STEP, "to": 120}),
    ("validate", {**BLOWING, "amplitude": 0.01}),
    ("simulate", {**BLOWING, "amplitude": 0.01, "time": 0.5, "harmonics": 1})])
def test_numbers_and_warnings_are_those_of_the_command(name, settings):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        outcome = getattr(bfsens, name)(**settings)
    document = command(name.replace("continuation", "continue"), settings)
    assert outcome.to_dict() == document
    assert [str(each.message) for each in caught] == outcome.warnings == document["warnings"]
    assert all((each.category, each.filename) == (bfsens.BfsensWarning, __file__) for each in caught)
    assert name != "optimize" or "mesh" in " ".join(outcome.warnings)


def test_a_list_gives_a_sequence_whatever_its_length_and_type():
    one = bfsens.optimize(**BLOWING)
    assert isinstance(one, bfsens.Result) and isinstance(one.mean_shift, float)
    for betas in ([1], (1.0,), np.ones(1), range(1, 2), (beta for beta in [np.float32(1)]), "1,2"):
        results = bfsens.optimize(**{**BLOWING, "beta": betas})
        assert isinstance(results, bfsens.Results) and results[0].mean_shift == pytest.approx(one.mean_shift)
    assert bfsens.optimize(**{**BLOWING, "beta": np.array(1), "wall": [3], "taper": None}) == one


@pytest.mark.parametrize("keyword, value, text", [
    ("window", (0, 5), "0:5"), ("window", [(None, 5), (1, np.inf)], ":5,1:inf"),
    ("slots", [(0, 1), (2, 3.5)], "0:1,2:3.5"), ("slots", (0, 1), "0:1"), ("slots", 3, "3"),
    ("beta", ("best", 0.5, 2), "best:0.5:2"), ("shift", 0.1 + 2j, "0.1,2.0"),
    ("wall", ["upper", 6], "upper,6"), ("maximize", True, "yes"),
    ("probe", (1, 0.5), "1,0.5"), ("probe", np.array([(1, 0.5), (2, 1)]), "1.0,0.5"),
    ("two_d", np.True_, "yes"), ("import_", CASES / "step.msh", str(CASES / "step.msh")),
    ("bc", {("a", 2): ("velocity", "y", 0)}, "a,2=velocity:y,0"), ("bc", {"a": "wall"}, "a=wall"),
    ("bc", ["a=plug:1", "b=wall"], "a=plug:1"), ("viscosity", 1 / 300, repr(1 / 300))])
def test_how_values_are_written(keyword, value, text):
    study = bfsens.Study("optimize", **{keyword: value})
    assert study.is_set(keyword) and study.setting(keyword) == text
    assert not study.update(**{keyword: None}).is_set(keyword)


@pytest.mark.parametrize("settings, error, message", [
    ({"betta": 1}, TypeError, "Did you mean 'beta'"), ({"outlet_lenght": 1}, TypeError, "'outlet_length'"),
    ({"omega": 1}, TypeError, "It is for gain"), ({"zzzzzz": 1}, TypeError, "help"),
    ({"quiet": True}, TypeError, "logging"), ({"re": object()}, TypeError, "^re: "),
    ({"wall": 1, "control": 2}, TypeError, "one setting"), ({"re": -1}, bfsens.ArgumentError, "positive"),
    ({"beta": []}, bfsens.ArgumentError, "no values"), ({"mesh": "none.msh"}, bfsens.FileError, "none.msh"),
    ({"basis": {"x": [1, 2], "value": [1]}}, bfsens.ArgumentError, "column value"),
    ({"beta": 1}, bfsens.ArgumentError, "wall")])
def test_bad_keywords_are_named(settings, error, message):
    with pytest.raises(error, match=message):
        bfsens.optimize(**settings)


def test_a_case_file_lies_under_the_keywords():
    from_file = bfsens.flow(case=CASES / "couette.ini", viscosity=0.2, no_checks=True)
    table = {"y": [0, 1], "u": [0, 1], "v": [0, 0]}
    by_hand = bfsens.flow(mesh=CASES / "couette.msh", viscosity=0.2, no_checks=True,
                          bc={"inlet": ("table", table), "outlet": "outflow", "lid": ("velocity", 1, 0),
                              "lower": "wall"})
    assert from_file.forces.lower[0] == pytest.approx(0.8) == by_hand.forces.lower[0]


def test_a_profile_in_each_form(flow, objective, control):
    def shift(profile, **settings):
        return bfsens.evaluate(**(settings or BLOWING), profile=profile).mean_shift

    x, value = [-2, 14], [1, 3]
    expected = shift((x, value))
    assert shift(pandas.DataFrame({"x": x, "value": value})) == expected
    handles = {"objective": objective, "control": control, "beta": 1, "no_checks": True}
    assert shift(lambda x, y, s: 1 + s / 8, **handles) == pytest.approx(expected)
    assert shift(control.interpolate(x, value), **handles) == pytest.approx(expected)
    with pytest.raises(TypeError, match="needs a bfsens.Control"):
        shift(np.hypot)

    best = bfsens.optimize(**BLOWING)
    assert shift(best.profile) == pytest.approx(best.mean_shift, rel=0.1)  # it is linear between the points
    shapes = bfsens.optimize(**BLOWING, basis=[best.profile, (x, value)])
    assert shapes.mean_shift == pytest.approx(best.mean_shift, rel=0.01) and len(shapes.coefficients) == 2


def test_handles_stand_in_for_settings_on_their_own_context():
    flow = small_step(bfsens.Context())
    reattachment = flow.find_zero().x
    assert bfsens.flow(flow=flow, no_checks=True).reattachment == reattachment
    conditions = {"inlet": "parabolic:1", "outlet": "outflow", "upper,upstream,step,lower": "wall"}
    for mesh in flow.space.mesh, flow.space.mesh.to_meshio():
        found = bfsens.flow(mesh=mesh, viscosity=0.01, order=3, bc=conditions, no_checks=True)
        assert found.reattachment == pytest.approx(reattachment)


def test_a_study_keeps_the_callbacks_of_its_objective(flow):
    mass = flow.space.apply_mass
    study = bfsens.Study("optimize", objective=bfsens.Objective(flow, mass, mass), wall="upper", beta=1,
                         no_checks=True)
    tensor = bfsens.Tensor(bfsens.Operator(flow, 1), bfsens.Objective(flow, mass, mass),
                           bfsens.Control(flow, "upper"))
    assert study.run().mean_shift == pytest.approx(bfsens.Optimum(tensor).value)


def test_a_study_is_read_and_gives_its_handles():
    study = bfsens.Study("optimize", **{**BLOWING, "beta": [2, 1]})
    assert study.point_count == 2 and len(study.results) == 0 and "results=0" in repr(study)
    study.check()
    results = study.run()
    assert list(study.numbers("results", "mean_shift")) == list(results.mean_shift)
    assert study.number("results/1/beta") == 1 and study.text("flow/stability/verdict") == "unchecked"
    assert study.read("flow/order") == study.flow.space.order == 3
    assert study.response.value() == pytest.approx(results.best.mean_shift)
    assert study.control.profile(study.field()) == pytest.approx(results.best.profile.value, abs=1e-5)
    assert len(study.objective.map()) == results.flow.unknowns
    assert len(study.mesh.triangles) == results.flow.triangles
    with pytest.raises(bfsens.NotFoundError):
        study.modes
    assert study.update(beta=1).run().mean_shift == pytest.approx(results[1].mean_shift)


def test_the_handles_of_the_other_studies():
    def ran(kind, **settings):
        study = bfsens.Study(kind, **settings)
        return study, study.run()

    study, result = ran("modes", **STEP, count=1)
    assert study.modes.eigenvalues[0] == result.eigenvalues[0] and study.modes.state().any()
    study, result = ran("gain", **BLOWING, omega=1)
    assert study.control.profile(study.gain.forcing) == pytest.approx(result.profile.value)
    study, result = ran("transient", **STEP, time=2)
    assert study.transient.energy_growth == result.energy_growth and study.transient.outcome.any()
    study, result = ran("continue", **STEP, to=110)
    assert [point.viscosity for point in study.diagram] == list(result.viscosity)
    study, result = ran("validate", **BLOWING, amplitude=0.01)
    assert study.steady.gradient().change == pytest.approx(result.mean_change)
    study, result = ran("simulate", **BLOWING, amplitude=0.01, time=0.5, harmonics=1)
    assert list(study.simulation.energy()) == list(result.energy)
    assert (result.history.time[-1], result.history.u[-1]) == (result.time, result.probes[0].u)
    assert ran("mesh", mesh=CASES / "couette.msh")[1].area == pytest.approx(4)


def test_ctrl_c_ends_a_run_and_keeps_its_results():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    study = bfsens.Study("optimize", **{**BLOWING, "beta": np.linspace(1, 2, 1000)})
    study.set_observer(lambda event: event == bfsens.Event.POINT and os.kill(os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            study.run()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert 0 < len(study.results) < 1000 and study.results[0].beta == 1


def test_a_sweep_resumes_and_says_so(tmp_path, caplog):
    first = bfsens.optimize(**{**BLOWING, "beta": [1, 2]}, out=tmp_path)
    with caplog.at_level(logging.INFO, "bfsens"):
        second = bfsens.optimize(**{**BLOWING, "beta": [1, 2, 3]}, out=tmp_path)
    assert "2 of 3 points" in caplog.text and second[:2] == first and (tmp_path / "controls.csv").exists()


def test_processes_share_their_results():
    """Rank 0 of a group sends what it computed, and rank 1 takes it without computing."""
    sent, outcomes = [], []

    def receive(values, root):
        values[:] = sent.pop(0)

    for rank, share in enumerate([lambda values, root: sent.append(values.copy()), receive]):
        study = bfsens.Study("gain", **BLOWING)
        study.set_group(rank, 2, share)
        outcomes.append(study.run().gain)
    assert outcomes[0] == outcomes[1] and not sent


def test_threads_are_the_commands_for_the_length_of_a_call(monkeypatch):
    seen, run, before = [], bfsens.Study.run, _blas.thread_count()

    def watch(study):
        study.set_observer(lambda event: seen.append((study.setting("threads"), _blas.thread_count())))
        return run(study)

    monkeypatch.setattr(bfsens.Study, "run", watch)
    bfsens.set_blas_threads(2)
    try:
        for settings, threads in (({}, "0"), ({"threads": 1}, "1"), ({"context": bfsens.Context()}, "")):
            bfsens.flow(**STEP, **settings)
            assert seen[-1] == (threads, 1) and _blas.thread_count() == 2
    finally:
        bfsens.set_blas_threads(before)


@pytest.mark.parametrize("function", [bfsens.optimize, bfsens.gain])
def test_help_lists_the_keywords_and_the_function_pickles(function):
    text, keywords = pydoc.render_doc(function), inspect.signature(function).parameters
    assert "outlet_length=L" in text and "(default: 50)" in text and "--" not in function.__doc__
    assert {"import_", "case", "threads"} <= set(keywords) and "json" not in keywords
    assert pickle.loads(pickle.dumps(function)) is function


BOTH_WAYS = """
import bfsens.optimize
from bfsens.flow import Flow
import bfsens.flow as module
from bfsens import flow, optimize

def total(sweep: bfsens.optimize.Sweep, base: bfsens.flow.Flow) -> float:
    shift: float = optimize(load=base, wall="upper", beta=1).mean_shift
    return shift + len(sweep) + sum(float(each.re) for each in bfsens.flow(re=[1, 2]))

assert module.Flow is flow.Flow is Flow is bfsens.Flow and optimize.Sweep is bfsens.Sweep
assert bfsens.flow.estimate_error(1.1, 1.001, 1.00001).converging and callable(bfsens.flow)
"""


def test_flow_and_optimize_are_still_modules(tmp_path):
    (script := tmp_path / "script.py").write_text(BOTH_WAYS)
    subprocess.run([sys.executable, "-B", script], check=True)
    subprocess.run([sys.executable, "-m", "mypy", "--strict", f"--cache-dir={BUILD / 'mypy'}", script],
                   env={**os.environ, "MYPYPATH": str(ROOT / "src/bindings/python")}, check=True)


def test_the_fortran_study_gives_the_same():
    output = subprocess.check_output([BUILD / "bindings/examples/study"], text=True).splitlines()
    results = bfsens.optimize(re=100, wall="upper", beta=[1, 2], outlet_length=15, refine=0.5)
    assert output[:-2] == [*(f"warning: {text}" for text in results.warnings), "The flow is stable"]
    assert [float(line.split("=")[1]) for line in output[-2:]] == pytest.approx(results.mean_shift, rel=1e-9)
