"""Adds the C library to the Python package that pyproject.toml describes."""

import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithLibrary(build_py):
    def run(self):
        super().run()
        # An editable package finds the library in the checkout's lib/.
        package = [] if self.editable_mode else [Path(self.build_lib, "bfsens")]
        if subprocess.call([sys.executable, "src/bindings/build_library.py", *package]) != 0:
            sys.exit(1)


# The package calls the library through ctypes, so its wheel suits one platform and any Python 3.
setup(cmdclass={"build_py": BuildWithLibrary},
      options={"build": {"build_base": "build/python"},
               "bdist_wheel": {"plat_name": sysconfig.get_platform()}})
