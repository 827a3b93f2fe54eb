"""Runs either program, and notes its time, its peak memory and its answers."""
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass, field


@dataclass
class Mark:
    seconds: float
    gigabytes: float = 0


@dataclass
class Run:
    text: str = ""
    points: list = field(default_factory=list)  # a Mark for each wavenumber of FreeFem++
    end: Mark = None
    unknowns: int = 0
    triangles: int = 0
    reattachment: float = 0
    shifts: dict = field(default_factory=dict)  # by wavenumber

    def pairs(self, pattern):
        return {float(key): float(value) for key, value in re.findall(pattern, self.text)}

    def number(self, pattern):
        found = re.search(pattern, self.text)
        if not found:
            sys.exit(f"The output lacks '{pattern}':\n{self.text}")
        return float(found[1])


def watch(command, folder, environment):
    run = Run()
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env={**os.environ, **environment}, text=True,
                               stdout=subprocess.PIPE)
    for line in process.stdout:
        run.text += line
        if line.startswith("job "):
            run.points.append(Mark(time.perf_counter() - start))
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    run.end = Mark(time.perf_counter() - start, usage.ru_maxrss * 1024e-9)
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{run.text}")
    print(f"{run.end.seconds:7.2f} s {run.end.gigabytes:5.2f} GB ", *command, file=sys.stderr, flush=True)
    return run


def bfsens(command, folder, arguments):
    run = watch([str(command), "optimize", *arguments], folder, {})
    if "--json" in arguments:
        return run
    run.triangles = int(run.number(r"(\d+) triangles"))
    run.unknowns = int(run.number(r"(\d+) unknowns"))
    run.reattachment = run.number(r"Objective: \S+ = (\S+)")
    run.shifts = run.pairs(r"(?m)^ +([\d.]+) +(-\S+) ")
    return run


def freefem(folder, arguments, threads):
    """`-brief 1` spares it the maximum, which bfsens does not compute either."""
    environment = {"FF_LOADPATH": os.environ.get("FF_LOADPATH", "/usr/lib/freefem++"),
                   "OPENBLAS_NUM_THREADS": str(threads), "OMP_NUM_THREADS": str(threads)}
    command = "stdbuf -oL FreeFem++-nw -v 0 -ns linear.edp -jobs upper:v -brief 1".split()
    run = watch([*command, *arguments], folder, environment)
    run.reattachment = run.number(r"xr0 (\S+)")
    run.shifts = run.pairs(r"beta (\S+) min (\S+)")
    return run
