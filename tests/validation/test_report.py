"""Runs `bfsens reproduce` on a coarse mesh and checks what it writes: test_report.py COMMAND"""

import base64
import csv
import json
import math
import re
import subprocess
import sys
import tempfile
import unittest
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

COARSE = ["--order", "3", "--refine", "0.5"]
SVG_PREFIX = "data:image/svg+xml;base64,"

# The figure that stands for each of the paper's. Those at finite amplitude need `--nonlinear`.
FIGURES = {
    "summary": "1a", "base_flow": None, "adjoint": "2", "reattachment_line": "3",
    "eigenvalues_and_gain": "4", "modes": "5", "responses": "6", "optimal_shift": "7",
    "optimal_profiles": "8", "control_gain": "9a", "deformation": "10", "comparison_upstream": "13",
    "comparison_upper": "14", "crossover": "15", "reynolds": "16a",
}


class Page(HTMLParser):
    """The tags of a page, with their attributes."""

    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def values(self, attribute, of=None):
        return [found[attribute] for tag, found in self.tags if attribute in found and of in (None, tag)]


class Report(unittest.TestCase):
    command = ""

    @classmethod
    def setUpClass(cls):
        temporary = tempfile.TemporaryDirectory()
        cls.addClassCleanup(temporary.cleanup)
        cls.folder = Path(temporary.name) / "a report"
        run = subprocess.run([cls.command, "reproduce", *COARSE, "--json", "--out", cls.folder],
                             capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        cls.results = json.loads(run.stdout)["results"]
        cls.text = (cls.folder / "report.html").read_text(encoding="utf-8")
        cls.page = Page(cls.text)

    def test_has_each_figure_of_the_paper(self):
        self.assertCountEqual(self.page.values("id", of="figure"), FIGURES)
        for name, number in FIGURES.items():
            caption = re.search(f'<figure id="{name}">.*?<figcaption>(.*?)</figcaption>', self.text, re.S)[1]
            self.assertNotRegex(caption, r"\b(nan|inf)\b")
            if number:
                self.assertRegex(caption, rf"paper's figures? {number}\b")

    def test_needs_no_other_file(self):
        for source in self.page.values("src"):
            self.assertTrue(source.startswith(SVG_PREFIX))
        self.assertFalse({"script", "link"} & {tag for tag, _ in self.page.tags})
        for link in self.page.values("href"):
            self.assertTrue(link.startswith("https://") or link[1:] in self.page.values("id"), link)

    def test_shows_the_figures_that_it_writes(self):
        for name, source in zip(self.page.values("id", of="figure"), self.page.values("src"), strict=True):
            svg = (self.folder / f"{name}.svg").read_bytes()
            self.assertEqual(base64.b64decode(source[len(SVG_PREFIX):], validate=True), svg, name)
            self.assertEqual(ElementTree.fromstring(svg).tag, "{http://www.w3.org/2000/svg}svg")
            self.assertEqual((self.folder / f"{name}.png").read_bytes()[:4], b"\x89PNG")

    def test_writes_the_data_of_each_figure(self):
        for name in FIGURES:
            paths = [*self.folder.glob(f"{name}.csv"), *self.folder.glob(f"{name}_[a-z].csv")]
            self.assertTrue(paths, name)
            for path in paths:
                header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
                self.assertEqual({len(row) for row in [header, *rows]}, {3}, path.name)
                values = {float(row[2]) for row in rows if row[2]}
                self.assertGreater(len(values), 2, path.name)
                self.assertTrue(all(map(math.isfinite, values)), path.name)

    def test_numbers_are_near_those_of_the_paper(self):
        self.assertEqual(self.text.count("<tr><td>"), len(self.results))
        self.assertGreater(len(self.results), 10)
        for row in self.results:
            ratio = row["ours"] / row["paper"]
            if row["key"] == "mean_shift_upstream_re700":  # so near onset, a coarse mesh gives only the sign
                self.assertGreater(ratio, 0)
            else:
                self.assertAlmostEqual(ratio, 1, delta=0.25, msg=row["key"])


if __name__ == "__main__":
    Report.command = sys.argv.pop(1)
    unittest.main()
