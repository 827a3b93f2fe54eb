"""Other people's meshes, in the folder $MESHES, are read or refused as the table of its README says."""

import math
import os
import re
import unittest
from pathlib import Path

from command import answer, run

FOLDER = Path(os.environ["MESHES"])
ROWS = {cells[0]: cells[1:] for cells in ([cell.strip() for cell in line.split("|")[1:]]
                                          for line in (FOLDER / "README.md").read_text().splitlines())
        if cells and cells[0].endswith((".msh", ".mesh"))}

# What the table says in words.
REFUSALS = {"refuse_skfem_tets_v22.msh": r"line \d+: this is a 3D mesh"}
CURVED_AREAS = {"skfem_disk_tri6_v41.msh": math.pi / 4}
WITHOUT_NAMES = {"stabfem_half_cylinder_ff.msh"}
MIXED = {"refuse_pyfr_tri6_quad9_v22.msh": 196}  # with so many quadrilaterals
OPEN_OUTLET = "skfem_step_v41.msh"


class OtherMeshes(unittest.TestCase):
    def test_the_table_lists_every_file(self):
        self.assertEqual(set(ROWS), {path.name for path in FOLDER.glob("[!.]*")} - {"README.md"})
        self.assertLessEqual({*REFUSALS, *CURVED_AREAS, *WITHOUT_NAMES, *MIXED, OPEN_OUTLET}, set(ROWS))

    def check_read(self, name, triangles, area, boundaries, oddity):
        mesh = answer("mesh", FOLDER / name)
        self.assertEqual(mesh["triangles"], int(triangles))
        self.assertAlmostEqual(mesh["area"] / CURVED_AREAS.get(name, float(area)), 1,
                               delta=1e-4 if name in CURVED_AREAS else 1e-8)
        found = {boundary["tag"]: boundary["name"] for boundary in mesh["boundaries"]}
        if fluid_count := re.search(r"(\d+) (triangles are )?fluid", oddity):
            self.assertIn("several regions", " ".join(mesh["warnings"]))
            fluid = answer("mesh", FOLDER / name, "--region", "fluid")
            self.assertEqual(fluid["triangles"], int(fluid_count[1]))
            found.update({boundary["tag"]: boundary["name"] for boundary in fluid["boundaries"]})
        listed = {int(tag): word for tag, word in re.findall(r"(\d+) ?(\w*)", boundaries)}
        self.assertEqual(set(found), set(listed) | ({0} if not listed or name == OPEN_OUTLET else set()))
        for tag, word in listed.items():
            if word and name not in WITHOUT_NAMES:
                self.assertEqual(found[tag], word)

    def test_each_file(self):
        for name, cells in ROWS.items():
            with self.subTest(name):
                if name in REFUSALS:
                    done = run("mesh", FOLDER / name)
                    self.assertEqual(done.returncode, 2)
                    self.assertRegex(done.stderr, REFUSALS[name])
                elif name in MIXED:
                    triangles = answer("mesh", FOLDER / name)["triangles"]
                    self.assertEqual(triangles, int(cells[0]) + 2 * MIXED[name])
                else:
                    self.check_read(name, *cells[:4])

    def test_an_untagged_outlet(self):
        job = ["optimize", "--mesh", FOLDER / OPEN_OUTLET, "--viscosity", 0.01, "--order", 2, "--beta", 1,
               "--wall", "ceiling", "--bc", "inlet=parabolic:1", "--bc", "ceiling,floor=wall"]
        refused = run(*job)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("(35, ", refused.stderr)
        done = answer(*job, "--bc", "untagged=outflow")
        self.assertGreater(done["flow"]["reattachment"], 1)
        self.assertLess(done["results"][0]["mean_shift"], 0)


if __name__ == "__main__":
    unittest.main()
