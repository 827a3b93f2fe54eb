"""Packages that only some calls need."""

import importlib
from typing import Any


def require(module: str, purpose: str) -> Any:
    """Imports a module, or says how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}. Install it with `pip install {package}`.") from error
