"""Sets the branches of the expansion and the transient growth of the step beside their reference values."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from command import answer, print_table

CASES = Path(os.environ["BFSENS_CASES"])
Row = tuple[str, float, float, float]


def pitchfork(case: str, *arguments: object) -> float:
    """The viscosity of a diagram's only event."""
    results = answer("continue", "--case", CASES / f"{case}.ini", "--no-checks", *arguments)["results"]
    (event,) = (point for point in results if point["event"])
    if event["event"] != "pitchfork" or {point["branch"] for point in results} != {0, 1, 2}:
        raise RuntimeError(f"{case} has no pitchfork with both its sides")
    return float(event["viscosity"])


def expansion() -> Iterator[Row]:
    critical = pitchfork("expansion", "--order", 3, "--to", 0.014)
    yield "Expansion 1:3: Re of the pitchfork", 1 / critical, 81.2, 0.5
    yield ("The same on a coarse mesh, from the stable side: viscosity",
           pitchfork("coarse_expansion", "--order", 3, "--to", 0.0115), 0.012324, 0.5)
    for branch, lower, upper in (("stable", 8.643, 3.709), ("mirror", 3.709, 8.643)):
        flow = answer("flow", "--case", CASES / "expansion.ini", "--branch", branch, "--no-checks")["flow"]
        for wall, reference in (("lower", lower), ("upper", upper)):
            ours = max(zero["x"] for zero in flow["shear_zeros"] if zero["wall"] == wall)
            yield f"Expansion, Re = 100, `--branch {branch}`: {wall} reattachment", ours, reference, 0.2


def second_pitchfork() -> Iterator[Row]:
    """The straight jet has another, with a wide gap at order 2. Long steps must not pass it unseen."""
    found = []
    for start, end in ((0.02, 0.004), (0.0054, 0.0048)):
        results = answer("continue", "--case", CASES / "expansion.ini", "--order", 2, "--no-checks",
                         "--viscosity", start, "--to", end)["results"]
        found.append(min(point["viscosity"] for point in results if point["event"] == "pitchfork"))
    yield "Expansion: its second pitchfork in long steps, against short ones", found[0], found[1], 0.5


def transient() -> Iterator[Row]:
    best = answer("transient", "--re", 500, "--inlet-length", 10, "--no-checks")["results"][0]
    yield "Step, Re = 500: greatest 2D transient growth", best["energy_growth"], 63150, 1
    yield "Step, Re = 500: its time", best["time"], 57.9, 1


if __name__ == "__main__":
    cases = (expansion, second_pitchfork, transient)
    print("### Branches and transient growth\n")
    sys.exit(print_table(row for case in cases for row in case()) > 0)
