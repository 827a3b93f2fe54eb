"""Quadratic sensitivity analysis of separated flows.

Each command is a function that takes its options as keywords. The optimal spanwise-periodic blowing on the
upper wall of a backward-facing step is:

    result = bfsens.optimize(re=500, wall="upper", beta=0.6)
    print(result.mean_shift)

Beneath that, data flows one way, and each step is an object that you can stop at, inspect or supply:

    Mesh -> Space -> Flow -> Operator(beta) -> Tensor(Objective, Control) -> Optimum
"""

from ._constants import CORNER_ANGLE, MAX_TRIANGLES
from ._constants import VERSION as __version__
from .analyses import (continuation, design, evaluate, flow, gain, modes, optimize, simulate, transient,
                       validate)
from .branch import Diagram, DiagramPoint
from .conditions import Conditions
from .context import Context, Statistics, default_context, library_version, set_blas_threads
from .control import Control, Sensitivity
from .enums import (Abscissa, Actuator, Bifurcation, Branch, EigenvaluePart, Event, ExportFormat, Family,
                    Field, Goal, LogLevel, Map, Mark, Matrix, MeshMeasure, Parity, Quantity, StabilityCheck,
                    Status, TransientCurve, Verdict, ZeroKind)
from .errors import (ArgumentError, BfsensWarning, CallbackError, CancelledError, ConvergenceError, Error,
                     FileError, FormatError, NotFoundError, OutOfMemoryError, SingularError)
from .exchange import Import, Imported
from .flow import ErrorEstimate, Flow, Onset, Zero, estimate_error
from .linear import Modes, Operator
from .mesh import Boundary, Mesh
from .nonlinear import (AmplitudeOnset, BlochModes, BlochStability, Change, Design, Gradient, Simulation,
                        Steady)
from .objective import Objective, TaylorOrders
from .optimize import Gain, Optimum, Sweep
from .results import Outcome, Record, Result, Results
from .space import Fields, Space
from .stability import Stability, Transient
from .study import Study
from .tensor import Response, Tensor
from .vtu import Vtu

__all__ = [
    # The commands, and what they return
    "continuation", "design", "evaluate", "flow", "gain", "modes", "optimize", "simulate", "transient",
    "validate", "Outcome", "Record", "Result", "Results",
    # The library's objects
    "Conditions", "Context", "Control", "Design", "Diagram", "Flow", "Gain", "Import", "Mesh", "Modes",
    "Objective", "Operator", "Optimum", "Response", "Simulation", "Space", "Stability", "Steady", "Study",
    "Sweep", "Tensor", "Transient", "Vtu",
    # What their methods return
    "AmplitudeOnset", "BlochModes", "BlochStability", "Boundary", "Change", "DiagramPoint", "ErrorEstimate",
    "Fields", "Gradient", "Imported", "Onset", "Sensitivity", "Statistics", "TaylorOrders", "Zero",
    # Enumerations
    "Abscissa", "Actuator", "Bifurcation", "Branch", "EigenvaluePart", "Event", "ExportFormat", "Family",
    "Field", "Goal", "LogLevel", "Map", "Mark", "Matrix", "MeshMeasure", "Parity", "Quantity",
    "StabilityCheck", "Status", "TransientCurve", "Verdict", "ZeroKind",
    # Exceptions
    "ArgumentError", "BfsensWarning", "CallbackError", "CancelledError", "ConvergenceError", "Error",
    "FileError", "FormatError", "NotFoundError", "OutOfMemoryError", "SingularError",
    # Functions and constants
    "default_context", "estimate_error", "library_version", "set_blas_threads", "CORNER_ANGLE",
    "MAX_TRIANGLES", "__version__",
]
