"""Usage: bench.py COMMAND FREEFEM_FOLDER WORK_FOLDER [ROW...]

The job is the base flow at Re = 500 from rest, then the optimal blowing on the upper wall at eight
wavenumbers. Prints Markdown tables. It fails if the answers differ; a missed target is only reported.
"""
import json
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import runs

BETAS = ["0.6", "0.2", "0.4", "0.8", "1", "1.2", "1.4", "1.6"]  # the first is also the job of one wavenumber
MESHES = {"small": (0.6, 0.01), "large": (1, 0.005), "tenth": (0.69, 0.0063), "million": (2.21, 0.002)}
OWN_MESH = ("--order 2 --viscosity 0.002 --bc 1=parabolic:1 --bc 2=outflow --bc 3,4,5,6=wall "
            "--objective reattachment:6 --wall 3").split()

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
    def __init__(self, command, folder):
        self.command, self.folder = command, folder
        self.targets, self.stages, self.answers, self.notes = [], [], [], []

    @cache
    def mesh(self, name):
        refine, corner = MESHES[name]
        arguments = [f"{name}.msh", f"--refine={refine}", f"--corner={corner}"]
        subprocess.run([sys.executable, "step_mesh.py", *arguments],
                       cwd=self.folder, check=True, stdout=subprocess.DEVNULL)
        return f"{name}.msh"

    def timed(self, *arguments):
        """A short run is the median of three."""
        tries = [runs.bfsens(self.command, self.folder, arguments)]
        if tries[0].end.seconds < 15:
            tries += [runs.bfsens(self.command, self.folder, arguments) for _ in range(2)]
        return sorted(tries, key=lambda run: run.end.seconds)[len(tries) // 2]

    @cache
    def ours(self, mesh, threads, betas=None):
        """The scripts do not look for instabilities, so neither does the command."""
        where = ["--mesh", self.mesh(mesh), *OWN_MESH] if mesh else ["--wall", "upper"]
        betas = betas or ",".join(BETAS)
        return self.timed(*where, "--beta", betas, "--threads", str(threads), "--stability", "none")

    @cache
    def theirs(self, mesh, threads, whole=True):
        """A part is two wavenumbers, from the flow that a whole job has saved."""
        betas = " ".join(BETAS if whole else BETAS[:2])
        arguments = ["-mesh", self.mesh(mesh), "-cache", f"{mesh}.dat", "-betas", betas]
        if whole:
            (self.folder / f"{mesh}.dat").unlink(missing_ok=True)
        return runs.freefem(self.folder, arguments, threads)

    @cache
    def baseline(self, mesh):
        """FreeFem++ at its best, and on one thread. On the large mesh, the setting that lost on the small
        one does the whole job only if it wins a wavenumber there."""
        if mesh == "small":
            whole = {threads: self.theirs(mesh, threads) for threads in (1, 2)}
            tried = whole
        else:
            first = min((1, 2), key=lambda threads: self.theirs("small", threads).end.seconds)
            whole = {first: self.theirs(mesh, first)}
            tried = {**whole, 3 - first: self.theirs(mesh, 3 - first, whole=False)}
            if tried[3 - first].further < 0.95 * whole[first].further:
                whole[3 - first] = tried[3 - first] = self.theirs(mesh, 3 - first)
        for threads, run in sorted(tried.items()):
            self.notes.append(f"FreeFem++, {mesh} mesh, threads = {threads}: {run.further:.1f} s a wavenumber"
                              + (f", {run.end.seconds:.0f} s for the job." if threads in whole else "."))
        return min(whole.values(), key=lambda run: run.end.seconds), tried[1]

    def target(self, measure, ours, other, ratio, goal, met):
        self.targets.append([measure, ours, other, ratio, goal, "met" if met else "MISSED"])

    def faster(self, measure, ours, other, goal):
        self.target(measure, f"{ours:.3g} s", f"{other:.3g} s", f"{other / ours:.3g}",
                    f"{goal} times faster", other >= goal * ours)

    def at_most(self, measure, unit, ours, other, limit):
        self.target(measure, f"{ours:.3g} {unit}", f"{other:.3g} {unit}", f"{ours / other:.3g}",
                    f"at most {limit} times", ours <= limit * other)

    def within(self, measure, run, gigabytes):
        self.target(measure, f"{run.end.gigabytes:.3g} GB", "", "", f"under {gigabytes} GB",
                    run.end.gigabytes < gigabytes)

    def answer(self, name, differences, limits):
        agrees = all(value <= limit for value, limit in zip(differences, limits))
        self.verdict(name, [f"{value:.1e}" for value in differences], agrees)

    def verdict(self, name, figures, passed):
        self.answers.append([name, *figures, "passed" if passed else "FAILED"])

    def list_stages(self, name, ours, theirs):
        def stages(run):
            return [(run.flow.seconds, run.flow.gigabytes),
                    (run.points[0].seconds - run.flow.seconds, run.points[0].gigabytes),
                    (run.further, run.end.gigabytes)]

        for stage, a, b in zip(["base flow", "adjoint and first wavenumber", "each further wavenumber"],
                               stages(ours), stages(theirs)):
            self.stages.append([name, stage, f"{a[0]:.3g}", f"{b[0]:.3g}", f"{b[0] / a[0]:.3g}",
                                f"{a[1]:.2f}", f"{b[1]:.2f}", f"{b[1] / a[1]:.2g}"])
        busy = ours.number(r"factorisations in (\S+) s") + ours.number(r"solves in (\S+) s")
        counts = [ours.number(rf"(\d+) {what}") for what in ("factorisations", "solves")]
        self.notes.append(f"bfsens, {name}, one thread: {counts[0]:.0f} factorisations and "
                          f"{counts[1]:.0f} solves take {100 * busy / ours.end.seconds:.0f} % "
                          f"of {ours.end.seconds:.3g} s.")

    def same_mesh(self, mesh):
        best, single = self.baseline(mesh)
        one, two = self.ours(mesh, 1), self.ours(mesh, 2)
        name = f"{two.triangles:,} triangles"
        self.faster(f"The job on {name}, two cores", two.end.seconds, best.end.seconds, 10)
        self.at_most(f"Its memory per thread ({two.end.gigabytes:.2f} GB on two)", "GB",
                     max(one.end.gigabytes, two.end.gigabytes / 2), best.end.gigabytes, 1)
        self.faster("One further wavenumber there, one thread", one.further, single.further, 4)
        self.list_stages(name, one, best)
        self.answer(f"bfsens against FreeFem++ on {name}", difference(two, best), TOLERANCES)

    def small(self):
        self.same_mesh("small")

    def large(self):
        self.same_mesh("large")

    def default(self):
        best = self.baseline("small")[0]
        ours = self.ours(None, 2)
        self.faster("The job on the default mesh, against 11,712 triangles",
                    ours.end.seconds, best.end.seconds, 30)
        self.list_stages("default mesh", self.ours(None, 1), best)
        headline = self.timed("--wall", "upper", "--beta", BETAS[0])
        self.faster("`bfsens optimize --wall upper --beta 0.6`, against the same", headline.end.seconds,
                    min(self.theirs("small", threads).points[0].seconds for threads in (1, 2)), 10)
        self.within("Its memory", headline, 1)
        finer = ["--wall", "upper", "--beta", ",".join(BETAS), "--order", "5", "--refine", "1.5"]
        converged = runs.bfsens(self.command, self.folder, finer)
        errors = difference(best, converged)
        self.answer("FreeFem++ on 11,712 triangles against order 5 at `--refine 1.5`", errors, (0.05, 1e-3))
        self.answer("The default mesh, which must be closer to it", difference(ours, converged), errors)

    def threads(self):
        one, two = self.ours(None, 1), self.ours(None, 2)
        self.faster("The adjoint and the sweep on the default mesh, two threads against one",
                    two.end.seconds - two.flow.seconds, one.end.seconds - one.flow.seconds, 1.7)
        command = [self.command, *"optimize --wall upper --json --beta".split(), ",".join(BETAS), "--threads"]
        results = [json.loads(subprocess.check_output([*command, count]))["results"] for count in "12"]
        self.verdict("Two threads against one, in all digits", ["", ""], results[0] == results[1])

    def scale(self):
        tenth, million = (self.ours(mesh, 1, BETAS[0]) for mesh in ("tenth", "million"))
        sizes = f"{million.unknowns:,} unknowns against {tenth.unknowns:,}"
        self.at_most(f"One wavenumber from rest, {sizes}", "s", million.end.seconds, tenth.end.seconds, 35)
        self.at_most("Its memory", "GB", million.end.gigabytes, tenth.end.gigabytes, 14)
        self.within(f"The paper's size, {million.triangles:,} triangles", million, 6)
        self.answer(sizes, difference(million, tenth), (0.02, 1e-3))

    def report(self):
        print_table(["Measure", "bfsens", "Against", "Ratio", "Target", ""], self.targets)
        print_table(["Mesh", "Stage", "bfsens, s", "FreeFem++, s", "Ratio", "bfsens, GB", "FreeFem++, GB",
                     "Ratio"], self.stages)
        print_table(["Relative difference", "Optimum", "Reattachment", ""], self.answers)
        print("", *self.notes, sep="\n")


def main(command, scripts, folder, *rows):
    known = ["small", "large", "default", "threads", "scale"]
    if not set(rows) <= set(known):
        sys.exit(f"Choose ROWS from: {' '.join(known)}.")
    if not (Path(scripts) / "linear.edp").exists() or not shutil.which("FreeFem++-nw"):
        sys.exit(f"This needs FreeFem++ and {scripts}/linear.edp. Run `make deps bench OUTSIDE=FOLDER`.")
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name in ("linear.edp", "base.idp", "step_mesh.py"):
        shutil.copyfile(Path(scripts) / name, Path(folder) / name)
    bench = Bench(Path(command).resolve(), Path(folder))
    for row in rows or known:
        getattr(bench, row)()
    bench.report()
    if any(answer[-1] != "passed" for answer in bench.answers):
        sys.exit("The answers differ.")


if __name__ == "__main__":
    main(*sys.argv[1:])
