"""A name from a mesh file stays text in all that the command writes, also after a save and a load."""

import csv
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from command import EXAMPLES, answer

NAME = 'Paroi é <b>&amp; "x", $y_1$ 100%s\\n'


def cells(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return {cell for row in csv.reader(stream) for cell in row}


class Names(unittest.TestCase):
    def test_every_output(self):
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            mesh, saved = folder / "named.msh", folder / "saved.flow"
            mesh.write_bytes((EXAMPLES / "bump.msh").read_bytes().replace(b'"lower"', f'"{NAME}"'.encode()))
            self.assertEqual(answer("mesh", mesh, "--out", folder)["boundaries"][3]["name"], NAME)
            answer("flow", "--mesh", mesh, "--order", 2, "--viscosity", 0.01, "--bc", "1=parabolic:1",
                   "--bc", "2=outflow", "--bc", "3=wall", "--bc", f"{NAME}=wall", "--save", saved)
            self.assertIn(NAME, answer("flow", "--load", saved, "--out", folder)["flow"]["forces"])
            for table in "boundaries", "forces", "shear_zeros":
                self.assertIn(NAME, cells(folder / f"{table}.csv"))
            documents = [*folder.glob("*.svg"), *folder.glob("*.vtu")]
            self.assertGreaterEqual(len(documents), 3)
            for path in documents:
                self.assertEqual(ElementTree.parse(path).findall(".//{*}b"), [])


if __name__ == "__main__":
    unittest.main()
