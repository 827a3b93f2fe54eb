"""Usage: test_release.py BUILD_FOLDER LIBRARY_FOLDER RELEASE_FOLDER

What was written for release 1.0 keeps working: its programs on the present library, its command lines on
the present command, and the files that it saved.
"""
import json
import math
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD, LIBRARY, RELEASE = (Path(folder).resolve() for folder in sys.argv[1:4])
COARSE = "--re 100 --order 2 --refine 0.5 --outlet-length 15"
BLOWING = f"{COARSE} --wall upper"
COMMAND_LINES = [f"flow {COARSE} --probe 2,1",
                 f"optimize {BLOWING} --beta 0.5,1 --2d",
                 f"optimize {BLOWING} --beta best --slots 3",
                 f"modes {COARSE} --beta 1 --count 2 --shift 0",
                 f"gain {BLOWING} --beta 1 --omega 0,0.3",
                 f"validate {BLOWING} --beta 1 --amplitude 0.01 --harmonics 3"]
ITERATION_ERRORS = {"residual", "residuals"}  # these depend on round-off


def run(folder, *command, **environment):
    done = subprocess.run(command, cwd=folder, env={**os.environ, **environment}, text=True,
                          capture_output=True)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stderr}")
    return done


class Release(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name

    def old(self, line, **environment):
        return run(self.folder, RELEASE / "build" / "bfsens", *line.split(), "--json", **environment)

    def new(self, line):
        return run(self.folder, BUILD / "bfsens", *line.split(), "--json")

    def assert_holds(self, new, old, path=""):
        """Every key of the old document is in the new one, with the same value."""
        if isinstance(old, dict):
            for key in old.keys() - ITERATION_ERRORS - {"warnings"}:
                self.assertIn(key, new, path)
                self.assert_holds(new[key], old[key], f"{path}/{key}")
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old), path)
            for index, (first, second) in enumerate(zip(new, old)):
                self.assert_holds(first, second, f"{path}/{index}")
        elif isinstance(old, float):
            self.assertTrue(math.isclose(new, old, rel_tol=1e-4, abs_tol=1e-9), f"{path}: {new}, not {old}")
        else:
            self.assertEqual(new, old, path)

    def test_its_command_runs_on_this_library_and_its_command_lines_on_this_command(self):
        linked = run(self.folder, "ldd", RELEASE / "build" / "bfsens", LD_LIBRARY_PATH=LIBRARY).stdout
        self.assertIn(f"{LIBRARY}/libbfsens.so.1", linked)
        for line in COMMAND_LINES:
            with self.subTest(line):
                expected = json.loads(self.old(line).stdout)
                self.assert_holds(json.loads(self.old(line, LD_LIBRARY_PATH=LIBRARY).stdout), expected)
                self.assert_holds(json.loads(self.new(line).stdout), expected)

    def test_its_python_example_runs_on_this_package(self):
        def output(package, library):
            return run(self.folder, sys.executable, "-B", RELEASE / "examples" / "optimal_blowing.py",
                       PYTHONPATH=package / "src" / "bindings" / "python", OPENBLAS_NUM_THREADS="1",
                       BFSENS_LIBRARY=library / "libbfsens.so").stdout

        project = Path(__file__).resolve().parents[2]
        self.assertEqual(output(project, LIBRARY), output(RELEASE, RELEASE / "lib"))

    def test_its_saved_flow_opens(self):
        saved = json.loads(self.old(f"flow {COARSE} --save step.flow").stdout)
        self.assert_holds(json.loads(self.new("flow --load step.flow").stdout), saved)

    def test_its_sweep_resumes(self):
        self.old(f"optimize {BLOWING} --beta 0.5,1 --out sweep")
        self.assertIn("2 of 3 points", self.new(f"optimize {BLOWING} --beta 0.5,1,2 --out sweep").stderr)

    def test_its_simulation_resumes(self):
        line = f"simulate {BLOWING} --beta 1 --amplitude 0.01"
        self.old(f"{line} --time 0.5 --out run")
        resumed = self.new(f"{line} --time 1 --out run")
        self.assertIn("checkpoint at t = 0.5", resumed.stderr)
        result = json.loads(resumed.stdout)["results"][0]
        expected = json.loads(self.old(f"{line} --time 1").stdout)["results"][0]
        self.assertEqual(result["steps"], expected["steps"])
        self.assert_holds(result["energy"][1], expected["energy"][1], "energy")

        # The mean change is of second order, which 1.0 does not converge in its first steps.
        fresh = json.loads(self.new(f"{line} --time 1 --time-step 0.25").stdout)["results"][0]
        self.assertAlmostEqual(result["mean_change"] / fresh["mean_change"], 1, delta=0.02)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
