"""The mesh check and --adapt on meshes as users make them, beside the converged values.

By default a figure must be within 2 % or carry a warning, and its estimated error must be at least a third of
the true one. With --adapt it must be within the tolerance.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from command import answer, example

CASES = Path(__file__).resolve().parents[1] / "cases"
WARNED_ERROR = 0.02
Document = dict[str, Any]


def whole_change(document: Document) -> float:
    return float(document["results"][0]["mean_shift"] + document["results"][0]["term_wall"])


def reattachment(document: Document) -> float:
    return float(document["flow"]["reattachment"])


class Case(NamedTuple):
    name: str
    command: str
    figure: Callable[[Document], float]
    right: float
    doubt: float  # of the right value, relative to it
    tolerance: float = 0.005
    most_unknowns: float = float("inf")


SWELLING = "evaluate --case polygon_cylinder.ini --profile uniform.csv"
ALL = [
    Case("Cylinder of 48 edges, swelling", f"{SWELLING} --beta 1", whole_change, -0.121, 0.025),
    Case("The same in 2D", f"{SWELLING} --2d", whole_change, 2.943, 0.001),
    Case("The same, optimal shape", "optimize --case polygon_cylinder.ini --smoothing 0.3 --beta 1",
         whole_change, -0.1282, 0.002),
    Case("Rounded step, optimal shape", "optimize --case rounded_step.ini", whole_change, -47.9, 0.001),
    Case("Bump, optimal shape", "optimize --case polygon_bump.ini", whole_change, -2.532, 0.001),
    Case("Bump, reattachment", "flow --case polygon_bump.ini", reattachment, 2.7365, 2e-5, 1e-4),
    *(Case(f"Step at order 2, density {density}", f"flow --order 2 --refine {density}",
           reattachment, 10.8736, 1e-4)
      for density in (0.3, 0.4, 0.7)),
    Case("Uniform step, Re = 600, optimum", "optimize --case uniform_step.ini",
         whole_change, -99800, 0.001),
    Case("Uniform step, Re = 500, optimum", "optimize --case coarse_step.ini",
         whole_change, -50800, 2e-4, 0.002, most_unknowns=2 * 46246),
    Case("Fence, drag", "flow --case fence.ini",
         lambda d: float(d["flow"]["forces"]["plate"][0]), 2.0454, 1e-4, 2e-4),
    *(Case(f"`{name}`, reattachment", f"flow --case {name}.ini", reattachment, 3.6447, 1e-4, 2e-4)
      for name in ("step_xz", "step_quads", "step_cubic")),
    Case("Plug inflow, centre speed", "flow --case plug.ini --bc inlet=plug:1",
         lambda d: float(d["flow"]["probes"][0]["u"]), 1.5, 1e-4),
    Case("Annulus with slip, speed", "flow --case annulus.ini --bc outer=slip",
         lambda d: float(d["flow"]["probes"][0]["v"]), 1.5, 1e-5),
    Case("Couette flow, force", "flow --case couette.ini",
         lambda d: float(d["flow"]["forces"]["lid"][0]), -0.4, 1e-9),
]


def study(case: Case, *more: object) -> Document:
    words = (CASES / word if word.endswith((".ini", ".csv")) else word for word in case.command.split())
    document: Document = answer(*words, "--stability", "none", *more)
    return document


def warns(document: Document) -> bool:
    return any("mesh" in warning for warning in document["warnings"])


def check(case: Case) -> bool:
    given, adapted = study(case), study(case, "--adapt", case.tolerance)
    error, error_adapted = (abs(case.figure(document) / case.right - 1) for document in (given, adapted))
    estimate = given["flow"]["mesh_error"]
    passes = (
        (warns(given) or error <= WARNED_ERROR + case.doubt)
        and (not warns(given) or error + case.doubt >= WARNED_ERROR / 3)
        and 3 * estimate >= error - case.doubt
        and not warns(adapted)
        and error_adapted <= case.tolerance + case.doubt
        and adapted["flow"]["unknowns"] <= case.most_unknowns)
    cells = (case.name, f"{case.right:g}", f"{case.figure(given):.6g}", f"{100 * error:.3f} %",
             f"{100 * estimate:.3f} %{', warned' if warns(given) else ''}", f"{case.tolerance:g}",
             f"{case.figure(adapted):.6g}", f"{given['flow']['unknowns']} to {adapted['flow']['unknowns']}")
    print(f"| {' | '.join(cells)}{'' if passes else ' **MISSED**'} |", flush=True)
    return passes


def examples_that_warn() -> list[str]:
    names = ("bump", "cavity", "cylinder", "dfg", "gartling", "half_cylinder", "hill")
    runs = [("flow", name) for name in names]
    runs += [("optimize", "bump"), ("optimize", "cylinder"), ("modes", "cylinder")]
    return [" ".join(run) for run in runs if warns(example(*run, "--stability", "none"))]


if __name__ == "__main__":
    print("### The mesh check and refinement\n")
    print("| Case | Right | As given | Its error | Estimate | `--adapt` | Adapted | Unknowns |")
    print("|---" + "|--:" * 7 + "|")
    missed = [case.name for case in ALL if not check(case)]
    warning = examples_that_warn()
    listed = ", ".join(warning) + " **MISSED**" if warning else "none"
    print(f"\nExamples that warn of their mesh: {listed}.\n")
    sys.exit(bool(missed or warning))
