"""`check_import.py LIBRARY` imports every file of write_foreign.py, and checks its velocity."""

import ctypes
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from write_foreign import KINDS, all_files, velocity


def main(library: ctypes.CDLL, folder: Path) -> None:
    context, imported = ctypes.c_void_p(), ctypes.c_void_p()
    library.bfsens_context_create(ctypes.byref(context))
    library.bfsens_context_message.restype = ctypes.c_char_p
    xy = np.random.default_rng(1).random((20, 2)) * [2, 1]
    length = ctypes.c_int64(xy.size)
    files = all_files(folder)
    for path in files:
        found = np.zeros_like(xy)
        if library.bfsens_import_read(context, bytes(path), None, ctypes.byref(imported)) != 0:
            sys.exit(library.bfsens_context_message(context).decode())
        library.bfsens_import_velocity(imported, xy.ctypes, length, found.ctypes, length)
        library.bfsens_import_free(imported)
        order = KINDS.get(path.name.split("-")[0], KINDS["quad"])[2]
        assert_allclose(found, velocity(xy[:, 0], xy[:, 1], order)[:, :2], atol=3e-6, err_msg=path.name)
    print(f"check_import: {len(files)} files hold the same flow.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(ctypes.CDLL(sys.argv[1]), Path(scratch))
