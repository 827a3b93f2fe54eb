"""Quadratic sensitivity analysis of separated flows.

Data flows one way, and each step is an object that you can stop at, inspect or supply:

    Mesh -> Space -> Flow -> Operator(beta) -> Tensor(Objective, Control) -> Optimum

The optimal spanwise-periodic blowing on the upper wall of a backward-facing step:

    flow = bfsens.Flow.step(reynolds=500)
    objective = bfsens.Objective.reattachment(flow, "lower")
    tensor = bfsens.Tensor(bfsens.Operator(flow, beta=0.6), objective, bfsens.Control(flow, "upper"))
    print(bfsens.Optimum(tensor).value)
"""

from ._constants import MAX_TRIANGLES
from ._constants import VERSION as __version__
from .conditions import Conditions
from .context import Context, Statistics, default_context, library_version, set_blas_threads
from .control import Control, Sensitivity
from .enums import (Abscissa, Actuator, EigenvaluePart, Family, Field, Goal, LogLevel, Map, Matrix,
                    MeshMeasure, Parity, Quantity, StabilityCheck, Status, ZeroKind)
from .errors import (ArgumentError, BfsensWarning, CallbackError, CancelledError, ConvergenceError, Error,
                     FileError, FormatError, NotFoundError, OutOfMemoryError, SingularError)
from .flow import ErrorEstimate, Flow, Onset, Zero, estimate_error
from .linear import Modes, Operator
from .mesh import Boundary, Mesh
from .nonlinear import AmplitudeOnset, Change, Simulation, Steady
from .objective import Objective, TaylorOrders
from .optimize import Gain, Optimum, Sweep
from .space import Fields, Space
from .tensor import Response, Tensor
from .vtu import Vtu

__all__ = [
    # The library's objects
    "Conditions", "Context", "Control", "Flow", "Gain", "Mesh", "Modes", "Objective", "Operator", "Optimum",
    "Response", "Simulation", "Space", "Steady", "Sweep", "Tensor", "Vtu",
    # What their methods return
    "AmplitudeOnset", "Boundary", "Change", "ErrorEstimate", "Fields", "Onset", "Sensitivity", "Statistics",
    "TaylorOrders", "Zero",
    # Enumerations
    "Abscissa", "Actuator", "EigenvaluePart", "Family", "Field", "Goal", "LogLevel", "Map", "Matrix",
    "MeshMeasure", "Parity", "Quantity", "StabilityCheck", "Status", "ZeroKind",
    # Exceptions
    "ArgumentError", "BfsensWarning", "CallbackError", "CancelledError", "ConvergenceError", "Error",
    "FileError", "FormatError", "NotFoundError", "OutOfMemoryError", "SingularError",
    # Functions and constants
    "default_context", "estimate_error", "library_version", "set_blas_threads", "MAX_TRIANGLES",
    "__version__",
]
