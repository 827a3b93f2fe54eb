"""The command on meshes as users make them, beside the values that fine curved meshes give."""

import sys
from pathlib import Path

from command import answer, print_table

CASES = Path(__file__).resolve().parents[1] / "cases"


def study(command, name, *arguments):
    return answer(command, "--case", CASES / f"{name}.ini", "--no-checks", *arguments)


def whole_change(document):
    result = document["results"][0]
    return result["mean_shift"] + result["term_wall"]


def rows():
    swelling = ("evaluate", "polygon_cylinder", "--profile", CASES / "uniform.csv")
    wavy = study(*swelling, "--beta", 1)
    yield "Cylinder of 48 edges: swelling at beta = 1", whole_change(wavy), -0.121, 2.5
    yield "Cylinder of 48 edges: swelling in 2D", whole_change(study(*swelling, "--2d")), 2.943, 0.2
    # Smooth shapes alone, the cosines of up to 24 waves on 192 curved edges, reach this from above.
    optimum = study("optimize", "polygon_cylinder", "--smoothing", 0.3, "--beta", 1)
    yield "Cylinder of 48 edges: optimal shape", whole_change(optimum), -0.1272, 2
    rounded = study("optimize", "rounded_step", "--order", 5)
    yield "Rounded step: optimal shape", whole_change(rounded), -47.92, 0.5
    bump = study("optimize", "polygon_bump", "--order", 5)
    yield "Bump: reattachment", bump["flow"]["reattachment"], 2.7365, 0.01
    yield "Bump: optimal shape", whole_change(bump), -2.55, 1

    fence = study("flow", "fence")["flow"]
    yield "Fence: drag", fence["forces"]["plate"][0], 2.0454, 0.1
    yield "Fence: reattachment", fence["reattachment"], 4.566, 0.1
    for name in ("step_xz", "step_quads", "step_cubic"):
        yield f"`{name}`: reattachment", study("flow", name)["flow"]["reattachment"], 3.6447, 0.1


if __name__ == "__main__":
    print("### Users' meshes\n")
    sys.exit(print_table(rows()) > 0)
