"""A short step on a coarse mesh, and a channel whose exact flow the elements hold."""

import os
from pathlib import Path

import numpy as np
import pytest

import bfsens

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BFSENS_BUILD", ROOT / "build"))
CASES = ROOT / "tests/cases"
#: The settings of a study of `small_step`, and of one that blows on its upper wall.
STEP = dict(re=100, inlet_length=2, outlet_length=14, refine=0.3, corner_cell=0.1, order=3, no_checks=True)
BLOWING = dict(STEP, wall="upper", beta=1)


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::bfsens.BfsensWarning")  # the meshes are coarse
    config.addinivalue_line("filterwarnings", "error::pytest.PytestUnraisableExceptionWarning")


def small_step(context=None):
    mesh = bfsens.Mesh.step(inlet_length=2, outlet_length=14, density=0.3, corner_cell=0.1, context=context)
    return bfsens.Flow(bfsens.Space(mesh, 3), bfsens.Conditions.step(100, context=context))


def small_tensor(flow):
    return bfsens.Tensor(bfsens.Operator(flow, 1), bfsens.Objective.reattachment(flow),
                         bfsens.Control(flow, "upper"))


def channel_space(context=None):
    """[0, 2] x [0, 1] in four triangles."""
    mesh = bfsens.Mesh([(0, 0), (2, 0), (2, 1), (0, 1), (1, 0.5)],
                       [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)],
                       [(3, 0), (1, 2), (0, 1), (2, 3)], [1, 2, 3, 4],
                       names={1: "in", 2: "out", 3: "floor", 4: "roof"}, context=context)
    return bfsens.Space(mesh, 3)


def channel_conditions(context=None):
    """With a viscosity of 0.1, the flow is `poiseuille` and p = 0.8 (2 - x)."""
    conditions = bfsens.Conditions(0.1, context=context)
    return conditions.set_wall(["floor", 4]).set_outflow(2).set_parabolic("in")


def poiseuille(x, y):
    return 4 * y * (1 - y), 0 * x


@pytest.fixture(scope="session")
def flow():
    return small_step()


@pytest.fixture(scope="session")
def objective(flow):
    return bfsens.Objective.reattachment(flow, "lower")


@pytest.fixture(scope="session")
def operator(flow):
    return bfsens.Operator(flow, 1)


@pytest.fixture
def control(flow):
    return bfsens.Control(flow, "upper")


@pytest.fixture(scope="session")
def tensor(flow, operator, objective):
    return bfsens.Tensor(operator, objective, bfsens.Control(flow, "upper"))


@pytest.fixture(scope="session")
def optimum(tensor):
    return bfsens.Optimum(tensor, count=2)


@pytest.fixture(scope="session")
def wake():
    """Half of the flow past a cylinder, a little below the onset of shedding."""
    conditions = bfsens.Conditions(1 / 44).set_wall("cylinder").set_symmetry("axis,sides")
    conditions.set_outflow("outlet").set_velocity("inlet", (1, 0))
    mesh = bfsens.Mesh.read(ROOT / "examples/meshes/half_cylinder.msh")
    return bfsens.Flow(bfsens.Space(mesh, 2), conditions)


@pytest.fixture
def random():
    return np.random.default_rng(1)
