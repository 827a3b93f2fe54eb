"""Usage: bench.py BUILD_FOLDER LIBRARY_FOLDER RELEASE_FOLDER FREEFEM_FOLDER [ROW...]

The job is the base flow at Re = 500 from rest, then the optimal blowing on the upper wall at eight
wavenumbers. Prints Markdown tables. It fails only if the answers differ.
"""
import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import runs

BETAS = ["0.6", "0.2", "0.4", "0.8", "1", "1.2", "1.4", "1.6"]  # the first is also the job of one wavenumber
MESHES = {"small": (0.6, 0.01), "tenth": (0.69, 0.0063), "million": (2.21, 0.002)}
OWN_MESH = ("--order 2 --viscosity 0.002 --bc 1=parabolic:1 --bc 2=outflow --bc 3,4,5,6=wall "
            "--objective reattachment:6 --wall 3").split()

NO_CHECKS = {"now": ["--no-checks"], "1.0": ["--stability", "none"]}
COARSE_3D = ("--order 3 --refine 0.7 --outlet-length 30 --harmonics 4 --wall upper --beta 1.2 --threads 1 "
             "--json").split()

# Of the optimum and the reattachment. The two programs measure the wall shear through different kernels, so
# they differ by a part of the mesh's own error in its curvature.
TOLERANCES = (2e-2, 1e-5)


def difference(run, reference):
    """The largest relative difference of an optimum, and that of the reattachment."""
    if not run.shifts or not run.shifts.keys() <= reference.shifts.keys():
        sys.exit(f"The runs have different wavenumbers:\n{run.text}\n{reference.text}")
    return (max(abs(shift / reference.shifts[beta] - 1) for beta, shift in run.shifts.items()),
            abs(run.reattachment / reference.reattachment - 1))


def print_table(header, rows):
    if rows:
        print()
        for row in [header, ["---"] * len(header), *rows]:
            print(f"| {' | '.join(row)} |")


class Bench:
    def __init__(self, build, library, release):
        self.folder = build / "bench"
        self.commands = {"now": build / "bfsens", "1.0": release / "build" / "bfsens"}
        self.libraries = {"now": library, "1.0": release / "lib"}
        self.ratios, self.solvers, self.answers, self.notes = [], [], [], []

    @cache
    def mesh(self, name):
        refine, corner = MESHES[name]
        arguments = [f"{name}.msh", f"--refine={refine}", f"--corner={corner}"]
        subprocess.run([sys.executable, "step_mesh.py", *arguments],
                       cwd=self.folder, check=True, stdout=subprocess.DEVNULL)
        return f"{name}.msh"

    def timed(self, version, *arguments):
        """A short run is the median of five."""
        tries = [runs.bfsens(self.commands[version], self.folder, arguments)]
        if tries[0].end.seconds < 10:
            tries += [runs.bfsens(self.commands[version], self.folder, arguments) for _ in range(4)]
        return sorted(tries, key=lambda run: run.end.seconds)[len(tries) // 2]

    @cache
    def unchecked(self, mesh, threads=2, version="now", betas=",".join(BETAS)):
        """The same work as the scripts, which check neither the stability nor the mesh."""
        where = ["--mesh", self.mesh(mesh), *OWN_MESH] if mesh else ["--wall", "upper"]
        return self.timed(version, *where, "--beta", betas, "--threads", str(threads), *NO_CHECKS[version])

    def compare(self, measure, unit, ours, other):
        self.ratios.append([measure, f"{ours:.3g} {unit}", f"{other:.3g} {unit}", f"{other / ours:.3g}"])

    def answer(self, name, differences, limits):
        agrees = all(value <= limit for value, limit in zip(differences, limits))
        self.verdict(name, [f"{value:.1e}" for value in differences], agrees)

    def verdict(self, name, figures, passed):
        self.answers.append([name, *figures, "passed" if passed else "FAILED"])

    def freefem(self):
        def script(threads):
            (self.folder / "small.dat").unlink(missing_ok=True)
            arguments = ["-mesh", self.mesh("small"), "-cache", "small.dat", "-betas", " ".join(BETAS)]
            return runs.freefem(self.folder, arguments, threads)

        theirs = min(script(1), script(2), key=lambda run: run.end.seconds)
        same_mesh, default = self.unchecked("small"), self.unchecked(None)
        checked = self.timed("now", "--wall", "upper", "--beta", ",".join(BETAS), "--json")
        headline = self.timed("now", "--wall", "upper", "--beta", BETAS[0])
        for measure, run in [("The default command line with `--json`", checked),
                             ("The default mesh, with `--no-checks`", default),
                             (f"The same {same_mesh.triangles:,} triangles, with `--no-checks`", same_mesh)]:
            self.compare(f"{measure}, against FreeFem++", "s", run.end.seconds, theirs.end.seconds)
        self.compare("The default command line at one wavenumber, against FreeFem++", "s",
                     headline.end.seconds, theirs.points[0].seconds)

        self.answer("bfsens against FreeFem++ on its mesh", difference(same_mesh, theirs), TOLERANCES)
        finer = ["--wall", "upper", "--beta", ",".join(BETAS), *"--order 5 --refine 1.5 --no-checks".split()]
        converged = runs.bfsens(self.commands["now"], self.folder, finer)
        errors = difference(theirs, converged)
        self.answer("FreeFem++ against order 5 at `--refine 1.5`", errors, (0.05, 1e-3))
        self.answer("The default mesh, which must be closer to it", difference(default, converged), errors)

    def against_release(self, name, now, before):
        self.compare(f"{name}, against 1.0", "s", now.end.seconds, before.end.seconds)
        self.compare("Its peak memory", "GB", now.end.gigabytes, before.end.gigabytes)
        self.answer(f"{name}, against 1.0", difference(now, before), (1e-5, 1e-5))

    def release(self):
        for name, mesh in [("The default mesh", None), ("11,712 triangles", "small")]:
            self.against_release(name, self.unchecked(mesh), self.unchecked(mesh, version="1.0"))
        self.compare("The default mesh on two threads, against one", "s",
                     self.unchecked(None).end.seconds, self.unchecked(None, threads=1).end.seconds)

        command = [self.commands["now"], *"optimize --wall upper --json --beta".split(), ",".join(BETAS)]
        documents = [json.loads(subprocess.check_output([*command, "--threads", count])) for count in "12"]
        self.verdict("Two threads against one, in all digits", ["", ""], documents[0] == documents[1])

    def scale(self):
        tenth, million = ({version: self.unchecked(mesh, version=version, betas=BETAS[0])
                           for version in self.commands} for mesh in ("tenth", "million"))
        self.against_release(f"One wavenumber at {million['now'].unknowns:,} unknowns", *million.values())
        for version in self.commands:
            large, small = million[version].end, tenth[version].end
            self.notes.append(f"From {tenth[version].unknowns:,} unknowns ({version}), the time grows "
                              f"{large.seconds / small.seconds:.1f} times, and the memory "
                              f"{large.gigabytes / small.gigabytes:.1f} times.")

    def nonlinear(self):
        def timed(version, command, amplitude, *more):
            line = [str(self.commands[version]), command, *COARSE_3D, "--amplitude", amplitude, *more]
            run = runs.watch(line, self.folder, {})
            return run.end.seconds, json.loads(run.text)["results"][0]

        def validate(version, amplitude, *more):
            return timed(version, "validate", amplitude, *NO_CHECKS[version], *more)

        def bloch(version):
            seconds, result = validate(version, "0.005", "--bloch", "fundamental-varicose", "--shift", "0")
            return seconds - validate(version, "0.005")[0], result

        self.compare("The 3D flow to an amplitude of 0.04, against 1.0 to 0.01", "s",
                     validate("now", "0.04")[0], validate("1.0", "0.01")[0])
        (ours, new), (theirs, old) = bloch("now"), bloch("1.0")
        self.compare("A family of Bloch modes at 0.005, against 1.0", "s", ours, theirs)
        spread = abs(new["bloch"][0]["growth"] / old["bloch"][0]["growth"] - 1)
        self.verdict("The leading Bloch mode, against 1.0", [f"{spread:.1e}", ""], spread < 1e-4)
        self.compare("`validate` at 0.01, against `design`, both with their checks", "s",
                     timed("now", "validate", "0.01")[0], timed("now", "design", "0.01")[0])

    def factors(self):
        def measure(version, solver):
            environment = {**os.environ, "LD_LIBRARY_PATH": str(self.libraries[version])}
            return json.loads(subprocess.check_output([self.folder / "factors", solver], env=environment))

        def seconds(solver, kind):
            return solver[kind]["factor"] + solver[kind]["solving"]

        ours = measure("now", "own")
        solvers = {"Condensation": ours, "Release 1.0": measure("1.0", "own"),
                   "MUMPS, in our order": measure("now", "mumps-given"),
                   "MUMPS, in its own order": measure("now", "mumps-own")}
        for name, solver in solvers.items():
            row = [name]
            for kind in ("real", "complex"):
                figures = solver[kind]
                one_solve = figures["solving"] / figures["solves"]
                row += [f"{1e3 * figures['factor']:.0f}", f"{1e3 * one_solve:.1f}",
                        f"{seconds(solver, kind) / seconds(ours, kind):.2g}"]
            self.solvers.append(row)

        spread = max(abs(solver[kind]["gain"] / ours[kind]["gain"] - 1)
                     for solver in solvers.values() for kind in ("real", "complex"))
        self.verdict("The gains of the four solvers", [f"{spread:.1e}", ""], spread < 1e-7)
        for kind, operations in [("real", ours["gigaflops"]), ("complex", 4 * ours["gigaflops"])]:
            rate = operations / ours[kind]["factor"]
            self.notes.append(f"The {kind} factorisation runs at {rate:.0f} Gflop/s, "
                              f"{rate / ours['dgemm']:.0%} of dgemm's {ours['dgemm']:.0f}. "
                              f"Its gain takes {ours[kind]['solves']} solves.")

    def report(self):
        print_table(["Measure", "bfsens", "The other", "Ratio"], self.ratios)
        print_table(["Solver", "Real factors, ms", "A solve, ms", "All, over ours",
                     "Complex factors, ms", "A solve, ms", "All, over ours"], self.solvers)
        print_table(["Relative difference", "Optimum", "Reattachment", ""], self.answers)
        print("", *self.notes, sep="\n")


def main(build, library, release, scripts, *rows):
    known = ["freefem", "release", "factors", "scale", "nonlinear"]
    if not set(rows) <= set(known):
        sys.exit(f"Choose ROWS from: {' '.join(known)}.")
    if not (Path(scripts) / "linear.edp").exists() or not shutil.which("FreeFem++-nw"):
        sys.exit(f"This needs FreeFem++ and {scripts}/linear.edp. Run `make deps bench OUTSIDE=FOLDER`.")
    bench = Bench(*(Path(folder).resolve() for folder in (build, library, release)))
    for name in ("linear.edp", "base.idp", "step_mesh.py"):
        shutil.copyfile(Path(scripts) / name, bench.folder / name)
    for row in rows or known:
        getattr(bench, row)()
    bench.report()
    if any(answer[-1] != "passed" for answer in bench.answers):
        sys.exit("The answers differ.")


if __name__ == "__main__":
    main(*sys.argv[1:])
