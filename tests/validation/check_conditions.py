"""Sets flows with slip, a plug, a moving wall and a periodic pair beside their exact values."""

import math
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from command import answer, example, print_table

CASES = Path(__file__).resolve().parents[1] / "cases"
Row = tuple[str, float, float, float]


def flow(name: str, *arguments: object, warning: str = "") -> Any:
    """The flow of a case, which must give this one warning, or none."""
    document = answer("flow", "--case", CASES / f"{name}.ini", "--no-checks", *arguments)
    warnings = document["warnings"]
    if len(warnings) != bool(warning) or (warning and warning not in warnings[0]):
        raise RuntimeError(f"{name} should warn of {warning or 'nothing'}, but gives {warnings}")
    return document["flow"]


def inflows() -> Iterator[Row]:
    flow("plug", warning="of its flux")
    speed = flow("plug", "--bc", "inlet=plug:1")["probes"][0]["u"]
    yield "Plug inflow: developed centre speed", speed, 1.5, 0.001
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "inflow.csv"
        table.write_text("y,u\n0,0\n0.3,2\n1,0\n")
        speed = flow("plug", "--bc", f"inlet=table:{table}")["probes"][0]["u"]
    yield "Triangular inflow from a table: developed centre speed", speed, 1.5, 0.001


def walls() -> Iterator[Row]:
    for order in (3, 4, 5):
        slip = flow("annulus", "--order", order, "--bc", "outer=slip")
        yield f"Annulus with slip, order {order}: v at r = 1.5", slip["probes"][0]["v"], 1.5, 0.01
        symmetry = flow("annulus", "--order", order, warning="is curved")
        yield f"Annulus with symmetry, order {order}: v at r = 1.5", symmetry["probes"][0]["v"], 5 / 6, 0.01
    yield "Couette flow: force on the lid", flow("couette")["forces"]["lid"][0], -0.4, 0.001
    torque = flow("annulus", "--bc", "outer=wall")["torques"]["inner"]
    yield "Taylor-Couette flow: torque on the inner wall", torque, -1.6 * math.pi / 3, 0.01


def hill() -> Iterator[Row]:
    """The walls bear the body force of 0.05 on an area of 9 (3 - 3/8)."""
    forces = example("flow", "hill", "--no-checks")["flow"]["forces"]
    drag = forces["lower"][0] + forces["upper"][0]
    yield "Periodic hill: drag of both walls", drag, 0.05 * 9 * 2.625, 0.001


if __name__ == "__main__":
    print("### Boundary conditions\n")
    sys.exit(print_table(row for check in (inflows, walls, hill) for row in check()) > 0)
