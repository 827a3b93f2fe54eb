"""Runs either program, and notes the time and the peak memory at each line that it prints."""
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Mark:
    seconds: float
    gigabytes: float


@dataclass
class Run:
    text: str = ""
    flow: Mark = None
    points: list = field(default_factory=list)  # a Mark for each wavenumber, where there is one thread
    end: Mark = None
    unknowns: int = 0
    triangles: int = 0
    reattachment: float = 0
    shifts: dict = field(default_factory=dict)  # by wavenumber

    @property
    def further(self):
        """The seconds of each wavenumber after the first."""
        return (self.points[-1].seconds - self.points[0].seconds) / (len(self.points) - 1)

    def pairs(self, pattern):
        return {float(key): float(value) for key, value in re.findall(pattern, self.text)}

    def number(self, pattern):
        found = re.search(pattern, self.text)
        if not found:
            sys.exit(f"The output lacks '{pattern}':\n{self.text}")
        return float(found[1])


def peak_so_far(process):
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) * 1024e-9 if found else None


def watch(command, folder, environment, flow_line, point_line):
    run = Run()
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env={**os.environ, **environment}, text=True,
                               stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    for line in process.stdout:
        mark = Mark(time.perf_counter() - start, peak_so_far(process))
        run.text += line
        if line.startswith(flow_line):
            run.flow = mark
        elif line.startswith(point_line):
            run.points.append(mark)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    run.end = Mark(time.perf_counter() - start, usage.ru_maxrss * 1024e-9)
    if process.returncode != 0 or not run.flow:
        sys.exit(f"{' '.join(command)} failed:\n{run.text}")
    for mark in run.points:  # the process may have ended before its last line was read
        mark.gigabytes = mark.gigabytes or run.end.gigabytes
    print(f"{run.end.seconds:7.1f} s {run.end.gigabytes:5.2f} GB ", *command, file=sys.stderr, flush=True)
    return run


def bfsens(command, folder, arguments):
    run = watch([str(command), "optimize", "--verbose", *arguments], folder, {},
                "bfsens: Base flow", "bfsens: Optimum")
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
    run = watch([*command, *arguments], folder, environment, "base ", "job ")
    run.reattachment = run.number(r"xr0 (\S+)")
    run.shifts = run.pairs(r"beta (\S+) min (\S+)")
    return run
