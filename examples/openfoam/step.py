"""From OpenFOAM to bfsens and back: `step.py BFSENS FOLDER`, or `make openfoam`.

simpleFoam solves a step in 2D. bfsens imports that flow, finds the blowing on the upper wall that shortens
the bubble most, and exports it. simpleFoam then solves the 3D flow under that blowing, over half a
wavelength between two symmetry planes. Its change of the mean reattachment must be that of
`bfsens validate`, to 10 %.
"""

import json
import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

VISCOSITY, BETA, AMPLITUDE, TOLERANCE = 0.01, 1.0, 0.03, 0.1
INLET, OUTLET = -3, 15

# Cells: before the step, after it, across each half of the channel, and along the half wavelength.
BEFORE, AFTER, ACROSS, LAYERS = 16, 80, 16, 10
GROWTH = 8  # of the cells, from the step to the outlet

SYSTEM = {
    "controlDict": """application simpleFoam; startFrom startTime; startTime 0; stopAt endTime; endTime 3000;
deltaT 1; writeControl timeStep; writeInterval 3000; writeFormat ascii; writePrecision 10;""",
    "fvSchemes": """ddtSchemes { default steadyState; }
gradSchemes { default Gauss linear; }
divSchemes { default Gauss linear; }
laplacianSchemes { default Gauss linear orthogonal; }
interpolationSchemes { default linear; }
snGradSchemes { default orthogonal; }""",
    "fvSolution": """solvers {
    p { solver GAMG; smoother DICGaussSeidel; tolerance 1e-12; relTol 0.1; }
    U { solver PBiCGStab; preconditioner DILU; tolerance 1e-12; relTol 0.1; }
}
SIMPLE { consistent yes; residualControl { p 1e-6; U 1e-6; } }
relaxationFactors { equations { U 0.92; } }""",
}


def write(path: Path, text: str, kind: str = "dictionary") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{text}\n")


def block_mesh(layers: int) -> str:
    """Three blocks, of which the first lies on the lower wall."""
    outline = [(0, 0), (OUTLET, 0), (OUTLET, 1), (OUTLET, 2), (0, 2), (INLET, 2), (INLET, 1), (0, 1)]
    vertices = " ".join(f"({x} {y} {z})" for z in (0, math.pi / BETA) for x, y in outline)
    blocks = [((0, 1, 2, 7), AFTER, GROWTH), ((7, 2, 3, 4), AFTER, GROWTH),
              ((6, 7, 4, 5), BEFORE, 1 / GROWTH)]
    sides = {"inlet": [(5, 6)], "outlet": [(1, 2), (2, 3)], "upper": [(3, 4), (4, 5)], "upstream": [(6, 7)],
             "step": [(7, 0)], "lower": [(0, 1)]}

    def listed(points: Any, shift: int = 0) -> str:
        return " ".join(str(point + shift) for point in points)

    text = f"vertices ({vertices});\nblocks (\n"
    for corners, count, growth in blocks:
        text += (f"    hex ({listed(corners)} {listed(corners, 8)}) ({count} {ACROSS} {layers}) "
                 f"simpleGrading ({growth} ((1 1 2) (1 1 0.5)) 1)\n")
    text += ");\nboundary (\n"
    for name, edges in sides.items():
        faces = " ".join(f"({a} {b} {b + 8} {a + 8})" for a, b in edges)
        text += f"    {name} {{ type {'patch' if name.endswith('let') else 'wall'}; faces ({faces}); }}\n"
    for name, shift in ("back", 0), ("front", 8):
        faces = " ".join(f"({listed(corners, shift)})" for corners, _, _ in blocks)
        text += f"    {name} {{ type {'symmetryPlane' if layers > 1 else 'empty'}; faces ({faces}); }}\n"
    return text + ");"


def write_case(case: Path, layers: int) -> None:
    for name, text in SYSTEM.items():
        write(case / "system" / name, text)
    write(case / "system/blockMeshDict", block_mesh(layers))
    write(case / "constant/transportProperties", f"transportModel Newtonian; nu {VISCOSITY};")
    write(case / "constant/turbulenceProperties", "simulationType laminar;")
    ends = f'"(back|front)" {{ type {"symmetryPlane" if layers > 1 else "empty"}; }}'
    upper = "timeVaryingMappedFixedValue; offset (0 0 0); setAverage false" if layers > 1 else "noSlip"
    write(case / "0/U", f"""dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
boundaryField {{
    inlet {{ type fixedProfile; profile polynomial (((4 0 0) (1 1 1)) ((-4 0 0) (2 2 2)));
            direction (0 1 0); origin 1; }}
    outlet {{ type zeroGradient; }}
    upper {{ type {upper}; }}
    "(upstream|step|lower)" {{ type noSlip; }}
    {ends}
}}""", "volVectorField")
    write(case / "0/p", f"""dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
boundaryField {{
    outlet {{ type fixedValue; value uniform 0; }}
    "(inlet|upper|upstream|step|lower)" {{ type zeroGradient; }}
    {ends}
}}""", "volScalarField")


def foam(case: Path, *command: str) -> str:
    log = case / f"log.{command[0]}"
    with log.open("w") as output:
        status = subprocess.run(command, cwd=case, stdout=output, stderr=subprocess.STDOUT,
                                env={"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}).returncode
    if status != 0:
        sys.exit(f"{command[0]} failed. See {log}.")
    return log.read_text()


def crossing(x: list[float], u: list[float]) -> float:
    """The last place where u turns positive, by a cubic for x(u)."""
    first = max(i for i in range(len(u) - 1) if u[i] < 0 <= u[i + 1]) - 1
    near = range(first, first + 4)
    return sum(x[i] * math.prod(u[j] / (u[j] - u[i]) for j in near if j != i) for i in near)


def solve(case: Path, layers: int) -> float:
    """Runs simpleFoam, and gives the mean reattachment in the cells on the lower wall."""
    foam(case, "blockMesh")
    converged = re.search(r"converged in (\d+) iterations", foam(case, "simpleFoam"))
    if not converged:
        sys.exit(f"simpleFoam did not converge. See {case}/log.simpleFoam.")
    field = (case / converged[1] / "U").read_text().split("internalField")[1]
    u = [float(value) for value in re.findall(r"^\((\S+) \S+ \S+\)$", field, re.MULTILINE)]
    ratio = GROWTH ** (1 / (AFTER - 1))
    x = [OUTLET * (ratio ** i * (1 + ratio) / 2 - 1) / (ratio ** AFTER - 1) for i in range(AFTER)]
    return sum(crossing(x, u[k * AFTER * ACROSS:][:AFTER]) for k in range(layers)) / layers


def main(bfsens: str, folder: Path) -> None:
    plane, span, design = folder / "2d", folder / "3d", folder / "design"
    for earlier in plane, span, design:
        shutil.rmtree(earlier, ignore_errors=True)
    write_case(plane, 1)
    uncontrolled = solve(plane, 1)
    foam(plane, "foamToVTK", "-latestTime")

    options = ["--import", str(next(plane.glob("VTK/*.vtm"))), "--viscosity", str(VISCOSITY),
               "--bc", "inlet=parabolic:1", "--bc", "outlet=outflow",
               "--bc", "upper,upstream,step,lower=wall", "--objective", "reattachment:lower",
               "--wall", "upper", "--beta", str(BETA), "--amplitude", str(AMPLITUDE), "--json"]
    subprocess.check_output([bfsens, "optimize", *options, "--out", str(design), "--export", "openfoam"])
    ours = json.loads(subprocess.check_output([bfsens, "validate", *options]))

    write_case(span, LAYERS)
    shutil.copytree(design / "boundaryData", span / "constant/boundaryData")
    change = solve(span, LAYERS) - uncontrolled

    result = ours["results"][0]
    error = change / result["mean_change"] - 1
    print(f"Reattachment without control: {uncontrolled:.4f} by simpleFoam, "
          f"{ours['flow']['reattachment']:.4f} converged.")
    print(f"Change of its mean: {change:.5f} by simpleFoam, {result['mean_change']:.5f} by validate, "
          f"{result['predicted_change']:.5f} to second order.")
    print(f"The two codes differ by {100 * error:.1f} %.")
    if abs(error) > TOLERANCE:
        sys.exit(f"That is over {100 * TOLERANCE:g} %.")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
