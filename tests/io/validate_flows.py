"""Sets the example cases beside published values. The arguments name some of them; the default is all."""

import sys

from command import example, print_table


def gartling():
    zeros = example("flow", "gartling")["flow"]["shear_zeros"]
    for wall, kind, reference in [("lower", "reattachment", 6.10), ("upper", "separation", 4.85),
                                  ("upper", "reattachment", 10.48)]:
        ours = max(zero["x"] for zero in zeros if (zero["wall"], zero["kind"]) == (wall, kind))
        yield f"Gartling's step: {wall} {kind}", ours, reference, 1


def dfg():
    flow = example("flow", "dfg")["flow"]
    drag, lift = flow["forces"]["cylinder"]
    front, back = flow["probes"]
    yield "DFG 2D-1: drag coefficient", 500 * drag, 5.579535, 0.01
    yield "DFG 2D-1: lift coefficient", 500 * lift, 0.010619, 1
    yield "DFG 2D-1: pressure drop", front["p"] - back["p"], 0.117520, 0.1


def cylinder():
    flow = example("flow", "half_cylinder")["flow"]
    yield "Cylinder, Re = 60: end of the bubble", flow["objective"]["value"], 4.077, 1
    yield "Cylinder, Re = 60: drag", 2 * flow["forces"]["cylinder"][0], 0.6439, 1
    growth, frequency = example("modes", "half_cylinder", "--count", 1)["results"][0]["eigenvalues"][0]
    yield "Cylinder, Re = 60: growth rate", growth, 0.0468, 1
    yield "Cylinder, Re = 60: frequency", frequency, 0.7451, 1
    onset = example("modes", "half_cylinder", "--onset", "--beta", 0)["results"][0]
    yield "Cylinder, onset: Re", 1 / onset["critical_viscosity"], 46.7, 1
    yield "Cylinder, onset: frequency", onset["frequency"], 0.733, 1


def cavity():
    line = [i / 1000 for i in range(1, 1000)]
    points = [f"--probe=0.5,{y}" for y in line] + [f"--probe={x},0.5" for x in line]
    probes = example("flow", "cavity", *points)["flow"]["probes"]
    u = [probe["u"] for probe in probes[:len(line)]]
    v = [probe["v"] for probe in probes[len(line):]]
    yield "Cavity, Re = 1000: least u on x = 0.5", min(u), -0.388570, 0.1
    yield "Cavity, Re = 1000: greatest v on y = 0.5", max(v), 0.376945, 0.1
    yield "Cavity, Re = 1000: least v on y = 0.5", min(v), -0.527077, 0.1


if __name__ == "__main__":
    cases = {case.__name__: case for case in (gartling, dfg, cylinder, cavity)}
    print("### Other flows\n")
    sys.exit(print_table(row for name in sys.argv[1:] or cases for row in cases[name]()) > 0)
