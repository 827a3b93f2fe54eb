"""Results as data: attributes, sequences, pickles, tables and figures."""

import copy
import pickle
import sys

import matplotlib
import numpy as np
import pytest
from conftest import BLOWING, STEP
from matplotlib import pyplot

import bfsens
from bfsens import _plots

matplotlib.use("Agg")


@pytest.fixture(scope="module")
def sweep():
    return bfsens.optimize(**{**BLOWING, "re": [80, 100], "beta": [2, 1]})


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def drawn(axes):
    return [(list(line.get_xdata()), list(line.get_ydata())) for line in axes.lines]


def test_a_result_is_a_mapping_with_attributes(sweep):
    result = sweep[-1]
    assert (result.re, result["beta"], result.flow.re, result.kind) == (100, 1, 100, "optimize")
    assert dict(result)["mean_shift"] == result.mean_shift and len(result) == len(list(result))
    assert {"mean_shift", "plot"} <= set(dir(result)) & set(dir(sweep))
    assert result.flow.stability.verdict == "unchecked" and result.flow.mesh_error is None
    assert result.flow.shear_zeros[0].wall == "lower" and result.flow.forces.upper.shape == (2,)
    assert result.profile.x[np.argmax(result.profile.value)] == pytest.approx(result.peak_x, abs=0.5)
    assert result.to_dict()["results"] == sweep.to_dict()["results"][-1:]
    for each in result, sweep:
        with pytest.raises(AttributeError, match="Did you mean 'mean_shift'"):
            each.meanshift
        with pytest.raises(KeyError):
            each["meanshift"]


def test_a_sequence_has_rows_and_columns(sweep):
    assert [(each.re, each.beta) for each in sweep] == [(80, 2), (80, 1), (100, 2), (100, 1)]
    assert list(sweep["mean_shift"]) == [each.mean_shift for each in sweep]
    assert [flow.re for flow in sweep.flows] == [80, 100] and sweep[2:].flow.re == 100
    assert sweep.best == sweep[-1] != sweep[0] and len(sweep.profile) == 4
    modes = bfsens.modes(**STEP, beta=[1, 2], count=1, shift=0)
    assert modes.eigenvalues.shape == (2, 1) and list(modes.eigenvalues.real[:, 0]) == list(modes.growth)
    assert not hasattr(bfsens.flow(**{**STEP, "re": [100]}), "best")


def test_reprs_show_the_figures(sweep):
    assert f"{sweep[0].mean_shift:.6g}" in repr(sweep[0]) and "unchecked" in repr(sweep[0])
    assert repr(sweep).splitlines()[1].split() == ["re", "beta", "mean_shift"]
    assert "<list of " in repr(sweep.flow) and "upstream  [" in repr(sweep.flow.forces)
    table = bfsens.Record({"tried": [[1, 2], [3, 4], [5, 6]]})
    assert repr(table).splitlines()[1:] == ["  tried  <array of 3 x 2>"]


def test_results_pickle_without_handles(sweep):
    for outcome in sweep, sweep[1], bfsens.flow(**STEP):
        for twin in pickle.loads(pickle.dumps(outcome)), copy.deepcopy(outcome):
            assert twin == outcome and twin.flows == outcome.flows and twin.to_dict() == outcome.to_dict()


def test_pandas(sweep):
    frame = sweep.to_pandas()
    assert list(frame.mean_shift) == list(sweep.mean_shift) and "profile" not in frame
    assert bfsens.flow(**STEP).to_pandas()["stability.verdict"][0] == "unchecked"


def test_missing_packages_are_named(sweep, monkeypatch):
    for module, call in ("pandas", sweep.to_pandas), ("matplotlib.pyplot", sweep.plot):
        monkeypatch.setitem(sys.modules, module, None)
        with pytest.raises(ImportError, match=f"pip install {module.split('.')[0]}"):
            call()
        monkeypatch.undo()


def test_a_sequence_is_drawn_against_what_varies(sweep):
    shifts = list(sweep.mean_shift)
    assert drawn(sweep.plot()) == [([1, 2], shifts[1::-1]), ([1, 2], shifts[:1:-1])]
    assert drawn(sweep.plot("gain", "re"))[0] == ([80, 100], list(sweep.gain[::2]))
    assert drawn(sweep[0].plot()) == [(list(sweep[0].profile.x), list(sweep[0].profile.value))]
    with pytest.raises(AttributeError, match="'gain'"):
        sweep.plot("gian")

    checks = bfsens.validate(**BLOWING, amplitude=[0.005, 0.01], departure=0)
    assert [y for _, y in drawn(checks.plot())] == [list(checks.mean_change), list(checks.predicted_change)]
    assert checks[1].profile == checks[0].profile and checks[1].plot().get_xlabel() == "z"
    growths = bfsens.transient(**STEP, time=[1, 2])
    assert drawn(growths.plot()) == [([1, 2], list(growths.energy_growth))]
    assert drawn(growths[1].plot())[0][1][-1] == pytest.approx(growths[1].energy_growth)
    flows = bfsens.flow(**{**STEP, "re": [50, 100]})
    assert drawn(flows[:1].plot()) == [([50], [flows[0].reattachment])]


def test_one_result_is_drawn():
    flow = bfsens.flow(**STEP)
    assert drawn(flow.plot()) == [([flow.reattachment], [0])]
    modes = bfsens.modes(**STEP, count=2)
    assert drawn(modes.plot(ax=pyplot.gca()))[-1][1] == list(modes.eigenvalues.real)
    gain = bfsens.gain(**BLOWING, omega=1, actuator="velocity")
    assert drawn(gain.plot())[-1][1] == list(gain.profile.spanwise.imag)
    force = bfsens.gain(**STEP, beta=1, actuator="force", window=[(0, 3), (0, 1)])
    assert len(force.plot().collections[0].get_array()) == len(force.profile.force_z)
    run = bfsens.simulate(**BLOWING, amplitude=0.01, time=0.5, time_step=0.25, harmonics=1)
    assert drawn(run.plot())[0][0] == [0.25, 0.5]


def test_a_diagram_is_dashed_where_it_is_unstable():
    branch = bfsens.continuation(**STEP, to=110)
    assert drawn(branch.plot()) == [(list(branch.re), list(branch.objective))]
    assert branch.plot().get_ylabel() == "reattachment on lower"

    points = [(0, -1, True, None), (0, 0, False, "pitchfork"), (0, 1, False, None), (1, 1, True, None)]
    rows = [dict(zip(("branch", "_previous", "stable", "event"), point), _place=place)
            for place, point in enumerate(points)]
    _plots.diagram(axes := _plots.new_axes(), rows, "_place", "branch", "")
    assert [(list(line.get_xdata()), line.get_linestyle()) for line in axes.lines] == [
        ([0, 1], "-"), ([1, 2], "--"), ([1, 3], "-"), ([1], "None")]
