"""The wheel outside the checkout, how the library is found, and the examples."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import BUILD, ROOT

import bfsens
from bfsens import _library

MAJOR, MINOR = map(int, bfsens.__version__.split(".")[:2])
SONAME = f"libbfsens.so.{MAJOR}"


def assert_headline(output):
    """The paper's reattachment point, and the optimum as FreeFem++ gives it on 41,646 triangles."""
    reattachment, shift, peak = map(float, re.findall(r"= (\S+)", output))
    assert reattachment == pytest.approx(10.87, abs=0.01)
    assert shift == pytest.approx(-50900, rel=0.01)
    assert peak == pytest.approx(6.37, abs=0.2)


def test_the_python_example_runs_from_the_wheel_outside_the_checkout(tmp_path):
    clean = {key: value for key, value in os.environ.items()
             if key not in ("PYTHONPATH", "BFSENS_LIBRARY", "LD_LIBRARY_PATH")}

    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, env=clean, text=True)

    python = tmp_path / "bin/python"
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path)
    wheel, = BUILD.glob(f"wheel/bfsens-{bfsens.library_version()}-py3-none-linux_*.whl")
    run(python, "-m", "pip", "install", "--no-index", "--no-cache-dir", "--no-compile", wheel)
    loaded = run(python, "-c", "import bfsens; print(bfsens._library.library()._name)")
    assert loaded.startswith(str(tmp_path.resolve()))
    assert len(list(tmp_path.glob("lib/*/site-packages/bfsens/py.typed"))) == 1
    assert_headline(run(python, shutil.copy(ROOT / "examples/optimal_blowing.py", tmp_path)))


def test_a_build_that_fails_names_the_missing_package(tmp_path):
    def complaint(**environment):
        ended = subprocess.run([sys.executable, "src/bindings/build_library.py"], cwd=ROOT, text=True,
                               capture_output=True, env={**os.environ, **environment})
        assert ended.returncode == 1
        return ended.stderr

    assert "lacks make (make), " in complaint(PATH=str(tmp_path))

    # This compiler builds nothing, and finds every header but the one that is hidden.
    compiler = tmp_path / "cc"
    compiler.write_text('#!/bin/sh\ncase "$*" in *-E*) ! grep -q "$HIDDEN";; *) exit 1;; esac\n')
    compiler.chmod(0o755)
    elsewhere = {"CC": str(compiler), "MAKEFLAGS": f"BUILD={tmp_path} LIB={tmp_path}"}
    assert "sudo apt-get install libsuitesparse-dev\n" in complaint(HIDDEN="umfpack.h", **elsewhere)
    assert "See the errors above" in complaint(HIDDEN="nothing.h", **elsewhere)


def test_the_fortran_example():
    assert_headline(subprocess.check_output([BUILD / "bindings/examples/optimal_blowing"], text=True))


def test_where_the_library_is_sought(monkeypatch, tmp_path):
    monkeypatch.setenv("BFSENS_LIBRARY", "chosen.so")
    assert _library.locate(SONAME) == "chosen.so"
    monkeypatch.delenv("BFSENS_LIBRARY")
    built, bundled = (tmp_path.resolve() / folder / SONAME for folder in ("lib", "site-packages/bfsens"))
    for path in built, bundled:
        path.parent.mkdir(parents=True)
        path.touch()
    for folder, found in (("site-packages", bundled), ("src/bindings/python", built),
                          ("some/other/folder", SONAME), ("/", SONAME)):
        monkeypatch.setattr(_library, "__file__", str(tmp_path / folder / "bfsens/_library.py"))
        assert _library.locate(SONAME) == str(found)


def test_a_missing_or_older_library_is_refused(monkeypatch, tmp_path):
    with pytest.raises(ImportError, match=f"is version {bfsens.__version__}"):
        _library.load(f"{MAJOR}.{MINOR + 1}.0")
    monkeypatch.setenv("BFSENS_LIBRARY", str(tmp_path / "none.so"))
    with pytest.raises(ImportError, match="none.so.*BFSENS_LIBRARY"):
        _library.load(bfsens.__version__)
