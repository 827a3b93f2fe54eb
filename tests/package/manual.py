"""Runs the code in pages of the manual, and checks their links. make/docs.mk states the convention."""

import argparse
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^[ \t]*(`{3,})([^`\n]*)\n(.*?)^[ \t]*\1[ \t]*$", re.M | re.S)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|\b(?:src|href)=\"([^\"]+)\"")
LIBS = "$(pkg-config --cflags --libs bfsens)"
MODULE = '"$(pkg-config --variable=fortran_source bfsens)"'

# For each compiled language: what marks a whole program, its suffix, and how to build it.
COMPILED = {
    "c": (r"\bint\s+main\s*\(", "c", f"cc -std=c11 -pthread -Wall -Wextra -Werror {{}} {LIBS}"),
    "fortran": (r"(?im)^\s*program\s", "f90", f"gfortran -std=f2008 -Wall -Werror {MODULE} {{}} {LIBS}"),
}


class Block(NamedTuple):
    line: int
    language: str
    file: str
    code: str


def read_blocks(text):
    for match in FENCED.finditer(text):
        language, option, *_ = match[2].split() + ["", ""]
        if option != "skip":
            line = text.count("\n", 0, match.start()) + 1
            yield Block(line, language, option.partition("file=")[2], textwrap.dedent(match[3]))


def save(name, code):
    return f"printf %s {shlex.quote(code)} > {shlex.quote(name)}\n"


def python_script(blocks):
    """Joins blocks so that each statement keeps its line number in the page, for tracebacks."""
    script = ""
    for block in blocks:
        script += "\n" * (block.line - script.count("\n")) + block.code
    return script


def steps(text, with_shell):
    """Yields the line and the shell code of everything on a page that runs."""
    blocks = list(read_blocks(text))
    python = [block for block in blocks if block.language == "python" and not block.file]
    for block in blocks:
        if block.file:
            yield block.line, save(block.file, block.code)
        elif block.language in ("sh", "bash") and with_shell:
            yield block.line, block.code
        elif python and block is python[-1]:
            yield block.line, save("page.py", python_script(python)) + f"{sys.executable} -B page.py\n"
        elif block.language in COMPILED:
            mark, suffix, build = COMPILED[block.language]
            if re.search(mark, block.code):
                source = f"block.{suffix}"
                yield block.line, save(source, block.code) + f"{build.format(source)} -o block\n./block\n"


def run_code(page, with_shell):
    """Returns how many steps the page has, and the complaints."""
    parts = [f"echo '--- {page.name}:{line}'\n{code}" for line, code in steps(page.read_text(), with_shell)]
    if not parts:
        return 0, []
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples", Path(folder, "examples"))
        done = subprocess.run(["bash", "-eo", "pipefail", "-c", "".join(parts)], cwd=folder, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    complaint = f"its code ended with status {done.returncode}:\n{done.stdout}"
    return len(parts), [complaint] if done.returncode else []


def anchors(page):
    """The names that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ +(.*?) *$", FENCED.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text()))
    for match in LINK.finditer(prose):
        link = match[1] or match[2]
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in anchors(target)):
            yield f"the link {link} leads nowhere"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", type=Path)
    parser.add_argument("--shell", action="append", default=[], type=Path, help="a page whose sh blocks run")
    arguments = parser.parse_args()

    failed = 0
    for page in arguments.pages:
        start = time.monotonic()
        count, complaints = run_code(page, page in arguments.shell)
        complaints += broken_links(page)
        failed += bool(complaints)
        print(f"{page}: {count} steps in {time.monotonic() - start:.0f} s", flush=True)
        for complaint in complaints:
            print(f"{page}: FAILED: {complaint}", flush=True)
    print(f"pages: {len(arguments.pages) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
