"""Shows that manual.py runs what it should, and notices a page that is wrong."""

import tempfile
import unittest
from pathlib import Path

import manual


def fenced(info, code):
    return f"```{info}\n{code}\n```\n\n"


class ManualTest(unittest.TestCase):
    def page(self, text):
        page = Path(self.enterContext(tempfile.TemporaryDirectory()), "page.md")
        page.write_text(text)
        return page

    def complaint(self, text):
        return "".join(manual.run_code(self.page(text), True)[1])

    def test_blocks_share_a_folder_and_run_in_order(self):
        text = (fenced("ini file=case.ini", "it's 100%") + fenced("sh", "name=case.ini")
                + fenced("sh", "cp $name copy") + fenced("python", "text = open('copy').read()")
                + fenced("python", "assert text == \"it's 100%\\n\""))
        self.assertEqual(manual.run_code(self.page(text), True), (4, []))

    def test_excerpts_and_skipped_blocks_do_not_run(self):
        text = fenced("c", "f(x);") + fenced("python skip", "1 / 0") + fenced("sh", "false")
        self.assertEqual(manual.run_code(self.page(text), False), (0, []))

    def test_failures_are_noticed(self):
        self.assertIn("status 3", self.complaint(fenced("c", "int main(void) { return 3; }")))
        self.assertIn("undeclared", self.complaint(fenced("c", "int main(void) { return x; }")))
        self.assertIn("status 1", self.complaint(fenced("sh", "false | cat\ntrue")))
        self.assertIn("status 4", self.complaint("1. In a list:\n   ```sh\n   exit 4\n   ```\n"))
        self.assertIn("line 6", self.complaint(fenced("python", "x = 0") + fenced("python", "1 / x")))
        self.assertIn("status 5", self.complaint(fenced("fortran", "program p\nstop 5\nend program")))

    def test_links(self):
        page = self.page("# The `make` rules\n[a](page.md#the-make-rules) [b](https://example.org) `[c](x)`\n"
                         "[d](lost.md) [e](#lost) ![f](lost.svg)\n")
        self.assertEqual([text.split()[2] for text in manual.broken_links(page)],
                         ["lost.md", "#lost", "lost.svg"])


if __name__ == "__main__":
    unittest.main()
