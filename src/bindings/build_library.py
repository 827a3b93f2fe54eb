"""Builds libbfsens for pip, or says which system packages are missing.

Usage: build_library.py [FOLDER], from the root of the checkout. FOLDER receives a copy of the library.
"""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from typing import NamedTuple


class Need(NamedTuple):
    """A program or a header, with the packages that hold it, and the name that pkg-config has for it."""

    file: str
    debian: str
    fedora: str
    module: str = ""


COMPILER = shlex.split(os.environ.get("CC") or "cc")
PROGRAMS = [Need("make", "make", "make"), Need(COMPILER[0], "gcc", "gcc"),
            Need("pkg-config", "pkg-config", "pkgconf-pkg-config")]
HEADERS = [Need("stdio.h", "libc6-dev", "glibc-devel"),
           Need("umfpack.h", "libsuitesparse-dev", "suitesparse-devel"),
           Need("arpack.h", "libarpack2-dev", "arpack-devel", "arpack"),
           Need("lapacke.h", "liblapacke-dev", "lapack-devel"),
           Need("cblas.h", "libopenblas-dev", "openblas-devel", "openblas"),
           Need("libxml/parser.h", "libxml2-dev", "libxml2-devel", "libxml-2.0"),
           Need("zlib.h", "zlib1g-dev", "zlib-devel", "zlib"),
           Need("nlopt.h", "libnlopt-dev", "NLopt-devel", "nlopt")]


def output_of(command: list[str], text: str = "") -> str | None:
    """None if the command fails, or is not there."""
    if not shutil.which(command[0]):
        return None
    ended = subprocess.run(command, input=text, capture_output=True, text=True)
    return ended.stdout if ended.returncode == 0 else None


def has_header(need: Need) -> bool:
    own = output_of(["pkg-config", "--cflags", need.module]) if need.module else ""
    usual = os.environ.get("SUITESPARSE_CFLAGS", "-isystem /usr/include/suitesparse")
    flags = shlex.split(f"{own} {usual} {os.environ.get('CPPFLAGS', '')}")
    found = output_of([*COMPILER, *flags, "-E", "-"], f"#include <{need.file}>")
    return own is not None and found is not None


def diagnosis() -> str:
    """Why the build failed. Without the programs no header can be sought, so all their packages are named."""
    programs = [need for need in PROGRAMS if not shutil.which(need.file)]
    missing = programs or [need for need in HEADERS if not has_header(need)]
    if not missing:
        return "The bfsens library did not build, though its system packages are there. See the errors above."

    wanted = missing + (HEADERS if programs else [])
    lacks = ", ".join(f"{need.file} ({need.debian})" for need in missing)
    return (f"The bfsens library cannot be built, because this system lacks {lacks}.\n"
            "Install what is missing, then run pip again:\n"
            f"  Debian, Ubuntu:  sudo apt-get install {' '.join(need.debian for need in wanted)}\n"
            f"  Fedora:          sudo dnf install {' '.join(need.fedora for need in wanted)}\n"
            "For libraries in another place, set PKG_CONFIG_PATH, CPPFLAGS, LDFLAGS and SUITESPARSE_CFLAGS.")


def main(folder: str = "") -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    command = ["make", "--silent", f"--jobs={cores}", "python-library", f"PACKAGE_FOLDER={folder}"]
    if not shutil.which("make") or subprocess.call(command) != 0:
        sys.exit(f"\n{diagnosis()}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
