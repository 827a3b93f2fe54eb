"""validate_freefem.py FOLDER: runs FOLDER's step_mesh.py and linear.edp, and bfsens on the same mesh."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from command import answer, print_table


def rows(scripts, mesh):
    subprocess.run([sys.executable, scripts / "step_mesh.py", mesh, "--refine", "0.4", "--corner", "0.01"],
                   check=True, stdout=subprocess.DEVNULL)
    theirs = subprocess.run(["FreeFem++-nw", "-v", "0", "-ns", "linear.edp", "-mesh", mesh, "-betas", "0.6 1",
                             "-jobs", "upper:v", "-brief", "1"], cwd=scripts, check=True, text=True,
                            env={"FF_LOADPATH": "/usr/lib/freefem++", **os.environ},
                            stdout=subprocess.PIPE).stdout
    ours = answer("optimize", "--mesh", mesh, "--viscosity", 0.002, "--order", 2, "--bc", "1=parabolic:1",
                  "--bc", "2=outflow", "--bc", "3,4,5,6=wall", "--objective", "reattachment:6", "--wall", 3,
                  "--beta", "0.6,1", "--stability", "none")
    yield "Reattachment", ours["flow"]["reattachment"], float(re.search(r"xr0 (\S+)", theirs)[1]), 1
    jobs = re.findall(r"^job .* min (\S+) .* gain (\S+) ", theirs, re.M)
    for result, (shift, gain) in zip(ours["results"], jobs, strict=True):
        yield f"beta = {result['beta']:g}: X2mean", result["mean_shift"], float(shift), 1
        yield f"beta = {result['beta']:g}: gain", result["gain"], float(gain), 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(print_table(rows(Path(sys.argv[1]).resolve(), Path(folder, "step.msh"))) > 0)
