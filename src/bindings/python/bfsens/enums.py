"""The enumerations. Generated from the C headers by `make bindings`. Do not edit."""

from enum import IntEnum


class Branch(IntEnum):
    """Which of the two flows on either side of an unstable one is meant."""

    STABLE = 0
    """The side on which the growing mode turns the fluid clockwise on the whole."""
    MIRROR = 1
    """The other side."""


class Bifurcation(IntEnum):
    """What happens at a point of a diagram."""

    NONE = 0
    """Nothing."""
    FOLD = 1
    """The branch turns back."""
    PITCHFORK = 2
    """A steady mode is neutral, and another branch crosses."""
    HOPF = 3
    """An oscillating mode is neutral."""


class DiagramQuantity(IntEnum):
    """Figures of a point of a diagram."""

    VISCOSITY = 0
    """The viscosity."""
    GROWTH = 1
    """The growth rate of the least stable mode; NaN if none converged."""
    FREQUENCY = 2
    """Its angular frequency, which is not negative."""
    GAP = 3
    """At a pitchfork, the relative distance by which the branches miss each other, as on a mesh that lacks
    the symmetry of the flow. Otherwise 0."""


class Status(IntEnum):
    """What a call reports."""

    OK = 0
    """Done."""
    ERROR_ARGUMENT = 1
    """A value, a name or a combination of handles is not valid."""
    ERROR_MEMORY = 2
    """Memory ran out."""
    ERROR_FILE = 3
    """A file could not be read or written."""
    ERROR_FORMAT = 4
    """A file, a mesh or a formula is malformed or not supported."""
    ERROR_CONVERGENCE = 5
    """An iteration did not converge."""
    ERROR_SINGULAR = 6
    """The problem is singular or degenerate."""
    ERROR_NOT_FOUND = 7
    """The flow has no such point, mode or threshold."""
    ERROR_CANCELLED = 8
    """The progress callback asked to stop."""
    ERROR_CALLBACK = 9
    """One of your callbacks reported a failure."""


class LogLevel(IntEnum):
    """How much a log line matters."""

    WARNING = 0
    """The result may not mean what you think."""
    INFO = 1
    """A stage has finished."""
    DEBUG = 2
    """One iteration has finished."""


class StabilityCheck(IntEnum):
    """How hard a result at the wavenumber beta looks for an instability of the flow."""

    NONE = 0
    """Do not look."""
    QUICK = 1
    """Steady and slow modes at beta, with the factors at hand. A context's default."""
    FULL = 2
    """The standard check, and a scan of all other wavenumbers."""
    STANDARD = 3
    """All modes at 0, beta and 2 beta, in both parities. A study's default."""


class Statistic(IntEnum):
    """Work done on a context since it was created, summed over its threads."""

    FACTORIZATIONS = 0
    """Sparse LU factorisations."""
    SOLVES = 1
    """Solves with those factors."""
    FACTOR_SECONDS = 2
    """Time spent analysing and factoring."""
    SOLVE_SECONDS = 3
    """Time spent in the solves."""


class ExportFormat(IntEnum):
    """The files in which a design goes to a 3D code."""

    STL = 0
    """For a deformation: a closed surface, with a named part for each boundary."""
    OPENFOAM = 1
    """For blowing: a folder `boundaryData`, with a folder for each wall."""
    CSV = 2
    """For any actuator: points, with the Cartesian components of the control."""


class ZeroKind(IntEnum):
    """What happens at a zero of the wall shear."""

    SEPARATION = 0
    """The flow leaves the wall."""
    REATTACHMENT = 1
    """The flow meets the wall."""


class ZeroQuantity(IntEnum):
    """Figures of a zero of the wall shear t, the normal derivative of the velocity along the wall. Both t and
    the arc length count downstream: the way of the fastest flow over that point."""

    X = 0
    """Where it is."""
    Y = 1
    """Where it is."""
    SLOPE = 2
    """The first derivative of t along the wall."""
    CURVATURE = 3
    """The second derivative of t along the wall."""
    WIDTH = 4
    """Half the width of the kernel through which these are measured."""


class Abscissa(IntEnum):
    """A coordinate along a boundary, for a table of a control or of an inflow."""

    X = 0
    """x."""
    Y = 1
    """y."""
    ARC = 2
    """Arc length. For a control, it runs from the start of the walls, continued from each to the next. For an
    inflow, it runs from the left end of each stretch, or else its lower end."""


class MeshMeasure(IntEnum):
    """Figures that describe a mesh."""

    AREA = 0
    """The area, with curved edges followed."""
    SMALLEST_ANGLE = 1
    """In degrees."""
    LARGEST_ANGLE = 2
    """In degrees."""
    SHORTEST_EDGE = 3
    """From end to end."""
    LONGEST_EDGE = 4
    """From end to end."""
    CURVED_CELLS = 5
    """How many triangles have a curved edge."""


class Mark(IntEnum):
    """What refinement does to a triangle, at the least."""

    KEEP = 0
    """Nothing."""
    BISECT = 1
    """Halves its longest edge, which gives two triangles."""
    QUARTER = 2
    """Halves all its edges, which gives four similar triangles."""


class Family(IntEnum):
    """The disturbances of a steady 3D flow. Each family splits by its symmetry about z = 0."""

    FUNDAMENTAL_VARICOSE = 0
    """Wavenumbers k beta, with u even in z."""
    FUNDAMENTAL_SINUOUS = 1
    """Wavenumbers k beta, with u odd in z."""
    SUBHARMONIC_VARICOSE = 2
    """Wavenumbers (k + 1/2) beta, with u even in z."""
    SUBHARMONIC_SINUOUS = 3
    """Wavenumbers (k + 1/2) beta, with u odd in z."""


class Parity(IntEnum):
    """How a disturbance reflects in the symmetry boundaries. It has no effect where there are none."""

    EVEN = 0
    """Like the base flow: no normal velocity."""
    ODD = 1
    """Normal velocity only, like vortex shedding."""


class Side(IntEnum):
    """Which of the two problems is meant."""

    DIRECT = 0
    """A."""
    ADJOINT = 1
    """The exact transpose of A."""


class Matrix(IntEnum):
    """The sparse matrices that can be copied out."""

    OPERATOR = 0
    """A(beta)."""
    MASS = 1
    """M, the velocity mass matrix."""
    UNKNOWNS = 2
    """P, which turns the free unknowns into a state."""


class Goal(IntEnum):
    """Which way the objective should move."""

    MINIMIZE = 0
    """Down: a shorter bubble, less drag, slower growth."""
    MAXIMIZE = 1
    """Up."""


class Actuator(IntEnum):
    """What a control drives. Each smooth stretch of wall runs toward larger x, or larger y if its ends have
    the same x. A closed one starts at its smallest x and keeps the fluid on its left."""

    NORMAL = 0
    """Wall velocity, positive into the fluid."""
    TANGENTIAL = 1
    """Wall velocity, positive the way that the wall runs."""
    SPANWISE = 2
    """Wall velocity along z, as sin(beta z)."""
    VELOCITY = 3
    """Three components: normal, tangential and spanwise."""
    DEFORMATION = 4
    """Displacement of the wall, positive into the fluid."""
    FORCE = 5
    """A body force with three components: x, y and z."""


class EigenvaluePart(IntEnum):
    """The part of an eigenvalue that is the objective."""

    GROWTH = 0
    """The real part."""
    FREQUENCY = 1
    """The imaginary part."""


class Map(IntEnum):
    """First-order maps of an objective, each a state."""

    ADJOINT = 0
    """The adjoint base flow: a 2D force f changes J by the integral of f times it."""
    GRADIENT = 1
    """g, for which a change dq of the state changes J by `g . dq`."""
    BASE_FLOW = 2
    """g as a field: a change of velocity changes J by its integral with this."""


class Quantity(IntEnum):
    """Figures of a response, in `J(z) = J0 + eps X1 cos(beta z) + eps^2 (X2mean + X2harm cos(2 beta z))`."""

    MEAN_SHIFT = 0
    """Terms I + II + III: all of X2mean, but for the wall term."""
    TERM_I = 1
    """Through the second-order change of the mean flow."""
    TERM_II = 2
    """For a zero, from t1 t1'. For an eigenvalue, the 3D coupling. For your own objective, its quadratic
    form."""
    TERM_III = 3
    """For a zero, from the curvature of the base flow's shear."""
    TERM_WALL = 4
    """From the second-order condition on a deformed wall; otherwise 0."""
    FIRST_ORDER = 5
    """X1."""
    SECOND_HARMONIC = 6
    """X2harm, which costs a factorisation at 2 beta."""
    GAIN = 7
    """The norm of the first-order velocity, over the norm of the control."""
    CONTROL_NORM = 8
    """The norm of the control."""
    PEAK_X = 9
    """Where the applied control is largest."""
    PEAK_Y = 10
    """Where the applied control is largest."""
    BETA_SLOPE = 11
    """The derivative of `c . T c` with respect to beta."""


class Field(IntEnum):
    """The fields of `q = q0 + eps q1 + eps^2 (q2_mean + q2_harm)`."""

    Q1 = 0
    """At the wavenumber beta."""
    Q2_MEAN = 1
    """Independent of z."""
    Q2_HARM = 2
    """At the wavenumber 2 beta."""


class Verdict(IntEnum):
    """What a check of stability concludes."""

    UNCHECKED = 0
    """Nothing was examined."""
    STABLE = 1
    """No mode grows at the wavenumbers that were examined."""
    UNSTABLE = 2
    """A mode grows."""
    UNKNOWN = 3
    """None was found to grow, but a part of the plane was not searched."""


class Event(IntEnum):
    """What an observer is told while a study runs. The detail `_present` describes the flow at hand."""

    NOTE = 0
    """The detail `_note` holds a remark that is no warning."""
    FLOW = 1
    """A base flow is ready, with its objective and its control."""
    SEARCH = 2
    """The best wavenumber has been found."""
    POINT = 3
    """The results of one more wavenumber are in the document."""
    CONTROL = 4
    """With the setting `out`: the field "shown" is a control vector to draw."""
    FIELDS = 5
    """With the setting `out`: the handles of the main result are at hand."""
    RESULTS = 6
    """No more results will come for this flow."""
    TIME_STEP = 7
    """A simulation has taken a step."""


class About(IntEnum):
    """The texts that describe a kind of study or a setting. One that does not apply is empty."""

    NAME = 0
    """As on the command line, without dashes."""
    ARGUMENT = 1
    """What follows the name, such as "FILE"."""
    HELP = 2
    """What it does."""
    SUMMARY = 3
    """Of a kind: a few words."""
    EXAMPLE = 4
    """Of a kind: a command line."""
    DEFAULT = 5
    """Of a setting: its default, if that is the same for every flow."""
    CHOICES = 6
    """Of a setting: the words that its value may begin with, between spaces."""
    HEADING = 7
    """Of a setting: the title of the group that it begins."""


class Trait(IntEnum):
    """What may be true of a setting."""

    SWITCH = 0
    """It takes "yes" or "no". With an argument, it takes that too."""
    REPEATS = 1
    """Each value is added to those before."""
    LIST = 2
    """One value may hold several items, between commas."""
    FILE = 3
    """It names a file."""
    FOLDER = 4
    """It names a folder."""
    PRESENTATION = 5
    """It only steers how the command reads or prints. A study ignores it."""


class TransientCurve(IntEnum):
    """The curves of energy against time that come with a transient."""

    HISTORY = 0
    """The energy of the optimal disturbance, from time 0 to T."""
    ENVELOPE = 1
    """G at the times that were examined; to about 1 % at those other than T."""
