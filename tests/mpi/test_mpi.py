"""Usage: test_mpi.py BUILD_FOLDER. Two local processes against one."""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop(1)).resolve()
PARALLEL = [str(BUILD / "bfsens-mpi")]
STEP = "--re 50 --inlet-length 1 --outlet-length 8 --refine 0.4 --corner-cell 0.05 --order 3".split()
OPTIMIZE = ["optimize", *STEP, "--wall", "upper", "--json", "--verbose"]

# CI runs as root, perhaps on one core. The processes talk through memory and the loopback interface only.
SETTINGS = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_hwloc_base_binding_policy": "none",
            "OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
            "OMPI_MCA_btl_vader_single_copy_mechanism": "none", "OMPI_MCA_oob_tcp_if_include": "lo"}


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, env={**os.environ, **SETTINGS})


def launch(first, second=None):
    """A deadlock ends by mpirun's time-out, whose exit status no test expects."""
    return run("mpirun", "--timeout", "200", "-n", "1", *first, ":", "-n", "1", *(second or first))


class TwoProcesses(unittest.TestCase):
    def document(self, outcome):
        self.assertEqual(outcome.returncode, 0, outcome.stderr)
        return json.loads(outcome.stdout)

    def both_ways(self, arguments, option=()):
        return (self.document(run(BUILD / "bfsens", *arguments)),
                self.document(launch([*PARALLEL, *option, *arguments])))

    def test_library(self):
        outcome = launch([BUILD / "tests/mpi/test_library"])
        self.assertEqual((outcome.returncode, outcome.stdout), (0, ""), outcome.stderr)

    def test_spread_sweep_has_the_serial_digits(self):
        # None is twice another, since a serial sweep would then share their factors.
        serial, spread = self.both_ways([*OPTIMIZE, "--beta", "0.5,0.8,1.3"])
        self.assertEqual(len(spread["results"]), 3)
        self.assertEqual(spread["results"], serial["results"])
        self.assertLess(spread["statistics"]["factorizations"], serial["statistics"]["factorizations"])

    def test_sweep_factored_together(self):
        serial, together = self.both_ways([*OPTIMIZE, "--beta", "0.5,1"], ["--factor-together"])
        self.assertEqual(together["statistics"]["factorizations"], serial["statistics"]["factorizations"])
        for point in (0, 1):
            ours, expected = (document["results"][point]["mean_shift"] for document in (together, serial))
            self.assertAlmostEqual(ours / expected, 1, places=8)

    def test_complex_factors(self):
        documents = self.both_ways(["modes", *STEP, *"--beta 1 --shift 0,0.3 --count 1 --json".split()])
        serial, together = (complex(*d["results"][0]["eigenvalues"][0]) for d in documents)
        self.assertLess(abs(together / serial - 1), 1e-7)

    def test_failure_of_one_ends_both(self):
        with tempfile.TemporaryDirectory() as folder:
            saved, missing = f"{folder}/saved.flow", f"{folder}/missing.flow"
            self.assertEqual(run(BUILD / "bfsens", "flow", *STEP, "--save", saved).returncode, 0)
            for betas in ("1", "1,2"):  # the other waits in MUMPS, or for a point
                with self.subTest(betas):
                    command = [*PARALLEL, "optimize", "--wall", "upper", "--beta", betas, "--load"]
                    outcome = launch([*command, saved], [*command, missing])
                    self.assertEqual(outcome.returncode, 2, outcome.stderr)
                    self.assertRegex(outcome.stderr, r"error on process 1 of 2: .*missing\.flow")

    def test_failure_of_all_is_told_once(self):
        outcome = launch([*PARALLEL, "optimize", *STEP, "--wall", "nowhere", "--beta", "1"])
        self.assertEqual(outcome.returncode, 2, outcome.stderr)
        self.assertEqual(outcome.stderr.count("bfsens: error"), 1, outcome.stderr)


if __name__ == "__main__":
    unittest.main()
