"""Sets modes, verdicts and onsets beside published values, and those that a shift finds on the same mesh."""

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from command import EXAMPLES, answer, print_table

CASES = Path(os.environ["BFSENS_CASES"])
OPEN_CAVITY = ("--case", CASES / "open_cavity.ini")
LID = ("--case", EXAMPLES / "cavity.ini")
Row = tuple[str, float, float, float]


def require(condition: bool, failure: str) -> None:
    if not condition:
        raise RuntimeError(failure)


def instability_warnings(document: Any) -> str:
    return " ".join(warning for warning in document["warnings"] if "unstable" in warning)


def growing_pairs(name: str, expected: list[complex], *arguments: object) -> Iterator[Row]:
    """The unstable modes that `modes` finds without a shift, which must be these and no others."""
    result = answer("modes", *arguments, "--no-checks")["results"][0]
    require(result["unstable_count"] == 2 * len(expected) and not result["uncleared"], f"{name}: wrong modes")
    for number, (value, (growth, frequency)) in enumerate(zip(expected, result["eigenvalues"][::2]), 1):
        yield f"{name}: growth of pair {number}", growth, value.real, 0.1
        yield f"{name}: its frequency", frequency, value.imag, 0.1


def searches() -> Iterator[Row]:
    yield from growing_pairs("Coarse open cavity", [0.2006 + 10.451j, 0.1427 + 7.602j],
                             "--case", CASES / "coarse_cavity.ini")
    yield from growing_pairs("Open cavity, Re = 4500", [0.06497 + 7.555j, 0.05091 + 10.397j],
                             *OPEN_CAVITY, "--count", 4)
    yield from growing_pairs("Open cavity, Re = 7500", [0.8637 + 10.899j, 0.6793 + 13.802j, 0.4509 + 7.885j],
                             *OPEN_CAVITY, "--viscosity", "1/7500", "--count", 8)
    crowded = answer("modes", "--re", 100, "--beta", 10, "--no-checks")["results"][0]
    yield "Step, Re = 100, beta = 10: modes that converge", len(crowded["eigenvalues"]), 5, 0


def verdict(name: str, warned: str, *arguments: object) -> Any:
    """The verdict of an optimisation, which must warn in these words."""
    document = answer("optimize", *arguments)
    stability = document["flow"]["stability"]
    require(stability["verdict"] == "unstable" and warned in instability_warnings(document),
            f"{name}: no warning")
    return stability


def verdicts() -> Iterator[Row]:
    verdict("Open cavity", "beta = 0, where a mode of frequency 7.555 grows at a rate of 0.06497",
            *OPEN_CAVITY, "--objective", "drag:cavity", "--wall", "before", "--taper", 0.05, "--beta", 3)

    verdict("Lid-driven cavity", "beta = 7.5, where a mode of frequency 0.4833 grows at a rate of 0.01336",
            *LID, "--objective", "drag:walls", "--wall", "walls", "--window", ":,:0.5", "--taper", 0.1,
            "--beta", 7.5)

    name = "Half cylinder, control at beta = 1"
    found = verdict(name, "beta = 0, where an antisymmetric", "--case", EXAMPLES / "half_cylinder.ini",
                    "--objective", "drag:cylinder", "--wall", "cylinder", "--beta", 1)
    yield f"{name}: growth", found["growth"], 0.0468, 1
    yield f"{name}: frequency", found["frequency"], 0.7451, 0.1

    name = "Step, Re = 760, control at beta = 0.45"
    found = verdict(name, "beta = 0.9,", "--re", 760, "--wall", "upper", "--beta", 0.45)
    yield f"{name}: growth at 2 beta", found["growth"], 0.000605, 0.2

    name = "Expansion, Re = 100, control at beta = 1"
    found = verdict(name, "--branch stable", "--case", CASES / "expansion.ini",
                    "--objective", "reattachment:lower", "--wall", "before", "--taper", 0.2, "--beta", 1)
    yield f"{name}: growth", found["growth"], 0.01208, 0.1

    for stable in ("bump", "dfg", "gartling"):
        document = answer("flow", "--case", EXAMPLES / f"{stable}.ini")
        require(document["flow"]["stability"]["verdict"] == "stable" and not instability_warnings(document),
                f"{stable}.ini is not called stable")


def onset(*arguments: object) -> Any:
    document = answer("modes", "--onset", *arguments, "--no-checks")
    require(not document["warnings"], f"The onset warns: {document['warnings']}")
    return document["results"][0]


def onsets() -> Iterator[Row]:
    found = onset(*OPEN_CAVITY, "--beta", 0, "--viscosity", 0.000333)
    yield "Open cavity, from Re = 3000: critical viscosity", found["critical_viscosity"], 0.00024073, 0.02
    yield "Open cavity, from Re = 3000: frequency", found["frequency"], 7.497, 0.02
    found = onset("--case", CASES / "coarse_expansion.ini", "--beta", 0)
    yield "Coarse expansion: critical viscosity", found["critical_viscosity"], 0.012324, 0.1
    found = onset(*LID)
    yield "Lid-driven cavity, published: critical Re", 1 / found["critical_viscosity"], 786, 0.5
    yield "Lid-driven cavity, published: beta", found["beta"], 15.4, 1


def converged_open_cavity() -> Iterator[Row]:
    """Sipp and Lebedev (2007), and Barbagallo, Sipp and Schmid (2009), at order 6."""
    found = onset(*OPEN_CAVITY, "--order", 6, "--beta", 0, "--viscosity", "1/4150", "--shift", "0,7.5")
    yield "Open cavity, published: critical Re", 1 / found["critical_viscosity"], 4140, 1
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "cavity.flow"
        answer("flow", *OPEN_CAVITY, "--order", 6, "--viscosity", "1/7500", "--no-checks", "--save", saved)
        for number, value in enumerate((0.890 + 10.9j, 0.729 + 13.8j, 0.466 + 7.88j, 0.032 + 16.73j), 1):
            growth, frequency = answer("modes", "--load", saved, "--shift", f"{value.real},{value.imag}",
                                       "--count", 1, "--no-checks")["results"][0]["eigenvalues"][0]
            name = f"Open cavity, Re = 7500, published pair {number}"
            yield f"{name}: growth, to within 0.003", growth, value.real, round(0.3 / value.real, 1)
            yield f"{name}: frequency", frequency, value.imag, 0.5


if __name__ == "__main__":
    print("### Stability\n")
    parts = (searches, verdicts, onsets, converged_open_cavity)
    sys.exit(print_table(row for part in parts for row in part()) > 0)
