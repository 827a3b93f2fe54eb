"""The command at large amplitudes, and a design. A figure without a published value is held to that of
another resolution."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from command import EXAMPLES, answer, print_table, require

CASES = Path(__file__).resolve().parents[1] / "cases"
COARSE = ("--order", 3, "--refine", 0.7, "--outlet-length", 30)
CYLINDER = ("--case", EXAMPLES / "half_cylinder.ini", "--objective", "drag:cylinder", "--wall", "cylinder",
            "--beta", 1)
LARGEST_TAIL = 1e-3
Row = tuple[str, float, float, float]


def resolved_change(*arguments: object) -> float:
    (result,) = answer("validate", *arguments, "--no-checks")["results"]
    require(result["tail"] < LARGEST_TAIL, "the flow has the harmonics that it needs")
    return float(result["mean_change"])


def steps() -> Iterator[Row]:
    controls = {"`upper`, beta = 0.6": ("--wall", "upper", "--beta", 0.6),
                "Tapered `upstream`, beta = 1": ("--wall", "upstream", "--taper", 0.1, "--beta", 1)}
    for name, control in controls.items():
        default, coarse = (resolved_change(*mesh, *control, "--amplitude", 0.02) for mesh in ((), COARSE))
        yield f"{name}, eps = 0.02: default mesh against the coarse one", default, coarse, 3


def cylinders() -> Iterator[Row]:
    wavy = (*CYLINDER, "--viscosity", 0.01, "--actuator", "deformation", "--profile", CASES / "uniform.csv")
    fine, coarse = (resolved_change(*wavy, "--amplitude", 0.05, "--order", order) for order in (4, 3))
    yield "Wavy cylinder, Re = 100, eps = 0.05: change of drag, order 4 against 3", fine, coarse, 3

    (result,) = answer("validate", *CYLINDER, "--order", 2, "--amplitude", 0.001, "--antisymmetric",
                       "--bloch", "fundamental-varicose", "--onset")["results"]
    require(result["onsets"][0]["amplitude"] == 0, "the wake sheds without control")
    yield "Cylinder, Re = 60, eps = 0.001: growth of its shedding", result["bloch"][0]["growth"], 0.046, 3
    yield "Its frequency", abs(result["bloch"][0]["frequency"]), 0.745, 1


def design() -> Iterator[Row]:
    problem = (*COARSE, "--harmonics", 4, "--wall", "upper", "--beta", 1.2, "--amplitude", 0.01,
               "--stability", "none")
    with tempfile.TemporaryDirectory() as folder:
        found: Any = answer("design", *problem, "--out", folder)["results"][0]
        read = answer("validate", *problem, "--profile", Path(folder) / "control.csv")
    change = found["mean_change"]
    require(found["gradient_norm"] <= 0.01, "the gradient falls 100 times")
    require(change < found["linear_design_change"], "the design does better")
    yield "Design: the small-amplitude optimum beside it", found["linear_design_change"], -1.6006, 1
    yield "Design: against more harmonics", change, found["more_harmonics"]["mean_change"], 1
    yield "Design: against the next order", change, found["next_order"]["mean_change"], 1
    yield "Design: against `validate` of its profile", change, read["results"][0]["mean_change"], 0.1


if __name__ == "__main__":
    print("### Large amplitudes and design\n")
    sys.exit(print_table(row for part in (steps, cylinders, design) for row in part()) > 0)
