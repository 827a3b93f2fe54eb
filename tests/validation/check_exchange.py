"""Takes the step through --import, and holds what --export writes to the control that it came from."""

import csv
import math
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from command import answer, print_table, require, run

CASES = Path(os.environ["BFSENS_CASES"])
Row = tuple[str, float, float, float]

STEP = ["--re", 100, "--outlet-length", 15, "--refine", 0.6, "--order", 3]
PLACES = ["--bc", "untagged=wall", "--bc", "x:-5=parabolic:1", "--bc", "x:15=outflow"]
NAMED = ["--bc", "inlet=parabolic:1", "--bc", "outlet=outflow", "--bc", "upper,step,lower=wall"]


def imports(folder: Path) -> Iterator[Row]:
    own = answer("optimize", *STEP, "--wall", "upper", "--beta", 1, "--out", folder, "--no-checks")
    file = ["--import", folder / "base_flow.vtu", "--no-checks"]
    back = answer("optimize", *file, "--viscosity", 0.01, "--order", 3, *PLACES, "--wall", "y:2",
                  "--objective", "reattachment:y:0", "--beta", 1)
    require(not back["warnings"] and max(back["flow"]["imported"].values()) < 1e-8, "our own flow stays put")
    ours, reference = (document["results"][0]["mean_shift"] for document in (back, own))
    yield "Own file, by places: X2mean", ours, reference, 1e-4

    other = answer("flow", *file, "--viscosity", 0.01, "--mesh", CASES / "step.msh", *NAMED)
    yield "The same on another mesh: reattachment", other["flow"]["reattachment"], 3.6447, 0.1

    (warning,) = answer("flow", *file, "--viscosity", 0.02, "--order", 3, *PLACES)["warnings"]
    yield "Viscosity that a warning names", float(warning.split("viscosity of ")[1].split()[0]), 0.01, 0.5
    refused = run("flow", *file, "--viscosity", 0.01, *PLACES[2:4])
    require("x:15/y:0:2" in refused.stderr, "what is untagged is listed")


def exports(folder: Path) -> Iterator[Row]:
    options = [*STEP, "--wall", "upper", "--beta", 1, "--out", folder, "--no-checks"]
    answer("validate", *options, "--amplitude", "0.001,0.002", "--export", "csv,openfoam")
    for amplitude in 0.001, 0.002:
        own = folder / f"amplitude_{amplitude}"
        require((own / "boundaryData/upper/0/U").exists(), "each amplitude has its folder")
        with (own / "design.csv").open() as file:
            rows = list(csv.DictReader(file))
        crest = sorted((float(row["x"]), float(row["v"])) for row in rows if row["z"] == "0")
        square = sum((x1 - x0) * (v0 ** 2 + v1 ** 2) / 2 for (x0, v0), (x1, v1) in zip(crest, crest[1:]))
        yield "Norm of the exported blowing", math.sqrt(square), amplitude, 0.5

    refused = run("optimize", *options, "--amplitude", 0.001, "--export", "stl")
    require(refused.returncode != 0 and "--actuator deformation" in refused.stderr, "blowing is no STL")
    answer("optimize", *options, "--actuator", "deformation", "--smoothing", 0.5, "--amplitude", 0.01,
           "--export", "stl")
    require("solid upper\n" in (folder / "design.stl").read_text(), "the STL names its walls")


if __name__ == "__main__":
    print("### Import and export (`exchange`)\n")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(1 if print_table([*imports(Path(scratch) / "in"), *exports(Path(scratch) / "out")]) else 0)
